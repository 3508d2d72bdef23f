//! Arithmetic on approximations. Each is a rectangle of the complex plane that is sure to hold the true value.

use super::decimal::{Decimal, Rounded};
use crate::algebra::number::interval::Interval;
use crate::error::{Error, Result};
use crate::runtime::Context;
use num_bigint::BigInt;
use num_rational::BigRational;
use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::f64::consts::LOG2_10;

/// As many as `solve` gives.
pub const USUAL_DIGITS: u32 = 15;
/// Roots and angles are found to so many digits more than they show. These cost next to nothing.
const SPARE_DIGITS: u32 = 100;

#[derive(Clone, Debug)]
pub struct Approximation {
    re: Interval,
    /// Exactly 0 if the number is known to be real.
    im: Interval,
    /// The most places that it shows, or significant digits if it is small.
    pub digits: u32,
}

impl From<&BigRational> for Approximation {
    fn from(value: &BigRational) -> Self {
        Self { re: value.into(), im: 0.into(), digits: 0 }
    }
}

/// A coordinate of a solution.
impl From<&Decimal> for Approximation {
    fn from(decimal: &Decimal) -> Self {
        let im = if decimal.is_real { 0.into() } else { decimal.im.enclosure() };
        Self { re: decimal.re.enclosure(), im, digits: decimal.re.digits().max(decimal.im.digits()) }
    }
}

fn undecided(question: &str) -> Error {
    Error::Undecided(question.into())
}

impl Approximation {
    /// It will show at least so many digits, where they are known.
    pub fn showing(self, digits: u32) -> Self {
        Self { digits: self.digits.max(digits), ..self }
    }

    fn real(&self, re: Interval) -> Self {
        Self { re, im: 0.into(), digits: self.digits }
    }

    fn working_bits(&self) -> usize {
        (f64::from(self.digits + SPARE_DIGITS) * LOG2_10) as usize
    }

    pub fn bits(&self) -> usize {
        self.re.bits().max(self.im.bits())
    }

    pub fn is_real(&self) -> bool {
        self.im.sign() == Some(Equal)
    }

    pub fn exact_value(&self) -> Option<BigRational> {
        self.re.exact_value().filter(|_| self.is_real())
    }

    pub fn has_same_bounds(&self, other: &Self) -> bool {
        self.re.has_same_ends(&other.re) && self.im.has_same_ends(&other.im)
    }

    /// `None` if the digits cannot tell.
    pub fn is_zero(&self) -> Option<bool> {
        match [self.re.sign(), self.im.sign()] {
            [Some(Equal), Some(Equal)] => Some(true),
            [Some(Less | Greater), _] | [_, Some(Less | Greater)] => Some(false),
            _ => None,
        }
    }

    fn on_real_line(&self) -> Result<&Interval> {
        match self.im.sign() {
            Some(Equal) => Ok(&self.re),
            Some(_) => {
                Err(Error::Invalid(format!("this needs a real number, and {} is not one", self.to_decimal())))
            }
            None => Err(Error::Invalid(format!(
                "this needs a real number, and {} may not be one",
                self.to_decimal()
            ))),
        }
    }

    /// The signs of the least and the greatest possible value.
    pub fn signs(&self) -> Result<[Ordering; 2]> {
        Ok(self.on_real_line()?.signs())
    }

    pub fn neg(&self) -> Self {
        Self { re: self.re.neg(), im: self.im.neg(), digits: self.digits }
    }

    pub fn add(&self, other: &Self) -> Self {
        Self { re: self.re.add(&other.re), im: self.im.add(&other.im), digits: self.digits.max(other.digits) }
    }

    pub fn max(&self, other: &Self) -> Result<Self> {
        Ok(self.real(self.on_real_line()?.max(other.on_real_line()?)).showing(other.digits))
    }

    pub fn mul(&self, other: &Self) -> Result<Self> {
        let mut product = self.real(self.re.mul(&other.re)?).showing(other.digits);
        if !(self.is_real() && other.is_real()) {
            product.re = product.re.sub(&self.im.mul(&other.im)?);
            product.im = self.re.mul(&other.im)?.add(&self.im.mul(&other.re)?);
        }
        Ok(product)
    }

    fn norm(&self) -> Result<Interval> {
        Ok(self.re.square()?.add(&self.im.square()?))
    }

    pub fn inverse(&self) -> Result<Self> {
        let inverse = |divisor: &Interval| {
            divisor.inverse().ok_or_else(|| match self.is_zero() {
                Some(true) => Error::DivisionByZero,
                _ => undecided("whether the divisor is 0"),
            })
        };
        if self.is_real() {
            return Ok(self.real(inverse(&self.re)?));
        }
        Self { im: self.im.neg(), ..self.clone() }.mul(&self.real(inverse(&self.norm()?)?))
    }

    pub fn pow(&self, exponent: &BigInt, context: &Context) -> Result<Self> {
        let base = if *exponent < BigInt::ZERO { self.inverse()? } else { self.clone() };
        (0..exponent.bits()).rev().try_fold(self.real(1.into()), |power, bit| {
            context.check()?;
            let square = if power.is_real() { power.real(power.re.square()?) } else { power.mul(&power)? };
            if exponent.magnitude().bit(bit) { square.mul(&base) } else { Ok(square) }
        })
    }

