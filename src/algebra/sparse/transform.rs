//! Maps between polynomials: other orders, variables and fields; derivatives; substitution.

use super::{Collector, Poly, PolyOver, PolyRing};
use crate::algebra::monomial::{self, Monomial};
use crate::algebra::number::Domain;
use crate::error::Result;
use crate::runtime::Gather;

impl<F: Domain> PolyRing<'_, F> {
    /// The polynomial of this ring whose monomials are the images of those of `f`.
    pub fn map_monomials(self, f: &PolyOver<F>, image: impl Fn(&[u32]) -> Monomial) -> PolyOver<F> {
        self.with_images(f, &image)
    }

    /// Takes its closure by reference, so that it is compiled once for each domain.
    fn with_images(self, f: &PolyOver<F>, image: &dyn Fn(&[u32]) -> Monomial) -> PolyOver<F> {
        // Most maps keep the order of the terms, which then need no sorting.
        let mut sorted = Poly::with_capacity(self.variables, f.len());
        for (m, a) in f.terms() {
            let m = image(m);
            if !sorted.is_zero() && self.order.compare(sorted.monomial(sorted.len() - 1), &m).is_le() {
                break;
            }
            sorted.push(&m, a.clone());
        }
        if sorted.len() == f.len() {
            return sorted;
        }
        let mut mapped = Collector::new(self);
        f.terms().for_each(|(m, a)| mapped.add(&image(m), a.clone()));
        mapped.finish()
    }

    /// `f`, sorted by any order, in the order of this ring.
    pub fn reorder(self, f: &PolyOver<F>) -> PolyOver<F> {
        let mut sorted = Poly::with_capacity(self.variables, f.len());
        for (m, term) in f.monomials.decreasing(f.variables, f.len(), self.order) {
            sorted.push(m, f.coefficients[term].clone());
        }
        sorted
    }

    pub fn reorder_all(self, polys: &[PolyOver<F>]) -> Vec<PolyOver<F>> {
        polys.iter().map(|f| self.reorder(f)).gather()
    }

    /// `f` with its coefficients sent into this ring's field; `None` if one has no image.
    pub fn map_coefficients<E>(
        self,
        f: &Poly<E>,
        image: impl Fn(&E) -> Option<F::Element>,
    ) -> Option<PolyOver<F>> {
        let mut mapped = Poly::with_capacity(f.variables(), f.len());
        for (m, a) in f.terms() {
            let coefficient = image(a)?;
            if !self.field.is_zero(&coefficient) {
                mapped.push(m, coefficient);
            }
        }
        Some(mapped)
    }

    /// The form of `f` in this ring, which has one more variable, last.
    pub fn homogenize(self, f: &PolyOver<F>) -> Result<PolyOver<F>> {
        let degree = f.degree().unwrap_or(0);
        let filler = |m: &[u32]| degree - monomial::degree(m);
        f.monomials().try_for_each(|m| monomial::exponent(filler(m)).map(drop))?;
        Ok(self.map_monomials(f, |m| m.iter().copied().chain([filler(m) as u32]).collect()))
    }

    /// A dense polynomial, in one of this ring's variables.
    pub fn expand(self, f: &[F::Element], variable: usize) -> PolyOver<F> {
        let (mut expanded, mut m) = (self.zero(), monomial::one(self.variables));
        for (power, a) in f.iter().enumerate().rev().filter(|(_, a)| !self.field.is_zero(a)) {
            m[variable] = power as u32;
            expanded.push(&m, a.clone());
        }
        expanded
    }

    /// The coefficients of a polynomial in which only this variable occurs.
    pub fn dense(self, f: &PolyOver<F>, variable: usize) -> Vec<F::Element> {
        let mut dense =
            vec![self.field.zero(); f.degree_in(variable).map_or(0, |degree| degree as usize + 1)];
        f.terms().for_each(|(m, a)| dense[m[variable] as usize] = a.clone());
        dense
    }

    pub fn derivative(self, f: &PolyOver<F>, variable: usize) -> PolyOver<F> {
        let mut derivative = self.zero();
        for (m, a) in f.terms() {
            let coefficient = self.field.mul(a, &self.field.integer(&m[variable].into()));
            if !self.field.is_zero(&coefficient) {
                let mut lowered = Monomial::from_slice(m);
                lowered[variable] -= 1;
                derivative.push(&lowered, coefficient);
            }
        }
        derivative
    }
}
