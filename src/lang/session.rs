//! The language, for another program to embed.

use super::environment::{Console, Environment};
use super::eval::stack::Stack;
use super::eval::{Interpreter, guarded};
use super::evaluation::{Evaluation, Output, Value};
use super::host::Host;
use super::values;
use crate::runtime::Context;
use crate::syntax::{Diagnostic, DiagnosticKind, Outcome, Source};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;
use std::{fmt, io};

/// How often the host is asked: too seldom to cost anything, and too often for a person to notice.
const POLL: Duration = Duration::from_millis(10);

/// Runs gbs code, and keeps its names from one call to the next. It never prints and never exits.
///
/// The code runs on a thread of the session's own, so that no recursion can overflow the caller's
/// stack. That thread, and those of the kernel, have ended when the session's drop returns. The kernel's
/// stay if the caller keeps a clone of the [`Context`].
///
/// ```
/// use gbs::{Sandbox, Session};
///
/// let mut session = Session::new(Sandbox)?;
/// assert!(session.eval("ring R = QQ[x, y]; I = <x^2 - y, x*y - 1>").error.is_none());
/// assert_eq!(session.eval("groebner(I, lex)").to_string(), "[y^3 - 1, x - y^2]\n");
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct Session {
    host: Arc<dyn Host>,
    context: Context,
    time_limit: Option<Duration>,
    entries: usize,
    /// Closing the channel ends the thread.
    interpreter: Option<(Sender<Request>, JoinHandle<Option<()>>)>,
}

struct Request {
    source: Arc<Source>,
    context: Context,
    reply: Sender<Evaluation>,
}

#[derive(Default)]
struct Collector(Mutex<Evaluation>);

impl Collector {
    fn evaluation(&self) -> MutexGuard<'_, Evaluation> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Console for Collector {
    fn print(&self, line: &dyn fmt::Display, context: &Context) -> Outcome<()> {
        self.evaluation().output.push(Output::Line(context.text_of(line)?));
        Ok(())
    }

    fn show(&self, value: &values::Value, _: bool, context: &Context) -> Outcome<()> {
        self.evaluation().output.push(Output::Value(Value::copied(value, 0, context)?));
        Ok(())
    }

    fn warn(&self, warning: Diagnostic) {
        self.evaluation().warnings.push(warning);
    }
}

fn serve(requests: Receiver<Request>, host: Arc<dyn Host>, context: Context, stack: Stack) {
    let collector = Arc::new(Collector::default());
    let mut interpreter =
        Interpreter::new(context, Environment::new(host, collector.clone()), Vec::new(), stack);
    for Request { source, context, reply } in requests {
        interpreter.context = context;
        let error = guarded(|| interpreter.run(&source)).err();
        drop(reply.send(Evaluation { error, ..std::mem::take(&mut *collector.evaluation()) }));
    }
}

/// Stops the code when the wait for it ends, as it does early if the host panics.
struct Cancellation(Arc<AtomicBool>);

impl Drop for Cancellation {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}

impl Session {
    /// With every core, and a fresh seed. Fails if the system refuses a thread.
    pub fn new(host: impl Host) -> io::Result<Self> {
        Self::with_context(host, Context::default())
    }

    /// With the threads, the seed and the demand for proof of a context. Its cancellation holds too.
    ///
    /// ```
    /// use gbs::{Sandbox, Session, algebra::Context};
    ///
    /// let roll = || Session::with_context(Sandbox, Context::default().with_seed(1)).unwrap().eval("random(1, 10^9)");
    /// assert_eq!(roll().to_string(), roll().to_string());
    /// ```
    pub fn with_context(host: impl Host, context: Context) -> io::Result<Self> {
        let (host, (sender, requests)): (Arc<dyn Host>, _) = (Arc::new(host), channel());
        let (its_host, its_context) = (Arc::clone(&host), context.clone());
        let thread = Stack::spawn(move |stack| serve(requests, its_host, its_context, stack))?;
        Ok(Self { host, context, time_limit: None, entries: 0, interpreter: Some((sender, thread)) })
    }

    /// The time that each call of [`Self::eval`] may take, by the host's clock.
    ///
    /// ```
    /// use gbs::{DiagnosticKind, Sandbox, Session};
    ///
    /// let mut session = Session::new(Sandbox)?;
    /// session.set_time_limit(Some(std::time::Duration::from_millis(20)));
    /// assert_eq!(session.eval("while true {}").error.unwrap().kind(), DiagnosticKind::Budget);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn set_time_limit(&mut self, limit: Option<Duration>) {
        self.time_limit = limit;
    }

    /// Runs code, up to its first error. After any error the session goes on with what it had.
    pub fn eval(&mut self, code: &str) -> Evaluation {
        self.entries += 1;
        let (context, (reply, replies)) = (self.context.with_own_cancellation(), channel());
        let (cancellation, started, mut late) = (Cancellation(context.cancellation()), self.host.now(), None);
        let request = Request {
            source: Source::new(format!("entry {}", self.entries), code),
            context: context.clone(),
            reply,
        };
        let is_cancelled = || self.host.is_cancelled() || self.context.check().is_err();
        cancellation.0.store(is_cancelled(), Relaxed);
        if let Some((requests, _)) = &self.interpreter {
            drop(requests.send(request));
        }
        let mut evaluation = loop {
            match replies.recv_timeout(POLL) {
                Ok(evaluation) => break evaluation,
                Err(RecvTimeoutError::Disconnected) => {
                    break Evaluation { error: Some(Diagnostic::internal()), ..Evaluation::default() };
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
            let (elapsed, status) = (self.host.now().saturating_sub(started), context.progress().to_string());
            self.host.progress(elapsed, &status);
            if let Some(limit) = self.time_limit.filter(|&limit| elapsed >= limit && late.is_none()) {
                let message = format!("the time budget of {} s is passed", limit.as_secs_f64());
                late = Some(
                    Diagnostic::of_kind(DiagnosticKind::Budget, message)
                        .note(format!("it got as far as: {status}")),
                );
            }
            cancellation.0.fetch_or(late.is_some() || is_cancelled(), Relaxed);
        };
        evaluation.error = evaluation.error.map(|error| match late {
            Some(cause) if error.kind() == DiagnosticKind::Interrupted => cause.in_place_of(error),
            _ => error,
        });
        evaluation
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        if let Some((requests, thread)) = self.interpreter.take() {
            drop(requests);
            drop(thread.join());
        }
    }
}

impl fmt::Debug for Session {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Session").field("entries", &self.entries).finish_non_exhaustive()
    }
}
