//! The values of the language, and their text.

use super::dict::Dict;
use super::rational_function::RationalFunction;
use super::scope::Closure;
use super::sized_list::{Field, Role, SizedList};
use crate::algebra::{
    Approximation, BettiTable, Coefficients, Decimal, Degree, Ideal, Module, Number, Order, Polynomial, Ring,
    RingMap,
};
use crate::formats::{Markup, Picture, Steps};
use crate::runtime::Gather;
use crate::syntax::{Text, quote};
use num_bigint::BigInt;
use send_wrapper::SendWrapper;
use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

/// A built-in function, by its place in their table.
#[derive(Clone, Copy)]
pub struct BuiltinId {
    pub index: usize,
    pub signature: &'static &'static str,
}

// Each entry of a list takes this much.
const _: () = assert!(size_of::<Value>() <= 32);

/// Values are never shared: a list is copied when one of its holders changes it.
#[derive(Clone)]
pub enum Value {
    /// What a statement, or a call such as `print`, gives.
    Nothing,
    Bool(bool),
    Number(Number),
    Text(Arc<Text>),
    List(Arc<SizedList<Value>>),
    Record(Arc<SizedList<Field>>),
    /// A record, of which a list prints as a table.
    Solution(Arc<SizedList<Field>>),
    Dict(Arc<Dict>),
    /// An irrational coordinate of a solution.
    Decimal(Arc<Decimal>),
    /// What is computed from those, and from roots and angles.
    Approximation(Arc<Approximation>),
    /// Only the thread that made it may touch it.
    Function(SendWrapper<Rc<Closure>>),
    Builtin(BuiltinId),
    Polynomial(Polynomial),
    RationalFunction(Arc<RationalFunction>),
    RingMap(Arc<RingMap>),
    Ideal(Arc<Ideal>),
    Module(Arc<Module>),
    Betti(Arc<BettiTable>),
    Ring(Ring),
    Coefficients(Arc<Coefficients>),
    Order(Arc<Order>),
    Steps(Arc<Steps>),
    Picture(Arc<Picture>),
}

impl Value {
    pub const ZERO: Self = Self::Number(Number::Small(0));

    /// This is a machine integer already.
    #[inline(always)]
    pub fn set_small(&mut self, small: i64) {
        if let Self::Number(Number::Small(own)) = self {
            *own = small;
        }
    }

    pub fn list<T: Into<Self>>(items: impl IntoIterator<Item = T>) -> Self {
        Self::List(SizedList::new(items.into_iter().map(Into::into).gather()))
    }

