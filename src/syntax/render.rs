//! The text of a diagnostic, with its line of source.

use super::diagnostic::{Details, Diagnostic, DiagnosticKind};
use super::source::{Span, line_and_column};
use std::fmt;
use unicode_width::UnicodeWidthStr;

/// The parts that a terminal may colour.
#[derive(Clone, Copy)]
pub enum Style {
    Error,
    Warning,
    Message,
    Frame,
    Marker,
    Help,
}

type Paint = fn(Style, &str) -> String;

/// The part of a line around a span.
struct Excerpt {
    line: usize,
    column: usize,
    before: String,
    marked: String,
    after: String,
}

impl Excerpt {
    /// A line can hold a million terms, so only this many characters of each part are shown.
    const REACH: usize = 70;

    fn new(text: &str, span: Span) -> Self {
        let line_start = text[..span.start].rfind('\n').map_or(0, |at| at + 1);
        let line_end = text[span.start..].find(['\r', '\n']).map_or(text.len(), |at| span.start + at);
        let (before, end) = (&text[line_start..span.start], span.end.min(line_end));
        let printable = |part: &str| part.replace('\t', "    ").replace(char::is_control, "\u{fffd}");
        let head = |part: &str| match part.char_indices().nth(Self::REACH) {
            Some((cut, _)) => printable(&part[..cut]) + "...",
            None => printable(part),
        };
        let tail = match before.char_indices().nth_back(Self::REACH) {
            Some((cut, _)) => format!("...{}", printable(&before[cut..])),
            None => printable(before),
        };
        let (line, column) = line_and_column(text, span.start);
        Self {
            line,
            column,
            before: tail,
            marked: head(&text[span.start..end]),
            after: head(&text[end..line_end]),
        }
    }
}

impl Diagnostic {
    /// The text, with each part in its style.
    pub(crate) fn rendered(&self, paint: Paint) -> impl fmt::Display {
        fmt::from_fn(move |f| self.render(f, paint))
    }

    fn render(&self, f: &mut fmt::Formatter<'_>, paint: Paint) -> fmt::Result {
        const CALLERS_SHOWN: usize = 4;
        let Details { kind, message, span, source, notes, hint, callers } = &*self.0;
        if *kind == DiagnosticKind::Interrupted {
            return write!(f, "{}", paint(Style::Warning, message));
        }
        let label = if *kind == DiagnosticKind::Warning {
            paint(Style::Warning, "warning:")
        } else {
            paint(Style::Error, "error:")
        };
        write!(f, "{label} {}", paint(Style::Message, message))?;
        let mut margin = String::from(" ");
        if let (Some(source), Some(span)) = (source, span) {
            let Excerpt { line, column, before, marked, after } = Excerpt::new(&source.text, *span);
            let (number, bar) = (line.to_string(), paint(Style::Frame, "|"));
            margin = " ".repeat(number.len());
            write!(f, "\n{margin}{} {}:{line}:{column}", paint(Style::Frame, "-->"), source.name)?;
            write!(f, "\n{} {bar} {before}{marked}{after}", paint(Style::Frame, &number))?;
            write!(
                f,
                "\n{margin} {bar} {}{}",
                " ".repeat(before.width()),
                paint(Style::Marker, &"^".repeat(marked.width().max(1)))
            )?;
        }
        notes.iter().try_for_each(|note| write!(f, "\n{margin} = {note}"))?;
        for (source, span) in callers.iter().take(CALLERS_SHOWN) {
            let Excerpt { line, column, marked, .. } = Excerpt::new(&source.text, *span);
            write!(f, "\n{margin} = from {marked} at {}:{line}:{column}", source.name)?;
        }
        if callers.len() > CALLERS_SHOWN {
            write!(f, "\n{margin} = and {} more calls", callers.len() - CALLERS_SHOWN)?;
        }
        hint.iter().try_for_each(|hint| write!(f, "\n{margin} = {} {hint}", paint(Style::Help, "help:")))
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rendered(|_, text| text.into()).fmt(f)
    }
}

impl std::error::Error for Diagnostic {}
