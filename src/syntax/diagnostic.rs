//! Errors, warnings and requests to end, as data.

use super::source::{Source, Span, line_and_column};
use crate::algebra;
use std::sync::Arc;

pub type Outcome<T> = Result<T, Diagnostic>;

/// What a [`Diagnostic`] tells of.
///
/// ```
/// use gbs::{DiagnosticKind, Sandbox, Session};
///
/// let error = Session::new(Sandbox)?.eval("exit(3)").error.unwrap();
/// assert_eq!(error.kind(), DiagnosticKind::Exit(3));
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DiagnosticKind {
    /// The code is wrong, or asks for what cannot be done.
    Error,
    /// The text stops in the middle of a statement; at the prompt, more lines may follow.
    Incomplete,
    /// It was cancelled.
    Interrupted,
    /// Interrupted because time or memory ran out.
    Budget,
    /// Is only reported, and ends nothing.
    Warning,
    /// No error: the script asked to end with this status, or its reader has gone.
    Exit(u8),
}

/// Where in a text a [`Diagnostic`] points.
///
/// ```
/// let error = gbs::Session::new(gbs::Sandbox)?.eval("a = 1\na + bc").error.unwrap();
/// let place = error.place().unwrap();
/// assert_eq!((place.line, place.column, place.bytes), (2, 5, 10..12));
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The path of a file, or another name for the text.
    pub source: String,
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
    /// The part of the text that is meant.
    pub bytes: std::ops::Range<usize>,
}

/// An error, a warning or a request to end. It displays as the `gbs` command shows it, without colour.
///
/// ```
/// let error = gbs::Session::new(gbs::Sandbox)?.eval("groebnr(1)").error.unwrap();
/// assert_eq!(error.message(), "unknown name `groebnr`");
/// assert_eq!(error.help(), Some("did you mean groebner?"));
/// assert!(error.notes().is_empty());
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Diagnostic(pub(super) Box<Details>);

#[derive(Clone, Debug)]
pub(super) struct Details {
    pub kind: DiagnosticKind,
    pub message: String,
    pub span: Option<Span>,
    pub source: Option<Arc<Source>>,
    pub notes: Vec<String>,
    pub hint: Option<String>,
    /// The calls and loads that led here, innermost first.
    pub callers: Vec<(Arc<Source>, Span)>,
}

impl Diagnostic {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self::of_kind(DiagnosticKind::Error, message)
    }

    pub(crate) fn of_kind(kind: DiagnosticKind, message: impl Into<String>) -> Self {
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
    pub(crate) fn internal() -> Self {
        Self::new("an internal error ended this entry").hint("this is a bug in gbs; the session goes on")
    }

    /// This diagnostic, at the place of another.
    pub(crate) fn in_place_of(mut self, other: Self) -> Self {
        (self.0.span, self.0.source, self.0.callers) = (other.0.span, other.0.source, other.0.callers);
        self
    }

    /// What this tells of.
    pub fn kind(&self) -> DiagnosticKind {
        self.0.kind
    }

    /// One line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// More facts, a line each.
    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }

    /// The likely fix.
    pub fn help(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// `None` if no part of a text is to blame.
    pub fn place(&self) -> Option<Place> {
        let (source, span) = (self.0.source.as_ref()?, self.0.span?);
        let (line, column) = line_and_column(&source.text, span.start);
        Some(Place { source: source.name.clone(), line, column, bytes: span.range() })
    }

    pub(crate) fn into_warning(mut self) -> Self {
        self.0.kind = DiagnosticKind::Warning;
        self
    }

    /// For a place that was found in a part of the text, which starts at `offset`.
    pub(crate) fn shifted(mut self, offset: usize) -> Self {
        self.0.span = self.0.span.map(|span| Span::new(offset + span.start, offset + span.end));
        self
    }

    /// Gives the place, unless a nearer one is known.
    pub(crate) fn at(mut self, span: Span) -> Self {
        self.0.span.get_or_insert(span);
        self
    }

    /// Gives the text that the place is in, unless that is known.
    pub(crate) fn within(mut self, source: &Arc<Source>) -> Self {
        if self.0.span.is_some() {
            self.0.source.get_or_insert_with(|| Arc::clone(source));
        }
        self
    }

    /// Forgets the place, so that the caller's is shown instead.
    pub(crate) fn unplaced(mut self) -> Self {
        (self.0.span, self.0.source) = (None, None);
        self.0.callers.clear();
        self
    }

    pub(crate) fn called_from(mut self, source: &Arc<Source>, span: Span) -> Self {
        if self.0.source.is_some() {
            self.0.callers.push((Arc::clone(source), span));
        }
        self
    }

    pub(crate) fn note(mut self, note: impl Into<String>) -> Self {
        self.0.notes.push(note.into());
        self
    }

    /// Suggests a fix.
    pub(crate) fn hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    pub(crate) fn maybe_hint(self, hint: Option<impl Into<String>>) -> Self {
        hint.into_iter().fold(self, Self::hint)
    }
}

impl From<algebra::Error> for Diagnostic {
    fn from(error: algebra::Error) -> Self {
        use algebra::Error::{
            DifferentRings, InexactDivision, InfinitelyManySolutions, Interrupted, NeedsField,
            NotHomogeneous, PositiveDimension, Undecided,
        };
        let kind = if error == Interrupted { DiagnosticKind::Interrupted } else { DiagnosticKind::Error };
        Self::of_kind(kind, error.to_string()).maybe_hint(match error {
            DifferentRings(..) => {
                Some("S(f) moves a value into the ring S, and `use f` makes the ring of f current")
            }
            InexactDivision => Some("divide(f, [g]) gives a quotient and a remainder, and an equation in <...> may have denominators"),
            NeedsField(_) => Some("declare a ring S with the same variables over QQ or GF(p), and take S(I)"),
            NotHomogeneous => Some("homogenize(I, h) gives the equivalent homogeneous ideal"),
            InfinitelyManySolutions(_) => Some("triangulate(I) and minimal_primes(I) describe them"),
            PositiveDimension(_) => Some("hilbert(I, d) counts those of degree d"),
            Undecided(_) => Some("ask for more, as in solve(I, digits: 50) or sqrt(2, digits: 50); for exact answers, real_solutions takes positive: and nonzero:"),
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
