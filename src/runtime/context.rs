//! The value that goes into every long kernel call: cancellation, threads, seed, progress and
//! checkpoints.

use super::checkpoint::Store;
use super::progress::Progress;
use super::turn::Turn;
use super::workers::Workers;
use super::{Instructions, Random};
use crate::error::{Error, Result};
use std::fmt::{self, Write};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicI64, AtomicU64};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Asking the system how much memory is in use takes longer than filling a smaller block.
const LEAST_GUARDED_BYTES: usize = 1 << 24;

/// Settings for kernel calls. Results never depend on them.
#[doc = example!(r#"let context = &Context::default().with_threads(2).with_proof(true);
    assert!(ring.parse_ideal(["x*y", "x^2"], context)?.contains(&(x * x * y).get()?, context)?);"#)]
#[derive(Clone)]
pub struct Context {
    pub(super) cancelled: Arc<AtomicBool>,
    /// In a race, the flag above may only mean that another method has its turn.
    pub(super) turn: Option<Arc<Turn>>,
    /// How many more products of words arithmetic on rational functions may take.
    pub(super) products_left: Option<Arc<AtomicI64>>,
    pub(super) workers: Option<Arc<Workers>>,
    seed: u64,
    streams_drawn: Arc<AtomicU64>,
    /// How many more terms may be handled, under a work limit.
    pub(super) work_left: Option<Arc<AtomicI64>>,
    instructions: Instructions,
    logger: Option<Logger>,
    progress: Arc<Mutex<Progress>>,
    memory_guard: Option<MemoryGuard>,
    proof: bool,
    checkpoints: Option<Arc<Store>>,
}

/// Hears a line about each step of a computation.
type Logger = Arc<dyn Fn(&str) + Send + Sync>;

/// Tells whether so many more bytes may be taken.
type MemoryGuard = Arc<dyn Fn(usize) -> bool + Send + Sync>;

impl Default for Context {
    /// Every core, and a fresh seed.
    fn default() -> Self {
        Self {
            cancelled: Arc::default(),
            turn: None,
            products_left: None,
            workers: Some(Workers::new(None)),
            seed: Random::from_entropy().word(),
            streams_drawn: Arc::default(),
            work_left: None,
            instructions: Instructions::best(),
            logger: None,
            progress: Arc::default(),
            memory_guard: None,
            proof: false,
            checkpoints: None,
        }
    }
}

impl Context {
    /// Uses this many threads.
    #[doc = example!("let serial = Context::default().with_threads(1);
        assert_eq!(x.pow(3, &serial)?, x.pow(3, context)?);")]
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        let workers = (threads > 1).then(|| Workers::new(Some(threads)));
        Self { workers, ..self }
    }

    /// Seeds the random choices.
    #[doc = example!(r#"let ideal = ring.parse_ideal(["x^2 - y", "y^2 - x"], context)?;
        assert_eq!(ideal.solve(5, &Context::default().with_seed(7))?.len(), 4);"#)]
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, streams_drawn: Arc::default(), ..self }
    }

    /// Whether results must rest on no random choice. Otherwise they may err with a tiny chance.
    #[doc = example!(r#"assert!(ring.parse_ideal(["x^2 - y", "y^2 - x"], context)?.is_proved(&Context::default().with_proof(true))?);"#)]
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

    /// For a part of a computation that is stored only as a whole.
    pub(crate) fn without_checkpoints(self) -> Self {
        Self { checkpoints: None, ..self }
    }

    /// While this flag is set, calls end with [`Error::Interrupted`].
    #[doc = example!("context.cancellation().store(true, std::sync::atomic::Ordering::Relaxed);
        assert_eq!((x + y).get()?.pow(1000, context), Err(Error::Interrupted));")]
    pub fn cancellation(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.cancelled)
    }

    pub(crate) fn with_own_cancellation(&self) -> Self {
        Self { cancelled: Arc::default(), turn: None, ..self.clone() }
    }

    /// These settings, with the cancellation and the memory guard of another context.
    pub(crate) fn stopping_with(&self, other: &Self) -> Self {
        let Self { cancelled, turn, products_left, memory_guard, .. } = other.clone();
        Self { cancelled, turn, products_left, memory_guard, ..self.clone() }
    }

    pub(crate) fn with_instructions(self, instructions: Instructions) -> Self {
        Self { instructions, ..self }
    }

    pub(crate) fn with_logger(self, logger: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { logger: Some(Arc::new(logger)), ..self }
    }

    pub(crate) fn with_memory_guard(self, guard: impl Fn(usize) -> bool + Send + Sync + 'static) -> Self {
        Self { memory_guard: Some(Arc::new(guard)), ..self }
    }

    /// To be called before memory is taken in one piece. Gradual growth is watched from outside.
    pub(crate) fn reserve(&self, bytes: usize) -> Result<()> {
        match &self.memory_guard {
            Some(guard) if bytes > LEAST_GUARDED_BYTES && !guard(bytes) => Err(Error::Interrupted),
            _ => Ok(()),
        }
    }

    pub(crate) fn instructions(&self) -> Instructions {
        self.instructions
    }

    pub(crate) fn is_logged(&self) -> bool {
        self.logger.is_some()
    }

    pub(crate) fn log(&self, line: &dyn fmt::Display) {
        if let Some(logger) = &self.logger {
            logger(&line.to_string());
        }
    }

    /// Others wait while this is held.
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

    /// For one of several methods, whose random choices are counted apart.
    pub(super) fn with_own_streams(self, method: usize) -> Self {
        let place = Random::new(!self.streams_drawn.load(Relaxed)).word().wrapping_add(method as u64);
        let seed = Random::new(self.seed ^ place).word();
        self.with_seed(seed)
    }

    pub(super) fn has_drawn(&self) -> bool {
        self.streams_drawn.load(Relaxed) > 0
    }

    /// A random stream independent of every earlier one.
    pub(crate) fn random(&self) -> Random {
        let stream = Random::new(self.streams_drawn.fetch_add(1, Relaxed)).word();
        Random::new(Random::new(self.seed ^ stream).word())
    }

    #[inline]
    pub(crate) fn check(&self) -> Result<()> {
        if self.cancelled.load(Relaxed) && !self.turn.as_deref().is_some_and(Turn::comes_again) {
            Err(Error::Interrupted)
        } else {
            Ok(())
        }
    }
}
