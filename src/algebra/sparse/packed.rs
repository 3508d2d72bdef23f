//! Polynomials with packed monomials, and the queue of terms that reduces them.

use super::Poly;
use crate::algebra::monomial::packing::{Packed, Packing};
use crate::algebra::monomial::table::MonomialTable;
use crate::error::Result;
use crate::runtime::Gather;
use std::collections::BinaryHeap;

/// Non-zero terms, decreasing. Each monomial takes the same number of words.
#[derive(Clone)]
pub struct PackedPoly<C> {
    pub monomials: Vec<u64>,
    pub coefficients: Vec<C>,
}

impl<C> Default for PackedPoly<C> {
    fn default() -> Self {
        Self { monomials: Vec::new(), coefficients: Vec::new() }
    }
}

impl<C> PackedPoly<C> {
    /// The monomials of `f`, with these coefficients.
    pub fn new<E>(f: &Poly<E>, coefficients: Vec<C>, packing: &Packing) -> Result<Self> {
        let mut monomials = Vec::with_capacity(f.len() * packing.words);
        f.monomials().try_for_each(|m| packing.pack_onto(m, &mut monomials))?;
        Ok(Self { monomials, coefficients })
    }

    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    pub fn push(&mut self, monomial: &[u64], coefficient: C) {
        self.monomials.extend_from_slice(monomial);
        self.coefficients.push(coefficient);
    }

    pub fn lead(&self, packing: &Packing) -> &[u64] {
        &self.monomials[..packing.words]
    }

    /// The monomial that takes the leading one to `lead`.
    pub fn multiplier(&self, lead: &[u64]) -> Packed {
        lead.iter().zip(&self.monomials).map(|(a, b)| a - b).collect()
    }

    /// The monomials of the multiple that has this leading one.
    pub fn shifted(&self, lead: &[u64], packing: &Packing) -> Result<Vec<u64>> {
        let multiplier = self.multiplier(lead);
        let products: Vec<u64> =
            self.monomials.iter().zip(multiplier.iter().cycle()).map(|(a, b)| a + b).gather();
        packing.check(&products).map(|()| products)
    }
}

/// A sum that is taken apart from its largest term on. Monomials go by their numbers in a table.
pub struct TermQueue<C> {
    /// The coefficient of each monomial in the heap, and `None` for the others.
    coefficients: Vec<Option<C>>,
    /// A monomial's sort key, and then its number.
    heap: BinaryHeap<(u128, Box<[u64]>, u32)>,
}

/// The default coefficient is zero.
impl<C: Default + PartialEq> TermQueue<C> {
    pub fn new() -> Self {
        Self { coefficients: Vec::new(), heap: BinaryHeap::new() }
    }

    /// To be called whenever the table has grown.
    pub fn make_room(&mut self, table: &MonomialTable) {
        self.coefficients.resize_with(table.len(), || None);
    }

    /// The coefficient of a monomial, which joins the queue if it is not in it.
    #[inline]
    pub fn coefficient(&mut self, id: u32, table: &MonomialTable, packing: &Packing) -> &mut C {
        self.coefficients[id as usize].get_or_insert_with(|| {
            let (head, rest) = packing.sort_key(table.get(id));
            self.heap.push((head, rest, id));
            C::default()
        })
    }

    /// Takes out the largest term that is not zero.
    #[inline]
    pub fn pop(&mut self) -> Option<(u32, C)> {
        loop {
            let (.., id) = self.heap.pop()?;
            if let Some(a) = self.coefficients[id as usize].take().filter(|a| *a != C::default()) {
                return Some((id, a));
            }
        }
    }

    pub fn for_each(&mut self, change: impl Fn(&mut C)) {
        self.heap.iter().for_each(|&(.., id)| self.coefficients[id as usize].iter_mut().for_each(&change));
    }

    /// Lets `change` see all coefficients at once.
    pub fn with_all(&mut self, change: impl FnOnce(&mut [C])) {
        let mut all: Vec<C> =
            self.heap.iter().filter_map(|&(.., id)| self.coefficients[id as usize].take()).gather();
        change(&mut all);
        self.heap.iter().zip(all).for_each(|(&(.., id), a)| self.coefficients[id as usize] = Some(a));
    }
}
