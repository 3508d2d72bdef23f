//! Rational reconstruction: Euclid's algorithm, stopped at the first huge quotient (Monagan, 2004),
//! in Lehmer's form, which finds many quotients at a time from the leading bits.

use super::multiprecision::{BitTest, DivRem, Int, Nat};

/// A numerator and denominator that together are `margin` bits shorter than the modulus, with
/// `numerator = denominator * residue`. Gives up once the denominator passes `denominator_bits`.
///
/// The two may share a factor with the modulus. That is how a prime with a wrong residue shows up,
/// and it costs only more primes (Böhm, Decker, Fieker and Pfister, 2015).
pub fn reconstruct(
    residue: Nat,
    modulus: &Nat,
    margin: usize,
    denominator_bits: usize,
) -> Option<(Int, Nat)> {
    let is_short = |numerator: &Nat, cofactor_bits: usize| {
        numerator.bit_len() + cofactor_bits + margin <= modulus.bit_len()
    };
    if is_short(&residue, 1) {
        return Some((residue.into(), Nat::ONE));
    }
    let negated = modulus - &residue;
    if is_short(&negated, 1) {
        return Some((-Int::from(negated), Nat::ONE));
    }
    let (mut remainders, mut cofactors) = ([modulus.clone(), residue], [Int::ZERO, Int::ONE]);
    while !is_short(&remainders[1], cofactors[1].bit_len()) {
        if remainders[1].is_zero() || cofactors[1].bit_len() > denominator_bits {
            return None;
        }
        if let Some(matrix) = leading_steps(&remainders) {
            remainders = matrix
                .map(|[a, b]| (Int::from(a) * &remainders[0] + Int::from(b) * &remainders[1]).into_parts().1);
            cofactors = matrix.map(|[a, b]| &cofactors[0] * a + &cofactors[1] * b);
        } else {
            let ([previous, remainder], [previous_cofactor, cofactor]) = (remainders, cofactors);
            let (quotient, next) = previous.div_rem(&remainder);
            let next_cofactor = previous_cofactor - quotient * &cofactor;
            (remainders, cofactors) = ([remainder, next], [cofactor, next_cofactor]);
        }
    }
    let ([_, numerator], [_, cofactor]) = (remainders, cofactors);
    let (sign, denominator) = cofactor.into_parts();
    Some((sign * numerator, denominator))
}

/// The product of the steps that the leading bits settle, up to but not past a large quotient.
fn leading_steps(remainders: &[Nat; 2]) -> Option<[[i128; 2]; 2]> {
    let shift = remainders[0].bit_len().checked_sub(124)?;
    let [mut x, mut y] =
        remainders.each_ref().map(|remainder| i128::try_from(remainder >> shift).unwrap_or(0));
    let [[mut a, mut b], [mut c, mut d]] = [[1, 0], [0, 1]];
    while y + c > 0 && y + d > 0 {
        let quotient = (x + a) / (y + c);
        if quotient >= 1 << 16 || quotient != (x + b) / (y + d) {
            break;
        }
        (a, b, c, d, x, y) = (c, d, a - quotient * c, b - quotient * d, y, x - quotient * y);
    }
    (b != 0).then_some([[a, b], [c, d]])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::number::multiprecision::{from_int, to_nat};
    use crate::runtime::Random;
    use num_bigint::{BigInt, BigUint};

    #[test]
    fn fractions_of_every_balance_come_back() {
        let (mut random, modulus) = (Random::new(7), (BigUint::from(1u8) << 1279u32) - 1u8);
        for bits in (1..1240).step_by(13) {
            let mut draw = |bits: u32| random.below_big(&(BigUint::from(1u8) << bits)) + 1u8;
            let (numerator, denominator) = (draw(bits), draw(1240 - bits));
            let residue = &modulus - &numerator * denominator.modinv(&modulus).unwrap() % &modulus;
            let (top, bottom) = reconstruct(to_nat(&residue), &to_nat(&modulus), 30, usize::MAX).unwrap();
            assert_eq!(
                from_int(top) * BigInt::from(denominator),
                -BigInt::from(numerator) * from_int(bottom.into())
            );
            assert!(reconstruct(to_nat(&draw(1278)), &to_nat(&modulus), 30, usize::MAX).is_none());
        }
    }
}
