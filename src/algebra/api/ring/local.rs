//! Local rings at rational points.
//!
//! Their values are the polynomials among their elements, since any ideal has such generators. Those are stored in the
//! ring's order, which is a well-order, so that all arithmetic is that of the polynomial ring. Only standard bases
//! and leading terms use the local order that goes with it, in coordinates that have the point for their origin.

use super::{Ring, RingData};
use crate::algebra::api::Polynomial;
use crate::algebra::monomial;
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};
use std::sync::{Arc, OnceLock};

pub(super) struct Locality {
    /// Constants, for the last variables. Any before those tell a position.
    point: Arc<[Polynomial]>,
    /// The number of positions.
    rank: usize,
    sorted: OnceLock<Ring>,
}

impl Locality {
    /// For another order.
    pub(super) fn renewed(&self) -> Self {
        Self { point: Arc::clone(&self.point), rank: self.rank, sorted: OnceLock::new() }
    }
}

impl PartialEq for Locality {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.point, &other.point)
            || self.point.iter().map(Polynomial::terms_any).eq(other.point.iter().map(Polynomial::terms_any))
    }
}

impl Ring {
    fn at(&self, point: Arc<[Polynomial]>, rank: usize) -> Self {
        let (coefficients, variables, order) =
            (self.coefficients().clone(), Arc::clone(&self.0.variables), self.order().clone());
        let locality = Some(Locality { point, rank, sorted: OnceLock::new() });
        Self(Arc::new(RingData { coefficients, variables, order, relations: None, degrees: None, locality }))
    }

    /// The local ring at a point, or else at the origin. A local ring stays at its own point.
    pub(crate) fn localize(&self, point: Option<&[Polynomial]>, context: &Context) -> Result<Self> {
        self.require_field()?;
        let local = self.ambient().at(self.coordinates(point, context)?, 1);
        if self.is_local() {
            return match local == *self.ambient() {
                true => Ok(self.clone()),
                false => Err(Error::Invalid(format!("{} has no other point", self.abridged()))),
            };
        }
        let Some(relations) = &self.0.relations else { return Ok(local) };
        let ideal = relations.ideal.move_to(&local, context)?;
        if !ideal
            .generators()
            .iter()
            .map(|f| f.vanishes_at_point(context))
            .gather::<Result<Vec<_>>>()?
            .contains(&false)
        {
            return local.divided(ideal, context);
        }
        Err(Error::NoImage("the point does not satisfy the relations of the ring".into()))
    }

    fn coordinates(&self, point: Option<&[Polynomial]>, context: &Context) -> Result<Arc<[Polynomial]>> {
        let (global, count) = (self.global(), self.names().len());
        match (point, &self.0.locality) {
            (None, Some(own)) => Ok(Arc::clone(&own.point)),
            (None, None) => Ok(vec![global.zero(); count].into()),
            (Some(point), _) if point.len() != count => Err(Error::Invalid(format!(
                "a point needs {count} coordinates, and this has {}",
                point.len()
            ))),
            (Some(point), _) => {
                let constant = |a: &Polynomial| match a.is_constant() {
                    true => a.move_to(&global, context),
                    false => Err(Error::Invalid(format!(
                        "the coordinates of a point are constants, and {a} is not one"
                    ))),
                };
                Ok(point.iter().map(constant).gather::<Result<Vec<_>>>()?.into())
            }
        }
    }

    /// The ring of these vectors of length `rank`, local wherever that of their entries is.
    pub(in crate::algebra::api) fn localized_as(&self, entries: &Self, rank: usize) -> Self {
        entries.0.locality.as_ref().map_or_else(|| self.clone(), |own| self.at(Arc::clone(&own.point), rank))
    }

    pub(crate) fn is_local(&self) -> bool {
        self.0.locality.is_some()
    }

    /// That of a local ring.
    pub(crate) fn point(&self) -> Option<&[Polynomial]> {
        self.0.locality.as_ref().map(|own| &*own.point)
    }

