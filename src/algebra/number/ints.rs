//! The ring of [`Int`], for dense polynomials whose coefficients grow large.

use super::Domain;
use super::multiprecision::{DivRemEuclid, Gcd, Int, from_int, to_int};
use num_bigint::BigInt;
use num_rational::BigRational;

pub struct Ints;

impl Domain for Ints {
    type Element = Int;

    fn zero(&self) -> Int {
        Int::ZERO
    }

    fn one(&self) -> Int {
        Int::ONE
    }

    fn is_zero(&self, a: &Int) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &Int, b: &Int) -> Int {
        a + b
    }

    fn neg(&self, a: &Int) -> Int {
        -a
    }

    fn mul(&self, a: &Int, b: &Int) -> Int {
        a * b
    }

    fn div_rem(&self, a: &Int, b: &Int) -> (Int, Int) {
        let (quotient, remainder) = a.div_rem_euclid(b);
        (quotient, remainder.into())
    }

    fn lcm_cofactors(&self, a: &Int, b: &Int) -> [Int; 2] {
        let common = a.gcd(b);
        [b / &common, a / &common]
    }

    fn cancels_up_to(&self, _: u32) -> bool {
        true
    }

    fn integer(&self, n: &BigInt) -> Int {
        to_int(n)
    }

    fn to_rational(&self, a: &Int) -> Option<BigRational> {
        Some(from_int(a.clone()).into())
    }
}
