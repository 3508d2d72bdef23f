//! What a session gives back. None of it refers to the session, so it may outlive that and go to any thread.

use super::values;
use super::values::value::joined;
use crate::algebra::{BettiTable, Decimal, Ideal, Module, Polynomial, Ring};
use crate::runtime::{Context, Gather};
use crate::syntax::{Diagnostic, Outcome, quote};
use num_rational::BigRational;
use std::fmt;

/// Deeper values are given as text, so that a caller's stack need not be large to show or drop them.
pub(super) const MAX_DEPTH: usize = 64;

/// A value of the language.
///
/// ```
/// use gbs::{Sandbox, Session, Value};
///
/// let evaluation = Session::new(Sandbox)?.eval("ring R = QQ[x]; [x^2, 1/2]");
/// let Some(Value::List(items)) = evaluation.value() else { panic!() };
/// assert!(matches!(&items[..], [Value::Polynomial(f), Value::Number(_)] if f.degree() == Some(2)));
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Value {
    /// `true` or `false`.
    Bool(bool),
    /// An integer or a fraction.
    Number(BigRational),
    /// An irrational coordinate of a solution, or the digits that are right of another approximation.
    Decimal(Decimal),
    /// A string.
    Text(String),
    /// A list, a vector, or the rows of a matrix.
    List(Vec<Value>),
    /// A record or a solution, with its fields in order.
    Record(Vec<(String, Value)>),
    /// A polynomial.
    Polynomial(Polynomial),
    /// An ideal.
    Ideal(Ideal),
    /// A submodule of a free module.
    Module(Module),
    /// A table of Betti numbers.
    BettiTable(BettiTable),
    /// A ring.
    Ring(Ring),
    /// The text of anything else, such as a function, or a list inside 64 others. A later version may give
    /// such a value a variant of its own.
    Other(String),
}

/// One thing that code has shown.
///
/// ```
/// use gbs::{Output, Sandbox, Session};
///
/// let evaluation = Session::new(Sandbox)?.eval(r#"print("six times", 7); 6 * 7"#);
/// assert!(matches!(&evaluation.output[..], [Output::Line(line), Output::Value(_)] if line == "six times 7"));
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Output {
    /// What `print` wrote, without its end of line.
    Line(String),
    /// The value of a statement that is an expression.
    Value(Value),
}

/// All that came of some code. It displays as its output, a line each.
///
/// ```
/// let evaluation = gbs::Session::new(gbs::Sandbox)?.eval("1 + 1; 1/0; 3");
/// assert_eq!(evaluation.to_string(), "2\n");
/// assert_eq!(evaluation.error.unwrap().message(), "division by zero");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
#[must_use = "the code may have ended with an error"]
pub struct Evaluation {
    /// In order, up to any error.
    pub output: Vec<Output>,
    /// These ended nothing.
    pub warnings: Vec<Diagnostic>,
    /// What ended the code early. The statements before it have had their effect.
    pub error: Option<Diagnostic>,
}

impl Evaluation {
    /// The last value that the code gave; `None` if it gave none, or ended with an error.
    pub fn value(&self) -> Option<&Value> {
        let mut values = self
            .output
            .iter()
            .filter_map(|output| if let Output::Value(value) = output { Some(value) } else { None });
        values.next_back().filter(|_| self.error.is_none())
    }
}

impl Value {
    /// A copy of one that lies within `depth` others.
    pub(super) fn copied(value: &values::Value, depth: usize, context: Option<&Context>) -> Outcome<Self> {
        use values::Value as Own;
        context.map_or(Ok(()), Context::check)?;
        let inner = |value: &Own| Self::copied(value, depth + 1, context);
        Ok(match value {
            Own::Bool(value) => Self::Bool(*value),
            Own::Number(number) => Self::Number(number.rational().into_owned()),
            Own::Decimal(decimal) => Self::Decimal(Decimal::clone(decimal)),
            Own::Approximation(value) => Self::Decimal(value.to_decimal()),
            Own::Text(text) => Self::Text(text.to_string()),
            Own::List(items) if depth < MAX_DEPTH => {
                Self::List(items.iter().map(inner).gather::<Outcome<_>>()?)
            }
            Own::Record(fields) | Own::Solution(fields) if depth < MAX_DEPTH => Self::Record(
                fields
                    .iter()
                    .map(|(name, value)| Ok((name.to_string(), inner(value)?)))
                    .gather::<Outcome<_>>()?,
            ),
            Own::Polynomial(f) => Self::Polynomial(f.clone()),
            Own::Ideal(ideal) => Self::Ideal(Ideal::clone(ideal)),
            Own::Module(module) => Self::Module(Module::clone(module)),
            Own::Betti(table) => Self::BettiTable(BettiTable::clone(table)),
            Own::Ring(ring) => Self::Ring(ring.clone()),
            other => {
                Self::Other(context.map_or_else(|| Ok(other.to_string()), |context| context.text_of(other))?)
            }
        })
    }

    /// The text as it stands inside a list, where a string has its quotes.
    fn quoted(&self) -> impl fmt::Display {
        fmt::from_fn(move |f| match self {
            Self::Text(text) => f.write_str(&quote(text)),
            other => fmt::Display::fmt(other, f),
        })
    }
}

/// As `str` gives it.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(value) => value.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Decimal(decimal) => decimal.fmt(f),
            Self::Text(text) | Self::Other(text) => f.write_str(text),
            Self::List(items) => write!(f, "[{}]", joined(items.iter().map(Self::quoted), ", ")),
            Self::Record(fields) => {
                let fields = fields
                    .iter()
                    .map(|(name, value)| fmt::from_fn(move |f| write!(f, "{name}: {}", value.quoted())));
                write!(f, "{{{}}}", joined(fields, ", "))
            }
            Self::Polynomial(polynomial) => polynomial.fmt(f),
            Self::Ideal(ideal) => ideal.fmt(f),
            Self::Module(module) => module.fmt(f),
            Self::BettiTable(table) => table.fmt(f),
            Self::Ring(ring) => ring.fmt(f),
        }
    }
}

impl fmt::Display for Evaluation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.output.iter().try_for_each(|output| match output {
            Output::Line(line) => writeln!(f, "{line}"),
            Output::Value(value) => writeln!(f, "{value}"),
        })
    }
}
