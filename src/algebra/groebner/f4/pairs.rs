//! The critical pairs, pruned by the criteria of Gebauer and Möller (1988).
//!
//! A new element is paired only with those whose lcm with it is minimal. The chain criterion is
//! applied when a pair is selected, by one query of the index, rather than by a pass over all
//! pairs for each new element.

use super::basis::Basis;
use crate::algebra::groebner::Goal;
use crate::algebra::monomial::index::{LeadIndex, Members};
use crate::algebra::monomial::{self, Monomial, Tier};
use crate::error::Result;
use crate::runtime::Context;
use std::collections::BTreeMap;
use std::ops::Range;

/// So many chain tests repay handing them to a thread.
const PAIRS_PER_TASK: usize = 1024;

/// Two elements, the older first; or a generator twice, which then is reduced as it stands.
#[derive(Clone, Copy, Debug)]
pub struct Pair(pub u32, pub u32);

impl Pair {
    pub fn is_generator(self) -> bool {
        self.0 == self.1
    }

    /// Replaces the contents of `lcm`.
    pub fn lcm_into(self, basis: &Basis<'_>, lcm: &mut Vec<u32>) {
        lcm.clear();
        lcm.extend(basis.index.get(self.0).iter().zip(basis.index.get(self.1)).map(|(&a, &b)| a.max(b)));
    }

    /// Whether a later element splits this pair into two with smaller lcms.
    fn is_chained(self, basis: &Basis<'_>, lcm: &mut Vec<u32>) -> bool {
        self.lcm_into(basis, lcm);
        let falls_short = |a: u32, b: u32| {
            let exponents = basis.index.get(a).iter().zip(basis.index.get(b));
            exponents.zip(lcm.iter()).any(|((a, b), whole)| a.max(b) < whole)
        };
        !self.is_generator()
            && basis
                .index
                .divisors(&basis.active, self.1 + 1, lcm)
                .any(|k| falls_short(self.0, k) && falls_short(self.1, k))
    }
}

pub struct Pairs {
    goal: Goal,
    weights: Vec<u32>,
    /// By degree, and then by whether they are essential.
    queue: BTreeMap<(u64, bool), Vec<Pair>>,
}

/// The pairs of one round.
pub struct Selection {
    pub degree: u64,
    /// Whether the goal needs these pairs. The others only keep what these give reduced and free of
    /// redundancy, so they go first in their degree, and are left once no essential one waits.
    pub essential: bool,
    pub pairs: Vec<Pair>,
}

impl Pairs {
    /// Pairs will be selected by the degree of their lcm under these weights.
    pub fn new(goal: Goal, weights: Vec<u32>) -> Self {
        Self { goal, weights, queue: BTreeMap::new() }
    }

    pub fn len(&self) -> usize {
        self.queue.values().map(Vec::len).sum()
    }

    fn key(&self, basis: &Basis<'_>, pair: Pair) -> (u64, bool) {
        let lead = basis.index.get(pair.0);
        let lcm = lead.iter().zip(basis.index.get(pair.1)).map(|(&a, &b)| a.max(b));
        let degree = lcm
            .zip(&self.weights)
            .fold(0, |sum: u64, (e, &weight)| sum.saturating_add(u64::from(e) * u64::from(weight)));
        let essential = match self.goal {
            Goal::Basis | Goal::Quotient => true,
            Goal::MinimalGenerators => pair.is_generator(),
            Goal::RelationsUpTo(limit) => degree <= limit && (pair.is_generator() || !Tier::Tag.holds(lead)),
            Goal::NewRelations => !Tier::Tag.holds(lead),
            Goal::Relations | Goal::Cofactors => pair.is_generator() || !Tier::Tag.holds(lead),
        };
        (degree, essential)
    }

    pub fn add_generator(&mut self, basis: &Basis<'_>, generator: u32) {
        let pair = Pair(generator, generator);
        self.queue.entry(self.key(basis, pair)).or_default().push(pair);
    }

