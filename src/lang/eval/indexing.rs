//! The parts of a value: `list[i]`, `record.field`, and the variable `x[i]`.

use super::{Flow, Frame, Interpreter, suggest};
use crate::lang::values::scope::Binding;
use crate::lang::values::sized_list::{Field, Role};
use crate::lang::values::{Value, matrix};
use crate::runtime::{Context, Gather};
use crate::syntax::ast::{Expr, ExprKind, Name};
use crate::syntax::{Diagnostic, Locate, Outcome, Text};
use num_traits::Signed;
use smallvec::SmallVec;

impl Interpreter {
    #[inline(never)]
    pub(super) fn index(&mut self, base: &Expr, indices: &[Expr], frame: &Frame) -> Flow<Value> {
        if indices.is_empty() {
            return Err(Diagnostic::new("an index is missing between the brackets").into());
        }
        let has_entries = |binding: &Binding| {
            use Value::{Dict, Ideal, List, Module, Text};
            matches!(binding, Binding::Value(List(_) | Text(_) | Ideal(_) | Module(_) | Dict(_)))
        };
        if let ExprKind::Name(family) = &base.kind
            && !frame
                .scope
                .chain()
                .find_map(|scope| scope.values.borrow().get(family).map(has_entries))
                .unwrap_or(false)
            && &*family.text != "args"
        {
            if matches!(&*family.text, "QQ" | "ZZ") {
                return Err(suggest::misplaced_ring().into());
            }
            let keys = indices
                .iter()
                .map(|index| self.evaluate(index, frame))
                .collect::<Flow<SmallVec<[Value; 2]>>>()?;
            return Ok(match self.family_member(family, &keys, frame.scope)? {
                Some(variable) => variable,
                None => entries(self.evaluate(base, frame)?, &keys, indices, &self.context)?,
            });
        }
        let whole = self.evaluate(base, frame)?;
        self.index_into(whole, indices, frame)
    }

    pub(super) fn index_into(&mut self, whole: Value, indices: &[Expr], frame: &Frame) -> Flow<Value> {
        if matches!(whole, Value::Coefficients(_)) {
            return Err(suggest::misplaced_ring().into());
        }
        if let [index] = indices {
            return Ok(entry(&whole, &self.evaluate(index, frame)?, &self.context).at(index.span)?);
        }
        let keys = indices
            .iter()
            .map(|index| self.evaluate(index, frame))
            .collect::<Flow<SmallVec<[Value; 2]>>>()?;
        Ok(entries(whole, &keys, indices, &self.context)?)
    }

    #[inline(never)]
    pub(super) fn field(&mut self, base: &Expr, name: &Name, frame: &Frame) -> Flow<Value> {
        if matches!(base.kind, ExprKind::Number(_)) && !matches!(&*name.text, "re" | "im") {
            let number = &frame.source.text[base.span.range()];
            let diagnostic = Diagnostic::new("a digit is missing after the point");
            return Err(diagnostic.hint(format!("write {number}{0} or {number}*{0}", name.text)).into());
        }
        match self.evaluate(base, frame)?.into_fields() {
            Value::Record(fields) => Ok(fields[field_position(&fields, &name.text).at(name.span)?].1.clone()),
            other => {
                let as_key = matches!(other, Value::Dict(_))
                    .then(|| format!("a key takes brackets: d[\"{}\"]", name.text));
                Err(other
                    .expected("a record")
                    .at(base.span)
                    .maybe_hint(suggest::as_call(&name.text).or(as_key))
                    .into())
            }
        }
    }
}

