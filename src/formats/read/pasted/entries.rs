//! Where one equation ends and the next begins.

use crate::formats::read::lexer::{Gap, Kind, Token, outermost};
use crate::runtime::Gather;
use crate::syntax::Outcome;
use std::ops::Range;

const SEPARATORS: &str = ", ; && ∧";
const OPERATORS: &str = "* / ^ ** = ==";

/// The column of a token, and the indentation of its line.
fn position(token: &Token<'_>, text: &str) -> [usize; 2] {
    let line = &text[text[..token.span.start].rfind('\n').map_or(0, |at| at + 1)..token.span.start];
    [line.len(), line.len() - line.trim_start().len()]
}

/// Mathematica breaks a line at the space that stands for a product. It leaves that space, and indents what follows.
pub fn join_wrapped_products(tokens: &mut [Token<'_>], text: &str) -> Outcome<()> {
    let has_commas = tokens.iter().any(|token| token.is(","));
    // Where the innermost entry of each open brace starts.
    let mut entries: Vec<usize> = Vec::new();
    for index in 1..tokens.len() {
        let (last, token) = (&tokens[index - 1], &tokens[index]);
        match (&*last.text, entries.last_mut()) {
            ("{", _) => entries.push(index),
            ("}", _) => drop(entries.pop()),
            (",", Some(start)) => *start = index,
            _ => {}
        }
        let ends_operand = matches!(last.kind, Kind::Name | Kind::Number) || last.is(")") || last.is("]");
        if token.gap != Gap::Line || !ends_operand || !(token.kind == Kind::Name || token.is("(")) {
            continue;
        }
        let ([column, _], has_space) = (position(token, text), text[last.span.end..].starts_with(" \n"));
        let is_wrapped = match entries.last().map(|&start| position(&tokens[start], text)) {
            Some([first, indent]) => (has_space && column > 0) || (column > indent && column != first),
            None => has_space && column > position(last, text)[1],
        };
        if is_wrapped && (entries.is_empty() || !has_commas) {
            return Err(token
                .diagnostic("this line may be a new equation, or go on with the product above")
                .hint("put a comma after each equation, or end the line above with *"));
        }
        tokens[index].gap = if is_wrapped { Gap::Space } else { Gap::Line };
    }
    Ok(())
}

/// Refuses a comma between digits, unless the text parts its entries so.
pub fn check_commas(tokens: &[Token<'_>]) -> Outcome<()> {
    let is_digits = |token: &Token<'_>| token.kind == Kind::Number && !token.text.contains('.');
    let (mut doubtful, mut has_tight_commas, mut has_spaced_commas) = (Vec::new(), false, false);
    // For each open bracket, whether it holds arguments or indices.
    let mut open: Vec<bool> = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let back = |count: usize| index.checked_sub(count).map(|at| &tokens[at]);
        if token.opens() {
            open.push(back(1).is_some_and(|last| last.kind == Kind::Name && token.gap == Gap::None));
        } else if token.closes() {
            open.pop();
        }
        let (true, Some(left), Some(right)) = (token.is(","), back(1), tokens.get(index + 1)) else {
            continue;
        };
        if open.last() == Some(&true) {
            continue;
        }
        let is_exponent = back(2).is_some_and(|sign| sign.is_among("^ **"));
        if is_digits(left)
            && is_digits(right)
            && !is_exponent
            && token.gap == Gap::None
            && right.gap == Gap::None
        {
            // No entry ends in the term 0, starts with a needless 0, or is a number.
            let is_decimal = (left.is("0") && !back(2).is_some_and(|sign| sign.is_among("= ==")))
                || (right.text.starts_with('0') && right.text.len() > 1)
                || tokens
                    .get(index + 2)
                    .is_none_or(|next| next.closes() || next.gap == Gap::Line || next.is_among(SEPARATORS));
            doubtful.push((token, is_decimal, !open.is_empty()));
        } else {
            *(if right.gap == Gap::None { &mut has_tight_commas } else { &mut has_spaced_commas }) = true;
        }
    }
    let is_refused = |&(_, is_decimal, is_in_list): &(_, bool, bool)| {
        is_decimal || !(has_tight_commas || (is_in_list && !has_spaced_commas))
    };
    doubtful.into_iter().find(is_refused).map_or(Ok(()), |(comma, ..)| {
        Err(comma
            .diagnostic("this comma may part two equations, or be a decimal comma")
            .hint("write a decimal point, or put a space after the comma"))
    })
}

/// What stands between the brackets that hold everything, and the opening one.
pub fn body<'t, 's>(mut tokens: &'t [Token<'s>]) -> (&'t [Token<'s>], Option<&'t str>) {
    while let [rest @ .., last] = tokens
        && last.is_among(", ; : .")
    {
        tokens = rest;
    }
    match tokens {
        [open, inner @ .., close] if open.is("<") && close.is(">") => (inner, Some("<")),
        [open, inner @ .., close]
            if matches!((&*open.text, &*close.text), ("(", ")") | ("[", "]") | ("{", "}"))
                && outermost(tokens).count() == 2 =>
        {
            (inner, Some(&open.text))
        }
        _ => (tokens, None),
    }
}

