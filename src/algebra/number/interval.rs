//! Real intervals with rational ends. Every operation gives one that holds all possible results.

use super::integer::check_bits;
use super::multiprecision::{BitTest, Gcd, Int, Nat, UnsignedAbs, from_int, to_int};
use crate::error::Result;
use crate::runtime::Context;
use num_bigint::BigInt;
use num_rational::BigRational;
use std::cmp::Ordering;

/// Bits that are kept below the width, so that rounding adds next to nothing to it.
const GUARD_BITS: usize = 32;

/// From low / denominator to high / denominator. The denominator is positive.
#[derive(Clone, Debug)]
pub struct Interval {
    low: Int,
    high: Int,
    denominator: Int,
}

fn floor(a: Int, positive: &Int) -> Int {
    if a < Int::ZERO { (a + Int::ONE) / positive - Int::ONE } else { a / positive }
}

fn ceiling(a: Int, positive: &Int) -> Int {
    -floor(-a, positive)
}

impl From<i64> for Interval {
    fn from(value: i64) -> Self {
        Self { low: value.into(), high: value.into(), denominator: Int::ONE }
    }
}

impl From<&BigRational> for Interval {
    fn from(value: &BigRational) -> Self {
        Self::around(value, 0)
    }
}

impl Interval {
    /// With a radius of so many units of the centre's denominator, which need not be the least one.
    pub fn around(centre: &BigRational, radius: i64) -> Self {
        let (numerator, radius) = (to_int(centre.numer()), Int::from(radius));
        Self { low: &numerator - &radius, high: numerator + radius, denominator: to_int(centre.denom()) }
    }

    /// Keeps the ends short.
    fn new(low: Int, high: Int, denominator: Int) -> Self {
        let (width, size) = ((&high - &low).bit_len(), denominator.bit_len());
        if width == 0 {
            let common = Int::from((&low).gcd(&denominator));
            return Self { high: &low / &common, low: low / &common, denominator: denominator / common };
        }
        if width <= 4 * GUARD_BITS {
            return Self { low, high, denominator };
        }
        let shift = (GUARD_BITS + size).saturating_sub(width);
        Self {
            low: floor(low << shift, &denominator),
            high: ceiling(high << shift, &denominator),
            denominator: Int::ONE << shift,
        }
    }

    pub fn bits(&self) -> usize {
        self.low.bit_len().max(self.high.bit_len()).max(self.denominator.bit_len())
    }

    pub fn is_exact(&self) -> bool {
        self.low == self.high
    }

    pub fn exact_value(&self) -> Option<BigRational> {
        let Self { low, denominator, .. } = self.is_exact().then(|| self.end(&self.low))?;
        Some(BigRational::new_raw(from_int(low), from_int(denominator)))
    }

    fn end(&self, numerator: &Int) -> Self {
        Self::new(numerator.clone(), numerator.clone(), self.denominator.clone())
    }

    pub fn has_same_ends(&self, other: &Self) -> bool {
        let is_same = |own: &Int, its: &Int| own * &other.denominator == its * &self.denominator;
        is_same(&self.low, &other.low) && is_same(&self.high, &other.high)
    }

    /// The signs of the two ends.
    pub fn signs(&self) -> [Ordering; 2] {
        [&self.low, &self.high].map(|end| end.cmp(&Int::ZERO))
    }

    /// `None` unless all members have one sign.
    pub fn sign(&self) -> Option<Ordering> {
        let [low, high] = self.signs();
        (low == high).then_some(low)
    }

    /// About the binary logarithm of the largest member in size.
    pub fn size(&self) -> i64 {
        self.low.bit_len().max(self.high.bit_len()) as i64 - self.denominator.bit_len() as i64
    }

    /// About the binary logarithm of the width, unless that is 0.
    pub fn width(&self) -> Option<i64> {
        (!self.is_exact())
            .then(|| (&self.high - &self.low).bit_len() as i64 - self.denominator.bit_len() as i64)
    }

    pub fn neg(&self) -> Self {
        Self { low: -&self.high, high: -&self.low, denominator: self.denominator.clone() }
    }

    pub fn abs(&self) -> Self {
        match self.signs() {
            [Ordering::Less, Ordering::Greater] => {
                Self { low: Int::ZERO, high: (-&self.low).max(self.high.clone()), ..self.clone() }
            }
            [Ordering::Less, _] => self.neg(),
            _ => self.clone(),
        }
    }

    /// The members that are not negative, or else 0.
    pub fn positive_part(&self) -> Self {
        let [low, high] = [&self.low, &self.high].map(|end| end.clone().max(Int::ZERO));
        Self { low, high, denominator: self.denominator.clone() }
    }

    pub fn add(&self, other: &Self) -> Self {
        let sum = |own: &Int, its: &Int| own * &other.denominator + its * &self.denominator;
        Self::new(
            sum(&self.low, &other.low),
            sum(&self.high, &other.high),
            &self.denominator * &other.denominator,
        )
    }

    pub fn max(&self, other: &Self) -> Self {
        let larger = |own: &Int, its: &Int| (own * &other.denominator).max(its * &self.denominator);
        Self::new(
            larger(&self.low, &other.low),
            larger(&self.high, &other.high),
            &self.denominator * &other.denominator,
        )
    }

