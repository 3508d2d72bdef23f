//! Gröbner bases, and what is done with them.

use super::{Builtin, Call, Cost};
use crate::algebra::{self, Case, Ideal, Module};
use crate::lang::values::sized_list::Role;
use crate::lang::values::{Value, compare};
use crate::runtime::Gather;
use crate::syntax::{Diagnostic, Outcome};

pub const TABLE: &[Builtin] = &[
    Builtin {
        signature: "ideal(list, ...)",
        help: "The ideal that a list of polynomials generates, or several polynomials.",
        example: ("ideal([v^2 for v in vars(R)])", "<x^2, y^2, z^2>"),
        cost: Cost::Unbounded,
        run: |call| fold(call, Ideal::add),
    },
    Builtin {
        signature: "gens(I)",
        help: "The generators, as a list.",
        example: ("gens(<x^2, 0, y>)", "[x^2, y]"),
        cost: Cost::Unbounded,
        run: |call| {
            Ok(match call.module(0)? {
                Some(module) => Value::from(module.generators()).in_role(Role::Generators),
                None => call.ideal(0)?.generators().to_vec().into(),
            })
        },
    },
    Builtin {
        signature: "groebner(I, order?)",
        help: "The reduced Gröbner basis, in the ring's order or the given one: monic, by increasing leading monomial. Over ZZ and Zmod(m), the reduced strong basis. In a local ring, a standard basis.",
        example: ("groebner(<x^2 - y, x*y - 1>, lex)", "[y^3 - 1, x - y^2]"),
        cost: Cost::Unbounded,
        run: |call| {
            if let Some(module) = call.module(0)? {
                let basis = module.groebner_basis(call.order_for(1, module.ring())?, call.context())?;
                return Ok(Value::from(basis).in_role(Role::Generators));
            }
            let ideal = call.ideal(0)?;
            Ok(ideal.groebner_basis(call.order_for(1, ideal.ring())?, call.context())?.into())
        },
    },
    Builtin {
        signature: "leading_ideal(I, order?)",
        help: "The ideal of the leading terms of all members of I.",
        example: ("leading_ideal(<x^2 - y, x*y - 1>, lex)", "<y^3, x>"),
        cost: Cost::Unbounded,
        run: |call| {
            let ideal = call.ideal(0)?;
            Ok(ideal.leading_ideal(call.order_for(1, ideal.ring())?, call.context())?.into())
        },
    },
    Builtin {
        signature: "groebner_cases(I)",
        help: "In a ring with parameters, a Gröbner basis at each of their values: records with zero, nonzero and basis. A case holds where all of zero vanish and not all of nonzero do, and exactly one holds at each point.",
        example: ("ring P = QQ(a)[x]; [c.zero for c in groebner_cases(<a*x - 1>)]", "[[], [a]]"),
        cost: Cost::Unbounded,
        run: |call| {
            let record = |Case { zero, nonzero, basis }| {
                Value::record([("zero", zero.into()), ("nonzero", nonzero.into()), ("basis", basis.into())])
            };
            Ok(Value::list(call.ideal(0)?.groebner_cases(call.context())?.into_iter().map(record))
                .in_role(Role::Cases))
        },
    },
    Builtin {
        signature: "is_groebner(list, order?)",
        help: "Whether the polynomials are a Gröbner basis of their ideal, in their ring's order or the given one; over ZZ and Zmod(m), a strong one.",
        example: ("is_groebner([x^2 - y, x*y - 1])", "false"),
        cost: Cost::Unbounded,
        run: |call| {
            Ok(Value::Bool(match module_in_order(call, 0, 1)? {
                Some(module) => module.generators_are_groebner(call.context())?,
                None => ideal_in_order(call, 0, 1)?.generators_are_groebner(call.context())?,
            }))
        },
    },
    Builtin {
        signature: "is_proved(basis)",
        help: "Whether a result of groebner or triangulate, or the basis of an ideal or module, rests on no random choice. If not it is probable; `certify: true` on any call asks for proof.",
        example: ("is_proved(groebner(<x^2 - y, x*y - 1>, certify: true))", "true"),
        cost: Cost::Unbounded,
        run: |call| {
            Ok(Value::Bool(match call.value(0) {
                Value::List(items) if items.is_empty() => call.context().wants_proof(),
                list @ Value::List(_) => is_marked(list),
                Value::Module(module) => module.is_proved(call.context())?,
                _ => call.ideal(0)?.is_proved(call.context())?,
            }))
        },
    },
    Builtin {
        signature: "reduce(f, I, order?)",
        help: "The normal form of f: its remainder by the Gröbner basis of I, in the order of I's ring or the given one.",
        example: ("reduce(x^3, <x^2 - y, x*y - 1>)", "1"),
        cost: Cost::Unbounded,
        run: |call| {
            if let Some(module) = module_in_order(call, 1, 2)? {
                let remainder = module.reduce(&call.vector(0)?, call.context())?;
                return Ok(Value::from(remainder).in_role(if call.value(0).is_linear() {
                    Role::Vector
                } else {
                    Role::Open
                }));
            }
            let (f, ideal) = (call.polynomial_in_order(0, 2)?, ideal_in_order(call, 1, 2)?);
            Ok(ideal.reduce(&f, call.context())?.aligned(f.ring(), call.context())?.into_owned().into())
        },
    },
    Builtin {
        signature: "member(f, I)",
        help: "Whether f lies in I, as `f in I` does.",
        example: ("member(y^3 - 1, <x^2 - y, x*y - 1>)", "true"),
        cost: Cost::Unbounded,
        run: |call| {
            Ok(Value::Bool(match call.module(1)? {
                Some(module) => module.contains(&call.vector(0)?, call.context())?,
                None => call.ideal(1)?.contains(&call.polynomial(0)?, call.context())?,
            }))
        },
    },
    Builtin {
        signature: "congruent(a, b, I)",
        help: "Kronecker's problem: whether a - b lies in I.",
        example: ("ring K = ZZ[e]; congruent(2 + 5*e, 4 + 7*e, <1 + e>)", "true"),
        cost: Cost::Unbounded,
        run: |call| {
            let (context, [a, b]) = (call.context(), [0, 1]);
            if let Some(module) = call.module(2)? {
                let [a, b] = [a, b].map(|index| {
                    Ok::<_, Diagnostic>(Value::from(module.reduce(&call.vector(index)?, context)?))
                });
                return Ok(compare::equal(&a?, &b?, context)?.into());
            }
            Ok(call
                .ideal(2)?
                .contains(&call.polynomial(a)?.sub(&call.polynomial(b)?, context)?, context)?
                .into())
        },
    },
    Builtin {
        signature: "radical_member(f, I)",
        help: "Whether a power of f lies in I; that is, whether f vanishes wherever I does.",
        example: ("radical_member(x + y, <x^2, y^3>)", "true"),
        cost: Cost::Unbounded,
        run: |call| Ok(call.ideal(1)?.radical_contains(&call.polynomial(0)?, call.context())?.into()),
    },
    Builtin {
        signature: "quotient(I, J)",
        help: "The ideal quotient I : J. J may be a polynomial. For a module I it is a module, unless J is a module too.",
        example: ("quotient(<x^2*y, x*z>, x)", "<z, x*y>"),
        cost: Cost::Unbounded,
        run: |call| divide(call, false),
    },
    Builtin {
        signature: "saturate(I, J)",
        help: "The saturation I : J^∞, which removes the components inside the zeros of J. J may be a polynomial, and I a module.",
        example: ("saturate(<x^2*y, x*z>, x)", "<z, y>"),
        cost: Cost::Unbounded,
        run: |call| divide(call, true),
    },
    Builtin {
        signature: "saturation_index(I, J)",
        help: "The least k for which I : J^k is the saturation.",
        example: ("saturation_index(<x^2*y, x*z>, x)", "2"),
        cost: Cost::Unbounded,
        run: |call| Ok((call.ideal(0)?.saturation_index(&call.ideal(1)?, call.context())? as i64).into()),
    },
    Builtin {
        signature: "intersect(I, ...)",
        help: "The intersection of the ideals, or of a list of ideals.",
        example: ("intersect(<x, y>, <z>)", "<y*z, x*z>"),
        cost: Cost::Unbounded,
        run: |call| {
            let Value::Module(first) = call.value(0) else { return fold(call, Ideal::intersect) };
            let meet = |meet: Module, index| {
                Ok::<_, Diagnostic>(meet.intersect(
                    &call.get(index, |next| next.to_module_like(first, call.context()))?,
                    call.context(),
                )?)
            };
            Ok((1..call.count()).try_fold(Module::clone(first), meet)?.into())
        },
    },
    Builtin {
        signature: "eliminate(I, variables)",
        help: "The ideal of the members of I in which none of the variables occurs.",
        example: ("eliminate(<y - x^2, z - x^3>, [x])", "<y^3 - z^2>"),
        cost: Cost::Unbounded,
        run: |call| {
            let ideal = call.ideal(0)?;
            Ok(ideal.eliminate(&call.variables(1, ideal.ring())?, call.context())?.into())
        },
    },
    Builtin {
        signature: "triangulate(I, factor?)",
        help: "Möller's decomposition, in lex. In dimension 0: triangular sets, one monic polynomial a variable, whose zeros are disjoint and make up those of I. Otherwise: lex bases whose zeros make up those of I. Where multiplicities make the work hard, they are dropped first. With `factor: true` the sets are the finest there are: the lex bases of the minimal primes.",
        example: ("triangulate(<x^2 - x, x*y, y^2 - y, z>)", "[[z, y, x^2 - x], [z, y - 1, x]]"),
        cost: Cost::Unbounded,
        run: |call| {
            let finely = call.has(1) && call.get(1, Value::to_bool)?;
            let triangulate = if finely { Ideal::triangulate_finely } else { Ideal::triangulate };
            Ok(Value::from(triangulate(&call.ideal(0)?, call.context())?).in_role(Role::Tuples))
        },
    },
];

