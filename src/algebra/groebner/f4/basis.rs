//! The monomials of the polynomials in a run of F4: the generators, and every element found since.
//! Their coefficients are kept apart, as [`Tails`], so that symbolic work is the same for every field.
//!
//! Each is monic, and stores its tail as coefficients on the end of a *support*, a decreasing
//! list of monomials. The elements found in one round mostly have the same monomials, so they
//! share one support, and all their multiples by one monomial share one list of columns.

use crate::algebra::linalg::Reduced;
use crate::algebra::monomial::Monomial;
use crate::algebra::monomial::index::{LeadIndex, Members};
use crate::algebra::monomial::packing::Packing;
use crate::algebra::number::{Field, FiniteField};
use crate::algebra::sparse::Poly;
use crate::error::Result;
use crate::runtime::SharedSort;
use std::cmp::Reverse;

/// Shorter tails are not worth sharing a support.
const SHORTEST: usize = 16;
/// To share a support, a tail takes on one zero for at most so many terms.
const PADDING: usize = 8;
/// Over a field of q elements a random tail has one zero for q - 1 terms. It takes on those, and a quarter more.
const RANDOM_ZEROS: usize = PADDING + PADDING / 4;
/// Below this, the shorter reducer is the better, since it brings in fewer columns. Longer ones go
/// by age, which keeps those with one support together.
const SHORT_REDUCER: usize = 64;
/// A tail with less than one in so many columns is too sparse to repay its bit set.
const SPARSEST_SHARED: usize = 256;
/// So few reducers are tried in turn faster than a monomial is unpacked for the index.
const FEWEST_TO_INDEX: usize = 16;

#[derive(Clone, Copy)]
pub struct Element {
    pub support: u32,
    /// How many of the last monomials of the support its tail has.
    pub length: usize,
}

/// For each element, a coefficient for each monomial of its tail. Some may be zero.
pub type Tails<E> = Vec<Vec<E>>;

pub struct Support {
    pub monomials: Vec<u64>,
    pub shared: bool,
}

pub struct Basis<'a> {
    pub packing: &'a Packing,
    pub elements: Vec<Element>,
    pub supports: Vec<Support>,
    long_supports: Vec<u32>,
    leads: Vec<u64>,
    pub index: LeadIndex,
    /// The elements that serve as reducers and get new pairs.
    pub active: Members,
    /// The active elements, the best reducer first, and if they are many an index in that order.
    ranked: Vec<u32>,
    ranked_index: Option<(LeadIndex, Members)>,
    /// Only under a local order.
    pub truncation: Option<Truncation>,
}

/// Monomials of at least this weighted degree count as zero.
#[derive(Clone)]
pub struct Truncation {
    pub weights: Vec<u32>,
    pub degree: u64,
}

/// New elements, before they have their numbers.
pub struct Found<E> {
    pub leads: Vec<u64>,
    /// The number of each one's support, and its tail.
    pub elements: Vec<(u32, Vec<E>)>,
    pub supports: Vec<Support>,
}

impl<E: Clone> Found<E> {
    /// From monic rows, and the packed monomial of each column.
    pub fn new<'m>(
        rows: Vec<Reduced<E>>,
        field: &impl FiniteField<Element = E>,
        columns: usize,
        monomial: impl Fn(u32) -> &'m [u64],
    ) -> Self {
        let mut found =
            Self { leads: Vec::new(), elements: vec![(0, Vec::new()); rows.len()], supports: Vec::new() };
        let (mut waiting, zero) = (rows, field.zero());
        let zeros = 1 + (RANDOM_ZEROS as f64 / (field.bits_of_size().exp2() - 1.0)) as usize;
        waiting.iter().for_each(|row| found.leads.extend(monomial(row.columns[0])));

        let mut add_support = |columns: &[u32], shared: bool| {
            let mut monomials =
                Vec::with_capacity(columns.len() * columns.first().map_or(0, |&first| monomial(first).len()));
            columns.iter().for_each(|&column| monomials.extend_from_slice(monomial(column)));
            found.supports.push(Support { monomials, shared });
            found.supports.len() as u32 - 1
        };
        for family in
            families(&waiting.iter().map(|row| &row.columns[..]).collect::<Vec<_>>(), columns, zeros)
        {
            let support = add_support(&family.columns, true);
            for row in family.rows {
                let Reduced { columns, values } = std::mem::take(&mut waiting[row]);
                let places = &family.columns[family.columns.partition_point(|&column| column < columns[1])..];
                let mut entries = columns.iter().zip(values).skip(1).peekable();
                let tail = places.iter().map(|place| {
                    entries
                        .next_if(|&(column, _)| column == place)
                        .map_or_else(|| zero.clone(), |entry| entry.1)
                });
                found.elements[row] = (support, tail.collect());
            }
        }
        for (element, mut row) in
            found.elements.iter_mut().zip(waiting).filter(|(_, row)| !row.columns.is_empty())
        {
            row.values.remove(0);
            *element = (add_support(&row.columns[1..], false), row.values);
        }
        found
    }
}

