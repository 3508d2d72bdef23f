//! The pairs of groups of terms, by the decreasing high part of their product. This is the heap of Johnson (1974)
//! and of Monagan and Pearce (2011), with a group of terms in place of each term.

use super::cells::Terms;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

/// The number of a group of each factor.
pub type Pair = [usize; 2];

#[derive(Default)]
pub struct Merge(BinaryHeap<(u128, Reverse<Pair>)>);

impl Merge {
    /// The left group will meet this right one, and those after it in its polynomial.
    pub fn push(&mut self, pair: Pair, [left, right]: [&Terms; 2]) {
        self.0.push((left.groups[pair[0]].high + right.groups[pair[1]].high, Reverse(pair)));
    }

    pub fn highest(&self) -> Option<u128> {
        self.0.peek().map(|&(high, _)| high)
    }

    /// Moves the pairs with this high part to the list, and gives the number of their products.
    pub fn take(&mut self, high: u128, [left, right]: [&Terms; 2], pairs: &mut Vec<Pair>) -> usize {
        let mut products = 0;
        while let Some(mut top) = self.0.peek_mut().filter(|top| top.0 == high) {
            let Reverse([own, other]) = top.1;
            pairs.push([own, other]);
            products += left.groups[own].terms.len() * right.groups[other].terms.len();
            if right.groups[other].has_next {
                *top = (left.groups[own].high + right.groups[other + 1].high, Reverse([own, other + 1]));
            } else {
                PeekMut::pop(top);
            }
        }
        products
    }
}
