//! Proofs of standard bases of finite length over QQ, which need no homogenising.
//!
//! If the S-polynomials of a guess and the generators reduce to zero below its corner, it is the standard basis of an
//! ideal that holds the given one. And the length over QQ is at most that modulo any prime (Greuel, Pfister and
//! Schönemann, 2021). So if that is the length of the guess, the two ideals are equal.

use super::Ideal;
use crate::algebra::api::{Coefficients, Polynomial};
use crate::algebra::monomial::{self, Order, staircase};
use crate::algebra::number::primes::descending_primes;
use crate::error::Result;
use crate::runtime::{Context, Gather};

/// A guess that so many primes contradict is wrong, unless the input was built against them.
const WITNESSES_TRIED: usize = 4;

impl Ideal {
    /// The reduced standard basis of these centred generators, if a proof is wanted and this way gives one.
    pub(super) fn proved_by_length(
        &self,
        order: &Order,
        generators: &[Polynomial],
        context: &Context,
    ) -> Result<Option<Vec<Polynomial>>> {
        let is_by_degree = order.positions().is_none() && order.grading(self.ring.names().len()).is_some();
        if !context.wants_proof() || !self.ring.coefficients().is_rationals() || !is_by_degree {
            return Ok(None);
        }
        let guessing = &context.clone().with_proof(false);
        if self.standard_basis(order, false, guessing)?.corner.is_none() {
            return Ok(None);
        }
        let guess = self.standard_basis(order, true, guessing)?;
        let (basis, leads, Some(corner)) =
            (&guess.basis.elements, guess.basis.leading_monomials(), &guess.corner)
        else {
            return Ok(None);
        };
        let mut members = generators.to_vec();
        for (newer, lead) in leads.iter().enumerate() {
            let quotients: Vec<_> =
                leads[..newer].iter().map(|older| monomial::quotient(older, lead)).gather();
            for older in staircase::minimal_positions(&quotients) {
                members.push(basis[older].s_polynomial(&basis[newer], context)?);
            }
        }
        context.phase("proving").done = Some((members.len(), "polynomials to reduce"));
        if context
            .map(true, &members, |f| Ok(f.remainder_below(basis, corner, context)?.is_zero()))?
            .contains(&false)
        {
            return Ok(None);
        }
        for p in descending_primes().take(WITNESSES_TRIED) {
            let modular = self.ring.over(Coefficients::prime_field(p)?).localize(None, context)?;
            // The prime may divide a denominator.
            let Ok(images) =
                generators.iter().map(|f| f.move_to(&modular, context)).gather::<Result<Vec<_>>>()
            else {
                continue;
            };
            if Self::new(&modular, &images, context)?.shape(order, context)?.leading_monomials() == leads {
                return Ok(Some(basis.iter().map(|g| g.clone().with_proved(true)).gather()));
            }
        }
        Ok(None)
    }
}
