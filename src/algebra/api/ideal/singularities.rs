//! What an ideal or a polynomial looks like at a point.

use super::Ideal;
use crate::algebra::api::Polynomial;
use crate::algebra::monomial::{self, Order};
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};
use num_bigint::BigInt;

impl Ideal {
    /// The ideal of the lowest forms of the members, around a point: that of a local ring, or else the origin. It lies
    /// in the ambient ring, since it need not hold the relations.
    pub(crate) fn tangent_cone(&self, point: Option<&[Polynomial]>, context: &Context) -> Result<Self> {
        let (preimage, ambient) = (self.preimage(), self.ring.ambient());
        let local = ambient.localize(point, context)?;
        let standard = preimage.move_to(&local, context)?.standard_basis(&Order::Grevlex, true, context)?;
        let plain = ambient.global().with_order(&Order::Grevlex, context)?;
        let lowest_form = |g: &Polynomial| {
            let degree = monomial::degree(g.exponents(0));
            g.scatter(&plain, 1, &|m| (monomial::degree(m) == degree).then(|| (0, m.into()))).remove(0)
        };
        let cone =
            Self::new(&plain, &standard.basis.elements.iter().map(lowest_form).gather::<Vec<_>>(), context)?;
        let forms = cone
            .groebner_basis(&Order::Grevlex, context)?
            .into_iter()
            .map(|g| g.translated(&local, false, context));
        preimage.generated_by(&forms.gather::<Result<Vec<_>>>()?, context)
    }
}

impl Polynomial {
    /// The length of the local ring modulo the derivatives, and for Tjurina's number modulo the polynomial too.
    pub(crate) fn milnor_number(
        &self,
        point: Option<&[Self]>,
        is_tjurina: bool,
        context: &Context,
    ) -> Result<BigInt> {
        let ring = self.ring();
        ring.require_no_relations()?;
        let local = if point.is_some() { ring.global() } else { ring.clone() }.localize(point, context)?;
        let f = self.relabelled(&local);
        let mut generators =
            (0..ring.names().len()).map(|index| f.derivative(index, context)).gather::<Result<Vec<_>>>()?;
        generators.extend(is_tjurina.then_some(f));
        match Ideal::new(&local, &generators, context)?.hilbert_series(context)?.dimension_and_degree() {
            (..=0, length) => Ok(length),
            (dimension, _) => Err(Error::Invalid(format!(
                "the {} is not isolated, so the number is infinite: such points have dimension {dimension} there",
                if is_tjurina { "singularity" } else { "critical point" }
            ))),
        }
    }
}
