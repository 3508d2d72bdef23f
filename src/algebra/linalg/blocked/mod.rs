//! Elimination of a block of rows at a time, with one row in each lane of the vectors.

mod batches;
mod binary_kernel;
mod bits;
mod block;
mod block_kernel;
mod digit_kernel;
mod echelon;
mod lanewise;
mod origins;
mod powers;
mod tiles;
mod word_kernel;

pub use bits::BitRows;
pub use block_kernel::BlockKernel;
pub use lanewise::LanewiseEliminator;
pub use word_kernel::WordKernel;

use super::matrix::{Matrix, Product, Reduced, SpannedEchelon};
use super::row_field::{BlockedMethod, Listener, Search};
use crate::error::Result;
use crate::runtime::{Context, Random};
use block_kernel::Entry;

/// The blocked method on one kernel.
pub struct Blocks<K>(pub K);

impl<K: BlockKernel> BlockedMethod<Entry<K>> for Blocks<K> {
    fn lanes(&self) -> usize {
        self.0.lanes()
    }

    fn echelon(
        &self,
        matrix: &Matrix<'_, Entry<K>>,
        search: Search<'_>,
        context: &Context,
    ) -> Result<Vec<Reduced<Entry<K>>>> {
        echelon::echelon(matrix, search, &self.0, context)
    }

    fn remainders(&self, matrix: &Matrix<'_, Entry<K>>, context: &Context) -> Result<Vec<Reduced<Entry<K>>>> {
        echelon::remainders(matrix, &self.0, context)
    }

    fn echelon_and_origins(
        &self,
        matrix: &Matrix<'_, Entry<K>>,
        (rank, likely): (Option<usize>, &[u32]),
        context: &Context,
    ) -> Result<Option<SpannedEchelon<Entry<K>>>> {
        echelon::echelon_and_origins(matrix, rank, likely, &self.0, context).map(Some)
    }

    fn remainder_of_combination(
        &self,
        matrix: &Matrix<'_, Entry<K>>,
        context: &Context,
    ) -> Result<Option<Reduced<Entry<K>>>> {
        origins::remainder_of_combination(matrix, &self.0, context).map(Some)
    }

    fn project_powers(
        &self,
        map: &[Product<'_, Entry<K>>],
        observed: &[Vec<Entry<K>>],
        random: &mut Random,
        next: Listener<'_, Entry<K>>,
        context: &Context,
    ) -> Result<bool> {
        powers::project_powers(map, observed, &self.0, random, next, context).map(|()| true)
    }

    fn combinations(&self, coefficients: &[&[Entry<K>]], rows: &[&[Entry<K>]]) -> Vec<Vec<Entry<K>>> {
        tiles::combinations(&self.0, coefficients, rows)
    }

    fn needed_reducers(&self, matrix: &Matrix<'_, Entry<K>>, context: &Context) -> Result<Vec<bool>> {
        origins::needed_reducers(matrix, &self.0, context)
    }
}
