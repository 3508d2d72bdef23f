//! A basis in shape position: a polynomial f in the last variable t, and x - g(t) for each other variable x.
//!
//! The values of a linear form at r, rt, rt^2 and so on are the series of a fraction over f. Its numerator for x is
//! g times that for 1 (Hyun, Neiger, Rahkooy and Schost, 2020). If the latter is prime to f, and f has the degree
//! of the ideal, the powers of t span the algebra. So chance decides only whether an answer is found.

use super::Relations;
use crate::algebra::groebner::{Job, NormalForms, QuotientAlgebra};
use crate::algebra::linalg::{Product, RowField};
use crate::algebra::monomial;
use crate::algebra::sparse::{PolyRing, Polys};
use crate::algebra::univariate::Univariate;
use crate::error::Result;
use crate::runtime::Gather;

/// Below this degree for each lane of the kernel, elimination is as fast.
const DEGREE_PER_LANE: usize = 20;

/// Whether this way is likely to be the faster. Elimination skips zeros, and a sparse basis mostly comes of a
/// symmetry that rules out shape position.
fn is_promising<F: RowField + NormalForms>(
    field: &F,
    algebra: &QuotientAlgebra<'_, F>,
    job: &Job<'_>,
) -> bool {
    let (degree, longest) = (algebra.degree(), algebra.basis().iter().map(|g| g.len()).fold(0, usize::max));
    3 * longest > degree
        && degree >= 8 * DEGREE_PER_LANE
        && field
            .blocked_method(job.instructions())
            .is_some_and(|method| degree >= DEGREE_PER_LANE * method.lanes())
}

/// The reduced basis in the ring's order, if that is in shape position and large enough to be found this way.
pub fn shape_basis<F: RowField + NormalForms>(
    ring: PolyRing<'_, F>,
    algebra: &QuotientAlgebra<'_, F>,
    job: &Job<'_>,
) -> Result<Option<Polys<F>>> {
    if is_promising(ring.field, algebra, job) { try_shape_basis(ring, algebra, job) } else { Ok(None) }
}

pub fn try_shape_basis<F: RowField + NormalForms>(
    ring: PolyRing<'_, F>,
    algebra: &QuotientAlgebra<'_, F>,
    job: &Job<'_>,
) -> Result<Option<Polys<F>>> {
    let (field, last, degree) = (ring.field, ring.variables - 1, algebra.degree());
    let power = |variable: usize, exponent: usize| {
        let mut power = monomial::one(ring.variables);
        power[variable] = exponent as u32;
        power
    };
    let is_above = |variable: usize| ring.order.compare(&power(variable, 1), &power(last, degree)).is_gt();
    if !(0..last).all(is_above) || field.size() <= (2 * degree).into() {
        return Ok(None);
    }
    algebra.prepare_forms()?;
    let residue = |variable: usize| match algebra.variable(variable) {
        Product::Unit(position) => [vec![field.zero(); position as usize], vec![field.one()]].concat(),
        Product::Dense(residue) => residue.to_vec(),
    };
    let residues = (0..last).map(residue).chain([vec![field.one()]]).gather();
    let (univariate, random) = (Univariate { field, context: job }, &mut job.random());
    let Some(relations) = Relations::find(univariate, algebra, residues, random)?
        .filter(|relations| relations.is_proved && relations.degree == degree)
    else {
        return Ok(None);
    };
    let determinants = relations.determinants(random)?;
    let f = univariate.monic(&determinants[last + 1]);
    let Some(inverse) = univariate.inverse_mod(&determinants[last], &f) else { return Ok(None) };
    let mut basis = vec![ring.expand(&f, last)];
    for (variable, numerator) in determinants[..last].iter().enumerate() {
        job.check()?;
        let g = ring.expand(&univariate.mul_mod(numerator, &inverse, &f), last);
        basis.push(ring.sub(&ring.monomial(&power(variable, 1)), &g));
    }
    ring.sort_by_lead(&mut basis);
    Ok(Some(basis))
}
