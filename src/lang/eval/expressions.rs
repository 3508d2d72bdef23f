//! Evaluates expressions.

use super::calls::DirectCallee;
use super::words::{Reading, Word};
use super::{Factors, Flow, Frame, Interpreter, integers, suggest};
use crate::algebra::{Coefficients, Number, Order};
use crate::formats;
use crate::lang::values::Value;
use crate::lang::values::approximate::ROOT_OF_POLYNOMIAL;
use crate::lang::values::arithmetic::Term;
use crate::lang::values::scope::{Binding, Scope};
use crate::lang::values::sized_list::{LIGHT, SizedList, check_length, reserve_list};
use crate::runtime::{Context, Gather};
use crate::syntax::ast::{Clause, Expr, ExprKind, Items, Name, Operator};
use crate::syntax::{Diagnostic, DiagnosticKind, Locate, Outcome};
use num_traits::{Signed, ToPrimitive};
use smallvec::smallvec;
use std::sync::Arc;

impl Interpreter {
    pub(super) fn evaluate(&mut self, expr: &Expr, frame: &Frame) -> Flow<Value> {
        let run = self.word(expr, frame);
        self.resume(run).map(|word| self.value_of(word))
    }

    /// For a value that is kept, which must be one.
    pub(super) fn evaluate_to_value(&mut self, expr: &Expr, frame: &Frame) -> Flow<Value> {
        self.item(expr, frame).map(|word| self.value_of(word))
    }

    #[inline]
    pub(super) fn item(&mut self, expr: &Expr, frame: &Frame) -> Flow<Word> {
        let run = self.kept_word(expr, frame);
        self.resume(run)
    }

    /// What `words` has no shorter way for.
    #[inline(always)]
    pub(super) fn evaluate_generally(&mut self, expr: &Expr, frame: &Frame) -> Flow<Value> {
        match &expr.kind {
            ExprKind::Call(callee, arguments) => self
                .call_or_multiply(callee, arguments, expr.span, frame)
                .and_then(|factors| self.multiply_out(factors)),
            ExprKind::Sum(terms) => self.sum(terms, frame),
            ExprKind::Product(operands) => self.product(operands, frame),
            ExprKind::Index(base, indices) => self.index(base, indices, frame),
            ExprKind::Field(base, name) => self.field(base, name, frame),
            ExprKind::Text(text) => Ok(Value::Text(Arc::clone(text))),
            _ => self.evaluate_other(expr, frame),
        }
    }

    #[inline(never)]
    fn evaluate_other(&mut self, expr: &Expr, frame: &Frame) -> Flow<Value> {
        Ok(match &expr.kind {
            ExprKind::Number(number) => number.clone().into(),
            ExprKind::Scientific(number, rivals) => {
                frame
                    .scope
                    .current_ring()
                    .map_or(Ok(()), |ring| formats::check_unambiguous(number, rivals, &ring))?;
                number.clone().into()
            }
            ExprKind::Name(name) => self.without_value(name, frame.scope)?,
            ExprKind::Group(inner) => self.evaluate(inner, frame)?,
            ExprKind::List(items) => self.items(items, Self::item, frame)?.within_limits()?,
            ExprKind::Ideal(items) => {
                let equations = self.items(items, Self::equation, &frame.in_equation())?;
                self.ideal_of(&equations, frame)?
            }
            ExprKind::Equation(..) => {
                let diagnostic = Diagnostic::new("an equation belongs in an ideal");
                return Err(diagnostic
                    .hint("<f = g> is its ideal, f == g compares, and an argument is named as name: value")
                    .into());
            }
            ExprKind::Function(definition) => frame.closure(definition).into(),
            ExprKind::Record(fields) => {
                let field = |(name, value): &(Name, Expr)| {
                    Ok((Arc::clone(&name.text), self.evaluate_to_value(value, frame)?))
                };
                Value::Record(SizedList::new(fields.iter().map(field).gather::<Flow<_>>()?))
                    .within_limits()?
            }
            ExprKind::Negate(_) | ExprKind::Power(..) => {
                let factors = self.factors(expr, frame)?;
                self.multiply_out(factors)?
            }
            ExprKind::Range(first, last) => {
                let (start, length) = self.range(first, last, frame)?;
                reserve_list(length, &self.context)?;
                let build = move |context: &Context| {
                    let mut list = SizedList::with_capacity(length);
                    for step in 0..length as i64 {
                        context.check()?;
                        list.push(start.add(&Number::Small(step)).into());
                    }
                    Ok(Value::List(list.into()))
                };
                if length > LIGHT { self.worker.run(&self.context, build) } else { build(&self.context) }?
            }
            ExprKind::Compare(..) | ExprKind::Not(_) | ExprKind::And(_) | ExprKind::Or(_) => {
                self.condition(expr, frame)?.into()
            }
            _ => self.evaluate(expr, frame)?,
        })
    }

