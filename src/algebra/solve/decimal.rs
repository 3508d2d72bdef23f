//! Approximations, as users see them.

use crate::algebra::coeff::decimal::push_magnitude;
use crate::algebra::coeff::{Domain, Rationals};
use num_bigint::BigInt;
use num_rational::BigRational;
use std::cmp::Ordering;
use std::fmt;

/// An irrational number: (re + im i) / 10^digits, with an error below the last digit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    pub re: BigInt,
    pub im: BigInt,
    pub digits: u32,
}

impl Decimal {
    pub fn parts(&self) -> [BigRational; 2] {
        let unit = BigRational::new_raw(1.into(), BigInt::from(10).pow(self.digits));
        [&self.re, &self.im].map(|part| Rationals.mul(&part.clone().into(), &unit))
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let magnitude = |part: &BigInt| {
            let mut text = String::new();
            push_magnitude(&mut text, &part.clone().into());
            let digits = self.digits as usize;
            text.insert_str(0, &"0".repeat((digits + 1).saturating_sub(text.len())));
            text.insert(text.len() - digits, '.');
            text
        };
        write!(f, "{}{}", if self.re < BigInt::ZERO { "-" } else { "" }, magnitude(&self.re))?;
        match self.im.cmp(&BigInt::ZERO) {
            Ordering::Equal => Ok(()),
            sign => write!(f, " {} {}i", if sign.is_lt() { '-' } else { '+' }, magnitude(&self.im)),
        }
    }
}
