//! A small array of sums of products of integers, and the terms that are multiplied into it.

use super::layout::{Bounds, Layout, coordinates};
use crate::algebra::number::limbs::{self, WIDEST_LIMB, Wide, growth};
use crate::algebra::number::multiprecision::Int;
use std::ops::Range;

/// From so many limbs in a factor on, a product of whole integers is faster than those of all pairs of limbs.
const MOST_LIMBS: usize = 12;
/// The sums of so many cells of one limb fit the second cache, with room for the factors.
const CELLS: usize = 1 << 14;

/// How the coefficients of the two factors are cut, so that each sum of products of limbs fits 128 bits.
#[derive(Clone, Copy)]
pub struct Limbs {
    width: usize,
    /// Both are 0 if the integers stay whole.
    pub counts: [usize; 2],
}

impl Limbs {
    pub const WHOLE: Self = Self { width: WIDEST_LIMB, counts: [0; 2] };

    /// For coefficients of so many bits, of which so many products are added up.
    pub fn new(bits: [usize; 2], terms: usize) -> Self {
        let fits = |width: &usize| {
            let shared = bits[0].min(bits[1]).div_ceil(*width);
            bits[0].min(*width) + bits[1].min(*width) + growth(terms.saturating_mul(shared)) <= 127
        };
        let width = (1..=WIDEST_LIMB).rev().find(fits).unwrap_or(1);
        let counts = bits.map(|bits| bits.div_ceil(width).max(1));
        if counts[0].max(counts[1]) > MOST_LIMBS { Self::WHOLE } else { Self { width, counts } }
    }

    fn slots(self) -> usize {
        (self.counts[0] + self.counts[1]).saturating_sub(1)
    }

    /// The number of cells that suits so many products.
    pub fn cells(self, products: usize) -> usize {
        (CELLS / self.slots().max(1)).min(products)
    }
}

/// About the nanoseconds of one product of coefficients with so many bits.
pub fn product_cost(bits: [usize; 2]) -> usize {
    bits.map(|bits| 1 + bits / WIDEST_LIMB).iter().product()
}

/// The terms of a polynomial that have the same high part.
pub struct Group {
    pub high: u128,
    pub terms: Range<usize>,
    /// Whether the next group belongs to the same polynomial.
    pub has_next: bool,
}

/// The terms of some polynomials, each by decreasing keys.
#[derive(Default)]
pub struct Terms {
    pub groups: Vec<Group>,
    /// The coordinates of the first term of each group.
    samples: Vec<i64>,
    pub lows: Vec<u32>,
    limbs: Vec<i64>,
    pub integers: Vec<Int>,
}

impl Terms {
    /// Appends a term to the last polynomial, or starts a new one. `side` tells which factor this is.
    #[inline]
    pub fn push(
        &mut self,
        (high, low): (u128, u32),
        m: &[u32],
        a: &Int,
        is_first: bool,
        limbs: Limbs,
        side: usize,
    ) {
        let term = self.lows.len();
        match self.groups.last_mut().filter(|_| !is_first) {
            Some(group) if group.high == high => group.terms.end += 1,
            last => {
                last.into_iter().for_each(|group| group.has_next = true);
                self.groups.push(Group { high, terms: term..term + 1, has_next: false });
                self.samples.extend(coordinates(m));
            }
        }
        self.lows.push(low);
        match limbs.counts[side] {
            0 => self.integers.push(a.clone()),
            1 => self.limbs.push(a.try_into().expect("it has one limb")),
            count => {
                self.limbs.resize((term + 1) * count, 0);
                limbs::split(a, limbs.width, &mut self.limbs[term * count..]);
            }
        }
    }

    /// Appends a polynomial, and gives the numbers of its groups.
    pub fn extend(
        &mut self,
        monomials: &[&[u32]],
        integers: &[Int],
        (layout, bounds): (&Layout, &Bounds),
        limbs: Limbs,
        side: usize,
    ) -> Range<usize> {
        let (keys, first) = (layout.keys(bounds), self.groups.len());
        let mut sorted: Vec<_> = monomials
            .iter()
            .take(if layout.keeps_order { 0 } else { usize::MAX })
            .map(|m| keys.of(m))
            .zip(0..)
            .collect();
        sorted.sort_unstable_by(|a, b| b.cmp(a));
        self.lows.reserve(monomials.len());
        self.limbs.reserve(monomials.len() * limbs.counts[side]);
        for index in 0..monomials.len() {
            let (key, term) =
                sorted.get(index).copied().unwrap_or_else(|| (keys.of(monomials[index]), index));
            self.push(key, monomials[term], &integers[term], index == 0, limbs, side);
        }
        first..self.groups.len()
    }

    pub fn sample(&self, group: usize) -> &[i64] {
        let length = self.samples.len() / self.groups.len();
        &self.samples[group * length..][..length]
    }
}

