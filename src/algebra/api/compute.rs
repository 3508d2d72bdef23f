//! Runs computations in a ring. With parameters no method wins everywhere, so several take turns.

use super::dispatch::{AnyDomain, Stored, compute_in};
use super::polynomial::Polynomial;
use super::ring::Ring;
use crate::algebra::groebner::Job;
use crate::algebra::ideal::Operation;
use crate::algebra::lift::{Computation, Lists, Runs, Strategy, over_big_prime, over_extension};
use crate::algebra::sparse::PolyRing;
use crate::error::{Error, Result};
use crate::runtime::{Contender, Context, Gather};

/// Exact arithmetic on rational functions first gets so many products of words: about a millisecond, in which
/// the other methods would hardly have started.
const EXACT_PRODUCTS: usize = 3000;
/// The shares of the time. Interpolation mostly wins, and exact arithmetic only where little is to be done.
const INTERPOLATION_SHARE: u32 = 5;
const FLAT_SHARE: u32 = 3;
const EXACT_SHARE: u32 = 1;

/// An answer, and whether it is proved.
type Found<A> = (A, bool);

type Method<'a, A> = &'a (dyn Fn(&Context) -> Result<Found<A>> + Sync);

impl Ring {
    /// Runs a computation in this ring, on polynomials with its coefficients and variables. Tells whether the
    /// answer is proved.
    pub(super) fn compute<C: Computation>(
        &self,
        computation: &C,
        inputs: &[&[Polynomial]],
        context: &Context,
    ) -> Result<Found<C::Answer<Polynomial>>> {
        self.by_best_method(&|context| self.by_strategy(computation, inputs, context), None, context)
    }

    /// As [`Self::compute`], for an operation on ideals.
    pub(super) fn operate(
        &self,
        operation: &Operation<'_>,
        inputs: &[&[Polynomial]],
        context: &Context,
    ) -> Result<Found<Vec<Polynomial>>> {
        let flat = |context: &Context| self.operate_flat(operation, inputs, context);
        self.by_best_method(&|context| self.by_strategy(operation, inputs, context), Some(&flat), context)
    }

    /// Runs work that needs a finite field, which the coefficients must be.
    pub(super) fn run_over_finite_field(
        &self,
        runs: &Runs<'_>,
        inputs: &[&[Polynomial]],
        context: &Context,
    ) -> Result<Vec<Vec<Polynomial>>> {
        fn run<F: Stored>(
            own: &Ring,
            field: &F,
            inputs: &[&[Polynomial]],
            work: impl FnOnce(PolyRing<'_, F>, &Lists<F>) -> Result<Lists<F>>,
        ) -> Result<Vec<Vec<Polynomial>>> {
            let ring = PolyRing { field, order: own.order(), variables: own.names().len() };
            Ok(work(ring, &typed_inputs(ring, inputs))?
                .into_iter()
                .map(|list| list.into_iter().map(|f| own.wrap(field, f)).gather())
                .gather())
        }

        let job = &Job::untraced(context);
        match &self.coefficients().domain {
            AnyDomain::SmallPrime(field) => {
                run(self, field, inputs, |ring, inputs| (runs.small)(ring, inputs, job))
            }
            AnyDomain::BigPrime(field) => {
                run(self, field, inputs, |ring, inputs| over_big_prime(ring, runs, inputs, job))
            }
            AnyDomain::ExtensionField(field) if field.is_finite() => {
                run(self, field, inputs, |ring, inputs| over_extension(ring, runs, inputs, job))
            }
            _ => Err(Error::Invalid(format!(
                "this needs a finite field, and {} is not one",
                self.coefficients()
            ))),
        }
    }

    /// `own` is the strategy of the coefficients. Under proof, with symbols, that is exact arithmetic.
    fn by_best_method<A: Send>(
        &self,
        own: Method<'_, A>,
        flat: Option<Method<'_, A>>,
        context: &Context,
    ) -> Result<Found<A>> {
        // No answer for the polynomial ring may pass for a local one.
        self.require_global("this")?;
        let (has_parameters, is_exact) =
            (!self.coefficients().parameters().is_empty(), context.wants_proof());
        let takes_turns = has_parameters || is_exact && self.coefficients().is_number_field();
        if !takes_turns || is_exact && flat.is_none() {
            return own(context);
        }
        let exact = |context: &Context| own(&context.clone().with_proof(true));
        if has_parameters && let Some(found) = context.with_product_limit(EXACT_PRODUCTS, exact)? {
            return Ok(found);
        }
        let mut contenders: Vec<Contender<'_, Found<A>>> = Vec::new();
        contenders.extend((!is_exact).then_some((INTERPOLATION_SHARE, own)));
        contenders.extend(flat.map(|flat| (FLAT_SHARE, flat)));
        contenders.push((EXACT_SHARE, &exact));
        context.race(&contenders)
    }

    pub(super) fn by_strategy<C: Computation>(
        &self,
        computation: &C,
        inputs: &[&[Polynomial]],
        context: &Context,
    ) -> Result<Found<C::Answer<Polynomial>>> {
        compute_in!(self, context, |ring| {
            let inputs = typed_inputs(ring, inputs);
            let (answer, proved) =
                context.noting_proof(|| Strategy::compute(ring, computation, &inputs, context))?;
            Ok((C::map_polynomials(answer, &mut |f| self.wrap(ring.field, f).with_proved(proved)), proved))
        })
    }
}

/// The polynomials that are not zero, in the order of `ring`.
fn typed_inputs<F: Stored>(ring: PolyRing<'_, F>, inputs: &[&[Polynomial]]) -> Lists<F> {
    let sorted = |f: &Polynomial| match f.view(ring.field) {
        terms if f.ring().order() == ring.order => terms.clone(),
        terms => ring.reorder(terms),
    };
    inputs.iter().map(|list| list.iter().filter(|f| !f.is_zero()).map(sorted).gather()).gather()
}
