//! LaTeX, in ASCII as far as the text allows, for `amsmath` and `amssymb`. Steps are for text mode, and
//! all else for math mode.

use super::names::{GREEK, greek_name};
use super::notation::{Notation, Style};
use super::{ExportValue, Markup};
use crate::algebra::{Coefficients, Polynomial, Ring};
use crate::runtime::{Context, Gather};
use crate::syntax::{Diagnostic, Outcome};
use rustc_hash::FxHashMap;

/// The capitals that differ from Latin ones, and so have a command.
const CAPITALS: [&str; 11] =
    ["Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Upsilon", "Phi", "Psi", "Omega"];

fn greek_command(name: &str) -> Option<String> {
    let has_command = (GREEK.contains(&name) && name != "omicron") || CAPITALS.contains(&name);
    has_command.then(|| format!("\\{name}"))
}

/// Text that LaTeX shows as it is.
pub fn latex_text(text: &str) -> String {
    let escaped = |character: char| match character {
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        '"' => "\\texttt{\\char34}".into(),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{character}"),
        // These join their neighbours into dashes and quotes.
        '-' | '`' | '\'' => format!("{{{character}}}"),
        _ if character.is_control() => " ".into(),
        _ if let Some(command) = greek_name(character).and_then(|name| greek_command(&name)) => {
            format!("\\ensuremath{{{command}}}")
        }
        // Without more packages, LaTeX stops at a character that its fonts lack.
        _ if character.is_ascii() || (('À'..='ÿ').contains(&character) && !"ÐðÞþ".contains(character)) => {
            character.into()
        }
        _ => format!("[U+{:04X}]", character as u32),
    };
    text.chars().map(escaped).collect()
}

/// `x12` and `x_12` have the index 12, and `x1_2` the indices 1 and 2.
fn symbol(name: &str) -> String {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
    let index = name[stem.len()..].trim_start_matches('_');
    if stem.is_empty() || name.ends_with('_') {
        return verbatim(name);
    }
    let greek = stem.parse().ok().and_then(greek_name).unwrap_or_else(|| stem.into());
    let letter =
        greek_command(&greek).unwrap_or_else(|| if stem.len() == 1 { stem.into() } else { verbatim(stem) });
    if index.is_empty() { letter } else { format!("{letter}_{{{}}}", index.replace('_', ",")) }
}

fn verbatim(name: &str) -> String {
    format!("\\textit{{{}}}", latex_text(name))
}

impl Notation {
    /// Names that would look the same are spelt out.
    pub fn latex(ring: &Ring) -> Self {
        let (names, mut uses) =
            (ring.names().iter().chain(ring.coefficients().symbols()), FxHashMap::<String, usize>::default());
        names.clone().for_each(|name| *uses.entry(symbol(name)).or_default() += 1);
        let distinct = |name: &String| {
            Some(symbol(name)).filter(|symbol| uses[symbol] == 1).unwrap_or_else(|| verbatim(name))
        };
        Self {
            style: Style::Latex,
            names: names.map(|name| (name.clone(), distinct(name))).collect(),
            long_sum: None,
        }
    }

    pub fn latex_ring(&self, ring: &Ring) -> String {
        let mut text = format!("{}[{}]", coefficients(ring.coefficients()), self.joined(ring.names(), ", "));
        if let Some(point) = ring.point() {
            text +=
                &format!("_{{({})}}", point.iter().map(|a| self.polynomial(a)).gather::<Vec<_>>().join(", "));
        }
        if !ring.relations().is_empty() {
            text += &format!(" / {}", self.latex_ideal(ring.relations()));
        }
        text
    }

    fn latex_ideal(&self, generators: &[Polynomial]) -> String {
        angled(generators.iter().map(|f| self.polynomial(f)).gather())
    }
}

/// Plain brackets, since a formula does not break between `\left` and `\right`.
fn angled(entries: Vec<String>) -> String {
    format!("\\langle {} \\rangle", if entries.is_empty() { "0".into() } else { entries.join(",\\; ") })
}

fn coefficients(coefficients: &Coefficients) -> String {
    if let Some(own) = coefficients.defining_ring() {
        return format!("({})", Notation::latex(own).latex_ring(own));
    }
    let base = match (coefficients.is_field(), coefficients.characteristic().to_string().as_str()) {
        (true, "0") => "\\mathbb{Q}".into(),
        (false, "0") => "\\mathbb{Z}".into(),
        (true, prime) => format!("\\mathbb{{F}}_{{{prime}}}"),
        (false, modulus) => format!("(\\mathbb{{Z}}/{modulus})"),
    };
    match coefficients.parameters() {
        [] => base,
        names => format!("{base}({})", names.iter().map(|name| symbol(name)).gather::<Vec<_>>().join(", ")),
    }
}

/// The first row is a heading if `ruled`.
fn array(rows: Vec<Vec<String>>, ruled: bool) -> String {
    let columns = "c".repeat(rows.first().map_or(0, Vec::len).max(1));
    // The braces keep a bracket that starts a row from being the option of the line break.
    let mut lines = rows.iter().map(|row| format!("{{{}}}", row.join("} & {")));
    let heading = if ruled { lines.next().map(|line| line + " \\\\ \\hline ") } else { None };
    format!(
        "\\begin{{array}}{{{columns}}} {}{} \\end{{array}}",
        heading.unwrap_or_default(),
        lines.gather::<Vec<_>>().join(" \\\\ ")
    )
}

