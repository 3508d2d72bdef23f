//! A session at the prompt: numbered entries, their results, and the record of what worked.

use super::journal::Journal;
use super::terminal::Terminal;
use super::transcript::Transcript;
use crate::lang::eval::{Interpreter, guarded};
use crate::syntax::{Outcome, Source};
use std::fmt::Display;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

pub struct Session {
    pub interpreter: Interpreter,
    pub(super) terminal: Arc<Terminal>,
    pub(super) transcript: Transcript,
    pub(super) journal: Journal,
    /// Each entry as typed, and whether it worked.
    pub(super) entries: Vec<(String, bool)>,
    pub(super) last_duration: Duration,
    /// Whether the journal has an entry that has started and not finished.
    has_news: bool,
}

impl Session {
    pub fn new(mut interpreter: Interpreter, terminal: Arc<Terminal>) -> Self {
        interpreter.abandon_interrupted_work();
        Self {
            interpreter,
            terminal,
            transcript: Transcript::default(),
            journal: Journal::default(),
            entries: Vec::new(),
            last_duration: Duration::ZERO,
            has_news: false,
        }
    }

    pub(super) fn next_number(&self) -> usize {
        self.entries.len() + 1
    }

    pub(super) fn say(&mut self, text: impl Display) -> Outcome<()> {
        self.terminal.line(text, &self.interpreter.context)
    }

    pub(super) fn forget_interrupt(&self) {
        self.interpreter.context.cancellation().store(false, Relaxed);
    }

    /// Runs work under the budget, and journals what it did. A panic ends only that work.
    pub(super) fn watched(&mut self, work: impl FnOnce(&mut Self) -> Outcome<()>) -> Outcome<()> {
        let (monitor, context) = (self.terminal.monitor.clone(), self.interpreter.context.clone());
        let outcome = monitor.watch(|| guarded(|| work(self)));
        // A panic may have skipped the end of a call with `certify:`.
        self.interpreter.context = context;
        self.forget_interrupt();
        if std::mem::take(&mut self.has_news) {
            self.journal.finish(&self.transcript.news());
        }
        outcome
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
    pub(super) fn run(&mut self, source: &Arc<Source>) -> Outcome<()> {
        let mut recorded_to = 0;
        self.journal.start(
            &source
                .path
                .as_ref()
                .map_or_else(|| source.text.clone(), |path| format!(":load {}", path.display())),
        );
        self.has_news = true;
        for statement in self.interpreter.parse(source)? {
            let before = Transcript::snapshot(&self.interpreter, &statement, source);
            let outcome = guarded(|| self.interpreter.run_statement(&statement, source));
            // From the end of the last statement, so that comments and help lines are kept.
            let text = &source.text[recorded_to..statement.span.end];
            self.transcript.record(text, source, before, &self.interpreter, outcome.is_ok());
            outcome?;
            // A long statement may follow, and be killed.
            if !source.text[statement.span.end..].trim_start().is_empty() {
                self.journal.keep(&self.transcript.news());
            }
            recorded_to = statement.span.end;
        }
        Ok(())
    }

    pub(super) fn reset(&mut self) {
        self.interpreter.reset();
        self.journal.end();
        (self.transcript, self.entries) = Default::default();
    }
}

/// Runs a test on a session that prints nothing.
#[cfg(test)]
pub fn with_session(test: impl FnOnce(&mut Session) + Send + 'static) {
    use crate::lang::Sandbox;
    use crate::lang::environment::Environment;
    use crate::lang::eval::stack::Stack;

    let terminal = Arc::new(Terminal::new(crate::formats::Format::Text, true));
    let environment = Environment::new(Arc::new(Sandbox), terminal.clone());
    let run = |stack| {
        test(&mut Session::new(
            Interpreter::new(Default::default(), environment, Vec::new(), stack),
            terminal,
        ))
    };
    Stack::spawn(run).unwrap().join().unwrap();
}

#[test]
fn an_internal_error_ends_only_the_entry() {
    with_session(|session| {
        session.watched(|session| session.enter("kept = 6")).unwrap();
        assert!(session.watched(|_| panic!("a bug")).unwrap_err().to_string().contains("internal error"));
        session.watched(|session| session.enter("kept * 7")).unwrap();
        assert!(session.interpreter.names().value("_2").unwrap().is_same(&42i64.into()));
    });
}
