//! Reduced Gröbner bases. [`reduced_basis`] picks the route, and a field's [`Engine`] the algorithm.

pub mod buchberger;
mod change;
mod completion;
pub mod divider;
mod engine;
pub mod f4;
mod finite_field;
mod goal;
mod interreduction;
mod job;
mod local;
mod normal_forms;
mod quotient_algebra;
mod route;
pub mod small;
mod strong;
#[cfg(test)]
pub mod tests;
mod weights;
pub mod wiedemann;

pub use change::{from_grevlex, through_forms};
pub use completion::Completion;
pub use engine::{Engine, Wanted};
pub use goal::Goal;
pub use interreduction::interreduce;
pub use job::Job;
pub use local::{Precision, standard_basis};
pub use normal_forms::{DivisionCache, NormalForms};
pub use quotient_algebra::QuotientAlgebra;
pub use route::{directly, reduced_basis};
pub use weights::homogeneous_weights;
