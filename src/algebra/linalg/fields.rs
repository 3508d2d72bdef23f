//! The loops over rows that each finite field brings.

use super::blocked::{BitRows, Blocks, WordKernel};
use super::kernel::{BATCH, Kernel, WideKernel, multiply_pairwise, sum_of_products, vectorized};
use super::products;
use super::row_field::{BlockedMethod, RowField};
use crate::algebra::number::word_field::DoubleWords;
use crate::algebra::number::{
    Domain, Lanes, RowSubtraction, SmallPrime, VectorArithmetic, WordField, Words, combinations_by_rows,
};
use crate::error::Result;
use crate::runtime::{Context, Instructions};

/// For so many products, tables of the multiples by each byte repay their making. Else they are by four bits.
const FEWEST_FOR_BYTES: usize = 400;
/// In four words, digits wider than this take more lookups than products.
const WIDEST_TABULATED: u32 = 9;

/// From this length on, two products by transforms are faster than a division by dot products.
const FAST_LENGTH: usize = 128;

impl RowField for SmallPrime {
    /// Within ±p².
    type Sum = i64;

    #[inline(always)]
    fn subtraction(&self, factor: &i32, _: usize) -> impl Fn(&mut i64, &i32) {
        let (field, factor) = (*self, i64::from(*factor));
        move |sum, value| *sum = field.fold(*sum - factor * i64::from(*value))
    }

    #[inline(always)]
    fn residue(&self, sum: i64) -> i32 {
        self.reduce(sum)
    }

    fn blocked_method(&self, instructions: Instructions) -> Option<Box<dyn BlockedMethod<i32>>> {
        Some(if self.modulus() == 2 {
            Box::new(BitRows)
        } else {
            Box::new(Blocks(Kernel::new(*self, instructions)))
        })
    }
}

impl VectorArithmetic for SmallPrime {
    fn row_subtraction(&self, instructions: Instructions) -> impl RowSubtraction<i32> {
        let kernel = Kernel::new(*self, instructions);
        move |target: &mut [i32], source: &[i32], factor: &i32| {
            kernel.subtract_multiple(target, source, *factor)
        }
    }

    fn dot_product(&self, instructions: Instructions) -> impl Fn(&[i32], &[i32]) -> i32 {
        let kernel = Kernel::new(*self, instructions);
        move |a: &[i32], b: &[i32]| kernel.dot_product(a, b)
    }

    #[inline]
    fn sum_of_products(
        &self,
        values: &[Lanes<i32>],
        pairs: &[[u32; 2]],
        _: usize,
        instructions: Instructions,
    ) -> Lanes<i32> {
        vectorized(
            instructions,
            #[inline(always)]
            || sum_of_products(self, values, pairs),
        )
    }

    fn multiply_pairwise(&self, values: &mut [i32], factors: &[i32], instructions: Instructions) {
        vectorized(
            instructions,
            #[inline(always)]
            || multiply_pairwise(self, values, factors),
        );
    }

    #[inline]
    fn total(&self, values: &[i32]) -> i32 {
        self.reduce(values.iter().map(|&a| i64::from(a)).sum())
    }

    fn convolves_fast(&self, length: usize) -> bool {
        length >= FAST_LENGTH
    }

    fn convolution(&self, f: &[i32], g: &[i32], context: &Context) -> Vec<i32> {
        products::over_small_prime(self, f, g, context)
    }

    fn combinations(
        &self,
        coefficients: &[&[i32]],
        rows: &[&[i32]],
        context: &Context,
    ) -> Result<Vec<Vec<i32>>> {
        blocked_combinations(self, coefficients, rows, context)
    }
}

/// Products by one factor in an extension. They are linear in the bits of the other factor, so they can come
/// from tables of the products by each group of bits.
struct Multiples<const N: usize> {
    factor: Words<N>,
    tables: Vec<Words<N>>,
    group: usize,
}

impl<const N: usize> Multiples<N> {
    fn new(field: &WordField<N>, factor: Words<N>, calls: usize) -> Self {
        let group = if calls < FEWEST_FOR_BYTES { 4 } else { 8 };
        let mut by_bit = Vec::new();
        match field {
            WordField::Binary(field) if calls > 4 => by_bit.extend(
                std::iter::successors(Some(factor), |&power| Some(field.times_generator(power)))
                    .take(field.degree),
            ),
            WordField::Odd(field)
                if calls > 32 + 2 * field.degree() && (N == 1 || field.width <= WIDEST_TABULATED) =>
            {
                let (generator, mut power) = (field.pack([0, 1].into_iter()), factor);
                for &(word, shift) in field.places.iter() {
                    by_bit.resize(64 * usize::from(word) + usize::from(shift), Words::ZERO);
                    by_bit.extend(
                        std::iter::successors(Some(power), |a| Some(field.add(a, a)))
                            .take(field.width as usize - 1),
                    );
                    power = field.mul(&power, &generator);
                }
            }
            _ => {}
        }
        let mut tables = vec![Words::ZERO; by_bit.len().div_ceil(group) << group];
        for (table, terms) in tables.chunks_mut(1 << group).zip(by_bit.chunks(group)) {
            for (place, term) in terms.iter().enumerate() {
                (0..1 << place).for_each(|lower| table[1 << place | lower] = field.add(&table[lower], term));
            }
        }
        Self { factor, tables, group }
    }

