//! Approximations, as users see them.

use crate::algebra::number::ball::{Ball, Point, shifted};
use crate::algebra::number::decimal::{parse_digits, push_magnitude};
use crate::algebra::number::interval::Interval;
use crate::algebra::number::multiprecision::{Int, from_int};
use crate::algebra::number::{Domain, Rationals};
use crate::error::Error;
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
    pub places: i64,
    /// Whether it has significant digits and a power of 10, in place of a fixed number of places.
    has_exponent: bool,
}

/// The digits of a complex number that is not known to be rational. Those of a solution's coordinate are not all zero.
#[doc = example!(r#"let solutions = ring.parse_ideal(["x^2 = 2", "2y = 1"], context)?.solve(3, context)?;
    let Coordinate::Irrational(root) = &solutions[1].coordinates[0] else { unreachable!() };
    assert_eq!(root.to_string(), "1.414");"#)]
#[derive(Clone, Debug, Eq)]
pub struct Decimal {
    pub(crate) re: Rounded,
    pub(crate) im: Rounded,
    /// Whether the imaginary part is known to be exactly 0.
    pub(crate) is_real: bool,
}

/// By their digits.
impl PartialEq for Decimal {
    fn eq(&self, other: &Self) -> bool {
        (&self.re, &self.im) == (&other.re, &other.im)
    }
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
        Self { scaled: from_int((doubled + Int::ONE) >> 1usize), places: places.into(), has_exponent: false }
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
        while rounded.places > places.into() && !rounded.is_below(significant) {
            rounded = Self::fixed(&value, rounded.places as u32 - 1);
        }
        Ok(Self { has_exponent: true, ..rounded })
    }

    /// The most digits, up to these, that all members round to. A small number gets significant ones.
    pub(super) fn of_interval(interval: &Interval, digits: u32) -> Self {
        let zeros =
            interval.sign().filter(|sign| sign.is_ne()).map_or(0, |_| -1 - decimal_exponent(interval));
        let is_small = zeros >= digits.div_ceil(2).max(READABLE_ZEROS).min(digits).into();
        let known = interval.width().map_or(i64::MAX, |width| (-width as f64 / LOG2_10) as i64 + 1);
        let mut places = known.min(i64::from(digits) + if is_small { zeros } else { 0 });
        loop {
            let [scaled, high] = interval.scaled(places).nearest();
            if scaled == high {
                return Self { has_exponent: places < 0 || (is_small && !scaled.is_zero()), scaled, places };
            }
            places -= 1;
        }
    }

    /// `None` unless so many digits are right, to within one unit of the last.
    pub(super) fn significant(interval: &Interval, digits: u32) -> Option<Self> {
        // As in C and Python, but for the upper bound, which is where doubles end.
        const PLAIN_EXPONENTS: std::ops::Range<i64> = -4..15;
        if interval.sign()?.is_eq() {
            return Some(Self { scaled: BigInt::ZERO, places: i64::from(digits) - 1, has_exponent: false });
        }
        let leading = decimal_exponent(interval);
        // Rounding may carry into one more digit.
        [leading, leading + 1].into_iter().find_map(|exponent| {
            let places = i64::from(digits) - 1 - exponent;
            let scaled = interval.scaled(places).within_one()?;
            Some(Self { scaled, places, has_exponent: !PLAIN_EXPONENTS.contains(&exponent) })
                .filter(|rounded| rounded.is_below(digits) && !rounded.is_below(digits - 1))
        })
    }

    /// Another number to the same places, if those are known.
    pub(super) fn beside(&self, interval: &Interval) -> Option<Self> {
        Some(Self { scaled: interval.scaled(self.places).within_one()?, ..self.clone() })
    }

    /// Its places, or its significant digits if it has an exponent.
    pub(super) fn digits(&self) -> u32 {
        let significant = || self.magnitude().0.bytes().filter(u8::is_ascii_digit).count() as u32;
        if self.has_exponent { significant() } else { self.places.max(0) as u32 }
    }

    pub(super) fn enclosure(&self) -> Interval {
        Interval::around(&self.scaled.clone().into(), 1).scaled(-self.places)
    }

    pub fn is_zero(&self) -> bool {
        self.scaled.is_zero()
    }

    pub fn value(&self) -> BigRational {
        let power = BigInt::from(10).pow(self.places.unsigned_abs() as u32);
        let unit = if self.places < 0 { power.into() } else { BigRational::new_raw(1.into(), power) };
        Rationals.mul(&self.scaled.clone().into(), &unit)
    }

    /// The digits with their point, and the power of 10 if there is one.
    pub fn magnitude(&self) -> (String, Option<i64>) {
        let (mut text, places) = (String::new(), self.places.unsigned_abs() as usize);
        push_magnitude(&mut text, &self.scaled.clone().into());
        if self.has_exponent {
            let exponent = text.len() as i64 - 1 - self.places;
            text.insert_str(1, if text.len() > 1 { "." } else { "" });
            return (text, Some(exponent));
        }
        if self.places < 0 {
            return (text + &"0".repeat(if self.is_zero() { 0 } else { places }) + ".", None);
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

/// The power of 10 of the leading digit of the member nearest to 0, which is not 0.
fn decimal_exponent(interval: &Interval) -> i64 {
    let size = interval.abs();
    let mut exponent = ((size.size() + 1) as f64 / LOG2_10).floor() as i64 + 1;
    while size.scaled(-exponent).floors()[0].is_zero() {
        exponent -= 1;
    }
    exponent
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
            true => {
                Rounded::fixed(&Point::default(), if re.has_exponent { digits.asked } else { digits.places })
            }
            false => Rounded::of_part(&disc.centre.im, disc, digits)?,
        };
        Ok(Self { re, im, is_real })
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

/// With `{:#}`, a number that is not known to be real shows its imaginary part even if that is 0, and so can be read back.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.alternate() && !self.is_real {
            return write!(f, "{}{}i", self.re, self.im.written([" + ", " - "], e_notation));
        }
        f.write_str(&self.written(e_notation, "i"))
    }
}