/// Combines the arguments from left to right. A list of ideals counts as its entries.
fn fold(
    call: &Call<'_>,
    combine: fn(&Ideal, &Ideal, &algebra::Context) -> crate::error::Result<Ideal>,
) -> Outcome<Value> {
    let mut ideals = Vec::new();
    for index in 0..call.count() {
        match call.value(index) {
            Value::List(items)
                if call.count() == 1
                    && items.iter().any(|item| matches!(item, Value::Ideal(_) | Value::List(_))) =>
            {
                let ring = call.ring_for(index)?;
                ideals = call
                    .get(index, |_| items.iter().map(|item| item.to_ideal(&ring, call.context())).gather())?;
            }
            _ => ideals.push(call.ideal(index)?),
        }
    }
    Ok(ideals[1..]
        .iter()
        .try_fold(ideals[0].clone(), |result, next| combine(&result, next, call.context()))?
        .into())
}

fn ideal_in_order(call: &Call<'_>, index: usize, order: usize) -> Outcome<Ideal> {
    let ideal = call.ideal(index)?;
    Ok(call
        .reordered_ring(index, order)?
        .map_or(Ok(ideal.clone()), |ring| ideal.move_to(&ring, call.context()))?)
}

fn module_in_order(call: &Call<'_>, index: usize, order: usize) -> Outcome<Option<Module>> {
    Ok(match (call.module(index)?, call.reordered_ring(index, order)?) {
        (Some(module), Some(ring)) => Some(module.move_to(&ring, call.context())?),
        (module, _) => module,
    })
}

fn is_marked(value: &Value) -> bool {
    match value {
        Value::List(items) => items.iter().all(is_marked),
        other => matches!(other, Value::Polynomial(f) if f.proved),
    }
}

/// Of ideals, of a module by an ideal, or else of two modules.
fn divide(call: &Call<'_>, saturates: bool) -> Outcome<Value> {
    let Some(module) = call.module(0)? else {
        return fold(call, if saturates { Ideal::saturate } else { Ideal::quotient });
    };
    let context = call.context();
    Ok(match saturates {
        true => module.saturate(&call.ideal(1)?, context)?.into(),
        false if call.value(1).has_vectors() => {
            module.conductor(&call.get(1, |other| other.to_module_like(&module, context))?, context)?.into()
        }
        false => module.quotient(&call.ideal(1)?, context)?.into(),
    })
}
