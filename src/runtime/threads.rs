//! Work that is shared among the threads of a context.

use super::Context;
use super::workers::Workers;
use crate::error::Result;
use std::sync::{Mutex, PoisonError};

/// Runs each task, up to the first that fails. This is not generic, so rayon's machinery is compiled once.
///
/// The caller takes tasks too. It has the data in its cache, and need not be woken.
fn run_all(workers: &Workers, tasks: Vec<&mut (dyn FnMut() -> Result<()> + Send)>) -> Result<()> {
    let helpers = tasks.len() - 1;
    let queue = Mutex::new(Ok(tasks.into_iter()));
    let locked = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    let work = || {
        if let Err(error) = std::iter::from_fn(|| locked().as_mut().ok()?.next()).try_for_each(|task| task())
        {
            let mut queue = locked();
            if queue.is_ok() {
                *queue = Err(error);
            }
        }
    };
    workers.share(helpers, &work);
    queue.into_inner().unwrap_or_else(PoisonError::into_inner).map(drop)
}

impl Context {
    /// The same context on one thread, for work that is already split among the threads.
    pub(crate) fn serial(&self) -> Self {
        self.clone().with_threads(1)
    }

    /// Starts the threads, so ask only when there is work for them.
    pub(crate) fn threads(&self) -> usize {
        self.workers.as_deref().map_or(1, Workers::threads)
    }

    /// Maps the items in order, on the threads if the work is `heavy` enough to repay waking them.
    pub(crate) fn map<T: Send, U: Send>(
        &self,
        heavy: bool,
        items: impl IntoIterator<Item = T>,
        each: impl Fn(T) -> Result<U> + Send + Sync,
    ) -> Result<Vec<U>> {
        let each: &(dyn Fn(T) -> Result<U> + Sync) = &each;
        let mut slots = Vec::new();
        for item in items {
            slots.push((Some(item), None));
        }
        let pool = self.workers.as_deref().filter(|_| heavy && slots.len() > 1);
        let mut tasks = Vec::with_capacity(if pool.is_some() { slots.len() } else { 0 });
        for (item, result) in &mut slots {
            let mut task = move || {
                *result = item.take().map(each).transpose()?;
                Ok(())
            };
            if pool.is_some() { tasks.push(task) } else { task()? }
        }
        if let Some(pool) = pool {
            run_all(pool, tasks.iter_mut().map(|task| task as _).collect())?;
        }
        drop(tasks);
        Ok(slots.into_iter().filter_map(|(_, result)| result).collect())
    }
}
