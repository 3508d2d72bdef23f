//! Gcds, binomials and the size limit of the integers of the language.

use super::multiprecision::{Gcd, Int, from_int, from_nat, to_int, to_nat};
use crate::error::{Error, Result};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

/// The most bits that a product or power may have: about 80 million digits.
/// It is lower for the fuzzer, which would take one long product for a hang.
pub const MAX_BITS: u64 = if cfg!(fuzzing) { 1 << 20 } else { 1 << 28 };

pub fn check_bits(bits: u64) -> Result<()> {
    if bits > MAX_BITS {
        return Err(Error::TooLarge("the number would be too large: the limit is 2^28 bits".into()));
    }
    Ok(())
}

pub fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (a, b) = (a.magnitude(), b.magnitude());
    match (a.to_u64(), b.to_u64()) {
        (Some(a), Some(b)) => Integer::gcd(&a, &b).into(),
        (Some(1), _) | (_, Some(1)) => BigInt::one(),
        _ => from_nat(&to_nat(a).gcd(to_nat(b))).into(),
    }
}

/// The product of `count` integers from `top` down, by halves, so that the factors are of a size.
fn falling_product(top: &Int, count: u64) -> Int {
    match count {
        ..=16 => (0..count).map(|step| top - step).product(),
        _ => falling_product(top, count / 2) * falling_product(&(top - count / 2), count - count / 2),
    }
}

/// `n` choose `k`, for any integer `n`.
pub fn binomial(n: &BigInt, k: u64) -> BigInt {
    if n.to_u64().is_some_and(|n| n < k) {
        return BigInt::zero();
    }
    from_int(falling_product(&to_int(n), k) / falling_product(&k.into(), k))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::Random;
    use num_bigint::BigUint;

    #[test]
    fn binomials_follow_pascals_rule() {
        for (n, k) in (-60..60).flat_map(|n| (1..70).map(move |k| (BigInt::from(n), k))) {
            assert_eq!(binomial(&(&n + 1), k), binomial(&n, k) + binomial(&n, k - 1));
            assert!(binomial(&n, 0).is_one() && binomial(&0.into(), k).is_zero());
        }
    }

    #[test]
    fn the_fast_gcd_agrees_with_num_bigint() {
        let mut random = Random::new(1);
        for bits in [0u32, 1, 31, 63, 64, 65, 128, 129, 700] {
            let mut draw = || BigInt::from(random.below_big(&(BigUint::one() << bits)));
            let (a, b, common) = (draw(), -draw(), draw());
            let (a, b) = (a * &common, b * &common);
            assert_eq!(gcd(&a, &b), a.gcd(&b));
            assert_eq!(gcd(&a, &BigInt::zero()), a);
        }
    }
}
