//! Tables whose columns have one type each, as CSV or JSON. `docs/files.md` has the rules.

use super::json::{self, EXACT_INTEGERS};
use crate::algebra::{Approximation, Decimal, Number, Rounded};
use crate::runtime::{Context, Gather};
use crate::syntax::{Diagnostic, Outcome};
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// These tell any two doubles apart.
const DOUBLE_DIGITS: u32 = 17;

#[derive(Clone)]
pub enum Cell {
    Missing,
    Bool(bool),
    Number(Number),
    Decimal(Arc<Decimal>),
    /// Text that means the same in brackets.
    Expression(String),
    Text(String),
}

#[derive(Default)]
pub struct Sheet {
    /// Empty if the columns have none.
    names: Vec<String>,
    places: FxHashMap<String, usize>,
    /// A column ends with its last cell.
    columns: Vec<Vec<Cell>>,
    height: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Bool,
    Integer,
    Real,
    Text,
}

struct Column {
    name: String,
    kind: Kind,
    cells: Vec<Option<String>>,
}

fn with_point(number: &str) -> String {
    let number = number.trim_end_matches('.');
    if number.contains(['.', 'e']) { number.into() } else { format!("{number}.0") }
}

/// Exactly, if so many digits are enough.
fn in_decimals(number: &Number, digits: u32) -> Outcome<String> {
    if number.integer().is_some() {
        return Ok(with_point(&number.to_string()));
    }
    let text = Approximation::from(&*number.rational()).significant(digits)?;
    let (mantissa, exponent) = text.split_at(text.find('e').unwrap_or(text.len()));
    let short = if mantissa.contains('.') { mantissa.trim_end_matches('0') } else { mantissa };
    Ok(with_point(short) + exponent)
}

impl Cell {
    fn part(&self, imaginary: bool, digits: u32) -> Outcome<Option<String>> {
        let written = |part: &Rounded| with_point(&part.to_string());
        Ok(Some(match (self, imaginary) {
            (Self::Decimal(decimal), _) => written(if imaginary { &decimal.im } else { &decimal.re }),
            (Self::Number(number), false) => in_decimals(number, digits)?,
            (Self::Number(_), true) => "0.0".into(),
            _ => return Ok(None),
        }))
    }

    fn text(&self, for_spreadsheet: bool) -> Option<String> {
        let text = match self {
            Self::Missing => return None,
            Self::Bool(value) => value.to_string(),
            Self::Number(number) => number.to_string(),
            Self::Decimal(decimal) => decimal.to_string(),
            Self::Expression(text) | Self::Text(text) => text.clone(),
        };
        // A spreadsheet would run such a text as a formula.
        let is_formula = text.trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r', '\n']);
        Some(match self {
            _ if !(for_spreadsheet && is_formula) || text.parse::<f64>().is_ok_and(f64::is_finite) => text,
            Self::Number(number) if number.integer().is_some() => text,
            Self::Text(_) => format!("'{text}"),
            _ => format!("({text})"),
        })
    }
}

