//! Numbers, exact and approximate.

use super::{Builtin, Call, Cost};
use crate::algebra::{self, Approximation, MAX_DIGITS, Number, check_bits};
use crate::lang::values::approximate::ROOT_OF_POLYNOMIAL;
use crate::lang::values::{Value, arithmetic};
use crate::runtime::Random;
use crate::syntax::ast::Operator;
use crate::syntax::{Diagnostic, Outcome};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

pub const TABLE: &[Builtin] = &[
    Builtin {
        signature: "abs(number)",
        help: "The absolute value.",
        example: ("abs(-3/2)", "3/2"),
        cost: Cost::Linear,
        run: |call| match call.value(0).as_number() {
            Some(number) => Ok(number.neg().max(number).into()),
            None => Ok(call.get(0, Value::to_approximation)?.abs()?.into()),
        },
    },
    Builtin {
        signature: "sqrt(number, digits?)",
        help: "The square root: exact if it is rational, and else an approximation that shows 15 digits, or as many as the number has.",
        example: ("[sqrt(9/4), sqrt(2, digits: 5)]", "[3/2, 1.41421]"),
        cost: Cost::Unbounded,
        run: |call| {
            let digits = digits(call, 1)?;
            let radicand = call.get(0, |value| {
                value.to_approximation_with(digits).map_err(|error| match value {
                    Value::Polynomial(_) => error.hint(ROOT_OF_POLYNOMIAL),
                    _ => error,
                })
            })?;
            Ok(radicand.sqrt()?.into())
        },
    },
    Builtin {
        signature: "atan2(y, x, digits?)",
        help: "The angle of the point (x, y) in radians, above -π and up to π.",
        example: ("4*atan2(1, 1)", "3.141592653589793"),
        cost: Cost::Unbounded,
        run: |call| {
            let digits = digits(call, 2)?;
            let [y, x] = [0, 1].map(|index| call.get(index, |value| value.to_approximation_with(digits)));
            Ok(Approximation::angle(&y?, &x?, call.context())?.into())
        },
    },
    Builtin {
        signature: "floor(number)",
        help: "The greatest integer that is not above a number.",
        example: ("floor(-7/2)", "-4"),
        cost: Cost::Linear,
        run: |call| match call.value(0) {
            Value::Number(number) => Ok(number.rational().floor().to_integer().into()),
            _ => Ok(call.get(0, Value::to_approximation)?.floor()?.into()),
        },
    },
    Builtin {
        signature: "round(number, places?)",
        help: "The nearest integer, or the nearest rational with so many decimal places. A half goes away from 0.",
        example: ("[round(5/2), round(sqrt(2), 2)]", "[3, 141/100]"),
        cost: Cost::Linear,
        run: |call| {
            let places = call
                .optional(1, |places| places.to_bounded(-i64::from(MAX_DIGITS), MAX_DIGITS.into()))?
                .unwrap_or(0);
            let scaled = Number::from(call.get(0, Value::to_approximation)?.round(places)?);
            Ok(scaled.mul(&Number::Small(10).pow(&(-places).into())?)?.into())
        },
    },
    Builtin {
        signature: "numerator(value)",
        help: "A number or a polynomial times its denominator.",
        example: ("[numerator(6/4), numerator(x/2 + 1/3)]", "[3, 3*x + 2]"),
        cost: Cost::Linear,
        run: |call| match call.value(0) {
            Value::RationalFunction(fraction) => Ok(fraction.numerator.clone().into()),
            value => arithmetic::binary(Operator::Multiply, value, &denominator(call)?, call.context()),
        },
    },
    Builtin {
        signature: "denominator(value)",
        help: "The least denominator of a number, or of the coefficients of a polynomial.",
        example: ("[denominator(6/4), denominator(x/2 + 1/3)]", "[2, 6]"),
        cost: Cost::Linear,
        run: |call| denominator(call),
    },
    Builtin {
        signature: "decimal(number, digits)",
        help: "A string with so many significant digits, in e-notation below 1e-4 and from 1e15. It is an error if an approximation has fewer.",
        example: ("decimal(2/3, 3)", "0.667"),
        cost: Cost::Unbounded,
        run: |call| {
            let digits = call.get(1, |digits| digits.to_bounded(1, MAX_DIGITS.into()))? as u32;
            call.get(0, |value| decimals(value, digits))
        },
    },
    Builtin {
        signature: "number(text)",
        help: "The number that a string spells, such as one of args: an integer, a decimal or a fraction.",
        example: ("number(\"-1.5\") + number(\"1/3\")", "-7/6"),
        cost: Cost::Linear,
        run: |call| call.get(0, |text| parse_number(text.to_text()?.trim())).map(Value::from),
    },
    Builtin {
        signature: "binomial(n, k)",
        help: "The binomial coefficient, for any integers; 0 if k is negative.",
        example: ("binomial(13, 3)", "286"),
        cost: Cost::Unbounded,
        run: binomial,
    },
    Builtin {
        signature: "random(a, b)",
        help: "A random integer from a to b, both included. --seed or seed(n) makes it repeatable.",
        example: ("random(1, 6) in 1..6", "true"),
        cost: Cost::Linear,
        run: |call| {
            let (least, most) = (call.get(0, Value::to_integer)?, call.get(1, Value::to_integer)?);
            let spread = (most - &least)
                .to_biguint()
                .ok_or_else(|| Diagnostic::new("the range is empty: a is above b"))?;
            Ok((least + BigInt::from(call.random.below_big(&(spread + 1u32)))).into())
        },
    },
    Builtin {
        signature: "seed(n)",
        help: "Restarts the numbers that random gives. The same n gives the same numbers in every version.",
        example: ("seed(1); random(1, 1000)", "978"),
        cost: Cost::Linear,
        run: |call| {
            let state = call.get(0, |n| {
                n.to_integer()?
                    .to_u64()
                    .ok_or_else(|| Diagnostic::new("a seed is an integer from 0 to 2^64 - 1"))
            })?;
            *call.random = Random::new(state);
            Ok(Value::Nothing)
        },
    },
];

