//! The images of an answer modulo primes, and the rational answer lifted from them.

use super::Lists;
use super::coefficients::{ALWAYS_USED, Lifted, Lifter};
use crate::algebra::monomial::Order;
use crate::algebra::number::multiprecision::Int;
use crate::algebra::number::{Domain, FractionFree, Rationals, SmallPrime};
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
        self.lifted.take_if(|Lifted { numerators, denominator }| {
            let scale = field.reduce((&*denominator % field.modulus()).into());
            let residue = |n: &Int| field.reduce(n % i64::from(field.modulus()));
            scale == 0
                || !numerators
                    .iter()
                    .zip(&newest)
                    .all(|(numerator, value)| residue(numerator) == field.mul(value, &scale))
        });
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

    /// Lifts polynomials until one needs more primes, and then tells how much time that wasted.
    /// If none is left, tells how many full runs are known to agree with the answer.
    pub fn lift(&mut self, context: &Context) -> Result<std::result::Result<usize, Duration>> {
        let start = Instant::now();
        let lifter = Lifter::new(&self.primes);
        let setup = start.elapsed();
        let heavy = self.is_heavy();
        let mut waiting: Vec<&mut Entry> =
            self.entries.iter_mut().filter(|entry| entry.lifted.is_none()).gather();
        // Ever larger batches, since one failure means that the rest can wait.
        let (mut rest, mut batch) = (waiting.as_mut_slice(), 1);
        while !rest.is_empty() {
            let (now, later) = rest.split_at_mut(batch.min(rest.len()));
            let failures = context.map(heavy, now, |entry| {
                context.check()?;
                let start = Instant::now();
                entry.lifted = lifter.lift(&entry.residues);
                Ok(entry.lifted.is_none().then(|| start.elapsed()))
            })?;
            if let Some(wasted) = failures.into_iter().flatten().max() {
                return Ok(Err(setup + wasted));
            }
            (rest, batch) = (later, (2 * batch).min(LARGEST_BATCH));
        }
        let denominators =
            || self.entries.iter().flat_map(|entry| &entry.lifted).map(|lifted| &lifted.denominator);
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
            let fractions = lifted.map(|Lifted { numerators, denominator }| {
                Rationals.fractions(numerators, &denominator.into())
            });
            Ok(support.with_coefficients(fractions.unwrap_or_default()).without_zeros(&Rationals))
        })?;
        let mut polys = polys.into_iter();
        Ok(self.lengths.iter().map(|&length| polys.by_ref().take(length).gather()).gather())
    }
}
