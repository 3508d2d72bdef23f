//! An index of the leading monomials, for finding divisors and multiples among thousands of them.
//!
//! For each variable and each exponent it keeps the set of monomials that exceed it, as bits. The
//! divisors of m are those in none of the sets that m picks, which tests 512 monomials at a time.

use crate::algebra::monomial;

/// One cache line, and one AVX-512 vector.
const WORDS: usize = 8;
const CHUNK: usize = 64 * WORDS;
/// Exponents above this are not told apart by the sets, and are compared one by one.
const LEVELS: usize = 128;

type Bits = [u64; WORDS];

/// A set of the indexed monomials.
#[derive(Clone, Default)]
pub struct Members(Vec<Bits>);

impl Members {
    pub fn insert(&mut self, id: u32) {
        let id = id as usize;
        if self.0.len() <= id / CHUNK {
            self.0.resize(id / CHUNK + 1, [0; WORDS]);
        }
        self.0[id / CHUNK][id / 64 % WORDS] |= 1 << (id % 64);
    }

    pub fn remove(&mut self, id: u32) {
        self.0.as_flattened_mut()[id as usize / 64] &= !(1 << (id % 64));
    }

    pub fn contains(&self, id: u32) -> bool {
        self.0.as_flattened().get(id as usize / 64).is_some_and(|word| word >> (id % 64) & 1 == 1)
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.0.clone_from(&other.0);
    }

    pub fn iter(&self) -> impl Iterator<Item = u32> {
        self.0.iter().enumerate().flat_map(|(chunk, bits)| ids(chunk, *bits))
    }

    pub fn first(&self) -> Option<u32> {
        let (index, word) = self.0.as_flattened().iter().enumerate().find(|&(_, &word)| word != 0)?;
        Some(index as u32 * 64 + word.trailing_zeros())
    }
}

#[inline]
fn is_empty(bits: &Bits) -> bool {
    bits.iter().fold(0, |all, word| all | word) == 0
}

#[inline]
fn ids(chunk: usize, mut bits: Bits) -> impl Iterator<Item = u32> {
    let mut word = if is_empty(&bits) { WORDS } else { 0 };
    std::iter::from_fn(move || {
        while *bits.get(word)? == 0 {
            word += 1;
        }
        let id = (chunk * CHUNK + word * 64) as u32 + bits[word].trailing_zeros();
        bits[word] &= bits[word] - 1;
        Some(id)
    })
}

pub struct LeadIndex {
    variables: usize,
    exponents: Vec<u32>,
    /// For each chunk, at `level * variables + variable`, those whose exponent is above the level.
    above: Vec<Vec<Bits>>,
    /// Whether no exponent passes [`LEVELS`].
    exact: bool,
}

impl LeadIndex {
    pub fn new(variables: usize) -> Self {
        Self { variables, exponents: Vec::with_capacity(16 * variables), above: Vec::new(), exact: true }
    }

    pub fn push(&mut self, exponents: &[u32]) {
        let id = self.exponents.len() / self.variables;
        self.exponents.extend_from_slice(exponents);
        self.above.resize_with(id / CHUNK + 1, Vec::new);
        let above = &mut self.above[id / CHUNK];
        let highest = exponents.iter().copied().fold(0, u32::max) as usize;
        self.exact &= highest <= LEVELS;
        // Spare empty levels keep the bounds checks of queries predictable.
        let levels = if highest == 0 || self.variables > 64 { highest } else { highest + 6 };
        above.resize(above.len().max(levels.min(LEVELS) * self.variables), [0; WORDS]);
        for (variable, &exponent) in exponents.iter().enumerate() {
            for level in 0..LEVELS.min(exponent as usize) {
                above[level * self.variables + variable][id / 64 % WORDS] |= 1 << (id % 64);
            }
        }
    }

    #[inline]
    pub fn get(&self, id: u32) -> &[u32] {
        &self.exponents[id as usize * self.variables..][..self.variables]
    }

