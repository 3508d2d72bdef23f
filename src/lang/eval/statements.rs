//! Runs statements.

use super::expressions::{field_position, position};
use super::{Flow, Frame, Interpreter, Jump, suggest};
use crate::lang::values::Value;
use crate::lang::values::scope::{Binding, Closure, Scope, ScopeKind};
use crate::syntax::ast::{Block, Expr, ExprKind, Name, Operator, Statement, StatementKind, Step};
use crate::syntax::{Diagnostic, Locate, Outcome, Span};
use std::rc::Rc;
use std::sync::Arc;

/// A step of an assignment's path, evaluated.
enum Key<'a> {
    Index(Value, Span),
    Field(&'a Name),
}

impl Interpreter {
    /// The value of the last statement.
    pub(super) fn run_block(&mut self, block: &Block, frame: &Frame) -> Flow<Value> {
        let Some((last, earlier)) = block.split_last() else { return Ok(Value::Nothing) };
        earlier.iter().try_for_each(|statement| self.execute(statement, frame).map(drop))?;
        self.execute(last, frame)
    }

    pub(super) fn execute(&mut self, statement: &Statement, frame: &Frame) -> Flow<Value> {
        let done = match &statement.kind {
            StatementKind::Expression(expr) => return self.evaluate(expr, frame),
            StatementKind::Assign { name, path, value } => self.assign(name, path, value, frame),
            StatementKind::Ring { name, definition, order } => {
                self.declare_ring(name, definition, order.as_ref(), frame)
            }
            StatementKind::Use(expr) => self.use_ring(expr, frame),
            StatementKind::LoadModule(name) => self.load_module(name, frame).map_err(Jump::from),
            StatementKind::LoadFile(path) => self.load_file(path, statement.span, frame).map_err(Jump::from),
            StatementKind::Function(definition) => {
                let (source, scope) = (Arc::clone(&frame.source), Rc::clone(&frame.scope));
                let closure = Closure { definition: Arc::clone(definition), source, scope };
                frame.scope.owner().define(&definition.name.text, Rc::new(closure));
                Ok(())
            }
            StatementKind::For { variable, items, body } => {
                self.for_each(variable, items, frame, &mut |this, frame| this.loop_body(body, frame))
            }
            StatementKind::While { condition, body } => self.run_while(condition, body, frame),
            StatementKind::Break => Err(Jump::Break(statement.span)),
            StatementKind::Continue => Err(Jump::Continue(statement.span)),
            StatementKind::Return(value) => {
                let value = value.as_ref().map_or(Ok(Value::Nothing), |expr| self.evaluate(expr, frame))?;
                Err(Jump::Return(value, statement.span))
            }
        };
        done.map(|()| Value::Nothing).map_err(|jump| jump.at(statement.span))
    }

    /// Tells whether the loop goes on.
    fn loop_body(&mut self, body: &Block, frame: &Frame) -> Flow<bool> {
        match self.run_block(body, frame) {
            Ok(_) | Err(Jump::Continue(_)) => Ok(true),
            Err(Jump::Break(_)) => Ok(false),
            Err(other) => Err(other),
        }
    }

    fn run_while(&mut self, condition: &Expr, body: &Block, frame: &Frame) -> Flow<()> {
        while self.condition(condition, frame)? && self.loop_body(body, frame)? {
            self.context.check()?;
        }
        Ok(())
    }

    /// Binds the variable to each item in turn, while `body` says to go on.
    pub(super) fn for_each(
        &mut self,
        variable: &Name,
        items: &Expr,
        frame: &Frame,
        body: &mut dyn FnMut(&mut Self, &Frame) -> Flow<bool>,
    ) -> Flow<()> {
        let list;
        // A range is not built, so a loop may break out of a huge one.
        let values: &mut dyn Iterator<Item = Value> = if let ExprKind::Range(first, last) = &items.kind {
            &mut self.range(first, last, frame)?.1
        } else {
            list = self.evaluate(items, frame)?;
            &mut list.to_list().at(items.span)?.iter().cloned()
        };
        let mut inner = Frame {
            scope: Scope::new(ScopeKind::Loop, Some(&frame.scope)),
            source: Arc::clone(&frame.source),
        };
        for value in values {
            self.context.check()?;
            // A function defined in the last pass keeps the variable that it saw.
            if Rc::strong_count(&inner.scope) > 1 {
                inner.scope = Scope::new(ScopeKind::Loop, Some(&frame.scope));
            }
            inner.scope.bind(&variable.text, Binding::Value(value));
            let goes_on = body(self, &inner);
            if Rc::strong_count(&inner.scope) > 1 {
                self.cycles.retire(Rc::clone(&inner.scope));
            }
            if !goes_on? {
                break;
            }
        }
        Ok(())
    }

