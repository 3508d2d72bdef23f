//! Gcds and factors of polynomials that know their ring.
//!
//! Denominators are cleared and parameters become variables, which leaves ZZ or a finite field to work over.
//! Number fields have methods of their own.

use super::Polynomial;
use crate::algebra::api::dispatch::{with_domain, with_factoring_domain};
use crate::algebra::api::ring::Ring;
use crate::algebra::factor::{Factorer, by_powers};
use crate::algebra::number::prime_factors;
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather, SharedSort};
use num_bigint::BigInt;
use num_rational::BigRational;

/// A unit, and distinct irreducible polynomials with their exponents.
#[doc = example!(r#"let Factorization { unit, factors, .. } = ring.parse("x^2/2", context)?.factor(context)?;
    assert_eq!((unit.to_string(), factors), ("1/2".into(), vec![(x.clone(), 2)]));"#)]
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Factorization {
    /// The constant, or in a local ring the unit, by which the product of the factors differs from the polynomial.
    pub unit: Polynomial,
    /// By increasing degree.
    pub factors: Vec<(Polynomial, u32)>,
}

impl Ring {
    fn require_unique_factors(&self) -> Result<()> {
        if self.may_have_zero_divisors() {
            return Err(Error::Invalid(format!(
                "this needs a polynomial ring over a field or ZZ, and {} is not one",
                self.abridged()
            )));
        }
        Ok(())
    }
}

impl Polynomial {
    /// A multiple in a ring where factors are found. An extension is one already.
    fn for_factoring(&self, context: &Context) -> Result<Self> {
        if self.ring().coefficients().extension.is_some() {
            Ok(self.clone())
        } else {
            Ok(self.cleared(context)?.0)
        }
    }

    fn after_factoring(&self, target: &Ring, context: &Context) -> Result<Self> {
        if target.coefficients().extension.is_some() {
            Ok(self.clone())
        } else {
            self.uncleared(target, context)
        }
    }

    /// Over a field, the monic multiple; over ZZ, the one whose lead is positive.
    pub(crate) fn normalized(&self, context: &Context) -> Result<Self> {
        match self {
            _ if self.is_zero() => Ok(self.clone()),
            _ if self.ring().coefficients().is_field() => self.div(&self.coefficient_as_constant(0), context),
            _ if self.coefficient(0) < Some(BigRational::default()) => self.neg(context),
            _ => Ok(self.clone()),
        }
    }

    /// The greatest common divisor: monic over a field, and over ZZ with a positive lead. The ring must be a
    /// polynomial ring over one of those.
    #[doc = example!(r#"assert_eq!(ring.parse("x^2 - y^2", context)?.gcd(&ring.parse("2x + 2y", context)?, context)?.to_string(), "x + y");"#)]
    pub fn gcd(&self, other: &Self, context: &Context) -> Result<Self> {
        let other = other.aligned(self.ring(), context)?;
        self.ring().require_unique_factors()?;
        if self.ring().is_local() {
            let [f, g] = [self, &other].map(|f| f.relabelled(&self.ring().global()));
            return f.gcd(&g, context)?.relabelled(self.ring()).without_units(context);
        }
        if self.is_zero() || other.is_zero() {
            return self.add(&other, context)?.normalized(context);
        }
        if self.ring().coefficients().is_number_field() {
            return self.gcd_over_number_field(&other, context);
        }
        let (f, g) = (self.for_factoring(context)?, other.for_factoring(context)?);
        let common = with_factoring_domain!(f.ring(), ring, f.ring().wrap(ring.field, Factorer::new(ring, context).gcd(f.view(ring.field), g.view(ring.field))?), Integers SmallPrime BigPrime ExtensionField);
        common.after_factoring(self.ring(), context)?.normalized(context)
    }

    /// The least common multiple, normalised as [`Self::gcd`] is.
    #[doc = example!(r#"assert_eq!((x * x).get()?.lcm(&(x * y).get()?, context)?.to_string(), "x^2*y");"#)]
    pub fn lcm(&self, other: &Self, context: &Context) -> Result<Self> {
        let common = self.gcd(other, context)?;
        if common.is_zero() {
            Ok(common)
        } else {
            self.div(&common, context)?.mul(other, context)?.without_units(context)
        }
    }

