//! The interpreter: values, scopes and evaluation. It holds no algorithms.

mod arithmetic;
pub mod budget;
pub mod builtins;
mod calls;
mod compare;
mod convert;
mod cycles;
mod datum;
mod expressions;
mod layout;
mod memory;
pub mod modules;
mod monitor;
mod names;
mod nest;
mod operators;
mod output;
mod rings;
mod scope;
mod statements;
pub mod suggest;
mod value;
mod worker;

pub use monitor::{BUDGET_PASSED, Settings};
pub use names::{CONSTANTS, KEYWORDS, Names};
pub use output::{Output, Screen};
pub use scope::{Binding, Closure};
pub use value::Value;

use crate::runtime::{Context, Random};
use crate::syntax::ast::{Statement, StatementKind};
use crate::syntax::{self, Diagnostic, Locate, Outcome, Source, Span};
use cycles::Cycles;
use scope::{Scope, ScopeKind};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use worker::Worker;

/// The stack that the interpreter's thread must have. Only the part in use takes memory.
pub const STACK_BYTES: usize = 512 << 20;

/// What ends the evaluation of a block early.
enum Jump {
    Error(Diagnostic),
    Break(Span),
    Continue(Span),
    Return(Value, Span),
}

type Flow<T> = Result<T, Jump>;

impl From<Diagnostic> for Jump {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Error(diagnostic)
    }
}

impl From<crate::error::Error> for Jump {
    fn from(error: crate::error::Error) -> Self {
        Self::Error(error.into())
    }
}

impl Jump {
    fn at(self, span: Span) -> Self {
        if let Self::Error(diagnostic) = self { Self::Error(diagnostic.at(span)) } else { self }
    }

    /// For a jump that nothing caught.
    fn into_diagnostic(self) -> Diagnostic {
        match self {
            Self::Error(diagnostic) => diagnostic,
            Self::Break(span) | Self::Continue(span) => Diagnostic::new("this is outside any loop").at(span),
            Self::Return(_, span) => Diagnostic::new("this is outside any function").at(span),
        }
    }
}

/// Where code is running.
struct Frame {
    scope: Rc<Scope>,
    source: Arc<Source>,
}

/// A session: its names, and what it needs to run code.
pub struct Interpreter {
    pub context: Context,
    pub output: Output,
    /// The stream behind `random`.
    pub random: Random,
    /// The value that the latest statement printed, if it printed one.
    pub latest: Option<Value>,
    worker: Worker,
    globals: Rc<Scope>,
    cycles: Cycles,
    arguments: Value,
    /// The files being run, to catch one that loads itself.
    loading: Vec<Option<PathBuf>>,
    calls: usize,
    stack_start: usize,
}

/// An address near the top of the stack.
fn stack_position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

impl Interpreter {
    pub fn new(context: Context, output: Output, arguments: Vec<String>) -> Self {
        Self {
            worker: Worker::new(output.monitor.settings().at_prompt),
            random: context.random(),
            context,
            output,
            latest: None,
            globals: Scope::new(ScopeKind::Session, None),
            cycles: Cycles::default(),
            arguments: arguments.into(),
            loading: Vec::new(),
            calls: 0,
            stack_start: stack_position(),
        }
    }

    /// Runs a script, printing the value of each expression statement.
    pub fn run(&mut self, source: &Arc<Source>) -> Outcome<()> {
        self.parse(source)?.iter().try_for_each(|statement| self.run_statement(statement, source))
    }

    pub fn parse(&self, source: &Arc<Source>) -> Outcome<Vec<Statement>> {
        let source = Arc::clone(source);
        self.worker.run(&self.context, move |_| syntax::parse_script(&source))
    }

    /// Prints a value: all of it, or at a terminal the start of a huge one.
    pub fn show(&self, value: &Value, whole: bool) -> Outcome<()> {
        self.context.begin("print");
        let (output, show) = (self.output.clone(), if whole { Output::show_whole } else { Output::show });
        self.worker.apply(
            [value],
            |[weight]| weight > 64,
            &self.context,
            move |[value], context| show(&output, value, context),
        )
    }

    pub fn run_statement(&mut self, statement: &Statement, source: &Arc<Source>) -> Outcome<()> {
        (self.calls, self.loading) = (0, vec![source.real_path.clone()]);
        self.top_level(statement, &Frame { scope: Rc::clone(&self.globals), source: Arc::clone(source) })
    }

    fn top_level(&mut self, statement: &Statement, frame: &Frame) -> Outcome<()> {
        self.context.begin("");
        let value =
            self.execute(statement, frame).map_err(|jump| jump.into_diagnostic().within(&frame.source))?;
        if matches!(statement.kind, StatementKind::Expression(_)) && !matches!(value, Value::Nothing) {
            // Bound first, so that interrupting a long print does not lose the value.
            self.set_global("_", value.clone());
            self.latest = Some(value.clone());
            self.show(&value, false)
                .at(statement.span)
                .map_err(|diagnostic| diagnostic.within(&frame.source))?;
        }
        Ok(())
    }

    pub fn set_global(&self, name: &str, value: Value) {
        self.globals.bind(&name.into(), Binding::Value(value));
    }

    /// The session's names, sorted.
    pub fn bindings(&self) -> Vec<(Arc<str>, Binding)> {
        let mut bindings: Vec<_> = self.globals.values.borrow().clone().into_iter().collect();
        bindings.sort_by(|a, b| a.0.cmp(&b.0));
        bindings
    }

    /// The session's functions, sorted by name.
    pub fn functions(&self) -> Vec<Rc<Closure>> {
        let mut functions: Vec<_> = self.globals.functions.borrow().values().cloned().collect();
        functions.sort_by(|a, b| a.definition.name.text.cmp(&b.definition.name.text));
        functions
    }

    pub fn current_ring(&self) -> Option<crate::algebra::Ring> {
        self.globals.current_ring()
    }

    /// Forgets every name.
    pub fn reset(&mut self) {
        self.globals.clear();
        self.cycles.collect();
    }
}
