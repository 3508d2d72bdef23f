//! One normal form, which is often far smaller than the basis.

use crate::algebra::groebner::{self, Engine, Job};
use crate::algebra::lift::{Computation, Lists};
use crate::algebra::monomial;
use crate::algebra::number::Domain;
use crate::algebra::sparse::{PolyOver, PolyRing};
use crate::error::Result;

/// Of the one polynomial in the second list, modulo the ideal of the first.
pub struct Remainder;

impl Computation for Remainder {
    type Answer<P: Send> = P;

    fn name(&self) -> String {
        "remainder".into()
    }

    fn run<F: Engine>(&self, ring: PolyRing<'_, F>, inputs: &Lists<F>, job: &Job<'_>) -> Result<PolyOver<F>> {
        let basis = groebner::reduced_basis(ring, &inputs[0], job)?;
        Ok(F::normal_forms(ring, &inputs[1], &Vec::from_iter(&basis), job)?.remove(0))
    }

    fn map_polynomials<P: Send, Q: Send>(remainder: P, image: &mut dyn FnMut(P) -> Q) -> Q {
        image(remainder)
    }

    /// A larger monomial in front makes it monic.
    fn encode<F: Domain>(remainder: PolyOver<F>, ring: PolyRing<'_, F>) -> Result<Lists<F>> {
        let Some(lead) = remainder.monomials().next() else { return Ok(vec![Vec::new()]) };
        let larger = monomial::product(lead, ring.variable(0).leading_monomial())?;
        Ok(vec![vec![ring.add(&ring.monomial(&larger), &remainder)]])
    }

    fn decode<F: Domain>(lists: Lists<F>, ring: PolyRing<'_, F>) -> PolyOver<F> {
        lists[0].first().map_or_else(|| ring.zero(), |f| ring.sub(f, &ring.monomial(f.leading_monomial())))
    }
}
