//! A block of rows stored interleaved by column, and what can be done to it.
//!
//! A [`Cell`], or a few, hold a column's entry for every row of the block. Subtracting a multiple of a
//! reducer from all of them is then one broadcast and a few contiguous multiply-adds an entry.

use super::batches::{Batches, stretch};
use super::block_kernel::{BlockKernel, Entry};
use crate::algebra::linalg::echelon::Echelon;
use crate::algebra::linalg::kernel::{BATCH, Cell, prefetch};
use crate::algebra::linalg::{Matrix, NO_LEAD, Reduced, Row};
use crate::algebra::number::{DenseField, Domain, FiniteField};
use crate::error::Result;
use crate::runtime::{Context, Pages, Random};
use smallvec::SmallVec;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A short row takes about this fraction of a trip to memory.
const ROWS_AHEAD: usize = 8;
/// Along a longer row the processor overlaps the misses by itself.
const SHORT_ROW: usize = 128;

/// Rows taken out of a block, dense over the columns in which any of them is not zero.
pub struct DenseRows<E> {
    pub columns: Vec<u32>,
    pub rows: Vec<Vec<E>>,
}

/// Monic rows, each zero in the leading columns of the others. Those columns are left out.
pub struct Pivots<E> {
    pub leads: Vec<u32>,
    pub tails: DenseRows<E>,
}

impl<E: Copy + PartialEq> DenseRows<E> {
    /// Gauss–Jordan elimination. `on_row` hears, row by row, whether it was independent.
    pub fn into_pivots(
        self,
        field: &impl DenseField<Element = E>,
        context: &Context,
        on_row: &mut dyn FnMut(bool),
    ) -> Pivots<E> {
        let mut echelon = Echelon::new(field, context.instructions());
        self.rows.into_iter().for_each(|row| on_row(echelon.insert(row)));
        let echelon = echelon.into_reduced(self.columns.len());
        let mut positions: Vec<usize> = echelon.iter().map(|&(lead, _)| lead).collect();
        let leads = positions.iter().map(|&position| self.columns[position]).collect();
        positions.sort_unstable();
        let rows = echelon.into_iter().map(|(_, row)| without(row, &positions)).collect();
        Pivots { leads, tails: DenseRows { columns: without(self.columns, &positions), rows } }
    }

    /// One row, after the entries that `start` already has.
    pub fn sparse_row(&self, row: usize, first_free: usize, zero: E, mut start: Reduced<E>) -> Reduced<E> {
        let values = &self.rows[row];
        let terms = values.iter().filter(|&&value| value != zero).count();
        start.columns.reserve_exact(terms);
        start.values.reserve_exact(terms);
        for (&column, &value) in self.columns.iter().zip(values).filter(|&(_, &value)| value != zero) {
            start.columns.push(column - first_free as u32);
            start.values.push(value);
        }
        start
    }
}

/// Removes the entries at the given increasing positions.
fn without<T: Copy>(mut items: Vec<T>, positions: &[usize]) -> Vec<T> {
    for (removed, &position) in positions.iter().enumerate() {
        let next = positions.get(removed + 1).copied().unwrap_or(items.len());
        items.copy_within(position + 1..next, position - removed);
    }
    items.truncate(items.len() - positions.len());
    items
}

/// Invariant: a block is all zero when new and after [`Block::take`].
pub struct Block<'a, K: BlockKernel> {
    pub matrix: &'a Matrix<'a, Entry<K>>,
    pub kernel: &'a K,
    /// The columns, then [`BATCH`] more for the multipliers of rows being loaded.
    cells: Pages<Cell>,
    /// For each reducer, whether any row needs it.
    needed: Vec<bool>,
}

/// Rows and cells are transposed this many columns at a time, which stay in the nearest cache.
const TILE: usize = 128;
/// More cells than this outgrow the caches of one core.
const UNCACHED: usize = 1 << 15;

type Operands<'a, E> = SmallVec<[(u32, &'a [E]); BATCH]>;

/// The cells of a column.
#[inline(always)]
pub fn column_of<'c>(kernel: &impl BlockKernel, cells: &'c mut [Cell], column: u32) -> &'c mut [Cell] {
    &mut cells[column as usize * kernel.stride()..][..kernel.stride()]
}

