//! A reduced basis that an ideal remembers, and division by it.

use crate::algebra::api::dispatch::compute_in;
use crate::algebra::api::polynomial::{Polynomial, views};
use crate::algebra::api::ring::Ring;
use crate::algebra::groebner::{DivisionCache, Job, NormalForms};
use crate::algebra::monomial::HilbertSeries;
use crate::algebra::number::Rationals;
use crate::error::Result;
use crate::runtime::{Context, Gather};
use std::sync::{Arc, Mutex, OnceLock};

/// Fewer polynomials do not fill the vector lanes, and the cached divider needs no setup.
const FEWEST_FOR_A_MATRIX: usize = 8;

pub struct Basis {
    /// The polynomial ring whose order it is in.
    pub ring: Ring,
    pub elements: Vec<Polynomial>,
    pub proved: bool,
    cache: Mutex<DivisionCache>,
    series: OnceLock<HilbertSeries>,
}

impl Basis {
    pub fn new(ring: Ring, elements: Vec<Polynomial>, proved: bool) -> Arc<Self> {
        Arc::new(Self { ring, elements, proved, cache: Mutex::default(), series: OnceLock::new() })
    }

    /// The same polynomials, as values of a local ring.
    pub fn localized(&self, local: &Ring) -> Arc<Self> {
        let ring = self.ring.localized_as(local, 1);
        Self::new(ring.clone(), self.elements.iter().map(|g| g.relabelled(&ring)).gather(), self.proved)
    }

    pub fn leading_monomials(&self) -> Vec<&[u32]> {
        self.elements.iter().map(|g| g.exponents(0)).gather()
    }

    /// Over QQ, whether each has at most a few words.
    pub fn has_small_coefficients(&self) -> bool {
        let mut coefficients = self.elements.iter().flat_map(|g| g.view(&Rationals).coefficients());
        coefficients.all(|q| q.numer().bits() + q.denom().bits() <= 256)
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
            // A panic may have left the cache half changed.
            let mut cache = self.cache.lock().unwrap_or_else(|poisoned| {
                self.cache.clear_poison();
                let mut cache = poisoned.into_inner();
                *cache = DivisionCache::default();
                cache
            });
            let (f, basis) = (f.relabelled(&self.ring), || views(ring.field, &self.elements));
            let remainder = NormalForms::normal_form(ring, f.view(ring.field), &basis, &mut cache, context);
            Ok(target.wrap(ring.field, remainder?))
        })
    }

    pub fn remainders(&self, polys: &[Polynomial], context: &Context) -> Result<Vec<Polynomial>> {
        if polys.len() < FEWEST_FOR_A_MATRIX {
            return polys.iter().map(|f| self.remainder(f, &self.ring, context)).gather();
        }
        compute_in!(&self.ring, context, |ring| {
            let polys: Vec<_> =
                polys.iter().map(|f| f.relabelled(&self.ring).view(ring.field).clone()).gather();
            let remainders = NormalForms::normal_forms(
                ring,
                &polys,
                &views(ring.field, &self.elements),
                &Job::untraced(context),
            );
            Ok(remainders?.into_iter().map(|f| self.ring.wrap(ring.field, f)).gather())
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
