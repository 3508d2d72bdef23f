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

pub type Way<'a, T> = &'a (dyn Fn(&Job<'_>) -> Result<T> + Sync);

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

    /// As [`Context::race`]. Only the winner is traced, and a replay runs it alone.
    pub fn race<T: Send>(&self, ways: [(u32, Way<'_, T>); 2]) -> Result<T> {
        if let Some(winner) = self.tracer.and_then(Tracer::winner) {
            return ways[winner].1(self);
        }
        let tracers = [(); 2].map(|()| self.tracer.and_then(Tracer::branch));
        let run = |way: usize, context: &Context| {
            Ok((way, ways[way].1(&Job { context, tracer: tracers[way].as_deref() })?))
        };
        let (winner, answer) = self
            .context
            .race(&[(ways[0].0, &|context| run(0, context)), (ways[1].0, &|context| run(1, context))])?;
        self.tracer.iter().zip(&tracers[winner]).for_each(|(tracer, branch)| tracer.adopt(winner, branch));
        Ok(answer)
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
