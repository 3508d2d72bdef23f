//! A session's names, for the line editor. Looking at them runs nothing.

use super::{Interpreter, suggest};
use crate::lang::builtins;
use crate::lang::stdlib::PRELUDE;
use crate::lang::values::Value;
use crate::lang::values::scope::{Binding, Closure, Scope};
use crate::runtime::{Gather, SharedSort};
use std::rc::Rc;
use std::sync::Arc;

pub const KEYWORDS: [&str; 19] = [
    "ring", "order", "degrees", "use", "load", "fn", "if", "else", "for", "in", "while", "break", "continue",
    "return", "and", "or", "not", "true", "false",
];

/// Sees the names as they are when it is asked.
pub struct Names(Rc<Scope>);

pub struct Signature {
    pub name: String,
    /// Each as it is written, with its default or its `?`.
    pub parameters: Vec<String>,
}

impl Interpreter {
    /// The session's names, sorted.
    pub fn bindings(&self) -> Vec<(Arc<str>, Binding)> {
        let mut bindings = self.globals.bindings();
        bindings.order_by(|a, b| a.0.cmp(&b.0));
        bindings
    }

    /// The session's functions, sorted by name.
    pub fn functions(&self) -> Vec<Rc<Closure>> {
        let mut functions: Vec<_> = self.globals.functions.borrow().values().cloned().gather();
        functions.order_by(|a, b| a.definition.name.text.cmp(&b.definition.name.text));
        functions
    }

    pub fn current_ring(&self) -> Option<crate::algebra::Ring> {
        self.globals.current_ring()
    }

    pub fn names(&self) -> Names {
        Names(Rc::clone(&self.globals))
    }
}

fn of_closure(closure: &Closure) -> Vec<String> {
    let written = |(name, default): &(crate::syntax::ast::Name, Option<crate::syntax::ast::Expr>)| {
        format!("{}{}", name.text, if default.is_some() { "?" } else { "" })
    };
    closure.definition.parameters.iter().map(written).gather()
}

impl Names {
    pub fn values(&self) -> Vec<String> {
        self.0.values.borrow().iter().map(|(name, _)| name.to_string()).gather()
    }

    /// The session's own, and the built-ins.
    pub fn functions(&self) -> Vec<String> {
        let own: Vec<String> = self.0.functions.borrow().iter().map(|(name, _)| name.to_string()).gather();
        own.into_iter().chain(suggest::given_names().map(String::from)).gather()
    }

    pub fn is_variable(&self, name: &str) -> bool {
        matches!(self.0.binding(name), Some(Binding::Variable(_) | Binding::Family))
    }

    pub fn value(&self, name: &str) -> Option<Value> {
        self.0.binding(name)?.value().cloned()
    }

    pub fn signature(&self, name: &str) -> Option<Signature> {
        let parameters = match self.0.callable(name).or_else(|| builtins::named(name).map(Value::Builtin)) {
            Some(Value::Function(closure)) => of_closure(&closure),
            Some(Value::Builtin(builtin)) => {
                builtins::get(builtin.index).written_parameters().map(String::from).gather()
            }
            Some(_) => return None,
            None => PRELUDE.parameters_of(name)?.split(", ").map(String::from).gather(),
        };
        Some(Signature { name: name.into(), parameters })
    }
}
