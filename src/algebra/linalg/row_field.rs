//! What a field brings to the matrices of F4: its inner loops.

use super::matrix::{Matrix, Reduced};
use crate::algebra::number::FiniteField;
use crate::error::Result;
use crate::runtime::{Context, Instructions};

pub trait RowField: FiniteField + Clone {
    /// A sum of products that is not yet reduced. The default is zero.
    type Sum: Clone + Default + PartialEq;

    /// Subtracts a product from a sum.
    fn accumulate(&self, sum: &mut Self::Sum, a: &Self::Element, b: &Self::Element);
    fn residue(&self, sum: Self::Sum) -> Self::Element;

    /// Without one, rows are reduced one at a time.
    fn blocked_method(&self, _: Instructions) -> Option<Box<dyn BlockedMethod<Self::Element>>> {
        None
    }
}

/// How the pivots are found.
#[derive(Clone, Copy)]
pub enum Search {
    EveryRow,
    /// From random combinations; with the rank, if it is known.
    Random(Option<usize>),
}

/// Elimination of many rows at once. [`super::Eliminator`] says what each method gives.
pub trait BlockedMethod<E>: Sync {
    /// The number of rows in one pass.
    fn lanes(&self) -> usize;
    fn echelon(&self, matrix: &Matrix<'_, E>, search: Search, context: &Context) -> Result<Vec<Reduced<E>>>;
    fn remainders(&self, matrix: &Matrix<'_, E>, context: &Context) -> Result<Vec<Reduced<E>>>;
    /// So many rows that are independent modulo the reducers.
    fn independent_rows(&self, matrix: &Matrix<'_, E>, rank: usize, context: &Context) -> Result<Vec<u32>>;
    fn needed_reducers(&self, matrix: &Matrix<'_, E>, context: &Context) -> Result<Vec<bool>>;
}
