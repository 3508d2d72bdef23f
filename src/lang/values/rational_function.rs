//! Fractions of polynomials, which arise only inside an ideal's brackets.

use super::Value;
use crate::algebra::{Error, Ideal, Polynomial, Ring};
use crate::runtime::{Context, Gather};
use crate::syntax::Outcome;
use crate::syntax::ast::Operator;
use std::sync::Arc;

#[derive(Clone)]
pub struct RationalFunction {
    pub numerator: Polynomial,
    pub denominator: Polynomial,
    /// All that was divided by on the way. The expression has no value where one of them vanishes.
    divisors: Vec<Polynomial>,
}

impl From<RationalFunction> for Value {
    fn from(fraction: RationalFunction) -> Self {
        Self::RationalFunction(Arc::new(fraction))
    }
}

impl RationalFunction {
    pub fn of(value: &Value, ring: &Ring) -> Outcome<Self> {
        Ok(match value {
            Value::RationalFunction(fraction) => Self::clone(fraction),
            _ => {
                Self { numerator: value.to_polynomial(ring)?, denominator: ring.one(), divisors: Vec::new() }
            }
        })
    }

    pub fn inverse(mut self) -> Outcome<Self> {
        if self.numerator.is_zero() {
            return Err(Error::DivisionByZero.into());
        }
        self.divisors.push(self.numerator.clone());
        Ok(Self { numerator: self.denominator, denominator: self.numerator, ..self })
    }

    pub fn neg(&self, context: &Context) -> Outcome<Self> {
        Ok(Self { numerator: self.numerator.neg(context)?, ..self.clone() })
    }

    pub fn pow(self, exponent: u32, context: &Context) -> Outcome<Self> {
        let (numerator, denominator) =
            (self.numerator.pow(exponent, context)?, self.denominator.pow(exponent, context)?);
        Ok(Self { numerator, denominator, ..self })
    }

    pub fn combine(self, operator: Operator, other: Self, context: &Context) -> Outcome<Self> {
        let ([a, b], [c, d]) = ([&self.numerator, &self.denominator], [&other.numerator, &other.denominator]);
        let (numerator, denominator) = match operator {
            Operator::Subtract => return self.combine(Operator::Add, other.neg(context)?, context),
            Operator::Add => {
                let ring = b.ring();
                let common = if ring.may_have_zero_divisors() { ring.one() } else { b.gcd(d, context)? };
                let (own, its) = (b.div(&common, context)?, d.div(&common, context)?);
                (a.mul(&its, context)?.add(&c.mul(&own, context)?, context)?, b.mul(&its, context)?)
            }
            Operator::Multiply => (a.mul(c, context)?, b.mul(d, context)?),
            _ => return self.combine(Operator::Multiply, other.inverse()?, context),
        };
        Ok(Self { numerator, denominator, divisors: [self.divisors, other.divisors].concat() })
    }
}

/// The ideal of the equations where they are defined. Their numerators stay its generators, if they are enough.
pub fn ideal_of(equations: &[Value], ring: &Ring, context: &Context) -> Outcome<Ideal> {
    let fractions =
        equations.iter().map(|equation| RationalFunction::of(equation, ring)).gather::<Outcome<Vec<_>>>()?;
    let cleared =
        Ideal::new(ring, &fractions.iter().map(|f| f.numerator.clone()).gather::<Vec<_>>(), context)?;
    let (mut saturated, mut done) = (cleared.clone(), Vec::<&Polynomial>::new());
    for divisor in fractions.iter().flat_map(|fraction| &fraction.divisors) {
        if !done.iter().any(|other| other.equals(divisor, context) == Ok(true)) {
            saturated =
                saturated.saturate(&Ideal::new(ring, std::slice::from_ref(divisor), context)?, context)?;
            done.push(divisor);
        }
    }
    Ok(if saturated.is_subset(&cleared, context)? { cleared } else { saturated })
}
