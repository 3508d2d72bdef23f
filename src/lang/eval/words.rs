//! The hot part of evaluation. A value takes four words and has a destructor, so passing one up through each level of
//! an expression costs more than the arithmetic. Here a result is a `Word`, and any other value waits in the interpreter.

use super::{Flow, Frame, Interpreter, Jump, integers};
use crate::algebra::Number;
use crate::lang::values::Value;
use crate::syntax::ast::{Block, Comparison, Expr, ExprKind, Operator};
use crate::syntax::{Diagnostic, Span};

#[derive(Clone, Copy)]
pub(super) enum Word {
    Small(i64),
    False,
    True,
    Nothing,
    /// The interpreter holds the value, which must be taken before anything else is evaluated.
    Held,
}

/// A jump, which waits in the interpreter. With it a result still fits two registers.
pub(super) struct Stopped;

pub(super) type Run<T> = Result<T, Stopped>;

/// How an item between brackets is evaluated.
pub(super) type Reading = fn(&mut Interpreter, &Expr, &Frame) -> Flow<Word>;

impl From<bool> for Word {
    #[inline(always)]
    fn from(holds: bool) -> Self {
        if holds { Self::True } else { Self::False }
    }
}

impl Word {
    #[inline(always)]
    fn of(value: &Value) -> Self {
        match value {
            Value::Number(Number::Small(small)) => Self::Small(*small),
            Value::Bool(holds) => (*holds).into(),
            Value::Nothing => Self::Nothing,
            _ => Self::Held,
        }
    }
}

impl Interpreter {
    /// An error without a place gets this one.
    #[cold]
    pub(super) fn stop(&mut self, jump: impl Into<Jump>, span: Span) -> Stopped {
        self.pass_on(jump.into().at(span))
    }

    #[inline(always)]
    pub(super) fn pass_on(&mut self, jump: Jump) -> Stopped {
        self.jump = Some(jump);
        Stopped
    }

    #[inline(always)]
    pub(super) fn or_stop<T>(&mut self, result: Result<T, impl Into<Jump>>, span: Span) -> Run<T> {
        result.map_err(|jump| self.stop(jump, span))
    }

    #[inline(always)]
    pub(super) fn resume<T>(&mut self, run: Run<T>) -> Flow<T> {
        run.map_err(|Stopped| self.take_jump())
    }

    #[cold]
    pub(super) fn take_jump(&mut self) -> Jump {
        self.jump.take().unwrap_or_else(|| Diagnostic::internal().into())
    }

    #[inline(always)]
    pub(super) fn hold(&mut self, value: Value) -> Word {
        let word = Word::of(&value);
        match word {
            Word::Held => self.held = value,
            // It owns nothing.
            _ => std::mem::forget(value),
        }
        word
    }

    #[inline(always)]
    fn hold_copy(&mut self, value: &Value) -> Word {
        let word = Word::of(value);
        if let Word::Held = word {
            self.hold_clone(value);
        }
        word
    }

    #[inline(never)]
    fn hold_clone(&mut self, value: &Value) {
        self.held = value.clone();
    }

    #[inline(always)]
    pub(super) fn value_of(&mut self, word: Word) -> Value {
        match word {
            Word::Small(small) => Value::Number(Number::Small(small)),
            Word::False => Value::Bool(false),
            Word::True => Value::Bool(true),
            Word::Nothing => Value::Nothing,
            Word::Held => std::mem::replace(&mut self.held, Value::Nothing),
        }
    }

    #[inline(always)]
    pub(super) fn word(&mut self, expr: &Expr, frame: &Frame) -> Run<Word> {
        if expr.is_arithmetic
            && let Some(small) = integers::evaluate(expr, frame.scope)
        {
            return Ok(Word::Small(small));
        }
        self.any_word(expr, frame)
    }

    /// For a value that is kept, which must be one.
    #[inline(always)]
    pub(super) fn kept_word(&mut self, expr: &Expr, frame: &Frame) -> Run<Word> {
        match self.word(expr, frame)? {
            Word::Nothing => Err(self.stop(no_value(), expr.span)),
            word => Ok(word),
        }
    }

    #[inline(always)]
    fn any_word(&mut self, expr: &Expr, frame: &Frame) -> Run<Word> {
        match &expr.kind {
            ExprKind::Call(callee, arguments) => self.call_word(expr, callee, arguments, frame),
            ExprKind::If(branches, otherwise) => self.if_word(branches, otherwise, frame),
            ExprKind::Sum(terms) if let [(_, left), (operator, right)] = &terms[..] => {
                self.operate(*operator, [left, right], expr, frame)
            }
            _ => self.other_word(expr, frame),
        }
    }

