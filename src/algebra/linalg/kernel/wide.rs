//! The inner loops of a wide prime, for the instructions that the processor has.

use super::Cell;
use super::limb_sets;
use super::limbs::{Constant, LANES, LimbLoops, MOST_LIMBS, Modulus, Operands, bits_from};
use crate::algebra::number::Words;
use crate::algebra::number::word_field::{DoubleWords, WidePrime};
use crate::runtime::Instructions;

/// A shorter row does not repay the constants of the vector loops, or the reduction of their lanes.
const SHORTEST: usize = 32;

pub struct WideKernel<const N: usize> {
    pub field: WidePrime<N>,
    modulus: Modulus,
    /// The factor with which `rescale` turns a sum into a multiplier.
    negating: Constant,
    /// What `add_multiple` and `dot_products` divide by.
    row_scale: Words<N>,
    dot_scale: Words<N>,
    loops: &'static LimbLoops<N>,
}

impl<const N: usize> WideKernel<N> {
    pub fn new(field: &WidePrime<N>, instructions: Instructions) -> Self {
        let loops = limb_sets::loops_for::<N>(field.p.bits(), instructions);
        let [row_scale, dot_scale, scale] = [loops.limbs, loops.limbs + 1, 2 * loops.limbs + 2]
            .map(|limbs| field.power_of_two(limbs * loops.bits));
        let [p, keeping, negating] =
            [field.p, scale, field.neg(&field.decode(scale))].map(|x| Self::limbs(loops, &x));
        Self {
            field: field.clone(),
            modulus: Modulus { p, negated_inverse: field.negated_inverse, keeping },
            negating,
            row_scale,
            dot_scale,
            loops,
        }
    }

    #[inline]
    fn limbs(loops: &LimbLoops<N>, value: &Words<N>) -> Constant {
        let mut limbs = [0; MOST_LIMBS];
        for (index, limb) in limbs[..loops.limbs].iter_mut().enumerate() {
            *limb = bits_from(value, index * loops.bits) & ((1 << loops.bits) - 1);
        }
        limbs
    }

    /// The cells of one column.
    pub fn stride(&self) -> usize {
        self.loops.sums
    }

    /// Stores a residue in a lane that is zero.
    #[inline]
    pub fn set_lane(&self, column: &mut [Cell], lane: usize, value: &Words<N>) {
        let limbs = Self::limbs(self.loops, value);
        column
            .iter_mut()
            .zip(&limbs[..self.loops.limbs])
            .for_each(|(cell, &limb)| cell.words_mut()[lane] = limb);
    }

    /// The residue in a lane that is below 2p.
    #[inline]
    pub fn lane(&self, column: &[Cell], lane: usize) -> Words<N> {
        let (mut value, mut excess) = (Words::ZERO, 0);
        for (limb, cell) in column[..self.loops.limbs].iter().enumerate() {
            let (word, shift) = (limb * self.loops.bits / 64, limb * self.loops.bits % 64);
            value.0[word % N] |= cell.words()[lane] << shift;
            *value.0.get_mut(word + 1).unwrap_or(&mut excess) |= cell.words()[lane] >> 1 >> (63 - shift);
        }
        self.field.normalized(value, excess != 0)
    }

    /// Brings the sums of a column below 2p.
    pub fn settle(&self, column: &mut [Cell]) {
        // SAFETY: `loops` came from an `Instructions`, so the processor has what they use.
        unsafe { (self.loops.rescale)(&self.modulus, column, &self.modulus.keeping) }
    }

    /// Turns the sums of a column into the form in which they multiply: negated, and divided by R.
    pub fn make_multiplier(&self, column: &mut [Cell]) {
        // SAFETY: as in `settle`.
        unsafe { (self.loops.rescale)(&self.modulus, column, &self.negating) }
    }

    /// As [`super::Kernel::eliminate`].
    pub fn eliminate(&self, cells: &mut [Cell], operands: Operands<'_, N>, columns: &[u32]) {
        // SAFETY: as in `settle`.
        unsafe { (self.loops.eliminate)(&self.modulus, cells, operands, columns) }
    }

    /// As far as the shorter list goes.
    pub fn add_multiple(&self, target: &mut [Words<N>], source: &[Words<N>], factor: &Words<N>) {
        let (field, length) = (&self.field, target.len().min(source.len()));
        let done = if length < SHORTEST { 0 } else { length / LANES * LANES };
        if done > 0 {
            let scaled = field.mul(factor, &self.row_scale);
            let (target, source) = (target[..done].as_chunks_mut().0, source.as_chunks().0);
            // SAFETY: as in `settle`.
            unsafe {
                (self.loops.add_multiple)(&self.modulus, target, source, &Self::limbs(self.loops, &scaled))
            }
        }
        let rest = target[done..].iter_mut().zip(&source[done..]);
        rest.for_each(|(entry, value)| *entry = field.add(entry, &field.mul(value, factor)));
    }

    /// As far as the shorter list goes.
    pub fn dot_product(&self, a: &[Words<N>], b: &[Words<N>]) -> Words<N> {
        let (field, length) = (&self.field, a.len().min(b.len()));
        let (done, mut sum) =
            (if length < SHORTEST { 0 } else { length / LANES * LANES }, DoubleWords::default());
        if done > 0 {
            let mut cells = [Cell::ZERO; MOST_LIMBS];
            // SAFETY: as in `settle`.
            unsafe {
                (self.loops.dot_products)(
                    &self.modulus,
                    a[..done].as_chunks().0,
                    b[..done].as_chunks().0,
                    &mut cells,
                )
            }
            let lanes =
                (0..LANES).fold(Words::ZERO, |total, lane| field.add(&total, &self.lane(&cells, lane)));
            field.add_product(&mut sum, &lanes, &self.dot_scale);
        }
        a[done..].iter().zip(&b[done..]).for_each(|(a, b)| field.add_product(&mut sum, a, b));
        field.reduce(sum)
    }
}
