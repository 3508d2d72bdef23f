//! The proof that a polydisc holds exactly one solution (Krawczyk, 1969), and its refinement.
//!
//! Let Y be nearly the inverse of the Jacobian matrix at the centre. If x - Y F(x) moves the centre by less than half
//! of each radius, and halves distances in units of the radii, it has one fixed point in the polydisc. Rounding and the
//! change of the Jacobian matrix are bounded by the system with all its coefficients made positive.

use super::arithmetic::{Arithmetic, Doubles, Factors, Multiprecision, point_of};
use super::floats::Complex;
use super::paths::Approximation;
use super::system::System;
use crate::algebra::number::ball::{Ball, Point, log_sum};
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};

/// Less than a half, which leaves room for the rounding of the bounds themselves.
const CONTRACTION: f64 = 0.45;
/// No bound is smaller, so that a product of two cannot underflow, and each covers any underflow in what it bounds.
const LEAST_BOUND: f64 = 1e-150;
/// What is tried where doubles fail.
const PRECISIONS: [f64; 2] = [128.0, 320.0];
/// A step with the Jacobian matrix in doubles gains up to 50 bits. From so many on, true steps of Newton are cheaper.
const MOST_BITS_BY_DOUBLES: f64 = 600.0;

/// A coordinate in doubles, and a bound on its error.
pub type Rough = (Complex<f64>, f64);

#[derive(Clone)]
pub struct Certificate {
    /// The polydisc, in the variables of the system.
    centre: Vec<Point>,
    radii: Vec<f64>,
    pub is_real: bool,
    /// For each equation, logarithms: of the most that a value of 1 moves a point, in units of the radii, and of the
    /// most that it can be in the polydisc.
    influences: Vec<[f64; 2]>,
    /// A point in the polydisc, and the logarithm of its distance from the solution, in units of the radii.
    best: Vec<Point>,
    error: f64,
}

/// For each equation, bounds in the polydisc: on its value, and on its first and second derivative along the radii.
fn majorants(system: &System, sizes: &[f64], radii: &[f64]) -> Vec<[f64; 3]> {
    let point: Vec<_> = sizes.iter().zip(radii).map(|(size, &radius)| [size + radius, radius, 0.0]).gather();
    let monomials = system.support.monomials([1.0, 0.0, 0.0], &point, |a, b| {
        [a[0] * b[0], a[0] * b[1] + a[1] * b[0], a[0] * b[2] + 2.0 * a[1] * b[1] + a[2] * b[0]]
            .map(at_least_tiny)
    });
    let bound = |terms: std::ops::Range<usize>, order: usize| -> f64 {
        let term = |at: usize| {
            at_least_tiny(system.rounded[at].high.abs()) * monomials[system.support.terms[at].monomial][order]
        };
        at_least_tiny(terms.map(term).sum())
    };
    system.support.equations.iter().map(|terms| [0, 1, 2].map(|order| bound(terms.clone(), order))).gather()
}

/// Unlike `max`, this keeps a NaN.
fn at_least_tiny(bound: f64) -> f64 {
    bound + LEAST_BOUND
}

/// The logarithm of a bound on the rounding error in evaluating an equation and multiplying by a matrix, relative to
/// the majorant. Each operation errs by at most eight units in the last place.
fn rounding(system: &System, bits: f64) -> f64 {
    let longest = system.support.equations.iter().map(ExactSizeIterator::len).fold(0, usize::max);
    let operations = system.degrees().fold(0, u64::max) as usize + longest + system.support.variables() + 4;
    (operations as f64).log2() + 4.0 - bits
}

fn dot(a: &[f64], b: impl IntoIterator<Item = f64>) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

impl Certificate {
    /// For the solution near the approximation, if that is simple and well-conditioned.
    pub fn find(system: &System, near: &Approximation) -> Option<Self> {
        Self::attempt(&Doubles::new(system), near.iter().map(|x| x.map(|part| part.high)).gather(), 1)
    }

    /// The same with more bits, which is some hundred times slower.
    pub fn find_precisely(system: &System, near: &Approximation, context: &Context) -> Result<Option<Self>> {
        let mut found = None;
        for bits in PRECISIONS {
            if found.is_none() {
                context.check()?;
                found = Self::attempt(
                    &Multiprecision::new(system, bits),
                    near.iter().map(point_of).gather(),
                    bits as usize / 64,
                );
            }
        }
        Ok(found)
    }

