//! Monomials as slices of exponents, one a variable, and their orders.
//!
//! No exponent passes [`MAX_EXPONENT`], so the sum of two never wraps.

mod degrees;
mod graded_series;
mod hilbert;
pub mod index;
mod order;
pub mod packing;
mod positions;
pub mod staircase;
pub mod table;

pub use degrees::{Degree, Degrees};
pub use graded_series::GradedSeries;
pub use hilbert::{HilbertSeries, corner_degree};
pub use order::{Order, independent_rows};
pub use positions::{Positions, Tier};

use crate::error::{Error, Result};
use smallvec::SmallVec;

pub const MAX_EXPONENT: u32 = (1 << 31) - 1;

pub type Monomial = SmallVec<[u32; 8]>;

pub fn one(variables: usize) -> Monomial {
    smallvec::smallvec![0; variables]
}

pub fn variable(variables: usize, index: usize) -> Monomial {
    let mut monomial = one(variables);
    monomial[index] = 1;
    monomial
}

pub fn exponent(wide: u64) -> Result<u32> {
    u32::try_from(wide).ok().filter(|&e| e <= MAX_EXPONENT).ok_or(Error::ExponentOverflow)
}

#[inline]
pub fn degree(a: &[u32]) -> u64 {
    a.iter().map(|&e| u64::from(e)).sum()
}

pub fn weighted_degree(weights: &[u32], a: &[u32]) -> u64 {
    weights.iter().zip(a).fold(0, |sum, (&weight, &e)| sum.saturating_add(u64::from(weight) * u64::from(e)))
}

pub fn is_one(a: &[u32]) -> bool {
    a.iter().all(|&e| e == 0)
}

#[inline]
pub fn divides(a: &[u32], b: &[u32]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

pub fn are_coprime(a: &[u32], b: &[u32]) -> bool {
    a.iter().zip(b).all(|(&a, &b)| a == 0 || b == 0)
}

#[inline]
pub fn product(a: &[u32], b: &[u32]) -> Result<Monomial> {
    let mut product = Monomial::from_slice(a);
    let mut bits = 0;
    for (e, b) in product.iter_mut().zip(b) {
        *e += b;
        bits |= *e;
    }
    if bits > MAX_EXPONENT { Err(Error::ExponentOverflow) } else { Ok(product) }
}

/// `a / gcd(a, b)`, which is `a / b` when `b` divides `a`.
pub fn quotient(a: &[u32], b: &[u32]) -> Monomial {
    a.iter().zip(b).map(|(a, &b)| a.saturating_sub(b)).collect()
}

pub fn gcd(a: &[u32], b: &[u32]) -> Monomial {
    a.iter().zip(b).map(|(&a, &b)| a.min(b)).collect()
}

pub fn lcm(a: &[u32], b: &[u32]) -> Monomial {
    a.iter().zip(b).map(|(&a, &b)| a.max(b)).collect()
}

/// The indices of the variables that occur.
pub fn support(a: &[u32]) -> impl DoubleEndedIterator<Item = usize> {
    (0..a.len()).filter(|&variable| a[variable] > 0)
}

/// The variable of which `a` is a positive power, if it is one.
pub fn sole_variable(a: &[u32]) -> Option<usize> {
    let mut variables = support(a);
    variables.next().filter(|_| variables.next().is_none())
}
