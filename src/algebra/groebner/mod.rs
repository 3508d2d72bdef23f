//! Reduced Gröbner bases. [`reduced_basis`] picks the route; [`Engine`] picks the algorithm.
//!
//! Orders that do not compare a degree first are slow to compute in directly. They are reached
//! from grevlex: by linear algebra in dimension 0, and otherwise through the homogenised ideal.

pub mod buchberger;
mod divider;
mod engine;
mod f4;
pub mod modular;
mod residues;
mod small;
#[cfg(test)]
mod tests;

pub use engine::{Computation, Engine, Lists, Memo};
pub use residues::Residues;

use super::context::Context;
use super::error::Result;
use super::monomial::{Monomial, Order, staircase};
use super::poly::{Poly, PolyOver, PolyRing};

/// The reduced basis, monic and by increasing leading monomial.
pub fn reduced_basis<F: Engine>(
    ring: PolyRing<'_, F>,
    generators: &[PolyOver<F>],
    context: &Context,
) -> Result<Vec<PolyOver<F>>> {
    if ring.order.grading(ring.variables).is_some() || generators.iter().all(Poly::is_homogeneous) {
        return F::direct_basis(ring, generators, context);
    }
    // Input that is nearly a basis already can be far from one in grevlex.
    // The larger the degrees, the dearer the detour, and the longer it pays to try.
    let degrees = generators.iter().filter_map(Poly::degree).fold(0, u64::max).min(1 << 16) as usize;
    let allowance = 32 * degrees + 8 * generators.iter().map(Poly::len).sum::<usize>();
    if let Some(basis) = context.briefly(allowance, |context| F::direct_basis(ring, generators, context))? {
        return Ok(basis);
    }
    let graded = ring.with_order(&Order::Grevlex);
    from_grevlex(ring, &F::direct_basis(graded, &graded.reorder_all(generators), context)?, context)
}

/// The reduced basis in the ring's order, from the reduced grevlex basis.
pub fn from_grevlex<F: Engine>(
    ring: PolyRing<'_, F>,
    grevlex_basis: &[PolyOver<F>],
    context: &Context,
) -> Result<Vec<PolyOver<F>>> {
    if let Some(residues) = Residues::new(ring.with_order(&Order::Grevlex), grevlex_basis, context)? {
        return residues.annihilator(ring.order, residues.one(), &[]);
    }
    // The forms of a grevlex basis generate the homogenised ideal, which goes degree by degree.
    let order = ring.order.homogenized(ring.variables);
    let projective = PolyRing { field: ring.field, order: &order, variables: ring.variables + 1 };
    let forms = grevlex_basis.iter().map(|g| projective.homogenize(g)).collect::<Result<Vec<_>>>()?;
    let affine =
        |form: &PolyOver<F>| ring.map_monomials(form, |m| Monomial::from_slice(&m[..ring.variables]));
    interreduce(ring, F::direct_basis(projective, &forms, context)?.iter().map(affine).collect(), context)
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
    let lead = |g: &PolyOver<F>| ring.monomial(g.leading_monomial());
    let tails: Vec<_> = minimal.iter().map(|g| ring.sub(g, &lead(g))).collect();
    let tails = F::normal_forms(ring, &tails, &minimal, context)?;
    Ok(minimal.iter().zip(&tails).map(|(g, tail)| ring.add(&lead(g), tail)).collect())
}
