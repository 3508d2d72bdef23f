//! From any Gröbner basis to the reduced one.

use super::normal_forms::{NormalForms, normal_forms_in_turn};
use crate::algebra::monomial::{self, staircase};
use crate::algebra::number::Field;
use crate::algebra::sparse::{Poly, PolyOver, PolyRing, leading_monomials};
use crate::error::Result;
use crate::runtime::{Context, Gather};

/// Each batch packs the basis anew, so there are not many.
const BATCHES: usize = 32;

/// The reduced basis, from any Gröbner basis without zeros.
pub fn interreduce<F: Field + NormalForms>(
    ring: PolyRing<'_, F>,
    basis: Vec<PolyOver<F>>,
    context: &Context,
) -> Result<Vec<PolyOver<F>>> {
    let positions = staircase::minimal_positions(&leading_monomials(&basis));
    let mut minimal: Vec<_> = positions.into_iter().map(|at| ring.monic(&basis[at])).gather();
    ring.sort_by_lead(&mut minimal);
    // A few at a time, from the smallest: reducers with unreduced tails bring in many more monomials.
    let batch = minimal.len().div_ceil(BATCHES).max(1);
    for start in (0..minimal.len()).step_by(batch) {
        let end = minimal.len().min(start + batch);
        let lead = |g: &PolyOver<F>| ring.monomial(g.leading_monomial());
        let tails: Vec<_> = minimal[start..end].iter().map(|g| ring.sub(g, &lead(g))).gather();
        let leads: Vec<_> = minimal[..end]
            .iter()
            .map(|g| (staircase::support_mask(g.leading_monomial()), g.leading_monomial()))
            .gather();
        let reducible = |m: &[u32]| {
            let absent = !staircase::support_mask(m);
            leads.iter().any(|&(mask, lead)| mask & absent == 0 && monomial::divides(lead, m))
        };
        if tails.iter().flat_map(Poly::monomials).any(reducible) {
            let tails = normal_forms_in_turn(ring, &tails, &Vec::from_iter(&minimal[..end]), context)?;
            minimal[start..end].iter_mut().zip(&tails).for_each(|(g, tail)| *g = ring.add(&lead(g), tail));
        }
    }
    Ok(minimal)
}
