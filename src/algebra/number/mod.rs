//! Numbers and coefficients. Arithmetic is generic over [`Domain`], and what must divide over [`Field`]. A value
//! of either holds what its elements share, such as the modulus.

#[cfg(test)]
pub mod axioms;
pub mod ball;
mod big_prime;
mod compact;
pub mod crt;
pub mod decimal;
mod domain;
mod finite_field;
mod fraction_free;
pub mod integer;
pub mod integer_form;
mod integers;
pub mod interval;
mod ints;
pub mod limbs;
mod log_field;
pub mod lowest_terms;
pub mod multiprecision;
mod prime_factors;
mod prime_power;
pub mod primes;
mod rational;
pub mod reconstruction;
mod size;
mod small_prime;
mod vector;
pub mod word_field;
mod word_form;

pub use big_prime::BigPrime;
pub use compact::Number;
pub use domain::{Domain, Field, IntegerForm};
pub use finite_field::FiniteField;
pub use fraction_free::{FractionFree, MonicDivisors};
pub use integers::Integers;
pub use ints::Ints;
pub use log_field::LogField;
pub use prime_factors::prime_factors;
pub use prime_power::PrimePower;
pub use rational::Rationals;
pub use size::Measured;
pub use small_prime::SmallPrime;
pub use vector::{
    DenseField, LANES, Lanes, RowSubtraction, VectorArithmetic, combinations_by_rows, convolution_by_dots,
};
pub use word_field::{WordField, Words};
pub use word_form::{DigitField, WordForm};
