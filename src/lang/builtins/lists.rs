//! Lists.

use super::{Builtin, Call, Cost};
use crate::lang::values::arithmetic::{self, Summation};
use crate::lang::values::{Value, approximate, compare};
use crate::runtime::{Context, Gather};
use crate::syntax::ast::Operator;
use crate::syntax::{Diagnostic, Outcome};
use smallvec::SmallVec;
use std::cmp::Ordering;
use std::ops::Range;

pub const TABLE: &[Builtin] = &[
    Builtin {
        signature: "len(list)",
        help: "The number of entries of a list or dictionary, characters of a string, generators of an ideal or module, or terms of a polynomial.",
        example: ("len([x, y, 7])", "3"),
        cost: Cost::Constant,
        run: |call| {
            call.get(0, |value| match value {
                Value::Text(text) => Ok(text.character_count().into()),
                Value::Dict(dict) => Ok(dict.keys.len().into()),
                Value::Ideal(ideal) => Ok(ideal.generators().len().into()),
                Value::Module(module) => Ok(module.generator_count().into()),
                Value::Polynomial(f) => Ok(f.term_count().into()),
                other => Ok(other.to_list()?.len().into()),
            })
        },
    },
    Builtin {
        signature: "sum(list)",
        help: "The entries added up; 0 for an empty list.",
        example: ("sum([x^k for k in 0..3])", "x^3 + x^2 + x + 1"),
        cost: Cost::Linear,
        run: |call| {
            let Some((first, rest)) = call.get(0, Value::to_list)?.split_first() else {
                return Ok(0i64.into());
            };
            if let Some(small) = first
                .as_small()
                .and_then(|first| rest.iter().try_fold(first, |sum, term| sum.checked_add(term.as_small()?)))
            {
                return Ok(small.into());
            }
            let mut total = Summation::new(first.clone());
            rest.iter().try_for_each(|term| total.push(Operator::Add, term, call.context()))?;
            total.finish(call.context())
        },
    },
    Builtin {
        signature: "product(list)",
        help: "The entries multiplied; 1 for an empty list.",
        example: ("product([x - k for k in 1..3])", "x^3 - 6*x^2 + 11*x - 6"),
        cost: Cost::Unbounded,
        run: |call| {
            let Some((first, rest)) = call.get(0, Value::to_list)?.split_first() else {
                return Ok(1i64.into());
            };
            rest.iter().try_fold(first.clone(), |product, factor| {
                call.context().check()?;
                arithmetic::binary(Operator::Multiply, &product, factor, call.context())
            })
        },
    },
    Builtin {
        signature: "min(list, ..., key?)",
        help: "The least entry of a list, or the least of several values. With a function as key: the first at which that is least.",
        example: ("min([3, 1/2, 2])", "1/2"),
        cost: Cost::Linear,
        run: |call| extreme(call, Ordering::Less),
    },
    Builtin {
        signature: "max(list, ..., key?)",
        help: "The greatest entry of a list, or the greatest of several values. It takes a key too.",
        example: ("max(3, 1/2, 2)", "3"),
        cost: Cost::Linear,
        run: |call| extreme(call, Ordering::Greater),
    },
    Builtin {
        signature: "sort(list, key?)",
        help: "The entries in increasing order. Polynomials go by the ring's order, and lists entry by entry. With a function as key they go by its values, and ties keep their order.",
        example: (
            "[sort([x, y^2, z, 1]), sort([3, -5, 4], key: fn(k) { -abs(k) })]",
            "[[1, z, x, y^2], [-5, 4, 3]]",
        ),
        cost: Cost::Linear,
        run: |call| {
            let items = call.get(0, Value::to_list)?;
            let keys = call.keys.unwrap_or(items);
            let order =
                sorted_small(keys).map_or_else(|| sorted(keys, 0..items.len(), call.context()), Ok)?;
            Ok(Value::list(order.into_iter().map(|index| items[index].clone())))
        },
    },
    Builtin {
        signature: "reverse(list)",
        help: "The entries of a list, or the characters of a string, from last to first.",
        example: ("reverse(1..4)", "[4, 3, 2, 1]"),
        cost: Cost::Linear,
        run: |call| match call.value(0) {
            Value::Text(text) => Ok(text.chars().rev().collect::<String>().into()),
            _ => Ok(Value::list(call.get(0, Value::to_list)?.iter().rev().cloned())),
        },
    },
    Builtin {
        signature: "all(list)",
        help: "Whether every entry is true.",
        example: ("all([f in <x, y> for f in [x*z, y^2]])", "true"),
        cost: Cost::Linear,
        run: |call| Ok((!booleans(call)?.contains(&false)).into()),
    },
    Builtin {
        signature: "any(list)",
        help: "Whether some entry is true.",
        example: ("any([k^2 == 2 for k in 1..9])", "false"),
        cost: Cost::Linear,
        run: |call| Ok(booleans(call)?.contains(&true).into()),
    },
    Builtin {
        signature: "contains(list, value)",
        help: "Whether an entry equals the value. For polynomials, `f in list` asks about the list's ideal instead.",
        example: ("contains([x, y], x^2)", "false"),
        cost: Cost::Linear,
        run: |call| Ok(compare::is_entry(call.value(1), call.get(0, Value::to_list)?, call.context())?.into()),
    },
];

fn booleans(call: &Call<'_>) -> Outcome<Vec<bool>> {
    call.get(0, |list| list.to_list()?.iter().map(Value::to_bool).gather())
}

fn extreme(call: &Call<'_>, wanted: Ordering) -> Outcome<Value> {
    let values: SmallVec<[&Value; 4]> =
        if call.count() == 1 { call.value(0).entries().iter().collect() } else { call.values().collect() };
    if values.is_empty() {
        return Err(Diagnostic::new("the list is empty"));
    }
    let key = |index: usize| call.keys.map_or(values[index], |keys| &keys[index]);
    let better = |best, index| {
        Ok::<_, Diagnostic>(if compare::rank(key(index), key(best), call.context())? == wanted {
            index
        } else {
            best
        })
    };
    match (1..values.len()).try_fold(0, better) {
        // The extreme of approximations is known even if it is not known which of them has it.
        Err(error) if call.keys.is_none() => approximate::extreme(&values, wanted).ok_or(error),
        best => Ok(values[best?].clone()),
    }
}

/// As [`sorted`], if all keys are machine integers.
fn sorted_small(keys: &[Value]) -> Option<Vec<usize>> {
    let mut pairs: Vec<(i64, usize)> =
        keys.iter().zip(0..).map(|(key, index)| Some((key.as_small()?, index))).collect::<Option<_>>()?;
    pairs.sort_unstable();
    Some(pairs.into_iter().map(|(_, index)| index).collect())
}

/// The indices, in the order of their keys. A merge sort, since a comparison may fail and the library's sort cannot stop.
fn sorted(keys: &[Value], indices: Range<usize>, context: &Context) -> Outcome<Vec<usize>> {
    if indices.len() < 2 {
        return Ok(indices.collect());
    }
    context.check()?;
    let (middle, mut merged) = (indices.start.midpoint(indices.end), Vec::with_capacity(indices.len()));
    let mut right = sorted(keys, middle..indices.end, context)?.into_iter().peekable();
    for index in sorted(keys, indices.start..middle, context)? {
        while let Some(&other) = right.peek()
            && compare::rank(&keys[index], &keys[other], context)?.is_gt()
        {
            merged.extend(right.next());
        }
        merged.push(index);
    }
    merged.extend(right);
    Ok(merged)
}
