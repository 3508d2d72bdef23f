//! The parts of a polynomial, calculus, and division.

use super::{Builtin, Call, Cost};
use crate::algebra::{self, Polynomial, Ring};
use crate::lang::values::Value;
use crate::runtime::{Context, Gather};
use crate::syntax::{Diagnostic, Outcome};
use num_bigint::BigInt;

pub const TABLE: &[Builtin] = &[
    Builtin {
        signature: "terms(f)",
        help: "The terms, each with its coefficient, from the largest.",
        example: ("terms(3x^2 - y + 1)", "[3*x^2, -y, 1]"),
        cost: Cost::Linear,
        run: |call| call.polynomial(0).map(|f| Value::list((0..f.term_count()).map(|term| f.term(term)))),
    },
    Builtin {
        signature: "coefficients(f)",
        help: "The coefficients, from the largest term: numbers over QQ and ZZ, and otherwise constants of the ring.",
        example: ("coefficients(3x^2 - y + 1/2)", "[3, -1, 1/2]"),
        cost: Cost::Linear,
        run: |call| {
            let f = call.polynomial(0)?;
            Ok((0..f.term_count())
                .map(|term| coefficient(&f, term, call.context()))
                .gather::<Outcome<Vec<_>>>()?
                .into())
        },
    },
    Builtin {
        signature: "lead_term(f)",
        help: "The largest term, with its coefficient; 0 for 0.",
        example: ("lead_term(x + 3y^2)", "3*y^2"),
        cost: Cost::Linear,
        run: |call| leading(call, |f| Ok(f.term(0).into())),
    },
    Builtin {
        signature: "lead_monomial(f)",
        help: "The largest monomial; 0 for 0.",
        example: ("lead_monomial(x + 3y^2)", "y^2"),
        cost: Cost::Linear,
        run: |call| leading(call, |f| Ok(f.ring().monomial(f.exponents(0)).into())),
    },
    Builtin {
        signature: "lead_coefficient(f)",
        help: "The coefficient of the largest term; 0 for 0.",
        example: ("lead_coefficient(x + 3y^2)", "3"),
        cost: Cost::Linear,
        run: |call| leading(call, |f| coefficient(f, 0, call.context())),
    },
    Builtin {
        signature: "is_homogeneous(f)",
        help: "Whether all terms have one degree; for a list, in each entry; for an ideal, whether such polynomials generate it.",
        example: ("is_homogeneous(<x + y^2, y>)", "true"),
        cost: Cost::Linear,
        run: |call| {
            Ok(Value::Bool(match call.value(0) {
                Value::Ideal(ideal) => ideal.is_homogeneous(call.context())?,
                Value::List(_) => call.polynomials(0)?.iter().all(Polynomial::is_homogeneous),
                _ => call.polynomial(0)?.is_homogeneous(),
            }))
        },
    },
    Builtin {
        signature: "diff(f, x)",
        help: "The partial derivative by a variable.",
        example: ("diff(x^3*y + y, x)", "3*x^2*y"),
        cost: Cost::Linear,
        run: |call| {
            let f = call.polynomial(0)?;
            let variable = call.variable(1, f.ring())?;
            warn_of_representative(call, f.ring(), |g| g.derivative(variable, call.context()));
            Ok(f.derivative(variable, call.context())?.into())
        },
    },
    Builtin {
        signature: "subs(f, variables, values)",
        help: "Replaces the variables, or parameters, by the values, all at once, in a polynomial, a list or an ideal.",
        example: ("subs(x^2 + y, [x, y], [y, 1])", "y^2 + 1"),
        cost: Cost::Unbounded,
        run: subs,
    },
    Builtin {
        signature: "spoly(f, g)",
        help: "The S-polynomial: the difference of the least multiples with the same leading term, which over a field are monic.",
        example: ("spoly(x^2 - y, x*y - 1)", "-y^2 + x"),
        cost: Cost::Linear,
        run: |call| Ok(call.polynomial(0)?.s_polynomial(&call.polynomial(1)?, call.context())?.into()),
    },
    Builtin {
        signature: "divide(f, list)",
        help: "Schoolbook division by the polynomials in turn: a record with quotients and remainder. Over ZZ, coefficients are divided with remainder too.",
        example: ("divide(x^2*y + y^2, [x*y - 1, y^2 - 1])", "{quotients: [x, 1], remainder: x + 1}"),
        cost: Cost::Unbounded,
        run: |call| {
            let (quotients, remainder) = call.polynomial(0)?.divide(&call.polynomials(1)?, call.context())?;
            Ok(Value::record([("quotients", quotients.into()), ("remainder", remainder.into())]))
        },
    },
];

