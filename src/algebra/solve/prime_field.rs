//! The solutions that lie in a prime field, from a lex basis, one coordinate at a time.

use crate::algebra::factor::{Factorer, UniqueFactorization};
use crate::algebra::monomial;
use crate::algebra::number::FiniteField;
use crate::algebra::sparse::{PolyOver, PolyRing};
use crate::algebra::univariate::Univariate;
use crate::error::Result;
use crate::runtime::{Context, Gather, Random};
use num_traits::ToPrimitive;

/// Of a proper ideal, in no order. Where a coordinate is free, each element of the field is tried.
pub fn points_in_field<F: FiniteField + UniqueFactorization>(
    ring: PolyRing<'_, F>,
    lex_basis: &[&PolyOver<F>],
    context: &Context,
) -> Result<Vec<Vec<F::Element>>> {
    let (field, size) = (ring.field, ring.field.size().to_u64().unwrap_or(u64::MAX));
    // The last coordinates of the solutions, so far.
    let mut points: Vec<Vec<F::Element>> = vec![Vec::new()];
    for variable in (0..ring.variables).rev() {
        let mut longer = Vec::new();
        for point in &points {
            context.check()?;
            let values: Vec<_> = point.iter().map(|value| ring.constant(value.clone())).gather();
            let (images, mut common): (Vec<_>, _) = ((variable + 1..).zip(&values).gather(), ring.zero());
            for g in
                lex_basis.iter().filter(|g| monomial::support(g.leading_monomial()).next() == Some(variable))
            {
                common = Factorer::new(ring, context).gcd(&common, &ring.substitute(g, &images, context)?)?;
            }
            let roots = if common.is_zero() {
                (0..size).map(|value| field.integer(&value.into())).gather()
            } else {
                Univariate { field, context }.roots(&ring.dense(&common, variable), &mut Random::new(0))?
            };
            longer.extend(roots.into_iter().map(|root| [&[root], &point[..]].concat()));
        }
        points = longer;
    }
    Ok(points)
}
