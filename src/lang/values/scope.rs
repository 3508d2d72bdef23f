//! Where names live. Scopes nest as the text does, and values and functions are named apart.

use super::Value;
use super::table::Table;
use crate::algebra::{Number, Ring};
use crate::syntax::ast::Definition;
use crate::syntax::{Source, Symbol};
use std::cell::{Ref, RefCell};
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
    /// How many of this scope and those around it are of calls.
    calls: u32,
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
    /// A built-in, a ring or a map, which the name holds.
    Other,
}

impl Callee {
    #[inline(never)]
    fn of(value: &Value) -> Self {
        match value {
            Value::Function(closure) => Self::Closure(Rc::clone(closure)),
            _ => Self::Other,
        }
    }
}

/// Scopes that are over, so that a call or a loop allocates nothing.
#[derive(Default)]
pub struct SpareScopes(Vec<Rc<Scope>>);

impl SpareScopes {
    /// As deep as most recursions go.
    const MOST: usize = 256;

    /// The scope of a call of the function, or else of a loop.
    #[inline(always)]
    pub fn take(&mut self, parent: &Rc<Scope>, function: Option<&Rc<Closure>>) -> Rc<Scope> {
        self.take_keeping(parent, function, |_| false)
    }

    /// For a call that binds each parameter before anything can read it. In a recursion or a loop the scope mostly has
    /// the same parameters from its last call, and they are overwritten where they lie.
    #[inline(always)]
    pub fn take_for_parameters(&mut self, function: &Rc<Closure>) -> Rc<Scope> {
        let names = function.definition.parameters.iter().map(|(name, _)| name);
        self.take_keeping(&function.scope, Some(function), |values| values.has_exactly(names))
    }

    #[inline(always)]
    fn take_keeping(
        &mut self,
        parent: &Rc<Scope>,
        function: Option<&Rc<Closure>>,
        keeps: impl FnOnce(&Table<Binding>) -> bool,
    ) -> Rc<Scope> {
        let mut scope = self.0.pop().unwrap_or_else(|| Scope::new(ScopeKind::Loop));
        let own = Rc::get_mut(&mut scope).expect("a spare scope has no other holder");
        if !keeps(own.values.get_mut()) {
            own.values.get_mut().clear();
        }
        own.kind = if function.is_some() { ScopeKind::Call } else { ScopeKind::Loop };
        own.calls = parent.calls + u32::from(function.is_some());
        (own.parent, own.function) = (Some(Rc::clone(parent)), function.cloned());
        scope
    }

    /// Gives the scope back if something else holds it. Machine integers hold no memory, so they may stay.
    #[inline(always)]
    pub fn keep(&mut self, mut scope: Rc<Scope>) -> Option<Rc<Scope>> {
        let Some(own) = Rc::get_mut(&mut scope) else { return Some(scope) };
        let is_small = |binding: &Binding| matches!(binding, Binding::Value(Value::Number(Number::Small(_))));
        if !(own.values.get_mut().values().all(is_small)
            && own.functions.get_mut().is_empty()
            && own.borrowed.get_mut().is_empty()
            && own.ring.get_mut().is_none())
        {
            own.empty_tables();
        }
        (own.parent, own.function) = (None, None);
        if self.0.len() < Self::MOST {
            self.0.push(scope);
        }
        None
    }
}

#[inline(never)]
fn insert_small(values: &mut Table<Binding>, name: &impl Symbol, small: i64) {
    values.insert(name, Binding::Value(small.into()));
}

impl Binding {
    #[inline]
    pub fn value(&self) -> Option<&Value> {
        match self {
            Self::Value(value) | Self::Variable(value) => Some(value),
            Self::Family => None,
        }
    }
}

impl Scope {
    pub fn new(kind: ScopeKind) -> Rc<Self> {
        Rc::new(Self::empty(kind))
    }

    /// For names of its own that no function's call brings.
    pub fn inside(parent: &Rc<Self>) -> Rc<Self> {
        Rc::new(Self { calls: parent.calls, parent: Some(Rc::clone(parent)), ..Self::empty(ScopeKind::Call) })
    }

    fn empty(kind: ScopeKind) -> Self {
        let (values, functions, ring, borrowed) = Default::default();
        Self { kind, calls: 0, parent: None, function: None, values, functions, ring, borrowed }
    }

