//! The prime factors of an integer, by trial division and Pollard's rho method (1975).

use super::multiprecision::{BitTest, ConstDivisor, Gcd, Nat, from_nat, to_nat};
use super::primes::is_prime;
use crate::error::{Error, Result};
use crate::runtime::Context;
use num_bigint::BigUint;
use std::collections::BTreeMap;

/// Operations on words to spend on one number: about a second, and enough for a factor of 13 digits.
const EFFORT: usize = 1 << 26;
/// Beyond this, the rho method finds a factor sooner than trial division.
const TRIAL_BOUND: u32 = 1 << 12;
/// Testing a longer number for primality would take many seconds.
const MOST_TESTED_BITS: usize = 1 << 13;

/// The primes that divide a positive integer, with their exponents.
pub fn prime_factors(n: &BigUint, context: &Context) -> Result<BTreeMap<BigUint, u32>> {
    let (mut rest, mut factors) = (to_nat(n), BTreeMap::new());
    for p in (2..TRIAL_BOUND).take_while(|&p| BigUint::from(p) <= *n) {
        context.check()?;
        let exponent = if &rest % p == 0 { rest.remove(&p.into()) } else { None };
        factors.extend(exponent.map(|exponent| (p.into(), exponent as u32)));
    }
    let mut waiting = vec![rest];
    while let Some(n) = waiting.pop() {
        if n.bit_len() <= MOST_TESTED_BITS && is_prime(&from_nat(&n)) {
            *factors.entry(from_nat(&n)).or_default() += 1;
        } else if !n.is_one() {
            let factor = proper_factor(&n, context)?;
            waiting.extend([n / &factor, factor]);
        }
    }
    Ok(factors)
}

fn proper_factor(n: &Nat, context: &Context) -> Result<Nat> {
    if let Some(root) =
        [2, 3, 5, 7].into_iter().map(|k| (n.nth_root(k), k)).find(|(root, k)| root.pow(*k) == *n)
    {
        return Ok(root.0);
    }
    let (ring, mut steps) = (ConstDivisor::new(n.clone()), EFFORT / (n.as_words().len() + 1).pow(2));
    for increment in (1u32..).map(|increment| ring.reduce(increment)) {
        let (mut fixed, mut moving, mut product) = (ring.reduce(2u8), ring.reduce(2u8), ring.reduce(1u8));
        for step in 1usize.. {
            moving = moving.sqr() + &increment;
            product *= &moving - &fixed;
            if step.is_power_of_two() {
                fixed = moving.clone();
            }
            // Small factors show up within a few steps of each other, and one gcd would take them all.
            if step < 1024 || step.is_multiple_of(64) {
                context.check()?;
                match product.residue().gcd(n) {
                    factor if factor == *n => break,
                    factor if !factor.is_one() => return Ok(factor),
                    _ => {}
                }
            }
            steps = steps.checked_sub(1).ok_or_else(|| {
                Error::TooLarge(format!(
                    "an integer of {} bits resists factoring; over QQ it would be a unit",
                    n.bit_len()
                ))
            })?;
        }
    }
    unreachable!("the steps run out first")
}

#[test]
fn integers_come_apart_into_primes() {
    let primes = [2u64, 3, 4093, 4099, 1_000_003, 2_147_483_647, (1 << 61) - 1];
    let n: BigUint = primes
        .iter()
        .zip([5, 1, 2, 3, 1, 2, 2])
        .map(|(&p, exponent)| BigUint::from(p).pow(exponent))
        .product();
    let found = prime_factors(&n, &Context::default()).unwrap();
    assert!(found.into_iter().eq(primes.map(Into::into).into_iter().zip([5, 1, 2, 3, 1, 2, 2])));
}
