//! A thread that watches the running code. It holds it to its budget, and on a terminal shows its progress.

use super::budget::{Budget, size_text};
use super::memory;
use crate::runtime::Context;
use crate::syntax::{Diagnostic, DiagnosticKind, Outcome};
use std::io::{Write, stderr};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

pub const BUDGET_PASSED: u8 = 3;

/// Memory grows by at most some tens of megabytes between two looks.
const TICK: Duration = Duration::from_millis(10);
/// Shorter work needs no progress, which would only flicker.
const PATIENCE: Duration = Duration::from_secs(1);
/// As often as the eye can follow.
const REDRAW: Duration = Duration::from_millis(100);
/// How long a script has to end by itself, and so to tell its place and write its checkpoint.
const GRACE: Duration = Duration::from_millis(80);
/// How long the code in a `try` has to end, and to free its memory.
const GRACE_OF_ATTEMPT: Duration = Duration::from_secs(10);
const CLEAR_LINE: &str = "\r\x1b[K";

#[derive(Clone, Copy, Default)]
pub struct Settings {
    pub budget: Budget,
    pub shows_progress: bool,
    /// Whether the session goes on after a budget is passed.
    pub at_prompt: bool,
}

struct Run {
    started: Instant,
    next_drawing: Instant,
    /// The least memory that has been in use. The session's values may be over the budget already, and
    /// must not block the entries that would free them.
    least_memory: usize,
    passed: Option<(Instant, Diagnostic)>,
    /// How many calls of `try` are running.
    attempts: usize,
    /// If the memory budget was passed in one: that budget, and the flag that was raised.
    catchable: Option<(usize, Arc<AtomicBool>)>,
}

#[derive(Default)]
struct State {
    settings: Settings,
    run: Option<Run>,
    /// The largest that the machine has been found to allow.
    cap: usize,
    hidden: bool,
    shown: bool,
}

/// Does nothing until it is started.
#[derive(Clone, Default)]
pub struct Monitor(Arc<(Mutex<State>, Condvar)>);

/// Keeps the line of progress away while it lives.
pub struct Hidden(Monitor, bool);

impl State {
    fn clear(&mut self) {
        if std::mem::take(&mut self.shown) {
            let _ = stderr().write_all(CLEAR_LINE.as_bytes());
        }
    }

    fn draw(&mut self, context: &Context) {
        let wanted = self.settings.shows_progress && !self.hidden;
        if let Some(run) = self.run.as_mut().filter(|run| wanted && Instant::now() >= run.next_drawing) {
            let width =
                terminal_size::terminal_size_of(stderr()).map_or(80, |(width, _)| usize::from(width.0));
            let line = format!("{} s  {}", run.started.elapsed().as_secs(), context.progress());
            // A line that wrapped could not be taken back.
            let _ = stderr().write_all(format!("{CLEAR_LINE}{line:.*}", width.saturating_sub(3)).as_bytes());
            (self.shown, run.next_drawing) = (true, Instant::now() + REDRAW);
        }
    }

    /// Cancels the run. `option` is the name of both the flag and the command that set the budget.
    fn stop(&mut self, message: String, option: &str, context: &Context) {
        let Some(run) = self.run.as_mut().filter(|run| run.passed.is_none()) else { return };
        let (seconds, used) = (run.started.elapsed().as_secs_f64(), size_text(memory::in_use()));
        let diagnostic = Diagnostic::of_kind(DiagnosticKind::Budget, message)
            .note(format!("in {seconds:.1} s and {used} it got as far as: {}", context.progress()))
            .hint(format!("{}{option} sets the budget", if self.settings.at_prompt { ":" } else { "--" }));
        run.passed = Some((Instant::now(), diagnostic));
        context.cancellation().store(true, Relaxed);
    }

    /// Tells whether the run may take so many bytes more, and stops it if not.
    fn allows(&mut self, more: usize, context: &Context) -> bool {
        let Some(run) = &mut self.run else { return true };
        let used = memory::in_use();
        run.least_memory = run.least_memory.min(used);
        let (wanted, budget) = (used.saturating_add(more), self.settings.budget.memory);
        if budget.is_none() && wanted > self.cap {
            self.cap = self.cap.max(memory::cap());
        }
        let limit = budget.unwrap_or(self.cap);
        if memory::is_within(wanted, limit, run.least_memory) {
            return true;
        }
        if run.passed.is_none() && run.attempts > 0 {
            run.catchable = Some((limit, context.cancellation()));
        }
        let (limit, verb) = (size_text(limit), if more > 0 { "would be" } else { "is" });
        let source = if budget.is_none() { ", which is what this machine can spare," } else { "" };
        let need = if more > 0 { format!(": this needs {} more", size_text(more)) } else { String::new() };
        self.stop(format!("the memory budget of {limit}{source} {verb} passed{need}"), "max-memory", context);
        false
    }

