//! Fractions over one denominator, brought to lowest terms without a long gcd for each.
//!
//! Only a small part of the denominator can cancel at all, and that is mostly made of small primes. Those are counted in
//! each numerator by Hensel's division, which starts at the lowest word and takes only products.

use super::limbs::word_inverse;
use super::multiprecision::{
    BitTest, ConstDivisor, DoubleWord, Gcd, Int, Nat, UnsignedAbs, Word, from_int, from_nat, from_words,
};
use crate::runtime::Gather;
use num_bigint::{BigInt, Sign};
use num_rational::BigRational;

/// Trial division goes up to so many times the number of fractions, which keeps it a small part of the work.
const TRIALS_PER_FRACTION: usize = 4;
/// With fewer fractions it finds too little.
const FEWEST_FOR_TRIALS: usize = 16;

/// Those of the fractions other than 0, 1 and -1.
pub fn proper_numerators<'a>(numerators: &'a [Int], denominator: &Nat) -> impl Iterator<Item = &'a Int> {
    numerators
        .iter()
        .filter(|numerator| !numerator.is_zero() && numerator.as_sign_words().1 != denominator.as_words())
}

/// A divisor of the denominator that holds all that it has in common with any proper numerator.
///
/// One product modulo the denominator finds it, and a product costs far less than a gcd.
pub fn cancellable(numerators: &[Int], denominator: &Nat) -> Nat {
    // A few gcds, or gcds of two words, cost less than setting up the modulus.
    if numerators.len() < 4 || denominator.bit_len() <= 128 {
        return denominator.clone();
    }
    let ring = ConstDivisor::new(denominator.clone());
    let factors =
        proper_numerators(numerators, denominator).map(|numerator| ring.reduce(numerator.unsigned_abs()));
    factors.fold(ring.reduce(1u8), |product, factor| product * factor).residue().gcd(denominator)
}

/// An odd word, and its inverse modulo the radix.
#[derive(Clone, Copy)]
struct Odd(Word, Word);

impl Odd {
    const ONE: Self = Self(1, 1);

    fn new(word: Word) -> Self {
        Self(word, word_inverse(word as _) as Word)
    }

    fn times(self, other: Self) -> Option<Self> {
        Some(Self(self.0.checked_mul(other.0)?, self.1.wrapping_mul(other.1)))
    }

    /// The next word of the quotient. The last borrow has the same common factors with the divisor as the dividend.
    #[inline(always)]
    fn step(self, word: Word, borrow: &mut Word) -> Word {
        let (rest, wraps) = word.overflowing_sub(*borrow);
        let quotient = rest.wrapping_mul(self.1);
        *borrow = ((DoubleWord::from(quotient) * DoubleWord::from(self.0)) >> Word::BITS) as Word
            + Word::from(wraps);
        quotient
    }

    /// Divides two multiples of it. Their chains of borrows overlap.
    fn divide(self, [a, b]: &mut [Vec<Word>; 2]) {
        let mut borrows = [0; 2];
        for place in 0..a.len().max(b.len()) {
            a.get_mut(place).into_iter().for_each(|word| *word = self.step(*word, &mut borrows[0]));
            b.get_mut(place).into_iter().for_each(|word| *word = self.step(*word, &mut borrows[1]));
        }
        a.pop_if(|word| *word == 0);
        b.pop_if(|word| *word == 0);
    }
}

/// A small prime, and its powers as far as they fit a word or can cancel.
struct SmallFactor {
    powers: Vec<Odd>,
    /// The most that can cancel.
    exponent: usize,
    largest_quotient: Word,
}

impl SmallFactor {
    fn new(prime: Word, exponent: usize) -> Self {
        let powers = std::iter::successors(Some(Odd::ONE), |power| power.times(Odd::new(prime)));
        Self { powers: powers.take(exponent + 1).gather(), exponent, largest_quotient: Word::MAX / prime }
    }

