//! Values on their way out of gbs.

use super::Value;
use super::layout::laid_out;
use super::sized_list::{Field, Role};
use crate::formats::{self, Cell, ExportValue, Format, Sheet};
use crate::runtime::{Context, Gather};
use crate::syntax::{Diagnostic, Outcome};
use std::sync::Arc;

impl Value {
    /// With `formulas`, a record that stands for one becomes that.
    pub fn to_export_value(&self, formulas: bool, context: &Context) -> Outcome<ExportValue> {
        context.check()?;
        let all = |items: &[Self]| {
            items.iter().map(|item| item.to_export_value(formulas, context)).gather::<Outcome<_>>()
        };
        Ok(match self {
            Self::Bool(value) => ExportValue::Bool(*value),
            Self::Number(number) => ExportValue::Number(number.clone()),
            Self::Text(text) => ExportValue::Text(text.as_str().into()),
            Self::List(rows) if rows.role == Role::Matrix => {
                ExportValue::Matrix(rows.iter().map(|row| all(row.entries())).gather::<Outcome<_>>()?)
            }
            Self::List(entries) if entries.role == Role::Vector => ExportValue::Vector(all(entries)?),
            Self::List(items) => ExportValue::List(all(items)?),
            Self::Record(_) if formulas && let Some(formula) = self.as_formula() => {
                ExportValue::Formula(formula)
            }
            Self::Record(fields) | Self::Solution(fields) => {
                let fields = fields
                    .iter()
                    .map(|(name, value)| Ok((Arc::clone(name), value.to_export_value(formulas, context)?)));
                ExportValue::Record(fields.gather::<Outcome<_>>()?)
            }
            Self::Dict(dict) => {
                let pair = |(key, value): (&Self, &Self)| {
                    Ok([key.to_export_value(formulas, context)?, value.to_export_value(formulas, context)?])
                };
                ExportValue::Dict(dict.pairs().map(pair).gather::<Outcome<_>>()?)
            }
            Self::Decimal(decimal) => ExportValue::Decimal(Arc::clone(decimal)),
            Self::Approximation(value) => ExportValue::Decimal(Arc::new(value.to_decimal())),
            Self::Polynomial(f) => ExportValue::Polynomial(f.clone()),
            Self::Ideal(ideal) => ExportValue::Ideal((**ideal).clone()),
            Self::Module(module) => ExportValue::Module(Arc::clone(module)),
            Self::Betti(table) => ExportValue::Betti(Arc::clone(table)),
            Self::Ring(ring) => ExportValue::Ring(ring.clone()),
            Self::RingMap(_) => self.clone().into_fields().to_export_value(formulas, context)?,
            Self::Coefficients(coefficients) => ExportValue::Coefficients(Arc::clone(coefficients)),
            Self::Steps(steps) => ExportValue::Steps(Arc::clone(steps)),
            Self::Picture(picture) => ExportValue::Picture(Arc::clone(picture)),
            Self::Nothing
            | Self::Function(_)
            | Self::Builtin(_)
            | Self::Order(_)
            | Self::RationalFunction(_) => ExportValue::Text(self.to_string().into()),
        })
    }

    fn to_cell(&self, context: &Context) -> Outcome<Cell> {
        context.check()?;
        Ok(match self {
            Self::Nothing => Cell::Missing,
            Self::Bool(value) => Cell::Bool(*value),
            Self::Number(number) => Cell::Number(number.clone()),
            Self::Decimal(decimal) => Cell::Decimal(Arc::clone(decimal)),
            Self::Approximation(value) => Cell::Decimal(Arc::new(value.to_decimal())),
            Self::Polynomial(f) => match f.as_number() {
                Some(number) => Cell::Number(number.into()),
                None => Cell::Expression(context.text_of(f)?),
            },
            other => Cell::Text(context.text_of(other)?),
        })
    }

    fn as_fields(&self) -> Option<&[Field]> {
        if let Self::Record(fields) | Self::Solution(fields) = self { Some(fields) } else { None }
    }

    /// Records and lists are rows, and anything else is a row of one cell.
    fn to_sheet(&self, context: &Context) -> Outcome<Sheet> {
        let mut sheet = Sheet::default();
        let items = match self {
            Self::Dict(dict) => dict
                .pairs()
                .map(|(key, value)| Self::record([("key", key.clone()), ("value", value.clone())]))
                .gather(),
            Self::Ideal(ideal) => ideal.generators().iter().cloned().map(Self::from).gather(),
            _ => self.entries().to_vec(),
        };
        let has_names = items.iter().all(|item| item.as_fields().is_some());
        for item in &items {
            let cells: Outcome<Vec<_>> = match item.as_fields().filter(|_| has_names) {
                Some(fields) => {
                    fields.iter().map(|(name, value)| Ok((Some(&**name), value.to_cell(context)?))).gather()
                }
                None => item.entries().iter().map(|entry| Ok((None, entry.to_cell(context)?))).gather(),
            };
            sheet.push(cells?);
        }
        Ok(sheet)
    }

    /// The text in a format, and what the user should know of it. LaTeX for a file is a whole document.
    pub fn export(
        &self,
        format: Format,
        is_file: bool,
        context: &Context,
    ) -> Outcome<(String, Option<Diagnostic>)> {
        let text = match format {
            Format::Text => context.text_of(laid_out(self, None))?,
            Format::Csv => self.to_sheet(context)?.csv(context)?,
            Format::JsonTable => self.to_sheet(context)?.json(context)?,
            _ => {
                let exported = self.to_export_value(format == Format::Latex, context)?;
                let write = if is_file { formats::file_text } else { formats::export };
                return Ok((write(&exported, format, context)?, formats::caveat(&exported, format)));
            }
        };
        Ok((text, None))
    }

    pub fn exported(&self, format: Format, context: &Context) -> Outcome<String> {
        Ok(self.export(format, false, context)?.0)
    }
}
