//! An ideal as Singular prints it.

use super::variables::sorted;
use crate::algebra::{Coefficients, Ideal, Order, Ring};
use crate::formats::read::Request;
use crate::formats::read::lexer::{Gap, Kind, Token, first_line};
use crate::formats::read::parser::FORMULAS;
use crate::formats::read::polynomial::{Reader, indexed_name, letters_with_digits};
use crate::formats::text::is_listed;
use crate::runtime::Gather;
use crate::syntax::{Locate, Outcome, Span};

/// The polynomials of `_[1]=y2-2`, as Singular prints an ideal.
pub fn entries<'s>(tokens: &[Token<'s>]) -> Option<Vec<Vec<Token<'s>>>> {
    let (name, mut rest, mut entries) = (tokens.first()?.name()?, tokens, Vec::new());
    while !rest.is_empty() {
        let line;
        (line, rest) = first_line(rest);
        let [stem, open, index, close, sign, polynomial @ ..] = line else { return None };
        let is_next = stem.is(name)
            && open.is("[")
            && index.is(&(entries.len() + 1).to_string())
            && close.is("]")
            && sign.is("=");
        if !is_next
            || sign.gap > Gap::None
            || polynomial.iter().any(|token| token.is(name))
            || is_listed("x y z u v w a b c t", name)
        {
            return None;
        }
        let mut entry: Vec<Token<'s>> = Vec::new();
        for token in polynomial {
            entry.push(token.clone());
            // `x(1)(2)` is a variable.
            if let [.., stem, open, index, close] = &entry[..]
                && let (Kind::Name, "(", Ok(index), ")") =
                    (stem.kind, &*open.text, index.text.parse::<u32>(), &*close.text)
            {
                let joint = if stem.text.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
                let text = indexed_name(&format!("{}{joint}", stem.text), &[index.into()]).into();
                let variable = Token { text, span: stem.span.to(close.span), ..stem.clone() };
                entry.splice(entry.len() - 4.., [variable]);
            }
        }
        entries.push(entry);
    }
    Some(entries)
}

/// Singular prints `x2y` for x^2*y if every variable is one letter. It then prints no `*`, and no exponent 1.
fn is_short(entries: &[Vec<Token<'_>>], text: &str, request: &Request<'_>) -> Outcome<bool> {
    let tokens = || entries.iter().flatten();
    let powers = || tokens().filter_map(Token::name).flat_map(letters_with_digits);
    // A coefficient with parameters has its brackets and its `*` in either form.
    let has_signs = entries
        .iter()
        .flat_map(|entry| entry.windows(2))
        .any(|pair| pair[1].is("^") || (pair[1].is("*") && !pair[0].is(")")));
    let is_short = match request.ring {
        _ if has_signs
            || tokens()
                .any(|token| token.kind == Kind::Name && text[token.span.range()].contains(['_', '('])) =>
        {
            false
        }
        Some(ring) => ring.names().iter().all(|name| name.chars().count() == 1),
        None => !powers().any(|(_, digits)| digits == "1" || digits.starts_with('0')),
    };
    if let Some(number) =
        tokens().find(|token| is_short && token.kind == Kind::Number && token.text.contains(['e', 'E']))
    {
        return Err(number
            .diagnostic("this may be a number, or a multiple of a power of e")
            .hint("set short = 0; in Singular before printing"));
    }
    let has_coefficient = entries
        .iter()
        .flat_map(|entry| entry.windows(2))
        .any(|pair| pair[0].kind == Kind::Number && pair[1].kind == Kind::Name);
    let has_product = tokens().filter_map(Token::name).any(|name| {
        letters_with_digits(name).skip(1).any(|(_, digits)| !digits.is_empty())
            || name.trim_end_matches(char::is_alphabetic).len() > 1 && name.ends_with(char::is_alphabetic)
    });
    if is_short
        && request.ring.is_none()
        && !has_coefficient
        && !has_product
        && let Some(name) = tokens().find(|token| token.kind == Kind::Name && token.text.chars().count() > 1)
    {
        request.warn(
            name.diagnostic("as Singular prints it, this is a product of powers of letters")
                .hint("if it is one variable, give the variables: read(path, ring: R)"),
        );
    }
    Ok(is_short)
}

pub fn read(entries: &[Vec<Token<'_>>], text: &str, request: &Request<'_>) -> Outcome<Ideal> {
    if let Some(position) =
        entries.iter().flatten().find(|token| text[token.span.range()].starts_with("gen("))
    {
        return Err(position.diagnostic("this is a position in a module, and gbs reads ideals"));
    }
    let short = is_short(entries, text, request)?;
    let nodes =
        entries.iter().map(|entry| FORMULAS.sole(entry, Span::default())).gather::<Outcome<Vec<_>>>()?;
    let names = || {
        let names = entries.iter().flatten().filter_map(Token::name);
        let letters = |name| letters_with_digits(name).map(|(letter, _)| letter.to_owned()).gather();
        sorted(names.flat_map(|name| if short { letters(name) } else { vec![name.to_owned()] }))
    };
    let ring = request.ring.map_or_else(
        || Ring::new(Coefficients::rationals(), names(), Order::Grevlex),
        |ring| Ok(ring.clone()),
    );
    let mut reader = Reader::new(&ring.at(Span::default())?, request.context)?;
    reader.short = short;
    Ok(Ideal::new(&reader.ring, &reader.equations(&nodes)?, request.context)?)
}
