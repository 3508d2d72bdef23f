//! Factors and roots in one variable over a finite field (Cantor and Zassenhaus, 1981).

use super::{Dense, Univariate};
use crate::algebra::number::{Domain, FiniteField};
use crate::error::Result;
use crate::runtime::{Gather, Random};

/// A separable polynomial, split by the degrees of its factors.
pub struct DistinctDegrees<F: Domain> {
    /// A degree, and the monic product of the factors that have it.
    pub parts: Vec<(usize, Dense<F>)>,
    /// The powers of x^q modulo the polynomial, where q is the size of the field.
    frobenius: Vec<Dense<F>>,
}

impl<F: FiniteField> DistinctDegrees<F> {
    pub fn new(univariate: Univariate<'_, F>, f: &[F::Element]) -> Result<Self> {
        let (x, mut rest) = (univariate.linear(&univariate.field.zero()), univariate.monic(f));
        let (step, mut frobenius) =
            (univariate.pow_mod(&x, &univariate.field.size(), f)?, vec![univariate.one()]);
        for power in 2..f.len() {
            univariate.context.check()?;
            frobenius.push(univariate.mul_mod(&frobenius[power - 2], &step, f));
        }
        let (mut split, mut power, mut degree) = (Self { parts: Vec::new(), frobenius }, x.clone(), 1);
        while 2 * degree < rest.len() {
            power = split.raised(univariate, &power);
            let part = univariate.gcd(&rest, &univariate.sub(power.clone(), &x))?;
            if part.len() > 1 {
                rest = univariate.div(&rest, &part);
                split.parts.push((degree, part));
            }
            degree += 1;
        }
        split.parts.extend((rest.len() > 1).then(|| (rest.len() - 1, rest)));
        Ok(split)
    }

    /// The q-th power.
    fn raised(&self, univariate: Univariate<'_, F>, g: &[F::Element]) -> Dense<F> {
        g.iter()
            .zip(&self.frobenius)
            .fold(Vec::new(), |sum, (a, row)| univariate.sub_scaled(sum, row, &univariate.field.neg(a)))
    }

    /// The degree of each factor.
    pub fn degrees(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().flat_map(|(degree, part)| std::iter::repeat_n(*degree, (part.len() - 1) / degree))
    }

    /// The monic irreducible factors.
    pub fn factors(&self, univariate: Univariate<'_, F>, random: &mut Random) -> Result<Vec<Dense<F>>> {
        let mut factors = Vec::new();
        for (degree, part) in &self.parts {
            factors.extend(univariate.equal_degree_factors(
                part,
                *degree,
                &|g| self.raised(univariate, g),
                random,
            )?);
        }
        Ok(factors)
    }
}

impl<F: FiniteField> Univariate<'_, F> {
    /// Splits a product of distinct factors of one degree. `raised` gives q-th powers modulo a multiple of it.
    fn equal_degree_factors(
        self,
        f: &[F::Element],
        degree: usize,
        raised: &dyn Fn(&[F::Element]) -> Dense<F>,
        random: &mut Random,
    ) -> Result<Vec<Dense<F>>> {
        let (size, mut factors, mut waiting) = (self.field.size(), Vec::new(), vec![f.to_vec()]);
        while let Some(f) = waiting.pop() {
            if f.len() <= degree + 1 {
                factors.extend((f.len() > 1).then_some(f));
                continue;
            }
            // The trace is a random constant modulo each factor, and half of those pass the test.
            let element = self.trimmed((1..f.len()).map(|_| self.field.random(random)).gather());
            let trace =
                (1..degree).fold(element.clone(), |sum, _| self.add(self.rem(&raised(&sum), &f), &element));
            let test = if size.bit(0) {
                self.sub(self.pow_mod(&trace, &(&size >> 1u8), &f)?, &self.one())
            } else {
                (2..size.bits()).fold(trace.clone(), |sum, _| self.add(self.mul_mod(&sum, &sum, &f), &trace))
            };
            let part = self.gcd(&f, &test)?;
            waiting.extend([self.div(&f, &part), part]);
        }
        Ok(factors)
    }

    /// The monic factor of `f` at whose roots `g` takes values in the field, if `f` is separable.
    pub fn where_in_field(self, f: &[F::Element], g: &[F::Element]) -> Result<Dense<F>> {
        self.gcd(f, &self.sub(self.pow_mod(g, &self.field.size(), f)?, g))
    }

    /// The distinct roots of a polynomial that is not zero.
    pub fn roots(self, f: &[F::Element], random: &mut Random) -> Result<Vec<F::Element>> {
        let split = self.where_in_field(f, &self.linear(&self.field.zero()))?;
        Ok(self
            .equal_degree_factors(&split, 1, &|g| g.to_vec(), random)?
            .iter()
            .map(|factor| self.field.neg(&factor[0]))
            .gather())
    }
}