    /// Takes out the pairs of the least degree that has any worth reducing.
    pub fn select(&mut self, basis: &Basis<'_>, context: &Context) -> Result<Option<Selection>> {
        while self.queue.keys().any(|&(_, essential)| essential)
            && let Some(((degree, essential), pairs)) = self.queue.pop_first()
        {
            let kept =
                context.map(pairs.len() > 2 * PAIRS_PER_TASK, pairs.chunks(PAIRS_PER_TASK), |pairs| {
                    context.check()?;
                    let mut lcm = Vec::new();
                    Ok(pairs
                        .iter()
                        .copied()
                        .filter(|pair| !pair.is_chained(basis, &mut lcm))
                        .collect::<Vec<_>>())
                })?;
            let kept = kept.concat();
            if !kept.is_empty() {
                return Ok(Some(Selection { degree, essential, pairs: kept }));
            }
        }
        Ok(None)
    }

    /// Activates new elements and adds their pairs. No active element may divide a new one, nor a
    /// new one a later one.
    pub fn update(&mut self, basis: &mut Basis<'_>, new: Range<u32>, context: &Context) -> Result<()> {
        // Each run copies the active set once, and is one task for a thread.
        const RUN: u32 = 32;
        // Each run of new elements starts from the active set as it was then, so runs are independent.
        let mut runs = Vec::new();
        for start in new.clone().step_by(RUN as usize) {
            let run = start..new.end.min(start + RUN);
            runs.push((run.clone(), basis.active.clone()));
            run.for_each(|element| activate(&basis.index, &mut basis.active, element));
        }
        let basis = &*basis;
        // The product criterion fails for vectors. In a quotient, what it loses lies in the ideal.
        let first = if self.goal == Goal::Quotient { basis.packing.order.position_variables() } else { 0 };
        let found = context.map(new.len() > 2 * RUN as usize, runs, |(run, mut active)| {
            let (mut pairs, mut candidates) = (Vec::new(), Members::default());
            for element in run {
                context.check()?;
                candidates.copy_from(&active);
                minimal_partners(basis, element, first, &mut candidates, |partner| {
                    let pair = Pair(partner, element);
                    pairs.push((self.key(basis, pair), pair));
                });
                activate(&basis.index, &mut active, element);
            }
            Ok(pairs)
        })?;
        found.into_iter().flatten().for_each(|(key, pair)| self.queue.entry(key).or_default().push(pair));
        Ok(())
    }
}

fn activate(index: &LeadIndex, active: &mut Members, element: u32) {
    index.remove_multiples(active, index.get(element));
    active.insert(element);
}

/// Reports one candidate for each minimal lcm with `element`, unless the two are coprime in the
/// variables from `first` on.
fn minimal_partners(
    basis: &Basis<'_>,
    element: u32,
    first: usize,
    candidates: &mut Members,
    mut report: impl FnMut(u32),
) {
    let index = &basis.index;
    let lead = index.get(element);
    if basis.packing.order.positions().is_some() {
        index.keep_multiples(candidates, &lead[..basis.packing.order.position_variables()]);
    }
    let excess = |other: u32| {
        index.get(other).iter().zip(lead).map(|(a, &b)| u64::from(a.saturating_sub(b))).sum::<u64>()
    };
    let mut scratch = Monomial::from_slice(lead);
    while let Some(any) = candidates.first() {
        // Among the lcms that divide this candidate's, one of least degree is minimal among all.
        scratch.iter_mut().zip(index.get(any).iter().zip(lead)).for_each(|(e, (&a, &b))| *e = a.max(b));
        let partner =
            index.divisors(candidates, any, &scratch).min_by_key(|&other| excess(other)).unwrap_or(any);
        if !monomial::are_coprime(&index.get(partner)[first..], &lead[first..]) {
            report(partner);
        }
        scratch
            .iter_mut()
            .zip(index.get(partner).iter().zip(lead))
            .for_each(|(e, (&a, &b))| *e = if a > b { a } else { 0 });
        index.remove_multiples(candidates, &scratch);
    }
}
