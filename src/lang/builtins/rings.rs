//! Coefficients, orders, and the parts of a ring.

use super::{Builtin, Call, Cost};
use crate::algebra::{Coefficients, MAX_VARIABLES, Order, Ring};
use crate::lang::values::Value;
use crate::runtime::Gather;
use crate::syntax::{self, Outcome};

const MAX_WEIGHT: i64 = i32::MAX as i64;

pub const TABLE: &[Builtin] = &[
    Builtin {
        signature: "GF(q, generator?)",
        help: "The field with q elements. For a power of a prime it has a generator, which is a unless a string names it.",
        example: ("ring F = GF(9)[t]; 2t + a^2", "-t - (a - 1)"),
        cost: Cost::Unbounded,
        run: |call| {
            let generator = if call.has(1) { call.get(1, variable_name)? } else { "a".into() };
            call.get(0, |q| {
                Ok(Coefficients::finite_field(q.to_integer()?, &generator, call.context())?.into())
            })
        },
    },
    Builtin {
        signature: "Zmod(m)",
        help: "The integers modulo any m > 1, written from 0 to m - 1. For a prime m it is the field GF(m).",
        example: ("ring M = Zmod(12)[t]; (3t - 1)(4t + 1)", "11*t + 11"),
        cost: Cost::Unbounded,
        run: |call| call.get(0, |m| Ok(Coefficients::integers_modulo(m.to_integer()?)?.into())),
    },
    Builtin {
        signature: "weights(list)",
        help: "The order by weighted degree, with one weight a variable; ties go by grevlex.",
        example: ("ring W = QQ[x, y] order weights([1, 3]); x^2 + y", "y + x^2"),
        cost: Cost::Linear,
        run: |call| {
            call.get(0, |list| {
                Ok(Order::Weights(integers(list, 0, MAX_WEIGHT, |weight| weight as u32)?).into())
            })
        },
    },
    Builtin {
        signature: "block(sizes)",
        help: "The order that compares blocks of variables in turn, each by grevlex.",
        example: ("ring B = QQ[t, x, y] order block([1, 2]); x^5 + t", "t + x^5"),
        cost: Cost::Linear,
        run: |call| {
            call.get(0, |list| {
                Ok(Order::Block(integers(list, 1, MAX_VARIABLES as i64, |size| size as usize)?).into())
            })
        },
    },
    Builtin {
        signature: "matrix_order(rows)",
        help: "The order by each row's weighted degree in turn. The rows must leave no ties, and the first non-zero entry of each column must be positive.",
        example: ("ring M = QQ[x, y] order matrix_order([[1, 1], [0, 1]]); x + y", "y + x"),
        cost: Cost::Linear,
        run: |call| {
            let row = |row| integers(row, -MAX_WEIGHT, MAX_WEIGHT, |weight| weight);
            call.get(0, |rows| {
                Ok(Order::Matrix(rows.to_list()?.iter().map(row).gather::<Outcome<_>>()?).into())
            })
        },
    },
    Builtin {
        signature: "vars(R)",
        help: "The variables of a ring, or of a value's ring, from the largest.",
        example: ("vars(R)", "[x, y, z]"),
        cost: Cost::Linear,
        run: |call| Ok(ring_of(call)?.variables(call.context())?.into()),
    },
    Builtin {
        signature: "ring_of(value)",
        help: "The ring of a polynomial, an ideal or a module.",
        example: ("ring_of(groebner(<x, y>, lex)[1])", "QQ[x, y, z] order lex"),
        cost: Cost::Linear,
        run: |call| Ok(ring_of(call)?.into()),
    },
    Builtin {
        signature: "ambient(value)",
        help: "Undoes a quotient. Of a ring: the polynomial ring. Of a residue: its normal form there. Of an ideal: its preimage, which holds the relations.",
        example: ("ring A = R / <x^2 + 1>; ambient(<y>)", "<y, x^2 + 1>"),
        cost: Cost::Linear,
        run: |call| {
            Ok(match call.value(0) {
                Value::Ring(ring) => ring.ambient().clone().into(),
                Value::Polynomial(f) => f.move_to(f.ring().ambient(), call.context())?.into(),
                _ => call.ideal(0)?.preimage().into(),
            })
        },
    },
    Builtin {
        signature: "extend(R, names)",
        help: "The ring with more variables, named by strings, in front of those of R. Its order is grevlex. They have the degree 1, and are 0 at the point of a local ring.",
        example: ("extend(R, [\"s\", \"t\"])", "QQ[s, t, x, y, z]"),
        cost: Cost::Unbounded,
        run: |call| {
            let names = call.get(1, |names| names.entries().iter().map(variable_name).gather())?;
            Ok(ring_of(call)?.extended(names, Order::Grevlex, call.context())?.into())
        },
    },
];

fn variable_name(value: &Value) -> Outcome<String> {
    match value.to_text()? {
        name if syntax::is_name(name) => Ok(name.to_owned()),
        _ => Err(value.expected("the name of a variable")),
    }
}

fn integers<T>(list: &Value, least: i64, most: i64, narrow: fn(i64) -> T) -> Outcome<Vec<T>> {
    list.to_list()?.iter().map(|entry| entry.to_bounded(least, most).map(narrow)).gather()
}

fn ring_of(call: &Call<'_>) -> Outcome<Ring> {
    call.get(0, |value| value.to_ring().cloned())
}
