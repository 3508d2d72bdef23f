//! Takes a value as the kind that an operation needs, or says what it is instead.

use super::Value;
use super::sized_list::Field;
use crate::algebra::{Degree, Ideal, Module, Number, Order, Polynomial, Ring, Vector};
use crate::error::Error;
use crate::formats::Format;
use crate::runtime::{Context, Gather};
use crate::syntax::{Diagnostic, Outcome};
use num_bigint::BigInt;

pub fn no_ring() -> Diagnostic {
    Diagnostic::new("there is no current ring")
        .hint("declare one, as in ring R = QQ[x, y], or take a value's with `use I`")
}

impl Value {
    pub fn expected(&self, wanted: &str) -> Diagnostic {
        let diagnostic =
            Diagnostic::new(format!("expected {wanted}, found {}", self.kind())).maybe_hint(self.hint());
        if matches!(self, Self::Nothing) {
            diagnostic
        } else {
            diagnostic.note(format!("its value is {}", self.abridged(60)))
        }
    }

    pub fn to_bool(&self) -> Outcome<bool> {
        if let Self::Bool(value) = self { Ok(*value) } else { Err(self.expected("true or false")) }
    }

    /// A number, or a constant polynomial over QQ or ZZ. Residues have no size, so they are none.
    pub fn as_number(&self) -> Option<Number> {
        match self {
            Self::Number(number) => Some(number.clone()),
            Self::Polynomial(f) if f.ring().coefficients().are_numbers() => f.as_number().map(Number::from),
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
                Err(Diagnostic::new(format!(
                    "expected an integer from {least} to {most}, found {}",
                    self.abridged(40)
                )))
            }
        }
    }

    pub fn to_text(&self) -> Outcome<&str> {
        if let Self::Text(text) = self { Ok(text.as_str()) } else { Err(self.expected("a string")) }
    }

    pub fn to_format(&self) -> Outcome<Format> {
        Format::named(self.to_text()?)
    }

    pub fn to_list(&self) -> Outcome<&[Self]> {
        match self {
            Self::List(items) => Ok(items),
            Self::Ideal(_) | Self::Module(_) => {
                Err(self.expected("a list").hint("gens(I) lists the generators"))
            }
            _ => Err(self.expected("a list")),
        }
    }

    /// The entries of a list; any other value counts as a list of one.
    pub fn entries(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { std::slice::from_ref(self) }
    }

    /// The coordinates of a solution with their names, which leaves out the multiplicity.
    pub fn to_coordinates(&self) -> Outcome<&[Field]> {
        if let Self::Solution(fields) = self {
            Ok(&fields[..fields.len() - 1])
        } else {
            Err(self.expected("a solution"))
        }
    }

    pub fn to_order(&self) -> Outcome<&Order> {
        if let Self::Order(order) = self {
            Ok(order)
        } else {
            Err(self.expected("an order, such as lex or grevlex"))
        }
    }

    /// An integer, or a list of them.
    pub fn to_degree(&self) -> Outcome<Degree> {
        const LARGEST: i64 = 1 << 48;
        Ok(Degree(
            self.entries().iter().map(|entry| entry.to_bounded(-LARGEST, LARGEST)).collect::<Outcome<_>>()?,
        ))
    }

    pub fn to_degrees(&self) -> Outcome<Vec<Degree>> {
        self.to_list()?.iter().map(Self::to_degree).gather()
    }

    /// A list of constants, or a solution.
    pub fn to_point(&self, ring: &Ring) -> Outcome<Vec<Polynomial>> {
        match self {
            Self::Solution(_) => {
                let fields = self.to_coordinates()?;
                let coordinate = |name: &String| match fields.iter().find(|(own, _)| **own == **name) {
                    Some((_, value)) => value.to_polynomial(ring),
                    None => Err(Diagnostic::new(format!("the solution has no coordinate {name}"))),
                };
                ring.names().iter().map(coordinate).gather()
            }
            Self::List(_) => self.to_polynomials(ring),
            _ => Err(self.expected("a point, such as [1, 0]")),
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
            return Err(Diagnostic::new(format!(
                "this variable is ambiguous, since {a} equals {b} in the ring"
            )));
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
            _ => Err(self.expected("a polynomial").maybe_hint(self.exact_substitute())),
        }
    }

    /// The entries of a list or the generators of an ideal; numbers go into `ring`.
    pub fn to_polynomials(&self, ring: &Ring) -> Outcome<Vec<Polynomial>> {
        match self {
            Self::Ideal(ideal) => Ok(ideal.generators().to_vec()),
            Self::List(items) => items.iter().map(|item| item.to_polynomial(ring)).gather(),
            _ => Err(self.expected("a list of polynomials")),
        }
    }

    /// An ideal, or that of a list or a polynomial. `ring` serves if the value has none.
    pub fn to_ideal(&self, ring: &Ring, context: &Context) -> Outcome<Ideal> {
        let ring = self.ring().unwrap_or(ring);
        let generators = match self {
            Self::Ideal(ideal) => return Ok(Ideal::clone(ideal)),
            Self::List(_) => self.to_polynomials(ring)?,
            Self::Polynomial(_) | Self::Number(_) => vec![self.to_polynomial(ring)?],
            _ => return Err(self.expected("an ideal")),
        };
        Ok(Ideal::new(ring, &generators, context)?)
    }

    pub fn to_vector(&self, ring: &Ring) -> Outcome<Vector> {
        match self {
            Self::List(_) => self.to_polynomials(ring),
            _ => Err(self.expected("a vector, such as [x, 1]")),
        }
    }

    /// Lists of polynomials of `ring`, all of one length. A message calls each a `noun`.
    pub fn to_rows(&self, ring: &Ring, noun: &str, context: &Context) -> Outcome<Vec<Vector>> {
        let row = |row: &Self| Ok(Polynomial::all_aligned(&row.to_polynomials(ring)?, ring, context)?);
        let rows = self.to_list()?.iter().map(row).gather::<Outcome<Vec<_>>>()?;
        require_rectangular(&rows, noun)?;
        Ok(rows)
    }

    /// Whether this is a module, or a list of vectors.
    pub fn has_vectors(&self) -> bool {
        matches!(self, Self::Module(_))
            || matches!(self, Self::List(items) if matches!(items.first(), Some(Self::List(_))))
    }

    /// The length of the vectors, and the vectors. A polynomial counts as one of length 1.
    pub fn to_vectors(&self, ring: &Ring, context: &Context) -> Outcome<(usize, Vec<Vector>)> {
        Ok(match self {
            Self::Module(module) => (module.rank(), module.generators()),
            _ if self.has_vectors() => {
                self.to_rows(ring, "vector", context).map(|rows| (rows[0].len(), rows))?
            }
            _ => (1, self.to_polynomials(ring)?.into_iter().map(|f| vec![f]).gather()),
        })
    }

    pub fn to_module(&self, ring: &Ring, context: &Context) -> Outcome<Module> {
        match self {
            Self::Module(module) => Ok(Module::clone(module)),
            _ if self.has_vectors() => {
                let (rank, vectors) = self.to_vectors(ring, context)?;
                Ok(Module::new(ring, rank, &vectors, context)?)
            }
            _ => Err(self.expected("a module or a list of vectors")),
        }
    }

    /// A module to combine with `other`. One without generators takes its vectors' length from that.
    pub fn to_module_like(&self, other: &Module, context: &Context) -> Outcome<Module> {
        match self {
            Self::List(items) if items.is_empty() => {
                Ok(Module::new(other.ring(), other.rank(), &[], context)?)
            }
            Self::Module(module) if module.generator_count() == 0 => {
                Ok(Module::new(module.ring(), other.rank(), &[], context)?)
            }
            _ => self.to_module(other.ring(), context),
        }
    }
}

