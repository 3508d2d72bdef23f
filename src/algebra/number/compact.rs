//! The numbers of the language: rationals of any size, with small integers kept inline.

use super::decimal::{parse_digits, push_magnitude};
use super::integer::check_bits;
use super::{Domain, Rationals};
use crate::error::{Error, Result};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};
use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

/// `1e100000` is quick to read, and a longer one would hold up the parser.
const MAX_DECIMAL_EXPONENT: u32 = 100_000;

/// Invariant: an integer that fits `Small` is `Small`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Number {
    Small(i64),
    Big(Arc<BigRational>),
}

impl From<BigRational> for Number {
    fn from(value: BigRational) -> Self {
        let small = value.numer().to_i64().filter(|_| value.is_integer());
        small.map_or_else(|| Self::Big(Arc::new(value)), Self::Small)
    }
}

impl From<BigInt> for Number {
    fn from(value: BigInt) -> Self {
        BigRational::from_integer(value).into()
    }
}

impl Number {
    /// Reads `12`, `0.144` or `2e-3`, exactly.
    pub fn from_decimal(text: &str) -> Result<Self> {
        if let Ok(small) = text.parse() {
            return Ok(Self::Small(small));
        }
        let malformed = || Error::Invalid(format!("{text:?} is not a number"));
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = [whole, fraction].concat();
        let unsigned = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
        if [&digits, unsigned]
            .iter()
            .any(|part| part.is_empty() || !part.bytes().all(|byte| byte.is_ascii_digit()))
        {
            return Err(malformed());
        }
        let too_large = || {
            Error::TooLarge(format!(
                "the exponent of a decimal may be at most {MAX_DECIMAL_EXPONENT}; write 10^n"
            ))
        };
        let exponent =
            exponent.parse::<i32>().ok().filter(|exponent| exponent.unsigned_abs() <= MAX_DECIMAL_EXPONENT);
        let exponent = BigInt::from(exponent.ok_or_else(too_large)?) - fraction.len();
        Self::from(parse_digits(&digits).ok_or_else(malformed)?).mul(&Self::Small(10).pow(&exponent)?)
    }

    pub fn rational(&self) -> Cow<'_, BigRational> {
        match self {
            Self::Small(small) => Cow::Owned(BigRational::from_integer((*small).into())),
            Self::Big(big) => Cow::Borrowed(big),
        }
    }

    pub fn integer(&self) -> Option<BigInt> {
        match self {
            Self::Small(small) => Some((*small).into()),
            Self::Big(big) => big.is_integer().then(|| big.numer().clone()),
        }
    }

    pub fn bits(&self) -> u64 {
        match self {
            Self::Small(small) => u64::from(64 - small.unsigned_abs().leading_zeros()),
            Self::Big(big) => big.numer().bits().max(big.denom().bits()),
        }
    }

    pub fn is_zero(&self) -> bool {
        *self == Self::Small(0)
    }

    fn small(&self, other: &Self, operation: impl Fn(i64, i64) -> Option<i64>) -> Option<Self> {
        let (Self::Small(a), Self::Small(b)) = (self, other) else { return None };
        operation(*a, *b).map(Self::Small)
    }

    #[inline]
    pub fn add(&self, other: &Self) -> Self {
        self.small(other, i64::checked_add).unwrap_or_else(|| self.add_rationals(other))
    }

    fn add_rationals(&self, other: &Self) -> Self {
        Rationals.add(&self.rational(), &other.rational()).into()
    }

    pub fn neg(&self) -> Self {
        Self::Small(0).small(self, i64::checked_sub).unwrap_or_else(|| Rationals.neg(&self.rational()).into())
    }

    pub fn mul(&self, other: &Self) -> Result<Self> {
        check_bits(self.bits() + other.bits())?;
        Ok(self
            .small(other, i64::checked_mul)
            .unwrap_or_else(|| Rationals.mul(&self.rational(), &other.rational()).into()))
    }

    pub fn inverse(&self) -> Result<Self> {
        if self.is_zero() { Err(Error::DivisionByZero) } else { Ok(self.rational().recip().into()) }
    }

    pub fn pow(&self, exponent: &BigInt) -> Result<Self> {
        let base = if exponent.is_negative() { self.inverse()? } else { self.clone() };
        let exponent = match (exponent.magnitude().to_u32(), base.bits()) {
            // For 0, 1 and -1 only the parity of a huge exponent matters.
            (None, 0 | 1) => 2 + u32::from(exponent.bit(0)),
            (exponent, _) => exponent.unwrap_or(u32::MAX),
        };
        check_bits(base.bits().saturating_sub(1) * u64::from(exponent))?;
        let small = base.small(&base, |base, _| base.checked_pow(exponent));
        Ok(small.unwrap_or_else(|| Rationals.pow(&base.rational(), exponent).into()))
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        if let (Self::Small(a), Self::Small(b)) = (self, other) {
            return a.cmp(b);
        }
        let (a, b) = (self.rational(), other.rational());
        (a.numer() * b.denom()).cmp(&(b.numer() * a.denom()))
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Small(small) => write!(f, "{small}"),
            Self::Big(big) => {
                let mut text = String::from(if big.is_negative() { "-" } else { "" });
                push_magnitude(&mut text, big);
                f.write_str(&text)
            }
        }
    }
}
