//! Submodules of a free module R^m (Trinks, 1978, section 2), their syzygies and resolutions.
//!
//! A module is an ideal of the polynomials that stand for vectors, so it has the engines, the proofs
//! and the remembered bases of ideals.

mod free;
mod homology;
mod invariants;
mod presentation;
mod quotients;
mod resolution;
mod syzygies;
#[cfg(test)]
mod tests;

pub use syzygies::{cofactors, syzygies};

use super::ideal::Ideal;
use super::polynomial::{Polynomial, matrix_product};
use super::ring::Ring;
use crate::algebra::monomial::{Degree, Order};
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};
use free::{FreeModule, are_forms, inferred_shifts};
use std::fmt;
use std::sync::Arc;

pub type Vector = Vec<Polynomial>;

/// A submodule of a free module R^m. A vector is a list of m polynomials. Cheap to clone; clones share what
/// has been computed.
#[doc = example!(r#"assert_eq!(syzygies(&ring, 1, &[vec![x.clone()], vec![y.clone()]], context)?.to_string(), "module([[-y, x]])");"#)]
#[derive(Clone)]
pub struct Module {
    free: Arc<FreeModule>,
    /// Without zeros.
    generators: Arc<[Polynomial]>,
    /// The ideal of the generators and of the ring's relations in each position.
    preimage: Ideal,
    /// False if the generators are only probably all that were asked for.
    proved: bool,
    /// Degrees of the positions under which the generators are forms, unless those are the least such.
    shifts: Option<Arc<[Degree]>>,
}

impl Module {
    /// The module that these vectors of length `rank` generate.
    #[doc = example!(r#"let module = Module::new(&ring, 2, &[vec![x.clone(), y.clone()]], context)?;
        assert_eq!(module.to_string(), "module([[x, y]])");"#)]
    pub fn new(ring: &Ring, rank: usize, vectors: &[Vec<Polynomial>], context: &Context) -> Result<Self> {
        let free = FreeModule::new(ring, rank, 0, ring.order());
        let embed = |vector: &Vector| free.embed(&Polynomial::all_aligned(vector, ring, context)?, context);
        let generators = vectors.iter().map(embed).gather::<Result<_>>()?;
        Self::from_embedded(free, generators, context)
    }

    fn from_embedded(free: FreeModule, mut generators: Vec<Polynomial>, context: &Context) -> Result<Self> {
        generators.retain(|vector| !vector.is_zero());
        let ring = free.vector_ring.localized_as(&free.ring, free.rank());
        let all: Vec<_> =
            generators.iter().chain(&free.relations()?).map(|vector| vector.relabelled(&ring)).gather();
        let preimage = Ideal::new(&ring, &all, context)?;
        Ok(Self { free: Arc::new(free), generators: generators.into(), preimage, proved: true, shifts: None })
    }

    /// The same module, whose positions have these degrees. `None` unless its generators are then forms.
    pub(crate) fn with_shifts(&self, shifts: &[Degree]) -> Option<Self> {
        let (degrees, vectors) = (self.ring().degrees(), self.generators());
        let fits =
            shifts.len() == self.rank() && shifts.iter().all(|shift| shift.0.len() == degrees.components());
        (fits && !self.ring().is_local() && are_forms(&degrees, shifts, &vectors)).then(|| {
            let are_least =
                inferred_shifts(&degrees, self.rank(), &vectors).is_some_and(|least| least == shifts);
            Self { shifts: (!are_least).then(|| shifts.into()), ..self.clone() }
        })
    }

    /// With the degrees that were given to another module, if they fit.
    fn shifted_as(self, other: &Self) -> Self {
        other.shifts.as_ref().and_then(|shifts| self.with_shifts(shifts)).unwrap_or(self)
    }

    /// The degrees of the positions, unless they are the least that make the generators forms.
    pub(crate) fn declared_shifts(&self) -> Option<&[Degree]> {
        self.shifts.as_deref()
    }

