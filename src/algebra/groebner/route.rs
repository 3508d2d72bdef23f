//! The route to a reduced basis over a field.
//!
//! Orders that do not compare a degree first are mostly slow to compute in directly. They are reached from grevlex: by
//! linear algebra in dimension 0, and otherwise through the homogenised ideal. But the direct way gets its turns too.

use super::engine::{Engine, Wanted};
use super::interreduction::interreduce;
use super::weights::homogeneous_weights;
use super::{Job, change};
use crate::algebra::monomial::{Order, staircase};
use crate::algebra::sparse::{Poly, PolyOver, PolyRing, Polys, leading_monomials};
use crate::error::{Error, Result};
use crate::runtime::Gather;

/// So many terms take some milliseconds.
const GREVLEX_WORK: usize = 600_000;
/// Of the time, against 1 for the direct way. That is likelier to win if it need not homogenise.
const GREVLEX_SHARE: u32 = 4;
const GREVLEX_SHARE_FOR_FORMS: u32 = 2;
/// Forms can have a far larger basis than the generators. So many terms take a few hundred megabytes.
const DIRECT_WORK: usize = 100_000_000;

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
    if job.wants_proof() {
        return by_grevlex(job);
    }
    // Input that is homogeneous only for other weights, as that of a toric ideal is, loses that in grevlex.
    let prefers_direct = homogeneous_weights(generators.iter(), ring.variables)
        .is_some_and(|weights| weights.iter().any(|&weight| weight > 1));
    for is_direct in [prefers_direct, !prefers_direct] {
        let found = match is_direct {
            true => job.with_work_limit(GREVLEX_WORK / 4, |job| F::direct_basis(ring, generators, job))?,
            false => job.with_work_limit(GREVLEX_WORK, &mut by_grevlex)?,
        };
        if let Some(basis) = found {
            return only_wanted(basis);
        }
    }
    if job.work_left().is_some() {
        return by_grevlex(job);
    }
    by_either_way(ring, generators, grevlex_basis, wanted, job)
}

/// As [`part_of_basis`], but never by way of grevlex. The generators are homogeneous, or are made so. It may give up.
pub fn directly<F: Engine>(
    ring: PolyRing<'_, F>,
    generators: &[PolyOver<F>],
    wanted: Wanted<'_>,
    job: &Job<'_>,
) -> Result<Polys<F>> {
    let only_wanted = |basis: Polys<F>| basis.into_iter().filter(|g| wanted(g.leading_monomial())).gather();
    if ring.order.grading(ring.variables).is_some()
        || homogeneous_weights(generators.iter(), ring.variables).is_some()
    {
        return F::direct_basis(ring, generators, job).map(only_wanted);
    }
    let basis = change::through_forms(ring, generators, &mut |ring, forms| {
        let limit = job.work_left().unwrap_or(DIRECT_WORK);
        job.with_work_limit(limit, |job| F::direct_basis(ring, forms, job))?.ok_or(Error::Interrupted)
    })?;
    interreduce(ring, only_wanted(basis), job)
}

/// How far a way got.
enum Reached<F: Engine> {
    Answer(Polys<F>),
    /// In dimension 0. Linear algebra does the rest, and has no rival.
    Grevlex(Polys<F>),
}

/// The way by grevlex races the direct one.
fn by_either_way<F: Engine>(
    ring: PolyRing<'_, F>,
    generators: &[PolyOver<F>],
    grevlex_basis: Option<Polys<F>>,
    wanted: Wanted<'_>,
    job: &Job<'_>,
) -> Result<Polys<F>> {
    let graded = ring.with_order(&Order::Grevlex);
    let by_grevlex = |job: &Job<'_>| {
        let basis = match &grevlex_basis {
            Some(known) => known.clone(),
            None => F::direct_basis(graded, &graded.reorder_all(generators), job)?,
        };
        if staircase::is_finite(&leading_monomials(&basis), ring.variables) {
            return Ok(Reached::<F>::Grevlex(basis));
        }
        change::part_from_grevlex(ring, &basis, wanted, job).map(Reached::Answer)
    };
    let directly = |job: &Job<'_>| directly(ring, generators, wanted, job).map(Reached::Answer);
    let is_homogeneous = homogeneous_weights(generators.iter(), ring.variables).is_some();
    let share = if is_homogeneous { GREVLEX_SHARE_FOR_FORMS } else { GREVLEX_SHARE };
    match job.race([(share, &by_grevlex), (1, &directly)])? {
        Reached::Answer(basis) => Ok(basis),
        Reached::Grevlex(basis) => change::part_from_grevlex(ring, &basis, wanted, job),
    }
}

#[test]
fn a_race_of_the_two_ways_gives_the_basis_of_buchberger() {
    use crate::algebra::number::SmallPrime;
    let context = crate::runtime::Context::default();
    for seed in 0..60 {
        super::tests::in_every_order(&SmallPrime::new(32003), seed, 1500, |ring, generators, basis| {
            let job = Job { context: &context, tracer: None };
            assert!(by_either_way(ring, generators, None, &|_| true, &job).unwrap() == basis);
        });
    }
}
