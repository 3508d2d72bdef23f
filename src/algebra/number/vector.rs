//! Operations on dense vectors, which a type of coefficients may speed up.

use super::{Domain, Field, Rationals};
use crate::error::Result;
use crate::runtime::{Context, Instructions};

/// Subtracts a multiple of one row from the start of another: target, source, factor.
pub trait RowSubtraction<E>: Fn(&mut [E], &[E], &E) {}

impl<E, T: Fn(&mut [E], &[E], &E)> RowSubtraction<E> for T {}

/// As many residues of 32 bits fill a cache line.
pub const LANES: usize = 16;

/// The values of one quantity in several computations that take the same steps.
pub type Lanes<E> = [E; LANES];

/// The defaults are the plain loops.
pub trait VectorArithmetic: Domain {
    /// Whether [`Self::convolution`] is so far below quadratic time at this length that division should use it.
    fn convolves_fast(&self, _length: usize) -> bool {
        false
    }

    fn row_subtraction(&self, _: Instructions) -> impl RowSubtraction<Self::Element> {
        |target: &mut [Self::Element], source: &[Self::Element], factor: &Self::Element| {
            let (one, negated) = (self.one(), self.neg(factor));
            for (entry, value) in target.iter_mut().zip(source).filter(|(_, value)| !self.is_zero(value)) {
                *entry = if negated == one {
                    self.add(entry, value)
                } else if *factor == one {
                    self.add(entry, &self.neg(value))
                } else {
                    self.add(entry, &self.mul(value, &negated))
                };
            }
        }
    }

    /// As far as the shorter list goes.
    fn dot_product(&self, _: Instructions) -> impl Fn(&[Self::Element], &[Self::Element]) -> Self::Element {
        |a: &[Self::Element], b: &[Self::Element]| {
            let pairs = a.iter().zip(b).filter(|(a, b)| !self.is_zero(a) && !self.is_zero(b));
            pairs.fold(self.zero(), |sum, (a, b)| self.add(&sum, &self.mul(a, b)))
        }
    }

    fn multiply_pairwise(&self, values: &mut [Self::Element], factors: &[Self::Element], _: Instructions) {
        values.iter_mut().zip(factors).for_each(|(a, b)| *a = self.mul(a, b));
    }

    fn total(&self, values: &[Self::Element]) -> Self::Element {
        values.iter().fold(self.zero(), |sum, a| self.add(&sum, a))
    }

    /// Lane by lane, the sum of the products of the values at these pairs of places. Only so many lanes are `used`.
    fn sum_of_products(
        &self,
        values: &[Lanes<Self::Element>],
        pairs: &[[u32; 2]],
        used: usize,
        _: Instructions,
    ) -> Lanes<Self::Element> {
        let mut sums: Lanes<_> = std::array::from_fn(|_| self.zero());
        for &[a, b] in pairs {
            for ((sum, a), b) in sums[..used].iter_mut().zip(&values[a as usize]).zip(&values[b as usize]) {
                *sum = self.add(sum, &self.mul(a, b));
            }
        }
        sums
    }

    /// The coefficients of a product of polynomials. Neither list is empty.
    fn convolution(&self, f: &[Self::Element], g: &[Self::Element], context: &Context) -> Vec<Self::Element> {
        convolution_by_dots(f, g, &self.dot_product(context.instructions()))
    }

    /// For each list of coefficients, that combination of the rows. What is missing at the end of either is zero.
    fn combinations(
        &self,
        coefficients: &[&[Self::Element]],
        rows: &[&[Self::Element]],
        context: &Context,
    ) -> Result<Vec<Vec<Self::Element>>> {
        combinations_by_rows(self, coefficients, rows, context)
    }
}

pub fn combinations_by_rows<F: VectorArithmetic>(
    field: &F,
    coefficients: &[&[F::Element]],
    rows: &[&[F::Element]],
    context: &Context,
) -> Result<Vec<Vec<F::Element>>> {
    let (subtract, length) =
        (field.row_subtraction(context.instructions()), rows.iter().map(|row| row.len()).fold(0, usize::max));
    let combination = |coefficients: &&[F::Element]| {
        let mut sum = vec![field.zero(); length];
        coefficients.iter().zip(rows).for_each(|(a, row)| subtract(&mut sum, row, &field.neg(a)));
        context.check().map(|()| sum)
    };
    coefficients.iter().map(combination).collect()
}

pub fn convolution_by_dots<E: Clone>(f: &[E], g: &[E], dot: &impl Fn(&[E], &[E]) -> E) -> Vec<E> {
    let (reversed, last): (Vec<_>, _) = (g.iter().rev().cloned().collect(), g.len() - 1);
    (0..f.len() + last)
        .map(|power| dot(&f[power.saturating_sub(last)..], &reversed[last.saturating_sub(power)..]))
        .collect()
}

/// What dense linear algebra and Euclid's algorithm need.
pub trait DenseField: Field + VectorArithmetic {}

impl<F: Field + VectorArithmetic> DenseField for F {}

impl VectorArithmetic for Rationals {}
