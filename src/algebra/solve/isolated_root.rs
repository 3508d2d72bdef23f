//! A solution as a certified root, whose coordinates can be sharpened at will.

use super::Decimal;
use super::decimal::{Digits, bits_for};
use super::rational_split::{Coordinates, Kind, RootClass};
use super::roots::{Root, Separable};
use crate::algebra::number::ball::{Ball, Point};
use crate::algebra::number::multiprecision::{Int, to_int};
use crate::algebra::univariate::evaluate_on_ball;
use crate::error::Result;
use crate::runtime::{Context, Gather};
use num_rational::BigRational;
use std::cell::LazyCell;

#[derive(Clone)]
pub enum Value {
    Rational(BigRational),
    Irrational(Decimal),
}

#[derive(Clone)]
pub struct ComplexPoint {
    pub coordinates: Vec<Value>,
    pub multiplicity: u32,
}

pub struct IsolatedRoot<'a> {
    pub class: &'a RootClass,
    /// That of the class.
    pub polynomial: &'a Separable,
    /// `None` if all coordinates are rational.
    pub root: Option<Root>,
    pub is_real: bool,
    /// For each coordinate, a disc whose radius is at most 2^-bits.
    pub values: Vec<Ball>,
    pub bits: f64,
}

impl IsolatedRoot<'_> {
    pub fn sharpen(&mut self, coordinates: &Coordinates, bits: f64, context: &Context) -> Result<()> {
        let mut precision = self.root.as_ref().map_or(0.0, |root| root.loss) + bits + 32.0;
        while self.bits < bits {
            context.phase("refining solutions").done = Some((precision as usize, "bits"));
            if let Some(root) = &mut self.root {
                *root = self.polynomial.refine(root, precision, context)?;
            }
            let at_root =
                |f: &[Int]| self.root.as_ref().map(|root| evaluate_on_ball(f, &root.disc, precision));
            let (denominator, whole) = (LazyCell::new(|| at_root(&coordinates.denominator)), |n: Int| {
                Ball::exact(Point::real(n, 0))
            });
            let value = |(variable, kind): (usize, &Kind)| {
                if let Kind::Rational(q) = kind {
                    return whole(to_int(q.numer())).div(&whole(to_int(q.denom())), -bits - 2.0);
                }
                if coordinates.is_root[variable] {
                    return self.root.as_ref().map(|root| root.disc.clone());
                }
                let [above, below] =
                    [0, 1].map(|part| Point::real(coordinates.scales[variable][part].clone(), 0));
                let times = |ball: Ball, factor: Point| Ball {
                    centre: ball.centre.mul(&factor),
                    radius: ball.radius + factor.size() + 0.01,
                };
                times(at_root(&coordinates.numerators[variable])?, above)
                    .div(&times(Option::clone(&denominator)?, below), -bits - 2.0)
            };
            let mut values = Vec::new();
            for next in self.class.kinds.iter().enumerate().map(value) {
                context.check()?;
                match next {
                    Some(value) if value.radius <= -bits => values.push(value),
                    vague => {
                        precision += vague.map_or(precision, |value| value.radius + bits + 32.0);
                        break;
                    }
                }
            }
            if values.len() == self.class.kinds.len() {
                (self.values, self.bits) = (values, bits);
            }
        }
        Ok(())
    }

    /// Sharpens the values as far as their digits need, which is further for a small one.
    pub fn solution(
        &mut self,
        coordinates: &Coordinates,
        digits: &[Digits],
        context: &Context,
    ) -> Result<ComplexPoint> {
        let mut bits = bits_for(digits.iter().map(|digits| digits.places).fold(0, u32::max));
        loop {
            self.sharpen(coordinates, bits, context)?;
            let coordinate = |((kind, value), &digits): ((&Kind, &Ball), &Digits)| match kind {
                Kind::Rational(q) => Ok(Value::Rational(q.clone())),
                _ => Decimal::of_disc(value, self.is_real, digits).map(Value::Irrational),
            };
            match self.class.kinds.iter().zip(&self.values).zip(digits).map(coordinate).gather() {
                Ok(coordinates) => {
                    return Ok(ComplexPoint { coordinates, multiplicity: self.class.multiplicity });
                }
                Err(needed) => bits = f64::max(needed, self.bits + 8.0),
            }
        }
    }
}
