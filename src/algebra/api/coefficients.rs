//! The coefficients of a ring, chosen at run time.

use super::dispatch::{AnyDomain, with_coefficients};
use super::extension::{self, Extension};
use super::ideal::Ideal;
use super::ring::Ring;
use crate::algebra::factor::{Fractions, ParameterBase};
use crate::algebra::monomial::Order;
use crate::algebra::number::{BigPrime, Integers, Measured, Rationals, SmallPrime, primes};
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use std::fmt;
use std::sync::Arc;

/// The coefficients of a ring.
#[doc = example!(r#"let ring = Ring::new(Coefficients::prime_field(7)?, ["x"], Order::Lex)?;
    assert_eq!(ring.parse("(x + 1)^7", context)?.to_string(), "x^7 + 1");"#)]
#[derive(Clone)]
pub struct Coefficients {
    pub(super) domain: AnyDomain,
    /// The m of `Zmod(m)`, whose residues are shown from 0 up. If it is a prime, the domain is GF(m).
    pub(super) modulus: Option<BigInt>,
    /// With parameters, the ring of numerators and denominators.
    pub(super) parameter_ring: Option<Ring>,
    /// For an algebraic extension, its generators and their relations.
    pub(super) extension: Option<Arc<Extension>>,
}

/// Testing a longer number for primality would take many seconds.
const MAX_PRIME_BITS: u64 = 1 << 13;

impl Coefficients {
    /// The rational numbers.
    #[doc = example!(r#"assert_eq!(Coefficients::rationals().to_string(), "QQ");"#)]
    pub fn rationals() -> Self {
        Self { domain: AnyDomain::Rationals(Rationals), modulus: None, parameter_ring: None, extension: None }
    }

