//! GF(p^k) for an odd prime below 2^31. The coefficients of the powers of the generator, its *digits*, are
//! packed side by side. Each is in `0..p` and has a spare bit, so that one addition of words adds them all.

use super::Words;
use crate::algebra::number::{Domain, Field, SmallPrime};
use smallvec::{SmallVec, smallvec};
use std::sync::Arc;

/// So many digits of three bits fill four words.
const MOST_DIGITS: usize = 84;

#[derive(Clone, Debug, PartialEq)]
pub struct OddExtension<const N: usize> {
    pub base: SmallPrime,
    /// The digits of the generator to the power k.
    pub top_power: Arc<[u32]>,
    /// The bits of a digit.
    pub width: u32,
    /// The word of each digit, and its lowest bit there.
    pub places: Arc<[(u8, u8)]>,
    /// 1 in the place of each digit of a word.
    units: u64,
    /// 2^64 / p, rounded down.
    reciprocal: u64,
}

impl<const N: usize> OddExtension<N> {
    /// From the lower coefficients of a monic irreducible polynomial. `None` if they do not fit.
    pub fn new(base: SmallPrime, tail: &[i32]) -> Option<Self> {
        let width = base.modulus().ilog2() + 2;
        let per_word = 64 / width as usize;
        let place = |digit: usize| ((digit / per_word) as u8, (digit % per_word) as u8 * width as u8);
        (tail.len() <= MOST_DIGITS.min(N * per_word)).then(|| Self {
            base,
            top_power: tail.iter().map(|digit| base.unsigned(base.neg(digit))).collect(),
            width,
            places: (0..tail.len()).map(place).collect(),
            units: (0..per_word as u32).map(|digit| 1 << (digit * width)).sum(),
            reciprocal: u64::MAX / u64::from(base.modulus()),
        })
    }

    pub fn degree(&self) -> usize {
        self.places.len()
    }

    #[inline(always)]
    pub fn digits(&self, a: &Words<N>) -> impl Iterator<Item = u32> {
        let mask = (1 << self.width) - 1;
        self.places.iter().map(move |&(word, shift)| (a.0[word as usize % N] >> shift & mask) as u32)
    }

    #[inline(always)]
    pub fn pack(&self, digits: impl Iterator<Item = u32>) -> Words<N> {
        let mut packed = Words::ZERO;
        for (&(word, shift), digit) in self.places.iter().zip(digits) {
            packed.0[word as usize % N] |= u64::from(digit) << shift;
        }
        packed
    }

    /// Brings each digit of a word from below 2p to below p.
    #[inline(always)]
    fn normalized(&self, word: u64) -> u64 {
        let (p, spare) = (u64::from(self.base.modulus()), self.width - 1);
        word - ((word + self.units * ((1 << spare) - p)) >> spare & self.units) * p
    }

    #[inline(always)]
    pub fn add(&self, a: &Words<N>, b: &Words<N>) -> Words<N> {
        Words(std::array::from_fn(|word| self.normalized(a.0[word] + b.0[word])))
    }

    #[inline(always)]
    pub fn neg(&self, a: &Words<N>) -> Words<N> {
        Words(a.0.map(|word| self.normalized(self.units * u64::from(self.base.modulus()) - word)))
    }

    /// By Barrett's method.
    #[inline(always)]
    fn residue(&self, x: u64) -> u32 {
        let p = u64::from(self.base.modulus());
        let rest = x - x.carrying_mul(self.reciprocal, 0).1 * p;
        rest.min(rest.wrapping_sub(p)) as u32
    }

    /// The arrays are sized for a degree of at most K.
    #[inline(always)]
    fn product<const K: usize>(&self, a: &Words<N>, b: &Words<N>) -> Words<N> {
        let (degree, fold) = (self.degree().min(K), u64::from(self.base.modulus()) << 32);
        let (mut sums, mut second) = ([[0u64; K]; 2], [0; K]);
        let sums = sums.as_flattened_mut();
        let add = |sums: &mut [u64], digits: &[u32], factor: u32| {
            for (sum, &digit) in sums.iter_mut().zip(&digits[..degree]) {
                *sum += u64::from(digit) * u64::from(factor);
                *sum = (*sum).min(sum.wrapping_sub(fold));
            }
        };
        second.iter_mut().zip(self.digits(b)).for_each(|(slot, digit)| *slot = digit);
        self.digits(a).enumerate().for_each(|(power, digit)| add(&mut sums[power..], &second, digit));
        for power in (degree..2 * degree - 1).rev() {
            let factor = self.residue(sums[power]);
            add(&mut sums[power - degree..], &self.top_power, factor);
        }
        self.pack(sums.iter().map(|&sum| self.residue(sum)))
    }

    pub fn mul(&self, a: &Words<N>, b: &Words<N>) -> Words<N> {
        match self.degree() {
            2 => self.product::<2>(a, b),
            ..=8 => self.product::<8>(a, b),
            _ => self.product::<MOST_DIGITS>(a, b),
        }
    }

    /// By Euclid's algorithm. Each remainder is its cofactor times `a`.
    pub fn inverse(&self, a: &Words<N>) -> Words<N> {
        type Digits = SmallVec<[i32; 12]>;
        let (base, length) = (self.base, self.degree() + 1);
        let modulus: Digits =
            self.top_power.iter().map(|&digit| base.centre(-(digit as i32))).chain([1]).collect();
        let given: Digits = self.digits(a).map(|digit| base.centre(digit as i32)).chain([0]).collect();
        let (mut high, mut low): ([Digits; 2], [Digits; 2]) =
            ([modulus, smallvec![0; length]], [given, smallvec![0; length]]);
        low[1][0] = 1;
        loop {
            let degree = low[0].iter().rposition(|&digit| digit != 0).unwrap_or(0);
            let inverse = base.inverse(&low[0][degree]);
            if degree == 0 {
                return self.pack(low[1].iter().map(|digit| base.unsigned(base.mul(digit, &inverse))));
            }
            while let Some(shift) = high[0][degree..].iter().rposition(|&digit| digit != 0) {
                let factor = base.neg(&base.mul(&high[0][degree + shift], &inverse));
                for (target, source) in high.iter_mut().zip(&low) {
                    let pairs = target[shift..].iter_mut().zip(source);
                    pairs.for_each(|(entry, digit)| *entry = base.add(entry, &base.mul(digit, &factor)));
                }
            }
            (high, low) = (low, high);
        }
    }
}
