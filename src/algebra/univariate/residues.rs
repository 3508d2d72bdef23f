//! Arithmetic modulo one polynomial.

use super::{Dense, Univariate};
use crate::algebra::number::{DenseField, FiniteField, VectorArithmetic};
use crate::error::Result;
use crate::runtime::{Gather, Random};
use num_bigint::BigUint;

pub struct Residues<'a, F: VectorArithmetic> {
    pub univariate: Univariate<'a, F>,
    pub modulus: &'a [F::Element],
    /// One series serves all the divisions.
    series: Option<Dense<F>>,
}

impl<'a, F: VectorArithmetic> Residues<'a, F> {
    pub fn new(univariate: Univariate<'a, F>, modulus: &'a [F::Element]) -> Self {
        Self::for_length(univariate, modulus, 0)
    }

    /// For dividends of up to this length, and for products of residues.
    pub fn for_length(univariate: Univariate<'a, F>, modulus: &'a [F::Element], length: usize) -> Self {
        let terms = modulus.len().max((length + 1).saturating_sub(modulus.len()));
        let series = univariate
            .field
            .convolves_fast(modulus.len() / 2)
            .then(|| univariate.reversed_inverse(modulus, terms));
        Self { univariate, modulus, series }
    }

    fn quotient_by_series(&self, f: &[F::Element]) -> Option<Dense<F>> {
        let is_long = self.univariate.field.convolves_fast(2 * f.len().saturating_sub(self.modulus.len()));
        self.series
            .as_ref()
            .filter(|_| is_long)
            .map(|series| self.univariate.quotient_by_series(f, self.modulus, series))
    }

    pub fn div(&self, f: &[F::Element]) -> Dense<F> {
        self.quotient_by_series(f).unwrap_or_else(|| self.univariate.div(f, self.modulus))
    }

    pub fn rem(&self, f: &[F::Element]) -> Dense<F> {
        match self.quotient_by_series(f) {
            Some(quotient) => self.univariate.remainder_after(f, self.modulus, &quotient),
            None => self.univariate.rem(f, self.modulus),
        }
    }

    /// Of two residues.
    pub fn mul(&self, f: &[F::Element], g: &[F::Element]) -> Dense<F> {
        self.rem(&self.univariate.mul(f, g))
    }

    pub fn pow(&self, base: &[F::Element], exponent: &BigUint) -> Result<Dense<F>> {
        let univariate = self.univariate;
        let (mut power, base) =
            (univariate.rem(&univariate.one(), self.modulus), univariate.rem(base, self.modulus));
        for bit in (0..exponent.bits()).rev() {
            univariate.context.check()?;
            power = self.mul(&power, &power);
            if exponent.bit(bit) {
                power = self.mul(&power, &base);
            }
        }
        Ok(power)
    }
}

impl<F: VectorArithmetic> Univariate<'_, F> {
    pub fn pow_mod(
        self,
        base: &[F::Element],
        exponent: &BigUint,
        modulus: &[F::Element],
    ) -> Result<Dense<F>> {
        Residues::new(self, modulus).pow(base, exponent)
    }
}

impl<F: DenseField + FiniteField> Residues<'_, F> {
    /// Of a residue; now and then only a divisor of it. A random linear form is taken at the powers of the residue,
    /// by baby steps and giant steps (Shoup, 1999). It is the last coefficient of the product with a random residue.
    pub fn minimal_polynomial(&self, g: &[F::Element], random: &mut Random) -> Result<Dense<F>> {
        let (univariate, degree) = (self.univariate, self.modulus.len() - 1);
        let Composition { mut powers, .. } = Composition::new(self, g, 2)?;
        let (giant, series) =
            (powers.pop().expect("there are powers"), univariate.reversed_inverse(self.modulus, degree));
        let (mut factor, mut sequence): (Dense<F>, _) =
            ((0..degree).map(|_| univariate.field.random(random)).gather(), Vec::new());
        loop {
            univariate.context.check()?;
            factor.resize(degree, univariate.field.zero());
            let reversed = univariate.trimmed(factor.iter().rev().cloned().gather());
            let form = univariate.mul(&reversed, &series);
            sequence.extend(powers.iter().map(|power| univariate.dot(power, &form)));
            if sequence.len() >= 2 * degree {
                return univariate.recurrence(&sequence);
            }
            factor = self.mul(&univariate.trimmed(factor), &giant);
        }
    }
}

/// Puts one residue in for the variable of others, by baby steps and giant steps (Brent and Kung, 1978).
pub struct Composition<'a, F: VectorArithmetic> {
    residues: &'a Residues<'a, F>,
    /// The first powers of the residue. The last is the giant step.
    powers: Vec<Dense<F>>,
}

impl<'a, F: VectorArithmetic> Composition<'a, F> {
    /// For about so many uses.
    pub fn new(residues: &'a Residues<'a, F>, inner: &[F::Element], uses: usize) -> Result<Self> {
        let (univariate, degree) = (residues.univariate, residues.modulus.len() - 1);
        let count = (degree * uses).isqrt().clamp(1, degree);
        univariate.context.reserve(count * degree * size_of::<F::Element>())?;
        let mut powers = vec![univariate.one(), inner.to_vec()];
        for exponent in 2..=count {
            univariate.context.check()?;
            powers.push(residues.mul(&powers[exponent / 2], &powers[exponent - exponent / 2]));
        }
        Ok(Self { residues, powers })
    }

    pub fn of(&self, outer: &[F::Element]) -> Result<Dense<F>> {
        let (univariate, (giant, babies)) =
            (self.residues.univariate, self.powers.split_last().expect("there are powers"));
        let (blocks, rows): (Vec<_>, Vec<_>) =
            (outer.chunks(babies.len()).gather(), babies.iter().map(Vec::as_slice).gather());
        let sums = univariate.field.combinations(&blocks, &rows, univariate.context)?;
        sums.into_iter().try_rfold(Vec::new(), |value, sum| {
            univariate.context.check().map(|()| univariate.add(sum, &self.residues.mul(&value, giant)))
        })
    }
}
