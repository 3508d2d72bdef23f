//! Elimination, and the intersection that follows with one more variable (Trinks, 1978, section 3).
//!
//! Each function takes polynomials in grevlex and gives the reduced grevlex basis.

use crate::algebra::groebner::{Completion, Job};
use crate::algebra::monomial::{Monomial, Order};
use crate::algebra::sparse::{PolyOver, PolyRing};
use crate::error::Result;
use crate::runtime::Gather;

pub type Basis<F> = Result<Vec<PolyOver<F>>>;

/// The elements of the ideal in which none of these variables occurs.
pub fn eliminate<F: Completion>(
    ring: PolyRing<'_, F>,
    generators: &[PolyOver<F>],
    variables: &[usize],
    job: &Job<'_>,
) -> Basis<F> {
    // By the degree in those variables and then by grevlex, which is much cheaper than a block order.
    let order =
        Order::Weights((0..ring.variables).map(|variable| variables.contains(&variable).into()).gather());
    let eliminating = ring.with_order(&order);
    F::part_of_basis(
        eliminating,
        &eliminating.reorder_all(generators),
        &|m| variables.iter().all(|&variable| m[variable] == 0),
        job,
    )
}

/// The ring with one more variable t, first.
pub struct Extension<'a, F> {
    base: PolyRing<'a, F>,
    pub ring: PolyRing<'a, F>,
}

impl<'a, F: Completion> Extension<'a, F> {
    pub fn new(base: PolyRing<'a, F>) -> Self {
        Self { base, ring: PolyRing { variables: base.variables + 1, ..base } }
    }

    /// `f` times a power of t.
    pub fn embed(&self, f: &PolyOver<F>, power: u32) -> PolyOver<F> {
        self.ring.map_monomials(f, |m| [power].iter().chain(m).copied().collect())
    }

    /// Generators of the ideal in which t is the inverse of `f`.
    pub fn inverting(&self, generators: &[PolyOver<F>], f: &PolyOver<F>) -> Vec<PolyOver<F>> {
        let inverse = self.ring.sub(&self.embed(f, 1), &self.ring.one());
        generators.iter().map(|g| self.embed(g, 0)).chain([inverse]).gather()
    }

    pub fn contract(&self, generators: &[PolyOver<F>], job: &Job<'_>) -> Basis<F> {
        let basis = eliminate(self.ring, generators, &[0], job)?;
        Ok(basis.iter().map(|g| self.base.map_monomials(g, |m| Monomial::from_slice(&m[1..]))).gather())
    }
}

pub fn intersect<F: Completion>(
    ring: PolyRing<'_, F>,
    first: &[PolyOver<F>],
    second: &[PolyOver<F>],
    job: &Job<'_>,
) -> Basis<F> {
    let extension = Extension::new(ring);
    let first = first.iter().map(|f| extension.embed(f, 1));
    let second = second.iter().map(|g| extension.ring.sub(&extension.embed(g, 1), &extension.embed(g, 0)));
    extension.contract(&first.chain(second).gather::<Vec<_>>(), job)
}
