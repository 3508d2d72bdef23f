//! Operators on references to polynomials and ideals.
//!
//! An owned left operand has none, since `Add::add` would then hide the method `add` from a caller who
//! imports that trait.

use super::{Ideal, Polynomial};
use crate::error::Result;
use crate::runtime::Context;
use num_bigint::BigInt;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// What an operator gives: a value, or the first error of the expression. So no operator panics.
///
/// References to polynomials take `+`, `-`, `*` and exact `/`, also with an `i64` on either side. Those to
/// ideals take `+` and `*`. Operators cannot be cancelled; the methods that take a [`Context`] can.
#[doc = example!(r#"let circle = (x * x + y * y - 1).get()?;
assert_eq!(circle, ring.parse("x^2 + y^2 - 1", context)?);
assert_eq!((1 + x / y).get(), Err(Error::InexactDivision));"#)]
#[derive(Clone, Debug)]
#[must_use = "this may hold an error"]
pub struct Checked<T>(Result<T>);

impl<T> Checked<T> {
    /// The value, unless a step failed.
    #[doc = example!(r#"assert_eq!((-x / 2).get()?.to_string(), "-1/2*x");"#)]
    pub fn get(self) -> Result<T> {
        self.0
    }
}

impl<T: Clone> From<&T> for Checked<T> {
    fn from(value: &T) -> Self {
        Self(Ok(value.clone()))
    }
}

impl Checked<Polynomial> {
    /// A power.
    #[doc = example!(r#"assert_eq!((x + 1).pow(2).get()?.to_string(), "x^2 + 2*x + 1");"#)]
    pub fn pow(self, exponent: u32) -> Self {
        Self(self.0.and_then(|f| f.pow(exponent, &uncancelled())))
    }

    /// An integer in the same ring.
    fn constant(&self, n: i64) -> Self {
        Self(self.0.clone().and_then(|f| f.ring().constant(&BigInt::from(n).into())))
    }
}

fn uncancelled() -> Context {
    Context::default().with_threads(1)
}

macro_rules! operators {
    ($value:ident: $($operator:ident $method:ident),*) => {$(
        impl<R: Into<Checked<$value>>> $operator<R> for Checked<$value> {
            type Output = Self;

            fn $method(self, right: R) -> Self {
                Self(self.0.and_then(|left| $value::$method(&left, &right.into().0?, &uncancelled())))
            }
        }

        impl<R: Into<Checked<$value>>> $operator<R> for &$value {
            type Output = Checked<$value>;

            fn $method(self, right: R) -> Checked<$value> {
                Checked::from(self).$method(right)
            }
        }
    )*};
}
operators!(Polynomial: Add add, Sub sub, Mul mul, Div div);
operators!(Ideal: Add add, Mul mul);

macro_rules! with_integers {
    ($($operator:ident $method:ident),*) => {$(
        with_integers!(@each $operator $method, Checked<Polynomial>);
        with_integers!(@each $operator $method, &Polynomial);
    )*};
    (@each $operator:ident $method:ident, $operand:ty) => {
        impl $operator<i64> for $operand {
            type Output = Checked<Polynomial>;

            fn $method(self, right: i64) -> Self::Output {
                let left = Checked::<Polynomial>::from(self);
                let right = left.constant(right);
                left.$method(right)
            }
        }

        impl $operator<$operand> for i64 {
            type Output = Checked<Polynomial>;

            fn $method(self, right: $operand) -> Self::Output {
                let right = Checked::<Polynomial>::from(right);
                right.constant(self).$method(right)
            }
        }
    };
}
with_integers!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Checked<Polynomial> {
    type Output = Self;

    fn neg(self) -> Self {
        Self(self.0.and_then(|f| Polynomial::neg(&f, &uncancelled())))
    }
}

impl Neg for &Polynomial {
    type Output = Checked<Polynomial>;

    fn neg(self) -> Self::Output {
        -Checked::from(self)
    }
}

/// As [`Polynomial::equals`], but polynomials of different rings are simply unequal.
impl PartialEq for Polynomial {
    fn eq(&self, other: &Self) -> bool {
        self.equals(other, &uncancelled()) == Ok(true)
    }
}
