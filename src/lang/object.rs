//! Values that leave a session and may go back into one.

use super::evaluation::{MAX_DEPTH, Value};
use super::values::layout::laid_out;
use super::values::sized_list::{Role, SizedList};
use super::values::value::start_of;
use super::values::{Value as Own, dict::Dict};
use crate::formats::Markup;
use crate::runtime::{Context, Gather};
use crate::syntax::{Diagnostic, Outcome};
use std::fmt;
use std::sync::Arc;

/// A value as the language has it. A [`Value`] is a copy in plain data; this still is a matrix, a picture or an
/// approximation with its bounds, and costs nothing to pass on. It may go to any thread and into any session.
///
/// A function, and a list inside 64 others, become their text.
///
/// ```
/// use gbs::{Sandbox, Session};
///
/// let mut session = Session::new(Sandbox)?;
/// let matrix = session.apply("matrix([[1, 2], [3, 4]])", &[], drop)?.unwrap();
/// assert_eq!(matrix.kind(), "matrix");
/// assert_eq!(matrix.entries().last().unwrap().to_string(), "vector([3, 4])");
/// assert_eq!(matrix.laid_out(80, 1000), "[ 1  2 ]\n[ 3  4 ]");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Object(pub(super) Own);

/// Without what belongs to one thread, or would overflow a small stack.
fn detached(value: &Own, depth: usize, context: &Context) -> Outcome<Own> {
    let extent = value.extent();
    if !extent.has_function && depth + extent.depth() <= MAX_DEPTH {
        return Ok(value.clone());
    }
    context.check()?;
    let inner = |value: &Own| detached(value, depth + 1, context);
    Ok(match value {
        Own::List(items) if depth < MAX_DEPTH => items.iter().map(inner).gather::<Outcome<Vec<_>>>()?.into(),
        Own::Record(fields) | Own::Solution(fields) if depth < MAX_DEPTH => {
            let fields = fields.iter().map(|(name, value)| Ok((Arc::clone(name), inner(value)?)));
            Own::Record(SizedList::new(fields.gather::<Outcome<_>>()?))
        }
        Own::Dict(own) if depth < MAX_DEPTH => {
            let mut dict = Dict::new();
            own.pairs().try_for_each(|(key, value)| dict.insert(&inner(key)?, inner(value)?, context))?;
            dict.into()
        }
        other => context.text_of(other)?.into(),
    })
}

impl Object {
    pub(super) fn of(value: &Own, context: &Context) -> Outcome<Self> {
        detached(value, 0, context).map(Self)
    }

    fn if_shallow(value: Own) -> Outcome<Self> {
        if value.extent().depth() > MAX_DEPTH {
            return Err(Diagnostic::new(format!(
                "this is nested too deeply: the limit is {MAX_DEPTH} levels"
            )));
        }
        value.within_limits().map(Self)
    }

    /// Fails if it is too long, or more than 64 levels deep.
    ///
    /// ```
    /// use gbs::{Object, Value};
    ///
    /// let pair = Object::list(vec![Value::Bool(true).try_into()?, Object::list(Vec::new())?])?;
    /// assert_eq!(Object::record(vec![("pair".into(), pair)])?.to_string(), "{pair: [true, []]}");
    /// # Ok::<(), gbs::Diagnostic>(())
    /// ```
    pub fn list(entries: Vec<Self>) -> Result<Self, Diagnostic> {
        Self::if_shallow(Own::list(entries.into_iter().map(|entry| entry.0)))
    }

    /// Fails as [`Self::list`] does, and if two fields have one name.
    pub fn record(fields: Vec<(String, Self)>) -> Result<Self, Diagnostic> {
        let mut names = rustc_hash::FxHashSet::default();
        if let Some((name, _)) = fields.iter().find(|(name, _)| !names.insert(name)) {
            return Err(Diagnostic::new(format!("the field `{name}` is given twice")));
        }
        Self::if_shallow(Own::Record(SizedList::new(
            fields.into_iter().map(|(name, value)| (name.into(), value.0)).gather(),
        )))
    }

