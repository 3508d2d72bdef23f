//! An answer from its images, modulo primes and at values of parameters, and the proofs of such answers.

mod certified;
mod checkpoint;
mod coefficients;
mod computation;
mod evidence;
mod finite;
mod images;
mod multimodular;
pub mod number_field;
mod parameters;
mod rationals;
mod shape;
mod strategy;
mod supply;
#[cfg(test)]
mod tests;

pub use computation::Computation;
pub(crate) use finite::runs;
pub use finite::{Runs, over_big_prime, over_extension};
pub use multimodular::{Lifted, agreements_needed, bits_of_input, random_primes};
pub use strategy::{Strategy, lift_if_small};
pub use supply::reduce_inputs;

use crate::algebra::sparse::Polys;

/// The form in which inputs are reduced, and images are voted on, stored and lifted.
pub type Lists<F> = Vec<Polys<F>>;