pub struct Cells {
    limbs: Limbs,
    sums: Vec<i128>,
    /// In place of those, if the integers stay whole.
    whole: Vec<Int>,
    /// A bit for each cell that may not be zero, and a bit for each word of those that is not.
    marks: [Vec<u64>; 2],
    count: usize,
    words: Vec<u64>,
}

impl Cells {
    pub fn new(count: usize, limbs: Limbs) -> Self {
        let whole = vec![Int::ZERO; if limbs.slots() == 0 { count } else { 0 }];
        let marks = [64, 64 * 64].map(|span| vec![0; count.div_ceil(span)]);
        Self { limbs, sums: vec![0; count * limbs.slots()], whole, marks, count, words: Vec::new() }
    }

    #[inline]
    pub fn mark(&mut self, cell: usize) {
        self.marks[0][cell / 64] |= 1 << (cell % 64);
        self.marks[1][cell / 4096] |= 1 << (cell / 64 % 64);
    }

    /// Marks all cells if that is less work than to mark those of so many products, and tells whether it is.
    pub fn mark_all_for(&mut self, products: usize) -> bool {
        let is_dense = products > 2 * self.count;
        for (marks, count) in
            self.marks.iter_mut().zip([self.count, self.count.div_ceil(64)]).filter(|_| is_dense)
        {
            marks.fill(u64::MAX);
            marks[(count - 1) / 64] >>= count.wrapping_neg() % 64;
        }
        is_dense
    }

    /// Adds the products of some terms of each factor.
    pub fn add_products(
        &mut self,
        [(left, own), (right, others)]: [(&Terms, Range<usize>); 2],
        is_marked: bool,
    ) {
        let (lows, [count, other_count], slots) =
            (&right.lows[others.clone()], self.limbs.counts, self.limbs.slots());
        let other_limbs = &right.limbs[others.start * other_count..others.end * other_count];
        for term in own {
            let start = left.lows[term] as usize;
            if !is_marked {
                lows.iter().for_each(|&low| self.mark(start + low as usize));
            }
            if slots == 0 {
                for (&low, b) in lows.iter().zip(&right.integers[others.clone()]) {
                    self.whole[start + low as usize] += &left.integers[term] * b;
                }
            } else if slots == 1 {
                let (a, sums) = (i128::from(left.limbs[term]), &mut self.sums[start..]);
                lows.iter().zip(other_limbs).for_each(|(&low, &b)| sums[low as usize] += a * i128::from(b));
            } else {
                for (place, &a) in
                    left.limbs[term * count..][..count].iter().enumerate().filter(|(_, a)| **a != 0)
                {
                    let sums = &mut self.sums[start * slots + place..];
                    match other_count {
                        1 => add_multiples::<1>(sums, slots, a, lows, other_limbs),
                        2 => add_multiples::<2>(sums, slots, a, lows, other_limbs),
                        3 => add_multiples::<3>(sums, slots, a, lows, other_limbs),
                        5 => add_multiples::<5>(sums, slots, a, lows, other_limbs),
                        _ => {
                            for (&low, limbs) in lows.iter().zip(other_limbs.chunks_exact(other_count)) {
                                let sums = sums[low as usize * slots..].iter_mut();
                                sums.zip(limbs).for_each(|(sum, &b)| *sum += i128::from(a) * i128::from(b));
                            }
                        }
                    }
                }
            }
        }
    }

    /// The highest marked cell and its sum, which leaves it empty.
    #[inline]
    pub fn pop(&mut self) -> Option<(usize, Int)> {
        let upper = self.marks[1].iter().rposition(|&word| word != 0)?;
        let word = 64 * upper + self.marks[1][upper].ilog2() as usize;
        let cell = 64 * word + self.marks[0][word].ilog2() as usize;
        self.marks[0][word] ^= 1 << (cell % 64);
        self.marks[1][upper] ^= u64::from(self.marks[0][word] == 0) << (word % 64);
        let slots = self.limbs.slots();
        let sum = match &mut self.sums[cell * slots..][..slots] {
            [] => std::mem::take(&mut self.whole[cell]),
            [sum] => std::mem::take(sum).into(),
            sums if sums.iter().all(|&sum| sum == 0) => Int::ZERO,
            sums => limbs::join(
                sums.iter_mut().map(|sum| Wide::from(std::mem::take(sum))),
                self.limbs.width,
                &mut self.words,
            ),
        };
        Some((cell, sum))
    }
}

/// The inner loop for the usual numbers of limbs, which the compiler unrolls.
#[inline]
fn add_multiples<const COUNT: usize>(sums: &mut [i128], slots: usize, a: i64, lows: &[u32], limbs: &[i64]) {
    for (&low, limbs) in lows.iter().zip(limbs.as_chunks::<COUNT>().0) {
        let sums = sums[low as usize * slots..][..COUNT].iter_mut();
        sums.zip(limbs).for_each(|(sum, &b)| *sum += i128::from(a) * i128::from(b));
    }
}