/// What a line break means.
#[derive(Clone, Copy, PartialEq)]
enum Breaks {
    EndEquations,
    /// A line that starts with a sign goes on, unless it and the last both have their `=`.
    MayContinue,
    MeanNothing,
}

fn is_equation(tokens: &[Token<'_>]) -> bool {
    tokens.iter().any(|token| token.is("=") || token.is("=="))
}

/// Whether the line `below` goes on with the entry `above`.
fn continues(
    above: &[Token<'_>],
    above_is_whole: bool,
    below: &[Token<'_>],
    breaks: Breaks,
    text: &str,
) -> Outcome<bool> {
    let (last, first) = (&above[above.len() - 1], &below[0]);
    if breaks == Breaks::MeanNothing
        || last.is_among("+ -")
        || last.is_among(OPERATORS)
        || first.is_among(OPERATORS)
    {
        return Ok(true);
    }
    if !first.is_among("+ -") || (above_is_whole && is_equation(below)) {
        return Ok(false);
    }
    if breaks == Breaks::MayContinue {
        return Ok(true);
    }
    let hangs = position(first, text)[1] > position(&above[0], text)[1];
    if hangs
        || first.is("+")
        || below.get(1).is_some_and(|next| next.gap > Gap::None)
        || above_is_whole != is_equation(below)
    {
        return Err(first
            .diagnostic("this line may be a new equation, or go on with the last")
            .hint("put a comma after each equation, or end the line above with the sign"));
    }
    Ok(false)
}

/// The tokens of each equation.
pub fn entries<'t, 's>(tokens: &'t [Token<'s>], text: &str, is_latex: bool) -> Outcome<Vec<&'t [Token<'s>]>> {
    let (body, bracket) = body(tokens);
    let is_separator = |token: &Token<'_>| token.kind == Kind::Symbol && token.is_among(SEPARATORS);
    let cuts: Vec<usize> = outermost(body)
        .filter(|&(index, token)| {
            is_separator(token)
                || (token.gap == Gap::Line && !token.closes())
                || (index > 0 && is_separator(&body[index - 1]))
        })
        .map(|(index, _)| index)
        .gather();
    let separators = || cuts.iter().filter(|&&index| is_separator(&body[index]));
    let breaks = match bracket {
        Some("{") if separators().next().is_some() => Breaks::MeanNothing,
        _ if is_latex && is_equation(body) => Breaks::MayContinue,
        _ if separators().any(|index| body.get(index + 1).is_some_and(|next| next.gap == Gap::Line)) => {
            Breaks::MayContinue
        }
        _ => Breaks::EndEquations,
    };
    let (mut found, mut start, mut is_open) = (Vec::<(Range<usize>, bool)>::new(), 0, false);
    for end in cuts.into_iter().chain([body.len()]) {
        let range = std::mem::replace(&mut start, end)..end;
        let line = &body[range.clone()];
        if let [first, second, ..] = line
            && first.is("-")
            && second.is("-")
        {
            return Err(first
                .diagnostic("this may be a rule or a comment, or two signs")
                .hint(super::TEXT_HINT));
        }
        match (line, found.last_mut().filter(|_| is_open)) {
            ([], _) => continue,
            ([sole], _) if is_separator(sole) => {}
            (_, Some((last, is_whole))) if continues(&body[last.clone()], *is_whole, line, breaks, text)? => {
                (last.end, *is_whole) = (end, *is_whole || is_equation(line));
            }
            _ => found.push((range, is_equation(line))),
        }
        is_open = !is_separator(&line[0]);
    }
    Ok(found.into_iter().map(|(range, _)| &body[range]).gather())
}
