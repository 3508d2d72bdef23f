//! Operations on ideals, over any coefficients.

mod elimination;
mod operation;
pub mod quotients;
mod radical;

pub use operation::{Operation, RadicalMembership};
pub use radical::finite_radical;
