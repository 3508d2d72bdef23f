//! Assigns to names, to parts of their values, and to several at once.

use super::indexing::{field_position, position};
use super::words::{Run, Word};
use super::{Flow, Frame, Interpreter, integers, suggest};
use crate::algebra::Number;
use crate::lang::values::scope::{Binding, Scope, ScopeKind};
use crate::lang::values::sized_list::{LIGHT, Role, check_length};
use crate::lang::values::{Value, matrix};
use crate::runtime::Context;
use crate::syntax::ast::{Expr, ExprKind, Name, Operator, Pattern, Statement, Step, Target};
use crate::syntax::{Diagnostic, Locate, Outcome, Span};
use smallvec::SmallVec;
use std::sync::Arc;

/// A step of an assignment's path, evaluated.
enum Key<'a> {
    Index(Value, Span),
    Field(&'a Name),
}

impl Interpreter {
    #[inline(always)]
    pub(super) fn assign(
        &mut self,
        target: &Target,
        value: &Expr,
        statement: &Statement,
        frame: &Frame,
    ) -> Run<()> {
        if let Target::Place(name, path) = target
            && let Some(small) = integers::evaluate(value, frame.scope)
            && if path.is_empty() {
                frame.scope.with_small(name, |own| *own = small)
            } else {
                overwrite(name, path, Word::Small(small), frame.scope).is_some()
            }
        {
            return Ok(());
        }
        self.assign_word(target, value, statement, frame)
    }

    #[inline(never)]
    fn assign_word(
        &mut self,
        target: &Target,
        value: &Expr,
        statement: &Statement,
        frame: &Frame,
    ) -> Run<()> {
        let flow = match (target, &value.kind) {
            (Target::Place(name, path), ExprKind::Bool(holds))
                if overwrite(name, path, (*holds).into(), frame.scope).is_some() =>
            {
                return Ok(());
            }
            (Target::Place(name, path), _) if path.is_empty() && frame.scope.with_small(name, |_| ()) => {
                let word = self.kept_word(value, frame)?;
                if matches!(word, Word::Small(small) if frame.scope.with_small(name, |own| *own = small)) {
                    return Ok(());
                }
                let value = self.value_of(word);
                self.put(target, value, frame)
            }
            _ => self.assign_any(target, value, frame),
        };
        self.or_stop(flow, statement.span)
    }

    #[inline(never)]
    fn assign_any(&mut self, target: &Target, value: &Expr, frame: &Frame) -> Flow<()> {
        check_assignable(target, frame.scope)?;
        let value = match (target, &value.kind) {
            (Target::Place(name, path), ExprKind::Sum(terms))
                if let ([], [(_, first), (Operator::Add, more)]) = (&path[..], &terms[..])
                    && matches!(&first.kind, ExprKind::Name(same) if same.text == name.text) =>
            {
                self.extended(name, [first, more], frame).map_err(|jump| jump.at(value.span))?
            }
            _ => self.evaluate_to_value(value, frame)?,
        };
        self.put(target, value, frame)
    }

    /// The right side of `name = name + more`. A list or a string that nothing else holds is taken from its name, and
    /// grows in place.
    fn extended(&mut self, name: &Name, [first, more]: [&Expr; 2], frame: &Frame) -> Flow<Value> {
        let (mut whole, addition) = (self.evaluate(first, frame)?, self.evaluate(more, frame)?);
        let is_literal = matches!(more.kind, ExprKind::List(_));
        let release = || {
            if let Some(Binding::Value(slot)) = frame.scope.home_of(name).values.borrow_mut().get_mut(name) {
                *slot = Value::Nothing;
            }
        };
        let (extent, is_plain) = (whole.extent(), !whole.is_linear() && !addition.is_linear());
        match (&mut whole, &addition) {
            (Value::List(items), Value::List(others))
                if is_plain && (is_literal || addition.extent().weight <= LIGHT) =>
            {
                extent.check_holding(addition.extent(), 0)?;
                release();
                let list = Arc::make_mut(items);
                others.iter().for_each(|entry| list.push(entry.clone()));
                if !is_literal {
                    list.role = Role::Open;
                }
            }
            (Value::Text(text), Value::Text(other)) if addition.extent().weight <= LIGHT => {
                check_length(text.len() + other.len())?;
                release();
                Arc::make_mut(text).append(other);
            }
            _ => return Ok(self.binary(Operator::Add, &whole, &addition)?),
        }
        Ok(whole)
    }

