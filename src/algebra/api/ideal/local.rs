//! Ideals of a local ring, by way of ideals of the polynomial ring.
//!
//! A *model* is any ideal of the polynomial ring that generates the preimage locally. Quotients, intersections and
//! decompositions commute with localisation, so any model serves them. Elimination and quotient rings need the largest
//! one, the *contraction*, which has only the components through the point.

use super::Ideal;
use crate::algebra::api::Polynomial;
use crate::algebra::api::dispatch::with_poly;
use crate::algebra::groebner::homogeneous_weights;
use crate::algebra::monomial;
use crate::error::Result;
use crate::runtime::{Context, Gather};
use std::sync::Arc;

impl Ideal {
    /// For a finite length, the contraction: the standard basis, and powers of the variables that leave no other zero.
    fn primary_model(&self, context: &Context) -> Result<Option<Self>> {
        let (order, global) = (self.ring.order().graded(), self.ring.global());
        if order.positions().is_some() || self.standard_basis(&order, false, context)?.corner.is_none() {
            return Ok(None);
        }
        let (standard, count) = (self.standard_basis(&order, true, context)?, global.names().len());
        let degree = monomial::exponent(standard.corner.as_ref().map_or(0, |corner| corner.degree))?;
        let power = |variable: usize| {
            let mut exponents = monomial::one(count);
            exponents[variable] = degree;
            global.monomial(&exponents)
        };
        let centred = standard.basis.elements.iter().cloned().chain((0..count).map(power));
        let generators =
            centred.map(|g| g.translated(&self.ring, false, context)).gather::<Result<Vec<_>>>()?;
        Self::new(&global, &generators, context).map(Some)
    }

    fn given_model(&self, context: &Context) -> Result<Self> {
        let global = self.ring.global();
        Self::new(
            &global,
            &self.preimage().generators.iter().map(|f| f.relabelled(&global)).gather::<Vec<_>>(),
            context,
        )
    }

    pub(in crate::algebra::api) fn model(&self, context: &Context) -> Result<Self> {
        self.primary_model(context)?.map_or_else(|| self.given_model(context), Ok)
    }

    /// The ideal of this ring that a model generates, with its standard basis for generators.
    pub(in crate::algebra::api) fn of_model(&self, model: &Self, context: &Context) -> Result<Self> {
        let ideal = self.generated_by(&model.generators, context)?;
        let basis = ideal.local_basis(&self.ring, context)?;
        Ok(Self { known: Arc::clone(&ideal.known), ..Self::new(&self.ring, &basis, context)? })
    }

    /// Whether a model has a zero at the point of this ring.
    fn meets(&self, model: &Self, context: &Context) -> Result<bool> {
        let vanishing =
            model.generators.iter().map(|f| f.relabelled(self.ring.ambient()).vanishes_at_point(context));
        Ok(!vanishing.gather::<Result<Vec<_>>>()?.contains(&false))
    }

    fn through_point(&self, models: &[Self], context: &Context) -> Result<Vec<Self>> {
        models
            .iter()
            .filter_map(|own| self.meets(own, context).map(|meets| meets.then(|| own.clone())).transpose())
            .gather()
    }

    /// Those components of a model that pass through the point.
    pub(in crate::algebra::api) fn local_components(
        &self,
        decompose: fn(&Self, &Context) -> Result<Vec<Self>>,
        context: &Context,
    ) -> Result<Vec<Self>> {
        let components = self.through_point(&decompose(&self.model(context)?, context)?, context)?;
        components.iter().map(|own| self.of_model(own, context)).gather()
    }

    pub(super) fn has_local_power(&self, f: &Polynomial, context: &Context) -> Result<bool> {
        if let Some(corner) = &self.standard_basis(&self.ring.order().graded(), false, context)?.corner {
            return Ok(corner.degree == 0 || f.vanishes_at_point(context)?);
        }
        let model = self.given_model(context)?;
        let divisor = Self::new(&model.ring, &[f.relabelled(&model.ring)], context)?;
        Ok(!self.meets(&model.saturate(&divisor, context)?, context)?)
    }

    /// All polynomials that lie in the preimage.
    pub(in crate::algebra::api) fn contraction(&self, context: &Context) -> Result<Self> {
        let known = self.memory().contraction.clone();
        if let Some(known) = known.filter(|_| !context.wants_proof()) {
            return Ok(known);
        }
        let (given, ambient) = (self.given_model(context)?, self.ring.ambient());
        let support =
            |f: &Polynomial| Ok(with_poly!(f.translated(ambient, true, context)?.terms_any(), |f| f.shape()));
        let supports = given.generators.iter().map(support).gather::<Result<Vec<_>>>()?;
        let contraction = match &*given.generators {
            // All components of a cone pass through its vertex.
            _ if homogeneous_weights(supports.iter(), ambient.names().len()).is_some() => given,
            [sole] => Self::new(
                &given.ring,
                &[sole.relabelled(ambient).without_units(context)?.relabelled(&given.ring)],
                context,
            )?,
            _ if let Some(primary) = self.primary_model(context)? => primary,
            _ => {
                let all = given.primary_decomposition(context)?;
                match self.through_point(&all, context)? {
                    kept if kept.len() == all.len() => given,
                    kept => Self::intersection(&given.ring, &kept, context)?,
                }
            }
        };
        Ok(self.memory().contraction.insert(contraction).clone())
    }
}
