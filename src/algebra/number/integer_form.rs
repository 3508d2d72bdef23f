//! Coefficients that are integers at heart, on which long products run as on integers.

use super::domain::{FromInteger, IntegerForm};
use super::multiprecision::{
    ConstDivisor, Gcd, Int, Nat, Sign, UnsignedAbs, from_int, from_nat, to_int, to_nat,
};
use super::{BigPrime, FractionFree, Integers, Rationals, SmallPrime};
use crate::runtime::Gather;
use num_bigint::BigInt;
use num_rational::BigRational;

/// The least residue that is not negative.
pub fn residue(n: Int, modulus: &Nat, divisor: &ConstDivisor) -> Nat {
    let (sign, magnitude) = n.into_parts();
    let rest = magnitude % divisor;
    if sign == Sign::Negative && !rest.is_zero() { modulus - rest } else { rest }
}

/// The residues that are least in size, from those in `0..modulus`.
pub fn balanced(residues: impl Iterator<Item = Nat>, modulus: &Nat) -> Vec<Int> {
    let half = modulus >> 1;
    residues.map(|a| if a > half { -Int::from(modulus - a) } else { a.into() }).collect()
}

impl IntegerForm<BigRational> for Rationals {
    fn numerators(&self, elements: &[&[BigRational]]) -> (Vec<Int>, Nat) {
        let parts: Vec<_> = elements.iter().map(|elements| self.clear(elements)).gather();
        let common =
            parts.iter().fold(Nat::ONE, |common, (_, own)| own.unsigned_abs() / (&common).gcd(own) * common);
        let mut all = Vec::new();
        for (mut numerators, own) in parts {
            let factor = &common / own.unsigned_abs();
            numerators.iter_mut().filter(|_| !factor.is_one()).for_each(|a| *a *= &factor);
            if all.is_empty() { all = numerators } else { all.append(&mut numerators) }
        }
        (all, common)
    }

    fn elements(&self, numerator: Int, denominator: Nat) -> FromInteger<'_, BigRational> {
        Box::new(move |n| {
            let n = if numerator.is_one() { n } else { n * &numerator };
            if denominator.is_one() || n.is_zero() {
                return from_int(n).into();
            }
            let common = (&n).gcd(&denominator);
            BigRational::new_raw(from_int(n / &common), from_nat(&(&denominator / common)).into())
        })
    }

    fn integer_modulus(&self) -> Option<Nat> {
        None
    }

    fn has_fractions(&self) -> bool {
        true
    }
}

impl IntegerForm<i32> for SmallPrime {
    fn numerators(&self, elements: &[&[i32]]) -> (Vec<Int>, Nat) {
        (elements.iter().copied().flatten().map(|&a| a.into()).collect(), Nat::ONE)
    }

    fn elements(&self, _: Int, _: Nat) -> FromInteger<'_, i32> {
        Box::new(|n| self.residue_of(&n))
    }

    fn integer_modulus(&self) -> Option<Nat> {
        Some(self.modulus().into())
    }
}

fn big_numerators(elements: &[&[BigInt]], modulus: Option<Nat>) -> (Vec<Int>, Nat) {
    let all = elements.iter().copied().flatten();
    let integers = match modulus {
        Some(modulus) => balanced(all.map(|a| to_nat(a.magnitude())), &modulus),
        None => all.map(to_int).collect(),
    };
    (integers, Nat::ONE)
}

fn big_elements(modulus: Option<Nat>) -> FromInteger<'static, BigInt> {
    let Some(modulus) = modulus else { return Box::new(from_int) };
    let divisor = ConstDivisor::new(modulus.clone());
    Box::new(move |n| from_nat(&residue(n, &modulus, &divisor)).into())
}

impl IntegerForm<BigInt> for Integers {
    fn numerators(&self, elements: &[&[BigInt]]) -> (Vec<Int>, Nat) {
        big_numerators(elements, self.integer_modulus())
    }

    fn elements(&self, _: Int, _: Nat) -> FromInteger<'_, BigInt> {
        big_elements(self.integer_modulus())
    }

    fn integer_modulus(&self) -> Option<Nat> {
        self.modulus.as_ref().map(|modulus| to_nat(modulus.magnitude()))
    }

    fn has_zero_divisors(&self) -> bool {
        self.modulus.is_some()
    }
}

impl IntegerForm<BigInt> for BigPrime {
    fn numerators(&self, elements: &[&[BigInt]]) -> (Vec<Int>, Nat) {
        big_numerators(elements, self.integer_modulus())
    }

    fn elements(&self, _: Int, _: Nat) -> FromInteger<'_, BigInt> {
        big_elements(self.integer_modulus())
    }

    fn integer_modulus(&self) -> Option<Nat> {
        Some(to_nat(self.modulus.magnitude()))
    }
}
