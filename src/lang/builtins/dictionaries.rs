//! Dictionaries.

use super::{Builtin, Call, Cost};
use crate::lang::values::Value;
use crate::lang::values::dict::Dict;
use crate::syntax::Outcome;

pub const TABLE: &[Builtin] = &[
    Builtin {
        signature: "dict(pairs?)",
        help: "A dictionary, empty or from a list of [key, value]. Keys are numbers, strings, polynomials and lists of them. It takes d[k], d[k] = v and `k in d`.",
        example: ("d = dict([[x, 1]]); d[y] = 2; d", "dict([[x, 1], [y, 2]])"),
        cost: Cost::Linear,
        run: |call| {
            let mut dict = Dict::new();
            for pair in call.optional(0, Value::to_list)?.unwrap_or_default() {
                call.context().check()?;
                call.get(0, |_| match pair.to_list() {
                    Ok([key, value]) => dict.insert(key, value.clone(), call.context()),
                    _ => Err(pair.expected("a pair [key, value]")),
                })?;
            }
            Ok(dict.into())
        },
    },
    Builtin {
        signature: "keys(d)",
        help: "The keys of a dictionary, in the order of insertion. Of a record: the names of its fields.",
        example: ("keys(dict([[\"a\", 1], [x, 2]]))", "[\"a\", x]"),
        cost: Cost::Linear,
        run: |call| listed(call, |key, _| key),
    },
    Builtin {
        signature: "values(d)",
        help: "The values of a dictionary or a record, in the same order.",
        example: ("values({a: 1, b: x})", "[1, x]"),
        cost: Cost::Linear,
        run: |call| listed(call, |_, value| value),
    },
];

fn listed(call: &Call<'_>, pick: fn(Value, Value) -> Value) -> Outcome<Value> {
    call.get(0, |whole| match whole {
        Value::Dict(dict) => {
            Ok(Value::list(dict.pairs().map(|(key, value)| pick(key.clone(), value.clone()))))
        }
        Value::Record(fields) | Value::Solution(fields) => {
            Ok(Value::list(fields.iter().map(|(name, value)| pick((&**name).into(), value.clone()))))
        }
        other => Err(other.expected("a dictionary or a record")),
    })
}
