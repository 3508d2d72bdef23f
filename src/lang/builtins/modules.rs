//! Modules, syzygies and resolutions. A vector is a list of polynomials.

use super::{Builtin, Call, Cost};
use crate::algebra::{self, Module, Vector};
use crate::lang::values::sized_list::MAX_ENTRIES;
use crate::lang::values::{Value, matrix};
use crate::syntax::{Diagnostic, Outcome};

pub const TABLE: &[Builtin] = &[
    Builtin {
        signature: "module(vectors, length?)",
        help: "The submodule of R^m that a list of vectors generates. It serves in groebner, is_groebner, member, reduce, gens, intersect, `+`, `==` and `<=`. The length m is needed only if there are no vectors.",
        example: ("[x*y, y^2] in module([[x, y], [z, 0]])", "true"),
        cost: Cost::Unbounded,
        run: |call| {
            let (rank, vectors) = call.vectors(0)?;
            let rank = if call.has(1) {
                call.get(1, |m| m.to_bounded(0, MAX_ENTRIES as i64 / 100))? as usize
            } else {
                rank
            };
            Ok(Module::new(&call.ring_for(0)?, rank, &vectors, call.context())?.into())
        },
    },
    Builtin {
        signature: "syzygies(list)",
        help: "The module of the relations among polynomials or vectors: of all c for which the sum of c[i] * list[i] is 0. For homogeneous ones over a field, its generators are minimal.",
        example: ("syzygies([x*y, x*z])", "module([[-z, y]])"),
        cost: Cost::Unbounded,
        run: |call| {
            let (rank, vectors) = call.vectors(0)?;
            Ok(algebra::syzygies(&call.ring_for(0)?, rank, &vectors, call.context())?.into())
        },
    },
    Builtin {
        signature: "lift(f, list)",
        help: "Cofactors c for which f is the sum of c[i] * list[i], or an error that shows the remainder. f may be a vector, if the list has vectors; or a list, ideal or module, which gives a list of cofactors for each entry.",
        example: ("lift(y^3 - 1, [x - y^2, x*y - 1])", "[-y, 1]"),
        cost: Cost::Unbounded,
        run: lift,
    },
    Builtin {
        signature: "resolution(I)",
        help: "The minimal free resolution of R/I, for a homogeneous ideal over a field, or of R^m/M for a graded module. Each map is a matrix, as a list of rows; its columns generate the relations among the columns before.",
        example: ("resolution(<x, y>)", "[[[y, x]], [[-x], [y]]]"),
        cost: Cost::Unbounded,
        run: |call| {
            let maps = graded(call)?.resolution(call.context())?;
            Ok(Value::list(maps.iter().map(|columns| matrix::transposed(columns))))
        },
    },
    Builtin {
        signature: "betti(I)",
        help: "The Betti table of that resolution, found without its maps: in row r and column i, the number of generators of degree r + i in step i. It has the fields totals, rows, length and regularity.",
        example: ("betti(<x^2, x*y, z^3>).totals", "[1, 3, 3, 1]"),
        cost: Cost::Unbounded,
        run: |call| Ok(graded(call)?.betti(call.context())?.into()),
    },
];

fn graded(call: &Call<'_>) -> Outcome<Module> {
    call.module(0)?.map_or_else(|| Ok(Module::of_ideal(&call.ideal(0)?, call.context())?), Ok)
}

fn lift(call: &mut Call<'_>) -> Outcome<Value> {
    let (ring, context, (rank, vectors)) = (call.ring_for(1)?, call.context(), call.vectors(1)?);
    let module = call.module(1)?;
    let (targets, several): (Vec<Vector>, bool) = match (call.value(0), &module) {
        (Value::Polynomial(_) | Value::Number(_), None) => (vec![vec![call.polynomial(0)?]], false),
        (target, Some(_)) if !target.has_vectors() => (vec![call.vector(0)?], false),
        _ => (call.vectors(0)?.1, true),
    };
    let ideal = module.is_none().then(|| call.ideal(1)).transpose()?;
    for target in &targets {
        let remainder = match (&module, &ideal, &target[..]) {
            (_, Some(ideal), [f]) if !ideal.contains(f, context)? => Value::from(ideal.reduce(f, context)?),
            (Some(module), ..) if !module.contains(target, context)? => {
                module.reduce(target, context)?.into()
            }
            _ => continue,
        };
        let diagnostic = Diagnostic::new(format!(
            "there are no such cofactors: the remainder is {}",
            remainder.abridged(500)
        ));
        return call.get(0, |_| Err(diagnostic));
    }
    let rows = algebra::cofactors(&ring, rank, &targets, &vectors, context)?;
    let mut rows = rows.ok_or_else(|| Diagnostic::new("there are no such cofactors"))?;
    Ok(if several { rows.into() } else { rows.remove(0).into() })
}
