//! Programs for Singular.

use super::ExportValue;
use super::notation::Style;
use super::program::{Language, Program, ascii, check_parameters, listed, minimal_polynomial};
use crate::algebra::{Order, Ring};
use crate::formats::text::is_listed;
use crate::runtime::Gather;
use crate::syntax::{Diagnostic, Outcome};

pub static SINGULAR: Language = Language {
    title: "Singular",
    comment: "//",
    style: Style::Plain,
    long_sum: None,
    spell: ascii,
    is_reserved: |name| is_listed(include_str!("reserved/singular.txt"), name),
    ring,
    expression,
    matrix: |_, rows| {
        format!("matrix(ideal({}), {}, {})", rows.concat().join(", "), rows.len(), rows[0].len())
    },
    assignment: |exported, name, expression| {
        let kind = match exported {
            ExportValue::Polynomial(_) => "poly",
            ExportValue::Ideal(_) => "ideal",
            ExportValue::Module(_) => "module",
            ExportValue::List(_) if exported.is_vector() => "ideal",
            ExportValue::List(_) => "list",
            ExportValue::Matrix(_) | ExportValue::Vector(_) => "matrix",
            _ => "def",
        };
        format!("{kind} {name} = {expression};")
    },
};

fn ring(program: &mut Program<'_>, ring: &Ring) -> Outcome<String> {
    check_parameters(ring, "Singular")?;
    let (field, count) = (ring.coefficients(), ring.names().len());
    let (characteristic, parameters) =
        (field.characteristic(), program.notation.joined(field.symbols(), ", "));
    let coefficients = match (field.is_field() && characteristic.bits() <= 31, field.symbols()) {
        (true, []) => characteristic.to_string(),
        (true, _) => format!("({characteristic}, {parameters})"),
        (false, _) if field.are_numbers() => "integer".into(),
        (false, _) => format!("(integer, {characteristic})"),
    };
    let order = match ring.order() {
        Order::Grevlex => "dp".into(),
        Order::Grlex => "Dp".into(),
        Order::Lex => "lp".into(),
        Order::Weights(weights) => format!("(a({}), dp)", listed(weights)),
        Order::Block(sizes) => format!("({})", listed(sizes.iter().map(|size| format!("dp({size})")))),
        other => format!("M({})", listed(other.square_matrix(count).concat())),
    };
    let mut definition =
        format!("{coefficients}, ({}), {order};", program.notation.joined(ring.names(), ", "));
    definition.extend(minimal_polynomial(program, ring)?.map(|f| format!("\nminpoly = {f};")));
    if ring.relations().is_empty() {
        return Ok(format!("ring {} = {definition}", program.ring_name));
    }
    let (cover, relations) = (program.names.fresh("P"), program.generators(ring.relations())?);
    Ok(format!("ring {cover} = {definition}\nqring {} = std(ideal({relations}));", program.ring_name))
}

fn expression(program: &Program<'_>, exported: &ExportValue) -> Outcome<String> {
    let or_zero = |entries: String| if entries.is_empty() { "0".into() } else { entries };
    Ok(match exported {
        ExportValue::Ideal(ideal) => format!("ideal({})", or_zero(program.generators(ideal.generators())?)),
        ExportValue::List(items) => {
            format!("{}({})", if exported.is_vector() { "ideal" } else { "list" }, program.entries(items)?)
        }
        ExportValue::Module(module) => {
            let (generators, rank) = (module.generators(), module.rank());
            let vectors = generators.iter().map(|v| Ok(format!("[{}]", program.generators(v)?)));
            let spanned = format!("module({})", vectors.gather::<Outcome<Vec<_>>>()?.join(",\n  "));
            // Singular takes the rank from the last position that is not zero, unless a matrix tells it.
            match generators.len() {
                _ if rank == 0 => return Err(Diagnostic::new("Singular has no vectors of length 0")),
                0 => format!("module(matrix(ideal(0), {rank}, 1))"),
                _ if generators.iter().any(|v| !v[rank - 1].is_zero()) => spanned,
                count => format!("module(matrix({spanned}, {rank}, {count}))"),
            }
        }
        ExportValue::Number(number) if program.ring.is_none() && number.integer().is_none() => {
            return Err(Diagnostic::new("Singular has fractions only in a ring"));
        }
        other => program.scalar(other)?,
    })
}
