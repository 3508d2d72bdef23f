//! A computation with parameters: guesses at its answer over one finite field, and checks of an answer.

use super::degrees::{Degrees, degrees};
use super::evaluator::{Evaluator, Shape};
use super::interpolation::interpolate;
use super::sampler::{Reference, Sampler};
use crate::algebra::factor::{Fraction, FractionBase, Fractions};
use crate::algebra::groebner::Job;
use crate::algebra::lift::Lists;
use crate::algebra::lift::finite::Run;
use crate::algebra::monomial::Order;
use crate::algebra::number::{Domain, FiniteField, Integers};
use crate::algebra::sparse::{Poly, PolyRing};
use crate::error::Result;
use crate::runtime::checkpoint::{Key, Writer};
use crate::runtime::{Context, Gather};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// What one guess hands on to the next, modulo another prime.
type Plan = Arc<(Reference, Degrees)>;

pub struct Problem<'a> {
    pub ring: PolyRing<'a, Fractions>,
    inputs: &'a Lists<Fractions>,
    shape: Shape,
    plan: Mutex<Option<Plan>>,
}

/// The coefficients of an answer, in lex and with monic denominators.
pub struct Guess<E> {
    plan: Plan,
    /// For each coefficient, the number of its denominator.
    pub classes: Vec<usize>,
    pub numerators: Vec<Poly<E>>,
    pub denominators: Vec<Poly<E>>,
}

impl<E> Guess<E> {
    pub fn map<T>(self, image: &dyn Fn(&E) -> T) -> Guess<T> {
        let [numerators, denominators] =
            [self.numerators, self.denominators].map(|polys| polys.iter().map(|f| f.map(image)).gather());
        Guess { plan: self.plan, classes: self.classes, numerators, denominators }
    }
}

fn shape_of<E>(lists: &[Vec<Poly<E>>]) -> Shape {
    lists.iter().map(|list| list.iter().map(Poly::shape).gather()).gather()
}

/// The monic polynomials with these monomials and other coefficients; `None` if their number is another.
pub fn filled(
    ring: PolyRing<'_, Fractions>,
    shape: &Shape,
    coefficients: Vec<Fraction>,
) -> Option<Lists<Fractions>> {
    (shape.iter().flatten().map(|f| f.len() - 1).sum::<usize>() == coefficients.len()).then_some(())?;
    let mut rest = coefficients.into_iter();
    let mut poly = |f: &Poly<()>| {
        f.with_coefficients([ring.field.one()].into_iter().chain(rest.by_ref().take(f.len() - 1)).gather())
            .without_zeros(ring.field)
    };
    Some(shape.iter().map(|list| list.iter().map(&mut poly).gather()).gather())
}

/// The numerator and denominator of each coefficient in turn, over a finite field.
fn evaluator<B: FractionBase, F: FiniteField>(
    lists: &Lists<Fractions>,
    base: &B,
    image: &dyn Fn(&B::Element) -> F::Element,
) -> Evaluator<F> {
    Evaluator::new(
        &mut lists
            .iter()
            .flatten()
            .flat_map(Poly::coefficients)
            .flat_map(|a| base.parts(a))
            .map(|f| f.map(image)),
    )
}

impl<'a> Problem<'a> {
    pub fn new(ring: PolyRing<'a, Fractions>, inputs: &'a Lists<Fractions>) -> Self {
        Self { ring, inputs, shape: shape_of(inputs), plan: Mutex::default() }
    }

