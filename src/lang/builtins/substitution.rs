//! `subs`, and what it shares with other maps of polynomials.

use super::Call;
use crate::algebra::{Ideal, Polynomial, Ring};
use crate::lang::values::{Value, matrix};
use crate::runtime::{Context, Gather};
use crate::syntax::{Diagnostic, Outcome};

/// In a quotient ring a map works on the normal form, and another representative might give another result.
pub fn warn_of_representative(
    call: &Call<'_>,
    ring: &Ring,
    map: impl Fn(&Polynomial) -> crate::error::Result<Polynomial>,
) {
    if !ring.relations().is_empty() {
        call.warn(|| {
            (ring.respects_relations(map, call.context()) == Ok(false)).then(|| {
                Diagnostic::new("in this quotient ring the result depends on the representative; the normal form was taken")
                    .hint("ambient(f) is that representative, in the polynomial ring")
            })
        });
    }
}

/// Of a variable, or of a symbol of the coefficients; those are numbered on from the variables.
pub fn symbol_index(value: &Value, ring: &Ring, context: &Context) -> Outcome<usize> {
    let is_it =
        |symbol: &Polynomial| matches!(value, Value::Polynomial(f) if f.equals(symbol, context) == Ok(true));
    let symbol = ring.parameters(context)?.iter().position(is_it);
    symbol.map_or_else(|| value.to_variable(ring, context), |at| Ok(ring.names().len() + at))
}

/// An ideal gives a list if the images are no polynomials.
pub fn map_polynomials(
    value: &Value,
    ring: &Ring,
    context: &Context,
    image: &dyn Fn(&Polynomial) -> Outcome<Value>,
) -> Outcome<Value> {
    match value {
        Value::List(_) => matrix::map_entries(value, &|item| map_polynomials(item, ring, context, image)),
        Value::Ideal(ideal) => {
            let images = Value::from(ideal.generators().iter().map(image).gather::<Outcome<Vec<_>>>()?);
            if !images.entries().iter().all(|image| matches!(image, Value::Polynomial(_))) {
                return Ok(images);
            }
            Ok(Ideal::new(ideal.ring(), &images.to_polynomials(ideal.ring())?, context)?.into())
        }
        other => {
            let f = other.to_polynomial(ring)?;
            ring.require_same(f.ring())?;
            image(&f)
        }
    }
}

/// The symbols and their values, from two lists or from one value with names.
fn replacements(call: &Call<'_>, ring: &Ring, names: &[String]) -> Outcome<(Vec<usize>, Vec<Value>)> {
    let indices = |symbols: &[Value]| {
        symbols.iter().map(|symbol| symbol_index(symbol, ring, call.context())).gather::<Outcome<Vec<_>>>()
    };
    let index = |name: &str| names.iter().position(|own| own == name);
    call.get(1, |given| match given {
        _ if call.has(2) => Ok((indices(given.entries())?, call.value(2).entries().to_vec())),
        Value::Solution(_) => {
            let known = given
                .to_coordinates()?
                .iter()
                .filter_map(|(name, value)| Some((index(name)?, value.clone())));
            Some(known.unzip()).filter(|(symbols, _): &(Vec<_>, _)| !symbols.is_empty()).ok_or_else(|| {
                Diagnostic::new(format!("the solution has no variable of {}", ring.abridged()))
            })
        }
        Value::Record(fields) => {
            let index = |name: &str| {
                index(name)
                    .ok_or_else(|| Diagnostic::new(format!("{} has no variable `{name}`", ring.abridged())))
            };
            fields.iter().map(|(name, value)| Ok((index(name)?, value.clone()))).collect()
        }
        Value::Dict(dict) => Ok((indices(&dict.keys)?, dict.values.to_vec())),
        _ => Err(Diagnostic::new("the argument `values` is missing")
            .hint("the call is subs(f, [x, y], [1, 2]), subs(f, x = 1), or subs(f, s) for a solution")),
    })
}

pub fn subs(call: &mut Call<'_>) -> Outcome<Value> {
    let (ring, context) = (call.ring_for(0)?, call.context());
    let names = [ring.names(), ring.coefficients().symbols()].concat();
    let ((symbols, values), place) = (replacements(call, &ring, &names)?, if call.has(2) { 2 } else { 1 });
    if let Some(twice) = (1..symbols.len()).find(|&at| symbols[..at].contains(&symbols[at])) {
        return call.get(1, |_| Err(Diagnostic::new(format!("{} is replaced twice", names[symbols[twice]]))));
    }
    if values.len() != symbols.len() {
        let message = format!("there are {} variables but {} values", symbols.len(), values.len());
        return call.get(place, |_| Err(Diagnostic::new(message)));
    }
    // Exact values of parameters come first, so that the coefficients become numbers.
    let is_approximate = values.iter().any(Value::is_approximate);
    let (mut point, mut replaced, mut images) = (vec![None; ring.names().len()], Vec::new(), Vec::new());
    for (&symbol, value) in symbols.iter().zip(&values) {
        match point.get_mut(symbol) {
            Some(coordinate) if is_approximate => {
                *coordinate = Some(call.get(place, |_| value.to_approximation())?)
            }
            _ => {
                replaced.push(symbol);
                images.push(call.get(place, |_| value.to_polynomial(&ring))?);
            }
        }
    }
    let is_solution = matches!(call.value(1), Value::Solution(_));
    if !is_solution {
        warn_of_representative(call, &ring, |g| {
            let images = images.iter().map(|image| image.move_to(g.ring(), context));
            g.substitute(&replaced, &images.gather::<crate::error::Result<Vec<_>>>()?, context)
        });
    }
    let image = |f: &Polynomial| {
        let f = f.substitute(&replaced, &images, context)?;
        if is_approximate {
            return Ok(f.approximate(&point, context)?.into());
        }
        let exact = Value::from(f);
        Ok(exact.as_number().filter(|_| is_solution).map_or(exact, Value::from))
    };
    call.get(0, |value| map_polynomials(value, &ring, context, &image))
}
