//! Integers cut into signed limbs, so that sums of their products need no carries until the end.

use super::multiprecision::{Int, Nat, Sign, Word};

/// The widest limb that fits a signed word.
pub const WIDEST_LIMB: usize = 63;

/// Of an odd word, modulo 2^64. Its lower bits are the inverse modulo any lower power of 2.
pub fn word_inverse(odd: u64) -> u64 {
    // Newton's iteration doubles the correct bits, from three.
    (0..5).fold(odd, |x, _| x.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(x))))
}

pub fn most_bits<'a>(integers: impl IntoIterator<Item = &'a Int>) -> usize {
    let bits = |n: &Int| match n.as_sign_words().1 {
        [] => 0,
        words => words.len() * Word::BITS as usize - words[words.len() - 1].leading_zeros() as usize,
    };
    integers.into_iter().map(bits).fold(0, usize::max)
}

/// Fills `limbs` with the digits of so many bits, from the lowest, each with the sign of the number.
#[inline]
pub fn split(n: &Int, width: usize, limbs: &mut [i64]) {
    let (sign, words) = n.as_sign_words();
    let (mut words, mut buffer, mut filled) = (words.iter(), 0u128, 0);
    for limb in limbs {
        while filled < width {
            buffer |= u128::from(words.next().copied().unwrap_or(0)) << filled;
            filled += Word::BITS as usize;
        }
        let digit = (buffer as u64 & ((1 << width) - 1)) as i64;
        (*limb, buffer, filled) =
            (if sign == Sign::Negative { -digit } else { digit }, buffer >> width, filled - width);
    }
}

/// An integer of 256 bits in two's complement.
#[derive(Clone, Copy, Default)]
pub struct Wide {
    low: u128,
    high: i128,
}

impl From<i128> for Wide {
    #[inline]
    fn from(n: i128) -> Self {
        Self { low: n as u128, high: n >> 127 }
    }
}

impl Wide {
    #[inline]
    pub fn plus(self, other: Self) -> Self {
        let (low, carry) = self.low.overflowing_add(other.low);
        Self { low, high: self.high + other.high + i128::from(carry) }
    }

    #[inline]
    pub fn times(self, factor: u64) -> Self {
        let (low, carry) = self.low.carrying_mul(factor.into(), 0);
        Self { low, high: self.high * i128::from(factor) + carry as i128 }
    }

    /// By 1 to 64 bits.
    #[inline]
    fn shifted_right(self, bits: usize) -> Self {
        Self { low: self.low >> bits | (self.high as u128) << (128 - bits), high: self.high >> bits }
    }
}

/// The sum of the values times the powers of 2^width. `words` is room to work in.
#[inline]
pub fn join(mut values: impl ExactSizeIterator<Item = Wide>, width: usize, words: &mut Vec<u64>) -> Int {
    let mut carry = values.next().unwrap_or_default();
    if values.len() == 0 && carry.high == carry.low as i128 >> 127 {
        return (carry.low as i128).into();
    }
    let (mut buffer, mut filled) = (0u128, 0);
    words.clear();
    for value in values {
        buffer |= (carry.low & ((1 << width) - 1)) << filled;
        (filled, carry) = (filled + width, carry.shifted_right(width).plus(value));
        if filled >= 64 {
            words.push(buffer as u64);
            (buffer, filled) = (buffer >> 64, filled - 64);
        }
    }
    for _ in 0..4 {
        buffer |= u128::from(carry.low as u64) << filled;
        words.push(buffer as u64);
        (buffer, carry) = (buffer >> 64, carry.shifted_right(64));
    }
    let sign = if carry.high < 0 { Sign::Negative } else { Sign::Positive };
    if sign == Sign::Negative {
        let mut carry = true;
        words.iter_mut().for_each(|word| (*word, carry) = (!*word).overflowing_add(carry.into()));
    }
    words.truncate(words.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1));
    let magnitude = match words[..] {
        [] => Nat::ZERO,
        [low] => low.into(),
        [low, high] => (u128::from(high) << 64 | u128::from(low)).into(),
        _ if cfg!(target_endian = "little") => Nat::from_words(bytemuck::cast_slice(words)),
        _ => Nat::from_le_bytes(&words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>()),
    };
    Int::from_parts(sign, magnitude)
}

/// The bits of a count of terms, by which their sum may be longer than each.
pub fn growth(terms: usize) -> usize {
    (usize::BITS - terms.leading_zeros()) as usize
}
