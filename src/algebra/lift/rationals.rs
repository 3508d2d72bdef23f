//! The engine of QQ itself, which serves tiny input and proofs.

use super::certified;
use crate::algebra::groebner::{Engine, Job, QuotientAlgebra, Wanted, buchberger, small};
use crate::algebra::number::Rationals;
use crate::algebra::sparse::{PolyOver, PolyRing, Polys};
use crate::error::Result;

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
