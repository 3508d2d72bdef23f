//! Where running code finds its files, and where its output and warnings go.

use super::host::Host;
use super::values::Value;
use crate::runtime::Context;
use crate::syntax::{Diagnostic, Outcome, Source, Span};
use rustc_hash::FxHashMap;
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError, Weak};

/// Takes what a script shows, as it comes. A terminal prints it, and an embedded session collects it.
pub trait Console: Send + Sync {
    fn print(&self, line: &dyn fmt::Display, context: &Context) -> Outcome<()>;
    /// The value of a statement. Unless all of it is asked for, a huge one may be abridged.
    fn show(&self, value: &Value, whole: bool, context: &Context) -> Outcome<()>;
    fn warn(&self, warning: Diagnostic);

    /// Until the matching end, a passed memory budget may be caught.
    fn begin_attempt(&self) {}

    /// If the attempt was stopped for its memory: lets the code go on, and gives the message.
    fn end_attempt(&self, _was_stopped: bool) -> Option<String> {
        None
    }
}

/// By the address of the source, which its weak pointer keeps from being used again, and by the span.
type Places = FxHashMap<(usize, usize, usize), Weak<Source>>;

#[derive(Clone)]
pub struct Environment {
    pub host: Arc<dyn Host>,
    pub console: Arc<dyn Console>,
    warned: Arc<Mutex<Places>>,
}

impl Environment {
    pub fn new(host: Arc<dyn Host>, console: Arc<dyn Console>) -> Self {
        Self { host, console, warned: Arc::default() }
    }

    pub fn warn(&self, warning: Diagnostic) {
        self.console.warn(warning.into_warning());
    }

    /// Shows a warning, unless its place in the code has had one before, as in a loop.
    pub fn warn_once(&self, source: &Arc<Source>, span: Span, warning: impl FnOnce() -> Option<Diagnostic>) {
        let place = (Arc::as_ptr(source).addr(), span.start, span.end);
        let warned = || self.warned.lock().unwrap_or_else(PoisonError::into_inner);
        if !warned().contains_key(&place)
            && let Some(warning) = warning()
        {
            warned().insert(place, Arc::downgrade(source));
            self.warn(warning.at(span).within(source));
        }
    }
}
