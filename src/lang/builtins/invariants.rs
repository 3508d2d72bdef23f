//! The size of R/I, or of R^m/M.

use super::{Builtin, Call, Cost, polynomials};
use crate::algebra::{Coefficients, GradedSeries, HilbertSeries, Ideal, Order, Polynomial, Ring};
use crate::lang::values::Value;
use crate::lang::values::sized_list::Role;
use crate::runtime::{Context, Gather};
use crate::syntax::{Diagnostic, Outcome};
use num_bigint::BigInt;
use num_rational::BigRational;

pub const TABLE: &[Builtin] = &[
    Builtin {
        signature: "dim(I)",
        help: "The Krull dimension of R/I, or of R^m/M for a module. Over a field it is 0 for finitely many solutions, and -1 for none. ZZ itself has the dimension 1.",
        example: ("dim(<x*y, x*z>)", "2"),
        cost: Cost::Unbounded,
        run: |call| match call.module(0)? {
            Some(module) => Ok(module.dimension_and_degree(call.context())?.0.into()),
            None => Ok(ideal_or_ring(call)?.dimension(call.context())?.into()),
        },
    },
    Builtin {
        signature: "degree(I, x?)",
        help: "The degree of an ideal or module, which in dimension 0 counts the solutions with multiplicity; in a local ring, the length or the multiplicity. Of a polynomial: its degree in the ring's grading, or that in x; -1 for 0.",
        example: ("degree(<x^2 - y, x*y - 1, z>)", "3"),
        cost: Cost::Unbounded,
        run: |call| match call.value(0) {
            Value::Polynomial(_) | Value::Number(_) => polynomials::degree(call),
            _ if call.has(1) => polynomials::degree(call),
            _ => Ok(dimension_and_degree(call)?.1.into()),
        },
    },
    Builtin {
        signature: "hilbert(I, d?)",
        help: "The Hilbert series of R/I or R^m/M, as a record: dim, degree, the numerator over (1 - t)^n, and the Hilbert polynomial. Under other degrees it has those in place of the polynomial, and a factor 1 - t^d for each. With negative degrees, the series is t^shift times that. With d, the Hilbert function in degree d. An inhomogeneous I stands for its leading ideal in a degree order, and a local one for its tangent cone.",
        example: ("hilbert(<x*y - z^2>)", "{dim: 2, degree: 2, numerator: -t^2 + 1, polynomial: 2*t + 1}"),
        cost: Cost::Unbounded,
        run: hilbert,
    },
    Builtin {
        signature: "affine_hilbert(I, d)",
        help: "Buchberger's Hilbert function: the number of independent residues of total degree at most d. In a local ring, Samuel's: the length modulo the power d + 1 of the maximal ideal.",
        example: ("affine_hilbert(<x*y - z^2>, 2)", "9"),
        cost: Cost::Unbounded,
        run: |call| {
            Ok(ideal_or_ring(call)?
                .hilbert_series(call.context())?
                .affine_function(&call.get(1, Value::to_integer)?)
                .into())
        },
    },
    Builtin {
        signature: "basis(I)",
        help: "The standard monomials, increasing: a basis of R/I, which must be finite-dimensional. For a module they are vectors.",
        example: ("basis(<x^2, y^2, z>)", "[1, y, x, x*y]"),
        cost: Cost::Unbounded,
        run: |call| match call.module(0)? {
            Some(module) => Ok(module.standard_vectors(call.context())?.into()),
            None => Ok(in_own_order(call)?.standard_monomials(call.context())?.into()),
        },
    },
    Builtin {
        signature: "multiplication_table(I)",
        help: "The normal forms of the products of the standard monomials, in rows.",
        example: ("multiplication_table(<x^2 + 1, y, z>)", "[[1, x], [x, -1]]"),
        cost: Cost::Unbounded,
        run: |call| Ok(in_own_order(call)?.multiplication_table(call.context())?.into()),
    },
];

/// A ring stands for its zero ideal, so that `dim(R / I)` is `dim(I)`.
fn ideal_or_ring(call: &Call<'_>) -> Outcome<Ideal> {
    if let Value::Ring(ring) = call.value(0) {
        Ok(Ideal::new(ring, &[], call.context())?)
    } else {
        call.ideal(0)
    }
}

