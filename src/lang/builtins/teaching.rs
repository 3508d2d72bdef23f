//! Worked steps and pictures.

use super::{Builtin, Call, Cost};
use crate::algebra::{Polynomial, textbook};
use crate::formats::{self, Format, Picture, Steps};
use crate::lang::values::Value;
use crate::runtime::Gather;
use crate::syntax::{Diagnostic, Outcome};
use num_rational::BigRational;
use std::sync::Arc;

pub const TABLE: &[Builtin] = &[
    Builtin {
        signature: "steps(I, list?, format?, order?)",
        help: "Buchberger's algorithm on an ideal, told step by step: each pair, criterion, S-polynomial and reduction. With a polynomial and a list: their division. An order may follow either. format: \"latex\" gives LaTeX.",
        example: (
            "steps(<x - y, y^2>)",
            "Buchberger's algorithm in QQ[x, y, z], in the order grevlex.\n  g1 = x - y\n  g2 = y^2\n\n\
             Pair (g1, g2): the leading terms x and y^2 have the lcm x*y^2.\n  \
             Product criterion: the leading terms are coprime, so S reduces to 0.\n\n\
             No pair is left, so this is a Gröbner basis.\n\nThe reduced basis is\n  x - y\n  y^2",
        ),
        cost: Cost::Unbounded,
        run: steps,
    },
    Builtin {
        signature: "staircase(I, order?, file?, title?)",
        help: "A picture of the leading ideal and the standard monomials, in a ring with two or three variables. With file, it is also written as SVG.",
        example: ("ring S = QQ[x, y]; picture = staircase(<x^3, x*y, y^2>, file: \"stairs.svg\")", ""),
        cost: Cost::Unbounded,
        run: staircase,
    },
    Builtin {
        signature: "plot(I, window?, file?, title?)",
        help: "A picture of the real plane curve of each generator, with their common real solutions marked. window is [left, right, bottom, top]. With file, it is also written as SVG.",
        example: ("picture = plot(<x^2 + y^2 - 4, x*y - 1>, file: \"curves.svg\")", ""),
        cost: Cost::Unbounded,
        run: plot,
    },
];

fn steps(call: &mut Call<'_>) -> Outcome<Value> {
    let context = call.context();
    let [format, order] = if matches!(call.value(2), Value::Order(_)) { [3, 2] } else { [2, 3] };
    let (steps, format) = match call.value(1) {
        Value::List(_) | Value::Ideal(_) | Value::Polynomial(_) | Value::Number(_) => {
            let divisors = if let Value::List(_) | Value::Ideal(_) = call.value(1) {
                call.polynomials(1)?
            } else {
                vec![call.polynomial(1)?]
            };
            let f = call.polynomial_in_order(0, order)?;
            let divisors = if call.has(order) {
                Polynomial::all_aligned(&divisors, f.ring(), context)?
            } else {
                divisors
            };
            let division = textbook::division(&f, &divisors, context)?;
            let divisors = Polynomial::all_aligned(&divisors, division.dividend.ring(), context)?;
            (Steps::Division(division, divisors), format)
        }
        second => {
            let ideal = call.ideal(0)?;
            let (order, format) = match second {
                Value::Text(_) if !call.has(format) => (call.order_for(order, ideal.ring())?, 1),
                Value::Nothing => (call.order_for(order, ideal.ring())?, format),
                _ => (call.order_for(1, ideal.ring())?, 2),
            };
            let ring = ideal.ring().with_order(order, context)?;
            (Steps::Completion(textbook::completion(&ring, ideal.generators(), context)?), format)
        }
    };
    let steps = Value::Steps(Arc::new(steps));
    match call.optional(format, Value::to_format)? {
        None | Some(Format::Text) => Ok(steps),
        Some(format) => Ok(steps.exported(format, context)?.into()),
    }
}

/// Writes the picture, if the call names a file.
fn delivered(call: &Call<'_>, picture: Picture) -> Outcome<Value> {
    if call.has(2) {
        let path = call.path_to_write(2)?;
        call.get(2, |_| match path.extension() {
            Some(other) if !other.eq_ignore_ascii_case("svg") => {
                Err(Diagnostic::new("a picture is written as SVG, so its file ends in .svg"))
            }
            _ => call.environment.host.write_text(&path, &format!("{}\n", picture.svg)),
        })?;
    }
    Ok(Value::Picture(Arc::new(picture)))
}

fn staircase(call: &mut Call<'_>) -> Outcome<Value> {
    let (ideal, context) = (call.ideal(0)?, call.context());
    let variables = ideal.ring().names().len();
    if !(2..=3).contains(&variables) {
        return Err(Diagnostic::new(format!(
            "a staircase is drawn in two or three variables, and the ring has {variables}"
        )));
    }
    let order = call.order_for(1, ideal.ring())?;
    let (dimension, degree) = ideal.hilbert_series(context)?.dimension_and_degree();
    let (leads, count) =
        (ideal.leading_monomials(order, context)?, (dimension <= 0).then(|| degree.to_string()));
    delivered(call, formats::staircase(ideal.ring(), &leads, count, call.optional(3, Value::to_text)?)?)
}

fn window(value: &Value) -> Outcome<[[BigRational; 2]; 2]> {
    let bounds = value
        .to_list()?
        .iter()
        .flat_map(Value::entries)
        .map(|bound| Ok(bound.to_number()?.rational().into_owned()));
    match <[BigRational; 4]>::try_from(bounds.gather::<Outcome<Vec<_>>>()?) {
        Ok([left, right, bottom, top]) => Ok([[left, right], [bottom, top]]),
        Err(_) => Err(Diagnostic::new("a window is [left, right, bottom, top]")),
    }
}

fn plot(call: &mut Call<'_>) -> Outcome<Value> {
    let (window, title) = (call.optional(1, window)?, call.optional(3, Value::to_text)?);
    delivered(call, formats::plot(&call.ideal(0)?, window, title, call.context())?)
}
