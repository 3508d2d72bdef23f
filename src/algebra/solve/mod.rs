//! The solutions of a system, where they are finitely many.
//!
//! Over QQ they are the roots of one polynomial, in certified discs, and each coordinate is a rational
//! function of the root. A coordinate is either exact or proved irrational.

mod decimal;
mod finite;
mod isolation;
mod located;
mod parametrization;
mod pieces;
mod representation;
mod roots;
mod sorting;
#[cfg(test)]
mod tests;

pub use decimal::{Decimal, Rounded};
pub use parametrization::{Attempt, Parametrize, Representation};

use crate::algebra::ideal::Ideal;
use crate::algebra::polynomial::Polynomial;
use crate::error::{Error, Result};
use crate::runtime::Context;
use decimal::bits_for;
use located::{Located, Piece};
use num_rational::BigRational;
use pieces::{Coordinates, Kind};
use roots::{Root, Separable};
use sorting::{Sorter, in_pairs};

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
        let (coordinates, pieces) = Coordinates::new(self.parametrization(context)?, context)?;
        let piece = |piece: pieces::Piece| Piece {
            polynomial: Separable::new(piece.coefficients(), context),
            multiplicity: piece.multiplicity,
            kinds: piece.coordinates,
        };
        let (pieces, bits): (Vec<Piece>, _) =
            (pieces.into_iter().map(piece).collect(), bits_for(digits) + 64.0);
        let (mut real, mut upper) = (Vec::new(), Vec::new());
        for piece in &pieces {
            let (f, heavy) = (&piece.polynomial, piece.polynomial.coefficients.len() > 32);
            let locate = |root: Option<Root>, is_real: bool| {
                let mut located = Located { piece, root, is_real, values: Vec::new(), bits: 0.0 };
                located.sharpen(&coordinates, bits, context).map(|()| located)
            };
            if !piece.kinds.contains(&Kind::Irrational) {
                real.push(locate(None, true)?);
                continue;
            }
            let roots = context.map(heavy, isolation::real_roots(&f.coefficients, context)?, |bracket| {
                f.real_root(&bracket, bits + 48.0, context)
            })?;
            if complex {
                upper.extend(
                    context.map(heavy, f.upper_roots(&roots, context)?, |root| locate(Some(root), false))?,
                );
            }
            real.extend(context.map(heavy, roots, |root| locate(Some(root), true))?);
        }
        let count = self.ring().names().len();
        let mut sorter = Sorter {
            ideal: self,
            coordinates: &coordinates,
            digits: vec![digits; count],
            resolutions: vec![None; count],
            context,
        };
        Ok((
            [sorter.sorted(real, digits)?, in_pairs(upper, &coordinates, digits, context)?].concat(),
            sorter.digits,
        ))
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
