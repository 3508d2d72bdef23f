//! The engine of GF(p), p < 2^31: F4, unless the input is tiny.

use super::engine::Engine;
use super::goal::Goal;
use super::job::Job;
use super::{change, f4, small};
use crate::algebra::number::SmallPrime;
use crate::algebra::sparse::{Poly, PolyRing, Polys};
use crate::error::Result;

/// The products that the engine for small input may take: about as long as the setup of a few matrices.
const SMALL_WORK: usize = 4000;
/// So many of those products count as one term of a work limit.
const PRODUCTS_PER_TERM: usize = 8;
/// The first turns for relations, by way of forms and directly. The forms mostly win, so theirs is longer.
const RELATION_TURNS: [usize; 2] = [1 << 20, 1 << 17];

impl Engine for SmallPrime {
    fn direct_basis(
        ring: PolyRing<'_, Self>,
        generators: &[Poly<i32>],
        job: &Job<'_>,
    ) -> Result<Polys<Self>> {
        let work = job.work_left().map_or(SMALL_WORK, |left| SMALL_WORK.min(PRODUCTS_PER_TERM * left));
        small::reduced_basis(ring, generators, work)
            .map_or_else(|| f4::complete(ring, Goal::Basis, generators, None, job.tracer, job), Ok)
    }

    fn basis_of_forms(
        ring: PolyRing<'_, Self>,
        forms: &[Poly<i32>],
        known: &[&[u32]],
        job: &Job<'_>,
    ) -> Result<Polys<Self>> {
        small::reduced_basis(ring, forms, SMALL_WORK)
            .map_or_else(|| f4::complete(ring, Goal::Basis, forms, Some(known), job.tracer, job), Ok)
    }

    fn complete_partly(
        ring: PolyRing<'_, Self>,
        goal: Goal,
        generators: &[Poly<i32>],
        job: &Job<'_>,
    ) -> Result<Option<Polys<Self>>> {
        let directly = |job: &Job<'_>| f4::complete(ring, goal, generators, None, job.tracer, job);
        if goal != Goal::Relations || generators.iter().all(Poly::is_homogeneous) {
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
}
