//! Gives packed monomials consecutive numbers: a hash table with linear probing.

/// Marks an empty slot, and a monomial that is not in the table.
pub const ABSENT: u32 = u32::MAX;

const FIRST_SLOTS: usize = 64;

pub struct MonomialTable {
    words: usize,
    monomials: Vec<u64>,
    /// A power of two of them, at most a quarter full.
    slots: Vec<u32>,
    len: usize,
}

/// Calls a method whose constant is the number of words, or 0 where that is read at run time.
macro_rules! by_width {
    ($table:ident.$method:ident($($argument:expr),*)) => {
        match $table.words {
            1 => $table.$method::<1>($($argument),*),
            2 => $table.$method::<2>($($argument),*),
            3 => $table.$method::<3>($($argument),*),
            _ => $table.$method::<0>($($argument),*),
        }
    };
}

#[inline(always)]
fn hash(words: impl Iterator<Item = u64>) -> u64 {
    words.fold(0, |hash: u64, word| {
        let product = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    })
}

impl MonomialTable {
    pub fn new(words: usize) -> Self {
        Self {
            words,
            monomials: Vec::with_capacity(words * FIRST_SLOTS / 4),
            slots: vec![ABSENT; FIRST_SLOTS],
            len: 0,
        }
    }

    /// Empties the table, keeping room for as many monomials as it had.
    pub fn clear(&mut self) {
        self.slots.truncate((4 * self.len).next_power_of_two().max(FIRST_SLOTS));
        self.slots.fill(ABSENT);
        self.monomials.clear();
        self.len = 0;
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
        &self.monomials[first * self.words..]
    }

    /// The monomial's number, or else the slot where it belongs.
    #[inline(always)]
    fn probe(&self, words: usize, monomial: impl Iterator<Item = u64> + Clone) -> Result<u32, usize> {
        let mask = self.slots.len() - 1;
        let mut slot = hash(monomial.clone()) as usize & mask;
        loop {
            let id = self.slots[slot];
            if id == ABSENT {
                return Err(slot);
            }
            let stored = &self.monomials[id as usize * words..][..words];
            if stored.iter().zip(monomial.clone()).fold(0, |difference, (a, b)| difference | (a ^ b)) == 0 {
                return Ok(id);
            }
            slot = (slot + 1) & mask;
        }
    }

    #[inline(always)]
    fn intern(&mut self, words: usize, monomial: impl Iterator<Item = u64> + Clone) -> u32 {
        self.probe(words, monomial.clone()).unwrap_or_else(|slot| {
            self.slots[slot] = self.len as u32;
            self.monomials.extend(monomial);
            self.len += 1;
            if 4 * self.len > self.slots.len() {
                self.grow();
            }
            self.len as u32 - 1
        })
    }

    #[cold]
    fn grow(&mut self) {
        let mask = 2 * self.slots.len() - 1;
        self.slots.clear();
        self.slots.resize(mask + 1, ABSENT);
        for (id, monomial) in (0..).zip(self.monomials.chunks_exact(self.words)) {
            let mut slot = hash(monomial.iter().copied()) as usize & mask;
            while self.slots[slot] != ABSENT {
                slot = (slot + 1) & mask;
            }
            self.slots[slot] = id;
        }
    }

    pub fn insert(&mut self, monomial: &[u64]) -> u32 {
        self.intern(self.words, monomial.iter().copied())
    }

    /// Numbers the product of `multiplier` with each monomial whose place in `ids` is [`ABSENT`].
    pub fn insert_products(&mut self, multiplier: &[u64], monomials: &[u64], ids: &mut [u32]) {
        by_width!(self.insert_products_of(multiplier, monomials, ids));
    }

    fn insert_products_of<const W: usize>(&mut self, multiplier: &[u64], monomials: &[u64], ids: &mut [u32]) {
        let words = if W == 0 { self.words } else { W };
        let multiplier = &multiplier[..words];
        for (monomial, id) in monomials.chunks_exact(words).zip(ids) {
            if *id == ABSENT {
                *id = self.intern(words, monomial.iter().zip(multiplier).map(|(a, b)| a + b));
            }
        }
    }

    /// Looks up the product of `multiplier` with each monomial, and tells whether all were there.
    pub fn find_products(&self, multiplier: &[u64], monomials: &[u64], ids: &mut [u32]) -> bool {
        by_width!(self.find_products_of(multiplier, monomials, ids))
    }

    fn find_products_of<const W: usize>(
        &self,
        multiplier: &[u64],
        monomials: &[u64],
        ids: &mut [u32],
    ) -> bool {
        let words = if W == 0 { self.words } else { W };
        let multiplier = &multiplier[..words];
        let mut all_found = true;
        for (monomial, id) in monomials.chunks_exact(words).zip(ids) {
            *id = self.probe(words, monomial.iter().zip(multiplier).map(|(a, b)| a + b)).unwrap_or(ABSENT);
            all_found &= *id != ABSENT;
        }
        all_found
    }
}
