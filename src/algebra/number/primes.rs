//! Primality, by the Miller–Rabin test.

use crate::runtime::Random;
use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};

/// Exact: no composite below 2^32 passes the bases 2, 7 and 61 (Jaeschke, 1993).
pub fn is_small_prime(n: u32) -> bool {
    let n = u64::from(n);
    if let Some(&factor) = [2, 3, 5, 7, 11, 13, 61].iter().find(|&&factor| n.is_multiple_of(factor)) {
        return n == factor;
    }
    if n == 1 {
        return false;
    }
    let twos = (n - 1).trailing_zeros();
    let odd = (n - 1) >> twos;
    [2, 7, 61].into_iter().all(|base| {
        let step = |power: u64, bit: u32| power * power % n * if odd >> bit & 1 == 1 { base } else { 1 } % n;
        let start = (0..=odd.ilog2()).rev().fold(1, step);
        let mut squares = std::iter::successors(Some(start), |x| Some(x * x % n));
        start == 1 || squares.by_ref().take(twos as usize).any(|x| x == n - 1)
    })
}

/// Above 2^32 a composite passes with a chance below 4^-48, however it was chosen.
pub fn is_prime(n: &BigUint) -> bool {
    if let Some(small) = n.to_u32() {
        return is_small_prime(small);
    }
    let minus_one = n - 1u32;
    let twos = minus_one.trailing_zeros().unwrap_or(0);
    let odd = &minus_one >> twos;
    let mut random = Random::from_entropy();
    twos > 0
        && (0..48).all(|_| {
            let start = (random.below_big(&(n - 3u32)) + 2u32).modpow(&odd, n);
            start.is_one()
                || std::iter::successors(Some(start), |x| Some(x * x % n))
                    .take(twos as usize)
                    .any(|x| x == minus_one)
        })
}

/// The primes between 2^30 and 2^31, from the largest: for results that must rest on no random choice.
pub fn descending_primes() -> impl Iterator<Item = u32> {
    (1 << 30..1 << 31).rev().filter(|&p| is_small_prime(p))
}

/// A prime between 2^30 and 2^31, each equally likely.
pub fn random_prime(random: &mut Random) -> u32 {
    loop {
        let candidate = (1 << 30) | (random.word() >> 34) as u32 | 1;
        if is_small_prime(candidate) {
            return candidate;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_trial_division() {
        for n in (0..20_000u32).chain((1 << 31) - 200..1 << 31) {
            let prime = n > 1 && (2..=n.isqrt()).all(|factor| n % factor != 0);
            assert_eq!(is_small_prime(n), prime, "{n}");
        }
    }

    #[test]
    fn strong_pseudoprimes_are_composite() {
        for n in [3_215_031_751u128, 4_759_123_141, 3_825_123_056_546_413_051, 1 << 70] {
            assert!(!is_prime(&n.into()), "{n}");
        }
        assert!(is_prime(&((1u128 << 127) - 1).into()));
    }
}
