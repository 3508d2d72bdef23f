//! The solutions of a system, where they are finitely many.
//!
//! Over QQ there are two ways. On the exact one they are the roots of one polynomial, and each coordinate is a rational
//! function of the root. The other is in `numerical`. Both end in certified discs, and a coordinate is either exact
//! or known to be irrational.

mod approximation;
mod complex;
mod decimal;
mod doubles;
mod eigenvalues;
mod finite_field;
mod isolated_root;
mod isolation;
mod numerical;
mod parametrization;
mod rational_split;
mod roots;
mod sorting;

pub use approximation::{Approximation, USUAL_DIGITS};
pub use complex::complex_points;
pub use decimal::{Decimal, Rounded};
pub use finite_field::points_in_field;
pub use isolated_root::{ComplexPoint, Value};
pub use numerical::certified_points;
pub use parametrization::{Attempt, MAX_SOLUTIONS, Parametrize, Representation};
