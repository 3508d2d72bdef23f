//! Approximations, as users see them.

use crate::algebra::number::ball::{Ball, Point, shifted};
use crate::algebra::number::decimal::push_magnitude;
use crate::algebra::number::multiprecision::{Int, from_int};
use crate::algebra::number::{Domain, Rationals};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use std::f64::consts::LOG2_10;
use std::fmt;

/// No cheap test tells that one part of a complex number is exactly 0. It is shown as 0 if it is smaller
/// than the number by so many digits.
const NEGLIGIBLE_DIGITS: u32 = 100;
/// So many zeros after the point never call for e-notation, unless no digit follows them.
const READABLE_ZEROS: u32 = 4;
/// Bits beyond those that are shown. They settle nearly all comparisons without a second refinement.
pub const GUARD_BITS: f64 = 64.0;

pub fn bits_for(digits: u32) -> f64 {
    f64::from(digits) * LOG2_10 + 8.0
}

/// A real number, scaled / 10^places, with an error below the last place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rounded {
    scaled: BigInt,
    pub places: u32,
    /// Whether it has significant digits in place of a fixed number of places.
    is_small: bool,
}

/// An approximation of an irrational complex number. Not both of its parts are zero.
#[doc = example!(r#"let solutions = ring.parse_ideal(["x^2 = 2", "2y = 1"], context)?.solve(3, context)?;
    let Coordinate::Irrational(root) = &solutions[1].coordinates[0] else { unreachable!() };
    assert_eq!(root.to_string(), "1.414");"#)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    pub(crate) re: Rounded,
    pub(crate) im: Rounded,
}

/// How many digits a coordinate gets.
#[derive(Clone, Copy)]
pub struct Digits {
    /// What the user asked for.
    pub asked: u32,
    /// That, or more places if it takes them to tell solutions apart.
    pub places: u32,
}

impl Rounded {
    fn fixed(value: &Point, places: u32) -> Self {
        let doubled = shifted(&(&value.re * Int::from(10).pow(places as usize)), value.exponent + 1);
        Self { scaled: from_int((doubled + Int::ONE) >> 1usize), places, is_small: false }
    }

    fn is_below(&self, digits: u32) -> bool {
        self.scaled.abs() < BigInt::from(10).pow(digits)
    }

    /// One part of a disc. The error is the number of bits that the disc must be sharpened to.
    fn of_part(part: &Int, disc: &Ball, Digits { asked, places }: Digits) -> Result<Self, f64> {
        let value = Point::real(part.clone(), disc.centre.exponent);
        if value.size() < disc.radius + 2.0 {
            return match disc.accuracy() {
                bits if bits >= bits_for(NEGLIGIBLE_DIGITS) => Ok(Self::fixed(&Point::default(), places)),
                bits if bits > 2.0 => Err(bits_for(NEGLIGIBLE_DIGITS) - disc.centre.size() + 2.0),
                _ => Err(-2.0 * disc.radius),
            };
        }
        let fixed = Self::fixed(&value, places);
        if !fixed.is_below(places.saturating_sub(asked.div_ceil(2).max(READABLE_ZEROS))) {
            return Ok(fixed);
        }
        // The size is rough, so this may be a place too many.
        let significant = asked.max(1);
        let enough = places.max(significant + (-value.size() / LOG2_10 + 0.2).max(0.0) as u32);
        if disc.radius > -bits_for(enough) {
            return Err(bits_for(enough + 1));
        }
        let mut rounded = Self::fixed(&value, enough);
        while rounded.places > places && !rounded.is_below(significant) {
            rounded = Self::fixed(&value, rounded.places - 1);
        }
        Ok(Self { is_small: true, ..rounded })
    }

    pub fn value(&self) -> BigRational {
        let unit = BigRational::new_raw(1.into(), BigInt::from(10).pow(self.places));
        Rationals.mul(&self.scaled.clone().into(), &unit)
    }

    /// The digits with their point, and the power of 10 if there is one.
    pub fn magnitude(&self) -> (String, Option<i64>) {
        let (mut text, places) = (String::new(), self.places as usize);
        push_magnitude(&mut text, &self.scaled.clone().into());
        if self.is_small {
            let exponent = text.len() as i64 - 1 - places as i64;
            text.insert_str(1, if text.len() > 1 { "." } else { "" });
            return (text, Some(exponent));
        }
        text.insert_str(0, &"0".repeat((places + 1).saturating_sub(text.len())));
        text.insert(text.len() - places, '.');
        (text, None)
    }

    fn written(&self, signs: [&str; 2], power: fn(i64) -> String) -> String {
        let ((digits, exponent), sign) = (self.magnitude(), signs[usize::from(self.scaled.is_negative())]);
        format!("{sign}{digits}{}", exponent.map(power).unwrap_or_default())
    }
}

fn e_notation(exponent: i64) -> String {
    format!("e{exponent}")
}

impl fmt::Display for Rounded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.written(["", "-"], e_notation))
    }
}

impl Decimal {
    /// The number in a disc that is sharp enough for the places. The error is the number of bits that a
    /// small part needs beyond that.
    pub(super) fn of_disc(disc: &Ball, is_real: bool, digits: Digits) -> Result<Self, f64> {
        let re = Rounded::of_part(&disc.centre.re, disc, digits)?;
        let im = match is_real {
            true => Rounded::fixed(&Point::default(), if re.is_small { digits.asked } else { digits.places }),
            false => Rounded::of_part(&disc.centre.im, disc, digits)?,
        };
        Ok(Self { re, im })
    }

    pub(super) fn conjugate(&mut self) {
        self.im.scaled = -&self.im.scaled;
    }

    /// The real and the imaginary part, as they are shown.
    #[doc = example!(r#"let solutions = ring.parse_ideal(["x^2 = 2", "2y = 1"], context)?.solve(3, context)?;
        let Coordinate::Irrational(root) = &solutions[1].coordinates[0] else { unreachable!() };
        assert_eq!(root.parts(), ["1414/1000".parse()?, "0".parse()?]);"#)]
    pub fn parts(&self) -> [BigRational; 2] {
        [self.re.value(), self.im.value()]
    }

    /// With this way to write a power of 10, and this imaginary unit.
    pub(crate) fn written(&self, power: fn(i64) -> String, unit: &str) -> String {
        let re = self.re.written(["", "-"], power);
        if self.im.scaled.is_zero() { re } else { re + &self.im.written([" + ", " - "], power) + unit }
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.written(e_notation, "i"))
    }
}
