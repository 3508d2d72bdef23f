//! msolve's format: a line of variables, a line with the characteristic, then the polynomials with
//! commas between them.

use super::polynomial::Reader;
use crate::algebra::{Coefficients, Context, Ideal, Order, Ring};
use crate::syntax::ast::Name;
use crate::syntax::{self, Fault, Locate, Outcome, Source, Span};
use num_bigint::BigInt;
use num_traits::Zero;
use std::rc::Rc;

const LAYOUT: &str = "the file has a line of variables, a line with the characteristic, then the polynomials";

pub fn read(source: &Rc<Source>, context: &Context) -> Outcome<Ideal> {
    let text = source.text.as_str();
    let span_of = |part: &str| {
        let start = part.as_ptr().addr() - text.as_ptr().addr();
        Span::new(start, start + part.len())
    };
    let mut lines = text
        .lines()
        .map(|line| line.split('#').next().unwrap_or(line).trim())
        .filter(|line| !line.is_empty());
    let mut header = |what: &str| {
        let missing =
            || Fault::new(format!("the file ends before its {what}")).at(Span::new(text.len(), text.len()));
        lines.next().ok_or_else(|| missing().hint(LAYOUT))
    };
    let (variables, characteristic) = (header("variables")?, header("characteristic")?);
    let name = |written: &str| match written.trim() {
        name if syntax::is_name(name) => Ok(Name::new(name, Span::default()).text.to_string()),
        other => Err(Fault::new("expected the name of a variable").at(span_of(other)).hint(LAYOUT)),
    };
    let names = variables.trim_end_matches(',').split(',').map(name).collect::<Outcome<Vec<_>>>()?;
    let place = span_of(characteristic);
    let coefficients = match characteristic.trim_end_matches(',').trim().parse::<BigInt>() {
        Ok(zero) if zero.is_zero() => Coefficients::rationals(),
        Ok(prime) => Coefficients::prime_field(prime).at(place)?,
        Err(_) => return Err(Fault::new("expected the characteristic: 0 or a prime").at(place).hint(LAYOUT)),
    };
    let ring = Ring::new(coefficients, names, Order::Grevlex).at(span_of(variables))?;
    let reader = Reader::new(&ring, context)?;
    let generators = syntax::parse_polynomials(source, place.end)?;
    let generators = generators.iter().map(|expr| reader.polynomial(expr)).collect::<Outcome<Vec<_>>>()?;
    Ok(Ideal::new(&ring, &generators, context)?)
}
