//! The solutions modulo primes, each as the roots t of one polynomial, with a polynomial in t for each coordinate.
//!
//! All replay one trace. A prime that follows the trace divides no pivot of the computation over QQ, so the solutions
//! modulo it are the images of the true ones. That holds once enough primes have followed it for it to be the true trace.

use crate::algebra::groebner::f4::{Extent, Tracer, Traces};
use crate::algebra::groebner::{self, Job, QuotientAlgebra};
use crate::algebra::lift::{Lists, random_primes, reduce_inputs};
use crate::algebra::monomial::Order;
use crate::algebra::number::{Rationals, SmallPrime};
use crate::algebra::solve::parametrization::shape;
use crate::algebra::sparse::{PolyOver, PolyRing, Polys};
use crate::error::Result;
use crate::runtime::{Context, Gather};
use num_bigint::BigInt;

/// A prime fails by accident now and then. So many in a row mean a multiple solution, or an unlucky trace.
const MOST_FAILURES: usize = 3;

pub struct Image {
    pub field: SmallPrime,
    /// Monic and separable.
    pub polynomial: Vec<i32>,
    pub coordinates: Vec<Vec<i32>>,
}

/// Reduced grevlex bases of the generators modulo random primes.
pub type Bases = Vec<(SmallPrime, Polys<SmallPrime>)>;

pub struct Images {
    /// In grevlex, with t for the last variable.
    generators: Lists<Rationals>,
    variables: usize,
    degree: usize,
    /// Then the Jacobian matrix is regular at simple solutions, and Hensel's lemma lifts them with no need of a trace.
    pub is_square: bool,
    /// They spare the first primes their F4.
    bases: Bases,
    traces: Option<Traces>,
    primes: Box<dyn Iterator<Item = u32>>,
    pub found: Vec<Image>,
}

impl Images {
    /// t is a random combination of some variables, which tell the solutions apart.
    pub fn new(
        generators: &[PolyOver<Rationals>],
        degree: usize,
        separating: &[usize],
        context: &Context,
    ) -> Self {
        let (variables, is_square) =
            (generators[0].variables(), generators.len() == generators[0].variables());
        let (joint, mut random) = (
            PolyRing { field: &Rationals, order: &Order::Grevlex, variables: variables + 1 },
            context.random(),
        );
        let generators = if separating == [variables - 1] {
            generators.to_vec()
        } else {
            let add_term = |sum, &variable: &usize| {
                let factor = BigInt::from(1 + random.below(1 << 30)).into();
                joint.add(&sum, &joint.variable(variable).with_coefficients(vec![factor]))
            };
            let form = separating.iter().fold(joint.variable(variables), add_term);
            generators
                .iter()
                .map(|f| joint.map_monomials(f, |m| m.iter().copied().chain([0]).collect()))
                .chain([form])
                .gather()
        };
        let primes = Box::new(random_primes(context));
        Self {
            generators: vec![generators],
            variables,
            degree,
            is_square,
            bases: Vec::new(),
            traces: None,
            primes,
            found: Vec::new(),
        }
    }

    pub fn with_bases(self, bases: Bases) -> Self {
        let serve = self.is_square && self.generators[0][0].variables() == self.variables;
        if serve { Self { bases, ..self } } else { self }
    }

    pub fn with_random_form(generators: &[PolyOver<Rationals>], degree: usize, context: &Context) -> Self {
        Self::new(generators, degree, &(0..generators[0].variables()).gather::<Vec<_>>(), context)
    }

    /// At least one more, and one for each thread if all goes well. Tells whether there were any.
    pub fn add_some(&mut self, context: &Context) -> Result<bool> {
        let before = self.found.len();
        while !self.bases.is_empty() {
            let (some, sizes) = (
                self.bases.split_off(self.bases.len().saturating_sub(context.threads())),
                [self.variables, self.degree],
            );
            let job = Job {
                context: &if some.len() > 1 { context.serial() } else { context.clone() },
                tracer: None,
            };
            let images =
                context.map(true, some, |(field, basis)| image_of_basis(&basis, field, sizes, &job))?;
            self.found.extend(images.into_iter().flatten());
            if self.found.len() > before {
                return Ok(true);
            }
        }
        for _ in 0..MOST_FAILURES {
            let tracers = match &self.traces {
                Some(traces) => (0..context.threads()).map(|_| Tracer::replaying(traces)).gather(),
                None => vec![Tracer::recording(Extent::Useful)],
            };
            let inner =
                if tracers.len() > 1 { context.serial() } else { context.clone() }.without_checkpoints();
            let runs: Vec<_> = tracers.iter().zip(&mut self.primes).gather();
            let Self { generators, variables, degree, is_square, .. } = &*self;
            let images = context.map(true, runs, |(tracer, prime)| {
                let job = Job { context: &inner, tracer: Some(tracer) };
                image(generators, SmallPrime::new(prime), [*variables, *degree], *is_square, &job)
            })?;
            self.found.extend(images.into_iter().flatten());
            context.progress().primes = Some(self.found.len());
            if self.found.len() > before {
                self.traces = self.traces.take().or_else(|| tracers[0].traces());
                return Ok(true);
            }
        }
        Ok(false)
    }
}

fn image(
    generators: &Lists<Rationals>,
    field: SmallPrime,
    sizes: [usize; 2],
    is_square: bool,
    job: &Job<'_>,
) -> Result<Option<Image>> {
    let ring = PolyRing { field: &field, order: &Order::Grevlex, variables: generators[0][0].variables() };
    let Some(inputs) = reduce_inputs(ring, generators) else { return Ok(None) };
    let basis = match is_square {
        true => groebner::reduced_basis(ring, &inputs[0], job)?,
        false => groebner::f4::complete(ring, groebner::Goal::Basis, &inputs[0], None, job.tracer, job)?,
    };
    image_of_basis(&basis, field, sizes, job)
}

fn image_of_basis(
    basis: &[PolyOver<SmallPrime>],
    field: SmallPrime,
    [variables, degree]: [usize; 2],
    job: &Job<'_>,
) -> Result<Option<Image>> {
    let ring = PolyRing { field: &field, order: &Order::Grevlex, variables: basis[0].variables() };
    let algebra = QuotientAlgebra::of_degree_at_most(degree, ring, basis, job)?;
    let Some(algebra) =
        algebra.filter(|algebra| algebra.degree() == degree && !job.tracer.is_some_and(Tracer::diverged))
    else {
        return Ok(None);
    };
    Ok(shape(ring, &algebra, job)?.map(|(polynomial, mut coordinates)| {
        coordinates.truncate(variables);
        Image { field, polynomial, coordinates }
    }))
}
