//! The computations on ideals, in the form that every engine can run.

use super::elimination::{self, Extension};
use crate::algebra::context::Context;
use crate::algebra::decompose;
use crate::algebra::door::{Stored, with_field};
use crate::algebra::error::Result;
use crate::algebra::groebner::{self, Computation, Engine, Lists};
use crate::algebra::monomial::Order;
use crate::algebra::poly::PolyRing;
use crate::algebra::polynomial::Polynomial;
use crate::algebra::ring::Ring;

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

/// Each runs in grevlex, but for the first two, in any order, and `Triangulate`, in lex.
pub enum Task<'a> {
    Basis,
    /// From the reduced grevlex basis, over a finite field.
    ChangeOrder,
    Eliminate(&'a [usize]),
    Intersect,
    Quotient,
    Saturate,
    /// `[1]` if a power of the second input's polynomial lies in the first, and `[]` if not.
    RadicalMember,
    Triangulate,
}

impl Computation for Task<'_> {
    fn run<F: Engine>(
        &self,
        ring: PolyRing<'_, F>,
        inputs: &Lists<F>,
        context: &Context,
    ) -> Result<Lists<F>> {
        let first = &inputs[0];
        let basis = match self {
            Self::Basis => groebner::reduced_basis(ring, first, context)?,
            Self::ChangeOrder => {
                groebner::from_grevlex(ring, &ring.with_order(&Order::Grevlex).reorder_all(first), context)?
            }
            Self::Eliminate(variables) => elimination::eliminate(ring, first, variables, context)?,
            Self::Intersect => elimination::intersect(ring, first, &inputs[1], context)?,
            Self::Quotient => elimination::quotient(ring, first, &inputs[1], context)?,
            Self::Saturate => elimination::saturate(ring, first, &inputs[1], context)?,
            Self::RadicalMember => {
                let extension = Extension::new(ring);
                let basis = groebner::reduced_basis(
                    extension.ring,
                    &extension.inverting(first, &inputs[1][0]),
                    context,
                )?;
                basis.iter().filter(|g| g.is_constant()).map(|_| ring.one()).collect()
            }
            Self::Triangulate => return decompose::triangulate(ring, first, context),
        };
        Ok(vec![basis])
    }
}

impl Task<'_> {
    /// Runs in `target`, a polynomial ring with the coefficients and variables of the inputs.
    pub fn perform(&self, target: &Ring, inputs: &[&[Polynomial]], context: &Context) -> Result<Answer> {
        with_field!(target, |ring| self.perform_over(ring, target, inputs, context))
    }

    fn perform_over<F: Engine + Stored>(
        &self,
        ring: PolyRing<'_, F>,
        target: &Ring,
        inputs: &[&[Polynomial]],
        context: &Context,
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
        let (outputs, proved) = context.noting_proof(|| match self {
            Self::Basis if inputs[0].len() <= 1 => {
                Ok(vec![inputs[0].iter().map(|f| ring.monic(f)).collect()])
            }
            Self::Basis if inputs[0].iter().all(|f| f.len() == 1) => {
                Ok(vec![groebner::interreduce(ring, inputs[0].clone(), context)?])
            }
            Self::Basis if let Some(basis) = F::small_basis(ring, &inputs[0]) => Ok(vec![basis]),
            _ => F::compute(ring, self, &inputs, context),
        })?;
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
}
