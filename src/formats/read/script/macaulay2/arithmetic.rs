//! Macaulay2's arithmetic, on numbers, polynomials, lists and ideals.

use super::Script;
use super::expressions::{Value, listed};
use crate::algebra::{Ideal, Number, Polynomial};
use crate::error::Error;
use crate::formats::read::polynomial::exponent;
use crate::formats::read::script::{Generators, check_entries, unsupported};
use crate::runtime::Gather;
use crate::syntax::{Diagnostic, Outcome};
use num_traits::{Euclid, Zero};

fn on_numbers(operator: &str, left: &Value, right: &Value) -> Option<Outcome<Value>> {
    let (a, b, are_integers) =
        (left.number()?, right.number()?, matches!((left, right), (Value::Integer(_), Value::Integer(_))));
    let result = match (operator, a.integer(), b.integer()) {
        ("+", ..) => Ok(a.add(b)),
        ("-", ..) => Ok(a.add(&b.neg())),
        ("*", ..) => a.mul(b),
        ("/", ..) => b.inverse().and_then(|inverse| a.mul(&inverse)),
        (_, _, Some(b)) if b.is_zero() => Err(Error::DivisionByZero),
        // Versions of Macaulay2 differ on a negative divisor.
        ("//", Some(a), Some(b)) if are_integers && b > 0.into() => Ok(a.div_euclid(&b).into()),
        ("%", Some(a), Some(b)) if are_integers && b > 0.into() => Ok(a.rem_euclid(&b).into()),
        _ => return Some(Err(unsupported("division"))),
    };
    Some(
        result
            .map(if are_integers && operator != "/" { Value::Integer } else { Value::Rational })
            .map_err(Diagnostic::from),
    )
}

impl Script<'_> {
    /// The ring to which all the values can be promoted.
    fn ring_for<'v>(&self, values: impl IntoIterator<Item = &'v Value>) -> Outcome<Option<usize>> {
        values
            .into_iter()
            .filter_map(Value::ring)
            .try_fold(None, |so_far, ring| self.common_ring(so_far.unwrap_or(ring), ring).map(Some))
    }

    /// Elements are added all at once, so that a long sum is not quadratic.
    pub(super) fn sum(&mut self, terms: Vec<(&str, Value)>) -> Outcome<Value> {
        if terms.iter().all(|(_, term)| matches!(term, Value::Element(..)) || term.number().is_some())
            && let Some(ring) = self.ring_for(terms.iter().map(|(_, term)| term))?
        {
            let signed = |(sign, term): &(&str, Value)| {
                self.promoted(term, ring)
                    .and_then(|f| Ok(if *sign == "-" { f.neg(self.context())? } else { f }))
            };
            let terms = terms.iter().map(signed).gather::<Outcome<Vec<_>>>()?;
            return Ok(Value::Element(ring, Polynomial::sum(terms[0].ring(), &terms, self.context())?));
        }
        let mut terms = terms.into_iter();
        let first = terms.next().map_or(Value::Integer(Number::Small(0)), |(_, first)| first);
        terms.try_fold(first, |total, (sign, term)| self.binary(sign, total, term))
    }

    /// The generators that `ideal` makes of a value.
    pub(super) fn generators(&self, value: Value) -> Outcome<Generators> {
        let items: Vec<&Value> = value.entries().iter().flat_map(Value::entries).gather();
        let Some(ring) = self.ring_for(items.iter().copied())? else {
            let numbers =
                || Diagnostic::new("to Macaulay2 this is an ideal of numbers, in no polynomial ring");
            return Err(items
                .iter()
                .find(|item| item.number().is_none())
                .map_or_else(numbers, |item| self.no_element(item)));
        };
        self.generators_in(ring, &items)
    }

    pub(super) fn generators_in(&self, ring: usize, items: &[&Value]) -> Outcome<Generators> {
        let (mut list, mut are_exact) = (Vec::new(), true);
        for item in items {
            match item {
                Value::Ideal(ideal) | Value::Matrix(ideal) => {
                    check_entries(list.len() + ideal.list.len())?;
                    are_exact &= ideal.are_exact;
                    for f in ideal.list.iter() {
                        list.push(self.promoted(&Value::Element(ideal.ring, f.clone()), ring)?);
                    }
                }
                other => list.push(self.promoted(other, ring)?),
            }
        }
        Generators::new(ring, list, are_exact)
    }

    pub(super) fn power(&mut self, base: Value, power: &Value) -> Outcome<Value> {
        let (context, natural) = (self.context(), || exponent(power.small().ok()));
        Ok(match base {
            Value::Integer(n) if power.small()? >= 0 => Value::Integer(n.pow(&power.small()?.into())?),
            Value::Integer(n) | Value::Rational(n) => Value::Rational(n.pow(&power.small()?.into())?),
            Value::Element(ring, f) => Value::Element(ring, f.pow(natural()?, context)?),
            Value::Ideal(ideal) => {
                let power = |ideal: Ideal| Ok(ideal.pow(natural()?, context)?);
                Value::Ideal(ideal.after(&self.polynomial_ring(ideal.ring)?.ring, context, power)?)
            }
            other => return Err(self.no_element(&other)),
        })
    }

    pub(super) fn binary(&mut self, operator: &str, left: Value, right: Value) -> Outcome<Value> {
        if let Some(result) = on_numbers(operator, &left, &right) {
            return result;
        }
        let (context, is_ideal) = (self.context(), |value: &Value| matches!(value, Value::Ideal(_)));
        let is_scalar = |value: &Value| matches!(value, Value::Element(..)) || value.number().is_some();
        let mut each = |pairs: Vec<(Value, Value)>| {
            pairs
                .into_iter()
                .map(|(a, b)| self.binary(operator, a, b))
                .gather::<Outcome<_>>()
                .and_then(listed)
                .map(Value::List)
        };
        match (operator, &left, &right) {
            ("+" | "-", Value::List(a), Value::List(b)) if a.len() == b.len() => {
                each(a.iter().cloned().zip(b.iter().cloned()).gather())
            }
            ("*", factor, Value::List(items)) if is_scalar(factor) => {
                each(items.iter().map(|item| (factor.clone(), item.clone())).gather())
            }
            ("/", Value::Ring(ring), divisor) => self.quotient_ring(*ring, divisor),
            ("/", ..) if is_scalar(&left) && is_scalar(&right) => self.fraction(&left, &right),
            ("+" | "-" | "*", ..) if is_scalar(&left) && is_scalar(&right) => {
                let ring = self.ring_for([&left, &right])?.ok_or_else(|| unsupported("operation"))?;
                let combine = match operator {
                    "+" => Polynomial::add,
                    "-" => Polynomial::sub,
                    _ => Polynomial::mul,
                };
                Ok(Value::Element(
                    ring,
                    combine(&self.promoted(&left, ring)?, &self.promoted(&right, ring)?, context)?,
                ))
            }
            ("+" | "*", ..) if [&left, &right].iter().all(|value| is_ideal(value) || is_scalar(value)) => {
                let index = self.ring_for([&left, &right])?.ok_or_else(|| unsupported("operation"))?;
                let ring = &self.polynomial_ring(index)?.ring;
                let other = Ideal::new(ring, &self.generators_in(index, &[&right])?.list, context)?;
                let combine = if operator == "+" { Ideal::add } else { Ideal::mul };
                self.generators_in(index, &[&left])?
                    .after(ring, context, |ideal| Ok(combine(&ideal, &other, context)?))
                    .map(Value::Ideal)
            }
            _ => Err(unsupported("operation")),
        }
    }
}
