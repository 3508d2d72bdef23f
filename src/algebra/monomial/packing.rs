//! Monomials packed into 64-bit words, so that a product is a few additions.
//!
//! Each exponent has a lane whose top bit, the guard, is clear; a product that sets a guard has
//! outgrown the packing, and the computation starts again with wider lanes. For the common orders
//! there are lanes for degrees too, placed so that comparing the words compares the monomials.
#![allow(deprecated, reason = "`Order::Module` is deprecated for other crates only")]

use super::order::weigh;
use super::{MAX_EXPONENT, Order};
use crate::algebra::monomial;
use crate::error::{Error, Result};
use crate::runtime::SharedSort;
use smallvec::SmallVec;
use std::cmp::Ordering;
use std::ops::Range;

/// Lanes of 6 bits hold degrees up to 31, which a basis of such input seldom passes.
const LOW_DEGREE: u64 = 10;
/// Lanes of 5 bits.
const MOST_IN_ONE_WORD: usize = 12;

pub type Packed = SmallVec<[u64; 8]>;
pub type SortKey = (u128, Box<[u64]>);

#[derive(Clone, Copy, Default)]
struct Lane {
    word: u32,
    shift: u32,
}

#[derive(Clone)]
pub struct Packing {
    pub variables: usize,
    pub words: usize,
    pub order: Order,
    lane_mask: u64,
    exponent_lanes: SmallVec<[Lane; 16]>,
    degree_lanes: SmallVec<[(Lane, Range<usize>); 2]>,
    /// In use under an order by weights.
    weight_lane: Lane,
    guards: Packed,
    /// The lanes in which a larger number means a smaller monomial.
    reversed: Packed,
}

impl Packing {
    /// Runs `compute` with ever wider lanes, until no exponent outgrows them. `degree` is that of
    /// the input: with a low one, narrow lanes mostly last, and fewer words are much faster.
    pub fn widening<T>(
        order: &Order,
        variables: usize,
        degree: u64,
        mut compute: impl FnMut(&Self) -> Result<T>,
    ) -> Result<T> {
        let of_positions = order.positions().map_or(0, |positions| positions.degree().into());
        let mut bits = if degree <= LOW_DEGREE + of_positions { 6 } else { 8 };
        loop {
            let packing = Self::new(order, variables, bits);
            let width = packing.lane_mask.count_ones();
            match compute(&packing) {
                Err(Error::ExponentOverflow) if width < 64 => {
                    bits = if width < 8 { 8 } else { 64.min(2 * width) }
                }
                result => return result,
            }
        }
    }

    /// The same lanes under the local order that goes with this one, which must compare a degree first.
    pub fn localized(&self) -> Self {
        let mut local = self.clone();
        let first = match self.order {
            Order::Weights(_) => Some(self.weight_lane),
            Order::Matrix(_) => None,
            // Lex in one variable has no degree.
            _ => Some(self.degree_lanes.first().map_or(self.exponent_lanes[0], |(lane, _)| *lane)),
        };
        match first {
            Some(Lane { word, shift }) => local.reversed[word as usize] |= self.lane_mask << shift,
            None => local.order = self.order.local(self.variables),
        }
        local
    }

    /// A packing whose words compare as the monomials do, if the order has one.
    pub fn ordered(order: &Order, variables: usize, least_bits: u32) -> Option<Self> {
        (!matches!(order.of_terms(), Order::Matrix(_))).then(|| Self::new(order, variables, least_bits))
    }

    /// An ordered packing for the methods on single words.
    pub fn in_one_word(order: &Order, variables: usize) -> Option<Self> {
        (variables <= MOST_IN_ONE_WORD)
            .then(|| Self::ordered(order, variables, 5))
            .flatten()
            .filter(|packing| packing.words == 1)
    }

    pub fn word(&self, exponents: &[u32]) -> Option<u64> {
        let mut word = [0];
        self.pack(exponents, &mut word).ok().map(|()| word[0])
    }

    #[inline]
    pub fn word_fits(&self, word: u64) -> bool {
        word & self.guards[0] == 0
    }

    #[inline]
    pub fn word_divides(&self, a: u64, b: u64) -> bool {
        let guard = self.guards[0];
        ((b | guard) - a) & guard == guard
    }