    /// The normalised multiple, which in a local ring has no factor that is a unit.
    pub(in crate::algebra::api) fn without_units(&self, context: &Context) -> Result<Self> {
        if !self.ring().is_local() || self.is_zero() {
            return self.normalized(context);
        }
        let product =
            |product: Self, (g, exponent): &(Self, u32)| product.mul(&g.pow(*exponent, context)?, context);
        self.proper_factors(context)?.iter().try_fold(self.ring().one(), product)?.normalized(context)
    }

    /// The factors that are neither constants nor units, by increasing degree. They are monic over a finite field or a
    /// number field, and otherwise have no denominators and no content.
    pub(crate) fn proper_factors(&self, context: &Context) -> Result<Vec<(Self, u32)>> {
        self.ring().require_unique_factors()?;
        if self.is_zero() {
            return Err(Error::Invalid("0 has no factorisation".into()));
        }
        if self.ring().is_local() {
            let mut factors = Vec::new();
            for (g, exponent) in self.relabelled(&self.ring().global()).proper_factors(context)? {
                let g = g.relabelled(self.ring());
                factors.extend(g.vanishes_at_point(context)?.then_some((g, exponent)));
            }
            return Ok(factors);
        }
        let f = self.for_factoring(context)?;
        context.phase("factoring").degree = f.degree();
        let found: Vec<(Self, u32)> = if f.ring().coefficients().is_number_field() {
            f.factors_over_number_field(context)?
        } else {
            with_factoring_domain!(f.ring(), ring, {
            let factors = Factorer::new(ring, context).factors(f.view(ring.field))?;
            factors.into_iter().map(|(g, exponent)| (f.ring().wrap(ring.field, g), exponent)).gather()
        }, Integers SmallPrime BigPrime ExtensionField)
        };
        let mut factors = Vec::new();
        for (g, exponent) in found {
            let mut g = g.after_factoring(self.ring(), context)?;
            // With parameters, another term leads than in the ring that it was normalised in.
            if !self.ring().coefficients().parameters().is_empty() {
                let lead = g.coefficient_as_constant(0).cleared(context)?.0;
                let unit = lead.normalized(context)?.div(&lead, context)?;
                g = g.mul(&unit.uncleared(self.ring(), context)?, context)?;
            }
            factors.push((g, exponent));
        }
        factors.retain(|(g, _)| !g.is_constant());
        factors.order_by(|(f, _), (g, _)| f.degree().cmp(&g.degree()).then_with(|| f.rank(g)));
        Ok(factors)
    }

    /// The irreducible factors. Over QQ they have coprime integer coefficients, and over a finite or number field they are monic.
    /// Over ZZ the primes of the content are factors too.
    #[doc = example!(r#"assert_eq!(format!("{:?}", ring.parse("x^3 - x*y^2", context)?.factor(context)?.factors), "[(x, 1), (x - y, 1), (x + y, 1)]");"#)]
    pub fn factor(&self, context: &Context) -> Result<Factorization> {
        let (ring, mut factors) = (self.ring(), self.proper_factors(context)?);
        let part = |f: &Self| if ring.is_local() { f.clone() } else { f.coefficient_as_constant(0) };
        let mut unit = part(self);
        for (g, exponent) in &factors {
            unit = unit.div(&part(g).pow(*exponent, context)?, context)?;
        }
        if let Some(content) = unit.as_number().filter(|_| !ring.coefficients().is_field()) {
            let primes = prime_factors(content.numer().magnitude(), context)?.into_iter();
            let primes = primes.map(|(p, exponent)| Ok((ring.constant(&BigInt::from(p).into())?, exponent)));
            factors.splice(..0, primes.gather::<Result<Vec<_>>>()?);
            unit = ring.constant(&num_traits::Signed::signum(&content))?;
        }
        Ok(Factorization { unit, factors })
    }

    /// The coefficient of each power of a variable that occurs, from the lowest.
    pub(in crate::algebra::api) fn by_powers(&self, variable: usize) -> Vec<(u32, Self)> {
        with_domain!(self.ring(), |ring| {
            by_powers(self.view(ring.field), variable)
                .into_iter()
                .map(|(power, f)| (power, self.ring().wrap(ring.field, f)))
                .gather()
        })
    }
}
