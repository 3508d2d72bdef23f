//! Sums, products and powers.

use super::integral::Factors;
use super::layout::Bounds;
use super::size::simplex;
use super::{Collector, Poly, PolyOver, PolyRing};
use crate::algebra::monomial::{self, Monomial};
use crate::algebra::number::{Domain, Field};
use crate::error::Result;
use crate::runtime::{Context, Gather};
use std::cmp::Ordering;

/// To convert a term to integers and back takes as long as so many of their products.
const TERM_OVERHEAD: usize = 40;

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

    pub fn pow(self, f: &PolyOver<F>, exponent: u32, context: &Context) -> Result<PolyOver<F>> {
        if exponent == 0 {
            return Ok(self.one());
        }
        let raise = |m: &[u32]| -> Result<Monomial> {
            m.iter().map(|&e| monomial::exponent(u64::from(e) * u64::from(exponent))).collect()
        };
        match f.len() {
            0 => return Ok(self.zero()),
            1 => {
                let coefficient = self.field.pow(f.leading_coefficient(), exponent);
                return Ok(Poly::term(&raise(f.leading_monomial())?, coefficient).without_zeros(self.field));
            }
            // An overflow is certain if any term has one, so report it before the work.
            _ => f.monomials().try_for_each(|m| raise(m).map(drop))?,
        }
        let volume = || Bounds::of(&f.monomials().gather::<Vec<_>>(), self.variables).volume(exponent);
        if exponent > 2
            && self.field.cancels_up_to(exponent)
            && simplex(exponent.into(), f.len() - 1) < 4.0 * volume()
        {
            return self.binomial_power(f, exponent, context);
        }
        let (mut power, overhead) =
            (f.clone(), if self.field.integer_form().is_some() { TERM_OVERHEAD } else { 0 });
        for bit in (0..exponent.ilog2()).rev() {
            let half = exponent >> (bit + 1);
            // Squaring costs the square of the length, unless it is dense; in many variables, one factor at a time is less.
            let dense = || {
                Bounds::of(&power.monomials().gather::<Vec<_>>(), self.variables).volume(1)
                    < (power.len() * half as usize) as f64
            };
            if power.len() / 4 <= half as usize * (f.len() + overhead) || overhead > 0 && dense() {
                power = self.mul(&power, &power, context)?;
            } else {
                for _ in 0..half {
                    power = self.mul(&power, f, context)?;
                }
            }
            if exponent >> bit & 1 == 1 {
                power = self.mul(&power, f, context)?;
            }
        }
        Ok(power)
    }

    /// Expands (lead + rest)^n by the binomial theorem. If few terms coincide, the powers of the
    /// rest together are no longer than the result, so the time is near-linear in that.
    fn binomial_power(self, f: &PolyOver<F>, n: u32, context: &Context) -> Result<PolyOver<F>> {
        let field = self.field;
        let rest = self.sub(f, &Poly::term(f.leading_monomial(), f.leading_coefficient().clone()));
        let (mut terms, mut powers_of_rest) = (Vec::new(), vec![self.one()]);
        let mut factor = field.pow(f.leading_coefficient(), n);
        for k in 0..=n {
            context.check()?;
            let power_of_lead: Monomial = f.leading_monomial().iter().map(|e| e * (n - k)).collect();
            terms.push(Poly::term(&power_of_lead, factor.clone()));
            if k < n {
                powers_of_rest.push(self.mul(&powers_of_rest[k as usize], &rest, context)?);
                let divisor = field.mul(&field.integer(&(k + 1).into()), f.leading_coefficient());
                factor = field.div_rem(&field.mul(&factor, &field.integer(&(n - k).into())), &divisor).0;
            }
        }
        self.sum_of_products(
            &terms.iter().zip(&powers_of_rest).map(<[_; 2]>::from).gather::<Vec<_>>(),
            context,
        )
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
