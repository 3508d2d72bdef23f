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

    /// Runs `attempt`, giving up with `None` once its rational functions have taken so many products of words.
    /// It must be short, since it does not see the cancellation of this context.
    pub(crate) fn with_product_limit<T>(
        &self,
        products: usize,
        attempt: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<Option<T>> {
        let mut limited = self.with_own_cancellation();
        limited.products_left = Some(Arc::new(AtomicI64::new(products as i64)));
        match self.check().and_then(|()| attempt(&limited)) {
            Err(Error::Interrupted) => self.check().map(|()| None),
            other => other.map(Some),
        }
    }

    /// Checks for cancellation, and charges products of words to their limit if there is one.
    pub(crate) fn charge(&self, products: usize) -> Result<()> {
        let products = products.min(u32::MAX as usize) as i64;
        if self.products_left.as_ref().is_some_and(|left| left.fetch_sub(products, Relaxed) < products) {
            self.cancelled.store(true, Relaxed);
        }
        self.check()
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
