//! The one dispatch: where the coefficients chosen at run time become a type, once a call.

use crate::algebra::factor::{Fraction, Fractions};
use crate::algebra::number::{BigPrime, Domain, Integers, Rationals, SmallPrime};
use crate::algebra::sparse::{Poly, PolyOver};
use crate::algebra::univariate::{Algebraic, ExtensionField};
use num_bigint::BigInt;
use num_rational::BigRational;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum AnyDomain {
    Rationals(Rationals),
    SmallPrime(SmallPrime),
    BigPrime(BigPrime),
    Integers(Integers),
    Fractions(Fractions),
    ExtensionField(ExtensionField),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum AnyPoly {
    Rationals(Poly<BigRational>),
    SmallPrime(Poly<i32>),
    BigPrime(Poly<BigInt>),
    Integers(Poly<BigInt>),
    Fractions(Poly<Fraction>),
    ExtensionField(Poly<Algebraic>),
}

/// A domain whose polynomials can be stored in an [`AnyPoly`].
pub(super) trait Stored: Domain {
    fn store(&self, f: PolyOver<Self>) -> AnyPoly;
    /// The polynomial must be over this domain, which holds whenever the rings were compared.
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

stored!(Rationals, SmallPrime, BigPrime, Integers, Fractions, ExtensionField);

/// Evaluates `$body` with `$typed` bound to the `PolyRing` of a `Ring`, compiled for each domain. A
/// second body, if there is one, serves the domains that are not fields.
macro_rules! with_domain {
    ($ring:expr, |$typed:ident| $body:expr) => {
        $crate::algebra::api::dispatch::with_domain!($ring, |$typed| $body, |$typed| $body)
    };
    ($ring:expr, |$typed:ident| $body:expr, |$other:ident| $otherwise:expr) => {
        $crate::algebra::api::dispatch::with_domain!(
            @arms $ring, Rationals $typed $body, SmallPrime $typed $body, BigPrime $typed $body, Fractions $typed $body,
            ExtensionField $typed $body, Integers $other $otherwise
        )
    };
    (@arms $ring:expr, $($kind:ident $typed:ident $body:expr),*) => {{
        let ring: &$crate::algebra::Ring = $ring;
        match &ring.coefficients().domain {$(
            $crate::algebra::api::dispatch::AnyDomain::$kind(field) => {
                let $typed = $crate::algebra::sparse::PolyRing { field, order: ring.order(), variables: ring.names().len() };
                $body
            }
        )*}
    }};
}

/// As [`with_domain`], for a body that does arithmetic on coefficients and gives a `Result`. That
/// arithmetic sees the context.
macro_rules! compute_in {
    ($ring:expr, $context:expr, |$typed:ident| $body:expr) => {
        $crate::algebra::api::dispatch::compute_in!($ring, $context, |$typed| $body, |$typed| $body)
    };
    ($ring:expr, $context:expr, |$typed:ident| $body:expr, |$other:ident| $otherwise:expr) => {
        $crate::algebra::api::dispatch::with_domain!(
            @arms $ring, Rationals $typed $body, SmallPrime $typed $body, BigPrime $typed $body,
            Fractions outer outer.field.during($context, |field| {
                let $typed = $crate::algebra::sparse::PolyRing { field, ..outer };
                $body
            }),
            ExtensionField $typed $body, Integers $other $otherwise
        )
    };
}

/// Evaluates `$body` with `$typed` bound to the domain of some `Coefficients`.
macro_rules! with_coefficients {
    ($coefficients:expr, |$typed:ident| $body:expr) => {
        match &$coefficients.domain {
            AnyDomain::Rationals($typed) => $body,
            AnyDomain::SmallPrime($typed) => $body,
            AnyDomain::BigPrime($typed) => $body,
            AnyDomain::Integers($typed) => $body,
            AnyDomain::Fractions($typed) => $body,
            AnyDomain::ExtensionField($typed) => $body,
        }
    };
}

/// Evaluates `$body` with `$typed` bound to the `Poly` inside an `AnyPoly`.
macro_rules! with_poly {
    ($any:expr, |$typed:ident| $body:expr) => {
        match $any {
            $crate::algebra::api::dispatch::AnyPoly::Rationals($typed) => $body,
            $crate::algebra::api::dispatch::AnyPoly::SmallPrime($typed) => $body,
            $crate::algebra::api::dispatch::AnyPoly::Fractions($typed) => $body,
            $crate::algebra::api::dispatch::AnyPoly::ExtensionField($typed) => $body,
            $crate::algebra::api::dispatch::AnyPoly::BigPrime($typed)
            | $crate::algebra::api::dispatch::AnyPoly::Integers($typed) => $body,
        }
    };
}

/// Evaluates `$body` with `$typed` bound to the `PolyRing` of a `Ring` over ZZ or GF(p).
macro_rules! with_factoring_domain {
    ($ring:expr, |$typed:ident| $body:expr) => {
        $crate::algebra::api::dispatch::with_factoring_domain!($ring, $typed, $body, Integers SmallPrime BigPrime)
    };
    ($ring:expr, $typed:ident, $body:expr, $($kind:ident)*) => {
        match &$ring.coefficients().domain {
            $($crate::algebra::api::dispatch::AnyDomain::$kind(field) => {
                let $typed = $crate::algebra::sparse::PolyRing { field, order: $ring.order(), variables: $ring.names().len() };
                $body
            })*
            _ => unreachable!("denominators were cleared"),
        }
    };
}

pub(super) use {compute_in, with_coefficients, with_domain, with_factoring_domain, with_poly};
