//! Runs statements.

use super::assignment::bind;
use super::words::{Run, Word};
use super::{Frame, Interpreter, Jump};
use crate::algebra::Number;
use crate::lang::values::Value;
use crate::lang::values::scope::Scope;
use crate::syntax::ast::{Block, Expr, ExprKind, Pattern, Statement, StatementKind};
use crate::syntax::{Outcome, Text};
use std::rc::Rc;

impl Interpreter {
    /// The value of the last statement.
    #[inline(always)]
    pub(super) fn run_block(&mut self, block: &Block, frame: &Frame) -> Run<Word> {
        let Some((last, earlier)) = block.split_last() else { return Ok(Word::Nothing) };
        if !earlier.is_empty() {
            self.perform(earlier, frame)?;
        }
        self.execute(last, frame)
    }

    /// As `run_block`, but a last `return` needs no jump.
    #[inline(always)]
    pub(super) fn run_body(&mut self, body: &Block, frame: &Frame) -> Run<Word> {
        let Some((Statement { kind: StatementKind::Return(Some(expr)), .. }, earlier)) = body.split_last()
        else {
            return self.run_block(body, frame);
        };
        self.perform(earlier, frame)?;
        self.word(expr, frame)
    }

    #[inline(always)]
    pub(super) fn execute(&mut self, statement: &Statement, frame: &Frame) -> Run<Word> {
        match &statement.kind {
            StatementKind::Expression(expr) => self.word(expr, frame),
            _ => self.perform(std::slice::from_ref(statement), frame).map(|()| Word::Nothing),
        }
    }

