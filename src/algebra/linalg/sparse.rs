//! Gaussian elimination one row at a time: deterministic, and the plain twin of the blocked method.

use super::{Matrix, Reduced, Row, SETUP_COST};
use crate::algebra::number::{Domain, Field, SmallPrime};
use crate::error::Result;
use crate::runtime::Context;

const GROUP: usize = 4;
/// What it costs to find a multiplier and start on a row, in entries.
const ROW_COST: usize = 16;

/// A dense row that remembers which of its entries were touched.
struct Accumulator<'a> {
    matrix: &'a Matrix<'a>,
    field: SmallPrime,
    values: Vec<i64>,
    /// A flag for each [`GROUP`] of entries. Bytes, since setting bits would chain the stores.
    touched: Vec<[u8; 8]>,
    /// Entries handled so far.
    work: usize,
}

/// New pivot rows, monic, and for each free column the one that leads there.
#[derive(Default)]
struct Pivots {
    rows: Vec<Reduced>,
    leading_in: Vec<u32>,
}

impl Pivots {
    const NONE: u32 = u32::MAX;

    fn get(&self, free_column: usize) -> Option<&Reduced> {
        self.rows.get(*self.leading_in.get(free_column)? as usize)
    }
}

impl<'a> Accumulator<'a> {
    fn new(matrix: &'a Matrix<'a>, field: SmallPrime) -> Self {
        let (values, touched) =
            (vec![0; matrix.width.next_multiple_of(GROUP)], vec![[0; 8]; matrix.width.div_ceil(8 * GROUP)]);
        Self { matrix, field, values, touched, work: 0 }
    }

    #[inline]
    fn subtract(&mut self, factor: i32, offset: usize, columns: &[u32], values: &[i32]) {
        self.work += columns.len() + ROW_COST;
        let (field, entries, touched) = (self.field, &mut self.values[..], self.touched.as_flattened_mut());
        for (&column, &value) in columns.iter().zip(values) {
            let column = offset + column as usize;
            entries[column] = field.fold(entries[column] - i64::from(factor) * i64::from(value));
            touched[column / GROUP] = 1;
        }
    }

    fn load(&mut self, row: &Row<'_>) {
        self.subtract_row(-1, row);
    }

    fn subtract_row(&mut self, factor: i32, row: &Row<'_>) {
        if row.lead != Row::NO_LEAD {
            self.subtract(factor, 0, &[row.lead], &[1]);
        }
        self.subtract(factor, 0, row.columns, row.tail);
    }

    /// Reduces the entries from column `first` on and moves what is left to the end of `result`.
    /// Gives up, and leaves the accumulator useless, once the work passes `limit`.
    fn drain(&mut self, first: usize, pivots: &Pivots, mut result: Reduced, limit: usize) -> Option<Reduced> {
        let matrix = self.matrix;
        let (first_free, words) = (matrix.reducers.len(), first / (8 * GROUP)..self.touched.len());
        self.work += words.len() / 2;
        for word in words {
            while self.touched[word] != [0; 8] {
                let flag = u64::from_le_bytes(self.touched[word]).trailing_zeros() as usize / 8;
                for column in (word * 8 + flag) * GROUP..(word * 8 + flag + 1) * GROUP {
                    if self.values[column] == 0 {
                        continue;
                    }
                    let value = self.field.reduce(std::mem::take(&mut self.values[column]));
                    if value == 0 {
                        continue;
                    }
                    if let Some(reducer) = matrix.reducers.get(column) {
                        self.subtract(value, 0, reducer.columns, reducer.tail);
                    } else if let Some(pivot) = pivots.get(column - first_free) {
                        self.subtract(value, first_free, &pivot.columns[1..], &pivot.values[1..]);
                    } else {
                        result.columns.push((column - first_free) as u32);
                        result.values.push(value);
                    }
                }
                self.touched[word][flag] = 0;
                if self.work > limit {
                    return None;
                }
            }
        }
        Some(result)
    }

    /// The share of `budget` that the rows up to this one may take, with some grace at first.
    fn limit(&self, budget: usize, row: usize) -> usize {
        let rows = self.matrix.rows.len();
        (budget / rows).saturating_mul(row + 1 + rows / 128).saturating_add(SETUP_COST)
    }
}

/// Also gives the rows that were independent. `None` if the work is on course to pass `budget`.
pub fn echelon(
    matrix: &Matrix<'_>,
    field: SmallPrime,
    budget: usize,
    context: &Context,
) -> Result<Option<(Vec<Reduced>, Vec<u32>)>> {
    let mut accumulator = Accumulator::new(matrix, field);
    let mut pivots = Pivots { rows: Vec::new(), leading_in: vec![Pivots::NONE; matrix.free_columns()] };
    let mut independent = Vec::new();
    for (index, row) in matrix.rows.iter().enumerate() {
        context.check()?;
        accumulator.load(row);
        let Some(mut rest) =
            accumulator.drain(0, &pivots, Reduced::default(), accumulator.limit(budget, index))
        else {
            return Ok(None);
        };
        if let Some(&lead) = rest.columns.first() {
            let inverse = field.inverse(&rest.values[0]);
            rest.values.iter_mut().for_each(|value| *value = field.mul(value, &inverse));
            pivots.leading_in[lead as usize] = pivots.rows.len() as u32;
            pivots.rows.push(rest);
            independent.push(index as u32);
        }
    }
    let first_free = matrix.reducers.len();
    for lead in (0..matrix.free_columns()).rev() {
        let Some(row) = pivots.get(lead) else { continue };
        if row.columns[1..].iter().any(|&column| pivots.get(column as usize).is_some()) {
            context.check()?;
            accumulator.subtract(-1, first_free, &row.columns[1..], &row.values[1..]);
            let head = Reduced { columns: vec![lead as u32], values: vec![1] };
            let reduced = accumulator.drain(first_free + lead, &pivots, head, usize::MAX).unwrap_or_default();
            pivots.rows[pivots.leading_in[lead] as usize] = reduced;
        }
    }
    pivots.rows.sort_unstable_by_key(|row| row.columns[0]);
    Ok(Some((pivots.rows, independent)))
}

/// `None` if the work is on course to pass `budget`.
pub fn remainders(
    matrix: &Matrix<'_>,
    field: SmallPrime,
    budget: usize,
    context: &Context,
) -> Result<Option<Vec<Reduced>>> {
    let mut accumulator = Accumulator::new(matrix, field);
    let mut remainders = Vec::with_capacity(matrix.rows.len());
    for row in matrix.rows {
        context.check()?;
        accumulator.load(row);
        let terms = row.tail.len() + 1;
        let room = Reduced { columns: Vec::with_capacity(terms), values: Vec::with_capacity(terms) };
        match accumulator.drain(0, &Pivots::default(), room, accumulator.limit(budget, remainders.len())) {
            Some(remainder) => remainders.push(remainder),
            None => return Ok(None),
        }
    }
    Ok(Some(remainders))
}

/// Whether one random combination of the rows reduces to zero. Unless all rows do, that has a chance
/// of about 1/p.
pub fn combination_vanishes(matrix: &Matrix<'_>, field: SmallPrime, context: &Context) -> bool {
    let (mut accumulator, mut random) = (Accumulator::new(matrix, field), context.random());
    for row in matrix.rows {
        accumulator.subtract_row(field.centre(random.below(field.modulus().into()) as i32), row);
    }
    accumulator
        .drain(0, &Pivots::default(), Reduced::default(), usize::MAX)
        .is_some_and(|rest| rest.columns.is_empty())
}
