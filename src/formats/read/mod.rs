//! Reads an ideal from another system's file. One lexer and one parser serve them all, each language
//! with its own tables, so that every error has its line.

mod expanded;
mod lexer;
mod msolve;
mod parser;
mod pasted;
mod phcpack;
mod polynomial;
mod script;
mod symbolicdata;

pub use polynomial::check_unambiguous;

use crate::algebra::{Ideal, Ring};
use crate::runtime::Context;
use crate::syntax::{Diagnostic, Outcome, Source};
use script::{macaulay2, singular};
use std::cell::RefCell;
use std::sync::Arc;

/// A first line of more bytes is a polynomial, whose tokens would take seconds.
const LONGEST_HEADER: usize = 1 << 20;

type Read = fn(&Request<'_>) -> Outcome<Ideal>;

/// The name of each format, the extensions and other names that stand for it, and its reader.
static READERS: [(&str, &[&str], Read); 7] = [
    ("msolve", &["ms"], msolve::read),
    ("symbolicdata", &["xml"], symbolicdata::read),
    ("phcpack", &["phc"], phcpack::read),
    ("singular", &["sing", "singular"], singular::read),
    ("macaulay2", &["m2"], macaulay2::read),
    ("latex", &["tex"], pasted::read_latex),
    ("plain", &["mathematica", "maple", "magma", "sage", "sympy"], pasted::read),
];

fn unnamed() -> Diagnostic {
    Diagnostic::new("this file gives its ideal no name")
}

/// A file to read, and what the user says of it.
pub struct Request<'a> {
    source: &'a Arc<Source>,
    context: &'a Context,
    pub format: Option<&'a str>,
    /// Which ideal, if the file declares several.
    pub name: Option<&'a str>,
    pub ring: Option<&'a Ring>,
    warnings: RefCell<Vec<Diagnostic>>,
}

impl<'a> Request<'a> {
    pub fn new(source: &'a Arc<Source>, context: &'a Context) -> Self {
        Self { source, context, format: None, name: None, ring: None, warnings: RefCell::default() }
    }

    fn warn(&self, warning: Diagnostic) {
        self.warnings.borrow_mut().push(warning.within(self.source));
    }

    /// The extension decides, unless the text is plainly of another format.
    fn guess_format(&self) -> &'static str {
        let text = self.source.text.as_str();
        let start = &text[..text.floor_char_boundary(LONGEST_HEADER)];
        let extension = self.source.path.as_ref().and_then(|path| path.extension()?.to_str());
        let extension = extension.unwrap_or("").to_lowercase();
        let by_name = READERS.iter().find(|(_, extensions, _)| extensions.contains(&extension.as_str()));
        match by_name.map(|&(name, ..)| name) {
            _ if symbolicdata::recognises(text) => "symbolicdata",
            _ if singular::recognises(text) => "singular",
            Some("macaulay2") => "macaulay2",
            _ if pasted::is_code(text) => "plain",
            _ if macaulay2::recognises(text) => "macaulay2",
            Some(name) => name,
            None if phcpack::recognises(start) => "phcpack",
            None if msolve::recognises(start) => "msolve",
            None if pasted::is_latex(text) => "latex",
            None => "plain",
        }
    }

    /// The ideal, and what the user should know of how it was read.
    pub fn read(self) -> Outcome<(Ideal, Vec<Diagnostic>)> {
        let format = self.format.map_or_else(|| self.guess_format().into(), str::to_lowercase);
        let (format, _, read) = READERS
            .iter()
            .find(|(name, extensions, _)| *name == format || extensions.contains(&format.as_str()))
            .ok_or_else(|| {
                Diagnostic::new(format!("gbs reads no format `{format}`"))
                    .hint(format!("it reads {}", READERS.map(|(name, ..)| name).join(", ")))
            })?;
        if self.name.is_some() && !matches!(*format, "singular" | "macaulay2" | "plain") {
            return Err(unnamed());
        }
        let noted = |diagnostic: Diagnostic| match self.format {
            None => diagnostic.note(format!("the file was taken for the format \"{format}\"")),
            Some(_) => diagnostic,
        };
        let ideal = read(&self).map_err(|diagnostic| noted(diagnostic.within(self.source)))?;
        let ideal = match self.ring {
            Some(ring) => ideal.move_to(ring, self.context)?,
            None => ideal,
        };
        Ok((ideal, self.warnings.into_inner()))
    }
}
