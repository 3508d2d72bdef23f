//! Work that is written once for all coefficients.

use super::Lists;
use crate::algebra::groebner::f4::F4Field;
use crate::algebra::groebner::{Engine, Job};
use crate::algebra::number::{Domain, Integers};
use crate::algebra::sparse::{PolyOver, PolyRing};
use crate::error::{Error, Result};
use crate::runtime::Context;

/// Work that commutes with reduction modulo all but finitely many primes, and with nearly all values of parameters.
///
/// Over QQ it runs whole modulo each prime, and only the answer is lifted. So the input must determine
/// the answer.
pub trait Computation: Sync {
    /// With polynomials of the type `P`.
    type Answer<P: Send>: Send;

    /// Tells this from all other work on the same input. It is part of the key of a checkpoint, so it must
    /// change if the answer does, and else never.
    fn name(&self) -> String;

    fn run<F: Engine>(
        &self,
        ring: PolyRing<'_, F>,
        inputs: &Lists<F>,
        job: &Job<'_>,
    ) -> Result<Self::Answer<PolyOver<F>>>;

    /// For work that has a faster way through the matrices of F4.
    fn run_with_matrices<F: Engine + F4Field>(
        &self,
        ring: PolyRing<'_, F>,
        inputs: &Lists<F>,
        job: &Job<'_>,
    ) -> Result<Self::Answer<PolyOver<F>>> {
        self.run(ring, inputs, job)
    }

    /// Over ZZ or Zmod(m).
    fn run_over_integers(
        &self,
        ring: PolyRing<'_, Integers>,
        _: &Lists<Integers>,
        _: &Job<'_>,
    ) -> Result<Self::Answer<PolyOver<Integers>>> {
        Err(Error::NeedsField(ring.field.to_string()))
    }

    /// Whether the answer is a reduced basis in the order of the ring, and is encoded as one list.
    fn gives_basis(&self) -> bool {
        false
    }

    /// The answer, if it is at hand without primes or matrices.
    fn shortcut<F: Engine>(
        &self,
        _: PolyRing<'_, F>,
        _: &Lists<F>,
        _: &Context,
    ) -> Result<Option<Self::Answer<PolyOver<F>>>> {
        Ok(None)
    }

    fn map_polynomials<P: Send, Q: Send>(
        answer: Self::Answer<P>,
        image: &mut dyn FnMut(P) -> Q,
    ) -> Self::Answer<Q>;

    /// An image as monic polynomials in the order of the ring. Primes vote on their leading monomials, and
    /// checkpoints store them, so this must never change within a format version.
    fn encode<F: Domain>(answer: Self::Answer<PolyOver<F>>, ring: PolyRing<'_, F>) -> Result<Lists<F>>;

    /// The inverse of [`Self::encode`], once that is lifted.
    fn decode<F: Domain>(lists: Lists<F>, ring: PolyRing<'_, F>) -> Self::Answer<PolyOver<F>>;
}

/// Runs a computation over the field itself, and not by way of its images.
pub fn compute_directly<F: Engine, C: Computation>(
    ring: PolyRing<'_, F>,
    computation: &C,
    inputs: &Lists<F>,
    context: &Context,
) -> Result<C::Answer<PolyOver<F>>> {
    computation
        .shortcut(ring, inputs, context)?
        .map_or_else(|| computation.run(ring, inputs, &Job::untraced(context)), Ok)
}
