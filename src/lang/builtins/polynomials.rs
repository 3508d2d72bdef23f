//! The parts of a polynomial, calculus, and division.

use super::substitution::{self, warn_of_representative};
use super::{Builtin, Call, Cost};
use crate::algebra::Polynomial;
use crate::lang::values::Value;
use crate::runtime::{Context, Gather};
use crate::syntax::Outcome;
use num_bigint::BigInt;

pub const TABLE: &[Builtin] = &[
    Builtin {
        signature: "terms(f)",
        help: "The terms, each with its coefficient, from the largest.",
        example: ("terms(3x^2 - y + 1)", "[3*x^2, -y, 1]"),
        cost: Cost::Linear,
        run: |call| call.polynomial(0).map(|f| Value::list(f.shown_terms())),
    },
    Builtin {
        signature: "coefficients(f)",
        help: "The coefficients, from the largest term: numbers over QQ and ZZ, and otherwise constants of the ring.",
        example: ("coefficients(3x^2 - y + 1/2)", "[3, -1, 1/2]"),
        cost: Cost::Linear,
        run: |call| {
            let f = call.polynomial(0)?;
            Ok(f.shown_terms()
                .map(|term| coefficient(&term, 0, call.context()))
                .gather::<Outcome<Vec<_>>>()?
                .into())
        },
    },
    Builtin {
        signature: "coefficient(f, m)",
        help: "The coefficient of exactly this monomial; that of 1 is the constant term.",
        example: ("coefficient(3x^2*y - x^2, x^2)", "-1"),
        cost: Cost::Linear,
        run: coefficient_of,
    },
    Builtin {
        signature: "lead_term(f, order?)",
        help: "The largest term, with its coefficient; 0 for 0. In a local ring it is the lowest around the point.",
        example: ("lead_term(x + 3y^2)", "3*y^2"),
        cost: Cost::Linear,
        run: |call| {
            leading(call, |f, [a, m]| {
                Ok(if f.ring().is_local() { m.mul(a, call.context())? } else { f.term(0) }.into())
            })
        },
    },
    Builtin {
        signature: "lead_monomial(f, order?)",
        help: "The largest monomial; 0 for 0.",
        example: ("lead_monomial(x + 3y^2)", "y^2"),
        cost: Cost::Linear,
        run: |call| leading(call, |_, [_, m]| Ok(m.clone().into())),
    },
    Builtin {
        signature: "lead_coefficient(f, order?)",
        help: "The coefficient of the largest term; 0 for 0.",
        example: ("lead_coefficient(x + 3y^2)", "3"),
        cost: Cost::Linear,
        run: |call| leading(call, |_, [a, _]| coefficient(a, 0, call.context())),
    },
    Builtin {
        signature: "is_homogeneous(f)",
        help: "Whether all terms have one degree in the ring's grading; for a list, in each entry; for an ideal or module, whether such polynomials generate it.",
        example: ("is_homogeneous(<x + y^2, y>)", "true"),
        cost: Cost::Linear,
        run: |call| {
            let is_form = |f: &Polynomial| f.is_form(&f.ring().degrees());
            call.warn_of_other_degrees(0);
            Ok(Value::Bool(match call.value(0) {
                _ if let Some(module) = call.module(0)? => module.is_graded(call.context())?,
                Value::Ideal(ideal) => ideal.is_homogeneous(call.context())?,
                Value::List(_) => call.polynomials(0)?.iter().all(is_form),
                _ => is_form(&call.polynomial(0)?),
            }))
        },
    },
    Builtin {
        signature: "diff(f, x)",
        help: "The partial derivative by a variable or a parameter, of a polynomial or of each entry of a list.",
        example: ("diff(x^3*y + y, x)", "3*x^2*y"),
        cost: Cost::Linear,
        run: diff,
    },
    Builtin {
        signature: "subs(f, variables, values?)",
        help: "Replaces the variables, or parameters, by the values, all at once, in a polynomial, a list, a matrix or an ideal. subs(f, x = 1) and subs(f, s), for a solution, a record or a dictionary, do the same.",
        example: ("subs(x^2 + y, [x, y], [y, 1])", "y^2 + 1"),
        cost: Cost::Unbounded,
        run: substitution::subs,
    },
    Builtin {
        signature: "spoly(f, g, order?)",
        help: "The S-polynomial: the difference of the least multiples with the same leading term, which over a field are monic.",
        example: ("spoly(x^2 - y, x*y - 1)", "-y^2 + x"),
        cost: Cost::Linear,
        run: |call| {
            Ok(call
                .polynomial_in_order(0, 2)?
                .s_polynomial(&call.polynomial_in_order(1, 2)?, call.context())?
                .into())
        },
    },
    Builtin {
        signature: "divide(f, list, order?)",
        help: "Schoolbook division by the polynomials in turn: a record with quotients and remainder. Over ZZ, coefficients are divided with remainder too.",
        example: ("divide(x^2*y + y^2, [x*y - 1, y^2 - 1])", "{quotients: [x, 1], remainder: x + 1}"),
        cost: Cost::Unbounded,
        run: |call| {
            let (f, mut divisors) = (call.polynomial_in_order(0, 2)?, call.polynomials(1)?);
            if call.has(2) {
                divisors = Polynomial::all_aligned(&divisors, f.ring(), call.context())?;
            }
            let (quotients, remainder) = f.divide(&divisors, call.context())?;
            Ok(Value::record([("quotients", quotients.into()), ("remainder", remainder.into())]))
        },
    },
];

