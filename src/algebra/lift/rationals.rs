//! How computations run over QQ: modulo primes, or under proof with each basis certified.

use super::{Computation, Lists, Strategy, certified, compute_directly, multimodular};
use crate::algebra::groebner::{Engine, Job, QuotientAlgebra, Wanted, buchberger, small};
use crate::algebra::number::{Rationals, SmallPrime};
use crate::algebra::sparse::{PolyOver, PolyRing, Polys};
use crate::error::Result;
use crate::runtime::Context;

/// The products of words that exact arithmetic may take: about as long as a few primes and their lifting.
const SMALL_WORK: usize = 30_000;

impl Engine for Rationals {
    fn direct_basis(
        ring: PolyRing<'_, Self>,
        generators: &[PolyOver<Self>],
        job: &Job<'_>,
    ) -> Result<Polys<Self>> {
        match Self::small_basis(ring, generators) {
            Some(basis) => Ok(basis),
            None if job.work_left().is_some() => buchberger::reduced_basis(ring, generators, job),
            None => certified::reduced_basis(ring, generators, job),
        }
    }

    fn basis_of_algebra(
        ring: PolyRing<'_, Self>,
        algebra: &QuotientAlgebra<'_, Self>,
        _: Wanted<'_>,
        job: &Job<'_>,
    ) -> Result<Polys<Self>> {
        certified::from_finite_grevlex(ring, algebra.basis(), job)
    }

    fn small_basis(ring: PolyRing<'_, Self>, generators: &[PolyOver<Self>]) -> Option<Polys<Self>> {
        small::reduced_basis(ring, generators, SMALL_WORK)
    }
}

impl Strategy for Rationals {
    fn compute<C: Computation>(
        ring: PolyRing<'_, Self>,
        computation: &C,
        inputs: &Lists<Self>,
        context: &Context,
    ) -> Result<C::Answer<PolyOver<Self>>> {
        // A proof takes the steps one by one over QQ itself, through the engine above.
        if context.wants_proof() {
            return compute_directly(ring, computation, inputs, context);
        }
        if let Some(answer) = computation.shortcut(ring, inputs, context)? {
            return Ok(answer);
        }
        let run = |ring: PolyRing<'_, SmallPrime>, inputs: &Lists<SmallPrime>, job: &Job<'_>| {
            C::encode(computation.run_with_matrices(ring, inputs, job)?, ring)
        };
        let primes = &mut multimodular::random_primes(context);
        Ok(C::decode(multimodular::lift(ring, &computation.name(), &run, inputs, primes, context)?, ring))
    }
}
