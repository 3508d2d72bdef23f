//! The computations on ideals, in the form that every engine can run.

use super::elimination::{self, Extension};
use super::quotients;
use crate::algebra::door::{Stored, compute_in};
use crate::algebra::groebner::{self, Completion, Computation, Engine, Goal, Lists};
use crate::algebra::monomial::{self, Order, Tier};
use crate::algebra::number::Integers;
use crate::algebra::polynomial::Polynomial;
use crate::algebra::ring::Ring;
use crate::algebra::sparse::{Poly, PolyOver, PolyRing};
use crate::algebra::{decompose, solve};
use crate::error::Result;
use crate::runtime::Context;

/// The lists that a task gives.
pub struct Answer {
    pub lists: Vec<Vec<Polynomial>>,
    pub proved: bool,
}

impl Answer {
    /// For an answer whose input was only probable.
    pub fn unproved(mut self) -> Self {
        self.lists.iter_mut().flatten().for_each(|f| f.proved = false);
        Self { proved: false, ..self }
    }
}

/// Each runs in grevlex, but for the first three, in any order, and `Triangulate`, in lex.
pub enum Task<'a> {
    Basis,
    /// From the reduced grevlex basis, over a finite field.
    ChangeOrder,
    Reach(Goal),
    Eliminate(&'a [usize]),
    Intersect,
    Quotient,
    Saturate,
    /// `[1]` if a power of the second input's polynomial lies in the first, and `[]` if not.
    RadicalMember,
    Triangulate,
    /// The leading monomials of those minimal generators that are all tags.
    RedundantTags,
    /// Of forms and the vectors 1; see [`Engine::betti_numbers`] and [`Task::betti_entry`].
    Betti,
    /// With this seed; see [`solve::parametrize`].
    Parametrize(u64),
    FiniteRadical,
}

impl Computation for Task<'_> {
    fn name(&self) -> String {
        match self {
            Self::Basis => "basis".into(),
            Self::ChangeOrder => "change of order".into(),
            Self::Reach(goal) => format!("reach {}", goal.name()),
            Self::Eliminate(variables) => {
                variables.iter().fold("eliminate".into(), |name, index| format!("{name} {index}"))
            }
            Self::Intersect => "intersect".into(),
            Self::Quotient => "quotient".into(),
            Self::Saturate => "saturate".into(),
            Self::RadicalMember => "radical member".into(),
            Self::Triangulate => "triangulate".into(),
            Self::RedundantTags => "redundant tags".into(),
            Self::Betti => "betti".into(),
            Self::Parametrize(seed) => format!("parametrize {seed}"),
            Self::FiniteRadical => "finite radical".into(),
        }
    }

    fn run<F: Engine>(
        &self,
        ring: PolyRing<'_, F>,
        inputs: &Lists<F>,
        context: &Context,
    ) -> Result<Lists<F>> {
        let first = &inputs[0];
        let basis = match self {
            Self::ChangeOrder => {
                groebner::from_grevlex(ring, &ring.with_order(&Order::Grevlex).reorder_all(first), context)?
            }
            Self::Quotient => quotients::quotient(ring, first, &inputs[1], context)?,
            Self::Saturate => quotients::saturate(ring, first, &inputs[1], context)?,
            Self::Triangulate => return decompose::triangulate(ring, first, context),
            Self::Parametrize(seed) => return solve::parametrize(ring, first, *seed, context),
            Self::FiniteRadical => {
                solve::finite_radical(ring, &groebner::reduced_basis(ring, first, context)?, context)?
            }
            Self::RedundantTags => {
                let minimal = F::pursue(ring, Goal::MinimalGenerators, first, context)?;
                let leads = minimal.iter().map(Poly::leading_monomial);
                leads.filter(|m| Tier::Tag.holds(m)).map(|m| ring.monomial(m)).collect()
            }
            Self::Betti => {
                let Some(numbers) = F::betti_numbers(ring, first, &inputs[1], context)? else {
                    return Ok(Vec::new());
                };
                // As monomials, since those are what the primes vote on.
                let entry = |((step, degree), count): ((usize, u64), usize)| {
                    let mut entry = monomial::one(ring.variables);
                    entry[..3].copy_from_slice(&[step as u32, monomial::exponent(degree)?, count as u32]);
                    Ok(ring.monomial(&entry))
                };
                numbers.into_iter().map(entry).collect::<Result<_>>()?
            }
            _ => self.run_over_any(ring, inputs, context)?,
        };
        Ok(vec![basis])
    }
}

