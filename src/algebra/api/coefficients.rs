//! The coefficients of a ring, chosen at run time.

use super::dispatch::{AnyDomain, with_coefficients};
use super::ring::Ring;
use crate::algebra::factor::{Fractions, ParameterBase};
use crate::algebra::monomial::Order;
use crate::algebra::number::{BigPrime, Integers, Measured, Rationals, SmallPrime, primes};
use crate::error::{Error, Result};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use std::fmt;

/// The coefficients of a ring.
#[doc = example!(r#"let ring = Ring::new(Coefficients::prime_field(7)?, ["x"], Order::Lex)?;
    assert_eq!(ring.parse("(x + 1)^7", context)?.to_string(), "x^7 + 1");"#)]
#[derive(Clone, Debug)]
pub struct Coefficients {
    pub(super) domain: AnyDomain,
    /// The m of `Zmod(m)`, whose residues are shown from 0 up. If it is a prime, the domain is GF(m).
    pub(super) modulus: Option<BigInt>,
    /// With parameters, the ring of numerators and denominators.
    pub(super) parameter_ring: Option<Ring>,
}

/// Testing a longer number for primality would take many seconds.
const MAX_PRIME_BITS: u64 = 1 << 13;

impl Coefficients {
    /// The rational numbers.
    #[doc = example!(r#"assert_eq!(Coefficients::rationals().to_string(), "QQ");"#)]
    pub fn rationals() -> Self {
        Self { domain: AnyDomain::Rationals(Rationals), modulus: None, parameter_ring: None }
    }

    /// The field with `p` elements. It is fastest for p < 2^31.
    #[doc = example!("assert!(Coefficients::prime_field(32003).is_ok() && Coefficients::prime_field(6).is_err());")]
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
        Ok(Self { domain, modulus: None, parameter_ring: None })
    }

    /// The integers.
    #[doc = example!(r#"assert_eq!(Coefficients::integers().to_string(), "ZZ");"#)]
    pub fn integers() -> Self {
        Self { domain: AnyDomain::Integers(Integers { modulus: None }), modulus: None, parameter_ring: None }
    }

    /// The integers modulo `m`, which is at least 2 and is never factored.
    #[doc = example!(r#"assert_eq!(Coefficients::integers_modulo(12)?.to_string(), "Zmod(12)");"#)]
    pub fn integers_modulo(m: impl Into<BigInt>) -> Result<Self> {
        let m: BigInt = m.into();
        if m < 2.into() {
            return Err(Error::Invalid(format!("the modulus must be at least 2, not {m}")));
        }
        let domain = Self::prime_field(m.clone()).map_or_else(
            |_| AnyDomain::Integers(Integers { modulus: Some(m.clone()) }),
            |field| field.domain,
        );
        Ok(Self { domain, modulus: Some(m), parameter_ring: None })
    }

    /// The rational functions in these parameters, and in any that this field has already.
    #[doc = example!(r#"assert_eq!(Coefficients::rationals().with_parameters(["a", "b"])?.to_string(), "QQ(a, b)");"#)]
    pub fn with_parameters(&self, names: impl IntoIterator<Item = impl Into<String>>) -> Result<Self> {
        let whole = match &self.parameter_ring {
            Some(ring) => ring.coefficients().clone(),
            None if self.is_rationals() => Self::integers(),
            None => Self { modulus: None, ..self.clone() },
        };
        let base = match whole.domain.clone() {
            AnyDomain::SmallPrime(field) => ParameterBase::SmallPrime(field),
            AnyDomain::BigPrime(field) => ParameterBase::BigPrime(field),
            AnyDomain::Integers(integers) if self.is_field() => ParameterBase::Integers(integers),
            _ => return Err(Error::Invalid(format!("parameters need a field, and {self} is not one"))),
        };
        let names = self.parameters().iter().cloned().chain(names.into_iter().map(Into::into));
        let ring = Ring::new(whole, names, Order::Grevlex)?;
        Ok(Self {
            domain: AnyDomain::Fractions(Fractions::new(base, ring.names().len())),
            modulus: None,
            parameter_ring: Some(ring),
        })
    }

    /// The names of the parameters.
    #[doc = example!(r#"assert_eq!(Coefficients::rationals().with_parameters(["a"])?.parameters(), ["a"]);"#)]
    pub fn parameters(&self) -> &[String] {
        self.parameter_ring.as_ref().map_or(&[], Ring::names)
    }

    /// Whether these are the rational numbers.
    #[doc = example!("assert!(ring.coefficients().is_rationals());")]
    pub fn is_rationals(&self) -> bool {
        matches!(self.domain, AnyDomain::Rationals(_))
    }

    /// Whether every non-zero coefficient has an inverse.
    #[doc = example!("assert!(Coefficients::integers_modulo(7)?.is_field() && !Coefficients::integers().is_field());")]
    pub fn is_field(&self) -> bool {
        with_coefficients!(self, |domain| domain.is_field())
    }

    /// The least positive integer that is zero here, or 0 if there is none.
    pub(crate) fn characteristic(&self) -> BigInt {
        with_coefficients!(self, |domain| domain.characteristic())
    }

    /// Whether the coefficients are numbers, as in QQ and ZZ, rather than residues.
    pub(crate) fn are_numbers(&self) -> bool {
        with_coefficients!(self, |domain| domain.are_numbers())
    }
}

/// `Zmod(p)` is `GF(p)`, written another way.
impl PartialEq for Coefficients {
    fn eq(&self, other: &Self) -> bool {
        self.domain == other.domain && self.parameters() == other.parameters()
    }
}

impl fmt::Display for Coefficients {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.modulus, &self.domain) {
            (Some(modulus), _) => write!(f, "Zmod({modulus})"),
            (_, AnyDomain::Rationals(_)) => f.write_str("QQ"),
            (_, AnyDomain::Integers(_)) => f.write_str("ZZ"),
            (_, AnyDomain::Fractions(field)) => match field.characteristic() {
                p if p.is_positive() => write!(f, "GF({p})({})", self.parameters().join(", ")),
                _ => write!(f, "QQ({})", self.parameters().join(", ")),
            },
            _ => write!(f, "GF({})", self.characteristic()),
        }
    }
}
