//! Factors and roots in one variable over a finite field (Cantor and Zassenhaus, 1981; Shoup, 1995).

use super::residues::{Composition, Residues};
use super::{Dense, Univariate};
use crate::algebra::number::{Domain, FiniteField};
use crate::error::Result;
use crate::runtime::{Gather, Random};

/// A separable polynomial, split by the degrees of its factors.
pub struct DistinctDegrees<F: Domain> {
    /// A degree, and the monic product of the factors that have it.
    pub parts: Vec<(usize, Dense<F>)>,
    /// x^q modulo the polynomial, where q is the size of the field.
    frobenius: Dense<F>,
}

impl<F: FiniteField> DistinctDegrees<F> {
    /// A factor of degree d divides x^(q^i) - x^(q^j) if d divides i - j. The j are baby steps, and the i giant ones.
    pub fn new(univariate: Univariate<'_, F>, f: &[F::Element]) -> Result<Self> {
        let (x, monic) = (univariate.linear(&univariate.field.zero()), univariate.monic(f));
        if f.len() <= 2 {
            return Ok(Self {
                parts: Vec::from_iter((f.len() == 2).then_some((1, monic))),
                frobenius: Vec::new(),
            });
        }
        let (residues, stride) = (Residues::new(univariate, &monic), (f.len() / 2).isqrt());
        let frobenius = residues.pow(&x, &univariate.field.size())?;
        let (mut babies, mut giant) = (vec![x], frobenius.clone());
        let step = Composition::new(&residues, &frobenius, stride - 1)?;
        while babies.len() < stride {
            let next = step.of(&giant)?;
            babies.push(std::mem::replace(&mut giant, next));
        }
        drop(step);
        let (step, mut rest, mut parts, mut done) =
            (Composition::new(&residues, &giant, stride)?, monic.clone(), Vec::new(), 0);
        while 2 * (done + 1) < rest.len() {
            if done > 0 {
                giant = step.of(&giant)?;
            }
            let (own, reduced) = (Residues::new(univariate, &rest), univariate.rem(&giant, &rest));
            let differences: Vec<_> =
                babies.iter().rev().map(|baby| univariate.sub(reduced.clone(), baby)).gather();
            let product =
                differences[1..].iter().try_fold(differences[0].clone(), |product, difference| {
                    univariate.context.check().map(|()| own.mul(&product, difference))
                })?;
            let mut found = univariate.gcd(&rest, &product)?;
            if found.len() > 1 {
                rest = univariate.div(&rest, &found);
                babies.iter_mut().for_each(|baby| *baby = univariate.rem(baby, &rest));
            }
            for (degree, difference) in (done + 1..).zip(&differences) {
                if found.len() <= 2 * degree {
                    parts.extend((found.len() > 1).then(|| (found.len() - 1, found)));
                    break;
                }
                let part = univariate.gcd(&found, difference)?;
                found = univariate.div(&found, &part);
                parts.extend((part.len() > 1).then_some((degree, part)));
            }
            done += stride;
        }
        parts.extend((rest.len() > 1).then(|| (rest.len() - 1, rest)));
        Ok(Self { parts, frobenius })
    }

    /// The degree of each factor.
    pub fn degrees(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().flat_map(|(degree, part)| std::iter::repeat_n(*degree, (part.len() - 1) / degree))
    }

    /// The monic irreducible factors.
    pub fn factors(&self, univariate: Univariate<'_, F>, random: &mut Random) -> Result<Vec<Dense<F>>> {
        let mut factors = Vec::new();
        for (degree, part) in &self.parts {
            factors.extend(univariate.equal_degree_factors(part, *degree, &self.frobenius, random)?);
        }
        Ok(factors)
    }
}

/// The sum of so many conjugates of an element, by doubling their number (von zur Gathen and Shoup, 1992).
fn trace<F: FiniteField>(
    residues: &Residues<'_, F>,
    element: Dense<F>,
    count: usize,
    frobenius: &[F::Element],
) -> Result<Dense<F>> {
    if count == 1 {
        return Ok(element);
    }
    let univariate = residues.univariate;
    let (once, mut sum, mut power) = (
        Composition::new(residues, frobenius, count.count_ones() as usize * 2 - 2)?,
        element.clone(),
        frobenius.to_vec(),
    );
    for bit in (0..count.ilog2()).rev() {
        let doubling = Composition::new(residues, &power, 2)?;
        sum = univariate.add(doubling.of(&sum)?, &sum);
        power = if bit > 0 { doubling.of(&power)? } else { Vec::new() };
        if count >> bit & 1 == 1 {
            (sum, power) = (univariate.add(once.of(&sum)?, &element), once.of(&power)?);
        }
    }
    Ok(sum)
}

impl<F: FiniteField> Univariate<'_, F> {
    /// Splits a product of distinct factors of one degree. `frobenius` is x^q modulo a multiple of it.
    fn equal_degree_factors(
        self,
        f: &[F::Element],
        degree: usize,
        frobenius: &[F::Element],
        random: &mut Random,
    ) -> Result<Vec<Dense<F>>> {
        let (size, mut factors, mut waiting) =
            (self.field.size(), Vec::new(), vec![(f.to_vec(), frobenius.to_vec())]);
        while let Some((f, frobenius)) = waiting.pop() {
            if f.len() <= degree + 1 {
                factors.extend((f.len() > 1).then_some(f));
                continue;
            }
            // The trace is a random constant modulo each factor, and half of those pass the test. Roots need only a
            // linear element, whose powers are the cheapest.
            let (residues, frobenius) = (Residues::new(self, &f), self.rem(&frobenius, &f));
            let element =
                (0..if degree == 1 { 2 } else { f.len() - 1 }).map(|_| self.field.random(random)).gather();
            let trace = trace(&residues, self.trimmed(element), degree, &frobenius)?;
            let test = if size.bit(0) {
                self.sub(residues.pow(&trace, &(&size >> 1u8))?, &self.one())
            } else {
                (2..size.bits()).try_fold(trace.clone(), |sum, _| {
                    self.context.check().map(|()| self.add(residues.mul(&sum, &sum), &trace))
                })?
            };
            let part = self.gcd(&f, &test)?;
            waiting.extend([(self.div(&f, &part), frobenius.clone()), (part, frobenius)]);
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
            .equal_degree_factors(&split, 1, &[], random)?
            .iter()
            .map(|factor| self.field.neg(&factor[0]))
            .gather())
    }
}