    #[inline(always)]
    fn add_to(&self, field: &WordField<N>, sum: &mut Words<N>, value: &Words<N>) {
        if self.tables.is_empty() {
            *sum = field.add(sum, &field.mul(&self.factor, value));
        }
        let mut bit = 0;
        while let Some(table) =
            self.tables.get((bit >> self.group.ilog2()) << self.group..).filter(|table| !table.is_empty())
        {
            *sum = field
                .add(sum, &table[(value.0[bit / 64 % N] >> (bit % 64)) as usize & ((1 << self.group) - 1)]);
            bit += self.group;
        }
    }
}

impl<const N: usize> RowField for WordField<N> {
    /// The negative of the sum. Only a prime field uses the upper half.
    type Sum = DoubleWords<N>;

    #[inline(always)]
    fn subtraction(&self, factor: &Words<N>, calls: usize) -> impl Fn(&mut DoubleWords<N>, &Words<N>) {
        let multiples = Multiples::new(self, *factor, calls);
        #[inline(always)]
        move |sum, value| match self {
            Self::Prime(field) => field.add_product(sum, &multiples.factor, value),
            _ => multiples.add_to(self, &mut sum[0], value),
        }
    }

    #[inline]
    fn residue(&self, sum: DoubleWords<N>) -> Words<N> {
        self.neg(&if let Self::Prime(field) = self { field.reduce(sum) } else { sum[0] })
    }

    fn blocked_method(&self, instructions: Instructions) -> Option<Box<dyn BlockedMethod<Words<N>>>> {
        Some(Box::new(Blocks(WordKernel::new(self, instructions))))
    }
}

impl<const N: usize> WordField<N> {
    fn wide_kernel(&self, instructions: Instructions) -> Option<WideKernel<N>> {
        if let Self::Prime(field) = self { Some(WideKernel::new(field, instructions)) } else { None }
    }
}

impl<const N: usize> VectorArithmetic for WordField<N> {
    fn row_subtraction(&self, instructions: Instructions) -> impl RowSubtraction<Words<N>> {
        let kernel = self.wide_kernel(instructions);
        move |target: &mut [Words<N>], source: &[Words<N>], factor: &Words<N>| match &kernel {
            _ if factor.is_zero() => {}
            Some(kernel) => kernel.add_multiple(target, source, &self.neg(factor)),
            None => {
                let multiples = Multiples::new(self, self.neg(factor), target.len().min(source.len()));
                target.iter_mut().zip(source).for_each(|(entry, value)| multiples.add_to(self, entry, value));
            }
        }
    }

    fn convolves_fast(&self, length: usize) -> bool {
        length >= if self.degree() == 1 { FAST_LENGTH * 3 / 8 } else { FAST_LENGTH / 8 }
    }

    fn convolution(&self, f: &[Words<N>], g: &[Words<N>], context: &Context) -> Vec<Words<N>> {
        products::over_words(self, f, g, context)
    }

    fn combinations(
        &self,
        coefficients: &[&[Words<N>]],
        rows: &[&[Words<N>]],
        context: &Context,
    ) -> Result<Vec<Vec<Words<N>>>> {
        blocked_combinations(self, coefficients, rows, context)
    }

    fn dot_product(&self, instructions: Instructions) -> impl Fn(&[Words<N>], &[Words<N>]) -> Words<N> {
        let kernel = self.wide_kernel(instructions);
        move |a: &[Words<N>], b: &[Words<N>]| match &kernel {
            Some(kernel) => kernel.dot_product(a, b),
            None => a.iter().zip(b).fold(Words::ZERO, |sum, (a, b)| self.add(&sum, &self.mul(a, b))),
        }
    }
}

/// A block takes as long for one combination as for all its lanes, and over GF(2) has no dense products.
fn blocked_combinations<F: RowField>(
    field: &F,
    coefficients: &[&[F::Element]],
    rows: &[&[F::Element]],
    context: &Context,
) -> Result<Vec<Vec<F::Element>>> {
    let pays = rows.len() >= 2 * BATCH
        && rows.iter().any(|row| row.len() >= FAST_LENGTH)
        && field.bits_of_size() > 1.0;
    let method = pays.then(|| field.blocked_method(context.instructions())).flatten();
    let Some(method) = method.filter(|method| 8 * coefficients.len() > method.lanes()) else {
        return combinations_by_rows(field, coefficients, rows, context);
    };
    Ok(context
        .map(false, coefficients.chunks(method.lanes()), |block| {
            context.check().map(|()| method.combinations(block, rows))
        })?
        .concat())
}
