//! Printing, checking and numbers.

use super::{Builtin, Call, Cost};
use crate::algebra::{self, Number, check_bits};
use crate::lang::values::Value;
use crate::lang::values::value::joined;
use crate::runtime::{Gather, Random};
use crate::syntax::{Diagnostic, DiagnosticKind, Outcome};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

pub const TABLE: &[Builtin] = &[
    Builtin {
        signature: "print(...)",
        help: "Prints the values on one line, with spaces between them.",
        example: ("print(\"square:\", (x + 1)^2)", "square: x^2 + 2*x + 1"),
        cost: Cost::Linear,
        run: |call| {
            let values: Vec<Value> = call.values().cloned().gather();
            call.environment.console.print(&joined(values.iter(), " "), call.context())?;
            Ok(Value::Nothing)
        },
    },
    Builtin {
        signature: "str(value)",
        help: "The text that print would show.",
        example: ("\"f = \" + str(x^2 - 1)", "f = x^2 - 1"),
        cost: Cost::Linear,
        run: |call| Ok(call.context().text_of(call.value(0))?.into()),
    },
    Builtin {
        signature: "number(text)",
        help: "The number that a string spells, such as one of args: an integer, a decimal or a fraction.",
        example: ("number(\"-1.5\") + number(\"1/3\")", "-7/6"),
        cost: Cost::Linear,
        run: |call| call.get(0, |text| parse_number(text.to_text()?.trim())).map(Value::from),
    },
    Builtin {
        signature: "assert(condition, message?)",
        help: "Stops with an error unless the condition holds. A comparison that fails shows both sides.",
        example: ("assert(x^2 in <x>)", ""),
        cost: Cost::Linear,
        run: |call| match call.get(0, Value::to_bool)? {
            true => Ok(Value::Nothing),
            false if call.has(1) => Err(Diagnostic::new(format!("the assertion failed: {}", call.value(1)))),
            false => Err(Diagnostic::new("the assertion failed")),
        },
    },
    Builtin {
        signature: "error(message)",
        help: "Stops with an error that has this message.",
        example: ("if 1 > 2 { error(\"arithmetic is broken\") }", ""),
        cost: Cost::Linear,
        run: |call| Err(Diagnostic::new(call.value(0).to_string())),
    },
    Builtin {
        signature: "exit(status?)",
        help: "Ends the script or the session, with this exit status or else 0.",
        example: ("if len(args) > 3 { exit(2) }", ""),
        cost: Cost::Linear,
        run: |call| {
            let status = if call.has(0) { call.get(0, |status| status.to_bounded(0, 255))? } else { 0 };
            Err(Diagnostic::of_kind(DiagnosticKind::Exit(status as u8), ""))
        },
    },
    Builtin {
        signature: "abs(number)",
        help: "The absolute value.",
        example: ("abs(-3/2)", "3/2"),
        cost: Cost::Linear,
        run: |call| call.get(0, Value::to_number).map(|number| number.neg().max(number).into()),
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
