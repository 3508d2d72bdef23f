//! The solutions that lie in a prime field, from a lex basis, one coordinate at a time.

use super::{Coordinate, Solution};
use crate::algebra::ideal::Ideal;
use crate::algebra::monomial::{self, Order};
use crate::algebra::polynomial::Polynomial;
use crate::error::{Error, Result};
use crate::runtime::Context;
use num_bigint::BigInt;
use num_traits::ToPrimitive;

/// Where a coordinate is free, each element of the field is tried.
const MAX_TRIALS: u64 = 10_000_000;

impl Ideal {
    /// In positive dimension, each point counts once.
    pub(super) fn points_in_field(&self, context: &Context) -> Result<Vec<Solution>> {
        let (ideal, count) = (self.preimage(), self.ring().names().len());
        let (dimension, degree) = ideal.hilbert_series(context)?.dimension_and_degree();
        let size = self.ring().coefficients().characteristic().to_u64().unwrap_or(u64::MAX);
        if size.saturating_pow(dimension.max(0) as u32) > MAX_TRIALS {
            return Err(Error::TooLarge(format!(
                "the ideal has dimension {dimension}, so listing its points over {} takes more than {MAX_TRIALS} trials",
                self.ring().coefficients()
            )));
        }
        let (basis, ring) = (ideal.groebner_basis(&Order::Lex, context)?, ideal.ring());
        // The last coordinates of the solutions, so far.
        let mut points: Vec<Vec<Polynomial>> = vec![Vec::new(); usize::from(dimension >= 0)];
        for variable in (0..count).rev() {
            let (later, mut longer): (Vec<usize>, _) = ((variable + 1..count).collect(), Vec::new());
            for point in &points {
                let mut equations =
                    basis.iter().filter(|g| monomial::support(g.exponents(0)).next() == Some(variable));
                let common = equations.try_fold(ring.zero(), |common, g| {
                    common.gcd(&g.substitute(&later, point, context)?, context)
                })?;
                context.check()?;
                let roots = if common.is_zero() {
                    (0..size)
                        .map(|value| ring.constant(&BigInt::from(value).into()))
                        .collect::<Result<_>>()?
                } else {
                    common.roots_in_field(variable, context)?
                };
                longer.extend(roots.into_iter().map(|root| [&[root], &point[..]].concat()));
            }
            points = longer;
        }
        points.sort_by_cached_key(|point| point.iter().map(Polynomial::as_number).collect::<Vec<_>>());
        let all_simple = dimension > 0 || degree == points.len().into();
        let solution = |point: Vec<Polynomial>| {
            context.check()?;
            let multiplicity = if all_simple { 1 } else { ideal.multiplicity_at(&point, context)? };
            Ok(Solution {
                coordinates: point
                    .iter()
                    .map(|value| Coordinate::Residue(value.relabelled(self.ring())))
                    .collect(),
                multiplicity,
            })
        };
        points.into_iter().map(solution).collect()
    }

    /// The degree of the ideal with high powers of the point's own.
    fn multiplicity_at(&self, point: &[Polynomial], context: &Context) -> Result<u32> {
        let variables = self.ring().variables(context)?;
        let mut powers = variables
            .iter()
            .zip(point)
            .map(|(x, value)| x.sub(value, context))
            .collect::<Result<Vec<_>>>()?;
        let (basis, mut degree) = (self.groebner_basis(&Order::Grevlex, context)?, 1.into());
        loop {
            powers =
                powers.iter().map(|f| self.reduce(&f.mul(f, context)?, context)).collect::<Result<_>>()?;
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
