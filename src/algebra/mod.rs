//! The kernel: rings, polynomials and ideals. It knows no syntax and never prints.
//!
//! ```
//! use gbs::algebra::{Coefficients, Context, Ideal, Order, Ring};
//!
//! let context = &Context::default();
//! let ring = Ring::new(Coefficients::rationals(), ["x", "y"], Order::Grevlex)?;
//! let [x, y] = &ring.variables(context)?[..] else { unreachable!() };
//! let ideal = Ideal::new(&ring, &[(x * y - 1).get()?, ring.parse("y = x^2", context)?], context)?;
//! assert_eq!(format!("{:?}", ideal.groebner_basis(&Order::Lex, context)?), "[y^3 - 1, x - y^2]");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The examples on these pages use that `context`, `ring`, `x` and `y`.

mod api;
mod decompose;
mod factor;
mod groebner;
mod ideal;
mod lift;
mod linalg;
mod module;
mod monomial;
mod number;
mod solve;
mod sparse;
#[cfg(test)]
mod testing;
mod univariate;

pub use crate::error::{Error, Result};
pub use crate::runtime::Context;
pub use api::{
    Checked, Coefficients, Coordinate, Factorization, Ideal, Module, Polynomial, Ring, Solution, cofactors,
    syzygies,
};
#[doc(hidden)]
#[allow(deprecated)]
pub use linalg::kernel_rates;
pub use module::BettiTable;
pub use monomial::{HilbertSeries, Order};
pub use solve::Decimal;

pub(crate) use api::curves::{Curve, Point, real_points};
pub(crate) use api::{
    Case, Conditions, MAX_DIGITS, MAX_VARIABLES, RingMap, Vector, determinant, inverse, matrix_product,
    minors, rank, textbook,
};

pub(crate) use monomial::{Degree, Degrees, GradedSeries, MAX_EXPONENT};
pub(crate) use number::decimal::push_magnitude;
pub(crate) use number::integer::{binomial, check_bits, gcd};
pub(crate) use number::primes::is_prime;
pub(crate) use number::{Number, prime_factors};
pub(crate) use solve::{Approximation, Rounded, USUAL_DIGITS};
