//! `load`: the standard modules, which are built into the binary, and the user's own files.

use super::scope::{Binding, Closure, Scope, ScopeKind};
use super::{Frame, Interpreter, suggest};
use crate::formats;
use crate::syntax::ast::Name;
use crate::syntax::{Diagnostic, Outcome, Source, Span};
use std::rc::Rc;
use std::sync::Arc;

pub struct Module {
    pub name: &'static str,
    text: &'static str,
}

pub static MODULES: [Module; 4] = [
    Module { name: "benchmarks", text: include_str!("../../stdlib/benchmarks.gbs") },
    Module { name: "classics", text: include_str!("../../stdlib/classics.gbs") },
    Module { name: "geometry", text: include_str!("../../stdlib/geometry.gbs") },
    Module { name: "applications", text: include_str!("../../stdlib/applications.gbs") },
];

impl Module {
    pub fn find(name: &str) -> Option<&'static Self> {
        MODULES.iter().find(|module| module.name == name)
    }

    /// The comment on its first line.
    pub fn summary(&self) -> &'static str {
        self.text.lines().next().unwrap_or("").trim_start_matches('#').trim()
    }

    /// Its functions, in order. Those whose names start with `_` are its own.
    pub fn function_names(&self) -> impl Iterator<Item = &'static str> {
        let names = self.text.lines().filter_map(|line| line.strip_prefix("fn ")?.split('(').next());
        names.filter(|name| !name.starts_with('_'))
    }
}

impl Interpreter {
    fn run_in(&mut self, frame: &Frame) -> Outcome<()> {
        self.parse(&frame.source)?.iter().try_for_each(|statement| self.top_level(statement, frame))
    }

    /// The public functions of a module.
    pub fn instantiate(&mut self, module: &Module) -> Outcome<Vec<Rc<Closure>>> {
        let frame = Frame {
            scope: Scope::new(ScopeKind::Module, None),
            source: Source::new(module.name, module.text),
        };
        self.run_in(&frame)?;
        let public = |name| frame.scope.functions.borrow().get(name).cloned();
        let functions = module.function_names().filter_map(public).collect();
        self.cycles.retire(frame.scope);
        Ok(functions)
    }

    pub(super) fn load_module(&mut self, name: &Name, frame: &Frame) -> Outcome<()> {
        let module =
            Module::find(&name.text).ok_or_else(|| suggest::unknown_module(&name.text).at(name.span))?;
        for function in self.instantiate(module)? {
            frame.scope.owner().define(&Arc::clone(&function.definition.name.text), function);
        }
        Ok(())
    }

    pub(super) fn load_file(&mut self, path: &str, span: Span, frame: &Frame) -> Outcome<()> {
        let path = frame.source.find(&formats::expand_home(path));
        let source = formats::read_source(&path, &self.context)?;
        if self.loading.contains(&source.real_path) {
            return Err(Diagnostic::new(format!(
                "{} is being loaded already: the files load each other",
                source.name
            )));
        }
        let scope = frame.scope.owner();
        let ring = scope.ring.borrow().clone();
        let is_variable = |name: &str| frame.scope.current_ring().is_some_and(|ring| ring.binds(name));
        let bindings = frame.scope.chain().flat_map(|scope| scope.values.borrow().clone());
        let variables: Vec<_> = bindings
            .filter(|(name, binding)| matches!(binding, Binding::Variable(_)) && is_variable(name))
            .collect();
        self.loading.push(source.real_path.clone());
        let result = self.run_in(&Frame { scope: Rc::clone(&frame.scope), source });
        self.loading.pop();
        // The current ring stays, and its variables win over those of any ring that the file declared.
        scope.ring.replace(ring);
        variables.into_iter().rev().for_each(|(name, binding)| scope.bind(&name, binding));
        result.map_err(|diagnostic| diagnostic.called_from(&frame.source, span))
    }
}
