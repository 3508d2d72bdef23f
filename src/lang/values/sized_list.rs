//! The entries of a list or a record, with their count, weight and depth kept up to date.
//!
//! Invariant: a value that a script holds is within [`MAX_DEPTH`], so it is safe to walk and to drop by
//! recursion; and within [`MAX_ENTRIES`], so a walk ends even if the entries share their parts.

use super::Value;
use crate::algebra::Number;
use crate::runtime::Context;
use crate::syntax::{Diagnostic, Outcome};
use std::sync::Arc;

/// As deep as the text of a script may nest, so that each value can be written as one.
const MAX_DEPTH: u32 = 2000;
/// More would take many gigabytes.
pub const MAX_ENTRIES: usize = 100_000_000;
/// Work on values that weigh less than this is over at once.
pub const LIGHT: usize = 1 << 12;

#[derive(Clone, Copy, Default)]
pub struct Extent {
    /// Those of inner lists included.
    entries: usize,
    /// Roughly the words that it takes. What may need a basis counts as heavy.
    pub weight: usize,
    /// These two never shrink when an entry is replaced.
    depth: u32,
    pub has_function: bool,
}

pub type Field = (Arc<str>, Value);

pub trait Entry {
    fn value(&mut self) -> &mut Value;
}

impl Entry for Value {
    fn value(&mut self) -> &mut Value {
        self
    }
}

impl Entry for Field {
    fn value(&mut self) -> &mut Value {
        &mut self.1
    }
}

/// What a list or a record stands for. That tells what `in` and the operators do with it, and how it prints.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Role {
    /// Its entries tell.
    #[default]
    Open,
    /// They generate a module, even if they are constant or none.
    Generators,
    /// They only look like vectors, as factors with their exponents do.
    Tuples,
    /// The records of `groebner_cases`, which print as a table.
    Cases,
    /// Its entries are vectors of one length.
    Matrix,
    /// Its entries are numbers, polynomials or approximations.
    Vector,
    /// The record of `factor`.
    Factorization,
    /// The record of `hilbert`.
    HilbertSeries,
}

#[derive(Clone)]
pub struct SizedList<T> {
    entries: Vec<T>,
    extent: Extent,
    pub role: Role,
}

#[inline]
pub fn check_length(length: usize) -> Outcome<()> {
    if length > MAX_ENTRIES {
        return Err(Diagnostic::new(format!("this would be too long: the limit is {MAX_ENTRIES} entries")));
    }
    Ok(())
}

/// To be called before a list is made in one piece.
pub fn reserve_list(length: usize, context: &Context) -> Outcome<()> {
    check_length(length)?;
    Ok(context.reserve(length * size_of::<Value>())?)
}

impl Extent {
    pub fn depth(self) -> usize {
        self.depth as usize
    }

    #[inline]
    fn add(&mut self, inner: Self) {
        self.entries = self.entries.saturating_add(inner.entries + 1);
        self.weight = self.weight.saturating_add(inner.weight);
        (self.depth, self.has_function) =
            (self.depth.max(inner.depth + 1), self.has_function || inner.has_function);
    }

    /// Whether a value of this extent may have the other so many levels down.
    #[inline]
    pub fn check_holding(self, inner: Self, levels: usize) -> Outcome<()> {
        if self.depth.max(inner.depth.saturating_add(levels as u32)) > MAX_DEPTH {
            return Err(Diagnostic::new(format!(
                "this is nested too deeply: the limit is {MAX_DEPTH} levels"
            )));
        }
        check_length(self.entries.saturating_add(inner.entries))
    }
}

impl<T: Entry> SizedList<T> {
    pub fn new(mut entries: Vec<T>) -> Arc<Self> {
        let mut extent = Extent::default();
        entries.iter_mut().for_each(|entry| extent.add(entry.value().extent()));
        Arc::new(Self { entries, extent, role: Role::Open })
    }

    pub fn with_capacity(capacity: usize) -> Self {
        Self { entries: Vec::with_capacity(capacity), extent: Extent::default(), role: Role::Open }
    }

    #[inline(always)]
    pub fn push(&mut self, mut entry: T) {
        self.extent.add(entry.value().extent());
        self.entries.push(entry);
    }

    pub fn change<R>(&mut self, at: usize, change: impl FnOnce(&mut Value) -> R) -> R {
        let (value, extent) = (self.entries[at].value(), &mut self.extent);
        let old = value.extent();
        let result = change(value);
        (extent.entries, extent.weight) =
            (extent.entries - old.entries - 1, extent.weight.saturating_sub(old.weight));
        extent.add(value.extent());
        result
    }
}

impl SizedList<Value> {
    /// As `push`, but the value is made in its place.
    #[inline(always)]
    pub fn push_small(&mut self, small: i64) {
        self.extent.add(Extent { weight: 1, ..Extent::default() });
        self.entries.push(Value::ZERO);
        if let Some(last) = self.entries.last_mut() {
            last.set_small(small)
        }
    }

    /// For a change that leaves the entry's extent as it is.
    #[inline]
    pub fn entry_of_same_extent(&mut self, at: usize) -> Option<&mut Value> {
        self.entries.get_mut(at)
    }
}

impl<T> std::ops::Deref for SizedList<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.entries
    }
}

impl Value {
    #[inline]
    pub fn extent(&self) -> Extent {
        match self {
            Self::Number(Number::Small(_)) | Self::Bool(_) => Extent { weight: 1, ..Extent::default() },
            Self::List(items) => items.extent,
            _ => self.measured(),
        }
    }

    fn measured(&self) -> Extent {
        let weight = match self {
            Self::Record(fields) | Self::Solution(fields) => return fields.extent,
            Self::Dict(dict) => {
                let (mut both, keys) = (dict.values.extent, dict.keys.extent);
                both.add(Extent { depth: keys.depth.saturating_sub(1), ..keys });
                return both;
            }
            Self::Approximation(value) => 1 + (value.bits() + 3 * value.digits as usize) / 64,
            Self::Function(_) => return Extent { has_function: true, ..Extent::default() },
            Self::Number(number) => 1 + number.bits() as usize / 64,
            Self::Text(text) => 1 + text.len() / 64,
            Self::Decimal(decimal) => {
                1 + decimal.re.places.max(decimal.im.places).unsigned_abs() as usize / 8
            }
            Self::Polynomial(f)
                if f.ring().relations().is_empty() && f.ring().coefficients().symbols().is_empty() =>
            {
                f.weight()
            }
            Self::Polynomial(f) => f.weight().saturating_mul(64),
            Self::Ideal(_)
            | Self::Module(_)
            | Self::Ring(_)
            | Self::Steps(_)
            | Self::RingMap(_)
            | Self::RationalFunction(_) => LIGHT * LIGHT,
            _ => 1,
        };
        Extent { weight, ..Extent::default() }
    }

    pub fn in_role(mut self, role: Role) -> Self {
        match &mut self {
            Self::List(items) => Arc::make_mut(items).role = role,
            Self::Record(fields) => Arc::make_mut(fields).role = role,
            _ => {}
        }
        self
    }

    /// A list or a record that was just made, if it is within the limits.
    pub fn within_limits(self) -> Outcome<Self> {
        self.extent().check_holding(Extent::default(), 0).map(|()| self)
    }
}