    /// A polydisc with a real centre is its own conjugate, so its one solution is real. Any other must not meet its conjugate.
    fn attempt<A: Arithmetic>(arithmetic: &A, mut point: Vec<A::Number>, steps: usize) -> Option<Self> {
        for _ in 0..steps {
            let correction = Factors::of(arithmetic, &point)?.solve(arithmetic, arithmetic.values(&point));
            point =
                point.iter().zip(&correction).map(|(x, correction)| arithmetic.sub(x, correction)).gather();
        }
        let found = Self::around(arithmetic, &point)?;
        if found.is_real || found.is_apart_from(&found.conjugate()) {
            return Some(found);
        }
        Self::around(arithmetic, &point.iter().map(A::real_part).gather::<Vec<_>>())
    }

    fn around<A: Arithmetic>(arithmetic: &A, point: &[A::Number]) -> Option<Self> {
        let (system, count) = (arithmetic.system(), point.len());
        let (values, jacobian) = (arithmetic.values(point), arithmetic.jacobian(point));
        let inverse = Factors::of(arithmetic, point)?.inverse(arithmetic);
        let sizes_of =
            |row: &[A::Number]| -> Vec<f64> { row.iter().map(|a| at_least_tiny(A::size(a))).gather() };
        let (mut defects, mut moves) = (Vec::new(), Vec::new());
        for (index, row) in inverse.iter().enumerate() {
            let mut defect = vec![arithmetic.whole(0.0); count];
            defect[index] = arithmetic.whole(-1.0);
            let mut moved = arithmetic.whole(0.0);
            for ((factor, entries), value) in row.iter().zip(&jacobian).zip(&values) {
                moved = arithmetic.add(&moved, &arithmetic.mul(factor, value));
                for (sum, entry) in defect.iter_mut().zip(entries).filter(|(_, entry)| !A::is_zero(entry)) {
                    *sum = arithmetic.add(sum, &arithmetic.mul(factor, entry));
                }
            }
            defects.push(sizes_of(&defect));
            moves.push(at_least_tiny(A::size(&moved)));
        }
        let (inverse, sizes): (Vec<_>, _) =
            (inverse.iter().map(|row| sizes_of(row)).gather(), sizes_of(point));
        let (rounding, mut radii) = (rounding(system, arithmetic.bits()).exp2(), moves.clone());
        // The radii grow until they hold all that moves them. Small ones may take a round for each link of a chain.
        for _ in 0..8 {
            let bounds = majorants(system, &sizes, &radii);
            let needed = |variable: usize| {
                let moved =
                    moves[variable] + rounding * dot(&inverse[variable], bounds.iter().map(|bound| bound[0]));
                let spread = dot(&defects[variable], radii.iter().copied())
                    + dot(&inverse[variable], bounds.iter().map(|bound| rounding * bound[1] + bound[2]));
                (moved + spread) / CONTRACTION
            };
            let needed: Vec<f64> = (0..count).map(needed).gather();
            if !needed.iter().all(|radius| radius.is_finite()) {
                break;
            }
            if needed.iter().zip(&radii).all(|(needed, radius)| needed <= radius) {
                let influence = |equation: usize| {
                    let most =
                        inverse.iter().zip(&radii).map(|(row, radius)| row[equation].log2() - radius.log2());
                    [most.fold(f64::MIN, f64::max), bounds[equation][0].log2()]
                };
                let centre: Vec<Point> = point.iter().map(A::to_point).gather();
                return Some(Self {
                    influences: (0..count).map(influence).gather(),
                    radii: radii.iter().map(|radius| radius.log2()).gather(),
                    is_real: centre.iter().all(|x| x.im.is_zero()),
                    best: centre.clone(),
                    centre,
                    error: 0.0,
                });
            }
            radii = needed.into_iter().map(|radius| 2.0 * radius).gather();
        }
        None
    }

    /// A solution that is not real stands for its conjugate too.
    pub fn solutions(&self) -> usize {
        if self.is_real { 1 } else { 2 }
    }

