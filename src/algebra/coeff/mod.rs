//! Coefficient fields. Algorithms are generic over [`Field`]; a field value holds what its
//! elements share, such as the modulus.

mod big_prime;
pub mod decimal;
mod fraction_free;
pub mod integer;
pub mod primes;
mod rational;
mod small_prime;

pub use big_prime::BigPrime;
pub use fraction_free::FractionFree;
pub use rational::Rationals;
pub use small_prime::SmallPrime;

use num_bigint::BigInt;
use num_rational::BigRational;
use std::fmt::Debug;

/// A field whose elements have one representation each, so that `==` is equality.
pub trait Field: Sync + Sized {
    type Element: Clone + PartialEq + Debug + Send + Sync;

    fn zero(&self) -> Self::Element;
    fn one(&self) -> Self::Element;
    fn is_zero(&self, a: &Self::Element) -> bool;
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn neg(&self, a: &Self::Element) -> Self::Element;
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// The inverse of a non-zero element.
    fn inverse(&self, a: &Self::Element) -> Self::Element;
    /// Whether the integers from 1 to `n` all have inverses.
    fn inverts_up_to(&self, n: u32) -> bool;
    fn integer(&self, n: &BigInt) -> Self::Element;
    /// The element as a number; in GF(p), the residue between -p/2 and p/2.
    fn to_rational(&self, a: &Self::Element) -> BigRational;

    /// `None` when the denominator vanishes in this field.
    fn rational(&self, q: &BigRational) -> Option<Self::Element> {
        let numerator = self.integer(q.numer());
        if q.is_integer() {
            return Some(numerator);
        }
        let denominator = self.integer(q.denom());
        (!self.is_zero(&denominator)).then(|| self.div(&numerator, &denominator))
    }

    fn div(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.mul(a, &self.inverse(b))
    }

    fn pow(&self, base: &Self::Element, exponent: u32) -> Self::Element {
        let mut power = self.one();
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            power = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 {
                power = self.mul(&power, base);
            }
        }
        power
    }
}
