//! Values in the syntax of other systems.

mod formula;
mod json;
mod latex;
mod macaulay2;
mod magma;
mod names;
mod notation;
mod program;
mod sheet;
mod singular;
mod steps;
mod sympy;

pub use formula::Formula;
pub use notation::Markup;
pub use sheet::{Cell, Sheet};
pub use steps::Steps;

pub use names::greek_letter;

use super::Picture;
use super::text::is_listed;
use crate::algebra::{BettiTable, Coefficients, Decimal, Ideal, Module, Number, Polynomial, Ring};
use crate::runtime::{Context, Gather};
use crate::syntax::{Diagnostic, Outcome};
use program::Program;
use std::path::Path;
use std::sync::Arc;

/// A value, as far as it can leave gbs.
pub enum ExportValue {
    Bool(bool),
    Number(Number),
    Decimal(Arc<Decimal>),
    Text(Arc<str>),
    List(Vec<ExportValue>),
    Vector(Vec<ExportValue>),
    Matrix(Vec<Vec<ExportValue>>),
    Dict(Vec<[ExportValue; 2]>),
    /// Only LaTeX takes one.
    Formula(Formula),
    Record(Vec<(Arc<str>, ExportValue)>),
    Polynomial(Polynomial),
    Ideal(Ideal),
    Module(Arc<Module>),
    Betti(Arc<BettiTable>),
    Ring(Ring),
    Coefficients(Arc<Coefficients>),
    Steps(Arc<Steps>),
    Picture(Arc<Picture>),
}

impl ExportValue {
    fn polynomials(list: &[Polynomial]) -> Self {
        Self::List(list.iter().cloned().map(Self::Polynomial).gather())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Json,
    JsonTable,
    Csv,
    Latex,
    Gbs,
    Singular,
    Macaulay2,
    Magma,
    Sympy,
    Msolve,
    Svg,
}

/// The name of each format, and the extensions that stand for it.
static FORMATS: [(Format, &str, &[&str]); 12] = [
    (Format::Singular, "singular", &["sing"]),
    (Format::Macaulay2, "macaulay2", &["m2"]),
    (Format::Magma, "magma", &["mag", "mgm", "m"]),
    (Format::Sympy, "sympy", &["py", "python"]),
    (Format::Msolve, "msolve", &["ms"]),
    (Format::Latex, "latex", &["tex"]),
    (Format::Json, "json", &[]),
    (Format::JsonTable, "json-table", &[]),
    (Format::Csv, "csv", &[]),
    (Format::Svg, "svg", &[]),
    (Format::Gbs, "gbs", &[]),
    (Format::Text, "text", &["txt", "out"]),
];

impl Format {
    pub fn names() -> [&'static str; 12] {
        FORMATS.map(|(_, name, _)| name)
    }

    /// By its name or by an extension, in any case.
    pub fn named(name: &str) -> Outcome<Self> {
        let lower = name.to_lowercase();
        let found =
            FORMATS.iter().find(|(_, own, extensions)| *own == lower || extensions.contains(&lower.as_str()));
        found.map(|&(format, ..)| format).ok_or_else(|| {
            Diagnostic::new(format!("gbs writes no format `{name}`"))
                .hint(format!("it writes {}", Self::names().join(", ")))
        })
    }

    pub fn of_path(path: &Path) -> Option<Self> {
        Self::named(path.extension()?.to_str()?).ok()
    }
}

/// Refuses a file whose name promises a format that gbs does not write.
pub fn check_is_for_text(path: &Path) -> Outcome<()> {
    const BINARY: &str = "png jpg jpeg gif bmp tif tiff webp avif heic ico ppm pgm pbm emf wmf svgz pdf eps ps \
        dvi doc docx odt xls xlsx ods ppt pptx zip gz xz npy npz mat h5 sobj";
    match path.extension().map(|extension| extension.to_string_lossy().to_lowercase()) {
        Some(extension) if is_listed(BINARY, &extension) => {
            Err(Diagnostic::new(format!("gbs writes no .{extension} files"))
                .hint("a picture is written as .svg, and a formula as .tex"))
        }
        _ => Ok(()),
    }
}

/// What the user should know of a value that was exported.
pub fn caveat(exported: &ExportValue, format: Format) -> Option<Diagnostic> {
    let ring = program::ring_of(exported).ok()??;
    let loses_degrees = || {
        ring.declared_degrees().map(|_| {
            Diagnostic::new(
                "the degrees of the ring are left out: gbs writes them for Singular and Macaulay2",
            )
        })
    };
    match format {
        Format::Sympy => sympy::caveat(exported).or_else(loses_degrees),
        Format::Magma => loses_degrees(),
        Format::Singular => singular::caveat(ring),
        _ => None,
    }
}

/// The text of a value, without a final newline. Plain text and tables do not come this way.
pub fn export(exported: &ExportValue, format: Format, context: &Context) -> Outcome<String> {
    let program = |language| Program::new(exported, language, context)?.text();
    match (format, exported) {
        (Format::Text | Format::Csv | Format::JsonTable, _) => {
            unreachable!("the language makes these from its own values")
        }
        (Format::Json, _) => json::text(exported, context),
        (Format::Latex, _) => latex::text(exported, context),
        (Format::Svg, ExportValue::Picture(picture)) => Ok(picture.svg.clone()),
        (Format::Svg, _) => {
            Err(Diagnostic::new("only a picture can be SVG").hint("plot(I) and staircase(I) give pictures"))
        }
        (Format::Gbs, _) => program(&program::GBS),
        (Format::Singular, _) => program(&singular::SINGULAR),
        (Format::Macaulay2, _) => program(&macaulay2::MACAULAY2),
        (Format::Magma, _) => program(&magma::MAGMA),
        (Format::Sympy, _) => program(&sympy::SYMPY),
        (Format::Msolve, _) => program::msolve(exported, context),
    }
}

/// As [`export`], but LaTeX is a whole document.
pub fn file_text(exported: &ExportValue, format: Format, context: &Context) -> Outcome<String> {
    let text = export(exported, format, context)?;
    Ok(if format == Format::Latex { latex::document(exported, &text) } else { text })
}

/// Whether the name is one of Singular's own.
pub fn is_reserved_in_singular(name: &str) -> bool {
    (singular::SINGULAR.is_reserved)(name)
}

/// Whether the name is one of Macaulay2's own in lower case.
pub fn is_reserved_in_macaulay2(name: &str) -> bool {
    is_listed(macaulay2::WORDS, name)
}
