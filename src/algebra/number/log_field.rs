//! A small finite field by the logarithms of its elements, so that a sum or a product takes one lookup (Zech).

use super::{Domain, Field, FiniteField, VectorArithmetic, WordField, Words};
use crate::runtime::{Gather, Random};
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

/// The table of sums of a larger field would leave the cache.
const MOST_ELEMENTS: u32 = 1 << 17;

/// An element is the exponent of a generator. Zero is the number of units, which is no exponent.
pub struct LogField<'a> {
    words: &'a WordField<4>,
    units: u32,
    /// Each element in words.
    powers: Vec<Words<4>>,
    logarithms: FxHashMap<[u64; 4], u32>,
    /// Each element plus 1.
    successors: Vec<u32>,
    minus_one: u32,
}

impl<'a> LogField<'a> {
    /// `None` if the field is too large, or has more than `most` elements.
    pub fn new(words: &'a WordField<4>, most: usize, random: &mut Random) -> Option<Self> {
        let units = words.size().to_u32().filter(|&size| size <= MOST_ELEMENTS && size as usize <= most)? - 1;
        let generates = |a: &Words<4>| {
            (2..=units).all(|divisor| units % divisor != 0 || words.pow(a, units / divisor) != words.one())
        };
        let generator = std::iter::repeat_with(|| words.random_unit(random)).find(generates)?;
        let powers = std::iter::successors(Some(words.one()), |power| Some(words.mul(power, &generator)));
        let powers: Vec<_> = powers.take(units as usize).chain([words.zero()]).gather();
        let logarithms: FxHashMap<_, _> = powers.iter().map(|power| power.0).zip(0..).collect();
        let successors = powers.iter().map(|power| logarithms[&words.add(power, &words.one()).0]).gather();
        Some(Self {
            words,
            units,
            minus_one: logarithms[&words.neg(&words.one()).0],
            powers,
            logarithms,
            successors,
        })
    }

    pub fn logarithm(&self, a: &Words<4>) -> u32 {
        self.logarithms[&a.0]
    }

    pub fn power(&self, a: &u32) -> Words<4> {
        self.powers[*a as usize]
    }

    /// Of an exponent below twice the number of units.
    #[inline]
    fn reduce(&self, exponent: u32) -> u32 {
        exponent.min(exponent.wrapping_sub(self.units))
    }
}

impl Domain for LogField<'_> {
    type Element = u32;

    #[inline]
    fn zero(&self) -> u32 {
        self.units
    }

    fn one(&self) -> u32 {
        0
    }

    #[inline]
    fn is_zero(&self, a: &u32) -> bool {
        *a == self.units
    }

    #[inline]
    fn add(&self, a: &u32, b: &u32) -> u32 {
        let (low, high) = (*a.min(b), *a.max(b));
        if self.is_zero(&high) { low } else { self.mul(&low, &self.successors[(high - low) as usize]) }
    }

    #[inline]
    fn neg(&self, a: &u32) -> u32 {
        self.mul(a, &self.minus_one)
    }

    #[inline]
    fn mul(&self, a: &u32, b: &u32) -> u32 {
        if self.is_zero(a.max(b)) { self.units } else { self.reduce(a + b) }
    }

    fn div_rem(&self, a: &u32, b: &u32) -> (u32, u32) {
        (self.div(a, b), self.zero())
    }

    fn cancels_up_to(&self, n: u32) -> bool {
        self.words.cancels_up_to(n)
    }

    fn integer(&self, n: &BigInt) -> u32 {
        self.logarithm(&self.words.integer(n))
    }

    fn to_rational(&self, a: &u32) -> Option<BigRational> {
        self.words.to_rational(&self.power(a))
    }

    fn frobenius_root(&self, a: &u32) -> u32 {
        self.logarithm(&self.words.frobenius_root(&self.power(a)))
    }
}

impl Field for LogField<'_> {
    fn inverse(&self, a: &u32) -> u32 {
        self.reduce(self.units - a)
    }
}

impl VectorArithmetic for LogField<'_> {}

impl FiniteField for LogField<'_> {
    fn size(&self) -> BigUint {
        (self.units + 1).into()
    }

    fn random(&self, random: &mut Random) -> u32 {
        random.below(u64::from(self.units) + 1) as u32
    }

    fn elements(&self) -> Vec<u32> {
        (0..=self.units).gather()
    }
}

#[test]
fn logarithms_agree_with_words() {
    for (p, degree) in [(2, 1), (2, 6), (3, 1), (3, 5), (7, 2)] {
        let modulus = crate::algebra::testing::irreducible(p, degree);
        let (words, mut random) =
            (WordField::extension(super::SmallPrime::new(p), &modulus).unwrap(), Random::new(1));
        let field = LogField::new(&words, usize::MAX, &mut random).unwrap();
        super::axioms::check_field(&field, |random| field.random(random));
        for (a, b) in (0..200).map(|_| (field.random(&mut random), field.random(&mut random))) {
            assert_eq!(field.power(&field.add(&a, &b)), words.add(&field.power(&a), &field.power(&b)));
            assert_eq!(field.power(&field.mul(&a, &b)), words.mul(&field.power(&a), &field.power(&b)));
        }
    }
}
