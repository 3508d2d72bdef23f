//! The answer of a computation at values of the parameters, as a list of coefficients.

use crate::algebra::groebner::Job;
use crate::algebra::groebner::f4::{Extent, Tracer, Traces};
use crate::algebra::lift::Lists;
use crate::algebra::lift::finite::Run;
use crate::algebra::number::{Domain, FiniteField};
use crate::algebra::sparse::{Poly, PolyOver, PolyRing};
use crate::error::Result;
use crate::runtime::{Context, Gather, Random};
use rustc_hash::FxHashMap;
use std::time::{Duration, Instant};

/// After so many bad points in a row, it is the reference that is bad.
const MOST_BAD_POINTS: usize = 4;
/// Work shorter than this is not shared among threads.
const HEAVY: Duration = Duration::from_micros(400);

/// The monomials of an answer.
pub type Shape = Vec<Vec<Poly<()>>>;

/// Polynomials in the parameters, made ready for evaluation at many points.
pub struct Evaluator<F: Domain> {
    /// Each monomial but 1 is an earlier one times the power of a parameter.
    steps: Vec<(u32, usize, u32)>,
    /// For each polynomial, the numbers of its monomials and their coefficients.
    polys: Vec<(Vec<u32>, Vec<F::Element>)>,
}

impl<F: FiniteField> Evaluator<F> {
    pub fn new(polys: &mut dyn Iterator<Item = PolyOver<F>>) -> Self {
        let (mut steps, mut numbers) = (Vec::new(), FxHashMap::default());
        let mut number = |m: &[u32]| {
            m.iter().enumerate().filter(|(_, e)| **e > 0).fold(0, |earlier, (parameter, &e)| {
                *numbers.entry((earlier, parameter, e)).or_insert_with_key(|&step| {
                    steps.push(step);
                    steps.len() as u32
                })
            })
        };
        let polys =
            polys.map(|f| (f.monomials().map(&mut number).gather(), f.coefficients().to_vec())).gather();
        Self { steps, polys }
    }

    pub fn at(&self, field: &F, point: &[F::Element], context: &Context) -> Vec<F::Element> {
        let (mut values, mut gathered) = (vec![field.one()], Vec::new());
        for &(earlier, parameter, exponent) in &self.steps {
            let power =
                if exponent == 1 { point[parameter].clone() } else { field.pow(&point[parameter], exponent) };
            values.push(field.mul(&values[earlier as usize], &power));
        }
        let dot = field.dot_product(context.instructions());
        let value = |(numbers, coefficients): &(Vec<u32>, Vec<F::Element>)| match &numbers[..] {
            [0] => coefficients[0].clone(),
            _ => {
                gathered.clear();
                gathered.extend(numbers.iter().map(|&number| values[number as usize].clone()));
                dot(&gathered, coefficients)
            }
        };
        self.polys.iter().map(value).collect()
    }

    /// The polynomials of this shape, if these are the numerator and denominator of each coefficient in turn.
    /// `None` if a denominator or a leading coefficient vanishes.
    pub fn polynomials_at(
        &self,
        shape: &Shape,
        field: &F,
        point: &[F::Element],
        context: &Context,
    ) -> Option<Lists<F>> {
        let (parts, one) = (self.at(field, point, context), field.one());
        let quotient = |parts: &[F::Element]| {
            if parts[1] == one { Some(parts[0].clone()) } else { field.exact_quotient(&parts[0], &parts[1]) }
        };
        let mut coefficients = parts.chunks(2).map(quotient);
        let mut poly = |f: &Poly<()>| {
            let f = f.with_coefficients(coefficients.by_ref().take(f.len()).collect::<Option<_>>()?);
            (!field.is_zero(f.leading_coefficient())).then(|| f.without_zeros(field))
        };
        shape.iter().map(|list| list.iter().map(&mut poly).gather()).gather()
    }
}

/// A computation over a finite field, as a function of the parameters.
pub struct Sampler<'a, F: Domain> {
    pub ring: PolyRing<'a, F>,
    pub parameters: usize,
    pub run: Run<'a, F>,
    pub shape: &'a Shape,
    /// The numerator and the denominator of each coefficient of the inputs in turn.
    pub inputs: Evaluator<F>,
    pub context: &'a Context,
}

/// One run at a random point, which the others follow.
pub struct Reference {
    pub shape: Shape,
    traces: Option<Traces>,
    time: Duration,
}

/// The coefficients of the answer at points that differ in one parameter.
pub struct Line<E> {
    pub nodes: Vec<E>,
    pub values: Vec<Vec<E>>,
}

impl Reference {
    /// The number of coefficients, without the leading ones.
    pub fn coefficients(&self) -> usize {
        self.shape.iter().flatten().map(|f| f.len() - 1).sum()
    }

