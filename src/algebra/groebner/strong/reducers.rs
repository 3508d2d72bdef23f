//! Euclidean reduction over the integers.
//!
//! Each monomial has one *pivot*: a multiple of an element whose leading coefficient is the gcd of
//! those of all the elements that divide it. Where no element has that gcd, one is made. These are
//! the elements of Gallo and Mishra's Ψ expansion, formed in pairs and only once they are needed.

use super::terms::Terms;
use crate::algebra::monomial::index::{LeadIndex, Members};
use crate::algebra::monomial::packing::{Packed, Packing};
use crate::algebra::monomial::table::MonomialTable;
use crate::algebra::monomial::{self, Monomial};
use crate::algebra::number::multiprecision::{BitTest, DivRemEuclid, ExtendedGcd, Int};
use crate::algebra::sparse::TermQueue;
use crate::error::Result;
use crate::runtime::Context;

/// Which remainder a coefficient is reduced to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Residue {
    /// The least in size, which keeps small negative coefficients small.
    Balanced,
    NonNegative,
}

impl Residue {
    fn divide(self, a: Int, divisor: &Int) -> (Int, Int) {
        if divisor.is_one() {
            return (a, Int::ZERO);
        }
        if self == Self::Balanced && a.bit_len() + 1 < divisor.bit_len() {
            return (Int::ZERO, a);
        }
        let (quotient, remainder) = a.div_rem_euclid(divisor);
        let remainder = Int::from(remainder);
        if self == Self::Balanced && &remainder << 1 > *divisor {
            (quotient + 1, remainder - divisor)
        } else {
            (quotient, remainder)
        }
    }
}

#[derive(Default)]
struct Pivot {
    element: Option<u32>,
    /// The number of elements there were when it was chosen.
    seen: u32,
    /// The numbers of the monomials of the multiple's tail, for one revision of the element's.
    tail: Vec<u32>,
    revision: u32,
}

pub struct Reducers<'a> {
    pub packing: &'a Packing,
    /// Their leading coefficients are positive.
    pub elements: Vec<Terms>,
    /// For each element, a number that no other tail has had.
    revisions: Vec<u32>,
    latest_revision: u32,
    pub index: LeadIndex,
    /// The elements whose leading terms no other's divides.
    pub minimal: Members,
    /// An integer whose products with all monomials are members.
    pub modulus: Option<Int>,
    /// A measure of the time so far, in operations on small terms.
    pub work: usize,
    table: MonomialTable,
    pivots: Vec<Pivot>,
    queue: TermQueue<Int>,
}

pub fn divides(a: &Int, b: &Int) -> bool {
    a.is_one() || (b % a).is_zero()
}

impl<'a> Reducers<'a> {
    pub fn new(packing: &'a Packing) -> Self {
        Self {
            packing,
            elements: Vec::new(),
            revisions: Vec::new(),
            latest_revision: 0,
            index: LeadIndex::new(packing.variables),
            minimal: Members::default(),
            modulus: None,
            work: 0,
            table: MonomialTable::new(packing.words),
            pivots: Vec::new(),
            queue: TermQueue::new(),
        }
    }

    pub fn len(&self) -> u32 {
        self.elements.len() as u32
    }

    pub fn terms(&self, element: u32) -> &Terms {
        &self.elements[element as usize]
    }

    pub fn coefficient(&self, element: u32) -> &Int {
        &self.terms(element).coefficients[0]
    }

    /// The members whose leading terms that of `element` divides.
    pub fn multiples(&self, element: u32, among: &Members) -> Vec<u32> {
        let mut multiples = among.clone();
        self.index.keep_multiples(&mut multiples, self.index.get(element));
        multiples
            .iter()
            .filter(|&other| divides(self.coefficient(element), self.coefficient(other)))
            .collect()
    }

    /// Adds an element that has a positive leading coefficient, and a leading term that no other divides.
    pub fn push(&mut self, terms: Terms) -> u32 {
        let element = self.len();
        self.index.push(&self.packing.exponents(&terms.monomials).collect::<Monomial>());
        if monomial::is_one(self.index.get(element)) {
            self.modulus = Some(terms.coefficients[0].clone());
        }
        self.elements.push(terms);
        self.latest_revision += 1;
        self.revisions.push(self.latest_revision);
        self.multiples(element, &self.minimal).into_iter().for_each(|other| self.minimal.remove(other));
        self.minimal.insert(element);
        element
    }

    fn make_room(&mut self) {
        self.pivots.resize_with(self.table.len(), Pivot::default);
        self.queue.make_room(&self.table);
    }

    fn number(&mut self, monomial: &[u64]) -> u32 {
        let id = self.table.insert(monomial);
        self.make_room();
        id
    }

    /// The element whose multiple is the pivot of a monomial.
    pub fn pivot_of(&mut self, monomial: &[u64]) -> Result<Option<u32>> {
        let id = self.number(monomial);
        self.pivot(id)
    }

