//! msolve's format: a line of variables, a line with the characteristic, then the polynomials with
//! commas between them.

use super::Request;
use super::masked::{HASH, Masked, entries};
use super::polynomial::{Integers, Reader};
use crate::algebra::{Coefficients, Ideal, Order, Ring};
use crate::syntax::{Dialect, Locate, Outcome};
use num_bigint::BigInt;
use num_traits::Zero;

const LAYOUT: &str = "the file has a line of variables, a line with the characteristic, then the polynomials";

fn characteristic(line: &str) -> Option<BigInt> {
    line.trim_end_matches(',').trim().parse().ok()
}

/// The variables in a list with commas.
pub fn variables(file: &Masked, list: &str) -> Outcome<Vec<String>> {
    let name = |written: &str| {
        let name = file.expression(written, Dialect::Data).ok();
        name.and_then(|name| Integers::default().variable_name(&name))
            .ok_or_else(|| file.fault(written, "expected the name of a variable"))
    };
    entries(list).into_iter().map(name).collect()
}

pub fn recognises(text: &str) -> bool {
    let file = Masked::new(text, &HASH);
    let header: Vec<&str> = file.lines().take(2).collect();
    matches!(header[..], [first, second] if characteristic(second).is_some() && variables(&file, first).is_ok())
}

pub fn read(request: &Request<'_>) -> Outcome<Ideal> {
    let file = Masked::new(&request.source.text, &HASH);
    let mut lines = file.lines();
    let mut header = |what: &str| {
        lines.next().ok_or_else(|| file.fault_at_end(format!("the file ends before its {what}")).hint(LAYOUT))
    };
    let (first, second) = (header("variables")?, header("characteristic")?);
    let names = variables(&file, first).map_err(|fault| fault.hint(LAYOUT))?;
    let coefficients = match characteristic(second) {
        Some(zero) if zero.is_zero() => Coefficients::rationals(),
        Some(prime) => Coefficients::prime_field(prime).at(file.span(second))?,
        None => return Err(file.fault(second, "expected the characteristic: 0 or a prime").hint(LAYOUT)),
    };
    let ring = Ring::new(coefficients, names, Order::Grevlex).at(file.span(first))?;
    let generators = file.expressions(file.after(second), Dialect::Data)?;
    let generators = Reader::new(&ring, request.context)?.polynomials(&generators)?;
    Ok(Ideal::new(&ring, &generators, request.context)?)
}
