//! Equations: between an ideal's brackets, and as arguments, where they have one clear meaning.

use super::arguments::{Arguments, Given};
use super::words::{Reading, Word};
use super::{Flow, Frame, Interpreter};
use crate::lang::values::convert::no_ring;
use crate::lang::values::scope::Binding;
use crate::lang::values::{Value, rational_function};
use crate::syntax::ast::{Argument, Comparison, Expr, ExprKind, Items, Name, Operator};
use crate::syntax::{Diagnostic, INEQUALITY_HINT, Locate, Outcome};

/// What a function makes of equations among its arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Equations {
    Refused,
    /// Those at the start are one ideal: `solve(x^2 = 2, y = x)`.
    Ideal,
    /// Those after the first argument give the variables and their values: `subs(f, x = 1)`.
    Substitution,
}

fn items_with_equation(expr: &Expr) -> Option<&Items> {
    let ExprKind::List(items) = &expr.kind else { return None };
    match items {
        Items::Listed(exprs) => exprs.iter().any(|expr| expr.sides().is_some()),
        Items::Generated(item, _) => item.sides().is_some(),
    }
    .then_some(items)
}

impl Interpreter {
    /// A generator, or the difference of the sides of an equation.
    pub(super) fn equation(&mut self, expr: &Expr, frame: &Frame) -> Flow<Word> {
        match (expr.sides(), &expr.kind) {
            (Some([left, right]), _) => {
                let (left, right) = (self.evaluate(left, frame)?, self.evaluate(right, frame)?);
                let difference = self.binary(Operator::Subtract, &left, &right).at(expr.span)?;
                Ok(self.hold(difference))
            }
            (_, ExprKind::Compare(comparison, ..))
                if !matches!(comparison, Comparison::In | Comparison::NotIn) =>
            {
                let diagnostic = Diagnostic::new("an ideal holds equations, and this is an inequality");
                Err(diagnostic.at(expr.span).hint(INEQUALITY_HINT).into())
            }
            _ => self.item(expr, frame),
        }
    }

    pub(super) fn ideal_of(&self, equations: &Value, frame: &Frame) -> Outcome<Value> {
        let ring = equations.ring().cloned().or_else(|| frame.scope.current_ring()).ok_or_else(no_ring)?;
        if !equations.entries().iter().any(|equation| matches!(equation, Value::RationalFunction(_))) {
            return Ok(equations.to_ideal(&ring, &self.context)?.into());
        }
        self.worker.apply(
            [equations],
            |_| true,
            &self.context,
            move |[equations], context| {
                Ok(rational_function::ideal_of(equations.entries(), &ring, context)?.into())
            },
        )
    }

    fn sides(&mut self, expr: &Expr, frame: &Frame) -> Flow<Word> {
        let Some([left, right]) = expr.sides() else {
            return Err(Diagnostic::new("expected a variable and its value, as in x = 1")
                .at(expr.span)
                .into());
        };
        let pair = vec![self.evaluate(left, frame)?, self.evaluate_to_value(right, frame)?];
        Ok(self.hold(pair.into()))
    }

    /// Evaluates arguments. `name = value` names one, as in Python, if the function has such a parameter.
    #[inline]
    pub(super) fn arguments<'a>(
        &mut self,
        arguments: &'a [Argument],
        (equations, is_parameter): (Equations, &dyn Fn(&str) -> bool),
        frame: &Frame,
    ) -> Flow<Arguments<'a>> {
        let named = |argument: &'a Argument| -> (Option<&'a Name>, &'a Expr) {
            if let (None, ExprKind::Equation(left, value)) = (&argument.name, &argument.value.kind)
                && let ExprKind::Name(name) = &left.kind
                && is_parameter(&name.text)
                && (equations == Equations::Refused
                    || !matches!(frame.scope.binding(name), Some(Binding::Variable(_))))
            {
                return (Some(name), value);
            }
            (argument.name.as_ref(), &argument.value)
        };
        let is_equation = |argument: &'a Argument| {
            let (name, value) = named(argument);
            name.is_none() && (value.sides().is_some() || items_with_equation(value).is_some())
        };
        let (mut given, mut rest) = (Arguments::new(), arguments);
        while let Some(argument) = rest.first() {
            let may_start = equations != Equations::Refused
                && given.len() == usize::from(equations == Equations::Substitution);
            let run =
                if may_start { rest.iter().take_while(|argument| is_equation(argument)).count() } else { 0 };
            if run > 0 {
                given.extend(self.gathered(&rest[..run], equations, frame)?);
            } else {
                let (name, value) = named(argument);
                given.push(Given { name, value: self.evaluate_to_value(value, frame)?, span: value.span });
            }
            rest = &rest[run.max(1)..];
        }
        Ok(given)
    }

    /// The arguments that a run of equations stands for.
    #[cold]
    fn gathered<'a>(
        &mut self,
        run: &[Argument],
        equations: Equations,
        frame: &Frame,
    ) -> Flow<Vec<Given<'a>>> {
        let (span, mut all) = (run[0].value.span.to(run[run.len() - 1].value.span), Vec::new());
        let (reading, frame): (Reading, _) = match equations {
            Equations::Ideal => (Self::equation, &frame.in_equation()),
            _ => (Self::sides, frame),
        };
        for Argument { value, .. } in run {
            match items_with_equation(value) {
                Some(items) => all.extend_from_slice(self.items(items, reading, frame)?.entries()),
                None => all.push(reading(self, value, frame).map(|word| self.value_of(word))?),
            }
        }
        let values = match equations {
            Equations::Ideal => vec![self.ideal_of(&all.into(), frame).at(span)?],
            _ => [0, 1].map(|side| Value::list(all.iter().map(|pair| pair.entries()[side].clone()))).into(),
        };
        Ok(values.into_iter().map(|value| Given { name: None, value, span }).collect())
    }
}
