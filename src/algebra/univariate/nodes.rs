//! Polynomials and rational functions from their values at fixed points.

use super::{Dense, Univariate};
use crate::algebra::number::{DenseField, Domain};
use crate::error::Result;
use crate::runtime::Gather;

/// Lagrange's basis for some distinct points.
pub struct Nodes<F: Domain> {
    /// Vanishes at them all.
    master: Dense<F>,
    /// For each, the polynomial that is -1 there and 0 at the others.
    pub negated_basis: Vec<Dense<F>>,
}

impl<F: DenseField> Nodes<F> {
    pub fn new(univariate: Univariate<'_, F>, points: &[F::Element]) -> Result<Self> {
        let (field, master) = (univariate.field, univariate.vanishing_at(points));
        let polynomial = |point: &F::Element| {
            univariate.context.check()?;
            let others = univariate.without_root(&master, point);
            Ok(univariate.scale(&others, &field.neg(&field.inverse(&univariate.evaluate(&others, point)))))
        };
        Ok(Self { negated_basis: points.iter().map(polynomial).gather::<Result<_>>()?, master })
    }

    /// The degree of the numerator, and the monic denominator, of the fraction that takes these values. By
    /// Euclid's algorithm, in which spare points show as a long quotient.
    pub fn fraction(
        &self,
        univariate: Univariate<'_, F>,
        values: &[F::Element],
        wanted: Fit,
    ) -> Option<(usize, Dense<F>)> {
        let (field, subtract) =
            (univariate.field, univariate.field.row_subtraction(univariate.context.instructions()));
        let mut interpolant = vec![field.zero(); self.negated_basis.len()];
        self.negated_basis.iter().zip(values).for_each(|(row, value)| subtract(&mut interpolant, row, value));
        // Each remainder with its cofactor.
        let (mut high, mut low) =
            ((self.master.clone(), Vec::new()), (univariate.trimmed(interpolant), univariate.one()));
        loop {
            let fits = match wanted {
                Fit::Spare(spare) => high.0.len() - low.0.len().max(1) > spare,
                Fit::Numerator(degree) => low.0.len() <= degree + 1,
            };
            if fits {
                return Some((low.0.len().saturating_sub(1), univariate.monic(&low.1)));
            }
            let inverse = field.inverse(low.0.last()?);
            high.1.resize(low.1.len() + high.0.len() - low.0.len(), field.zero());
            while let Some(shift) = high.0.len().checked_sub(low.0.len()) {
                let factor = field.mul(&high.0[high.0.len() - 1], &inverse);
                subtract(&mut high.0[shift..], &low.0, &factor);
                subtract(&mut high.1[shift..], &low.1, &factor);
                high.0 = univariate.trimmed(high.0);
            }
            (high, low) = (low, high);
            if low.0.is_empty() {
                return None;
            }
        }
    }
}

/// Which fraction is sought.
#[derive(Clone, Copy)]
pub enum Fit {
    /// One that takes the values with so many points more than it needs.
    Spare(usize),
    /// One whose numerator has at most this degree.
    Numerator(usize),
}
