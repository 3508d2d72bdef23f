//! Normal forms, one polynomial at a time, modulo a basis that is used again and again.
//!
//! Monomials are numbered, and each remembers the multiple of a basis element that reduces it. So
//! a later division looks nothing up, and only does arithmetic, free of fractions, on a dense array.

use crate::algebra::monomial::index::{LeadIndex, Members};
use crate::algebra::monomial::packing::{Packed, Packing};
use crate::algebra::monomial::table::MonomialTable;
use crate::algebra::monomial::{self, Monomial};
use crate::algebra::number::FractionFree;
use crate::algebra::sparse::{PackedPoly, Poly, PolyOver, PolyRing, TermQueue};
use crate::error::Result;
use crate::runtime::Context;
use std::borrow::Borrow;
use std::sync::Arc;

/// What is remembered is forgotten, between divisions, once it has this many entries.
const MOST_REMEMBERED: usize = 1 << 24;
/// Below this, lanes of 16 bits leave room for dividends of thirty times the degree.
const NARROW_DEGREE: u64 = 1 << 10;

struct Divisors<F: FractionFree> {
    field: F,
    packing: Packing,
    elements: Vec<PackedPoly<F::Integral>>,
    index: LeadIndex,
    all: Members,
}

#[derive(Clone, Copy)]
enum Reduction {
    Unknown,
    Standard,
    /// By this element; the numbers of the monomials of its multiple start here in `products`.
    By(u32, usize),
}

/// The numbers of the monomials left, their numerators, and the denominator.
type Rest<W> = (Vec<u32>, Vec<W>, W);

pub struct Divider<F: FractionFree> {
    divisors: Arc<Divisors<F>>,
    table: MonomialTable,
    reductions: Vec<Reduction>,
    products: Vec<u32>,
    queue: TermQueue<F::Integral>,
}

impl<F: FractionFree> Divider<F> {
    /// `None` if the order or the exponents cannot be packed.
    pub fn new(ring: PolyRing<'_, F>, basis: &[impl Borrow<PolyOver<F>>]) -> Option<Self> {
        let degree = basis.iter().filter_map(|g| g.borrow().degree()).max().unwrap_or(0);
        let packing =
            Packing::ordered(ring.order, ring.variables, if degree < NARROW_DEGREE { 16 } else { 64 })?;
        let (mut elements, mut index, mut all) =
            (Vec::new(), LeadIndex::new(ring.variables), Members::default());
        for g in basis.iter().map(Borrow::borrow) {
            let mut element = PackedPoly::new(g, ring.field.clear(g.coefficients()).0, &packing).ok()?;
            ring.field.normalize(element.coefficients.iter_mut());
            index.push(g.leading_monomial());
            all.insert(elements.len() as u32);
            elements.push(element);
        }
        Some(Self::fresh(Arc::new(Divisors { field: ring.field.clone(), packing, elements, index, all })))
    }

    fn fresh(divisors: Arc<Divisors<F>>) -> Self {
        let table = MonomialTable::new(divisors.packing.words);
        Self { divisors, table, reductions: Vec::new(), products: Vec::new(), queue: TermQueue::new() }
    }

    /// Another divider by the same basis, for another thread.
    pub fn fork(&self) -> Self {
        Self::fresh(Arc::clone(&self.divisors))
    }

    /// The numbers of the products of a packed monomial with those of an element, at the end of `products`.
    fn multiply(&mut self, element: usize, lead: &[u64]) -> Result<usize> {
        let Divisors { packing, elements, .. } = &*self.divisors;
        let monomials = &elements[element].monomials;
        let multiplier = elements[element].multiplier(lead);
        let (start, known) = (self.products.len(), self.table.len());
        self.products.resize(start + elements[element].coefficients.len(), 0);
        self.table.insert_products(&multiplier, monomials, &mut self.products[start..]);
        packing.check(self.table.since(known))?;
        self.make_room();
        Ok(start)
    }

    fn make_room(&mut self) {
        self.reductions.resize(self.table.len(), Reduction::Unknown);
        self.queue.make_room(&self.table);
    }

    fn reduction(&mut self, id: u32) -> Result<Reduction> {
        if let Reduction::Unknown = self.reductions[id as usize] {
            let Divisors { packing, index, all, .. } = &*self.divisors;
            let lead = Packed::from_slice(self.table.get(id));
            let divisor = index.first_divisor(all, &packing.exponents(&lead).collect::<Monomial>());
            self.reductions[id as usize] = match divisor {
                Some(element) => Reduction::By(element, self.multiply(element as usize, &lead)?),
                None => Reduction::Standard,
            };
        }
        Ok(self.reductions[id as usize])
    }