    /// The degrees of the positions under which the generators are forms, if there are any.
    pub(crate) fn shifts(&self) -> Option<Vec<Degree>> {
        let (degrees, vectors) = (self.ring().degrees(), self.generators());
        let shifts = self
            .shifts
            .as_deref()
            .map(<[Degree]>::to_vec)
            .or_else(|| inferred_shifts(&degrees, self.rank(), &vectors))?;
        are_forms(&degrees, &shifts, &vectors).then_some(shifts)
    }

    /// What stands for a vector in the ring of the preimage.
    fn embedded(&self, vector: &[Polynomial], context: &Context) -> Result<Polynomial> {
        Ok(self.free.embed(vector, context)?.relabelled(self.preimage.ring()))
    }

    /// An ideal, as a submodule of R^1.
    #[doc = example!(r#"assert_eq!(Module::of_ideal(&ring.parse_ideal(["x", "y"], context)?, context)?.to_string(), "module([[x], [y]])");"#)]
    pub fn of_ideal(ideal: &Ideal, context: &Context) -> Result<Self> {
        let vectors: Vec<Vector> = ideal.generators().iter().map(|f| vec![f.clone()]).gather();
        Self::new(ideal.ring(), 1, &vectors, context)
    }

    /// The ring of the entries.
    #[doc = example!("assert_eq!(*Module::new(&ring, 3, &[], context)?.ring(), ring);")]
    pub fn ring(&self) -> &Ring {
        &self.free.ring
    }

    /// The length of the vectors.
    #[doc = example!("assert_eq!(Module::new(&ring, 3, &[], context)?.rank(), 3);")]
    pub fn rank(&self) -> usize {
        self.free.rank()
    }

    pub(crate) fn generator_count(&self) -> usize {
        self.generators.len()
    }

    pub(crate) fn generator(&self, index: usize) -> Vector {
        self.free.entries(&self.generators[index])
    }

    /// The generators, without zeros.
    #[doc = example!("let module = Module::new(&ring, 2, &[vec![x.clone(), y.clone()]], context)?;
        assert_eq!(module.generators(), [[x.clone(), y.clone()]]);")]
    pub fn generators(&self) -> Vec<Vec<Polynomial>> {
        (0..self.generator_count()).map(|index| self.generator(index)).gather()
    }

    pub(crate) fn is_proved(&self, context: &Context) -> Result<bool> {
        Ok(self.proved && self.preimage.is_proved(context)?)
    }

    /// The reduced basis, by increasing leading term. Terms go by `order`, and then by position. In a
    /// quotient ring, elements that only restate its relations are left out.
    #[doc = example!(r#"let module = Module::of_ideal(&ring.parse_ideal(["x + y", "y"], context)?, context)?;
        assert_eq!(format!("{:?}", module.groebner_basis(&Order::Lex, context)?), "[[y], [x]]");"#)]
    pub fn groebner_basis(&self, order: &Order, context: &Context) -> Result<Vec<Vec<Polynomial>>> {
        let free = FreeModule::new(&self.ring().with_order(order, context)?, self.rank(), 0, order);
        let basis = self.preimage.groebner_basis(free.vector_ring.order(), context)?;
        if self.ring().is_local() {
            let vectors =
                basis.iter().map(|g| free.reduced_entries(g, context)).gather::<Result<Vec<_>>>()?;
            return Ok(vectors.into_iter().filter(|vector| !vector.iter().all(Polynomial::is_zero)).gather());
        }
        let relations = free.relations()?;
        let kept = basis.iter().filter(|g| !relations.iter().any(|relation| relation.lead_divides(g)));
        Ok(kept.map(|g| free.entries(g)).gather())
    }

    pub(crate) fn generators_are_groebner(&self, context: &Context) -> Result<bool> {
        self.preimage.generators_are_groebner(context)
    }

    /// The normal form of a vector.
    #[doc = example!(r#"let module = Module::new(&ring, 2, &[vec![x.clone(), y.clone()]], context)?;
        assert_eq!(format!("{:?}", module.reduce(&[x.clone(), ring.zero()], context)?), "[0, -y]");"#)]
    pub fn reduce(&self, vector: &[Polynomial], context: &Context) -> Result<Vec<Polynomial>> {
        let remainder = self.preimage.reduce(&self.embedded(vector, context)?, context)?;
        if self.ring().is_local() {
            self.free.reduced_entries(&remainder, context)
        } else {
            Ok(self.free.entries(&remainder))
        }
    }