    #[inline(never)]
    fn empty_tables(&mut self) {
        self.values.get_mut().clear();
        self.functions.get_mut().clear();
        self.borrowed.get_mut().clear();
        self.ring.take();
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
    #[inline]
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

    /// Finds a binding, and notes a value that a call takes from outside.
    #[inline(always)]
    pub fn read(&self, name: &impl Symbol) -> Option<Ref<'_, Binding>> {
        let scope = self.first_that_may_have(name)?;
        if scope.calls == self.calls
            && let Ok(binding) = Ref::filter_map(scope.values.borrow(), |values| values.at_last_place(name))
        {
            return Some(binding);
        }
        self.search_from(scope, name)
    }

    /// As `read`, for a value that is a machine integer.
    #[inline(always)]
    pub fn small(&self, name: &impl Symbol) -> Option<i64> {
        let small =
            |binding: &Binding| if let Binding::Value(value) = binding { value.as_small() } else { None };
        let scope = self.first_that_may_have(name)?;
        if scope.calls == self.calls
            && let Some(binding) = scope.values.borrow().at_last_place(name)
        {
            return small(binding);
        }
        small(&*self.search_from(scope, name)?)
    }

    #[inline(always)]
    fn first_that_may_have(&self, name: &impl Symbol) -> Option<&Self> {
        let mut scope = self;
        while !scope.values.borrow().may_have(name) {
            scope = scope.parent.as_deref()?;
        }
        Some(scope)
    }

    #[inline(never)]
    fn search_from<'a>(&self, first: &'a Self, name: &impl Symbol) -> Option<Ref<'a, Binding>> {
        first.chain().find_map(|scope| {
            let binding = Ref::filter_map(scope.values.borrow(), |values| values.get(name)).ok()?;
            if scope.calls != self.calls && matches!(*binding, Binding::Value(_)) {
                self.note_borrowed(name);
            }
            Some(binding)
        })
    }

    fn note_borrowed(&self, name: &impl Symbol) {
        let Some(call) = self.chain().find(|scope| scope.function.is_some()) else { return };
        let mut borrowed = call.borrowed.borrow_mut();
        if !borrowed.has(name) {
            borrowed.insert_new(name, ());
        }
    }

    #[inline]
    pub fn has_borrowed(&self, name: &impl Symbol) -> bool {
        self.borrowed.borrow().has(name)
    }

    /// Whether the script has given the name no meaning of its own.
    #[inline]
    pub fn is_free(&self, name: &impl Symbol) -> bool {
        self.chain().all(|scope| !scope.values.borrow().has(name) && !scope.functions.borrow().has(name))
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

    #[inline(always)]
    pub fn bind_small(&self, name: &impl Symbol, small: i64) {
        let mut values = self.values.borrow_mut();
        match values.get_mut(name) {
            Some(Binding::Value(Value::Number(Number::Small(own)))) => *own = small,
            _ => insert_small(&mut values, name, small),
        }
    }

    /// Works on the machine integer that a name holds in its home, and tells whether it holds one.
    #[inline(always)]
    pub fn with_small(&self, name: &impl Symbol, work: impl FnOnce(&mut i64)) -> bool {
        for scope in self.chain() {
            match scope.values.borrow_mut().get_mut(name) {
                Some(Binding::Value(Value::Number(Number::Small(own)))) => {
                    work(own);
                    return true;
                }
                None if scope.kind == ScopeKind::Loop => {}
                _ => break,
            }
        }
        false
    }

    /// What `name(...)` calls: what the name holds, if that can be called, or else a function so named.
    #[inline(always)]
    pub fn callee(&self, name: &(impl Symbol + ?Sized)) -> Option<Callee> {
        let mut scope = self;
        loop {
            if let Some(Binding::Value(value)) = scope.values.borrow().get(name)
                && value.is_callable()
            {
                return Some(Callee::of(value));
            }
            if let Some(closure) = scope.functions.borrow().get(name) {
                return Some(Callee::Closure(Rc::clone(closure)));
            }
            scope = scope.parent.as_deref()?;
        }
    }

    /// The value of the [`Self::callee`].
    pub fn callable(&self, name: &(impl Symbol + ?Sized)) -> Option<Value> {
        self.chain().find_map(|scope| match scope.values.borrow().get(name) {
            Some(Binding::Value(value)) if value.is_callable() => Some(value.clone()),
            _ => scope.functions.borrow().get(name).map(|closure| Rc::clone(closure).into()),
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
