//! From a grevlex basis to another order: by linear algebra in dimension 0, and otherwise through
//! the homogenised ideal, whose Hilbert series tells F4 which degrees it can skip (Traverso, 1996).

use super::engine::Wanted;
use super::{Engine, Job, QuotientAlgebra, interreduce};
use crate::algebra::monomial::{Monomial, Order};
use crate::algebra::number::Domain;
use crate::algebra::sparse::{PolyOver, PolyRing, leading_monomials};
use crate::error::Result;
use crate::runtime::Gather;

/// The reduced basis in the ring's order, from the reduced grevlex basis.
pub fn from_grevlex<F: Engine>(
    ring: PolyRing<'_, F>,
    grevlex_basis: &[PolyOver<F>],
    job: &Job<'_>,
) -> Result<Vec<PolyOver<F>>> {
    part_from_grevlex(ring, grevlex_basis, &|_| true, job)
}

/// As [`from_grevlex`], but only the elements whose leading monomials are `wanted`. With a monomial,
/// all smaller ones must be wanted.
pub fn part_from_grevlex<F: Engine>(
    ring: PolyRing<'_, F>,
    grevlex_basis: &[PolyOver<F>],
    wanted: Wanted<'_>,
    job: &Job<'_>,
) -> Result<Vec<PolyOver<F>>> {
    let graded = ring.with_order(&Order::Grevlex);
    let keeps_lead =
        |g: &PolyOver<F>| g.monomials().all(|m| ring.order.compare(m, g.leading_monomial()).is_le());
    let mut basis;
    if grevlex_basis.iter().all(keeps_lead) {
        // The standard monomials are the same, so it is the reduced basis in both orders.
        basis = ring.reorder_all(grevlex_basis);
        ring.sort_by_lead(&mut basis);
    } else if let Some(algebra) = QuotientAlgebra::new(graded, grevlex_basis, job)? {
        basis = F::basis_of_algebra(ring, &algebra, wanted, job)?;
    } else {
        // The forms of a grevlex basis generate the homogenised ideal, and have its leading monomials.
        let known = leading_monomials(grevlex_basis);
        basis = through_forms(ring, grevlex_basis, &mut |projective, forms| {
            F::basis_of_forms(projective, forms, &known, job)
        })?;
        basis.retain(|g| wanted(g.leading_monomial()));
        return interreduce(ring, basis, job);
    }
    basis.retain(|g| wanted(g.leading_monomial()));
    Ok(basis)
}

type BasisOfForms<'a, F> = &'a mut dyn FnMut(PolyRing<'_, F>, &[PolyOver<F>]) -> Result<Vec<PolyOver<F>>>;

/// Homogenises, lets `basis_of` find a Gröbner basis, and sets the new variable to 1. That gives a
/// Gröbner basis, though not the reduced one.
pub fn through_forms<F: Domain>(
    ring: PolyRing<'_, F>,
    generators: &[PolyOver<F>],
    basis_of: BasisOfForms<'_, F>,
) -> Result<Vec<PolyOver<F>>> {
    let order = ring.order.homogenized(ring.variables);
    let projective = PolyRing { field: ring.field, order: &order, variables: ring.variables + 1 };
    let forms = generators.iter().map(|g| projective.homogenize(g)).gather::<Result<Vec<_>>>()?;
    let basis = basis_of(projective, &forms)?;
    Ok(basis
        .iter()
        .map(|form| ring.map_monomials(form, |m| Monomial::from_slice(&m[..ring.variables])))
        .gather())
}
