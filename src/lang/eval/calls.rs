//! Calls of functions, rings and maps, and the products that look like calls.

use super::arguments::{Arguments, Given, fill_slots, missing};
use super::equations::Equations;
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
            match frame.scope.callee(name) {
                Some(Callee::Closure(closure)) => {
                    return Ok(smallvec![self.call_closure(&closure, arguments, span, frame)?]);
                }
                Some(Callee::Other(function)) => {
                    return Ok(smallvec![self.call(&function, arguments, span, frame)?]);
                }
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
                let slots = slots_for(closure, given)?;
                let scope = self.spare_scopes.take(&closure.scope, Some(closure));
                self.enter_closure(closure, scope, Some(slots), span, frame)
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

    /// Most calls give each argument by its place, and then those go straight into the new scope.
    #[inline(never)]
    pub(super) fn call_closure(
        &mut self,
        closure: &Rc<Closure>,
        arguments: &[Argument],
        span: Span,
        frame: &Frame,
    ) -> Flow<Value> {
        let parameters = &closure.definition.parameters;
        let is_plain = |argument: &Argument| {
            argument.name.is_none() && !matches!(argument.value.kind, ExprKind::Equation(..))
        };
        if arguments.len() != parameters.len() || !arguments.iter().all(is_plain) {
            return self.call(&Rc::clone(closure).into(), arguments, span, frame);
        }
        self.context.check()?;
        let scope = self.spare_scopes.take(&closure.scope, Some(closure));
        for (argument, (name, _)) in arguments.iter().zip(parameters) {
            let value = self.evaluate_to_value(&argument.value, frame)?;
            scope.bind(name, Binding::Value(value));
        }
        Ok(self.enter_closure(closure, scope, None, span, frame)?)
    }

    /// Without `slots`, the parameters are bound already.
    #[inline(always)]
    fn enter_closure(
        &mut self,
        closure: &Closure,
        scope: Rc<Scope>,
        slots: Option<Slots>,
        span: Span,
        caller: &Frame,
    ) -> Outcome<Value> {
        if self.calls >= MAX_CALLS || self.stack.is_nearly_full() {
            return Err(too_deep());
        }
        let frame = Frame::new(&scope, &closure.source);
        self.calls += 1;
        let result = match slots.map_or(Ok(()), |slots| self.bind_parameters(closure, slots, &frame)) {
            Ok(()) => self.run_block(&closure.definition.body, &frame),
            Err(jump) => Err(jump),
        };
        self.calls -= 1;
        if let Some(scope) = self.spare_scopes.keep(scope) {
            self.retire(closure, scope);
        }
        match result {
            Ok(value) => Ok(value),
            Err(Jump::Return(_)) => Ok(std::mem::replace(&mut self.returned, Value::Nothing)),
            Err(jump) => Err(failure(jump, closure, span, caller)),
        }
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

#[cold]
fn failure(jump: Jump, closure: &Closure, span: Span, caller: &Frame) -> Diagnostic {
    // The user's mistake is in the call, not in the standard library.
    if closure.is_standard() {
        return jump.into_diagnostic().unplaced();
    }
    jump.into_diagnostic().within(&closure.source).called_from(caller.source, span)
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
