//! The solutions that lie in a finite field, from a lex basis, one coordinate at a time.

use super::eigenvalues::eigenvalues_in_field;
use crate::algebra::groebner::f4::F4Field;
use crate::algebra::groebner::{self, Engine, Job, QuotientAlgebra};
use crate::algebra::monomial::{self, Order};
use crate::algebra::sparse::{PolyOver, PolyRing, Polys};
use crate::algebra::univariate::Univariate;
use crate::error::Result;
use crate::runtime::{Gather, Random};

/// Below this degree, the change of order takes a few milliseconds.
const LEAST_DEGREE: usize = 150;
/// The multiples of the last variable would then take gigabytes.
const LARGEST_DEGREE: usize = 1 << 16;

/// The lex basis of an ideal that has the same points in the field, and mostly few others.
fn lex_basis<F: Engine + F4Field>(
    ring: PolyRing<'_, F>,
    generators: &[PolyOver<F>],
    basis: &[PolyOver<F>],
    job: &Job<'_>,
) -> Result<Polys<F>> {
    if ring.variables == 1 {
        return Ok(basis.to_vec());
    }
    let (lex, univariate) = (ring.with_order(&Order::Lex), Univariate { field: ring.field, context: job });
    let algebra = QuotientAlgebra::of_degree_at_most(LARGEST_DEGREE, ring, basis, job)?;
    if let Some(algebra) = algebra.filter(|algebra| algebra.degree() >= LEAST_DEGREE && !job.wants_proof())
        && let Some(values) = eigenvalues_in_field(univariate, &algebra)?
        && 4 * values.len() < algebra.degree()
    {
        drop(algebra);
        let smaller = [generators, &[ring.expand(&values, ring.variables - 1)]].concat();
        return groebner::from_grevlex(lex, &groebner::reduced_basis(ring, &smaller, job)?, job);
    }
    groebner::from_grevlex(lex, basis, job)
}

/// Of a proper ideal, from its generators and its reduced basis in grevlex. They come in no order, each as a
/// list of constants. Where a coordinate is free, each element of the field is tried.
pub fn points_in_field<F: Engine + F4Field>(
    ring: PolyRing<'_, F>,
    generators: &[PolyOver<F>],
    basis: &[PolyOver<F>],
    job: &Job<'_>,
) -> Result<Vec<Polys<F>>> {
    let (basis, ring) = (lex_basis(ring, generators, basis, job)?, ring.with_order(&Order::Lex));
    let (field, univariate) = (ring.field, Univariate { field: ring.field, context: job });
    // The last coordinates of the solutions, so far.
    let mut points = if basis.iter().any(|g| g.is_constant()) { Vec::new() } else { vec![Vec::new()] };
    for variable in (0..ring.variables).rev() {
        let mut longer = Vec::new();
        for point in &points {
            job.check()?;
            let (images, mut common): (Vec<_>, _) = ((variable + 1..).zip(point).gather(), Vec::new());
            for g in basis.iter().filter(|g| monomial::support(g.leading_monomial()).next() == Some(variable))
            {
                let image = if images.is_empty() { g.clone() } else { ring.substitute(g, &images, job)? };
                job.reserve(image.degree().unwrap_or(0) as usize * size_of::<F::Element>())?;
                common = univariate.gcd(&common, &ring.dense(&image, variable))?;
            }
            let roots = if common.is_empty() {
                field.elements()
            } else {
                univariate.roots(&common, &mut Random::new(0))?
            };
            longer.extend(roots.into_iter().map(|root| [&[ring.constant(root)], &point[..]].concat()));
        }
        points = longer;
    }
    Ok(points)
}
