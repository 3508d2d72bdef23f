//! Gcds, resultants and factors of polynomials that know their ring.
//!
//! Denominators are cleared and parameters become variables, which leaves ZZ or GF(p) to work over.

mod chinese;
mod domains;
mod extension;
mod hensel;
mod images;
mod knapsack;
mod lattice;
mod multivariate;
mod resultant;
mod sparse;
#[cfg(test)]
mod tests;

use crate::algebra::door::{AnyDomain, Coefficients, with_domain};
use crate::algebra::number::prime_factors;
use crate::algebra::polynomial::{Polynomial, determinant};
use crate::algebra::ring::Ring;
use crate::algebra::sparse::PolyRing;
use crate::algebra::univariate::Univariate;
use crate::error::{Error, Result};
use crate::runtime::{Context, Random};
use multivariate::{Factorer, by_powers, check_degree};
use num_bigint::BigInt;
use num_rational::BigRational;
use resultant::Plan;

/// Evaluates `$body` with `$typed` bound to the `PolyRing` of a `Ring` over ZZ or GF(p).
macro_rules! with_factorial {
    ($ring:expr, |$typed:ident| $body:expr) => {
        with_factorial!($ring, $typed, $body, Integers SmallPrime BigPrime)
    };
    ($ring:expr, $typed:ident, $body:expr, $($kind:ident)*) => {
        match &$ring.coefficients().domain {
            $(AnyDomain::$kind(field) => {
                let $typed = PolyRing { field, order: $ring.order(), variables: $ring.names().len() };
                $body
            })*
            _ => unreachable!("denominators were cleared"),
        }
    };
}

/// A unit, and distinct irreducible polynomials with their exponents.
pub struct Factorization {
    pub unit: Polynomial,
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
    /// Over a field, the monic multiple; over ZZ, the one whose lead is positive.
    pub(crate) fn normalized(&self, context: &Context) -> Result<Self> {
        match self {
            _ if self.is_zero() => Ok(self.clone()),
            _ if self.ring().coefficients().is_field() => self.div(&self.coefficient_as_constant(0), context),
            _ if self.coefficient(0) < Some(BigRational::default()) => self.neg(context),
            _ => Ok(self.clone()),
        }
    }

    /// Monic over a field, and over ZZ with a positive lead.
    pub(crate) fn gcd(&self, other: &Self, context: &Context) -> Result<Self> {
        let other = other.aligned(self.ring(), context)?;
        self.ring().require_unique_factors()?;
        if self.is_zero() || other.is_zero() {
            return self.add(&other, context)?.normalized(context);
        }
        let (f, g) = (self.cleared(context)?.0, other.cleared(context)?.0);
        let common = with_factorial!(f.ring(), |ring| f
            .ring()
            .wrap(ring.field, Factorer::new(ring, context).gcd(f.view(ring.field), g.view(ring.field))?));
        common.uncleared(self.ring(), context)?.normalized(context)
    }

    pub(crate) fn lcm(&self, other: &Self, context: &Context) -> Result<Self> {
        let common = self.gcd(other, context)?;
        if common.is_zero() {
            Ok(common)
        } else {
            self.div(&common, context)?.mul(other, context)?.normalized(context)
        }
    }

    /// The factors that are not constant, by increasing degree. They are monic over GF(p), and
    /// otherwise have no denominators and no content.
    pub(crate) fn proper_factors(&self, context: &Context) -> Result<Vec<(Self, u32)>> {
        self.ring().require_unique_factors()?;
        if self.is_zero() {
            return Err(Error::Invalid("0 has no factorisation".into()));
        }
        let f = self.cleared(context)?.0;
        context.phase("factoring").degree = f.degree();
        let found: Vec<(Self, u32)> = with_factorial!(f.ring(), |ring| {
            let factors = Factorer::new(ring, context).factors(f.view(ring.field))?;
            factors.into_iter().map(|(g, exponent)| (f.ring().wrap(ring.field, g), exponent)).collect()
        });
        let mut factors = Vec::new();
        for (g, exponent) in found {
            let mut g = g.uncleared(self.ring(), context)?;
            // With parameters, another term leads than in the ring that it was normalised in.
            if !self.ring().coefficients().parameters().is_empty() {
                let lead = g.coefficient_as_constant(0).cleared(context)?.0;
                let unit = lead.normalized(context)?.div(&lead, context)?;
                g = g.mul(&unit.uncleared(self.ring(), context)?, context)?;
            }
            factors.push((g, exponent));
        }
        factors.retain(|(g, _)| !g.is_constant());
        factors.sort_by(|(f, _), (g, _)| f.degree().cmp(&g.degree()).then_with(|| f.rank(g)));
        Ok(factors)
    }

