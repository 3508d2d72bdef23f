//! What only a finite field has: a size, and uniformly random elements.

use super::{BigPrime, DenseField, Domain, SmallPrime, WordField, Words};
use crate::runtime::Random;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

pub trait FiniteField: DenseField {
    fn size(&self) -> BigUint;
    fn random(&self, random: &mut Random) -> Self::Element;

    /// The logarithm of the size, to base 2.
    fn bits_of_size(&self) -> f64 {
        let size = self.size();
        let dropped = size.bits().saturating_sub(64);
        dropped as f64 + (size >> dropped).to_f64().map_or(0.0, f64::log2)
    }

    /// Each element once, if the field is small enough to list.
    fn elements(&self) -> Vec<Self::Element> {
        (0..self.size().to_u64().unwrap_or(0)).map(|value| self.integer(&value.into())).collect()
    }

    fn random_unit(&self, random: &mut Random) -> Self::Element {
        loop {
            let element = self.random(random);
            if !self.is_zero(&element) {
                return element;
            }
        }
    }
}

impl FiniteField for SmallPrime {
    fn size(&self) -> BigUint {
        self.modulus().into()
    }

    fn random(&self, random: &mut Random) -> i32 {
        self.centre(random.below(self.modulus().into()) as i32)
    }
}

impl FiniteField for BigPrime {
    fn size(&self) -> BigUint {
        self.modulus.magnitude().clone()
    }

    fn random(&self, random: &mut Random) -> Self::Element {
        self.integer(&random.below_big(self.modulus.magnitude()).into())
    }
}

impl<const N: usize> FiniteField for WordField<N> {
    fn size(&self) -> BigUint {
        self.characteristic().pow(self.degree() as u32)
    }

    fn random(&self, random: &mut Random) -> Words<N> {
        self.random_element(random)
    }

    fn elements(&self) -> Vec<Words<N>> {
        let base = SmallPrime::new(self.characteristic().to_u32().unwrap_or(2));
        digit_strings(base, self.degree()).map(|digits| self.with_digits(&digits)).collect()
    }
}

/// All lists of so many residues, if they are fewer than 2^64.
fn digit_strings(base: SmallPrime, length: usize) -> impl Iterator<Item = Vec<i32>> {
    let p = u64::from(base.modulus());
    (0..p.saturating_pow(length as u32)).map(move |index| {
        (0..length as u32).map(|place| base.centre((index / p.pow(place) % p) as i32)).collect()
    })
}
