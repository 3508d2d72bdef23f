//! Elimination without fractions. Over QQ a polynomial is kept as integers over one denominator, so
//! that a step takes one gcd rather than one for each term. Over other fields, divisors are simply monic.

use super::lowest_terms::{cancellable, cancelled};
use super::multiprecision::{Gcd, Int, Nat, UnsignedAbs, to_int, to_nat};
use super::{BigPrime, Field, Rationals, SmallPrime, WordField};
use crate::runtime::Gather;
use num_rational::BigRational;
use num_traits::One;

pub trait FractionFree: Field + Clone + Send + 'static {
    /// The default is zero.
    type Integral: Clone + Default + PartialEq + Send + Sync;

    /// Numerators over a common denominator.
    fn clear(&self, elements: &[Self::Element]) -> (Vec<Self::Integral>, Self::Integral);
    /// The inverse of [`Self::clear`], for a denominator that it or [`Self::cofactors`] gave.
    fn fractions(&self, numerators: Vec<Self::Integral>, denominator: &Self::Integral) -> Vec<Self::Element>;
    /// Divides by the largest unit or common factor there is. The first entry, which is not zero,
    /// becomes positive, and 1 where it can.
    fn normalize<'a>(&self, entries: impl Iterator<Item = &'a mut Self::Integral>);
    /// The least `(scale, factor)` with `scale * entry = factor * lead`, for the lead of a
    /// normalised divisor. A scale of 1 is `None`.
    fn cofactors(
        &self,
        entry: Self::Integral,
        lead: &Self::Integral,
    ) -> (Option<Self::Integral>, Self::Integral);
    fn scale(&self, entry: &mut Self::Integral, factor: &Self::Integral);
    fn subtract_product(&self, entry: &mut Self::Integral, a: &Self::Integral, b: &Self::Integral);
    /// The size in machine words.
    fn words(entry: &Self::Integral) -> usize;
}

/// A field that has no fractions to avoid.
pub trait MonicDivisors: Field<Element: Default> + Clone + Send + 'static {
    /// The size in machine words.
    fn words(_: &Self::Element) -> usize {
        size_of::<Self::Element>().div_ceil(8)
    }

    fn less_product(&self, entry: &Self::Element, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.add(entry, &self.neg(&self.mul(a, b)))
    }
}

impl MonicDivisors for SmallPrime {
    #[inline]
    fn less_product(&self, entry: &i32, a: &i32, b: &i32) -> i32 {
        self.reduce(i64::from(*entry) - i64::from(*a) * i64::from(*b))
    }
}

impl MonicDivisors for BigPrime {}

impl<const N: usize> MonicDivisors for WordField<N> {}

impl<F: MonicDivisors> FractionFree for F {
    type Integral = F::Element;

    fn clear(&self, elements: &[F::Element]) -> (Vec<F::Element>, F::Element) {
        (elements.to_vec(), self.one())
    }

    fn fractions(&self, numerators: Vec<F::Element>, denominator: &F::Element) -> Vec<F::Element> {
        debug_assert_eq!(*denominator, self.one());
        numerators
    }

    fn normalize<'a>(&self, mut entries: impl Iterator<Item = &'a mut F::Element>) {
        if let Some(first) = entries.next().filter(|first| **first != self.one()) {
            let inverse = self.inverse(&std::mem::replace(first, self.one()));
            entries.for_each(|entry| self.scale(entry, &inverse));
        }
    }

    #[inline]
    fn cofactors(&self, entry: F::Element, _: &F::Element) -> (Option<F::Element>, F::Element) {
        (None, entry)
    }

    #[inline]
    fn scale(&self, entry: &mut F::Element, factor: &F::Element) {
        *entry = self.mul(entry, factor);
    }

    #[inline]
    fn subtract_product(&self, entry: &mut F::Element, a: &F::Element, b: &F::Element) {
        *entry = self.less_product(entry, a, b);
    }

    #[inline]
    fn words(entry: &F::Element) -> usize {
        <F as MonicDivisors>::words(entry)
    }
}

impl FractionFree for Rationals {
    type Integral = Int;

    fn clear(&self, elements: &[BigRational]) -> (Vec<Int>, Int) {
        let mut common = Nat::ONE;
        for q in elements.iter().filter(|q| !q.denom().is_one()) {
            let denominator = to_nat(q.denom().magnitude());
            let rest = &common % &denominator;
            if !rest.is_zero() {
                common *= &denominator / rest.gcd(&denominator);
            }
        }
        let numerator = |q: &BigRational| match common.is_one() {
            true => to_int(q.numer()),
            false => to_int(q.numer()) * (&common / to_nat(q.denom().magnitude())),
        };
        (elements.iter().map(numerator).gather(), common.into())
    }

    fn fractions(&self, numerators: Vec<Int>, denominator: &Int) -> Vec<BigRational> {
        let denominator = denominator.unsigned_abs();
        let shared = cancellable(&numerators, &denominator);
        cancelled(numerators, &denominator, &shared)
    }

    fn normalize<'a>(&self, entries: impl Iterator<Item = &'a mut Int>) {
        let entries: smallvec::SmallVec<[&mut Int; 16]> = entries.collect();
        let Some(first) = entries.first() else { return };
        let mut content = (&**first).unsigned_abs();
        for entry in &entries[1..] {
            if content.is_one() {
                break;
            }
            content = content.gcd(&**entry);
        }
        let content = first.sign() * content;
        if !content.is_one() {
            entries.into_iter().for_each(|entry| *entry /= &content);
        }
    }

    fn cofactors(&self, entry: Int, lead: &Int) -> (Option<Int>, Int) {
        if lead.is_one() {
            return (None, entry);
        }
        let common = Int::from((&entry).gcd(lead));
        ((common != *lead).then(|| lead / &common), entry / common)
    }

    #[inline]
    fn scale(&self, entry: &mut Int, factor: &Int) {
        *entry *= factor;
    }

    #[inline]
    fn subtract_product(&self, entry: &mut Int, a: &Int, b: &Int) {
        *entry -= a * b;
    }

    #[inline]
    fn words(entry: &Int) -> usize {
        entry.as_sign_words().1.len()
    }
}
