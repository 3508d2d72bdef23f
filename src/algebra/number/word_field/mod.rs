//! The finite fields whose elements fit N words: wide primes, and extensions of the primes below 2^31.
//!
//! The kind of field is chosen at run time, so that generic code is compiled once for each width. The loops
//! over rows ask for the kind once a row.

mod binary;
mod odd;
mod wide_prime;
mod words;

pub use binary::BinaryExtension;
pub use odd::OddExtension;
pub use wide_prime::{DoubleWords, WidePrime};
pub use words::Words;

use super::{Domain, Field, SmallPrime};
use crate::runtime::Random;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_rational::BigRational;

#[derive(Clone, Debug, PartialEq)]
pub enum WordField<const N: usize> {
    Prime(WidePrime<N>),
    Binary(BinaryExtension<N>),
    Odd(OddExtension<N>),
}

impl<const N: usize> WordField<N> {
    /// For an odd prime. `None` if it does not fit.
    pub fn prime(p: &BigUint) -> Option<Self> {
        (p.bits() <= 64 * N as u64).then(|| Self::Prime(WidePrime::new(p)))
    }

    /// For a monic irreducible modulus. `None` if the elements do not fit.
    pub fn extension(base: SmallPrime, modulus: &[i32]) -> Option<Self> {
        let tail = &modulus[..modulus.len() - 1];
        match base.modulus() {
            2 => BinaryExtension::new(tail).map(Self::Binary),
            _ => OddExtension::new(base, tail).map(Self::Odd),
        }
    }

    pub fn characteristic(&self) -> BigUint {
        match self {
            Self::Prime(field) => field.p.to_big(),
            Self::Binary(_) => 2u8.into(),
            Self::Odd(field) => field.base.modulus().into(),
        }
    }

    /// Over the prime field.
    pub fn degree(&self) -> usize {
        match self {
            Self::Prime(_) => 1,
            Self::Binary(field) => field.degree,
            Self::Odd(field) => field.degree(),
        }
    }

    /// From the centred coefficients of the powers of the generator. Missing ones are zero.
    pub fn with_digits(&self, digits: &[i32]) -> Words<N> {
        match self {
            Self::Prime(_) => self.integer(&digits.first().copied().unwrap_or(0).into()),
            Self::Binary(_) => BinaryExtension::pack(digits),
            Self::Odd(field) => field.pack(digits.iter().map(|&digit| field.base.unsigned(digit))),
        }
    }

    /// The inverse of [`Self::with_digits`], in an extension.
    pub fn push_digits(&self, a: &Words<N>, digits: &mut Vec<i32>) {
        match self {
            Self::Prime(_) => unreachable!("a wide residue is no digit"),
            Self::Binary(field) => digits.extend((0..field.degree).map(|place| i32::from(a.bit(place)))),
            Self::Odd(field) => digits.extend(field.digits(a).map(|digit| field.base.centre(digit as i32))),
        }
    }

    /// The residue in `0..p`, if the element lies in the prime field.
    pub fn residue_in_prime_field(&self, a: &Words<N>) -> Option<BigUint> {
        match self {
            Self::Prime(field) => Some(field.decode(*a).to_big()),
            Self::Binary(_) => (a.bits() <= 1).then(|| a.to_big()),
            Self::Odd(field) => (a.bits() < field.width as usize).then(|| a.to_big()),
        }
    }

    pub fn random_element(&self, random: &mut Random) -> Words<N> {
        match self {
            Self::Prime(field) => field.random(random),
            Self::Binary(field) => field.random(random),
            Self::Odd(field) => {
                field.pack(std::iter::repeat_with(|| random.below(field.base.modulus().into()) as u32))
            }
        }
    }
}

impl<const N: usize> Domain for WordField<N> {
    type Element = Words<N>;

    #[inline]
    fn zero(&self) -> Words<N> {
        Words::ZERO
    }

    #[inline]
    fn one(&self) -> Words<N> {
        if let Self::Prime(field) = self { field.one } else { Words::small(1) }
    }

    #[inline]
    fn is_zero(&self, a: &Words<N>) -> bool {
        a.is_zero()
    }

    #[inline]
    fn add(&self, a: &Words<N>, b: &Words<N>) -> Words<N> {
        match self {
            Self::Prime(field) => field.add(a, b),
            Self::Binary(_) => *a ^ *b,
            Self::Odd(field) => field.add(a, b),
        }
    }

    #[inline]
    fn neg(&self, a: &Words<N>) -> Words<N> {
        match self {
            Self::Prime(field) => field.neg(a),
            Self::Binary(_) => *a,
            Self::Odd(field) => field.neg(a),
        }
    }

    #[inline(never)]
    fn mul(&self, a: &Words<N>, b: &Words<N>) -> Words<N> {
        match self {
            Self::Prime(field) => field.mul(a, b),
            Self::Binary(field) => field.mul(a, b),
            Self::Odd(field) => field.mul(a, b),
        }
    }

    fn div_rem(&self, a: &Words<N>, b: &Words<N>) -> (Words<N>, Words<N>) {
        (self.div(a, b), Words::ZERO)
    }

    fn frobenius_root(&self, a: &Words<N>) -> Words<N> {
        let p = Words::<1>::of(&self.characteristic()).0[0] as u32;
        (1..self.degree()).fold(*a, |power, _| self.pow(&power, p))
    }

    fn cancels_up_to(&self, n: u32) -> bool {
        self.characteristic() > n.into()
    }

    fn integer(&self, n: &BigInt) -> Words<N> {
        match self {
            Self::Prime(field) if n.bits() <= 64 * N as u64 => {
                let size = field.encode(Words::of(n.magnitude()));
                if n.sign() == num_bigint::Sign::Minus { field.neg(&size) } else { size }
            }
            Self::Prime(_) => self.integer(&n.mod_floor(&self.characteristic().into())),
            Self::Binary(_) => Words::small(n.is_odd().into()),
            Self::Odd(field) => Words::small(field.base.unsigned(field.base.integer(n)).into()),
        }
    }

    fn to_rational(&self, a: &Words<N>) -> Option<BigRational> {
        let (residue, p) =
            (BigInt::from(self.residue_in_prime_field(a)?), BigInt::from(self.characteristic()));
        Some(BigRational::from_integer(if &residue * 2 > p { residue - p } else { residue }))
    }
}

impl<const N: usize> Field for WordField<N> {
    fn inverse(&self, a: &Words<N>) -> Words<N> {
        match self {
            _ if *a == self.one() => *a,
            Self::Prime(field) => field.inverse(a),
            Self::Binary(field) => field.inverse(a),
            Self::Odd(field) => field.inverse(a),
        }
    }
}
