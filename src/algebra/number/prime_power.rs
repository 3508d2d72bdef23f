//! The integers modulo a large power of a prime, for Hensel's lifting. Elements are in `0..modulus`.

use super::multiprecision::{BitTest, ConstDivisor, Int, Nat, RemEuclid, Word, from_nat, to_int, to_nat};
use super::{Domain, Integers};
use crate::runtime::Gather;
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
        n.rem_euclid(&Int::from(self.modulus.clone()))
    }

    /// The integer of least size in a class.
    pub fn balanced(&self, a: Nat) -> Int {
        if &a << 1 > self.modulus { Int::from(a) - &self.modulus } else { a.into() }
    }

    /// The coefficients of a product of polynomials, from one product of integers (Kronecker's substitution).
    pub fn kronecker_product(&self, f: &[Nat], g: &[Nat]) -> Vec<Nat> {
        let slot =
            (2 * self.modulus.bit_len() + f.len().min(g.len()).bit_len()).div_ceil(Word::BITS as usize);
        let [a, b] = [f, g].map(|f| {
            let mut words = vec![0; f.len() * slot];
            words
                .chunks_mut(slot)
                .zip(f)
                .for_each(|(slot, a)| slot[..a.as_words().len()].copy_from_slice(a.as_words()));
            Nat::from_words(&words)
        });
        let product = a * b;
        let mut residues: Vec<Nat> =
            product.as_words().chunks(slot).map(|slot| Nat::from_words(slot) % &self.divisor).gather();
        residues.resize((f.len() + g.len()).saturating_sub(1), Nat::ZERO);
        residues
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
