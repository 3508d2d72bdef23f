//! The integers of the kernel's inner loops, and the only module that names their crate.
//!
//! `num-bigint` has the numbers of the language and the API. `dashu` keeps small values inline, and its
//! gcd, division and decimal conversion are many times faster on large ones.

pub use dashu_int::fast_div::ConstDivisor;
pub use dashu_int::ops::{BitTest, DivRem, DivRemEuclid, ExtendedGcd, Gcd, RemEuclid, UnsignedAbs};
pub use dashu_int::{IBig as Int, Sign, UBig as Nat, Word};

use super::Domain;
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::ToPrimitive;
use smallvec::SmallVec;

pub fn to_nat(n: &BigUint) -> Nat {
    if let Some(small) = n.to_u64() {
        return small.into();
    }
    let digits: SmallVec<[u64; 32]> = n.iter_u64_digits().map(u64::to_le).collect();
    Nat::from_le_bytes(bytemuck::cast_slice(&digits))
}

pub fn from_nat(n: &Nat) -> BigUint {
    if let Ok(small) = u64::try_from(n) {
        return small.into();
    }
    if cfg!(target_endian = "little") {
        BigUint::from_slice(bytemuck::cast_slice(n.as_words()))
    } else {
        BigUint::from_bytes_le(&n.to_le_bytes())
    }
}

pub fn to_int(n: &BigInt) -> Int {
    let magnitude = Int::from(to_nat(n.magnitude()));
    if n.sign() == num_bigint::Sign::Minus { -magnitude } else { magnitude }
}

pub fn from_int(n: Int) -> BigInt {
    let (sign, magnitude) = n.into_parts();
    let sign = if sign == Sign::Negative { num_bigint::Sign::Minus } else { num_bigint::Sign::Plus };
    BigInt::from_biguint(sign, from_nat(&magnitude))
}

/// The ring of [`Int`], for dense polynomials whose coefficients grow large.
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
