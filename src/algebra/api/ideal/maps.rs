//! Preimages under ring maps, and contraction to a subring (Trinks, 1978, section 3, Corollary (d)).

use super::Ideal;
use crate::algebra::api::polynomial::Polynomial;
use crate::algebra::monomial::{self, Order};
use crate::error::Result;
use crate::runtime::{Context, Gather};

impl Ideal {
    /// The reduced basis of the polynomials that lie in this ideal once the `images` are put for their
    /// variables. Those are new variables, in front of the ring's own.
    pub(in crate::algebra) fn pull_back(
        &self,
        images: &[Polynomial],
        context: &Context,
    ) -> Result<Vec<Polynomial>> {
        images.iter().try_for_each(|f| self.ring.require_same(f.ring()))?;
        let (joint, new) =
            (self.ring.with_anonymous(images.len(), Order::Grevlex), monomial::one(images.len()));
        let embed = |f: &Polynomial| f.map_monomials(&joint, |m| new.iter().chain(m).copied().collect());
        let polynomials = if self.ring.is_local() { self.contraction(context)? } else { self.preimage() };
        let mut graph: Vec<_> = polynomials.generators.iter().map(embed).gather();
        for (index, image) in images.iter().enumerate() {
            graph.push(joint.variable(index, context)?.sub(&embed(image), context)?);
        }
        let own: Vec<usize> = (images.len()..joint.names().len()).gather();
        Ok(Self::new(&joint, &graph, context)?.eliminate(&own, context)?.generators.to_vec())
    }

    /// Generators of the ideal that this one cuts out of the subring that `subring` generates.
    pub(crate) fn contract(&self, subring: &[Polynomial], context: &Context) -> Result<Vec<Polynomial>> {
        let (count, mut generators) = (subring.len(), Vec::<Polynomial>::new());
        let (new, variables) = (monomial::one(count), (0..count).gather::<Vec<_>>());
        for g in self.pull_back(subring, context)? {
            let values: Vec<_> = subring
                .iter()
                .map(|f| f.map_monomials(g.ring(), |m| new.iter().chain(m).copied().collect()))
                .gather();
            let image = g
                .substitute(&variables, &values, context)?
                .map_monomials(&self.ring, |m| m[count..].into())
                .reduced(context)?;
            if !image.is_zero() && !generators.iter().any(|known| known.terms_any() == image.terms_any()) {
                generators.push(image);
            }
        }
        Ok(generators)
    }
}
