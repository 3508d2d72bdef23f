//! Complex numbers with binary fractions for parts, and discs that are sure to hold a value.
//!
//! Sizes and radii are binary logarithms, in doubles. Every bound has a bit or more to spare for their rounding.

use super::multiprecision::{BitTest, Int, Sign};

/// (re + im i) * 2^exponent, exactly.
#[derive(Clone, Default)]
pub struct Point {
    pub re: Int,
    pub im: Int,
    pub exponent: i64,
}

/// a * 2^bits, rounded down.
pub fn shifted(a: &Int, bits: i64) -> Int {
    if bits >= 0 { a << bits as usize } else { a >> bits.unsigned_abs() as usize }
}

/// The logarithm of a sum, from those of its terms.
pub fn log_sum(a: f64, b: f64) -> f64 {
    if a.min(b) == f64::NEG_INFINITY {
        a.max(b)
    } else {
        a.max(b) + (1.0 + (-(a - b).abs()).exp2()).log2() + 1e-6
    }
}

impl Point {
    pub fn real(re: Int, exponent: i64) -> Self {
        Self { re, im: Int::ZERO, exponent }
    }

    pub fn from_doubles([re, im]: [f64; 2], exponent: i64) -> Self {
        let scale = 60 - re.abs().max(im.abs()).log2().clamp(-900.0, 900.0) as i32;
        let [re, im] = [re, im].map(|part| Int::from((part * f64::from(scale).exp2()) as i64));
        Self { re, im, exponent: exponent - i64::from(scale) }
    }

    /// Zero in place of what is not a finite number.
    pub fn exactly(value: f64) -> Self {
        let (mantissa, exponent, sign) = num_traits::Float::integer_decode(value);
        match value.is_finite() && value != 0.0 {
            true => Self::real(Int::from(mantissa as i64 * i64::from(sign)), exponent.into()),
            false => Self::default(),
        }
    }

    pub fn times_power_of_two(&self, exponent: i64) -> Self {
        Self { exponent: self.exponent + exponent, ..self.clone() }
    }

    fn bits(&self) -> i64 {
        self.re.bit_len().max(self.im.bit_len()) as i64
    }

    /// The leading bits of the parts, and the power of 2 that they are in units of.
    pub fn to_doubles(&self) -> ([f64; 2], i64) {
        let dropped = (self.bits() - 62).max(0);
        ([&self.re, &self.im].map(|part| shifted(part, -dropped).to_f64().value()), self.exponent + dropped)
    }

    pub fn size(&self) -> f64 {
        let ([re, im], exponent) = self.to_doubles();
        re.hypot(im).log2() + exponent as f64
    }

    pub fn is_negative(&self) -> bool {
        self.re.sign() == Sign::Negative
    }

    /// In units of 2^exponent, with an error below two of them.
    pub fn in_units(&self, exponent: i64) -> Self {
        let bits = self.exponent - exponent;
        Self { re: shifted(&self.re, bits), im: shifted(&self.im, bits), exponent }
    }

    /// With at most so many bits.
    pub fn rounded(&self, bits: f64) -> Self {
        self.in_units(self.exponent + (self.bits() - bits as i64).max(0))
    }

    pub fn neg(&self) -> Self {
        Self { re: -&self.re, im: -&self.im, exponent: self.exponent }
    }

    pub fn conjugate(&self) -> Self {
        Self { im: -&self.im, ..self.clone() }
    }

    pub fn add(&self, other: &Self) -> Self {
        let exponent = self.exponent.min(other.exponent);
        let (a, b) = (self.in_units(exponent), other.in_units(exponent));
        Self { re: a.re + b.re, im: a.im + b.im, exponent }
    }

    pub fn sub(&self, other: &Self) -> Self {
        self.add(&other.neg())
    }

    pub fn mul(&self, other: &Self) -> Self {
        let exponent = self.exponent + other.exponent;
        if self.im.is_zero() && other.im.is_zero() {
            return Self::real(&self.re * &other.re, exponent);
        }
        Self {
            re: &self.re * &other.re - &self.im * &other.im,
            im: &self.re * &other.im + &self.im * &other.re,
            exponent,
        }
    }

    /// By a divisor that is not zero, with a relative error below 2^-bits.
    pub fn div(&self, other: &Self, bits: f64) -> Self {
        let (a, b) = (self.rounded(bits + 8.0), other.rounded(bits + 8.0));
        let (numerator, norm) = (a.mul(&b.conjugate()), b.mul(&b.conjugate()));
        let extra = (bits as i64 + 8 + norm.bits() - numerator.bits()).max(0);
        let [re, im] = [&numerator.re, &numerator.im].map(|part| shifted(part, extra) / &norm.re);
        Self { re, im, exponent: numerator.exponent - norm.exponent - extra }
    }
}

#[derive(Clone)]
pub struct Ball {
    pub centre: Point,
    pub radius: f64,
}

impl Ball {
    pub fn exact(centre: Point) -> Self {
        Self { centre, radius: f64::NEG_INFINITY }
    }

    /// How many bits of the centre are right. Above 1, the disc does not hold 0.
    pub fn accuracy(&self) -> f64 {
        let size = self.centre.size();
        if size == f64::NEG_INFINITY { size } else { size - self.radius }
    }

    /// No member is larger.
    pub fn bound(&self) -> f64 {
        log_sum(self.centre.size(), self.radius) + 1e-6
    }

    pub fn conjugate(&self) -> Self {
        Self { centre: self.centre.conjugate(), radius: self.radius }
    }

    pub fn may_be_real(&self) -> bool {
        !self.is_apart_from(&self.conjugate())
    }

    pub fn times(&self, factor: &Int) -> Self {
        let factor = Point::real(factor.clone(), 0);
        Self { centre: self.centre.mul(&factor), radius: self.radius + factor.size() + 0.01 }
    }

    pub fn is_apart_from(&self, other: &Self) -> bool {
        self.centre.sub(&other.centre).size() > log_sum(self.radius, other.radius) + 1.0
    }

    /// The quotient, unless the divisor is too vague. Rounding adds an error of about 2^`tolerance`.
    pub fn div(&self, other: &Self, tolerance: f64) -> Option<Self> {
        let (size, accuracy) = (self.bound() - other.centre.size(), other.accuracy());
        let radius = log_sum(log_sum(self.radius - other.centre.size(), size - accuracy) + 1.0, tolerance);
        (accuracy > 2.0).then(|| Self {
            centre: self.centre.div(&other.centre, (size - tolerance).max(0.0) + 2.0),
            radius,
        })
    }
}
