//! The engine of a finite field: F4, unless the input is tiny.

use super::engine::{Engine, Truncated, Wanted};
use super::f4::{self, F4Field, Truncation};
use super::goal::Goal;
use super::job::Job;
use super::normal_forms::NormalForms;
use super::{QuotientAlgebra, buchberger, change, small, wiedemann};
use crate::algebra::monomial::Order;
use crate::algebra::number::{FractionFree, SmallPrime, WordField};
use crate::algebra::sparse::{Poly, PolyOver, PolyRing, Polys};
use crate::algebra::univariate::ExtensionField;
use crate::error::Result;
use crate::runtime::Context;

/// The products that the engine for small input may take: about as long as the setup of a few matrices.
const SMALL_WORK: usize = 4000;
/// Over a number field: about as long as the images at a few primes.
const EXACT_WORK: usize = 60_000;
/// So many of those products count as one term of a work limit.
const PRODUCTS_PER_TERM: usize = 8;
/// The first turns for relations, by way of forms and directly. The forms mostly win, so theirs is longer.
const RELATION_TURNS: [usize; 2] = [1 << 20, 1 << 17];

/// The fields that F4 serves. Over a number field it runs only in the images modulo primes.
trait Served: F4Field + FractionFree + NormalForms {
    fn has_matrices(&self) -> bool {
        true
    }
}

impl Served for SmallPrime {}

impl<const N: usize> Served for WordField<N> {}

impl Served for ExtensionField {
    fn has_matrices(&self) -> bool {
        self.is_finite()
    }
}

impl<F: Served> Engine for F {
    fn direct_basis(
        ring: PolyRing<'_, Self>,
        generators: &[PolyOver<F>],
        job: &Job<'_>,
    ) -> Result<Polys<Self>> {
        if !ring.field.has_matrices() {
            return buchberger::reduced_basis(ring, generators, job);
        }
        let work = job.work_left().map_or(SMALL_WORK, |left| SMALL_WORK.min(PRODUCTS_PER_TERM * left));
        tiny_basis(ring, generators, work, job)
            .map_or_else(|| f4::complete(ring, Goal::Basis, generators, None, job.tracer, job), Ok)
    }

    fn basis_of_forms(
        ring: PolyRing<'_, Self>,
        forms: &[PolyOver<F>],
        known: &[&[u32]],
        job: &Job<'_>,
    ) -> Result<Polys<Self>> {
        if !ring.field.has_matrices() {
            return Self::direct_basis(ring, forms, job);
        }
        tiny_basis(ring, forms, SMALL_WORK, job)
            .map_or_else(|| f4::complete(ring, Goal::Basis, forms, Some(known), job.tracer, job), Ok)
    }

    fn basis_of_algebra(
        ring: PolyRing<'_, Self>,
        algebra: &QuotientAlgebra<'_, Self>,
        wanted: Wanted<'_>,
        job: &Job<'_>,
    ) -> Result<Polys<Self>> {
        let shaped =
            if ring.field.has_matrices() { wiedemann::shape_basis(ring, algebra, job)? } else { None };
        shaped.map_or_else(|| algebra.annihilator(ring.order, wanted, algebra.one(), &[]), Ok)
    }

    fn small_basis(ring: PolyRing<'_, F>, generators: &[PolyOver<F>]) -> Option<Polys<F>> {
        (!ring.field.has_matrices()).then(|| small::reduced_basis(ring, generators, EXACT_WORK)).flatten()
    }

    fn complete_partly(
        ring: PolyRing<'_, Self>,
        goal: Goal,
        generators: &[PolyOver<F>],
        job: &Job<'_>,
    ) -> Result<Option<Polys<Self>>> {
        if !ring.field.has_matrices() {
            return Ok(None);
        }
        let directly = |job: &Job<'_>| f4::complete(ring, goal, generators, None, job.tracer, job);
        if !goal.seeks_relations() || generators.iter().all(Poly::is_homogeneous) {
            return directly(job).map(Some);
        }
        // Where degrees fall, the relations found directly can be a thousand times as long as those
        // among the forms. But the basis of the forms can be far the larger.
        let by_forms = |job: &Job<'_>| {
            change::through_forms(ring, generators, &mut |ring, forms| {
                f4::complete(ring, goal, forms, None, job.tracer, job)
            })
        };
        job.in_turns(RELATION_TURNS, by_forms, directly).map(Some)
    }

    fn truncated_basis(
        ring: PolyRing<'_, Self>,
        ordering: (&Order, &Truncation),
        generators: &[PolyOver<F>],
        wants_tails: bool,
        context: &Context,
    ) -> Result<Option<Truncated<Self>>> {
        ring.field
            .has_matrices()
            .then(|| f4::truncated_basis(ring, ordering, generators, wants_tails, context))
            .transpose()
    }
}

/// The try is spared where a trace shows that it failed.
fn tiny_basis<F: Served>(
    ring: PolyRing<'_, F>,
    generators: &[PolyOver<F>],
    work: usize,
    job: &Job<'_>,
) -> Option<Polys<F>> {
    let is_traced = job.tracer.is_some_and(|tracer| tracer.expects(ring.order, generators));
    (!is_traced).then(|| small::reduced_basis(ring, generators, work)).flatten()
}
