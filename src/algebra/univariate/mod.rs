//! Dense polynomials in one variable: coefficients from the constant on, the last not zero.
//!
//! The inner loops are those of [`VectorArithmetic`], so each type of coefficients brings its own.

mod division;
mod euclid;
mod extension_field;
mod finite;
mod half_gcd;
mod integers;
mod interpolation;
mod irreducible;
mod nodes;
mod on_balls;
mod residues;
#[cfg(test)]
mod tests;

pub use extension_field::{Algebraic, ExtensionField};
pub use finite::DistinctDegrees;
pub use integers::{image, primitive_part};
pub use interpolation::Interpolation;
pub use nodes::{Fit, Nodes};
pub use on_balls::evaluate_on_ball;
pub use residues::{Composition, Residues};

use crate::algebra::number::{Domain, VectorArithmetic};
use crate::runtime::{Context, Gather};

pub type Dense<F> = Vec<<F as Domain>::Element>;

pub struct Univariate<'a, F> {
    pub field: &'a F,
    pub context: &'a Context,
}

impl<F> Clone for Univariate<'_, F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F> Copy for Univariate<'_, F> {}

impl<F: VectorArithmetic> Univariate<'_, F> {
    pub fn trimmed(self, mut f: Dense<F>) -> Dense<F> {
        f.truncate(f.iter().rposition(|a| !self.field.is_zero(a)).map_or(0, |last| last + 1));
        f
    }

    pub fn one(self) -> Dense<F> {
        vec![self.field.one()]
    }

    /// x - root.
    pub fn linear(self, root: &F::Element) -> Dense<F> {
        vec![self.field.neg(root), self.field.one()]
    }

    pub fn dot(self, a: &[F::Element], b: &[F::Element]) -> F::Element {
        self.field.dot_product(self.context.instructions())(a, b)
    }

    /// f - factor * g.
    pub fn sub_scaled(self, mut f: Dense<F>, g: &[F::Element], factor: &F::Element) -> Dense<F> {
        f.resize(f.len().max(g.len()), self.field.zero());
        self.field.row_subtraction(self.context.instructions())(&mut f, g, factor);
        self.trimmed(f)
    }

    pub fn sub(self, f: Dense<F>, g: &[F::Element]) -> Dense<F> {
        self.sub_scaled(f, g, &self.field.one())
    }

    pub fn add(self, f: Dense<F>, g: &[F::Element]) -> Dense<F> {
        self.sub_scaled(f, g, &self.field.neg(&self.field.one()))
    }

    pub fn scale(self, f: &[F::Element], factor: &F::Element) -> Dense<F> {
        self.sub_scaled(Vec::new(), f, &self.field.neg(factor))
    }

    pub fn mul(self, f: &[F::Element], g: &[F::Element]) -> Dense<F> {
        if f.is_empty() || g.is_empty() {
            return Vec::new();
        }
        self.trimmed(self.field.convolution(f, g, self.context))
    }

    pub fn product<'f>(self, factors: impl IntoIterator<Item = &'f Dense<F>>) -> Dense<F>
    where
        F::Element: 'f,
    {
        let mut factors: Vec<Dense<F>> = factors.into_iter().cloned().gather();
        while factors.len() > 1 {
            factors = factors
                .chunks(2)
                .map(|pair| pair.get(1).map_or_else(|| pair[0].clone(), |g| self.mul(&pair[0], g)))
                .gather();
        }
        factors.pop().unwrap_or_else(|| self.one())
    }

    /// f - g h, which is quick for a short g.
    pub fn sub_product(self, mut f: Dense<F>, g: &[F::Element], h: &[F::Element]) -> Dense<F> {
        if self.field.convolves_fast(g.len()) {
            return self.sub(f, &self.mul(g, h));
        }
        let subtract = self.field.row_subtraction(self.context.instructions());
        f.resize(f.len().max(g.len() + h.len()), self.field.zero());
        g.iter().enumerate().for_each(|(power, a)| subtract(&mut f[power..], h, a));
        self.trimmed(f)
    }

    pub fn derivative(self, f: &[F::Element]) -> Dense<F> {
        let (field, mut power) = (self.field, self.field.zero());
        let term = |a: &F::Element| {
            power = field.add(&power, &field.one());
            field.mul(a, &power)
        };
        self.trimmed(f.iter().skip(1).map(term).gather())
    }

    pub fn evaluate(self, f: &[F::Element], point: &F::Element) -> F::Element {
        f.iter().rfold(self.field.zero(), |value, a| self.field.add(&self.field.mul(&value, point), a))
    }

    /// f(x + offset).
    pub fn shifted(self, f: &[F::Element], offset: &F::Element) -> Dense<F> {
        let (subtract, negated) =
            (self.field.row_subtraction(self.context.instructions()), self.field.neg(offset));
        let (mut f, mut above) = (f.to_vec(), Vec::new());
        for start in (1..f.len()).rev() {
            f[start..].clone_into(&mut above);
            subtract(&mut f[start - 1..], &above, &negated);
        }
        f
    }
}
