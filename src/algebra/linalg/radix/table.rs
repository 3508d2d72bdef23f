//! Integers as rows of digits, laid out for exact combinations.

use crate::algebra::linalg::kernel::{BATCH, Cell, DENSE_WIDTH, ExactSums};
use crate::algebra::number::Lanes;

/// Digits are below 2^this, so that a batch of products fits a word.
pub const DIGIT_BITS: usize = 30;
/// A table of so many rows and columns takes 16 MiB.
pub const LONGEST: usize = 2048;

#[derive(Default)]
pub struct Table {
    rows: usize,
    /// For each few columns: the first batch of rows that reaches them, and the digits from there on.
    tiles: Vec<(usize, Vec<i32>)>,
}

/// Calls `digit` with each digit of an integer in the radix 2^[`DIGIT_BITS`], from the lowest. The last may be zeros.
#[inline]
pub fn binary_digits(halves: impl Iterator<Item = u32>, mut digit: impl FnMut(i32)) {
    let (mut bits, mut count) = (0u64, 0);
    for half in halves {
        (bits, count) = (bits | u64::from(half) << count, count + 32);
        while count >= DIGIT_BITS {
            digit((bits % (1 << DIGIT_BITS)) as i32);
            (bits, count) = (bits >> DIGIT_BITS, count - DIGIT_BITS);
        }
    }
    digit(bits as i32);
}

impl Table {
    /// `rows` is a whole number of batches.
    pub fn new(rows: usize, mut digits_of: impl FnMut(usize, &mut Vec<i32>)) -> Self {
        let (mut tiles, mut digits) = (Vec::new(), Vec::new());
        for row in 0..rows {
            digits_of(row, &mut digits);
            let start = row - row % BATCH;
            while tiles.len() * DENSE_WIDTH < digits.len() {
                tiles.push((start, vec![0; (rows - start) * DENSE_WIDTH]));
            }
            for ((first, entries), digits) in tiles.iter_mut().zip(digits.chunks(DENSE_WIDTH)) {
                entries[(row - *first) * DENSE_WIDTH..]
                    .iter_mut()
                    .zip(digits)
                    .for_each(|(entry, digit)| *entry = *digit);
            }
        }
        Self { rows, tiles }
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    /// Column by column, the combinations of the first rows, as in [`ExactSums::of`] and with no carries.
    #[inline]
    pub fn combine(&self, sums: ExactSums, multipliers: &[Cell], mut column: impl FnMut(&[Lanes<i64>; 2])) {
        for (first, entries) in self.tiles.iter().take_while(|(first, _)| *first < multipliers.len()) {
            sums.of(&multipliers[*first..], entries).iter().for_each(&mut column);
        }
    }
}
