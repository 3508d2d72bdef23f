//! The language, for another program to embed.

use super::environment::{Console, Environment};
use super::eval::stack::Stack;
use super::eval::{Interpreter, guarded};
use super::evaluation::{Evaluation, Output};
use super::host::Host;
use super::object::Object;
use super::relay::{Allowance, Event, MemoryWatch, Message, Relay};
use crate::error::Error;
use crate::runtime::{Context, Gather};
use crate::syntax::{Diagnostic, DiagnosticKind, Outcome, Source, is_name};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel, sync_channel};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};
use std::{fmt, io};

/// Code that shows more than this waits for its listener.
const UNHEARD: usize = 64;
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
    patience: Option<Duration>,
    /// Makes one for each run.
    pub(crate) memory_watch: Option<Box<dyn Fn() -> MemoryWatch + Send + Sync>>,
    /// Whether the last run was left to end by itself.
    is_busy: bool,
    entries: usize,
    /// Closing the channel ends the thread.
    interpreter: Option<(Sender<Request>, JoinHandle<Option<()>>)>,
}

type Work = Box<dyn FnOnce(&mut Interpreter) -> Outcome<()> + Send>;

struct Request {
    work: Work,
    context: Context,
    relay: Arc<Relay>,
}

fn serve(requests: Receiver<Request>, host: Arc<dyn Host>, context: Context, stack: Stack) {
    let mut requests = requests.into_iter().peekable();
    let Some(first) = requests.peek() else { return };
    let mut interpreter =
        Interpreter::new(context, Environment::new(host, first.relay.clone()), Vec::new(), stack);
    for Request { work, context, relay } in requests {
        (interpreter.context, interpreter.environment.console) = (context, relay.clone() as Arc<dyn Console>);
        drop(relay.messages.send(Message::End(guarded(|| work(&mut interpreter)))));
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
        Ok(Self {
            host,
            context,
            time_limit: None,
            patience: None,
            memory_watch: None,
            is_busy: false,
            entries: 0,
            interpreter: Some((sender, thread)),
        })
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

    /// How long to wait for code that was told to stop. Without this, a call returns only when its code has ended,
    /// which one product of huge numbers can delay. Code that is left behind ends on the session's thread: the next
    /// call waits for it, and the session's drop does not.
    ///
    /// ```
    /// gbs::Session::new(gbs::Sandbox)?.set_patience(Some(std::time::Duration::from_millis(50)));
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn set_patience(&mut self, patience: Option<Duration>) {
        self.patience = patience;
    }

    /// Runs code, up to its first error. After any error the session goes on with what it had.
    pub fn eval(&mut self, code: &str) -> Evaluation {
        let (source, mut evaluation) = (self.entry(code), Evaluation::default());
        let outcome =
            self.run(
                Box::new(move |interpreter| interpreter.run(&source)),
                true,
                &mut |message| match message {
                    Message::Copy(value) => evaluation.output.push(Output::Value(value)),
                    Message::Event(Event::Line(line)) => evaluation.output.push(Output::Line(line)),
                    Message::Event(Event::Warning(warning)) => evaluation.warnings.push(warning),
                    _ => {}
                },
            );
        Evaluation { error: outcome.err(), ..evaluation }
    }

    /// As [`Self::eval`], but the listener hears of each [`Event`] as it comes.
    pub fn stream(&mut self, code: &str, mut listener: impl FnMut(Event)) -> Result<(), Diagnostic> {
        let source = self.entry(code);
        self.run(Box::new(move |interpreter| interpreter.run(&source)), false, &mut |message| {
            if let Message::Event(event) = message {
                listener(event);
            }
        })
    }

    /// Gives the value of the last statement, where `_1`, `_2` and so on are the arguments, and the ring of the first
    /// that has one is current. The code sees the session's names, and changes none. The listener hears lines and warnings.
    ///
    /// ```
    /// use gbs::algebra::{Coefficients, Context, Order, Ring};
    /// use gbs::{Sandbox, Session, Value};
    ///
    /// let ring = Ring::new(Coefficients::rationals(), ["x"], Order::Grevlex)?;
    /// let f = Value::Polynomial(ring.parse("x^2 - 1", &Context::default())?).try_into()?;
    /// let count = Session::new(Sandbox)?.apply("len(factor(_1).factors)", &[f], drop)?;
    /// assert_eq!(count.unwrap().to_string(), "2");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn apply(
        &mut self,
        code: &str,
        arguments: &[Object],
        mut listener: impl FnMut(Event),
    ) -> Result<Option<Object>, Diagnostic> {
        let (source, mut result) = (Source::new("call", code), None);
        let arguments = arguments.iter().map(|argument| argument.0.clone()).gather();
        self.run(
            Box::new(move |interpreter| interpreter.run_aside(&source, arguments)),
            false,
            &mut |message| match message {
                Message::Event(Event::Result(object)) => result = Some(object),
                Message::Event(event) => listener(event),
                _ => {}
            },
        )?;
        Ok(result)
    }

    /// As the assignment `name = value`.
    ///
    /// ```
    /// let mut session = gbs::Session::new(gbs::Sandbox)?;
    /// session.set("wanted", gbs::Value::Bool(true).try_into()?)?;
    /// assert_eq!(session.eval("not wanted").to_string(), "false\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set(&mut self, name: &str, value: Object) -> Result<(), Diagnostic> {
        if !is_name(name) {
            return Err(Diagnostic::new(format!("`{name}` is not a name")));
        }
        let name = name.to_owned();
        self.ask(move |interpreter| interpreter.assign_global(&name, value.0))
    }

    /// Runs algebra under the session's limits and cancellation, and on its thread.
    ///
    /// ```
    /// use gbs::algebra::{Coefficients, Order, Ring};
    ///
    /// let ring = Ring::new(Coefficients::rationals(), ["x"], Order::Grevlex)?;
    /// let square = gbs::Session::new(gbs::Sandbox)?.compute(move |context| ring.parse("(x + 1)^2", context))?;
    /// assert_eq!(square.term_count(), 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn compute<T: Send + 'static>(
        &mut self,
        work: impl FnOnce(&Context) -> Result<T, Diagnostic> + Send + 'static,
    ) -> Result<T, Diagnostic> {
        self.ask(move |interpreter| work(&interpreter.context))
    }

    /// Works on the session's thread.
    pub(crate) fn ask<T: Send + 'static>(
        &mut self,
        question: impl FnOnce(&mut Interpreter) -> Outcome<T> + Send + 'static,
    ) -> Outcome<T> {
        let (sender, answer) = channel();
        self.run(
            Box::new(move |interpreter| question(interpreter).map(|own| drop(sender.send(own)))),
            false,
            &mut drop,
        )?;
        answer.try_recv().map_err(|_| Diagnostic::internal())
    }

    fn entry(&mut self, code: &str) -> Arc<Source> {
        self.entries += 1;
        Source::new(format!("entry {}", self.entries), code)
    }

    fn run(&mut self, work: Work, copies: bool, listener: &mut dyn FnMut(Message)) -> Outcome<()> {
        let (context, (messages, heard)) = (self.context.with_own_cancellation(), sync_channel(UNHEARD));
        let (cancellation, started, mut late) = (Cancellation(context.cancellation()), self.host.now(), None);
        let allowance = Allowance::new(self.memory_watch.as_ref().map(|make| make()), context.cancellation());
        let guard = Arc::clone(&allowance);
        let context = context.with_memory_guard(move |bytes| guard.allows(bytes));
        let is_cancelled = || self.host.is_cancelled() || self.context.check().is_err();
        cancellation.0.store(is_cancelled(), Relaxed);
        if let Some((requests, _)) = &self.interpreter {
            let relay = Arc::new(Relay { messages, copies, allowance: Arc::clone(&allowance) });
            drop(requests.send(Request { work, context: context.clone(), relay }));
        }
        let (mut next_look, mut stopped) = (Instant::now() + POLL, None::<Instant>);
        self.is_busy = false;
        let outcome = loop {
            match heard.recv_timeout(next_look.saturating_duration_since(Instant::now())) {
                Ok(Message::End(outcome)) => break outcome,
                Ok(message) => listener(message),
                Err(RecvTimeoutError::Disconnected) => break Err(Diagnostic::internal()),
                Err(RecvTimeoutError::Timeout) => {}
            }
            if Instant::now() < next_look {
                continue;
            }
            next_look = Instant::now() + POLL;
            let (elapsed, status) = (self.host.now().saturating_sub(started), context.progress().to_string());
            self.host.progress(elapsed, &status);
            if let Some(limit) = self.time_limit.filter(|&limit| elapsed >= limit && late.is_none()) {
                let message = format!("the time budget of {} s is passed", limit.as_secs_f64());
                late = Some(
                    Diagnostic::of_kind(DiagnosticKind::Budget, message)
                        .note(format!("it got as far as: {status}")),
                );
            }
            if late.is_none() && !is_cancelled() {
                allowance.allows(0);
                continue;
            }
            cancellation.0.store(true, Relaxed);
            let waited = stopped.get_or_insert_with(Instant::now).elapsed();
            if self.patience.is_some_and(|patience| waited >= patience) {
                self.is_busy = true;
                break Err(Error::Interrupted.into());
            }
        };
        let lack =
            allowance.refusal().take().map(|reason| Diagnostic::of_kind(DiagnosticKind::Budget, reason));
        outcome.map_err(|error| match late.or(lack) {
            Some(cause) if error.kind() == DiagnosticKind::Interrupted => cause.in_place_of(error),
            _ => error,
        })
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        if let Some((requests, thread)) = self.interpreter.take().filter(|_| !self.is_busy) {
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
