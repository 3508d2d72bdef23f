//! The answer of a computation at values of the parameters, as a list of coefficients.

use super::evaluator::{Evaluator, Shape};
use crate::algebra::groebner::Job;
use crate::algebra::groebner::f4::{Extent, Tracer, Traces};
use crate::algebra::lift::Lists;
use crate::algebra::lift::finite::Run;
use crate::algebra::linalg::straight_line::{Memory, Program, Recorder};
use crate::algebra::number::{Domain, FiniteField, LANES};
use crate::algebra::sparse::{Poly, PolyRing};
use crate::error::Result;
use crate::runtime::{Context, Gather, Random};
use std::time::{Duration, Instant};

/// After so many bad points in a row, it is the reference that is bad.
const MOST_BAD_POINTS: usize = 4;
/// Work shorter than this is not shared among threads.
const HEAVY: Duration = Duration::from_micros(400);
/// A program takes about as long for so many products.
const HEAVY_PRODUCTS: usize = 200_000;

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
    /// Does the same as a replay of those, where they are simple enough.
    program: Option<Program>,
    time: Duration,
}

/// The coefficients of the answer at points that differ in one parameter.
pub struct Line<E> {
    /// One of its points.
    point: Vec<E>,
    pub nodes: Vec<E>,
    pub values: Vec<Vec<E>>,
}

impl<E> Line<E> {
    pub fn through(point: Vec<E>) -> Self {
        Self { point, nodes: Vec::new(), values: Vec::new() }
    }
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
        let points: Vec<_> = (0..LANES).map(|_| self.random_point(random)).gather();
        let Some(answer) =
            self.answer_at(&points[0], &Job { context: self.context, tracer: Some(&tracer) })?
        else {
            return Ok(None);
        };
        let shape = answer.iter().map(|list| list.iter().map(Poly::shape).gather()).gather();
        let mut reference =
            Reference { shape, traces: tracer.traces(), program: None, time: start.elapsed() };
        // The computation may do more than its trace shows, so the program has to give the same answer.
        let expected = reference.coefficients_of(&answer, &self.ring.field.zero());
        reference.program = self
            .program(&reference, &points)
            .filter(|(_, values)| Some(values) == expected.as_ref())
            .map(|(program, _)| program);
        Ok(Some(reference))
    }

    /// With its outputs at the first of the points.
    fn program(
        &self,
        reference: &Reference,
        points: &[Vec<F::Element>],
    ) -> Option<(Program, Vec<F::Element>)> {
        let (field, traces) = (self.ring.field, reference.traces.as_ref()?);
        let mut recorder = Recorder::new(Memory::new(field, self.context, points, &self.inputs.constants()));
        let inputs = self.inputs.write(self.shape, field, self.parameters, &mut recorder)?;
        let outputs =
            traces.write(&inputs, &reference.shape.iter().flatten().gather::<Vec<_>>(), &mut recorder)?;
        Some(recorder.finish(outputs))
    }

    /// The coefficients of the answer at each point, or `None` if that is a bad one.
    fn samples(
        &self,
        reference: &Reference,
        points: &[Vec<F::Element>],
    ) -> Result<Vec<Option<Vec<F::Element>>>> {
        let context = self.context;
        if let Some(program) = &reference.program {
            let (constants, heavy) =
                (self.inputs.constants(), program.products() * (points.len() / LANES) > HEAVY_PRODUCTS);
            let batches = context.map(heavy, points.chunks(LANES), |points| {
                Memory::new(self.ring.field, context, points, &constants).run(program)
            })?;
            return Ok(batches.into_iter().flatten().gather());
        }
        let heavy = reference.time / 8 * points.len() as u32 > HEAVY && context.threads() > 1;
        let inner = if heavy { context.serial() } else { context.clone() };
        context.map(heavy, points, |point| self.sample(reference, point, &inner))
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
    /// denominators that `classes` numbers. This goes by the trace, so it checks the program too.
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

    /// Samples lines along a parameter, each at its further nodes. A node that is bad on its line gives way to a
    /// random one. Tells whether that found them all.
    pub fn extend(
        &self,
        reference: &Reference,
        parameter: usize,
        lines: &mut [Line<F::Element>],
        random: &mut Random,
    ) -> Result<bool> {
        let point = |line: &Line<F::Element>, place: usize| {
            let mut point = line.point.clone();
            point[parameter] = line.nodes[place].clone();
            point
        };
        let points: Vec<_> = lines
            .iter()
            .flat_map(|line| (line.values.len()..line.nodes.len()).map(|place| point(line, place)))
            .gather();
        let mut found = self.samples(reference, &points)?.into_iter();
        for line in lines {
            for (place, mut values) in (line.values.len()..line.nodes.len()).zip(&mut found) {
                for _ in 0..MOST_BAD_POINTS {
                    if values.is_none() {
                        line.nodes[place] = self.fresh_nodes(&line.nodes, 1, random).remove(0);
                        values = self.samples(reference, &[point(line, place)])?.remove(0);
                    }
                }
                let Some(values) = values else { return Ok(false) };
                line.values.push(values);
            }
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
