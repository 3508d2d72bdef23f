//! The value that goes into every long kernel call: cancellation, threads, seed, progress and
//! checkpoints.

use super::checkpoint::Store;
use super::error::{Error, Result};
use super::groebner::Tape;
use super::linalg::Instructions;
use super::progress::Progress;
use super::random::Random;
use rayon::prelude::*;
use std::fmt::{self, Write};
use std::sync::atomic::{AtomicBool, AtomicI64, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

/// Settings for kernel calls. Results never depend on them.
#[derive(Clone)]
pub struct Context {
    cancelled: Arc<AtomicBool>,
    workers: Option<Arc<Workers>>,
    seed: u64,
    streams_drawn: Arc<AtomicU64>,
    allowance: Option<Arc<AtomicI64>>,
    instructions: Instructions,
    observer: Option<Observer>,
    progress: Arc<Mutex<Progress>>,
    memory_guard: Option<MemoryGuard>,
    proof: bool,
    tape: Option<Arc<Tape>>,
    checkpoints: Option<Arc<Store>>,
}

type Observer = Arc<dyn Fn(&Round) + Send + Sync>;

/// Tells whether so many more bytes may be taken.
type MemoryGuard = Arc<dyn Fn(usize) -> bool + Send + Sync>;

/// Started on first use, so that small problems never pay for threads.
struct Workers {
    wanted: Option<usize>,
    pool: OnceLock<Option<rayon::ThreadPool>>,
}

/// What one round of F4 did. A round of several matrices reports their sums.
#[derive(Clone, Debug, Default)]
pub(crate) struct Round {
    /// `None` for the final interreduction.
    pub degree: Option<u64>,
    pub pairs: usize,
    pub pairs_left: usize,
    pub rows: usize,
    pub columns: usize,
    pub entries: usize,
    pub new_elements: usize,
    pub select: Duration,
    pub symbolic: Duration,
    pub linear_algebra: Duration,
    pub update: Duration,
}

impl Default for Context {
    /// Every core, and a fresh seed.
    fn default() -> Self {
        Self {
            cancelled: Arc::default(),
            workers: Some(Workers::new(None)),
            seed: Random::from_entropy().word(),
            streams_drawn: Arc::default(),
            allowance: None,
            instructions: Instructions::best(),
            observer: None,
            progress: Arc::default(),
            memory_guard: None,
            proof: false,
            tape: None,
            checkpoints: None,
        }
    }
}

impl Workers {
    fn new(wanted: Option<usize>) -> Arc<Self> {
        Arc::new(Self { wanted, pool: OnceLock::new() })
    }

    fn pool(&self) -> Option<&rayon::ThreadPool> {
        let start = || {
            let cores = || std::thread::available_parallelism().map_or(1, usize::from);
            let threads = self.wanted.unwrap_or_else(cores);
            let builder = rayon::ThreadPoolBuilder::new().num_threads(threads);
            // Where the system refuses threads, the work runs on the caller's.
            (threads > 1).then(|| builder.build().ok()).flatten()
        };
        self.pool.get_or_init(start).as_ref()
    }
}

impl Context {
    /// Uses this many threads.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        let workers = (threads > 1).then(|| Workers::new(Some(threads)));
        Self { workers, ..self }
    }

    /// Seeds the random choices.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, streams_drawn: Arc::default(), ..self }
    }

    /// Whether results must rest on no random choice. Otherwise they may err with a tiny chance.
    #[must_use]
    pub fn with_proof(self, proof: bool) -> Self {
        Self { proof, ..self }
    }

    pub(crate) fn wants_proof(&self) -> bool {
        self.proof
    }

    /// Runs `work`, and tells whether its result is proved.
    pub(crate) fn noting_proof<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<(T, bool)> {
        let drawn = self.streams_drawn.load(Relaxed);
        Ok((work()?, self.proof || self.streams_drawn.load(Relaxed) == drawn))
    }

    pub(crate) fn with_checkpoints(self, store: Store) -> Self {
        Self { checkpoints: Some(Arc::new(store)), ..self }
    }

    pub(crate) fn checkpoints(&self) -> Option<&Store> {
        self.checkpoints.as_deref()
    }

    /// For one of the runs of a computation over QQ, which is stored only as a whole.
    pub(crate) fn for_one_prime(&self, tape: Option<Arc<Tape>>) -> Self {
        Self { tape, checkpoints: None, ..self.clone() }
    }

    pub(crate) fn tape(&self) -> Option<&Tape> {
        self.tape.as_deref()
    }

    /// While this flag is set, calls end with [`Error::Interrupted`].
    pub fn cancellation(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.cancelled)
    }

    pub(crate) fn with_own_cancellation(&self) -> Self {
        Self { cancelled: Arc::default(), ..self.clone() }
    }

    /// These settings, with the cancellation and the memory guard of another context.
    pub(crate) fn stopping_with(&self, other: &Self) -> Self {
        Self { cancelled: other.cancellation(), memory_guard: other.memory_guard.clone(), ..self.clone() }
    }

    pub(crate) fn with_instructions(self, instructions: Instructions) -> Self {
        Self { instructions, ..self }
    }

    pub(crate) fn with_observer(self, observer: impl Fn(&Round) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }

    pub(crate) fn with_memory_guard(self, guard: impl Fn(usize) -> bool + Send + Sync + 'static) -> Self {
        Self { memory_guard: Some(Arc::new(guard)), ..self }
    }

    /// To be called before memory is taken in one piece. Gradual growth is watched from outside.
    pub(crate) fn reserve(&self, bytes: usize) -> Result<()> {
        match &self.memory_guard {
            Some(guard) if bytes > 1 << 24 && !guard(bytes) => Err(Error::Interrupted),
            _ => Ok(()),
        }
    }

    pub(crate) fn instructions(&self) -> Instructions {
        self.instructions
    }

    pub(crate) fn is_observed(&self) -> bool {
        self.observer.is_some()
    }

    pub(crate) fn report(&self, round: &Round) {
        if let Some(observer) = &self.observer {
            observer(round);
        }
    }

    /// To read or to change, briefly.
    pub(crate) fn progress(&self) -> MutexGuard<'_, Progress> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Notes the phase, without details of any earlier one.
    pub(crate) fn phase(&self, phase: &'static str) -> MutexGuard<'_, Progress> {
        let mut progress = self.progress();
        *progress = Progress { task: progress.task, primes: progress.primes, phase, ..Progress::default() };
        progress
    }

    /// Starts the progress of a task afresh.
    pub(crate) fn begin(&self, task: &'static str) {
        *self.progress() = Progress { task, ..Progress::default() };
    }

    /// As `to_string`, but it can be interrupted.
    pub(crate) fn text_of(&self, value: impl fmt::Display) -> Result<String> {
        struct Watched<'a>(String, &'a Context);
        impl Write for Watched<'_> {
            fn write_str(&mut self, piece: &str) -> fmt::Result {
                self.0.push_str(piece);
                self.1.check().map_err(|_| fmt::Error)
            }
        }
        let mut text = Watched(String::new(), self);
        write!(text, "{value}").map(|()| text.0).map_err(|_| Error::Interrupted)
    }

    /// A random stream independent of every earlier one.
    pub(crate) fn random(&self) -> Random {
        let stream = Random::new(self.streams_drawn.fetch_add(1, Relaxed)).word();
        Random::new(Random::new(self.seed ^ stream).word())
    }

    #[inline]
    pub(crate) fn check(&self) -> Result<()> {
        if self.cancelled.load(Relaxed) { Err(Error::Interrupted) } else { Ok(()) }
    }

    /// Checks for cancellation, and charges `terms` to a brief attempt if one is running.
    #[inline]
    pub(crate) fn spend(&self, terms: usize) -> Result<()> {
        match &self.allowance {
            Some(left) if left.fetch_sub(terms as i64, Relaxed) < terms as i64 => Err(Error::AllowanceSpent),
            _ => self.check(),
        }
    }

    /// What is left, during a brief attempt.
    pub(crate) fn allowance(&self) -> Option<usize> {
        self.allowance.as_ref().map(|left| left.load(Relaxed).max(0) as usize)
    }

    /// Runs `attempt`, giving up with `None` once it has handled `terms` terms.
    pub(crate) fn briefly<T>(
        &self,
        terms: usize,
        attempt: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<Option<T>> {
        let allowance = Some(Arc::new(AtomicI64::new(terms as i64)));
        match attempt(&Self { allowance, ..self.clone() }) {
            Err(Error::AllowanceSpent) => Ok(None),
            other => other.map(Some),
        }
    }

    /// Lets two methods take turns, from these allowances on and with ever larger ones, until one ends.
    pub(crate) fn in_turns<T>(
        &self,
        mut allowances: [usize; 2],
        mut first: impl FnMut(&Self) -> Result<T>,
        mut second: impl FnMut(&Self) -> Result<T>,
    ) -> Result<T> {
        loop {
            if let Some(result) = self.briefly(allowances[0], &mut first)? {
                return Ok(result);
            }
            if let Some(result) = self.briefly(allowances[1], &mut second)? {
                return Ok(result);
            }
            allowances = allowances.map(|terms| 6 * terms);
        }
    }

    /// The same context on one thread, for work that is already split among the threads.
    pub(crate) fn serial(&self) -> Self {
        Self { workers: None, ..self.clone() }
    }

    fn pool(&self) -> Option<&rayon::ThreadPool> {
        self.workers.as_ref()?.pool()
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
        let Some(pool) = heavy.then(|| self.pool()).flatten() else {
            return items.into_iter().map(each).collect();
        };
        let items: Vec<T> = items.into_iter().collect();
        if items.len() < 2 {
            return items.into_iter().map(each).collect();
        }
        pool.install(|| items.into_par_iter().with_max_len(1).map(each).collect())
    }
}
