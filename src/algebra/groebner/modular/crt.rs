//! Chinese remaindering by a product tree, and rational reconstruction.

use crate::algebra::coeff::integer::{from_dashu, signed_from_dashu};
use crate::algebra::coeff::{Field, SmallPrime};
use dashu_int::ops::{BitTest, DivRem, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use num_rational::BigRational;

/// The product of some primes, and of each half of them.
struct ProductTree {
    product: UBig,
    primes: usize,
    halves: Option<Box<[ProductTree; 2]>>,
}

impl ProductTree {
    fn new(primes: &[SmallPrime]) -> Self {
        if let [prime] = primes {
            return Self { product: prime.modulus().into(), primes: 1, halves: None };
        }
        let (left, right) = primes.split_at(primes.len() / 2);
        let halves = [Self::new(left), Self::new(right)];
        Self {
            product: &halves[0].product * &halves[1].product,
            primes: primes.len(),
            halves: Some(Box::new(halves)),
        }
    }

    /// Appends, for each prime, `factor` times the product of the others, modulo that prime.
    fn cofactors(&self, factor: UBig, out: &mut Vec<i64>) {
        match self.halves.as_deref() {
            None => out.push(i64::try_from(factor % &self.product).unwrap_or(0)),
            Some([left, right]) => {
                left.cofactors(&factor * &right.product % &left.product, out);
                right.cofactors(factor * &left.product % &right.product, out);
            }
        }
    }

    /// The sum of each digit times the product of the other primes.
    fn combine(&self, digits: &[u32]) -> UBig {
        match self.halves.as_deref() {
            None => digits[0].into(),
            Some([left, right]) => {
                let (first, second) = digits.split_at(left.primes);
                left.combine(first) * &right.product + right.combine(second) * &left.product
            }
        }
    }
}

/// Recovers rationals from their residues modulo distinct primes.
pub struct Lifter<'a> {
    primes: &'a [SmallPrime],
    tree: ProductTree,
    /// For each prime, the inverse of the product of the others.
    weights: Vec<i32>,
}

impl<'a> Lifter<'a> {
    pub fn new(primes: &'a [SmallPrime]) -> Self {
        let tree = ProductTree::new(primes);
        let mut cofactors = Vec::with_capacity(primes.len());
        tree.cofactors(UBig::ONE, &mut cofactors);
        let weights = primes
            .iter()
            .zip(cofactors)
            .map(|(prime, cofactor)| prime.inverse(&prime.reduce(cofactor)))
            .collect();
        Self { primes, tree, weights }
    }

    /// The coefficients of one polynomial, from a list of residues for each prime; `None` if the
    /// primes are too few.
    ///
    /// The coefficients share most of their denominators. Each is first multiplied by those found
    /// so far, and then is usually an integer, which needs no reconstruction.
    pub fn lift(&self, residues: &[Vec<i32>]) -> Option<Vec<BigRational>> {
        let mut common = UBig::ONE;
        let mut weights = self.weights.clone();
        let mut digits = vec![0; self.primes.len()];
        let lift_term = |term: usize| {
            for (digit, ((prime, weight), residues)) in
                digits.iter_mut().zip(self.primes.iter().zip(&weights).zip(residues))
            {
                *digit = prime.mul(weight, &residues[term]).rem_euclid(prime.modulus() as i32) as u32;
            }
            let (numerator, denominator) =
                reconstruct(self.tree.combine(&digits) % &self.tree.product, &self.tree.product)?;
            if !denominator.is_one() {
                for (prime, weight) in self.primes.iter().zip(&mut weights) {
                    *weight = prime.mul(weight, &prime.reduce((&denominator % prime.modulus()).into()));
                }
                common *= denominator;
            }
            let cancelled = (&numerator).unsigned_abs().gcd(&common);
            Some(BigRational::new_raw(
                signed_from_dashu(numerator / &cancelled),
                from_dashu(&(&common / cancelled)).into(),
            ))
        };
        (0..residues[0].len()).map(lift_term).collect()
    }
}

/// A fraction in lowest terms that is far shorter than the modulus, and that has this residue
/// modulo all its primes but a few.
///
/// Common factors are cancelled rather than refused. A prime with a wrong residue shows up as one,
/// so it costs only more primes (Böhm, Decker, Fieker and Pfister, 2015).
fn reconstruct(residue: UBig, modulus: &UBig) -> Option<(IBig, UBig)> {
    // Euclid's algorithm meets a quotient this large by chance about once in a million runs.
    let margin = 20 + modulus.bit_len().ilog2() as usize;
    let (mut previous, mut remainder) = (modulus.clone(), residue);
    let (mut previous_cofactor, mut cofactor) = (UBig::ZERO, UBig::ONE);
    let mut negative = false;
    while !remainder.is_zero() && remainder.bit_len() + cofactor.bit_len() + margin > modulus.bit_len() {
        let (quotient, next) = previous.div_rem(&remainder);
        previous = std::mem::replace(&mut remainder, next);
        previous_cofactor += quotient * &cofactor;
        std::mem::swap(&mut previous_cofactor, &mut cofactor);
        negative = !negative;
    }
    if remainder.is_zero() && cofactor.bit_len() + margin > modulus.bit_len() {
        return None;
    }
    let common = (&remainder).gcd(&cofactor);
    let numerator = IBig::from(remainder / &common);
    Some((if negative { -numerator } else { numerator }, cofactor / common))
}
