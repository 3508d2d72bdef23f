//! Seeded random numbers: SplitMix64 (Steele, Lea and Flood, 2014).
//!
//! The whole state is one word, so a saved session can record it. The stream is fixed here, not by
//! a dependency's version, because scripts that call `seed` must replay in every release.

use num_bigint::BigUint;
use std::hash::{BuildHasher, RandomState};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Random {
    pub state: u64,
}

impl Random {
    pub fn new(seed: u64) -> Self {
        Self { state: seed }
    }

    pub fn from_entropy() -> Self {
        Self::new(RandomState::new().hash_one(0u8))
    }

    #[inline]
    pub fn word(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut mixed = self.state;
        mixed = (mixed ^ (mixed >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    /// A number in `0..bound`, each with a chance within 2^-64 of `1 / bound`.
    #[inline]
    pub fn below(&mut self, bound: u64) -> u64 {
        ((u128::from(self.word()) * u128::from(bound)) >> 64) as u64
    }

    /// A number in `0..bound`; the spare digits make the bias negligible.
    pub fn below_big(&mut self, bound: &BigUint) -> BigUint {
        let digits = (0..bound.bits() / 32 + 4).map(|_| self.word() as u32);
        BigUint::new(digits.collect()) % bound
    }
}