    #[inline]
    pub fn rank(&self, word: u64) -> u64 {
        word ^ self.reversed[0]
    }

    /// In an ordered packing, words that compare as the monomials do.
    #[inline]
    fn ranks(&self, packed: &[u64]) -> impl Iterator<Item = u64> {
        packed.iter().zip(&self.reversed).map(|(word, reversed)| word ^ reversed)
    }

    fn new(order: &Order, variables: usize, least_bits: u32) -> Self {
        let (terms, first) = (order.of_terms(), order.position_variables());
        let whole = [variables - first];
        let (blocks, reverse): (&[usize], bool) = match terms {
            Order::Grevlex | Order::Weights(_) => (&whole, true),
            Order::Block(sizes) => (sizes, true),
            Order::Grlex => (&whole, false),
            Order::Lex | Order::Matrix(_) | Order::Module(_) => (&[], false),
        };
        // A tier comes before all else, then a weighted degree, and the rest of a position last.
        let (tier_lanes, weight_lanes) = (first.min(1), usize::from(matches!(terms, Order::Weights(_))));
        let (skipped, lane_count) = (tier_lanes + weight_lanes, weight_lanes + variables + blocks.len());
        let words = lane_count.div_ceil((64 / least_bits) as usize);
        // Spread the lanes over the words that they need in any case.
        let lanes_per_word = lane_count.div_ceil(words);
        let bits = 64 / lanes_per_word as u32;
        let lane_mask = u64::MAX >> (64 - bits);
        let lane = |index: usize| Lane {
            word: (index / lanes_per_word) as u32,
            shift: (lanes_per_word - 1 - index % lanes_per_word) as u32 * bits,
        };
        let of_positions = (0..first).map(|index| if index == 0 { 0 } else { lane_count - first + index });
        let mut exponent_lanes: SmallVec<_> =
            of_positions.chain(skipped..).take(variables).map(lane).collect();
        let mut degree_lanes = SmallVec::new();
        let mut start = 0;
        for (block, &size) in blocks.iter().enumerate() {
            degree_lanes.push((lane(skipped + start + block), first + start..first + start + size));
            for offset in 0..size {
                let rank = if reverse { size - 1 - offset } else { offset };
                exponent_lanes[first + start + offset] = lane(skipped + start + block + 1 + rank);
            }
            start += size;
        }
        let (mut guards, mut reversed) = (Packed::from_elem(0, words), Packed::from_elem(0, words));
        let largest = (lane_mask >> 1).min(MAX_EXPONENT.into());
        for (variable, Lane { word, shift }) in exponent_lanes.iter().enumerate() {
            guards[*word as usize] |= (lane_mask & !largest) << shift;
            reversed[*word as usize] |= if reverse && variable >= first { lane_mask << shift } else { 0 };
        }
        let weight_lane = lane(tier_lanes);
        for Lane { word, shift } in
            degree_lanes.iter().map(|(lane, _)| lane).chain((weight_lanes > 0).then_some(&weight_lane))
        {
            guards[*word as usize] |= 1 << (shift + bits - 1);
        }
        Self {
            variables,
            words,
            order: order.clone(),
            lane_mask,
            exponent_lanes,
            degree_lanes,
            weight_lane,
            guards,
            reversed,
        }
    }

    /// Appends the packed monomial to `out`.
    pub fn pack_onto(&self, exponents: &[u32], out: &mut Vec<u64>) -> Result<()> {
        let start = out.len();
        out.resize(start + self.words, 0);
        self.pack(exponents, &mut out[start..])
    }

    #[inline]
    fn pack(&self, exponents: &[u32], out: &mut [u64]) -> Result<()> {
        let mut all_bits = 0;
        let mut put = |lane: &Lane, value: u64| {
            all_bits |= value;
            out[lane.word as usize] |= value << lane.shift;
        };
        self.exponent_lanes.iter().zip(exponents).for_each(|(lane, &e)| put(lane, e.into()));
        self.degree_lanes
            .iter()
            .for_each(|(lane, block)| put(lane, monomial::degree(&exponents[block.clone()])));
        if let Order::Weights(weights) = self.order.of_terms() {
            let of_ring = &exponents[self.order.position_variables()..];
            let products = weights.iter().zip(of_ring).map(|(&weight, &e)| u64::from(weight) * u64::from(e));
            put(&self.weight_lane, products.fold(0, u64::saturating_add));
        }
        if all_bits > self.lane_mask >> 1 { Err(Error::ExponentOverflow) } else { Ok(()) }
    }

