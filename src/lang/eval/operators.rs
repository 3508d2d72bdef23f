//! Applies the operators, and judges when one is heavy enough for the worker.

use super::{Interpreter, integers};
use crate::algebra::Number;
use crate::lang::values::sized_list::LIGHT;
use crate::lang::values::{Value, approximate, arithmetic, compare};
use crate::syntax::Outcome;
use crate::syntax::ast::{Comparison, Operator};
use num_bigint::BigInt;
use num_traits::ToPrimitive;

/// A power of a sum grows so fast that only the smallest are sure to be quick.
const LIGHT_POWER: usize = 16;

impl Interpreter {
    #[inline]
    pub(super) fn binary(&self, operator: Operator, left: &Value, right: &Value) -> Outcome<Value> {
        match left.as_small().zip(right.as_small()).and_then(|(a, b)| integers::apply(operator, a, b)) {
            Some(small) => Ok(small.into()),
            None => self.any_binary(operator, left, right),
        }
    }

    #[inline(never)]
    fn any_binary(&self, operator: Operator, left: &Value, right: &Value) -> Outcome<Value> {
        let heavy = |[a, b]: [usize; 2]| a.saturating_mul(b) > LIGHT;
        self.worker.apply([left, right], heavy, &self.context, move |[a, b], context| {
            arithmetic::binary(operator, a, b, context)
        })
    }

    pub(super) fn divide_in_equation(&self, left: &Value, right: &Value) -> Outcome<Value> {
        let heavy = |[a, b]: [usize; 2]| a.saturating_mul(b) > LIGHT;
        self.worker.apply([left, right], heavy, &self.context, |[a, b], context| {
            arithmetic::divide_in_equation(a, b, context)
        })
    }

    pub(super) fn fractional_power(&self, base: &Value, exponent: Number) -> Outcome<Value> {
        self.worker.apply(
            [base],
            |_| true,
            &self.context,
            move |[base], context| approximate::fractional_power(base, &exponent, context),
        )
    }

    pub(super) fn power(&self, base: &Value, exponent: BigInt) -> Outcome<Value> {
        let times = exponent.magnitude().to_usize().unwrap_or(usize::MAX);
        let heavy = |[weight]: [usize; 1]| {
            if weight == 1 { times > LIGHT } else { weight.saturating_mul(times) > LIGHT_POWER }
        };
        self.worker.apply([base], heavy, &self.context, move |[base], context| {
            arithmetic::power(base, &exponent, context)
        })
    }

    pub(super) fn negate(&self, value: &Value) -> Outcome<Value> {
        self.worker.apply(
            [value],
            |[weight]| weight > LIGHT,
            &self.context,
            |[value], context| arithmetic::negate(value, context),
        )
    }

    pub(super) fn signed_sum(&self, terms: Vec<arithmetic::Term>) -> Outcome<Value> {
        let values = || terms.iter().map(|term| &term.value);
        if self.worker.takes(values())
            && values().map(|value| value.extent().weight).fold(0, usize::saturating_add) > LIGHT
        {
            return self.worker.run(&self.context, move |context| arithmetic::signed_sum(&terms, context));
        }
        arithmetic::signed_sum(&terms, &self.context)
    }

    /// Lists of polynomials may be compared as ideals, however small they are.
    pub(super) fn compare(&self, comparison: Comparison, left: &Value, right: &Value) -> Outcome<bool> {
        match (left, right, comparison) {
            (Value::Text(_), Value::Text(_), Comparison::Equal) => return Ok(left.is_same(right)),
            (Value::Text(_), Value::Text(_), Comparison::NotEqual) => return Ok(!left.is_same(right)),
            (_, Value::Dict(dict), Comparison::In | Comparison::NotIn) if left.extent().weight <= LIGHT => {
                return Ok(dict.has(left, &self.context)? == (comparison == Comparison::In));
            }
            _ => {}
        }
        if let Some(holds) =
            left.as_small().zip(right.as_small()).and_then(|(a, b)| integers::compare(comparison, a, b))
        {
            return Ok(holds);
        }
        let heavy = |[a, b]: [usize; 2]| {
            a.saturating_add(b) > LIGHT || (matches!(right, Value::List(_)) && right.ring().is_some())
        };
        self.worker.apply([left, right], heavy, &self.context, move |[a, b], context| {
            compare::holds(comparison, a, b, context)
        })
    }
}
