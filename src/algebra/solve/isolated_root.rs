//! A certified solution, whose coordinates can be sharpened at will.

use super::Decimal;
use super::decimal::{Digits, bits_for};
use crate::algebra::number::ball::{Ball, Point};
use crate::algebra::number::multiprecision::to_int;
use crate::error::Result;
use crate::runtime::{Context, Gather};
use num_rational::BigRational;

#[derive(Clone, PartialEq)]
pub enum Kind {
    Open,
    Rational(BigRational),
    Irrational,
}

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

pub trait Sharpen: Send {
    /// For each coordinate a disc whose radius is at most 2^-bits. For a rational one, any disc will do.
    fn discs(&mut self, bits: f64, kinds: &[Kind], context: &Context) -> Result<Vec<Ball>>;
}

pub struct IsolatedRoot<'a> {
    pub kinds: &'a [Kind],
    multiplicity: u32,
    pub is_real: bool,
    source: Box<dyn Sharpen + 'a>,
    /// For each coordinate, a disc whose radius is at most 2^-bits.
    pub values: Vec<Ball>,
    pub bits: f64,
}

impl<'a> IsolatedRoot<'a> {
    pub fn new(kinds: &'a [Kind], multiplicity: u32, is_real: bool, source: impl Sharpen + 'a) -> Self {
        Self { kinds, multiplicity, is_real, source: Box::new(source), values: Vec::new(), bits: 0.0 }
    }

    pub fn sharpen(&mut self, bits: f64, context: &Context) -> Result<()> {
        if self.bits >= bits {
            return Ok(());
        }
        (self.values, self.bits) = (self.source.discs(bits, self.kinds, context)?, bits);
        for (value, kind) in self.values.iter_mut().zip(self.kinds) {
            if let Kind::Rational(q) = kind {
                let [above, below] = [q.numer(), q.denom()].map(|n| Ball::exact(Point::real(to_int(n), 0)));
                *value = above.div(&below, -bits - 2.0).expect("a denominator is exact, and not zero");
            }
        }
        Ok(())
    }

    /// Sharpens the values as far as their digits need, which is further for a small one.
    pub fn solution(&mut self, digits: &[Digits], context: &Context) -> Result<ComplexPoint> {
        let mut bits = bits_for(digits.iter().map(|digits| digits.places).fold(0, u32::max));
        loop {
            self.sharpen(bits, context)?;
            let coordinate = |((kind, value), &digits): ((&Kind, &Ball), &Digits)| match kind {
                Kind::Rational(q) => Ok(Value::Rational(q.clone())),
                _ => Decimal::of_disc(value, self.is_real, digits).map(Value::Irrational),
            };
            match self.kinds.iter().zip(&self.values).zip(digits).map(coordinate).gather() {
                Ok(coordinates) => return Ok(ComplexPoint { coordinates, multiplicity: self.multiplicity }),
                Err(needed) => bits = f64::max(needed, self.bits + 8.0),
            }
        }
    }
}
