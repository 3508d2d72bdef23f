//! Takes a value as the kind that an operation needs, or says what it is instead.

use super::value::Value;
use crate::algebra::{Context, Ideal, Order, Polynomial, Ring};
use crate::number::Number;
use crate::syntax::{Fault, Outcome};
use num_bigint::BigInt;

pub const MAX_LIST_LENGTH: usize = 100_000_000;

pub fn check_length(length: usize) -> Outcome<()> {
    if length > MAX_LIST_LENGTH {
        return Err(Fault::new(format!("this would be too long: the limit is {MAX_LIST_LENGTH} entries")));
    }
    Ok(())
}

pub fn no_ring() -> Fault {
    Fault::new("there is no current ring")
        .hint("declare one, as in ring R = QQ[x, y], or take a value's with `use I`")
}

impl Value {
    pub fn expected(&self, wanted: &str) -> Fault {
        let fault = Fault::new(format!("expected {wanted}, found {}", self.kind()));
        if matches!(self, Self::Nothing) {
            fault
        } else {
            fault.note(format!("its value is {}", self.abridged(60)))
        }
    }

    pub fn to_bool(&self) -> Outcome<bool> {
        if let Self::Bool(value) = self { Ok(*value) } else { Err(self.expected("true or false")) }
    }

    /// A number, or a constant polynomial over QQ. Residues of GF(p) have no size, so they are none.
    pub fn as_number(&self) -> Option<Number> {
        match self {
            Self::Number(number) => Some(number.clone()),
            Self::Polynomial(f) if f.ring().coefficients().is_rationals() => f.as_number().map(Number::from),
            _ => None,
        }
    }

    pub fn to_number(&self) -> Outcome<Number> {
        self.as_number().ok_or_else(|| self.expected("a number"))
    }

    pub fn to_integer(&self) -> Outcome<BigInt> {
        self.as_number().and_then(|number| number.integer()).ok_or_else(|| self.expected("an integer"))
    }

    /// An integer from `least` to `most`.
    pub fn to_bounded(&self, least: i64, most: i64) -> Outcome<i64> {
        match self.as_number() {
            Some(Number::Small(value)) if (least..=most).contains(&value) => Ok(value),
            _ => {
                self.to_integer()?;
                Err(Fault::new(format!(
                    "expected an integer from {least} to {most}, found {}",
                    self.abridged(40)
                )))
            }
        }
    }

    pub fn to_text(&self) -> Outcome<&str> {
        if let Self::Text(text) = self { Ok(text) } else { Err(self.expected("a string")) }
    }

    pub fn to_list(&self) -> Outcome<&[Self]> {
        match self {
            Self::List(items) => Ok(items),
            Self::Ideal(_) => Err(self.expected("a list").hint("gens(I) lists the generators of an ideal")),
            _ => Err(self.expected("a list")),
        }
    }

    /// The entries of a list; any other value counts as a list of one.
    pub fn entries(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { std::slice::from_ref(self) }
    }

    pub fn to_order(&self) -> Outcome<&Order> {
        if let Self::Order(order) = self {
            Ok(order)
        } else {
            Err(self.expected("an order, such as lex or grevlex"))
        }
    }

    /// A ring, or the ring of a value.
    pub fn to_ring(&self) -> Outcome<&Ring> {
        let ring = if let Self::Ring(ring) = self { Some(ring) } else { self.ring() };
        ring.ok_or_else(|| self.expected("a ring, an ideal or a polynomial"))
    }

    /// The index of a variable of `ring`.
    pub fn to_variable(&self, ring: &Ring, context: &Context) -> Outcome<usize> {
        let Self::Polynomial(f) = self else { return Err(self.expected("a variable")) };
        ring.require_same(f.ring())?;
        let index = f.as_variable().ok_or_else(|| self.expected("a variable"))?;
        // Under the relation x = y, the value of x is y, and the two cannot be told apart.
        if !ring.relations().is_empty()
            && let Some(twin) = f
                .ring()
                .variables(context)?
                .iter()
                .enumerate()
                .position(|(other, g)| other != index && g.as_variable() == Some(index))
        {
            let (a, b) = (&ring.names()[twin], &ring.names()[index]);
            return Err(Fault::new(format!("this variable is ambiguous, since {a} equals {b} in the ring")));
        }
        Ok(index)
    }

    /// A polynomial in its own ring, or a number in `ring`.
    pub fn to_polynomial(&self, ring: &Ring) -> Outcome<Polynomial> {
        match self {
            Self::Polynomial(f) => Ok(f.clone()),
            Self::Number(number) => {
                ring.constant(&number.rational()).map_err(|error| vanishing_denominator(error, number, ring))
            }
            _ => Err(self.expected("a polynomial")),
        }
    }

    /// The entries of a list or the generators of an ideal; numbers go into `ring`.
    pub fn to_polynomials(&self, ring: &Ring) -> Outcome<Vec<Polynomial>> {
        match self {
            Self::Ideal(ideal) => Ok(ideal.generators().to_vec()),
            Self::List(items) => items.iter().map(|item| item.to_polynomial(ring)).collect(),
            _ => Err(self.expected("a list of polynomials")),
        }
    }

    /// An ideal, or that of a list or a polynomial. `ring` serves if the value has none.
    pub fn to_ideal(&self, ring: &Ring, context: &Context) -> Outcome<Ideal> {
        let ring = self.ring().unwrap_or(ring);
        let generators = match self {
            Self::Ideal(ideal) => return Ok(ideal.clone()),
            Self::List(_) => self.to_polynomials(ring)?,
            Self::Polynomial(_) | Self::Number(_) => vec![self.to_polynomial(ring)?],
            _ => return Err(self.expected("an ideal")),
        };
        Ok(Ideal::new(ring, &generators, context)?)
    }
}

/// Explains a division by a number that is zero only in this ring.
pub fn vanishing_denominator(error: crate::algebra::Error, number: &Number, ring: &Ring) -> Fault {
    let denominator = Value::from(number.rational().denom().clone()).abridged(40);
    Fault::from(error).note(format!("{denominator} is 0 in {}", ring.coefficients()))
}
