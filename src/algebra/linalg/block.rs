//! A block of rows stored interleaved by column, and what can be done to it.
//!
//! One [`Cell`] holds a column's entry for every row of the block. Subtracting a multiple of a
//! reducer from all of them is then one broadcast and a few contiguous multiply-adds an entry.

use super::kernel::{BATCH, Cell, Kernel};
use super::{Matrix, Reduced, Row};
use crate::algebra::coeff::Field;
use crate::algebra::context::Context;
use crate::algebra::error::Result;
use crate::algebra::random::Random;
use smallvec::SmallVec;
use std::ops::Range;

/// Groups of up to [`BATCH`] rows that share their last columns, longest row first.
pub struct Batches {
    members: Vec<u32>,
    pub groups: Vec<Range<u32>>,
}

impl Batches {
    pub fn new(rows: &[Row<'_>]) -> Self {
        let mut keyed: Vec<_> =
            (0u32..).zip(rows).map(|(index, row)| (row.end, !(row.tail.len() as u32), index)).collect();
        keyed.sort_unstable();
        let members: Vec<u32> = keyed.into_iter().map(|(_, _, index)| index).collect();
        let mut groups = Vec::new();
        let mut start = 0;
        while let Some(&first) = members.get(start) {
            let first = &rows[first as usize];
            let joins = |&&other: &&u32| {
                let other = &rows[other as usize];
                other.end == first.end && 4 * other.tail.len() > 3 * first.tail.len()
            };
            let end = start + 1 + members[start + 1..].iter().take(BATCH - 1).take_while(joins).count();
            groups.push(start as u32..end as u32);
            start = end;
        }
        Self { members, groups }
    }

    pub fn members(&self, group: &Range<u32>) -> &[u32] {
        &self.members[group.start as usize..group.end as usize]
    }
}

/// When to apply which part of each reducer.
///
/// The columns that a batch shares all lie after the lead of each member. So that part can wait
/// until the last member's multiplier is known, and the cells are then read and written only once.
pub struct Schedule {
    batches: Batches,
    steps: Vec<Step>,
}

#[derive(Clone, Default)]
struct Step {
    /// How many of the reducer's last entries wait for its batch.
    deferred: u32,
    /// The batch that this reducer completes, or an empty range.
    completes: Range<u32>,
}

impl Schedule {
    pub fn new(reducers: &[Row<'_>]) -> Self {
        let batches = Batches::new(reducers);
        let mut steps = vec![Step::default(); reducers.len()];
        for group in batches.groups.iter().filter(|group| group.len() > 1) {
            let members = batches.members(group);
            let shared = reducers[members[members.len() - 1] as usize].tail.len() as u32;
            members.iter().for_each(|&member| steps[member as usize].deferred = shared);
            let last = members.iter().copied().fold(0, u32::max);
            steps[last as usize].completes = group.clone();
        }
        Self { batches, steps }
    }
}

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
        let mut echelon: Vec<(usize, Vec<i32>)> = Vec::new();
        for mut row in self.rows {
            for (lead, pivot) in &echelon {
                let factor = row[*lead];
                kernel.subtract_multiple(&mut row[*lead..], &pivot[*lead..], factor);
            }
            let lead = row.iter().position(|&value| value != 0);
            on_row(lead.is_some());
            let Some(lead) = lead else { continue };
            let mut monic = vec![0; row.len()];
            let factor = kernel.field().neg(&kernel.field().inverse(&row[lead]));
            kernel.subtract_multiple(&mut monic[lead..], &row[lead..], factor);
            for (_, pivot) in &mut echelon {
                let factor = pivot[lead];
                kernel.subtract_multiple(&mut pivot[lead..], &monic[lead..], factor);
            }
            echelon.push((lead, monic));
        }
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
    cells: Vec<Cell>,
    /// For each reducer, whether any row needs it.
    needed: Vec<bool>,
}

type Operands<'a> = SmallVec<[(u32, &'a [i32]); BATCH]>;