    fn tick(&mut self, context: &Context) {
        let Some(run) = &self.run else { return };
        let (elapsed, passed) = (run.started.elapsed(), run.passed.as_ref().map(|(when, _)| when.elapsed()));
        let grace = if run.catchable.is_some() { GRACE_OF_ATTEMPT } else { GRACE };
        match (passed, self.settings.budget.time) {
            (Some(since), _) if since > grace && !self.settings.at_prompt => {
                self.clear();
                self.run.iter().flat_map(|run| &run.passed).for_each(|(_, diagnostic)| diagnostic.report());
                std::process::exit(BUDGET_PASSED.into());
            }
            (Some(_), _) => {}
            (None, Some(time)) if elapsed >= time => self.stop(
                format!("the time budget of {} s is passed", time.as_secs_f64()),
                "timeout",
                context,
            ),
            // Most entries are over before the first look at the system.
            (None, _) if elapsed >= TICK / 2 && self.allows(0, context) => self.draw(context),
            (None, _) => {}
        }
    }
}

impl Monitor {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Gives the context whose work is watched.
    pub fn start(&self, settings: Settings, context: Context) -> std::io::Result<Context> {
        self.state().settings = settings;
        let (monitor, watched) = (self.clone(), context.clone());
        std::thread::Builder::new().spawn(move || {
            let mut state = monitor.state();
            loop {
                state.tick(&watched);
                let wait = if state.run.is_some() { TICK } else { Duration::MAX };
                state = monitor.0.1.wait_timeout(state, wait).unwrap_or_else(PoisonError::into_inner).0;
            }
        })?;
        let (monitor, watched) = (self.clone(), context.clone());
        Ok(context.with_memory_guard(move |bytes| monitor.state().allows(bytes, &watched)))
    }

    pub fn settings(&self) -> Settings {
        self.state().settings
    }

    pub fn set_budget(&self, budget: Budget) {
        self.state().settings.budget = budget;
    }

    /// Runs a script or an entry.
    pub fn watch(&self, work: impl FnOnce() -> Outcome<()>) -> Outcome<()> {
        let (started, least_memory) =
            (Instant::now(), if self.settings().at_prompt { memory::in_use() } else { 0 });
        self.state().run = Some(Run {
            started,
            next_drawing: started + PATIENCE,
            least_memory,
            passed: None,
            attempts: 0,
            catchable: None,
        });
        self.0.1.notify_one();
        let outcome = work();
        let mut state = self.state();
        state.clear();
        match (outcome, state.run.take().and_then(|run| run.passed)) {
            (Err(diagnostic), Some((_, cause))) if diagnostic.kind() == DiagnosticKind::Interrupted => {
                Err(cause.in_place_of(diagnostic))
            }
            (outcome, _) => outcome,
        }
    }

    pub fn begin_attempt(&self) {
        self.state().run.iter_mut().for_each(|run| run.attempts += 1);
    }

    /// Lets the run go on if its memory stopped the attempt, and gives the message.
    pub fn end_attempt(&self, was_stopped: bool) -> Option<String> {
        let mut state = self.state();
        let run = state.run.as_mut()?;
        run.attempts = run.attempts.saturating_sub(1);
        let (limit, flag) =
            run.catchable.take_if(|_| was_stopped || run.attempts == 0).filter(|_| was_stopped)?;
        flag.store(false, Relaxed);
        // Freed memory may stay with the process, for later work to use.
        run.least_memory = run.least_memory.max(memory::in_use().min(limit.saturating_add(limit / 4)));
        run.passed.take().map(|(_, diagnostic)| diagnostic.message().into())
    }

    /// After output that the user `sees`, progress waits a second again.
    pub fn hide(&self, sees: bool) -> Hidden {
        let mut state = self.state();
        state.clear();
        state.hidden = true;
        Hidden(self.clone(), sees)
    }
}

impl Drop for Hidden {
    fn drop(&mut self) {
        let mut state = self.0.state();
        state.hidden = false;
        if let Some(run) = state.run.as_mut().filter(|_| self.1) {
            run.next_drawing = Instant::now() + PATIENCE;
        }
    }
}