/// `whole[i, j]` is `whole[i][j]`, but that lists of rows and of columns pick a part of a matrix.
fn entries(whole: Value, keys: &[Value], indices: &[Expr], context: &Context) -> Outcome<Value> {
    if let (Role::Matrix, [rows @ Value::List(_), columns]) = (whole.role(), keys) {
        let rows = entry(&whole, rows, context).at(indices[0].span)?;
        let picked =
            rows.entries().iter().map(|row| entry(row, columns, context)).gather::<Outcome<Vec<_>>>();
        return match (picked.at(indices[1].span)?, columns) {
            (rows, Value::List(_)) => matrix::matrix(Value::from(rows).to_matrix_rows()?),
            (column, _) => matrix::vector(column),
        };
    }
    keys.iter().zip(indices).try_fold(whole, |value, (key, index)| entry(&value, key, context).at(index.span))
}

/// One entry, or for a list of indices the list of theirs.
fn entry(whole: &Value, key: &Value, context: &Context) -> Outcome<Value> {
    match (whole, key) {
        (Value::List(_) | Value::Ideal(_) | Value::Module(_), Value::List(keys)) => {
            let picked =
                Value::from(keys.iter().map(|key| entry(whole, key, context)).gather::<Outcome<Vec<_>>>()?);
            match whole.role() {
                Role::Matrix => matrix::matrix(picked.to_matrix_rows()?),
                Role::Vector => matrix::vector(picked.entries().to_vec()),
                _ => picked.within_limits(),
            }
        }
        (Value::List(items), _) => Ok(items[position(key, items.len())?].clone()),
        (Value::Dict(dict), _) => Ok(dict.values[dict.position(key, context)?].clone()),
        (Value::Ideal(ideal), _) => {
            Ok(ideal.generators()[position(key, ideal.generators().len())?].clone().into())
        }
        (Value::Module(module), _) => Ok(module.generator(position(key, module.generator_count())?).into()),
        (Value::Text(text), _) => {
            let character = |key: &Value| Ok(text.character(position(key, text.character_count())?));
            match key {
                Value::List(keys) => keys.iter().map(character).collect::<Outcome<String>>().map(Value::from),
                _ => character(key).map(Text::of_character).map(Value::Text),
            }
        }
        (Value::Record(fields) | Value::Solution(fields), Value::Text(name)) => {
            Ok(fields[field_position(fields, name)?].1.clone())
        }
        (Value::Solution(_), Value::List(keys)) => {
            keys.iter().map(|key| entry(whole, key, context)).gather::<Outcome<Vec<_>>>().map(Value::from)
        }
        (Value::Solution(fields), Value::Polynomial(f)) => {
            let name = &f.ring().names()[key.to_variable(f.ring(), context)?];
            Ok(fields[field_position(fields, name)?].1.clone())
        }
        (Value::Solution(_), _) => {
            Err(key.expected("a variable").hint("coordinates(s) is the list of a solution s"))
        }
        _ => Err(Diagnostic::new(format!("cannot index {}", whole.kind()))),
    }
}

/// The offset of an index, which counts from 1.
#[inline]
pub(super) fn position(index: &Value, length: usize) -> Outcome<usize> {
    match index.as_small().or_else(|| index.as_number().and_then(|number| Value::from(number).as_small())) {
        Some(at) if at >= 1 && at as u64 <= length as u64 => Ok(at as usize - 1),
        _ => Err(out_of_range(index, length)),
    }
}

#[cold]
fn out_of_range(index: &Value, length: usize) -> Diagnostic {
    index.to_integer().map_or_else(
        |error| error,
        |wanted| {
            Diagnostic::new(format!(
                "the index {} is out of range: the length is {length}",
                index.abridged(40)
            ))
            .maybe_hint(
                (!wanted.is_positive())
                    .then_some("lists count from 1, and the last entry is list[len(list)]"),
            )
        },
    )
}

pub(super) fn field_position(fields: &[Field], name: &str) -> Outcome<usize> {
    fields.iter().position(|(field, _)| **field == *name).ok_or_else(|| {
        let names: Vec<&str> = fields.iter().map(|(field, _)| &**field).gather();
        Diagnostic::new(format!("the record has no field `{name}`"))
            .hint(format!("it has {}", names.join(", ")))
    })
}
