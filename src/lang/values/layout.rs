//! How a result is set out: solutions, cases and matrices as tables, and long values over several lines.

use super::sized_list::{Field, Role};
use super::value::joined;
use super::{Value, grid};
use crate::algebra::{Degree, Polynomial};
use crate::runtime::{Context, Gather};
use std::fmt;

/// Only a screen has a `width`. Without one no line is broken, and records keep their fields.
pub fn laid_out(value: &Value, width: Option<usize>) -> impl fmt::Display {
    let lines = move || {
        solutions(value, width)
            .or_else(|| cases(value))
            .or_else(|| matrix(value, width))
            .or_else(|| module(value, width?))
    };
    fmt::from_fn(move |f| match (lines(), width) {
        (Some(lines), _) => write!(f, "{}", joined(lines.iter().map(|line| line.trim_end()), "\n")),
        (None, Some(_)) if let Some(formula) = value.as_formula() => f.write_str(&formula.text()),
        (None, Some(width)) if !matches!(value, Value::Text(_)) => broken(f, value, 0, width),
        _ => write!(f, "{value}"),
    })
}

/// The lines of a table, if the value is a list of solutions in the same variables. Multiplicities are
/// left out if all are 1.
fn solutions(value: &Value, width: Option<usize>) -> Option<Vec<String>> {
    const GAP: usize = 2;
    let Value::List(items) = value else { return None };
    let rows = items
        .iter()
        .map(|item| if let Value::Solution(fields) = item { Some(&fields[..]) } else { None })
        .gather::<Option<Vec<_>>>()?;
    let first = rows.first()?;
    if !rows.iter().all(|row| row.iter().map(|(name, _)| name).eq(first.iter().map(|(name, _)| name))) {
        return None;
    }
    let all_simple = rows.iter().all(|row| row[row.len() - 1].1.is_same(&1i64.into()));
    let numbers: Vec<_> =
        [String::new()].into_iter().chain((1..=rows.len()).map(|index| index.to_string())).gather();
    let room = width.map_or(usize::MAX, |width| width.saturating_sub(grid::width_of(&numbers)));
    let mut columns = Vec::new();
    for (index, (name, _)) in first.iter().enumerate().take(first.len() - usize::from(all_simple)) {
        let column = |name: String, cell: &dyn Fn(&Value) -> String| {
            [name]
                .into_iter()
                .chain(rows.iter().map(|row| cell(&row[index].1)))
                .map(grid::signed)
                .gather::<Vec<_>>()
        };
        let whole = column(name.to_string(), &Value::to_string);
        let is_complex =
            |row: &&[Field]| matches!(&row[index].1, Value::Decimal(decimal) if !decimal.im.is_zero());
        if GAP + grid::width_of(&whole) <= room || !rows.iter().any(is_complex) {
            columns.push(whole);
            continue;
        }
        columns.push(column(format!("{name}.re"), &|value| match value {
            Value::Decimal(decimal) => decimal.re.to_string(),
            exact => exact.to_string(),
        }));
        columns.push(column(format!("{name}.im"), &|value| match value {
            Value::Decimal(decimal) if !decimal.im.is_zero() => decimal.im.to_string(),
            _ => "0".into(),
        }));
    }
    let block = |block: Vec<&[String]>| grid::rows(&[&[&numbers[..]], &block[..]].concat(), GAP);
    Some(grid::blocks(&columns, GAP, room).into_iter().map(block).gather::<Vec<_>>().join(&String::new()))
}

/// The lines of a matrix that has entries. One that is too wide comes in blocks of columns.
fn matrix(value: &Value, width: Option<usize>) -> Option<Vec<String>> {
    let rows = (value.role() == Role::Matrix).then(|| value.entries())?;
    let count = rows.first().map(|row| row.entries().len()).filter(|&count| count > 0)?;
    let column =
        |index: usize| rows.iter().map(|row| grid::signed(row.entries()[index].to_string())).gather();
    let columns: Vec<Vec<String>> = (0..count).map(column).gather();
    let (mut lines, mut done) = (Vec::new(), 0);
    for block in grid::blocks(&columns, 1, width.map_or(usize::MAX, |width| width.saturating_sub(2))) {
        let (first, last) = (done + 1, done + block.len());
        lines.extend((block.len() < count).then(|| match block.len() {
            1 => format!("column {first}"),
            _ => format!("columns {first} to {last}"),
        }));
        lines.extend(grid::rows(&block, 1).into_iter().map(|row| format!("[{row} ]")));
        done = last;
    }
    Some(lines)
}

/// The lines of the matrix whose rows generate a module, if it has any.
fn module(value: &Value, width: usize) -> Option<Vec<String>> {
    let Value::Module(module) = value else { return None };
    let rows = super::matrix::matrix(
        module.generators().into_iter().map(|row| row.into_iter().map(Value::from).gather()).gather(),
    )
    .ok()?;
    let mut lines = vec!["the module of the rows of".into()];
    lines.extend(matrix(&rows, Some(width))?);
    lines.extend(
        module
            .declared_shifts()
            .map(|shifts| format!("with columns of the degrees {}", Degree::listed(shifts))),
    );
    Some(lines)
}