    /// Whether a vector is a member.
    #[doc = example!("let module = Module::new(&ring, 2, &[vec![x.clone(), y.clone()]], context)?;
        assert!(module.contains(&[(x * y).get()?, (y * y).get()?], context)?);")]
    pub fn contains(&self, vector: &[Polynomial], context: &Context) -> Result<bool> {
        self.preimage.contains(&self.embedded(vector, context)?, context)
    }

    fn require_alike(&self, other: &Self) -> Result<()> {
        self.ring().require_same(other.ring())?;
        if self.rank() != other.rank() {
            let (a, b) = (self.rank(), other.rank());
            return Err(Error::Invalid(format!("modules of vectors of lengths {a} and {b} do not mix")));
        }
        Ok(())
    }

    /// Whether every member of this module lies in the other.
    #[doc = example!(r#"let small = Module::of_ideal(&ring.parse_ideal(["x*y"], context)?, context)?;
        assert!(small.is_subset(&Module::of_ideal(&ring.parse_ideal(["x"], context)?, context)?, context)?);"#)]
    pub fn is_subset(&self, other: &Self, context: &Context) -> Result<bool> {
        self.require_alike(other)?;
        self.preimage.is_subset(&other.preimage, context)
    }

    /// Whether the two have the same members.
    #[doc = example!(r#"let module = Module::of_ideal(&ring.parse_ideal(["2x"], context)?, context)?;
        assert!(module.equals(&Module::of_ideal(&ring.parse_ideal(["x"], context)?, context)?, context)?);"#)]
    pub fn equals(&self, other: &Self, context: &Context) -> Result<bool> {
        self.require_alike(other)?;
        self.preimage.equals(&other.preimage, context)
    }

    /// The sum.
    #[doc = example!("let module = Module::new(&ring, 2, &[vec![x.clone(), y.clone()]], context)?;
        assert_eq!(module.add(&module, context)?.generators().len(), 2);")]
    pub fn add(&self, other: &Self, context: &Context) -> Result<Self> {
        self.require_alike(other)?;
        Ok(Self::new(self.ring(), self.rank(), &[self.generators(), other.generators()].concat(), context)?
            .shifted_as(self))
    }

    /// The intersection.
    #[doc = example!(r#"let [a, b] = [x, y].map(|f| Module::new(&ring, 1, &[vec![f.clone()]], context));
        assert!(a?.intersect(&b?, context)?.equals(&Module::of_ideal(&ring.parse_ideal(["x*y"], context)?, context)?, context)?);"#)]
    pub fn intersect(&self, other: &Self, context: &Context) -> Result<Self> {
        self.require_alike(other)?;
        let (ours, ring) = (self.generators(), self.ring());
        let relations = syzygies(ring, self.rank(), &[ours.clone(), other.generators()].concat(), context)?;
        let vectors = matrix_product(ring, &relations.generators(), &ours, self.rank(), context)?;
        Ok(Self { proved: relations.proved, ..Self::new(ring, self.rank(), &vectors, context)? }
            .shifted_as(self))
    }

    /// The module that the generators give in another ring; see [`Polynomial::move_to`].
    pub(crate) fn move_to(&self, target: &Ring, context: &Context) -> Result<Self> {
        let moved = |vector: Vector| vector.iter().map(|entry| entry.move_to(target, context)).gather();
        let vectors = self.generators().into_iter().map(moved).gather::<Result<Vec<_>>>()?;
        Ok(Self::new(target, self.rank(), &vectors, context)?.shifted_as(self))
    }
}

impl fmt::Debug for Module {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Module {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("module([")?;
        (0..self.generator_count()).try_for_each(|index| {
            write!(f, "{}{:?}", if index == 0 { "" } else { ", " }, self.generator(index))
        })?;
        f.write_str("]")?;
        if self.generators.is_empty() {
            write!(f, ", {}", self.rank())?;
        }
        if let Some(shifts) = &self.shifts {
            write!(f, ", degrees: {}", Degree::listed(shifts))?;
        }
        f.write_str(")")
    }
}
