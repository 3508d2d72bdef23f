//! Local rings, and singular points.

use super::{Builtin, Call, Cost};
use crate::algebra::{Polynomial, Ring};
use crate::lang::values::Value;
use crate::syntax::Outcome;

pub const TABLE: &[Builtin] = &[
    Builtin {
        signature: "localize(R, point?)",
        help: "The local ring at the origin, or at a point with coordinates in the field. There each polynomial that does not vanish at the point is a unit, and ideals have only their components through it. It is another ring: L(I) moves an ideal there.",
        example: ("ring L = localize(R); [x in <x - x^2>, <1 + x> == <1>]", "[true, true]"),
        cost: Cost::Unbounded,
        run: |call| {
            let ring = call.get(0, |value| {
                if let Value::Ring(ring) = value { Ok(ring) } else { Err(value.expected("a ring")) }
            })?;
            let point = point(call, ring)?;
            call.get(usize::from(point.is_some()), |_| {
                Ok(ring.localize(point.as_deref(), call.context())?.into())
            })
        },
    },
    Builtin {
        signature: "milnor(f, at?)",
        help: "Milnor's number of an isolated critical point: the length of the local ring modulo the derivatives of f. The point is the origin, that of a local ring, or a list or a solution.",
        example: ("milnor(x^5 + y^5 + x^2*y^2 + z^2)", "11"),
        cost: Cost::Unbounded,
        run: |call| length(call, false),
    },
    Builtin {
        signature: "tjurina(f, at?)",
        help: "Tjurina's number of an isolated singularity: the same modulo f too.",
        example: ("tjurina((x - 1)^3 + y^2 + z^2, at: [1, 0, 0])", "2"),
        cost: Cost::Unbounded,
        run: |call| length(call, true),
    },
    Builtin {
        signature: "tangent_cone(I, at?)",
        help: "The ideal of the lowest forms of the members of I around the point, which is the vertex of the cone. For a quotient ring it lies in the ambient ring.",
        example: ("tangent_cone(<y^2 - x^2 - x^3, z - x^2>)", "<z, x^2 - y^2>"),
        cost: Cost::Unbounded,
        run: |call| {
            let ideal = call.ideal(0)?;
            Ok(ideal.tangent_cone(point(call, ideal.ring())?.as_deref(), call.context())?.into())
        },
    },
];

fn point(call: &Call<'_>, ring: &Ring) -> Outcome<Option<Vec<Polynomial>>> {
    call.optional(1, |point| point.to_point(&ring.global()))
}

fn length(call: &Call<'_>, is_tjurina: bool) -> Outcome<Value> {
    let f = match call.value(0) {
        Value::Ideal(ideal) if let [sole] = ideal.generators() => sole.clone(),
        _ => call.polynomial(0)?,
    };
    Ok(f.milnor_number(point(call, f.ring())?.as_deref(), is_tjurina, call.context())?.into())
}
