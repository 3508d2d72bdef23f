//! The images of an answer modulo primes, and the rational answer lifted from them.

use super::crt::Lifter;
use crate::algebra::coeff::{Field, Rationals, SmallPrime};
use crate::algebra::context::Context;
use crate::algebra::error::Result;
use crate::algebra::groebner::Lists;
use crate::algebra::monomial::Order;
use crate::algebra::poly::{Poly, PolyRing};
use num_rational::BigRational;

/// One polynomial of the answer.
struct Entry {
    /// Every monomial seen modulo any prime, with coefficient 1.
    support: Poly<i32>,
    /// For each prime, a coefficient for each of those monomials.
    residues: Vec<Vec<i32>>,
    /// Invariant: these agree with every prime that came after they were lifted.
    lifted: Option<Vec<BigRational>>,
}

/// Images that have the same leading monomials.
pub struct Images<'a> {
    order: &'a Order,
    lengths: Vec<usize>,
    entries: Vec<Entry>,
    primes: Vec<SmallPrime>,
}

/// The coefficients of `f` on a support that holds all its monomials.
fn spread<'m>(terms: impl Iterator<Item = (&'m [u32], &'m i32)>, support: &Poly<i32>) -> Vec<i32> {
    let mut terms = terms.peekable();
    support.monomials().map(|m| terms.next_if(|&(own, _)| own == m).map_or(0, |(_, &a)| a)).collect()
}

fn support_of(f: &Poly<i32>) -> Poly<i32> {
    f.with_coefficients(vec![1; f.len()])
}

impl Entry {
    /// Tells whether the lifted polynomial has this image.
    fn add(&mut self, ring: PolyRing<'_, SmallPrime>, image: &Poly<i32>) -> bool {
        let field = ring.field;
        if image.monomials().eq(self.support.monomials()) {
            self.residues.push(image.coefficients().to_vec());
        } else {
            let union = support_of(&ring.add(&self.support, &support_of(image)));
            if union.len() > self.support.len() {
                for residues in &mut self.residues {
                    *residues = spread(self.support.monomials().zip(residues.iter()), &union);
                }
                (self.support, self.lifted) = (union, None);
            }
            self.residues.push(spread(image.terms(), &self.support));
        }
        let agrees = |(q, residue): (&BigRational, &i32)| {
            field.integer(q.numer()) == field.mul(residue, &field.integer(q.denom()))
        };
        let newest = &self.residues[self.residues.len() - 1];
        self.lifted.take_if(|lifted| !lifted.iter().zip(newest).all(agrees));
        self.lifted.is_some()
    }
}

impl<'a> Images<'a> {
    /// No images yet, ready for those shaped like this one.
    pub fn like(image: &Lists<SmallPrime>, order: &'a Order) -> Self {
        let entry = |f: &Poly<i32>| Entry { support: support_of(f), residues: Vec::new(), lifted: None };
        Self {
            order,
            lengths: image.iter().map(Vec::len).collect(),
            entries: image.iter().flatten().map(entry).collect(),
            primes: Vec::new(),
        }
    }

    pub fn count(&self) -> usize {
        self.primes.len()
    }

    pub fn accepts(&self, image: &Lists<SmallPrime>) -> bool {
        let same_lead =
            |(f, entry): (&Poly<i32>, &Entry)| f.leading_monomial() == entry.support.leading_monomial();
        image.iter().map(Vec::len).eq(self.lengths.iter().copied())
            && image.iter().flatten().zip(&self.entries).all(same_lead)
    }

    /// Tells whether the whole answer was lifted already, and has this image.
    pub fn add(&mut self, field: SmallPrime, image: &Lists<SmallPrime>) -> bool {
        self.primes.push(field);
        let mut confirmed = true;
        for (entry, f) in self.entries.iter_mut().zip(image.iter().flatten()) {
            confirmed &=
                entry.add(PolyRing { field: &field, order: self.order, variables: f.variables() }, f);
        }
        confirmed
    }

    /// Lifts polynomials until one needs more primes, and tells whether none is left.
    pub fn lift(&mut self, context: &Context) -> Result<bool> {
        let lifter = Lifter::new(&self.primes);
        let mut waiting: Vec<&mut Entry> =
            self.entries.iter_mut().filter(|entry| entry.lifted.is_none()).collect();
        let heavy =
            waiting.iter().map(|entry| entry.support.len()).sum::<usize>() * self.primes.len() > 10_000;
        // Ever larger bites, since one failure means that the rest can wait.
        let (mut rest, mut bite) = (waiting.as_mut_slice(), 1);
        while !rest.is_empty() {
            let (now, later) = rest.split_at_mut(bite.min(rest.len()));
            let lifted = context.map(heavy, now, |entry| {
                context.check()?;
                entry.lifted = lifter.lift(&entry.residues);
                Ok(entry.lifted.is_some())
            })?;
            if lifted.contains(&false) {
                return Ok(false);
            }
            (rest, bite) = (later, (2 * bite).min(32));
        }
        Ok(true)
    }

    /// The answer, once [`Self::lift`] has succeeded.
    pub fn into_answer(self) -> Lists<Rationals> {
        let mut polys = self.entries.into_iter().map(|entry| {
            entry.support.with_coefficients(entry.lifted.unwrap_or_default()).without_zeros(&Rationals)
        });
        self.lengths.iter().map(|&length| polys.by_ref().take(length).collect()).collect()
    }
}