    pub fn record<'a>(fields: impl IntoIterator<Item = (&'a str, Self)>) -> Self {
        Self::Record(SizedList::new(fields.into_iter().map(|(name, value)| (name.into(), value)).gather()))
    }

    #[inline]
    pub fn as_small(&self) -> Option<i64> {
        if let Self::Number(Number::Small(small)) = self { Some(*small) } else { None }
    }

    /// What a message calls a value of this kind.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Nothing => "nothing",
            Self::Bool(_) => "a boolean",
            Self::Number(number) if number.integer().is_some() => "an integer",
            Self::Number(_) => "a fraction",
            Self::Text(_) => "a string",
            Self::List(items) if items.role == Role::Matrix => "a matrix",
            Self::List(items) if items.role == Role::Vector => "a vector",
            Self::List(_) => "a list",
            Self::Dict(_) => "a dictionary",
            Self::RationalFunction(_) => "a fraction of polynomials",
            Self::RingMap(_) => "a ring map",
            Self::Record(_) => "a record",
            Self::Solution(_) => "a solution",
            Self::Decimal(_) | Self::Approximation(_) => "an approximation",
            Self::Function(_) | Self::Builtin(_) => "a function",
            Self::Polynomial(_) => "a polynomial",
            Self::Ideal(_) => "an ideal",
            Self::Module(_) => "a module",
            Self::Betti(_) => "a Betti table",
            Self::Ring(_) => "a ring",
            Self::Coefficients(coefficients) if coefficients.is_field() => "a field",
            Self::Coefficients(_) => "a ring of coefficients",
            Self::Order(_) => "an order",
            Self::Steps(_) => "a worked computation",
            Self::Picture(_) => "a picture",
        }
    }

    /// A record with the fields that this value has; a value without any stays as it is.
    pub fn into_fields(self) -> Self {
        match self {
            Self::Betti(table) => {
                let mut fields: Vec<(&str, Self)> = vec![
                    ("totals", table.totals().into()),
                    ("rows", table.rows().to_vec().into()),
                    ("length", (table.totals().len() as i64 - 1).into()),
                    ("regularity", (table.first_row() + table.rows().len() as i64 - 1).into()),
                ];
                fields.extend((table.first_row() != 0).then(|| ("first_row", table.first_row().into())));
                fields.extend(table.degrees().map(|steps| ("degrees", steps.to_vec().into())));
                Self::record(fields)
            }
            Self::Solution(fields) => Self::Record(fields),
            Self::Decimal(decimal) => {
                let [re, im] = decimal.parts().map(|part| Self::Number(part.into()));
                Self::record([("re", re), ("im", im)])
            }
            Self::Approximation(value) => Self::Decimal(Arc::new(value.to_decimal())).into_fields(),
            Self::RingMap(map) => Self::record([
                ("source", map.source.clone().into()),
                ("target", map.target.clone().into()),
                ("images", map.images.clone().into()),
            ]),
            Self::Module(module) if let Some(shifts) = module.shifts() => {
                Self::record([("degrees", shifts.into())])
            }
            Self::Number(_) => Self::record([("re", self), ("im", 0i64.into())]),
            other => other,
        }
    }

    /// What to do with this value where it does not serve.
    pub fn hint(&self) -> Option<&'static str> {
        match self {
            Self::Solution(_) => {
                Some("s.x is a coordinate of a solution s, and coordinates(s) lists them all")
            }
            _ => self.is_approximate().then_some("an approximation v has the rational parts v.re and v.im"),
        }
    }

    pub fn is_callable(&self) -> bool {
        matches!(self, Self::Function(_) | Self::Builtin(_) | Self::Ring(_) | Self::RingMap(_))
    }

    /// Whether the two are copies of one value, which is quick to tell and implies equality.
    pub fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::Number(a), Self::Number(b)) => a == b,
            (Self::Text(a), Self::Text(b)) => a.as_str() == b.as_str(),
            (Self::Dict(a), Self::Dict(b)) => Arc::ptr_eq(a, b),
            (Self::Approximation(a), Self::Approximation(b)) => Arc::ptr_eq(a, b),
            (Self::RingMap(a), Self::RingMap(b)) => Arc::ptr_eq(a, b),
            (Self::List(a), Self::List(b)) => Arc::ptr_eq(a, b),
            (Self::Record(a), Self::Record(b)) | (Self::Solution(a), Self::Solution(b)) => Arc::ptr_eq(a, b),
            (Self::Decimal(a), Self::Decimal(b)) => a == b,
            (Self::Function(a), Self::Function(b)) => Rc::ptr_eq(a, b),
            (Self::Builtin(a), Self::Builtin(b)) => a.signature == b.signature,
            (Self::Polynomial(f), Self::Polynomial(g)) => f.is_same(g),
            (Self::Ideal(i), Self::Ideal(j)) => std::ptr::eq(i.generators(), j.generators()),
            (Self::Module(a), Self::Module(b)) => Arc::ptr_eq(a, b),
            (Self::Betti(a), Self::Betti(b)) => a == b,
            (Self::Ring(a), Self::Ring(b)) => a == b,
            (Self::Coefficients(a), Self::Coefficients(b)) => a == b,
            (Self::Order(a), Self::Order(b)) => a == b,
            (Self::Steps(a), Self::Steps(b)) => Arc::ptr_eq(a, b),
            (Self::Picture(a), Self::Picture(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }

    /// The ring of a polynomial, an ideal or a module, or of the first one in a list.
    pub fn ring(&self) -> Option<&Ring> {
        match self {
            Self::Polynomial(f) => Some(f.ring()),
            Self::RationalFunction(fraction) => Some(fraction.numerator.ring()),
            Self::Ideal(ideal) => Some(ideal.ring()),
            Self::Module(module) => Some(module.ring()),
            Self::List(items) => items.iter().find_map(Self::ring),
            _ => None,
        }
    }

    /// The text as it stands inside a list, where a string has its quotes.
    pub fn quoted(&self) -> impl fmt::Display {
        fmt::from_fn(move |f| match self {
            Self::Text(text) => f.write_str(&quote(text)),
            other => fmt::Display::fmt(other, f),
        })
    }

    /// The quoted text if it has at most `limit` characters, or else its start. The rest is never
    /// formatted, so this is cheap for a huge value.
    pub fn within(&self, limit: usize) -> Result<String, String> {
        start_of(self.quoted(), limit)
    }

    pub fn abridged(&self, limit: usize) -> String {
        self.within(limit).unwrap_or_else(|start| start + "...")
    }
}

