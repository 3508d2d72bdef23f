//! A reduced basis that an ideal remembers, and division by it.

use super::task::Answer;
use crate::algebra::door::compute_in;
use crate::algebra::groebner::{Completion, Memo};
use crate::algebra::monomial::HilbertSeries;
use crate::algebra::polynomial::{Polynomial, views};
use crate::algebra::ring::Ring;
use crate::error::Result;
use crate::runtime::Context;
use std::sync::{Arc, Mutex, OnceLock};

pub struct Basis {
    /// The polynomial ring whose order it is in.
    pub ring: Ring,
    pub elements: Vec<Polynomial>,
    pub proved: bool,
    memo: Mutex<Memo>,
    series: OnceLock<HilbertSeries>,
}

impl Basis {
    /// From the answer of a task that gives one basis.
    pub fn new(ring: Ring, mut answer: Answer) -> Arc<Self> {
        Arc::new(Self {
            ring,
            elements: answer.lists.remove(0),
            proved: answer.proved,
            memo: Mutex::default(),
            series: OnceLock::new(),
        })
    }

    pub fn leading_monomials(&self) -> Vec<&[u32]> {
        self.elements.iter().map(|g| g.exponents(0)).collect()
    }

    /// That of the leading monomials.
    pub fn hilbert_series(&self, context: &Context) -> Result<&HilbertSeries> {
        if let Some(series) = self.series.get() {
            return Ok(series);
        }
        let series =
            HilbertSeries::of_monomials(&self.leading_monomials(), self.ring.names().len(), context)?;
        Ok(self.series.get_or_init(|| series))
    }

    /// The remainder of a polynomial with the same coefficients and variables, labelled with `target`.
    pub fn remainder(&self, f: &Polynomial, target: &Ring, context: &Context) -> Result<Polynomial> {
        compute_in!(&self.ring, context, |ring| {
            // A panic may have left the memo half changed.
            let mut memo = self.memo.lock().unwrap_or_else(|poisoned| {
                self.memo.clear_poison();
                let mut memo = poisoned.into_inner();
                *memo = Memo::default();
                memo
            });
            let (f, basis) = (f.relabelled(&self.ring), || views(ring.field, &self.elements));
            let remainder = Completion::remainder(ring, f.view(ring.field), basis, &mut memo, context);
            Ok(target.wrap(ring.field, remainder?))
        })
    }

    pub fn remainders(&self, polys: &[Polynomial], context: &Context) -> Result<Vec<Polynomial>> {
        if polys.len() < 8 {
            return polys.iter().map(|f| self.remainder(f, &self.ring, context)).collect();
        }
        compute_in!(&self.ring, context, |ring| {
            let polys: Vec<_> =
                polys.iter().map(|f| f.relabelled(&self.ring).view(ring.field).clone()).collect();
            let remainders =
                Completion::remainders(ring, &polys, &views(ring.field, &self.elements), context);
            Ok(remainders?.into_iter().map(|f| self.ring.wrap(ring.field, f)).collect())
        })
    }

    pub fn same_elements(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
            || self
                .elements
                .iter()
                .map(Polynomial::terms_any)
                .eq(other.elements.iter().map(Polynomial::terms_any))
    }
}
