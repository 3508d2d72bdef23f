//! From text to a syntax tree with spans, and the errors that point into the text.

pub mod ast;
mod captures;
mod diagnostic;
mod layout;
mod parse;
mod source;
mod token;

pub use diagnostic::{Diagnostic, DiagnosticKind, Locate, Outcome};
pub use parse::{is_name, parse_script};
pub use source::{Source, Span, real_path};
pub use token::{Token, quote, scan, scan_leniently, unquote};
