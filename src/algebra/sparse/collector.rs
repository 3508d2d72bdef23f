//! Adds up terms that come in any order, in expected constant time each.

use super::{Poly, PolyOver, PolyRing};
use crate::algebra::number::Domain;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

pub struct Collector<'a, F: Domain> {
    ring: PolyRing<'a, F>,
    /// Distinct monomials, unsorted, perhaps with zero coefficients.
    terms: PolyOver<F>,
    positions: HashTable<usize>,
}

impl<'a, F: Domain> Collector<'a, F> {
    pub fn new(ring: PolyRing<'a, F>) -> Self {
        Self { ring, terms: ring.zero(), positions: HashTable::new() }
    }

    pub fn add(&mut self, monomial: &[u32], coefficient: F::Element) {
        let hash = FxBuildHasher.hash_one(monomial);
        let terms = &mut self.terms;
        if let Some(&at) = self.positions.find(hash, |&at| terms.monomial(at) == monomial) {
            terms.coefficients[at] = self.ring.field.add(&terms.coefficients[at], &coefficient);
        } else {
            terms.push(monomial, coefficient);
            self.positions
                .insert_unique(hash, terms.len() - 1, |&at| FxBuildHasher.hash_one(terms.monomial(at)));
        }
    }

    pub fn finish(self) -> PolyOver<F> {
        let Self { ring, terms: Poly { monomials, mut coefficients, variables }, .. } = self;
        let mut sum =
            Poly::with_capacity(variables, coefficients.iter().filter(|a| !ring.field.is_zero(a)).count());
        for (m, term) in monomials.decreasing(variables, coefficients.len(), ring.order) {
            if !ring.field.is_zero(&coefficients[term]) {
                sum.push(m, std::mem::replace(&mut coefficients[term], ring.field.zero()));
            }
        }
        sum
    }
}
