//! Sorting for code that is not hot. The standard sorts are compiled anew for each closure, at some
//! thousand lines each; these share one copy.

use std::cmp::Ordering;

/// The indices in their sorted order, where equal ones stay as they were.
fn sorted_indices(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..length).collect();
    indices.sort_by(|&a, &b| compare(a, b));
    indices
}

/// Moves the item at `sources[place]` to each place.
fn permute<T>(items: &mut [T], mut sources: Vec<usize>) {
    for start in 0..items.len() {
        let mut place = start;
        while sources[place] != start {
            let source = std::mem::replace(&mut sources[place], place);
            items.swap(place, source);
            place = source;
        }
        sources[place] = place;
    }
}

/// Both sorts are stable.
pub trait SharedSort<T> {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);
    /// Computes each key once.
    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K);
}

impl<T> SharedSort<T> for [T] {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        if self.len() > 1 {
            permute(self, sorted_indices(self.len(), &|a, b| compare(&self[a], &self[b])));
        }
    }

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        if self.len() > 1 {
            let mut keys = Vec::with_capacity(self.len());
            for item in self.iter() {
                keys.push(key(item));
            }
            permute(self, sorted_indices(self.len(), &|a, b| keys[a].cmp(&keys[b])));
        }
    }
}

#[test]
fn the_shared_sort_agrees_with_the_standard_one() {
    let mut random = super::Random::new(1);
    for length in 0..200 {
        let mut expected: Vec<(u64, usize)> = (0..length).map(|place| (random.below(20), place)).collect();
        let (mut by_key, mut by_comparison) = (expected.clone(), expected.clone());
        expected.sort_by_key(|pair| pair.0);
        by_key.order_by_key(|pair| pair.0);
        by_comparison.order_by(|a, b| a.0.cmp(&b.0));
        assert_eq!([&by_key, &by_comparison], [&expected; 2]);
    }
}
