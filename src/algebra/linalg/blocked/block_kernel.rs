//! What the blocked method needs of a field: the layout of a block's column, and the inner loop.

use crate::algebra::linalg::kernel::{Cell, Kernel};
use crate::algebra::number::{Domain, FiniteField, SmallPrime};
use crate::runtime::Random;

pub type Entry<K> = <<K as BlockKernel>::Field as Domain>::Element;

/// A column takes [`Self::stride`] cells, and holds an entry for each lane. All bits zero mean entries of zero.
pub trait BlockKernel: Sync {
    type Field: FiniteField<Element: Copy>;

    fn field(&self) -> &Self::Field;
    /// The number of rows in a block.
    fn lanes(&self) -> usize;
    fn stride(&self) -> usize;
    /// Stores an entry in a lane that is zero.
    fn set_lane(&self, column: &mut [Cell], lane: usize, value: &Entry<Self>);
    /// Reduces the sums in a column, so that they can be read.
    fn settle(&self, _: &mut [Cell]) {}
    fn lane(&self, column: &[Cell], lane: usize) -> Entry<Self>;
    /// Turns the entries into the form in which they multiply.
    fn make_multiplier(&self, column: &mut [Cell]);
    /// For each operand `(source, values)` and each `i`, subtracts `values[i]` times the multiplier in
    /// column `source` from the column `columns[i]`. There are at most eight operands.
    fn eliminate(&self, cells: &mut [Cell], operands: &[(u32, &[Entry<Self>])], columns: &[u32]);

    /// The number of columns that [`Self::subtract_dense`] takes, if the kernel has that loop.
    fn dense_width(&self) -> Option<usize> {
        None
    }

    /// For each multiplier, `entries` has one for each of the first columns, and that product is subtracted. The
    /// multipliers come in whole batches.
    fn subtract_dense(&self, _cells: &mut [Cell], _multipliers: &[Cell], _entries: &[Entry<Self>]) {}

    /// Whether rows with the same columns are faster to apply together.
    fn gains_by_batches(&self) -> bool {
        true
    }

    /// Makes the column a multiplier whose lanes are uniformly random.
    fn random_multiplier(&self, column: &mut [Cell], random: &mut Random) {
        column.fill(Cell::ZERO);
        (0..self.lanes()).for_each(|lane| self.set_lane(column, lane, &self.field().random(random)));
        self.make_multiplier(column);
    }

    /// No value of a random multiplier has a chance above 2^-this.
    fn random_bits(&self) -> f64 {
        self.field().bits_of_size() * (1.0 - 1e-6)
    }
}

impl BlockKernel for Kernel {
    type Field = SmallPrime;

    #[inline]
    fn field(&self) -> &SmallPrime {
        self.field()
    }

    #[inline]
    fn lanes(&self) -> usize {
        self.lanes()
    }

    #[inline]
    fn stride(&self) -> usize {
        1
    }

    #[inline]
    fn set_lane(&self, column: &mut [Cell], lane: usize, value: &i32) {
        self.set_lane(&mut column[0], lane, *value);
    }

    #[inline]
    fn lane(&self, column: &[Cell], lane: usize) -> i32 {
        self.lane(&column[0], lane)
    }

    #[inline]
    fn make_multiplier(&self, column: &mut [Cell]) {
        self.make_multiplier(&mut column[0]);
    }

    #[inline]
    fn eliminate(&self, cells: &mut [Cell], operands: &[(u32, &[i32])], columns: &[u32]) {
        self.eliminate(cells, operands, columns);
    }

    fn dense_width(&self) -> Option<usize> {
        self.dense_width()
    }

    fn subtract_dense(&self, cells: &mut [Cell], multipliers: &[Cell], entries: &[i32]) {
        self.subtract_dense(cells, multipliers, entries);
    }

    fn random_multiplier(&self, column: &mut [Cell], random: &mut Random) {
        self.random_multiplier(&mut column[0], random);
    }

    /// A multiplier comes from 32 random bits.
    fn random_bits(&self) -> f64 {
        -(1.0 / f64::from(self.field().modulus()) + 0.5f64.powi(32)).log2()
    }
}
