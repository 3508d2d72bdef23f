//! Blocks over GF(p^k), by the inner loop of GF(p).
//!
//! A column has a cell for each of the 2k - 1 digits of a product, and is reduced by the modulus only when it
//! is read. A multiplier lies in the last k cells.

use crate::algebra::linalg::kernel::{BATCH, Cell, Kernel, vectorized};
use crate::algebra::number::Words;
use crate::algebra::number::word_field::OddExtension;
use crate::runtime::Instructions;

/// The cells of so many columns stay in the nearest cache while all their digits are updated.
const TILE: usize = 128;

pub struct DigitKernel<const N: usize> {
    field: OddExtension<N>,
    base: Kernel,
    /// The lower coefficients of the modulus.
    tail: Vec<i32>,
    /// 0, 1, 2, ...: the digits of a column, as columns for the inner loop.
    digits: Vec<u32>,
}

impl<const N: usize> DigitKernel<N> {
    pub fn new(field: &OddExtension<N>, instructions: Instructions) -> Self {
        let tail = field.top_power.iter().map(|&digit| field.base.centre(-(digit as i32))).collect();
        let (base, digits) =
            (Kernel::new(field.base, instructions), (0..2 * field.degree() as u32).collect());
        Self { field: field.clone(), base, tail, digits }
    }

    pub fn lanes(&self) -> usize {
        self.base.lanes()
    }

    pub fn stride(&self) -> usize {
        2 * self.field.degree() - 1
    }

    pub fn set_lane(&self, column: &mut [Cell], lane: usize, value: &Words<N>) {
        let digits = column.iter_mut().zip(self.field.digits(value));
        digits.for_each(|(cell, digit)| self.base.set_lane(cell, lane, digit as i32));
    }

    pub fn lane(&self, column: &[Cell], lane: usize) -> Words<N> {
        self.field.pack(column.iter().map(|cell| self.field.base.unsigned(self.base.lane(cell, lane))))
    }

    pub fn settle(&self, column: &mut [Cell]) {
        let degree = self.field.degree();
        for power in (degree..self.stride()).rev() {
            self.base.make_multiplier(&mut column[power]);
            self.base.eliminate(column, &[(power as u32, &self.tail)], &self.digits[power - degree..power]);
            column[power] = Cell::ZERO;
        }
    }

    pub fn make_multiplier(&self, column: &mut [Cell]) {
        let degree = self.field.degree();
        self.settle(column);
        column.copy_within(..degree, degree - 1);
        column[degree - 1..].iter_mut().for_each(|cell| self.base.make_multiplier(cell));
    }

    pub fn eliminate(&self, cells: &mut [Cell], operands: &[(u32, &[Words<N>])], columns: &[u32]) {
        let (degree, stride, tile) = (self.field.degree(), self.stride(), TILE.min(columns.len()));
        let (base, mask) = (self.field.base, (1 << self.field.width) - 1);
        let (mut digits, mut starts) = (vec![0; operands.len() * degree * tile], [0; TILE]);
        for (first, columns) in (0..).step_by(tile).zip(columns.chunks(tile)) {
            vectorized(
                self.base.instructions(),
                #[inline(always)]
                || {
                    starts
                        .iter_mut()
                        .zip(columns)
                        .for_each(|(start, column)| *start = column * stride as u32);
                    for ((_, values), rows) in operands.iter().zip(digits.chunks_mut(degree * tile)) {
                        for (&(word, shift), row) in self.field.places.iter().zip(rows.chunks_mut(tile)) {
                            for (digit, value) in row.iter_mut().zip(&values[first..]) {
                                *digit = base.centre((value.0[word as usize % N] >> shift & mask) as i32);
                            }
                        }
                    }
                },
            );
            // The cells are counted from this digit, so that the same columns serve each.
            for power in 0..stride {
                let (mut batch, mut count) = ([(0, &[][..]); BATCH], 0);
                for (&(source, _), rows) in operands.iter().zip(digits.chunks(degree * tile)) {
                    for digit in power.saturating_sub(degree - 1)..degree.min(power + 1) {
                        batch[count] =
                            (source * stride as u32 + (degree - 1 - digit) as u32, &rows[digit * tile..]);
                        count = (count + 1) % BATCH;
                        if count == 0 {
                            self.base.eliminate(&mut cells[power..], &batch, &starts[..columns.len()]);
                        }
                    }
                }
                self.base.eliminate(&mut cells[power..], &batch[..count], &starts[..columns.len()]);
            }
        }
    }
}
