//! Factors, decompositions and solutions.

use super::{Builtin, Call, Cost};
use crate::algebra::{self, Coordinate, Ideal, MAX_DIGITS, Polynomial, Solution};
use crate::lang::values::Value;
use crate::lang::values::sized_list::{Role, SizedList};
use crate::runtime::{Context, Gather};
use crate::syntax::{Diagnostic, Outcome};
use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use std::sync::Arc;

pub const TABLE: &[Builtin] = &[
    Builtin {
        signature: "gcd(f, ...)",
        help: "The greatest common divisor of polynomials or integers, or of a list of them. It is monic over a field, and has a positive lead over ZZ.",
        example: ("gcd(x^2 - y^2, 2x^2 + 2x*y)", "x + y"),
        cost: Cost::Unbounded,
        run: |call| fold(call, 0, algebra::gcd, Polynomial::gcd),
    },
    Builtin {
        signature: "lcm(f, ...)",
        help: "The least common multiple, in the same way.",
        example: ("[lcm(x*y, y*z), lcm(4, 6)]", "[x*y*z, 12]"),
        cost: Cost::Unbounded,
        run: |call| {
            fold(
                call,
                1,
                |a, b| if b.is_zero() { b.clone() } else { (a / algebra::gcd(a, b) * b).abs() },
                Polynomial::lcm,
            )
        },
    },
    Builtin {
        signature: "resultant(f, g, x)",
        help: "The determinant of Sylvester's matrix of f and g in a variable. It vanishes where they have a common root.",
        example: ("resultant(x^2 - y, x^3 - z, x)", "-y^3 + z^2"),
        cost: Cost::Unbounded,
        run: |call| {
            let (f, g) = (call.polynomial(0)?, call.polynomial(1)?);
            Ok(f.resultant(&g, call.variable(2, f.ring())?, call.context())?.into())
        },
    },
    Builtin {
        signature: "factor(f)",
        help: "A record of a unit and of factors, each an irreducible with its exponent, by increasing degree. Over QQ they have coprime integer coefficients, and over GF(p) they are monic. Over ZZ, and for a number, primes are factors too.",
        example: ("factor(x^3/2 - 2x*y^2)", "{unit: 1/2, factors: [[x, 1], [x - 2*y, 1], [x + 2*y, 1]]}"),
        cost: Cost::Unbounded,
        run: factor,
    },
    Builtin {
        signature: "radical(I)",
        help: "The ideal of the polynomials that have a power in I.",
        example: ("radical(<x^2, x*y^3>)", "<x>"),
        cost: Cost::Unbounded,
        run: |call| Ok(call.ideal(0)?.radical(call.context())?.into()),
    },
    Builtin {
        signature: "minimal_primes(I)",
        help: "The least prime ideals that hold I: the irreducible components of its zeros, over the ring's field. They come by decreasing dimension.",
        example: ("minimal_primes(<x*y, x*z>)", "[<x>, <z, y>]"),
        cost: Cost::Unbounded,
        run: |call| Ok(call.ideal(0)?.minimal_primes(call.context())?.into()),
    },
    Builtin {
        signature: "primary_decomposition(I)",
        help: "Primary ideals with different radicals that intersect to I, and of which none can be spared.",
        example: ("primary_decomposition(<x^2, x*y>)", "[<x>, <y^2, x*y, x^2>]"),
        cost: Cost::Unbounded,
        run: |call| Ok(call.ideal(0)?.primary_decomposition(call.context())?.into()),
    },
    Builtin {
        signature: "is_prime(I)",
        help: "Whether an ideal is prime. Of an integer: whether it is a prime number.",
        example: (
            "[is_prime(<x^2 + y^2>), is_prime(<x^2 - 2, y^2 - 2>), is_prime(7)]",
            "[true, false, true]",
        ),
        cost: Cost::Unbounded,
        run: |call| match call.value(0) {
            number @ Value::Number(_) => Ok(call
                .get(0, |_| number.to_integer())?
                .to_biguint()
                .is_some_and(|n| algebra::is_prime(&n))
                .into()),
            _ => Ok(call.ideal(0)?.is_prime(call.context())?.into()),
        },
    },
    Builtin {
        signature: "solve(I, digits?)",
        help: "Each distinct solution: over QQ the complex ones, the real ones first, and over GF(p) those in the field, in any dimension. A solution has a field for each variable, and its multiplicity. A rational coordinate is exact. Any other has the rationals re and im, within 10^-digits of the truth; 15 digits by default. A small one has so many significant digits.",
        example: (
            "solve(<x^2 + 1, 2y - 1, z^2>, digits: 3)[2]",
            "{x: 0.000 + 1.000i, y: 1/2, z: 0, multiplicity: 2}",
        ),
        cost: Cost::Unbounded,
        run: |call| solutions(call, |ideal, digits, context| Ok(ideal.solve(digits, context)?)),
    },
    Builtin {
        signature: "real_solutions(I, digits?)",
        help: "The real solutions over QQ, isolated with proof, in increasing lex order.",
        example: ("[s.x for s in real_solutions(<x^3 - 2x, y, z>, digits: 5)]", "[-1.41421, 0, 1.41421]"),
        cost: Cost::Unbounded,
        run: |call| {
            solutions(call, |ideal, digits, context| {
                ideal.real_solutions(digits, context).map_err(|error| match error {
                    algebra::Error::InfinitelyManySolutions(dimension) => Diagnostic::new(format!(
                        "the complex solutions have dimension {dimension}, and real_solutions needs finitely many"
                    ))
                    .note("the real ones may be infinitely many, a few, or none")
                    .hint("triangulate(I) and minimal_primes(I) describe the complex ones"),
                    other => other.into(),
                })
            })
        },
    },
    Builtin {
        signature: "parametrization(I)",
        help: "The rational univariate representation, as a record. At each root t of polynomial there is one solution, whose coordinates are numerators over denominator; and t is the value of form there.",
        example: (
            "parametrization(<x - z^2, y, z^3 - 2>)",
            "{form: z, polynomial: t^3 - 2, numerators: [6*t, 0, 6], denominator: 3*t^2}",
        ),
        cost: Cost::Unbounded,
        run: |call| {
            let (ideal, context) = (call.ideal(0)?, call.context());
            let found = ideal.parametrization(context)?;
            Ok(Value::record([
                ("form", found.form.move_to(ideal.ring(), context)?.into()),
                ("polynomial", found.representation.polynomial.clone().into()),
                ("numerators", found.representation.numerators.into()),
                ("denominator", found.representation.polynomial.derivative(0, context)?.into()),
            ]))
        },
    },
];

