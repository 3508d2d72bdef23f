//! What the steps of one computation hand on to F4.

use super::f4::Tracer;
use crate::error::Result;
use crate::runtime::Context;
use std::ops::Deref;

/// A context, and the tracer of a computation that is repeated modulo many primes.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub context: &'a Context,
    pub tracer: Option<&'a Tracer>,
}

impl<'a> Job<'a> {
    pub fn untraced(context: &'a Context) -> Self {
        Self { context, tracer: None }
    }

    /// As [`Context::with_work_limit`].
    pub fn with_work_limit<T>(
        &self,
        terms: usize,
        attempt: impl FnOnce(&Job<'_>) -> Result<T>,
    ) -> Result<Option<T>> {
        self.context.with_work_limit(terms, |context| attempt(&Job { context, ..*self }))
    }

    /// As [`Context::in_turns`].
    pub fn in_turns<T>(
        &self,
        limits: [usize; 2],
        mut first: impl FnMut(&Job<'_>) -> Result<T>,
        mut second: impl FnMut(&Job<'_>) -> Result<T>,
    ) -> Result<T> {
        self.context.in_turns(
            limits,
            |context| first(&Job { context, ..*self }),
            |context| second(&Job { context, ..*self }),
        )
    }
}

impl Deref for Job<'_> {
    type Target = Context;

    fn deref(&self) -> &Context {
        self.context
    }
}
