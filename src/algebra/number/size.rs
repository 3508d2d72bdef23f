//! What bounds the cost of arithmetic in a domain.

use super::{BigPrime, Domain, Integers, Rationals, SmallPrime};
use num_bigint::BigInt;
use num_rational::BigRational;

pub trait Measured: Domain {
    /// The least positive integer that is zero here, or 0 if there is none.
    fn characteristic(&self) -> BigInt;
    /// Roughly what an element takes to store.
    fn bits(&self, a: &Self::Element) -> u64;

    /// Whether every element but zero has an inverse.
    fn is_field(&self) -> bool {
        true
    }

    /// Whether the elements are numbers, as in QQ and ZZ.
    fn are_numbers(&self) -> bool {
        false
    }

    /// Whether the bits of the elements add up in a product.
    fn grows(&self) -> bool {
        self.are_numbers()
    }
}

impl Measured for Rationals {
    fn characteristic(&self) -> BigInt {
        BigInt::ZERO
    }

    fn bits(&self, a: &BigRational) -> u64 {
        a.numer().bits() + a.denom().bits()
    }

    fn are_numbers(&self) -> bool {
        true
    }
}

impl Measured for SmallPrime {
    fn characteristic(&self) -> BigInt {
        self.modulus().into()
    }

    fn bits(&self, _: &i32) -> u64 {
        31
    }
}

impl Measured for BigPrime {
    fn characteristic(&self) -> BigInt {
        self.modulus.clone()
    }

    fn bits(&self, a: &BigInt) -> u64 {
        a.bits() + 1
    }
}

impl Measured for Integers {
    fn characteristic(&self) -> BigInt {
        self.modulus.clone().unwrap_or_default()
    }

    fn bits(&self, a: &BigInt) -> u64 {
        a.bits() + 1
    }

    fn is_field(&self) -> bool {
        false
    }

    fn are_numbers(&self) -> bool {
        self.modulus.is_none()
    }
}
