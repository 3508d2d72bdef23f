//! Blocks over GF(2^k). A product is linear in the bits of an entry, so it is a sum of the multiplier's
//! multiples by each four of them, which come from tables.
//!
//! A column has a cell for each word of an element. Short elements share a word.

use crate::algebra::linalg::kernel::{Cell, vectorized};
use crate::algebra::number::Words;
use crate::algebra::number::word_field::BinaryExtension;
use crate::runtime::Instructions;

/// With narrower lanes, eliminating the rows of a block among themselves costs more than the lanes save.
const NARROWEST: usize = 16;

pub struct BinaryKernel<const N: usize> {
    field: BinaryExtension<N>,
    instructions: Instructions,
    /// The bits of a lane in one word.
    width: usize,
}

impl<const N: usize> BinaryKernel<N> {
    pub fn new(field: &BinaryExtension<N>, instructions: Instructions) -> Self {
        Self {
            field: field.clone(),
            instructions,
            width: field.degree.next_power_of_two().clamp(NARROWEST, 64),
        }
    }

    pub fn lanes(&self) -> usize {
        512 / self.width
    }

    pub fn set_lane(&self, column: &mut [Cell], lane: usize, value: &Words<N>) {
        let words = column.iter_mut().zip(value.0);
        words.for_each(|(cell, word)| cell.words_mut()[lane % 8] |= word << (lane / 8 * self.width));
    }

    pub fn lane(&self, column: &[Cell], lane: usize) -> Words<N> {
        let mask = u64::MAX >> (64 - self.width);
        Words(std::array::from_fn(|word| column[word].words()[lane % 8] >> (lane / 8 * self.width) & mask))
    }

    #[inline(always)]
    fn times_generator(&self, column: &mut [Cell; N]) {
        let (top, shift) = ((self.field.degree - 1) / 64 % N, (self.field.degree - 1) % 64);
        let units = u64::MAX / (u64::MAX >> (64 - self.width));
        let overflows = column[top].words().map(|word| word >> shift & units);
        column[top].words_mut().iter_mut().zip(overflows).for_each(|(word, bits)| *word ^= bits << shift);
        let mut carries = [0; 8];
        for (cell, tail) in column.iter_mut().zip(self.field.tail.0) {
            for ((word, carry), bits) in cell.words_mut().iter_mut().zip(&mut carries).zip(overflows) {
                (*word, *carry) = ((*word << 1 | *carry) ^ (bits * tail), *word >> 63);
            }
        }
    }

    pub fn eliminate(&self, cells: &mut [Cell], operands: &[(u32, &[Words<N>])], columns: &[u32]) {
        let (cells, nibbles) = (cells.as_chunks_mut::<N>().0, self.field.degree.div_ceil(4));
        let sum =
            |a: &[Cell; N], b: &[Cell; N]| -> [Cell; N] { std::array::from_fn(|word| a[word] ^ b[word]) };
        let mut tables = Vec::with_capacity(16 * nibbles);
        vectorized(
            self.instructions,
            #[inline(always)]
            || {
                for &(source, values) in operands {
                    let mut power = cells[source as usize];
                    tables.clear();
                    for nibble in 0..nibbles {
                        tables.push([Cell::ZERO; N]);
                        for bit in 0..4 {
                            for lower in 0..1 << bit {
                                tables.push(sum(&tables[16 * nibble + lower], &power));
                            }
                            self.times_generator(&mut power);
                        }
                    }
                    let tables = tables.as_chunks::<16>().0;
                    for (&column, value) in columns.iter().zip(values) {
                        let mut total = cells[column as usize];
                        for (tables, mut word) in tables.chunks(16).zip(value.0) {
                            for table in tables {
                                total = sum(&total, &table[word as usize % 16]);
                                word >>= 4;
                            }
                        }
                        cells[column as usize] = total;
                    }
                }
            },
        );
    }
}
