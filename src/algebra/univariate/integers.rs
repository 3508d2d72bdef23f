//! What is special to polynomials over the integers.

use super::Univariate;
use crate::algebra::number::crt::IntegerResidues;
use crate::algebra::number::multiprecision::{Gcd, Int, Nat, UnsignedAbs};
use crate::algebra::number::{Ints, SmallPrime};
use crate::error::Result;
use crate::runtime::Gather;

/// Modulo a prime, perhaps with zeros at the end.
pub fn image(f: &[Int], field: SmallPrime) -> Vec<i32> {
    IntegerResidues::of_all(field, f)
}

pub fn primitive_part(f: Vec<Int>) -> Vec<Int> {
    let content =
        f.iter().rev().filter(|a| !a.is_zero()).fold(Nat::ZERO, |content, a| content.gcd(a.unsigned_abs()));
    f.into_iter().map(|a| a / &content).gather()
}

impl Univariate<'_, Ints> {
    /// The least positive factor that leaves no fractions when `f` is divided by `g`; and that multiple of the quotient and
    /// of the remainder.
    pub fn pseudo_division(self, f: &[Int], g: &[Int]) -> Result<(Int, [Vec<Int>; 2])> {
        let [top, reversed] =
            [&f[f.len().min(g.len() - 1)..], g].map(|f| f.iter().rev().cloned().gather::<Vec<_>>());
        let (factor, mut quotient) =
            if top.is_empty() { (Int::ONE, top) } else { self.series_quotient(top, &reversed)? };
        quotient.reverse();
        let low = &f[..f.len().min(g.len() - 1)];
        let mut taken = self.mul(&quotient[..quotient.len().min(low.len())], &g[..low.len()]);
        taken.truncate(low.len());
        let remainder = self.sub(self.scale(low, &factor), &taken);
        Ok((factor, [quotient, remainder]))
    }

    /// By halves, since the inverse of the series would have far longer coefficients.
    fn series_quotient(self, mut f: Vec<Int>, g: &[Int]) -> Result<(Int, Vec<Int>)> {
        self.context.check()?;
        if let [a] = &f[..] {
            let common = a.gcd(&g[0]) * g[0].signum();
            return Ok((&g[0] / &common, vec![a / common]));
        }
        let (length, mut later) = (f.len(), f.split_off(f.len() / 2));
        let (first, mut quotient) = self.series_quotient(f, g)?;
        let taken = self.mul(&quotient, &g[..g.len().min(length)]);
        later.iter_mut().for_each(|a| *a *= &first);
        later.iter_mut().zip(taken.into_iter().skip(quotient.len())).for_each(|(a, b)| *a -= b);
        let (second, mut rest) = self.series_quotient(later, g)?;
        quotient.iter_mut().for_each(|a| *a *= &second);
        quotient.append(&mut rest);
        Ok((first * second, quotient))
    }
}
