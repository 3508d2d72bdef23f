//! A block of rows stored interleaved by column, and what can be done to it.
//!
//! One [`Cell`] holds a column's entry for every row of the block. Subtracting a multiple of a
//! reducer from all of them is then one broadcast and a few contiguous multiply-adds an entry.

use super::batches::Batches;
use crate::algebra::linalg::echelon::Echelon;
use crate::algebra::linalg::kernel::{BATCH, Cell, Kernel, prefetch};
use crate::algebra::linalg::{Matrix, NO_LEAD, Reduced, Row};
use crate::error::Result;
use crate::runtime::{Context, Pages, Random};
use smallvec::SmallVec;

/// A short row takes about this fraction of a trip to memory.
const ROWS_AHEAD: usize = 8;
/// Along a longer row the processor overlaps the misses by itself.
const SHORT_ROW: usize = 128;

/// Rows taken out of a block, dense over the columns in which any of them is not zero.
#[derive(Default)]
pub struct DenseRows {
    columns: Vec<u32>,
    pub rows: Vec<Vec<i32>>,
}

/// Monic rows, each zero in the leading columns of the others. Those columns are left out.
pub struct Pivots {
    pub leads: Vec<u32>,
    pub tails: DenseRows,
}

impl DenseRows {
    /// Gauss–Jordan elimination. `on_row` hears, row by row, whether it was independent.
    pub fn into_pivots(self, kernel: &Kernel, mut on_row: impl FnMut(bool)) -> Pivots {
        let field = kernel.field();
        let mut echelon = Echelon::new(&field, kernel.instructions());
        self.rows.into_iter().for_each(|row| on_row(echelon.insert(row)));
        let echelon = echelon.into_reduced(self.columns.len());
        let mut positions: Vec<usize> = echelon.iter().map(|&(lead, _)| lead).collect();
        let leads = positions.iter().map(|&position| self.columns[position]).collect();
        positions.sort_unstable();
        let rows = echelon.into_iter().map(|(_, row)| without(row, &positions)).collect();
        Pivots { leads, tails: DenseRows { columns: without(self.columns, &positions), rows } }
    }

    /// One row, after the entries that `start` already has.
    pub fn sparse_row(&self, row: usize, first_free: usize, mut start: Reduced) -> Reduced {
        let values = &self.rows[row];
        let terms = values.iter().filter(|&&value| value != 0).count();
        start.columns.reserve_exact(terms);
        start.values.reserve_exact(terms);
        for (&column, &value) in self.columns.iter().zip(values).filter(|&(_, &value)| value != 0) {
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
pub struct Block<'a> {
    matrix: &'a Matrix<'a>,
    kernel: &'a Kernel,
    /// A cell a column, then [`BATCH`] more for the multipliers of rows being loaded.
    cells: Pages<Cell>,
    /// For each reducer, whether any row needs it.
    needed: Vec<bool>,
}

/// Rows and cells are transposed this many columns at a time, which stay in the nearest cache.
const TILE: usize = 128;
/// More cells than this outgrow the caches of one core.
const UNCACHED: usize = 1 << 15;

type Operands<'a> = SmallVec<[(u32, &'a [i32]); BATCH]>;

impl<'a> Block<'a> {
    pub fn new(matrix: &'a Matrix<'a>, kernel: &'a Kernel) -> Self {
        let cells = Pages::zeroed(matrix.width + BATCH);
        Self { matrix, kernel, cells, needed: vec![false; matrix.reducers.len()] }
    }

