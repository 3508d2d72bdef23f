//! GF(p) for a prime of any size. Elements are the residues in `0..p`.

use super::{Domain, Field, IntegerForm};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Zero};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BigPrime {
    pub modulus: BigInt,
}

impl Field for BigPrime {
    fn inverse(&self, a: &BigInt) -> BigInt {
        a.modinv(&self.modulus).expect("a non-zero residue of a prime is a unit")
    }
}

impl Domain for BigPrime {
    type Element = BigInt;

    fn zero(&self) -> BigInt {
        BigInt::zero()
    }

    fn one(&self) -> BigInt {
        BigInt::one()
    }

    fn is_zero(&self, a: &BigInt) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &BigInt, b: &BigInt) -> BigInt {
        let sum = a + b;
        if sum >= self.modulus { sum - &self.modulus } else { sum }
    }

    fn neg(&self, a: &BigInt) -> BigInt {
        if a.is_zero() { self.zero() } else { &self.modulus - a }
    }

    fn mul(&self, a: &BigInt, b: &BigInt) -> BigInt {
        a * b % &self.modulus
    }

    fn div_rem(&self, a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
        (self.div(a, b), self.zero())
    }

    fn integer_form(&self) -> Option<&dyn IntegerForm<Self::Element>> {
        Some(self)
    }

    fn cancels_up_to(&self, n: u32) -> bool {
        self.modulus > n.into()
    }

    fn integer(&self, n: &BigInt) -> BigInt {
        n.mod_floor(&self.modulus)
    }

    fn to_rational(&self, a: &BigInt) -> Option<BigRational> {
        Some(BigRational::from_integer(if a * 2 > self.modulus { a - &self.modulus } else { a.clone() }))
    }
}
