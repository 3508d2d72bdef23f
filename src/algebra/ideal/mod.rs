//! Operations on ideals, over any coefficients.

mod elimination;
mod operation;
pub mod quotients;
mod radical;
mod remainder;
mod standard;

pub use operation::{Operation, RadicalMembership};
pub use radical::finite_radical;
pub use remainder::Remainder;
pub use standard::StandardBasis;