    /// Loads rows of the matrix, one a lane.
    pub fn load_rows(&mut self, rows: &[Row<'_>]) {
        let (kernel, cells) = (self.kernel, &mut *self.cells);
        for (lane, row) in rows.iter().enumerate() {
            if row.lead != NO_LEAD {
                kernel.set_lane(&mut cells[row.lead as usize], lane, 1);
            }
            row.columns
                .iter()
                .zip(row.tail)
                .for_each(|(&column, &value)| kernel.set_lane(&mut cells[column as usize], lane, value));
        }
    }

    pub fn load_dense(&mut self, dense: &DenseRows) {
        let (kernel, cells) = (self.kernel, &mut *self.cells);
        for (start, tile) in (0..).step_by(TILE).zip(dense.columns.chunks(TILE)) {
            for (lane, row) in dense.rows.iter().enumerate() {
                tile.iter()
                    .zip(&row[start..])
                    .for_each(|(&column, &value)| kernel.set_lane(&mut cells[column as usize], lane, value));
            }
        }
    }

    /// Applies the part of a batch that its first rows, `joined`, have and the next one lacks.
    #[inline]
    fn apply_stretch(
        &mut self,
        rows: &[Row<'_>],
        joined: &[u32],
        next: Option<&u32>,
        source: impl Fn(usize, u32) -> Option<u32>,
    ) {
        let last = &rows[joined[joined.len() - 1] as usize];
        let stretch = last.tail.len() - next.map_or(0, |&next| rows[next as usize].tail.len());
        if stretch == 0 {
            return;
        }
        let mut operands = [(0, &[][..]); BATCH];
        let mut count = 0;
        for (place, &member) in joined.iter().enumerate() {
            if let Some(source) = source(place, member) {
                let tail = rows[member as usize].tail;
                operands[count] = (source, &tail[tail.len() - last.tail.len()..]);
                count += 1;
            }
        }
        self.kernel.eliminate(&mut self.cells, &operands[..count], &last.columns[..stretch]);
    }

    /// Adds to each lane its own uniformly random combination of a batch of the matrix's rows.
    pub fn add_random_combination(&mut self, batch: &[u32], random: &mut Random) {
        let Matrix { rows, width, .. } = *self.matrix;
        for (place, &member) in batch.iter().enumerate() {
            self.kernel.random_multiplier(&mut self.cells[width + place], random);
            let lead = rows[member as usize].lead;
            if lead != NO_LEAD {
                self.kernel.eliminate(&mut self.cells, &[((width + place) as u32, &[1])], &[lead]);
            }
            self.apply_stretch(rows, &batch[..=place], batch.get(place + 1), |place, _| {
                Some((width + place) as u32)
            });
        }
    }

    /// Adds to one lane a random multiple of a row.
    pub fn add_to_lane(&mut self, lane: usize, row: &Row<'_>, random: &mut Random) {
        let (source, field) = (self.matrix.width, self.kernel.field());
        self.cells[source] = Cell::ZERO;
        self.kernel.set_lane(
            &mut self.cells[source],
            lane,
            field.centre(random.below(field.modulus().into()) as i32),
        );
        self.kernel.make_multiplier(&mut self.cells[source]);
        if row.lead != NO_LEAD {
            self.kernel.eliminate(&mut self.cells, &[(source as u32, &[1])], &[row.lead]);
        }
        self.kernel.eliminate(&mut self.cells, &[(source as u32, row.tail)], row.columns);
    }

    /// For each reducer, whether the last [`Self::reduce`] used it.
    pub fn into_needed(self) -> Vec<bool> {
        self.needed
    }

    /// Clears the columns of the matrix's reducers, which `batches` groups.
    pub fn reduce(&mut self, batches: &Batches, context: &Context) -> Result<()> {
        let (reducers, kernel) = (self.matrix.reducers, self.kernel);
        let mut needed = std::mem::take(&mut self.needed);
        for (column, reducer) in reducers.iter().enumerate() {
            context.check()?;
            let cells = &mut *self.cells;
            // Rows lie anywhere in memory, and a short one ends before the processor looks ahead.
            if let Some(later) = reducers.get(column + ROWS_AHEAD) {
                later.columns.iter().step_by(16).take(3).for_each(prefetch);
                later.tail.iter().step_by(16).take(3).for_each(prefetch);
            }
            if let Some(soon) = reducers
                .get(column + 2)
                .filter(|soon| soon.columns.len() < SHORT_ROW && cells.len() > UNCACHED)
            {
                soon.columns.iter().filter_map(|&column| cells.get(column as usize)).for_each(prefetch);
            }
            needed[column] = !cells[column].is_zero();
            if needed[column] {
                kernel.make_multiplier(&mut cells[column]);
            }
            match batches.around(column) {
                ([_], None) if needed[column] => {
                    kernel.eliminate(cells, &[(column as u32, reducer.tail)], reducer.columns);
                    cells[column] = Cell::ZERO;
                }
                ([_], None) => {}
                (joined, next) => {
                    self.apply_stretch(reducers, joined, next, |_, member| {
                        needed[member as usize].then_some(member)
                    });
                    if next.is_none() {
                        joined.iter().for_each(|&member| self.cells[member as usize] = Cell::ZERO);
                    }
                }
            }
        }
        self.needed = needed;
        Ok(())
    }

    fn eliminate_and_clear(&mut self, operands: &[(u32, &[i32])], columns: &[u32]) {
        self.kernel.eliminate(&mut self.cells, operands, columns);
        operands.iter().for_each(|&(source, _)| self.cells[source as usize] = Cell::ZERO);
    }

    /// Clears the leading columns of the pivots. Each set must be zero in those of the earlier sets.
    pub fn reduce_by_pivots(&mut self, sets: &[Pivots], context: &Context) -> Result<()> {
        for pivots in sets {
            context.check()?;
            let mut operands = Operands::new();
            for (&lead, row) in pivots.leads.iter().zip(&pivots.tails.rows) {
                if !self.cells[lead as usize].is_zero() {
                    self.kernel.make_multiplier(&mut self.cells[lead as usize]);
                    operands.push((lead, row));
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
    pub fn take(&mut self, lanes: usize) -> DenseRows {
        let (kernel, cells) = (self.kernel, &mut *self.cells);
        let free = self.matrix.reducers.len() as u32..self.matrix.width as u32;
        let columns: Vec<u32> = free.filter(|&column| !cells[column as usize].is_zero()).collect();
        let mut rows: Vec<Vec<i32>> = (0..lanes).map(|_| Vec::with_capacity(columns.len())).collect();
        for tile in columns.chunks(TILE) {
            for (lane, row) in rows.iter_mut().enumerate() {
                row.extend(tile.iter().map(|&column| kernel.lane(&cells[column as usize], lane)));
            }
            tile.iter().for_each(|&column| cells[column as usize] = Cell::ZERO);
        }
        DenseRows { columns, rows }
    }
}
