//! Hensel's lifting of factors from a prime to a power of it.

use crate::algebra::number::multiprecision::{Int, Nat};
use crate::algebra::number::{Domain, PrimePower, SmallPrime};
use crate::algebra::univariate::{Dense, Univariate};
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
        std::iter::successors(Some(exponent), |&exponent| (exponent > 2).then(|| exponent.div_ceil(2)));
    let mut steps: Vec<_> =
        exponents.map(|exponent| PrimePower::new(Nat::from(field.modulus()).pow(exponent))).gather();
    let top = &steps[0];
    let f: Vec<_> = f.iter().map(|a| top.reduce_signed(a)).gather();
    let monic = Univariate { field: top, context }.scale(&f, &top.div_rem(&Nat::ONE, &f[f.len() - 1]).0);
    let lifted = lift_halves(monic, factors, Univariate { field: &field, context }, &steps)?;
    Ok((steps.swap_remove(0), lifted))
}

/// `steps` are the moduli, from the largest, each at most the square of the next.
fn lift_halves(
    f: Dense<PrimePower>,
    factors: &[Vec<i32>],
    univariate: Univariate<'_, SmallPrime>,
    steps: &[PrimePower],
) -> Result<Vec<Dense<PrimePower>>> {
    if factors.len() == 1 {
        return Ok(vec![f]);
    }
    let (left, right) = factors.split_at(factors.len() / 2);
    let (g, h) = (univariate.product(left), univariate.product(right));
    let inverse = univariate.inverse_mod(&g, &h).expect("the factors are coprime");
    let [mut g, mut h, mut inverse]: [Dense<PrimePower>; 3] =
        [g, h, inverse].map(|f| f.iter().map(|&a| univariate.field.unsigned(a).into()).gather());
    for (index, field) in steps.iter().enumerate().rev() {
        univariate.context.check()?;
        let (step, f): (_, Vec<_>) =
            (Univariate { field, context: univariate.context }, f.iter().map(|a| field.reduce(a)).gather());
        let correction = step.mul_mod(&inverse, &step.rem(&f, &h), &h);
        h = step.add(h, &correction);
        g = step.div(&f, &h);
        if index > 0 {
            let correction =
                step.mul_mod(&inverse, &step.sub(step.one(), &step.mul_mod(&inverse, &g, &h)), &h);
            inverse = step.add(inverse, &correction);
        }
    }
    Ok([lift_halves(g, left, univariate, steps)?, lift_halves(h, right, univariate, steps)?].concat())
}
