//! The integers of the kernel's inner loops, and the only module that names their crate.
//!
//! `num-bigint` has the numbers of the language and the API. `dashu` keeps small values inline, and its
//! gcd, division and decimal conversion are many times faster on large ones.

pub use dashu_int::fast_div::ConstDivisor;
pub use dashu_int::ops::{BitTest, DivRem, DivRemEuclid, ExtendedGcd, Gcd, UnsignedAbs};
pub use dashu_int::{DoubleWord, IBig as Int, Sign, UBig as Nat, Word};

use num_bigint::{BigInt, BigUint};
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
    from_words(n.as_words())
}

pub fn from_words(words: &[Word]) -> BigUint {
    if cfg!(target_endian = "little") {
        BigUint::from_slice(bytemuck::cast_slice(words))
    } else {
        BigUint::from_bytes_le(&Nat::from_words(words).to_le_bytes())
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