    /// Over ZZ the primes of the content are factors too.
    pub(crate) fn factor(&self, context: &Context) -> Result<Factorization> {
        let (ring, mut factors) = (self.ring(), self.proper_factors(context)?);
        let mut unit = self.coefficient_as_constant(0);
        for (g, exponent) in &factors {
            unit = unit.div(&g.coefficient_as_constant(0).pow(*exponent, context)?, context)?;
        }
        if let Some(content) = unit.as_number().filter(|_| !ring.coefficients().is_field()) {
            let primes = prime_factors(content.numer().magnitude(), context)?.into_iter();
            let primes = primes.map(|(p, exponent)| Ok((ring.constant(&BigInt::from(p).into())?, exponent)));
            factors.splice(..0, primes.collect::<Result<Vec<_>>>()?);
            unit = ring.constant(&num_traits::Signed::signum(&content))?;
        }
        Ok(Factorization { unit, factors })
    }

    /// The distinct roots of a polynomial over GF(p) that is not zero and has only this variable.
    pub(super) fn roots_in_field(&self, variable: usize, context: &Context) -> Result<Vec<Self>> {
        with_factorial!(self.ring(), ring, {
            let roots = Univariate { field: ring.field, context }.roots(&ring.dense(self.view(ring.field), variable), &mut Random::new(0))?;
            Ok(roots.into_iter().map(|root| self.ring().wrap(ring.field, ring.constant(root))).collect())
        }, SmallPrime BigPrime)
    }

    /// The coefficient of each power of a variable that occurs, from the lowest.
    pub(super) fn by_powers(&self, variable: usize) -> Vec<(u32, Self)> {
        with_domain!(self.ring(), |ring| {
            by_powers(self.view(ring.field), variable)
                .into_iter()
                .map(|(power, f)| (power, self.ring().wrap(ring.field, f)))
                .collect()
        })
    }

    /// The determinant of Sylvester's matrix. In a quotient ring, that of the normal forms.
    pub(crate) fn resultant(&self, other: &Self, variable: usize, context: &Context) -> Result<Self> {
        let (target, other) = (self.ring(), other.aligned(self.ring(), context)?);
        let (Some(m), Some(n)) = (self.degree_in(variable), other.degree_in(variable)) else {
            return Ok(target.zero());
        };
        if m == 0 || n == 0 {
            return self.pow(n, context)?.mul(&other.pow(m, context)?, context);
        }
        let ((f, a), (g, b)) = (self.cleared(context)?, other.cleared(context)?);
        with_factorial!(f.ring(), |ring| check_degree(f.view(ring.field))
            .and(check_degree(g.view(ring.field))))?;
        let scale = a.pow(n, context)?.mul(&b.pow(m, context)?, context)?;
        let cleared = match cleared_resultant(&f, &g, variable, context)? {
            Some(resultant) => resultant,
            None => determinant(f.ring(), &sylvester(&f, &g, variable)?, context)?,
        };
        cleared.uncleared(target, context)?.div(&scale, context)
    }
}

/// `None` if interpolation would take too many points.
fn cleared_resultant(
    f: &Polynomial,
    g: &Polynomial,
    variable: usize,
    context: &Context,
) -> Result<Option<Polynomial>> {
    let (target, variables) = (f.ring(), f.ring().names().len());
    let Some(plan) =
        with_factorial!(target, |ring| Plan::new([f.view(ring.field), g.view(ring.field)], variable))
    else {
        return Ok(None);
    };
    Ok(Some(match &target.coefficients().domain {
        AnyDomain::SmallPrime(field) if plan.suits(*field) => {
            let ring = PolyRing { field, order: target.order(), variables };
            target.wrap(field, plan.modulo(ring, &[f, g].map(|f| f.view(field).clone()), context)?)
        }
        AnyDomain::Integers(field) if field.modulus.is_none() => target.wrap(
            field,
            plan.over_integers(
                PolyRing { field, order: target.order(), variables },
                [f.view(field), g.view(field)],
                context,
            )?,
        ),
        _ => {
            let cover = target.over(Coefficients::integers());
            let resultant = cleared_resultant(
                &f.move_to(&cover, context)?,
                &g.move_to(&cover, context)?,
                variable,
                context,
            )?;
            return resultant.map(|resultant| resultant.move_to(target, context)).transpose();
        }
    }))
}

fn sylvester(f: &Polynomial, g: &Polynomial, variable: usize) -> Result<Vec<Vec<Polynomial>>> {
    const MAX_SIZE: usize = 2000;
    let [m, n] = [f, g].map(|f| f.degree_in(variable).unwrap_or(0) as usize);
    if m + n > MAX_SIZE {
        return Err(Error::TooLarge(format!("Sylvester's matrix would have more than {MAX_SIZE} rows")));
    }
    let rows = |f: &Polynomial, degree: usize, count: usize| {
        let (coefficients, zero) = (f.by_powers(variable), f.ring().zero());
        (0..count).map(move |shift| {
            let mut row = vec![zero.clone(); m + n];
            coefficients.iter().for_each(|(power, a)| row[shift + degree - *power as usize] = a.clone());
            row
        })
    };
    Ok(rows(f, m, n).chain(rows(g, n, m)).collect())
}