    fn assign(&mut self, name: &Name, path: &[Step], value: &Expr, frame: &Frame) -> Flow<()> {
        let home = frame.scope.home_of(&name.text);
        check_assignable(name, home)?;
        if path.is_empty() && self.append_in_place(name, value, frame)? {
            return Ok(());
        }
        let value = self.evaluate_to_value(value, frame)?;
        if path.is_empty() {
            self.warn_of_own_copy(name, home, frame);
            home.bind(&name.text, Binding::Value(value));
            return Ok(());
        }
        let mut keys = Vec::new();
        for step in path {
            keys.push(match step {
                Step::Index(index) => Key::Index(self.evaluate(index, frame)?, index.span),
                Step::Field(field) => Key::Field(field),
            });
        }
        let Some(Binding::Value(mut whole)) = frame.scope.read(&name.text) else {
            let diagnostic = match frame.scope.binding(&name.text) {
                Some(_) => Diagnostic::new(format!(
                    "`{}` names ring variables, which cannot be assigned to",
                    name.text
                )),
                None => suggest::unknown_name(&name.text, &frame.scope),
            };
            return Err(diagnostic.at(name.span).into());
        };
        self.warn_of_own_copy(name, home, frame);
        whole.extent().check_holding(value.extent(), keys.len())?;
        // With the binding gone this is the only holder, unless another name shares the list.
        let was_here = home.values.borrow_mut().remove(&name.text).is_some();
        let stored = store(&mut whole, &keys, value);
        if was_here || stored.is_ok() {
            home.bind(&name.text, Binding::Value(whole));
        }
        Ok(stored?)
    }

    /// `count = count + 1` in a function looks as if it changed the `count` outside.
    fn warn_of_own_copy(&self, name: &Name, home: &Scope, frame: &Frame) {
        if home.has_borrowed(&name.text) && !home.values.borrow().contains_key(&name.text) {
            self.environment.warn_once(&frame.source, name.span, || {
                let message =
                    format!("this makes the function's own `{}`; the one outside stays as it is", name.text);
                Some(Diagnostic::new(message).hint("return the new value, or give it another name"))
            });
        }
    }

    /// Runs `list = list + [...]` without copying the list, and tells whether that was the form.
    fn append_in_place(&mut self, name: &Name, value: &Expr, frame: &Frame) -> Flow<bool> {
        let ExprKind::Sum(terms) = &value.kind else { return Ok(false) };
        let [(_, first), (Operator::Add, more)] = terms.as_slice() else { return Ok(false) };
        let home = frame.scope.home_of(&name.text);
        let appends = matches!((&first.kind, &more.kind), (ExprKind::Name(same), ExprKind::List(_)) if same.text == name.text);
        let Some(Binding::Value(Value::List(mut items))) =
            appends.then(|| home.values.borrow().get(&name.text).cloned()).flatten()
        else {
            return Ok(false);
        };
        let more = self.evaluate(more, frame)?;
        Value::List(Arc::clone(&items)).extent().check_holding(more.extent(), 0)?;
        home.values.borrow_mut().remove(&name.text);
        let list = Arc::make_mut(&mut items);
        more.entries().iter().for_each(|entry| list.push(entry.clone()));
        home.bind(&name.text, Binding::Value(Value::List(items)));
        Ok(true)
    }
}

fn check_assignable(name: &Name, home: &Scope) -> Outcome<()> {
    let is_variable = home.kind == ScopeKind::Session
        && matches!(home.values.borrow().get(&name.text), Some(Binding::Variable(_)))
        && home.current_ring().is_some_and(|ring| ring.binds(&name.text));
    if !is_variable {
        return Ok(());
    }
    Err(Diagnostic::new(format!("cannot assign to `{}`: it is a variable of the current ring", name.text))
        .at(name.span)
        .hint(format!("choose another name; subs(f, [{}], [value]) substitutes for it", name.text)))
}

fn store(whole: &mut Value, keys: &[Key<'_>], value: Value) -> Outcome<()> {
    let Some((key, deeper)) = keys.split_first() else {
        *whole = value;
        return Ok(());
    };
    let inside = |slot: &mut Value| store(slot, deeper, value);
    match (whole, key) {
        (Value::List(items), Key::Index(index, span)) => {
            let at = position(index, items.len()).at(*span)?;
            Arc::make_mut(items).change(at, inside)
        }
        (Value::Record(fields), Key::Field(name)) => {
            let at = field_position(fields, name)?;
            Arc::make_mut(fields).change(at, inside)
        }
        (other, Key::Index(..)) => Err(other.expected("a list to change")),
        (other, Key::Field(_)) => Err(other.expected("a record to change")),
    }
}
