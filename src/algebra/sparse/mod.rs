//! Polynomials over any coefficients, as lists of terms.
//!
//! Invariant: coefficients are non-zero, and monomials strictly decrease in the order of the
//! [`PolyRing`] that the polynomial is used with.

mod arithmetic;
mod cells;
mod collector;
mod division;
mod encoding;
mod integral;
mod layout;
mod long_product;
mod long_quotient;
mod merge;
mod packed;
mod powers;
mod size;
mod substitution;
#[cfg(test)]
mod tests;
mod transform;

pub use collector::Collector;
pub use packed::{PackedPoly, TermQueue};

use crate::algebra::monomial::{self, Order};
use crate::algebra::number::Domain;
use crate::runtime::{Gather, SharedSort};
use std::sync::Arc;

/// What the operations on a [`Poly`] need to know.
pub struct PolyRing<'a, F> {
    pub field: &'a F,
    pub order: &'a Order,
    pub variables: usize,
}

impl<F> Clone for PolyRing<'_, F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F> Copy for PolyRing<'_, F> {}

/// A polynomial over the coefficients `F`.
pub type PolyOver<F> = Poly<<F as Domain>::Element>;

pub type Polys<F> = Vec<PolyOver<F>>;

#[derive(Clone, Debug)]
pub struct Poly<E> {
    variables: usize,
    monomials: Monomials,
    coefficients: Vec<E>,
}

#[derive(Clone, Debug)]
enum Monomials {
    /// The exponents of each term in turn.
    Own(Vec<u32>),
    /// Rows of a table. A large basis has millions of terms but only thousands of monomials.
    Shared { table: Arc<Vec<u32>>, rows: Vec<u32> },
}

impl Monomials {
    #[inline]
    fn get(&self, variables: usize, term: usize) -> &[u32] {
        let (exponents, row) = match self {
            Self::Own(exponents) => (exponents, term),
            Self::Shared { table, rows } => (&**table, rows[term] as usize),
        };
        &exponents[row * variables..][..variables]
    }

    /// Each with the number of its term. This is apart from the coefficients, so that it is compiled once.
    fn decreasing(&self, variables: usize, terms: usize, order: &Order) -> Vec<(&[u32], usize)> {
        /// For fewer terms, comparing them costs less than making their keys.
        const FEWEST_KEYED: usize = 48;
        if terms >= FEWEST_KEYED {
            let monomials: Vec<_> = (0..terms).map(|term| self.get(variables, term)).gather();
            if let Some(numbers) = layout::decreasing_by_keys(&monomials, variables, order) {
                return numbers.into_iter().map(|term| (monomials[term], term)).gather();
            }
        }
        let mut sorted: Vec<_> = (0..terms).map(|term| (self.get(variables, term), term)).gather();
        sorted.sort_by(|(m, _), (n, _)| order.compare(n, m));
        sorted
    }
}

impl<E> Poly<E> {
    pub fn zero(variables: usize) -> Self {
        Self::with_capacity(variables, 0)
    }

    pub fn with_capacity(variables: usize, terms: usize) -> Self {
        let monomials = Monomials::Own(Vec::with_capacity(terms * variables));
        Self { variables, monomials, coefficients: Vec::with_capacity(terms) }
    }

    /// The polynomial with one term, whose coefficient is not zero.
    pub fn term(monomial: &[u32], coefficient: E) -> Self {
        Self {
            variables: monomial.len(),
            monomials: Monomials::Own(monomial.to_vec()),
            coefficients: vec![coefficient],
        }
    }

    pub fn from_table(variables: usize, table: Arc<Vec<u32>>, rows: Vec<u32>, coefficients: Vec<E>) -> Self {
        debug_assert_eq!(rows.len(), coefficients.len());
        Self { variables, monomials: Monomials::Shared { table, rows }, coefficients }
    }

    /// Appends a non-zero term that is smaller than all the others.
    #[inline]
    pub fn push(&mut self, monomial: &[u32], coefficient: E) {
        debug_assert_eq!(monomial.len(), self.variables);
        match &mut self.monomials {
            Monomials::Own(exponents) => exponents.extend_from_slice(monomial),
            Monomials::Shared { .. } => {
                self.monomials = Monomials::Own(self.monomials().flatten().chain(monomial).copied().gather());
            }
        }
        self.coefficients.push(coefficient);
    }

    pub fn variables(&self) -> usize {
        self.variables
    }

    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    pub fn is_constant(&self) -> bool {
        self.is_zero() || self.len() == 1 && monomial::is_one(self.leading_monomial())
    }

