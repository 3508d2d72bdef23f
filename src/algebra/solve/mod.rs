//! The solutions of a system with finitely many.
//!
//! Over QQ they are the roots of one polynomial, in certified discs, and each coordinate is a rational
//! function of the root. A coordinate is either exact or proved irrational.

mod ball;
mod finite;
mod isolation;
mod parametrization;
mod pieces;
mod representation;
mod roots;
#[cfg(test)]
mod tests;

pub use parametrization::{finite_radical, parametrize};

use super::coeff::decimal::push_magnitude;
use super::coeff::integer::{signed_from_dashu, signed_to_dashu};
use super::coeff::{Domain, Rationals};
use super::context::Context;
use super::error::{Error, Result};
use super::ideal::Ideal;
use super::polynomial::Polynomial;
use super::ring::Ring;
use ball::{Ball, Point, evaluate, shifted};
use dashu_int::IBig;
use num_bigint::BigInt;
use num_rational::BigRational;
use pieces::{Coordinates, Kind};
use roots::{Root, Separable};
use std::cmp::Ordering;
use std::f64::consts::LOG2_10;
use std::fmt;

/// An irrational number: (re + im i) / 10^digits, with an error below the last digit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    pub re: BigInt,
    pub im: BigInt,
    pub digits: u32,
}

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

struct Piece {
    polynomial: Separable,
    multiplicity: u32,
    kinds: Vec<Kind>,
}

/// A solution on its way.
struct Located<'a> {
    piece: &'a Piece,
    /// `None` if all coordinates are rational.
    root: Option<Root>,
    /// For each coordinate, a disc whose radius is at most 2^-bits.
    values: Vec<Ball>,
    bits: f64,
}

fn bits_for(digits: u32) -> f64 {
    f64::from(digits) * LOG2_10 + 8.0
}

impl Located<'_> {
    fn sharpen(&mut self, coordinates: &Coordinates, bits: f64, context: &Context) -> Result<()> {
        let mut precision = self.root.as_ref().map_or(0.0, |root| root.loss) + bits + 32.0;
        while self.bits < bits {
            if let Some(root) = &mut self.root {
                *root = self.piece.polynomial.refine(root, precision, context)?;
            }
            let at_root = |f: &[IBig]| self.root.as_ref().map(|root| evaluate(f, &root.disc, precision));
            let (denominator, whole) =
                (at_root(&coordinates.denominator), |n: IBig| Ball::exact(Point::real(n, 0)));
            let value = |(variable, kind): (usize, &Kind)| {
                if let Kind::Rational(q) = kind {
                    return whole(signed_to_dashu(q.numer()))
                        .div(&whole(signed_to_dashu(q.denom())), -bits - 2.0);
                }
                let [above, below] =
                    [0, 1].map(|part| Point::real(coordinates.scales[variable][part].clone(), 0));
                let times = |ball: Ball, factor: Point| Ball {
                    centre: ball.centre.mul(&factor),
                    radius: ball.radius + factor.size() + 0.01,
                };
                times(at_root(&coordinates.numerators[variable])?, above)
                    .div(&times(denominator.clone()?, below), -bits - 2.0)
            };
            let mut values = Vec::new();
            for next in self.piece.kinds.iter().enumerate().map(value) {
                context.check()?;
                match next {
                    Some(value) if value.radius <= -bits => values.push(value),
                    vague => {
                        precision += vague.map_or(precision, |value| value.radius + bits + 32.0);
                        break;
                    }
                }
            }
            if values.len() == self.piece.kinds.len() {
                (self.values, self.bits) = (values, bits);
            }
        }
        Ok(())
    }

    /// The values must be sharp enough for the digits.
    fn solution(&self, digits: &[u32]) -> Solution {
        let coordinate = |((kind, value), &digits): ((&Kind, &Ball), &u32)| {
            let scale = IBig::from(10).pow(digits as usize);
            let nearest = |part: &IBig| {
                signed_from_dashu(
                    (shifted(&(part * &scale), value.centre.exponent + 1) + IBig::ONE) >> 1usize,
                )
            };
            match kind {
                Kind::Rational(q) => Coordinate::Rational(q.clone()),
                _ => Coordinate::Irrational(Decimal {
                    re: nearest(&value.centre.re),
                    im: nearest(&value.centre.im),
                    digits,
                }),
            }
        };
        let coordinates = self.piece.kinds.iter().zip(&self.values).zip(digits).map(coordinate).collect();
        Solution { coordinates, multiplicity: self.piece.multiplicity }
    }
}

