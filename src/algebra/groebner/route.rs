//! The route to a reduced basis over a field.
//!
//! Orders that do not compare a degree first are slow to compute in directly. They are reached
//! from grevlex: by linear algebra in dimension 0, and otherwise through the homogenised ideal.

use super::engine::{Engine, Wanted};
use super::interreduction::interreduce;
use super::{Job, change};
use crate::algebra::monomial::Order;
use crate::algebra::sparse::{Poly, PolyOver, PolyRing};
use crate::error::Result;
use crate::runtime::Gather;

/// So many terms take some milliseconds.
const GREVLEX_WORK: usize = 600_000;

/// The reduced basis, monic and by increasing leading monomial.
pub fn reduced_basis<F: Engine>(
    ring: PolyRing<'_, F>,
    generators: &[PolyOver<F>],
    job: &Job<'_>,
) -> Result<Vec<PolyOver<F>>> {
    part_of_basis(ring, generators, &|_| true, job)
}

/// The elements of the reduced basis whose leading monomials are `wanted`. With a monomial, all
/// smaller ones must be wanted.
pub fn part_of_basis<F: Engine>(
    ring: PolyRing<'_, F>,
    generators: &[PolyOver<F>],
    wanted: Wanted<'_>,
    job: &Job<'_>,
) -> Result<Vec<PolyOver<F>>> {
    let only_wanted =
        |basis: Vec<PolyOver<F>>| Ok(basis.into_iter().filter(|g| wanted(g.leading_monomial())).gather());
    if ring.order.grading(ring.variables).is_some() {
        return only_wanted(F::direct_basis(ring, generators, job)?);
    }
    if ring.order.positions().is_some() {
        let basis =
            change::through_forms(ring, generators, &mut |ring, forms| F::direct_basis(ring, forms, job))?;
        return only_wanted(interreduce(ring, basis, job)?);
    }
    let (graded, mut grevlex_basis) = (ring.with_order(&Order::Grevlex), None);
    let mut by_grevlex = |job: &Job<'_>| {
        let basis = match &mut grevlex_basis {
            Some(known) => known,
            unknown => unknown.insert(F::direct_basis(graded, &graded.reorder_all(generators), job)?),
        };
        change::part_from_grevlex(ring, basis, wanted, job)
    };
    // By way of grevlex is nearly always the better way. But input that is nearly a basis already can be
    // far from one in grevlex, so the direct way gets a try first, and again if the other is long.
    // That try is enough to read the input a few times over, and to divide one power by another.
    let degree = generators.iter().filter_map(Poly::degree).fold(0, u64::max).min(1 << 16) as usize;
    let first_try = 32 * degree + 8 * generators.iter().map(Poly::len).sum::<usize>();
    if let Some(basis) = job.with_work_limit(first_try, |job| F::direct_basis(ring, generators, job))? {
        return only_wanted(basis);
    }
    // Over QQ itself a work limit means plain Buchberger, which a second try would not help.
    if !job.wants_proof() {
        if let Some(basis) = job.with_work_limit(GREVLEX_WORK, &mut by_grevlex)? {
            return Ok(basis);
        }
        if let Some(basis) =
            job.with_work_limit(GREVLEX_WORK / 4, |job| F::direct_basis(ring, generators, job))?
        {
            return only_wanted(basis);
        }
    }
    by_grevlex(job)
}
