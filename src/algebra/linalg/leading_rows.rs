//! Finds independent rows from the columns of the top degree alone.
//!
//! Where the leading forms are sparse, those columns fall into many small groups, and the echelon form is sparse too.
//! Random combinations would mix all the groups into dense rows. These rows keep them apart.

use super::{Matrix, Row, RowField, sparse};
use crate::error::Result;
use crate::runtime::{Context, SharedSort};

/// The search may take one in so many of the entries that the elimination is expected to.
const SHARE: usize = 8;
/// Leading forms with more terms than this, on average, do not fall into small groups.
const SHORT_FORM: usize = 48;

/// Rows that are independent modulo the reducers, by increasing leading column. There are none if that would take
/// more than a small share of `cost`.
pub fn leading_rows<F: RowField>(
    matrix: &Matrix<'_, F::Element>,
    field: &F,
    cost: usize,
    context: &Context,
) -> Result<Vec<u32>> {
    let Some([reduced, free]) = matrix.top_degree.filter(|_| matrix.has_lower_degrees()) else {
        return Ok(Vec::new());
    };
    // The other reducers are never met, so their columns may count as free.
    let first_free = matrix.reducers.len();
    let is_top =
        |&column: &u32| (column as usize) < reduced || (column as usize).wrapping_sub(first_free) < free;
    let cut: Vec<_> = matrix.reducers[..reduced]
        .iter()
        .chain(matrix.rows)
        .map(|row| {
            let length = row.columns.partition_point(is_top);
            Row { lead: row.lead, tail: &row.tail[..length], columns: &row.columns[..length] }
        })
        .collect();
    let (reducers, rows) = cut.split_at(reduced);
    let top = Matrix { reducers, rows, width: matrix.width, top_degree: None };
    if top.entries() > (matrix.entries() / 2).min(SHORT_FORM * cut.len()) {
        return Ok(Vec::new());
    }
    let mut found = sparse::independent_rows(&top, field, cost / SHARE, context)?.unwrap_or_default();
    found.order_by_key(|&row| matrix.rows[row as usize].lead);
    Ok(found)
}
