//! Linear algebra over GF(p), p < 2^31, on the matrices of F4. It knows columns, not monomials.
//!
//! Two methods give the same answers. [`sparse`] reduces one row at a time and pays only for the
//! entries it meets. [`blocked`] reduces many rows at once in vector lanes and pays for the whole
//! matrix on each pass. The first runs until it proves to be the dearer one.

mod batches;
mod block;
mod blocked;
mod echelon;
mod kernel;
mod origins;
mod sparse;
#[cfg(test)]
mod tests;
mod vector;

pub use echelon::Echelon;
pub use kernel::{Kernel, kernel_rates};
pub use vector::{DenseField, VectorArithmetic};

use crate::error::Result;
use crate::runtime::Context;
use blocked::Search;

/// A row whose coefficients are borrowed from a polynomial.
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    /// A column that holds 1, or [`Row::NO_LEAD`].
    pub lead: u32,
    /// The other entries, which may include zeros.
    pub tail: &'a [i32],
    /// Their columns. Rows whose columns end at the same address can be applied together.
    pub columns: &'a [u32],
}

impl Row<'_> {
    pub const NO_LEAD: u32 = u32::MAX;
}

/// Rows to reduce, and their reducers.
///
/// Invariant: reducer `i` leads in column `i`, and its tail lies in later columns. The columns
/// after those of the reducers are *free*.
#[derive(Clone, Copy)]
pub struct Matrix<'a> {
    pub reducers: &'a [Row<'a>],
    pub rows: &'a [Row<'a>],
    pub width: usize,
}

/// The non-zero entries of a reduced row, by increasing column, counted from the first free one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reduced {
    pub columns: Vec<u32>,
    pub values: Vec<i32>,
}

impl Matrix<'_> {
    fn free_columns(&self) -> usize {
        self.width - self.reducers.len()
    }

    pub fn entries(&self) -> usize {
        self.reducers.iter().chain(self.rows).map(|row| row.tail.len() + 1).sum()
    }

    /// The sparse method's echelon form and the rows that span it, unless the blocked method is the
    /// cheaper for so many passes.
    fn sparse_echelon(
        &self,
        passes: usize,
        kernel: &Kernel,
        context: &Context,
    ) -> Result<Option<(Vec<Reduced>, Vec<u32>)>> {
        let cost = passes * (self.entries() / 2 + COLUMN_COST * self.width) + PLANNING_COST * self.width;
        if self.has_long_rows() { Ok(None) } else { sparse::echelon(self, kernel.field(), cost, context) }
    }

    fn likely_passes(&self, kernel: &Kernel) -> usize {
        // About one row in eight survives, in the systems that are worth the trouble.
        1 + self.rows.len() / (8 * kernel.lanes())
    }

    /// The reduced echelon form of the rows modulo the reducers, by increasing leading column.
    /// `rank`, if it is known, ends the search without any chance of error.
    pub fn echelon(&self, rank: Option<usize>, kernel: &Kernel, context: &Context) -> Result<Vec<Reduced>> {
        if context.wants_proof() {
            return self.exact_echelon(kernel, context);
        }
        match self.sparse_echelon(self.likely_passes(kernel), kernel, context)? {
            Some((echelon, _)) => Ok(echelon),
            None => blocked::echelon(self, Search::Random(rank), kernel, context),
        }
    }

    /// As [`Self::echelon`], with no random choice.
    pub fn exact_echelon(&self, kernel: &Kernel, context: &Context) -> Result<Vec<Reduced>> {
        match self.sparse_echelon(self.rows.len().div_ceil(kernel.lanes()), kernel, context)? {
            Some((echelon, _)) => Ok(echelon),
            None => blocked::echelon(self, Search::EveryRow, kernel, context),
        }
    }

    /// The echelon form, and as many of the rows as it has that span it.
    pub fn echelon_and_origins(
        &self,
        rank: Option<usize>,
        kernel: &Kernel,
        context: &Context,
    ) -> Result<(Vec<Reduced>, Vec<u32>)> {
        if let Some(both) = self.sparse_echelon(3 * self.likely_passes(kernel), kernel, context)? {
            return Ok(both);
        }
        let echelon = blocked::echelon(self, Search::Random(rank), kernel, context)?;
        let origins = origins::independent_rows(self, echelon.len(), kernel, context)?;
        Ok((echelon, origins))
    }

    /// Whether the rows all seem to reduce to zero. If not, they seem to with a chance of about 1/p.
    pub fn seems_to_vanish(&self, kernel: &Kernel, context: &Context) -> bool {
        sparse::combination_vanishes(self, kernel.field(), context)
    }

    /// For each reducer, whether some row needs it.
    pub fn needed_reducers(&self, kernel: &Kernel, context: &Context) -> Result<Vec<bool>> {
        origins::needed_reducers(self, kernel, context)
    }

    /// Whether a row is sure to meet most of the reducers, so that trying one alone is waste.
    fn has_long_rows(&self) -> bool {
        let of_rows: usize = self.rows.iter().map(|row| row.tail.len()).sum();
        self.rows.len() > 2 && of_rows > 200 * self.rows.len() && self.reducers.len() > self.rows.len()
    }

    /// The remainder of each row modulo the reducers.
    pub fn remainders(&self, kernel: &Kernel, context: &Context) -> Result<Vec<Reduced>> {
        let of_reducers: usize = self.reducers.iter().map(|row| row.tail.len()).sum();
        let passes = self.rows.len().div_ceil(kernel.lanes());
        let cost = 3 * self.entries() + passes * (of_reducers + COLUMN_COST * self.width);
        match sparse::remainders(self, kernel.field(), cost, context)? {
            Some(rows) => Ok(rows),
            None => blocked::remainders(self, kernel, context),
        }
    }
}

// Costs of the blocked method, in units of one entry of the sparse method.
const COLUMN_COST: usize = 8;
const PLANNING_COST: usize = 24;
const SETUP_COST: usize = 2000;
