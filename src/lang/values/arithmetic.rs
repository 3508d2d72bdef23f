//! The arithmetic operators, on every kind of value.

use super::convert::{as_modules, vanishing_denominator};
use super::rational_function::RationalFunction;
use super::sized_list::{Role, check_length, reserve_list};
use super::{Value, approximate, matrix};
use crate::algebra::{self, Coefficients, MAX_EXPONENT, Number, Polynomial};
use crate::runtime::Context;
use crate::syntax::ast::Operator;
use crate::syntax::{Diagnostic, Locate, Outcome, Span};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

fn is_scalar(value: &Value) -> bool {
    matches!(value, Value::Number(_) | Value::Polynomial(_))
}

fn is_plain_list(value: &Value) -> bool {
    matches!(value, Value::List(_)) && !value.is_linear()
}

fn list_hint(list: &Value) -> &'static str {
    match list.has_vectors() {
        true => "a list of rows M becomes a matrix as matrix(M), which takes + - * and ^",
        false => "a list v becomes a vector as vector(v), which takes + - and *",
    }
}

fn unfit(value: &Value, message: String) -> Diagnostic {
    Diagnostic::new(message).maybe_hint(value.hint().or(is_plain_list(value).then(|| list_hint(value))))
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
    if let (Value::Polynomial(_), other) | (other, Value::Polynomial(_)) = (left, right)
        && let Some(hint) = other.exact_substitute()
    {
        return diagnostic.hint(hint);
    }
    diagnostic.maybe_hint(match (operator, left, right) {
        (Operator::Multiply, Value::Builtin(_) | Value::Function(_), _) => {
            Some("a call takes brackets: f(x)")
        }
        (Operator::Add, Value::Text(_), _) | (Operator::Add, _, Value::Text(_)) => {
            Some("str(v) gives the text of a value")
        }
        (Operator::Divide, ..) if right.role() == Role::Matrix => Some("multiply by inverse(A)"),
        (Operator::Add | Operator::Subtract, ..)
            if [left, right].iter().any(|side| side.role() == Role::Matrix)
                && (left.is_scalar() || right.is_scalar()) =>
        {
            Some("c*identity(n) is the matrix of a scalar c")
        }
        (Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Divide, ..)
            if let Some(list) = [left, right].into_iter().find(|side| is_plain_list(side))
                && (operator != Operator::Add || left.is_linear() || right.is_linear()) =>
        {
            Some(list_hint(list))
        }
        (Operator::Add, Value::List(_), _) if !left.is_linear() => Some("list + [v] appends a value"),
        (Operator::Divide, Value::Ideal(_), _) => Some("the ideal quotient is quotient(I, J)"),
        (Operator::FloorDivide | Operator::Remainder, Value::Polynomial(_), _) => {
            Some("divide(f, list) and reduce(f, I) give remainders of polynomials")
        }
        _ => left.hint().or(right.hint()),
    })
}

/// In a local ring a quotient by a unit exists, but need not be a value.
fn inexact(error: algebra::Error, divisor: &Polynomial, context: &Context) -> Diagnostic {
    let is_local = error == algebra::Error::InexactDivision && divisor.ring().is_local();
    let is_unit = is_local && divisor.vanishes_at_point(context) == Ok(false);
    Diagnostic::from(error).maybe_hint(
        is_unit.then_some("the divisor is a unit, but the values of a local ring are only its polynomials"),
    )
}

pub fn negate(value: &Value, context: &Context) -> Outcome<Value> {
    match value {
        Value::Number(number) => Ok(number.neg().into()),
        Value::Polynomial(f) => Ok(f.neg(context)?.into()),
        Value::RationalFunction(fraction) => Ok(fraction.neg(context)?.into()),
        _ if value.is_approximate() => Ok(value.to_approximation()?.neg().into()),
        _ if value.is_linear() => matrix::map_entries(value, &|entry| negate(entry, context)),
        other => Err(unfit(other, format!("cannot negate {}", other.kind()))),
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
                _ => f.div(&g, context).map_err(|error| inexact(error, &g, context))?,
            })
        }
        _ if let Some(both) = approximate::both(left, right) => approximate::binary(operator, both)?,
        (_, Value::RationalFunction(_), other) | (_, other, Value::RationalFunction(_))
            if other.is_scalar() =>
        {
            let [a, b] = [left, right].map(|side| RationalFunction::of(side, ring()?));
            a?.combine(operator, b?, context)?.into()
        }
        _ if (left.is_linear() || right.is_linear())
            && let Some(result) = matrix::binary(operator, left, right, context)? =>
        {
            result
        }
        (Divide, Value::Coefficients(whole), Value::Number(_)) if **whole == Coefficients::integers() => {
            Coefficients::integers_modulo(right.to_integer()?)?.into()
        }
        (Add, Value::List(a), Value::List(b)) if !left.is_linear() && !right.is_linear() => {
            reserve_list(a.len() + b.len(), context)?;
            Value::list(a.iter().chain(b.iter()).cloned()).within_limits()?
        }
        (Add, Value::Text(a), Value::Text(b)) => {
            check_length(a.len() + b.len())?;
            [a.as_str(), b].concat().into()
        }
        (Add | Multiply, Value::Ideal(_), other) | (Add | Multiply, other, Value::Ideal(_))
            if is_scalar(other) || matches!(other, Value::Ideal(_) | Value::List(_)) =>
        {
            let (i, j) = (left.to_ideal(ring()?, context)?, right.to_ideal(ring()?, context)?);
            Value::from(if operator == Add { i.add(&j, context)? } else { i.mul(&j, context)? })
        }
        (Multiply, Value::Module(module), other) | (Multiply, other, Value::Module(module))
            if is_scalar(other) || matches!(other, Value::Ideal(_)) =>
        {
            module.times(&other.to_ideal(module.ring(), context)?, context)?.into()
        }
        (Add, ..) if let Some((m, n)) = as_modules(left, right, context)? => m.add(&n, context)?.into(),
        (Divide, Value::Ring(ring), _) => ring.modulo(&right.to_ideal(ring, context)?, context)?.into(),
        _ => return Err(mismatch(operator, left, right)),
    })
}

/// `left / right` inside an ideal's brackets, where it need not be exact.
pub fn divide_in_equation(left: &Value, right: &Value, context: &Context) -> Outcome<Value> {
    if let Some(ring) = left.ring().or(right.ring()).filter(|_| is_scalar(left) && is_scalar(right))
        && (matches!(right, Value::Polynomial(_))
            || right.to_integer().is_ok() && !ring.coefficients().is_field())
    {
        return match left.to_polynomial(ring)?.div(&right.to_polynomial(ring)?, context) {
            Err(algebra::Error::InexactDivision) => {
                binary(Operator::Divide, &RationalFunction::of(left, ring)?.into(), right, context)
            }
            exact => Ok(exact?.into()),
        };
    }
    binary(Operator::Divide, left, right, context)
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
        Value::RationalFunction(fraction) => {
            let fraction = RationalFunction::clone(fraction);
            let base = if exponent.is_negative() { fraction.inverse()? } else { fraction };
            base.pow(small_exponent(&exponent.abs())?, context)?.into()
        }
        _ if base.is_approximate() => base.to_approximation()?.pow(exponent, context)?.into(),
        _ if base.role() == Role::Matrix => matrix::power(base, exponent, context)?,
        other => return Err(unfit(other, format!("cannot raise {} to a power", other.kind()))),
    })
}