    fn plan(&self) -> MutexGuard<'_, Option<Plan>> {
        self.plan.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The problem over a finite field, to which `image` takes the coefficients of the base.
    pub fn sampler<'s, B: FractionBase, F: FiniteField>(
        &'s self,
        base: &B,
        field: &'s F,
        image: &dyn Fn(&B::Element) -> F::Element,
        run: Run<'s, F>,
        context: &'s Context,
    ) -> Sampler<'s, F> {
        let (parameters, inputs) = (self.ring.field.parameters(), evaluator(self.inputs, base, image));
        Sampler { ring: self.ring.over(field), parameters, run, shape: &self.shape, inputs, context }
    }

    /// `None` if a random choice was unlucky. The plan may have been, so it is made anew for the next guess.
    pub fn guess<F: FiniteField>(&self, sampler: Sampler<'_, F>) -> Result<Option<Guess<F::Element>>> {
        let (random, known) = (&mut sampler.context.random(), self.plan().clone());
        let plan = match known {
            Some(plan) => plan,
            None => {
                let Some(reference) = sampler.reference(random)? else { return Ok(None) };
                let Some(degrees) = degrees(&sampler, &reference, random)? else { return Ok(None) };
                Arc::new((reference, degrees))
            }
        };
        let (reference, classes) = (&plan.0, plan.1.classes.clone());
        let failed = || {
            *self.plan() = None;
            Ok(None)
        };
        let Some([numerators, denominators]) = interpolate(&sampler, reference, &plan.1, random)? else {
            return failed();
        };
        let parts = Evaluator::new(&mut numerators.iter().chain(&denominators).cloned());
        if !sampler.confirms(reference, &parts, &classes, random)? {
            return failed();
        }
        *self.plan() = Some(Arc::clone(&plan));
        Ok(Some(Guess { plan, classes, numerators, denominators }))
    }

    /// The monomials of the answer at a random point.
    pub fn shape<F: FiniteField>(&self, sampler: Sampler<'_, F>) -> Result<Option<Shape>> {
        if let Some(plan) = self.plan().take() {
            return Ok(Some(plan.0.shape.clone()));
        }
        let answer = sampler.answer_at(
            &sampler.random_point(&mut sampler.context.random()),
            &Job::untraced(sampler.context),
        )?;
        Ok(answer.map(|answer| shape_of(&answer)))
    }

    /// The answer that a guess stands for.
    pub fn over_prime_field<B: FractionBase>(&self, base: &B, guess: Guess<B::Element>) -> Lists<Fractions> {
        let parts = PolyRing { field: base, order: &Order::Grevlex, variables: self.ring.field.parameters() };
        let denominators = parts.reorder_all(&guess.denominators);
        let fraction = |(numerator, &class): (&Poly<B::Element>, &usize)| {
            let unit = base.normalizing_unit(denominators[class].leading_coefficient());
            base.fraction([&parts.reorder(numerator), &denominators[class]].map(|f| parts.scale(f, &unit)))
        };
        *self.plan() = None;
        filled(
            self.ring,
            &guess.plan.0.shape,
            guess.numerators.iter().zip(&guess.classes).map(fraction).gather(),
        )
        .unwrap_or_default()
    }

    /// Whether full runs at so many random points give what an answer becomes there.
    pub fn is_right<B: FractionBase, F: FiniteField>(
        &self,
        answer: &Lists<Fractions>,
        checks: usize,
        (base, field): (&B, &F),
        image: &dyn Fn(&B::Element) -> F::Element,
        run: Run<'_, F>,
        context: &Context,
    ) -> Result<bool> {
        let (sampler, parts) =
            (self.sampler(base, field, image, run, context), evaluator::<B, F>(answer, base, image));
        let (shape, random, job) =
            (shape_of(answer), &mut sampler.context.random(), Job::untraced(sampler.context));
        sampler.context.phase("checking").done = Some((checks, "points"));
        for _ in 0..checks {
            let point = sampler.random_point(random);
            let expected = parts.polynomials_at(&shape, sampler.ring.field, &point, sampler.context);
            if expected.is_none() || sampler.answer_at(&point, &job)? != expected {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn integer_parts(&self, integers: &'a Integers) -> impl Iterator<Item = &Poly<num_bigint::BigInt>> {
        self.inputs.iter().flatten().flat_map(Poly::coefficients).flat_map(|a| integers.parts(a))
    }

    /// The size of the input over QQ, as the lifting reckons it.
    pub fn bits(&self, integers: &'a Integers) -> u64 {
        let degree = self.shape.iter().flatten().filter_map(Poly::degree).fold(1, u64::max);
        self.integer_parts(integers)
            .flat_map(Poly::coefficients)
            .map(|a| a.bits())
            .sum::<u64>()
            .saturating_mul(degree)
    }

    /// Tells the input over QQ from all others, in checkpoints.
    pub fn digest(&self, integers: &'a Integers) -> Key {
        let mut writer = Writer::problem("parameters", self.ring);
        for list in &self.shape {
            writer.count(list.len());
            list.iter().for_each(|f| writer.monomials(f));
        }
        for part in self.integer_parts(integers) {
            writer.monomials(part);
            part.coefficients().iter().for_each(|a| writer.bytes(&a.to_signed_bytes_le()));
        }
        writer.digest()
    }
}
