//! The kernel: rings, polynomials and ideals. It knows no syntax and never prints.
//!
//! ```
//! use gbs::algebra::{Coefficients, Context, Ideal, Order, Ring};
//!
//! let context = Context::default();
//! let ring = Ring::new(Coefficients::rationals(), ["x", "y"], Order::Grevlex)?;
//! let [x, y] = &ring.variables(&context)?[..] else { unreachable!() };
//! let hyperbola = x.mul(y, &context)?.sub(&ring.one(), &context)?;
//! let parabola = x.pow(2, &context)?.sub(y, &context)?;
//!
//! let ideal = Ideal::new(&ring, &[hyperbola, parabola], &context)?;
//! let basis = ideal.groebner_basis(&Order::Lex, &context)?;
//! assert_eq!(format!("{basis:?}"), "[y^3 - 1, x - y^2]");
//! # Ok::<(), gbs::algebra::Error>(())
//! ```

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
pub use api::{Coefficients, Ideal, Polynomial, Ring};
#[doc(hidden)]
#[allow(deprecated)]
pub use linalg::kernel_rates;
pub use monomial::{HilbertSeries, Order};

pub(crate) use api::curves::{Curve, Point, real_points};
pub(crate) use api::{
    Coordinate, MAX_VARIABLES, Module, Solution, Vector, cofactors, determinant, matrix_product, minors,
    syzygies, textbook,
};
pub(crate) use module::BettiTable;
pub(crate) use monomial::MAX_EXPONENT;
pub(crate) use number::decimal::push_magnitude;
pub(crate) use number::integer::{binomial, check_bits, gcd};
pub(crate) use number::primes::is_prime;
pub(crate) use number::{Number, prime_factors};
pub(crate) use solve::{Decimal, Rounded};
