//! Calls of built-ins. What needs the interpreter is done here: `assert`, `try`, and the function of `key:`.

use super::arguments::{Arguments, Given, fill_slots, missing};
use super::equations::Equations;
use super::words::{Run, Word};
use super::{Flow, Frame, Interpreter};
use crate::lang::builtins::{self, Call, Parameters, Slots};
use crate::lang::values::{BuiltinId, Value};
use crate::runtime::Gather;
use crate::syntax::ast::{Argument, Expr, ExprKind};
use crate::syntax::{Diagnostic, Locate, Outcome, Span};
use smallvec::smallvec;
use std::sync::Arc;

impl Interpreter {
    pub(super) fn call_builtin(
        &mut self,
        id: BuiltinId,
        arguments: &[Argument],
        span: Span,
        frame: &Frame,
    ) -> Flow<Value> {
        let parameters = builtins::parameters(id.index);
        let equations = match (parameters.function, arguments) {
            ("assert", [Argument { name: None, value }]) => {
                return self.assert(value, frame).map(|()| Value::Nothing);
            }
            ("try", _) => return self.attempt(arguments, frame),
            ("subs", _) => Equations::Substitution,
            _ if parameters.starts_with_ideal() => Equations::Ideal,
            _ => Equations::Refused,
        };
        let is_parameter =
            |name: &str| parameters.names.contains(&name) || (parameters.has_key && name == "key");
        let given = self.arguments(arguments, (equations, &is_parameter), frame)?;
        Ok(self.run_builtin(id, given, span, frame)?)
    }

    /// The callee is direct.
    #[inline(never)]
    pub(super) fn call_builtin_directly(
        &mut self,
        index: usize,
        arguments: &[Argument],
        span: Span,
        frame: &Frame,
    ) -> Run<Word> {
        let mut slots = Slots::new();
        for _ in 0..arguments.len().max(builtins::parameters(index).names.len()) {
            slots.push(None);
        }
        for (slot, Argument { value, .. }) in slots.iter_mut().zip(arguments) {
            let word = self.kept_word(value, frame)?;
            *slot = Some((self.value_of(word), value.span));
        }
        match self.run_with_slots(index, &mut slots, None, span, frame) {
            Ok(value) => Ok(self.hold(value)),
            Err(error) => Err(self.stop(error, span)),
        }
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

    /// Takes the function of `key:` from the arguments, and gives its value at each item.
    fn keys(
        &mut self,
        parameters: &Parameters,
        given: &mut Arguments<'_>,
        frame: &Frame,
    ) -> Outcome<Option<Vec<Value>>> {
        let is_key = |(place, argument): (usize, &Given<'_>)| match argument.name {
            Some(name) => &*name.text == "key",
            None => parameters.names.get(place) == Some(&"key"),
        };
        let Some(place) = given.iter().enumerate().position(is_key) else { return Ok(None) };
        let Given { value: function, span, .. } = given.remove(place);
        if !function.is_callable() {
            return Err(function.expected("a function, such as fn(v) { -v }").at(span));
        }
        let items: Vec<Value> = match &given[..] {
            [list] => list.value.entries().to_vec(),
            several => several.iter().map(|argument| argument.value.clone()).gather(),
        };
        let key =
            |value| self.apply(&function, smallvec![Given { name: None, value, span }], span, frame).at(span);
        items.into_iter().map(key).gather::<Outcome<_>>().map(Some)
    }

    pub(super) fn run_builtin(
        &mut self,
        id: BuiltinId,
        mut given: Arguments<'_>,
        span: Span,
        frame: &Frame,
    ) -> Outcome<Value> {
        let (builtin, parameters) = (builtins::get(id.index), builtins::parameters(id.index));
        let usage = |diagnostic: Diagnostic| diagnostic.hint(format!("the call is {}", builtin.signature));
        let keys = if parameters.has_key && given.len() > 1 {
            self.keys(parameters, &mut given, frame)?
        } else {
            None
        };
        let mut slots = fill_slots(given, &parameters.names, parameters.open_ended).map_err(usage)?;
        if let Some(absent) = slots[..parameters.required].iter().position(Option::is_none) {
            return Err(usage(missing(parameters.names[absent])));
        }
        self.run_with_slots(id.index, &mut slots, keys, span, frame)
    }

    #[inline(always)]
    fn run_with_slots(
        &mut self,
        index: usize,
        slots: &mut Slots,
        keys: Option<Vec<Value>>,
        span: Span,
        frame: &Frame,
    ) -> Outcome<Value> {
        let (builtin, parameters) = (builtins::get(index), builtins::parameters(index));
        self.context.check()?;
        let values = || slots.iter().flatten().map(|(value, _)| value).chain(keys.iter().flatten());
        let is_heavy = builtin.is_heavy(|| {
            let mut weight =
                keys.iter().flatten().map(|key| key.extent().weight).fold(0, usize::saturating_add);
            for (value, _) in slots.iter().flatten() {
                weight = weight.saturating_add(value.extent().weight);
            }
            weight
        });
        let current_ring = frame.scope.current_ring();
        if is_heavy {
            self.context.begin(parameters.function);
        }
        let result = if is_heavy && self.worker.takes(values()) {
            let (environment, mut random, source) =
                (self.environment.clone(), self.random, Arc::clone(frame.source));
            let (arguments, slots) = (self.arguments.clone(), std::mem::take(slots));
            let (result, random) = self.worker.run(&self.context, move |context| {
                let mut call = Call {
                    context,
                    environment: &environment,
                    random: &mut random,
                    source: &source,
                    arguments: &arguments,
                    current_ring,
                    slots: &slots,
                    keys: keys.as_deref(),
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
                source: frame.source,
                arguments,
                current_ring,
                slots,
                keys: keys.as_deref(),
                span,
            })?
        };
        if is_heavy {
            self.context.begin("");
        }
        Ok(result)
    }
}
