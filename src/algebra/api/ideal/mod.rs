//! Ideals, which remember their Gröbner bases.
//!
//! An ideal of a quotient ring R / Q is computed with as its preimage in R, which contains Q.

mod basis;
mod generators;
mod invariants;
mod local;
mod local_proof;
mod maps;
mod operations;
mod questions;
mod singularities;
mod standard;
#[cfg(test)]
mod tests;

pub(super) use basis::Basis;
pub(super) use invariants::MAX_STANDARD_MONOMIALS;
pub(super) use questions::Known;

use super::polynomial::Polynomial;
use super::ring::Ring;
use crate::algebra::ideal::Operation;
use crate::algebra::monomial::Order;
use crate::error::Result;
use crate::runtime::{Context, Gather};
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// An ideal of a [`Ring`]. Cheap to clone; clones share what has been computed.
#[doc = example!(r#"let (a, b) = (ring.parse_ideal(["x"], context)?, ring.parse_ideal(["y"], context)?);
    assert_eq!((&a * &b + &a).get()?.to_string(), "<x*y, x>");"#)]
#[derive(Clone)]
pub struct Ideal {
    ring: Ring,
    generators: Arc<[Polynomial]>,
    known: Arc<Mutex<Memory>>,
}

/// Of the preimage, at most one entry an order.
#[derive(Default)]
struct Memory {
    bases: Vec<Arc<Basis>>,
    images: Vec<Arc<questions::ModularBases>>,
    /// A local ring has these instead.
    standard: Vec<Arc<standard::Standard>>,
    contraction: Option<Ideal>,
}

impl Ideal {
    /// The ideal that these polynomials of `ring` generate.
    #[doc = example!(r#"assert_eq!(Ideal::new(&ring, &[x.clone(), ring.zero()], context)?.to_string(), "<x>");"#)]
    pub fn new(ring: &Ring, generators: &[Polynomial], context: &Context) -> Result<Self> {
        let mut generators = Polynomial::all_aligned(generators, ring, context)?;
        generators.retain(|f| !f.is_zero());
        Ok(Self { ring: ring.clone(), generators: generators.into(), known: Arc::default() })
    }

    /// The ring that this belongs to.
    #[doc = example!(r#"assert_eq!(*ring.parse_ideal(["x"], context)?.ring(), ring);"#)]
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The generators, without zeros.
    #[doc = example!(r#"assert_eq!(ring.parse_ideal(["y", "x"], context)?.generators(), [y.clone(), x.clone()]);"#)]
    pub fn generators(&self) -> &[Polynomial] {
        &self.generators
    }

    /// The ideal of the ambient ring that maps onto this one.
    pub(crate) fn preimage(&self) -> Self {
        if self.ring.relations().is_empty() {
            return self.clone();
        }
        let ambient = self.ring.ambient();
        let generators = self.generators.iter().chain(self.ring.relations()).map(|f| f.relabelled(ambient));
        Self { ring: ambient.clone(), generators: generators.collect(), known: Arc::clone(&self.known) }
    }

    fn memory(&self) -> MutexGuard<'_, Memory> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A remembered basis that is good enough for the context.
    fn known_basis(&self, order: &Order, context: &Context) -> Option<Arc<Basis>> {
        self.memory()
            .bases
            .iter()
            .find(|basis| basis.ring.order() == order && (basis.proved || !context.wants_proof()))
            .cloned()
    }

