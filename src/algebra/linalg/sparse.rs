//! Gaussian elimination one row at a time: deterministic, and the plain twin of the blocked method.

use super::matrix::SpannedEchelon;
use super::row_field::zeros_needed;
use super::{Matrix, NO_LEAD, Reduced, Row, RowField};
use crate::algebra::number::Field;
use crate::error::Result;
use crate::runtime::{Context, SharedSort};

/// Entries that share a flag: half a cache line of word-sized sums.
const GROUP: usize = 4;
/// What the blocked method costs on the smallest matrix, in entries. So much work is always allowed.
const SETUP_COST: usize = 2000;
/// What it costs to find a multiplier and start on a row, in entries.
const ROW_COST: usize = 16;

/// The blocked method handles about so many entries of dense rows in the time of one here.
const DENSE_SPEED: usize = 24;

/// Each part wastes one reduction to zero.
const PARTS: usize = 4;

/// A dense row that remembers which of its entries were touched.
struct Accumulator<'a, F: RowField> {
    matrix: &'a Matrix<'a, F::Element>,
    field: &'a F,
    values: Vec<F::Sum>,
    /// A flag for each [`GROUP`] of entries. Bytes, since setting bits would chain the stores.
    touched: Vec<[u8; 8]>,
    /// Entries handled so far.
    work: usize,
}

/// New pivot rows, monic, and for each free column the one that leads there.
struct Pivots<E> {
    rows: Vec<Reduced<E>>,
    leading_in: Vec<u32>,
}

impl<E> Pivots<E> {
    fn new(free_columns: usize) -> Self {
        Self { rows: Vec::new(), leading_in: vec![NO_LEAD; free_columns] }
    }

    /// Adds the monic multiple of a row, unless that is zero. Tells whether it did.
    fn adjoin(&mut self, mut row: Reduced<E>, field: &impl Field<Element = E>) -> bool {
        let Some(&lead) = row.columns.first() else { return false };
        let inverse = field.inverse(&row.values[0]);
        row.values.iter_mut().for_each(|value| *value = field.mul(value, &inverse));
        self.leading_in[lead as usize] = self.rows.len() as u32;
        self.rows.push(row);
        true
    }

    fn get(&self, free_column: usize) -> Option<&Reduced<E>> {
        self.rows.get(*self.leading_in.get(free_column)? as usize)
    }
}

/// The inner loop. As arguments, the slices are known not to overlap the field, which stays in registers.
#[inline]
fn scatter<F: RowField>(
    field: &F,
    sums: &mut [F::Sum],
    touched: &mut [u8],
    factor: &F::Element,
    offset: usize,
    columns: &[u32],
    values: &[F::Element],
) {
    let subtract = field.subtraction(factor, values.len());
    for (&column, value) in columns.iter().zip(values) {
        let column = offset + column as usize;
        subtract(&mut sums[column], value);
        touched[column / GROUP] = 1;
    }
}

impl<'a, F: RowField> Accumulator<'a, F> {
    fn new(matrix: &'a Matrix<'a, F::Element>, field: &'a F) -> Self {
        let (values, touched) = (
            vec![F::Sum::default(); matrix.width.next_multiple_of(GROUP)],
            vec![[0; 8]; matrix.width.div_ceil(8 * GROUP)],
        );
        Self { matrix, field, values, touched, work: 0 }
    }

    #[inline]
    fn subtract(&mut self, factor: &F::Element, offset: usize, columns: &[u32], values: &[F::Element]) {
        self.work += columns.len() + ROW_COST;
        scatter(
            self.field,
            &mut self.values,
            self.touched.as_flattened_mut(),
            factor,
            offset,
            columns,
            values,
        );
    }

    fn load(&mut self, row: &Row<'_, F::Element>) {
        self.subtract_row(&self.field.neg(&self.field.one()), row);
    }

    fn subtract_row(&mut self, factor: &F::Element, row: &Row<'_, F::Element>) {
        if row.lead != NO_LEAD {
            self.subtract(factor, 0, &[row.lead], &[self.field.one()]);
        }
        self.subtract(factor, 0, row.columns, row.tail);
    }

