//! `load`, of a standard module or of the user's own file.

use super::{Frame, Interpreter, suggest};
use crate::lang::builtins;
use crate::lang::stdlib::{Module, PRELUDE};
use crate::lang::values::Value;
use crate::lang::values::scope::{Binding, Closure, Scope, ScopeKind};
use crate::runtime::Gather;
use crate::syntax::ast::Name;
use crate::syntax::{Diagnostic, Outcome, Source, Span};
use std::rc::Rc;
use std::sync::LazyLock;

static PRELUDE_NAMES: LazyLock<Vec<&str>> = LazyLock::new(|| PRELUDE.function_names().gather());

impl Interpreter {
    fn run_in(&mut self, frame: &Frame) -> Outcome<()> {
        self.parse(frame.source)?.iter().try_for_each(|statement| self.top_level(statement, frame))
    }

    /// The public functions of a module.
    pub fn instantiate(&mut self, module: &Module) -> Outcome<Vec<Rc<Closure>>> {
        let scope = Scope::new(ScopeKind::Module);
        self.run_in(&Frame::new(&scope, &Source::new(module.name, module.text)))?;
        let public = |name: &str| scope.functions.borrow().get(name).cloned();
        let functions = module.function_names().filter_map(public).gather();
        self.cycles.retire(scope);
        Ok(functions)
    }

    /// A built-in, or a function of the prelude.
    #[inline]
    pub(super) fn given_function(&mut self, name: &Name) -> Outcome<Option<Value>> {
        if let Some(builtin) = builtins::named(name) {
            return Ok(Some(Value::Builtin(builtin)));
        }
        let Some(place) = PRELUDE_NAMES.iter().position(|own| **own == *name.text) else { return Ok(None) };
        if self.prelude.is_empty() {
            self.prelude = self.instantiate(&PRELUDE)?;
        }
        Ok(Some(Rc::clone(&self.prelude[place]).into()))
    }

    pub(super) fn load_module(&mut self, name: &Name, frame: &Frame) -> Outcome<()> {
        let module =
            Module::find(&name.text).ok_or_else(|| suggest::unknown_module(&name.text).at(name.span))?;
        for function in self.instantiate(module)? {
            frame.scope.owner().define(&function.definition.name, Rc::clone(&function));
        }
        Ok(())
    }

    pub(super) fn load_file(&mut self, path: &str, span: Span, frame: &Frame) -> Outcome<()> {
        let host = &*self.environment.host;
        let source = host.read_source(&host.find(frame.source, &host.expand_home(path)), &self.context)?;
        if self.loading.contains(&source.real_path) {
            return Err(Diagnostic::new(format!(
                "{} is being loaded already: the files load each other",
                source.name
            )));
        }
        let scope = frame.scope.owner();
        let ring = scope.ring.borrow().clone();
        let is_variable = |name: &str| frame.scope.current_ring().is_some_and(|ring| ring.binds(name));
        let bindings = frame.scope.chain().flat_map(Scope::bindings);
        let variables: Vec<_> = bindings
            .filter(|(name, binding)| matches!(binding, Binding::Variable(_)) && is_variable(name))
            .gather();
        self.loading.push(source.real_path.clone());
        let result = self.run_in(&Frame::new(frame.scope, &source));
        self.loading.pop();
        // The current ring stays, and its variables win over those of any ring that the file declared.
        scope.ring.replace(ring);
        variables.into_iter().rev().for_each(|(name, binding)| scope.bind(&*name, binding));
        result.map_err(|diagnostic| diagnostic.called_from(frame.source, span))
    }
}