    /// What a name stands for that the script has given no value.
    fn without_value(&mut self, name: &Name, scope: &Scope) -> Outcome<Value> {
        let text = &*name.text;
        if scope.binding(name).is_some() {
            return Err(Diagnostic::new(format!("`{text}` stands for several variables"))
                .hint(format!("pick one, as in {text}[1]")));
        }
        if let Some(value) = scope.callable(name).or_else(|| respelt_variable(text, scope)) {
            return Ok(value);
        }
        Ok(match text {
            "QQ" => Coefficients::rationals().into(),
            "ZZ" => Coefficients::integers().into(),
            "grevlex" => Order::Grevlex.into(),
            "grlex" => Order::Grlex.into(),
            "lex" => Order::Lex.into(),
            "args" => self.arguments.clone(),
            "quit" | "exit" => return Err(Diagnostic::of_kind(DiagnosticKind::Exit(0), "")),
            _ => self.given_function(name)?.ok_or_else(|| suggest::unknown_name(text, scope))?,
        })
    }

    #[inline(never)]
    fn sum(&mut self, terms: &[(Operator, Expr)], frame: &Frame) -> Flow<Value> {
        let (start, mut total) = (terms[0].1.span, 0);
        let mut waiting = Vec::new();
        for (index, (sign, expr)) in terms.iter().enumerate() {
            self.context.check()?;
            let value = self.evaluate(expr, frame)?;
            match value
                .as_small()
                .filter(|_| waiting.is_empty())
                .and_then(|small| integers::apply(*sign, total, small))
            {
                Some(sum) => total = sum,
                None => {
                    let before = Term { sign: Operator::Add, value: total.into(), span: start };
                    waiting.extend((waiting.is_empty() && index > 0).then_some(before));
                    waiting.push(Term { sign: *sign, value, span: start.to(expr.span) });
                }
            }
        }
        Ok(if waiting.is_empty() { total.into() } else { self.signed_sum(waiting)? })
    }

    #[inline(never)]
    fn product(&mut self, operands: &[(Operator, Expr)], frame: &Frame) -> Flow<Value> {
        let first = &operands[0].1;
        let mut product = self.evaluate(first, frame)?;
        for (operator, operand) in &operands[1..] {
            if let (Value::Coefficients(_), ExprKind::Index(..)) = (&product, &operand.kind) {
                return Err(suggest::misplaced_ring().into());
            }
            let span = first.span.to(operand.span);
            let apply = |this: &Self, operator, product: &Value, factor: &Value| match operator {
                Operator::Divide if frame.is_equation => this.divide_in_equation(product, factor).at(span),
                _ => this.binary(operator, product, factor).at(span),
            };
            if is_one_factor(operand, frame.scope) {
                let factor = self.evaluate(operand, frame)?;
                product = apply(self, *operator, &product, &factor)?;
                continue;
            }
            let operators = std::iter::once(*operator).chain(std::iter::repeat(Operator::Multiply));
            for (operator, factor) in operators.zip(self.factors(operand, frame)?) {
                product = apply(self, operator, &product, &factor)?;
            }
        }
        Ok(product)
    }

    #[inline]
    fn multiply_out(&self, mut factors: Factors) -> Flow<Value> {
        let first = factors.remove(0);
        Ok(factors
            .iter()
            .try_fold(first, |product, factor| self.binary(Operator::Multiply, &product, factor))?)
    }

    pub(super) fn factors(&mut self, expr: &Expr, frame: &Frame) -> Flow<Factors> {
        match &expr.kind {
            ExprKind::Call(callee, arguments) if !is_one_factor(expr, frame.scope) => {
                self.call_or_multiply(callee, arguments, expr.span, frame).map_err(|jump| jump.at(expr.span))
            }
            ExprKind::Negate(inner) => {
                let mut factors = self.factors(inner, frame)?;
                factors[0] = self.negate(&factors[0]).at(expr.span)?;
                Ok(factors)
            }
            ExprKind::Power(base, exponent) => {
                let (mut factors, mut after) = (self.factors(base, frame)?, self.factors(exponent, frame)?);
                let (last, power) = (factors.len() - 1, after.remove(0));
                let base = &factors[last];
                factors[last] = match power.to_integer() {
                    Ok(power)
                        if frame.is_equation
                            && power.is_negative()
                            && matches!(base, Value::Polynomial(_)) =>
                    {
                        self.divide_in_equation(&1i64.into(), base)
                            .and_then(|inverse| self.power(&inverse, -power))
                    }
                    Ok(power) => self.power(base, power),
                    Err(error) => match power.as_number() {
                        Some(power) if base.as_approximation().is_some() => {
                            self.fractional_power(base, power)
                        }
                        Some(_) => Err(error.at(exponent.span).hint(ROOT_OF_POLYNOMIAL)),
                        None => Err(error.at(exponent.span)),
                    },
                }
                .at(expr.span)?;
                factors.extend(after);
                Ok(factors)
            }
            _ => Ok(smallvec![self.evaluate(expr, frame)?]),
        }
    }

