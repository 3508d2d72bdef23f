//! Elimination modulo a prime below 2^31, a block of rows at a time.

mod batches;
mod block;
mod echelon;
mod origins;

use super::kernel::Kernel;
use super::matrix::{Matrix, Reduced};
use super::row_field::{BlockedMethod, RowField, Search};
use crate::algebra::number::SmallPrime;
use crate::error::Result;
use crate::runtime::{Context, Instructions};

impl RowField for SmallPrime {
    /// Within ±p².
    type Sum = i64;

    #[inline(always)]
    fn accumulate(&self, sum: &mut i64, a: &i32, b: &i32) {
        *sum = self.fold(*sum - i64::from(*a) * i64::from(*b));
    }

    #[inline(always)]
    fn residue(&self, sum: i64) -> i32 {
        self.reduce(sum)
    }

    fn blocked_method(&self, instructions: Instructions) -> Option<Box<dyn BlockedMethod<i32>>> {
        Some(Box::new(Kernel::new(*self, instructions)))
    }
}

impl BlockedMethod<i32> for Kernel {
    fn lanes(&self) -> usize {
        Kernel::lanes(self)
    }

    fn echelon(&self, matrix: &Matrix<'_>, search: Search, context: &Context) -> Result<Vec<Reduced>> {
        echelon::echelon(matrix, search, self, context)
    }

    fn remainders(&self, matrix: &Matrix<'_>, context: &Context) -> Result<Vec<Reduced>> {
        echelon::remainders(matrix, self, context)
    }

    fn independent_rows(&self, matrix: &Matrix<'_>, rank: usize, context: &Context) -> Result<Vec<u32>> {
        origins::independent_rows(matrix, rank, self, context)
    }

    fn needed_reducers(&self, matrix: &Matrix<'_>, context: &Context) -> Result<Vec<bool>> {
        origins::needed_reducers(matrix, self, context)
    }
}
