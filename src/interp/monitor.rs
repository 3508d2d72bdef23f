//! A thread that watches the running code, and on a terminal shows its progress.

use crate::algebra::Context;
use std::io::{Write, stderr};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);
const CLEAR_LINE: &str = "\r\x1b[K";

#[derive(Default)]
struct State {
    /// When the running code started, if any is running.
    started: Option<Instant>,
    /// When the terminal last showed something else.
    last_output: Option<Instant>,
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

    fn draw(&mut self, started: Instant, context: &Context) {
        if !self.hidden && self.last_output.unwrap_or(started).elapsed() >= PATIENCE {
            let width =
                terminal_size::terminal_size_of(stderr()).map_or(80, |(width, _)| usize::from(width.0));
            let line = format!("{} s  {}", started.elapsed().as_secs(), context.progress());
            // A line that wrapped could not be taken back.
            let _ = stderr().write_all(format!("{CLEAR_LINE}{line:.*}", width.saturating_sub(3)).as_bytes());
            self.shown = true;
        }
    }
}

impl Monitor {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Where the system refuses a thread, there is no progress.
    pub fn start(&self, context: Context) {
        let monitor = self.clone();
        let _ = std::thread::Builder::new().spawn(move || {
            let mut state = monitor.state();
            loop {
                state.started.into_iter().for_each(|started| state.draw(started, &context));
                let wait = if state.started.is_some() { TICK } else { Duration::MAX };
                state = monitor.0.1.wait_timeout(state, wait).unwrap_or_else(PoisonError::into_inner).0;
            }
        });
    }

    /// Runs a script or an entry.
    pub fn watch<T>(&self, work: impl FnOnce() -> T) -> T {
        *self.state() = State { started: Some(Instant::now()), ..State::default() };
        self.0.1.notify_one();
        let result = work();
        let mut state = self.state();
        state.clear();
        state.started = None;
        result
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
        state.last_output = self.1.then(Instant::now).or(state.last_output);
    }
}
