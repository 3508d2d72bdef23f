//! Polynomials over the integers, to and from their images modulo primes.

use crate::algebra::number::crt::Combiner;
use crate::algebra::number::multiprecision::from_int;
use crate::algebra::number::{Domain, Integers, SmallPrime};
use crate::algebra::sparse::{Poly, PolyRing};
use crate::runtime::Gather;
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

pub fn image(f: &Poly<BigInt>, field: SmallPrime) -> Poly<i32> {
    f.with_coefficients(f.coefficients().iter().map(|a| field.integer(a)).gather()).without_zeros(&field)
}

/// The polynomial with the least coefficients that has these images modulo distinct primes.
pub fn from_images(
    ring: PolyRing<'_, Integers>,
    primes: &[SmallPrime],
    images: &[Poly<i32>],
) -> Poly<BigInt> {
    if let [sole] = images {
        return sole.with_coefficients(sole.coefficients().iter().map(|&a| a.into()).gather());
    }
    let mut residues: FxHashMap<&[u32], Vec<i32>> = FxHashMap::default();
    for (index, image) in images.iter().enumerate() {
        image
            .terms()
            .for_each(|(m, &a)| residues.entry(m).or_insert_with(|| vec![0; primes.len()])[index] = a);
    }
    let (combiner, mut digits, mut unsorted) = (Combiner::new(primes), Vec::new(), ring.zero());
    for (m, residues) in residues {
        unsorted.push(m, from_int(combiner.combine_balanced(&residues, &mut digits)));
    }
    ring.reorder(&unsorted)
}
