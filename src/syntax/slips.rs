//! What people type from habit: text that parses but is easily misread, and the fix for text that does not.

use super::diagnostic::Diagnostic;
use super::source::Span;
use super::token::Token::{self, *};

/// A script that has a slip has it many times, and a few warnings make the point.
const MAX_WARNINGS: usize = 3;

type Located<'s> = (Token<'s>, Span);

fn is_implied_product(&(token, span): &Located<'_>) -> bool {
    token == Star && span.start == span.end
}

/// The end of the name, number or bracket that starts the tokens, with its power.
fn factor_length(tokens: &[Located<'_>]) -> Option<usize> {
    let base = match tokens.first()?.0 {
        Name(_) | Number(_) => 1,
        // A longer bracket is rare, and the search must not be quadratic.
        OpenGroup => 1 + tokens.iter().take(40).position(|(token, _)| *token == CloseRound)?,
        _ => return None,
    };
    Some(match tokens[base..] {
        [(Caret, _), (Number(_) | Name(_), _), ..] => base + 2,
        [(Superscript(_), _), ..] => base + 1,
        _ => base,
    })
}

/// Of the division at this index.
fn warning(text: &str, tokens: &[Located<'_>], slash: usize) -> Option<Diagnostic> {
    let (before, after) = (&tokens[..slash], &tokens[slash + 1..]);
    let written = |part: &[Located<'_>]| &text[part[0].1.to(part[part.len() - 1].1).range()];
    if let ([.., (Caret, caret), (Number("1"), _)], [(Number(degree), end), ..]) = (before, after) {
        let diagnostic = Diagnostic::new(format!("this is a first power, divided by {degree}"));
        return Some(diagnostic.at(caret.to(*end)).hint(format!(
            "a root of a number is ^(1/{degree}); for one of a variable x, add a variable r and the equation r^{degree} = x"
        )));
    }
    let (divisor, rest) = after.split_at(factor_length(after)?);
    let factor = rest.first().filter(|token| is_implied_product(token)).map(|_| &rest[1..])?;
    let factor = &factor[..factor_length(factor)?];
    // `3/4x` is a coefficient, as in a book.
    let is_fraction = matches!((before, divisor), ([.., (Number(_), _)], [(Number(_), _)]))
        && !matches!(before, [.., (Caret, _), _]);
    let (divisor_text, factor_text) = (written(divisor), written(factor));
    (!is_fraction).then(|| {
        Diagnostic::new(format!("this divides by {divisor_text}, and then multiplies by {factor_text}"))
            .at(tokens[slash].1.to(factor[factor.len() - 1].1))
            .hint(format!("write /({divisor_text}*{factor_text}) or /{divisor_text}*{factor_text}"))
    })
}

pub fn warnings(text: &str, tokens: &[Located<'_>]) -> Vec<Diagnostic> {
    let slashes = (0..tokens.len()).filter(|&index| tokens[index].0 == Slash);
    slashes.filter_map(|slash| warning(text, tokens, slash)).take(MAX_WARNINGS).collect()
}

pub const INEQUALITY_HINT: &str =
    "real_solutions(I, positive: [f]) keeps the solutions with f > 0, and nonzero: [f] those with f != 0";

/// In `<x^2 - 2, x > 0>` the first `>` closes the ideal, and the second is left over.
pub fn inequality_in_ideal(text: &str, tokens: &[Located<'_>]) -> Option<Diagnostic> {
    let mut closer = None;
    for (index, &(token, span)) in tokens.iter().enumerate() {
        let is_left_over = || {
            let rest = text[span.end..].trim_start_matches([' ', '\t']);
            rest.is_empty() || rest.starts_with([')', ']', ',', ';', '#', '\n'])
        };
        match (token, tokens.get(index + 1).map(|(next, _)| *next)) {
            (CloseIdeal, Some(Number(_) | Name(_) | Minus | Assign | OpenGroup)) => closer = Some(span),
            (Separator | OpenIdeal, _) => closer = None,
            (Greater, _) if closer.is_some() && is_left_over() => {
                let diagnostic = Diagnostic::new("an ideal holds equations, and this is an inequality");
                return Some(diagnostic.at(closer?).hint(INEQUALITY_HINT));
            }
            _ => {}
        }
    }
    None
}

/// The fix for another language's syntax, where the parser stopped at this offset.
pub fn fix(text: &str, tokens: &[Located<'_>], offset: usize) -> Option<String> {
    let at = tokens.iter().rposition(|(_, span)| span.start <= offset)?;
    let start = tokens[..at].iter().rposition(|(token, _)| matches!(token, Separator | OpenBlock));
    let (before, after) = (&tokens[start.map_or(0, |start| start + 1)..at], &tokens[at..]);
    let between = |first: Span, last: Span| text[first.end..last.start].trim();
    Some(match (before, after) {
        (
            [(Name("def" | "proc" | "function" | "func"), word), (Star, _), (Name(_), _), ..],
            [(_, stop), ..],
        ) => {
            format!("a function is defined as fn {} {{ ... }}", between(*word, *stop))
        }
        ([.., (Name("lambda"), word), (Star, _), (Name(_), _)], [(Colon, colon), ..]) => {
            format!("a function without a name is fn({}) {{ ... }}", between(*word, *colon))
        }
        ([.., (Number(number), _), (Dot, _)], _) => format!("write {number} or {number}.0"),
        ([.., (Name(name), _), (Dot, _)], [(Number(_), _), ..]) => {
            format!("an index takes brackets: {name}[1]")
        }
        ([(Name(_), _)], [(Comma, _), (Name(_), _), (Assign | Comma, _), ..])
            if after.iter().take(9).any(|(token, _)| *token == Assign) =>
        {
            "several names are assigned as [a, b] = [1, 2]".into()
        }
        ([.., (For, _), (Name(_), _)], [(Comma, _), ..]) => {
            "a pair is unpacked as for [a, b] in pairs".into()
        }
        (_, [(Colon, colon), rest @ ..]) => {
            let is_bracket =
                |token: &Token<'_>| matches!(token, OpenSquare | CloseSquare | OpenIdeal | Comma);
            let open = before.iter().rposition(|(token, _)| is_bracket(token))?;
            let (OpenSquare, [.., (Name(list), _)], (CloseSquare, close)) =
                (before[open].0, &before[..open], rest.iter().find(|(token, _)| is_bracket(token))?)
            else {
                return None;
            };
            let first = Some(between(before[open].1, *colon)).filter(|first| !matches!(*first, "" | "0"));
            let last = Some(between(*colon, *close).into()).filter(|last: &String| !last.is_empty());
            let (first, last) = (first.unwrap_or("1"), last.unwrap_or_else(|| format!("len({list})")));
            format!("a slice is {list}[{first}..{last}]; lists count from 1, and both ends are included")
        }
        _ => return None,
    })
}
