//! The threads of a context. They end with the last context that shares them.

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

    pub fn pool(&self) -> Option<&rayon::ThreadPool> {
        self.pool.get_or_init(|| self.start()).as_ref().map(|(pool, _)| pool)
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
