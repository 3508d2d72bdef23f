//! Arithmetic on machine integers and looks into lists, which is most of what loops do. It has no effects, so wherever
//! it gives up, the expression is evaluated in the general way.

use crate::algebra::Number;
use crate::lang::values::Value;
use crate::lang::values::scope::{Binding, Scope};
use crate::syntax::Text;
use crate::syntax::ast::{Argument, Comparison, Expr, ExprKind, Name, Operator};
use num_integer::Integer;
use std::cell::Ref;

#[inline(always)]
pub fn apply(operator: Operator, a: i64, b: i64) -> Option<i64> {
    match operator {
        Operator::Add => a.checked_add(b),
        Operator::Subtract => a.checked_sub(b),
        Operator::Multiply => a.checked_mul(b),
        Operator::Divide => a.checked_div(b).filter(|quotient| quotient * b == a),
        Operator::FloorDivide => a.checked_div(b).map(|_| Integer::div_floor(&a, &b)),
        Operator::Remainder => a.checked_rem(b).map(|_| a.mod_floor(&b)),
    }
}

#[inline(always)]
pub fn compare(comparison: Comparison, a: i64, b: i64) -> Option<bool> {
    Some(match comparison {
        Comparison::Equal => a == b,
        Comparison::NotEqual => a != b,
        Comparison::Less => a < b,
        Comparison::LessEqual => a <= b,
        Comparison::Greater => a > b,
        Comparison::GreaterEqual => a >= b,
        Comparison::In | Comparison::NotIn => return None,
    })
}

#[inline(always)]
pub fn evaluate(expr: &Expr, scope: &Scope) -> Option<i64> {
    match &expr.kind {
        ExprKind::Number(Number::Small(small)) => Some(*small),
        ExprKind::Name(name) => scope.small(name),
        ExprKind::Sum(operands) | ExprKind::Product(operands) if expr.is_arithmetic => chain(operands, scope),
        ExprKind::Index(..) | ExprKind::Field(..) => part(expr, scope)?.as_small(),
        _ if expr.is_arithmetic => compound(expr, scope),
        _ => None,
    }
}

#[inline(never)]
fn chain(operands: &[(Operator, Expr)], scope: &Scope) -> Option<i64> {
    let ((_, first), rest) = operands.split_first()?;
    let mut result = evaluate(first, scope)?;
    for (operator, operand) in rest {
        result = apply(*operator, result, evaluate(operand, scope)?)?;
    }
    Some(result)
}

#[inline(never)]
fn compound(expr: &Expr, scope: &Scope) -> Option<i64> {
    match &expr.kind {
        ExprKind::Group(inner) => any(inner, scope),
        ExprKind::Negate(inner) => any(inner, scope)?.checked_neg(),
        ExprKind::Power(base, exponent) => {
            any(base, scope)?.checked_pow(any(exponent, scope)?.try_into().ok()?)
        }
        ExprKind::Call(callee, arguments) => call(callee, arguments, scope),
        _ => None,
    }
}

#[inline(never)]
fn call(callee: &Expr, arguments: &[Argument], scope: &Scope) -> Option<i64> {
    let ExprKind::Name(name) = &callee.kind else { return None };
    if !scope.is_free(name) {
        return None;
    }
    match (&*name.text, arguments) {
        ("len", [list]) => match &*stored(&list.value, scope)? {
            Value::List(items) => Some(items.len() as i64),
            Value::Text(text) => Some(text.character_count() as i64),
            _ => None,
        },
        ("abs", [number]) => any(&number.value, scope)?.checked_abs(),
        ("min", [a, b]) => Some(any(&a.value, scope)?.min(any(&b.value, scope)?)),
        ("max", [a, b]) => Some(any(&a.value, scope)?.max(any(&b.value, scope)?)),
        _ => None,
    }
}

#[inline(never)]
fn any(expr: &Expr, scope: &Scope) -> Option<i64> {
    evaluate(expr, scope)
}

/// Compares integers, a string with a literal, or a key with a dictionary.
#[inline(always)]
pub fn holds(comparison: Comparison, left: &Expr, right: &Expr, scope: &Scope) -> Option<bool> {
    if let ExprKind::Text(text) = &right.kind {
        return is_text(comparison, left, text, scope);
    }
    let a = evaluate(left, scope)?;
    if matches!(comparison, Comparison::In | Comparison::NotIn) {
        return has_key(right, a, scope).map(|has| has == (comparison == Comparison::In));
    }
    compare(comparison, a, evaluate(right, scope)?)
}

#[inline(never)]
fn is_text(comparison: Comparison, expr: &Expr, text: &Text, scope: &Scope) -> Option<bool> {
    let is_equal = match &expr.kind {
        ExprKind::Index(base, indices) if let [index] = &indices[..] => {
            let index = evaluate(index, scope)?;
            match &*stored(base, scope)? {
                Value::Text(own) => {
                    let at = offset(index).filter(|at| *at < own.character_count())?;
                    Some(text.character_count() == 1 && text.character(0) == own.character(at))
                }
                whole => same_text(entry(whole, index)?, text),
            }
        }
        _ => same_text(&*stored(expr, scope)?, text),
    }?;
    matches!(comparison, Comparison::Equal | Comparison::NotEqual)
        .then_some(is_equal == (comparison == Comparison::Equal))
}

fn same_text(value: &Value, text: &Text) -> Option<bool> {
    if let Value::Text(own) = value { Some(own.as_str() == text.as_str()) } else { None }
}

#[inline(never)]
fn has_key(expr: &Expr, key: i64, scope: &Scope) -> Option<bool> {
    if let Value::Dict(dict) = &*stored(expr, scope)? { Some(dict.find_small(key)?.is_some()) } else { None }
}

#[inline(always)]
pub fn offset(index: i64) -> Option<usize> {
    usize::try_from(index).ok()?.checked_sub(1)
}

#[inline(always)]
fn entry(whole: &Value, index: i64) -> Option<&Value> {
    match whole {
        Value::List(items) => items.get(offset(index)?),
        Value::Dict(dict) => dict.values.get(dict.find_small(index)??),
        _ => None,
    }
}

/// The value of `name`, `name[i][j]` or `name.field`, where it lies.
#[inline(always)]
pub fn stored<'s>(expr: &Expr, scope: &'s Scope) -> Option<Ref<'s, Value>> {
    match &expr.kind {
        ExprKind::Name(name) => Ref::filter_map(scope.read(name)?, Binding::value).ok(),
        _ => part(expr, scope),
    }
}

fn part<'s>(expr: &Expr, scope: &'s Scope) -> Option<Ref<'s, Value>> {
    match &expr.kind {
        ExprKind::Index(base, indices) if expr.is_arithmetic && !indices.is_empty() => {
            Ref::filter_map(stored(base, scope)?, |mut value| {
                for index in indices {
                    value = entry(value, evaluate(index, scope)?)?;
                }
                Some(value)
            })
            .ok()
        }
        ExprKind::Field(base, name) if expr.is_arithmetic => field(base, name, scope),
        _ => None,
    }
}

#[inline(never)]
fn field<'s>(base: &Expr, name: &Name, scope: &'s Scope) -> Option<Ref<'s, Value>> {
    Ref::filter_map(stored(base, scope)?, |whole| match whole {
        Value::Record(fields) | Value::Solution(fields) => {
            fields.iter().find(|(own, _)| *own == name.text).map(|(_, value)| value)
        }
        _ => None,
    })
    .ok()
}
