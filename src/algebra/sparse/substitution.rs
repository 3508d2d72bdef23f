//! Polynomials put in for variables.

use super::{Collector, Poly, PolyOver, PolyRing};
use crate::algebra::monomial::{self, Monomial};
use crate::algebra::number::Domain;
use crate::error::Result;
use crate::runtime::{Context, Gather, SharedSort};
use rustc_hash::FxHashMap;

/// A variable, what replaces it, and the powers of that which were needed so far.
struct Image<'a, F: Domain> {
    variable: usize,
    value: &'a PolyOver<F>,
    powers: FxHashMap<u32, PolyOver<F>>,
}

struct Substitution<'a, F: Domain> {
    ring: PolyRing<'a, F>,
    f: &'a PolyOver<F>,
    /// Those of several terms come first.
    images: Vec<Image<'a, F>>,
    context: &'a Context,
}

impl<F: Domain> Substitution<'_, F> {
    /// Finds the power of an image, from the one just below if that is known.
    fn prepare_power(&mut self, index: usize, exponent: u32) -> Result<()> {
        let Image { value, powers, .. } = &mut self.images[index];
        if !powers.contains_key(&exponent) {
            let power = match powers.get(&exponent.wrapping_sub(1)) {
                Some(lower) => self.ring.mul(lower, value, self.context)?,
                None => self.ring.pow(value, exponent, self.context)?,
            };
            powers.insert(exponent, power);
        }
        Ok(())
    }

    /// The sum of some terms, in which the images from this one on are single terms, and those before count as 1.
    fn termwise(&mut self, terms: &[usize], first: usize) -> Result<PolyOver<F>> {
        let (ring, f, mut sum) = (self.ring, self.f, Collector::new(self.ring));
        'terms: for &term in terms.iter().rev() {
            self.context.check()?;
            let (own, mut a) = (f.monomial(term), f.coefficients()[term].clone());
            let mut m = Monomial::from_slice(own);
            self.images.iter().for_each(|image| m[image.variable] = 0);
            for index in first..self.images.len() {
                let exponent = own[self.images[index].variable];
                if exponent > 0 {
                    self.prepare_power(index, exponent)?;
                    let Some((n, b)) = self.images[index].powers[&exponent].terms().next() else {
                        continue 'terms;
                    };
                    (m, a) = (monomial::product(&m, n)?, ring.field.mul(&a, b));
                }
            }
            sum.add(&m, a);
        }
        Ok(sum.finish())
    }

    /// The value of some terms, in which the images before this one count as 1, and this one's exponent is less `base`.
    fn value(&mut self, terms: &mut [usize], index: usize, base: u32) -> Result<PolyOver<F>> {
        /// So many powers of one image are multiplied out in one sum. More are split in halves.
        const POWERS_AT_ONCE: u32 = 32;
        let Some(image) = self.images.get(index).filter(|image| image.value.len() > 1) else {
            return self.termwise(terms, index);
        };
        let (ring, f, variable) = (self.ring, self.f, image.variable);
        let exponent = |term: &usize| f.monomial(*term)[variable] - base;
        terms.order_by_key(exponent);
        let highest = terms.last().map_or(0, exponent);
        if highest >= POWERS_AT_ONCE && exponent(&terms[0]) < highest {
            let half = 1 << highest.ilog2();
            let (low, high) = terms.split_at_mut(terms.partition_point(|term| exponent(term) < half));
            let (low, high) = (self.value(low, index, base)?, self.value(high, index, base + half)?);
            self.prepare_power(index, half)?;
            return Ok(ring.add(&low, &ring.mul(&high, &self.images[index].powers[&half], self.context)?));
        }
        let mut coefficients = Vec::new();
        for terms in terms.chunk_by_mut(|a, b| exponent(a) == exponent(b)) {
            let power = exponent(&terms[0]);
            self.prepare_power(index, power)?;
            coefficients.push((self.value(terms, index + 1, 0)?, power));
        }
        let pairs: Vec<_> =
            coefficients.iter().map(|(a, power)| [a, &self.images[index].powers[power]]).gather();
        ring.sum_of_products(&pairs, self.context)
    }
}

impl<F: Domain> PolyRing<'_, F> {
    /// Replaces distinct variables by polynomials, all at once.
    pub fn substitute(
        self,
        f: &PolyOver<F>,
        images: &[(usize, &PolyOver<F>)],
        context: &Context,
    ) -> Result<PolyOver<F>> {
        let occurring = images.iter().filter(|&&(variable, _)| f.monomials().any(|m| m[variable] > 0));
        let mut images: Vec<_> = occurring
            .map(|&(variable, value)| Image { variable, value, powers: FxHashMap::default() })
            .gather();
        images.order_by_key(|image| Poly::len(image.value) <= 1);
        Substitution { ring: self, f, images, context }.value(&mut Vec::from_iter(0..f.len()), 0, 0)
    }
}
