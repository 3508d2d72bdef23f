//! Values on their way out of gbs.

use super::value::Value;
use crate::formats::{self, Datum, Format};
use crate::runtime::Context;
use crate::syntax::Outcome;
use std::sync::Arc;

impl Value {
    pub fn to_datum(&self, context: &Context) -> Outcome<Datum> {
        context.check()?;
        Ok(match self {
            Self::Bool(value) => Datum::Bool(*value),
            Self::Number(number) => Datum::Number(number.clone()),
            Self::Text(text) => Datum::Text(Arc::clone(text)),
            Self::List(items) => {
                Datum::List(items.iter().map(|item| item.to_datum(context)).collect::<Outcome<_>>()?)
            }
            Self::Record(fields) | Self::Solution(fields) => {
                let fields =
                    fields.iter().map(|(name, value)| Ok((Arc::clone(name), value.to_datum(context)?)));
                Datum::Record(fields.collect::<Outcome<_>>()?)
            }
            Self::Decimal(decimal) => Datum::Decimal(Arc::clone(decimal)),
            Self::Polynomial(f) => Datum::Polynomial(f.clone()),
            Self::Ideal(ideal) => Datum::Ideal(ideal.clone()),
            Self::Module(module) => Datum::Module(Arc::clone(module)),
            Self::Betti(table) => Datum::Betti(Arc::clone(table)),
            Self::Ring(ring) => Datum::Ring(ring.clone()),
            Self::Coefficients(coefficients) => Datum::Coefficients(Arc::clone(coefficients)),
            Self::Steps(steps) => Datum::Steps(Arc::clone(steps)),
            Self::Picture(picture) => Datum::Picture(Arc::clone(picture)),
            Self::Nothing | Self::Function(_) | Self::Builtin(_) | Self::Order(_) => {
                Datum::Text(self.to_string().into())
            }
        })
    }

    pub fn exported(&self, format: Format, context: &Context) -> Outcome<String> {
        match format {
            Format::Text => Ok(context.text_of(super::layout::laid_out(self, None))?),
            _ => formats::export(&self.to_datum(context)?, format, context),
        }
    }
}
