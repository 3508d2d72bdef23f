//! Evaluation: statements, expressions and calls. It holds no algorithms.

mod arguments;
mod assignment;
mod attempts;
mod builtin_calls;
mod calls;
mod equations;
mod expressions;
mod indexing;
mod integers;
mod modules;
#[cfg(feature = "cli")]
pub mod names;
mod operators;
mod rings;
pub mod stack;
mod statements;
pub mod suggest;
mod words;
mod worker;

use super::environment::Environment;
use super::values::Value;
use super::values::cycles::Cycles;
use super::values::scope::{Binding, Closure, Scope, ScopeKind, SpareScopes};
use crate::runtime::{Context, Random};
use crate::syntax::ast::{Definition, Name, Statement, StatementKind, Target};
use crate::syntax::{self, Diagnostic, Locate, Outcome, Source, Span};
use attempts::Deadlines;
use smallvec::SmallVec;
use stack::Stack;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use words::Word;
use worker::Worker;

/// Printing a heavier value may take long enough for the user to interrupt it.
const LIGHT_TO_PRINT: usize = 64;

/// The factors that an expression stands for. `x(y + 1)` looks like a call but is two factors, and
/// in `x(y + 1)^2` the power belongs to the second alone.
type Factors = SmallVec<[Value; 2]>;

/// What ends the evaluation of a block early.
enum Jump {
    Error(Diagnostic),
    Break(Span),
    Continue(Span),
    /// The interpreter holds the value, which keeps every result small.
    Return(Span),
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
            Self::Return(span) => Diagnostic::new("this is outside any function").at(span),
        }
    }
}

/// Where code is running.
#[derive(Clone, Copy)]
struct Frame<'a> {
    scope: &'a Rc<Scope>,
    source: &'a Arc<Source>,
    /// Whether the text is between an ideal's brackets, where a division need not be exact.
    is_equation: bool,
}

impl<'a> Frame<'a> {
    fn new(scope: &'a Rc<Scope>, source: &'a Arc<Source>) -> Self {
        Self { scope, source, is_equation: false }
    }

    fn in_equation(self) -> Self {
        Self { is_equation: true, ..self }
    }

    fn closure(&self, definition: &Arc<Definition>) -> Rc<Closure> {
        let (source, scope) = (Arc::clone(self.source), Rc::clone(self.scope));
        Rc::new(Closure { definition: Arc::clone(definition), source, scope })
    }
}

/// Turns a panic, which is a bug in gbs, into an error that ends only this work.
pub fn guarded(work: impl FnOnce() -> Outcome<()>) -> Outcome<()> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(Diagnostic::internal()))
}

/// A session: its names, and what it needs to run code.
pub struct Interpreter {
    pub context: Context,
    pub environment: Environment,
    /// The stream behind `random`.
    pub random: Random,
    /// The value that the latest statement printed, if it printed one.
    pub latest: Option<Value>,
    worker: Worker,
    globals: Rc<Scope>,
    pub(super) cycles: Cycles,
    arguments: Value,
    /// The files being run, to catch one that loads itself.
    loading: Vec<Option<PathBuf>>,
    calls: usize,
    /// What the `return` that is under way gives.
    returned: Word,
    /// What a [`words::Stopped`] stands for.
    jump: Option<Jump>,
    /// The value of a [`Word::Held`].
    held: Value,
    spare_scopes: SpareScopes,
    /// Empty until one of its functions is used.
    prelude: Vec<Rc<Closure>>,
    deadlines: Option<Arc<Deadlines>>,
    stack: Stack,
}

impl Interpreter {
    /// `stack` is that of the thread on which it will run.
    pub fn new(context: Context, environment: Environment, arguments: Vec<String>, stack: Stack) -> Self {
        Self {
            worker: Worker::new(false),
            random: context.random(),
            context,
            environment,
            latest: None,
            globals: Scope::new(ScopeKind::Session),
            cycles: Cycles::default(),
            arguments: arguments.into(),
            loading: Vec::new(),
            calls: 0,
            returned: Word::Nothing,
            jump: None,
            held: Value::Nothing,
            spare_scopes: SpareScopes::default(),
            prelude: Vec::new(),
            deadlines: None,
            stack,
        }
    }

