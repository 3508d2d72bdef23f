//! The rationals. The sum and product follow Knuth (TAOCP 4.5.1), which keeps the gcds small, and
//! integers skip them altogether.

use super::integer::gcd;
use super::{Domain, Field, IntegerForm};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Pow, Zero};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rationals;

fn over(n: &BigInt, divisor: &BigInt) -> BigInt {
    if divisor.is_one() { n.clone() } else { n / divisor }
}

impl Field for Rationals {
    fn inverse(&self, a: &BigRational) -> BigRational {
        a.recip()
    }
}

impl Domain for Rationals {
    type Element = BigRational;

    fn zero(&self) -> BigRational {
        BigRational::zero()
    }

    fn one(&self) -> BigRational {
        BigRational::one()
    }

    fn is_zero(&self, a: &BigRational) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &BigRational, b: &BigRational) -> BigRational {
        if a.is_integer() && b.is_integer() {
            return BigRational::from_integer(a.numer() + b.numer());
        }
        let common = gcd(a.denom(), b.denom());
        let a_rest = over(a.denom(), &common);
        let numerator = a.numer() * over(b.denom(), &common) + b.numer() * &a_rest;
        if numerator.is_zero() {
            return self.zero();
        }
        let cancelled = gcd(&numerator, &common);
        BigRational::new_raw(over(&numerator, &cancelled), a_rest * over(b.denom(), &cancelled))
    }

    fn neg(&self, a: &BigRational) -> BigRational {
        -a
    }

    fn mul(&self, a: &BigRational, b: &BigRational) -> BigRational {
        if a.is_zero() || b.is_zero() || (a.is_integer() && b.is_integer()) {
            return BigRational::from_integer(a.numer() * b.numer());
        }
        let (first, second) = (gcd(a.numer(), b.denom()), gcd(b.numer(), a.denom()));
        BigRational::new_raw(
            over(a.numer(), &first) * over(b.numer(), &second),
            over(a.denom(), &second) * over(b.denom(), &first),
        )
    }

    fn div_rem(&self, a: &BigRational, b: &BigRational) -> (BigRational, BigRational) {
        (self.div(a, b), self.zero())
    }

    fn integer_form(&self) -> Option<&dyn IntegerForm<Self::Element>> {
        Some(self)
    }

    fn cancels_up_to(&self, _: u32) -> bool {
        true
    }

    fn integer(&self, n: &BigInt) -> BigRational {
        BigRational::from_integer(n.clone())
    }

    fn to_rational(&self, a: &BigRational) -> Option<BigRational> {
        Some(a.clone())
    }

    fn rational(&self, q: &BigRational) -> Option<BigRational> {
        Some(q.clone())
    }

    fn pow(&self, base: &BigRational, exponent: u32) -> BigRational {
        BigRational::new_raw(Pow::pow(base.numer(), exponent), Pow::pow(base.denom(), exponent))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_are_in_lowest_terms() {
        let values: Vec<_> =
            (-6..=6).flat_map(|n| (1..=6).map(move |d| BigRational::new(n.into(), d.into()))).collect();
        for a in &values {
            for b in &values {
                assert_eq!(Rationals.add(a, b).into_raw(), (a + b).into_raw());
                assert_eq!(Rationals.mul(a, b).into_raw(), (a * b).into_raw());
            }
        }
    }
}
