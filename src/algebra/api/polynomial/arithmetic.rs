//! Operations on polynomials that know their ring: each checks the rings and dispatches.

use super::{Polynomial, views};
use crate::algebra::api::dispatch::{compute_in, with_domain};
use crate::algebra::api::module::cofactors;
use crate::algebra::api::ring::Ring;
use crate::algebra::number::Domain;
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};
use num_rational::BigRational;

impl Polynomial {
    /// The sum.
    #[doc = example!(r#"assert_eq!(x.add(y, context)?.to_string(), "x + y");"#)]
    pub fn add(&self, other: &Self, context: &Context) -> Result<Self> {
        let other = other.aligned(&self.ring, context)?;
        compute_in!(&self.ring, context, |ring| {
            Ok(self.ring.wrap(ring.field, ring.add(self.view(ring.field), other.view(ring.field))))
        })?
        .with_reduced_coefficients(context)
    }

    /// The sum of many, in time near-linear in their terms.
    pub(crate) fn sum(target: &Ring, summands: &[Self], context: &Context) -> Result<Self> {
        let summands = Self::all_aligned(summands, target, context)?;
        compute_in!(target, context, |ring| Ok(
            target.wrap(ring.field, ring.sum(&views(ring.field, &summands)))
        ))?
        .with_reduced_coefficients(context)
    }

    /// The negative.
    #[doc = example!(r#"assert_eq!(x.neg(context)?.to_string(), "-x");"#)]
    pub fn neg(&self, context: &Context) -> Result<Self> {
        compute_in!(&self.ring, context, |ring| Ok(self
            .ring
            .wrap(ring.field, ring.neg(self.view(ring.field)))))?
        .with_reduced_coefficients(context)
    }

    /// The difference.
    #[doc = example!(r#"assert_eq!(x.sub(y, context)?.to_string(), "x - y");"#)]
    pub fn sub(&self, other: &Self, context: &Context) -> Result<Self> {
        self.add(&other.neg(context)?, context)
    }

    /// The product.
    #[doc = example!(r#"assert_eq!(x.mul(y, context)?.to_string(), "x*y");"#)]
    pub fn mul(&self, other: &Self, context: &Context) -> Result<Self> {
        let other = other.aligned(&self.ring, context)?;
        compute_in!(&self.ring, context, |ring| {
            self.ring
                .wrap(ring.field, ring.mul(self.view(ring.field), other.view(ring.field), context)?)
                .reduced(context)
        })
    }

    pub(crate) fn sum_of_products(target: &Ring, pairs: &[[&Self; 2]], context: &Context) -> Result<Self> {
        let factors =
            pairs.iter().flatten().map(|f| f.aligned(target, context)).gather::<Result<Vec<_>>>()?;
        compute_in!(target, context, |ring| {
            let pairs = factors.chunks(2).map(|pair| [pair[0].view(ring.field), pair[1].view(ring.field)]);
            target
                .wrap(ring.field, ring.sum_of_products(&pairs.gather::<Vec<_>>(), context)?)
                .reduced(context)
        })
    }

    /// A denominator that has no inverse must divide exactly.
    pub(crate) fn scale(&self, factor: &BigRational, context: &Context) -> Result<Self> {
        let product = compute_in!(&self.ring, context, |ring| {
            let factor = ring.field.rational(factor);
            Ok(factor.map(|factor| self.ring.wrap(ring.field, ring.scale(self.view(ring.field), &factor))))
        })?;
        match product {
            Some(product) => product.with_reduced_coefficients(context),
            None => self
                .scale(&factor.numer().clone().into(), context)?
                .div(&self.ring.constant(&factor.denom().clone().into())?, context),
        }
    }

    /// A power.
    #[doc = example!(r#"assert_eq!(x.pow(3, context)?.to_string(), "x^3");"#)]
    pub fn pow(&self, exponent: u32, context: &Context) -> Result<Self> {
        if !self.ring.relations().is_empty() {
            return self.pow_by_squaring(&exponent.into(), context);
        }
        self.check_power(exponent, context)?;
        compute_in!(&self.ring, context, |ring| {
            Ok(self.ring.wrap(ring.field, ring.pow(self.view(ring.field), exponent, context)?))
        })?
        .reduced(context)
    }

    /// For powers that stay small: in a quotient ring, or of a constant of a finite field.
    pub(crate) fn pow_by_squaring(&self, exponent: &num_bigint::BigUint, context: &Context) -> Result<Self> {
        let mut power = self.ring.one();
        for bit in (0..exponent.bits()).rev() {
            context.check()?;
            with_domain!(&self.ring, |ring| ring.check_square(power.view(ring.field)))?;
            power = power.mul(&power, context)?;
            if exponent.bit(bit) {
                power = power.mul(self, context)?;
            }
        }
        Ok(power)
    }

