//! Which rows and reducers of a matrix matter, for a trace of F4. The primes are large, and a
//! mistake here only makes a trace that does not replay.

use super::batches::Batches;
use super::block::{Block, Pivots};
use super::block_kernel::{BlockKernel, Entry};
use crate::algebra::linalg::{Matrix, Reduced};
use crate::algebra::number::Domain;
use crate::error::Result;
use crate::runtime::Context;
use std::sync::Arc;

/// A block of random combinations of the rows, reduced.
fn reduced_combinations<'a, K: BlockKernel>(
    matrix: &'a Matrix<'a, Entry<K>>,
    kernel: &'a K,
    context: &Context,
) -> Result<Block<'a, K>> {
    let (mut block, mut random) = (Block::new(matrix, kernel), context.random());
    Batches::new(matrix.rows, kernel.gains_by_batches())
        .iter()
        .for_each(|batch| block.add_random_combination(batch, &mut random));
    block.reduce(&Batches::new(matrix.reducers, kernel.gains_by_batches()), context)?;
    Ok(block)
}

pub fn needed_reducers<K: BlockKernel>(
    matrix: &Matrix<'_, Entry<K>>,
    kernel: &K,
    context: &Context,
) -> Result<Vec<bool>> {
    Ok(reduced_combinations(matrix, kernel, context)?.into_needed())
}

pub fn remainder_of_combination<K: BlockKernel>(
    matrix: &Matrix<'_, Entry<K>>,
    kernel: &K,
    context: &Context,
) -> Result<Reduced<Entry<K>>> {
    let dense = reduced_combinations(matrix, kernel, context)?.take(1);
    Ok(dense.sparse_row(0, matrix.reducers.len(), kernel.field().zero(), Reduced::default()))
}

/// Whether so few rows of a block were independent that group tests pay.
pub fn are_scarce(independent: usize, lanes: usize) -> bool {
    independent < (lanes / 8).max(2)
}

/// So many of the `candidates` that are independent modulo the reducers and the `pivots`.
///
/// They hide among many that are not, and are found by testing whole groups, each as one random combination.
pub fn independent_rows<K: BlockKernel>(
    block: &mut Block<'_, K>,
    batches: &Batches,
    mut pivots: Vec<Arc<Pivots<Entry<K>>>>,
    mut candidates: Vec<u32>,
    rank: usize,
    context: &Context,
) -> Result<Vec<u32>> {
    let (matrix, kernel, mut random) = (block.matrix, block.kernel, context.random());
    let lanes = kernel.lanes();
    // Gives the rows of the groups that are independent, and adds those groups' pivots.
    let mut keep_independent = |groups: &[&[u32]],
                                pivots: &mut Vec<Arc<Pivots<Entry<K>>>>|
     -> Result<Vec<u32>> {
        for (lane, group) in groups.iter().enumerate() {
            group.iter().for_each(|&row| block.add_to_lane(lane, &matrix.rows[row as usize], &mut random));
        }
        block.reduce(batches, context)?;
        block.reduce_by_pivots(pivots, context)?;
        let (mut kept, mut groups) = (Vec::new(), groups.iter());
        let rows = block.take(groups.len());
        pivots.push(Arc::new(rows.into_pivots(kernel.field(), context, &mut |independent| {
            kept.extend(groups.next().filter(|_| independent).into_iter().copied().flatten())
        })));
        Ok(kept)
    };
    let (mut chosen, mut scarce) = (Vec::new(), true);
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
            scarce = are_scarce(kept.len(), lanes);
            chosen.extend(kept);
        }
    }
    Ok(chosen)
}
