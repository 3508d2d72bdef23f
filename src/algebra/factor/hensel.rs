//! Dense polynomials modulo a large integer, and Hensel's lifting of factors to a power of a prime.

use super::dense::Univariate;
use crate::algebra::number::SmallPrime;
use crate::algebra::number::multiprecision::{BitTest, ConstDivisor, Int, Nat, RemEuclid, Word};
use crate::error::Result;
use crate::runtime::Context;

/// Residues from the constant on. The last may be zero.
pub type Residues = Vec<Nat>;

pub struct Modulo {
    pub modulus: Nat,
    divisor: ConstDivisor,
}

impl Modulo {
    pub fn new(modulus: Nat) -> Self {
        Self { divisor: ConstDivisor::new(modulus.clone()), modulus }
    }

    pub fn reduce(&self, f: &[Int]) -> Residues {
        let modulus = Int::from(self.modulus.clone());
        f.iter().map(|a| a.rem_euclid(&modulus)).collect()
    }

    /// The integer of least size in a class.
    pub fn balanced(&self, a: Nat) -> Int {
        let a = a % &self.divisor;
        if &a << 1 > self.modulus { Int::from(a) - &self.modulus } else { a.into() }
    }

    /// As one product of integers, by Kronecker's substitution. The factors must be reduced.
    pub fn mul(&self, f: &[Nat], g: &[Nat]) -> Residues {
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
        let mut residues: Residues =
            product.as_words().chunks(slot).map(|slot| Nat::from_words(slot) % &self.divisor).collect();
        residues.resize((f.len() + g.len()).saturating_sub(1), Nat::ZERO);
        residues
    }

    fn combine(
        &self,
        f: &[Nat],
        g: &[Nat],
        length: usize,
        operation: impl Fn(&Nat, &Nat) -> Nat,
    ) -> Residues {
        let at =
            |power: usize| operation(f.get(power).unwrap_or(&Nat::ZERO), g.get(power).unwrap_or(&Nat::ZERO));
        (0..length).map(at).map(|a| if a >= self.modulus { a - &self.modulus } else { a }).collect()
    }

    /// The first so many coefficients of the sum.
    fn add(&self, f: &[Nat], g: &[Nat], length: usize) -> Residues {
        self.combine(f, g, length, |a, b| a + b)
    }

    fn sub(&self, f: &[Nat], g: &[Nat], length: usize) -> Residues {
        self.combine(f, g, length, |a, b| a + &self.modulus - b)
    }

    /// By a monic divisor, through Newton's inverse of its reverse.
    pub fn div_rem(&self, f: &[Nat], g: &[Nat]) -> (Residues, Residues) {
        let (degree, length) = (g.len() - 1, (f.len() + 1).saturating_sub(g.len()));
        let reversed = |f: &[Nat]| f.iter().rev().take(length).cloned().collect::<Residues>();
        let (divisor, mut inverse) = (reversed(g), vec![Nat::ONE]);
        while inverse.len() < length {
            let next = length.min(2 * inverse.len());
            let error = self.sub(&[Nat::ONE], &self.mul(&divisor[..next.min(divisor.len())], &inverse), next);
            inverse = self.add(&inverse, &self.mul(&inverse, &error), next);
        }
        let mut quotient = self.mul(&reversed(f), &inverse);
        quotient.truncate(length);
        quotient.reverse();
        let remainder = self.sub(f, &self.mul(&quotient, g), degree);
        (quotient, remainder)
    }

    pub fn derivative(&self, f: &[Nat]) -> Residues {
        f.iter().enumerate().skip(1).map(|(power, a)| a * power % &self.divisor).collect()
    }

    pub fn scale(&self, f: &[Nat], factor: &Nat) -> Residues {
        f.iter().map(|a| a * factor % &self.divisor).collect()
    }
}

/// The monic factors of `f` modulo a power of a prime, from coprime ones modulo the prime.
pub fn lift(
    f: &[Int],
    factors: &[Vec<i32>],
    field: SmallPrime,
    exponent: usize,
    context: &Context,
) -> Result<(Modulo, Vec<Residues>)> {
    let exponents =
        std::iter::successors(Some(exponent), |&exponent| (exponent > 2).then(|| exponent.div_ceil(2)));
    let mut steps: Vec<Modulo> =
        exponents.map(|exponent| Modulo::new(Nat::from(field.modulus()).pow(exponent))).collect();
    let (top, f) = (&steps[0], steps[0].reduce(f));
    let inverse = top
        .divisor
        .reduce(f[f.len() - 1].clone())
        .inv()
        .expect("the prime does not divide the lead")
        .residue();
    let lifted =
        lift_halves(top.scale(&f, &inverse), factors, Univariate { field: &field, context }, &steps)?;
    Ok((steps.swap_remove(0), lifted))
}

/// `steps` are the moduli, from the largest, each at most the square of the next.
fn lift_halves(
    f: Residues,
    factors: &[Vec<i32>],
    line: Univariate<'_, SmallPrime>,
    steps: &[Modulo],
) -> Result<Vec<Residues>> {
    if factors.len() == 1 {
        return Ok(vec![f]);
    }
    let (left, right) = factors.split_at(factors.len() / 2);
    let (g, h) = (line.product(left), line.product(right));
    let inverse = line.inverse_mod(&g, &h).expect("the factors are coprime");
    let [mut g, mut h, mut inverse]: [Residues; 3] =
        [g, h, inverse].map(|f| f.iter().map(|&a| line.field.unsigned(a).into()).collect());
    for (index, step) in steps.iter().enumerate().rev() {
        line.context.check()?;
        let (f, modulo) = (step.scale(&f, &Nat::ONE), |f: &[Nat], h: &[Nat]| step.div_rem(f, h).1);
        h = step.add(&h, &modulo(&step.mul(&inverse, &modulo(&f, &h)), &h), h.len());
        g = step.div_rem(&f, &h).0;
        if index > 0 {
            let error = step.sub(&[Nat::ONE], &modulo(&step.mul(&inverse, &g), &h), h.len() - 1);
            inverse = step.add(&inverse, &modulo(&step.mul(&inverse, &error), &h), h.len() - 1);
        }
    }
    Ok([lift_halves(g, left, line, steps)?, lift_halves(h, right, line, steps)?].concat())
}
