//! An answer from its images modulo primes, and the proofs of such answers.

mod certified;
mod checkpoint;
mod coefficients;
mod computation;
mod images;
mod multimodular;
mod rationals;
#[cfg(test)]
mod tests;

pub use computation::{Computation, Strategy, compute_directly};

use crate::algebra::sparse::Polys;

/// The form in which inputs are reduced, and images are voted on, stored and lifted.
pub type Lists<F> = Vec<Polys<F>>;
