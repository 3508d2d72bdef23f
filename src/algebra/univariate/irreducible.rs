//! Irreducible polynomials over a prime field, as moduli of its extensions.

use super::{Dense, Univariate};
use crate::algebra::number::{FiniteField, prime_factors};
use crate::error::Result;
use crate::runtime::{Context, Gather, Random};
use num_bigint::BigUint;
use num_traits::{One, Zero};

/// These two decide which modulus `GF(q)` gets, so they must never change. The rho method is sure to split
/// a number of so many bits.
const TRIAL_BOUND: u32 = 1 << 16;
const MOST_FACTORED_BITS: u64 = 80;

/// Divisors of a number: its small primes, and the rest, which is split into primes unless it is too long.
fn divisors(mut n: BigUint, context: &Context) -> Result<Vec<BigUint>> {
    let mut found = Vec::new();
    for p in 2..TRIAL_BOUND {
        if n.bits() <= MOST_FACTORED_BITS {
            return Ok(found.into_iter().chain(prime_factors(&n, context)?.into_keys()).gather());
        }
        context.check()?;
        found.extend((&n % p).is_zero().then(|| p.into()));
        while (&n % p).is_zero() {
            n /= p;
        }
    }
    if n.bits() <= MOST_FACTORED_BITS {
        found.extend(prime_factors(&n, context)?.into_keys())
    } else {
        found.push(n)
    }
    Ok(found)
}

/// The values at p of the cyclotomic polynomials, whose product is p^k - 1. The first is p - 1.
fn cyclotomic_values(p: &BigUint, k: usize) -> Vec<BigUint> {
    let mut values: Vec<(usize, BigUint)> = Vec::new();
    for d in (1..=k).filter(|&d| k.is_multiple_of(d)) {
        let lower = values.iter().filter(|(e, _)| d.is_multiple_of(*e));
        values.push((d, lower.fold(p.pow(d as u32) - 1u8, |rest, (_, value)| rest / value)));
    }
    values.into_iter().map(|(_, value)| value).gather()
}

impl<F: FiniteField> Univariate<'_, F> {
    /// Of a polynomial that is not constant. Most others have a small factor, which shows early (Ben-Or, 1981).
    pub fn is_irreducible(self, f: &[F::Element]) -> Result<bool> {
        let (x, size) = (self.linear(&self.field.zero()), self.field.size());
        let mut power = x.clone();
        for _ in 0..(f.len() - 1) / 2 {
            power = self.pow_mod(&power, &size, f)?;
            if self.gcd(f, &self.sub(power.clone(), &x))?.len() > 1 {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Monic.
    pub fn random_irreducible(self, degree: usize, random: &mut Random) -> Result<Dense<F>> {
        loop {
            let f: Dense<F> = (0..degree).map(|_| self.field.random(random)).chain(self.one()).gather();
            if self.is_irreducible(&f)? {
                return Ok(f);
            }
        }
    }

    /// Whether no power of x by `order` over one of the divisors is 1.
    fn has_order(self, f: &[F::Element], order: &BigUint, divisors: &[BigUint]) -> Result<bool> {
        for divisor in divisors {
            if self.pow_mod(&self.linear(&self.field.zero()), &(order / divisor), f)? == self.one() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The modulus of `GF(p^degree)`, for a degree above 1. It must never change.
    ///
    /// The norm of its root is the least primitive root modulo p. Its other coefficients are digits in the
    /// least base that serves, and spell the least number for which it is primitive.
    pub fn standard_modulus(self, degree: usize) -> Result<Dense<F>> {
        let (field, p) = (self.field, self.field.size());
        let by_value = cyclotomic_values(&p, degree)
            .into_iter()
            .map(|value| divisors(value, self.context))
            .gather::<Result<Vec<_>>>()?;
        let mut norm = field.one();
        while !self.has_order(&self.linear(&norm), &(&p - 1u8), &by_value[0])? {
            norm = field.add(&norm, &field.one());
        }
        let constant = if degree.is_multiple_of(2) { norm } else { field.neg(&norm) };
        let (order, divisors) = (p.pow(degree as u32) - BigUint::one(), by_value.concat());
        let (mut digits, mut largest) = (vec![0u32; degree - 1], 1);
        loop {
            match digits.iter().position(|&digit| digit < largest) {
                Some(place) => {
                    digits[..place].fill(0);
                    digits[place] += 1;
                }
                None => (digits, largest) = (vec![0; degree - 1], largest + 1),
            }
            let middle = digits.iter().map(|&digit| field.integer(&digit.into()));
            let f: Dense<F> = [constant.clone()].into_iter().chain(middle).chain(self.one()).gather();
            if digits.contains(&largest)
                && self.is_irreducible(&f)?
                && self.has_order(&f, &order, &divisors)?
            {
                return Ok(f);
            }
        }
    }
}
