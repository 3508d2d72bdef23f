//! Graded modules, over any field: Betti numbers and minimal generators.

mod betti;
mod computations;
mod schreyer;

pub use betti::BettiTable;
pub use computations::{Betti, RedundantTags};
pub use schreyer::BettiNumbers;
