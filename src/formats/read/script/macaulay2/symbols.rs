//! Names with indices, and ranges of names.

use super::Script;
use super::expressions::Value;
use crate::algebra::Number;
use crate::formats::read::parser::{Form, Node};
use crate::formats::read::script::rings::{Symbol, check_range, index_tuples};
use crate::formats::read::script::unsupported;
use crate::runtime::Gather;
use crate::syntax::{Diagnostic, Locate, Outcome};

/// `vars` counts through these, and then goes on with x0, x1 and so on.
const LETTERS: &str = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

/// `x_1`, `x_(1,2)`, or with `{` for a list of indices.
fn symbol_with(stem: &str, bracket: Option<char>, indices: &[i64]) -> Symbol {
    let list = indices.iter().map(i64::to_string).gather::<Vec<_>>().join(",");
    let spelling = match bracket {
        None => format!("{stem}_{list}"),
        Some('(') => format!("{stem}_({list})"),
        Some(_) => format!("{stem}_{{{list}}}"),
    };
    Symbol::indexed(spelling, &format!("{stem}_"), indices)
}

/// The indices of a value, and the bracket that they stand in.
fn indices_of(value: &Value) -> Outcome<(Option<char>, Vec<i64>)> {
    let bracket = match value {
        Value::Sequence(_) => Some('('),
        Value::List(_) => Some('{'),
        _ => None,
    };
    Ok((bracket, value.entries().iter().map(Value::small).gather::<Outcome<_>>()?))
}

fn numbers_between(first: i64, last: i64) -> Outcome<Vec<i64>> {
    check_range(first.abs_diff(last)).map(|()| (first..=last).gather())
}

impl Script<'_> {
    pub(super) fn indexed_symbol(&mut self, stem: &str, index: &Node<'_>) -> Outcome<Symbol> {
        let (bracket, indices) = indices_of(&self.value(index)?).at(index.span)?;
        Ok(symbol_with(stem, bracket, &indices))
    }

    /// `vars(0..3)`.
    pub(super) fn standard_symbols(&self, numbers: &Value) -> Outcome<Value> {
        let symbol = |number: &Value| {
            let number = usize::try_from(number.small()?).map_err(|_| unsupported("negative index"))?;
            let name = LETTERS
                .get(number..=number)
                .map_or_else(|| format!("x{}", number - LETTERS.len()), String::from);
            Ok(Value::Symbol(Symbol::plain(&name)))
        };
        Ok(Value::Sequence(numbers.entries().iter().map(symbol).gather::<Outcome<Vec<_>>>()?.into()))
    }

    /// `1..3`, `a..d` or `x_(1,1)..x_(2,3)`.
    pub(super) fn range(&mut self, first: &Node<'_>, last: &Node<'_>) -> Outcome<Value> {
        let no_range = || Diagnostic::new("these two span no range");
        let symbols: Vec<Symbol> = match (&first.form, &last.form, self.value(first)?, self.value(last)?) {
            (Form::Binary("_", stem, from), Form::Binary("_", same, to), ..)
                if let Some(stem) = stem.name().filter(|stem| same.name() == Some(stem))
                    && self.names.get(stem).is_none_or(|own| own.is_variable) =>
            {
                let ((bracket, from), (_, to)) =
                    (indices_of(&self.value(from)?)?, indices_of(&self.value(to)?)?);
                let ranges = from
                    .iter()
                    .zip(&to)
                    .map(|(&from, &to)| numbers_between(from, to))
                    .gather::<Outcome<Vec<_>>>()?;
                let tuples = index_tuples(&ranges)
                    .and_then(|tuples| (from.len() == to.len()).then_some(tuples).ok_or_else(no_range))?;
                tuples.iter().map(|indices| symbol_with(stem, bracket, indices)).gather()
            }
            (.., from @ Value::Integer(_), to) => {
                let numbers = numbers_between(from.small()?, to.small()?)?.into_iter();
                return Ok(Value::Sequence(
                    numbers.map(|n| Value::Integer(Number::Small(n))).gather::<Vec<_>>().into(),
                ));
            }
            (Form::Name(from), Form::Name(to), ..)
                if [from, to].iter().all(|name| self.names.get(**name).is_none_or(|own| own.is_variable)) =>
            {
                let numbered = |name: &str| {
                    let (stem, digits) =
                        name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
                    Some((stem.to_owned(), digits.parse::<i64>().ok()?))
                };
                match (
                    [from, to].map(|name| LETTERS.find(name).filter(|_| name.len() == 1)),
                    numbered(from),
                    numbered(to),
                ) {
                    ([Some(from), Some(to)], ..) if from <= to => {
                        (from..=to).map(|at| Symbol::plain(&LETTERS[at..=at])).gather()
                    }
                    (_, Some((stem, from)), Some((same, to))) if stem == same => numbers_between(from, to)?
                        .iter()
                        .map(|number| Symbol::plain(&format!("{stem}{number}")))
                        .gather(),
                    _ => return Err(no_range()),
                }
            }
            _ => return Err(no_range()),
        };
        // Between two variables, Macaulay2 takes those of their ring, whatever the names hold now.
        let values = symbols.into_iter().map(|symbol| self.named(symbol)).gather::<Outcome<Vec<_>>>()?;
        let kind = |value: &Value| match value {
            Value::Element(ring, f) if first.name().is_some() => {
                Some(Some(*ring)).filter(|_| f.as_variable().is_some())
            }
            Value::Symbol(_) => Some(None),
            _ => Some(Some(0)).filter(|_| first.name().is_none()),
        };
        if values.iter().any(|value| kind(value).is_none() || kind(value) != kind(&values[0])) {
            return Err(unsupported("range over names that hold other values"));
        }
        Ok(Value::Sequence(values.into()))
    }
}
