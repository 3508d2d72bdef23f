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

impl<T> Table<T> {
    #[inline(always)]
    pub fn may_have(&self, name: &(impl Symbol + ?Sized)) -> bool {
        self.filter.wrapping_shr(name.bit()) & 1 != 0
    }

    #[inline(always)]
    fn place(&self, name: &(impl Symbol + ?Sized)) -> Option<usize> {
        if !self.may_have(name) {
            return None;
        }
        let last = name.last_place();
        if self.entries.get(last).is_some_and(|(own, _)| own.is(name)) {
            Some(last)
        } else {
            self.search_and_note(name)
        }
    }

    #[inline(never)]
    fn search_and_note(&self, name: &(impl Symbol + ?Sized)) -> Option<usize> {
        self.search(name).inspect(|place| name.found_at(*place))
    }

    #[inline(always)]
    pub fn at_last_place(&self, name: &(impl Symbol + ?Sized)) -> Option<&T> {
        self.entries.get(name.last_place()).filter(|(own, _)| own.is(name)).map(|(_, value)| value)
    }

    #[inline(never)]
    fn search(&self, name: &(impl Symbol + ?Sized)) -> Option<usize> {
        if self.entries.len() <= FEW {
            self.entries.iter().position(|(own, _)| own.is(name))
        } else {
            self.places.find(name.hash(), |&place| self.entries[place].0.is(name)).copied()
        }
    }

    /// It leaves the name's last place to another table.
    #[inline]
    pub fn has(&self, name: &impl Symbol) -> bool {
        self.may_have(name) && self.search(name).is_some()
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
            None => self.insert_new(name, value),
        }
    }

    /// For a name that is not here.
    #[inline]
    pub fn insert_new(&mut self, name: &(impl Symbol + ?Sized), value: T) {
        self.filter |= 1u64.wrapping_shl(name.bit());
        self.entries.push((StoredName::new(name), value));
        if self.entries.len() > FEW {
            self.index_new_entries();
        }
    }

    #[inline(never)]
    fn index_new_entries(&mut self) {
        let hash_at = |place: &usize| self.entries[*place].0.hash();
        for place in self.places.len()..self.entries.len() {
            self.places.insert_unique(hash_at(&place), place, hash_at);
        }
    }

    pub fn retain(&mut self, keeps: impl Fn(&str, &T) -> bool) {
        for (name, value) in std::mem::take(self).entries {
            let name = name.text();
            if keeps(&name, &value) {
                self.insert_new(&*name, value);
            }
        }
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.filter == 0
    }

    /// Whether it has these names in this order, and no others.
    #[inline(always)]
    pub fn has_exactly<'a, S: Symbol + 'a>(&self, names: impl ExactSizeIterator<Item = &'a S>) -> bool {
        self.entries.len() == names.len()
            && self.entries.iter().zip(names).all(|((own, _), name)| own.is(name))
    }

    /// Keeps its memory.
    #[inline(never)]
    pub fn clear(&mut self) {
        self.filter = 0;
        if self.entries.len() > FEW {
            self.places.clear();
        }
        self.entries.clear();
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