    pub fn conjugate(&self) -> Self {
        let conjugate = |point: &[Point]| point.iter().map(Point::conjugate).gather();
        Self { centre: conjugate(&self.centre), best: conjugate(&self.best), ..self.clone() }
    }

    /// It holds that coordinate of the solution, in the variables of the system.
    pub fn disc(&self, variable: usize) -> Ball {
        Ball { centre: self.best[variable].clone(), radius: self.radii[variable] + self.error }
    }

    /// A larger disc. In the variables of the system, doubles have the range for it.
    pub fn in_doubles(&self, variable: usize) -> Rough {
        let Ball { centre, radius } = self.disc(variable);
        let centre = Doubles::nearest(&centre);
        (centre, 4.0 * radius.exp2() + 1e-14 * centre.norm().sqrt() + 1e-100)
    }

    /// The disc of one of the given variables.
    pub fn coordinate(&self, system: &System, given: usize) -> Ball {
        let (variable, scale) = system.origins[given];
        let Ball { centre, radius } = self.disc(variable);
        Ball { centre: centre.times_power_of_two(scale), radius: radius + scale as f64 }
    }

    pub fn is_apart_from(&self, other: &Self) -> bool {
        (0..self.radii.len()).any(|variable| self.disc(variable).is_apart_from(&other.disc(variable)))
    }

    /// How many bits after the point each of the given variables has at least.
    pub fn bits(&self, system: &System) -> f64 {
        let widest = system.origins.iter().map(|&(variable, scale)| self.radii[variable] + scale as f64);
        -self.error - widest.fold(f64::MIN, f64::max)
    }

    /// Gains at least so many bits. Any point of the polydisc is at most twice as far from the solution as Y F moves it.
    pub fn sharpen(&mut self, system: &System, gain: f64, context: &Context) -> Result<()> {
        if gain <= 0.0 {
            return Ok(());
        }
        let goal = self.error - gain;
        // With this many bits, rounding moves a point by about the radii.
        let loss = self.influences.iter().map(|[influence, bound]| influence + bound).fold(f64::MIN, log_sum)
            + rounding(system, 0.0);
        let doubles = Doubles::new(system);
        let mut rough = (gain < MOST_BITS_BY_DOUBLES)
            .then(|| Factors::of(&doubles, &self.best.iter().map(Doubles::nearest).gather::<Vec<_>>()))
            .flatten();
        let (mut point, mut reached) = (self.best.clone(), self.error);
        for step in 0..200 {
            context.check()?;
            let bits = loss.max(0.0) + 16.0 + (-goal).min(256.0 - 2.0 * reached.min(0.0));
            let arithmetic = Multiprecision::new(system, bits);
            let values = arithmetic.values(&point);
            let moves =
                values.iter().zip(&self.influences).map(|(value, [influence, _])| value.size() + influence);
            let error = moves.fold(loss - bits, log_sum) + 1.1;
            let is_inside = |variable: usize| {
                point[variable].sub(&self.centre[variable]).size() < self.radii[variable] - 0.01
            };
            if error <= goal && (0..point.len()).all(is_inside) {
                (self.best, self.error) = (point, error);
                return Ok(());
            }
            rough.take_if(|_| step > 1 && error > reached - 16.0);
            reached = error;
            let correction = match &rough {
                Some(factors) => {
                    let shift = values.iter().map(Point::size).fold(-1e18, f64::max) as i64;
                    let values = values
                        .iter()
                        .map(|value| Doubles::nearest(&value.times_power_of_two(-shift)))
                        .gather();
                    let correction = factors.solve(&doubles, values);
                    correction.iter().map(|x| Doubles::to_point(x).times_power_of_two(shift)).gather()
                }
                None => match Factors::of(&arithmetic, &point) {
                    Some(factors) => factors.solve(&arithmetic, values),
                    None => break,
                },
            };
            // A coordinate that tends to zero must not drag its exponent along.
            for ((x, correction), radius) in point.iter_mut().zip::<Vec<Point>>(correction).zip(&self.radii) {
                *x = x.sub(&correction).in_units((radius - bits) as i64);
            }
        }
        Err(Error::Invalid("Newton's method did not converge".into()))
    }
}