/// Puts real solutions in order, exactly.
struct Sorter<'a> {
    ideal: &'a Ideal,
    coordinates: &'a Coordinates,
    /// For each variable, digits enough to show each difference that decides the order.
    digits: Vec<u32>,
    /// For each variable, digits enough to tell all its real values apart, once that is needed.
    resolutions: Vec<Option<u32>>,
    context: &'a Context,
}

impl Sorter<'_> {
    fn resolution(&mut self, variable: usize) -> Result<u32> {
        if let Some(known) = self.resolutions[variable] {
            return Ok(known);
        }
        let (ideal, context, line) = (self.ideal.preimage(), self.context, Ring::in_t()?);
        let others: Vec<usize> = (0..self.digits.len()).filter(|&other| other != variable).collect();
        let eliminant = ideal.eliminate(&others, context)?.generators()[0]
            .map_monomials(&line, |m| m[variable..=variable].into());
        let (_, digits) =
            Ideal::new(&line, &[eliminant], context)?.solve_over_rationals(0, false, context)?;
        Ok(*self.resolutions[variable].insert(digits[0]))
    }

    fn compare(&mut self, [a, b]: [&mut Located<'_>; 2], variable: usize) -> Result<Ordering> {
        let kinds = [&a.piece.kinds[variable], &b.piece.kinds[variable]];
        let may_tie = kinds == [&Kind::Irrational; 2] && self.digits.len() > 1;
        if kinds[0] == kinds[1] && *kinds[0] != Kind::Irrational {
            return Ok(Ordering::Equal);
        }
        loop {
            let (x, y, mut bits) = (&a.values[variable], &b.values[variable], a.bits.min(b.bits));
            if x.is_apart_from(y) {
                let difference = x.centre.sub(&y.centre);
                self.digits[variable] =
                    self.digits[variable].max(((3.0 - difference.size()) / LOG2_10).ceil() as u32);
                return Ok(if difference.is_negative() { Ordering::Less } else { Ordering::Greater });
            }
            if may_tie {
                match bits_for(self.resolution(variable)?) {
                    needed if bits >= needed => return Ok(Ordering::Equal),
                    needed => bits = needed / 2.0,
                }
            }
            a.sharpen(self.coordinates, 2.0 * bits, self.context)?;
            b.sharpen(self.coordinates, 2.0 * bits, self.context)?;
        }
    }

    /// The order of two solutions, and in how many first coordinates they agree.
    fn compare_all(&mut self, [a, b]: [&mut Located<'_>; 2]) -> Result<(Ordering, usize)> {
        for variable in 0..self.digits.len() {
            let ordering = self.compare([a, b], variable)?;
            if ordering.is_ne() {
                return Ok((ordering, variable));
            }
        }
        Ok((Ordering::Equal, self.digits.len()))
    }

    fn sorted(&mut self, located: Vec<Located<'_>>) -> Result<Vec<Solution>> {
        let mut sorted: Vec<Located<'_>> = Vec::new();
        for mut next in located {
            let (mut low, mut high) = (0, sorted.len());
            while low < high {
                let middle = low.midpoint(high);
                if self.compare_all([&mut sorted[middle], &mut next])?.0.is_lt() {
                    low = middle + 1
                } else {
                    high = middle
                }
            }
            sorted.insert(low, next);
        }
        let mut agreements = vec![0];
        for later in 1..sorted.len() {
            let (before, rest) = sorted.split_at_mut(later);
            agreements.push(self.compare_all([&mut before[later - 1], &mut rest[0]])?.1);
        }
        let (bits, mut solutions) =
            (bits_for(self.digits.iter().copied().fold(0, u32::max)), Vec::<Solution>::new());
        for (mut located, agreeing) in sorted.into_iter().zip(agreements) {
            located.sharpen(self.coordinates, bits, self.context)?;
            let mut solution = located.solution(&self.digits);
            // Equal values might round differently.
            solutions.last().iter().for_each(|last| {
                solution.coordinates[..agreeing].clone_from_slice(&last.coordinates[..agreeing])
            });
            solutions.push(solution);
        }
        Ok(solutions)
    }
}

/// Solutions that are not real, each before its conjugate, with digits enough to tell all apart.
fn in_pairs(
    mut located: Vec<Located<'_>>,
    coordinates: &Coordinates,
    mut digits: u32,
    context: &Context,
) -> Result<Vec<Solution>> {
    let parts = |solution: &Solution| -> Vec<[BigRational; 2]> {
        let parts = |coordinate: &Coordinate| match coordinate {
            Coordinate::Irrational(value) => value.parts(),
            Coordinate::Rational(q) => [q.clone(), BigRational::default()],
            Coordinate::Residue(_) => Default::default(),
        };
        solution.coordinates.iter().map(parts).collect()
    };
    loop {
        let mut solutions = Vec::new();
        for located in &mut located {
            located.sharpen(coordinates, bits_for(digits), context)?;
            let solution = located.solution(&vec![digits; coordinates.scales.len()]);
            let mut conjugate = solution.clone();
            for coordinate in &mut conjugate.coordinates {
                if let Coordinate::Irrational(value) = coordinate {
                    value.im = -&value.im;
                }
            }
            solutions.extend([solution, conjugate].map(|solution| (parts(&solution), solution)));
        }
        solutions.sort_by(|a, b| a.0.cmp(&b.0));
        if solutions.windows(2).all(|pair| pair[0].0 != pair[1].0) {
            return Ok(solutions.into_iter().map(|(_, solution)| solution).collect());
        }
        digits = 2 * digits + 1;
    }
}

impl Decimal {
    pub fn parts(&self) -> [BigRational; 2] {
        let unit = BigRational::new_raw(1.into(), BigInt::from(10).pow(self.digits));
        [&self.re, &self.im].map(|part| Rationals.mul(&part.clone().into(), &unit))
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let magnitude = |part: &BigInt| {
            let mut text = String::new();
            push_magnitude(&mut text, &part.clone().into());
            let digits = self.digits as usize;
            text.insert_str(0, &"0".repeat((digits + 1).saturating_sub(text.len())));
            text.insert(text.len() - digits, '.');
            text
        };
        write!(f, "{}{}", if self.re < BigInt::ZERO { "-" } else { "" }, magnitude(&self.re))?;
        match self.im.cmp(&BigInt::ZERO) {
            Ordering::Equal => Ok(()),
            sign => write!(f, " {} {}i", if sign.is_lt() { '-' } else { '+' }, magnitude(&self.im)),
        }
    }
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
            polynomial: Separable::new(piece.coefficients()),
            multiplicity: piece.multiplicity,
            kinds: piece.coordinates,
        };
        let (pieces, bits): (Vec<Piece>, _) =
            (pieces.into_iter().map(piece).collect(), bits_for(digits) + 64.0);
        let (mut real, mut upper) = (Vec::new(), Vec::new());
        for piece in &pieces {
            let (f, heavy) = (&piece.polynomial, piece.polynomial.coefficients.len() > 32);
            let locate = |root: Option<Root>| {
                let mut located = Located { piece, root, values: Vec::new(), bits: 0.0 };
                located.sharpen(&coordinates, bits, context).map(|()| located)
            };
            if !piece.kinds.contains(&Kind::Irrational) {
                real.push(locate(None)?);
                continue;
            }
            let roots = context.map(heavy, isolation::real_roots(&f.coefficients, context)?, |bracket| {
                f.real_root(&bracket, bits + 48.0, context)
            })?;
            if complex {
                upper.extend(context.map(heavy, f.upper_roots(&roots, context)?, |root| locate(Some(root)))?);
            }
            real.extend(context.map(heavy, roots, |root| locate(Some(root)))?);
        }
        let count = self.ring().names().len();
        let mut sorter = Sorter {
            ideal: self,
            coordinates: &coordinates,
            digits: vec![digits; count],
            resolutions: vec![None; count],
            context,
        };
        Ok(([sorter.sorted(real)?, in_pairs(upper, &coordinates, digits, context)?].concat(), sorter.digits))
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
