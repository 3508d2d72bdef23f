//! msolve's format: a line of variables, a line with the characteristic, then the polynomials with
//! commas between them.

use super::Request;
use super::expanded::Expanded;
use super::lexer::{DATA, Kind, Token, end_of, first_line, header, run_of, span_of};
use super::parser::{FORMULAS, Node};
use super::polynomial::{Reader, variable_name};
use crate::algebra::{Coefficients, Ideal, Order, Ring};
use crate::runtime::Gather;
use crate::syntax::{Diagnostic, Locate, Outcome, Span};
use num_bigint::BigInt;
use num_traits::Zero;

const LAYOUT: &str = "the file has a line of variables, a line with the characteristic, then the polynomials";

fn characteristic(line: &[Token<'_>]) -> Option<BigInt> {
    let (number, rest) = line.split_first()?;
    (number.kind == Kind::Number && rest.iter().all(|token| token.is(",")))
        .then(|| number.text.parse().ok())?
}

/// The variables in a list with commas.
pub fn variables(list: &[Token<'_>]) -> Outcome<Vec<String>> {
    let name = |node: &Node<'_>| {
        variable_name(node).ok_or_else(|| node.diagnostic("expected the name of a variable"))
    };
    FORMULAS.list(list)?.iter().map(name).gather()
}

pub fn recognises(text: &str) -> bool {
    let tokens = header(text, 2);
    let (first, second) = first_line(&tokens);
    characteristic(second).is_some() && variables(first).is_ok()
}

pub fn read(request: &Request<'_>) -> Outcome<Ideal> {
    let text = request.source.text.as_str();
    // A backslash may continue the first lines.
    let is_spliced = text.contains('\\');
    let tokens = if is_spliced { DATA.all_tokens(text) } else { header(text, 2) };
    let (first, rest) = first_line(&tokens);
    let second = first_line(rest).0;
    if second.is_empty() {
        let missing = if first.is_empty() { "variables" } else { "characteristic" };
        return Err(Diagnostic::new(format!("the file ends before its {missing}"))
            .at(end_of(text))
            .hint(LAYOUT));
    }
    let names = variables(first).map_err(|diagnostic| diagnostic.hint(LAYOUT))?;
    let coefficients = match characteristic(second) {
        Some(zero) if zero.is_zero() => Coefficients::rationals(),
        Some(prime) => Coefficients::prime_field(prime).at(span_of(second))?,
        None => {
            return Err(Diagnostic::new("expected the characteristic: 0 or a prime")
                .at(span_of(second))
                .hint(LAYOUT));
        }
    };
    let ring = Ring::new(coefficients, names, Order::Grevlex).at(span_of(first))?;
    let (end, context) = (span_of(second).end, request.context);
    let body = Span::new(end + run_of(&text[end..], |character| character != '\n'), text.len());
    let expanded = Expanded::scan(&text[body.range()], false, context)
        .filter(|_| !is_spliced && rest.len() == second.len());
    let generators = match expanded.and_then(|expanded| expanded.polynomials(&ring, context)) {
        Some(generators) => generators,
        None => Reader::new(&ring, context)?
            .equations(&FORMULAS.list(first_line(first_line(&DATA.all_tokens(text)).1).1)?)?,
    };
    Ok(Ideal::new(&ring, &generators, request.context)?)
}