    /// From now on an interruption returns at once, and leaves heavy work to end on a thread of its own.
    #[cfg(feature = "cli")]
    pub fn abandon_interrupted_work(&mut self) {
        self.worker = Worker::new(true);
    }

    /// Runs a script, printing the value of each expression statement.
    pub fn run(&mut self, source: &Arc<Source>) -> Outcome<()> {
        self.parse(source)?.iter().try_for_each(|statement| self.run_statement(statement, source))
    }

    pub fn parse(&self, source: &Arc<Source>) -> Outcome<Vec<Statement>> {
        let own = Arc::clone(source);
        let (statements, warnings) = self.worker.run(&self.context, move |_| {
            syntax::parse_with_warnings(&own.text).map_err(|error| error.within(&own))
        })?;
        warnings.into_iter().for_each(|warning| self.environment.warn(warning.within(source)));
        Ok(statements)
    }

    /// Prints a value: all of it, or at a terminal the start of a huge one.
    pub fn show(&self, value: &Value, whole: bool) -> Outcome<()> {
        self.context.begin("print");
        let console = Arc::clone(&self.environment.console);
        self.worker.apply(
            [value],
            |[weight]| weight > LIGHT_TO_PRINT,
            &self.context,
            move |[value], context| console.show(value, whole, context),
        )
    }

    pub fn run_statement(&mut self, statement: &Statement, source: &Arc<Source>) -> Outcome<()> {
        (self.calls, self.loading, self.deadlines) = (0, vec![source.real_path.clone()], None);
        self.top_level(statement, &Frame::new(&Rc::clone(&self.globals), source))
    }

    fn top_level(&mut self, statement: &Statement, frame: &Frame) -> Outcome<()> {
        self.context.begin("");
        let run = self.execute(statement, frame);
        let word = self.resume(run).map_err(|jump| jump.into_diagnostic().within(frame.source))?;
        let value = self.value_of(word);
        if matches!(statement.kind, StatementKind::Expression(_)) && !matches!(value, Value::Nothing) {
            // Bound first, so that interrupting a long print does not lose the value.
            self.set_global("_", value.clone());
            self.latest = Some(value.clone());
            self.show(&value, false)
                .at(statement.span)
                .map_err(|diagnostic| diagnostic.within(frame.source))?;
        }
        Ok(())
    }

    /// Runs code in a scope that is then forgotten, and shows only the value of its last statement.
    pub fn run_aside(&mut self, source: &Arc<Source>, arguments: Vec<Value>) -> Outcome<()> {
        (self.calls, self.loading, self.deadlines) = (0, Vec::new(), None);
        self.context.check()?;
        let (statements, scope) = (self.parse(source)?, Scope::inside(&self.globals));
        let ring = |value: &Value| {
            if let Value::Ring(ring) = value { Some(ring.clone()) } else { value.ring().cloned() }
        };
        scope.ring.replace(arguments.iter().find_map(ring));
        for (number, argument) in (1..).zip(arguments) {
            scope.bind(format!("_{number}").as_str(), Binding::Value(argument));
        }
        let run = self.run_block(&statements, &Frame::new(&scope, source));
        let result = self.resume(run).map(|word| self.value_of(word));
        self.cycles.retire(scope);
        match result.map_err(|jump| jump.into_diagnostic().within(source))? {
            Value::Nothing => Ok(()),
            value => self.show(&value, true),
        }
    }

    /// As an assignment in a script.
    pub fn assign_global(&self, name: &str, value: Value) -> Outcome<()> {
        let name = Name::new(name, Span::new(0, 0));
        let target = Target::Place(name.clone(), Vec::new());
        assignment::check_assignable(&target, &self.globals).map_err(Diagnostic::unplaced)?;
        self.set_global(&name.text, value);
        Ok(())
    }

    pub fn set_global(&self, name: &str, value: Value) {
        self.globals.bind(name, Binding::Value(value));
    }

    /// Forgets every name.
    pub fn reset(&mut self) {
        self.globals.clear();
        (self.held, self.prelude) = (Value::Nothing, Vec::new());
        self.cycles.collect();
    }
}

/// Functions and their scopes hold each other, so they are not freed unless they are told to be.
impl Drop for Interpreter {
    fn drop(&mut self) {
        self.latest = None;
        self.reset();
    }
}
