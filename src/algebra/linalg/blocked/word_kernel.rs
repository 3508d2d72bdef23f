//! The columns of a block over a [`WordField`], in the layout that suits its kind.

use super::binary_kernel::BinaryKernel;
use super::block_kernel::BlockKernel;
use super::digit_kernel::DigitKernel;
use crate::algebra::linalg::kernel::{Cell, WIDE_LANES, WideKernel};
use crate::algebra::number::{WordField, Words};
use crate::runtime::Instructions;

pub struct WordKernel<const N: usize> {
    field: WordField<N>,
    kind: Kind<N>,
    lanes: usize,
    stride: usize,
}

enum Kind<const N: usize> {
    Prime(WideKernel<N>),
    Binary(BinaryKernel<N>),
    Odd(DigitKernel<N>),
}

macro_rules! by_kind {
    ($own:ident.$method:ident $arguments:tt) => {
        match &$own.kind {
            Kind::Prime(kernel) => kernel.$method $arguments,
            Kind::Binary(kernel) => kernel.$method $arguments,
            Kind::Odd(kernel) => kernel.$method $arguments,
        }
    };
}

impl<const N: usize> WordKernel<N> {
    pub fn new(field: &WordField<N>, instructions: Instructions) -> Self {
        let kind = match field {
            WordField::Prime(field) => Kind::Prime(WideKernel::new(field, instructions)),
            WordField::Binary(field) => Kind::Binary(BinaryKernel::new(field, instructions)),
            WordField::Odd(field) => Kind::Odd(DigitKernel::new(field, instructions)),
        };
        let (lanes, stride) = match &kind {
            Kind::Prime(kernel) => (WIDE_LANES, kernel.stride()),
            Kind::Binary(kernel) => (kernel.lanes(), N),
            Kind::Odd(kernel) => (kernel.lanes(), kernel.stride()),
        };
        Self { field: field.clone(), kind, lanes, stride }
    }
}

impl<const N: usize> BlockKernel for WordKernel<N> {
    type Field = WordField<N>;

    fn field(&self) -> &WordField<N> {
        &self.field
    }

    /// The binary kernel makes tables for each call, which the short stretches of a batch do not repay.
    fn gains_by_batches(&self) -> bool {
        !matches!(self.kind, Kind::Binary(_))
    }

    fn lanes(&self) -> usize {
        self.lanes
    }

    #[inline]
    fn stride(&self) -> usize {
        self.stride
    }

    fn set_lane(&self, column: &mut [Cell], lane: usize, value: &Words<N>) {
        by_kind!(self.set_lane(column, lane, value));
    }

    fn settle(&self, column: &mut [Cell]) {
        match &self.kind {
            Kind::Prime(kernel) => kernel.settle(column),
            Kind::Binary(_) => {}
            Kind::Odd(kernel) => kernel.settle(column),
        }
    }

    fn lane(&self, column: &[Cell], lane: usize) -> Words<N> {
        by_kind!(self.lane(column, lane))
    }

    fn make_multiplier(&self, column: &mut [Cell]) {
        match &self.kind {
            Kind::Prime(kernel) => kernel.make_multiplier(column),
            Kind::Binary(_) => {}
            Kind::Odd(kernel) => kernel.make_multiplier(column),
        }
    }

    fn eliminate(&self, cells: &mut [Cell], operands: &[(u32, &[Words<N>])], columns: &[u32]) {
        if !operands.is_empty() && !columns.is_empty() {
            by_kind!(self.eliminate(cells, operands, columns));
        }
    }
}
