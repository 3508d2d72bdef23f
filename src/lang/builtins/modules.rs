//! Modules, syzygies and resolutions. A vector is a list of polynomials.

use super::{Builtin, Call, Cost};
use crate::algebra::{self, Module, Vector};
use crate::lang::values::sized_list::MAX_ENTRIES;
use crate::lang::values::{Value, matrix};
use crate::syntax::{Diagnostic, Outcome};

/// A resolution is kept whole, even if it repeats.
const MAX_STEPS: i64 = 100_000;

pub const TABLE: &[Builtin] = &[
    Builtin {
        signature: "module(vectors, length?, degrees?)",
        help: "The submodule of R^m that a list of vectors generates. It serves in groebner, is_groebner, member, reduce, gens, intersect, quotient, saturate, dim, degree, hilbert, basis, `+`, `==`, `<=` and I * M. The length m is needed only if there are no vectors. The positions have the least degrees that make the vectors homogeneous, unless degrees gives others; M.degrees lists them.",
        example: ("[x*y, y^2] in module([[x, y], [z, 0]])", "true"),
        cost: Cost::Unbounded,
        run: |call| {
            let (rank, vectors) = call.vectors(0)?;
            let rank = if call.has(1) {
                call.get(1, |m| m.to_bounded(0, MAX_ENTRIES as i64 / 100))? as usize
            } else {
                rank
            };
            let module = Module::new(&call.ring_for(0)?, rank, &vectors, call.context())?;
            let unfit = || {
                Diagnostic::new(
                    "there must be a degree for each position, under which the vectors are homogeneous",
                )
            };
            Ok(call
                .optional(2, |degrees| module.with_shifts(&degrees.to_degrees()?).ok_or_else(unfit))?
                .unwrap_or(module)
                .into())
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
        signature: "resolution(I, length?)",
        help: "The minimal free resolution of R/I, for a homogeneous ideal over a field, or of R^m/M for a graded module; in a local ring, for any. Over a quotient ring it needs a length. Each map is a matrix, as a list of rows; its columns generate the relations among the columns before.",
        example: ("resolution(<x, y>)", "[[[y, x]], [[-x], [y]]]"),
        cost: Cost::Unbounded,
        run: |call| {
            let maps = graded(call)?.resolution_up_to(length(call)?, call.context())?;
            Ok(Value::list(maps.iter().map(|columns| matrix::transposed(columns))))
        },
    },
    Builtin {
        signature: "betti(I, length?)",
        help: "The Betti table of that resolution, found without its maps: in row r and column i, the number of generators of degree r + i in step i. It has the fields totals, rows, length and regularity; with negative degrees first_row, and under several degrees those of each step.",
        example: ("betti(<x^2, x*y, z^3>).totals", "[1, 3, 3, 1]"),
        cost: Cost::Unbounded,
        run: |call| Ok(graded(call)?.betti_up_to(length(call)?, call.context())?.into()),
    },
    Builtin {
        signature: "annihilator(M)",
        help: "The ideal of the polynomials that take R^m into the module M.",
        example: ("annihilator(module([[x, y], [y, z]]))", "<y^2 - x*z>"),
        cost: Cost::Unbounded,
        run: |call| Ok(call.module_or_ideal(0)?.annihilator(call.context())?.into()),
    },
    Builtin {
        signature: "hom(M, N)",
        help: "The homomorphisms from R^m/M to R^n/N. An ideal I stands for R/I, and so <> for R. The result is the quotient by the module that this gives, which is minimal if both are graded or the ring is local.",
        example: ("hom(<x*y>, <x>)", "module([[x]])"),
        cost: Cost::Unbounded,
        run: |call| Ok(call.module_or_ideal(0)?.ext(0, &call.module_or_ideal(1)?, call.context())?.into()),
    },
    Builtin {
        signature: "tensor(M, N)",
        help: "Their tensor product, in the same way.",
        example: ("tensor(<x>, <y>)", "module([[y], [x]])"),
        cost: Cost::Unbounded,
        run: |call| Ok(call.module_or_ideal(0)?.tor(0, &call.module_or_ideal(1)?, call.context())?.into()),
    },
    Builtin {
        signature: "ext(i, M, N)",
        help: "Their i-th Ext, in the same way.",
        example: ("ext(2, <x*y, x*z>, <>)", "module([[z], [y]], degrees: [-3])"),
        cost: Cost::Unbounded,
        run: |call| {
            Ok(call
                .module_or_ideal(1)?
                .ext(steps(call, 0)?, &call.module_or_ideal(2)?, call.context())?
                .into())
        },
    },
    Builtin {
        signature: "tor(i, M, N)",
        help: "Their i-th Tor, in the same way.",
        example: ("degree(tor(1, <x, y, z>, <x, y, z>))", "3"),
        cost: Cost::Unbounded,
        run: |call| {
            Ok(call
                .module_or_ideal(1)?
                .tor(steps(call, 0)?, &call.module_or_ideal(2)?, call.context())?
                .into())
        },
    },
];

fn graded(call: &Call<'_>) -> Outcome<Module> {
    call.warn_of_other_degrees(0);
    call.module_or_ideal(0)
}

fn steps(call: &Call<'_>, index: usize) -> Outcome<usize> {
    call.get(index, |count| Ok(count.to_bounded(0, MAX_STEPS)? as usize))
}

fn length(call: &Call<'_>) -> Outcome<Option<usize>> {
    call.has(1).then(|| steps(call, 1)).transpose()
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
    let mut rows = rows.ok_or_else(|| match ring.is_local() {
        true => Diagnostic::new(
            "the cofactors have denominators, and the values of a local ring are only its polynomials",
        )
        .hint("a relation in syzygies([f] + list) whose first entry is a unit gives them"),
        false => Diagnostic::new("there are no such cofactors"),
    })?;
    Ok(if several { rows.into() } else { rows.remove(0).into() })
}