impl Rounded {
    fn read(text: &str) -> Option<Self> {
        /// Far beyond what a computation reaches, and quick to raise 10 to.
        const MOST_PLACES: u64 = 1 << 24;
        let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let size = parse_digits(&[whole.strip_prefix('-').unwrap_or(whole), fraction].concat())?;
        let places = (fraction.len() as i64).checked_sub(exponent.parse().ok()?)?;
        let scaled = if whole.starts_with('-') { -size } else { size };
        (places.unsigned_abs() <= MOST_PLACES).then_some(Self {
            scaled,
            places,
            has_exponent: text.contains('e'),
        })
    }
}

/// The last digit of each part is taken to be off by less than 1.
#[doc = example!(r#"let root: Decimal = "0.00 - 1.41i".parse()?;
    assert_eq!(format!("{root:#}"), "0.00 - 1.41i");"#)]
impl std::str::FromStr for Decimal {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let read = || match text.split(' ').collect::<Vec<_>>()[..] {
            [re] => {
                let re = Rounded::read(re)?;
                let im = Rounded { scaled: BigInt::ZERO, places: re.digits().into(), has_exponent: false };
                Some(Self { re, im, is_real: true })
            }
            [re, sign @ ("+" | "-"), im] => {
                let im = Rounded::read(&[sign.trim_start_matches('+'), im.strip_suffix('i')?].concat())?;
                Some(Self { re: Rounded::read(re)?, im, is_real: false })
            }
            _ => None,
        };
        let is_plain = text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.ei ".contains(&byte));
        is_plain.then(read).flatten().ok_or_else(|| Error::Invalid(format!("{text:?} is not a decimal")))
    }
}
