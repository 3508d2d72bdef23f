//! Numbers to and from decimal digits, in less than quadratic time.

use super::multiprecision::{from_nat, to_nat};
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::One;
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

pub fn push_big(text: &mut String, number: &BigUint) {
    match u64::try_from(number) {
        Ok(word) if word >> 32 == 0 => push_small(text, word as u32),
        Ok(word) => write!(text, "{word}").unwrap_or(()),
        Err(_) => write!(text, "{}", to_nat(number)).unwrap_or(()),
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
