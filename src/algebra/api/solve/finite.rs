//! The solutions that lie in a finite field, with their multiplicities.

use super::{Coordinate, Solution};
use crate::algebra::api::ideal::Ideal;
use crate::algebra::api::polynomial::Polynomial;
use crate::algebra::factor::MAX_DEGREE;
use crate::algebra::lift::runs;
use crate::algebra::monomial::Order;
use crate::algebra::solve::points_in_field;
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather, SharedSort};
use num_traits::ToPrimitive;

/// Where a coordinate is free, each element of the field is tried.
const MAX_TRIALS: u64 = 10_000_000;
/// A gcd takes as long as about so many evaluations.
const FEW_ROOTS: usize = 32;

impl Ideal {
    /// In positive dimension, each point counts once.
    pub(super) fn points_in_field(&self, context: &Context) -> Result<Vec<Solution>> {
        let ideal = self.preimage();
        let (dimension, degree) = ideal.hilbert_series(context)?.dimension_and_degree();
        let size = self.ring().coefficients().size().and_then(|size| size.to_u64()).unwrap_or(u64::MAX);
        if size.saturating_pow(dimension.max(0) as u32) > MAX_TRIALS {
            return Err(Error::TooLarge(format!(
                "the ideal has dimension {dimension}, so listing its points over {} takes more than {MAX_TRIALS} trials",
                self.ring().coefficients()
            )));
        }
        if dimension < 0 {
            return Ok(Vec::new());
        }
        let graded = ideal.ring().with_order(&Order::Grevlex, context)?;
        let (generators, basis) = (
            Polynomial::all_aligned(ideal.generators(), &graded, context)?,
            ideal.groebner_basis(&Order::Grevlex, context)?,
        );
        let runs = runs!(|ring, inputs, job| points_in_field(ring, &inputs[0], &inputs[1], job));
        let mut points = graded.run_over_finite_field(&runs, &[&generators, &basis], context)?;
        points.iter_mut().flatten().for_each(|value| *value = value.relabelled(ideal.ring()));
        // The elements of the prime field come first.
        let key = |value: &Polynomial| {
            value.as_number().ok_or_else(|| (value.to_string().len(), value.to_string()))
        };
        let mut keyed: Vec<(Vec<_>, _)> =
            points.into_iter().map(|point| (point.iter().map(key).gather(), point)).gather();
        keyed.order_by(|a, b| a.0.cmp(&b.0));
        let points: Vec<_> = keyed.into_iter().map(|(_, point)| point).gather();
        let all_simple = dimension > 0 || degree == points.len().into();
        // In one variable, a root is simple unless this vanishes there. It repays its gcd only if they are many.
        let slope = match &basis[..] {
            [f] if !all_simple && graded.names().len() == 1 => {
                let slope = f.derivative(0, context)?;
                Some(if points.len() > FEW_ROOTS && f.degree() <= Some(MAX_DEGREE.into()) {
                    slope.gcd(f, context)?
                } else {
                    slope
                })
            }
            _ => None,
        };
        let solution = |point: Vec<Polynomial>| {
            context.check()?;
            let at_point = slope.as_ref().map(|slope| slope.substitute(&[0], &point, context)).transpose()?;
            let multiplicity = if all_simple || at_point.is_some_and(|value| !value.is_zero()) {
                1
            } else {
                ideal.multiplicity_at(&point, context)?
            };
            Ok(Solution {
                coordinates: point
                    .iter()
                    .map(|value| Coordinate::Residue(value.relabelled(self.ring())))
                    .gather(),
                multiplicity,
            })
        };
        points.into_iter().map(solution).gather()
    }

    /// The degree of the ideal with high powers of the point's own.
    fn multiplicity_at(&self, point: &[Polynomial], context: &Context) -> Result<u32> {
        let variables = self.ring().variables(context)?;
        let mut powers =
            variables.iter().zip(point).map(|(x, value)| x.sub(value, context)).gather::<Result<Vec<_>>>()?;
        let (basis, mut degree) = (self.groebner_basis(&Order::Grevlex, context)?, 1.into());
        loop {
            powers =
                powers.iter().map(|f| self.reduce(&f.mul(f, context)?, context)).gather::<Result<_>>()?;
            let next = Self::new(self.ring(), &[&basis[..], &powers].concat(), context)?
                .hilbert_series(context)?
                .dimension_and_degree()
                .1;
            // By Nakayama's lemma, what does not grow now never will.
            if std::mem::replace(&mut degree, next) == degree {
                return Ok(degree.to_u32().unwrap_or(u32::MAX));
            }
        }
    }
}
