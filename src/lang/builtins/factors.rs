//! Factors and decompositions.

use super::{Builtin, Call, Cost};
use crate::algebra::{self, Polynomial};
use crate::lang::values::Value;
use crate::lang::values::sized_list::Role;
use crate::runtime::{Context, Gather};
use crate::syntax::{Diagnostic, Outcome};
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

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
        signature: "discriminant(f, x)",
        help: "The discriminant in a variable. It vanishes where f has a multiple root.",
        example: ("discriminant(x^3 + y*x + z, x)", "-4*y^3 - 27*z^2"),
        cost: Cost::Unbounded,
        run: |call| {
            let f = call.polynomial(0)?;
            Ok(f.discriminant(call.variable(1, f.ring())?, call.context())?.into())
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
        help: "The least prime ideals that hold I: the irreducible components of its zeros, over the ring's field or over ZZ. They come by decreasing dimension.",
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
    Ok(Value::record([("unit", unit), ("factors", factors.in_role(Role::Tuples))])
        .in_role(Role::Factorization))
}
