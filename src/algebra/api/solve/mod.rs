//! The solutions of an ideal.

mod conditions;
mod finite;
#[cfg(test)]
mod numerical_tests;
mod representation;
#[cfg(test)]
mod tests;

pub use conditions::Conditions;

use super::Ring;
use super::ideal::{Ideal, Known};
use super::polynomial::Polynomial;
use crate::algebra::monomial::Order;
use crate::algebra::number::Rationals;
use crate::algebra::solve::{ComplexPoint, Decimal, MAX_SOLUTIONS, Value, certified_points, complex_points};
use crate::algebra::sparse::PolyOver;
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};
use num_rational::BigRational;
use std::fmt;

/// Roots are refined to some million bits for this, and each step is a product of that size.
pub const MAX_DIGITS: u32 = 1_000_000;
/// With no more solutions and small coefficients, the exact way ends before the other has started.
const FEW_SOLUTIONS: usize = 12;
/// The numerical way gets one more share of the time for so many solutions, since the cost of the exact way
/// grows much faster. That falls to 1 where the search goes badly.
const SOLUTIONS_PER_SHARE: usize = 8;
const NUMERICAL_SHARES: std::ops::RangeInclusive<usize> = 4..=32;
const EXACT_SHARE: u32 = 2;

/// One coordinate of a [`Solution`].
#[doc = example!(r#"let solutions = ring.parse_ideal(["x^2 = 2", "2y = 1"], context)?.solve(3, context)?;
    assert!(matches!(solutions[0].coordinates[..], [Coordinate::Irrational(_), Coordinate::Rational(_)]));"#)]
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Coordinate {
    /// Exact.
    Rational(BigRational),
    /// Proved not to be rational.
    Irrational(Decimal),
    /// In a finite field, as a constant of the ring.
    Residue(Polynomial),
}

/// A point at which an ideal vanishes.
#[doc = example!(r#"assert_eq!(ring.parse_ideal(["x^3", "y"], context)?.solve(5, context)?[0].multiplicity, 3);"#)]
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// One for each variable.
    pub coordinates: Vec<Coordinate>,
    /// How often it counts in the degree of the ideal.
    pub multiplicity: u32,
}

impl fmt::Display for Coordinate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rational(q) => q.fmt(f),
            Self::Irrational(decimal) => decimal.fmt(f),
            Self::Residue(constant) => constant.fmt(f),
        }
    }
}

impl Ideal {
    /// The solutions, and for each variable the digits of the real ones.
    fn exact_points(
        &self,
        digits: u32,
        complex: bool,
        context: &Context,
    ) -> Result<(Vec<ComplexPoint>, Vec<u32>)> {
        let representation =
            self.parametrization(context)?.representation.map(&mut |f| f.view(&Rationals).clone());
        let resolution = |variable: usize| self.separating_digits(variable, context);
        complex_points(&representation, digits, complex, &resolution, context)
    }

    /// If the dimension is 0.
    fn solution_count(&self, context: &Context) -> Result<Option<usize>> {
        let (dimension, degree) = self.hilbert_series(context)?.dimension_and_degree();
        Ok(usize::try_from(degree).ok().filter(|&degree| dimension == 0 && degree <= MAX_SOLUTIONS))
    }

    /// `None` where they cannot be certified.
    fn numerical_points(
        &self,
        digits: u32,
        complex: bool,
        context: &Context,
    ) -> Result<Option<Vec<ComplexPoint>>> {
        let Some(degree) = self.solution_count(context)? else { return Ok(None) };
        let ring = self.ring().ambient().with_order(&Order::Grevlex, context)?;
        let generators: Vec<_> = self
            .preimage()
            .generators()
            .iter()
            .map(|f| f.relabelled(&ring).view(&Rationals).clone())
            .gather();
        let count = |others: &[PolyOver<Rationals>]| {
            let others: Vec<_> = others.iter().map(|f| ring.wrap(&Rationals, f.clone())).gather();
            Self::new(&ring, &others, context)?.solution_count(context)
        };
        let bases = self.known(&Order::Grevlex, context)?.images();
        certified_points(&generators, degree, bases, &count, digits, complex, context)
    }

