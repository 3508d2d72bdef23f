//! Where names live. Scopes nest as the text does, and values and functions are named apart.

use super::Value;
use crate::algebra::Ring;
use crate::syntax::Source;
use crate::syntax::ast::Definition;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

/// A function, with the scope that it was defined in.
pub struct Closure {
    pub definition: Arc<Definition>,
    pub source: Arc<Source>,
    pub scope: Rc<Scope>,
}

impl Closure {
    /// Whether this is from the standard library.
    pub fn is_standard(&self) -> bool {
        self.scope.chain().any(|scope| scope.kind == ScopeKind::Module)
    }

    /// The help, and from a last line `Example: CODE #> RESULT` the code and what it prints.
    pub fn help_and_example(&self) -> (&str, Option<(&str, &str)>) {
        let help = self.definition.help.as_str();
        let parts = help
            .rsplit_once("\nExample: ")
            .and_then(|(text, example)| Some((text, example.split_once(" #> ")?)));
        parts.map_or((help, None), |(text, example)| (text, Some(example)))
    }

    pub fn heading(&self) -> &str {
        &self.source.text[self.definition.heading.range()]
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ScopeKind {
    Session,
    /// A standard module, which a script's own names cannot reach into.
    Module,
    Call,
    /// Holds a loop variable and nothing else.
    Loop,
}

#[derive(Clone)]
pub enum Binding {
    Value(Value),
    /// Bound by `ring` or `use`.
    Variable(Value),
    /// The `x` of `x[1..n]`.
    Family,
}

pub struct Scope {
    pub kind: ScopeKind,
    pub parent: Option<Rc<Scope>>,
    /// The function whose call this is.
    function: Option<Arc<Definition>>,
    pub values: RefCell<FxHashMap<Arc<str>, Binding>>,
    pub functions: RefCell<FxHashMap<Arc<str>, Rc<Closure>>>,
    pub ring: RefCell<Option<Ring>>,
    /// The names whose values this call has read from outside itself.
    borrowed: RefCell<Vec<Arc<str>>>,
}

impl Binding {
    pub fn value(&self) -> Option<&Value> {
        match self {
            Self::Value(value) | Self::Variable(value) => Some(value),
            Self::Family => None,
        }
    }
}

impl Scope {
    pub fn new(kind: ScopeKind, parent: Option<&Rc<Self>>) -> Rc<Self> {
        let (values, functions, ring, borrowed) = Default::default();
        Rc::new(Self { kind, parent: parent.cloned(), function: None, values, functions, ring, borrowed })
    }

    pub fn of_call(closure: &Closure) -> Rc<Self> {
        let (values, functions, ring, borrowed) = Default::default();
        let (parent, function) = (Some(Rc::clone(&closure.scope)), Some(Arc::clone(&closure.definition)));
        Rc::new(Self { kind: ScopeKind::Call, parent, function, values, functions, ring, borrowed })
    }

    pub fn has_parameter(&self, name: &str) -> bool {
        self.function
            .iter()
            .flat_map(|function| &function.parameters)
            .any(|(parameter, _)| *parameter.text == *name)
    }

    /// This scope and those around it, innermost first.
    pub fn chain(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |scope| scope.parent.as_deref())
    }

    /// Where declarations go: the nearest scope that is not a loop's.
    pub fn owner(&self) -> &Self {
        self.chain().find(|scope| scope.kind != ScopeKind::Loop).unwrap_or(self)
    }

    /// Where an assignment to this name goes.
    pub fn home_of(&self, name: &str) -> &Self {
        self.chain()
            .find(|scope| scope.kind != ScopeKind::Loop || scope.values.borrow().contains_key(name))
            .unwrap_or(self)
    }

    pub fn binding(&self, name: &str) -> Option<Binding> {
        self.chain().find_map(|scope| scope.values.borrow().get(name).cloned())
    }

    /// As [`Self::binding`], and notes a value that a call takes from outside.
    pub fn read(&self, name: &str) -> Option<Binding> {
        let mut left_call: Option<&Self> = None;
        for scope in self.chain() {
            if let Some((name, binding)) = scope.values.borrow().get_key_value(name) {
                if let (Some(call), Binding::Value(_)) = (left_call, binding)
                    && !call.has_borrowed(name)
                {
                    call.borrowed.borrow_mut().push(Arc::clone(name));
                }
                return Some(binding.clone());
            }
            left_call = left_call.or(scope.function.is_some().then_some(scope));
        }
        None
    }

    pub fn has_borrowed(&self, name: &str) -> bool {
        self.borrowed.borrow().iter().any(|borrowed| **borrowed == *name)
    }

    /// Functions hold their scope, so it must be emptied to be freed.
    pub fn clear(&self) {
        self.values.take();
        self.functions.take();
        self.ring.take();
    }

    pub fn bind(&self, name: &Arc<str>, binding: Binding) {
        self.values.borrow_mut().insert(Arc::clone(name), binding);
    }

    /// What `name(...)` calls: a function or ring that the name holds, or else a function so named.
    pub fn callable(&self, name: &str) -> Option<Value> {
        self.chain().find_map(|scope| {
            let held = scope
                .values
                .borrow()
                .get(name)
                .and_then(Binding::value)
                .filter(|value| value.is_callable())
                .cloned();
            held.or_else(|| scope.functions.borrow().get(name).cloned().map(Value::from))
        })
    }

    pub fn define(&self, name: &Arc<str>, function: Rc<Closure>) {
        let mut values = self.values.borrow_mut();
        if values.get(name).and_then(Binding::value).is_some_and(Value::is_callable) {
            values.remove(name);
        }
        self.functions.borrow_mut().insert(Arc::clone(name), function);
    }

    pub fn current_ring(&self) -> Option<Ring> {
        self.chain().find_map(|scope| scope.ring.borrow().clone())
    }
}