/// For a basis of R/I. A ring, or a list such as `groebner(I, lex)`, is the way to ask for an order here.
fn in_own_order(call: &Call<'_>) -> Outcome<Ideal> {
    if let Value::Ideal(ideal) = call.value(0) {
        call.warn_of_other_order(ideal.ring());
    }
    ideal_or_ring(call)
}

fn dimension_and_degree(call: &Call<'_>) -> Outcome<(i64, BigInt)> {
    Ok(match call.module(0)? {
        Some(module) => module.dimension_and_degree(call.context())?,
        None => ideal_or_ring(call)?.hilbert_series(call.context())?.dimension_and_degree(),
    })
}

fn exponent(degree: impl TryInto<u32>) -> u32 {
    degree.try_into().unwrap_or(u32::MAX)
}

fn hilbert(call: &mut Call<'_>) -> Outcome<Value> {
    let context = call.context();
    call.warn_of_other_degrees(0);
    let (series, size) = match call.module(0)? {
        Some(module) => (module.graded_series(context)?, module.dimension_and_degree(context)?),
        None => {
            let ideal = ideal_or_ring(call)?;
            let total = ideal.hilbert_series(context)?;
            if ideal.ring().declared_degrees().is_none() {
                return standard_hilbert(call, &total, 0);
            }
            (ideal.graded_series(context)?, total.dimension_and_degree())
        }
    };
    match series.standard() {
        Some(standard) => standard_hilbert(call, &standard, series.shift().0[0]),
        None if call.has(1) => call.get(1, |given| match (given.to_degree()?, series.degrees.components()) {
            (degree, components) if degree.0.len() == components => {
                Ok(series.function(&degree, context)?.into())
            }
            (degree, components) => Err(Diagnostic::new(format!(
                "a degree in this ring has {components} components, and this has {}",
                degree.0.len()
            ))),
        }),
        None => graded_record(&series, size, context),
    }
}

/// Of t^shift times the series.
fn standard_hilbert(call: &Call<'_>, series: &HilbertSeries, shift: i64) -> Outcome<Value> {
    if call.has(1) {
        let sole = |degree: &Value| {
            if let [sole] = degree.entries() { sole.to_integer() } else { degree.to_integer() }
        };
        return Ok(series.function(&(call.get(1, sole)? - shift)).into());
    }
    let (ring, context, (dimension, degree)) = (Ring::in_t()?, call.context(), series.dimension_and_degree());
    let numerator =
        series.numerator().map(|(degree, a)| ([exponent(degree)], BigRational::from_integer(a.clone())));
    let mut polynomial: Polynomial =
        ring.polynomial((0..).map(|power: u32| [power]).zip(series.polynomial()), context)?;
    if shift != 0 {
        let moved = ring.variable(0, context)?.sub(&ring.constant(&BigInt::from(shift).into())?, context)?;
        polynomial = polynomial.evaluate(&[moved], context)?;
    }
    let fields = [
        ("dim", dimension.into()),
        ("degree", degree.into()),
        ("numerator", ring.polynomial(numerator, context)?.into()),
        ("polynomial", polynomial.into()),
    ];
    Ok(Value::record(fields.into_iter().chain((shift != 0).then(|| ("shift", shift.into()))))
        .in_role(Role::HilbertSeries))
}

fn graded_record(
    series: &GradedSeries,
    (dimension, degree): (i64, BigInt),
    context: &Context,
) -> Outcome<Value> {
    let ring = match series.degrees.components() {
        1 => Ring::in_t()?,
        count => Ring::new(
            Coefficients::rationals(),
            (1..=count).map(|index| format!("t{index}")),
            Order::Grevlex,
        )?,
    };
    let terms = series
        .numerator()
        .map(|(degree, a)| (degree.0.into_iter().map(exponent).gather::<Vec<_>>(), a.clone().into()));
    let fields = [
        ("dim", dimension.into()),
        ("degree", degree.into()),
        ("numerator", ring.polynomial(terms, context)?.into()),
        ("degrees", series.degrees.of_variables().to_vec().into()),
    ];
    let shift = Some(series.shift()).filter(|shift| !shift.is_zero());
    Ok(Value::record(fields.into_iter().chain(shift.map(|shift| ("shift", shift.into()))))
        .in_role(Role::HilbertSeries))
}