/// In a quotient ring a map works on the normal form, and another representative might give another result.
pub fn warn_of_representative(
    call: &Call<'_>,
    ring: &Ring,
    map: impl Fn(&Polynomial) -> crate::error::Result<Polynomial>,
) {
    if !ring.relations().is_empty() {
        call.warn(|| {
            (ring.respects_relations(map, call.context()) == Ok(false)).then(|| {
                Diagnostic::new("in this quotient ring the result depends on the representative; the normal form was taken")
                    .hint("ambient(f) is that representative, in the polynomial ring")
            })
        });
    }
}

fn coefficient(f: &Polynomial, term: usize, context: &Context) -> Outcome<Value> {
    Ok(match f.coefficient(term).filter(|_| f.ring().coefficients().are_numbers()) {
        Some(number) => Value::Number(number.into()),
        None => f.coefficient_in_ring(term, context)?.into(),
    })
}

fn leading(call: &Call<'_>, part: impl Fn(&Polynomial) -> Outcome<Value>) -> Outcome<Value> {
    let f = call.polynomial(0)?;
    if f.is_zero() { Ok(f.into()) } else { part(&f) }
}

/// `degree` of a polynomial, in all variables or in one.
pub fn degree(call: &Call<'_>) -> Outcome<Value> {
    let f = call.polynomial(0)?;
    let degree =
        if call.has(1) { f.degree_in(call.variable(1, f.ring())?).map(u64::from) } else { f.degree() };
    Ok(degree.map_or(BigInt::from(-1), BigInt::from).into())
}

fn subs(call: &mut Call<'_>) -> Outcome<Value> {
    let (ring, context) = (call.ring_for(0)?, call.context());
    let (parameters, names) =
        (ring.parameters(context)?, [ring.names(), ring.coefficients().symbols()].concat());
    let index = |value: &Value| {
        let is_it = |parameter: &Polynomial| matches!(value, Value::Polynomial(f) if f.equals(parameter, context) == Ok(true));
        parameters
            .iter()
            .position(is_it)
            .map_or_else(|| value.to_variable(&ring, context), |at| Ok(ring.names().len() + at))
    };
    let variables: Vec<usize> = call.get(1, |value| value.entries().iter().map(index).gather())?;
    if let Some(place) = (1..variables.len()).find(|&place| variables[..place].contains(&variables[place])) {
        return call
            .get(1, |_| Err(Diagnostic::new(format!("{} is replaced twice", names[variables[place]]))));
    }
    let values: Vec<Polynomial> = call.get(2, |values| match values.entries() {
        values if values.len() == variables.len() => {
            values.iter().map(|value| value.to_polynomial(&ring)).gather()
        }
        values => Err(Diagnostic::new(format!(
            "there are {} variables but {} values",
            variables.len(),
            values.len()
        ))),
    })?;
    warn_of_representative(call, &ring, |g| {
        let values = values.iter().map(|value| value.move_to(g.ring(), context));
        g.substitute(&variables, &values.gather::<crate::error::Result<Vec<_>>>()?, context)
    });
    let replace = |f: &Polynomial| {
        Ok(ring.require_same(f.ring()).and_then(|()| f.substitute(&variables, &values, context))?)
    };
    call.get(0, |value| map_polynomials(value, &ring, call, &replace))
}

fn map_polynomials(
    value: &Value,
    ring: &Ring,
    call: &Call<'_>,
    image: &dyn Fn(&Polynomial) -> Outcome<Polynomial>,
) -> Outcome<Value> {
    Ok(match value {
        Value::List(items) => items
            .iter()
            .map(|item| map_polynomials(item, ring, call, image))
            .gather::<Outcome<Vec<_>>>()?
            .into(),
        Value::Ideal(ideal) => {
            let images = ideal.generators().iter().map(image).gather::<Outcome<Vec<_>>>()?;
            algebra::Ideal::new(ideal.ring(), &images, call.context())?.into()
        }
        other => image(&other.to_polynomial(ring)?)?.into(),
    })
}
