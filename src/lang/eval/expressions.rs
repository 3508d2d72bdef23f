//! Evaluates expressions.

use super::{Factors, Flow, Frame, Interpreter, suggest};
use crate::algebra::{Coefficients, Number, Order};
use crate::formats;
use crate::lang::builtins;
use crate::lang::values::Value;
use crate::lang::values::arithmetic::Term;
use crate::lang::values::convert::no_ring;
use crate::lang::values::scope::{Binding, Scope};
use crate::lang::values::sized_list::{LIGHT, SizedList, check_length, reserve_list};
use crate::runtime::{Context, Gather};
use crate::syntax::ast::{Clause, Expr, ExprKind, Items, Name, Operator};
use crate::syntax::{Diagnostic, DiagnosticKind, Locate, Outcome};
use num_traits::{Signed, ToPrimitive};
use smallvec::{SmallVec, smallvec};
use std::sync::Arc;

impl Interpreter {
    pub(super) fn evaluate(&mut self, expr: &Expr, frame: &Frame) -> Flow<Value> {
        self.evaluate_kind(expr, frame).map_err(|jump| jump.at(expr.span))
    }

    /// For a value that is kept, which must be one.
    pub(super) fn evaluate_to_value(&mut self, expr: &Expr, frame: &Frame) -> Flow<Value> {
        match self.evaluate(expr, frame)? {
            Value::Nothing => Err(Diagnostic::new("this gives no value").at(expr.span).into()),
            value => Ok(value),
        }
    }

    pub(super) fn condition(&mut self, expr: &Expr, frame: &Frame) -> Flow<bool> {
        Ok(self.evaluate(expr, frame)?.to_bool().at(expr.span)?)
    }

    fn evaluate_kind(&mut self, expr: &Expr, frame: &Frame) -> Flow<Value> {
        Ok(match &expr.kind {
            ExprKind::Number(number) => number.clone().into(),
            ExprKind::Scientific(number, rivals) => {
                frame
                    .scope
                    .current_ring()
                    .map_or(Ok(()), |ring| formats::check_unambiguous(number, rivals, &ring))?;
                number.clone().into()
            }
            ExprKind::Bool(value) => Value::Bool(*value),
            ExprKind::Text(text) => Value::Text(Arc::clone(text)),
            ExprKind::Name(name) => self.look_up(&name.text, &frame.scope)?,
            ExprKind::Group(inner) => self.evaluate(inner, frame)?,
            ExprKind::List(items) => self.items(items, frame)?.within_limits()?,
            ExprKind::Ideal(items) => {
                let generators = self.items(items, frame)?;
                let ring =
                    generators.ring().cloned().or_else(|| frame.scope.current_ring()).ok_or_else(no_ring)?;
                generators.to_ideal(&ring, &self.context)?.into()
            }
            ExprKind::Record(fields) => {
                let field = |(name, value): &(Name, Expr)| {
                    Ok((Arc::clone(&name.text), self.evaluate_to_value(value, frame)?))
                };
                Value::Record(SizedList::new(fields.iter().map(field).gather::<Flow<_>>()?))
                    .within_limits()?
            }
            ExprKind::Not(inner) => (!self.condition(inner, frame)?).into(),
            ExprKind::Sum(terms) => self.sum(terms, frame)?,
            ExprKind::Product(operands) => self.product(operands, frame)?,
            ExprKind::Negate(_) | ExprKind::Power(..) | ExprKind::Call(..) => {
                let factors = self.factors(expr, frame)?;
                self.multiply_out(factors)?
            }
            ExprKind::Range(first, last) => {
                let (length, values) = self.range(first, last, frame)?;
                reserve_list(length, &self.context)?;
                let build = move |context: &Context| {
                    let mut list = SizedList::with_capacity(length);
                    values.into_iter().try_for_each(|value| context.check().map(|()| list.push(value)))?;
                    Ok(Value::List(list.into()))
                };
                if length > LIGHT { self.worker.run(&self.context, build) } else { build(&self.context) }?
            }
            ExprKind::Compare(comparison, left, right) => {
                let (left, right) = (self.evaluate(left, frame)?, self.evaluate(right, frame)?);
                self.compare(*comparison, &left, &right)?.into()
            }
            ExprKind::And(operands) => (!self.any_is(false, operands, frame)?).into(),
            ExprKind::Or(operands) => self.any_is(true, operands, frame)?.into(),
            ExprKind::Index(base, indices) => self.index(base, indices, frame)?,
            ExprKind::Field(base, name) => match self.evaluate(base, frame)?.into_fields() {
                Value::Record(fields) => fields[field_position(&fields, name)?].1.clone(),
                other => {
                    return Err(other
                        .expected("a record")
                        .at(base.span)
                        .maybe_hint(suggest::as_call(&name.text))
                        .into());
                }
            },
            ExprKind::If(branches, otherwise) => {
                for (condition, body) in branches {
                    if self.condition(condition, frame)? {
                        return self.run_block(body, frame);
                    }
                }
                self.run_block(otherwise, frame)?
            }
        })
    }

