//! Limits on work, by which two methods take turns. Work is counted in terms handled and not in
//! time, so a computation takes the same route on every machine and at every prime.

use super::Context;
use crate::error::{Error, Result};
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

/// Each turn is this many times as long as the last, so all lost turns cost a fifth of the last one.
const TURN_GROWTH: usize = 6;

impl Context {
    /// Checks for cancellation, and charges `terms` to the work limit if there is one.
    #[inline]
    pub(crate) fn spend(&self, terms: usize) -> Result<()> {
        match &self.work_left {
            Some(left) if left.fetch_sub(terms as i64, Relaxed) < terms as i64 => Err(Error::WORK_LIMIT),
            _ => self.check(),
        }
    }

    /// `None` if there is no work limit.
    pub(crate) fn work_left(&self) -> Option<usize> {
        self.work_left.as_ref().map(|left| left.load(Relaxed).max(0) as usize)
    }

    /// Runs `attempt`, giving up with `None` once it has handled so many terms.
    pub(crate) fn with_work_limit<T>(
        &self,
        terms: usize,
        attempt: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<Option<T>> {
        let mut limited = self.clone();
        limited.work_left = Some(Arc::new(AtomicI64::new(terms as i64)));
        match attempt(&limited) {
            Err(error) if error == Error::WORK_LIMIT => Ok(None),
            other => other.map(Some),
        }
    }

    /// Lets two methods take turns, from these limits on and with ever larger ones, until one ends.
    pub(crate) fn in_turns<T>(
        &self,
        mut limits: [usize; 2],
        mut first: impl FnMut(&Self) -> Result<T>,
        mut second: impl FnMut(&Self) -> Result<T>,
    ) -> Result<T> {
        loop {
            if let Some(result) = self.with_work_limit(limits[0], &mut first)? {
                return Ok(result);
            }
            if let Some(result) = self.with_work_limit(limits[1], &mut second)? {
                return Ok(result);
            }
            limits = limits.map(|terms| TURN_GROWTH * terms);
        }
    }
}
