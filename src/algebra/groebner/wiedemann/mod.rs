//! The block method of Wiedemann and Coppersmith (1994), on the quotient algebra over a finite field.
//!
//! It takes time in proportion to the square of the degree times the dense rows of one multiplication matrix, and
//! runs on the kernels of F4. The change of order by elimination is cubic.

mod generator;
mod relations;
mod shape;
#[cfg(test)]
mod tests;

pub use relations::Relations;
pub use shape::{shape_basis, try_shape_basis};