    pub(crate) fn is_at_origin(&self) -> bool {
        self.point().is_some_and(|point| point.iter().all(Polynomial::is_zero))
    }

    pub(in crate::algebra::api) fn local_rank(&self) -> usize {
        self.0.locality.as_ref().map_or(1, |own| own.rank)
    }

    /// `what` is the subject of the message.
    pub(crate) fn require_global(&self, what: &str) -> Result<()> {
        match self.is_local() {
            true => {
                Err(Error::Invalid(format!("{what} needs a global ring, and {} is local", self.abridged())))
            }
            false => Ok(()),
        }
    }

    /// The polynomial ring, with no relations and no point.
    pub(crate) fn global(&self) -> Self {
        if self.is_local() { self.over(self.coefficients().clone()) } else { self.ambient().clone() }
    }

    /// The polynomial ring under the local order. Its values serve only for sums, products and text.
    pub(in crate::algebra::api) fn sorted_locally(&self) -> Self {
        let sorted = || self.with_anonymous(0, self.order().local(self.names().len()));
        self.0.locality.as_ref().map_or_else(sorted, |own| own.sorted.get_or_init(sorted).clone())
    }
}

impl Polynomial {
    /// In the polynomial ring, with the point of `local` added to the variables, or else subtracted.
    pub(in crate::algebra::api) fn translated(
        &self,
        local: &Ring,
        adds: bool,
        context: &Context,
    ) -> Result<Self> {
        let (ring, point) = (local.global(), local.point().unwrap_or_default());
        let (count, mut variables, mut values) = (ring.names().len(), Vec::new(), Vec::new());
        for (variable, a) in (count - point.len()..).zip(point).filter(|(_, a)| !a.is_zero()) {
            let (x, a) =
                (ring.variable(variable, context)?, a.map_monomials(&ring, |_| monomial::one(count)));
            values.push(if adds { x.add(&a, context)? } else { x.sub(&a, context)? });
            variables.push(variable);
        }
        let f = self.relabelled(&ring);
        if variables.is_empty() {
            Ok(f)
        } else {
            Ok(f.substitute(&variables, &values, context)?.with_proved(self.proved))
        }
    }

    /// In coordinates around the point of `local`, under its local order.
    pub(in crate::algebra::api) fn centred(&self, local: &Ring, context: &Context) -> Result<Self> {
        Ok(self.translated(local, true, context)?.relabelled(&local.sorted_locally()))
    }

    /// The inverse of [`Self::centred`].
    pub(in crate::algebra::api) fn uncentred(&self, local: &Ring, context: &Context) -> Result<Self> {
        Ok(self
            .translated(local, false, context)?
            .relabelled(local)
            .reduced(context)?
            .with_proved(self.proved))
    }

    /// The value at the point of a local ring, in its polynomial ring.
    pub(in crate::algebra::api) fn at_point(&self, context: &Context) -> Result<Self> {
        let (ring, point) = (self.ring().global(), self.ring().point().unwrap_or_default());
        match self.term_count().checked_sub(1).filter(|_| self.ring().is_at_origin()) {
            Some(last) if monomial::is_one(self.exponents(last)) => Ok(self.term(last).relabelled(&ring)),
            Some(_) => Ok(ring.zero()),
            None => self.relabelled(&ring).substitute(&Vec::from_iter(0..point.len()), point, context),
        }
    }

    /// In a local ring: whether this is no unit.
    pub(crate) fn vanishes_at_point(&self, context: &Context) -> Result<bool> {
        Ok(self.at_point(context)?.is_zero())
    }

    /// The same terms in the order in which they are shown, which in a local ring starts with the lowest.
    pub(crate) fn as_shown(&self) -> Self {
        if self.ring().is_local() { self.relabelled(&self.ring().sorted_locally()) } else { self.clone() }
    }

    /// Each term, in that order.
    pub(crate) fn shown_terms(&self) -> impl Iterator<Item = Self> {
        let shown = self.as_shown();
        (0..shown.term_count()).map(move |term| shown.term(term).relabelled(self.ring()))
    }
}
