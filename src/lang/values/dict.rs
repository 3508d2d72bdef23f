//! Dictionaries, which keep their keys in the order of insertion.

use super::sized_list::SizedList;
use super::{Value, compare};
use crate::algebra::{Number, Polynomial};
use crate::runtime::Context;
use crate::syntax::{Diagnostic, Outcome};
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHasher};
use std::hash::{BuildHasher, Hash, Hasher};

#[derive(Clone)]
pub struct Dict {
    pub keys: SizedList<Value>,
    pub values: SizedList<Value>,
    /// The hash and the index of each key.
    places: HashTable<(u64, usize)>,
}

/// The same in every order of the terms.
fn polynomial_hash(f: &Polynomial) -> u64 {
    let term = |(index, (exponents, number)): (usize, (&[u32], Option<_>))| match number.map(Number::from) {
        Some(number) => FxBuildHasher.hash_one((exponents, number.to_string())),
        None => FxBuildHasher.hash_one(f.term(index).to_string()),
    };
    f.terms().enumerate().map(term).fold(0, u64::wrapping_add)
}

/// A constant counts as the number that it prints as.
fn feed(key: &Value, hasher: &mut FxHasher) -> Outcome<()> {
    match key {
        Value::Number(Number::Small(small)) => small.hash(hasher),
        Value::Number(Number::Big(big)) => (big.numer(), big.denom()).hash(hasher),
        Value::Bool(value) => value.hash(hasher),
        Value::Text(text) => text.as_str().hash(hasher),
        Value::Polynomial(f) => match f.as_number() {
            Some(number) => feed(&Value::Number(number.into()), hasher)?,
            None => polynomial_hash(f).hash(hasher),
        },
        Value::List(items) => {
            items.len().hash(hasher);
            items.iter().try_for_each(|item| feed(item, hasher))?;
        }
        other => return Err(other.expected("a key: a number, a string, a polynomial or a list of them")),
    }
    Ok(())
}

fn hash(key: &Value) -> Outcome<u64> {
    let mut hasher = FxHasher::default();
    feed(key, &mut hasher).map(|()| hasher.finish())
}

/// Polynomials of different rings are different keys, and no error.
fn is_same_key(a: &Value, b: &Value, context: &Context) -> Outcome<bool> {
    if a.is_same(b) {
        return Ok(true);
    }
    compare::equal(a, b, context).or_else(|_| Ok(context.check().map(|()| false)?))
}

impl Dict {
    pub fn new() -> Self {
        Self {
            keys: SizedList::with_capacity(0),
            values: SizedList::with_capacity(0),
            places: HashTable::new(),
        }
    }

    fn find(&self, hash: u64, key: &Value, context: &Context) -> Outcome<Option<usize>> {
        for &(_, place) in self.places.iter_hash(hash).filter(|(own, _)| *own == hash) {
            if is_same_key(&self.keys[place], key, context)? {
                return Ok(Some(place));
            }
        }
        Ok(None)
    }

    /// The place of a machine integer, if it has one. It gives up where a key of another kind may be equal.
    #[inline]
    pub fn find_small(&self, key: i64) -> Option<Option<usize>> {
        let hash = FxBuildHasher.hash_one(key);
        match self.places.find(hash, |(own, _)| *own == hash) {
            Some(&(_, place)) => (self.keys[place].as_small() == Some(key)).then_some(Some(place)),
            None => Some(None),
        }
    }

    pub fn has(&self, key: &Value, context: &Context) -> Outcome<bool> {
        Ok(self.find(hash(key)?, key, context)?.is_some())
    }

    /// The index of a key that must be there.
    pub fn position(&self, key: &Value, context: &Context) -> Outcome<usize> {
        self.find(hash(key)?, key, context)?.ok_or_else(|| {
            Diagnostic::new(format!("the dictionary has no key {}", key.abridged(60)))
                .hint("`k in d` tells whether it has one")
        })
    }

    pub fn insert(&mut self, key: &Value, value: Value, context: &Context) -> Outcome<()> {
        let hash = hash(key)?;
        match self.find(hash, key, context)? {
            Some(place) => self.values.change(place, |slot| *slot = value),
            None => {
                self.places.insert_unique(hash, (hash, self.keys.len()), |(hash, _)| *hash);
                self.keys.push(key.clone());
                self.values.push(value);
            }
        }
        Ok(())
    }

    pub fn pairs(&self) -> impl Iterator<Item = (&Value, &Value)> + Clone {
        self.keys.iter().zip(self.values.iter())
    }
}
