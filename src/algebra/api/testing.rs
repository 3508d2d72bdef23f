//! Random rings and their values, for the property tests.

use super::dispatch::with_domain;
use crate::algebra::testing::{orders, polynomial};
use crate::algebra::{Coefficients, Ideal, Polynomial, Ring, monomial};
use crate::runtime::{Context, Random};

/// A random ring, and values of it.
pub struct Source {
    pub ring: Ring,
    pub random: Random,
    pub context: Context,
}

impl Source {
    fn over(coefficients: Coefficients, variables: usize, mut random: Random) -> Self {
        let order = orders(&mut random, variables).swap_remove(random.below(6) as usize);
        let ring = Ring::new(coefficients, ["x", "y", "z", "w"].into_iter().take(variables), order).unwrap();
        Self { ring, random, context: Context::default().with_seed(random.state) }
    }

    /// Over a field, in three variables.
    pub fn new(seed: u64) -> Self {
        Self::in_variables(seed, 3)
    }

    pub fn in_variables(seed: u64, variables: usize) -> Self {
        let mut random = Random::new(seed);
        let coefficients = match [0u64, 0, 2, 5, 32003, (1 << 61) - 1][random.below(6) as usize] {
            0 => Coefficients::rationals(),
            p => Coefficients::prime_field(p).unwrap(),
        };
        Self::over(coefficients, variables, random)
    }

    /// Over ZZ or Zmod(m), in three variables, at times with a relation.
    pub fn over_rings(seed: u64) -> Self {
        let mut random = Random::new(seed);
        let coefficients = match [0u128, 0, 0, 8, 12, 210, 6 * ((1 << 89) - 1)][random.below(7) as usize] {
            0 => Coefficients::integers(),
            m => Coefficients::integers_modulo(m).unwrap(),
        };
        let mut source = Self::over(coefficients, 3, random);
        if source.random.below(4) == 0 {
            let relation = source.polynomial(2, 2);
            source.ring = source.ring.modulo(&source.ideal(&[relation]), &source.context).unwrap();
        }
        source
    }

    pub fn polynomial(&mut self, terms: u64, degree: u64) -> Polynomial {
        let f = with_domain!(&self.ring, |ring| self
            .ring
            .wrap(ring.field, polynomial(ring, &mut self.random, terms, degree)));
        f.reduced(&self.context).unwrap()
    }

    pub fn form(&mut self, terms: u64, degree: u64) -> Polynomial {
        let variables = self.ring.names().len();
        let mut term = |_| {
            let mut exponents = monomial::one(variables);
            (0..degree).for_each(|_| exponents[self.random.below(variables as u64) as usize] += 1);
            (exponents, num_bigint::BigInt::from(self.random.below(19) as i64 - 9).into())
        };
        self.ring.polynomial((0..terms).map(&mut term), &self.context).unwrap()
    }

    pub fn ideal(&self, generators: &[Polynomial]) -> Ideal {
        Ideal::new(&self.ring, generators, &self.context).unwrap()
    }
}
