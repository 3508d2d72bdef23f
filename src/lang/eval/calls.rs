//! Calls of functions, built-ins and rings.

use super::{Factors, Flow, Frame, Interpreter, Jump};
use crate::algebra::Ring;
use crate::lang::builtins::{self, Builtin, Call, Slots};
use crate::lang::values::Value;
use crate::lang::values::scope::{Binding, Closure, Scope};
use crate::lang::values::sized_list::LIGHT;
use crate::runtime::{Context, Gather};
use crate::syntax::ast::{Argument, Expr, ExprKind, Name};
use crate::syntax::{Diagnostic, Locate, Outcome, Span};
use smallvec::smallvec;
use std::rc::Rc;
use std::sync::Arc;

/// Far more than a script needs that ends, and few enough that one without end fails at once.
const MAX_CALLS: usize = 20_000;

/// An evaluated argument.
struct Given<'a> {
    name: Option<&'a Name>,
    value: Value,
    span: Span,
}

/// Matches arguments to parameters, by place and then by name.
fn fill_slots(given: Vec<Given<'_>>, parameters: &[&str], open_ended: bool) -> Outcome<Slots> {
    let mut slots: Slots = vec![None; parameters.len()];
    let mut named = false;
    for (place, Given { name, value, span }) in given.into_iter().enumerate() {
        let slot = match name {
            Some(name) => {
                let unknown = || match &*name.text {
                    "certify" => Diagnostic::new("`certify:` must be the last argument").at(name.span),
                    other => Diagnostic::new(format!("there is no parameter `{other}`")).at(name.span),
                };
                parameters.iter().position(|parameter| **parameter == *name.text).ok_or_else(unknown)?
            }
            None if named => {
                return Err(Diagnostic::new("an argument without a name follows a named one").at(span));
            }
            None if place < parameters.len() || open_ended => place,
            None => return Err(Diagnostic::new("there are too many arguments").at(span)),
        };
        named |= name.is_some();
        slots.resize(slots.len().max(slot + 1), None);
        if slots[slot].replace((value, span)).is_some() {
            return Err(Diagnostic::new(format!("`{}` is given twice", parameters[slot])).at(span));
        }
    }
    Ok(slots)
}

fn missing(parameter: &str) -> Diagnostic {
    Diagnostic::new(format!("the argument `{parameter}` is missing"))
}

