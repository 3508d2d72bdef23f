//! How a result is set out: solutions and cases as tables, and long values over several lines.

use super::Value;
use super::sized_list::Role;
use super::value::joined;
use crate::algebra::Polynomial;
use crate::runtime::{Context, Gather};
use std::fmt;

/// Lines are broken only if there is a `width`.
pub fn laid_out(value: &Value, width: Option<usize>) -> impl fmt::Display {
    fmt::from_fn(move |f| match (table(value).or_else(|| cases(value)), width) {
        (Some(lines), _) => write!(f, "{}", joined(lines.iter(), "\n")),
        (None, Some(width)) if !matches!(value, Value::Text(_)) => broken(f, value, 0, width),
        _ => write!(f, "{value}"),
    })
}

/// The lines of a table, if the value is a list of solutions in the same variables. Multiplicities are
/// left out if all are 1.
fn table(value: &Value) -> Option<Vec<String>> {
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
    let mut columns = vec![
        [String::new()].into_iter().chain((1..=rows.len()).map(|index| index.to_string())).gather::<Vec<_>>(),
    ];
    for (index, (name, _)) in first.iter().enumerate().take(first.len() - usize::from(all_simple)) {
        // A space stands in for a plus sign, so that the digits line up.
        let cells = [name.to_string()].into_iter().chain(rows.iter().map(|row| row[index].1.to_string()));
        columns
            .push(cells.map(|cell| if cell.starts_with('-') { cell } else { format!(" {cell}") }).gather());
    }
    let widths: Vec<usize> = columns
        .iter()
        .map(|column| column.iter().map(|cell| cell.chars().count()).fold(0, usize::max))
        .gather();
    let line = |row: usize| {
        let cells = columns.iter().zip(&widths).map(|(column, width)| {
            column[row].clone() + &" ".repeat(width + 2 - column[row].chars().count())
        });
        cells.collect::<String>().trim_end().to_owned()
    };
    Some((0..=rows.len()).map(line).gather())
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
        Value::List(items) => ('[', ']', items.iter().cloned().map(unnamed).gather()),
        Value::Ideal(ideal) => {
            ('<', '>', ideal.generators().iter().cloned().map(Value::from).map(unnamed).gather())
        }
        Value::Module(module) if module.generator_count() > 0 => {
            f.write_str("module(")?;
            broken(f, &module.generators().into(), column + "module(".len(), width)?;
            return f.write_str(")");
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