    /// Runs statements whose values are not needed.
    #[inline(never)]
    fn perform(&mut self, statements: &[Statement], frame: &Frame) -> Run<()> {
        for statement in statements {
            match &statement.kind {
                StatementKind::Assign { target, value } => self.assign(target, value, statement, frame)?,
                StatementKind::Expression(Expr { kind: ExprKind::If(branches, otherwise), .. }) => {
                    let body = self.chosen(branches, otherwise, frame)?;
                    if !body.is_empty() {
                        self.perform(body, frame)?;
                    }
                }
                StatementKind::Return(Some(expr)) => {
                    self.returned = self.word(expr, frame)?;
                    return Err(self.pass_on(Jump::Return(statement.span)));
                }
                _ => self.perform_other(statement, frame)?,
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn perform_other(&mut self, statement: &Statement, frame: &Frame) -> Run<()> {
        let flow = match &statement.kind {
            StatementKind::Expression(expr) => self.evaluate(expr, frame).map(drop),
            StatementKind::Break => Err(Jump::Break(statement.span)),
            StatementKind::Continue => Err(Jump::Continue(statement.span)),
            StatementKind::Return(None) => {
                self.returned = Word::Nothing;
                Err(Jump::Return(statement.span))
            }
            StatementKind::Ring { name, definition, order, degrees } => {
                self.declare_ring(name, definition, order.as_ref(), degrees.as_deref(), frame)
            }
            StatementKind::Use(expr) => self.use_ring(expr, frame),
            StatementKind::LoadModule(name) => self.load_module(name, frame).map_err(Jump::from),
            StatementKind::LoadFile(path) => self.load_file(path, statement.span, frame).map_err(Jump::from),
            StatementKind::Function(definition) => {
                frame.scope.owner().define(&definition.name, frame.closure(definition));
                Ok(())
            }
            StatementKind::For { pattern, items, body } => {
                let run = self.for_each(pattern, items, frame, |this, frame| this.loop_body(body, frame));
                self.resume(run)
            }
            StatementKind::While { condition, body } => {
                let run = self.while_loop(condition, body, frame);
                self.resume(run)
            }
            StatementKind::Assign { .. } | StatementKind::Return(Some(_)) => {
                return self.perform(std::slice::from_ref(statement), frame);
            }
        };
        self.or_stop(flow, statement.span)
    }

    /// The block of an `if` that is to run.
    #[inline(always)]
    pub(super) fn chosen<'a>(
        &mut self,
        branches: &'a [(Expr, Block)],
        otherwise: &'a Block,
        frame: &Frame,
    ) -> Run<&'a Block> {
        for (condition, body) in branches {
            if self.test(condition, frame)? {
                return Ok(body);
            }
        }
        Ok(otherwise)
    }

    #[inline(always)]
    pub(super) fn check_interruption(&mut self) -> Run<()> {
        self.context.check().map_err(|error| self.pass_on(error.into()))
    }

    #[inline(never)]
    fn while_loop(&mut self, condition: &Expr, body: &Block, frame: &Frame) -> Run<()> {
        while self.test(condition, frame)? && self.loop_body(body, frame)? {
            self.check_interruption()?;
        }
        Ok(())
    }

    /// Tells whether the loop goes on.
    #[inline(always)]
    fn loop_body(&mut self, body: &Block, frame: &Frame) -> Run<bool> {
        match self.perform(body, frame) {
            Ok(()) => Ok(true),
            Err(stopped) => match self.jump {
                Some(Jump::Continue(_)) => Ok(true),
                Some(Jump::Break(_)) => Ok(false),
                _ => Err(stopped),
            },
        }
    }

    /// Binds the pattern to each item in turn, while `body` says to go on.
    #[inline(never)]
    pub(super) fn for_each(
        &mut self,
        pattern: &Pattern,
        items: &Expr,
        frame: &Frame,
        body: impl FnMut(&mut Self, &Frame) -> Run<bool>,
    ) -> Run<()> {
        let whole;
        // A range is not built, so a loop may break out of a huge one.
        let values: &mut dyn Iterator<Item = Value> = if let ExprKind::Range(first, last) = &items.kind {
            let (start, length) = self.range(first, last, frame).map_err(|jump| self.pass_on(jump))?;
            if let (Pattern::Name(name), &Number::Small(first)) = (pattern, &start)
                && length < usize::MAX
                && let Some(end) = first.checked_add_unsigned(length as u64)
            {
                let bind = |small, scope: &Scope| {
                    scope.bind_small(name, small);
                    Ok(())
                };
                return self.repeat(first..end, bind, frame, body);
            }
            &mut (0..length).map(move |step| start.add(&Number::Small(step as i64)).into())
        } else {
            whole = self.evaluate(items, frame).map_err(|jump| self.pass_on(jump))?;
            match &whole {
                Value::Text(text) => {
                    &mut text.chars().map(|character| Value::Text(Text::of_character(character)))
                }
                list => {
                    let entries = match list {
                        Value::Dict(dict) => &dict.keys,
                        _ => self.or_stop(list.to_list(), items.span)?,
                    };
                    return self.repeat(
                        entries.iter(),
                        |entry, scope| bind(pattern, entry, scope),
                        frame,
                        body,
                    );
                }
            }
        };
        self.repeat(values, |value, scope| bind(pattern, &value, scope), frame, body)
    }

    #[inline(always)]
    fn repeat<T>(
        &mut self,
        items: impl Iterator<Item = T>,
        bind: impl Fn(T, &Scope) -> Outcome<()>,
        frame: &Frame,
        mut body: impl FnMut(&mut Self, &Frame) -> Run<bool>,
    ) -> Run<()> {
        let mut scope = self.spare_scopes.take(frame.scope, None);
        for item in items {
            self.check_interruption()?;
            bind(item, &scope).map_err(|error| self.pass_on(error.into()))?;
            let goes_on = body(self, &Frame { scope: &scope, ..*frame });
            // A function defined in this pass keeps the variables that it saw.
            if Rc::strong_count(&scope) > 1 {
                let seen = std::mem::replace(&mut scope, self.spare_scopes.take(frame.scope, None));
                self.cycles.retire(seen);
            }
            if !goes_on? {
                break;
            }
        }
        self.spare_scopes.keep(scope);
        Ok(())
    }
}
