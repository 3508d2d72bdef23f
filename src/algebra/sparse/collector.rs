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
    /// Empty as long as the terms come in order.
    positions: HashTable<usize>,
}

impl<'a, F: Domain> Collector<'a, F> {
    pub fn new(ring: PolyRing<'a, F>) -> Self {
        Self { ring, terms: ring.zero(), positions: HashTable::new() }
    }

    pub fn add(&mut self, monomial: &[u32], coefficient: F::Element) {
        let terms = &mut self.terms;
        if self.positions.is_empty() {
            if terms.is_zero() || self.ring.order.compare(terms.monomial(terms.len() - 1), monomial).is_gt() {
                return terms.push(monomial, coefficient);
            }
            let hash = |at: &usize| FxBuildHasher.hash_one(terms.monomial(*at));
            (0..terms.len()).for_each(|at| _ = self.positions.insert_unique(hash(&at), at, hash));
        }
        let hash = FxBuildHasher.hash_one(monomial);
        if let Some(&at) = self.positions.find(hash, |&at| terms.monomial(at) == monomial) {
            terms.coefficients[at] = self.ring.field.add(&terms.coefficients[at], &coefficient);
        } else {
            terms.push(monomial, coefficient);
            self.positions
                .insert_unique(hash, terms.len() - 1, |&at| FxBuildHasher.hash_one(terms.monomial(at)));
        }
    }

    pub fn finish(self) -> PolyOver<F> {
        if self.positions.is_empty() {
            return self.terms.without_zeros(self.ring.field);
        }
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
