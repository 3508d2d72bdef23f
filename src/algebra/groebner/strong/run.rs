//! One completion over the integers, a step at a time (Trinks, 1978, section 2).
//!
//! Only *generating* elements form S-polynomials. The others are gcd combinations of them, which add
//! no leading term to the ideal of those.
//!
//! Invariant: whatever has been an element, or has left a queue, is a combination of generating
//! elements and waiting polynomials in which no monomial is above its own.

use super::pairs::{self, Pair};
use super::reducers::{Reducers, Residue, divides};
use super::terms::Terms;
use crate::algebra::groebner::Goal;
use crate::algebra::monomial::index::Members;
use crate::algebra::monomial::packing::{Packed, Packing, SortKey};
use crate::algebra::monomial::{Monomial, Tier};
use crate::algebra::number::multiprecision::{ExtendedGcd, Int};
use crate::error::Result;
use crate::runtime::{Context, Gather};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

enum Item {
    Polynomial(Terms),
    Pair(Pair),
}

/// A degree, a place in the order, and a serial number.
type Priority = (u64, SortKey, usize);

pub struct Run<'a> {
    goal: Goal,
    weights: Vec<u32>,
    reducers: Reducers<'a>,
    generating: Members,
    /// The items that the goal needs, and those that only keep the tags reduced.
    queues: [BTreeMap<Priority, Item>; 2],
    entered: usize,
    /// The pairs whose S-polynomials have been reduced.
    settled: FxHashSet<Pair>,
    /// The elements from this one on have not yet been used to reduce the tails of the others.
    first_unused: u32,
    /// What is to be reduced to tags, for [`Goal::Cofactors`].
    marked: Vec<Terms>,
    homogenizing_degree: u32,
    /// That of the last item.
    degree: u64,
    context: &'a Context,
}

fn exponents(packing: &Packing, packed: &[u64]) -> Monomial {
    packing.exponents(packed).collect()
}

impl<'a> Run<'a> {
    /// The reducers may hold the modulus. Items will go by their degree under the weights.
    pub fn new(
        goal: Goal,
        weights: Vec<u32>,
        reducers: Reducers<'a>,
        generators: Vec<Terms>,
        context: &'a Context,
    ) -> Self {
        let packing = reducers.packing;
        let mut run = Self {
            goal,
            weights,
            generating: reducers.minimal.clone(),
            first_unused: reducers.len(),
            reducers,
            queues: Default::default(),
            entered: 0,
            settled: FxHashSet::default(),
            marked: Vec::new(),
            homogenizing_degree: 0,
            degree: 0,
            context,
        };
        for terms in generators {
            if goal == Goal::Cofactors && Tier::Marker.holds(&exponents(packing, &terms.monomials)) {
                run.marked.push(terms);
            } else {
                run.wait(terms);
            }
        }
        run
    }

    pub fn work(&self) -> usize {
        self.reducers.work
    }

    /// The highest power of the last variable, which homogenises, in a leading term.
    pub fn homogenizing_degree(&self) -> u32 {
        self.homogenizing_degree
    }

    fn enter(&mut self, lead: &[u64], item: Item) {
        let packing = self.reducers.packing;
        let exponents = exponents(packing, lead);
        let weighted =
            exponents.iter().zip(&self.weights).map(|(&e, &weight)| u64::from(e) * u64::from(weight));
        let spare = self.goal != Goal::Basis && matches!(item, Item::Pair(_)) && Tier::Tag.holds(&exponents);
        self.entered += 1;
        let priority = (weighted.fold(0, u64::saturating_add), packing.sort_key(lead), self.entered);
        self.queues[usize::from(spare)].insert(priority, item);
    }

    fn wait(&mut self, terms: Terms) {
        if terms.len() > 0 {
            let lead = Packed::from_slice(terms.lead(self.reducers.packing));
            self.enter(&lead, Item::Polynomial(terms));
        }
    }

