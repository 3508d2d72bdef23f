//! Elimination of a block of rows at a time, with one row in each lane of the vectors.

mod batches;
mod binary_kernel;
mod bits;
mod block;
mod block_kernel;
mod digit_kernel;
mod echelon;
mod origins;
mod powers;
mod tiles;
mod word_kernel;

pub use bits::BitRows;
pub use block_kernel::BlockKernel;
pub use word_kernel::WordKernel;

use super::matrix::{Matrix, Product, Reduced};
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

    fn independent_rows(
        &self,
        matrix: &Matrix<'_, Entry<K>>,
        rank: usize,
        context: &Context,
    ) -> Result<Option<Vec<u32>>> {
        origins::independent_rows(matrix, rank, &self.0, context).map(Some)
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
