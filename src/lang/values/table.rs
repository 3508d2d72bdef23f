//! Entries by name. Most scopes have a few, which are searched in a row.

use crate::syntax::{StoredName, Symbol};
use hashbrown::HashTable;
use std::sync::Arc;

/// With more entries than this, a hash is faster than a search.
const FEW: usize = 8;

#[derive(Clone)]
pub struct Table<T> {
    /// A bit for each name that has been here, so that most misses cost one test.
    filter: u64,
    entries: Vec<(StoredName, T)>,
    /// Empty while the entries are few.
    places: HashTable<usize>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { filter: 0, entries: Vec::new(), places: HashTable::new() }
    }
}

#[inline]
fn hash(code: u64) -> u64 {
    let product = u128::from(code) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

#[inline]
fn bit(code: u64) -> u64 {
    1 << (hash(code) >> 58)
}

impl<T> Table<T> {
    #[inline(always)]
    fn place(&self, name: &(impl Symbol + ?Sized)) -> Option<usize> {
        let code = name.code();
        if self.filter & bit(code) == 0 {
            None
        } else if self.entries.len() <= FEW {
            self.entries.iter().position(|(own, _)| own.is(code, name))
        } else {
            self.places.find(hash(code), |&place| self.entries[place].0.is(code, name)).copied()
        }
    }

    #[inline(always)]
    pub fn get(&self, name: &(impl Symbol + ?Sized)) -> Option<&T> {
        self.place(name).map(|place| &self.entries[place].1)
    }

    #[inline(always)]
    pub fn get_mut(&mut self, name: &(impl Symbol + ?Sized)) -> Option<&mut T> {
        self.place(name).map(|place| &mut self.entries[place].1)
    }

    #[inline]
    pub fn insert(&mut self, name: &(impl Symbol + ?Sized), value: T) {
        match self.get_mut(name) {
            Some(slot) => *slot = value,
            None => self.push(StoredName::new(name), value),
        }
    }

    #[inline]
    fn push(&mut self, name: StoredName, value: T) {
        self.filter |= bit(name.code);
        self.entries.push((name, value));
        if self.entries.len() > FEW {
            self.index_new_entries();
        }
    }

    #[inline(never)]
    fn index_new_entries(&mut self) {
        let hash_at = |place: &usize| hash(self.entries[*place].0.code);
        for place in self.places.len()..self.entries.len() {
            self.places.insert_unique(hash_at(&place), place, hash_at);
        }
    }

    pub fn retain(&mut self, keeps: impl Fn(&str, &T) -> bool) {
        let kept =
            std::mem::take(self).entries.into_iter().filter(|(name, value)| keeps(&name.text(), value));
        kept.for_each(|(name, value)| self.push(name, value));
    }

    /// Keeps its memory.
    #[inline]
    pub fn clear(&mut self) {
        if std::mem::take(&mut self.filter) != 0 {
            self.entries.clear();
            self.places.clear();
        }
    }

    pub fn values(&self) -> impl ExactSizeIterator<Item = &T> {
        self.entries.iter().map(|(_, value)| value)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Arc<str>, &T)> {
        self.entries.iter().map(|(name, value)| (name.text(), value))
    }
}

#[test]
fn a_table_agrees_with_a_map() {
    let (mut table, mut map) = (Table::default(), std::collections::BTreeMap::new());
    let mut random = crate::runtime::Random::new(1);
    for step in 0..3000 {
        let name =
            format!("{}{}", ["x", "α", "seven__", "a_long_name"][random.below(4) as usize], random.below(30));
        assert_eq!(table.get(name.as_str()), map.get(&name));
        table.insert(name.as_str(), step);
        map.insert(name, step);
        if step % 200 == 0 {
            table.retain(|name, value| name.len() < 3 || value % 5 == 0);
            map.retain(|name, value| name.len() < 3 || *value % 5 == 0);
            assert_eq!(map, table.iter().map(|(name, value)| (name.to_string(), *value)).collect());
        }
    }
}
