//! What passes from the code that runs to the thread that waits for it.

use super::environment::Console;
use super::evaluation::Value;
use super::object::Object;
use super::values;
use crate::error::Error;
use crate::runtime::Context;
use crate::syntax::{Diagnostic, Outcome};
use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::SyncSender;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// What code shows while it runs.
///
/// ```
/// use gbs::{Event, Sandbox, Session};
///
/// let mut events = Vec::new();
/// Session::new(Sandbox)?.stream("print(1); 2", |event| events.push(event))?;
/// assert!(matches!(&events[..], [Event::Line(_), Event::Result(_)]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Event {
    /// What `print` wrote, without its end of line.
    Line(String),
    /// The value of a statement that is an expression.
    Result(Object),
    /// It ends nothing.
    Warning(Diagnostic),
}

pub enum Message {
    Event(Event),
    Copy(Value),
    End(Outcome<()>),
}

/// Tells why the process may not take so many bytes more, if it may not.
pub type MemoryWatch = Box<dyn FnMut(usize) -> Option<String> + Send>;

/// The memory budget of one run.
pub struct Allowance {
    watch: Mutex<Option<MemoryWatch>>,
    refusal: Mutex<Option<String>>,
    cancellation: Arc<AtomicBool>,
}

impl Allowance {
    pub fn new(watch: Option<MemoryWatch>, cancellation: Arc<AtomicBool>) -> Arc<Self> {
        Arc::new(Self { watch: Mutex::new(watch), refusal: Mutex::default(), cancellation })
    }

    pub fn refusal(&self) -> MutexGuard<'_, Option<String>> {
        self.refusal.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Stops the run if it may not take so many bytes more.
    pub fn allows(&self, more: usize) -> bool {
        let mut watch = self.watch.lock().unwrap_or_else(PoisonError::into_inner);
        let Some(reason) = watch.as_mut().and_then(|watch| watch(more)) else { return true };
        self.refusal().get_or_insert(reason);
        self.cancellation.store(true, Relaxed);
        false
    }
}

pub struct Relay {
    pub messages: SyncSender<Message>,
    /// Whether results are wanted as plain data.
    pub copies: bool,
    pub allowance: Arc<Allowance>,
}

impl Relay {
    fn send(&self, message: Message) -> Outcome<()> {
        self.messages.send(message).map_err(|_| Error::Interrupted.into())
    }
}

impl Console for Relay {
    fn print(&self, line: &dyn fmt::Display, context: &Context) -> Outcome<()> {
        self.send(Message::Event(Event::Line(context.text_of(line)?)))
    }

    fn show(&self, value: &values::Value, _: bool, context: &Context) -> Outcome<()> {
        self.send(match self.copies {
            true => Message::Copy(Value::copied(value, 0, Some(context))?),
            false => Message::Event(Event::Result(Object::of(value, context)?)),
        })
    }

    fn warn(&self, warning: Diagnostic) {
        drop(self.send(Message::Event(Event::Warning(warning))));
    }

    /// Any other reason to stop raises the flag again at the next look.
    fn end_attempt(&self, was_stopped: bool) -> Option<String> {
        let reason = self.allowance.refusal().take_if(|_| was_stopped)?;
        self.allowance.cancellation.store(false, Relaxed);
        Some(reason)
    }
}
