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

mod curves;
mod decompose;
mod door;
mod factor;
mod groebner;
mod ideal;
mod lift;
mod linalg;
mod module;
mod monomial;
mod number;
mod parameters;
mod polynomial;
mod ring;
mod solve;
mod sparse;
#[cfg(test)]
mod testing;
pub(crate) mod textbook;
mod univariate;

pub use crate::error::{Error, Result};
pub use crate::runtime::Context;
pub use door::Coefficients;
pub use ideal::Ideal;
#[doc(hidden)]
#[allow(deprecated)]
pub use linalg::kernel_rates;
pub use monomial::{HilbertSeries, Order};
pub use polynomial::Polynomial;
pub use ring::Ring;

pub(crate) use curves::{Curve, Point, real_points};
pub(crate) use number::decimal::push_magnitude;
pub(crate) use number::integer::{binomial, check_bits, gcd};
pub(crate) use number::primes::is_prime;

pub(crate) use number::{Number, prime_factors};

pub(crate) use module::{BettiTable, Module, Vector, cofactors, syzygies};
pub(crate) use monomial::MAX_EXPONENT;
pub(crate) use polynomial::{determinant, matrix_product, minors};
pub(crate) use ring::MAX_VARIABLES;
pub(crate) use solve::{Coordinate, Decimal, Rounded, Solution};
