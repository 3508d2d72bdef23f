//! Floating-point numbers for following paths: doubles and pairs of them, alone or one in each vector lane.
//!
//! Everything is inlined, so that it takes the instructions of the loop that uses it.

use std::array::from_fn;
use std::ops::{Add, Mul, Neg, Sub};

pub const LANES: usize = 8;

pub trait Real:
    Copy + Send + Sync + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Neg<Output = Self>
{
    fn of(value: f64) -> Self;
    fn reciprocal(self) -> Self;
}

/// Doubles, as the halves of a [`Pair`].
pub trait Half: Real {
    /// self * factor + term, rounded once.
    fn fused(self, factor: Self, term: Self) -> Self;
}

/// A real number that has a form in lanes.
pub trait Scalar: Real {
    type Vector: Real;
    /// Corrections below this, relative to the point, may be all rounding.
    const NOISE: f64;

    fn from_pair(value: Pair<f64>) -> Self;
    fn to_pair(self) -> Pair<f64>;
    fn spread(self) -> Self::Vector;
    fn get(vector: &Self::Vector, lane: usize) -> Self;
    fn put(self, vector: &mut Self::Vector, lane: usize);
    fn rounded(vector: &Self::Vector) -> Lanes;
}

#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Lanes(pub [f64; LANES]);

/// The sum of two doubles, which has about 104 bits (Dekker, 1971).
#[derive(Clone, Copy)]
pub struct Pair<T> {
    pub high: T,
    pub low: T,
}

#[derive(Clone, Copy)]
pub struct Complex<T> {
    pub re: T,
    pub im: T,
}

macro_rules! operators {
    ([$($generics:tt)*] $name:ty: |$a:ident, $b:ident| $sum:expr, $difference:expr, $product:expr, $negative:expr) => {
        operators!(@binary [$($generics)*] $name: Add add |$a, $b| $sum);
        operators!(@binary [$($generics)*] $name: Sub sub |$a, $b| $difference);
        operators!(@binary [$($generics)*] $name: Mul mul |$a, $b| $product);

        impl<$($generics)*> Neg for $name {
            type Output = Self;

            #[inline(always)]
            fn neg(self) -> Self {
                let $a = self;
                $negative
            }
        }
    };
    (@binary [$($generics:tt)*] $name:ty: $operator:ident $method:ident |$a:ident, $b:ident| $body:expr) => {
        impl<$($generics)*> $operator for $name {
            type Output = Self;

            #[inline(always)]
            fn $method(self, $b: Self) -> Self {
                let $a = self;
                $body
            }
        }
    };
}

operators!([] Lanes: |a, b|
    Self(from_fn(|lane| a.0[lane] + b.0[lane])),
    Self(from_fn(|lane| a.0[lane] - b.0[lane])),
    Self(from_fn(|lane| a.0[lane] * b.0[lane])),
    Self(from_fn(|lane| -a.0[lane]))
);

operators!([T: Half] Pair<T>: |a, b|
    {
        let sum = a.high + b.high;
        let taken = sum - a.high;
        Self::normalized(sum, (a.high - (sum - taken)) + (b.high - taken) + (a.low + b.low))
    },
    a + -b,
    {
        let product = a.high * b.high;
        Self::normalized(product, a.low.fused(b.high, a.high.fused(b.low, a.high.fused(b.high, -product))))
    },
    Self { high: -a.high, low: -a.low }
);

operators!([T: Real] Complex<T>: |a, b|
    Self { re: a.re + b.re, im: a.im + b.im },
    Self { re: a.re - b.re, im: a.im - b.im },
    Self { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re },
    Self { re: -a.re, im: -a.im }
);