    /// The value of a name: the script's own, or else one that the language gives.
    pub(super) fn look_up(&self, name: &str, scope: &Scope) -> Outcome<Value> {
        match scope.read(name) {
            Some(Binding::Value(value) | Binding::Variable(value)) => return Ok(value),
            Some(Binding::Family) => {
                return Err(Diagnostic::new(format!("`{name}` stands for several variables"))
                    .hint(format!("pick one, as in {name}[1]")));
            }
            None => {}
        }
        if let Some(value) = scope.callable(name).or_else(|| respelt_variable(name, scope)) {
            return Ok(value);
        }
        Ok(match name {
            "QQ" => Coefficients::rationals().into(),
            "ZZ" => Coefficients::integers().into(),
            "grevlex" => Order::Grevlex.into(),
            "grlex" => Order::Grlex.into(),
            "lex" => Order::Lex.into(),
            "args" => self.arguments.clone(),
            "quit" | "exit" => return Err(Diagnostic::of_kind(DiagnosticKind::Exit(0), "")),
            _ => Value::Builtin(builtins::named(name).ok_or_else(|| suggest::unknown_name(name, scope))?),
        })
    }

    fn any_is(&mut self, wanted: bool, operands: &[Expr], frame: &Frame) -> Flow<bool> {
        for operand in operands {
            if self.condition(operand, frame)? == wanted {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn sum(&mut self, terms: &[(Operator, Expr)], frame: &Frame) -> Flow<Value> {
        let start = terms[0].1.span;
        if let [(_, left), (operator, right)] = terms {
            let (left, right) = (self.evaluate(left, frame)?, self.evaluate(right, frame)?);
            return Ok(self.binary(*operator, &left, &right)?);
        }
        let term = |(sign, expr): &(Operator, Expr)| {
            self.context.check()?;
            Ok(Term { sign: *sign, value: self.evaluate(expr, frame)?, span: start.to(expr.span) })
        };
        let terms = terms.iter().map(term).gather::<Flow<_>>()?;
        Ok(self.signed_sum(terms)?)
    }

    fn product(&mut self, operands: &[(Operator, Expr)], frame: &Frame) -> Flow<Value> {
        let first = &operands[0].1;
        let mut product = self.evaluate(first, frame)?;
        for (operator, operand) in &operands[1..] {
            let operators = std::iter::once(*operator).chain(std::iter::repeat(Operator::Multiply));
            for (operator, factor) in operators.zip(self.factors(operand, frame)?) {
                product = self.binary(operator, &product, &factor).at(first.span.to(operand.span))?;
            }
        }
        Ok(product)
    }

    pub(super) fn multiply_out(&self, factors: Factors) -> Outcome<Value> {
        let mut factors = factors.into_iter();
        let first = factors.next().unwrap_or(Value::Nothing);
        factors.try_fold(first, |product, factor| self.binary(Operator::Multiply, &product, &factor))
    }

    pub(super) fn factors(&mut self, expr: &Expr, frame: &Frame) -> Flow<Factors> {
        match &expr.kind {
            ExprKind::Call(callee, arguments) => {
                self.call_or_multiply(callee, arguments, expr.span, frame).map_err(|jump| jump.at(expr.span))
            }
            ExprKind::Negate(inner) => {
                let mut factors = self.factors(inner, frame)?;
                factors[0] = self.negate(&factors[0]).at(expr.span)?;
                Ok(factors)
            }
            ExprKind::Power(base, exponent) => {
                let (mut factors, mut after) = (self.factors(base, frame)?, self.factors(exponent, frame)?);
                let (last, power) = (factors.len() - 1, after.remove(0).to_integer().at(exponent.span)?);
                factors[last] = self.power(&factors[last], power).at(expr.span)?;
                factors.extend(after);
                Ok(factors)
            }
            _ => Ok(smallvec![self.evaluate(expr, frame)?]),
        }
    }

    /// The length of `first..last`, at most `usize::MAX`, and its values.
    pub(super) fn range(
        &mut self,
        first: &Expr,
        last: &Expr,
        frame: &Frame,
    ) -> Flow<(usize, impl Iterator<Item = Value> + use<>)> {
        let start = self.evaluate(first, frame)?.to_integer().at(first.span)?;
        let length = self.evaluate(last, frame)?.to_integer().at(last.span)? - &start + 1u32;
        let length = if length.is_negative() { 0 } else { length.to_usize().unwrap_or(usize::MAX) };
        let start = Number::from(start);
        Ok((length, (0..length).map(move |step| start.add(&Number::Small(step as i64)).into())))
    }

    fn items(&mut self, items: &Items, frame: &Frame) -> Flow<Value> {
        let mut values =
            SizedList::with_capacity(if let Items::Listed(exprs) = items { exprs.len() } else { 0 });
        let outcome = match items {
            Items::Listed(exprs) => {
                exprs.iter().try_for_each(|expr| self.generate(expr, &[], frame, &mut values))
            }
            Items::Generated(item, clauses) => self.generate(item, clauses, frame, &mut values),
        };
        let list = Value::List(values.into());
        if let Err(stop) = outcome {
            self.worker.discard(list);
            return Err(stop);
        }
        Ok(list)
    }

    fn generate(
        &mut self,
        item: &Expr,
        clauses: &[Clause],
        frame: &Frame,
        values: &mut SizedList<Value>,
    ) -> Flow<()> {
        match clauses {
            [] => {
                self.context.check()?;
                values.push(self.evaluate_to_value(item, frame)?);
                Ok(check_length(values.len())?)
            }
            [Clause::If(condition), rest @ ..] => {
                if self.condition(condition, frame)? {
                    self.generate(item, rest, frame, values)
                } else {
                    Ok(())
                }
            }
            [Clause::For(variable, source), rest @ ..] => {
                self.for_each(variable, source, frame, &mut |this, frame| {
                    this.generate(item, rest, frame, values).map(|()| true)
                })
            }
        }
    }

    fn index(&mut self, base: &Expr, indices: &[Expr], frame: &Frame) -> Flow<Value> {
        if indices.is_empty() {
            return Err(Diagnostic::new("an index is missing between the brackets").into());
        }
        if let ExprKind::Name(family) = &base.kind
            && !matches!(
                frame.scope.binding(&family.text),
                Some(Binding::Value(Value::List(_) | Value::Text(_) | Value::Ideal(_) | Value::Module(_)))
            )
            && &*family.text != "args"
        {
            if matches!(&*family.text, "QQ" | "ZZ") {
                return Err(misplaced_ring().into());
            }
            let keys = indices
                .iter()
                .map(|index| self.evaluate(index, frame))
                .collect::<Flow<SmallVec<[Value; 2]>>>()?;
            return Ok(match self.family_member(family, &keys, &frame.scope)? {
                Some(variable) => variable,
                None => entry(&self.evaluate(base, frame)?, &keys[0])?,
            });
        }
        let whole = self.evaluate(base, frame)?;
        self.index_into(whole, indices, frame)
    }

    pub(super) fn index_into(&mut self, whole: Value, indices: &[Expr], frame: &Frame) -> Flow<Value> {
        if matches!(whole, Value::Coefficients(_)) {
            return Err(misplaced_ring().into());
        }
        indices
            .iter()
            .try_fold(whole, |value, index| Ok(entry(&value, &self.evaluate(index, frame)?).at(index.span)?))
    }
}

fn misplaced_ring() -> Diagnostic {
    Diagnostic::new("a ring is made by a declaration").hint("start with `ring`, as in ring R = QQ[x, y]")
}

/// `x_1` for the ring variable `x1`, and the other way round.
fn respelt_variable(name: &str, scope: &Scope) -> Option<Value> {
    let (stem, digits) = name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let other =
        stem.strip_suffix('_').map_or_else(|| format!("{stem}_{digits}"), |stem| format!("{stem}{digits}"));
    match scope.binding(&other) {
        Some(Binding::Variable(value)) if !digits.is_empty() => Some(value),
        _ => None,
    }
}

/// One entry, or for a list of indices the list of theirs.
fn entry(whole: &Value, key: &Value) -> Outcome<Value> {
    match (whole, key) {
        (Value::List(_) | Value::Ideal(_) | Value::Module(_), Value::List(keys)) => {
            Value::from(keys.iter().map(|key| entry(whole, key)).gather::<Outcome<Vec<_>>>()?).within_limits()
        }
        (Value::List(items), _) => Ok(items[position(key, items.len())?].clone()),
        (Value::Ideal(ideal), _) => {
            Ok(ideal.generators()[position(key, ideal.generators().len())?].clone().into())
        }
        (Value::Module(module), _) => Ok(module.generator(position(key, module.generator_count())?).into()),
        (Value::Text(text), _) => {
            let characters: Vec<char> = text.chars().gather();
            let keys = key.entries();
            Ok(keys
                .iter()
                .map(|key| Ok(characters[position(key, characters.len())?]))
                .collect::<Outcome<String>>()?
                .into())
        }
        _ => Err(Diagnostic::new(format!("cannot index {}", whole.kind()))),
    }
}

/// The offset of an index, which counts from 1.
pub(super) fn position(index: &Value, length: usize) -> Outcome<usize> {
    let wanted = index.to_integer()?;
    wanted.to_usize().filter(|at| (1..=length).contains(at)).map(|at| at - 1).ok_or_else(|| {
        let diagnostic = Diagnostic::new(format!(
            "the index {} is out of range: the length is {length}",
            index.abridged(40)
        ));
        diagnostic.maybe_hint(
            (!wanted.is_positive()).then_some("lists count from 1, and the last entry is list[len(list)]"),
        )
    })
}

pub(super) fn field_position(fields: &[(Arc<str>, Value)], name: &Name) -> Outcome<usize> {
    fields.iter().position(|(field, _)| *field == name.text).ok_or_else(|| {
        let names: Vec<&str> = fields.iter().map(|(field, _)| &**field).gather();
        Diagnostic::new(format!("the record has no field `{}`", name.text))
            .at(name.span)
            .hint(format!("it has {}", names.join(", ")))
    })
}
