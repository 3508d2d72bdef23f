//! The types whose coefficients are chosen at run time, and their operations.
//!
//! Whatever loops over terms goes through `dispatch` to generic code. Procedures that only chain such
//! operations, as primary decomposition does, are written on these types, and so are compiled once.

mod cases;
mod coefficients;
mod compute;
pub mod curves;
mod decompose;
mod dispatch;
mod extension;
mod flat;
mod ideal;
mod module;
mod operators;
mod polynomial;
mod ring;
mod ring_map;
mod solve;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
pub mod textbook;

pub(crate) use cases::Case;
pub use coefficients::Coefficients;
pub use ideal::Ideal;
pub use module::{Module, Vector, cofactors, syzygies};
pub use operators::Checked;
pub use polynomial::{Factorization, Polynomial, determinant, inverse, matrix_product, minors, rank};
pub use ring::{MAX_VARIABLES, Ring};
pub use ring_map::RingMap;
pub use solve::{Conditions, Coordinate, MAX_DIGITS, Solution};