    /// `None` if the answer has another shape.
    fn coefficients_of<E: Clone>(&self, answer: &[Vec<Poly<E>>], zero: &E) -> Option<Vec<E>> {
        answer.iter().map(Vec::len).eq(self.shape.iter().map(Vec::len)).then_some(())?;
        let mut values = Vec::with_capacity(self.coefficients());
        for (f, shape) in answer.iter().flatten().zip(self.shape.iter().flatten()) {
            if f.same_monomials(shape) {
                values.extend_from_slice(&f.coefficients()[1..]);
                continue;
            }
            let mut terms = f.terms().peekable();
            terms.next_if(|(m, _)| *m == shape.leading_monomial())?;
            values.extend(
                shape
                    .monomials()
                    .skip(1)
                    .map(|m| terms.next_if(|(own, _)| *own == m).map_or(zero, |(_, a)| a).clone()),
            );
            terms.next().is_none().then_some(())?;
        }
        Some(values)
    }
}

impl<F: FiniteField> Sampler<'_, F> {
    pub fn random_point(&self, random: &mut Random) -> Vec<F::Element> {
        (0..self.parameters).map(|_| self.ring.field.random_unit(random)).gather()
    }

    /// `None` if a denominator or a leading coefficient of the inputs vanishes.
    pub fn answer_at(&self, point: &[F::Element], job: &Job<'_>) -> Result<Option<Lists<F>>> {
        let inputs = self.inputs.polynomials_at(self.shape, self.ring.field, point, job);
        inputs.map(|inputs| (self.run)(self.ring, &inputs, job)).transpose()
    }

    pub fn reference(&self, random: &mut Random) -> Result<Option<Reference>> {
        let (tracer, start) = (Tracer::recording(Extent::Useful), Instant::now());
        let answer = self
            .answer_at(&self.random_point(random), &Job { context: self.context, tracer: Some(&tracer) })?;
        let shape =
            |answer: Lists<F>| answer.iter().map(|list| list.iter().map(Poly::shape).gather()).gather();
        Ok(answer.map(|answer| Reference {
            shape: shape(answer),
            traces: tracer.traces(),
            time: start.elapsed(),
        }))
    }

    fn sample(
        &self,
        reference: &Reference,
        point: &[F::Element],
        context: &Context,
    ) -> Result<Option<Vec<F::Element>>> {
        context.check()?;
        let tracer = reference.traces.as_ref().map(Tracer::replaying);
        let answer = self.answer_at(point, &Job { context, tracer: tracer.as_deref() })?;
        Ok(answer.and_then(|answer| reference.coefficients_of(&answer, &self.ring.field.zero())))
    }

    /// Whether the answer at a random point has these coefficients: their numerators, and then the
    /// denominators that `classes` numbers.
    pub fn confirms(
        &self,
        reference: &Reference,
        fractions: &Evaluator<F>,
        classes: &[usize],
        random: &mut Random,
    ) -> Result<bool> {
        let (field, point) = (self.ring.field, self.random_point(random));
        let (parts, values) =
            (fractions.at(field, &point, self.context), self.sample(reference, &point, self.context)?);
        let agrees = |(place, value): (usize, &F::Element)| {
            field.mul(value, &parts[classes.len() + classes[place]]) == parts[place]
        };
        Ok(values.is_some_and(|values| values.iter().enumerate().all(agrees)))
    }

    /// Samples a line through `point` at more nodes. A node that is bad there gives way to a random one.
    /// Tells whether that found them all.
    pub fn extend(
        &self,
        reference: &Reference,
        (point, parameter): (&[F::Element], usize),
        line: &mut Line<F::Element>,
        nodes: &[F::Element],
        random: &mut Random,
    ) -> Result<bool> {
        let heavy = reference.time / 8 * nodes.len() as u32 > HEAVY && self.context.threads() > 1;
        let inner = if heavy { self.context.serial() } else { self.context.clone() };
        let at = |node: &F::Element| {
            let mut point = point.to_vec();
            point[parameter] = node.clone();
            self.sample(reference, &point, &inner)
        };
        let found = self.context.map(heavy, nodes, at)?;
        let end = line.nodes.len() + nodes.len();
        line.nodes.extend_from_slice(nodes);
        for (place, mut values) in (end - nodes.len()..).zip(found) {
            for _ in 0..MOST_BAD_POINTS {
                if values.is_none() {
                    line.nodes[place] = self.fresh_nodes(&line.nodes, 1, random).remove(0);
                    values = at(&line.nodes[place])?;
                }
            }
            let Some(values) = values else { return Ok(false) };
            line.values.push(values);
        }
        Ok(true)
    }

    /// Distinct elements that are not among those `taken`. The field must have that many.
    pub fn fresh_nodes(&self, taken: &[F::Element], count: usize, random: &mut Random) -> Vec<F::Element> {
        let mut nodes = Vec::new();
        while nodes.len() < count {
            let node = self.ring.field.random_unit(random);
            nodes.extend((!taken.contains(&node) && !nodes.contains(&node)).then_some(node));
        }
        nodes
    }
}