    fn put(&mut self, target: &Target, value: Value, frame: &Frame) -> Flow<()> {
        let (name, path) = match target {
            Target::Place(name, path) => (name, path),
            Target::List(parts, span) => {
                let mut pairs = parts.iter().zip(unpacked(&value, parts.len()).at(*span)?);
                return pairs.try_for_each(|(part, entry)| self.put(part, entry.clone(), frame));
            }
        };
        let home = frame.scope.home_of(name);
        if path.is_empty() {
            self.warn_of_own_copy(name, home, frame);
            home.bind(name, Binding::Value(value));
            return Ok(());
        }
        let mut keys = SmallVec::<[Key<'_>; 2]>::new();
        for step in path {
            keys.push(match step {
                Step::Index(index) => Key::Index(self.evaluate(index, frame)?, index.span),
                Step::Field(field) => Key::Field(field),
            });
        }
        let change = |whole: &mut Value, value: Value| {
            whole.extent().check_holding(value.extent(), keys.len())?;
            store(whole, &keys, value, &self.context)
        };
        if let Some(Binding::Value(whole)) = home.values.borrow_mut().get_mut(name) {
            return Ok(change(whole, value)?);
        }
        let outside = frame.scope.read(name).map(|binding| binding.clone());
        let diagnostic = match outside {
            Some(Binding::Value(mut whole)) => {
                self.warn_of_own_copy(name, home, frame);
                change(&mut whole, value)?;
                home.bind(name, Binding::Value(whole));
                return Ok(());
            }
            Some(_) => {
                Diagnostic::new(format!("`{}` names ring variables, which cannot be assigned to", name.text))
            }
            None => suggest::unknown_name(&name.text, frame.scope),
        };
        Err(diagnostic.at(name.span).into())
    }

    /// `count = count + 1` in a function looks as if it changed the `count` outside.
    #[inline]
    fn warn_of_own_copy(&self, name: &Name, home: &Scope, frame: &Frame) {
        if home.has_borrowed(name) && home.values.borrow().get(name).is_none() {
            self.environment.warn_once(frame.source, name.span, || {
                let message =
                    format!("this makes the function's own `{}`; the one outside stays as it is", name.text);
                Some(Diagnostic::new(message).hint("return the new value, or give it another name"))
            });
        }
    }
}

/// Replaces a machine integer or a boolean by another, which leaves the extents of the lists around it as they are.
/// It gives up on anything else, and on a list that is shared or is a matrix.
#[inline(never)]
fn overwrite(name: &Name, path: &[Step], word: Word, scope: &Scope) -> Option<()> {
    let mut indices = [0; 4];
    let indices = indices.get_mut(..path.len())?;
    for (index, step) in indices.iter_mut().zip(path) {
        let Step::Index(expr) = step else { return None };
        *index = integers::evaluate(expr, scope)?;
    }
    let mut values = scope.home_of(name).values.borrow_mut();
    let Binding::Value(slot) = values.get_mut(name)? else { return None };
    let mut slot = slot;
    for &mut index in indices {
        slot = match slot {
            Value::List(items) if !matches!(items.role, Role::Matrix | Role::Vector) => {
                Arc::get_mut(items)?.entry_of_same_extent(integers::offset(index)?)?
            }
            Value::Dict(dict) => {
                let place = dict.find_small(index)??;
                Arc::get_mut(dict)?.values.entry_of_same_extent(place)?
            }
            _ => return None,
        };
    }
    match (slot, word) {
        (Value::Number(Number::Small(own)), Word::Small(small)) => *own = small,
        (Value::Bool(own), Word::True | Word::False) => *own = matches!(word, Word::True),
        _ => return None,
    }
    Some(())
}

fn unpacked(value: &Value, count: usize) -> Outcome<&[Value]> {
    match value.to_list()? {
        entries if entries.len() == count => Ok(entries),
        entries => Err(Diagnostic::new(format!(
            "this takes a list of length {count}, and the length is {}",
            entries.len()
        ))
        .note(format!("its value is {}", value.abridged(60)))),
    }
}

/// Binds the variables of a loop.
#[inline]
pub(super) fn bind(pattern: &Pattern, value: &Value, scope: &Scope) -> Outcome<()> {
    match pattern {
        Pattern::Name(name) if let Some(small) = value.as_small() => scope.bind_small(name, small),
        Pattern::Name(name) => scope.bind(name, Binding::Value(value.clone())),
        Pattern::List(parts, span) => bind_parts(parts, value, scope).at(*span)?,
    }
    Ok(())
}

#[inline(never)]
fn bind_parts(parts: &[Pattern], value: &Value, scope: &Scope) -> Outcome<()> {
    parts.iter().zip(unpacked(value, parts.len())?).try_for_each(|(part, entry)| bind(part, entry, scope))
}

pub(super) fn check_assignable(target: &Target, scope: &Scope) -> Outcome<()> {
    let name = match target {
        Target::Place(name, _) => name,
        Target::List(parts, _) => return parts.iter().try_for_each(|part| check_assignable(part, scope)),
    };
    let home = scope.home_of(name);
    let is_variable = home.kind == ScopeKind::Session
        && matches!(home.values.borrow().get(name), Some(Binding::Variable(_)))
        && home.current_ring().is_some_and(|ring| ring.binds(&name.text));
    if !is_variable {
        return Ok(());
    }
    Err(Diagnostic::new(format!("cannot assign to `{}`: it is a variable of the current ring", name.text))
        .at(name.span)
        .hint(format!("choose another name; subs(f, [{}], [value]) substitutes for it", name.text)))
}

/// A matrix or a vector must stay one, with all its entries in one ring.
fn store_linear(whole: &mut Value, keys: &[Key<'_>], value: Value, context: &Context) -> Outcome<()> {
    let is_entry = keys.len() == 1 + usize::from(whole.role() == Role::Matrix) && value.is_scalar();
    let first = || std::iter::successors(Some(&*whole), |list| list.to_list().ok()?.first()).last();
    match (first(), &value) {
        (Some(Value::Polynomial(f)), Value::Polynomial(_) | Value::Number(_)) if is_entry => {
            let entry = value.to_polynomial(f.ring())?;
            f.ring().require_same(entry.ring())?;
            store_part(whole, keys, entry.into(), false, context)
        }
        (Some(Value::Number(_)), Value::Number(_)) if is_entry => {
            store_part(whole, keys, value, false, context)
        }
        _ => {
            let mut changed = whole.clone();
            store_part(&mut changed, keys, value, false, context)?;
            *whole = match whole.role() {
                Role::Matrix => matrix::matrix(changed.to_matrix_rows()?)?,
                _ => matrix::vector(changed.entries().to_vec())?,
            };
            Ok(())
        }
    }
}

fn store(whole: &mut Value, keys: &[Key<'_>], value: Value, context: &Context) -> Outcome<()> {
    store_part(whole, keys, value, true, context)
}

fn store_part(
    whole: &mut Value,
    keys: &[Key<'_>],
    value: Value,
    is_checked: bool,
    context: &Context,
) -> Outcome<()> {
    let Some((key, deeper)) = keys.split_first() else {
        *whole = value;
        return Ok(());
    };
    if is_checked && whole.is_linear() {
        return store_linear(whole, keys, value, context);
    }
    let inside = |slot: &mut Value, value| store_part(slot, deeper, value, is_checked, context);
    match (whole, key) {
        (Value::List(items), Key::Index(index, span)) => {
            let at = position(index, items.len()).at(*span)?;
            Arc::make_mut(items).change(at, |slot| inside(slot, value))
        }
        (Value::Dict(dict), Key::Index(key, span)) if deeper.is_empty() => {
            Arc::make_mut(dict).insert(key, value, context).at(*span)
        }
        (Value::Dict(dict), Key::Index(key, span)) => {
            let at = dict.position(key, context).at(*span)?;
            Arc::make_mut(dict).values.change(at, |slot| inside(slot, value))
        }
        (Value::Record(fields), Key::Field(name)) => {
            let (at, fields) = (field_position(fields, &name.text).at(name.span)?, Arc::make_mut(fields));
            // It may no longer be what it stood for.
            fields.role = Role::Open;
            fields.change(at, |slot| inside(slot, value))
        }
        (other, Key::Index(..)) => Err(other.expected("a list to change")),
        (other, Key::Field(_)) => Err(other.expected("a record to change")),
    }
}