/// Combines the arguments, or the entries of a list, as integers unless one of them has a ring.
fn fold(
    call: &Call<'_>,
    neutral: i64,
    integers: fn(&BigInt, &BigInt) -> BigInt,
    polynomials: fn(&Polynomial, &Polynomial, &Context) -> crate::error::Result<Polynomial>,
) -> Outcome<Value> {
    let Some(ring) = call.values().find_map(Value::ring) else {
        let step = |result: BigInt, index| {
            call.get(index, |value| {
                value
                    .entries()
                    .iter()
                    .try_fold(result, |result, next| Ok(integers(&result, &next.to_integer()?)))
            })
        };
        return Ok((0..call.count()).try_fold(neutral.into(), step)?.into());
    };
    let step = |result: Polynomial, index| {
        call.get(index, |value| {
            value.entries().iter().try_fold(result, |result, next| {
                Ok(polynomials(&result, &next.to_polynomial(ring)?, call.context())?)
            })
        })
    };
    Ok((0..call.count()).try_fold(Value::from(neutral).to_polynomial(ring)?, step)?.into())
}

fn factor(call: &mut Call<'_>) -> Outcome<Value> {
    let (unit, factors): (Value, Vec<(Value, i64)>) = match call.value(0) {
        Value::Number(number) if number.is_zero() => return Err(Diagnostic::new("0 has no factorisation")),
        Value::Number(number) => {
            let (number, mut factors) = (number.rational(), Vec::new());
            for (part, sign) in [(number.numer(), 1), (number.denom(), -1)] {
                let primes = algebra::prime_factors(part.magnitude(), call.context())?;
                factors.extend(
                    primes
                        .into_iter()
                        .map(|(p, exponent)| (BigInt::from(p).into(), sign * i64::from(exponent))),
                );
            }
            (number.numer().signum().into(), factors)
        }
        _ => {
            let found = call.polynomial(0)?.factor(call.context())?;
            let unit = Value::from(found.unit);
            (
                unit.as_number().map_or(unit, Value::from),
                found.factors.into_iter().map(|(f, exponent)| (f.into(), exponent.into())).gather(),
            )
        }
    };
    let factors = Value::list(factors.into_iter().map(|(factor, exponent)| vec![factor, exponent.into()]));
    Ok(Value::record([("unit", unit), ("factors", factors.in_role(Role::Tuples))]))
}

fn solutions(call: &Call<'_>, solve: fn(&Ideal, u32, &Context) -> Outcome<Vec<Solution>>) -> Outcome<Value> {
    let ideal = call.ideal(0)?;
    let digits =
        if call.has(1) { call.get(1, |digits| digits.to_bounded(0, MAX_DIGITS.into()))? } else { 15 };
    let mut last = String::from("multiplicity");
    while ideal.ring().binds(&last) {
        last.push('_');
    }
    let names: Vec<Arc<str>> =
        ideal.ring().names().iter().chain([&last]).map(|name| name.as_str().into()).gather();
    let value = |coordinate: Coordinate| match coordinate {
        Coordinate::Rational(q) => Value::Number(q.into()),
        Coordinate::Irrational(decimal) => Value::Decimal(Arc::new(decimal)),
        Coordinate::Residue(constant) => constant.into(),
    };
    let solution = |solution: Solution| {
        let values =
            solution.coordinates.into_iter().map(value).chain([i64::from(solution.multiplicity).into()]);
        Value::Solution(SizedList::new(names.iter().cloned().zip(values).gather()))
    };
    Ok(Value::list(solve(&ideal, digits as u32, call.context())?.into_iter().map(solution)))
}
