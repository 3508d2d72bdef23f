//! Chooses between two methods that give the same answers. The sparse one reduces a row at a time and
//! pays only for the entries it meets. The blocked one reduces many rows at once in vector lanes, and
//! pays for the whole matrix on each pass. The first runs until it proves to be the dearer.

use super::leading_rows::leading_rows;
use super::matrix::{Matrix, Reduced, SpannedEchelon};
use super::row_field::{BlockedMethod, RowField, Search};
use super::sparse;
use crate::error::Result;
use crate::runtime::Context;

/// What a column costs the blocked method on each pass, in entries of the sparse method: a cache line.
const COLUMN_COST: usize = 8;
/// What a column costs it once, to group the reducers and to allocate a block.
const PLANNING_COST: usize = 24;
/// About one row in so many survives, in the systems that are worth the trouble.
const ROWS_PER_SURVIVOR: usize = 8;
/// A row with more entries is sure to meet most of the reducers, so trying one alone is waste.
const LONG_ROW: usize = 200;

/// With more entries a column, even one row is reduced faster in a block.
const LONG_COLUMN: usize = 48;

type Rows<F> = Vec<Reduced<<F as crate::algebra::number::Domain>::Element>>;

type ByBlocks<'a, E> = &'a dyn Fn(&dyn BlockedMethod<E>) -> Result<SpannedEchelon<E>>;

pub struct Eliminator<F: RowField> {
    pub field: F,
    blocked: Option<Box<dyn BlockedMethod<F::Element>>>,
}

impl<F: RowField> Eliminator<F> {
    pub fn new(field: &F, context: &Context) -> Self {
        Self { field: field.clone(), blocked: field.blocked_method(context.instructions()) }
    }

    /// The sparse method's answer, or else the blocked one's. That makes a pass for each block of `rows`,
    /// and all those `times` over.
    fn cheaper(
        &self,
        matrix: &Matrix<'_, F::Element>,
        (rows, times): (usize, usize),
        context: &Context,
        by_blocks: ByBlocks<'_, F::Element>,
    ) -> Result<SpannedEchelon<F::Element>> {
        let sparsely = |budget| sparse::echelon(matrix, &self.field, budget, context);
        let Some(blocked) = self.blocked.as_deref() else {
            return Ok(sparsely(usize::MAX)?.unwrap_or_default());
        };
        let (count, passes) = (matrix.rows.len(), times * rows.div_ceil(blocked.lanes()));
        let cost =
            passes * (matrix.entries() / 2 + COLUMN_COST * matrix.width) + PLANNING_COST * matrix.width;
        let of_rows: usize = matrix.rows.iter().map(|row| row.tail.len()).sum();
        let has_long_rows = count > 2 && of_rows > LONG_ROW * count && matrix.reducers.len() > count;
        if !has_long_rows && let Some(found) = sparsely(cost)? {
            return Ok(found);
        }
        by_blocks(blocked)
    }

    /// Some rows that are independent, if they are cheap to find.
    fn likely_rows(
        &self,
        lanes: usize,
        matrix: &Matrix<'_, F::Element>,
        context: &Context,
    ) -> Result<Vec<u32>> {
        let passes = matrix.rows.len() / (ROWS_PER_SURVIVOR * lanes);
        let cost = passes * (matrix.entries() / 2 + COLUMN_COST * matrix.width);
        if passes > 0 { leading_rows(matrix, &self.field, cost, context) } else { Ok(Vec::new()) }
    }

