//! The integers modulo a large power of a prime, for Hensel's lifting. Elements are in `0..modulus`.

use super::integer_form::residue;
use super::multiprecision::{ConstDivisor, Int, Nat, from_nat, to_int, to_nat};
use super::{Domain, Integers};
use num_bigint::BigInt;
use num_rational::BigRational;

pub struct PrimePower {
    pub modulus: Nat,
    divisor: ConstDivisor,
}

impl PrimePower {
    pub fn new(modulus: Nat) -> Self {
        Self { divisor: ConstDivisor::new(modulus.clone()), modulus }
    }

    pub fn reduce(&self, n: &Nat) -> Nat {
        n % &self.divisor
    }

    pub fn reduce_signed(&self, n: &Int) -> Nat {
        residue(n.clone(), &self.modulus, &self.divisor)
    }

    /// The integer of least size in a class.
    pub fn balanced(&self, a: Nat) -> Int {
        if &a << 1 > self.modulus { Int::from(a) - &self.modulus } else { a.into() }
    }

    /// The same ring, for the operations that lifting seldom needs.
    fn plain(&self) -> Integers {
        Integers { modulus: Some(from_nat(&self.modulus).into()) }
    }
}

impl Domain for PrimePower {
    type Element = Nat;

    fn zero(&self) -> Nat {
        Nat::ZERO
    }

    fn one(&self) -> Nat {
        Nat::ONE
    }

    fn is_zero(&self, a: &Nat) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &Nat, b: &Nat) -> Nat {
        let sum = a + b;
        if sum >= self.modulus { sum - &self.modulus } else { sum }
    }

    fn neg(&self, a: &Nat) -> Nat {
        if a.is_zero() { Nat::ZERO } else { &self.modulus - a }
    }

    fn mul(&self, a: &Nat, b: &Nat) -> Nat {
        a * b % &self.divisor
    }

    fn div_rem(&self, a: &Nat, b: &Nat) -> (Nat, Nat) {
        if let Some(inverse) = self.divisor.reduce(b.clone()).inv() {
            return (self.mul(a, &inverse.residue()), Nat::ZERO);
        }
        let (quotient, remainder) = self.plain().div_rem(&from_nat(a).into(), &from_nat(b).into());
        (to_nat(quotient.magnitude()), to_nat(remainder.magnitude()))
    }

    fn lcm_cofactors(&self, a: &Nat, b: &Nat) -> [Nat; 2] {
        self.plain()
            .lcm_cofactors(&from_nat(a).into(), &from_nat(b).into())
            .map(|factor| self.integer(&factor))
    }

    fn cancels_up_to(&self, _: u32) -> bool {
        false
    }

    fn integer(&self, n: &BigInt) -> Nat {
        self.reduce_signed(&to_int(n))
    }

    fn to_rational(&self, a: &Nat) -> Option<BigRational> {
        Some(BigInt::from(from_nat(a)).into())
    }
}
