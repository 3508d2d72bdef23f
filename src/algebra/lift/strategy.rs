//! How a computation runs over each kind of coefficients: as it stands, in words, or by way of its images.

use super::computation::{Computation, compute_directly};
use super::finite::{self, Runs, runs};
use super::multimodular::{self, Lifted, Lifting};
use super::{Lists, number_field, parameters, shape};
use crate::algebra::factor::Fractions;
use crate::algebra::groebner::f4::F4Field;
use crate::algebra::groebner::{Engine, Job};
use crate::algebra::number::{BigPrime, Domain, Integers, Rationals, SmallPrime};
use crate::algebra::sparse::{PolyOver, PolyRing};
use crate::algebra::univariate::ExtensionField;
use crate::error::Result;
use crate::runtime::Context;

type Answer<C, F> = Result<<C as Computation>::Answer<PolyOver<F>>>;

pub trait Strategy: Domain {
    fn compute<C: Computation>(
        ring: PolyRing<'_, Self>,
        computation: &C,
        inputs: &Lists<Self>,
        context: &Context,
    ) -> Answer<C, Self>;
}

fn with_matrices<F: Engine + F4Field, C: Computation>(
    ring: PolyRing<'_, F>,
    computation: &C,
    inputs: &Lists<F>,
    job: &Job<'_>,
) -> Answer<C, F> {
    computation
        .shortcut(ring, inputs, job)?
        .map_or_else(|| computation.run_with_matrices(ring, inputs, job), Ok)
}

/// Lets `work` run a computation over any finite field, and decodes what it makes of that.
fn by_runs<F: Domain, C: Computation>(
    ring: PolyRing<'_, F>,
    computation: &C,
    work: &dyn Fn(&Runs<'_>) -> Result<Lists<F>>,
) -> Answer<C, F> {
    let runs = runs!(|ring, inputs, job| C::encode(with_matrices(ring, computation, inputs, job)?, ring));
    Ok(C::decode(work(&runs)?, ring))
}

impl Strategy for SmallPrime {
    fn compute<C: Computation>(
        ring: PolyRing<'_, Self>,
        computation: &C,
        inputs: &Lists<Self>,
        context: &Context,
    ) -> Answer<C, Self> {
        with_matrices(ring, computation, inputs, &Job::untraced(context))
    }
}

impl Strategy for BigPrime {
    fn compute<C: Computation>(
        ring: PolyRing<'_, Self>,
        computation: &C,
        inputs: &Lists<Self>,
        context: &Context,
    ) -> Answer<C, Self> {
        by_runs(ring, computation, &|runs| {
            finite::over_big_prime(ring, runs, inputs, &Job::untraced(context))
        })
    }
}

impl Strategy for Integers {
    fn compute<C: Computation>(
        ring: PolyRing<'_, Self>,
        computation: &C,
        inputs: &Lists<Self>,
        context: &Context,
    ) -> Answer<C, Self> {
        computation.run_over_integers(ring, inputs, &Job::untraced(context))
    }
}

impl Strategy for Rationals {
    fn compute<C: Computation>(
        ring: PolyRing<'_, Self>,
        computation: &C,
        inputs: &Lists<Self>,
        context: &Context,
    ) -> Answer<C, Self> {
        // A proof takes the steps one by one over QQ itself.
        if context.wants_proof() {
            return compute_directly(ring, computation, inputs, context);
        }
        if let Some(answer) = computation.shortcut(ring, inputs, context)? {
            return Ok(answer);
        }
        by_runs(ring, computation, &|runs| {
            let run = |ring: PolyRing<'_, SmallPrime>, inputs: &Lists<SmallPrime>, job: &Job<'_>| {
                (runs.small)(ring, inputs, job).map(Some)
            };
            let may_be_in_shape = computation.gives_basis() && ring.order.grading(ring.variables).is_none();
            if may_be_in_shape && context.checkpoints().is_none() {
                return shape::lift_basis(ring, &run, inputs, context);
            }
            Lifting::new(&computation.name(), &run).lift(
                ring,
                inputs,
                &mut multimodular::random_primes(context),
                context,
            )
        })
    }
}

/// The answer over QQ if a few primes give it, and else its images modulo those. It is not proved.
pub fn lift_if_small<C: Computation>(
    ring: PolyRing<'_, Rationals>,
    computation: &C,
    inputs: &Lists<Rationals>,
    context: &Context,
) -> Result<Lifted<C::Answer<PolyOver<Rationals>>>> {
    if let Some(answer) = computation.shortcut(ring, inputs, context)? {
        return Ok(Lifted::Answer(answer));
    }
    let run = |ring: PolyRing<'_, SmallPrime>, inputs: &Lists<SmallPrime>, job: &Job<'_>| {
        C::encode(with_matrices(ring, computation, inputs, job)?, ring).map(Some)
    };
    let primes = &mut multimodular::random_primes(context);
    Ok(match Lifting::new(&computation.name(), &run).lift_or_stop(ring, inputs, primes, true, context)? {
        Lifted::Answer(lists) => Lifted::Answer(C::decode(lists, ring)),
        Lifted::Images(images) => Lifted::Images(images),
    })
}

impl Strategy for ExtensionField {
    fn compute<C: Computation>(
        ring: PolyRing<'_, Self>,
        computation: &C,
        inputs: &Lists<Self>,
        context: &Context,
    ) -> Answer<C, Self> {
        if ring.field.is_finite() {
            return by_runs(ring, computation, &|runs| {
                finite::over_extension(ring, runs, inputs, &Job::untraced(context))
            });
        }
        if context.wants_proof() {
            return compute_directly(ring, computation, inputs, context);
        }
        let lifted = || {
            by_runs(ring, computation, &|runs| {
                number_field::lift(ring, &computation.name(), runs, inputs, context)
            })
        };
        computation.shortcut(ring, inputs, context)?.map_or_else(lifted, Ok)
    }
}

impl Strategy for Fractions {
    fn compute<C: Computation>(
        ring: PolyRing<'_, Self>,
        computation: &C,
        inputs: &Lists<Self>,
        context: &Context,
    ) -> Answer<C, Self> {
        if context.wants_proof() {
            return compute_directly(ring, computation, inputs, context);
        }
        by_runs(ring, computation, &|runs| {
            parameters::interpolate(ring, &computation.name(), runs, inputs, context)
        })
    }
}
