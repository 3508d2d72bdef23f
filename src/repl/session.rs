//! A session at the prompt: numbered entries, their results, and the record of what worked.

use super::transcript::Transcript;
use crate::interp::Interpreter;
use crate::syntax::{self, Fault, Outcome, Source};
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

pub struct Session {
    pub interpreter: Interpreter,
    pub(super) transcript: Transcript,
    /// Each entry as typed, and whether it worked.
    pub(super) entries: Vec<(String, bool)>,
    pub(super) last_duration: Duration,
}

impl Session {
    pub fn new(interpreter: Interpreter) -> Self {
        Self {
            interpreter,
            transcript: Transcript::default(),
            entries: Vec::new(),
            last_duration: Duration::ZERO,
        }
    }

    pub(super) fn next_number(&self) -> usize {
        self.entries.len() + 1
    }

    pub(super) fn say(&mut self, text: impl Display) -> Outcome<()> {
        self.interpreter.output.line(text, &self.interpreter.context)
    }

    pub(super) fn forget_interrupt(&self) {
        self.interpreter.context.cancellation().store(false, Relaxed);
    }

    /// Runs work whose progress is shown.
    pub(super) fn watched(&mut self, work: impl FnOnce(&mut Self) -> Outcome<()>) -> Outcome<()> {
        self.interpreter.output.monitor.clone().watch(|| work(self))
    }

    /// Runs a numbered entry.
    pub(super) fn enter(&mut self, code: &str) -> Outcome<()> {
        let (number, start) = (self.next_number(), Instant::now());
        self.interpreter.latest = None;
        let outcome = self.run(&Source::new(format!("entry {number}"), code));
        self.last_duration = start.elapsed();
        self.entries.push((code.into(), outcome.is_ok()));
        if let Some(result) = self.interpreter.latest.take() {
            self.interpreter.set_global(&format!("_{number}"), result);
            self.transcript.name_result(number);
        }
        outcome
    }

    /// Runs code as if it were typed, and records each statement that works.
    pub(super) fn run(&mut self, source: &Rc<Source>) -> Outcome<()> {
        let mut recorded_to = 0;
        for statement in syntax::parse_script(source)? {
            let before = Transcript::snapshot(&self.interpreter, &statement);
            let run = AssertUnwindSafe(|| self.interpreter.run_statement(&statement, source));
            let internal = |_| {
                Err(Fault::new("an internal error ended this entry")
                    .hint("this is a bug in gbs; the session goes on"))
            };
            let outcome = catch_unwind(run).unwrap_or_else(internal);
            // From the end of the last statement, so that comments and help lines are kept.
            let text = &source.text[recorded_to..statement.span.end];
            self.transcript.record(text, source, before, &self.interpreter, outcome.is_ok());
            if outcome.is_err() {
                self.forget_interrupt();
                return outcome;
            }
            recorded_to = statement.span.end;
        }
        Ok(())
    }

    pub(super) fn reset(&mut self) {
        self.interpreter.reset();
        (self.transcript, self.entries) = Default::default();
    }
}
