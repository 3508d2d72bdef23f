//! Which rows and reducers of a matrix matter, for a trace of F4. The primes are large, and a
//! mistake here only makes a trace that does not replay.

use super::batches::Batches;
use super::block::{Block, Pivots};
use super::block_kernel::{BlockKernel, Entry};
use crate::algebra::linalg::Matrix;
use crate::error::Result;
use crate::runtime::{Context, SharedSort};
use std::sync::Arc;

pub fn needed_reducers<K: BlockKernel>(
    matrix: &Matrix<'_, Entry<K>>,
    kernel: &K,
    context: &Context,
) -> Result<Vec<bool>> {
    let (mut block, mut random) = (Block::new(matrix, kernel), context.random());
    Batches::new(matrix.rows, kernel.gains_by_batches())
        .iter()
        .for_each(|batch| block.add_random_combination(batch, &mut random));
    block.reduce(&Batches::new(matrix.reducers, kernel.gains_by_batches()), context)?;
    Ok(block.into_needed())
}

/// So many rows that are independent modulo the reducers, by increasing leading column.
///
/// Rows in random order are mostly independent at first. The last few hide among many that are not,
/// and are found by testing whole groups, each as one random combination.
pub fn independent_rows<K: BlockKernel>(
    matrix: &Matrix<'_, Entry<K>>,
    rank: usize,
    kernel: &K,
    context: &Context,
) -> Result<Vec<u32>> {
    if rank == 0 {
        return Ok(Vec::new());
    }
    let (mut block, mut random) = (Block::new(matrix, kernel), context.random());
    let (batches, lanes) = (Batches::new(matrix.reducers, kernel.gains_by_batches()), kernel.lanes());
    let mut candidates: Vec<u32> = (0..matrix.rows.len() as u32).collect();
    (1..candidates.len()).for_each(|last| candidates.swap(last, random.below(last as u64 + 1) as usize));
    // Gives the rows of the groups that are independent, and adds those groups' pivots.
    let mut keep_independent = |groups: &[&[u32]],
                                pivots: &mut Vec<Arc<Pivots<Entry<K>>>>|
     -> Result<Vec<u32>> {
        for (lane, group) in groups.iter().enumerate() {
            group.iter().for_each(|&row| block.add_to_lane(lane, &matrix.rows[row as usize], &mut random));
        }
        block.reduce(&batches, context)?;
        block.reduce_by_pivots(pivots, context)?;
        let (mut kept, mut groups) = (Vec::new(), groups.iter());
        let rows = block.take(groups.len());
        pivots.push(Arc::new(rows.into_pivots(kernel.field(), context, &mut |independent| {
            kept.extend(groups.next().filter(|_| independent).into_iter().copied().flatten())
        })));
        Ok(kept)
    };
    let (mut chosen, mut pivots, mut scarce) = (Vec::new(), Vec::new(), false);
    while chosen.len() < rank && !candidates.is_empty() {
        let missing = rank - chosen.len();
        let group_count = (4 * missing).next_multiple_of(lanes);
        if scarce && candidates.len() > 2 * group_count {
            let groups: Vec<&[u32]> = candidates.chunks(candidates.len().div_ceil(group_count)).collect();
            let (settled, mut kept) = (pivots.len(), Vec::new());
            for groups in groups.chunks(lanes) {
                if pivots[settled..].iter().map(|found: &Arc<Pivots<_>>| found.leads.len()).sum::<usize>()
                    < missing
                {
                    kept.extend(keep_independent(groups, &mut pivots)?);
                }
            }
            pivots.truncate(settled);
            (candidates, scarce) = (kept, false);
        } else {
            let singles = candidates.split_off(candidates.len().saturating_sub(lanes));
            let kept = keep_independent(&singles.chunks(1).collect::<Vec<_>>(), &mut pivots)?;
            // Group tests pay once most single rows fail.
            scarce = kept.len() < (lanes / 8).max(2);
            chosen.extend(kept);
        }
    }
    chosen.order_by_key(|&row| matrix.rows[row as usize].lead);
    Ok(chosen)
}