    /// The exact quotient, or [`Error::InexactDivision`]. By a zero divisor it is one of several.
    #[doc = example!(r#"assert_eq!(ring.parse("x^2 - y^2", context)?.div(&(x - y).get()?, context)?.to_string(), "x + y");"#)]
    pub fn div(&self, other: &Self, context: &Context) -> Result<Self> {
        let other = other.aligned(&self.ring, context)?;
        let quotient = compute_in!(&self.ring, context, |ring| {
            ring.divide_exactly(self.view(ring.field), other.view(ring.field), context)
                .map(|q| self.ring.wrap(ring.field, q))
        });
        match quotient {
            Err(Error::InexactDivision) if self.ring.may_have_zero_divisors() => {
                let rows =
                    cofactors(&self.ring, 1, &[vec![self.clone()]], &[vec![other.into_owned()]], context)?;
                Ok(rows.ok_or(Error::InexactDivision)?.concat().remove(0))
            }
            other => other?.reduced(context),
        }
    }

    /// Schoolbook division by a list, in the order of its first entry: quotients and remainder.
    #[doc = example!(r#"let (quotients, remainder) = ring.parse("x*y + 1", context)?.divide(&[x.clone()], context)?;
        assert_eq!((quotients, remainder), (vec![y.clone()], ring.one()));"#)]
    pub fn divide(&self, divisors: &[Self], context: &Context) -> Result<(Vec<Self>, Self)> {
        let target = divisors.first().map_or(&self.ring, Self::ring);
        target.require_global("schoolbook division")?;
        let dividend = self.aligned(target, context)?;
        // The relations come first, so that what is left stays in normal form.
        let all = [target.relations(), &Self::all_aligned(divisors, target, context)?].concat();
        compute_in!(target, context, |ring| {
            let (quotients, remainder) =
                ring.divide(dividend.view(ring.field), &views(ring.field, &all), context)?;
            let quotients = quotients.into_iter().skip(target.relations().len());
            let quotients =
                quotients.map(|q| target.wrap(ring.field, q).reduced(context)).gather::<Result<_>>()?;
            Ok((quotients, target.wrap(ring.field, remainder).with_reduced_coefficients(context)?))
        })
    }

    /// Zero if either is zero.
    pub(crate) fn s_polynomial(&self, other: &Self, context: &Context) -> Result<Self> {
        let other = other.aligned(&self.ring, context)?;
        self.ring.require_global("an S-polynomial")?;
        if self.is_zero() || other.is_zero() {
            return Ok(self.ring.zero());
        }
        compute_in!(&self.ring, context, |ring| {
            self.ring
                .wrap(ring.field, ring.s_polynomial(self.view(ring.field), other.view(ring.field))?)
                .reduced(context)
        })
    }

    /// In a quotient ring, that of the normal form.
    pub(crate) fn derivative(&self, variable: usize, context: &Context) -> Result<Self> {
        compute_in!(&self.ring, context, |ring| {
            Ok(self.ring.wrap(ring.field, ring.derivative(self.view(ring.field), variable)))
        })?
        .with_reduced_coefficients(context)
    }

    /// The value at a point, which has a polynomial or a constant of this ring for each variable.
    #[doc = example!(r#"let point = [y.clone(), ring.parse("3", context)?];
        assert_eq!((x * x + y).get()?.evaluate(&point, context)?.to_string(), "y^2 + 3");"#)]
    pub fn evaluate(&self, point: &[Self], context: &Context) -> Result<Self> {
        let count = self.ring.names().len();
        if point.len() != count {
            return Err(Error::Invalid(format!(
                "a point needs {count} coordinates, and this has {}",
                point.len()
            )));
        }
        let at_point = |f: &Self| f.substitute(&Vec::from_iter(0..count), point, context);
        if !self.ring.respects_relations(|g| at_point(&g.relabelled(&self.ring)), context)? {
            return Err(Error::NoImage("the point does not satisfy the relations of the ring".into()));
        }
        at_point(self)
    }

    /// Replaces distinct variables by the values, all at once.
    pub(crate) fn substitute(&self, variables: &[usize], values: &[Self], context: &Context) -> Result<Self> {
        let values = Self::all_aligned(values, &self.ring, context)?;
        if variables.iter().any(|&variable| variable >= self.ring.names().len()) {
            return self.substitute_symbols(variables, &values, context);
        }
        for (&variable, value) in variables.iter().zip(&values) {
            value.check_power(self.degree_in(variable).unwrap_or(0), context)?;
        }
        compute_in!(&self.ring, context, |ring| {
            let images: Vec<_> = variables.iter().copied().zip(views(ring.field, &values)).gather();
            self.ring
                .wrap(ring.field, ring.substitute(self.view(ring.field), &images, context)?)
                .reduced(context)
        })
    }
}
