//! Runs the grammar, and words its errors.

use super::ast::{Block, Expr, ExprKind};
use super::diagnostic::{Diagnostic, DiagnosticKind, Outcome};
use super::source::{Source, Span};
use super::token::{Token, scan};
use super::{layout, slips};
use crate::runtime::Gather;
use lalrpop_util::{ParseError, lalrpop_mod};
use std::sync::Arc;

lalrpop_mod!(
    #[allow(clippy::all, unused)]
    grammar,
    "/gbs.rs"
);

const BLOCK_HINT: &str = "a block stands in braces: if c { ... }";

type Failure<'s> = ParseError<usize, Token<'s>, Diagnostic>;

pub fn parse_script(source: &Arc<Source>) -> Outcome<Block> {
    parse_text(&source.text).map_err(|diagnostic| diagnostic.within(source))
}

pub fn parse_text(text: &str) -> Outcome<Block> {
    Ok(parse_with_warnings(text)?.0)
}

pub fn parse_with_warnings(text: &str) -> Outcome<(Block, Vec<Diagnostic>)> {
    let tokens = layout::tokens(text)?;
    let triples = tokens.iter().map(|&(token, span)| Ok((span.start, token, span.end)));
    match grammar::ScriptParser::new().parse(text, triples) {
        Ok(block) => Ok((block, slips::warnings(text, &tokens))),
        Err(failure) => Err(slips::inequality_in_ideal(text, &tokens).unwrap_or_else(|| {
            let fix = match failure {
                ParseError::UnrecognizedToken { token: (start, ..), .. } => slips::fix(text, &tokens, start),
                _ => None,
            };
            explain(text, tokens.last().map_or(Span::default(), |&(_, span)| span), failure).maybe_hint(fix)
        })),
    }
}

/// Whether the text is one name.
pub fn is_name(text: &str) -> bool {
    matches!(scan(text, 0).as_deref(), Ok([(Token::Name(name), _)]) if *name == text)
}

fn explain(text: &str, last: Span, failure: Failure<'_>) -> Diagnostic {
    let ((start, token, end), expected) = match failure {
        ParseError::User { error } => return error,
        ParseError::UnrecognizedEof { expected, .. } => {
            let message = format!("the input ends too soon, after `{}`", &text[last.range()]);
            let hint = expected.iter().any(|name| name == "\"{\"").then_some(BLOCK_HINT);
            return Diagnostic::of_kind(DiagnosticKind::Incomplete, message).at(last).maybe_hint(hint);
        }
        ParseError::InvalidToken { location } => {
            return Diagnostic::new("unreadable text").at(Span::new(location, location));
        }
        ParseError::UnrecognizedToken { token, expected } => (token, expected),
        ParseError::ExtraToken { token } => (token, Vec::new()),
    };
    let expects = |terminal: &str| expected.iter().any(|name| name.trim_matches('"') == terminal);
    let found = match &text[start..end] {
        "\n" => "the end of the line".into(),
        // An implied product has no text of its own.
        "" => format!(
            "`{}`",
            text[start..]
                .split(|c: char| !c.is_alphanumeric())
                .next()
                .filter(|word| !word.is_empty())
                .unwrap_or("(")
        ),
        written => format!("`{written}`"),
    };
    let message = match expected.as_slice() {
        _ if expects("number") => format!("expected a value, found {found}"),
        _ if expects("name") => format!("expected a name, found {found}"),
        [sole] => format!("expected `{}`, found {found}", sole.trim_matches('"').replace("call(", "(")),
        _ if expects("{") => format!("expected `{{`, found {found}"),
        _ => format!("did not expect {found} here"),
    };
    let line_so_far = text[..start].rsplit('\n').next().unwrap_or("").trim();
    let hint = match token {
        Token::Assign if expects("==") || expects("{") => Some("== compares two values"),
        Token::Assign if line_so_far.ends_with(['+', '-', '*', '/']) => Some("write it out: a = a + b"),
        Token::Colon if line_so_far.is_empty() => {
            Some("commands such as :help work at the prompt, on a line of their own")
        }
        _ if expects("{") => Some(BLOCK_HINT),
        Token::Colon => Some("the ideal quotient is quotient(I, J)"),
        Token::SlashSlash if expects("number") => Some("a comment starts with #"),
        Token::Equal | Token::Less | Token::LessEqual | Token::Greater | Token::GreaterEqual
            if !expects("number") =>
        {
            Some("comparisons do not chain: write a < b and b < c")
        }
        Token::Comma if line_so_far.starts_with("ring ") => Some("a ring is declared as ring R = QQ[x, y]"),
        Token::Comma if !expects("number") => Some("an ideal is written <f, g>, and a list [f, g]"),
        _ => None,
    };
    Diagnostic::new(message).at(Span::new(start, end)).maybe_hint(hint)
}

/// The grammar's actions that are more than a constructor.
mod build {
    use super::*;
    use crate::syntax::ast::{Definition, Name};

    pub type Built<'s, T> = Result<T, Failure<'s>>;

    pub fn lift<'s, T>(outcome: Outcome<T>) -> Built<'s, T> {
        outcome.map_err(|error| ParseError::User { error })
    }

    pub fn expr<'s>(start: usize, kind: ExprKind, end: usize) -> Built<'s, Expr> {
        lift(Expr::new(kind, Span::new(start, end)))
    }

    /// `f = g`, in brackets of any kind.
    pub fn equation<'s>(left: Expr, right: Expr) -> Built<'s, Expr> {
        let Span { start, end } = left.span.to(right.span);
        expr(start, ExprKind::Equation(left.into(), right.into()), end)
    }

    /// Most lists of a tree have one or two items, and their spare room would double its size.
    pub fn snug<T>(mut items: Vec<T>) -> Vec<T> {
        items.shrink_to_fit();
        items
    }

    pub fn prepend<T>(first: T, mut rest: Vec<T>) -> Vec<T> {
        rest.insert(0, first);
        snug(rest)
    }

    pub fn distinct<'s, T>(named: Vec<(Name, T)>) -> Built<'s, Vec<(Name, T)>> {
        let mut seen = rustc_hash::FxHashSet::default();
        match named.iter().find(|(name, _)| !seen.insert(Arc::clone(&name.text))) {
            Some((name, _)) => {
                lift(Err(Diagnostic::new(format!("`{}` is named twice", name.text)).at(name.span)))
            }
            None => Ok(named),
        }
    }

    pub fn function(
        comments: &str,
        name: Name,
        parameters: Vec<(Name, Option<Expr>)>,
        heading: Span,
        body: Block,
        end: usize,
    ) -> Arc<Definition> {
        let lines: Vec<&str> =
            comments.lines().map(|line| line.trim().trim_start_matches('#').trim()).gather();
        let span = Span::new(heading.start, end);
        Arc::new(Definition {
            name,
            parameters,
            body,
            help: lines.join("\n"),
            heading,
            span,
            captures: Default::default(),
        })
    }
}
