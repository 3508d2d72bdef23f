//! The algorithms for Gröbner bases that a field brings.

use super::buchberger;
use super::f4::Truncation;
use super::goal::Goal;
use super::job::Job;
use super::normal_forms::NormalForms;
use super::quotient_algebra::QuotientAlgebra;
use crate::algebra::factor::Fractions;
use crate::algebra::monomial::Order;
use crate::algebra::number::DenseField;
use crate::algebra::sparse::{PolyOver, PolyRing, Polys};
use crate::error::Result;
use crate::runtime::Context;

/// Picks the elements of a basis by their leading monomials. With a monomial, it must pick all smaller ones.
pub type Wanted<'a> = &'a (dyn Fn(&[u32]) -> bool + Sync);

/// A standard basis if a truncation was high enough for one, and the degree of the corner if that is known.
pub type Truncated<F> = (Option<Polys<F>>, Option<u64>);

/// The defaults are the plain algorithms. Bases are monic, and come by increasing leading monomial.
pub trait Engine: DenseField + NormalForms {
    /// The reduced basis, computed in the ring's own order.
    fn direct_basis(
        ring: PolyRing<'_, Self>,
        generators: &[PolyOver<Self>],
        job: &Job<'_>,
    ) -> Result<Polys<Self>> {
        buchberger::reduced_basis(ring, generators, job)
    }

    /// As [`Self::direct_basis`], for forms with the Hilbert series of the `known` monomials.
    fn basis_of_forms(
        ring: PolyRing<'_, Self>,
        forms: &[PolyOver<Self>],
        _known: &[&[u32]],
        job: &Job<'_>,
    ) -> Result<Polys<Self>> {
        Self::direct_basis(ring, forms, job)
    }

    /// The reduced basis of a zero-dimensional ideal, at least as far as it is wanted.
    fn basis_of_algebra(
        ring: PolyRing<'_, Self>,
        algebra: &QuotientAlgebra<'_, Self>,
        wanted: Wanted<'_>,
        _: &Job<'_>,
    ) -> Result<Polys<Self>> {
        algebra.annihilator(ring.order, wanted, algebra.one(), &[])
    }

    /// The reduced basis, if the input is so small that a dear setup would not repay.
    fn small_basis(_: PolyRing<'_, Self>, _: &[PolyOver<Self>]) -> Option<Polys<Self>> {
        None
    }

    /// What the goal asks for, if the engine can stop short of a whole basis.
    fn complete_partly(
        _: PolyRing<'_, Self>,
        _: Goal,
        _: &[PolyOver<Self>],
        _: &Job<'_>,
    ) -> Result<Option<Polys<Self>>> {
        Ok(None)
    }

    /// As [`super::f4::truncated_basis`], if the engine has matrices.
    fn truncated_basis(
        _: PolyRing<'_, Self>,
        _: (&Order, &Truncation),
        _: &[PolyOver<Self>],
        _wants_tails: bool,
        _: &Context,
    ) -> Result<Option<Truncated<Self>>> {
        Ok(None)
    }
}

impl Engine for Fractions {}
