//! Elimination of one row at a time, modulo another prime in each lane.
//!
//! It serves replays, whose results have known columns. A lane is *spoiled* once it takes another course than those.

use super::batches::{Batches, stretch};
use crate::algebra::linalg::kernel::{BATCH, Cell, LanewiseKernel};
use crate::algebra::linalg::{Matrix, NO_LEAD, Row};
use crate::algebra::number::Lanes;
use crate::error::Result;
use crate::runtime::{Context, SharedSort};

/// Up to a batch of monic rows, each zero in the leading columns of the others. Those columns are left out.
struct Pivots {
    leads: Vec<u32>,
    columns: Vec<u32>,
    rows: Vec<Vec<Cell>>,
}

pub struct LanewiseEliminator<'a> {
    kernel: &'a LanewiseKernel,
    context: &'a Context,
    /// The row at hand, and all zero between rows.
    cells: Vec<Cell>,
    /// Not zero in the spoiled lanes.
    spoiled: Cell,
}

impl<'a> LanewiseEliminator<'a> {
    pub fn new(kernel: &'a LanewiseKernel, context: &'a Context) -> Self {
        Self { kernel, context, cells: Vec::new(), spoiled: Cell::ZERO }
    }

    pub fn spoiled(&self) -> Lanes<bool> {
        self.spoiled.0.map(|lane| lane != 0)
    }

    /// Divides a row by an entry, which spoils the lanes in which that is zero.
    pub fn divide(&mut self, row: &mut [Cell], divisor: Cell) {
        self.spoiled.0.iter_mut().zip(divisor.0).for_each(|(lane, entry)| *lane |= i32::from(entry == 0));
        if divisor != self.kernel.one() {
            self.kernel.scale(row, &self.kernel.inverse(&divisor));
        }
    }

    fn load(&mut self, lead: u32, columns: &[u32], values: &[Cell]) {
        if lead != NO_LEAD {
            self.cells[lead as usize] = self.kernel.one();
        }
        columns.iter().zip(values).for_each(|(&column, value)| self.cells[column as usize] = *value);
    }

