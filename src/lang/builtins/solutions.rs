//! Solutions, and their coordinates.

use super::{Builtin, Call, Cost};
use crate::algebra::{self, Conditions, Coordinate, Ideal, MAX_DIGITS, Polynomial, Solution, USUAL_DIGITS};
use crate::lang::values::Value;
use crate::lang::values::sized_list::SizedList;
use crate::runtime::Gather;
use crate::syntax::{Diagnostic, Outcome};
use std::sync::Arc;

pub const TABLE: &[Builtin] = &[
    Builtin {
        signature: "solve(I, digits?, unknowns?, nonzero?)",
        help: "Each distinct solution: over QQ the complex ones, the real ones first, and over GF(p) those in the field, in any dimension. A solution has a field for each variable, and its multiplicity. A rational coordinate is exact. Any other is an approximation within 10^-digits of the truth; 15 digits by default. A small one has so many significant digits. unknowns leaves out variables that do not occur, and nonzero the solutions where one of its polynomials vanishes.",
        example: (
            "solve(<x^2 + 1, 2y - 1, z^2>, digits: 3)[2]",
            "{x: 0.000 + 1.000i, y: 1/2, z: 0, multiplicity: 2}",
        ),
        cost: Cost::Unbounded,
        run: |call| solutions(call, false),
    },
    Builtin {
        signature: "real_solutions(I, digits?, unknowns?, nonzero?, positive?)",
        help: "The real solutions over QQ, isolated with proof, in increasing lex order. With positive, only those where all of its polynomials are; that is decided exactly.",
        example: (
            "[s.x for s in real_solutions(<x^3 - 2x, y, z>, digits: 5, positive: [x + 1])]",
            "[0, 1.41421]",
        ),
        cost: Cost::Unbounded,
        run: |call| solutions(call, true),
    },
    Builtin {
        signature: "coordinates(s)",
        help: "The coordinates of a solution, as a list. s.x and s[x] give one.",
        example: ("coordinates(solve(<x - 1, y - 2, z>)[1])", "[1, 2, 0]"),
        cost: Cost::Linear,
        run: |call| {
            Ok(Value::list(call.get(0, Value::to_coordinates)?.iter().map(|(_, value)| value.clone())))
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

fn explained(error: algebra::Error, ideal: &Ideal, conditions: &Conditions, is_real: bool) -> Diagnostic {
    let algebra::Error::InfinitelyManySolutions(dimension) = error else { return error.into() };
    let diagnostic = match is_real {
        true => Diagnostic::new(format!(
            "the complex solutions have dimension {dimension}, and real_solutions needs finitely many"
        ))
        .note("the real ones may be infinitely many, a few, or none")
        .hint("triangulate(I) and minimal_primes(I) describe the complex ones"),
        false => error.into(),
    };
    let (names, occurring) = (ideal.ring().names(), ideal.occurring_variables());
    let is_absent = |index: &usize| {
        !occurring.contains(index) && conditions.unknowns.iter().all(|unknowns| unknowns.contains(index))
    };
    let Some(absent) = (0..names.len()).find(is_absent).filter(|_| !occurring.is_empty()) else {
        return diagnostic;
    };
    let unknowns = occurring.iter().map(|&index| names[index].as_str()).gather::<Vec<_>>().join(", ");
    diagnostic
        .hint(format!("{} does not occur; the argument unknowns: [{unknowns}] leaves it out", names[absent]))
}

fn solutions(call: &Call<'_>, is_real: bool) -> Outcome<Value> {
    let (ideal, context) = (call.ideal(0)?, call.context());
    let ring = ideal.ring();
    // `solve(f, x)` and `solve(F, [x, y])`, as in other systems.
    let names_unknowns =
        call.value(1).ring().is_some() && call.value(1).as_number().is_none() && !call.has(2);
    let (digits, unknowns) = if names_unknowns { (2, 1) } else { (1, 2) };
    let digits = call
        .optional(digits, |digits| digits.to_bounded(0, MAX_DIGITS.into()))?
        .map_or(USUAL_DIGITS, |digits| digits as u32);
    let unknowns =
        call.has(unknowns).then(|| call.variables(unknowns, ring)).transpose().map_err(|error| {
            error.maybe_hint(names_unknowns.then_some("several equations are one ideal: solve(<f, g>)"))
        })?;
    let polynomials = |index: usize| -> Outcome<Vec<Polynomial>> {
        let listed = |list: &Value| list.entries().iter().map(|f| f.to_polynomial(ring)).gather();
        Ok(if index < call.count() { call.optional(index, listed)?.unwrap_or_default() } else { Vec::new() })
    };
    let conditions = Conditions { unknowns, nonzero: polynomials(3)?, positive: polynomials(4)? };
    let mut last = String::from("multiplicity");
    while ring.binds(&last) {
        last.push('_');
    }
    let indices = conditions.unknowns.clone().unwrap_or_else(|| (0..ring.names().len()).gather());
    let names: Vec<Arc<str>> = indices
        .iter()
        .map(|&index| &ring.names()[index])
        .chain([&last])
        .map(|name| name.as_str().into())
        .gather();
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
    let found = ideal.solutions_where(
        if is_real { Ideal::real_solutions } else { Ideal::solve },
        digits,
        &conditions,
        context,
    );
    Ok(Value::list(
        found.map_err(|error| explained(error, &ideal, &conditions, is_real))?.into_iter().map(solution),
    ))
}
