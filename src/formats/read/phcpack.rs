//! PHCpack's format: the number of equations and perhaps of unknowns, then polynomials that each end
//! in `;`, then any text. The variables come in the order in which they first appear.

use super::Request;
use super::masked::{HASH, Masked};
use super::polynomial::{Reader, visit_variables};
use crate::algebra::{Coefficients, Ideal, Order, Ring};
use crate::syntax::{Dialect, Fault, Locate, Outcome};

/// The numbers of equations and of unknowns.
fn counts(line: &str) -> Option<(usize, Option<usize>)> {
    let numbers: Option<Vec<usize>> = line.split_whitespace().map(|word| word.parse().ok()).collect();
    match numbers?[..] {
        [equations] => Some((equations, None)),
        [equations, unknowns] => Some((equations, Some(unknowns))),
        _ => None,
    }
}

pub fn recognises(text: &str) -> bool {
    Masked::new(text, &HASH).lines().next().and_then(counts).is_some()
}

pub fn read(request: &Request<'_>) -> Outcome<Ideal> {
    let file = Masked::new(&request.source.text, &HASH);
    let header = file.lines().next().ok_or_else(|| file.fault_at_end("the file is empty"))?;
    let (equations, unknowns) =
        counts(header).ok_or_else(|| file.fault(header, "expected the number of equations"))?;
    let (mut rest, mut exprs, mut names) = (file.after(header), Vec::new(), Vec::<String>::new());
    while exprs.len() < equations {
        let missing = || {
            let message = format!("the file announces {equations} equations, and has {}", exprs.len());
            file.fault(header, message).hint("each ends in a semicolon")
        };
        let (equation, after) = rest.split_once(';').ok_or_else(missing)?;
        exprs.push(file.expression(equation, Dialect::Data).map_err(|fault| {
            fault.hint("each polynomial ends in a semicolon, and the first line has their number")
        })?);
        rest = after;
    }
    let (mut seen, mut imaginary) = (rustc_hash::FxHashSet::default(), None);
    for expr in &exprs {
        visit_variables(expr, &mut |name, place| {
            imaginary = imaginary.or(matches!(name.as_str(), "i" | "I").then_some(place.span));
            names.extend(seen.insert(name.clone()).then_some(name));
        });
    }
    if let Some(place) = imaginary {
        return Err(Fault::new("to PHCpack this is the imaginary unit, and gbs has no complex coefficients")
            .at(place)
            .hint("call it j, and add the equation j^2 + 1"));
    }
    let mismatch = |announced: usize| {
        let found = names.iter().take(20).cloned().collect::<Vec<_>>().join(", ");
        file.fault(
            header,
            format!("the file announces {announced} unknowns, and has {}: {found}", names.len()),
        )
    };
    match unknowns {
        Some(announced) if announced != names.len() => return Err(mismatch(announced)),
        None if equations != names.len() => request.warn(mismatch(equations)),
        _ => {}
    }
    let ring = Ring::new(Coefficients::rationals(), &names, Order::Grevlex).at(file.span(header))?;
    let reader = Reader::new(&ring, request.context)?;
    let next = rest.split(';').next().unwrap_or(rest).trim();
    if file
        .expression(next, Dialect::Data)
        .is_ok_and(|f| reader.polynomial(&f).is_ok_and(|f| !f.is_constant()))
    {
        return Err(
            file.fault(next, format!("this is beyond the {equations} equations that the file announces"))
        );
    }
    Ok(Ideal::new(&ring, &reader.polynomials(&exprs)?, request.context)?)
}
