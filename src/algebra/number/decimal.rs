//! Numbers to and from decimal digits, in less than quadratic time.

use super::multiprecision::{from_nat, to_nat};
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::One;
use rustc_hash::FxHashMap;
use std::fmt::Write;

pub fn parse_digits(digits: &str) -> Option<BigInt> {
    Some(from_nat(&digits.parse().ok()?).into())
}

#[inline]
pub fn push_small(text: &mut String, mut number: u32) {
    let mut digits = [0; 10];
    let length = number.checked_ilog10().unwrap_or(0) as usize + 1;
    for digit in digits[..length].iter_mut().rev() {
        *digit = b'0' + (number % 10) as u8;
        number /= 10;
    }
    digits[..length].iter().for_each(|&digit| text.push(char::from(digit & 0x7f)));
}

fn push_big(text: &mut String, number: &BigUint) {
    match u32::try_from(number) {
        Ok(small) => push_small(text, small),
        Err(_) => write!(text, "{}", to_nat(number)).unwrap_or(()),
    }
}

/// Writes fractions, and converts each long denominator only once. Those of a polynomial are mostly the same few.
#[derive(Default)]
pub struct Magnitudes<'a>(FxHashMap<&'a BigUint, String>);

impl<'a> Magnitudes<'a> {
    /// As [`push_magnitude`].
    pub fn push(&mut self, text: &mut String, q: &'a BigRational) {
        let denominator = q.denom().magnitude();
        if denominator.bits() <= 128 {
            return push_magnitude(text, q);
        }
        push_big(text, q.numer().magnitude());
        text.push('/');
        text.push_str(self.0.entry(denominator).or_insert_with(|| to_nat(denominator).to_string()));
    }
}

/// Appends the absolute value, as `3` or `3/2`.
pub fn push_magnitude(text: &mut String, q: &BigRational) {
    push_big(text, q.numer().magnitude());
    if !q.denom().is_one() {
        text.push('/');
        push_big(text, q.denom().magnitude());
    }
}