    /// The start of `first..last`, and its length, at most `usize::MAX`.
    pub(super) fn range(&mut self, first: &Expr, last: &Expr, frame: &Frame) -> Flow<(Number, usize)> {
        let ends = [self.integer(first, frame)?, self.integer(last, frame)?];
        let length = match &ends {
            [Number::Small(start), Number::Small(end)] => {
                usize::try_from((i128::from(*end) - i128::from(*start) + 1).max(0)).ok()
            }
            [start, end] => {
                end.add(&start.neg()).integer().and_then(|gap| (gap + 1u32).max(0.into()).to_usize())
            }
        };
        let [start, _] = ends;
        Ok((start, length.unwrap_or(usize::MAX)))
    }

    fn integer(&mut self, expr: &Expr, frame: &Frame) -> Flow<Number> {
        Ok(match self.evaluate(expr, frame)? {
            Value::Number(small @ Number::Small(_)) => small,
            other => other.to_integer().at(expr.span)?.into(),
        })
    }

    pub(super) fn items(&mut self, items: &Items, reading: Reading, frame: &Frame) -> Flow<Value> {
        let mut values =
            SizedList::with_capacity(if let Items::Listed(exprs) = items { exprs.len() } else { 0 });
        let outcome = match items {
            Items::Listed(exprs) => {
                exprs.iter().try_for_each(|expr| self.generate((expr, reading), &[], frame, &mut values))
            }
            Items::Generated(item, clauses) => self.generate((item, reading), clauses, frame, &mut values),
        };
        let list = Value::List(values.into());
        if let Err(stop) = outcome {
            self.worker.discard(list);
            return Err(stop);
        }
        Ok(list)
    }

    #[inline(always)]
    fn append(
        &mut self,
        (expr, reading): (&Expr, Reading),
        frame: &Frame,
        values: &mut SizedList<Value>,
    ) -> Flow<()> {
        match reading(self, expr, frame)? {
            Word::Small(small) => values.push_small(small),
            other => values.push(self.value_of(other)),
        }
        Ok(check_length(values.len())?)
    }

    fn generate(
        &mut self,
        item: (&Expr, Reading),
        clauses: &[Clause],
        frame: &Frame,
        values: &mut SizedList<Value>,
    ) -> Flow<()> {
        match clauses {
            [] => {
                self.context.check()?;
                self.append(item, frame, values)
            }
            [Clause::If(condition), rest @ ..] => {
                if self.condition(condition, frame)? {
                    self.generate(item, rest, frame, values)
                } else {
                    Ok(())
                }
            }
            [Clause::For(pattern, source), rest @ ..] => {
                let run = self.for_each(pattern, source, frame, |this, frame| {
                    let flow = if rest.is_empty() {
                        this.append(item, frame, values)
                    } else {
                        this.generate(item, rest, frame, values)
                    };
                    flow.map(|()| true).map_err(|jump| this.pass_on(jump))
                });
                self.resume(run)
            }
        }
    }
}

fn is_one_factor(expr: &Expr, scope: &Scope) -> bool {
    match &expr.kind {
        ExprKind::Call(callee, arguments) => DirectCallee::of(callee, arguments, scope).is_some(),
        ExprKind::Negate(_) | ExprKind::Power(..) => false,
        _ => true,
    }
}

/// `x_1` for the ring variable `x1`, and the other way round.
fn respelt_variable(name: &str, scope: &Scope) -> Option<Value> {
    let (stem, digits) = name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let other =
        stem.strip_suffix('_').map_or_else(|| format!("{stem}_{digits}"), |stem| format!("{stem}{digits}"));
    match scope.binding(other.as_str()) {
        Some(Binding::Variable(value)) if !digits.is_empty() => Some(value),
        _ => None,
    }
}