fn matrix<'a>(rows: impl Iterator<Item = &'a [ExportValue]>, context: &Context) -> Outcome<String> {
    let rows =
        rows.map(|row| row.iter().map(|entry| text(entry, context)).gather()).gather::<Outcome<_>>()?;
    Ok(format!("\\left[{}\\right]", array(rows, false)))
}

/// A matrix for rows of polynomials, a table for records with the same fields, and else a list.
fn list(items: &[ExportValue], context: &Context) -> Outcome<String> {
    let texts = |items: &mut dyn Iterator<Item = &ExportValue>| {
        items.map(|item| text(item, context)).gather::<Outcome<Vec<_>>>()
    };
    let (mut rows, mut heading) = (Vec::new(), None);
    for item in items {
        match (item, &items[0]) {
            (ExportValue::List(row), ExportValue::List(first))
                if !row.is_empty()
                    && row.len() == first.len()
                    && row.iter().all(|entry| matches!(entry, ExportValue::Polynomial(_))) =>
            {
                rows.push(texts(&mut row.iter())?)
            }
            (ExportValue::Record(fields), ExportValue::Record(first))
                if fields.iter().map(|field| &field.0).eq(first.iter().map(|field| &field.0)) =>
            {
                heading.get_or_insert_with(|| fields.iter().map(|(name, _)| symbol(name)).gather());
                rows.push(texts(&mut fields.iter().map(|(_, value)| value))?)
            }
            _ => break,
        }
    }
    Ok(match heading {
        _ if rows.is_empty() || rows.len() < items.len() => {
            format!("[{}]", texts(&mut items.iter())?.join(",\\; "))
        }
        Some(heading) => array([vec![heading], rows].concat(), true),
        None => format!("\\left[{}\\right]", array(rows, false)),
    })
}

pub fn text(exported: &ExportValue, context: &Context) -> Outcome<String> {
    context.check()?;
    let words = |words: &str| format!("\\text{{{}}}", latex_text(words));
    Ok(match exported {
        ExportValue::Bool(value) => words(&value.to_string()),
        ExportValue::Number(number) => {
            Notation { style: Style::Latex, ..Notation::plain() }.number(&number.rational())
        }
        ExportValue::Decimal(decimal) => {
            decimal.written(|exponent| format!(" \\cdot 10^{{{exponent}}}"), "\\,\\mathrm{i}")
        }
        ExportValue::Text(text) => words(text),
        ExportValue::List(items) => list(items, context)?,
        ExportValue::Vector(entries) => matrix(entries.iter().map(std::slice::from_ref), context)?,
        ExportValue::Matrix(rows) => matrix(rows.iter().map(Vec::as_slice), context)?,
        ExportValue::Formula(formula) => formula.latex(),
        ExportValue::Dict(pairs) => {
            let pair = |[key, value]: &[ExportValue; 2]| {
                Ok(format!("{} \\mapsto {}", text(key, context)?, text(value, context)?))
            };
            format!("\\{{{}\\}}", pairs.iter().map(pair).gather::<Outcome<Vec<_>>>()?.join(",\\; "))
        }
        ExportValue::Record(fields) => {
            let fields = fields
                .iter()
                .map(|(name, value)| Ok(format!("{}\\colon {}", symbol(name), text(value, context)?)));
            format!("\\{{{}\\}}", fields.gather::<Outcome<Vec<_>>>()?.join(",\\; "))
        }
        ExportValue::Polynomial(f) => Notation::latex(f.ring()).polynomial(f),
        ExportValue::Ideal(ideal) => Notation::latex(ideal.ring()).latex_ideal(ideal.generators()),
        ExportValue::Module(module) => {
            let notation = Notation::latex(module.ring());
            let vector = |v: &Vec<Polynomial>| {
                format!("({})", v.iter().map(|f| notation.polynomial(f)).gather::<Vec<_>>().join(", "))
            };
            angled(module.generators().iter().map(vector).gather())
        }
        ExportValue::Betti(table) => {
            let row = |label: String, counts: &[usize]| {
                let cells =
                    counts.iter().map(|&count| if count == 0 { "\\cdot".into() } else { count.to_string() });
                std::iter::once(label).chain(cells).gather::<Vec<_>>()
            };
            let heading =
                std::iter::once(String::new()).chain((0..table.totals().len()).map(|step| step.to_string()));
            let body = (table.first_row()..)
                .zip(table.rows())
                .map(|(index, counts)| row(format!("{index}\\colon"), counts));
            array(
                [heading.gather(), row(words("total:"), &table.totals())].into_iter().chain(body).gather(),
                true,
            )
        }
        ExportValue::Ring(ring) => Notation::latex(ring).latex_ring(ring),
        ExportValue::Coefficients(own) => coefficients(own),
        ExportValue::Steps(steps) => steps.told(Markup::Latex),
        ExportValue::Picture(_) => {
            return Err(Diagnostic::new("a picture has no LaTeX").hint("write it as SVG: file: \"name.svg\""));
        }
    })
}

pub fn document(exported: &ExportValue, text: &str) -> String {
    let body =
        if matches!(exported, ExportValue::Steps(_)) { text.into() } else { format!("\\noindent ${text}$") };
    format!(
        "\\documentclass{{article}}\n\\usepackage{{amsmath, amssymb}}\n\\begin{{document}}\n\\raggedright\n{body}\n\\end{{document}}"
    )
}
