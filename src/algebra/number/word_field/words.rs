//! Unsigned integers of a fixed number of words.

use crate::algebra::number::multiprecision::{Nat, Word};
use num_bigint::BigUint;
use std::ops::BitXor;

/// The least significant word comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Words<const N: usize>(pub [u64; N]);

impl<const N: usize> Default for Words<N> {
    fn default() -> Self {
        Self::ZERO
    }
}

impl<const N: usize> Words<N> {
    pub const ZERO: Self = Self([0; N]);

    #[inline(always)]
    pub fn small(value: u64) -> Self {
        let mut words = Self::ZERO;
        words.0[0] = value;
        words
    }

    pub fn power_of_two(exponent: usize) -> Self {
        let mut words = Self::ZERO;
        words.0[exponent / 64] = 1 << (exponent % 64);
        words
    }

    /// Higher words are dropped.
    pub fn of(n: &BigUint) -> Self {
        let mut words = Self::ZERO;
        words.0.iter_mut().zip(n.iter_u64_digits()).for_each(|(word, digit)| *word = digit);
        words
    }

    /// Of a number that fits.
    #[inline]
    pub fn of_nat(n: &Nat) -> Self {
        let (mut words, bits) = (Self::ZERO, Word::BITS as usize);
        for (index, &word) in n.as_words().iter().enumerate() {
            words.0[index * bits / 64] |= (u128::from(word) << (index * bits % 64)) as u64;
        }
        words
    }

    #[inline]
    pub fn to_nat(self) -> Nat {
        if N == 1 {
            self.0[0].into()
        } else {
            Nat::from_le_bytes(bytemuck::cast_slice(&self.0.map(u64::to_le)[..]))
        }
    }

    pub fn to_big(self) -> BigUint {
        BigUint::from_slice(self.0.map(|word| [word as u32, (word >> 32) as u32]).as_flattened())
    }

    #[inline(always)]
    pub fn is_zero(&self) -> bool {
        self.0.iter().fold(0, |bits, word| bits | word) == 0
    }

    #[inline(always)]
    pub fn bit(&self, place: usize) -> bool {
        self.0[place / 64 % N] >> (place % 64) & 1 == 1
    }

    /// The place of the highest bit, plus one.
    #[inline(always)]
    pub fn bits(&self) -> usize {
        let top = self.0.iter().rposition(|&word| word != 0).unwrap_or(0);
        64 * (top + 1) - self.0[top].leading_zeros() as usize
    }

    #[inline(always)]
    pub fn carrying_add(mut self, other: &Self, mut carry: bool) -> (Self, bool) {
        for (word, &other) in self.0.iter_mut().zip(&other.0) {
            (*word, carry) = word.carrying_add(other, carry);
        }
        (self, carry)
    }

    #[inline(always)]
    pub fn overflowing_sub(mut self, other: &Self) -> (Self, bool) {
        let mut borrow = false;
        for (word, &other) in self.0.iter_mut().zip(&other.0) {
            (*word, borrow) = word.borrowing_sub(other, borrow);
        }
        (self, borrow)
    }

    /// This if the condition holds, and else zero, without a branch.
    #[inline(always)]
    pub fn masked(mut self, condition: bool) -> Self {
        self.0.iter_mut().for_each(|word| *word &= u64::from(condition).wrapping_neg());
        self
    }

    #[inline(always)]
    pub fn shifted_left(self, bits: usize) -> Self {
        let (words, bits) = (bits / 64, bits % 64);
        let word = |index: usize, back: usize| index.checked_sub(back).map_or(0, |index| self.0[index]);
        Self(std::array::from_fn(|index| {
            word(index, words) << bits | word(index, words + 1) >> 1 >> (63 - bits)
        }))
    }
}

impl<const N: usize> BitXor for Words<N> {
    type Output = Self;

    #[inline(always)]
    fn bitxor(mut self, other: Self) -> Self {
        self.0.iter_mut().zip(other.0).for_each(|(word, other)| *word ^= other);
        self
    }
}
