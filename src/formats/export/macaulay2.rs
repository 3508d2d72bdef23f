//! Programs for Macaulay2.

use super::ExportValue;
use super::names::in_ascii;
use super::notation::Style;
use super::program::{Language, Program, check_parameters, equation, listed, nested};
use crate::algebra::{Degree, Order, Polynomial, Ring};
use crate::formats::text::is_listed;
use crate::runtime::Gather;
use crate::syntax::Outcome;

pub static MACAULAY2: Language = Language {
    title: "Macaulay2",
    comment: "--",
    style: Style::Plain,
    long_sum: Some(["sum {", "}"]),
    spell,
    is_reserved,
    ring,
    expression,
    matrix: |_, rows| format!("matrix {}", nested(rows, ["{", "}"])),
    assignment: equation,
};

pub const WORDS: &str = include_str!("reserved/macaulay2.txt");

/// Its own names are the listed words, from versions 1.21 and 1.26, its outputs `o1`, `o2`, ..., and thousands with capitals in them.
/// A word with a capital and one digit more is none of those.
fn is_reserved(name: &str) -> bool {
    let is_output = name
        .strip_prefix('o')
        .is_some_and(|rest| !rest.starts_with('0') && rest.parse::<u32>().is_ok_and(|n| n < 10));
    let has_capitals = name.chars().filter(char::is_ascii_alphabetic).count() > 1
        && name.contains(|c: char| c.is_ascii_uppercase());
    is_output || (has_capitals && !name.ends_with('0') && !name.contains('_')) || is_listed(WORDS, name)
}

/// An underscore makes an index, which must be a number, on a stem that is not a variable itself.
fn spell(name: &str, all: &[String]) -> String {
    let spelt = in_ascii(name);
    let is_indexed = name.split_once('_').is_some_and(|(stem, index)| {
        index.parse::<u32>().is_ok_and(|number| number.to_string() == index)
            && stem.len() == 1
            && stem.chars().all(|letter| letter.is_ascii_lowercase() && letter != 'f')
            && !all.iter().any(|other| other == stem)
    });
    if is_indexed { spelt } else { spelt.replace('_', "") }
}

fn ring(program: &mut Program<'_>, ring: &Ring) -> Outcome<String> {
    let (field, notation, name) = (ring.coefficients(), &program.notation, &program.ring_name);
    let characteristic = field.characteristic();
    // ZZ/m must be a prime field of one word. Other residues are a quotient of the ring over ZZ.
    let is_quotient = !field.are_numbers() && (!field.is_field() || characteristic.bits() > 63);
    let mut coefficients = match characteristic.bits() {
        _ if is_quotient || !field.is_field() => "ZZ".into(),
        0 => "QQ".into(),
        _ => format!("ZZ/{characteristic}"),
    };
    if !field.parameters().is_empty() {
        check_parameters(ring, "Macaulay2")?;
        coefficients = format!("(frac({coefficients}[{}]))", notation.joined(field.parameters(), ", "));
    }
    if let Some(own) = field.defining_ring() {
        check_parameters(ring, "Macaulay2")?;
        coefficients = format!(
            "(toField({coefficients}[{}]/ideal({})))",
            notation.joined(own.names(), ", "),
            program.generators(own.relations())?
        );
    }
    let definition = format!("{coefficients}[{}, {}]", notation.joined(ring.names(), ", "), options(ring));
    if let Some(point) = ring.point().filter(|_| !ring.is_at_origin()) {
        let (name, cover) = (name.clone(), program.names.fresh("P"));
        let (global, context) = (ring.global(), program.context);
        let difference = |(x, a): (&Polynomial, &Polynomial)| x.sub(a, context);
        let maximal =
            global.variables(context)?.iter().zip(point).map(difference).gather::<Result<Vec<_>, _>>()?;
        let divided = match ring.relations() {
            [] => String::new(),
            relations => format!("\n{cover} = {cover}/ideal({})", program.generators(relations)?),
        };
        return Ok(format!(
            "needsPackage \"LocalRings\"\n{cover} = {definition}{divided}\n{name} = localRing({cover}, ideal({}))",
            program.generators(&maximal)?
        ));
    }
    if ring.relations().is_empty() && !is_quotient {
        return Ok(format!("{name} = {definition}"));
    }
    let (name, cover) = (name.clone(), program.names.fresh("P"));
    let modulus = is_quotient.then(|| format!("{characteristic}_{cover}"));
    let relations = ring.relations().iter().map(|f| {
        program.polynomial(f).map(|text| if f.is_constant() { format!("({text})_{cover}") } else { text })
    });
    let relations = listed(relations.gather::<Outcome<Vec<_>>>()?.into_iter().chain(modulus));
    Ok(format!("{cover} = {definition}\n{name} = {cover}/ideal({relations})"))
}