    fn packed_lcm(&self, pair: Pair) -> Result<Vec<u64>> {
        let mut lead = Vec::new();
        self.reducers.packing.pack_onto(&pairs::lcm(&self.reducers, pair), &mut lead)?;
        Ok(lead)
    }

    fn is_open(&self, pair: Pair) -> bool {
        pair.iter().all(|&element| self.generating.contains(element))
            && !self.settled.contains(&pair)
            && !pairs::is_chained(&self.reducers, &self.generating, pair)
    }

    fn add_pairs(&mut self, element: u32) -> Result<()> {
        self.context.check()?;
        for pair in pairs::with_earlier(&self.reducers, &self.generating, element) {
            if self.is_open(pair) {
                self.enter(&self.packed_lcm(pair)?, Item::Pair(pair));
            }
        }
        Ok(())
    }

    fn next_item(&mut self) -> Result<Option<(u64, Item)>> {
        // Pairs were left out on account of elements that have since been replaced. So the end is
        // decided by the pairs that the remaining elements need.
        if self.queues[0].is_empty() {
            self.queues[1].clear();
            self.generating.clone().iter().try_for_each(|element| self.add_pairs(element))?;
        }
        let [needed, spare] =
            self.queues.each_ref().map(|items| items.keys().next().map(|priority| priority.0));
        let Some(needed) = needed else { return Ok(None) };
        let items = &mut self.queues[usize::from(spare.is_some_and(|spare| spare <= needed))];
        Ok(items.pop_first().map(|((degree, ..), item)| (degree, item)))
    }

    /// `terms` less the multiple of an element that cancels its leading term.
    fn cancel_lead(&self, terms: &Terms, element: u32) -> Result<Terms> {
        let (packing, factor) =
            (self.reducers.packing, -(&terms.coefficients[0] / self.reducers.coefficient(element)));
        Terms::combine(
            terms.lead(packing),
            [(&Int::ONE, terms), (&factor, self.reducers.terms(element))],
            packing,
        )
    }

    /// Makes a generating element of a non-zero remainder.
    fn adjoin(&mut self, mut remainder: Terms) -> Result<()> {
        let packing = self.reducers.packing;
        if remainder.coefficients[0] < Int::ZERO {
            remainder.coefficients.iter_mut().for_each(|a| *a = -std::mem::take(a));
        }
        let (lead, coefficient) = (remainder.lead(packing), &remainder.coefficients[0]);
        let pivot = self.reducers.pivot_of(lead)?;
        let element = match pivot.filter(|&pivot| !divides(coefficient, self.reducers.coefficient(pivot))) {
            None => self.reducers.push(remainder),
            Some(pivot) => {
                let (_, u, v) = coefficient.gcd_ext(self.reducers.coefficient(pivot));
                let gcd =
                    Terms::combine(lead, [(&u, &remainder), (&v, self.reducers.terms(pivot))], packing)?;
                let gcd = self.reducers.reduce(gcd, 1, Residue::Balanced, self.context)?;
                let element = self.reducers.push(gcd);
                self.wait(self.cancel_lead(&remainder, element)?);
                element
            }
        };
        self.homogenizing_degree =
            self.homogenizing_degree.max(self.reducers.index.get(element)[packing.variables - 1]);
        for replaced in self.reducers.multiples(element, &self.generating) {
            self.generating.remove(replaced);
            self.wait(self.cancel_lead(self.reducers.terms(replaced), element)?);
        }
        self.generating.insert(element);
        self.add_pairs(element)
    }

    /// Keeps the tails reduced, without which the coefficients would double in length at each gcd.
    fn reduce_stale_tails(&mut self) -> Result<()> {
        while self.first_unused < self.reducers.len() {
            let new = std::mem::replace(&mut self.first_unused, self.reducers.len())..self.first_unused;
            let is_stale = |&element: &u32| {
                (new.contains(&element) && !self.generating.contains(element))
                    || new
                        .clone()
                        .any(|by| self.generating.contains(by) && self.reducers.reduces_tail(by, element))
            };
            let in_use = (0..new.end).filter(|&element| {
                self.reducers.minimal.contains(element) || self.generating.contains(element)
            });
            self.reducers.reduce_tails(in_use.filter(is_stale).gather(), self.context)?;
        }
        Ok(())
    }

