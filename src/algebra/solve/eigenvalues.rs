//! The values in the field that the last variable takes on finitely many solutions.
//!
//! The determinant of Wiedemann's relations has all the roots of the characteristic polynomial, unless all the
//! random forms, or all the random vectors, happen to vanish on one eigenvector.

use crate::algebra::groebner::wiedemann::Relations;
use crate::algebra::groebner::{Engine, QuotientAlgebra};
use crate::algebra::linalg::RowField;
use crate::algebra::univariate::{Dense, Univariate};
use crate::error::Result;
use crate::runtime::Gather;

/// The monic polynomial whose roots are those values. `None` where [`Relations::find`] gives up.
pub fn eigenvalues_in_field<F: Engine + RowField>(
    univariate: Univariate<'_, F>,
    algebra: &QuotientAlgebra<'_, F>,
) -> Result<Option<Dense<F>>> {
    let (field, random) = (univariate.field, &mut univariate.context.random());
    algebra.prepare_forms()?;
    let Some(relations) = Relations::find(univariate, algebra, Vec::new(), random)? else { return Ok(None) };
    if field.size() <= (4 * relations.degree).into() {
        let points = field.elements();
        let values = relations.values_at(&points)?;
        let roots =
            values.iter().zip(points).filter(|(value, _)| field.is_zero(&value[0])).map(|(_, root)| root);
        return Ok(Some(univariate.vanishing_at(&roots.gather::<Dense<F>>())));
    }
    let determinant = relations.determinants(random)?.remove(0);
    univariate.context.phase("finding roots").degree = Some(relations.degree as u64);
    (!determinant.is_empty())
        .then(|| univariate.where_in_field(&determinant, &univariate.linear(&field.zero())))
        .transpose()
}
