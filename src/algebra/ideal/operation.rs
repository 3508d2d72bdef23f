//! The computations whose answer is a basis, or whether a power lies in an ideal.

use super::elimination::{self, Extension};
use super::{finite_radical, quotients};
use crate::algebra::groebner::{self, Completion, Engine, Goal, Job};
use crate::algebra::lift::{Computation, Lists};
use crate::algebra::monomial::Order;
use crate::algebra::number::{Domain, Integers};
use crate::algebra::sparse::{PolyRing, Polys};
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};

/// The first four run in any order, and the others in grevlex. Those with two operands take two lists.
pub enum Operation<'a> {
    Basis,
    /// The same, but never by way of grevlex. It may give up.
    DirectBasis,
    /// From the reduced grevlex basis.
    ChangeOrder,
    Complete(Goal),
    Eliminate(&'a [usize]),
    Intersect,
    Quotient,
    Saturate,
    /// Over a field, in dimension 0.
    FiniteRadical,
}

impl Computation for Operation<'_> {
    type Answer<P: Send> = Vec<P>;

    fn name(&self) -> String {
        match self {
            Self::Basis => "basis".into(),
            Self::DirectBasis => "direct basis".into(),
            Self::ChangeOrder => "change of order".into(),
            Self::Complete(goal) => format!("reach {}", goal.name()),
            Self::Eliminate(variables) => {
                variables.iter().fold("eliminate".into(), |name, index| format!("{name} {index}"))
            }
            Self::Intersect => "intersect".into(),
            Self::Quotient => "quotient".into(),
            Self::Saturate => "saturate".into(),
            Self::FiniteRadical => "finite radical".into(),
        }
    }

    fn run<F: Engine>(&self, ring: PolyRing<'_, F>, inputs: &Lists<F>, job: &Job<'_>) -> Result<Polys<F>> {
        let first = &inputs[0];
        match self {
            Self::Basis => groebner::reduced_basis(ring, first, job),
            Self::DirectBasis => groebner::directly(ring, first, &|_| true, job),
            Self::ChangeOrder => {
                groebner::from_grevlex(ring, &ring.with_order(&Order::Grevlex).reorder_all(first), job)
            }
            Self::Complete(goal) => F::complete(ring, *goal, first, job),
            Self::Eliminate(variables) => elimination::eliminate(ring, first, variables, job),
            Self::Intersect => elimination::intersect(ring, first, &inputs[1], job),
            Self::Quotient => quotients::quotient(ring, first, &inputs[1], job),
            Self::Saturate => quotients::saturate(ring, first, &inputs[1], job),
            Self::FiniteRadical => finite_radical(ring, &groebner::reduced_basis(ring, first, job)?, job),
        }
    }

    fn run_over_integers(
        &self,
        ring: PolyRing<'_, Integers>,
        inputs: &Lists<Integers>,
        job: &Job<'_>,
    ) -> Result<Polys<Integers>> {
        let first = &inputs[0];
        match self {
            Self::Basis | Self::DirectBasis | Self::ChangeOrder => {
                Integers::complete(ring, Goal::Basis, first, job)
            }
            Self::Complete(goal) => Integers::complete(ring, *goal, first, job),
            Self::Eliminate(variables) => elimination::eliminate(ring, first, variables, job),
            Self::Intersect => elimination::intersect(ring, first, &inputs[1], job),
            Self::Quotient => quotients::quotient_over_integers(ring, first, &inputs[1], job),
            Self::Saturate => quotients::saturate_over_integers(ring, first, &inputs[1], job),
            Self::FiniteRadical => Err(Error::NeedsField(ring.field.to_string())),
        }
    }

    fn gives_basis(&self) -> bool {
        matches!(self, Self::Basis | Self::ChangeOrder)
    }

    fn shortcut<F: Engine>(
        &self,
        ring: PolyRing<'_, F>,
        inputs: &Lists<F>,
        context: &Context,
    ) -> Result<Option<Polys<F>>> {
        let generators = &inputs[0];
        Ok(match self {
            Self::Basis if generators.len() <= 1 => Some(generators.iter().map(|f| ring.monic(f)).gather()),
            Self::Basis if generators.iter().all(|f| f.len() == 1) => {
                Some(groebner::interreduce(ring, generators.clone(), context)?)
            }
            Self::Basis => F::small_basis(ring, generators),
            _ => None,
        })
    }

    fn map_polynomials<P: Send, Q: Send>(basis: Vec<P>, image: &mut dyn FnMut(P) -> Q) -> Vec<Q> {
        basis.into_iter().map(image).gather()
    }

    fn encode<F: Domain>(basis: Polys<F>, _: PolyRing<'_, F>) -> Result<Lists<F>> {
        Ok(vec![basis])
    }

    fn decode<F: Domain>(mut lists: Lists<F>, _: PolyRing<'_, F>) -> Polys<F> {
        lists.remove(0)
    }
}

/// Whether a power of the one polynomial in the second list lies in the ideal of the first, in grevlex.
pub struct RadicalMembership;

/// It does if inverting it leaves the unit ideal (Rabinowitsch, 1929).
fn has_power_in<F: Completion>(ring: PolyRing<'_, F>, inputs: &Lists<F>, job: &Job<'_>) -> Result<bool> {
    let extension = Extension::new(ring);
    let basis =
        F::part_of_basis(extension.ring, &extension.inverting(&inputs[0], &inputs[1][0]), &|_| true, job)?;
    Ok(basis.contains(&extension.ring.one()))
}

impl Computation for RadicalMembership {
    type Answer<P: Send> = bool;

    fn name(&self) -> String {
        "radical member".into()
    }

    fn run<F: Engine>(&self, ring: PolyRing<'_, F>, inputs: &Lists<F>, job: &Job<'_>) -> Result<bool> {
        has_power_in(ring, inputs, job)
    }

    fn run_over_integers(
        &self,
        ring: PolyRing<'_, Integers>,
        inputs: &Lists<Integers>,
        job: &Job<'_>,
    ) -> Result<bool> {
        has_power_in(ring, inputs, job)
    }

    fn map_polynomials<P: Send, Q: Send>(is_member: bool, _: &mut dyn FnMut(P) -> Q) -> bool {
        is_member
    }

    fn encode<F: Domain>(is_member: bool, ring: PolyRing<'_, F>) -> Result<Lists<F>> {
        Ok(vec![Vec::from_iter(is_member.then(|| ring.one()))])
    }

    fn decode<F: Domain>(lists: Lists<F>, _: PolyRing<'_, F>) -> bool {
        !lists[0].is_empty()
    }
}