/// All of a text that has at most `limit` characters, or else its start.
pub fn start_of(whole: impl fmt::Display, limit: usize) -> Result<String, String> {
    struct Limited(String, usize);
    impl fmt::Write for Limited {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            piece.chars().try_for_each(|character| {
                self.1 = self.1.checked_sub(1).ok_or(fmt::Error)?;
                self.0.push(character);
                Ok(())
            })
        }
    }
    let mut text = Limited(String::new(), limit);
    match fmt::write(&mut text, format_args!("{whole}")) {
        Ok(()) => Ok(text.0),
        Err(_) => Err(text.0),
    }
}

/// Writes the items with a separator between them.
pub fn joined<T: fmt::Display>(items: impl Iterator<Item = T> + Clone, separator: &str) -> impl fmt::Display {
    fmt::from_fn(move |f| {
        items
            .clone()
            .enumerate()
            .try_for_each(|(index, item)| write!(f, "{}{item}", if index == 0 { "" } else { separator }))
    })
}

fn bracketed<T: fmt::Display>(items: impl Iterator<Item = T> + Clone) -> impl fmt::Display {
    fmt::from_fn(move |f| write!(f, "[{}]", joined(items.clone(), ", ")))
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nothing => f.write_str("nothing"),
            Self::Bool(value) => value.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => f.write_str(text),
            Self::List(items) if items.role == Role::Matrix => {
                write!(f, "matrix({})", bracketed(items.iter().map(|row| bracketed(row.entries().iter()))))
            }
            Self::List(items) if items.role == Role::Vector => {
                write!(f, "vector({})", bracketed(items.iter()))
            }
            Self::List(items) => bracketed(items.iter().map(Self::quoted)).fmt(f),
            Self::Dict(dict) if dict.keys.is_empty() => f.write_str("dict()"),
            Self::Dict(dict) => {
                let pairs =
                    dict.pairs().map(|(key, value)| bracketed([key, value].into_iter().map(Self::quoted)));
                write!(f, "dict({})", bracketed(pairs))
            }
            Self::Approximation(value) => value.to_decimal().fmt(f),
            Self::RationalFunction(fraction) => {
                write!(f, "({})/({})", fraction.numerator, fraction.denominator)
            }
            Self::RingMap(map) => write!(f, "ring_map({}, {})", map.source, bracketed(map.images.iter())),
            Self::Decimal(decimal) => decimal.fmt(f),
            Self::Record(fields) | Self::Solution(fields) => {
                let fields = fields
                    .iter()
                    .map(|(name, value)| fmt::from_fn(move |f| write!(f, "{name}: {}", value.quoted())));
                write!(f, "{{{}}}", joined(fields, ", "))
            }
            Self::Function(function) => f.write_str(function.heading()),
            Self::Builtin(builtin) => write!(f, "fn {}", builtin.signature),
            Self::Polynomial(polynomial) => polynomial.fmt(f),
            Self::Ideal(ideal) => ideal.fmt(f),
            Self::Module(module) => module.fmt(f),
            Self::Betti(table) => table.fmt(f),
            Self::Ring(ring) => ring.fmt(f),
            Self::Coefficients(coefficients) => coefficients.fmt(f),
            Self::Order(order) => order.fmt(f),
            Self::Steps(steps) => f.write_str(&steps.told(Markup::Plain)),
            Self::Picture(picture) => f.write_str(&picture.text()),
        }
    }
}

macro_rules! value_from {
    ($($source:ty => |$value:ident| $built:expr,)*) => {$(
        impl From<$source> for Value {
            #[inline]
            fn from($value: $source) -> Self {
                $built
            }
        }
    )*};
}

value_from! {
    bool => |value| Self::Bool(value),
    i64 => |value| Self::Number(Number::Small(value)),
    usize => |value| Self::Number(Number::Small(value as i64)),
    BigInt => |value| Self::Number(value.into()),
    Number => |value| Self::Number(value),
    String => |value| Self::Text(Arc::new(value.into())),
    &str => |value| String::from(value).into(),
    Dict => |value| Self::Dict(Arc::new(value)),
    Polynomial => |value| Self::Polynomial(value),
    Ideal => |value| Self::Ideal(Arc::new(value)),
    Module => |value| Self::Module(Arc::new(value)),
    BettiTable => |value| Self::Betti(Arc::new(value)),
    Ring => |value| Self::Ring(value),
    Coefficients => |value| Self::Coefficients(Arc::new(value)),
    Rc<Closure> => |value| Self::Function(SendWrapper::new(value)),
    Degree => |value| if let [sole] = value.0[..] { sole.into() } else { Self::list(value.0) },
    Order => |value| Self::Order(Arc::new(value)),
}

impl<T: Into<Self>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Self {
        Self::list(items)
    }
}
