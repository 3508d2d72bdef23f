//! GF(p) for an odd prime of at most N words, by Montgomery's method (1985).
//!
//! The residue x is stored as xR modulo p, in `0..p`, where R = 2^(64N).

use super::Words;
use crate::algebra::number::limbs::word_inverse;
use crate::algebra::number::multiprecision::{ExtendedGcd, Sign};
use crate::runtime::Random;
use num_bigint::BigUint;

#[derive(Clone, Debug, PartialEq)]
pub struct WidePrime<const N: usize> {
    pub p: Words<N>,
    /// -1/p modulo 2^64.
    pub negated_inverse: u64,
    pub one: Words<N>,
    radix_squared: Words<N>,
}

/// A sum of products, as its lower and upper half. Invariant: the upper half is below p.
pub type DoubleWords<const N: usize> = [Words<N>; 2];

impl<const N: usize> WidePrime<N> {
    pub fn new(p: &BigUint) -> Self {
        let (words, radix) = (Words::of(p), BigUint::from(1u8) << (64 * N));
        let inverse = word_inverse(words.0[0]);
        let (one, radix_squared) = (Words::of(&(&radix % p)), Words::of(&(&radix * &radix % p)));
        Self { p: words, negated_inverse: inverse.wrapping_neg(), one, radix_squared }
    }

    /// Brings a value below 2p, whose highest bit is `carry`, below p.
    #[inline(always)]
    pub fn normalized(&self, x: Words<N>, carry: bool) -> Words<N> {
        let (less, borrow) = x.overflowing_sub(&self.p);
        less.carrying_add(&self.p.masked(borrow && !carry), false).0
    }

    #[inline(always)]
    pub fn add(&self, a: &Words<N>, b: &Words<N>) -> Words<N> {
        let (sum, carry) = a.carrying_add(b, false);
        self.normalized(sum, carry)
    }

    #[inline(always)]
    pub fn neg(&self, a: &Words<N>) -> Words<N> {
        self.p.overflowing_sub(a).0.masked(!a.is_zero())
    }

    /// Adds `factor` times `b` to `low`, and moves the lowest word out. Gives that word.
    #[inline(always)]
    fn add_and_shift(low: &mut Words<N>, factor: u64, b: &Words<N>) -> u64 {
        let (lowest, mut carry) = factor.carrying_mul_add(b.0[0], low.0[0], 0);
        for index in 1..N {
            (low.0[index - 1], carry) = factor.carrying_mul_add(b.0[index], low.0[index], carry);
        }
        low.0[N - 1] = carry;
        lowest
    }

    #[inline(always)]
    fn product(a: &Words<N>, b: &Words<N>) -> DoubleWords<N> {
        let (mut low, mut high) = (Words::ZERO, Words::ZERO);
        low.0
            .iter_mut()
            .zip(a.0)
            .for_each(|(word, factor)| *word = Self::add_and_shift(&mut high, factor, b));
        [low, high]
    }

    #[inline(always)]
    pub fn add_product(&self, sum: &mut DoubleWords<N>, a: &Words<N>, b: &Words<N>) {
        let [low, high] = Self::product(a, b);
        let (low, carry) = low.carrying_add(&sum[0], false);
        let (high, carry) = high.carrying_add(&sum[1], carry);
        *sum = [low, self.normalized(high, carry)];
    }

    /// Divides by R.
    #[inline(always)]
    pub fn reduce(&self, [mut low, high]: DoubleWords<N>) -> Words<N> {
        for _ in 0..N {
            let factor = low.0[0].wrapping_mul(self.negated_inverse);
            Self::add_and_shift(&mut low, factor, &self.p);
        }
        self.add(&low, &high)
    }

    /// One factor may be any value of N words.
    #[inline]
    pub fn mul(&self, a: &Words<N>, b: &Words<N>) -> Words<N> {
        self.reduce(Self::product(a, b))
    }

    /// Of a non-zero element. The integer inverse of xR lacks two factors R.
    pub fn inverse(&self, a: &Words<N>) -> Words<N> {
        let (sign, cofactor) = a.to_nat().gcd_ext(self.p.to_nat()).1.into_parts();
        let inverse = self.encode(self.encode(Words::of_nat(&cofactor)));
        if sign == Sign::Negative { self.neg(&inverse) } else { inverse }
    }

    /// The stored form of any integer of N words.
    pub fn encode(&self, n: Words<N>) -> Words<N> {
        self.mul(&n, &self.radix_squared)
    }

    /// The residue in `0..p`.
    pub fn decode(&self, a: Words<N>) -> Words<N> {
        self.reduce([a, Words::ZERO])
    }

    /// The residue of a power of two, not in the stored form.
    pub fn power_of_two(&self, exponent: usize) -> Words<N> {
        let start = self.mul(&Words::power_of_two(exponent % (64 * N)), &self.one);
        (0..exponent / (64 * N)).fold(start, |power, _| self.encode(power))
    }

    pub fn random(&self, random: &mut Random) -> Words<N> {
        let (top, spare) = ((self.p.bits() - 1) / 64, self.p.bits().wrapping_neg() % 64);
        loop {
            let mut candidate = Words::ZERO;
            candidate.0[..=top].iter_mut().for_each(|word| *word = random.word());
            candidate.0[top] >>= spare;
            if candidate.overflowing_sub(&self.p).1 {
                return candidate;
            }
        }
    }
}
