//! A standard basis in a local order, as a computation.

use crate::algebra::groebner::{self, Engine, Job, Precision};
use crate::algebra::lift::{Computation, Lists};
use crate::algebra::monomial::Order;
use crate::algebra::number::Domain;
use crate::algebra::sparse::{PolyRing, Polys};
use crate::error::Result;
use crate::runtime::Gather;

/// Of one list, in a ring with the local order that goes with `order`.
pub struct StandardBasis<'a> {
    pub order: &'a Order,
    /// Otherwise the answer has only the leading monomials, which need no lifting.
    pub wants_tails: bool,
    pub precision: Precision,
}

impl Computation for StandardBasis<'_> {
    type Answer<P: Send> = Vec<P>;

    fn name(&self) -> String {
        format!("standard {} for {}", if self.wants_tails { "basis" } else { "leads" }, self.order)
    }

    fn run<F: Engine>(&self, ring: PolyRing<'_, F>, inputs: &Lists<F>, job: &Job<'_>) -> Result<Polys<F>> {
        groebner::standard_basis(ring, (self.order, &self.precision), &inputs[0], self.wants_tails, job)
    }

    fn map_polynomials<P: Send, Q: Send>(basis: Vec<P>, image: &mut dyn FnMut(P) -> Q) -> Vec<Q> {
        basis.into_iter().map(image).gather()
    }

    fn encode<F: Domain>(basis: Polys<F>, _: PolyRing<'_, F>) -> Result<Lists<F>> {
        Ok(vec![basis])
    }

    fn decode<F: Domain>(mut lists: Lists<F>, _: PolyRing<'_, F>) -> Polys<F> {
        lists.remove(0)
    }
}
