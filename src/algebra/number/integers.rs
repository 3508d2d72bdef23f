//! The integers, or their residues modulo any m > 1, which are kept in `0..m`.

use super::integer::gcd;
use super::{Domain, IntegerForm};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Euclid, One, Signed, Zero};
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Integers {
    pub modulus: Option<BigInt>,
}

impl Integers {
    fn residue(&self, n: BigInt) -> BigInt {
        match &self.modulus {
            Some(modulus) if n.is_negative() || n >= *modulus => n.mod_floor(modulus),
            _ => n,
        }
    }
}

impl fmt::Display for Integers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.modulus {
            Some(modulus) => write!(f, "Zmod({modulus})"),
            None => f.write_str("ZZ"),
        }
    }
}

impl Domain for Integers {
    type Element = BigInt;

    fn zero(&self) -> BigInt {
        BigInt::zero()
    }

    fn one(&self) -> BigInt {
        BigInt::one()
    }

    fn is_zero(&self, a: &BigInt) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &BigInt, b: &BigInt) -> BigInt {
        self.residue(a + b)
    }

    fn neg(&self, a: &BigInt) -> BigInt {
        self.residue(-a)
    }

    fn mul(&self, a: &BigInt, b: &BigInt) -> BigInt {
        self.residue(a * b)
    }

    /// The remainder is the least non-negative one.
    fn div_rem(&self, a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
        let Some(modulus) = &self.modulus else { return a.div_rem_euclid(b) };
        // The multiples of b are those of its gcd with the modulus.
        let common = gcd(b, modulus);
        let ((quotient, remainder), period) = (a.div_rem_euclid(&common), modulus / &common);
        let inverse = (b / &common).modinv(&period).expect("the common factor is divided out");
        (quotient * inverse % period, remainder)
    }

    fn lcm_cofactors(&self, a: &BigInt, b: &BigInt) -> [BigInt; 2] {
        let common = gcd(a, b);
        [b.abs() / &common * a.signum(), a.abs() / &common * b.signum()]
    }

    fn integer_form(&self) -> Option<&dyn IntegerForm<Self::Element>> {
        Some(self)
    }

    fn cancels_up_to(&self, _: u32) -> bool {
        self.modulus.is_none()
    }

    fn integer(&self, n: &BigInt) -> BigInt {
        self.residue(n.clone())
    }

    fn to_rational(&self, a: &BigInt) -> Option<BigRational> {
        Some(BigRational::from_integer(a.clone()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn division_leaves_the_least_residue_of_the_class() {
        for m in 2..25 {
            let ring = Integers { modulus: Some(m.into()) };
            for (a, b) in (0..m).flat_map(|a| (1..m).map(move |b| (a, b))) {
                let (quotient, remainder) = ring.div_rem(&a.into(), &b.into());
                assert_eq!(ring.add(&ring.mul(&quotient, &b.into()), &remainder), a.into());
                assert_eq!(Some(remainder), (0..m).map(|k| BigInt::from((a + k * b) % m)).min());
            }
        }
    }
}
