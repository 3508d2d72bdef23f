//! The radical in dimension 0.

use super::elimination::eliminate;
use crate::algebra::groebner::{self, Engine, Job};
use crate::algebra::sparse::{PolyOver, PolyRing};
use crate::algebra::univariate::Univariate;
use crate::error::Result;
use crate::runtime::Gather;

/// The reduced basis of the radical, which the square-free polynomials in each variable generate
/// with the ideal (Seidenberg, 1974).
pub fn finite_radical<F: Engine>(
    ring: PolyRing<'_, F>,
    basis: &[PolyOver<F>],
    job: &Job<'_>,
) -> Result<Vec<PolyOver<F>>> {
    let (univariate, mut basis) = (Univariate { field: ring.field, context: job }, basis.to_vec());
    for variable in (0..ring.variables).rev() {
        let others: Vec<usize> = (0..ring.variables).filter(|&other| other != variable).gather();
        let eliminant = ring.dense(&eliminate(ring, &basis, &others, job)?[0], variable);
        let squarefree = univariate.squarefree_part(&eliminant)?;
        if squarefree.len() < eliminant.len() {
            basis.push(ring.expand(&squarefree, variable));
            basis = groebner::reduced_basis(ring, &basis, job)?;
        }
    }
    Ok(basis)
}
