//! Computations on graded modules whose answers hold no polynomials.

use super::schreyer::{BettiNumbers, betti_numbers};
use crate::algebra::groebner::f4::F4Field;
use crate::algebra::groebner::{Completion, Engine, Goal, Job};
use crate::algebra::lift::{Computation, Lists};
use crate::algebra::monomial::{self, Monomial, Tier};
use crate::algebra::number::Domain;
use crate::algebra::sparse::{Poly, PolyRing};
use crate::error::Result;
use crate::runtime::Gather;

/// Of one list of tagged forms: the leading monomials of those minimal generators that are all tags. Each
/// is the tag of a form that can be spared.
pub struct RedundantTags;

impl Computation for RedundantTags {
    type Answer<P: Send> = Vec<Monomial>;

    fn name(&self) -> String {
        "redundant tags".into()
    }

    fn run<F: Engine>(
        &self,
        ring: PolyRing<'_, F>,
        inputs: &Lists<F>,
        job: &Job<'_>,
    ) -> Result<Vec<Monomial>> {
        let minimal = F::complete(ring, Goal::MinimalGenerators, &inputs[0], job)?;
        Ok(minimal
            .iter()
            .map(Poly::leading_monomial)
            .filter(|m| Tier::Tag.holds(m))
            .map(Monomial::from_slice)
            .gather())
    }

    fn map_polynomials<P: Send, Q: Send>(tags: Vec<Monomial>, _: &mut dyn FnMut(P) -> Q) -> Vec<Monomial> {
        tags
    }

    fn encode<F: Domain>(tags: Vec<Monomial>, ring: PolyRing<'_, F>) -> Result<Lists<F>> {
        Ok(vec![tags.iter().map(|m| ring.monomial(m)).gather()])
    }

    fn decode<F: Domain>(lists: Lists<F>, _: PolyRing<'_, F>) -> Vec<Monomial> {
        lists[0].iter().map(|f| f.leading_monomial().into()).gather()
    }
}

/// The Betti numbers of the quotient of a free module by a list of forms. The second list has the vector 1
/// of each position. `None` if the field has no faster way to them than a minimal resolution.
pub struct Betti {
    /// The last step that is wanted.
    pub length: Option<usize>,
}

impl Computation for Betti {
    type Answer<P: Send> = Option<BettiNumbers>;

    fn name(&self) -> String {
        self.length.map_or("betti".into(), |length| format!("betti up to {length}"))
    }

    fn run<F: Engine>(&self, _: PolyRing<'_, F>, _: &Lists<F>, _: &Job<'_>) -> Result<Option<BettiNumbers>> {
        Ok(None)
    }

    fn run_with_matrices<F: Engine + F4Field>(
        &self,
        ring: PolyRing<'_, F>,
        inputs: &Lists<F>,
        job: &Job<'_>,
    ) -> Result<Option<BettiNumbers>> {
        betti_numbers(ring, &F::direct_basis(ring, &inputs[0], job)?, &inputs[1], self.length, job).map(Some)
    }

    fn map_polynomials<P: Send, Q: Send>(
        numbers: Option<BettiNumbers>,
        _: &mut dyn FnMut(P) -> Q,
    ) -> Option<BettiNumbers> {
        numbers
    }

    /// Format 1 of checkpoints stores an entry as a monomial with the exponents step, degree and count.
    fn encode<F: Domain>(numbers: Option<BettiNumbers>, ring: PolyRing<'_, F>) -> Result<Lists<F>> {
        let entry = |((step, degree), count): ((usize, u64), usize)| {
            let mut entry = monomial::one(ring.variables);
            entry[..3].copy_from_slice(&[step as u32, monomial::exponent(degree)?, count as u32]);
            Ok(ring.monomial(&entry))
        };
        numbers.into_iter().map(|numbers| numbers.into_iter().map(entry).gather()).gather()
    }

    fn decode<F: Domain>(lists: Lists<F>, _: PolyRing<'_, F>) -> Option<BettiNumbers> {
        let entry = |m: &[u32]| ((m[0] as usize, m[1].into()), m[2] as usize);
        lists.first().map(|entries| entries.iter().map(Poly::leading_monomial).map(entry).collect())
    }
}
