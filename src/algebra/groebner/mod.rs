//! Reduced Gröbner bases. [`reduced_basis`] picks the route; [`Engine`] picks the algorithm.
//!
//! Orders that do not compare a degree first are slow to compute in directly. They are reached
//! from grevlex: by linear algebra in dimension 0, and otherwise through the homogenised ideal.

pub mod buchberger;
mod certified;
mod change;
mod completion;
mod divider;
mod engine;
mod f4;
mod goal;
pub mod modular;
mod residues;
mod small;
mod strong;
#[cfg(test)]
mod tests;

pub use change::{from_grevlex, through_forms};
pub use completion::Completion;
pub use engine::{Computation, Engine, Lists, Memo};
pub use f4::Tracer;
pub use goal::Goal;
pub use residues::Residues;

use crate::algebra::monomial::{self, Order, staircase};
use crate::algebra::sparse::{Poly, PolyOver, PolyRing};
use crate::error::Result;
use crate::runtime::Context;

/// So many terms take some milliseconds.
const LONG_DETOUR: usize = 600_000;

/// The reduced basis, monic and by increasing leading monomial.
pub fn reduced_basis<F: Engine>(
    ring: PolyRing<'_, F>,
    generators: &[PolyOver<F>],
    context: &Context,
) -> Result<Vec<PolyOver<F>>> {
    part_of_basis(ring, generators, &|_| true, context)
}

/// The elements of the reduced basis whose leading monomials are `wanted`. With a monomial, all
/// smaller ones must be wanted.
pub fn part_of_basis<F: Engine>(
    ring: PolyRing<'_, F>,
    generators: &[PolyOver<F>],
    wanted: &dyn Fn(&[u32]) -> bool,
    context: &Context,
) -> Result<Vec<PolyOver<F>>> {
    let only_wanted =
        |basis: Vec<PolyOver<F>>| Ok(basis.into_iter().filter(|g| wanted(g.leading_monomial())).collect());
    if ring.order.grading(ring.variables).is_some() {
        return only_wanted(F::direct_basis(ring, generators, context)?);
    }
    if ring.order.positions().is_some() {
        let basis =
            change::through_forms(ring, generators, |ring, forms| F::direct_basis(ring, forms, context))?;
        return only_wanted(interreduce(ring, basis, context)?);
    }
    let (graded, mut grevlex_basis) = (ring.with_order(&Order::Grevlex), None);
    let mut detour = |context: &Context| {
        let basis = match &mut grevlex_basis {
            Some(known) => known,
            unknown => unknown.insert(F::direct_basis(graded, &graded.reorder_all(generators), context)?),
        };
        change::part_from_grevlex(ring, basis, wanted, context)
    };
    // The detour is nearly always the better way. But input that is nearly a basis already can be
    // far from one in grevlex, so the direct way gets a try first, and again if the detour is long.
    let degree = generators.iter().filter_map(Poly::degree).fold(0, u64::max).min(1 << 16) as usize;
    let first_try = 32 * degree + 8 * generators.iter().map(Poly::len).sum::<usize>();
    if let Some(basis) =
        context.with_work_limit(first_try, |context| F::direct_basis(ring, generators, context))?
    {
        return only_wanted(basis);
    }
    // Over QQ itself a brief attempt means plain Buchberger, which a second try would not help.
    if !context.wants_proof() {
        if let Some(basis) = context.with_work_limit(LONG_DETOUR, &mut detour)? {
            return Ok(basis);
        }
        if let Some(basis) =
            context.with_work_limit(LONG_DETOUR / 4, |context| F::direct_basis(ring, generators, context))?
        {
            return only_wanted(basis);
        }
    }
    detour(context)
}

pub fn leading_monomials<E>(basis: &[Poly<E>]) -> Vec<&[u32]> {
    basis.iter().map(Poly::leading_monomial).collect()
}

/// The reduced basis, from any Gröbner basis without zeros.
pub fn interreduce<F: Engine>(
    ring: PolyRing<'_, F>,
    basis: Vec<PolyOver<F>>,
    context: &Context,
) -> Result<Vec<PolyOver<F>>> {
    let positions = staircase::minimal_positions(&leading_monomials(&basis));
    let mut minimal: Vec<_> = positions.into_iter().map(|at| ring.monic(&basis[at])).collect();
    ring.sort_by_lead(&mut minimal);
    // A few at a time, from the smallest: reducers with unreduced tails lead far afield.
    let batch = minimal.len().div_ceil(32).max(1);
    for start in (0..minimal.len()).step_by(batch) {
        let end = minimal.len().min(start + batch);
        let lead = |g: &PolyOver<F>| ring.monomial(g.leading_monomial());
        let tails: Vec<_> = minimal[start..end].iter().map(|g| ring.sub(g, &lead(g))).collect();
        let leads: Vec<_> = minimal[..end]
            .iter()
            .map(|g| (staircase::support_mask(g.leading_monomial()), g.leading_monomial()))
            .collect();
        let reducible = |m: &[u32]| {
            let absent = !staircase::support_mask(m);
            leads.iter().any(|&(mask, lead)| mask & absent == 0 && monomial::divides(lead, m))
        };
        if tails.iter().flat_map(Poly::monomials).any(reducible) {
            let tails = engine::normal_forms_in_turn(ring, &tails, &minimal[..end], context)?;
            minimal[start..end].iter_mut().zip(&tails).for_each(|(g, tail)| *g = ring.add(&lead(g), tail));
        }
    }
    Ok(minimal)
}
