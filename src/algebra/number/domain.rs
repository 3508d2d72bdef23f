//! What generic code knows of its coefficients.

use super::multiprecision::{Int, Nat};
use num_bigint::BigInt;
use num_rational::BigRational;
use std::fmt::Debug;

/// A commutative ring whose elements have one representation each, so that `==` is equality. It may
/// have zero divisors.
pub trait Domain: Sync + Sized {
    type Element: Clone + PartialEq + Debug + Send + Sync;

    fn zero(&self) -> Self::Element;
    fn one(&self) -> Self::Element;
    fn is_zero(&self, a: &Self::Element) -> bool;
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn neg(&self, a: &Self::Element) -> Self::Element;
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// A quotient by a non-zero `b`, and the remainder, which depends only on `a` modulo `b`.
    fn div_rem(&self, a: &Self::Element, b: &Self::Element) -> (Self::Element, Self::Element);
    /// A least common multiple of non-zero elements, as a multiple of each.
    fn lcm_cofactors(&self, a: &Self::Element, b: &Self::Element) -> [Self::Element; 2] {
        [a, b].map(|divisor| self.div_rem(&self.one(), divisor).0)
    }
    /// Whether there are no zero divisors, and none of the integers from 1 to `n` is zero.
    fn cancels_up_to(&self, n: u32) -> bool;
    fn integer(&self, n: &BigInt) -> Self::Element;
    /// The element as a number; in GF(p), the residue between -p/2 and p/2. `None` if it has a parameter.
    fn to_rational(&self, a: &Self::Element) -> Option<BigRational>;

    fn integer_form(&self) -> Option<&dyn IntegerForm<Self::Element>> {
        None
    }

    /// `None` unless `b` is a non-zero divisor of `a`.
    fn exact_quotient(&self, a: &Self::Element, b: &Self::Element) -> Option<Self::Element> {
        let (quotient, remainder) = (!self.is_zero(b)).then(|| self.div_rem(a, b))?;
        self.is_zero(&remainder).then_some(quotient)
    }

    /// `None` when the denominator has no inverse.
    fn rational(&self, q: &BigRational) -> Option<Self::Element> {
        let numerator = self.integer(q.numer());
        if q.is_integer() {
            return Some(numerator);
        }
        self.exact_quotient(&numerator, &self.integer(q.denom()))
    }

    /// In characteristic p, the element whose p-th power this is. The default serves the prime field.
    fn frobenius_root(&self, a: &Self::Element) -> Self::Element {
        a.clone()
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

/// Makes an element of each integer of a result.
pub type FromInteger<'a, E> = Box<dyn Fn(Int) -> E + Sync + 'a>;

/// QQ, ZZ, or residues of integers.
pub trait IntegerForm<E> {
    /// Numerators over a common denominator. A residue is the least in size.
    fn numerators(&self, elements: &[&[E]]) -> (Vec<Int>, Nat);
    /// What multiplies an integer by a fraction, which is 1 except over QQ.
    fn elements(&self, numerator: Int, denominator: Nat) -> FromInteger<'_, E>;
    fn integer_modulus(&self) -> Option<Nat>;

    fn has_zero_divisors(&self) -> bool {
        false
    }

    fn has_fractions(&self) -> bool {
        false
    }
}

pub trait Field: Domain {
    /// The inverse of a non-zero element.
    fn inverse(&self, a: &Self::Element) -> Self::Element;

    fn div(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.mul(a, &self.inverse(b))
    }
}
