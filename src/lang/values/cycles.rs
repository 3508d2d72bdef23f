//! Frees the scopes of calls that are over. A scope and the functions defined in it hold each other, so
//! counting references never frees them.
//!
//! The method is trial deletion: whatever has more references than the scopes under study account for is
//! held from outside. What cannot be reached from there is garbage.

use super::Value;
use super::scope::{Binding, Closure, Scope, ScopeKind};
use crate::runtime::Gather;
use rustc_hash::FxHashMap;
use std::rc::{Rc, Weak};
use std::sync::Arc;

/// The weight of an empty scope. A collection waits for this much new weight for each node that the last one
/// kept, so that its cost stays in proportion.
const SCOPE_WEIGHT: usize = 1 << 8;
/// A scope of this weight or more is worth a collection at once, while few are alive.
const HEAVY: usize = 1 << 14;

#[derive(Default)]
pub struct Cycles {
    pub scopes: Vec<Weak<Scope>>,
    new_weight: usize,
    kept_nodes: usize,
}

/// What can lie on a cycle. A value is a list, a record or a dictionary with a function in it.
enum Node {
    Scope(Rc<Scope>),
    Closure(Rc<Closure>),
    Value(Value),
}

impl Node {
    fn of_value(value: &Value) -> Option<Self> {
        match value {
            Value::Function(closure) => Some(Self::Closure(Rc::clone(closure))),
            _ => value.extent().has_function.then(|| Self::Value(value.clone())),
        }
    }

    /// The session is never garbage, so it is left out, and what it holds counts as held from outside.
    fn of_scope(scope: &Rc<Scope>) -> Option<Self> {
        (scope.kind != ScopeKind::Session).then(|| Self::Scope(Rc::clone(scope)))
    }

    fn address_and_references(&self) -> (usize, usize) {
        match self {
            Self::Scope(scope) => (Rc::as_ptr(scope).addr(), Rc::strong_count(scope)),
            Self::Closure(closure) => (Rc::as_ptr(closure).addr(), Rc::strong_count(closure)),
            Self::Value(Value::List(items)) => (Arc::as_ptr(items).addr(), Arc::strong_count(items)),
            Self::Value(Value::Record(fields) | Value::Solution(fields)) => {
                (Arc::as_ptr(fields).addr(), Arc::strong_count(fields))
            }
            Self::Value(Value::Dict(dict)) => (Arc::as_ptr(dict).addr(), Arc::strong_count(dict)),
            Self::Value(_) => unreachable!("no other value holds a function"),
        }
    }

    fn children(&self) -> Vec<Self> {
        match self {
            Self::Scope(scope) => {
                let (values, functions) = (scope.values.borrow(), scope.functions.borrow());
                let held = values.values().filter_map(Binding::value).filter_map(Self::of_value);
                let defined = functions.values().chain(&scope.function).cloned().map(Self::Closure);
                held.chain(defined).chain(scope.parent.as_ref().and_then(Self::of_scope)).gather()
            }
            Self::Closure(closure) => Self::of_scope(&closure.scope).into_iter().gather(),
            Self::Value(Value::Record(fields) | Value::Solution(fields)) => {
                fields.iter().filter_map(|(_, value)| Self::of_value(value)).gather()
            }
            Self::Value(Value::Dict(dict)) => dict.values.iter().filter_map(Self::of_value).gather(),
            Self::Value(list) => list.entries().iter().filter_map(Self::of_value).gather(),
        }
    }
}

/// Holds one reference to each node.
#[derive(Default)]
struct Graph {
    nodes: Vec<Node>,
    indices: FxHashMap<usize, usize>,
    edges: Vec<Vec<usize>>,
}

impl Graph {
    fn index_of(&mut self, node: Node) -> usize {
        *self.indices.entry(node.address_and_references().0).or_insert_with(|| {
            self.nodes.push(node);
            self.nodes.len() - 1
        })
    }

    fn reached_from(scopes: &[Weak<Scope>]) -> Self {
        let mut graph = Self::default();
        for scope in scopes.iter().filter_map(Weak::upgrade) {
            graph.index_of(Node::Scope(scope));
        }
        while let Some(children) = graph.nodes.get(graph.edges.len()).map(Node::children) {
            let targets = children.into_iter().map(|child| graph.index_of(child)).gather();
            graph.edges.push(targets);
        }
        graph
    }

    fn alive(&self) -> Vec<bool> {
        let mut outside: Vec<usize> =
            self.nodes.iter().map(|node| node.address_and_references().1 - 1).gather();
        self.edges.iter().flatten().for_each(|&target| outside[target] -= 1);
        let mut alive = vec![false; self.nodes.len()];
        let mut waiting: Vec<usize> = (0..alive.len()).filter(|&index| outside[index] > 0).gather();
        while let Some(index) = waiting.pop() {
            if !std::mem::replace(&mut alive[index], true) {
                waiting.extend(&self.edges[index]);
            }
        }
        alive
    }
}

impl Cycles {
    /// Takes over a scope whose code has run, and that a function may still hold.
    pub fn retire(&mut self, scope: Rc<Scope>) {
        // Most often, only its own table holds the functions that hold it.
        let is_private =
            |function: &&Rc<Closure>| Rc::strong_count(function) == 1 && Rc::ptr_eq(&function.scope, &scope);
        if Rc::strong_count(&scope) == 1 + scope.functions.borrow().values().filter(is_private).count() {
            return scope.clear();
        }
        let weight = |binding: &Binding| binding.value().map_or(0, |value| value.extent().weight);
        let held = scope.values.borrow().values().map(weight).fold(SCOPE_WEIGHT, usize::saturating_add);
        self.new_weight += held.min(HEAVY);
        self.scopes.push(Rc::downgrade(&scope));
        drop(scope);
        if self.new_weight >= HEAVY.max(self.kept_nodes * SCOPE_WEIGHT / 4) {
            self.collect();
        }
    }

    pub fn collect(&mut self) {
        let graph = Graph::reached_from(&self.scopes);
        let alive = graph.alive();
        for (node, _) in graph.nodes.iter().zip(&alive).filter(|(_, is_alive)| !**is_alive) {
            if let Node::Scope(scope) = node {
                scope.clear();
            }
        }
        drop(graph);
        self.scopes.retain(|scope| scope.strong_count() > 0);
        (self.new_weight, self.kept_nodes) = (0, alive.iter().filter(|is_alive| **is_alive).count());
    }
}
