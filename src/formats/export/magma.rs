//! Programs for Magma.

use super::ExportValue;
use super::notation::Style;
use super::program::{Language, Program, ascii, listed, nested};
use crate::algebra::{Order, Ring};
use crate::formats::text::is_listed;
use crate::runtime::Gather;
use crate::syntax::Outcome;
use num_bigint::BigInt;

/// Its keywords, and what the programs call.
const RESERVED: &str = "adj and assert assert2 assert3 assigned break by case cat catch clear cmpeq cmpne \
    continue declare default delete diff div do elif else end eq error eval exists exit false for forall \
    forward fprintf freeze function ge gt if iload import in intrinsic is join le load local lt meet mod ne \
    not notadj notin notsubset or print printf procedure quit random read readi repeat rep require requirege \
    requirerange restore return save sdiff select subset then time to true try until vprint vprintf vtime \
    when where while xor ideal quo sub EModule FunctionField GF Integers PolynomialRing Rationals";

pub static MAGMA: Language = Language {
    title: "Magma",
    comment: "//",
    style: Style::Plain,
    long_sum: None,
    spell: ascii,
    is_reserved: |name| is_listed(RESERVED, name),
    ring,
    expression,
    matrix: |program, rows| {
        let ring = if program.ring.is_some() { &program.ring_name } else { "Rationals()" };
        format!("Matrix({ring}, {})", nested(rows, ["[", "]"]))
    },
    assignment: |_, name, expression| format!("{name} := {expression};"),
};

/// Magma takes no negative weight. Adding earlier rows to a row does not change the order, and the
/// first entry of a column that is not zero is positive.
fn without_negatives(rows: Vec<Vec<i64>>) -> Vec<BigInt> {
    let (mut entries, mut above) = (Vec::new(), vec![BigInt::ZERO; rows.len()]);
    for row in rows {
        let times = row.iter().map(|&weight| -BigInt::from(weight)).fold(BigInt::ZERO, BigInt::max);
        let row: Vec<BigInt> = row.iter().zip(&above).map(|(weight, sum)| weight + &times * sum).gather();
        above.iter_mut().zip(&row).for_each(|(sum, weight)| *sum += weight);
        entries.extend(row);
    }
    entries
}

fn ring(program: &mut Program<'_>, ring: &Ring) -> Outcome<String> {
    ring.require_global("a program for Magma")?;
    let (field, count, mut lines) = (ring.coefficients(), ring.names().len(), Vec::new());
    let mut coefficients = match (field.is_field(), field.characteristic()) {
        (true, zero) if zero.bits() == 0 => "Rationals()".into(),
        (false, zero) if zero.bits() == 0 => "Integers()".into(),
        (true, prime) => format!("GF({prime})"),
        (false, modulus) => format!("Integers({modulus})"),
    };
    if let parameters @ [_, ..] = field.parameters() {
        let (name, names) = (program.names.fresh("K"), program.notation.joined(parameters, ", "));
        lines.push(format!("{name}<{names}> := FunctionField({coefficients}, {});", parameters.len()));
        coefficients = name;
    }
    if let Some(own) = field.defining_ring() {
        let (cover, name, names) =
            (program.names.fresh("A"), program.names.fresh("K"), program.notation.joined(own.names(), ", "));
        let relations = program.generators(own.relations())?;
        lines.push(match own.names().len() {
            1 => format!("{cover}<{names}> := PolynomialRing({coefficients});\n{name}<{names}> := ext<{coefficients} | {relations}>;"),
            count => format!("{cover}<{names}> := PolynomialRing({coefficients}, {count});\n{name}<{names}> := quo<{cover} | {relations}>;"),
        });
        coefficients = name;
    }
    let order = match ring.order() {
        Order::Grevlex => "\"grevlex\"".into(),
        Order::Grlex => "\"glex\"".into(),
        Order::Lex => "\"lex\"".into(),
        other => format!("\"weight\", [{}]", listed(without_negatives(other.square_matrix(count)))),
    };
    let (name, variables) = (program.ring_name.clone(), program.notation.joined(ring.names(), ", "));
    let cover = if ring.relations().is_empty() { name.clone() } else { program.names.fresh("P") };
    lines.push(format!("{cover}<{variables}> := PolynomialRing({coefficients}, {count}, {order});"));
    if !ring.relations().is_empty() {
        lines.push(format!(
            "{name}<{variables}> := quo<{cover} | {}>;",
            program.generators(ring.relations())?
        ));
    }
    Ok(lines.join("\n"))
}

fn expression(program: &Program<'_>, exported: &ExportValue) -> Outcome<String> {
    let ring = &program.ring_name;
    Ok(match exported {
        ExportValue::Polynomial(f) if f.is_constant() => format!("{ring}!({})", program.polynomial(f)?),
        ExportValue::Ideal(ideal) => format!("ideal<{ring} | {}>", program.generators(ideal.generators())?),
        ExportValue::List(items) if exported.is_vector() => format!("[{ring} | {}]", program.entries(items)?),
        ExportValue::List(items) => format!("[* {} *]", program.entries(items)?),
        ExportValue::Module(module) => {
            let vectors: Vec<ExportValue> =
                module.generators().iter().map(|v| ExportValue::polynomials(v)).gather();
            format!("sub<EModule({ring}, {}) | {}>", module.rank(), program.entries(&vectors)?)
        }
        other => program.scalar(other)?,
    })
}