impl Real for f64 {
    #[inline(always)]
    fn of(value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn reciprocal(self) -> Self {
        1.0 / self
    }
}

impl Half for f64 {
    #[inline(always)]
    fn fused(self, factor: Self, term: Self) -> Self {
        self.mul_add(factor, term)
    }
}

impl Real for Lanes {
    #[inline(always)]
    fn of(value: f64) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    fn reciprocal(self) -> Self {
        Self(from_fn(|lane| 1.0 / self.0[lane]))
    }
}

impl Half for Lanes {
    #[inline(always)]
    fn fused(self, factor: Self, term: Self) -> Self {
        Self(from_fn(|lane| self.0[lane].mul_add(factor.0[lane], term.0[lane])))
    }
}

impl Lanes {
    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        Self(from_fn(|lane| if other.0[lane] > self.0[lane] { other.0[lane] } else { self.0[lane] }))
    }
}

impl<T: Half> Pair<T> {
    #[inline(always)]
    fn normalized(large: T, small: T) -> Self {
        let high = large + small;
        Self { high, low: small - (high - large) }
    }
}

impl<T: Half> Real for Pair<T> {
    #[inline(always)]
    fn of(value: f64) -> Self {
        Self { high: T::of(value), low: T::of(0.0) }
    }

    #[inline(always)]
    fn reciprocal(self) -> Self {
        let guess = self.high.reciprocal();
        Self::normalized(guess, guess * ((-self.high).fused(guess, T::of(1.0)) - self.low * guess))
    }
}

impl Scalar for f64 {
    type Vector = Lanes;
    const NOISE: f64 = 1e-7;

    #[inline(always)]
    fn from_pair(value: Pair<f64>) -> Self {
        value.high
    }

    #[inline(always)]
    fn to_pair(self) -> Pair<f64> {
        Pair::of(self)
    }

    #[inline(always)]
    fn spread(self) -> Lanes {
        Lanes::of(self)
    }

    #[inline(always)]
    fn get(vector: &Lanes, lane: usize) -> Self {
        vector.0[lane]
    }

    #[inline(always)]
    fn put(self, vector: &mut Lanes, lane: usize) {
        vector.0[lane] = self;
    }

    #[inline(always)]
    fn rounded(vector: &Lanes) -> Lanes {
        *vector
    }
}

impl Scalar for Pair<f64> {
    type Vector = Pair<Lanes>;
    const NOISE: f64 = 1e-14;

    #[inline(always)]
    fn from_pair(value: Self) -> Self {
        value
    }

    #[inline(always)]
    fn to_pair(self) -> Self {
        self
    }

    #[inline(always)]
    fn spread(self) -> Pair<Lanes> {
        Pair { high: Lanes::of(self.high), low: Lanes::of(self.low) }
    }

    #[inline(always)]
    fn get(vector: &Pair<Lanes>, lane: usize) -> Self {
        Self { high: vector.high.0[lane], low: vector.low.0[lane] }
    }

    #[inline(always)]
    fn put(self, vector: &mut Pair<Lanes>, lane: usize) {
        (vector.high.0[lane], vector.low.0[lane]) = (self.high, self.low);
    }

    #[inline(always)]
    fn rounded(vector: &Pair<Lanes>) -> Lanes {
        vector.high
    }
}

impl<T: Real> Complex<T> {
    #[inline(always)]
    pub fn of(value: f64) -> Self {
        Self { re: T::of(value), im: T::of(0.0) }
    }

    #[inline(always)]
    pub fn map<U>(self, image: impl Fn(T) -> U) -> Complex<U> {
        Complex { re: image(self.re), im: image(self.im) }
    }

    #[inline(always)]
    pub fn scaled(self, factor: T) -> Self {
        Self { re: self.re * factor, im: self.im * factor }
    }

    #[inline(always)]
    pub fn conjugate(self) -> Self {
        Self { re: self.re, im: -self.im }
    }

    /// The square of the absolute value.
    #[inline(always)]
    pub fn norm(self) -> T {
        self.re * self.re + self.im * self.im
    }

    #[inline(always)]
    pub fn reciprocal(self) -> Self {
        self.conjugate().scaled(self.norm().reciprocal())
    }
}

impl Complex<f64> {
    /// On the unit circle, so many turns from 1.
    pub fn turned(turns: f64) -> Self {
        let (im, re) = (turns * std::f64::consts::TAU).sin_cos();
        Self { re, im }
    }
}