impl Task<'_> {
    /// The step, degree and count that a monomial in the answer of [`Task::Betti`] stands for.
    pub fn betti_entry(exponents: &[u32]) -> (usize, u64, usize) {
        (exponents[0] as usize, exponents[1].into(), exponents[2] as usize)
    }

    /// The tasks that go the same way over all coefficients.
    fn run_over_any<F: Completion>(
        &self,
        ring: PolyRing<'_, F>,
        inputs: &Lists<F>,
        context: &Context,
    ) -> Result<Vec<PolyOver<F>>> {
        let first = &inputs[0];
        match self {
            Self::Basis => F::part_of_basis(ring, first, &|_| true, context),
            Self::Reach(goal) => F::reach(ring, *goal, first, context),
            Self::Eliminate(variables) => elimination::eliminate(ring, first, variables, context),
            Self::Intersect => elimination::intersect(ring, first, &inputs[1], context),
            Self::RadicalMember => {
                let extension = Extension::new(ring);
                let basis = F::part_of_basis(
                    extension.ring,
                    &extension.inverting(first, &inputs[1][0]),
                    &|_| true,
                    context,
                )?;
                Ok(basis.iter().filter(|g| **g == extension.ring.one()).map(|_| ring.one()).collect())
            }
            _ => unreachable!("callers ask for a field before a task that needs one"),
        }
    }

    fn run_over_integers(
        &self,
        ring: PolyRing<'_, Integers>,
        inputs: &Lists<Integers>,
        context: &Context,
    ) -> Result<Lists<Integers>> {
        Ok(vec![match self {
            Self::Quotient => quotients::quotient_over_integers(ring, &inputs[0], &inputs[1], context)?,
            Self::Saturate => quotients::saturate_over_integers(ring, &inputs[0], &inputs[1], context)?,
            _ => self.run_over_any(ring, inputs, context)?,
        }])
    }

    fn run_over_field<F: Engine>(
        &self,
        ring: PolyRing<'_, F>,
        inputs: &Lists<F>,
        context: &Context,
    ) -> Result<Lists<F>> {
        match self {
            Self::Basis if inputs[0].len() <= 1 => {
                Ok(vec![inputs[0].iter().map(|f| ring.monic(f)).collect()])
            }
            Self::Basis if inputs[0].iter().all(|f| f.len() == 1) => {
                Ok(vec![groebner::interreduce(ring, inputs[0].clone(), context)?])
            }
            Self::Basis if let Some(basis) = F::small_basis(ring, &inputs[0]) => Ok(vec![basis]),
            _ => F::compute(ring, self, inputs, context),
        }
    }

    /// Runs in `target`, a polynomial ring with the coefficients and variables of the inputs.
    pub fn perform(&self, target: &Ring, inputs: &[&[Polynomial]], context: &Context) -> Result<Answer> {
        compute_in!(
            target,
            context,
            |ring| through_door(ring, target, inputs, context, |inputs| self
                .run_over_field(ring, inputs, context)),
            |ring| through_door(ring, target, inputs, context, |inputs| self
                .run_over_integers(ring, inputs, context))
        )
    }
}

/// Hands `run` the inputs that are not zero, in the order of `target`, and labels what it gives.
fn through_door<F: Stored>(
    ring: PolyRing<'_, F>,
    target: &Ring,
    inputs: &[&[Polynomial]],
    context: &Context,
    run: impl FnOnce(&Lists<F>) -> Result<Lists<F>>,
) -> Result<Answer> {
    let sorted = |f: &Polynomial| {
        if f.ring().order() == ring.order {
            f.view(ring.field).clone()
        } else {
            ring.reorder(f.view(ring.field))
        }
    };
    let inputs: Lists<F> =
        inputs.iter().map(|list| list.iter().filter(|f| !f.is_zero()).map(sorted).collect()).collect();
    let (outputs, proved) = context.noting_proof(|| run(&inputs))?;
    let wrap = |f| {
        let mut wrapped = target.wrap(ring.field, f);
        wrapped.proved = proved;
        wrapped
    };
    Ok(Answer {
        lists: outputs.into_iter().map(|list| list.into_iter().map(wrap).collect()).collect(),
        proved,
    })
}
