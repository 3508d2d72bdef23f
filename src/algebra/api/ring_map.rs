//! Maps between rings with the same coefficients, given by the images of the variables.

use super::{Ideal, Polynomial, Ring};
use crate::algebra::monomial::{self, Order};
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};

pub struct RingMap {
    pub source: Ring,
    pub target: Ring,
    pub images: Vec<Polynomial>,
    /// The target, with the variables of the source in front of its own.
    joint: Ring,
}

impl RingMap {
    pub fn new(source: &Ring, target: &Ring, images: &[Polynomial], context: &Context) -> Result<Self> {
        let (count, name) = (source.names().len(), source.abridged());
        if count != images.len() {
            return Err(Error::Invalid(format!(
                "{name} has {count} variables, but there are {} images",
                images.len()
            )));
        }
        if source.coefficients() != target.coefficients() {
            return Err(Error::NoImage(format!(
                "{name} and {} have different coefficients",
                target.abridged()
            )));
        }
        let (images, joint) =
            (Polynomial::all_aligned(images, target, context)?, target.with_anonymous(count, Order::Grevlex));
        let map = Self { source: source.clone(), target: target.clone(), images, joint };
        // The inverses in the source need images too.
        if let Some(point) = source.point() {
            let lands = |(image, a): (&Polynomial, &Polynomial)| {
                let value = if target.is_local() { image.at_point(context)? } else { image.clone() };
                let a = a.map_monomials(value.ring(), |_| monomial::one(target.names().len()));
                value.equals(&a, context)
            };
            if map.images.iter().zip(point).map(lands).gather::<Result<Vec<_>>>()?.contains(&false) {
                return Err(Error::NoImage(format!(
                    "a map from {name} must send units to units: its images must have the coordinates of that point for their values at the point of a local ring"
                )));
            }
        }
        for relation in source.relations() {
            if !map.of_representative(relation, context)?.is_zero() {
                return Err(Error::NoImage(format!("the images do not satisfy the relations of {name}")));
            }
        }
        Ok(map)
    }

    fn embedded(&self, f: &Polynomial) -> Polynomial {
        let new = monomial::one(self.images.len());
        f.map_monomials(&self.joint, |m| new.iter().chain(m).copied().collect())
    }

    fn of_representative(&self, f: &Polynomial, context: &Context) -> Result<Polynomial> {
        let (count, own) = (self.images.len(), monomial::one(self.target.names().len()));
        let values: Vec<_> = self.images.iter().map(|image| self.embedded(image)).gather();
        f.map_monomials(&self.joint, |m| m.iter().chain(&own).copied().collect())
            .substitute(&Vec::from_iter(0..count), &values, context)?
            .map_monomials(&self.target, |m| m[count..].into())
            .reduced(context)
    }

    pub fn apply(&self, f: &Polynomial, context: &Context) -> Result<Polynomial> {
        self.source.require_same(f.ring())?;
        self.of_representative(f, context)
    }

    /// The ideal of all that is sent into an ideal of the target.
    pub fn preimage(&self, ideal: &Ideal, context: &Context) -> Result<Ideal> {
        self.target.require_same(ideal.ring())?;
        let in_source =
            |g: &Polynomial| g.map_monomials(self.source.ambient(), |m| m[..self.images.len()].into());
        let basis: Vec<_> = ideal.pull_back(&self.images, context)?.iter().map(in_source).gather();
        Ideal::new(&self.source, &[], context)?.generated_by(&basis, context)
    }

    pub fn kernel(&self, context: &Context) -> Result<Ideal> {
        self.preimage(&Ideal::new(&self.target, &[], context)?, context)
    }
}
