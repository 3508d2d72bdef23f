//! Long fractions over one denominator, brought to lowest terms.

use crate::algebra::linalg::kernel::scaled_product;
use crate::algebra::number::lowest_terms::{cancellable, cancelled, proper_numerators};
use crate::algebra::number::multiprecision::{BitTest, Gcd, Int, Nat};
use crate::runtime::Instructions;
use num_rational::BigRational;

/// Shorter products are as quick one at a time, and longer ones by the methods that divide and conquer.
const BITS: std::ops::Range<usize> = 256..1 << 16;
/// The lanes take three products more, to multiply each other.
const FEWEST: usize = 8;

pub fn lowest_terms(numerators: Vec<Int>, denominator: &Nat, instructions: Instructions) -> Vec<BigRational> {
    let in_lanes = || {
        let factors: Vec<_> = proper_numerators(&numerators, denominator).collect();
        let longest = factors.iter().map(|n| n.bit_len()).fold(0, usize::max);
        if factors.len() < FEWEST
            || !BITS.contains(&denominator.bit_len())
            || longest > 2 * denominator.bit_len()
        {
            return None;
        }
        let twos = denominator.trailing_zeros()?;
        let odd = denominator >> twos;
        let most_twos = factors.iter().filter_map(|n| n.trailing_zeros()).fold(0, usize::max);
        Some(scaled_product(&factors, &odd, instructions)?.gcd(&odd) << twos.min(most_twos))
    };
    let shared = in_lanes().unwrap_or_else(|| cancellable(&numerators, denominator));
    cancelled(numerators, denominator, &shared)
}

#[test]
fn fractions_come_in_lowest_terms() {
    use crate::algebra::number::multiprecision::from_int;
    let random = &mut crate::runtime::Random::new(4);
    let primes: [u128; 9] = [2, 3, 5, 7, 31, 101, 65_537, (1 << 61) - 1, (1 << 127) - 1];
    for round in 0..12 {
        let most: Vec<u64> =
            primes.iter().map(|p| random.below(3 + 25 * round / u64::from(p.ilog2()))).collect();
        let product = |exponent: &mut dyn FnMut(u64) -> u64| -> Nat {
            primes.iter().zip(&most).map(|(&p, &most)| Nat::from(p).pow(exponent(most) as usize)).product()
        };
        let (denominator, others) = (product(&mut |most| most), Int::from(-11).pow(round as usize * 7));
        let mut numerators: Vec<Int> =
            (0..70).map(|_| &others * product(&mut |most| random.below(most + 3))).collect();
        numerators.extend([Int::ZERO, Int::ONE, -Int::from(denominator.clone())]);
        let parts = |q: BigRational| (q.numer().clone(), q.denom().clone());
        let plain =
            |n: &Int| parts(BigRational::new(from_int(n.clone()), from_int(denominator.clone().into())));
        let expected: Vec<_> = numerators.iter().map(plain).collect();
        for instructions in Instructions::available() {
            let found = lowest_terms(numerators.clone(), &denominator, instructions);
            assert!(found.into_iter().map(parts).eq(expected.iter().cloned()), "round {round}");
        }
    }
}
