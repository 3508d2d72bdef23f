//! Decompositions of a variety, and of an ideal.

mod components;
mod fields;
mod generic_fibre;
mod integers;
mod pivots;
mod primes;
#[cfg(test)]
mod tests;
mod triangular;