    #[inline]
    fn divisors_in(&self, chunk: usize, among: Bits, exponents: &[u32]) -> Bits {
        let mut excluded = [0; WORDS];
        let above = &self.above[chunk];
        for (variable, &exponent) in exponents.iter().enumerate() {
            if let Some(bits) = above.get((exponent as usize).min(LEVELS) * self.variables + variable) {
                excluded = std::array::from_fn(|word| excluded[word] | bits[word]);
            }
        }
        std::array::from_fn(|word| among[word] & !excluded[word])
    }

    /// The least member that divides the monomial. This is the hot query, so it is a plain loop.
    #[inline]
    pub fn first_divisor(&self, among: &Members, exponents: &[u32]) -> Option<u32> {
        if !self.exact {
            return self.divisors(among, 0, exponents).next();
        }
        // Most bases are small, and then a quarter of a chunk holds them.
        if let ([members], [above], true) =
            (&among.0[..], &self.above[..], self.exponents.len() <= 128 * self.variables)
        {
            let low = |bits: &Bits| u128::from(bits[0]) | u128::from(bits[1]) << 64;
            let sets = exponents
                .iter()
                .enumerate()
                .filter_map(|(variable, &e)| above.get(e as usize * self.variables + variable));
            let divisors = low(members) & !sets.fold(0, |excluded, bits| excluded | low(bits));
            return (divisors != 0).then(|| divisors.trailing_zeros());
        }
        for (chunk, members) in among.0.iter().enumerate() {
            let divisors = self.divisors_in(chunk, *members, exponents);
            if let Some(word) = divisors.iter().position(|&bits| bits != 0) {
                return Some((chunk * CHUNK + word * 64) as u32 + divisors[word].trailing_zeros());
            }
        }
        None
    }

    /// The members from `first` on that divide the monomial, in increasing order.
    #[inline]
    pub fn divisors(&self, among: &Members, first: u32, exponents: &[u32]) -> impl Iterator<Item = u32> {
        let chunks =
            among.0.iter().enumerate().skip(first as usize / CHUNK).filter(|(_, bits)| !is_empty(bits));
        chunks
            .flat_map(move |(chunk, bits)| ids(chunk, self.divisors_in(chunk, *bits, exponents)))
            .filter(move |&id| id >= first && (self.exact || monomial::divides(self.get(id), exponents)))
    }

    /// Removes the members that the monomial divides.
    pub fn remove_multiples(&self, among: &mut Members, exponents: &[u32]) {
        self.filter_multiples(among, exponents, u64::MAX);
    }

    /// Keeps only the members that the monomial divides. It may lack the last variables.
    pub fn keep_multiples(&self, among: &mut Members, exponents: &[u32]) {
        self.filter_multiples(among, exponents, 0);
    }

    /// Keeps the members whose bit among the multiples differs from `unwanted`.
    #[inline]
    fn filter_multiples(&self, among: &mut Members, exponents: &[u32], unwanted: u64) {
        let level = |variable: usize| LEVELS.min(exponents[variable] as usize) - 1;
        let sets: smallvec::SmallVec<[usize; 16]> = monomial::support(exponents)
            .map(|variable| level(variable) * self.variables + variable)
            .collect();
        for (chunk, (members, above)) in among.0.iter_mut().zip(&self.above).enumerate() {
            let mut multiples = *members;
            for &set in &sets {
                let bits = above.get(set).unwrap_or(&[0; WORDS]);
                multiples = std::array::from_fn(|word| multiples[word] & bits[word]);
            }
            if !self.exact {
                for id in ids(chunk, multiples).filter(|&id| !monomial::divides(exponents, self.get(id))) {
                    multiples[id as usize / 64 % WORDS] &= !(1 << (id % 64));
                }
            }
            *members = std::array::from_fn(|word| members[word] & (multiples[word] ^ unwanted));
        }
    }
}
