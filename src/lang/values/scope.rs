//! Where names live. Scopes nest as the text does, and values and functions are named apart.

use super::Value;
use super::table::Table;
use crate::algebra::Ring;
use crate::syntax::ast::Definition;
use crate::syntax::{Source, Symbol};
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
    /// Holds the variables of a loop and nothing else.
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
    pub function: Option<Rc<Closure>>,
    pub values: RefCell<Table<Binding>>,
    pub functions: RefCell<Table<Rc<Closure>>>,
    pub ring: RefCell<Option<Ring>>,
    /// The names whose values this call has read from outside itself.
    borrowed: RefCell<Table<()>>,
}

/// What a name calls.
pub enum Callee {
    Closure(Rc<Closure>),
    Other(Value),
}

/// Emptied scopes, so that a call or a loop allocates nothing.
#[derive(Default)]
pub struct SpareScopes(Vec<Rc<Scope>>);

impl SpareScopes {
    /// As deep as most recursions go.
    const MOST: usize = 256;

    /// The scope of a call of the function, or else of a loop.
    #[inline]
    pub fn take(&mut self, parent: &Rc<Scope>, function: Option<&Rc<Closure>>) -> Rc<Scope> {
        let mut scope = self.0.pop().unwrap_or_else(|| Scope::new(ScopeKind::Loop, None));
        let own = Rc::get_mut(&mut scope).expect("a spare scope has no other holder");
        own.kind = if function.is_some() { ScopeKind::Call } else { ScopeKind::Loop };
        (own.parent, own.function) = (Some(Rc::clone(parent)), function.cloned());
        scope
    }

    /// Gives the scope back if something else holds it.
    #[inline]
    pub fn keep(&mut self, mut scope: Rc<Scope>) -> Option<Rc<Scope>> {
        let Some(own) = Rc::get_mut(&mut scope) else { return Some(scope) };
        own.values.get_mut().clear();
        own.functions.get_mut().clear();
        own.borrowed.get_mut().clear();
        (own.parent, own.function, *own.ring.get_mut()) = (None, None, None);
        if self.0.len() < Self::MOST {
            self.0.push(scope);
        }
        None
    }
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

    pub fn has_parameter(&self, name: &str) -> bool {
        let mut parameters = self.function.iter().flat_map(|function| &function.definition.parameters);
        parameters.any(|(parameter, _)| *parameter.text == *name)
    }

    /// This scope and those around it, innermost first.
    #[inline]
    pub fn chain(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |scope| scope.parent.as_deref())
    }

    /// Where declarations go: the nearest scope that is not a loop's.
    pub fn owner(&self) -> &Self {
        self.chain().find(|scope| scope.kind != ScopeKind::Loop).unwrap_or(self)
    }

    /// Where an assignment to this name goes.
    #[inline]
    pub fn home_of(&self, name: &(impl Symbol + ?Sized)) -> &Self {
        self.chain()
            .find(|scope| scope.kind != ScopeKind::Loop || scope.values.borrow().get(name).is_some())
            .unwrap_or(self)
    }

    pub fn binding(&self, name: &(impl Symbol + ?Sized)) -> Option<Binding> {
        self.chain().find_map(|scope| scope.values.borrow().get(name).cloned())
    }

    /// Those of this scope alone.
    pub fn bindings(&self) -> Vec<(Arc<str>, Binding)> {
        self.values.borrow().iter().map(|(name, binding)| (name, binding.clone())).collect()
    }

    /// Looks at a binding, and notes a value that a call takes from outside.
    #[inline(always)]
    pub fn read<T>(&self, name: &impl Symbol, look: impl FnOnce(&Binding) -> T) -> Option<T> {
        let (mut scope, mut left_call) = (self, None::<&Self>);
        loop {
            if let Some(binding) = scope.values.borrow().get(name) {
                if let (Some(call), Binding::Value(_)) = (left_call, binding) {
                    call.note_borrowed(name);
                }
                return Some(look(binding));
            }
            left_call = left_call.or(scope.function.is_some().then_some(scope));
            scope = scope.parent.as_deref()?;
        }
    }

    #[inline(never)]
    fn note_borrowed(&self, name: &impl Symbol) {
        self.borrowed.borrow_mut().insert(name, ());
    }

    #[inline]
    pub fn has_borrowed(&self, name: &impl Symbol) -> bool {
        self.borrowed.borrow().get(name).is_some()
    }

    /// Functions hold their scope, so it must be emptied to be freed.
    pub fn clear(&self) {
        self.values.take();
        self.functions.take();
        self.ring.take();
    }

    #[inline]
    pub fn bind(&self, name: &(impl Symbol + ?Sized), binding: Binding) {
        self.values.borrow_mut().insert(name, binding);
    }

    /// What `name(...)` calls: what the name holds, if that can be called, or else a function so named.
    #[inline(always)]
    pub fn callee(&self, name: &(impl Symbol + ?Sized)) -> Option<Callee> {
        let mut scope = self;
        loop {
            if let Some(Binding::Value(value)) = scope.values.borrow().get(name)
                && value.is_callable()
            {
                return Some(Callee::Other(value.clone()));
            }
            if let Some(closure) = scope.functions.borrow().get(name) {
                return Some(Callee::Closure(Rc::clone(closure)));
            }
            scope = scope.parent.as_deref()?;
        }
    }

    pub fn callable(&self, name: &(impl Symbol + ?Sized)) -> Option<Value> {
        self.callee(name).map(|callee| match callee {
            Callee::Closure(closure) => closure.into(),
            Callee::Other(value) => value,
        })
    }

    pub fn define(&self, name: &impl Symbol, function: Rc<Closure>) {
        let mut values = self.values.borrow_mut();
        if values.get(name).and_then(Binding::value).is_some_and(Value::is_callable) {
            values.retain(|other, _| other != name.text());
        }
        self.functions.borrow_mut().insert(name, function);
    }

    pub fn current_ring(&self) -> Option<Ring> {
        self.chain().find_map(|scope| scope.ring.borrow().clone())
    }
}