    /// The two ways give the same digits, and either may take far longer than the other.
    fn points(&self, digits: u32, complex: bool, context: &Context) -> Result<Vec<ComplexPoint>> {
        let exact = |context: &Context| Ok(self.exact_points(digits, complex, context)?.0);
        if context.wants_proof() || self.ring().names().len() == 1 {
            return exact(context);
        }
        let is_small = matches!(self.known(&Order::Grevlex, context)?, Known::Basis(basis) if basis.has_small_coefficients());
        let Some(degree) =
            self.solution_count(context)?.filter(|&degree| !is_small || degree > FEW_SOLUTIONS)
        else {
            return exact(context);
        };
        let share = (degree / SOLUTIONS_PER_SHARE).clamp(*NUMERICAL_SHARES.start(), *NUMERICAL_SHARES.end());
        let numerical =
            |context: &Context| self.numerical_points(digits, complex, context)?.ok_or(Error::Interrupted);
        context.race(&[(EXACT_SHARE, &exact), (share as u32, &numerical)])
    }

    fn solve_over_rationals(&self, digits: u32, complex: bool, context: &Context) -> Result<Vec<Solution>> {
        if digits > MAX_DIGITS {
            return Err(Error::TooLarge(format!("solutions may have at most {MAX_DIGITS} digits")));
        }
        let coordinate = |value| match value {
            Value::Rational(q) => Coordinate::Rational(q),
            Value::Irrational(decimal) => Coordinate::Irrational(decimal),
        };
        let solution = |ComplexPoint { coordinates, multiplicity }| Solution {
            coordinates: coordinates.into_iter().map(coordinate).gather(),
            multiplicity,
        };
        Ok(self.points(digits, complex, context)?.into_iter().map(solution).gather())
    }

    /// Digits enough to tell apart all the real values that a variable takes.
    fn separating_digits(&self, variable: usize, context: &Context) -> Result<u32> {
        let in_t = Ring::in_t()?;
        let others: Vec<usize> = (0..self.ring().names().len()).filter(|&other| other != variable).gather();
        let eliminant = self.preimage().eliminate(&others, context)?.generators()[0]
            .map_monomials(&in_t, |m| m[variable..=variable].into());
        Ok(Self::new(&in_t, &[eliminant], context)?.exact_points(0, false, context)?.1[0])
    }

    /// Each distinct solution: over QQ the complex ones, the real ones first; over a finite field those in it.
    /// An irrational coordinate is within 10^-`digits` of the truth.
    #[doc = example!(r#"let solutions = ring.parse_ideal(["x^2 = -1", "y = x"], context)?.solve(2, context)?;
        assert_eq!(solutions[1].coordinates[0].to_string(), "0.00 + 1.00i");"#)]
    pub fn solve(&self, digits: u32, context: &Context) -> Result<Vec<Solution>> {
        let coefficients = self.ring().coefficients();
        self.ring().require_global("solving")?;
        self.ring().require_field()?;
        if !coefficients.parameters().is_empty() {
            return Err(Error::Invalid(format!(
                "over {coefficients} the solutions are no numbers; triangulate(I) and parametrization(I) describe them"
            )));
        }
        if coefficients.is_number_field() {
            return Err(Error::Invalid(format!(
                "over {coefficients} the solutions depend on which roots the generators are; make those variables over QQ, with their equations, or use triangulate(I)"
            )));
        }
        if coefficients.is_rationals() {
            self.solve_over_rationals(digits, true, context)
        } else {
            self.points_in_field(context)
        }
    }

    /// The real solutions over QQ, each certified, in increasing lex order. The complex ones must be
    /// finitely many.
    #[doc = example!(r#"let solutions = ring.parse_ideal(["x^3 = 2", "y"], context)?.real_solutions(4, context)?;
        assert_eq!(solutions[0].coordinates[0].to_string(), "1.2599");"#)]
    pub fn real_solutions(&self, digits: u32, context: &Context) -> Result<Vec<Solution>> {
        self.ring().require_global("solving")?;
        self.ring().require_field()?;
        if !self.ring().coefficients().is_rationals() {
            return Err(Error::Invalid(format!(
                "real solutions need the coefficients QQ, and the ring is {}",
                self.ring().abridged()
            )));
        }
        self.solve_over_rationals(digits, false, context)
    }
}
