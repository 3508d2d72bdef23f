//! Diagnostics on standard error.

use crate::syntax::{Diagnostic, DiagnosticKind, Style};
use colored::Colorize;
use std::io::Write;

fn painted(style: Style, text: &str) -> String {
    match style {
        Style::Error => text.red().bold(),
        Style::Warning => text.yellow().bold(),
        Style::Message => text.bold(),
        Style::Frame => text.blue(),
        Style::Marker => text.red(),
        Style::Help => text.cyan().bold(),
    }
    .to_string()
}

impl Diagnostic {
    /// Shows this, unless it is a request to end.
    pub(crate) fn report(&self) {
        if !matches!(self.kind(), DiagnosticKind::Exit(_)) {
            // With standard error closed there is nobody to tell.
            let _ = std::io::stderr().write_all(format!("{}\n", self.rendered(painted)).as_bytes());
        }
    }
}