    #[inline]
    pub fn exponents(&self, packed: &[u64]) -> impl Iterator<Item = u32> {
        self.exponent_lanes
            .iter()
            .map(|lane| (packed[lane.word as usize] >> lane.shift & self.lane_mask) as u32)
    }

    /// Fails if one of these monomials, each a product of two good ones, has outgrown its lanes.
    pub fn check(&self, monomials: &[u64]) -> Result<()> {
        let outgrown =
            |packed: &[u64]| packed.iter().zip(&self.guards).any(|(word, guard)| word & guard != 0);
        if monomials.chunks_exact(self.words).any(outgrown) { Err(Error::ExponentOverflow) } else { Ok(()) }
    }

    #[inline]
    pub fn divides(&self, a: &[u64], b: &[u64]) -> bool {
        // A lane of `a` that is larger than that of `b` borrows from the guard.
        a.iter().zip(b).zip(&self.guards).all(|((a, b), guard)| ((b | guard) - a) & guard == *guard)
    }

    /// A value that compares as the monomial does. Its second part is mostly empty.
    #[inline]
    pub fn sort_key(&self, packed: &[u64]) -> SortKey {
        fn split(mut words: impl Iterator<Item = u64>) -> SortKey {
            let mut next = || u128::from(words.next().unwrap_or(0));
            (next() << 64 | next(), words.collect())
        }
        let Order::Matrix(rows) = self.order.of_terms() else { return split(self.ranks(packed)) };
        let exponents: monomial::Monomial = self.exponents(packed).collect();
        let (position, of_ring) = exponents.split_at(self.order.position_variables());
        let weights = rows.iter().map(|row| weigh(row, of_ring).cast_unsigned() ^ 1 << 127);
        let position = position.iter().map(|&e| u64::from(e));
        split(
            position
                .clone()
                .take(1)
                .chain(weights.flat_map(|weight| [(weight >> 64) as u64, weight as u64]))
                .chain(position),
        )
    }

    pub fn compare(&self, a: &[u64], b: &[u64]) -> Ordering {
        if !matches!(self.order.of_terms(), Order::Matrix(_)) {
            return self.ranks(a).cmp(self.ranks(b));
        }
        let unpack = |packed| self.exponents(packed).collect::<monomial::Monomial>();
        self.order.compare(&unpack(a), &unpack(b))
    }

    /// Sorts numbers of monomials by decreasing monomial.
    pub fn sort_descending<'m>(&self, ids: &mut [u32], monomial: impl Fn(u32) -> &'m [u64]) {
        if matches!(self.order.of_terms(), Order::Matrix(_)) {
            let unpack = |&id: &u32| (self.exponents(monomial(id)).collect::<monomial::Monomial>(), id);
            let mut unpacked: Vec<_> = ids.iter().map(unpack).collect();
            unpacked.order_by(|(a, _), (b, _)| self.order.compare(b, a));
            ids.iter_mut().zip(unpacked).for_each(|(slot, (_, id))| *slot = id);
            return;
        }
        let key =
            |id: u32, word: usize| monomial(id).get(word).map_or(0, |bits| !(bits ^ self.reversed[word]));
        let rest = |a: u32, b: u32| {
            (2..self.words)
                .map(|word| key(a, word).cmp(&key(b, word)))
                .find(|found| found.is_ne())
                .unwrap_or(Ordering::Equal)
        };
        if self.words == 1 {
            let mut keyed: Vec<_> = ids.iter().map(|&id| (key(id, 0), id)).collect();
            keyed.sort_unstable_by_key(|&(key, _)| key);
            return ids.iter_mut().zip(keyed).for_each(|(slot, (_, id))| *slot = id);
        }
        let mut keyed: Vec<_> =
            ids.iter().map(|&id| (u128::from(key(id, 0)) << 64 | u128::from(key(id, 1)), id)).collect();
        if self.words <= 2 {
            keyed.sort_unstable_by_key(|&(key, _)| key);
        } else {
            keyed.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| rest(a.1, b.1)));
        }
        ids.iter_mut().zip(keyed).for_each(|(slot, (_, id))| *slot = id);
    }
}