    #[inline(never)]
    fn if_word(&mut self, branches: &[(Expr, Block)], otherwise: &Block, frame: &Frame) -> Run<Word> {
        let body = self.chosen(branches, otherwise, frame)?;
        self.run_block(body, frame)
    }

    #[inline(never)]
    fn other_word(&mut self, expr: &Expr, frame: &Frame) -> Run<Word> {
        if let ExprKind::Bool(holds) = expr.kind {
            return Ok(holds.into());
        }
        if let Some(value) = integers::stored(expr, frame.scope) {
            return Ok(self.hold_copy(&value));
        }
        self.general_word(expr, frame)
    }

    #[inline(never)]
    pub(super) fn general_word(&mut self, expr: &Expr, frame: &Frame) -> Run<Word> {
        match self.evaluate_generally(expr, frame) {
            Ok(value) => Ok(self.hold(value)),
            Err(jump) => Err(self.stop(jump, expr.span)),
        }
    }

    #[inline(never)]
    fn operate(
        &mut self,
        operator: Operator,
        [left, right]: [&Expr; 2],
        whole: &Expr,
        frame: &Frame,
    ) -> Run<Word> {
        let first = self.word(left, frame)?;
        let Word::Small(a) = first else {
            return self.operate_on_value(operator, first, right, whole, frame);
        };
        let second = self.word(right, frame)?;
        if let Word::Small(b) = second
            && let Some(small) = integers::apply(operator, a, b)
        {
            return Ok(Word::Small(small));
        }
        self.finish_operation(operator, &a.into(), second, whole)
    }

    #[inline(never)]
    fn operate_on_value(
        &mut self,
        operator: Operator,
        left: Word,
        right: &Expr,
        whole: &Expr,
        frame: &Frame,
    ) -> Run<Word> {
        let left = self.value_of(left);
        let right = self.word(right, frame)?;
        self.finish_operation(operator, &left, right, whole)
    }

    #[inline(never)]
    fn finish_operation(&mut self, operator: Operator, left: &Value, right: Word, whole: &Expr) -> Run<Word> {
        let right = self.value_of(right);
        let result = self.binary(operator, left, &right);
        self.or_stop(result, whole.span).map(|value| self.hold(value))
    }

    pub(super) fn condition(&mut self, expr: &Expr, frame: &Frame) -> Flow<bool> {
        let run = self.test(expr, frame);
        self.resume(run)
    }

    #[inline(always)]
    pub(super) fn test(&mut self, expr: &Expr, frame: &Frame) -> Run<bool> {
        if let ExprKind::Compare(comparison, left, right) = &expr.kind
            && let Some(holds) = integers::holds(*comparison, left, right, frame.scope)
        {
            return Ok(holds);
        }
        self.any_test(expr, frame)
    }

    #[inline(never)]
    fn any_test(&mut self, expr: &Expr, frame: &Frame) -> Run<bool> {
        let result = match &expr.kind {
            ExprKind::Compare(comparison, left, right) => self.comparison(*comparison, left, right, frame),
            ExprKind::Not(inner) => return self.any_is(false, std::slice::from_ref(inner), frame),
            ExprKind::And(operands) => return self.any_is(false, operands, frame).map(|found| !found),
            ExprKind::Or(operands) => return self.any_is(true, operands, frame),
            _ => match self.any_word(expr, frame)? {
                Word::True => return Ok(true),
                Word::False => return Ok(false),
                other => self.value_of(other).to_bool().map_err(Jump::from),
            },
        };
        self.or_stop(result, expr.span)
    }

    #[inline(never)]
    fn comparison(&mut self, comparison: Comparison, left: &Expr, right: &Expr, frame: &Frame) -> Flow<bool> {
        let (left, right) = (self.evaluate(left, frame)?, self.evaluate(right, frame)?);
        Ok(self.compare(comparison, &left, &right)?)
    }

    fn any_is(&mut self, wanted: bool, operands: &[Expr], frame: &Frame) -> Run<bool> {
        for operand in operands {
            if self.test(operand, frame)? == wanted {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

#[cold]
fn no_value() -> Diagnostic {
    Diagnostic::new("this gives no value")
}
