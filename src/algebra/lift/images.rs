//! The images of an answer modulo primes, and the rational answer lifted from them.

use super::Lists;
use super::checkpoint::Checkpoint;
use super::coefficients::{ALWAYS_USED, Lifted, Lifter, Segment, has_residues};
use crate::algebra::linalg::radix::lowest_terms;
use crate::algebra::monomial::Order;
use crate::algebra::number::multiprecision::{BitTest, Word};
use crate::algebra::number::{Rationals, SmallPrime};
use crate::algebra::sparse::{Poly, PolyRing};
use crate::error::Result;
use crate::runtime::{Context, Gather};
use std::time::{Duration, Instant};

/// Keeps the threads busy, while one failure wastes little.
const LARGEST_BATCH: usize = 32;
/// Fewer are lifted before a second thread wakes.
const THREADED_RESIDUES: usize = 30_000;

/// One polynomial of the answer.
struct Entry {
    /// Every monomial seen modulo any prime, with coefficient 1.
    support: Poly<i32>,
    /// For each prime, a coefficient for each of those monomials. Emptied once `lifted` is settled.
    residues: Vec<Vec<i32>>,
    /// Invariant: these agree with every full run that came after they were lifted.
    lifted: Option<Lifted>,
}

/// How an image bears on what was lifted before it. The worse verdicts come later.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Confirms,
    Open,
    /// It contradicts a polynomial whose residues are gone, so the group is of no more use.
    Refutes,
}

/// Images that have the same leading monomials.
pub struct Images<'a> {
    order: &'a Order,
    lengths: Vec<usize>,
    entries: Vec<Entry>,
    primes: Vec<SmallPrime>,
    /// For each prime, whether its run was a full one.
    full: Vec<bool>,
}

/// The coefficients of `f` on a support that holds all its monomials.
fn spread<'m>(terms: impl Iterator<Item = (&'m [u32], &'m i32)>, support: &Poly<i32>) -> Vec<i32> {
    let mut terms = terms.peekable();
    support.monomials().map(|m| terms.next_if(|&(own, _)| own == m).map_or(0, |(_, &a)| a)).gather()
}

fn support_of(f: &Poly<i32>) -> Poly<i32> {
    f.with_coefficients(vec![1; f.len()])
}

impl Entry {
    /// Checks what is lifted against an image: always the first after the lift, later ones on request.
    fn add(&mut self, ring: PolyRing<'_, SmallPrime>, image: &Poly<i32>, check: bool) -> Verdict {
        let (field, settled) = (ring.field, self.lifted.is_some() && self.residues.is_empty());
        if settled && !check {
            return Verdict::Open;
        }
        let newest = if image.same_monomials(&self.support) {
            // Replays share one table of monomials, and with that the next comparison is quick.
            if self.residues.len() == 8 {
                self.support = support_of(image);
            }
            image.coefficients().to_vec()
        } else {
            let union = support_of(&ring.add(&self.support, &support_of(image)));
            if union.len() > self.support.len() {
                for residues in &mut self.residues {
                    *residues = spread(self.support.monomials().zip(residues.iter()), &union);
                }
                (self.support, self.lifted) = (union, None);
            }
            spread(image.terms(), &self.support)
        };
        self.lifted.take_if(|lifted| !has_residues(lifted, field, &newest));
        if self.lifted.is_some() {
            self.residues = Vec::new();
            return Verdict::Confirms;
        }
        self.residues.push(newest);
        if settled { Verdict::Refutes } else { Verdict::Open }
    }
}

impl<'a> Images<'a> {
    /// No images yet, ready for those shaped like this one.
    pub fn like(image: &Lists<SmallPrime>, order: &'a Order) -> Self {
        let entry = |f: &Poly<i32>| Entry { support: support_of(f), residues: Vec::new(), lifted: None };
        Self {
            order,
            lengths: image.iter().map(Vec::len).gather(),
            entries: image.iter().flatten().map(entry).gather(),
            primes: Vec::new(),
            full: Vec::new(),
        }
    }

    pub fn count(&self) -> usize {
        self.primes.len()
    }

    /// The size of the modulus, or that of the longest lifted fraction if a shard had more primes.
    pub fn bits(&self) -> u64 {
        let longest = |segment: &Segment| {
            let words = segment.numerators.iter().map(|a| a.as_sign_words().1.len()).fold(0, usize::max);
            words.saturating_sub(1) * Word::BITS as usize + segment.denominator.bit_len()
        };
        let segments = self.entries.iter().flat_map(|entry| entry.lifted.iter().flatten());
        segments.map(longest).fold(31 * self.count(), usize::max) as u64
    }

    pub fn has_replays(&self) -> bool {
        self.full.contains(&false)
    }

    pub fn accepts(&self, image: &Lists<SmallPrime>) -> bool {
        let same_lead =
            |(f, entry): (&Poly<i32>, &Entry)| f.leading_monomial() == entry.support.leading_monomial();
        image.iter().map(Vec::len).eq(self.lengths.iter().copied())
            && image.iter().flatten().zip(&self.entries).all(same_lead)
    }

