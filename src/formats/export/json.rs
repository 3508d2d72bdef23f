//! JSON, on one line. `docs/files.md` has the form of each value.

use super::ExportValue;
use crate::algebra::{Degree, Number, Polynomial, Ring, Rounded};
use crate::runtime::{Context, Gather};
use crate::syntax::Outcome;

/// Many readers round a larger integer without a word.
pub const EXACT_INTEGERS: u64 = 1 << 53;
/// Below this power of 10 a double loses digits, and then is 0.
const LEAST_EXPONENT: i64 = f64::MIN_10_EXP as i64;

pub fn string(text: impl ToString) -> String {
    let mut quoted = String::from('"');
    for character in text.to_string().chars() {
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            '\n' => quoted += "\\n",
            '\r' => quoted += "\\r",
            '\t' => quoted += "\\t",
            '\u{8}' => quoted += "\\b",
            '\u{c}' => quoted += "\\f",
            ..' ' => quoted += &format!("\\u{:04x}", u32::from(character)),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}

pub fn array(entries: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", entries.into_iter().gather::<Vec<_>>().join(", "))
}

pub fn object<'a>(fields: impl IntoIterator<Item = (&'a str, String)>) -> String {
    let fields: Vec<String> =
        fields.into_iter().map(|(name, value)| format!("{}: {value}", string(name))).gather();
    format!("{{{}}}", fields.join(", "))
}

fn part(value: &Rounded) -> String {
    match value.magnitude() {
        (_, Some(..LEAST_EXPONENT)) => string(value),
        _ => value.to_string().trim_end_matches('.').into(),
    }
}

fn polynomials(list: &[Polynomial], context: &Context) -> Outcome<String> {
    Ok(array(list.iter().map(|f| context.text_of(f).map(string)).gather::<Result<Vec<_>, _>>()?))
}

fn ring(ring: &Ring, context: &Context) -> Outcome<String> {
    let point = ring.point().map(|point| polynomials(point, context)).transpose()?;
    let degrees = ring.declared_degrees().map(|own| ("degrees", own.to_string()));
    Ok(object(
        [
            ("coefficients", string(ring.coefficients())),
            ("variables", array(ring.names().iter().map(string))),
            ("order", string(ring.order())),
            ("relations", polynomials(ring.relations(), context)?),
        ]
        .into_iter()
        .chain(point.map(|point| ("point", point)))
        .chain(degrees),
    ))
}

pub fn text<'a>(exported: &'a ExportValue, context: &Context) -> Outcome<String> {
    context.check()?;
    let list = |items: &[ExportValue]| {
        items.iter().map(|item| text(item, context)).gather::<Outcome<Vec<_>>>().map(array)
    };
    let counts = |row: &[usize]| array(row.iter().map(usize::to_string));
    Ok(match exported {
        ExportValue::Bool(value) => value.to_string(),
        ExportValue::Number(Number::Small(n)) if n.unsigned_abs() <= EXACT_INTEGERS => n.to_string(),
        ExportValue::Number(number) => string(context.text_of(number)?),
        ExportValue::Decimal(decimal) => object([("re", part(&decimal.re)), ("im", part(&decimal.im))]),
        ExportValue::Text(text) => string(text),
        ExportValue::List(items) | ExportValue::Vector(items) => list(items)?,
        ExportValue::Matrix(rows) => array(rows.iter().map(|row| list(row)).gather::<Outcome<Vec<_>>>()?),
        ExportValue::Dict(pairs) => {
            let field = |[key, value]: &'a [ExportValue; 2]| {
                if let ExportValue::Text(name) = key { Some((&**name, value)) } else { None }
            };
            match pairs.iter().map(field).gather::<Option<Vec<_>>>() {
                Some(fields) => object(
                    fields
                        .into_iter()
                        .map(|(name, value)| Ok((name, text(value, context)?)))
                        .gather::<Outcome<Vec<_>>>()?,
                ),
                None => array(pairs.iter().map(|pair| list(pair)).gather::<Outcome<Vec<_>>>()?),
            }
        }
        ExportValue::Formula(formula) => string(formula.text()),
        ExportValue::Record(fields) => object(
            fields
                .iter()
                .map(|(name, value)| Ok((&**name, text(value, context)?)))
                .gather::<Outcome<Vec<_>>>()?,
        ),
        ExportValue::Polynomial(f) => string(context.text_of(f)?),
        ExportValue::Ideal(ideal) => object([
            ("ring", ring(ideal.ring(), context)?),
            ("generators", polynomials(ideal.generators(), context)?),
        ]),
        ExportValue::Module(module) => {
            let vectors = module
                .generators()
                .iter()
                .map(|vector| polynomials(vector, context))
                .gather::<Outcome<Vec<_>>>()?;
            object(
                [
                    ("ring", ring(module.ring(), context)?),
                    ("rank", module.rank().to_string()),
                    ("generators", array(vectors)),
                ]
                .into_iter()
                .chain(module.declared_shifts().map(|own| ("degrees", Degree::listed(own)))),
            )
        }
        ExportValue::Betti(table) => object(
            [
                ("totals", counts(&table.totals())),
                ("rows", array(table.rows().iter().map(|row| counts(row)))),
            ]
            .into_iter()
            .chain((table.first_row() != 0).then(|| ("first_row", table.first_row().to_string())))
            .chain(
                table
                    .degrees()
                    .map(|steps| ("degrees", array(steps.iter().map(|step| Degree::listed(step))))),
            ),
        ),
        ExportValue::Ring(own) => ring(own, context)?,
        ExportValue::Coefficients(coefficients) => string(coefficients),
        ExportValue::Steps(steps) => string(steps.told(super::Markup::Plain)),
        ExportValue::Picture(picture) => {
            object([("text", string(picture.text())), ("svg", string(&picture.svg))])
        }
    })
}

#[test]
fn strings_are_quoted_as_serde_quotes_them() {
    let text: String = ('\0'..'\u{300}').chain(['\u{2028}', '😀']).collect();
    assert_eq!(string(&text), serde_json::to_string(&text).unwrap());
}