    /// Loads a row, and clears the columns of the reducers.
    fn reduce(&mut self, row: &Row<'_, Cell>, reducers: &[Row<'_, Cell>], batches: &Batches) -> Result<()> {
        self.context.check()?;
        self.load(row.lead, row.columns, row.tail);
        let first = row.columns.iter().fold(row.lead, |first, &column| first.min(column));
        let (cells, mut operands) = (&mut self.cells, [(Cell::ZERO, &[][..]); BATCH]);
        // Members of batches whose multipliers are not yet used up.
        let mut open = 0;
        for index in first as usize..reducers.len() {
            open += usize::from(!cells[index].is_zero());
            if open == 0 {
                continue;
            }
            let (joined, next) = batches.around(index);
            let ((columns, tail_of), mut count) = (stretch(reducers, joined, next), 0);
            if columns.is_empty() && next.is_some() {
                continue;
            }
            for &member in joined {
                let multiplier = &mut cells[member as usize];
                if !multiplier.is_zero() {
                    (operands[count], count) = ((*multiplier, tail_of(member)), count + 1);
                    if next.is_none() {
                        (*multiplier, open) = (Cell::ZERO, open - 1);
                    }
                }
            }
            self.kernel.eliminate(cells, &operands[..count], columns);
        }
        Ok(())
    }

    fn reduce_by_pivots(&mut self, sets: &[Pivots]) {
        let mut operands = [(Cell::ZERO, &[][..]); BATCH];
        for Pivots { leads, columns, rows } in sets {
            let mut count = 0;
            for (&lead, row) in leads.iter().zip(rows) {
                operands[count] = (std::mem::replace(&mut self.cells[lead as usize], Cell::ZERO), &row[..]);
                count += usize::from(!operands[count].0.is_zero());
            }
            self.kernel.eliminate(&mut self.cells, &operands[..count], columns);
        }
    }

    /// Moves out the entries in the expected free columns. Any other spoils its lane.
    fn take(&mut self, matrix: &Matrix<'_, Cell>, expected: &[u32]) -> Vec<Cell> {
        let free = &mut self.cells[matrix.reducers.len()..matrix.width];
        let values =
            expected.iter().map(|&at| std::mem::replace(&mut free[at as usize], Cell::ZERO)).collect();
        let others = free.iter().fold(Cell::ZERO, |others, &cell| others | cell);
        if !others.is_zero() {
            self.spoiled = self.spoiled | others;
            free.fill(Cell::ZERO);
        }
        values
    }

    /// Gauss–Jordan elimination of rows over the free columns. `None` if they are dependent in every lane.
    fn pivots(&mut self, mut rows: Vec<Vec<Cell>>, first_free: u32) -> Option<Pivots> {
        let keep = |rows: &mut [Vec<Cell>], places: &[u32]| {
            rows.iter_mut().for_each(|row| *row = places.iter().map(|&at| row[at as usize]).collect());
        };
        let is_used = |&at: &u32| rows.iter().any(|row| !row[at as usize].is_zero());
        let used: Vec<u32> = (0..rows[0].len() as u32).filter(is_used).collect();
        keep(&mut rows, &used);
        let (mut places, mut leads) = (Vec::from_iter(0..used.len() as u32), Vec::new());
        for index in 0..rows.len() {
            let mut pivot = std::mem::take(&mut rows[index]);
            let lead = pivot.iter().position(|cell| !cell.is_zero())?;
            let divisor = pivot[lead];
            self.divide(&mut pivot[lead..], divisor);
            for row in rows.iter_mut().filter(|row| row.get(lead).is_some_and(|cell| !cell.is_zero())) {
                let operand = (row[lead], &pivot[lead..]);
                self.kernel.eliminate(row, &[operand], &places[lead..]);
            }
            rows[index] = pivot;
            leads.push(lead as u32);
        }
        places.retain(|place| !leads.contains(place));
        keep(&mut rows, &places);
        let columns =
            |places: Vec<u32>| places.into_iter().map(|at| first_free + used[at as usize]).collect();
        Some(Pivots { leads: columns(leads), columns: columns(places), rows })
    }

    fn start(&mut self, matrix: &Matrix<'_, Cell>) -> Batches {
        self.cells.resize(self.cells.len().max(matrix.width), Cell::ZERO);
        Batches::new(matrix.reducers, true)
    }

    /// The reduced echelon form of independent rows, in the expected columns. `None` if it has other leading ones.
    pub fn echelon(
        &mut self,
        matrix: &Matrix<'_, Cell>,
        expected: &[Vec<u32>],
    ) -> Result<Option<Vec<Vec<Cell>>>> {
        let (batches, first_free, mut sets) = (self.start(matrix), matrix.reducers.len(), Vec::new());
        for rows in matrix.rows.chunks(BATCH) {
            let mut reduced = Vec::new();
            for row in rows {
                self.reduce(row, matrix.reducers, &batches)?;
                self.reduce_by_pivots(&sets);
                let free = &mut self.cells[first_free..matrix.width];
                reduced.push(free.to_vec());
                free.fill(Cell::ZERO);
            }
            let Some(pivots) = self.pivots(reduced, first_free as u32) else { return Ok(None) };
            sets.push(pivots);
        }
        let mut leads: Vec<u32> = sets.iter().flat_map(|set| &set.leads).copied().collect();
        leads.order_by_key(|&lead| lead);
        if !leads.iter().copied().eq(expected.iter().map(|columns| first_free as u32 + columns[0])) {
            return Ok(None);
        }
        let mut results = vec![Vec::new(); leads.len()];
        for set in 0..sets.len() {
            self.context.check()?;
            for (index, row) in std::mem::take(&mut sets[set].rows).into_iter().enumerate() {
                let lead = sets[set].leads[index];
                self.load(lead, &sets[set].columns, &row);
                self.reduce_by_pivots(&sets[set + 1..]);
                let place = leads.partition_point(|&other| other < lead);
                results[place] = self.take(matrix, &expected[place]);
            }
        }
        Ok(Some(results))
    }

    /// For each lane, the remainder of each row in its expected columns.
    pub fn remainders(
        &mut self,
        matrix: &Matrix<'_, Cell>,
        expected: &[Vec<u32>],
    ) -> Result<Lanes<Vec<Vec<i32>>>> {
        let (batches, mut remainders) = (self.start(matrix), Lanes::<Vec<_>>::default());
        for (row, expected) in matrix.rows.iter().zip(expected) {
            self.reduce(row, matrix.reducers, &batches)?;
            let lanes = self.kernel.unpack(self.take(matrix, expected));
            remainders.iter_mut().zip(lanes).for_each(|(rows, row)| rows.push(row));
        }
        Ok(remainders)
    }
}
