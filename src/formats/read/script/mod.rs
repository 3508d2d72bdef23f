//! Scripts for Singular and Macaulay2.
//!
//! A reader runs the statements that it understands in full, with that system's own arithmetic. Of any
//! other statement it works out what it could touch.
//!
//! Invariant: a name or the current ring that such a statement could touch holds, in place of a value,
//! the error that names the statement.

mod choice;
pub mod macaulay2;
mod orders;
mod rings;
pub mod singular;

use super::lexer::{Token, span_of};
use crate::algebra::{Ideal, Polynomial, Ring};
use crate::runtime::{Context, Gather};
use crate::syntax::{Diagnostic, DiagnosticKind, Outcome, Span};
use choice::{Candidate, choose};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

const PRINT_HINT: &str = "print the ideal there, and read what it prints";
/// A list that the file could make by doubling it again and again.
const MAX_ENTRIES: usize = 10_000_000;

/// Why a name or the ring has no value. `what` is the subject of the sentence.
fn not_run(what: &str, statement: &[Token<'_>]) -> Diagnostic {
    Diagnostic::new(format!("{what} may be changed by this statement, which gbs does not run"))
        .at(span_of(statement))
        .hint(PRINT_HINT)
}

fn not_understood(span: Span) -> Diagnostic {
    Diagnostic::new("gbs does not run this").at(span).hint(PRINT_HINT)
}

fn unsupported(what: &str) -> Diagnostic {
    Diagnostic::new(format!("gbs does not run this {what}"))
}

fn may_end(statement: Span) -> Diagnostic {
    Diagnostic::new("the script may end in this statement, which gbs does not run").at(statement)
}

/// An interruption ends the reading. Any other failure only costs a value.
fn unless_interrupted<T>(outcome: Outcome<T>) -> Outcome<Outcome<T>> {
    match outcome {
        Err(diagnostic) if diagnostic.kind() == DiagnosticKind::Interrupted => Err(diagnostic),
        other => Ok(other),
    }
}

pub fn check_entries(count: usize) -> Outcome<()> {
    if count > MAX_ENTRIES {
        Err(Diagnostic::new(format!("this has more than {MAX_ENTRIES} entries")))
    } else {
        Ok(())
    }
}

/// A bracket that is never closed would hide all the statements after it.
fn check_balanced(tokens: &[Token<'_>]) -> Outcome<()> {
    let mut open = Vec::new();
    for token in tokens {
        if token.opens() {
            open.push(token);
        } else if token.closes() && open.pop().is_none() {
            return Err(token.diagnostic(format!("this `{}` closes nothing", token.text)));
        }
    }
    open.last()
        .map_or(Ok(()), |token| Err(token.diagnostic(format!("this `{}` is never closed", token.text))))
}

/// The polynomials of an ideal, in the ring with this index.
#[derive(Clone)]
struct Generators {
    ring: usize,
    list: Rc<Vec<Polynomial>>,
    /// Whether the system has these very polynomials in this order, and not only the ideal of them.
    are_exact: bool,
}

impl Generators {
    fn new(ring: usize, list: Vec<Polynomial>, are_exact: bool) -> Outcome<Self> {
        check_entries(list.len())?;
        Ok(Self { ring, list: list.into(), are_exact })
    }

    /// The same ideal, by generators that only the system knows.
    fn loosened(self) -> Self {
        Self { are_exact: false, ..self }
    }

    fn exact(&self) -> Outcome<&[Polynomial]> {
        let unknown =
            || Diagnostic::new("gbs knows this ideal, but not the list of generators that it has here");
        self.are_exact.then_some(&self.list[..]).ok_or_else(|| unknown().hint(PRINT_HINT))
    }

    /// The result of an operation on the ideal.
    fn after(
        &self,
        ring: &Ring,
        context: &Context,
        operation: impl FnOnce(Ideal) -> Outcome<Ideal>,
    ) -> Outcome<Self> {
        Self::new(self.ring, operation(Ideal::new(ring, &self.list, context)?)?.generators().to_vec(), false)
    }

    fn is_same(&self, ring: usize, list: &[Polynomial]) -> bool {
        let [ours, theirs] =
            [&self.list[..], list].map(|list| list.iter().filter(|f| !f.is_zero()).gather::<Vec<_>>());
        self.ring == ring && ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(f, g)| f.is_same(g))
    }
}

/// What code could touch if it ran.
#[derive(Default)]
struct Effects<'t> {
    /// Each name that it assigns to, with the tokens that tell most about the new value.
    assigned: Vec<(&'t str, &'t [Token<'t>])>,
    /// The names that it may call.
    mentioned: Vec<&'t str>,
    /// The functions that it calls, and of which nothing is known.
    applied: Vec<&'t str>,
    changes_ring: bool,
    changes_anything: bool,
    may_end_script: bool,
}

/// The effects of calling each of the script's own functions.
type Procedures<'t> = FxHashMap<&'t str, Vec<Rc<Effects<'t>>>>;

impl<'t> Effects<'t> {
    /// With those of every procedure that it can reach.
    fn with_calls(mut self, procedures: &Procedures<'t>) -> Self {
        let (mut seen, mut next) = (FxHashSet::default(), 0);
        while let Some(&name) = self.mentioned.get(next) {
            next += 1;
            for called in procedures.get(name).filter(|_| seen.insert(name)).into_iter().flatten() {
                self.assigned.extend(&called.assigned);
                self.mentioned.extend(&called.mentioned);
                self.applied.extend(&called.applied);
                self.changes_ring |= called.changes_ring;
                self.changes_anything |= called.changes_anything;
                self.may_end_script |= called.may_end_script;
            }
        }
        self
    }
}
