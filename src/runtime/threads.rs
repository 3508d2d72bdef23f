//! The threads of a context. They end with the last context that shares them.

use super::Context;
use crate::error::Result;
use rayon::prelude::*;
use std::sync::{Arc, OnceLock};
use std::thread::JoinHandle;

/// Started on first use, so that small problems never pay for threads.
pub(super) struct Workers {
    wanted: Option<usize>,
    pool: OnceLock<Option<(rayon::ThreadPool, Vec<JoinHandle<()>>)>>,
}

impl Workers {
    /// So many, or one a core.
    pub fn new(wanted: Option<usize>) -> Arc<Self> {
        Arc::new(Self { wanted, pool: OnceLock::new() })
    }

    /// `None` for one thread, or if the system refuses more. The work then runs on the caller's.
    fn start(&self) -> Option<(rayon::ThreadPool, Vec<JoinHandle<()>>)> {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads = Some(self.wanted.unwrap_or_else(cores)).filter(|&threads| threads > 1)?;
        let mut handles = Vec::new();
        let spawn = |worker: rayon::ThreadBuilder| {
            std::thread::Builder::new().spawn(|| worker.run()).map(|handle| handles.push(handle))
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).spawn_handler(spawn).build().ok()?;
        Some((pool, handles))
    }
}

impl Drop for Workers {
    /// Rayon only asks its threads to end, so they are waited for here.
    fn drop(&mut self) {
        if let Some((pool, handles)) = self.pool.take().flatten() {
            drop(pool);
            handles.into_iter().for_each(|handle| drop(handle.join()));
        }
    }
}

/// Runs each task. This is not generic, so rayon's machinery is compiled once.
fn run_all(pool: &rayon::ThreadPool, tasks: Vec<&mut (dyn FnMut() -> Result<()> + Send)>) -> Result<()> {
    pool.install(|| tasks.into_par_iter().with_max_len(1).try_for_each(|task| task()))
}

impl Context {
    /// The same context on one thread, for work that is already split among the threads.
    pub(crate) fn serial(&self) -> Self {
        self.clone().with_threads(1)
    }

    fn pool(&self) -> Option<&rayon::ThreadPool> {
        let workers = self.workers.as_ref()?;
        workers.pool.get_or_init(|| workers.start()).as_ref().map(|(pool, _)| pool)
    }

    /// Starts the threads, so ask only when there is work for them.
    pub(crate) fn threads(&self) -> usize {
        self.pool().map_or(1, rayon::ThreadPool::current_num_threads)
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
        let pool = (heavy && slots.len() > 1).then(|| self.pool()).flatten();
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
