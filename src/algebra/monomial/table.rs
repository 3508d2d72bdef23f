//! Gives packed monomials consecutive numbers: a hash table with linear probing.

use crate::runtime::{Context, Pages};

/// Marks an empty slot, and a monomial that is not in the table.
pub const ABSENT: u32 = u32::MAX;

/// Enough for the matrices of a textbook exercise, and quick to clear.
const FIRST_SLOT_BITS: u32 = 7;
/// Products are looked up in runs, with one bit of a word for each.
const RUN: usize = 64;

pub struct MonomialTable {
    words: usize,
    len: usize,
    /// Has room for a third as many monomials as there are slots.
    monomials: Pages<u64>,
    /// The first `2^slot_bits` are in use.
    slots: Pages<u32>,
    slot_bits: u32,
}

/// Calls a method that is compiled for the number of words, or else runs the general code.
macro_rules! by_width {
    ($table:ident.$method:ident $arguments:tt, $general:block) => {
        by_width!($table.$method $arguments, $general, 1 2 3 4 5 6 7 8)
    };
    ($table:ident.$method:ident $arguments:tt, $general:block, $($words:literal)*) => {
        match $table.words {
            $($words => $table.$method::<$words> $arguments,)*
            _ => $general,
        }
    };
}

/// The slot is taken from the top bits, which depend on all the bits of every word.
#[inline(always)]
fn hash(words: impl Iterator<Item = u64>) -> u64 {
    words.fold(0, |hash: u64, word| (hash.rotate_left(32) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15))
}

impl MonomialTable {
    pub fn new(words: usize) -> Self {
        let mut table =
            Self { words, len: 0, monomials: Pages::zeroed(0), slots: Pages::zeroed(0), slot_bits: 0 };
        table.rehash(FIRST_SLOT_BITS);
        table
    }

    /// Empties the table, keeping room for as many monomials as it had.
    pub fn clear(&mut self) {
        let bits = (3 * std::mem::take(&mut self.len) + 3).next_power_of_two().ilog2();
        self.rehash(bits.clamp(FIRST_SLOT_BITS, self.slot_bits));
    }

    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn get(&self, id: u32) -> &[u64] {
        &self.monomials[id as usize * self.words..][..self.words]
    }

    /// The monomials from number `first` on.
    pub fn since(&self, first: usize) -> &[u64] {
        &self.monomials[first * self.words..self.len * self.words]
    }

    /// The monomial's number, or else the slot where it belongs.
    #[inline(always)]
    fn probe(&self, words: usize, monomial: impl Iterator<Item = u64> + Clone) -> Result<u32, usize> {
        let (slots, monomials) = (&*self.slots, &*self.monomials);
        let mut slot = (hash(monomial.clone()) >> (64 - self.slot_bits)) as usize;
        loop {
            let id = slots[slot];
            if id == ABSENT {
                return Err(slot);
            }
            let stored = &monomials[id as usize * words..][..words];
            if stored.iter().zip(monomial.clone()).fold(0, |difference, (a, b)| difference | (a ^ b)) == 0 {
                return Ok(id);
            }
            slot = (slot + 1) & ((1 << self.slot_bits) - 1);
        }
    }

    #[inline(always)]
    fn intern(&mut self, words: usize, monomial: impl Iterator<Item = u64> + Clone) -> u32 {
        self.probe(words, monomial.clone()).unwrap_or_else(|slot| {
            self.slots[slot] = self.len as u32;
            self.monomials[self.len * words..]
                .iter_mut()
                .zip(monomial)
                .for_each(|(stored, word)| *stored = word);
            self.len += 1;
            if 3 * (self.len + 1) > 1 << self.slot_bits {
                self.rehash(self.slot_bits + 1);
            }
            self.len as u32 - 1
        })
    }

    #[cold]
    fn rehash(&mut self, slot_bits: u32) {
        let count = 1 << slot_bits;
        self.slot_bits = slot_bits;
        self.slots.grow(count, 0);
        self.monomials.grow(count / 3 * self.words, self.len * self.words);
        let slots = &mut self.slots[..count];
        slots.fill(ABSENT);
        for (id, monomial) in (0..self.len as u32).zip(self.monomials.chunks_exact(self.words)) {
            let mut slot = (hash(monomial.iter().copied()) >> (64 - slot_bits)) as usize;
            while slots[slot] != ABSENT {
                slot = (slot + 1) & (count - 1);
            }
            slots[slot] = id;
        }
    }

    pub fn insert(&mut self, monomial: &[u64]) -> u32 {
        self.intern(self.words, monomial.iter().copied())
    }

    /// Looks up each product of a run in its first slot only, and tells in bits which it missed.
    /// That finds most, and in short loops without branches the cache misses overlap.
    #[inline(always)]
    fn probe_first_slots<const W: usize>(
        &self,
        multiplier: &[u64],
        monomials: &[u64],
        ids: &mut [u32],
    ) -> u64 {
        let (monomials, stored) = (monomials.as_chunks::<W>().0, self.since(0).as_chunks::<W>().0);
        let multiplier: [u64; W] = std::array::from_fn(|word| multiplier[word]);
        let product = |monomial: &[u64; W]| -> [u64; W] {
            std::array::from_fn(|word| monomial[word] + multiplier[word])
        };
        let Some(last) = stored.len().checked_sub(1) else { return u64::MAX >> (RUN - ids.len()) };
        let (slots, shift) = (&*self.slots, 64 - self.slot_bits);
        for (monomial, id) in monomials.iter().zip(ids.iter_mut()) {
            *id = slots[(hash(product(monomial).into_iter()) >> shift) as usize];
        }
        let mut missed = 0;
        for (monomial, &id) in monomials.iter().zip(ids.iter()).rev() {
            // An empty slot is compared with the last monomial, which has a slot and so differs.
            let (product, stored) = (product(monomial), &stored[last.min(id as usize)]);
            missed = 2 * missed
                + u64::from(
                    (0..W).fold(0, |difference, word| difference | (product[word] ^ stored[word])) != 0,
                );
        }
        missed
    }