impl Interpreter {
    pub(super) fn call_or_multiply(
        &mut self,
        callee: &Expr,
        arguments: &[Argument],
        span: Span,
        frame: &Frame,
    ) -> Flow<Factors> {
        let named = match &callee.kind {
            ExprKind::Name(name) => {
                frame.scope.callable(&name.text).or_else(|| builtins::named(&name.text).map(Value::Builtin))
            }
            _ => None,
        };
        let mut factors = match named {
            Some(function) => smallvec![function],
            None => self.factors(callee, frame)?,
        };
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
                !matches!(frame.scope.binding(&name.text), Some(Binding::Value(_)))
            }
            (_, Value::Polynomial(f)) => f.as_variable().is_some(),
            _ => false,
        };
        if let ([Argument { name: None, value }], true) = (arguments, is_factor) {
            factors.push(self.evaluate(value, frame)?);
            return Ok(factors);
        }
        let diagnostic = Diagnostic::new(format!("cannot call {}", last.kind())).at(callee.span);
        Err(Jump::Error(diagnostic.maybe_hint(match last {
            Value::Polynomial(_) => {
                Some("write f*(...) for a product, or subs(f, [x], [1]) for a value of f")
            }
            Value::List(_) => Some("an index takes square brackets: list[1]"),
            _ => None,
        })))
    }

    fn call(&mut self, function: &Value, arguments: &[Argument], span: Span, frame: &Frame) -> Flow<Value> {
        self.context.check()?;
        let is_certify = |name: &Name| &*name.text == "certify";
        let own = matches!(function, Value::Function(closure) if closure.definition.parameters.iter().any(|(name, _)| is_certify(name)));
        // Any call takes `certify:`, which holds for everything in it, its arguments included.
        if let Some((Argument { name: Some(name), value }, others)) = arguments.split_last()
            && is_certify(name)
            && !own
        {
            let before = self.context.wants_proof();
            let proof = self.condition(value, frame)? || before;
            self.context = self.context.clone().with_proof(proof);
            let result = self.call(function, others, span, frame);
            self.context = self.context.clone().with_proof(before);
            return result;
        }
        if let (Value::Builtin(builtin), [Argument { name: None, value }]) = (function, arguments)
            && builtins::get(*builtin).name() == "assert"
        {
            return self.assert(value, frame).map(|()| Value::Nothing);
        }
        let mut given = Vec::with_capacity(arguments.len());
        for Argument { name, value } in arguments {
            given.push(Given {
                name: name.as_ref(),
                value: self.evaluate_to_value(value, frame)?,
                span: value.span,
            });
        }
        let result = match (function, given.as_slice()) {
            (Value::Function(closure), _) => self.call_closure(closure, given, frame, span),
            (Value::Builtin(builtin), _) => self.call_builtin(builtins::get(*builtin), given, frame, span),
            (Value::Ring(ring), [Given { name: None, value, .. }]) => {
                let (ring, is_quotient) = (ring.clone(), !ring.relations().is_empty());
                self.worker.apply(
                    [value],
                    |[weight]| is_quotient || weight > LIGHT,
                    &self.context,
                    move |[value], context| move_into(&ring, value, context),
                )
            }
            _ => Err(Diagnostic::new("a ring is called with one value, which it moves into itself")),
        };
        Ok(result?)
    }

    /// Shows the sides of a comparison that fails, which the built-in, given only `false`, cannot.
    fn assert(&mut self, claim: &Expr, frame: &Frame) -> Flow<()> {
        let failed = || Diagnostic::new("the assertion failed").at(claim.span);
        match &claim.kind {
            ExprKind::Group(inner) => self.assert(inner, frame),
            ExprKind::And(claims) => claims.iter().try_for_each(|claim| self.assert(claim, frame)),
            ExprKind::Compare(comparison, left, right) => {
                let (left, right) = (self.evaluate(left, frame)?, self.evaluate(right, frame)?);
                if self.compare(*comparison, &left, &right).at(claim.span)? {
                    return Ok(());
                }
                Err(failed()
                    .note(format!("left:  {}", left.abridged(500)))
                    .note(format!("right: {}", right.abridged(500)))
                    .into())
            }
            _ if self.condition(claim, frame)? => Ok(()),
            _ => Err(failed().into()),
        }
    }

    fn call_builtin(
        &mut self,
        builtin: &'static Builtin,
        given: Vec<Given<'_>>,
        frame: &Frame,
        span: Span,
    ) -> Outcome<Value> {
        let usage = |diagnostic: Diagnostic| diagnostic.hint(format!("the call is {}", builtin.signature));
        let parameters = builtin.parameters();
        let slots = fill_slots(given, &parameters.names, parameters.open_ended).map_err(usage)?;
        if let Some(absent) = slots[..parameters.required].iter().position(Option::is_none) {
            return Err(usage(missing(parameters.names[absent])));
        }
        self.context.begin(builtin.name());
        let (current_ring, values) =
            (frame.scope.current_ring(), || slots.iter().flatten().map(|(value, _)| value));
        let weight = || values().map(|value| value.extent().weight).fold(0, usize::saturating_add);
        let result = if self.worker.takes(values()) && builtin.is_heavy(weight()) {
            let (environment, mut random, source) =
                (self.environment.clone(), self.random, Arc::clone(&frame.source));
            let arguments = self.arguments.clone();
            let (result, random) = self.worker.run(&self.context, move |context| {
                let mut call = Call {
                    context,
                    environment: &environment,
                    random: &mut random,
                    source: &source,
                    arguments: &arguments,
                    current_ring,
                    slots,
                    span,
                };
                Ok(((builtin.run)(&mut call)?, random))
            })?;
            self.random = random;
            result
        } else {
            let Self { context, environment, random, arguments, .. } = self;
            (builtin.run)(&mut Call {
                context,
                environment,
                random,
                source: &frame.source,
                arguments,
                current_ring,
                slots,
                span,
            })?
        };
        self.context.begin("");
        Ok(result)
    }

    fn call_closure(
        &mut self,
        closure: &Closure,
        given: Vec<Given<'_>>,
        caller: &Frame,
        span: Span,
    ) -> Outcome<Value> {
        let definition = &closure.definition;
        let usage =
            |diagnostic: Diagnostic| diagnostic.hint(format!("the definition is {}", closure.heading()));
        let names: Vec<&str> = definition.parameters.iter().map(|(name, _)| &*name.text).gather();
        let slots = fill_slots(given, &names, false).map_err(usage)?;
        if let Some(((name, _), _)) = definition
            .parameters
            .iter()
            .zip(&slots)
            .find(|((_, default), slot)| default.is_none() && slot.is_none())
        {
            return Err(usage(missing(&name.text)));
        }
        if self.calls >= MAX_CALLS || self.stack.is_nearly_full() {
            return Err(Diagnostic::new(format!(
                "the recursion is too deep: the limit is {MAX_CALLS} calls"
            )));
        }
        let frame = Frame { scope: Scope::of_call(closure), source: Arc::clone(&closure.source) };
        self.calls += 1;
        let result = self.run_body(closure, slots, &frame);
        self.calls -= 1;
        if Rc::strong_count(&frame.scope) > 1 {
            frame.scope.values.borrow_mut().retain(|name, binding| {
                !matches!(binding, Binding::Value(_)) || definition.may_capture(name, &closure.source.text)
            });
            self.cycles.retire(frame.scope);
        }
        match result {
            Ok(value) | Err(Jump::Return(value, _)) => Ok(value),
            // The user's mistake is in the call, not in the standard library.
            Err(jump) if closure.is_standard() => Err(jump.into_diagnostic().unplaced()),
            Err(jump) => {
                Err(jump.into_diagnostic().within(&closure.source).called_from(&caller.source, span))
            }
        }
    }

    fn run_body(&mut self, closure: &Closure, slots: Slots, frame: &Frame) -> Flow<Value> {
        for ((name, default), slot) in closure.definition.parameters.iter().zip(slots) {
            let value = match (slot, default) {
                (Some((value, _)), _) => value,
                (None, Some(default)) => self.evaluate_to_value(default, frame)?,
                (None, None) => Value::Nothing,
            };
            frame.scope.bind(&name.text, Binding::Value(value));
        }
        self.run_block(&closure.definition.body, frame)
    }
}

/// `S(f)`.
fn move_into(ring: &Ring, value: &Value, context: &Context) -> Outcome<Value> {
    Ok(match value {
        Value::Polynomial(f) => f.move_to(ring, context)?.into(),
        Value::Ideal(ideal) => ideal.move_to(ring, context)?.into(),
        Value::Module(module) => module.move_to(ring, context)?.into(),
        Value::List(items) => {
            items.iter().map(|item| move_into(ring, item, context)).gather::<Outcome<Vec<_>>>()?.into()
        }
        other => other.to_polynomial(ring)?.into(),
    })
}