    fn pivot(&mut self, id: u32) -> Result<Option<u32>> {
        let Pivot { element: mut best, seen, .. } = self.pivots[id as usize];
        if seen == self.len() {
            return Ok(best);
        }
        let exponents: Monomial = self.packing.exponents(self.table.get(id)).collect();
        let mut divisors: Vec<u32> = self.index.divisors(&self.minimal, seen, &exponents).collect();
        divisors.extend(best.take().filter(|&earlier| self.minimal.contains(earlier)));
        divisors.sort_by_key(|&element| (self.coefficient(element), self.terms(element).len()));
        for other in divisors {
            best = Some(match best {
                Some(best) if divides(self.coefficient(best), self.coefficient(other)) => best,
                Some(best) if !divides(self.coefficient(other), self.coefficient(best)) => {
                    self.push_gcd(best, other)?
                }
                _ => other,
            });
        }
        (self.pivots[id as usize].element, self.pivots[id as usize].seen) = (best, self.len());
        Ok(best)
    }

    /// Adds the combination of two elements that has the gcd of their leading coefficients.
    fn push_gcd(&mut self, a: u32, b: u32) -> Result<u32> {
        let (common, u, v) = self.coefficient(a).gcd_ext(self.coefficient(b));
        let (lcm, common) = (monomial::lcm(self.index.get(a), self.index.get(b)), Int::from(common));
        let known = self
            .index
            .divisors(&self.minimal, 0, &lcm)
            .find(|&other| divides(self.coefficient(other), &common));
        if let Some(known) = known {
            return Ok(known);
        }
        let mut lead = Vec::new();
        self.packing.pack_onto(&lcm, &mut lead)?;
        let combination = Terms::combine(&lead, [(&u, self.terms(a)), (&v, self.terms(b))], self.packing)?;
        Ok(self.push(combination))
    }

    /// Subtracts a multiple of the tail of a monomial's pivot.
    fn subtract(&mut self, id: u32, element: u32, factor: &Int) -> Result<()> {
        let (terms, revision) = (&self.elements[element as usize], self.revisions[element as usize]);
        let pivot = &mut self.pivots[id as usize];
        if pivot.revision != revision {
            let (multiplier, known) = (terms.multiplier(self.table.get(id)), self.table.len());
            pivot.revision = revision;
            pivot.tail.resize(terms.len() - 1, 0);
            self.table.insert_products(&multiplier, &terms.monomials[self.packing.words..], &mut pivot.tail);
            self.packing.check(self.table.since(known))?;
            self.make_room();
        }
        let coefficients = &self.elements[element as usize].coefficients[1..];
        for (&product, a) in self.pivots[id as usize].tail.iter().zip(coefficients) {
            *self.queue.coefficient(product, &self.table, self.packing) -= factor * a;
        }
        Ok(())
    }

    /// Reduces all but the first `kept` terms.
    pub fn reduce(
        &mut self,
        mut terms: Terms,
        kept: usize,
        residue: Residue,
        context: &Context,
    ) -> Result<Terms> {
        let monomials = terms.monomials.split_off(kept * self.packing.words);
        for (monomial, a) in monomials.chunks_exact(self.packing.words).zip(terms.coefficients.drain(kept..))
        {
            let id = self.number(monomial);
            *self.queue.coefficient(id, &self.table, self.packing) = a;
        }
        while let Some((id, mut a)) = self.queue.pop() {
            if let Some(modulus) = &self.modulus {
                a = Residue::Balanced.divide(a, modulus).1;
            }
            if let Some(element) = self.pivot(id)? {
                let factor;
                (factor, a) = residue.divide(a, self.coefficient(element));
                if !factor.is_zero() {
                    let (terms, words) = (self.terms(element), |a: &Int| a.as_sign_words().1.len());
                    let work = terms.len()
                        * (1 + (words(&factor) + 2) * (words(&terms.coefficients[terms.len() - 1]) + 2) / 32);
                    self.work += work;
                    context.spend(work)?;
                    self.subtract(id, element, &factor)?;
                }
            }
            if !a.is_zero() {
                terms.push(self.table.get(id), a);
            }
        }
        Ok(terms)
    }

    /// Reduces the tails of elements, from the smallest on, so that each has reduced ones to work with.
    pub fn reduce_tails(&mut self, mut elements: Vec<u32>, context: &Context) -> Result<()> {
        self.packing.sort_descending(&mut elements, |element| self.terms(element).lead(self.packing));
        for element in elements.into_iter().rev() {
            let terms = &mut self.elements[element as usize];
            // The leading term stays, since it takes part in gcds.
            let lead = Terms {
                monomials: terms.lead(self.packing).into(),
                coefficients: terms.coefficients[..1].into(),
            };
            let whole = std::mem::replace(terms, lead);
            self.elements[element as usize] = self.reduce(whole, 1, Residue::Balanced, context)?;
            self.latest_revision += 1;
            self.revisions[element as usize] = self.latest_revision;
        }
        Ok(())
    }

    /// Whether the leading term of `by` reduces the tail of `element`.
    pub fn reduces_tail(&self, by: u32, element: u32) -> bool {
        let (lead, terms) = (Packed::from_slice(self.terms(by).lead(self.packing)), self.terms(element));
        let bits = self.coefficient(by).bit_len();
        self.packing.compare(&lead, terms.lead(self.packing)).is_lt()
            && (terms.monomials.chunks_exact(self.packing.words).zip(&terms.coefficients).skip(1))
                .any(|(m, a)| self.packing.divides(&lead, m) && a.bit_len() + 1 >= bits)
    }
}
