//! The solutions of an ideal.

mod finite;
mod representation;
#[cfg(test)]
mod tests;

use super::Ring;
use super::ideal::Ideal;
use super::polynomial::Polynomial;
use crate::algebra::number::Rationals;
use crate::algebra::solve::{ComplexPoint, Decimal, Value, complex_points};
use crate::error::{Error, Result};
use crate::runtime::Context;
use num_rational::BigRational;

#[derive(Clone, Debug)]
pub enum Coordinate {
    Rational(BigRational),
    Irrational(Decimal),
    Residue(Polynomial),
}

#[derive(Clone, Debug)]
pub struct Solution {
    pub coordinates: Vec<Coordinate>,
    pub multiplicity: u32,
}

impl Ideal {
    /// The solutions, and for each variable the digits of the real ones.
    fn solve_over_rationals(
        &self,
        digits: u32,
        complex: bool,
        context: &Context,
    ) -> Result<(Vec<Solution>, Vec<u32>)> {
        let representation =
            self.parametrization(context)?.representation.map(&mut |f| f.view(&Rationals).clone());
        let resolution = |variable: usize| self.separating_digits(variable, context);
        let (points, digits) = complex_points(&representation, digits, complex, &resolution, context)?;
        let coordinate = |value| match value {
            Value::Rational(q) => Coordinate::Rational(q),
            Value::Irrational(decimal) => Coordinate::Irrational(decimal),
        };
        let solution = |ComplexPoint { coordinates, multiplicity }| Solution {
            coordinates: coordinates.into_iter().map(coordinate).collect(),
            multiplicity,
        };
        Ok((points.into_iter().map(solution).collect(), digits))
    }

    /// Digits enough to tell apart all the real values that a variable takes.
    fn separating_digits(&self, variable: usize, context: &Context) -> Result<u32> {
        let line = Ring::in_t()?;
        let others: Vec<usize> = (0..self.ring().names().len()).filter(|&other| other != variable).collect();
        let eliminant = self.preimage().eliminate(&others, context)?.generators()[0]
            .map_monomials(&line, |m| m[variable..=variable].into());
        Ok(Self::new(&line, &[eliminant], context)?.solve_over_rationals(0, false, context)?.1[0])
    }

    /// Each distinct solution: over QQ the complex ones, the real ones first; over GF(p) those in the field.
    pub(crate) fn solve(&self, digits: u32, context: &Context) -> Result<Vec<Solution>> {
        let coefficients = self.ring().coefficients();
        self.ring().require_field()?;
        if !coefficients.parameters().is_empty() {
            return Err(Error::Invalid(format!(
                "over {coefficients} the solutions are no numbers; triangulate(I) and parametrization(I) describe them"
            )));
        }
        if coefficients.is_rationals() {
            Ok(self.solve_over_rationals(digits, true, context)?.0)
        } else {
            self.points_in_field(context)
        }
    }

    /// In increasing lex order.
    pub(crate) fn real_solutions(&self, digits: u32, context: &Context) -> Result<Vec<Solution>> {
        self.ring().require_field()?;
        if !self.ring().coefficients().is_rationals() {
            return Err(Error::Invalid(format!(
                "real solutions need the coefficients QQ, and the ring is {}",
                self.ring().abridged()
            )));
        }
        Ok(self.solve_over_rationals(digits, false, context)?.0)
    }
}