/// Both as modules, if one is a module and the other can stand for one.
pub fn as_modules(left: &Value, right: &Value, context: &Context) -> Outcome<Option<(Module, Module)>> {
    Ok(match (left, right) {
        (Value::Module(module), Value::Module(_) | Value::List(_)) => {
            let right = right.to_module_like(module, context)?;
            Some((left.to_module_like(&right, context)?, right))
        }
        (Value::List(_), Value::Module(_)) => as_modules(right, left, context)?.map(|(a, b)| (b, a)),
        _ => None,
    })
}

pub fn require_rectangular<T>(rows: &[impl AsRef<[T]>], noun: &str) -> Outcome<()> {
    let length = |index: usize| rows[index].as_ref().len();
    match (0..rows.len()).find(|&index| length(index) != length(0)) {
        Some(odd) => Err(Diagnostic::new(format!(
            "{noun} 1 has length {}, but {noun} {} has length {}",
            length(0),
            odd + 1,
            length(odd)
        ))),
        None => Ok(()),
    }
}

/// Explains a division by a number that is zero only in this ring.
pub fn vanishing_denominator(error: Error, number: &Number, ring: &Ring) -> Diagnostic {
    let denominator = Value::from(number.rational().denom().clone()).abridged(40);
    let (diagnostic, coefficients) = (Diagnostic::from(error.clone()), ring.coefficients());
    match error {
        Error::DivisionByZero => diagnostic.note(format!("{denominator} is 0 in {coefficients}")),
        Error::InexactDivision => diagnostic.note(format!("{denominator} has no inverse in {coefficients}")),
        _ => diagnostic,
    }
}
