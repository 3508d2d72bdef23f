//! Buchberger's algorithm (thesis, 1965, sections 5 and 6), over any field.
//!
//! It is kept plain: it is the oracle that the fast engines are tested against, and the exact method where
//! coefficients have parameters or lie in a number field. Invariant: the S-polynomial of every pair that is no longer
//! pending reduces to zero, or is accounted for by one of the two criteria.

use crate::algebra::monomial::{self, Monomial, staircase};
use crate::algebra::number::Field;
use crate::algebra::sparse::{PolyOver, PolyRing};
use crate::error::Result;
use crate::runtime::{Context, Gather};
use std::collections::BTreeMap;

/// The pending pairs, smaller index first, each with the lcm of its leading monomials.
type CriticalPairs = BTreeMap<[usize; 2], Monomial>;

/// The reduced basis, by increasing leading monomial.
pub fn reduced_basis<F: Field>(
    ring: PolyRing<'_, F>,
    generators: &[PolyOver<F>],
    context: &Context,
) -> Result<Vec<PolyOver<F>>> {
    let (mut basis, mut pairs) = (Vec::new(), CriticalPairs::new());
    for generator in generators {
        adjoin(ring, generator, &mut basis, &mut pairs, context)?;
    }
    while let Some(([i, j], lcm)) = take_least(ring, &mut pairs) {
        context.spend(pairs.len())?;
        context.phase("Buchberger").at_pairs(monomial::degree(&lcm), pairs.len() + 1);
        let coprime = monomial::are_coprime(basis[i].leading_monomial(), basis[j].leading_monomial());
        let settled = |a: usize, b: usize| a != b && !pairs.contains_key(&[a.min(b), a.max(b)]);
        let chains =
            |k: usize| monomial::divides(basis[k].leading_monomial(), &lcm) && settled(i, k) && settled(j, k);
        if !coprime && !(0..basis.len()).any(chains) {
            adjoin(ring, &ring.s_polynomial(&basis[i], &basis[j])?, &mut basis, &mut pairs, context)?;
        }
    }
    let leads: Vec<&[u32]> = basis.iter().map(|g| g.leading_monomial()).gather();
    let mut minimal: Vec<_> =
        staircase::minimal_positions(&leads).into_iter().map(|at| basis[at].clone()).gather();
    ring.sort_by_lead(&mut minimal);
    // Only an element with a smaller leading monomial can reduce another's tail.
    let mut reduced = Vec::new();
    for element in minimal {
        reduced.push(ring.remainder(&element, &reduced, context)?);
    }
    Ok(reduced)
}

/// The pair with the least lcm: Buchberger's normal strategy.
fn take_least<F: Field>(ring: PolyRing<'_, F>, pairs: &mut CriticalPairs) -> Option<([usize; 2], Monomial)> {
    let least = *pairs.iter().min_by(|(_, a), (_, b)| ring.order.compare(a, b))?.0;
    pairs.remove_entry(&least)
}

/// Adds the remainder of `f` to the basis, unless it is zero.
fn adjoin<F: Field>(
    ring: PolyRing<'_, F>,
    f: &PolyOver<F>,
    basis: &mut Vec<PolyOver<F>>,
    pairs: &mut CriticalPairs,
    context: &Context,
) -> Result<()> {
    let remainder = ring.remainder(f, basis, context)?;
    if !remainder.is_zero() {
        let lead = remainder.leading_monomial();
        for (index, other) in basis.iter().map(|g| g.leading_monomial()).enumerate() {
            if ring.order.can_pair(other, lead) {
                pairs.insert([index, basis.len()], monomial::lcm(other, lead));
            }
        }
        basis.push(ring.monic(&remainder));
    }
    Ok(())
}