    /// Only a full run, or an image that is to confirm the whole answer, is checked against all of it.
    pub fn add(
        &mut self,
        field: SmallPrime,
        image: &Lists<SmallPrime>,
        full: bool,
        confirming: bool,
        context: &Context,
    ) -> Result<Verdict> {
        self.primes.push(field);
        self.full.push(full);
        let (heavy, order) = (confirming && self.is_heavy(), self.order);
        let verdicts =
            context.map(heavy, self.entries.iter_mut().zip(image.iter().flatten()), |(entry, f)| {
                Ok(entry.add(
                    PolyRing { field: &field, order, variables: f.variables() },
                    f,
                    full || confirming,
                ))
            })?;
        Ok(verdicts.into_iter().max().unwrap_or(Verdict::Confirms))
    }

    fn is_heavy(&self) -> bool {
        self.entries.iter().map(|entry| entry.support.len()).sum::<usize>() * self.primes.len()
            > THREADED_RESIDUES
    }

    /// Takes over the polynomials that shards have lifted, if they agree with the first image and the full runs.
    fn adopt(&mut self, checkpoint: &mut Checkpoint<'_>) {
        for (index, lifted) in checkpoint.take_lifted() {
            let Some(entry) = self.entries.get_mut(index).filter(|entry| entry.lifted.is_none()) else {
                continue;
            };
            let mut images =
                self.primes.iter().zip(&entry.residues).zip(&self.full).enumerate().take(ALWAYS_USED);
            if images.all(|(at, ((field, residues), &full))| {
                at > 0 && !full || has_residues(&lifted, field, residues)
            }) {
                entry.lifted = Some(lifted);
            }
        }
    }

    /// Lifts polynomials until one needs more primes, and then tells how much time that wasted.
    /// If none is left, tells how many full runs are known to agree with the answer.
    pub fn lift(
        &mut self,
        mut checkpoint: Option<&mut Checkpoint<'_>>,
        context: &Context,
    ) -> Result<std::result::Result<usize, Duration>> {
        let (start, primes) = (Instant::now(), self.primes.clone());
        let lifter = Lifter::new(&primes, context.instructions());
        let (setup, heavy) = (start.elapsed(), self.is_heavy());
        // Each shard starts at its own share, and soon finds that the others have done the rest.
        let count = self.entries.len();
        let first = checkpoint.as_ref().map_or(0, |checkpoint| checkpoint.start_of_share(count));
        // Ever larger batches, since one failure means that the rest can wait.
        let (mut order, mut batch) = ((first..count).chain(0..first), 1);
        loop {
            checkpoint.iter_mut().for_each(|checkpoint| self.adopt(checkpoint));
            let now: Vec<usize> =
                order.by_ref().filter(|&at| self.entries[at].lifted.is_none()).take(batch).gather();
            if now.is_empty() {
                break;
            }
            let attempts = context.map(heavy, &now, |&at| {
                context.check()?;
                let start = Instant::now();
                Ok(lifter.lift(&self.entries[at].residues).ok_or_else(|| start.elapsed()))
            })?;
            let wasted = attempts.iter().filter_map(|attempt| attempt.as_ref().err().copied()).max();
            for (at, lifted) in
                now.into_iter().zip(attempts).filter_map(|(at, attempt)| Some((at, attempt.ok()?)))
            {
                checkpoint.iter_mut().for_each(|checkpoint| checkpoint.keep_lifted(at, &lifted));
                self.entries[at].lifted = Some(lifted);
            }
            checkpoint.iter_mut().for_each(|checkpoint| checkpoint.flush_if_due());
            if let Some(wasted) = wasted {
                return Ok(Err(setup + wasted));
            }
            batch = (2 * batch).min(LARGEST_BATCH);
        }
        let denominators =
            || self.entries.iter().filter_map(|entry| Some(&entry.lifted.as_ref()?.last()?.denominator));
        let agrees = |&(prime, &full): &(&SmallPrime, &bool)| {
            full && denominators().all(|denominator| denominator % prime.modulus() != 0)
        };
        Ok(Ok(self.primes.iter().zip(&self.full).take(ALWAYS_USED).filter(agrees).count()))
    }

    /// The answer in lowest terms, once [`Self::lift`] has succeeded.
    pub fn into_answer(mut self, context: &Context) -> Result<Lists<Rationals>> {
        self.entries.iter_mut().for_each(|entry| entry.residues = Vec::new());
        let heavy = self.is_heavy();
        let polys = context.map(heavy, self.entries, |Entry { support, lifted, .. }| {
            context.check()?;
            let fractions = lifted.into_iter().flatten().flat_map(|Segment { numerators, denominator }| {
                lowest_terms(numerators, &denominator, context.instructions())
            });
            Ok(support.with_coefficients(fractions.gather()).without_zeros(&Rationals))
        })?;
        let mut polys = polys.into_iter();
        Ok(self.lengths.iter().map(|&length| polys.by_ref().take(length).gather()).gather())
    }
}
