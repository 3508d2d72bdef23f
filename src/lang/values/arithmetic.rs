//! The arithmetic operators, on every kind of value.

use super::Value;
use super::convert::{as_modules, vanishing_denominator};
use super::sized_list::{check_length, reserve_list};
use crate::algebra::{self, MAX_EXPONENT, Number, Polynomial};
use crate::runtime::Context;
use crate::syntax::ast::Operator;
use crate::syntax::{Diagnostic, Locate, Outcome, Span};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

fn is_scalar(value: &Value) -> bool {
    matches!(value, Value::Number(_) | Value::Polynomial(_))
}

fn mismatch(operator: Operator, left: &Value, right: &Value) -> Diagnostic {
    let (a, b) = (left.kind(), right.kind());
    let diagnostic = Diagnostic::new(match operator {
        Operator::Add => format!("cannot add {a} and {b}"),
        Operator::Subtract => format!("cannot subtract {b} from {a}"),
        Operator::Multiply => format!("cannot multiply {a} by {b}"),
        Operator::Divide => format!("cannot divide {a} by {b}"),
        Operator::FloorDivide | Operator::Remainder => format!("// and % take integers, not {a} and {b}"),
    });
    diagnostic.maybe_hint(match (operator, left, right) {
        (Operator::Multiply, Value::Builtin(_) | Value::Function(_), _) => {
            Some("a call takes brackets: f(x)")
        }
        (Operator::Add, Value::Text(_), _) | (Operator::Add, _, Value::Text(_)) => {
            Some("str(v) gives the text of a value")
        }
        (Operator::Add, Value::List(_), _) => Some("list + [v] appends a value"),
        (Operator::Divide, Value::Ideal(_), _) => Some("the ideal quotient is quotient(I, J)"),
        (Operator::FloorDivide | Operator::Remainder, Value::Polynomial(_), _) => {
            Some("divide(f, list) and reduce(f, I) give remainders of polynomials")
        }
        _ => left.hint().or(right.hint()),
    })
}

pub fn negate(value: &Value, context: &Context) -> Outcome<Value> {
    match value {
        Value::Number(number) => Ok(number.neg().into()),
        Value::Polynomial(f) => Ok(f.neg(context)?.into()),
        other => Err(Diagnostic::new(format!("cannot negate {}", other.kind())).maybe_hint(other.hint())),
    }
}

fn scale(f: &Polynomial, factor: &Number, context: &Context) -> Outcome<Value> {
    Ok(f.scale(&factor.rational(), context)
        .map_err(|error| vanishing_denominator(error, factor, f.ring()))?
        .into())
}

pub fn binary(operator: Operator, left: &Value, right: &Value, context: &Context) -> Outcome<Value> {
    use Operator::*;
    let ring = || left.ring().or(right.ring()).ok_or_else(|| mismatch(operator, left, right));
    Ok(match (operator, left, right) {
        (FloorDivide | Remainder, ..) => {
            let integer = |value: &Value| value.to_integer().map_err(|_| mismatch(operator, left, right));
            let (a, b) = (integer(left)?, integer(right)?);
            if b.is_zero() {
                return Err(algebra::Error::DivisionByZero.into());
            }
            Value::from(if operator == Remainder { a.mod_floor(&b) } else { a.div_floor(&b) })
        }
        (Add, Value::Number(a), Value::Number(b)) => a.add(b).into(),
        (Subtract, Value::Number(a), Value::Number(b)) => a.add(&b.neg()).into(),
        (Multiply, Value::Number(a), Value::Number(b)) => a.mul(b)?.into(),
        (Divide, Value::Number(a), Value::Number(b)) => a.mul(&b.inverse()?)?.into(),
        (Multiply, Value::Number(a), Value::Polynomial(f))
        | (Multiply, Value::Polynomial(f), Value::Number(a)) => scale(f, a, context)?,
        (Divide, Value::Polynomial(f), Value::Number(a)) => scale(f, &a.inverse()?, context)?,
        _ if is_scalar(left) && is_scalar(right) => {
            let (f, g) = (left.to_polynomial(ring()?)?, right.to_polynomial(ring()?)?);
            Value::from(match operator {
                Add => f.add(&g, context)?,
                Subtract => f.sub(&g, context)?,
                Multiply => f.mul(&g, context)?,
                _ => f.div(&g, context)?,
            })
        }
        (Add, Value::List(a), Value::List(b)) => {
            reserve_list(a.len() + b.len(), context)?;
            Value::list(a.iter().chain(b.iter()).cloned()).within_limits()?
        }
        (Add, Value::Text(a), Value::Text(b)) => {
            check_length(a.len() + b.len())?;
            format!("{a}{b}").into()
        }
        (Add | Multiply, Value::Ideal(_), other) | (Add | Multiply, other, Value::Ideal(_))
            if is_scalar(other) || matches!(other, Value::Ideal(_) | Value::List(_)) =>
        {
            let (i, j) = (left.to_ideal(ring()?, context)?, right.to_ideal(ring()?, context)?);
            Value::from(if operator == Add { i.add(&j, context)? } else { i.mul(&j, context)? })
        }
        (Add, ..) if let Some((m, n)) = as_modules(left, right, context)? => m.add(&n, context)?.into(),
        (Divide, Value::Ring(ring), _) => ring.modulo(&right.to_ideal(ring, context)?, context)?.into(),
        _ => return Err(mismatch(operator, left, right)),
    })
}