fn digits(call: &Call<'_>, index: usize) -> Outcome<Option<u32>> {
    call.optional(index, |digits| Ok(digits.to_bounded(1, MAX_DIGITS.into())? as u32))
}

/// A list gives a list of strings.
fn decimals(value: &Value, digits: u32) -> Outcome<Value> {
    match value {
        Value::List(items) => {
            items.iter().map(|item| decimals(item, digits)).collect::<Outcome<Vec<_>>>().map(Value::from)
        }
        _ => Ok(value.to_approximation()?.significant(digits)?.into()),
    }
}

fn denominator(call: &Call<'_>) -> Outcome<Value> {
    Ok(match call.value(0) {
        Value::RationalFunction(fraction) => fraction.denominator.clone().into(),
        Value::Polynomial(f) => {
            let common = Value::from(f.cleared(call.context())?.1);
            common.as_number().map_or(common, Value::from)
        }
        _ => call.get(0, Value::to_number)?.rational().denom().clone().into(),
    })
}

fn parse_number(text: &str) -> Outcome<Number> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (numerator, denominator) = unsigned.split_once('/').unwrap_or((unsigned, "1"));
    let value = Number::from_decimal(numerator)?.mul(&Number::from_decimal(denominator)?.inverse()?)?;
    Ok(if text.starts_with('-') { value.neg() } else { value })
}

fn binomial(call: &mut Call<'_>) -> Outcome<Value> {
    let (n, k) = (call.get(0, Value::to_integer)?, call.get(1, Value::to_integer)?);
    let k = if n.is_negative() { k } else { (&n - &k).min(k) };
    if k.is_negative() {
        return Ok(0i64.into());
    }
    let k = k.to_u64().unwrap_or(u64::MAX);
    check_bits(k.saturating_mul(n.bits()))?;
    Ok(algebra::binomial(&n, k).into())
}
