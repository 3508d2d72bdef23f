//! Whether a method in a race may run.

use std::sync::atomic::AtomicBool;
use std::sync::{Condvar, Mutex, PoisonError};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum State {
    #[default]
    Waiting,
    Running,
    Ended,
}

#[derive(Default)]
pub struct Turn {
    state: Mutex<State>,
    changed: Condvar,
    /// Whether the method has given up all but the least share of the time.
    pub is_modest: AtomicBool,
}

impl Turn {
    pub fn set(&self, state: State) {
        *self.state.lock().unwrap_or_else(PoisonError::into_inner) = state;
        self.changed.notify_all();
    }

    /// Waits for the next turn, and tells whether there is one.
    #[cold]
    pub fn comes_again(&self) -> bool {
        let state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        *self
            .changed
            .wait_while(state, |state| *state == State::Waiting)
            .unwrap_or_else(PoisonError::into_inner)
            == State::Running
    }
}
