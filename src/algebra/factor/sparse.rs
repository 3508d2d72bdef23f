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
use std::ops::Range;

/// For each power of the main variable, a polynomial in one other.
pub type Bivariate<F> = Vec<Dense<F>>;

/// A polynomial's images at the powers of a point.
struct Sampler<F: FiniteField> {
    /// The number of each term, by its powers of the two variables; its last value; and the ratio to the next.
    terms: Vec<usize>,
    values: Dense<F>,
    ratios: Dense<F>,
    /// For each power of the main variable and each of the other, where its terms end.
    ends: Vec<usize>,
    /// The number of powers of the other.
    width: usize,
}

impl<F: FiniteField> Sampler<F> {
    fn next(&mut self, univariate: Univariate<'_, F>) -> Bivariate<F> {
        let (field, mut start) = (univariate.field, 0);
        field.multiply_pairwise(&mut self.values, &self.ratios, univariate.context.instructions());
        let mut total = |&end: &usize| match &self.values[std::mem::replace(&mut start, end)..end] {
            [] => field.zero(),
            values => field.total(values),
        };
        self.ends
            .chunks(self.width)
            .map(|ends| univariate.trimmed(ends.iter().map(&mut total).collect()))
            .gather()
    }

    /// For each power of the main variable, the places of its terms.
    fn groups(&self) -> Vec<Range<usize>> {
        let mut start = 0;
        self.ends
            .chunks(self.width)
            .map(|ends| std::mem::replace(&mut start, ends[self.width - 1])..start)
            .gather()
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
    /// Multiplies each value by that of a monomial of `f`, in some of its variables.
    fn weighted(
        &self,
        mut values: Dense<F>,
        f: &PolyOver<F>,
        variables: &[usize],
        point: &[F::Element],
    ) -> Dense<F> {
        let field = self.ring.field;
        for &variable in variables {
            let powers = self
                .univariate
                .powers(&point[variable], (f.degree_in(variable).unwrap_or(0) as usize + 1).min(8 * f.len()));
            let power = |m: &[u32]| {
                powers
                    .get(m[variable] as usize)
                    .cloned()
                    .unwrap_or_else(|| field.pow(&point[variable], m[variable]))
            };
            field.multiply_pairwise(
                &mut values,
                &f.monomials().map(power).collect::<Vec<_>>(),
                self.univariate.context.instructions(),
            );
        }
        values
    }

    pub fn random_point(&self, random: &mut Random) -> Vec<F::Element> {
        (0..self.ring.variables).map(|_| self.ring.field.random_unit(random)).gather()
    }

    /// `f` in the main variable, with the others at a point.
    pub fn at(&self, f: &PolyOver<F>, point: &[F::Element]) -> Dense<F> {
        let field = self.ring.field;
        let mut image = vec![field.zero(); f.degree_in(self.main).map_or(0, |degree| degree as usize + 1)];
        for (m, a) in f.monomials().zip(self.weighted(f.coefficients().to_vec(), f, self.others, point)) {
            let sum = &mut image[m[self.main] as usize];
            *sum = field.add(sum, &a);
        }
        self.univariate.trimmed(image)
    }

    /// The variables before number `stage` of the others go through powers of `point`, and those after
    /// it stay at the anchor.
    fn sampler(&self, f: &PolyOver<F>, stage: usize, point: &[F::Element]) -> Result<Sampler<F>> {
        let (variables, field) = ([self.main, self.others[stage]], self.ring.field);
        let values = self.weighted(f.coefficients().to_vec(), f, &self.others[stage + 1..], &self.anchor);
        let ratios = self.weighted(vec![field.one(); f.len()], f, &self.others[..stage], point);
        let [height, width] = variables.map(|variable| f.degree_in(variable).unwrap_or(0) as usize + 1);
        self.univariate.context.reserve(height * width * size_of::<usize>())?;
        let cells = f.monomials().map(|m| m[variables[0]] as usize * width + m[variables[1]] as usize);
        // A counting sort, which moves the start of each cell to its end.
        let (mut ends, mut terms, mut start) = (vec![0; height * width], vec![0; f.len()], 0);
        cells.clone().for_each(|cell| ends[cell] += 1);
        ends.iter_mut().for_each(|count| start += std::mem::replace(count, start));
        for (term, cell) in cells.enumerate() {
            terms[ends[cell]] = term;
            ends[cell] += 1;
        }
        let [values, ratios] =
            [values, ratios].map(|list| terms.iter().map(|&term| list[term].clone()).collect());
        Ok(Sampler { terms, values, ratios, ends, width })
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
                polys.map(|f| self.sampler(f, stage, &point)).gather::<Result<Vec<_>>>()
            };
            let (mut given, mut sought) =
                (samplers(&mut inputs.iter().copied())?, samplers(&mut known.iter())?);
            let groups: Vec<_> = sought.iter().map(Sampler::groups).gather();
            let mut samples = Vec::new();
            for _ in 0..groups.iter().flatten().map(Range::len).fold(0, usize::max) {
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
                    let (nodes, terms) =
                        (&sought[index].ratios[terms.clone()], &sought[index].terms[terms.clone()]);
                    let images: Vec<_> = samples
                        .iter()
                        .map(|lifted| lifted[index].get(power).map_or(&[][..], Vec::as_slice))
                        .gather();
                    let Some(solved) = univariate.solve_vandermonde(nodes, &images)? else {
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
        self.trimmed(self.evaluate_all(f, value))
    }
}
