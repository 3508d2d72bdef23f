//! Submodules of a free module R^m (Trinks, 1978, section 2), their syzygies and resolutions.
//!
//! A module is an ideal of the polynomials that stand for vectors, so it has the engines, the proofs
//! and the remembered bases of ideals.

mod free;
mod resolution;
mod syzygies;
#[cfg(test)]
mod tests;

pub use syzygies::{cofactors, syzygies};

use super::ideal::Ideal;
use super::polynomial::{Polynomial, matrix_product};
use super::ring::Ring;
use crate::algebra::monomial::Order;
use crate::error::{Error, Result};
use crate::runtime::Context;
use free::Free;
use std::fmt;
use std::sync::Arc;

pub type Vector = Vec<Polynomial>;

/// Cheap to clone; clones share what has been computed.
#[derive(Clone)]
pub struct Module {
    free: Arc<Free>,
    /// Without zeros.
    generators: Arc<[Polynomial]>,
    /// The ideal of the generators and of the ring's relations in each position.
    preimage: Ideal,
    /// False if the generators are only probably all that were asked for.
    proved: bool,
}

impl Module {
    pub fn new(ring: &Ring, rank: usize, vectors: &[Vector], context: &Context) -> Result<Self> {
        let free = Free::new(ring, rank, 0, ring.order());
        let embed = |vector: &Vector| free.embed(&Polynomial::all_aligned(vector, ring, context)?, context);
        let generators = vectors.iter().map(embed).collect::<Result<_>>()?;
        Self::from_embedded(free, generators, context)
    }

    fn from_embedded(free: Free, mut generators: Vec<Polynomial>, context: &Context) -> Result<Self> {
        generators.retain(|vector| !vector.is_zero());
        let preimage =
            Ideal::new(&free.carrier, &[generators.clone(), free.relations(context)?].concat(), context)?;
        Ok(Self { free: Arc::new(free), generators: generators.into(), preimage, proved: true })
    }

    /// An ideal, as a submodule of R^1.
    pub fn of_ideal(ideal: &Ideal, context: &Context) -> Result<Self> {
        let vectors: Vec<Vector> = ideal.generators().iter().map(|f| vec![f.clone()]).collect();
        Self::new(ideal.ring(), 1, &vectors, context)
    }

    pub fn ring(&self) -> &Ring {
        &self.free.ring
    }

    /// The length of the vectors.
    pub fn rank(&self) -> usize {
        self.free.rank()
    }

    pub fn generator_count(&self) -> usize {
        self.generators.len()
    }

    pub fn generator(&self, index: usize) -> Vector {
        self.free.entries(&self.generators[index])
    }

    pub fn generators(&self) -> Vec<Vector> {
        (0..self.generator_count()).map(|index| self.generator(index)).collect()
    }

    pub fn is_proved(&self, context: &Context) -> Result<bool> {
        Ok(self.proved && self.preimage.is_proved(context)?)
    }

    /// The reduced basis, by increasing leading term. Terms go by `order`, and then by position. In a
    /// quotient ring, elements that only restate its relations are left out.
    pub fn groebner_basis(&self, order: &Order, context: &Context) -> Result<Vec<Vector>> {
        let free = Free::new(&self.ring().with_order(order, context)?, self.rank(), 0, order);
        let relations = free.relations(context)?;
        let basis = self.preimage.groebner_basis(free.carrier.order(), context)?;
        let kept = basis.iter().filter(|g| !relations.iter().any(|relation| relation.lead_divides(g)));
        Ok(kept.map(|g| free.entries(g)).collect())
    }

    pub fn generators_are_groebner(&self, context: &Context) -> Result<bool> {
        self.preimage.generators_are_groebner(context)
    }

    pub fn reduce(&self, vector: &[Polynomial], context: &Context) -> Result<Vector> {
        Ok(self.free.entries(&self.preimage.reduce(&self.free.embed(vector, context)?, context)?))
    }

    pub fn contains(&self, vector: &[Polynomial], context: &Context) -> Result<bool> {
        self.preimage.contains(&self.free.embed(vector, context)?, context)
    }

    fn require_alike(&self, other: &Self) -> Result<()> {
        self.ring().require_same(other.ring())?;
        if self.rank() != other.rank() {
            let (a, b) = (self.rank(), other.rank());
            return Err(Error::Invalid(format!("modules of vectors of lengths {a} and {b} do not mix")));
        }
        Ok(())
    }

    pub fn is_subset(&self, other: &Self, context: &Context) -> Result<bool> {
        self.require_alike(other)?;
        self.preimage.is_subset(&other.preimage, context)
    }

    pub fn equals(&self, other: &Self, context: &Context) -> Result<bool> {
        self.require_alike(other)?;
        self.preimage.equals(&other.preimage, context)
    }

    pub fn add(&self, other: &Self, context: &Context) -> Result<Self> {
        self.require_alike(other)?;
        Self::new(self.ring(), self.rank(), &[self.generators(), other.generators()].concat(), context)
    }

    /// The combinations of one's generators that are combinations of the other's too.
    pub fn intersect(&self, other: &Self, context: &Context) -> Result<Self> {
        self.require_alike(other)?;
        let (ours, ring) = (self.generators(), self.ring());
        let relations = syzygies(ring, self.rank(), &[ours.clone(), other.generators()].concat(), context)?;
        let vectors = matrix_product(ring, &relations.generators(), &ours, self.rank(), context)?;
        Ok(Self { proved: relations.proved, ..Self::new(ring, self.rank(), &vectors, context)? })
    }

    /// The module that the generators give in another ring; see [`Polynomial::move_to`].
    pub fn move_to(&self, target: &Ring, context: &Context) -> Result<Self> {
        let moved = |vector: Vector| vector.iter().map(|entry| entry.move_to(target, context)).collect();
        Self::new(
            target,
            self.rank(),
            &self.generators().into_iter().map(moved).collect::<Result<Vec<_>>>()?,
            context,
        )
    }
}

impl fmt::Debug for Module {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Module {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.generators.is_empty() {
            return write!(f, "module([], {})", self.rank());
        }
        (0..self.generator_count()).try_for_each(|index| {
            write!(f, "{}{:?}", if index == 0 { "module([" } else { ", " }, self.generator(index))
        })?;
        f.write_str("])")
    }
}
