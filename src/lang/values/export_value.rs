//! Values on their way out of gbs.

use super::Value;
use super::layout::laid_out;
use crate::formats::{self, ExportValue, Format};
use crate::runtime::{Context, Gather};
use crate::syntax::Outcome;
use std::sync::Arc;

impl Value {
    pub fn to_export_value(&self, context: &Context) -> Outcome<ExportValue> {
        context.check()?;
        Ok(match self {
            Self::Bool(value) => ExportValue::Bool(*value),
            Self::Number(number) => ExportValue::Number(number.clone()),
            Self::Text(text) => ExportValue::Text(Arc::clone(text)),
            Self::List(items) => ExportValue::List(
                items.iter().map(|item| item.to_export_value(context)).gather::<Outcome<_>>()?,
            ),
            Self::Record(fields) | Self::Solution(fields) => {
                let fields = fields
                    .iter()
                    .map(|(name, value)| Ok((Arc::clone(name), value.to_export_value(context)?)));
                ExportValue::Record(fields.gather::<Outcome<_>>()?)
            }
            Self::Decimal(decimal) => ExportValue::Decimal(Arc::clone(decimal)),
            Self::Polynomial(f) => ExportValue::Polynomial(f.clone()),
            Self::Ideal(ideal) => ExportValue::Ideal(ideal.clone()),
            Self::Module(module) => ExportValue::Module(Arc::clone(module)),
            Self::Betti(table) => ExportValue::Betti(Arc::clone(table)),
            Self::Ring(ring) => ExportValue::Ring(ring.clone()),
            Self::Coefficients(coefficients) => ExportValue::Coefficients(Arc::clone(coefficients)),
            Self::Steps(steps) => ExportValue::Steps(Arc::clone(steps)),
            Self::Picture(picture) => ExportValue::Picture(Arc::clone(picture)),
            Self::Nothing | Self::Function(_) | Self::Builtin(_) | Self::Order(_) => {
                ExportValue::Text(self.to_string().into())
            }
        })
    }

    pub fn exported(&self, format: Format, context: &Context) -> Outcome<String> {
        match format {
            Format::Text => Ok(context.text_of(laid_out(self, None))?),
            _ => formats::export(&self.to_export_value(context)?, format, context),
        }
    }
}
