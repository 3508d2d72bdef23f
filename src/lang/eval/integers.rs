//! Arithmetic on machine integers, which is most of what loops do. It makes no values and has no effects, so wherever
//! it gives up, the expression is evaluated in the general way.

use crate::algebra::Number;
use crate::lang::values::Value;
use crate::lang::values::scope::{Binding, Scope};
use crate::syntax::ast::{Comparison, Expr, ExprKind, Operator};
use num_integer::Integer;

#[inline(always)]
pub fn apply(operator: Operator, a: i64, b: i64) -> Option<i64> {
    let divides = b != 0 && (a, b) != (i64::MIN, -1);
    match operator {
        Operator::Add => a.checked_add(b),
        Operator::Subtract => a.checked_sub(b),
        Operator::Multiply => a.checked_mul(b),
        Operator::Divide => (divides && a % b == 0).then(|| a / b),
        Operator::FloorDivide => divides.then(|| Integer::div_floor(&a, &b)),
        Operator::Remainder => divides.then(|| a.mod_floor(&b)),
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
        ExprKind::Name(name) => scope.read(name, |binding| match binding {
            Binding::Value(value) => value.as_small(),
            _ => None,
        })?,
        _ if expr.is_arithmetic => compound(expr, scope),
        _ => None,
    }
}

fn compound(expr: &Expr, scope: &Scope) -> Option<i64> {
    match &expr.kind {
        ExprKind::Sum(operands) | ExprKind::Product(operands) => {
            let mut result = evaluate(&operands[0].1, scope)?;
            for (operator, operand) in &operands[1..] {
                result = apply(*operator, result, evaluate(operand, scope)?)?;
            }
            Some(result)
        }
        ExprKind::Group(inner) => any(inner, scope),
        ExprKind::Negate(inner) => any(inner, scope)?.checked_neg(),
        ExprKind::Power(base, exponent) => {
            any(base, scope)?.checked_pow(any(exponent, scope)?.try_into().ok()?)
        }
        ExprKind::Index(..) => entry(expr, scope, &Value::as_small),
        _ => None,
    }
}

#[inline(never)]
fn any(expr: &Expr, scope: &Scope) -> Option<i64> {
    evaluate(expr, scope)
}

/// Looks at `list[i][j]` where it lies.
fn entry(expr: &Expr, scope: &Scope, look: &dyn Fn(&Value) -> Option<i64>) -> Option<i64> {
    match &expr.kind {
        ExprKind::Name(name) => scope.read(name, |binding| match binding {
            Binding::Value(value) => look(value),
            _ => None,
        })?,
        ExprKind::Index(base, indices) if !indices.is_empty() => entry(base, scope, &|mut value| {
            for index in indices {
                let Value::List(items) = value else { return None };
                value = items.get(usize::try_from(evaluate(index, scope)?).ok()?.checked_sub(1)?)?;
            }
            look(value)
        }),
        _ => None,
    }
}
