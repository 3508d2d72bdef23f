//! Calls of functions, rings and maps, and the products that look like calls.

use super::arguments::{Arguments, Given, fill_slots, missing};
use super::equations::Equations;
use super::words::{Run, Stopped, Word};
use super::{Factors, Flow, Frame, Interpreter, Jump, suggest};
use crate::algebra::{Ideal, Ring, RingMap};
use crate::lang::builtins::{self, Slots};
use crate::lang::values::scope::{Binding, Callee, Closure, Scope};
use crate::lang::values::sized_list::LIGHT;
use crate::lang::values::{Value, matrix};
use crate::runtime::{Context, Gather};
use crate::syntax::ast::{Argument, Expr, ExprKind, Name};
use crate::syntax::{Diagnostic, Outcome, Span};
use smallvec::smallvec;
use std::rc::Rc;
use std::sync::Arc;

/// Far more than a script needs that ends, and few enough that one without end fails at once.
const MAX_CALLS: usize = 20_000;

/// A function whose arguments can go straight to their places, as in most calls.
pub(super) enum DirectCallee {
    Closure(Rc<Closure>),
    /// Its index.
    Builtin(usize),
}

impl DirectCallee {
    #[inline(always)]
    pub(super) fn of(callee: &Expr, arguments: &[Argument], scope: &Scope) -> Option<Self> {
        let ExprKind::Name(name) = &callee.kind else { return None };
        if arguments
            .iter()
            .any(|argument| argument.name.is_some() || matches!(argument.value.kind, ExprKind::Equation(..)))
        {
            return None;
        }
        match scope.callee(name) {
            Some(Callee::Closure(closure)) => {
                if closure.definition.parameters.len() == arguments.len() {
                    Some(Self::Closure(closure))
                } else {
                    None
                }
            }
            Some(Callee::Other) => None,
            None => Self::builtin(name, arguments.len(), scope),
        }
    }

    #[inline(never)]
    fn builtin(name: &Name, count: usize, scope: &Scope) -> Option<Self> {
        let id = builtins::named(name)?;
        let is_direct = builtins::parameters(id.index).direct_counts.contains(&count) && scope.is_free(name);
        is_direct.then_some(Self::Builtin(id.index))
    }
}

impl Interpreter {
    #[inline(never)]
    pub(super) fn call_or_multiply(
        &mut self,
        callee: &Expr,
        arguments: &[Argument],
        span: Span,
        frame: &Frame,
    ) -> Flow<Factors> {
        if let ExprKind::Name(name) = &callee.kind {
            match frame.scope.callable(name) {
                Some(function) => return Ok(smallvec![self.call(&function, arguments, span, frame)?]),
                None if let Some(function) = self.given_function(name)? => {
                    return self.call_given(name, &function, arguments, span, frame);
                }
                None => {}
            }
        }
        self.call_value(callee, arguments, span, frame)
    }

    /// Calls a function that the language gives. If it came after the first release, a script may use its name for a
    /// number or a variable, and then `rank(x + 1)` stays a product.
    fn call_given(
        &mut self,
        name: &Name,
        function: &Value,
        arguments: &[Argument],
        span: Span,
        frame: &Frame,
    ) -> Flow<Factors> {
        let (
            Some(Binding::Value(factor @ Value::Number(_)) | Binding::Variable(factor)),
            [Argument { name: None, value }],
        ) = (frame.scope.binding(name), arguments)
        else {
            return Ok(smallvec![self.call(function, arguments, span, frame)?]);
        };
        if builtins::is_from_first_release(&name.text) {
            return Ok(smallvec![self.call(function, arguments, span, frame)?]);
        }
        let (value, place) = (self.evaluate_to_value(value, frame)?, value.span);
        if !matches!(value, Value::Number(_) | Value::Polynomial(_) | Value::Ideal(_)) {
            return Ok(smallvec![self.apply(
                function,
                smallvec![Given { name: None, value, span: place }],
                span,
                frame
            )?]);
        }
        self.environment.warn_once(frame.source, span, || {
            let diagnostic = Diagnostic::new(format!(
                "`{}` has a value here, so this is a product and no call",
                name.text
            ));
            Some(diagnostic.hint("write * for the product, or give the value another name"))
        });
        Ok(smallvec![factor, value])
    }

