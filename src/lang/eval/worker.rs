//! Keeps the prompt responsive. The kernel looks for cancellation often, but one product of huge
//! numbers, or the freeing of millions, takes seconds. So heavy operations run on another thread, which
//! an interrupted entry leaves behind to end at its next look.
//!
//! A script has no need of this, since its interruption ends the process.

use crate::error::Error;
use crate::lang::values::Value;
use crate::lang::values::sized_list::LIGHT;
use crate::runtime::Context;
use crate::syntax::{Diagnostic, Outcome};
use std::any::Any;
use std::cell::RefCell;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::Duration;

/// The worker runs no functions of a script, so only nested values and the kernel use this.
const STACK_BYTES: usize = 64 << 20;
/// How soon the worker hears of an interruption.
const POLL: Duration = Duration::from_millis(5);
/// Work that ends within this time has ended its line of output, and freed its memory.
const GRACE: Duration = Duration::from_millis(40);

type Work = Box<dyn FnOnce(&Context) -> Outcome<Box<dyn Any + Send>> + Send>;
type Job = Box<dyn FnOnce() + Send>;

pub struct Worker {
    is_wanted: bool,
    jobs: RefCell<Option<Sender<Job>>>,
}

fn start() -> Option<Sender<Job>> {
    let (sender, jobs) = channel::<Job>();
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
    thread.spawn(move || jobs.into_iter().for_each(|job| job())).ok().map(|_| sender)
}

impl Worker {
    /// Unless it is wanted, all work stays on this thread.
    pub fn new(is_wanted: bool) -> Self {
        Self { is_wanted, jobs: RefCell::default() }
    }

    /// Whether work on these values may go to the other thread. A function belongs to this one.
    pub fn takes<'a>(&self, values: impl IntoIterator<Item = &'a Value>) -> bool {
        self.is_wanted && values.into_iter().all(|value| !value.extent().has_function)
    }

    pub fn run<T: Send + 'static>(
        &self,
        context: &Context,
        work: impl FnOnce(&Context) -> Outcome<T> + Send + 'static,
    ) -> Outcome<T> {
        if !self.is_wanted {
            return work(context);
        }
        let result =
            self.run_boxed(context, Box::new(|context| work(context).map(|result| Box::new(result) as _)))?;
        result.downcast().map(|result| *result).map_err(|_| Diagnostic::internal())
    }

    /// Not generic, since a channel is compiled anew for each type that it carries.
    fn run_boxed(&self, context: &Context, work: Work) -> Outcome<Box<dyn Any + Send>> {
        let Some(jobs) = self.jobs.take().or_else(start) else { return work(context) };
        // Its own flag stays raised when the session's is lowered for the next entry.
        let (own, (sender, result)) = (context.with_own_cancellation(), channel());
        let cancellation = own.cancellation();
        jobs.send(Box::new(move || drop(sender.send(work(&own))))).map_err(|_| Diagnostic::internal())?;
        loop {
            let is_cancelled = context.check().is_err();
            cancellation.store(is_cancelled, Relaxed);
            match result.recv_timeout(if is_cancelled { GRACE } else { POLL }) {
                Ok(outcome) => {
                    self.jobs.replace(Some(jobs));
                    return outcome;
                }
                Err(RecvTimeoutError::Disconnected) => return Err(Diagnostic::internal()),
                Err(RecvTimeoutError::Timeout) if is_cancelled => return Err(Error::Interrupted.into()),
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
    }

    /// Frees what a failed entry had half built, without keeping the user waiting.
    pub fn discard(&self, value: Value) {
        if self.takes([&value]) && value.extent().weight > LIGHT {
            drop(std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || drop(value)));
        }
    }

    /// An operator, which stays on this thread unless its operands make it `heavy`.
    #[inline]
    pub fn apply<T: Send + 'static, const N: usize>(
        &self,
        operands: [&Value; N],
        heavy: impl FnOnce([usize; N]) -> bool,
        context: &Context,
        operator: impl FnOnce([&Value; N], &Context) -> Outcome<T> + Send + 'static,
    ) -> Outcome<T> {
        if !(self.takes(operands) && heavy(operands.map(|value| value.extent().weight))) {
            return operator(operands, context);
        }
        let owned = operands.map(Value::clone);
        self.run(context, move |context| operator(owned.each_ref(), context))
    }
}

#[test]
fn stuck_work_is_left_behind_and_a_panic_is_an_error() {
    use crate::syntax::DiagnosticKind;
    let (worker, context) = (Worker::new(true), Context::default());
    let ((release, released), (report, reported), session) =
        (channel::<()>(), channel(), context.cancellation());
    let stuck = worker.run(&context, move |own| {
        session.store(true, Relaxed);
        released.recv().unwrap_err();
        Ok(report.send(own.check()))
    });
    assert_eq!(stuck.unwrap_err().kind(), DiagnosticKind::Interrupted);
    context.cancellation().store(false, Relaxed);
    assert!(
        worker
            .run(&context, |_| -> Outcome<()> { panic!("a bug") })
            .unwrap_err()
            .to_string()
            .contains("internal error")
    );
    assert_eq!(worker.run(&context, |_| Ok(7)).unwrap(), 7);
    drop(release);
    assert_eq!(reported.recv().unwrap(), Err(Error::Interrupted));
}
