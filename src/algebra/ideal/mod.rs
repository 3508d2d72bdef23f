//! Operations on ideals, over any coefficients.

mod elimination;
mod operation;
pub mod quotients;
mod radical;
mod remainder;

pub use operation::{Operation, RadicalMembership};
pub use radical::finite_radical;
pub use remainder::Remainder;