    #[inline(never)]
    fn call_value(
        &mut self,
        callee: &Expr,
        arguments: &[Argument],
        span: Span,
        frame: &Frame,
    ) -> Flow<Factors> {
        let mut factors = self.factors(callee, frame)?;
        let last = &factors[factors.len() - 1];
        if let [function] = factors.as_slice()
            && function.is_callable()
        {
            return Ok(smallvec![self.call(function, arguments, span, frame)?]);
        }
        if let [Value::Coefficients(field)] = factors.as_slice() {
            return Ok(smallvec![self.with_parameters(field, arguments, frame)?]);
        }
        // `f(2)` may be meant as the value of f at 2, so a polynomial of the user's is no factor.
        let is_factor = match (&callee.kind, last) {
            (_, Value::Number(_)) | (ExprKind::Call(..), Value::Polynomial(_)) => true,
            (ExprKind::Name(name), Value::Polynomial(_)) => {
                !matches!(frame.scope.binding(name), Some(Binding::Value(_)))
            }
            (_, Value::Polynomial(f)) => f.as_variable().is_some(),
            (_, other) => other.is_approximate(),
        };
        if let ([Argument { name: None, value }], true) = (arguments, is_factor) {
            factors.push(self.evaluate(value, frame)?);
            return Ok(factors);
        }
        let diagnostic = Diagnostic::new(format!("cannot call {}", last.kind())).at(callee.span);
        Err(diagnostic.maybe_hint(suggest::instead_of_call(last)).into())
    }

    fn call(&mut self, function: &Value, arguments: &[Argument], span: Span, frame: &Frame) -> Flow<Value> {
        self.context.check()?;
        let has_parameter = |name: &str| matches!(function, Value::Function(closure) if closure.definition.parameters.iter().any(|(own, _)| *own.text == *name));
        // Any call takes `certify:`, which holds for everything in it, its arguments included.
        if let Some((Argument { name: Some(name), value }, others)) = arguments.split_last()
            && &*name.text == "certify"
            && !has_parameter("certify")
        {
            let before = self.context.wants_proof();
            let proof = self.condition(value, frame)? || before;
            self.context = self.context.clone().with_proof(proof);
            let result = self.call(function, others, span, frame);
            self.context = self.context.clone().with_proof(before);
            return result;
        }
        if let Value::Builtin(builtin) = function {
            return self.call_builtin(*builtin, arguments, span, frame);
        }
        let given = self.arguments(arguments, (Equations::Refused, &has_parameter), frame)?;
        Ok(self.apply(function, given, span, frame)?)
    }

    /// Calls a function with arguments that are evaluated.
    #[inline(never)]
    pub(super) fn apply(
        &mut self,
        function: &Value,
        given: Arguments<'_>,
        span: Span,
        frame: &Frame,
    ) -> Outcome<Value> {
        self.context.check()?;
        match (function, given.as_slice()) {
            (Value::Function(closure), _) => {
                let closure: &Rc<Closure> = closure;
                let scope = self.spare_scopes.take(&closure.scope, Some(closure));
                let slots = match (&closure.definition.parameters[..], &given[..]) {
                    ([(name, _)], [Given { name: None, value, .. }]) => {
                        scope.bind(name, Binding::Value(value.clone()));
                        None
                    }
                    _ => Some(slots_for(closure, given)?),
                };
                let run = self.enter_closure(closure, scope, slots, &span, frame);
                self.resume(run).map(|word| self.value_of(word)).map_err(Jump::into_diagnostic)
            }
            (Value::Builtin(builtin), _) => self.run_builtin(*builtin, given, span, frame),
            (Value::Ring(ring), [Given { name: None, value, .. }]) => {
                let (ring, is_quotient) = (ring.clone(), !ring.relations().is_empty());
                self.worker.apply(
                    [value],
                    |[weight]| is_quotient || weight > LIGHT,
                    &self.context,
                    move |[value], context| move_into(&ring, value, context),
                )
            }
            (Value::RingMap(map), [Given { name: None, value, .. }]) => {
                let map = Arc::clone(map);
                self.worker.apply(
                    [value],
                    |_| true,
                    &self.context,
                    move |[value], context| image(&map, value, context),
                )
            }
            (Value::RingMap(_), _) => Err(Diagnostic::new("a ring map is called with one value")),
            _ => Err(Diagnostic::new("a ring is called with one value, which it moves into itself")),
        }
    }

    /// Each call of a script passes through this stack frame.
    #[inline(never)]
    pub(super) fn call_word(
        &mut self,
        call: &Expr,
        callee: &Expr,
        arguments: &[Argument],
        frame: &Frame,
    ) -> Run<Word> {
        let closure = match DirectCallee::of(callee, arguments, frame.scope) {
            Some(DirectCallee::Closure(closure)) => closure,
            Some(DirectCallee::Builtin(index)) => {
                return self.call_builtin_directly(index, arguments, call.span, frame);
            }
            None => return self.general_word(call, frame),
        };
        let scope = self.spare_scopes.take_for_parameters(&closure);
        for (argument, (name, _)) in arguments.iter().zip(&closure.definition.parameters) {
            match self.kept_word(&argument.value, frame)? {
                Word::Small(small) => scope.bind_small(name, small),
                other => self.bind_word(&scope, name, other),
            }
        }
        self.enter_closure(&closure, scope, None, &call.span, frame)
    }

