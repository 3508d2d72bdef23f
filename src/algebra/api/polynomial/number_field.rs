//! Gcds and factors over a number field. A gcd is lifted from its images, and factors come from those of the
//! norm over QQ (Trager, 1976). Exact division confirms both.

use super::Polynomial;
use crate::algebra::api::Coefficients;
use crate::algebra::api::dispatch::AnyDomain;
use crate::algebra::lift;
use crate::algebra::monomial::Order;
use crate::algebra::number::multiprecision::from_int;
use crate::algebra::sparse::PolyRing;
use crate::algebra::univariate::ExtensionField;
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather, Random};
use num_bigint::BigInt;

impl Polynomial {
    /// Of two polynomials that are not zero. An image has at least the degree of the gcd, so a lift that divides
    /// both is it.
    pub(super) fn gcd_over_number_field(&self, other: &Self, context: &Context) -> Result<Self> {
        let (own, guessing) = (self.ring(), context.clone().with_proof(false).without_checkpoints());
        let AnyDomain::ExtensionField(field) = &own.coefficients().domain else {
            unreachable!("this is a number field")
        };
        if self.is_constant() || other.is_constant() {
            return Ok(own.one());
        }
        let ring = PolyRing { field, order: own.order(), variables: own.names().len() };
        let inputs = vec![vec![ring.monic(self.view(field)), ring.monic(other.view(field))]];
        loop {
            let common = own.wrap(field, lift::number_field::gcd(ring, &inputs, &guessing)?);
            if self.quotient_if_exact(&common, context)?.is_some()
                && other.quotient_if_exact(&common, context)?.is_some()
            {
                return Ok(common);
            }
        }
    }

    fn quotient_if_exact(&self, divisor: &Self, context: &Context) -> Result<Option<Self>> {
        match self.div(divisor, context) {
            Err(Error::InexactDivision) => Ok(None),
            quotient => quotient.map(Some),
        }
    }

    /// The product of the conjugates, up to a constant, over QQ and with an unused variable in front.
    fn norm(&self, field: &ExtensionField, context: &Context) -> Result<Self> {
        let (count, joint) = (
            self.ring().names().len(),
            self.ring().with_anonymous(1, Order::Grevlex).over(Coefficients::rationals()),
        );
        let mut terms = Vec::new();
        for (m, a) in self.view(field).terms() {
            terms.extend((0..).zip(field.digits(a)).map(|(power, digit)| ([&[power], m].concat(), digit)));
        }
        let modulus = (0..)
            .zip(field.modulus())
            .map(|(power, a)| ([vec![power], vec![0; count]].concat(), from_int(a.clone()).into()));
        joint.polynomial(modulus, context)?.resultant(&joint.polynomial(terms, context)?, 0, context)
    }

    /// The monic irreducible factors, with their exponents.
    pub(super) fn factors_over_number_field(&self, context: &Context) -> Result<Vec<(Self, u32)>> {
        let ring = self.ring();
        let AnyDomain::ExtensionField(field) = &ring.coefficients().domain else {
            unreachable!("this is a number field")
        };
        let present: Vec<usize> =
            (0..ring.names().len()).filter(|&variable| self.degree_in(variable) > Some(0)).gather();
        let repeated = present.iter().try_fold(self.clone(), |common, &variable| {
            common.gcd(&self.derivative(variable, context)?, context)
        })?;
        let generator = ring.wrap(
            field,
            PolyRing { field, order: ring.order(), variables: ring.names().len() }
                .constant(field.reduced(vec![0.into(), 1.into()], 1u8.into())),
        );
        let (mut waiting, mut factors, mut random) =
            (vec![(self.div(&repeated, context)?, 0)], Vec::new(), Random::new(0));
        while let Some((f, tries)) = waiting.pop() {
            if f.degree() <= Some(1) {
                factors.extend((!f.is_constant()).then_some(f));
                continue;
            }
            // A shift by the generator makes the conjugates of a factor differ. One variable mostly serves, and keeps it sparse.
            let moved = match tries {
                0 => &present[..0],
                _ if tries <= present.len() => &present[tries - 1..tries],
                _ => &present[..],
            };
            let shift = |_| generator.scale(&BigInt::from(1 + random.below(tries as u64)).into(), context);
            let shifts = moved.iter().map(shift).gather::<Result<Vec<_>>>()?;
            let shifted = |f: &Self, sign: i32| {
                let image = |(&variable, shift): (&usize, &Self)| {
                    ring.variable(variable, context)?
                        .add(&shift.scale(&BigInt::from(sign).into(), context)?, context)
                };
                f.substitute(
                    moved,
                    &moved.iter().zip(&shifts).map(image).gather::<Result<Vec<_>>>()?,
                    context,
                )
            };
            let g = shifted(&f, 1)?;
            // A polynomial over QQ is its own norm, to a power.
            let rational = g.terms().map(|(m, a)| Some(([&[0], m].concat(), a?))).gather::<Option<Vec<_>>>();
            let (norm, power) = match rational {
                Some(terms) => (
                    ring.with_anonymous(1, Order::Grevlex)
                        .over(Coefficients::rationals())
                        .polynomial(terms, context)?,
                    field.degree() as u32,
                ),
                None => (g.norm(field, context)?, 1),
            };
            let of_norm = norm.proper_factors(context)?;
            for (h, exponent) in &of_norm {
                let h = ring.polynomial(h.terms().map(|(m, a)| (&m[1..], a.unwrap_or_default())), context)?;
                let part = if of_norm.len() == 1 { f.clone() } else { shifted(&g.gcd(&h, context)?, -1)? };
                if exponent * power == 1 { factors.push(part) } else { waiting.push((part, tries + 1)) }
            }
        }
        let with_exponent = |factor: Self| {
            let (mut rest, mut exponent) = (repeated.clone(), 1);
            while let Some(quotient) = rest.quotient_if_exact(&factor, context)? {
                (rest, exponent) = (quotient, exponent + 1);
            }
            Ok((factor.normalized(context)?, exponent))
        };
        factors.into_iter().map(with_exponent).gather()
    }
}
