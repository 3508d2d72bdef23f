//! Singular's arithmetic. Its `int` has 32 bits and divides without a remainder.

use super::Script;
use super::expressions::{Value, int};
use crate::algebra::{Ideal, Number, Polynomial};
use crate::formats::read::parser::{Form, Node};
use crate::formats::read::script::unsupported;
use crate::syntax::{Diagnostic, Outcome, Span};
use num_integer::Integer;
use num_traits::{Signed, Zero};

impl<'t> Script<'t> {
    /// Polynomials are added all at once, so that a long sum is not quadratic.
    pub(super) fn sum(&self, terms: &[(&str, Node<'t>)]) -> Outcome<Value> {
        let (mut total, mut waiting) = (self.value(&terms[0].1)?, Vec::new());
        let settled = |total: Value, waiting: &mut Vec<Polynomial>| match total {
            Value::Poly(f) => {
                waiting.push(f);
                Ok(Value::Poly(Polynomial::sum(
                    &self.ring()?.ring,
                    &std::mem::take(waiting),
                    self.context(),
                )?))
            }
            other => Ok::<_, Diagnostic>(other),
        };
        for (sign, node) in &terms[1..] {
            match (&total, self.value(node)?) {
                (Value::Poly(_), term @ (Value::Poly(_) | Value::Int(_) | Value::Big(_))) => {
                    let term = self.polynomial(term)?;
                    waiting.push(if *sign == "-" { term.neg(self.context())? } else { term });
                }
                (_, term) => total = self.binary(sign, settled(total, &mut waiting)?, term, node.span)?,
            }
        }
        settled(total, &mut waiting)
    }

    pub(super) fn power(&self, base: &Node<'t>, exponent: u32, span: Span) -> Outcome<Value> {
        let is_monomial = match base.form {
            Form::Name(name) => {
                self.binding(name).is_none() && self.ring().is_ok_and(|own| own.symbol(name).is_none())
            }
            ref other => matches!(other, Form::Monomial(_)),
        };
        let value = self.value(base)?;
        if is_monomial {
            let written = &self.request.source.text[base.span.range()];
            self.warn(
                span,
                format!("as in Singular, this is a power of the whole monomial {written}"),
                "write * to raise only a part",
            );
        }
        Ok(match value {
            Value::Int(n) => int(&Number::Small(n.into()).pow(&exponent.min(64 + exponent % 2).into())?)?,
            Value::Big(n) => Value::Big(n.pow(&exponent.into())?),
            Value::Poly(f) => Value::Poly(f.pow(exponent, self.context())?),
            Value::Ideal(ideal) => {
                Value::Ideal(ideal.after(&self.ring()?.ring, self.context(), |ideal| {
                    Ok(ideal.pow(exponent, self.context())?)
                })?)
            }
            _ => return Err(unsupported("power")),
        })
    }

    /// Of what Singular's users may not know. Each kind is told once.
    pub(super) fn warn(&self, span: Span, message: String, hint: &'static str) {
        if self.hints_given.borrow_mut().insert(hint) {
            self.request.warn(Diagnostic::new(message).at(span).hint(hint));
        }
    }

    pub(super) fn binary(&self, operator: &str, left: Value, right: Value, span: Span) -> Outcome<Value> {
        let are_ints = matches!((&left, &right), (Value::Int(_), Value::Int(_)));
        let context = self.context();
        if let (Some(a), Some(b)) = (left.whole(), right.whole())
            && (are_ints || operator != "/")
        {
            let result = match operator {
                "+" => a.add(&b),
                "-" => a.add(&b.neg()),
                "*" => a.mul(&b)?,
                _ => self.whole_division(operator, [a, b], span)?,
            };
            return if are_ints { int(&result) } else { Ok(Value::Big(result)) };
        }
        if [&left, &right].iter().any(|value| matches!(value, Value::Ideal(_))) {
            let (ring, [a, b]) = (&self.ring()?.ring, [left, right].map(|value| self.ideal(vec![value])));
            let (a, b) = (a?, Ideal::new(ring, &b?.list, context)?);
            return Ok(Value::Ideal(match operator {
                "+" => a.after(ring, context, |a| Ok(a.add(&b, context)?))?,
                "*" => a.after(ring, context, |a| Ok(a.mul(&b, context)?))?,
                _ => return Err(unsupported("operation on an ideal")),
            }));
        }
        let (f, g) = (self.polynomial(left)?, self.polynomial(right)?);
        Ok(Value::Poly(match operator {
            "+" => f.add(&g, context)?,
            "-" => f.sub(&g, context)?,
            "*" => f.mul(&g, context)?,
            "/" if !f.ring().may_have_zero_divisors()
                && (g.is_constant() || self.ring()?.relations.is_empty()) =>
            {
                f.div(&g, context)
                    .map_err(|error| Diagnostic::from(error).hint("Singular would drop the remainder"))?
            }
            _ => return Err(unsupported("division")),
        }))
    }

    /// Versions of Singular round a negative quotient differently.
    fn whole_division(&self, operator: &str, operands: [Number; 2], span: Span) -> Outcome<Number> {
        let [a, b] = operands.map(|n| n.integer().unwrap_or_default());
        if b.is_zero() {
            return Err(crate::error::Error::DivisionByZero.into());
        }
        let (quotient, remainder) = a.div_rem(&b);
        if !remainder.is_zero() && (a.is_negative() || b.is_negative()) {
            return Err(Diagnostic::new(
                "versions of Singular round this division of negative integers differently",
            ));
        }
        if operator == "/" && !remainder.is_zero() {
            let message = format!("as in Singular, this division of integers gives {quotient}");
            self.warn(span, message, "a fraction is written in digits with no space, as 3/2");
        }
        Ok(if matches!(operator, "/" | "div") { quotient } else { remainder }.into())
    }
}