    /// Numbers the product of `multiplier` with each monomial.
    pub fn insert_products(&mut self, multiplier: &[u64], monomials: &[u64], ids: &mut [u32]) {
        by_width!(self.insert_products_of(multiplier, monomials, ids), {
            for (id, monomial) in ids.iter_mut().zip(monomials.chunks_exact(self.words)) {
                *id = self.insert_product(multiplier, monomial);
            }
        });
    }

    fn insert_products_of<const W: usize>(&mut self, multiplier: &[u64], monomials: &[u64], ids: &mut [u32]) {
        for (monomials, ids) in monomials.chunks(RUN * W).zip(ids.chunks_mut(RUN)) {
            for place in set_bits(self.probe_first_slots::<W>(multiplier, monomials, ids)) {
                let product: [u64; W] =
                    std::array::from_fn(|word| monomials[place * W + word] + multiplier[word]);
                ids[place] = self.intern(W, product.into_iter());
            }
        }
    }

    /// Numbers lists of products, each given by its multiplier, monomials and places.
    ///
    /// Most products are in the table already. The threads look those up, a slice of the lists at
    /// a time, and the few new ones are inserted between slices.
    pub fn insert_all(
        &mut self,
        lists: &mut [(&[u64], &[u64], &mut [u32])],
        context: &Context,
    ) -> crate::error::Result<()> {
        // Some tens of microseconds of lookups, which repay handing them to a thread.
        const PER_TASK: usize = 1 << 14;
        let total: usize = lists.iter().map(|(_, _, ids)| ids.len()).sum();
        context.spend(total)?;
        // So few stay in the cache in any order, and are not worth sorting.
        if total < 4 * PER_TASK {
            lists
                .iter_mut()
                .for_each(|(multiplier, monomials, ids)| self.insert_products(multiplier, monomials, ids));
            return Ok(());
        }
        // Like multipliers give mostly the same products, which then are still in the cache.
        lists.sort_unstable_by_key(|&(multiplier, ..)| (multiplier[0], multiplier.get(1).copied()));
        let threads = if total < 8 * PER_TASK { 1 } else { context.threads() };
        let per_task = (lists.len() * PER_TASK / total).max(1);
        // While few are new the slices grow, since each one has to wake the threads.
        let (mut mostly_known, mut tasks, mut rest) = (false, 4 * threads, lists);
        while !rest.is_empty() {
            let slice;
            (slice, rest) = rest.split_at_mut(rest.len().min(per_task * tasks));
            context.check()?;
            let before = self.len;
            if threads > 1 && mostly_known {
                let missing = context.map(true, slice.chunks_mut(per_task), |task| {
                    let mut missing = Vec::new();
                    for (list, (multiplier, monomials, ids)) in task.iter_mut().enumerate() {
                        self.find_products(multiplier, monomials, ids, &mut |place| {
                            missing.push((list, place))
                        });
                    }
                    Ok(missing)
                })?;
                for (task, missing) in slice.chunks_mut(per_task).zip(missing) {
                    for (list, place) in missing {
                        let (multiplier, monomials, ids) = &mut task[list];
                        ids[place] = self.insert_product(multiplier, &monomials[place * self.words..]);
                    }
                }
            } else {
                slice.iter_mut().for_each(|(multiplier, monomials, ids)| {
                    self.insert_products(multiplier, monomials, ids)
                });
            }
            mostly_known = self.len - before < PER_TASK * tasks / 16;
            let has_few_new = self.len - before < PER_TASK * tasks / 256;
            tasks = if has_few_new { (2 * tasks).min(128 * threads) } else { (tasks / 2).max(4 * threads) };
        }
        Ok(())
    }

    /// Numbers the product with the first of the monomials.
    fn insert_product(&mut self, multiplier: &[u64], monomials: &[u64]) -> u32 {
        self.intern(self.words, monomials[..self.words].iter().zip(multiplier).map(|(a, b)| a + b))
    }

    /// Looks up the product of `multiplier` with each monomial. `missing` hears the places of those that are not there.
    fn find_products(
        &self,
        multiplier: &[u64],
        monomials: &[u64],
        ids: &mut [u32],
        missing: &mut dyn FnMut(usize),
    ) {
        by_width!(self.find_products_of(multiplier, monomials, ids, missing), {
            for (place, monomial) in monomials.chunks_exact(self.words).enumerate() {
                match self.probe(self.words, monomial.iter().zip(multiplier).map(|(a, b)| a + b)) {
                    Ok(id) => ids[place] = id,
                    Err(_) => missing(place),
                }
            }
        });
    }

    fn find_products_of<const W: usize>(
        &self,
        multiplier: &[u64],
        monomials: &[u64],
        ids: &mut [u32],
        missing: &mut dyn FnMut(usize),
    ) {
        for (run, (monomials, ids)) in monomials.chunks(RUN * W).zip(ids.chunks_mut(RUN)).enumerate() {
            for place in set_bits(self.probe_first_slots::<W>(multiplier, monomials, ids)) {
                let product: [u64; W] =
                    std::array::from_fn(|word| monomials[place * W + word] + multiplier[word]);
                match self.probe(W, product.into_iter()) {
                    Ok(id) => ids[place] = id,
                    Err(_) => missing(run * RUN + place),
                }
            }
        }
    }
}

#[inline(always)]
fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(place)
    })
}
