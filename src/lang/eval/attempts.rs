//! `try`, which turns an error, a time-out or a lack of memory into a value.

use super::{Flow, Frame, Interpreter, Jump};
use crate::lang::host::Host;
use crate::lang::values::Value;
use crate::runtime::Context;
use crate::syntax::ast::{Argument, Expr, ExprKind};
use crate::syntax::{Diagnostic, DiagnosticKind, Locate, Outcome};
use num_traits::ToPrimitive;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

/// How soon the code hears of a deadline, or of an interruption from outside.
const POLL: Duration = Duration::from_millis(2);

/// Those of all attempts that are running. Their code has a flag of its own, so that lowering it loses no Ctrl-C.
pub struct Deadlines {
    outside: Context,
    flag: Arc<AtomicBool>,
    host: Arc<dyn Host>,
    ends: Mutex<Vec<Duration>>,
}

impl Deadlines {
    fn ends(&self) -> MutexGuard<'_, Vec<Duration>> {
        self.ends.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn refresh(&self) {
        let (ends, now) = (self.ends(), self.host.now());
        self.flag.store(self.outside.check().is_err() || ends.iter().any(|&end| now >= end), Relaxed);
    }
}

/// Keeps the flag up to date while it lives.
struct Watch(Option<(Sender<()>, JoinHandle<()>)>);

impl Watch {
    fn start(deadlines: Arc<Deadlines>) -> Outcome<Self> {
        let (sender, receiver) = channel();
        let thread = std::thread::Builder::new().spawn(move || {
            while receiver.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
                deadlines.refresh();
            }
        });
        let thread = thread.map_err(|error| Diagnostic::new(format!("cannot watch the time: {error}")))?;
        Ok(Self(Some((sender, thread))))
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.0.take() {
            drop(sender);
            drop(thread.join());
        }
    }
}

fn failure(kind: &str, message: &str) -> Value {
    Value::record([("ok", false.into()), ("kind", kind.into()), ("message", message.into())])
}

fn to_duration(value: &Value) -> Outcome<Duration> {
    let seconds = value.to_number()?.rational().to_f64().filter(|&seconds| seconds > 0.0);
    let seconds = seconds.ok_or_else(|| value.expected("a positive number of seconds"))?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

impl Interpreter {
    #[inline(never)]
    pub(super) fn attempt(&mut self, arguments: &[Argument], frame: &Frame) -> Flow<Value> {
        let is_limit = |text: &str| text == "timeout";
        let (expr, limit) = match arguments {
            [Argument { name: None, value }] => (value, None),
            [Argument { name: None, value }, Argument { name, value: limit }]
                if name.iter().all(|name| is_limit(&name.text)) =>
            {
                match &limit.kind {
                    ExprKind::Equation(left, limit) if is_limit(&frame.source.text[left.span.range()]) => {
                        (value, Some(&**limit))
                    }
                    _ => (value, Some(limit)),
                }
            }
            _ => return Err(Diagnostic::new("the call is try(expr) or try(expr, timeout: seconds)").into()),
        };
        let Some(limit) = limit else { return self.caught(expr, None, frame) };
        let limit = to_duration(&self.evaluate(limit, frame)?).at(limit.span)?;
        if let Some(deadlines) = self.deadlines.clone() {
            return self.caught(expr, Some((&deadlines, limit)), frame);
        }
        let inner = self.context.with_own_cancellation();
        let deadlines = Arc::new(Deadlines {
            outside: self.context.clone(),
            flag: inner.cancellation(),
            host: Arc::clone(&self.environment.host),
            ends: Mutex::default(),
        });
        let _watch = Watch::start(Arc::clone(&deadlines))?;
        (self.context, self.deadlines) = (inner, Some(Arc::clone(&deadlines)));
        let result = self.caught(expr, Some((&deadlines, limit)), frame);
        (self.context, self.deadlines) = (deadlines.outside.clone(), None);
        result
    }

    fn caught(&mut self, expr: &Expr, limit: Option<(&Deadlines, Duration)>, frame: &Frame) -> Flow<Value> {
        if let Some((deadlines, limit)) = limit {
            deadlines.ends().push(deadlines.host.now().saturating_add(limit));
        }
        self.environment.console.begin_attempt();
        let result = self.evaluate(expr, frame);
        let was_stopped =
            matches!(&result, Err(Jump::Error(error)) if error.kind() == DiagnosticKind::Interrupted);
        let lack_of_memory = self.environment.console.end_attempt(was_stopped);
        let passed = limit
            .filter(|(deadlines, _)| deadlines.ends().pop().is_some_and(|end| deadlines.host.now() >= end));
        self.deadlines.iter().for_each(|deadlines| deadlines.refresh());
        match (result, lack_of_memory, passed) {
            (Ok(value), ..) => Ok(Value::record([("ok", true.into()), ("value", value)]).within_limits()?),
            (Err(jump), ..) if was_stopped && self.context.check().is_err() => Err(jump),
            (_, Some(message), _) => Ok(failure("memory", &message)),
            (.., Some((_, limit))) if was_stopped => {
                Ok(failure("timeout", &format!("the time limit of {} s is passed", limit.as_secs_f64())))
            }
            (Err(Jump::Error(error)), ..)
                if matches!(error.kind(), DiagnosticKind::Error | DiagnosticKind::Incomplete) =>
            {
                Ok(failure("error", error.message()))
            }
            (other, ..) => other,
        }
    }
}
