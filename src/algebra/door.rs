//! The kernel's door: where the coefficients chosen at run time become a type, once a call.

use crate::algebra::monomial::Order;
use crate::algebra::number::{BigPrime, Domain, Integers, Rationals, SmallPrime, primes};
use crate::algebra::parameters::{Fraction, Fractions};
use crate::algebra::ring::Ring;
use crate::algebra::sparse::{Poly, PolyOver};
use crate::error::{Error, Result};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};
use std::fmt;

/// The coefficients of a ring.
#[derive(Clone, Debug)]
pub struct Coefficients {
    pub(super) domain: AnyDomain,
    /// The m of `Zmod(m)`, whose residues are shown from 0 up. If it is a prime, the domain is GF(m).
    pub(super) modulus: Option<BigInt>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum AnyDomain {
    Rationals(Rationals),
    SmallPrime(SmallPrime),
    BigPrime(BigPrime),
    Integers(Integers),
    Fractions(Fractions),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum AnyPoly {
    Rationals(Poly<BigRational>),
    SmallPrime(Poly<i32>),
    BigPrime(Poly<BigInt>),
    Integers(Poly<BigInt>),
    Fractions(Poly<Fraction>),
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

stored!(Rationals, SmallPrime, BigPrime, Integers, Fractions);

/// Evaluates `$body` with `$typed` bound to the `PolyRing` of a `Ring`, compiled for each domain. A
/// second body, if there is one, serves the domains that are not fields.
macro_rules! with_domain {
    ($ring:expr, |$typed:ident| $body:expr) => {
        $crate::algebra::door::with_domain!($ring, |$typed| $body, |$typed| $body)
    };
    ($ring:expr, |$typed:ident| $body:expr, |$other:ident| $otherwise:expr) => {
        $crate::algebra::door::with_domain!(
            @arms $ring, Rationals $typed $body, SmallPrime $typed $body, BigPrime $typed $body, Fractions $typed $body,
            Integers $other $otherwise
        )
    };
    (@arms $ring:expr, $($kind:ident $typed:ident $body:expr),*) => {{
        let ring: &$crate::algebra::Ring = $ring;
        match &ring.coefficients().domain {$(
            $crate::algebra::door::AnyDomain::$kind(field) => {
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
        $crate::algebra::door::compute_in!($ring, $context, |$typed| $body, |$typed| $body)
    };
    ($ring:expr, $context:expr, |$typed:ident| $body:expr, |$other:ident| $otherwise:expr) => {
        $crate::algebra::door::with_domain!(
            @arms $ring, Rationals $typed $body, SmallPrime $typed $body, BigPrime $typed $body,
            Fractions outer outer.field.during($context, |field| {
                let $typed = $crate::algebra::sparse::PolyRing { field, ..outer };
                $body
            }),
            Integers $other $otherwise
        )
    };
}

/// Evaluates `$body` with `$typed` bound to the `Poly` inside an `AnyPoly`.
macro_rules! with_poly {
    ($any:expr, |$typed:ident| $body:expr) => {
        match $any {
            $crate::algebra::door::AnyPoly::Rationals($typed) => $body,
            $crate::algebra::door::AnyPoly::SmallPrime($typed) => $body,
            $crate::algebra::door::AnyPoly::Fractions($typed) => $body,
            $crate::algebra::door::AnyPoly::BigPrime($typed)
            | $crate::algebra::door::AnyPoly::Integers($typed) => $body,
        }
    };
}

pub(super) use {compute_in, with_domain, with_poly};

/// Testing a longer number for primality would take many seconds.
const MAX_PRIME_BITS: u64 = 1 << 13;

impl Coefficients {
    /// The rational numbers.
    pub fn rationals() -> Self {
        Self { domain: AnyDomain::Rationals(Rationals), modulus: None }
    }

    /// The field with `p` elements. It is fastest for p < 2^31.
    pub fn prime_field(p: impl Into<BigInt>) -> Result<Self> {
        let p: BigInt = p.into();
        if p.bits() > MAX_PRIME_BITS {
            return Err(Error::TooLarge(format!(
                "the prime of GF(p) may have at most {MAX_PRIME_BITS} bits"
            )));
        }
        if !p.is_positive() || !primes::is_prime(p.magnitude()) {
            return Err(Error::NotPrime(p.to_string()));
        }
        let domain = match p.to_i32() {
            Some(small) => AnyDomain::SmallPrime(SmallPrime::new(small as u32)),
            None => AnyDomain::BigPrime(BigPrime { modulus: p }),
        };
        Ok(Self { domain, modulus: None })
    }

    /// The integers.
    pub fn integers() -> Self {
        Self { domain: AnyDomain::Integers(Integers { modulus: None }), modulus: None }
    }

    /// The integers modulo `m`, which is at least 2 and is never factored.
    pub fn integers_modulo(m: impl Into<BigInt>) -> Result<Self> {
        let m: BigInt = m.into();
        if m < 2.into() {
            return Err(Error::Invalid(format!("the modulus must be at least 2, not {m}")));
        }
        let domain = Self::prime_field(m.clone()).map_or_else(
            |_| AnyDomain::Integers(Integers { modulus: Some(m.clone()) }),
            |field| field.domain,
        );
        Ok(Self { domain, modulus: Some(m) })
    }

    /// The rational functions in these parameters, and in any that this field has already.
    pub fn with_parameters(&self, names: impl IntoIterator<Item = impl Into<String>>) -> Result<Self> {
        let whole = match &self.domain {
            AnyDomain::Integers(_) => {
                return Err(Error::Invalid(format!("parameters need a field, and {self} is not one")));
            }
            AnyDomain::Rationals(_) => Self::integers(),
            AnyDomain::Fractions(field) => field.ring.coefficients().clone(),
            _ => Self { modulus: None, ..self.clone() },
        };
        let names = self.parameters().iter().cloned().chain(names.into_iter().map(Into::into));
        Ok(Self {
            domain: AnyDomain::Fractions(Fractions::new(Ring::new(whole, names, Order::Grevlex)?)),
            modulus: None,
        })
    }

    /// The names of the parameters.
    pub fn parameters(&self) -> &[String] {
        if let AnyDomain::Fractions(field) = &self.domain { field.ring.names() } else { &[] }
    }

    /// Whether these are the rational numbers.
    pub fn is_rationals(&self) -> bool {
        matches!(self.domain, AnyDomain::Rationals(_))
    }

    /// Whether every non-zero coefficient has an inverse.
    pub fn is_field(&self) -> bool {
        !matches!(self.domain, AnyDomain::Integers(_))
    }

    /// The least positive integer that is zero here, or 0 if there is none.
    pub(crate) fn characteristic(&self) -> BigInt {
        match &self.domain {
            AnyDomain::SmallPrime(field) => field.modulus().into(),
            AnyDomain::BigPrime(field) => field.modulus.clone(),
            AnyDomain::Fractions(field) => field.ring.coefficients().characteristic(),
            _ => self.modulus.clone().unwrap_or_default(),
        }
    }

    /// Whether the coefficients are numbers, as in QQ and ZZ, rather than residues.
    pub(crate) fn are_numbers(&self) -> bool {
        matches!(self.domain, AnyDomain::Rationals(_) | AnyDomain::Integers(Integers { modulus: None }))
    }
}

/// `Zmod(p)` is `GF(p)`, written another way.
impl PartialEq for Coefficients {
    fn eq(&self, other: &Self) -> bool {
        self.domain == other.domain
    }
}

impl fmt::Display for Coefficients {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.modulus, &self.domain) {
            (Some(modulus), _) => write!(f, "Zmod({modulus})"),
            (_, AnyDomain::Rationals(_)) => f.write_str("QQ"),
            (_, AnyDomain::Integers(_)) => f.write_str("ZZ"),
            (_, AnyDomain::Fractions(field)) => match field.ring.coefficients() {
                whole if whole.is_field() => write!(f, "{whole}({})", self.parameters().join(", ")),
                _ => write!(f, "QQ({})", self.parameters().join(", ")),
            },
            _ => write!(f, "GF({})", self.characteristic()),
        }
    }
}
