//! Zippel's sparse interpolation (1979), from images in two variables.
//!
//! The unknown polynomials are known at one point, the *anchor*, in the main variable alone. The other variables
//! come back one at a time, on the guess that what vanished at the anchor vanishes everywhere.
//! Callers check the result, and try again elsewhere if it is wrong.

use crate::algebra::monomial::Monomial;
use crate::algebra::number::FiniteField;
use crate::algebra::sparse::{Collector, PolyOver, PolyRing};
use crate::algebra::univariate::{Dense, Univariate};
use crate::error::Result;
use crate::runtime::{Gather, Random};

/// For each power of the main variable, a polynomial in one other.
pub type Bivariate<F> = Vec<Dense<F>>;

/// A polynomial's images at the powers of a point.
struct Sampler<F: FiniteField> {
    /// For each term: its powers of the two variables, its last value, and the ratio to the next.
    terms: Vec<([usize; 2], F::Element, F::Element)>,
    lengths: [usize; 2],
}

impl<F: FiniteField> Sampler<F> {
    fn next(&mut self, univariate: Univariate<'_, F>) -> Bivariate<F> {
        let field = univariate.field;
        let mut image = vec![vec![field.zero(); self.lengths[1]]; self.lengths[0]];
        for ([main, other], value, ratio) in &mut self.terms {
            *value = field.mul(value, ratio);
            image[*main][*other] = field.add(&image[*main][*other], value);
        }
        image.into_iter().map(|f| univariate.trimmed(f)).gather()
    }
}

pub struct Interpolator<'a, F: FiniteField> {
    pub ring: PolyRing<'a, F>,
    pub univariate: Univariate<'a, F>,
    pub main: usize,
    /// The other variables that occur.
    pub others: &'a [usize],
    /// A value for each variable of the ring.
    pub anchor: Vec<F::Element>,
}

impl<F: FiniteField> Interpolator<'_, F> {
    fn value(&self, m: &[u32], variables: &[usize], point: &[F::Element]) -> F::Element {
        let (field, present) = (self.ring.field, variables.iter().filter(|&&variable| m[variable] > 0));
        present.fold(field.one(), |value, &variable| {
            field.mul(&value, &field.pow(&point[variable], m[variable]))
        })
    }

    pub fn random_point(&self, random: &mut Random) -> Vec<F::Element> {
        (0..self.ring.variables).map(|_| self.ring.field.random_unit(random)).gather()
    }

    /// `f` in the main variable, with the others at a point.
    pub fn at(&self, f: &PolyOver<F>, point: &[F::Element]) -> Dense<F> {
        let field = self.ring.field;
        let mut image = vec![field.zero(); f.degree_in(self.main).map_or(0, |degree| degree as usize + 1)];
        for (m, a) in f.terms() {
            let sum = &mut image[m[self.main] as usize];
            *sum = field.add(sum, &field.mul(a, &self.value(m, self.others, point)));
        }
        self.univariate.trimmed(image)
    }

    /// The variables before number `stage` of the others go through powers of `point`, and those after
    /// it stay at the anchor.
    fn sampler(&self, f: &PolyOver<F>, stage: usize, point: &[F::Element]) -> Sampler<F> {
        let (variables, field) = ([self.main, self.others[stage]], self.ring.field);
        let term = |(m, a): (&[u32], &F::Element)| {
            let value = field.mul(a, &self.value(m, &self.others[stage + 1..], &self.anchor));
            (
                variables.map(|variable| m[variable] as usize),
                value,
                self.value(m, &self.others[..stage], point),
            )
        };
        Sampler {
            terms: f.terms().map(term).gather(),
            lengths: variables.map(|variable| f.degree_in(variable).unwrap_or(0) as usize + 1),
        }
    }

    /// The polynomials whose images at the anchor are `start`. From images of the inputs in two
    /// variables, those of the unknowns where the second has its anchor, and that anchor, `lift` gives
    /// those of the unknowns in both.
    pub fn interpolate(
        &self,
        inputs: &[&PolyOver<F>],
        start: &[Dense<F>],
        random: &mut Random,
        mut lift: impl FnMut(
            &[Bivariate<F>],
            &[Dense<F>],
            &F::Element,
            &mut Random,
        ) -> Result<Option<Vec<Bivariate<F>>>>,
    ) -> Result<Option<Vec<PolyOver<F>>>> {
        let (ring, univariate) = (self.ring, self.univariate);
        let mut known: Vec<_> = start.iter().map(|f| ring.expand(f, self.main)).gather();
        for (stage, &variable) in self.others.iter().enumerate() {
            let point = self.random_point(random);
            let samplers = |polys: &mut dyn Iterator<Item = &PolyOver<F>>| {
                polys.map(|f| self.sampler(f, stage, &point)).gather::<Vec<_>>()
            };
            let (mut given, mut sought) =
                (samplers(&mut inputs.iter().copied()), samplers(&mut known.iter()));
            // For each unknown and each power of the main variable, which terms have it.
            let group = |sampler: &Sampler<F>| {
                let mut groups = vec![Vec::new(); sampler.lengths[0]];
                sampler.terms.iter().enumerate().for_each(|(term, ([main, _], ..))| groups[*main].push(term));
                groups
            };
            let groups: Vec<Vec<Vec<usize>>> = sought.iter().map(group).gather();
            let mut samples = Vec::new();
            for _ in 0..groups.iter().flatten().map(Vec::len).fold(0, usize::max) {
                univariate.context.check()?;
                let images: Vec<_> = given.iter_mut().map(|sampler| sampler.next(univariate)).gather();
                let anchored: Vec<_> = sought
                    .iter_mut()
                    .map(|sampler| univariate.slice(&sampler.next(univariate), &univariate.field.zero()))
                    .gather();
                let Some(lifted) = lift(&images, &anchored, &self.anchor[variable], random)? else {
                    return Ok(None);
                };
                samples.push(lifted);
            }
            for (index, f) in known.iter_mut().enumerate() {
                let mut sum = Collector::new(ring);
                for (power, terms) in groups[index].iter().enumerate() {
                    let nodes: Vec<_> =
                        terms.iter().map(|&term| sought[index].terms[term].2.clone()).gather();
                    let images: Vec<_> = samples
                        .iter()
                        .map(|lifted| lifted[index].get(power).map_or(&[][..], Vec::as_slice))
                        .gather();
                    let Some(solved) = univariate.solve_vandermonde(&nodes, &images)? else {
                        return Ok(None);
                    };
                    for (&term, coefficient) in terms.iter().zip(solved) {
                        let mut m = Monomial::from_slice(f.monomial(term));
                        for (exponent, a) in (0..).zip(coefficient) {
                            m[variable] = exponent;
                            sum.add(&m, a);
                        }
                    }
                }
                *f = sum.finish();
            }
        }
        Ok(Some(known))
    }
}

impl<F: FiniteField> Univariate<'_, F> {
    /// The polynomial in the main variable where the other has this value.
    pub fn slice(self, f: &Bivariate<F>, value: &F::Element) -> Dense<F> {
        self.trimmed(f.iter().map(|coefficient| self.evaluate(coefficient, value)).gather())
    }
}
