//! Interpreters for the unit tests.

use super::environment::{Console, Environment};
use super::eval::Interpreter;
use super::eval::stack::Stack;
use super::values::layout::laid_out;
use super::{FileSystem, values};
use crate::runtime::Context;
use crate::syntax::{Diagnostic, Outcome, Source};
use std::fmt::Display;
use std::sync::{Arc, Mutex};

/// What a script would print into a pipe.
#[derive(Default)]
pub struct Pipe(Mutex<String>);

impl Console for Pipe {
    fn print(&self, line: &dyn Display, _: &Context) -> Outcome<()> {
        *self.0.lock().unwrap() += &format!("{line}\n");
        Ok(())
    }

    fn show(&self, value: &values::Value, _: bool, context: &Context) -> Outcome<()> {
        self.print(&laid_out(value, None), context)
    }

    fn warn(&self, _: Diagnostic) {}
}

pub fn with_interpreter<T: Send + 'static>(
    work: impl FnOnce(&mut Interpreter, &Pipe) -> T + Send + 'static,
) -> T {
    let run = |stack| {
        let pipe = Arc::new(Pipe::default());
        let environment = Environment::new(Arc::new(FileSystem), pipe.clone());
        work(&mut Interpreter::new(Context::default(), environment, Vec::new(), stack), &pipe)
    };
    Stack::spawn(run).unwrap().join().unwrap().unwrap()
}

/// What a script in an empty folder prints, or else its error.
pub fn printed_by(code: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("script");
    let source = Source::of_file(&path, path.clone(), code.into());
    let printed = with_interpreter(move |interpreter, pipe| {
        interpreter.run(&source).map(|()| pipe.0.lock().unwrap().clone())
    });
    printed.unwrap_or_else(|error| error.to_string())
}
