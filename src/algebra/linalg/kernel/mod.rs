//! The inner loops, in AVX-512, AVX2 and portable code, chosen at run time.
//!
//! A [`Cell`] is 16 *wide* lanes of 64 bits or, for p < 2^15, 32 *narrow* lanes of 32 bits.
//! Invariant: every lane is within ±p². Four products of centred residues add at most p² to that,
//! which still fits the lane, and one conditional step restores the bound. The true reduction
//! modulo p happens once a column, in [`Kernel::settle`].
//!
//! This folder holds all the `unsafe` of the crate: the promise that the processor has the
//! instructions, which [`Instructions`] can only make after asking it, and vector loads.
#![allow(unsafe_code)]

mod loops;
mod portable;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod x86;

use crate::algebra::coeff::SmallPrime;
use crate::algebra::random::Random;
use bytemuck::{Pod, Zeroable};
use loops::Loops;

/// The most rows that one pass over the cells applies.
pub const BATCH: usize = 8;

/// One column of a block of rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C, align(128))]
pub struct Cell([i32; 32]);

impl Cell {
    pub const ZERO: Self = Self([0; 32]);

    #[inline(always)]
    fn wide(&self) -> &[i64; 16] {
        bytemuck::cast_ref(self)
    }

    #[inline(always)]
    fn wide_mut(&mut self) -> &mut [i64; 16] {
        bytemuck::cast_mut(self)
    }
}

/// A set of instructions that this processor has.
#[derive(Clone, Copy)]
pub struct Instructions {
    name: &'static str,
    wide: &'static Loops,
    narrow: &'static Loops,
}

impl Instructions {
    /// Fastest first. The last is the portable one.
    pub fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let vector = x86::detect();
        #[cfg(not(target_arch = "x86_64"))]
        let vector = std::iter::empty();
        vector.chain([portable::INSTRUCTIONS])
    }

    pub fn best() -> Self {
        Self::available().next().unwrap_or(portable::INSTRUCTIONS)
    }

    pub fn name(&self) -> &'static str {
        self.name
    }
}

/// The inner loops for one prime.
#[derive(Clone, Copy)]
pub struct Kernel {
    field: SmallPrime,
    narrow: bool,
    loops: &'static Loops,
}

impl Kernel {
    pub fn new(field: SmallPrime, instructions: Instructions) -> Self {
        let narrow = field.modulus() < 1 << 15;
        Self { field, narrow, loops: if narrow { instructions.narrow } else { instructions.wide } }
    }

    pub fn field(&self) -> SmallPrime {
        self.field
    }

    /// The number of rows in a block.
    pub fn lanes(&self) -> usize {
        if self.narrow { 32 } else { 16 }
    }

    /// A lane of a settled cell.
    #[inline]
    pub fn lane(&self, cell: &Cell, lane: usize) -> i32 {
        if self.narrow { cell.0[lane] } else { cell.wide()[lane] as i32 }
    }

    #[inline]
    pub fn set_lane(&self, cell: &mut Cell, lane: usize, residue: i32) {
        if self.narrow {
            cell.0[lane] = residue;
        } else {
            cell.wide_mut()[lane] = residue.into();
        }
    }

    /// Fills the lanes with residues, each from 32 random bits.
    pub fn randomize(&self, cell: &mut Cell, random: &mut Random) {
        let p = self.field.modulus();
        let residue = |bits: u64| ((bits * u64::from(p)) >> 32) as i32 - ((p - 1) / 2) as i32;
        for pair in 0..self.lanes() / 2 {
            let word = random.word();
            self.set_lane(cell, 2 * pair, residue(word >> 32));
            self.set_lane(cell, 2 * pair + 1, residue(word & 0xffff_ffff));
        }
    }

    /// Reduces each lane to its centred residue, and tells whether any is not zero.
    #[inline]
    pub fn settle(&self, cell: &mut Cell) -> bool {
        // SAFETY: `loops` came from an `Instructions`, so the processor has what they use.
        unsafe { (self.loops.settle)(&self.field, cell) }
    }

    /// For each operand `(source, values)` and each `i`, subtracts `values[i]` times the settled
    /// cell `source` from the cell `columns[i]`. There are at most [`BATCH`] operands.
    #[inline]
    pub fn eliminate(&self, cells: &mut [Cell], operands: &[(u32, &[i32])], columns: &[u32]) {
        if !operands.is_empty() && !columns.is_empty() {
            // SAFETY: as in `settle`.
            unsafe { (self.loops.eliminate[operands.len() - 1])(&self.field, cells, operands, columns) }
        }
    }

    /// Subtracts `factor` times `source` from `target`; all are centred residues.
    #[inline]
    pub fn subtract_multiple(&self, target: &mut [i32], source: &[i32], factor: i32) {
        if factor != 0 {
            // SAFETY: as in `settle`.
            unsafe { (self.loops.subtract_multiple)(&self.field, target, source, factor) }
        }
    }
}
