//! Sums and products.

use super::integral::Factors;
use super::{Collector, Poly, PolyOver, PolyRing};
use crate::algebra::monomial;
use crate::algebra::number::{Domain, Field};
use crate::error::Result;
use crate::runtime::{Context, Gather};
use std::cmp::Ordering;

/// So many multiples by single terms are merged faster than they are taken to integers and back.
const MOST_MERGED: usize = 12;

impl<F: Domain> PolyRing<'_, F> {
    pub fn add(self, f: &PolyOver<F>, g: &PolyOver<F>) -> PolyOver<F> {
        let mut sum = Poly::with_capacity(self.variables, f.len() + g.len());
        let (mut left, mut right) = (f.terms().peekable(), g.terms().peekable());
        while let (Some(&(m, a)), Some(&(n, b))) = (left.peek(), right.peek()) {
            let ordering = self.order.compare(m, n);
            let (monomial, coefficient) = match ordering {
                Ordering::Greater => (m, a.clone()),
                Ordering::Less => (n, b.clone()),
                Ordering::Equal => (m, self.field.add(a, b)),
            };
            if !self.field.is_zero(&coefficient) {
                sum.push(monomial, coefficient);
            }
            left.next_if(|_| ordering.is_ge());
            right.next_if(|_| ordering.is_le());
        }
        left.chain(right).for_each(|(monomial, coefficient)| sum.push(monomial, coefficient.clone()));
        sum
    }

    /// Merges by halves, so that a sum of n terms costs n log n.
    pub fn sum(self, summands: &[&PolyOver<F>]) -> PolyOver<F> {
        match summands {
            [] => self.zero(),
            [f] => (*f).clone(),
            [f, g] => self.add(f, g),
            [f, g, h] => self.add(&self.add(f, g), h),
            _ => {
                let (left, right) = summands.split_at(summands.len() / 2);
                self.add(&self.sum(left), &self.sum(right))
            }
        }
    }

    pub fn neg(self, f: &PolyOver<F>) -> PolyOver<F> {
        f.with_coefficients(f.coefficients().iter().map(|a| self.field.neg(a)).gather())
    }

    pub fn sub(self, f: &PolyOver<F>, g: &PolyOver<F>) -> PolyOver<F> {
        self.add(f, &self.neg(g))
    }

    pub fn scale(self, f: &PolyOver<F>, factor: &F::Element) -> PolyOver<F> {
        let products = f.coefficients().iter().map(|a| self.field.mul(a, factor));
        f.with_coefficients(products.gather()).without_zeros(self.field)
    }

    /// `f` times a term.
    pub fn mul_term(self, f: &PolyOver<F>, monomial: &[u32], factor: &F::Element) -> Result<PolyOver<F>> {
        let mut product = Poly::with_capacity(self.variables, f.len());
        for (m, a) in f.terms() {
            product.push(&monomial::product(m, monomial)?, self.field.mul(a, factor));
        }
        Ok(product.without_zeros(self.field))
    }

    pub fn mul(self, f: &PolyOver<F>, g: &PolyOver<F>, context: &Context) -> Result<PolyOver<F>> {
        let (short, long) = if f.len() <= g.len() { (f, g) } else { (g, f) };
        if short.len() == 1 {
            return self.mul_term(long, short.leading_monomial(), short.leading_coefficient());
        }
        self.long_products(&[[f, g]], context)?
            .map_or_else(|| self.plain_products(&[[long, short]], context), Ok)
    }

    /// Faster than the products one by one, and needs no room for them.
    pub fn sum_of_products(self, pairs: &[Factors<'_, F>], context: &Context) -> Result<PolyOver<F>> {
        let pairs: Vec<_> = pairs.iter().copied().filter(|[f, g]| !f.is_zero() && !g.is_zero()).gather();
        match pairs[..] {
            [[f, g]] => self.mul(f, g, context),
            _ if pairs.len() <= MOST_MERGED && pairs.iter().all(|[f, g]| f.len().min(g.len()) == 1) => {
                let multiples =
                    pairs.iter().map(|[f, g]| context.check().and_then(|()| self.mul(f, g, context)));
                Ok(self.sum(&multiples.gather::<Result<Vec<_>>>()?.iter().gather::<Vec<_>>()))
            }
            _ => {
                self.long_products(&pairs, context)?.map_or_else(|| self.plain_products(&pairs, context), Ok)
            }
        }
    }

    pub(super) fn plain_products(self, pairs: &[Factors<'_, F>], context: &Context) -> Result<PolyOver<F>> {
        let mut sum = Collector::new(self);
        for [f, g] in pairs {
            for (m, a) in f.terms() {
                context.check()?;
                for (n, b) in g.terms() {
                    sum.add(&monomial::product(m, n)?, self.field.mul(a, b));
                }
            }
        }
        Ok(sum.finish())
    }

    /// The S-polynomial of two non-zero polynomials; over a field, each is first made monic.
    pub fn s_polynomial(self, f: &PolyOver<F>, g: &PolyOver<F>) -> Result<PolyOver<F>> {
        let lcm = monomial::lcm(f.leading_monomial(), g.leading_monomial());
        let [a, b] = self.field.lcm_cofactors(f.leading_coefficient(), g.leading_coefficient());
        let lifted = |h: &PolyOver<F>, factor| {
            self.mul_term(h, &monomial::quotient(&lcm, h.leading_monomial()), factor)
        };
        Ok(self.sub(&lifted(f, &a)?, &lifted(g, &b)?))
    }
}

impl<F: Field> PolyRing<'_, F> {
    pub fn monic(self, f: &PolyOver<F>) -> PolyOver<F> {
        if f.is_zero() || *f.leading_coefficient() == self.field.one() {
            return f.clone();
        }
        self.scale(f, &self.field.inverse(f.leading_coefficient()))
    }
}