/// The lines of a table, if the value is a list of cases. Each polynomial has a line of its own.
fn cases(value: &Value) -> Option<Vec<String>> {
    // Wider conditions push only their own line's basis aside.
    const WIDEST_COLUMN: usize = 40;
    let Value::List(items) = value else { return None };
    (items.role == Role::Cases).then_some(())?;
    let mut rows = vec![["", "all zero", "not all zero", "basis"].map(String::from)];
    for (number, item) in (1..).zip(items.iter()) {
        let Value::Record(fields) = item else { return None };
        let [(_, zero), (_, nonzero), (_, basis)] = &fields[..] else { return None };
        let texts =
            |list: &Value, text: fn(&Value) -> String| list.entries().iter().map(text).gather::<Vec<_>>();
        let mut columns = [texts(zero, condition), texts(nonzero, condition), texts(basis, Value::to_string)];
        if columns[1] == ["1"] {
            columns[1].clear();
        }
        for line in 0..columns.iter().map(Vec::len).fold(1, usize::max) {
            let cell = |column: usize, empty: &str| {
                columns[column]
                    .get(line)
                    .cloned()
                    .unwrap_or_else(|| if line == 0 { empty.into() } else { String::new() })
            };
            rows.push([
                if line == 0 { format!("{number}") } else { String::new() },
                cell(0, "-"),
                cell(1, "-"),
                cell(2, "0"),
            ]);
        }
    }
    let [a, b, c] = [0, 1, 2].map(|column| {
        rows.iter()
            .map(|row| row[column].chars().count())
            .filter(|&width| width <= WIDEST_COLUMN)
            .fold(0, usize::max)
    });
    Some(
        rows.iter()
            .map(|[number, zero, nonzero, basis]| {
                format!("{number:a$}   {zero:b$}   {nonzero:c$}   {basis}").trim_end().to_owned()
            })
            .gather(),
    )
}

/// A polynomial in the parameters as the product of its factors, without a constant one.
fn condition(value: &Value) -> String {
    // Within these, factors take a moment.
    const MOST_TERMS: usize = 500;
    const HIGHEST_DEGREE: u64 = 60;
    let Value::Polynomial(f) = value else { return value.to_string() };
    let Some([f, _]) = f.in_symbols().filter(|[f, _]| !f.is_constant()) else { return value.to_string() };
    let is_small = f.term_count() <= MOST_TERMS && f.degree() <= Some(HIGHEST_DEGREE);
    let factors = is_small.then(|| f.proper_factors(&Context::default().with_threads(1)).ok()).flatten();
    let power = |(g, exponent): &(Polynomial, u32)| {
        let base = if g.term_count() > 1 { format!("({g})") } else { g.to_string() };
        if *exponent > 1 { format!("{base}^{exponent}") } else { base }
    };
    match factors.as_deref() {
        None => f.to_string(),
        Some([(only, 1)]) => only.to_string(),
        Some(factors) => factors.iter().map(power).gather::<Vec<_>>().join("*"),
    }
}

fn in_call(
    f: &mut fmt::Formatter<'_>,
    start: &str,
    argument: &Value,
    column: usize,
    width: usize,
) -> fmt::Result {
    f.write_str(start)?;
    broken(f, argument, column + start.len(), width)?;
    f.write_str(")")
}

/// Writes a value that starts at `column`, an entry a line if it does not fit on one.
fn broken(f: &mut fmt::Formatter<'_>, value: &Value, column: usize, width: usize) -> fmt::Result {
    let unnamed = |value: Value| (String::new(), value);
    let (open, close, entries): (char, char, Vec<(String, Value)>) = match value {
        Value::Betti(table) => {
            return f.write_str(&table.to_string().replace('\n', &format!("\n{:column$}", "")));
        }
        _ if column >= width || value.within(width - column).is_ok() => {
            return write!(f, "{}", value.quoted());
        }
        Value::List(items) if value.is_linear() => {
            let (word, plain) = match items.role {
                Role::Matrix => ("matrix(", Value::list(items.iter().map(|row| row.entries().to_vec()))),
                _ => ("vector(", items.to_vec().into()),
            };
            return in_call(f, word, &plain, column, width);
        }
        Value::Dict(dict) => {
            let pairs = Value::list(dict.pairs().map(|(key, value)| vec![key.clone(), value.clone()]));
            return in_call(f, "dict(", &pairs, column, width);
        }
        Value::List(items) => ('[', ']', items.iter().cloned().map(unnamed).gather()),
        Value::Ideal(ideal) => {
            ('<', '>', ideal.generators().iter().cloned().map(Value::from).map(unnamed).gather())
        }
        Value::Module(module) if module.generator_count() > 0 && module.declared_shifts().is_none() => {
            return in_call(f, "module(", &module.generators().into(), column, width);
        }
        Value::Record(fields) | Value::Solution(fields) => {
            ('{', '}', fields.iter().map(|(name, value)| (format!("{name}: "), value.clone())).gather())
        }
        _ => return write!(f, "{}", value.quoted()),
    };
    // Short entries, such as numbers and monomials, fill their lines.
    let short: Option<Vec<String>> =
        entries.iter().map(|(label, entry)| entry.within(16).ok().filter(|_| label.is_empty())).gather();
    write!(f, "{open}")?;
    let mut used = column + 1;
    for (index, (label, entry)) in entries.iter().enumerate() {
        let length = short.as_ref().map_or(width, |texts| texts[index].chars().count());
        if index > 0 && used + length + 3 <= width {
            f.write_str(", ")?;
            used += 2;
        } else if index > 0 {
            write!(f, ",\n{:1$}", "", column + 1)?;
            used = column + 1;
        }
        f.write_str(label)?;
        broken(f, entry, column + 1 + label.len(), width)?;
        used += length;
    }
    write!(f, "{close}")
}
