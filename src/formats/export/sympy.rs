//! Programs for SymPy, which has no ring to declare: they set `gens`, `domain` and `order`, as its
//! `groebner` takes them.

use super::ExportValue;
use super::notation::Style;
use super::program::{Language, Program, ascii, equation, listed, minimal_polynomial, nested, ring_of};
use crate::algebra::{Order, Ring};
use crate::formats::text::is_listed;
use crate::runtime::Gather;
use crate::syntax::{Diagnostic, Outcome};

/// Python's keywords, and the names that the programs use.
const RESERVED: &str = "False None True and as assert async await break class continue def del elif else \
    except finally for from global if import in is lambda nonlocal not or pass raise return try while with \
    yield Add GF QQ Rational ZZ symbols gens domain order relations groebner sympy print";

pub static SYMPY: Language = Language {
    title: "SymPy",
    comment: "#",
    style: Style::Python,
    long_sum: Some(["Add(", ")"]),
    spell: ascii,
    is_reserved: |name| is_listed(RESERVED, name),
    ring,
    expression,
    matrix: |_, rows| format!("sympy.Matrix({})", nested(rows, ["[", "]"])),
    assignment: equation,
};

/// Over ZZ, SymPy's `groebner` divides as if over QQ, and it has no residues modulo a composite.
fn lacks_field(ring: &Ring) -> Option<Diagnostic> {
    (!ring.coefficients().is_field()).then(|| {
        Diagnostic::new(format!("SymPy's groebner would work over QQ, and not over {}", ring.coefficients()))
            .hint("move the value to a ring over QQ or GF(p), or export it for Singular or Macaulay2")
    })
}

/// Polynomials mean the same there, until they are taken for an ideal.
pub fn caveat(exported: &ExportValue) -> Option<Diagnostic> {
    lacks_field(ring_of(exported).ok()??)
}

fn ring(program: &mut Program<'_>, ring: &Ring) -> Outcome<String> {
    ring.require_global("a program for SymPy")?;
    let (field, notation) = (ring.coefficients(), &program.notation);
    let declared = |names: &[String]| {
        let (targets, spaced) = (notation.joined(names, ", "), notation.joined(names, " "));
        format!("[{targets}] = symbols(\"{spaced}\", seq=True)")
    };
    let (mut lines, characteristic) =
        (vec![format!("gens = {}", declared(ring.names()))], field.characteristic());
    let mut relations = ring.relations().iter().map(|f| program.polynomial(f)).gather::<Outcome<Vec<_>>>()?;
    let mut domain = match (field.is_field(), characteristic.bits()) {
        (true, 0) => "QQ".into(),
        (true, _) => format!("GF({characteristic})"),
        (false, bits) => {
            relations.extend((bits > 0).then(|| characteristic.to_string()));
            "ZZ".into()
        }
    };
    if let parameters @ [_, ..] = field.parameters() {
        lines.push(declared(parameters));
        domain += &format!(".frac_field({})", notation.joined(parameters, ", "));
    }
    if let Some(modulus) = minimal_polynomial(program, ring)? {
        if !field.is_number_field() {
            return Err(Diagnostic::new(format!(
                "SymPy's groebner has no extensions of GF({characteristic})"
            ))
            .hint("export it for Singular, Macaulay2 or Magma"));
        }
        let generator = notation.joined(field.symbols(), "");
        lines.extend([
            "import sympy".into(),
            declared(field.symbols()),
            format!("{generator} = sympy.CRootOf({modulus}, 0)"),
        ]);
        domain += &format!(".algebraic_field({generator})");
    }
    let weigh = |row: Vec<i64>| {
        let terms = row
            .iter()
            .enumerate()
            .filter(|(_, weight)| **weight != 0)
            .map(|(index, weight)| format!("{weight}*e[{index}]"));
        terms.gather::<Vec<_>>().join(" + ")
    };
    lines.push(format!("domain = {domain}"));
    lines.push(match ring.order() {
        named @ (Order::Grevlex | Order::Grlex | Order::Lex) => format!("order = \"{named}\""),
        other => format!(
            "order = lambda e: ({},)",
            listed(other.square_matrix(ring.names().len()).into_iter().map(weigh))
        ),
    });
    lines.extend((!relations.is_empty()).then(|| format!("relations = [{}]", listed(relations))));
    Ok(lines.join("\n"))
}

fn expression(program: &Program<'_>, exported: &ExportValue) -> Outcome<String> {
    Ok(match exported {
        ExportValue::Ideal(_) | ExportValue::Module(_) if let Some(diagnostic) = caveat(exported) => {
            return Err(diagnostic);
        }
        ExportValue::Ideal(ideal) => {
            let relations = if ideal.ring().relations().is_empty() { "" } else { " + relations" };
            format!("[{}]{relations}", program.generators(ideal.generators())?)
        }
        ExportValue::List(items) => format!("[{}]", program.entries(items)?),
        ExportValue::Module(module) => {
            let vectors: Vec<ExportValue> =
                module.generators().iter().map(|v| ExportValue::polynomials(v)).gather();
            format!("[{}]", program.entries(&vectors)?)
        }
        other => program.scalar(other)?,
    })
}