/// Adds up values. Polynomials wait to be merged together, so a long sum is not quadratic.
pub struct Summation {
    total: Value,
    waiting: Vec<Polynomial>,
}

impl Summation {
    pub fn new(first: Value) -> Self {
        Self { total: first, waiting: Vec::new() }
    }

    pub fn push(&mut self, operator: Operator, operand: &Value, context: &Context) -> Outcome<()> {
        match &self.total {
            Value::Polynomial(first) if is_scalar(operand) => {
                let f = operand.to_polynomial(first.ring())?;
                first.ring().require_same(f.ring())?;
                self.waiting.push(if operator == Operator::Subtract { f.neg(context)? } else { f });
            }
            _ => {
                self.merge(context)?;
                self.total = binary(operator, &self.total, operand, context)?;
            }
        }
        Ok(())
    }

    fn merge(&mut self, context: &Context) -> Outcome<()> {
        if let Value::Polynomial(first) = &self.total
            && !self.waiting.is_empty()
        {
            self.waiting.push(first.clone());
            self.total = Polynomial::sum(first.ring(), &std::mem::take(&mut self.waiting), context)?.into();
        }
        Ok(())
    }

    pub fn finish(mut self, context: &Context) -> Outcome<Value> {
        self.merge(context)?;
        Ok(self.total)
    }
}

pub struct Term {
    pub sign: Operator,
    pub value: Value,
    /// From the start of the sum to the end of this term.
    pub span: Span,
}

pub fn signed_sum(terms: &[Term], context: &Context) -> Outcome<Value> {
    let mut total = Summation::new(terms[0].value.clone());
    for Term { sign, value, span } in &terms[1..] {
        context.check()?;
        total.push(*sign, value, context).at(*span)?;
    }
    total.finish(context)
}

fn small_exponent(exponent: &BigInt) -> Outcome<u32> {
    Ok(exponent.to_u32().filter(|&e| e <= MAX_EXPONENT).ok_or(algebra::Error::ExponentOverflow)?)
}

fn polynomial_power(f: &Polynomial, exponent: &BigInt, context: &Context) -> Outcome<Polynomial> {
    let ring = f.ring();
    if exponent.is_negative() {
        return match ring.one().div(f, context) {
            Err(algebra::Error::InexactDivision) => {
                Err(Diagnostic::new("this polynomial has no inverse, so no negative power"))
            }
            inverse => polynomial_power(&inverse?, &-exponent, context),
        };
    }
    let rational = ring.coefficients().are_numbers();
    if let Some(constant) = f.as_number().filter(|_| rational) {
        return Ok(ring.constant(&Number::from(constant).pow(exponent)?.rational())?);
    }
    if f.is_constant() && ring.coefficients().parameters().is_empty() || !ring.relations().is_empty() {
        return Ok(f.pow_by_squaring(exponent.magnitude(), context)?);
    }
    Ok(f.pow(small_exponent(exponent)?, context)?)
}

pub fn power(base: &Value, exponent: &BigInt, context: &Context) -> Outcome<Value> {
    Ok(match base {
        Value::Number(number) => number.pow(exponent)?.into(),
        Value::Polynomial(f) => polynomial_power(f, exponent, context)?.into(),
        Value::Ideal(_) if exponent.is_negative() => {
            return Err(Diagnostic::new("an ideal has no negative power"));
        }
        Value::Ideal(ideal) => ideal.pow(small_exponent(exponent)?, context)?.into(),
        other => {
            return Err(
                Diagnostic::new(format!("cannot raise {} to a power", other.kind())).maybe_hint(other.hint())
            );
        }
    })
}
