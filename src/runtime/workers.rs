//! The threads of a context. They end with the last context that shares them.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::thread::JoinHandle;

/// The helpers of the thread that calls. Started on first use, so that small problems never pay for threads.
pub(super) struct Workers {
    wanted: Option<usize>,
    busy: AtomicUsize,
    pool: OnceLock<Option<(rayon::ThreadPool, Vec<JoinHandle<()>>)>>,
}

/// Counts a helper as idle again when it ends, even by a panic.
struct Shift<'a>(&'a AtomicUsize);

impl Drop for Shift<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Relaxed);
    }
}

impl Workers {
    /// So many, or one a core.
    pub fn new(wanted: Option<usize>) -> Arc<Self> {
        Arc::new(Self { wanted, busy: AtomicUsize::new(0), pool: OnceLock::new() })
    }

    /// With the caller's.
    pub fn threads(&self) -> usize {
        1 + self.pool().map_or(0, rayon::ThreadPool::current_num_threads)
    }

    /// Runs `work` here, and on up to so many helpers. Only idle ones are asked, since each must be waited for.
    pub fn share(&self, most: usize, work: &(dyn Fn() + Sync)) {
        let Some(pool) = self.pool() else { return work() };
        let take = |busy: usize| (busy < pool.current_num_threads()).then_some(busy + 1);
        let help = || {
            let _shift = Shift(&self.busy);
            work();
        };
        pool.in_place_scope(|scope| {
            for _ in (0..most).take_while(|_| self.busy.fetch_update(Relaxed, Relaxed, take).is_ok()) {
                scope.spawn(|_| help());
            }
            work();
        });
    }

    fn pool(&self) -> Option<&rayon::ThreadPool> {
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
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(threads - 1).spawn_handler(spawn).build().ok()?;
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
