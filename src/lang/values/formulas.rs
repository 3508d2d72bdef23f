//! Records that a person would write as a formula: factors as a product, and a Hilbert series as a fraction.

use super::Value;
use super::sized_list::Role;
use crate::algebra::{Number, Polynomial};
use crate::formats::Formula;
use crate::runtime::{Context, Gather};

/// Cancelling 1 - t makes the numerator dense.
const MAX_SERIES_DEGREE: u64 = 10_000;

/// The numerator without any factor 1 - t, as its terms from the lowest.
fn cancelled(numerator: &Polynomial) -> Option<Vec<Polynomial>> {
    let (context, ring) = (&Context::default().with_threads(1), numerator.ring());
    let factor = ring.one().sub(&ring.variable(0, context).ok()?, context).ok()?;
    let mut rest =
        numerator.degree().is_some_and(|degree| degree <= MAX_SERIES_DEGREE).then(|| numerator.clone())?;
    while let Ok(quotient) = rest.div(&factor, context) {
        rest = quotient;
    }
    Some((0..rest.term_count()).rev().map(|term| rest.term(term)).gather())
}

impl Value {
    pub fn as_formula(&self) -> Option<Formula> {
        let Self::Record(fields) = self else { return None };
        let context = &Context::default().with_threads(1);
        match (fields.role, &fields[..]) {
            (Role::Factorization, [(_, unit), (_, factors)]) => {
                let power = |pair: &Self| {
                    Some((
                        pair.entries()[0].to_export_value(false, context).ok()?,
                        pair.entries()[1].as_small()?,
                    ))
                };
                let unit = unit.to_export_value(false, context).ok()?;
                Some(Formula::Product {
                    unit: unit.into(),
                    powers: factors.entries().iter().map(power).gather::<Option<_>>()?,
                })
            }
            (
                Role::HilbertSeries,
                [
                    (_, Self::Number(Number::Small(dimension))),
                    (_, Self::Number(degree)),
                    (_, Self::Polynomial(numerator)),
                    (_, Self::Polynomial(polynomial)),
                ],
            ) => Some(Formula::Series {
                terms: cancelled(numerator)?,
                dimension: *dimension,
                degree: degree.clone(),
                polynomial: polynomial.clone(),
            }),
            (
                Role::HilbertSeries,
                [
                    (_, Self::Number(Number::Small(dimension))),
                    (_, Self::Number(degree)),
                    (_, Self::Polynomial(numerator)),
                    (_, Self::List(degrees)),
                ],
            ) => {
                let factor = |degree: &Self| {
                    let exponents = degree
                        .to_degree()
                        .ok()?
                        .0
                        .iter()
                        .map(|&e| u32::try_from(e).ok())
                        .gather::<Option<Vec<_>>>()?;
                    Some(numerator.ring().monomial(&exponents))
                };
                Some(Formula::GradedSeries {
                    terms: (0..numerator.term_count()).rev().map(|term| numerator.term(term)).gather(),
                    powers: degrees.iter().map(factor).gather::<Option<_>>()?,
                    dimension: *dimension,
                    degree: degree.clone(),
                })
            }
            _ => None,
        }
    }
}