    /// Works off one item, and tells whether the goal is reached.
    pub fn step(&mut self) -> Result<bool> {
        let Some((degree, item)) = self.next_item()? else { return Ok(true) };
        self.context.phase("strong basis").at_pairs(degree, self.queues[0].len() + 1);
        if std::mem::replace(&mut self.degree, degree) < degree
            && self.goal == Goal::Cofactors
            && self.reduce_marked()?
        {
            return Ok(true);
        }
        let terms = match item {
            Item::Polynomial(terms) => terms,
            Item::Pair(pair) if self.is_open(pair) => {
                self.settled.insert(pair);
                let ([u, v], [f, g]) = (
                    pairs::cofactors(&self.reducers, pair),
                    pair.map(|element| self.reducers.terms(element)),
                );
                Terms::combine(&self.packed_lcm(pair)?, [(&u, f), (&-v, g)], self.reducers.packing)?
            }
            Item::Pair(_) => return Ok(false),
        };
        let remainder = self.reducers.reduce(terms, 0, Residue::Balanced, self.context)?;
        if remainder.len() > 0 {
            self.adjoin(remainder)?;
        }
        self.reduce_stale_tails()?;
        Ok(false)
    }

    /// Tells whether only tags are left below each marker.
    fn reduce_marked(&mut self) -> Result<bool> {
        let (packing, mut only_tags) = (self.reducers.packing, true);
        let last = packing.variables - 1;
        for terms in std::mem::take(&mut self.marked) {
            // A form may be a member only once it is filled up as far as the leading terms are.
            let mut lead = exponents(packing, &terms.monomials);
            let first = terms.monomials.chunks_exact(packing.words).nth(1);
            lead[last] += first
                .map_or(0, |first| self.homogenizing_degree.saturating_sub(exponents(packing, first)[last]));
            let mut packed = Vec::new();
            packing.pack_onto(&lead, &mut packed)?;
            let filled = Terms { monomials: terms.shifted(&packed, packing)?, ..terms };
            let reduced = self.reducers.reduce(filled, 1, Residue::Balanced, self.context)?;
            let first = reduced.monomials.chunks_exact(packing.words).nth(1);
            only_tags &= first.is_none_or(|first| Tier::Tag.holds(&exponents(packing, first)));
            self.marked.push(reduced);
        }
        Ok(only_tags)
    }

    /// Adds gcd combinations until some leading term divides each one of the ideal.
    fn strengthen(&mut self) -> Result<()> {
        let mut element = 0;
        while element < self.reducers.len() {
            self.context.check()?;
            for other in self.generating.clone().iter() {
                let reducers = &self.reducers;
                let [a, b] = [element, other].map(|element| reducers.coefficient(element));
                if reducers.minimal.contains(element)
                    && reducers.packing.order.can_pair(reducers.index.get(element), reducers.index.get(other))
                    && !divides(a, b)
                    && !divides(b, a)
                {
                    self.reducers.pivot_of(&self.packed_lcm([element, other])?)?;
                }
            }
            self.reduce_stale_tails()?;
            element += 1;
        }
        Ok(())
    }

    /// What the goal asks for, once it is reached; for a basis, a strong one with balanced tails.
    pub fn finish(mut self) -> Result<Vec<Terms>> {
        let elements: Vec<u32> = match self.goal {
            Goal::Cofactors => {
                self.reduce_marked()?;
                return Ok(self.marked);
            }
            Goal::Relations => self
                .generating
                .iter()
                .filter(|&element| Tier::Tag.holds(self.reducers.index.get(element)))
                .gather(),
            _ => {
                self.strengthen()?;
                self.reducers.minimal.iter().gather()
            }
        };
        Ok(elements
            .into_iter()
            .map(|element| std::mem::take(&mut self.reducers.elements[element as usize]))
            .gather())
    }
}