    fn highest(&self) -> Odd {
        self.powers[self.powers.len() - 1]
    }

    /// How often it divides a word, up to `most`.
    fn count_in(&self, word: Word, most: usize) -> usize {
        // Just the multiples have a product with the inverse that is small.
        let mut quotients =
            std::iter::successors(Some(word), |word| Some(word.wrapping_mul(self.powers[1].1)));
        quotients.next();
        quotients
            .take(most.min(self.powers.len() - 1))
            .take_while(|&word| word <= self.largest_quotient)
            .count()
    }
}

/// Cancels the small odd factors of a fraction, whose parts are given as words.
fn cancel_small(parts: &mut [Vec<Word>; 2], factors: &[SmallFactor], borrows: &mut Vec<(Odd, Word)>) {
    borrows.clear();
    borrows.extend(factors.iter().map(|factor| (factor.highest(), 0)));
    for &word in &parts[0] {
        for (power, borrow) in borrows.iter_mut() {
            power.step(word, borrow);
        }
    }
    let mut pending = Odd::ONE;
    for (factor, &(highest, mut borrow)) in factors.iter().zip(&*borrows) {
        let mut left = factor.exponent;
        let mut count = factor.count_in(borrow, left);
        while count == factor.powers.len() - 1 && count < left {
            highest.divide(parts);
            (left, borrow) = (left - count, 0);
            for &word in &parts[0] {
                highest.step(word, &mut borrow);
            }
            count = factor.count_in(borrow, left);
        }
        pending = pending.times(factor.powers[count]).unwrap_or_else(|| {
            pending.divide(parts);
            factor.powers[count]
        });
    }
    if pending.0 > 1 {
        pending.divide(parts);
    }
}

/// The fractions, given what is [`cancellable`].
pub fn cancelled(numerators: Vec<Int>, denominator: &Nat, shared: &Nat) -> Vec<BigRational> {
    let (mut rough, mut factors, mut twos) = (shared.clone(), Vec::new(), 0);
    if numerators.len() >= FEWEST_FOR_TRIALS {
        twos = rough.trailing_zeros().unwrap_or(0);
        rough >>= twos;
        for trial in (3..(TRIALS_PER_FRACTION * numerators.len()) as Word).step_by(2) {
            let mut exponent = 0;
            while !rough.is_one() && &rough % trial == 0 {
                (rough, exponent) = (rough / trial, exponent + 1);
            }
            factors.extend((exponent > 0).then(|| SmallFactor::new(trial, exponent)));
        }
    }
    let (mut parts, mut borrows) = ([Vec::new(), Vec::new()], Vec::new());
    let fraction = |numerator: Int| {
        if numerator.is_zero() || numerator.as_sign_words().1 == denominator.as_words() {
            return BigRational::from_integer(from_int(numerator.signum()));
        }
        let sign = if numerator < Int::ZERO { Sign::Minus } else { Sign::Plus };
        let (mut numerator, mut shorter) = (numerator.unsigned_abs(), None);
        let common = if rough.is_one() { Nat::ONE } else { (&numerator).gcd(&rough) };
        if !common.is_one() {
            (numerator, shorter) = (numerator / &common, Some(denominator / common));
        }
        let denominator = shorter.as_ref().unwrap_or(denominator);
        let [top, bottom] = if factors.is_empty() {
            [from_nat(&numerator), from_nat(denominator)]
        } else {
            numerator.as_words().clone_into(&mut parts[0]);
            denominator.as_words().clone_into(&mut parts[1]);
            cancel_small(&mut parts, &factors, &mut borrows);
            [from_words(&parts[0]), from_words(&parts[1])]
        };
        let twos = twos.min(numerator.trailing_zeros().unwrap_or(0));
        BigRational::new_raw(BigInt::from_biguint(sign, top >> twos), (bottom >> twos).into())
    };
    numerators.into_iter().map(fraction).gather()
}
