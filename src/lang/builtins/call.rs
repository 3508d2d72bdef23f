//! A call of a built-in: its arguments, each taken as a kind and blamed by its place if it is not.

use crate::algebra::{Ideal, Module, Order, Polynomial, Ring, Vector};
use crate::lang::environment::Environment;
use crate::lang::values::Value;
use crate::lang::values::convert::no_ring;
use crate::runtime::{Context, Gather, Random};
use crate::syntax::{Diagnostic, Locate, Outcome, Source, Span, quote};
use smallvec::SmallVec;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A value for each parameter that was given one, then any beyond the parameters.
pub type Slots = SmallVec<[Option<(Value, Span)>; 3]>;

/// It holds nothing of the interpreter itself, so that it can run on any thread.
pub struct Call<'a> {
    pub(in crate::lang) context: &'a Context,
    pub environment: &'a Environment,
    pub random: &'a mut Random,
    pub source: &'a Arc<Source>,
    /// The script's `args`.
    pub arguments: &'a Value,
    pub current_ring: Option<Ring>,
    pub(in crate::lang) slots: &'a [Option<(Value, Span)>],
    /// The value of the function `key:` at each item.
    pub keys: Option<&'a [Value]>,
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
        convert(self.value(index)).at(self.span_of(index))
    }

    /// Converts an argument, if it was given.
    pub fn optional<'v, T>(
        &'v self,
        index: usize,
        convert: impl FnOnce(&'v Value) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        self.has(index).then(|| self.get(index, convert)).transpose()
    }

    fn span_of(&self, index: usize) -> Span {
        self.slots[index].as_ref().map_or(self.span, |&(_, span)| span)
    }

    /// Warns of this call, the first time that there is a reason.
    pub fn warn(&self, warning: impl FnOnce() -> Option<Diagnostic>) {
        self.environment.warn_once(self.source, self.span, warning);
    }

    /// Beside the script, or else in the working directory.
    pub fn path_to_read(&self, index: usize) -> Outcome<PathBuf> {
        self.path(index, |source, path| self.environment.host.find(source, path))
    }

    /// Relative to the script.
    pub fn path_to_write(&self, index: usize) -> Outcome<PathBuf> {
        self.path(index, Source::resolve)
    }

    /// Whoever types a path on the command line means it from the working directory.
    fn path(&self, index: usize, resolve: impl Fn(&Source, &Path) -> PathBuf) -> Outcome<PathBuf> {
        let (text, span) = (self.get(index, Value::to_text)?, self.span_of(index));
        let given = self.environment.host.expand_home(text);
        let path = resolve(self.source, &given);
        let starts_it = |argument: &Value| matches!(argument, Value::Text(start) if !start.is_empty() && text.starts_with(start.as_str()));
        let is_typed =
            self.arguments.entries().iter().any(starts_it) && self.source.text[span.range()] != quote(text);
        if is_typed && path != given && !self.environment.host.is_in_working_directory(self.source) {
            self.environment.warn_once(self.source, span, || {
                let message = format!("{text} is taken from the script's folder: it is {}", path.display());
                Some(Diagnostic::new(message).hint("cwd(path) takes a path from the working directory"))
            });
        }
        Ok(path)
    }

    /// The order that an argument asks for, or else that of the ring.
    pub fn order_for<'v>(&'v self, index: usize, ring: &'v Ring) -> Outcome<&'v Order> {
        Ok(self.optional(index, Value::to_order)?.unwrap_or_else(|| {
            self.warn_of_other_order(ring);
            ring.order()
        }))
    }

    /// A polynomial, in the order that another argument may ask for.
    pub fn polynomial_in_order(&self, index: usize, order: usize) -> Outcome<Polynomial> {
        let f = self.polynomial(index)?;
        Ok(match self.optional(order, Value::to_order)? {
            Some(order) => f.aligned(&f.ring().with_order(order, self.context)?, self.context)?.into_owned(),
            None => f,
        })
    }

    /// The ring of an argument in the order that another asks for, if it does.
    pub fn reordered_ring(&self, index: usize, order: usize) -> Outcome<Option<Ring>> {
        self.optional(order, |order| Ok(self.ring_for(index)?.with_order(order.to_order()?, self.context)?))
    }

    /// A value keeps its order when its ring is declared again with another.
    pub fn warn_of_other_order(&self, ring: &Ring) {
        let rows = |ring: &Ring| ring.order().square_matrix(ring.names().len());
        if let Some(current) = &self.current_ring
            && current.order() != ring.order()
            && current == ring
            && rows(current) != rows(ring)
        {
            self.warn(|| {
                let message = format!(
                    "this basis is in {}, the order of its input, but the current ring has {}",
                    ring.order(),
                    current.order()
                );
                Some(
                    Diagnostic::new(message)
                        .hint("R(I) gives I the order of the ring R; groebner takes an order too"),
                )
            });
        }
    }

    /// Likewise it keeps its grading.
    pub fn warn_of_other_degrees(&self, index: usize) {
        if let (Some(current), Some(ring)) = (&self.current_ring, self.value(index).ring())
            && current.declared_degrees() != ring.declared_degrees()
            && current == ring
        {
            self.warn(|| {
                let (own, other) = (ring.degrees(), current.degrees());
                let message =
                    format!("this goes by the degrees {own} of its input, but the current ring has {other}");
                Some(Diagnostic::new(message).hint("R(I) gives I the degrees of the ring R"))
            });
        }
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

    /// A module, or an ideal as one of vectors of length 1.
    pub fn module_or_ideal(&self, index: usize) -> Outcome<Module> {
        self.module(index)?.map_or_else(|| Ok(Module::of_ideal(&self.ideal(index)?, self.context)?), Ok)
    }

    /// The indices in `ring` of a variable, or of a list of them.
    pub fn variables(&self, index: usize, ring: &Ring) -> Outcome<Vec<usize>> {
        self.get(index, |value| {
            value.entries().iter().map(|entry| entry.to_variable(ring, self.context())).gather()
        })
    }

    pub fn variable(&self, index: usize, ring: &Ring) -> Outcome<usize> {
        self.get(index, |value| value.to_variable(ring, self.context()))
    }
}
