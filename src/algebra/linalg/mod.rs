//! Linear algebra: [`Echelon`] for dense rows over any field, and [`Eliminator`] for the matrices of F4.

mod blocked;
pub mod convolution;
pub mod determinant;
mod echelon;
mod eliminator;
mod fields;
mod kernel;
mod leading_rows;
mod matrix;
mod products;
pub mod radix;
mod row_field;
mod sparse;
pub mod straight_line;
#[cfg(test)]
mod tests;

pub use blocked::LanewiseEliminator;
pub use echelon::Echelon;
pub use eliminator::Eliminator;
#[allow(deprecated)]
pub use kernel::kernel_rates;
pub use kernel::{Cell, LanewiseKernel, vectorized};
pub use matrix::{Matrix, NO_LEAD, Product, Reduced, Row};
pub use row_field::{BlockedMethod, RowField};