    #[inline]
    pub fn monomial(&self, term: usize) -> &[u32] {
        self.monomials.get(self.variables, term)
    }

    /// Of a non-zero polynomial.
    pub fn leading_monomial(&self) -> &[u32] {
        self.monomial(0)
    }

    /// Of a non-zero polynomial.
    pub fn leading_coefficient(&self) -> &E {
        &self.coefficients[0]
    }

    pub fn monomials(&self) -> impl ExactSizeIterator<Item = &[u32]> + Clone {
        (0..self.len()).map(|term| self.monomial(term))
    }

    pub fn coefficients(&self) -> &[E] {
        &self.coefficients
    }

    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&[u32], &E)> + Clone {
        self.monomials().zip(&self.coefficients)
    }

    pub fn same_monomials<T>(&self, other: &Poly<T>) -> bool {
        match (&self.monomials, &other.monomials) {
            (Monomials::Own(a), Monomials::Own(b)) => a == b,
            (Monomials::Shared { table, rows }, Monomials::Shared { table: same, rows: others })
                if Arc::ptr_eq(table, same) =>
            {
                rows == others
            }
            _ => self.monomials().eq(other.monomials()),
        }
    }

    /// The same monomials with other coefficients.
    pub fn with_coefficients<T>(&self, coefficients: Vec<T>) -> Poly<T> {
        debug_assert_eq!(coefficients.len(), self.len());
        Poly { variables: self.variables, monomials: self.monomials.clone(), coefficients }
    }

    /// The same monomials with the images of the coefficients.
    pub fn map<T>(&self, image: impl FnMut(&E) -> T) -> Poly<T> {
        self.with_coefficients(self.coefficients.iter().map(image).collect())
    }

    /// The monomials alone.
    pub fn shape(&self) -> Poly<()> {
        self.with_coefficients(vec![(); self.len()])
    }

    /// Restores the invariant after [`Self::with_coefficients`] was given zeros.
    pub fn without_zeros(self, field: &impl Domain<Element = E>) -> Self
    where
        E: Clone,
    {
        if !self.coefficients.iter().any(|a| field.is_zero(a)) {
            return self;
        }
        let mut kept = Self::zero(self.variables);
        self.terms().filter(|(_, a)| !field.is_zero(a)).for_each(|(m, a)| kept.push(m, a.clone()));
        kept
    }

    /// The total degree; `None` for zero.
    pub fn degree(&self) -> Option<u64> {
        self.monomials().map(monomial::degree).max()
    }

    pub fn degree_in(&self, variable: usize) -> Option<u32> {
        self.monomials().map(|monomial| monomial[variable]).max()
    }

    pub fn is_homogeneous(&self) -> bool {
        let mut degrees = self.monomials().map(monomial::degree);
        degrees.next().is_none_or(|first| degrees.all(|degree| degree == first))
    }
}

impl<E: PartialEq> PartialEq for Poly<E> {
    fn eq(&self, other: &Self) -> bool {
        self.coefficients == other.coefficients && self.same_monomials(other)
    }
}

impl<'a, F: Domain> PolyRing<'a, F> {
    pub fn with_order(self, order: &'a Order) -> Self {
        Self { order, ..self }
    }

    /// The same variables and order, over other coefficients.
    pub fn over<G>(self, field: &'a G) -> PolyRing<'a, G> {
        PolyRing { field, order: self.order, variables: self.variables }
    }

    pub fn zero(self) -> PolyOver<F> {
        Poly::zero(self.variables)
    }

    pub fn one(self) -> PolyOver<F> {
        self.constant(self.field.one())
    }

    pub fn is_one(self, f: &PolyOver<F>) -> bool {
        f.len() == 1 && f.is_constant() && *f.leading_coefficient() == self.field.one()
    }

    pub fn constant(self, value: F::Element) -> PolyOver<F> {
        if self.field.is_zero(&value) {
            self.zero()
        } else {
            Poly::term(&monomial::one(self.variables), value)
        }
    }

    pub fn monomial(self, monomial: &[u32]) -> PolyOver<F> {
        Poly::term(monomial, self.field.one())
    }

    pub fn variable(self, index: usize) -> PolyOver<F> {
        self.monomial(&monomial::variable(self.variables, index))
    }

    /// Sorts non-zero polynomials by increasing leading monomial.
    pub fn sort_by_lead(self, polys: &mut [PolyOver<F>]) {
        polys.order_by(|f, g| self.order.compare(f.leading_monomial(), g.leading_monomial()));
    }
}

pub fn leading_monomials<E>(basis: &[Poly<E>]) -> Vec<&[u32]> {
    basis.iter().map(Poly::leading_monomial).gather()
}