    pub fn sub(&self, other: &Self) -> Self {
        self.add(&other.neg())
    }

    pub fn mul(&self, other: &Self) -> Result<Self> {
        check_bits((self.bits() + other.bits()) as u64)?;
        let mut ends = [
            &self.low * &other.low,
            &self.low * &other.high,
            &self.high * &other.low,
            &self.high * &other.high,
        ];
        ends.sort();
        let [low, _, _, high] = ends;
        Ok(Self::new(low, high, &self.denominator * &other.denominator))
    }

    pub fn square(&self) -> Result<Self> {
        let size = self.abs();
        size.mul(&size)
    }

    /// `None` if this holds 0.
    pub fn inverse(&self) -> Option<Self> {
        self.sign().filter(|sign| sign.is_ne())?;
        Some(Self::new(&self.denominator * &self.low, &self.denominator * &self.high, &self.low * &self.high))
    }

    /// The root of the positive part. Rounding leaves it right to at least so many bits.
    pub fn root(&self, degree: usize, bits: usize) -> Result<Self> {
        let Self { low, high, denominator } = self.positive_part();
        if high == Int::ZERO {
            return Ok(0.into());
        }
        let [low, high, denominator] = [low, high, denominator].map(UnsignedAbs::unsigned_abs);
        if self.is_exact() {
            let exact = self.end(&low.clone().into());
            let root = |n: &Int| {
                Some(Int::from(n.unsigned_abs().nth_root(degree))).filter(|root| root.pow(degree) == *n)
            };
            if let (Some(low), Some(denominator)) = (root(&exact.low), root(&exact.denominator)) {
                return Ok(Self { high: low.clone(), low, denominator });
            }
        }
        let shift = bits + GUARD_BITS + (self.size().min(0).unsigned_abs() as usize).div_ceil(degree);
        check_bits((shift * degree + self.bits()) as u64)?;
        let below = |end: Nat| Int::from(((end << (shift * degree)) / &denominator).nth_root(degree));
        Ok(Self::new(below(low), below(high) + Int::ONE, Int::ONE << shift))
    }

    /// Rounding leaves it right to about so many bits.
    pub fn arctangent(&self, bits: usize, context: &Context) -> Result<Self> {
        let of_end = |end: &Int| self.end(end).arctangent_of_number(bits, context);
        if self.is_exact() {
            return of_end(&self.low);
        }
        let (low, high) = (of_end(&self.low)?, of_end(&self.high)?);
        let denominator = &low.denominator * &high.denominator;
        Ok(Self::new(low.low * high.denominator, high.high * low.denominator, denominator))
    }

    /// Halves the angle until Taylor's series is short. That alternates, so its next term bounds the rest.
    fn arctangent_of_number(mut self, bits: usize, context: &Context) -> Result<Self> {
        let (one, mut halvings) = (Self::from(1), 0);
        while self.sign() != Some(Ordering::Equal)
            && (halvings == 0 || self.size() > -2 - bits.isqrt() as i64 / 4)
        {
            context.check()?;
            let divisor = one.add(&one.add(&self.square()?).root(2, bits)?);
            (self, halvings) = (self.mul(&divisor.inverse().expect("it is at least 1"))?, halvings + 1);
        }
        let (ratio, last_size) = (self.square()?.neg(), self.size() - (bits + GUARD_BITS) as i64);
        let (mut sum, mut power) = (Self::from(0), self);
        for odd in (1u64..).step_by(2) {
            context.check()?;
            if power.size() < last_size || power.sign() == Some(Ordering::Equal) {
                break;
            }
            sum = sum.add(&Self { denominator: &power.denominator * Int::from(odd), ..power.clone() });
            power = power.mul(&ratio)?;
        }
        let rest = power.abs();
        let Self { low, high, denominator } = sum.add(&Self { low: -&rest.high, ..rest });
        Ok(Self::new(low << halvings, high << halvings, denominator))
    }

    /// The floors of the ends.
    pub fn floors(&self) -> [BigInt; 2] {
        [&self.low, &self.high].map(|end| from_int(floor(end.clone(), &self.denominator)))
    }

    /// This times 10^places.
    pub fn scaled(&self, places: i64) -> Self {
        let (power, Self { low, high, denominator }) =
            (Int::from(10).pow(places.unsigned_abs() as usize), self.clone());
        match places {
            0.. => Self { low: low * &power, high: high * power, denominator },
            _ => Self { low, high, denominator: denominator * power },
        }
    }

    /// The integers nearest to the ends. Halves go away from 0.
    pub fn nearest(&self) -> [BigInt; 2] {
        let twice = &self.denominator << 1;
        [&self.low, &self.high].map(|end| {
            from_int((Int::from(end.unsigned_abs() << 1) + &self.denominator) / &twice * end.signum())
        })
    }

    /// The integer nearest to the centre, if no member is further from it than 1.
    pub fn within_one(&self) -> Option<BigInt> {
        let sum = &self.low + &self.high;
        let [nearest, _] =
            Self { low: sum.clone(), high: sum, denominator: &self.denominator << 1 }.nearest();
        let centre = to_int(&nearest) * &self.denominator;
        (&self.high - &centre <= self.denominator && centre - &self.low <= self.denominator)
            .then_some(nearest)
    }
}