#[inline(always)]
pub fn is_zero(column: &[Cell]) -> bool {
    column.iter().all(Cell::is_zero)
}

impl<'a, K: BlockKernel> Block<'a, K> {
    pub fn new(matrix: &'a Matrix<'a, Entry<K>>, kernel: &'a K) -> Self {
        let cells = Pages::zeroed((matrix.width + BATCH) * kernel.stride());
        Self { matrix, kernel, cells, needed: vec![false; matrix.reducers.len()] }
    }

    #[inline(always)]
    fn column(&mut self, column: u32) -> &mut [Cell] {
        column_of(self.kernel, &mut self.cells, column)
    }

    pub fn clear(&mut self) {
        self.cells.fill(Cell::ZERO);
    }

    /// Loads rows of the matrix, one a lane.
    pub fn load_rows(&mut self, rows: &[Row<'_, Entry<K>>]) {
        let (kernel, cells) = (self.kernel, &mut *self.cells);
        for (lane, row) in rows.iter().enumerate() {
            if row.lead != NO_LEAD {
                kernel.set_lane(column_of(kernel, cells, row.lead), lane, &kernel.field().one());
            }
            let entries = row.columns.iter().zip(row.tail);
            entries
                .for_each(|(&column, value)| kernel.set_lane(column_of(kernel, cells, column), lane, value));
        }
    }

    pub fn load_dense(&mut self, dense: &DenseRows<Entry<K>>) {
        let (kernel, cells) = (self.kernel, &mut *self.cells);
        for (start, tile) in (0..).step_by(TILE).zip(dense.columns.chunks(TILE)) {
            for (lane, row) in dense.rows.iter().enumerate() {
                let entries = tile.iter().zip(&row[start..]);
                entries.for_each(|(&column, value)| {
                    kernel.set_lane(column_of(kernel, cells, column), lane, value)
                });
            }
        }
    }

    /// Applies the part of a batch that its first rows, `joined`, have and the next one lacks.
    #[inline]
    fn apply_stretch(
        &mut self,
        rows: &[Row<'_, Entry<K>>],
        joined: &[u32],
        next: Option<&u32>,
        source: impl Fn(usize, u32) -> Option<u32>,
    ) {
        let (mut operands, mut count) = ([(0, &[][..]); BATCH], 0);
        let (columns, tail_of) = stretch(rows, joined, next);
        if columns.is_empty() {
            return;
        }
        for (place, &member) in joined.iter().enumerate() {
            if let Some(source) = source(place, member) {
                operands[count] = (source, tail_of(member));
                count += 1;
            }
        }
        self.kernel.eliminate(&mut self.cells, &operands[..count], columns);
    }

    /// Subtracts a multiplier from the leading column of a row, if it has one.
    fn apply_lead(&mut self, source: u32, lead: u32) {
        if lead != NO_LEAD {
            self.kernel.eliminate(&mut self.cells, &[(source, &[self.kernel.field().one()])], &[lead]);
        }
    }

    /// Adds to each lane its own uniformly random combination of a batch of the matrix's rows.
    pub fn add_random_combination(&mut self, batch: &[u32], random: &mut Random) {
        let Matrix { rows, width, .. } = *self.matrix;
        for (place, &member) in batch.iter().enumerate() {
            let source = (width + place) as u32;
            self.kernel.random_multiplier(self.column(source), random);
            self.apply_lead(source, rows[member as usize].lead);
            self.apply_stretch(rows, &batch[..=place], batch.get(place + 1), |place, _| {
                Some((width + place) as u32)
            });
        }
    }

    /// Adds to one lane a random multiple of a row.
    pub fn add_to_lane(&mut self, lane: usize, row: &Row<'_, Entry<K>>, random: &mut Random) {
        let (source, kernel) = (self.matrix.width as u32, self.kernel);
        let multiplier = self.column(source);
        multiplier.fill(Cell::ZERO);
        kernel.set_lane(multiplier, lane, &kernel.field().random(random));
        kernel.make_multiplier(multiplier);
        self.apply_lead(source, row.lead);
        kernel.eliminate(&mut self.cells, &[(source, row.tail)], row.columns);
    }

    /// For each reducer, whether the last [`Self::reduce`] used it.
    pub fn into_needed(self) -> Vec<bool> {
        self.needed
    }

    /// Clears the columns of the matrix's reducers, which `batches` groups.
    pub fn reduce(&mut self, batches: &Batches, context: &Context) -> Result<()> {
        self.reduce_unless(&AtomicBool::new(false), batches, context)
    }

    /// The same, but it stops half way once the result is `unwanted`.
    pub fn reduce_unless(
        &mut self,
        unwanted: &AtomicBool,
        batches: &Batches,
        context: &Context,
    ) -> Result<()> {
        let (reducers, kernel) = (self.matrix.reducers, self.kernel);
        let mut needed = std::mem::take(&mut self.needed);
        for (index, reducer) in reducers.iter().enumerate() {
            context.check()?;
            if unwanted.load(Ordering::Relaxed) {
                break;
            }
            let (cells, column) = (&mut *self.cells, index as u32);
            // Rows lie anywhere in memory, and a short one ends before the processor looks ahead.
            if let Some(later) = reducers.get(index + ROWS_AHEAD) {
                later.columns.iter().step_by(16).take(3).for_each(prefetch);
                later
                    .tail
                    .iter()
                    .step_by(size_of::<Cell>() / size_of::<Entry<K>>())
                    .take(3)
                    .for_each(prefetch);
            }
            if let Some(soon) = reducers
                .get(index + 2)
                .filter(|soon| soon.columns.len() < SHORT_ROW && cells.len() > UNCACHED)
            {
                soon.columns
                    .iter()
                    .for_each(|&column| column_of(kernel, cells, column).iter().for_each(prefetch));
            }
            let own = column_of(kernel, cells, column);
            needed[index] = !is_zero(own);
            if needed[index] {
                kernel.make_multiplier(own);
            }
            match batches.around(index) {
                ([_], None) if needed[index] => {
                    self.eliminate_and_clear(&[(column, reducer.tail)], reducer.columns)
                }
                ([_], None) => {}
                (joined, next) => {
                    self.apply_stretch(reducers, joined, next, |_, member| {
                        needed[member as usize].then_some(member)
                    });
                    if next.is_none() {
                        joined.iter().for_each(|&member| self.column(member).fill(Cell::ZERO));
                    }
                }
            }
        }
        self.needed = needed;
        Ok(())
    }

    #[inline]
    fn eliminate_and_clear(&mut self, operands: &[(u32, &[Entry<K>])], columns: &[u32]) {
        self.kernel.eliminate(&mut self.cells, operands, columns);
        operands.iter().for_each(|&(source, _)| self.column(source).fill(Cell::ZERO));
    }

    /// Clears the leading columns of the pivots. Each set must be zero in those of the earlier sets.
    pub fn reduce_by_pivots(&mut self, sets: &[Arc<Pivots<Entry<K>>>], context: &Context) -> Result<()> {
        for pivots in sets {
            context.check()?;
            let mut operands = Operands::new();
            for (&lead, row) in pivots.leads.iter().zip(&pivots.tails.rows) {
                if !is_zero(self.column(lead)) {
                    self.kernel.make_multiplier(self.column(lead));
                    operands.push((lead, &row[..]));
                }
                if operands.len() == BATCH {
                    self.eliminate_and_clear(&operands, &pivots.tails.columns);
                    operands.clear();
                }
            }
            self.eliminate_and_clear(&operands, &pivots.tails.columns);
        }
        Ok(())
    }

    /// Moves out the first `lanes` rows, which must be reduced and the only ones loaded.
    pub fn take(&mut self, lanes: usize) -> DenseRows<Entry<K>> {
        let (kernel, cells) = (self.kernel, &mut *self.cells);
        let free = self.matrix.reducers.len() as u32..self.matrix.width as u32;
        let columns: Vec<u32> = free.filter(|&column| !is_zero(column_of(kernel, cells, column))).collect();
        let mut rows: Vec<Vec<_>> = (0..lanes).map(|_| Vec::with_capacity(columns.len())).collect();
        for tile in columns.chunks(TILE) {
            tile.iter().for_each(|&column| kernel.settle(column_of(kernel, cells, column)));
            for (lane, row) in rows.iter_mut().enumerate() {
                row.extend(tile.iter().map(|&column| kernel.lane(column_of(kernel, cells, column), lane)));
            }
            tile.iter().for_each(|&column| column_of(kernel, cells, column).fill(Cell::ZERO));
        }
        DenseRows { columns, rows }
    }
}
