//! Hensel's lifting of factors from a prime to a power of it.

use crate::algebra::number::multiprecision::{Int, Nat};
use crate::algebra::number::{Domain, PrimePower, SmallPrime};
use crate::algebra::univariate::{Dense, Residues, Univariate};
use crate::error::Result;
use crate::runtime::{Context, Gather};

/// The monic factors of `f` modulo a power of a prime, from coprime ones modulo the prime. The prime does
/// not divide the leading coefficient.
pub fn lift(
    f: &[Int],
    factors: &[Vec<i32>],
    field: SmallPrime,
    exponent: usize,
    context: &Context,
) -> Result<(PrimePower, Vec<Dense<PrimePower>>)> {
    let exponents =
        std::iter::successors(Some(exponent), |&exponent| (exponent > 1).then(|| exponent.div_ceil(2)));
    let mut steps: Vec<_> =
        exponents.map(|exponent| PrimePower::new(Nat::from(field.modulus()).pow(exponent))).gather();
    let top = &steps[0];
    let f: Vec<_> = f.iter().map(|a| top.reduce_signed(a)).gather();
    let monic = Univariate { field: top, context }.scale(&f, &top.div_rem(&Nat::ONE, &f[f.len() - 1]).0);
    let lifted = lift_halves(monic, factors, Univariate { field: &field, context }, &steps)?;
    Ok((steps.swap_remove(0), lifted))
}

/// `steps` are the moduli, from the largest, each at most the square of the next, down to the prime.
fn lift_halves(
    f: Dense<PrimePower>,
    factors: &[Vec<i32>],
    univariate: Univariate<'_, SmallPrime>,
    steps: &[PrimePower],
) -> Result<Vec<Dense<PrimePower>>> {
    if factors.len() == 1 {
        return Ok(vec![f]);
    }
    let context = univariate.context;
    let (left, right) = factors.split_at(factors.len() / 2);
    let (g, h) = (univariate.product(left), univariate.product(right));
    let inverse = univariate.inverse_mod(&g, &h).expect("the factors are coprime");
    let [mut g, mut h, mut inverse]: [Dense<PrimePower>; 3] =
        [g, h, inverse].map(|f| f.iter().map(|&a| univariate.field.unsigned(a).into()).gather());
    for (index, [larger, smaller]) in steps.array_windows().enumerate().rev() {
        context.check()?;
        let (full, half) = (Univariate { field: larger, context }, Univariate { field: smaller, context });
        // An error is a multiple of the smaller modulus, so its correction needs only half the digits.
        let divided =
            |error: Dense<PrimePower>| half.trimmed(error.iter().map(|a| a / &smaller.modulus).gather());
        let corrected = |f: Dense<PrimePower>, by: &[Nat]| {
            full.add(f, &by.iter().map(|a| larger.reduce(&(a * &smaller.modulus))).gather::<Vec<_>>())
        };
        let (error, old) =
            (divided(full.sub(f.iter().map(|a| larger.reduce(a)).gather(), &full.mul(&g, &h))), h.clone());
        let residues = Residues::for_length(half, &old, f.len());
        let of_h = residues.mul(&inverse, &residues.rem(&error));
        let of_g = residues.div(&half.sub(error, &half.mul(&of_h, &g)));
        (g, h) = (corrected(g, &of_g), corrected(h, &of_h));
        if index > 0 {
            let correction =
                residues.mul(&inverse, &divided(full.sub(full.one(), &full.mul_mod(&inverse, &g, &h))));
            inverse = corrected(inverse, &correction);
        }
    }
    Ok([lift_halves(g, left, univariate, steps)?, lift_halves(h, right, univariate, steps)?].concat())
}