fn braced(degrees: &[Degree]) -> String {
    Degree::listed(degrees).replace('[', "{").replace(']', "}")
}

/// Degrees would weigh each GRevLex that has no weights of its own.
fn options(ring: &Ring) -> String {
    let (count, degrees) = (ring.names().len(), ring.declared_degrees());
    let weights = |row: Vec<i64>| format!("Weights => {{{}}}", listed(row));
    let by_rows = |order: &Order| listed(order.square_matrix(count).into_iter().map(weights));
    let grevlex = |size: &usize| format!("GRevLex => {{{}}}", listed(vec![1; *size]));
    let first = |row: &[u32], sign: i64| weights(row.iter().map(|&weight| sign * i64::from(weight)).gather());
    if ring.is_at_origin() {
        let order = match (ring.order(), ring.order().grading(count)) {
            (Order::Lex, _) => "RevLex".into(),
            (Order::Grevlex | Order::Weights(_), Some(row)) => first(&row, -1),
            (Order::Grlex, Some(row)) => first(&row, -1) + ", Lex",
            (other, _) => by_rows(&other.local(count)),
        };
        return format!("MonomialOrder => {{{order}}}, Global => false");
    }
    let order = match (ring.order(), degrees) {
        (Order::Grevlex, None) => "GRevLex".into(),
        (Order::Grevlex, _) => format!("{{{}}}", grevlex(&count)),
        (Order::Grlex, _) => "GLex".into(),
        (Order::Lex, _) => "Lex".into(),
        (Order::Weights(row), None) => format!("{{{}}}", first(row, 1)),
        (Order::Weights(row), _) => format!("{{{}, {}}}", first(row, 1), grevlex(&count)),
        (Order::Block(sizes), None) => format!("{{{}}}", listed(sizes)),
        (Order::Block(sizes), _) => format!("{{{}}}", listed(sizes.iter().map(grevlex))),
        (other, _) => format!("{{{}}}", by_rows(other)),
    };
    let degrees = degrees.map(|own| format!(", Degrees => {}", braced(own.of_variables())));
    format!("MonomialOrder => {order}{}", degrees.unwrap_or_default())
}

fn expression(program: &Program<'_>, exported: &ExportValue) -> Outcome<String> {
    let ring = &program.ring_name;
    Ok(match exported {
        ExportValue::Polynomial(f) if f.is_constant() => format!("({})*1_{ring}", program.polynomial(f)?),
        ExportValue::Ideal(ideal) if ideal.generators().is_empty() => format!("ideal(0_{ring})"),
        ExportValue::Ideal(ideal) => format!("ideal({})", program.generators(ideal.generators())?),
        ExportValue::List(items) => format!("{{{}}}", program.entries(items)?),
        ExportValue::Module(module)
            if (module.declared_shifts().is_some() || module.ring().declared_degrees().is_some())
                && let Some(shifts) = module.shifts() =>
        {
            let free = format!("{ring}^{}", braced(&shifts.iter().map(|shift| -shift).gather::<Vec<_>>()));
            let vectors: Vec<ExportValue> =
                module.generators().iter().map(|v| ExportValue::polynomials(v)).gather();
            match vectors.len() {
                0 => format!("image map({free}, {ring}^0, 0)"),
                _ => format!("image map({free}, , transpose {{{}}})", program.entries(&vectors)?),
            }
        }
        ExportValue::Module(module) if module.generator_count() == 0 => {
            format!("image map({ring}^{}, {ring}^0, 0)", module.rank())
        }
        ExportValue::Module(module) => {
            let vectors: Vec<ExportValue> =
                module.generators().iter().map(|v| ExportValue::polynomials(v)).gather();
            format!("image transpose matrix {{{}}}", program.entries(&vectors)?)
        }
        other => program.scalar(other)?,
    })
}
