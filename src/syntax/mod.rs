//! From text to a syntax tree with spans, and the errors that point into the text.

pub mod ast;
mod captures;
mod diagnostic;
mod layout;
mod parse;
mod render;
mod slips;
mod source;
mod symbol;
mod text;
mod token;

pub use diagnostic::{Diagnostic, DiagnosticKind, Locate, Outcome, Place};
pub use parse::{is_name, parse_script, parse_text, parse_with_warnings};
#[cfg(feature = "cli")]
pub use render::Style;
pub use slips::INEQUALITY_HINT;
pub use source::{Source, Span};
pub use symbol::{StoredName, Symbol};
pub use text::Text;
pub use token::{Token, quote, scan, scan_leniently, unquote};
