//! What only a finite field has: a size, and uniformly random elements.

use super::{BigPrime, DenseField, Domain, SmallPrime};
use crate::runtime::Random;
use num_bigint::BigUint;

pub trait FiniteField: DenseField {
    fn size(&self) -> BigUint;
    fn random(&self, random: &mut Random) -> Self::Element;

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