    #[inline(never)]
    fn bind_word(&mut self, scope: &Scope, name: &Name, word: Word) {
        scope.bind(name, Binding::Value(self.value_of(word)));
    }

    /// Without `slots`, the parameters are bound already.
    #[inline(always)]
    fn enter_closure(
        &mut self,
        closure: &Closure,
        scope: Rc<Scope>,
        slots: Option<Slots>,
        span: &Span,
        caller: &Frame,
    ) -> Run<Word> {
        if let Err(error) = self.context.check() {
            return Err(self.stop(error, *span));
        }
        if self.calls >= MAX_CALLS || self.stack.is_nearly_full() {
            return Err(self.stop(too_deep(), *span));
        }
        let frame = Frame::new(&scope, &closure.source);
        self.calls += 1;
        let result = match slots.map_or(Ok(()), |slots| self.bind_parameters(closure, slots, &frame)) {
            Ok(()) => self.run_body(&closure.definition.body, &frame),
            Err(jump) => Err(self.pass_on(jump)),
        };
        self.calls -= 1;
        if let Some(scope) = self.spare_scopes.keep(scope) {
            self.retire(closure, scope);
        }
        match result {
            Ok(word) => Ok(word),
            Err(_) if matches!(self.jump, Some(Jump::Return(_))) => Ok(self.returned),
            Err(_) => Err(self.fail(closure, *span, caller)),
        }
    }

    #[cold]
    fn fail(&mut self, closure: &Closure, span: Span, caller: &Frame) -> Stopped {
        let diagnostic = self.take_jump().into_diagnostic();
        // The user's mistake is in the call, not in the standard library.
        let placed = if closure.is_standard() {
            diagnostic.unplaced()
        } else {
            diagnostic.within(&closure.source).called_from(caller.source, span)
        };
        self.stop(placed, span)
    }

    /// Keeps of a call's scope what the functions that were made in it may use.
    #[cold]
    fn retire(&mut self, closure: &Closure, scope: Rc<Scope>) {
        scope.values.borrow_mut().retain(|name, binding| {
            !matches!(binding, Binding::Value(_))
                || closure.definition.may_capture(name, &closure.source.text)
        });
        self.cycles.retire(scope);
    }

    fn bind_parameters(&mut self, closure: &Closure, slots: Slots, frame: &Frame) -> Flow<()> {
        for ((name, default), slot) in closure.definition.parameters.iter().zip(slots) {
            let value = match (slot, default) {
                (Some((value, _)), _) => value,
                (None, Some(default)) => self.evaluate_to_value(default, frame)?,
                (None, None) => Value::Nothing,
            };
            frame.scope.bind(name, Binding::Value(value));
        }
        Ok(())
    }
}

#[cold]
fn too_deep() -> Diagnostic {
    Diagnostic::new(format!("the recursion is too deep: the limit is {MAX_CALLS} calls"))
}

fn slots_for(closure: &Closure, given: Arguments<'_>) -> Outcome<Slots> {
    let parameters = &closure.definition.parameters;
    let usage = |diagnostic: Diagnostic| diagnostic.hint(format!("the definition is {}", closure.heading()));
    let names: smallvec::SmallVec<[&str; 4]> = parameters.iter().map(|(name, _)| &*name.text).collect();
    let slots = fill_slots(given, &names, false).map_err(usage)?;
    match parameters.iter().zip(&slots).find(|((_, default), slot)| default.is_none() && slot.is_none()) {
        Some(((name, _), _)) => Err(usage(missing(&name.text))),
        None => Ok(slots),
    }
}

/// `S(f)`.
fn move_into(ring: &Ring, value: &Value, context: &Context) -> Outcome<Value> {
    Ok(match value {
        Value::Polynomial(f) => f.move_to(ring, context)?.into(),
        Value::Ideal(ideal) => ideal.move_to(ring, context)?.into(),
        Value::Module(module) => module.move_to(ring, context)?.into(),
        Value::List(_) => matrix::map_entries(value, &|item| move_into(ring, item, context))?,
        other => other.to_polynomial(ring)?.into(),
    })
}

/// `phi(f)`.
fn image(map: &RingMap, value: &Value, context: &Context) -> Outcome<Value> {
    Ok(match value {
        Value::Ideal(ideal) => {
            map.source.require_same(ideal.ring())?;
            let images =
                ideal.generators().iter().map(|f| map.apply(f, context)).gather::<Result<Vec<_>, _>>()?;
            Ideal::new(&map.target, &images, context)?.into()
        }
        Value::List(_) => matrix::map_entries(value, &|item| image(map, item, context))?,
        other => map.apply(&other.to_polynomial(&map.source)?, context)?.into(),
    })
}
