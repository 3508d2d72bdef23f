//! The forms in which elements pass between the types of one finite field.

use super::{BigPrime, Domain, SmallPrime, WordField, Words};
use num_bigint::BigInt;

/// A field whose long computations run in a [`WordField`], if its elements fit one.
pub trait WordForm: Domain {
    /// The same field in N words.
    fn word_field<const N: usize>(&self) -> Option<WordField<N>>;
    fn to_words<const N: usize>(&self, field: &WordField<N>, a: &Self::Element) -> Words<N>;
    fn of_words<const N: usize>(&self, field: &WordField<N>, a: &Words<N>) -> Self::Element;
}

impl WordForm for BigPrime {
    fn word_field<const N: usize>(&self) -> Option<WordField<N>> {
        WordField::prime(self.modulus.magnitude())
    }

    fn to_words<const N: usize>(&self, field: &WordField<N>, a: &BigInt) -> Words<N> {
        field.integer(a)
    }

    fn of_words<const N: usize>(&self, field: &WordField<N>, a: &Words<N>) -> BigInt {
        field.residue_in_prime_field(a).unwrap_or_default().into()
    }
}

/// A field over a prime below 2^31, whose elements go by their *digits*: the centred coefficients of the powers
/// of its generator. Missing digits are zero.
pub trait DigitField: Domain {
    fn of_digits(&self, digits: &[i32]) -> Self::Element;
    fn append_digits(&self, a: &Self::Element, digits: &mut Vec<i32>);

    fn digits_of(&self, a: &Self::Element) -> Vec<i32> {
        let mut digits = Vec::new();
        self.append_digits(a, &mut digits);
        digits
    }
}

impl DigitField for SmallPrime {
    fn of_digits(&self, digits: &[i32]) -> i32 {
        digits.first().copied().unwrap_or(0)
    }

    fn append_digits(&self, a: &i32, digits: &mut Vec<i32>) {
        digits.push(*a);
    }
}

impl<const N: usize> DigitField for WordField<N> {
    fn of_digits(&self, digits: &[i32]) -> Words<N> {
        self.with_digits(digits)
    }

    fn append_digits(&self, a: &Words<N>, digits: &mut Vec<i32>) {
        self.push_digits(a, digits);
    }
}