fn coefficient(f: &Polynomial, term: usize, context: &Context) -> Outcome<Value> {
    Ok(match f.coefficient(term).filter(|_| f.ring().coefficients().are_numbers()) {
        Some(number) => Value::Number(number.into()),
        None => f.coefficient_in_ring(term, context)?.into(),
    })
}

fn leading(
    call: &Call<'_>,
    part: impl Fn(&Polynomial, &[Polynomial; 2]) -> Outcome<Value>,
) -> Outcome<Value> {
    let f = call.polynomial_in_order(0, 1)?;
    if f.is_zero() { Ok(f.into()) } else { part(&f, &f.lead_parts(call.context())?) }
}

/// `degree` of a polynomial, in all variables or in one.
pub fn degree(call: &Call<'_>) -> Outcome<Value> {
    let f = call.polynomial(0)?;
    if let Some(degree) =
        f.ring().declared_degrees().filter(|_| !call.has(1)).and_then(|own| f.graded_degree(own))
    {
        return Ok(degree.into());
    }
    let degree =
        if call.has(1) { f.degree_in(call.variable(1, f.ring())?).map(u64::from) } else { f.degree() };
    Ok(degree.map_or(BigInt::from(-1), BigInt::from).into())
}

fn diff(call: &mut Call<'_>) -> Outcome<Value> {
    let (ring, context) = (call.ring_for(0)?, call.context());
    let symbol = call.get(1, |value| substitution::symbol_index(value, &ring, context))?;
    let parameter = symbol.checked_sub(ring.names().len());
    if parameter.is_some() && ring.coefficients().parameters().is_empty() {
        return call.get(1, |value| Err(value.expected("a variable or a parameter")));
    }
    let derivative = |f: &Polynomial| {
        parameter
            .map_or_else(|| f.derivative(symbol, context), |index| f.parameter_derivative(index, context))
    };
    warn_of_representative(call, &ring, derivative);
    call.get(0, |value| match value {
        Value::Ideal(_) => Err(value.expected("a polynomial")),
        _ => substitution::map_polynomials(value, &ring, context, &|f| Ok(derivative(f)?.into())),
    })
}

fn coefficient_of(call: &mut Call<'_>) -> Outcome<Value> {
    let f = call.polynomial(0)?;
    let monomial = call.get(1, |value| {
        let m = value.to_polynomial(f.ring())?;
        f.ring().require_same(m.ring())?;
        let is_monomial = m.term_count() == 1 && m.coefficient_in_ring(0, call.context())?.is_one();
        if is_monomial { Ok(m) } else { Err(value.expected("a monomial, such as x*y or 1")) }
    })?;
    match (0..f.term_count()).find(|&term| f.exponents(term) == monomial.exponents(0)) {
        Some(term) => coefficient(&f, term, call.context()),
        None if f.ring().coefficients().are_numbers() => Ok(0i64.into()),
        None => Ok(f.ring().zero().into()),
    }
}
