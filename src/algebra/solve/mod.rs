//! The solutions of a system, where they are finitely many.
//!
//! Over QQ they are the roots of one polynomial, in certified discs, and each coordinate is a rational
//! function of the root. A coordinate is either exact or proved irrational.

mod complex;
mod decimal;
mod doubles;
mod eigenvalues;
mod finite_field;
mod isolated_root;
mod isolation;
mod parametrization;
mod rational_split;
mod roots;
mod sorting;

pub use complex::complex_points;
pub use decimal::{Decimal, Rounded};
pub use finite_field::points_in_field;
pub use isolated_root::{ComplexPoint, Value};
pub use parametrization::{Attempt, MAX_SOLUTIONS, Parametrize, Representation};
