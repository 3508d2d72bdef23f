//! Diagnostics as Python exceptions and warnings.

use gbs::{Diagnostic, DiagnosticKind};
use pyo3::prelude::*;

pub fn instance(py: Python<'_>, diagnostic: Diagnostic) -> PyResult<Bound<'_, PyAny>> {
    let (kind, status) = match diagnostic.kind() {
        DiagnosticKind::Budget => ("budget", 0),
        DiagnosticKind::Warning => ("warning", 0),
        DiagnosticKind::Exit(status) => ("exit", status),
        _ => ("error", 0),
    };
    let place = diagnostic.place().map(|place| (place.source, place.line, place.column));
    let details = (
        kind,
        diagnostic.message(),
        diagnostic.notes(),
        diagnostic.help(),
        diagnostic.to_string(),
        place,
        status,
    );
    py.import("gbs._errors")?.call_method1("from_diagnostic", details)
}

pub fn exception(py: Python<'_>, diagnostic: impl Into<Diagnostic>) -> PyErr {
    instance(py, diagnostic.into()).map_or_else(|error| error, PyErr::from_value)
}