/// Rows that will share a support.
struct Family {
    rows: Vec<usize>,
    columns: Vec<u32>,
}

/// Groups rows whose tails nearly fill the union of their columns: each takes on so many `zeros` for [`PADDING`] terms.
fn families(rows: &[&[u32]], columns: usize, zeros: usize) -> Vec<Family> {
    // Rows come by length, so one fits a recent family if any; looking at all would be quadratic.
    const RECENT: usize = 32;
    struct Growing {
        rows: Vec<usize>,
        bits: Vec<u64>,
        /// How many more columns it may take on, each of which pads the earlier rows.
        room: usize,
    }
    let mut long: Vec<usize> = (0..rows.len()).filter(|&row| rows[row].len() > SHORTEST).collect();
    long.order_by_key(|&row| Reverse(rows[row].len()));
    let mut growing: Vec<Growing> = Vec::new();
    for row in long {
        let tail = &rows[row][1..];
        if tail.len() < columns / SPARSEST_SHARED {
            break;
        }
        let mut bits = vec![0u64; columns.div_ceil(64)];
        tail.iter().for_each(|&column| bits[column as usize / 64] |= 1 << (column % 64));
        let (first_word, below) = (tail[0] as usize / 64, (1u64 << (tail[0] % 64)) - 1);
        let fit = |(index, family): (usize, &Growing)| {
            let words = family.bits[first_word..].iter().zip(&bits[first_word..]);
            let (padding, added) = words.fold((0, 0), |(padding, added), (theirs, ours)| {
                (
                    padding + (theirs & !ours).count_ones() as usize,
                    added + (ours & !theirs).count_ones() as usize,
                )
            });
            let padding = padding - (family.bits[first_word] & below).count_ones() as usize;
            (PADDING * padding <= zeros * tail.len() && added <= family.room).then_some((index, added))
        };
        match growing.iter().enumerate().rev().take(RECENT).find_map(fit) {
            Some((index, added)) => {
                let family = &mut growing[index];
                family.rows.push(row);
                family.room -= added;
                family.bits.iter_mut().zip(bits).for_each(|(theirs, ours)| *theirs |= ours);
            }
            None => growing.push(Growing { rows: vec![row], bits, room: zeros * tail.len() / PADDING }),
        }
    }
    let finish = |Growing { rows, bits, .. }| {
        let columns =
            (0..columns as u32).filter(|&column| bits[column as usize / 64] >> (column % 64) & 1 == 1);
        Family { rows, columns: columns.collect() }
    };
    growing.into_iter().filter(|family| family.rows.len() > 1).map(finish).collect()
}

impl<'a> Basis<'a> {
    pub fn new(packing: &'a Packing) -> Self {
        Self {
            packing,
            elements: Vec::with_capacity(16),
            supports: Vec::with_capacity(16),
            long_supports: Vec::new(),
            leads: Vec::with_capacity(16 * packing.words),
            index: LeadIndex::new(packing.variables),
            active: Members::default(),
            ranked: Vec::new(),
            ranked_index: None,
            truncation: None,
        }
    }

    pub fn len(&self) -> u32 {
        self.elements.len() as u32
    }

    #[inline]
    pub fn lead(&self, element: u32) -> &[u64] {
        &self.leads[element as usize * self.packing.words..][..self.packing.words]
    }

    /// How many of the last monomials of a support the truncation drops from its product with a monomial.
    #[inline]
    pub fn dropped(&self, support: u32, multiplier: &[u64]) -> usize {
        let Some(Truncation { weights, degree }) = &self.truncation else { return 0 };
        let weigh = |packed: &[u64]| {
            self.packing
                .exponents(packed)
                .zip(weights)
                .map(|(e, &weight)| u64::from(e) * u64::from(weight))
                .sum::<u64>()
        };
        let (monomials, words) = (&self.supports[support as usize].monomials, self.packing.words);
        let (room, mut open) = (degree.saturating_sub(weigh(multiplier)), 0..monomials.len() / words);
        while !open.is_empty() {
            let middle = open.start.midpoint(open.end);
            open = if weigh(&monomials[middle * words..][..words]) < room {
                middle + 1..open.end
            } else {
                open.start..middle
            };
        }
        monomials.len() / words - open.start
    }

    /// Adds the monic multiple of a non-zero polynomial, not yet active.
    pub fn push<F: Field>(
        &mut self,
        poly: &Poly<F::Element>,
        field: &F,
        tails: &mut Tails<F::Element>,
    ) -> Result<u32> {
        let mut monomials = Vec::with_capacity((poly.len() - 1) * self.packing.words);
        poly.monomials().skip(1).try_for_each(|m| self.packing.pack_onto(m, &mut monomials))?;
        self.packing.pack_onto(poly.leading_monomial(), &mut self.leads)?;
        self.index.push(poly.leading_monomial());
        let inverse = field.inverse(poly.leading_coefficient());
        tails.push(poly.coefficients()[1..].iter().map(|a| field.mul(a, &inverse)).collect());
        self.elements.push(Element { support: self.supports.len() as u32, length: poly.len() - 1 });
        self.supports.push(Support { monomials, shared: false });
        Ok(self.len() - 1)
    }