impl<'a> Block<'a> {
    pub fn new(matrix: &'a Matrix<'a>, kernel: &'a Kernel) -> Self {
        let cells = vec![Cell::ZERO; matrix.width + BATCH];
        Self { matrix, kernel, cells, needed: vec![false; matrix.reducers.len()] }
    }

    fn put(&mut self, lane: usize, columns: &[u32], values: &[i32]) {
        for (&column, &value) in columns.iter().zip(values) {
            self.kernel.set_lane(&mut self.cells[column as usize], lane, value);
        }
    }

    /// Loads rows of the matrix, one a lane.
    pub fn load_rows(&mut self, rows: &[Row<'_>]) {
        for (lane, row) in rows.iter().enumerate() {
            if row.lead != Row::NO_LEAD {
                self.put(lane, &[row.lead], &[1]);
            }
            self.put(lane, self.matrix.tail_columns(row), row.tail);
        }
    }

    pub fn load_dense(&mut self, dense: &DenseRows) {
        for (position, &column) in dense.columns.iter().enumerate() {
            for (lane, row) in dense.rows.iter().enumerate() {
                self.kernel.set_lane(&mut self.cells[column as usize], lane, row[position]);
            }
        }
    }

    /// Adds to each lane its own uniformly random combination of a batch of the matrix's rows.
    pub fn add_random_combination(&mut self, batch: &[u32], random: &mut Random) {
        let matrix = self.matrix;
        let shortest = &matrix.rows[batch[batch.len() - 1] as usize];
        let mut operands = Operands::new();
        for (source, &member) in (matrix.width as u32..).zip(batch) {
            let row = &matrix.rows[member as usize];
            self.kernel.randomize(&mut self.cells[source as usize], random);
            if row.lead != Row::NO_LEAD {
                self.kernel.eliminate(&mut self.cells, &[(source, &[1])], &[row.lead]);
            }
            let (own, shared) = row.tail.split_at(row.tail.len() - shortest.tail.len());
            self.kernel.eliminate(&mut self.cells, &[(source, own)], &matrix.tail_columns(row)[..own.len()]);
            operands.push((source, shared));
        }
        self.kernel.eliminate(&mut self.cells, &operands, matrix.tail_columns(shortest));
    }

    /// Clears the columns of the matrix's reducers.
    pub fn reduce(&mut self, schedule: &Schedule, context: &Context) -> Result<()> {
        let (matrix, kernel) = (self.matrix, self.kernel);
        for (column, (reducer, step)) in matrix.reducers.iter().zip(&schedule.steps).enumerate() {
            context.check()?;
            let columns = matrix.tail_columns(reducer);
            let own = columns.len() - step.deferred as usize;
            self.needed[column] = kernel.settle(&mut self.cells[column]);
            if self.needed[column] {
                kernel.eliminate(&mut self.cells, &[(column as u32, &reducer.tail[..own])], &columns[..own]);
                if step.deferred == 0 {
                    self.cells[column] = Cell::ZERO;
                }
            }
            if !step.completes.is_empty() {
                let mut operands = Operands::new();
                for &member in schedule.batches.members(&step.completes) {
                    let tail = matrix.reducers[member as usize].tail;
                    if self.needed[member as usize] {
                        operands.push((member, &tail[tail.len() - step.deferred as usize..]));
                    }
                }
                self.eliminate_and_clear(&operands, &columns[own..]);
            }
        }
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
                if self.kernel.settle(&mut self.cells[lead as usize]) {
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
        let free = self.matrix.reducers.len() as u32..self.matrix.width as u32;
        let columns: Vec<u32> =
            free.filter(|&column| self.kernel.settle(&mut self.cells[column as usize])).collect();
        let mut rows = vec![vec![0; columns.len()]; lanes];
        for (position, &column) in columns.iter().enumerate() {
            let cell = std::mem::replace(&mut self.cells[column as usize], Cell::ZERO);
            for (lane, row) in rows.iter_mut().enumerate() {
                row[position] = self.kernel.lane(&cell, lane);
            }
        }
        DenseRows { columns, rows }
    }
}
