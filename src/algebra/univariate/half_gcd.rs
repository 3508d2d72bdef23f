//! Euclid's algorithm by halves (Knuth, Schönhage, Moenck): the upper halves of two polynomials decide the first half
//! of their quotients.

use super::{Dense, Univariate};
use crate::algebra::number::DenseField;
use crate::error::Result;

/// Takes two polynomials to two later remainders.
type Steps<F> = [[Dense<F>; 2]; 2];

/// Products by transforms pay from some length. Halving pays from so many times that.
const HALVING_FACTOR: usize = 4;

impl<F: DenseField> Univariate<'_, F> {
    pub(super) fn gains_by_halves(self, length: usize) -> bool {
        self.field.convolves_fast(length / HALVING_FACTOR)
    }

    fn apply(self, steps: &Steps<F>, [f, g]: [&[F::Element]; 2]) -> [Dense<F>; 2] {
        steps.each_ref().map(|[a, b]| self.add(self.mul(a, f), &self.mul(b, g)))
    }

    /// One step of Euclid's, which is added to `steps`.
    fn step(self, pair: &mut [Dense<F>; 2], steps: &mut Steps<F>) {
        let [f, g] = pair;
        let quotient = self.reduce_in_place(f, g);
        let [upper, lower] = steps;
        for (upper, lower) in upper.iter_mut().zip(lower.iter()) {
            *upper = self.sub_product(std::mem::take(upper), &quotient, lower);
        }
        pair.swap(0, 1);
        steps.swap(0, 1);
    }

    /// For f longer than g: the steps to the first remainder whose degree is below half that of f, rounded up; and the
    /// last two remainders.
    pub(super) fn half_gcd(self, f: &[F::Element], g: &[F::Element]) -> Result<(Steps<F>, [Dense<F>; 2])> {
        self.context.check()?;
        let (half, mut steps) = (f.len() / 2, [[self.one(), Vec::new()], [Vec::new(), self.one()]]);
        let mut pair = [f.to_vec(), g.to_vec()];
        if !self.gains_by_halves(f.len()) || g.len() <= half {
            while pair[1].len() > half {
                self.step(&mut pair, &mut steps);
            }
            return Ok((steps, pair));
        }
        (steps, pair) = self.by_upper_parts(&pair, half)?;
        if pair[1].len() > half {
            self.step(&mut pair, &mut steps);
        }
        if pair[1].len() > half {
            let (later, last) = self.by_upper_parts(&pair, 2 * half + 1 - pair[0].len())?;
            let [[a, c], [b, d]] =
                [0, 1].map(|column| self.apply(&later, [&steps[0][column], &steps[1][column]]));
            (steps, pair) = ([[a, b], [c, d]], last);
        }
        Ok((steps, pair))
    }

    /// The steps that the terms from this power on decide, and where they take the pair.
    fn by_upper_parts(self, [f, g]: &[Dense<F>; 2], power: usize) -> Result<(Steps<F>, [Dense<F>; 2])> {
        let (steps, upper) = self.half_gcd(&f[power..], &g[power..])?;
        let mut pair = self.apply(&steps, [&f[..power], &g[..power]]);
        for (lower, upper) in pair.iter_mut().zip(upper) {
            *lower = self.add([vec![self.field.zero(); power], upper].concat(), lower);
        }
        Ok((steps, pair))
    }
}