    pub fn abs(&self) -> Result<Self> {
        Ok(self.real(if self.is_real() {
            self.re.abs()
        } else {
            self.norm()?.root(2, self.working_bits())?
        }))
    }

    /// The principal one: its real part is positive, or else its imaginary part is not negative.
    pub fn sqrt(&self) -> Result<Self> {
        let root = |square: &Interval| square.root(2, self.working_bits());
        if self.is_real() {
            return Ok(Self { re: root(&self.re)?, im: root(&self.re.neg())?, digits: self.digits });
        }
        let half = Interval::from(&BigRational::new(1.into(), 2.into()));
        // The larger part is found without cancellation, and the other from their product.
        let larger = root(&self.abs()?.re.add(&self.re.abs()).mul(&half)?)?;
        let smaller =
            self.im.mul(&half)?.mul(&larger.inverse().ok_or_else(|| undecided("whether this is 0"))?)?;
        let (re, im) = match (self.re.signs()[0], self.im.sign()) {
            (Equal | Greater, _) => (larger, smaller),
            (_, Some(sign)) if self.re.signs()[1] != Greater => {
                (smaller.abs(), if sign == Less { larger.neg() } else { larger })
            }
            (_, Some(_)) => {
                let re = root(&self.abs()?.re.add(&self.re).mul(&half)?)?;
                let im =
                    self.im.mul(&half)?.mul(&re.inverse().ok_or_else(|| undecided("whether this is 0"))?)?;
                (re, im)
            }
            (_, None) => return Err(undecided("on which side of the negative numbers this lies")),
        };
        Ok(Self { re, im, digits: self.digits })
    }

    /// Any root but the square root is of a number that is not negative.
    pub fn root(&self, degree: usize) -> Result<Self> {
        match degree {
            2 => self.sqrt(),
            _ => match self.signs()? {
                [_, Less] => {
                    Err(Error::Invalid("only the square root of a negative number has one meaning".into()))
                }
                [Less, _] => Err(undecided("whether this is negative")),
                _ => Ok(self.real(self.re.root(degree, self.working_bits())?)),
            },
        }
    }

    /// The angle of the point (x, y), above -π and up to π.
    pub fn angle(y: &Self, x: &Self, context: &Context) -> Result<Self> {
        let point = Self {
            re: x.on_real_line()?.clone(),
            im: y.on_real_line()?.clone(),
            digits: x.digits.max(y.digits),
        };
        let (x, y, radius) = (&point.re, &point.im, point.abs()?.re);
        let quotient =
            |a: &Interval, b: &Interval| {
                a.mul(&b.inverse().ok_or_else(|| {
                    undecided("whether the point is on the half line where the angle jumps")
                })?)
            };
        // The tangent of half the angle, or of a quarter of it.
        let (tangent, parts) = match (x.sign(), y.sign()) {
            (Some(Equal), Some(Equal)) => return Err(Error::Invalid("the origin has no angle".into())),
            (Some(Greater), _) => (quotient(y, &radius.add(x))?, 2),
            (Some(Less), Some(Equal)) => (1.into(), 4),
            _ => (quotient(&radius.sub(x), y)?, 2),
        };
        Ok(point.real(tangent.arctangent(point.working_bits(), context)?.mul(&parts.into())?))
    }

    pub fn floor(&self) -> Result<BigInt> {
        let [low, high] = self.on_real_line()?.floors();
        if low == high { Ok(low) } else { Err(undecided("between which integers this lies")) }
    }

    /// The integer nearest to this times 10^places. Halves go away from 0.
    pub fn round(&self, places: i64) -> Result<BigInt> {
        let [low, high] = self.on_real_line()?.scaled(places).nearest();
        if low == high { Ok(low) } else { Err(undecided("which way this rounds")) }
    }

    /// Only the digits that all possible values round to.
    pub fn to_decimal(&self) -> Decimal {
        let [re, im] = [&self.re, &self.im].map(|part| Rounded::of_interval(part, self.digits.max(1)));
        Decimal { re, im, is_real: self.is_real() }
    }

    /// With so many significant digits in each part. The smaller part of a complex number may have fewer.
    pub fn significant(&self, digits: u32) -> Result<String> {
        let parts = [&self.re, &self.im].map(|part| Rounded::significant(part, digits));
        let text = match parts {
            [Some(re), _] if self.is_real() => Some(written(&re)),
            [Some(re), Some(im)] => Some(joined([re, im])),
            [Some(re), None] => re.beside(&self.im).map(|im| [re, im]).map(joined),
            [None, Some(im)] if !self.is_real() => im.beside(&self.re).map(|re| [re, im]).map(joined),
            _ => None,
        };
        text.ok_or_else(|| undecided(&format!("{digits} significant digits of {}", self.to_decimal())))
    }
}

fn written(part: &Rounded) -> String {
    part.to_string().trim_end_matches('.').into()
}

fn joined([re, im]: [Rounded; 2]) -> String {
    let (re, im) = (written(&re), written(&im));
    im.strip_prefix('-').map_or_else(|| format!("{re} + {im}i"), |size| format!("{re} - {size}i"))
}