    /// Reduces the entries from column `first` on and moves what is left to the end of `result`.
    /// Gives up, and leaves the accumulator useless, once the work passes `limit`.
    fn drain(
        &mut self,
        first: usize,
        pivots: &Pivots<F::Element>,
        mut result: Reduced<F::Element>,
        limit: usize,
    ) -> Option<Reduced<F::Element>> {
        let matrix = self.matrix;
        let (first_free, words) = (matrix.reducers.len(), first / (8 * GROUP)..self.touched.len());
        self.work += words.len() / 2;
        for word in words {
            while self.touched[word] != [0; 8] {
                let flag = u64::from_le_bytes(self.touched[word]).trailing_zeros() as usize / 8;
                for column in (word * 8 + flag) * GROUP..(word * 8 + flag + 1) * GROUP {
                    if self.values[column] == F::Sum::default() {
                        continue;
                    }
                    let value = self.field.residue(std::mem::take(&mut self.values[column]));
                    if self.field.is_zero(&value) {
                        continue;
                    }
                    if let Some(reducer) = matrix.reducers.get(column) {
                        self.subtract(&value, 0, reducer.columns, reducer.tail);
                    } else if let Some(pivot) = pivots.get(column - first_free) {
                        self.subtract(&value, first_free, &pivot.columns[1..], &pivot.values[1..]);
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

    /// The pivots, each zero in the leading columns of the others, by increasing leading column.
    fn back_substituted(
        &mut self,
        mut pivots: Pivots<F::Element>,
        context: &Context,
    ) -> Result<Vec<Reduced<F::Element>>> {
        let (first_free, field) = (self.matrix.reducers.len(), self.field);
        for lead in (0..self.matrix.free_columns()).rev() {
            let Some(row) = pivots.get(lead) else { continue };
            if row.columns[1..].iter().any(|&column| pivots.get(column as usize).is_some()) {
                context.check()?;
                self.subtract(&field.neg(&field.one()), first_free, &row.columns[1..], &row.values[1..]);
                let head = Reduced { columns: vec![lead as u32], values: vec![field.one()] };
                let reduced = self.drain(first_free + lead, &pivots, head, usize::MAX).unwrap_or_default();
                pivots.rows[pivots.leading_in[lead] as usize] = reduced;
            }
        }
        pivots.rows.order_by_key(|row| row.columns[0]);
        Ok(pivots.rows)
    }

    /// The share of `budget` that the rows up to this one may take, with some grace at first.
    fn limit(&self, budget: usize, row: usize) -> usize {
        let rows = self.matrix.rows.len();
        (budget / rows).saturating_mul(row + 1 + rows / 128).saturating_add(SETUP_COST)
    }
}

/// Also gives the rows that were independent. `None` if the work is on course to pass `budget`.
///
/// Where random combinations would make the pivots dense, the budget grows with each by what it would cost the blocked
/// method: a share of a pass, and a dense row for each pivot before it.
pub fn echelon<F: RowField>(
    matrix: &Matrix<'_, F::Element>,
    field: &F,
    budget: usize,
    context: &Context,
) -> Result<Option<SpannedEchelon<F::Element>>> {
    let grows = matrix.top_degree.is_some() && !matrix.has_lower_degrees();
    let mut accumulator = Accumulator::new(matrix, field);
    let mut pivots = Pivots::new(matrix.free_columns());
    let (mut independent, mut earned, pass) = (Vec::new(), 0, matrix.entries() / 2 + GROUP * matrix.width);
    for (index, row) in matrix.rows.iter().enumerate() {
        context.check()?;
        accumulator.load(row);
        let Some(rest) = accumulator.drain(
            0,
            &pivots,
            Reduced::default(),
            accumulator.limit(budget, index).saturating_add(earned),
        ) else {
            return Ok(None);
        };
        if pivots.adjoin(rest, field) {
            earned += usize::from(grows) * (pass + independent.len() * matrix.free_columns()) / DENSE_SPEED;
            independent.push(index as u32);
        }
    }
    Ok(Some((accumulator.back_substituted(pivots, context)?, independent)))
}

/// The rows that are independent of those before them. `None` if the work is on course to pass `budget`.
pub fn independent_rows<F: RowField>(
    matrix: &Matrix<'_, F::Element>,
    field: &F,
    budget: usize,
    context: &Context,
) -> Result<Option<Vec<u32>>> {
    let (mut accumulator, mut pivots) = (Accumulator::new(matrix, field), Pivots::new(matrix.free_columns()));
    let mut independent = Vec::new();
    for (index, row) in matrix.rows.iter().enumerate() {
        context.check()?;
        accumulator.load(row);
        let Some(rest) = accumulator.drain(0, &pivots, Reduced::default(), accumulator.limit(budget, index))
        else {
            return Ok(None);
        };
        independent.extend(pivots.adjoin(rest, field).then_some(index as u32));
    }
    Ok(Some(independent))
}

/// The echelon form from random combinations of the rows. `rank`, if it is known, ends the search.
pub fn random_echelon<F: RowField>(
    matrix: &Matrix<'_, F::Element>,
    field: &F,
    rank: Option<usize>,
    context: &Context,
) -> Result<Vec<Reduced<F::Element>>> {
    let (mut accumulator, mut pivots) = (Accumulator::new(matrix, field), Pivots::new(matrix.free_columns()));
    let (needed, mut random) = (zeros_needed(field.bits_of_size() * (1.0 - 1e-6)), context.random());
    // Each part is combined by itself, since a combination of all the rows costs as much as its reduction.
    for part in matrix.rows.chunks(matrix.rows.len().div_ceil(PARTS).max(1)) {
        let mut zeros = 0;
        while zeros < needed && Some(pivots.rows.len()) != rank {
            context.check()?;
            part.iter().for_each(|row| accumulator.subtract_row(&field.random(&mut random), row));
            let rest = accumulator.drain(0, &pivots, Reduced::default(), usize::MAX).unwrap_or_default();
            zeros = if pivots.adjoin(rest, field) { 0 } else { zeros + 1 };
        }
    }
    accumulator.back_substituted(pivots, context)
}

/// `None` if the work is on course to pass `budget`.
pub fn remainders<F: RowField>(
    matrix: &Matrix<'_, F::Element>,
    field: &F,
    budget: usize,
    context: &Context,
) -> Result<Option<Vec<Reduced<F::Element>>>> {
    let mut accumulator = Accumulator::new(matrix, field);
    let mut remainders = Vec::with_capacity(matrix.rows.len());
    for row in matrix.rows {
        context.check()?;
        accumulator.load(row);
        let terms = row.tail.len() + 1;
        let room = Reduced { columns: Vec::with_capacity(terms), values: Vec::with_capacity(terms) };
        match accumulator.drain(0, &Pivots::new(0), room, accumulator.limit(budget, remainders.len())) {
            Some(remainder) => remainders.push(remainder),
            None => return Ok(None),
        }
    }
    Ok(Some(remainders))
}

/// The remainder of one random combination of the rows.
pub fn remainder_of_combination<F: RowField>(
    matrix: &Matrix<'_, F::Element>,
    field: &F,
    context: &Context,
) -> Reduced<F::Element> {
    let (mut accumulator, mut random) = (Accumulator::new(matrix, field), context.random());
    for row in matrix.rows {
        accumulator.subtract_row(&field.random(&mut random), row);
    }
    accumulator.drain(0, &Pivots::new(0), Reduced::default(), usize::MAX).expect("there is no limit")
}

/// Whether a row is a combination of those of a reduced echelon form.
pub fn is_spanned<F: RowField>(
    row: &Reduced<F::Element>,
    echelon: &[Reduced<F::Element>],
    width: usize,
    field: &F,
) -> bool {
    let (mut sums, mut touched) = (vec![F::Sum::default(); width], vec![0; width.div_ceil(GROUP)]);
    let mut subtract = |factor: &F::Element, row: &Reduced<F::Element>| {
        scatter(field, &mut sums, &mut touched, factor, 0, &row.columns, &row.values);
    };
    subtract(&field.neg(&field.one()), row);
    for pivot in echelon {
        row.columns
            .binary_search(&pivot.columns[0])
            .into_iter()
            .for_each(|at| subtract(&row.values[at], pivot));
    }
    sums.into_iter().all(|sum| field.is_zero(&field.residue(sum)))
}
