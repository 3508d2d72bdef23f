//! A call of a built-in: its arguments, each taken as a kind and blamed by its place if it is not.

use crate::algebra::{Context, Ideal, Module, Polynomial, Random, Ring, Vector};
use crate::interp::calls::Slots;
use crate::interp::convert::no_ring;
use crate::interp::{Output, Value};
use crate::syntax::{Locate, Outcome, Source, Span};
use std::path::PathBuf;
use std::sync::Arc;

/// It holds nothing of the interpreter itself, so that it can run on any thread.
pub struct Call<'a> {
    pub(in crate::interp) context: &'a Context,
    pub output: &'a Output,
    pub random: &'a mut Random,
    pub source: &'a Arc<Source>,
    pub current_ring: Option<Ring>,
    pub(in crate::interp) slots: Slots,
    pub span: Span,
}

impl Call<'_> {
    pub fn context(&self) -> &Context {
        self.context
    }

    pub fn count(&self) -> usize {
        self.slots.len()
    }

    pub fn has(&self, index: usize) -> bool {
        self.slots[index].is_some()
    }

    pub fn value(&self, index: usize) -> &Value {
        self.slots[index].as_ref().map_or(&Value::Nothing, |(value, _)| value)
    }

    pub fn values(&self) -> impl Iterator<Item = &Value> + Clone {
        self.slots.iter().flatten().map(|(value, _)| value)
    }

    /// Converts an argument.
    pub fn get<'v, T>(&'v self, index: usize, convert: impl FnOnce(&'v Value) -> Outcome<T>) -> Outcome<T> {
        convert(self.value(index)).at(self.slots[index].as_ref().map_or(self.span, |&(_, span)| span))
    }

    /// Converts an argument, if it was given.
    pub fn optional<'v, T>(
        &'v self,
        index: usize,
        convert: impl FnOnce(&'v Value) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        self.has(index).then(|| self.get(index, convert)).transpose()
    }

    /// Relative to the script.
    pub fn path(&self, index: usize) -> Outcome<PathBuf> {
        Ok(self.source.resolve(crate::formats::expand_home(self.get(index, Value::to_text)?)))
    }

    /// The ring in which to take an argument: its own, another argument's, or the current one.
    pub fn ring_for(&self, index: usize) -> Outcome<Ring> {
        let given = self.value(index).ring().or_else(|| self.values().find_map(Value::ring));
        given.cloned().or_else(|| self.current_ring.clone()).ok_or_else(no_ring)
    }

    /// As [`Self::get`] for a conversion that needs a ring. A wrong kind is the better complaint.
    fn in_ring<T>(
        &self,
        index: usize,
        wanted: &str,
        convert: impl FnOnce(&Value, &Ring) -> Outcome<T>,
    ) -> Outcome<T> {
        self.get(index, |value| match self.ring_for(index) {
            Err(_) if !matches!(value, Value::Number(_) | Value::List(_)) => Err(value.expected(wanted)),
            ring => convert(value, &ring?),
        })
    }

    pub fn polynomial(&self, index: usize) -> Outcome<Polynomial> {
        self.in_ring(index, "a polynomial", Value::to_polynomial)
    }

    pub fn polynomials(&self, index: usize) -> Outcome<Vec<Polynomial>> {
        self.in_ring(index, "a list of polynomials", Value::to_polynomials)
    }

    pub fn ideal(&self, index: usize) -> Outcome<Ideal> {
        self.in_ring(index, "an ideal", |value, ring| value.to_ideal(ring, self.context()))
    }

    pub fn vector(&self, index: usize) -> Outcome<Vector> {
        self.in_ring(index, "a vector", |value, ring| value.to_vector(ring))
    }

    /// The length of the vectors, and the vectors. A polynomial counts as one of length 1.
    pub fn vectors(&self, index: usize) -> Outcome<(usize, Vec<Vector>)> {
        self.in_ring(index, "a list of polynomials or of vectors", |value, ring| {
            value.to_vectors(ring, self.context())
        })
    }

    /// `None` unless the argument is a module or a list of vectors.
    pub fn module(&self, index: usize) -> Outcome<Option<Module>> {
        let module = || self.in_ring(index, "a module", |value, ring| value.to_module(ring, self.context()));
        self.value(index).has_vectors().then(module).transpose()
    }

    /// The indices in `ring` of a variable, or of a list of them.
    pub fn variables(&self, index: usize, ring: &Ring) -> Outcome<Vec<usize>> {
        self.get(index, |value| {
            value.entries().iter().map(|entry| entry.to_variable(ring, self.context())).collect()
        })
    }

    pub fn variable(&self, index: usize, ring: &Ring) -> Outcome<usize> {
        self.get(index, |value| value.to_variable(ring, self.context()))
    }
}