    #[inline]
    fn entry(&mut self, id: u32) -> &mut F::Integral {
        self.queue.coefficient(id, &self.table, &self.divisors.packing)
    }

    /// Subtracts a multiple of the tail of an element.
    fn subtract(&mut self, divisors: &Divisors<F>, element: usize, start: usize, factor: &F::Integral) {
        for (place, value) in divisors.elements[element].coefficients.iter().enumerate().skip(1) {
            divisors.field.subtract_product(self.entry(self.products[start + place]), factor, value);
        }
    }

    /// Reduces what is queued, which stands over this denominator.
    fn drain(&mut self, mut denominator: F::Integral, context: &Context) -> Result<Rest<F::Integral>> {
        let divisors = Arc::clone(&self.divisors);
        let (mut monomials, mut numerators) = (Vec::new(), Vec::new());
        let mut cancel_at = 2 * F::words(&denominator) + 4;
        while let Some((id, value)) = self.queue.pop() {
            let Reduction::By(element, start) = self.reduction(id)? else {
                monomials.push(id);
                numerators.push(value);
                continue;
            };
            let coefficients = &divisors.elements[element as usize].coefficients;
            context.check()?;
            let (scale, factor) = divisors.field.cofactors(value, &coefficients[0]);
            if let Some(scale) = &scale {
                numerators
                    .iter_mut()
                    .chain([&mut denominator])
                    .for_each(|value| divisors.field.scale(value, scale));
                self.queue.for_each(|value| divisors.field.scale(value, scale));
            }
            self.subtract(&divisors, element as usize, start, &factor);
            // Much of what was scaled by cancels again later.
            if F::words(&denominator) > cancel_at {
                self.queue.with_all(|queued| {
                    divisors
                        .field
                        .normalize([&mut denominator].into_iter().chain(&mut numerators).chain(queued))
                });
                cancel_at = F::words(&denominator) * 3 / 2 + 4;
            }
        }
        Ok((monomials, numerators, denominator))
    }

    /// Runs a division, and leaves the divider sound whatever comes of it.
    fn guarded<T>(&mut self, division: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let result = division(self);
        if result.is_err() || self.products.len() + 8 * self.table.len() > MOST_REMEMBERED {
            *self = self.fork();
        }
        result
    }

    /// Fails with an exponent overflow if `f` outgrows the packing.
    pub fn remainder(&mut self, f: &PolyOver<F>, context: &Context) -> Result<PolyOver<F>> {
        self.guarded(|this| {
            let (numerators, denominator) = this.divisors.field.clear(f.coefficients());
            let mut packed = Vec::new();
            for (m, numerator) in f.monomials().zip(numerators) {
                packed.clear();
                this.divisors.packing.pack_onto(m, &mut packed)?;
                let id = this.table.insert(&packed);
                this.make_room();
                *this.entry(id) = numerator;
            }
            let (monomials, numerators, denominator) = this.drain(denominator, context)?;
            let mut remainder = Poly::with_capacity(f.variables(), monomials.len());
            for (id, a) in monomials.into_iter().zip(this.divisors.field.fractions(numerators, &denominator))
            {
                remainder.push(&this.divisors.packing.exponents(this.table.get(id)).collect::<Monomial>(), a);
            }
            Ok(remainder)
        })
    }

    /// Whether the S-polynomial of two elements reduces to zero.
    pub fn pair_vanishes(&mut self, pair: [usize; 2], context: &Context) -> Result<bool> {
        self.guarded(|this| {
            let divisors = Arc::clone(&this.divisors);
            let [first, second] = pair.map(|element| divisors.index.get(element as u32));
            let mut lcm = Vec::new();
            divisors.packing.pack_onto(&monomial::lcm(first, second), &mut lcm)?;
            let [a, b] = pair.map(|element| &divisors.elements[element].coefficients[0]);
            let one = divisors.field.clear(&[]).1;
            let (scale, factor) = divisors.field.cofactors(a.clone(), b);
            let mut negated = F::Integral::default();
            divisors.field.subtract_product(&mut negated, &factor, &one);
            for (element, factor) in pair.into_iter().zip([scale.unwrap_or_else(|| one.clone()), negated]) {
                let start = this.multiply(element, &lcm)?;
                this.subtract(&divisors, element, start, &factor);
                this.products.truncate(start);
            }
            Ok(this.drain(one, context)?.0.is_empty())
        })
    }
}