    /// The field with `p` elements. It is fastest for p < 2^31, and then for p < 2^64 and p < 2^256.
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
        Ok(Self { domain, modulus: None, parameter_ring: None, extension: None })
    }

    /// The field with `size` elements. Unless that is a prime, it has a generator of this name, whose minimal
    /// polynomial is the same in every release.
    #[doc = example!(r#"assert_eq!(Coefficients::finite_field(4, "w", context)?.to_string(), "(GF(2)[w] / <w^2 + w + 1>)");"#)]
    pub fn finite_field(size: impl Into<BigInt>, generator: &str, context: &Context) -> Result<Self> {
        let size: BigInt = size.into();
        if !size.is_positive() || size.bits() > MAX_PRIME_BITS {
            return Self::prime_field(size);
        }
        let (mut base, mut degree) = (size.clone(), 1);
        for exponent in (2..size.bits() as u32).filter(|&exponent| primes::is_small_prime(exponent)) {
            context.check()?;
            while let Some(root) = Some(base.nth_root(exponent)).filter(|root| root.pow(exponent) == base) {
                (base, degree) = (root, degree * exponent as usize);
            }
        }
        match Self::prime_field(base) {
            Err(_) => Err(Error::NotPrime(size.to_string())),
            Ok(prime) if degree == 1 => Ok(prime),
            Ok(prime) => {
                Self::quotient_field(&extension::galois_ring(prime, degree, generator, context)?, context)
            }
        }
    }

    /// A quotient of a polynomial ring over QQ, a number field or a finite field, if it is a field itself.
    /// Its variables become constants of the rings over it.
    #[doc = example!(r#"let field = ring.modulo(&ring.parse_ideal(["x^2 - 2", "y^2 - 3"], context)?, context)?;
        let over = Ring::new(Coefficients::quotient_field(&field, context)?, ["t"], Order::Lex)?;
        assert_eq!(over.parse("t/(x + y)", context)?.to_string(), "-(x - y)*t");"#)]
    pub fn quotient_field(ring: &Ring, context: &Context) -> Result<Self> {
        let base = ring.coefficients();
        ring.require_global("a field of coefficients")?;
        if !base.is_field() || !base.parameters().is_empty() {
            return Err(Error::Invalid(format!(
                "{} is no field that can serve as coefficients: a quotient must be over QQ, a number field or a finite field",
                ring.abridged()
            )));
        }
        // A tower is one quotient, with the generators of its base as the last variables.
        let flat = ring.flat(None, context)?;
        let relations = Ideal::new(ring, &[], context)?.flat_generators(&flat, context)?;
        let extension =
            Extension::new(&flat.modulo(&Ideal::new(&flat, &relations, context)?, context)?, context)?;
        Ok(Self {
            domain: AnyDomain::ExtensionField(extension.field.clone()),
            modulus: None,
            parameter_ring: None,
            extension: Some(Arc::new(extension)),
        })
    }

    /// The integers.
    #[doc = example!(r#"assert_eq!(Coefficients::integers().to_string(), "ZZ");"#)]
    pub fn integers() -> Self {
        Self {
            domain: AnyDomain::Integers(Integers { modulus: None }),
            modulus: None,
            parameter_ring: None,
            extension: None,
        }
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
        Ok(Self { domain, modulus: Some(m), parameter_ring: None, extension: None })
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
            AnyDomain::ExtensionField(_) => {
                return Err(Error::Invalid(format!(
                    "parameters need QQ or a prime field, and {self} is an extension of one"
                )));
            }
            _ => return Err(Error::Invalid(format!("parameters need a field, and {self} is not one"))),
        };
        let names = self.parameters().iter().cloned().chain(names.into_iter().map(Into::into));
        let ring = Ring::new(whole, names, Order::Grevlex)?;
        Ok(Self {
            domain: AnyDomain::Fractions(Fractions::new(base, ring.names().len())),
            modulus: None,
            parameter_ring: Some(ring),
            extension: None,
        })
    }

    /// The names of the parameters.
    #[doc = example!(r#"assert_eq!(Coefficients::rationals().with_parameters(["a"])?.parameters(), ["a"]);"#)]
    pub fn parameters(&self) -> &[String] {
        self.parameter_ring.as_ref().map_or(&[], Ring::names)
    }

    /// The names that stand for constants: the parameters, or the generators of an extension.
    pub(crate) fn symbols(&self) -> &[String] {
        self.defining_ring().map_or_else(|| self.parameters(), Ring::names)
    }

    /// For an extension, the quotient ring over QQ or GF(p) that it is.
    pub(crate) fn defining_ring(&self) -> Option<&Ring> {
        self.extension.as_ref().map(|extension| &extension.ring)
    }

    /// The field without the symbols, or these coefficients if they have none.
    pub(crate) fn base(&self) -> Self {
        match self.defining_ring().or(self.parameter_ring.as_ref()).map(Ring::coefficients) {
            Some(whole) if whole.is_field() => whole.clone(),
            Some(_) => Self::rationals(),
            None => self.clone(),
        }
    }

    /// The number of elements of a finite field.
    pub(crate) fn size(&self) -> Option<BigInt> {
        let degree = self.extension.as_ref().map_or(1, |extension| extension.field.degree());
        let is_finite =
            self.is_field() && self.parameters().is_empty() && self.characteristic().is_positive();
        is_finite.then(|| self.characteristic().pow(degree as u32))
    }

    /// Whether these are an algebraic extension of QQ.
    pub(crate) fn is_number_field(&self) -> bool {
        self.extension.is_some() && self.size().is_none()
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
        self.domain == other.domain
            && self.parameters() == other.parameters()
            && self.defining_ring() == other.defining_ring()
    }
}

impl fmt::Display for Coefficients {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.modulus, &self.domain) {
            (Some(modulus), _) => write!(f, "Zmod({modulus})"),
            _ if let Some(ring) = self.defining_ring() => write!(
                f,
                "({}[{}] / <{}>)",
                ring.coefficients(),
                ring.names().join(", "),
                ring.relations().iter().map(ToString::to_string).gather::<Vec<_>>().join(", ")
            ),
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

impl fmt::Debug for Coefficients {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