    /// Stores a support, if it can as the continuation of an earlier one: the tails of one degree
    /// tend to end in all the monomials of the degree before. Gives its number and, if it had to
    /// spread out, the place of each of its monomials, both counted from the end.
    fn store_support(&mut self, support: Support) -> (u32, Option<Vec<usize>>) {
        // Only the last few degrees end in the same monomials.
        const RECENT: usize = 8;
        let words = self.packing.words;
        let length = support.monomials.len() / words;
        let fit = |earlier: &Support| {
            let mut ours = support.monomials.chunks_exact(words).rev().peekable();
            let mut places = Vec::new();
            for (place, theirs) in earlier.monomials.chunks_exact(words).rev().enumerate() {
                if ours.peek().is_none() {
                    break;
                }
                places.extend(ours.next_if_eq(&theirs).map(|_| place));
                if PADDING * (place + 1 - places.len()) > places.len() + SHORTEST {
                    return None;
                }
            }
            let continues = ours
                .next()
                .is_none_or(|next| self.packing.compare(next, &earlier.monomials[..words]).is_gt());
            continues.then_some(places)
        };
        if length > SHORTEST {
            let mut recent = self.long_supports.iter().rev().take(RECENT);
            if let Some((number, mut places)) =
                recent.find_map(|&number| Some((number, fit(&self.supports[number as usize])?)))
            {
                let earlier = &mut self.supports[number as usize];
                let added = length - places.len();
                places.extend((earlier.monomials.len() / words..).take(added));
                earlier.monomials.splice(..0, support.monomials[..added * words].iter().copied());
                earlier.shared = true;
                return (number, (places[length - 1] >= length).then_some(places));
            }
            self.long_supports.push(self.supports.len() as u32);
        }
        self.supports.push(support);
        (self.supports.len() as u32 - 1, None)
    }

    /// Adds new elements, not yet active, so that none divides a later one: by decreasing leading monomial, and
    /// under a local order by increasing. Tells which of the rows of all the parts each came from.
    pub fn extend<E: Clone>(&mut self, parts: Vec<Found<E>>, zero: &E, tails: &mut Tails<E>) -> Vec<u32> {
        let words = self.packing.words;
        let (mut leads, mut elements) = (Vec::new(), Vec::new());
        let several = parts.len() > 1;
        for mut part in parts {
            let stored: Vec<_> =
                part.supports.into_iter().map(|support| self.store_support(support)).collect();
            for (support, tail) in &mut part.elements {
                let (number, places) = &stored[*support as usize];
                *support = *number;
                if let Some(places) = places {
                    let mut spread =
                        vec![zero.clone(); tail.len().checked_sub(1).map_or(0, |first| places[first] + 1)];
                    let last = spread.len().saturating_sub(1);
                    tail.drain(..).rev().zip(places).for_each(|(value, place)| spread[last - place] = value);
                    *tail = spread;
                }
            }
            elements.extend(part.elements);
            leads.extend(part.leads);
        }
        let lead = |element: u32| &leads[element as usize * words..][..words];
        let mut order: Vec<u32> = (0..elements.len() as u32).collect();
        if several {
            self.packing.sort_descending(&mut order, lead);
        }
        if self.truncation.is_some() {
            order.reverse();
        }
        for &element in &order {
            self.index.push(&self.packing.exponents(lead(element)).collect::<Monomial>());
            self.leads.extend_from_slice(lead(element));
            let (support, tail) = std::mem::take(&mut elements[element as usize]);
            self.elements.push(Element { support, length: tail.len() });
            tails.push(tail);
        }
        order
    }

    /// Ranks the active elements as reducers. Call it whenever they have changed.
    pub fn rank_reducers(&mut self) {
        self.ranked = self.active.iter().collect();
        self.ranked.order_by_key(|&element| match self.elements[element as usize].length {
            short @ ..SHORT_REDUCER => (short, Some(Reverse(element))),
            _ => (SHORT_REDUCER, None),
        });
        self.ranked_index = (self.ranked.len() > FEWEST_TO_INDEX).then(|| {
            let (mut index, mut all) = (LeadIndex::new(self.packing.variables), Members::default());
            for (rank, &element) in (0..).zip(&self.ranked) {
                index.push(self.index.get(element));
                all.insert(rank);
            }
            (index, all)
        });
    }

    /// The active element that is to reduce a monomial. `exponents` is room to unpack it.
    #[inline]
    pub fn reducer_for(&self, monomial: &[u64], exponents: &mut Vec<u32>) -> Option<u32> {
        let Some((index, all)) = &self.ranked_index else {
            return self
                .ranked
                .iter()
                .copied()
                .find(|&element| self.packing.divides(self.lead(element), monomial));
        };
        exponents.clear();
        exponents.extend(self.packing.exponents(monomial));
        index.first_divisor(all, exponents).map(|rank| self.ranked[rank as usize])
    }
}
