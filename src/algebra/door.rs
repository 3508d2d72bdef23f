//! The kernel's door: where the coefficients chosen at run time become a type, once a call.

use super::coeff::{BigPrime, Field, Rationals, SmallPrime, primes};
use super::error::{Error, Result};
use super::poly::{Poly, PolyOver};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};
use std::fmt;

/// The coefficients of a ring.
#[derive(Clone, Debug, PartialEq)]
pub struct Coefficients(pub(super) AnyField);

#[derive(Clone, Debug, PartialEq)]
pub(super) enum AnyField {
    Rationals(Rationals),
    SmallPrime(SmallPrime),
    BigPrime(BigPrime),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum AnyPoly {
    Rationals(Poly<BigRational>),
    SmallPrime(Poly<i32>),
    BigPrime(Poly<BigInt>),
}

/// A field whose polynomials can be stored in an [`AnyPoly`].
pub(super) trait Stored: Field {
    fn store(&self, f: PolyOver<Self>) -> AnyPoly;
    /// The polynomial must be over this field, which holds whenever the rings were compared.
    fn view<'a>(&self, f: &'a AnyPoly) -> &'a PolyOver<Self>;
}

macro_rules! stored {
    ($($field:ident),*) => {$(
        impl Stored for $field {
            fn store(&self, f: PolyOver<Self>) -> AnyPoly {
                AnyPoly::$field(f)
            }

            fn view<'a>(&self, f: &'a AnyPoly) -> &'a PolyOver<Self> {
                let AnyPoly::$field(f) = f else { unreachable!("a polynomial is stored with its ring") };
                f
            }
        }
    )*};
}

stored!(Rationals, SmallPrime, BigPrime);

/// Evaluates `$body` with `$typed` bound to the `PolyRing` of a `Ring`, compiled for each field.
macro_rules! with_field {
    ($ring:expr, |$typed:ident| $body:expr) => {
        $crate::algebra::door::with_field!($ring, $typed, $body, Rationals SmallPrime BigPrime)
    };
    ($ring:expr, $typed:ident, $body:expr, $($kind:ident)*) => {{
        let ring: &$crate::algebra::Ring = $ring;
        match &ring.coefficients().0 {$(
            $crate::algebra::door::AnyField::$kind(field) => {
                let $typed = $crate::algebra::poly::PolyRing { field, order: ring.order(), variables: ring.names().len() };
                $body
            }
        )*}
    }};
}

/// Evaluates `$body` with `$typed` bound to the `Poly` inside an `AnyPoly`.
macro_rules! with_poly {
    ($any:expr, |$typed:ident| $body:expr) => {
        match $any {
            $crate::algebra::door::AnyPoly::Rationals($typed) => $body,
            $crate::algebra::door::AnyPoly::SmallPrime($typed) => $body,
            $crate::algebra::door::AnyPoly::BigPrime($typed) => $body,
        }
    };
}

pub(super) use {with_field, with_poly};

impl Coefficients {
    /// The rational numbers.
    pub fn rationals() -> Self {
        Self(AnyField::Rationals(Rationals))
    }

    /// The field with `p` elements. It is fastest for p < 2^31.
    pub fn prime_field(p: impl Into<BigInt>) -> Result<Self> {
        let p: BigInt = p.into();
        if p.bits() > 1 << 13 {
            return Err(Error::TooLarge("the prime of GF(p) may have at most 8192 bits".into()));
        }
        if !p.is_positive() || !primes::is_prime(p.magnitude()) {
            return Err(Error::NotPrime(p.to_string()));
        }
        Ok(Self(match p.to_i32() {
            Some(small) => AnyField::SmallPrime(SmallPrime::new(small as u32)),
            None => AnyField::BigPrime(BigPrime { modulus: p }),
        }))
    }

    /// Whether these are the rational numbers.
    pub fn is_rationals(&self) -> bool {
        matches!(self.0, AnyField::Rationals(_))
    }
}

impl fmt::Display for Coefficients {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            AnyField::Rationals(_) => f.write_str("QQ"),
            AnyField::SmallPrime(field) => write!(f, "GF({})", field.modulus()),
            AnyField::BigPrime(field) => write!(f, "GF({})", field.modulus),
        }
    }
}
