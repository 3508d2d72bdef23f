//! Equality, order and membership.

use super::convert::as_modules;
use super::sized_list::{Role, SizedList};
use super::{Value, approximate};
use crate::algebra::{Ideal, Polynomial};
use crate::runtime::Context;
use crate::syntax::ast::Comparison;
use crate::syntax::{Diagnostic, INEQUALITY_HINT, Outcome};
use std::cmp::Ordering;
use std::sync::Arc;

/// Both as ideals, if one is an ideal and the other can stand for one.
fn as_ideals(left: &Value, right: &Value, context: &Context) -> Outcome<Option<(Ideal, Ideal)>> {
    match (left, right) {
        (Value::Ideal(ideal), Value::Ideal(_) | Value::List(_) | Value::Polynomial(_) | Value::Number(_))
        | (Value::List(_) | Value::Polynomial(_) | Value::Number(_), Value::Ideal(ideal)) => {
            Ok(Some((left.to_ideal(ideal.ring(), context)?, right.to_ideal(ideal.ring(), context)?)))
        }
        _ => Ok(None),
    }
}

/// Both as polynomials, if one is a polynomial and the other can stand for one.
fn as_polynomials(left: &Value, right: &Value) -> Outcome<Option<(Polynomial, Polynomial)>> {
    match (left, right) {
        (Value::Polynomial(f), Value::Polynomial(_) | Value::Number(_))
        | (Value::Number(_), Value::Polynomial(f)) => {
            Ok(Some((left.to_polynomial(f.ring())?, right.to_polynomial(f.ring())?)))
        }
        _ => Ok(None),
    }
}

pub fn equal(left: &Value, right: &Value, context: &Context) -> Outcome<bool> {
    // Coordinates are known to be irrational, and are compared by their digits.
    if [left, right].iter().any(|side| matches!(side, Value::Approximation(_)))
        && !left.is_same(right)
        && let Some(both) = approximate::both(left, right)
    {
        return approximate::equal(left, right, both);
    }
    if let Some((f, g)) = as_polynomials(left, right)? {
        return Ok(f.equals(&g, context)?);
    }
    if let Some((i, j)) = as_ideals(left, right, context)? {
        return Ok(i.equals(&j, context)?);
    }
    if let Some((m, n)) = as_modules(left, right, context)? {
        return Ok(m.equals(&n, context)?);
    }
    let all_equal = |pairs: &mut dyn Iterator<Item = (&Value, Option<&Value>)>| -> Outcome<bool> {
        for (a, b) in pairs {
            if !b.map_or(Ok(false), |b| equal(a, b, context))? {
                return Ok(false);
            }
        }
        Ok(true)
    };
    Ok(match (left, right) {
        (Value::List(a), Value::List(b)) => {
            a.len() == b.len() && all_equal(&mut a.iter().zip(b.iter().map(Some)))?
        }
        (Value::Record(a) | Value::Solution(a), Value::Record(b) | Value::Solution(b)) => {
            let field = |name: &Arc<str>| b.iter().find(|(other, _)| other == name).map(|(_, value)| value);
            a.len() == b.len() && all_equal(&mut a.iter().map(|(name, value)| (value, field(name))))?
        }
        (Value::Dict(a), Value::Dict(b)) => {
            let entry = |key| b.position(key, context).ok().map(|place| &b.values[place]);
            let same = a.keys.len() == b.keys.len()
                && all_equal(&mut a.pairs().map(|(key, value)| (value, entry(key))))?;
            context.check().map(|()| same)?
        }
        (Value::RingMap(a), Value::RingMap(b)) => {
            a.source == b.source
                && a.target == b.target
                && equal(&a.images.clone().into(), &b.images.clone().into(), context)?
        }
        _ => left.is_same(right),
    })
}

/// The order that `sort` uses. Polynomials go by their monomials from the largest, then by coefficient.
pub fn rank(left: &Value, right: &Value, context: &Context) -> Outcome<Ordering> {
    if let (Value::Number(a), Value::Number(b)) = (left, right) {
        return Ok(a.cmp(b));
    }
    if let (Some(a), Some(b)) = (left.as_number(), right.as_number()) {
        return Ok(a.cmp(&b));
    }
    if let Some(both) = approximate::both(left, right) {
        return approximate::rank(left, right, both);
    }
    if let Some((f, g)) = as_polynomials(left, right)? {
        return Ok(f.rank(&*g.aligned(f.ring(), context)?));
    }
    match (left, right) {
        (Value::Bool(a), Value::Bool(b)) => Ok(a.cmp(b)),
        (Value::Text(a), Value::Text(b)) => Ok(a.as_str().cmp(b)),
        (Value::List(a), Value::List(b)) => {
            let mut by_entry = a.iter().zip(b.iter()).map(|(a, b)| rank(a, b, context));
            by_entry.find(|found| !matches!(found, Ok(Ordering::Equal))).unwrap_or(Ok(a.len().cmp(&b.len())))
        }
        _ => Err(Diagnostic::new(format!("cannot order {} and {}", left.kind(), right.kind()))
            .maybe_hint(left.hint().or(right.hint()))),
    }
}