    /// One of `boolean`, `number`, `approximation`, `string`, `list`, `matrix`, `vector`, `record`, `solution`,
    /// `dictionary`, `polynomial`, `ideal`, `module`, `ring`, `map`, `betti`, `steps`, `picture` and `other`. A later
    /// version may have more.
    pub fn kind(&self) -> &'static str {
        match &self.0 {
            Own::Bool(_) => "boolean",
            Own::Number(_) => "number",
            Own::Decimal(_) | Own::Approximation(_) => "approximation",
            Own::Text(_) => "string",
            Own::List(items) if items.role == Role::Matrix => "matrix",
            Own::List(items) if items.role == Role::Vector => "vector",
            Own::List(_) => "list",
            Own::Record(_) => "record",
            Own::Solution(_) => "solution",
            Own::Dict(_) => "dictionary",
            Own::Polynomial(_) => "polynomial",
            Own::Ideal(_) => "ideal",
            Own::Module(_) => "module",
            Own::Ring(_) => "ring",
            Own::RingMap(_) => "map",
            Own::Betti(_) => "betti",
            Own::Steps(_) => "steps",
            Own::Picture(_) => "picture",
            _ => "other",
        }
    }

    /// Those of a list or a vector, the rows of a matrix, or the pairs of a dictionary. Anything else has none.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = Self> + Send + Sync + use<> {
        let (whole, count) = match &self.0 {
            Own::List(items) => (self.0.clone(), items.len()),
            Own::Dict(dict) => (self.0.clone(), dict.keys.len()),
            _ => (Own::Nothing, 0),
        };
        (0..count).map(move |index| match &whole {
            Own::Dict(dict) => Self(vec![dict.keys[index].clone(), dict.values[index].clone()].into()),
            list => Self(list.entries()[index].clone()),
        })
    }

    /// What `value.name` can give.
    pub fn fields(&self) -> Vec<(String, Self)> {
        match self.0.clone().into_fields() {
            Own::Record(fields) => {
                fields.iter().map(|(name, value)| (name.to_string(), Self(value.clone()))).gather()
            }
            _ => Vec::new(),
        }
    }

    /// Roughly the words that it takes. What may need a Gröbner basis counts as millions.
    pub fn weight(&self) -> usize {
        self.0.extent().weight
    }

    /// A copy in plain data.
    pub fn to_value(&self) -> Value {
        Value::copied(&self.0, 0, None).unwrap_or_else(|_| Value::Other(self.to_string()))
    }

    /// As a terminal of this width shows it. After `limit` characters it ends with `...`, and the rest costs nothing.
    pub fn laid_out(&self, width: usize, limit: usize) -> String {
        start_of(laid_out(&self.0, Some(width)), limit).unwrap_or_else(|start| start + "...")
    }

    /// Steps as Markdown, with formulas between dollar signs; `None` for another kind.
    pub fn to_markdown(&self) -> Option<String> {
        if let Own::Steps(steps) = &self.0 { Some(steps.told(Markup::Markdown)) } else { None }
    }
}

/// Fails as [`Object::list`] does. [`Value::Other`] becomes a string.
impl TryFrom<Value> for Object {
    type Error = Diagnostic;

    fn try_from(value: Value) -> Result<Self, Diagnostic> {
        Ok(Self(match value {
            Value::Bool(holds) => holds.into(),
            Value::Number(number) => Own::Number(number.into()),
            Value::Decimal(decimal) => Own::Decimal(Arc::new(decimal)),
            Value::Text(text) | Value::Other(text) => text.into(),
            Value::List(items) => {
                return Self::list(items.into_iter().map(Self::try_from).gather::<Outcome<_>>()?);
            }
            Value::Record(fields) => {
                let fields = fields.into_iter().map(|(name, value)| Ok((name, value.try_into()?)));
                return Self::record(fields.gather::<Outcome<_>>()?);
            }
            Value::Polynomial(f) => f.into(),
            Value::Ideal(ideal) => ideal.into(),
            Value::Module(module) => module.into(),
            Value::BettiTable(table) => table.into(),
            Value::Ring(ring) => ring.into(),
        }))
    }
}

/// As `str` gives it.
impl fmt::Display for Object {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Object {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Object").field(&format_args!("{self}")).finish()
    }
}
