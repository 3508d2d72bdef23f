//! GF(p) for p < 2^31.
//!
//! Elements are centred residues, above -p/2 and at most p/2. A product is then at most p²/4, so
//! it can be added to a 64-bit accumulator that is kept within ±p²; see [`SmallPrime::fold`].

use super::multiprecision::{Int, Sign, Word};
use super::{Domain, Field, IntegerForm};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SmallPrime {
    p: i32,
    reciprocal: f64,
}

impl SmallPrime {
    /// `p` must be a prime below 2^31.
    pub fn new(p: u32) -> Self {
        debug_assert!((2..1 << 31).contains(&p));
        Self { p: p as i32, reciprocal: 1.0 / f64::from(p) }
    }

    #[inline(always)]
    pub fn modulus(&self) -> u32 {
        self.p as u32
    }

    #[inline(always)]
    fn square(&self) -> i64 {
        i64::from(self.p) * i64::from(self.p)
    }

    /// Brings a value within ±2p² back within ±p², keeping its residue.
    #[inline(always)]
    pub fn fold(&self, x: i64) -> i64 {
        if x < 0 { x + self.square() } else { x - self.square() }
    }

    /// The residue of a value within ±2^50 p.
    #[inline(always)]
    pub fn reduce(&self, x: i64) -> i32 {
        // Adding 1.5 * 2^52 leaves the nearest integer in the low bits of the mantissa.
        let quotient = (x as f64 * self.reciprocal + 6_755_399_441_055_744.0).to_bits() as i32;
        self.centre((x as i32).wrapping_sub(quotient.wrapping_mul(self.p)))
    }

    #[inline]
    pub fn residue_of(&self, n: &Int) -> i32 {
        let (sign, words) = n.as_sign_words();
        let step = |rest: i32, half: u32| self.reduce((i64::from(rest) << 32) + i64::from(half));
        let residue = match words {
            [word] if word >> 31 == 0 => self.reduce(*word as i64),
            [_, _, _, ..] => self.residue_of_words(words.iter().map(|&word| word as _), Word::BITS),
            _ => words.iter().rfold(0, |rest, &word| {
                (0..Word::BITS / 32).rfold(rest, |rest, half| step(rest, (word >> (32 * half)) as u32))
            }),
        };
        if sign == Sign::Negative { self.neg(&residue) } else { residue }
    }

    /// Of a number with digits of so many bits, from the lowest. A long one takes a division for each run of digits.
    fn residue_of_words(
        &self,
        mut words: impl DoubleEndedIterator<Item = u64> + ExactSizeIterator,
        bits: u32,
    ) -> i32 {
        const RUN: usize = 16;
        let p = u128::from(self.modulus());
        let is_long = words.len() >= 2 * RUN;
        let first = if is_long { words.len() % RUN } else { words.len() };
        let mut residue =
            words.by_ref().rev().take(first).fold(0, |rest, word| (rest << bits | u128::from(word)) % p);
        if is_long {
            let (radix, mut powers) = (self.centre(((1 << bits) % p) as i32), [1; RUN + 1]);
            (1..=RUN).for_each(|at| {
                powers[at] = self.mul(&powers[at / 2], &if at == 1 { radix } else { powers[at - at / 2] })
            });
            let powers = powers.map(|power| u128::from(self.unsigned(power)));
            while words.len() > 0 {
                let run = powers[..RUN].iter().rev().zip(words.by_ref().rev());
                residue =
                    run.fold(residue * powers[RUN], |sum, (power, word)| sum + power * u128::from(word)) % p;
            }
        }
        self.centre(residue as i32)
    }

    /// A centred residue, moved into `0..p`.
    #[inline(always)]
    pub fn unsigned(&self, x: i32) -> u32 {
        (x + (self.p & (x >> 31))) as u32
    }

    /// The residue of a value within ±p.
    #[inline(always)]
    pub fn centre(&self, x: i32) -> i32 {
        let half = self.p >> 1;
        let x = if x > half { x.wrapping_sub(self.p) } else { x };
        if x <= half - self.p { x.wrapping_add(self.p) } else { x }
    }
}

impl Field for SmallPrime {
    fn inverse(&self, a: &i32) -> i32 {
        debug_assert!(*a != 0);
        let (mut previous, mut remainder) = (self.modulus(), a.unsigned_abs());
        let (mut previous_cofactor, mut cofactor) = (0, a.signum());
        while remainder > 1 {
            let quotient = previous / remainder;
            (previous, remainder) = (remainder, previous - quotient * remainder);
            (previous_cofactor, cofactor) = (cofactor, previous_cofactor - quotient as i32 * cofactor);
        }
        self.centre(cofactor)
    }
}

impl Domain for SmallPrime {
    type Element = i32;

    fn zero(&self) -> i32 {
        0
    }

    fn one(&self) -> i32 {
        1
    }

    #[inline]
    fn is_zero(&self, a: &i32) -> bool {
        *a == 0
    }

    #[inline]
    fn add(&self, a: &i32, b: &i32) -> i32 {
        self.centre(a + b)
    }

    #[inline]
    fn neg(&self, a: &i32) -> i32 {
        self.centre(-a)
    }

    #[inline]
    fn mul(&self, a: &i32, b: &i32) -> i32 {
        self.reduce(i64::from(*a) * i64::from(*b))
    }

    fn div_rem(&self, a: &i32, b: &i32) -> (i32, i32) {
        (self.div(a, b), 0)
    }

    fn integer_form(&self) -> Option<&dyn IntegerForm<Self::Element>> {
        Some(self)
    }

    fn cancels_up_to(&self, n: u32) -> bool {
        n < self.modulus()
    }

    fn integer(&self, n: &BigInt) -> i32 {
        if let Some(small) = n.to_i64() {
            return self.centre((small % i64::from(self.p)) as i32);
        }
        let residue = self.residue_of_words(n.iter_u64_digits(), u64::BITS);
        if n.is_negative() { self.neg(&residue) } else { residue }
    }

    fn to_rational(&self, a: &i32) -> Option<BigRational> {
        Some(BigRational::from_integer((*a).into()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::Random;

    #[test]
    fn reduction_and_inverses_are_exact() {
        let mut random = Random::new(2);
        for p in [2u32, 3, 5, 251, 32003, 32771, 1_073_741_827, 2_147_483_647] {
            let field = SmallPrime::new(p);
            let (p, limit) = (i64::from(p), field.square());
            let edges = [0, 1, p / 2, p / 2 + 1, p, limit - p / 2, limit - p / 2 - 1, limit, 2 * limit - 1];
            for x in edges.into_iter().chain((0..2000).map(|_| random.below(2 * limit as u64) as i64)) {
                for x in [x, -x] {
                    let residue = field.reduce(x);
                    let plain = x.rem_euclid(p);
                    assert_eq!(i64::from(residue), if plain > p / 2 { plain - p } else { plain });
                    assert_eq!(field.integer(&(BigInt::from(x) + (BigInt::from(p) << 90))), residue);
                    let others = [0, 20, 31, 80, 200, 2000, 2100]
                        .map(|bits| Int::from(x) + Int::from(p) * (Int::from(x) << bits));
                    assert!(others.iter().chain([&x.into()]).all(|n| field.residue_of(n) == residue));
                    assert!(residue == 0 || field.mul(&residue, &field.inverse(&residue)) == 1);
                }
            }
        }
    }
}