/// `left < right`, or `left <= right`; for ideals and modules, containment.
fn precedes(left: &Value, right: &Value, or_equal: bool, context: &Context) -> Outcome<bool> {
    if let Some(both) = approximate::both(left, right) {
        return approximate::precedes(left, right, or_equal, both);
    }
    if let Some((m, n)) = as_modules(left, right, context)? {
        return Ok(m.is_subset(&n, context)? && (or_equal || !n.is_subset(&m, context)?));
    }
    let ideals = match (left, right, left.ring().or(right.ring())) {
        (Value::List(_), Value::List(_), Some(ring)) if left.has_vectors() => {
            return precedes(&left.to_module(ring, context)?.into(), right, or_equal, context);
        }
        (Value::List(_), Value::List(_), Some(ring)) => {
            Some((left.to_ideal(ring, context)?, right.to_ideal(ring, context)?))
        }
        _ => as_ideals(left, right, context)?,
    };
    if let Some((i, j)) = ideals {
        return Ok(i.is_subset(&j, context)? && (or_equal || !j.is_subset(&i, context)?));
    }
    if let Some(f) = [left, right]
        .into_iter()
        .find(|value| matches!(value, Value::Polynomial(_)) && value.as_number().is_none())
    {
        return Err(f.expected("a number").hint(format!("{INEQUALITY_HINT}; sort(list) orders polynomials")));
    }
    let ordering = rank(left, right, context)?;
    Ok(ordering.is_lt() || (or_equal && ordering.is_eq()))
}

pub fn is_entry(value: &Value, items: &[Value], context: &Context) -> Outcome<bool> {
    items
        .iter()
        .map(|item| equal(value, item, context))
        .find(|found| !matches!(found, Ok(false)))
        .unwrap_or(Ok(false))
}

fn scalar(value: &Value) -> bool {
    matches!(value, Value::Polynomial(_) | Value::Number(_))
}

/// Whether `value in items` asks about a module. Lists of constants are taken for points.
fn asks_of_module(value: &Value, items: &SizedList<Value>) -> bool {
    let Value::List(vector) = value else { return false };
    let is_vector = |item: &Value| matches!(item, Value::List(entries) if entries.len() == vector.len() && entries.iter().all(scalar));
    let all = || items.iter().chain([value]);
    let varies = |entry: &Value| matches!(entry, Value::Polynomial(f) if !f.is_constant());
    match items.role {
        Role::Open | Role::Matrix => {
            !items.is_empty() && all().all(is_vector) && all().flat_map(Value::entries).any(varies)
        }
        role => role == Role::Generators,
    }
}

fn is_member(value: &Value, container: &Value, context: &Context) -> Outcome<bool> {
    match (value, container, container.ring().or(value.ring())) {
        (Value::Text(part), Value::Text(text), _) => Ok(text.contains(part.as_str())),
        (_, Value::Dict(dict), _) => dict.has(value, context),
        (_, Value::Module(module), _) => Ok(module.contains(&value.to_vector(module.ring())?, context)?),
        (Value::List(vector), Value::List(items), ring) if asks_of_module(value, items) => match ring {
            Some(ring) if !items.is_empty() => {
                Ok(container.to_module(ring, context)?.contains(&value.to_vector(ring)?, context)?)
            }
            _ => equal(value, &vec![0i64; vector.len()].into(), context),
        },
        (_, Value::List(items), ring) if ring.is_none() || !scalar(value) || !items.iter().all(scalar) => {
            is_entry(value, items, context)
        }
        (_, Value::List(_) | Value::Ideal(_), Some(ring)) => {
            Ok(container.to_ideal(ring, context)?.contains(&value.to_polynomial(ring)?, context)?)
        }
        _ => Err(container.expected("an ideal, a module, a list or a dictionary after `in`")),
    }
}

pub fn holds(comparison: Comparison, left: &Value, right: &Value, context: &Context) -> Outcome<bool> {
    match comparison {
        Comparison::Equal => equal(left, right, context),
        Comparison::NotEqual => Ok(!equal(left, right, context)?),
        Comparison::Less | Comparison::LessEqual => {
            precedes(left, right, comparison == Comparison::LessEqual, context)
        }
        Comparison::Greater | Comparison::GreaterEqual => {
            precedes(right, left, comparison == Comparison::GreaterEqual, context)
        }
        Comparison::In => is_member(left, right, context),
        Comparison::NotIn => Ok(!is_member(left, right, context)?),
    }
}