    /// The reduced basis of the preimage.
    pub(super) fn full_basis(&self, order: &Order, context: &Context) -> Result<Arc<Basis>> {
        if let Some(basis) = self.known_basis(order, context) {
            return Ok(basis);
        }
        let ring = self.ring.ambient().with_order(order, context)?;
        // Over an infinite field a known basis has far larger coefficients than the generators, and saves little.
        let (elements, proved) = match self
            .known_basis(&Order::Grevlex, context)
            .filter(|_| ring.coefficients().size().is_some())
            .filter(|_| order.grading(ring.names().len()).is_none())
        {
            Some(known) => {
                let (elements, proved) =
                    ring.operate(&Operation::ChangeOrder, &[&known.elements], context)?;
                let proved = proved && known.proved;
                (elements.into_iter().map(|g| g.with_proved(proved)).gather(), proved)
            }
            None => ring.operate(&Operation::Basis, &[&self.preimage().generators], context)?,
        };
        Ok(self.remember(Basis::new(ring, elements, proved)))
    }

    fn remember(&self, basis: Arc<Basis>) -> Arc<Basis> {
        let (mut memory, order) = (self.memory(), basis.ring.order());
        memory.images.retain(|images| images.order() != order);
        memory.bases.retain(|known| known.ring.order() != order);
        memory.bases.push(Arc::clone(&basis));
        basis
    }

    /// Whether every basis that this ideal remembers rests on no random choice. If it has none, that
    /// in the ring's order is computed. See [`Context::with_proof`].
    #[doc = example!(r#"assert!(ring.parse_ideal(["x^2", "x*y"], context)?.is_proved(context)?);"#)]
    pub fn is_proved(&self, context: &Context) -> Result<bool> {
        if self.ring.is_local() {
            if self.memory().standard.is_empty() {
                self.standard_basis(self.ring.order(), true, context)?;
            }
            return Ok(self.memory().standard.iter().all(|standard| standard.basis.proved));
        }
        if matches!(&*self.memory(), Memory { bases, images, .. } if bases.is_empty() && images.is_empty()) {
            self.known(self.ring.order(), context)?;
        }
        let memory = self.memory();
        Ok(memory.images.is_empty() && memory.bases.iter().all(|basis| basis.proved))
    }

    /// The reduced Gröbner basis: monic, by increasing leading monomial, in the ring under `order`.
    /// Over the integers it is the reduced strong basis, whose leading coefficients are positive.
    /// In a quotient ring, elements that only restate its relations are left out.
    /// In a local ring it is a standard basis, under the local order that goes with `order`.
    #[doc = example!(r#"let ideal = ring.parse_ideal(["x*y - 1", "x^2 - y"], context)?;
        assert_eq!(format!("{:?}", ideal.groebner_basis(&Order::Lex, context)?), "[y^3 - 1, x - y^2]");"#)]
    pub fn groebner_basis(&self, order: &Order, context: &Context) -> Result<Vec<Polynomial>> {
        let ring = self.ring.with_order(order, context)?;
        if ring.is_local() {
            return self.local_basis(&ring, context);
        }
        let restates = |g: &Polynomial| ring.relations().iter().any(|relation| relation.lead_divides(g));
        Ok(self
            .full_basis(order, context)?
            .elements
            .iter()
            .filter(|g| !restates(g))
            .map(|g| g.relabelled(&ring))
            .gather())
    }

    /// The ideal that the generators give in another ring; see [`Polynomial::move_to`].
    #[doc = example!(r#"let modular = Ring::new(Coefficients::prime_field(2)?, ["x", "y"], Order::Grevlex)?;
        assert_eq!(ring.parse_ideal(["3x + 2y"], context)?.move_to(&modular, context)?.to_string(), "<x>");"#)]
    pub fn move_to(&self, target: &Ring, context: &Context) -> Result<Self> {
        let moved = self.generators.iter().map(|f| f.move_to(target, context)).gather::<Result<Vec<_>>>()?;
        let ideal = Self::new(target, &moved, context)?;
        Ok(if *target == self.ring { Self { known: Arc::clone(&self.known), ..ideal } } else { ideal })
    }
}

impl fmt::Display for Ideal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("<")?;
        for (index, generator) in self.generators.iter().enumerate() {
            write!(f, "{}{generator}", if index == 0 { "" } else { ", " })?;
        }
        f.write_str(">")
    }
}

impl fmt::Debug for Ideal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
