//! Runs statements.

use super::assignment::bind;
use super::{Flow, Frame, Interpreter, Jump};
use crate::lang::values::Value;
use crate::syntax::ast::{Block, Expr, ExprKind, Pattern, Statement, StatementKind};
use crate::syntax::{Locate, Text};
use std::rc::Rc;

impl Interpreter {
    /// The value of the last statement.
    #[inline]
    pub(super) fn run_block(&mut self, block: &Block, frame: &Frame) -> Flow<Value> {
        let Some((last, earlier)) = block.split_last() else { return Ok(Value::Nothing) };
        for statement in earlier {
            self.perform(statement, frame)?;
        }
        self.execute(last, frame)
    }

    #[inline]
    pub(super) fn execute(&mut self, statement: &Statement, frame: &Frame) -> Flow<Value> {
        match &statement.kind {
            StatementKind::Expression(expr) => self.evaluate(expr, frame),
            _ => self.perform(statement, frame).map(|()| Value::Nothing),
        }
    }

    /// Runs a statement whose value is not needed.
    fn perform(&mut self, statement: &Statement, frame: &Frame) -> Flow<()> {
        match &statement.kind {
            StatementKind::Expression(Expr { kind: ExprKind::If(branches, otherwise), .. }) => {
                let body = self.chosen(branches, otherwise, frame)?;
                return body.iter().try_for_each(|statement| self.perform(statement, frame));
            }
            StatementKind::Expression(expr) => return self.evaluate(expr, frame).map(drop),
            StatementKind::Assign { target, value } => self.assign(target, value, frame),
            StatementKind::Break => return Err(Jump::Break(statement.span)),
            StatementKind::Continue => return Err(Jump::Continue(statement.span)),
            StatementKind::Return(value) => {
                self.returned =
                    value.as_ref().map_or(Ok(Value::Nothing), |expr| self.evaluate(expr, frame))?;
                return Err(Jump::Return(statement.span));
            }
            _ => self.loop_or_declare(statement, frame),
        }
        .map_err(|jump| jump.at(statement.span))
    }

    #[inline(never)]
    fn loop_or_declare(&mut self, statement: &Statement, frame: &Frame) -> Flow<()> {
        match &statement.kind {
            StatementKind::Ring { name, definition, order } => {
                self.declare_ring(name, definition, order.as_ref(), frame)
            }
            StatementKind::Use(expr) => self.use_ring(expr, frame),
            StatementKind::LoadModule(name) => Ok(self.load_module(name, frame)?),
            StatementKind::LoadFile(path) => Ok(self.load_file(path, statement.span, frame)?),
            StatementKind::Function(definition) => {
                frame.scope.owner().define(&definition.name, frame.closure(definition));
                Ok(())
            }
            StatementKind::For { pattern, items, body } => {
                self.for_each(pattern, items, frame, &mut |this, frame| this.loop_body(body, frame))
            }
            StatementKind::While { condition, body } => {
                while self.condition(condition, frame)? && self.loop_body(body, frame)? {
                    self.context.check()?;
                }
                Ok(())
            }
            _ => self.perform(statement, frame),
        }
    }

    /// The block of an `if` that is to run.
    #[inline]
    pub(super) fn chosen<'a>(
        &mut self,
        branches: &'a [(Expr, Block)],
        otherwise: &'a Block,
        frame: &Frame,
    ) -> Flow<&'a Block> {
        for (condition, body) in branches {
            if self.condition(condition, frame)? {
                return Ok(body);
            }
        }
        Ok(otherwise)
    }

    /// Tells whether the loop goes on.
    #[inline]
    fn loop_body(&mut self, body: &Block, frame: &Frame) -> Flow<bool> {
        match body.iter().try_for_each(|statement| self.perform(statement, frame)) {
            Ok(()) | Err(Jump::Continue(_)) => Ok(true),
            Err(Jump::Break(_)) => Ok(false),
            Err(other) => Err(other),
        }
    }

    /// Binds the pattern to each item in turn, while `body` says to go on.
    pub(super) fn for_each(
        &mut self,
        pattern: &Pattern,
        items: &Expr,
        frame: &Frame,
        body: &mut dyn FnMut(&mut Self, &Frame) -> Flow<bool>,
    ) -> Flow<()> {
        let whole;
        // A range is not built, so a loop may break out of a huge one.
        let values: &mut dyn Iterator<Item = Value> = if let ExprKind::Range(first, last) = &items.kind {
            &mut self.range(first, last, frame)?.1
        } else {
            whole = self.evaluate(items, frame)?;
            match &whole {
                Value::Text(text) => {
                    &mut text.chars().map(|character| Value::Text(Text::of_character(character)))
                }
                Value::Dict(dict) => &mut dict.keys.iter().cloned(),
                list => &mut list.to_list().at(items.span)?.iter().cloned(),
            }
        };
        let mut scope = self.spare_scopes.take(frame.scope, None);
        for value in values {
            self.context.check()?;
            bind(pattern, value, &scope)?;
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