/// One column, or two for complex numbers.
fn typed(name: &str, cells: &[Cell], for_spreadsheet: bool, context: &Context) -> Outcome<Vec<Column>> {
    let all = |test: fn(&Cell) -> bool| cells.iter().all(|cell| matches!(cell, Cell::Missing) || test(cell));
    let column = |name: String, kind, text: &dyn Fn(&Cell) -> Outcome<Option<String>>| {
        let cells =
            cells.iter().map(|cell| context.check().map_err(Diagnostic::from).and_then(|()| text(cell)));
        Ok::<_, Diagnostic>(Column { name, kind, cells: cells.gather::<Outcome<_>>()? })
    };
    let kind = if all(|cell| matches!(cell, Cell::Bool(_))) {
        Kind::Bool
    } else if all(|cell| matches!(cell, Cell::Number(number) if number.integer().is_some())) {
        let is_small = |cell: &Cell| matches!(cell, Cell::Number(Number::Small(n)) if n.unsigned_abs() <= EXACT_INTEGERS);
        if all(is_small) { Kind::Integer } else { Kind::Text }
    } else if all(|cell| matches!(cell, Cell::Number(_) | Cell::Decimal(_))) {
        Kind::Real
    } else {
        Kind::Text
    };
    if kind != Kind::Real {
        return Ok(vec![column(name.into(), kind, &|cell| Ok(cell.text(for_spreadsheet)))?]);
    }
    let decimals = || {
        cells.iter().filter_map(|cell| if let Cell::Decimal(decimal) = cell { Some(decimal) } else { None })
    };
    let digits = decimals()
        .filter_map(|decimal| decimal.re.magnitude().0.len().to_u32())
        .fold(DOUBLE_DIGITS, u32::max);
    let parts: &[_] = if decimals().all(|decimal| decimal.im.is_zero()) { &[""] } else { &["_re", "_im"] };
    let part = |&suffix: &&str| {
        let mut column = column(format!("{name}{suffix}"), kind, &|cell| cell.part(suffix == "_im", digits))?;
        let is_double = |text: &String| {
            text.parse::<f64>().is_ok_and(f64::is_normal)
                || !text.split('e').next().unwrap_or("").contains(|c| ('1'..='9').contains(&c))
        };
        if !column.cells.iter().flatten().all(is_double) {
            column.kind = Kind::Text;
        }
        Ok(column)
    };
    parts.iter().map(part).gather()
}

impl Sheet {
    /// Adds a row. Either all cells of a sheet have names, or none.
    pub fn push(&mut self, row: Vec<(Option<&str>, Cell)>) {
        for (index, (name, cell)) in row.into_iter().enumerate() {
            let place = name.map_or(index, |name| {
                *self.places.entry(name.into()).or_insert_with(|| {
                    self.names.push(name.into());
                    self.names.len() - 1
                })
            });
            self.columns.resize(self.columns.len().max(place + 1), Vec::new());
            self.columns[place].resize(self.height, Cell::Missing);
            self.columns[place].push(cell);
        }
        self.height += 1;
    }

    fn typed_columns(&self, for_spreadsheet: bool, context: &Context) -> Outcome<Vec<Column>> {
        let mut all = Vec::new();
        for (index, cells) in self.columns.iter().enumerate() {
            let name = self.names.get(index).cloned().unwrap_or_else(|| (index + 1).to_string());
            for mut column in typed(&name, cells, for_spreadsheet, context)? {
                while column.name != name && self.places.contains_key(&column.name) {
                    column.name.push('_');
                }
                column.cells.resize(self.height, None);
                all.push(column);
            }
        }
        Ok(all)
    }

    /// Without a final newline.
    pub fn csv(&self, context: &Context) -> Outcome<String> {
        let (columns, mut writer) =
            (self.typed_columns(true, context)?, csv::Writer::from_writer(Vec::new()));
        let heading = (!self.names.is_empty())
            .then(|| columns.iter().map(|column| column.name.as_str()).gather::<Vec<_>>());
        let row =
            |row: usize| columns.iter().map(|column| column.cells[row].as_deref().unwrap_or("")).gather();
        for cells in heading.into_iter().chain((0..self.height).map(row)) {
            context.check()?;
            writer.write_record(cells).map_err(|_| Diagnostic::internal())?;
        }
        let mut bytes = writer.into_inner().map_err(|_| Diagnostic::internal())?;
        bytes.pop();
        String::from_utf8(bytes).map_err(|_| Diagnostic::internal())
    }

    /// An array with an object for each row.
    pub fn json(&self, context: &Context) -> Outcome<String> {
        let columns = self.typed_columns(false, context)?;
        let cell = |column: &Column, row: usize| match (&column.cells[row], column.kind) {
            (None, _) => "null".into(),
            (Some(text), Kind::Text) => json::string(text),
            (Some(text), _) => text.clone(),
        };
        let row = |row: usize| {
            context.check()?;
            Ok(json::object(columns.iter().map(|column| (column.name.as_str(), cell(column, row)))))
        };
        Ok(json::array((0..self.height).map(row).gather::<Outcome<Vec<_>>>()?))
    }
}
