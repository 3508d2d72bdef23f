//! What ends a script or an entry early, and how it is shown.

use super::source::{Source, Span};
use crate::algebra;
use colored::Colorize;
use std::fmt;
use std::io::Write;
use std::sync::Arc;
use unicode_width::UnicodeWidthStr;

pub type Outcome<T> = Result<T, Diagnostic>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DiagnosticKind {
    Error,
    /// The text stops in the middle of a statement; at the prompt, more lines may follow.
    Incomplete,
    Interrupted,
    /// Interrupted because time or memory ran out.
    Budget,
    /// Is only reported, and ends nothing.
    Warning,
    /// No error: the script asked to end with this status, or its reader has gone.
    Exit(u8),
}

#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: DiagnosticKind,
    message: String,
    span: Option<Span>,
    source: Option<Arc<Source>>,
    notes: Vec<String>,
    hint: Option<String>,
    /// The calls and loads that led here, innermost first.
    callers: Vec<(Arc<Source>, Span)>,
}

impl Diagnostic {
    pub fn new(message: impl Into<String>) -> Self {
        Self::of_kind(DiagnosticKind::Error, message)
    }

    pub fn of_kind(kind: DiagnosticKind, message: impl Into<String>) -> Self {
        let message = message.into();
        Self(Box::new(Details {
            kind,
            message,
            span: None,
            source: None,
            notes: Vec::new(),
            hint: None,
            callers: Vec::new(),
        }))
    }

    /// What a panic becomes.
    pub fn internal() -> Self {
        Self::new("an internal error ended this entry").hint("this is a bug in gbs; the session goes on")
    }

    /// This diagnostic, at the place of another.
    pub fn in_place_of(mut self, other: Self) -> Self {
        (self.0.span, self.0.source, self.0.callers) = (other.0.span, other.0.source, other.0.callers);
        self
    }

    pub fn kind(&self) -> DiagnosticKind {
        self.0.kind
    }

    pub fn into_warning(mut self) -> Self {
        self.0.kind = DiagnosticKind::Warning;
        self
    }

    /// For a place that was found in a part of the text, which starts at `offset`.
    pub fn shifted(mut self, offset: usize) -> Self {
        self.0.span = self.0.span.map(|span| Span::new(offset + span.start, offset + span.end));
        self
    }

    /// Shows this on standard error, unless it is a request to end.
    pub fn report(&self) {
        if !matches!(self.kind(), DiagnosticKind::Exit(_)) {
            // With standard error closed there is nobody to tell.
            let _ = std::io::stderr().write_all(format!("{self}\n").as_bytes());
        }
    }

    /// Gives the place, unless a nearer one is known.
    pub fn at(mut self, span: Span) -> Self {
        self.0.span.get_or_insert(span);
        self
    }

    /// Gives the text that the place is in, unless that is known.
    pub fn within(mut self, source: &Arc<Source>) -> Self {
        if self.0.span.is_some() {
            self.0.source.get_or_insert_with(|| Arc::clone(source));
        }
        self
    }

    /// Forgets the place, so that the caller's is shown instead.
    pub fn unplaced(mut self) -> Self {
        (self.0.span, self.0.source) = (None, None);
        self.0.callers.clear();
        self
    }

    pub fn called_from(mut self, source: &Arc<Source>, span: Span) -> Self {
        if self.0.source.is_some() {
            self.0.callers.push((Arc::clone(source), span));
        }
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.0.notes.push(note.into());
        self
    }

    /// Suggests a fix.
    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    pub fn maybe_hint(self, hint: Option<impl Into<String>>) -> Self {
        hint.into_iter().fold(self, Self::hint)
    }
}

impl From<algebra::Error> for Diagnostic {
    fn from(error: algebra::Error) -> Self {
        use algebra::Error::{
            DifferentRings, InexactDivision, InfinitelyManySolutions, Interrupted, NeedsField,
            NotHomogeneous, PositiveDimension,
        };
        let kind = if error == Interrupted { DiagnosticKind::Interrupted } else { DiagnosticKind::Error };
        Self::of_kind(kind, error.to_string()).maybe_hint(match error {
            DifferentRings(..) => {
                Some("S(f) moves a value into the ring S, and `use f` makes the ring of f current")
            }
            InexactDivision => Some("divide(f, [g]) gives a quotient and a remainder"),
            NeedsField(_) => Some("declare a ring S with the same variables over QQ or GF(p), and take S(I)"),
            NotHomogeneous => Some("homogenize(I, h) gives the equivalent homogeneous ideal"),
            InfinitelyManySolutions(_) => Some("triangulate(I) and minimal_primes(I) describe them"),
            PositiveDimension(_) => Some("hilbert(I, d) counts those of degree d"),
            _ => None,
        })
    }
}

/// Places the failure of any result.
pub trait Locate<T> {
    fn at(self, span: Span) -> Outcome<T>;
}

impl<T, E: Into<Diagnostic>> Locate<T> for Result<T, E> {
    #[inline]
    fn at(self, span: Span) -> Outcome<T> {
        self.map_err(|error| error.into().at(span))
    }
}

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
        let (line, column) = (text[..line_start].matches('\n').count() + 1, before.chars().count() + 1);
        Self {
            line,
            column,
            before: tail,
            marked: head(&text[span.start..end]),
            after: head(&text[end..line_end]),
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const CALLERS_SHOWN: usize = 4;
        let Details { kind, message, span, source, notes, hint, callers } = &*self.0;
        if *kind == DiagnosticKind::Interrupted {
            return write!(f, "{}", message.yellow().bold());
        }
        let label = if *kind == DiagnosticKind::Warning { "warning:".yellow() } else { "error:".red() };
        write!(f, "{} {}", label.bold(), message.bold())?;
        let mut margin = String::from(" ");
        if let (Some(source), Some(span)) = (source, span) {
            let Excerpt { line, column, before, marked, after } = Excerpt::new(&source.text, *span);
            let (number, bar) = (line.to_string(), "|".blue());
            margin = " ".repeat(number.len());
            write!(f, "\n{margin}{} {}:{line}:{column}", "-->".blue(), source.name)?;
            write!(f, "\n{} {bar} {before}{marked}{after}", number.blue())?;
            write!(
                f,
                "\n{margin} {bar} {}{}",
                " ".repeat(before.width()),
                "^".repeat(marked.width().max(1)).red()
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
        hint.iter().try_for_each(|hint| write!(f, "\n{margin} = {} {hint}", "help:".cyan().bold()))
    }
}