    /// The reduced echelon form of the rows modulo the reducers, by increasing leading column.
    /// `rank`, if it is known, ends the search without any chance of error.
    pub fn echelon(
        &self,
        matrix: &Matrix<'_, F::Element>,
        rank: Option<usize>,
        context: &Context,
    ) -> Result<Rows<F>> {
        if context.wants_proof() {
            return self.exact_echelon(matrix, context);
        }
        if self.blocked.is_none() {
            let cost = (1 + matrix.rows.len() / ROWS_PER_SURVIVOR) * matrix.entries();
            return match sparse::echelon(matrix, &self.field, cost, context)? {
                Some((rows, _)) => Ok(rows),
                None => sparse::random_echelon(matrix, &self.field, rank, context),
            };
        }
        let by_blocks = |blocked: &dyn BlockedMethod<_>| {
            let likely = &self.likely_rows(blocked.lanes(), matrix, context)?;
            Ok((blocked.echelon(matrix, Search::Random { rank, likely }, context)?, Vec::new()))
        };
        Ok(self.cheaper(matrix, (1 + matrix.rows.len() / ROWS_PER_SURVIVOR, 1), context, &by_blocks)?.0)
    }

    /// As [`Self::echelon`], with no random choice.
    pub fn exact_echelon(&self, matrix: &Matrix<'_, F::Element>, context: &Context) -> Result<Rows<F>> {
        let by_blocks = |blocked: &dyn BlockedMethod<_>| {
            Ok((blocked.echelon(matrix, Search::EveryRow, context)?, Vec::new()))
        };
        Ok(self.cheaper(matrix, (matrix.rows.len(), 1), context, &by_blocks)?.0)
    }

    /// The echelon form, and as many of the rows as it has that span it.
    pub fn echelon_and_origins(
        &self,
        matrix: &Matrix<'_, F::Element>,
        rank: Option<usize>,
        context: &Context,
    ) -> Result<SpannedEchelon<F::Element>> {
        // The search for the rows takes about as long as the echelon form.
        self.cheaper(matrix, (1 + matrix.rows.len() / ROWS_PER_SURVIVOR, 2), context, &|blocked| {
            let likely = self.likely_rows(blocked.lanes(), matrix, context)?;
            match blocked.echelon_and_origins(matrix, (rank, &likely), context)? {
                Some(found) => Ok(found),
                None => Ok(sparse::echelon(matrix, &self.field, usize::MAX, context)?.unwrap_or_default()),
            }
        })
    }

    /// Whether all rows seem to reduce to the span of an echelon form. If they do not, they seem to with a chance of
    /// about 1/p.
    pub fn seems_spanned(
        &self,
        matrix: &Matrix<'_, F::Element>,
        echelon: &[Reduced<F::Element>],
        context: &Context,
    ) -> Result<bool> {
        let has_long_rows = matrix.entries() > LONG_COLUMN * matrix.width;
        let by_blocks = self.blocked.as_deref().filter(|_| has_long_rows);
        let remainder = match by_blocks.map(|blocked| blocked.remainder_of_combination(matrix, context)) {
            Some(Err(error)) => return Err(error),
            Some(Ok(Some(remainder))) => remainder,
            _ => sparse::remainder_of_combination(matrix, &self.field, context),
        };
        Ok(sparse::is_spanned(&remainder, echelon, matrix.free_columns(), &self.field))
    }

    /// For each reducer, whether some row may need it.
    pub fn needed_reducers(&self, matrix: &Matrix<'_, F::Element>, context: &Context) -> Result<Vec<bool>> {
        match &self.blocked {
            Some(blocked) => blocked.needed_reducers(matrix, context),
            None => Ok(vec![true; matrix.reducers.len()]),
        }
    }

    /// The remainder of each row modulo the reducers.
    pub fn remainders(&self, matrix: &Matrix<'_, F::Element>, context: &Context) -> Result<Rows<F>> {
        let sparsely = |budget| sparse::remainders(matrix, &self.field, budget, context);
        let Some(blocked) = &self.blocked else { return Ok(sparsely(usize::MAX)?.unwrap_or_default()) };
        let of_reducers: usize = matrix.reducers.iter().map(|row| row.tail.len()).sum();
        let passes = matrix.rows.len().div_ceil(blocked.lanes());
        // Each entry is also loaded into its lane, and taken out again.
        let cost = 3 * matrix.entries() + passes * (of_reducers + COLUMN_COST * matrix.width);
        sparsely(cost)?.map_or_else(|| blocked.remainders(matrix, context), Ok)
    }
}
