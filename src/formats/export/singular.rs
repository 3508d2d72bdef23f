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
    let mut definition =
        format!("{coefficients}, ({}), {};", program.notation.joined(ring.names(), ", "), order(ring)?);
    definition.extend(minimal_polynomial(program, ring)?.map(|f| format!("\nminpoly = {f};")));
    let mut text = if ring.relations().is_empty() {
        format!("ring {} = {definition}", program.ring_name)
    } else {
        let (cover, relations) = (program.names.fresh("P"), program.generators(ring.relations())?);
        format!("ring {cover} = {definition}\nqring {} = std(ideal({relations}));", program.ring_name)
    };
    if let Some(degrees) = ring.declared_degrees().filter(|degrees| degrees.components() > 1) {
        let rows = (0..degrees.components())
            .flat_map(|row| degrees.of_variables().iter().map(move |degree| degree.0[row]));
        let matrix = format!("intmat(intvec({}), {}, {count})", listed(rows), degrees.components());
        text += &format!("\nLIB \"multigrading.lib\";\nsetBaseMultigrading({matrix});");
    }
    Ok(text)
}

/// The weights of an order that breaks their ties against the last variable.
fn revlex_weights(order: &Order) -> Option<&[i64]> {
    let Order::Matrix(rows) = order else { return None };
    let is_revlex = |(index, row): (usize, &Vec<i64>)| {
        (0..).zip(row).all(|(column, &weight)| weight == -i64::from(column + index == row.len()))
    };
    (order.grading(rows.len()).is_some() && rows.iter().enumerate().skip(1).all(is_revlex))
        .then(|| &rows[0][..])
}

/// Singular takes the degrees from the order, so there they are compared first.
fn order(ring: &Ring) -> Outcome<String> {
    let (order, count) = (ring.order(), ring.names().len());
    if ring.is_local() {
        if !ring.is_at_origin() {
            return Err(Diagnostic::new("Singular has local rings only at the origin")
                .hint("move the point there with subs, or export it for Macaulay2"));
        }
        return Ok(match order {
            Order::Grevlex => "ds".into(),
            Order::Grlex => "Ds".into(),
            Order::Lex => "ls".into(),
            _ if let Some(weights) = revlex_weights(order) => format!("ws({})", listed(weights)),
            Order::Weights(weights) if !weights.contains(&0) => {
                format!("(a(-{}), dp)", listed(weights).replace(", ", ", -"))
            }
            _ => format!("M({})", listed(order.local(count).square_matrix(count).concat())),
        });
    }
    let blocks = match order {
        Order::Grevlex => vec!["dp".into()],
        Order::Grlex => vec!["Dp".into()],
        Order::Lex => vec!["lp".into()],
        Order::Weights(weights) => vec![format!("a({})", listed(weights)), "dp".into()],
        Order::Block(sizes) => sizes.iter().map(|size| format!("dp({size})")).gather(),
        other => vec![format!("M({})", listed(other.square_matrix(count).concat()))],
    };
    let weights = ring
        .declared_degrees()
        .filter(|degrees| degrees.components() == 1)
        .map(|degrees| listed(degrees.of_variables()));
    Ok(match (weights, order) {
        (Some(weights), _)
            if *order == Order::Grevlex
                || revlex_weights(order).is_some_and(|own| listed(own) == weights) =>
        {
            format!("wp({weights})")
        }
        (Some(weights), Order::Grlex) => format!("Wp({weights})"),
        (Some(weights), _) => format!("(a({weights}), {})", blocks.join(", ")),
        (None, Order::Weights(_) | Order::Block(_)) => format!("({})", blocks.join(", ")),
        (None, _) => blocks.concat(),
    })
}

/// A basis in the ring's order need not be one there.
pub fn caveat(ring: &Ring) -> Option<Diagnostic> {
    let weights = ring.declared_degrees()?.weights().ok().filter(|_| ring.degrees().components() == 1)?;
    (ring.order().grading(weights.len()) != Some(weights)).then(|| {
        Diagnostic::new(
            "Singular takes its grading from the order, so that order compares these degrees first",
        )
    })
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
