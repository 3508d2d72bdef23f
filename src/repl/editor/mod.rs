//! What the line editor knows of the language. It works on text that is half typed, so it looks at
//! tokens and never parses.

pub mod complete;
mod highlight;
mod hint;
#[cfg(test)]
mod tests;

use crate::lang::eval::names::Names;
use crate::runtime::Gather;
use crate::syntax::{self, DiagnosticKind, Source, Span, Token};
use colored::Colorize;
use rustyline::completion::{Completer, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::validate::Validator;
use std::borrow::Cow;
use std::cell::Cell;

/// A longer entry is a paste, which redrawing at each key would only slow down.
const MAX_DECORATED: usize = 20_000;

pub struct Helper {
    names: Names,
    /// The lines of the entry before the one that is being typed.
    pub earlier: String,
    /// Whether the entry is being drawn for the last time, when no bracket is marked.
    is_final: Cell<bool>,
}

/// The last entry of a text, whose lines that start with a colon are commands.
fn last_entry(text: &str) -> &str {
    super::commands::entries(text).pop().unwrap_or("")
}

/// Whether Enter should start another line rather than run the entry.
pub fn goes_on(text: &str) -> bool {
    let entry = last_entry(text);
    let awaits_function = entry.rsplit('\n').next().is_some_and(|line| line.trim_start().starts_with("##"));
    let unfinished = || {
        syntax::parse_script(&Source::new("", entry))
            .is_err_and(|diagnostic| diagnostic.kind() == DiagnosticKind::Incomplete)
    };
    !entry.trim_start().starts_with([':', '?']) && (awaits_function || unfinished())
}

/// The tokens, and the pairs of brackets among them.
struct Scanned<'s> {
    tokens: Vec<(Token<'s>, Span)>,
    pairs: Vec<[usize; 2]>,
    /// The brackets that are still open, the innermost last, each with the commas directly in it.
    open: Vec<(usize, Vec<usize>)>,
}

impl<'s> Scanned<'s> {
    fn new(text: &'s str) -> Self {
        use Token::*;
        let (tokens, mut pairs, mut open) =
            (syntax::scan_leniently(text), Vec::<[usize; 2]>::new(), Vec::<(usize, Vec<usize>)>::new());
        for (index, &(token, _)) in tokens.iter().enumerate() {
            let innermost = open.last().map(|&(opener, _)| tokens[opener].0);
            let after_operand = index.checked_sub(1).is_some_and(|before| match tokens[before].0 {
                Name(name) => !crate::lang::eval::names::KEYWORDS.contains(&name),
                Greater => pairs.last().is_some_and(|&[_, closer]| closer == before),
                other => matches!(
                    other,
                    Number(_) | Text(_) | Superscript(_) | CloseRound | CloseSquare | CloseIdeal
                ),
            });
            match (innermost, token) {
                (_, OpenGroup | OpenSquare | OpenBlock | OpenIdeal) => open.push((index, Vec::new())),
                (_, Less) if !after_operand => open.push((index, Vec::new())),
                (Some(OpenGroup), CloseRound)
                | (Some(OpenSquare), CloseSquare)
                | (Some(OpenBlock), CloseCurly)
                | (Some(Less | OpenIdeal), Greater | CloseIdeal) => {
                    pairs.extend(open.pop().map(|(opener, _)| [opener, index]))
                }
                (_, Comma) => open.last_mut().into_iter().for_each(|(_, commas)| commas.push(index)),
                _ => {}
            }
        }
        Self { tokens, pairs, open }
    }

    /// The name of each call that is still open, the innermost first, with its bracket and commas.
    fn open_calls(&self) -> impl Iterator<Item = (&'s str, usize, &[usize])> {
        self.open.iter().rev().filter_map(|(opener, commas)| match self.tokens[..=*opener] {
            [.., (Token::Name(name), _), (Token::OpenGroup, _)] => Some((name, *opener, &commas[..])),
            _ => None,
        })
    }
}

impl Helper {
    pub fn new(names: Names) -> Self {
        Self { names, earlier: String::new(), is_final: Cell::new(false) }
    }
}

impl rustyline::Helper for Helper {}

impl Highlighter for Helper {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        if line.len() > MAX_DECORATED {
            return line.into();
        }
        highlight::coloured(line, (!self.is_final.get()).then_some(cursor), &self.names).into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        prompt.bold().to_string().into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        hint.dimmed().to_string().into()
    }

    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        self.is_final.set(kind == CmdKind::ForcedRefresh);
        line.len() <= MAX_DECORATED && colored::control::SHOULD_COLORIZE.should_colorize()
    }
}

impl Completer for Helper {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &rustyline::Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let (start, found) = complete::completions(&[&self.earlier, &line[..cursor]].concat(), &self.names);
        let pair = |replacement: String| {
            let shown = replacement.trim_end_matches('/').rfind('/').map_or(0, |slash| slash + 1);
            Pair { display: replacement[shown..].into(), replacement }
        };
        Ok((start.saturating_sub(self.earlier.len()), found.into_iter().map(pair).gather()))
    }
}

/// A hint that no key turns into text.
pub struct Reminder(String);

impl Hint for Reminder {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Helper {
    type Hint = Reminder;

    fn hint(&self, line: &str, cursor: usize, _: &rustyline::Context<'_>) -> Option<Reminder> {
        let typed = line.get(..cursor).filter(|_| self.earlier.len() + line.len() <= MAX_DECORATED)?;
        hint::signature(&[&self.earlier, typed].concat(), &self.names)
            .map(|text| Reminder(format!("   # {text}")))
    }
}

/// Each line is handed over, so that the next can have a prompt of its own.
impl Validator for Helper {}
