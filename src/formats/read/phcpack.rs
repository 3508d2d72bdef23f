//! PHCpack's format: the number of equations and perhaps of unknowns, then polynomials that each end
//! in `;`, then any text. The variables come in the order in which they first appear.

use super::Request;
use super::lexer::{DATA, Token, end_of, first_line, header, span_of};
use super::parser::FORMULAS;
use super::polynomial::{Reader, visit_variables};
use crate::algebra::{Coefficients, Ideal, Order, Ring};
use crate::runtime::Gather;
use crate::syntax::{Diagnostic, Locate, Outcome};

/// The numbers of equations and of unknowns.
fn counts(line: &[Token<'_>]) -> Option<(usize, Option<usize>)> {
    match line.iter().map(|token| token.text.parse().ok()).gather::<Option<Vec<usize>>>()?[..] {
        [equations] => Some((equations, None)),
        [equations, unknowns] => Some((equations, Some(unknowns))),
        _ => None,
    }
}

pub fn recognises(text: &str) -> bool {
    counts(&header(text, 1)).is_some()
}

pub fn read(request: &Request<'_>) -> Outcome<Ideal> {
    let tokens = DATA.all_tokens(&request.source.text);
    if tokens.is_empty() {
        return Err(Diagnostic::new("the file is empty").at(end_of(&request.source.text)));
    }
    let (first, body) = first_line(&tokens);
    let header = span_of(first);
    let (equations, unknowns) =
        counts(first).ok_or_else(|| Diagnostic::new("expected the number of equations").at(header))?;
    let (mut pieces, mut exprs, mut names) =
        (body.split_inclusive(|token| token.is(";")), Vec::new(), Vec::<String>::new());
    while exprs.len() < equations {
        let Some((end, equation)) = pieces.next().and_then(<[_]>::split_last).filter(|(end, _)| end.is(";"))
        else {
            let message = format!("the file announces {equations} equations, and has {}", exprs.len());
            return Err(Diagnostic::new(message).at(header).hint("each ends in a semicolon"));
        };
        exprs.push(FORMULAS.sole(equation, end.span).map_err(|diagnostic| {
            diagnostic.hint("each polynomial ends in a semicolon, and the first line has their number")
        })?);
    }
    let (mut seen, mut imaginary) = (rustc_hash::FxHashSet::default(), None);
    for expr in &exprs {
        visit_variables(expr, &mut |name, place| {
            imaginary = imaginary.or(matches!(name.as_str(), "i" | "I").then_some(place.span));
            names.extend(seen.insert(name.clone()).then_some(name));
        });
    }
    if let Some(place) = imaginary {
        return Err(Diagnostic::new(
            "to PHCpack this is the imaginary unit, and gbs has no complex coefficients",
        )
        .at(place)
        .hint("call it j, and add the equation j^2 + 1"));
    }
    let mismatch = |announced: usize| {
        let found = names.iter().take(20).cloned().gather::<Vec<_>>().join(", ");
        Diagnostic::new(format!("the file announces {announced} unknowns, and has {}: {found}", names.len()))
            .at(header)
    };
    match unknowns {
        Some(announced) if announced != names.len() => return Err(mismatch(announced)),
        None if equations != names.len() => request.warn(mismatch(equations)),
        _ => {}
    }
    let ring = Ring::new(Coefficients::rationals(), &names, Order::Grevlex).at(header)?;
    let reader = Reader::new(&ring, request.context)?;
    let next = pieces.next().and_then(|piece| piece.split(|token| token.is(";")).next()).unwrap_or_default();
    if let Ok(extra) = FORMULAS.sole(next, header)
        && reader.equation(&extra).is_ok_and(|f| !f.is_constant())
    {
        return Err(
            extra.diagnostic(format!("this is beyond the {equations} equations that the file announces"))
        );
    }
    Ok(Ideal::new(&ring, &reader.equations(&exprs)?, request.context)?)
}
