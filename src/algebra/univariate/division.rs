//! Division with remainder, and arithmetic modulo a polynomial.

use super::{Dense, Univariate};
use crate::algebra::number::VectorArithmetic;
use crate::error::Result;
use crate::runtime::Gather;
use num_bigint::BigUint;

/// So few row operations cost less than a dot product for each coefficient. Euclid's steps mostly have two.
const SHORT_QUOTIENT: usize = 4;

impl<F: VectorArithmetic> Univariate<'_, F> {
    /// By a divisor whose leading coefficient is a unit.
    pub fn div_rem(self, f: &[F::Element], g: &[F::Element]) -> (Dense<F>, Dense<F>) {
        let (field, degree) = (self.field, g.len() - 1);
        if f.len() <= degree {
            return (Vec::new(), f.to_vec());
        }
        let (inverse, mut quotient) =
            (field.div_rem(&field.one(), &g[degree]).0, vec![field.zero(); f.len() - degree]);
        if field.convolves_fast(quotient.len().min(degree) / 4) {
            return self.div_rem_by_series(f, g, &self.reversed_inverse(g, quotient.len()));
        }
        if quotient.len() <= SHORT_QUOTIENT {
            let (mut rest, subtract) = (f.to_vec(), field.row_subtraction(self.context.instructions()));
            for power in (0..quotient.len()).rev() {
                quotient[power] = field.mul(&rest[power + degree], &inverse);
                subtract(&mut rest[power..], g, &quotient[power]);
            }
            return (quotient, self.trimmed(rest));
        }
        let (reversed, dot): (Vec<_>, _) =
            (g.iter().rev().cloned().gather(), field.dot_product(self.context.instructions()));
        for power in (0..quotient.len()).rev() {
            let taken = dot(&quotient[power + 1..], &reversed[1..]);
            quotient[power] = field.mul(&field.add(&f[power + degree], &field.neg(&taken)), &inverse);
        }
        let rest = (0..degree)
            .map(|power| field.add(&f[power], &field.neg(&dot(&quotient, &reversed[degree - power..]))));
        let rest = self.trimmed(rest.gather());
        (quotient, rest)
    }

    pub fn div(self, f: &[F::Element], g: &[F::Element]) -> Dense<F> {
        self.div_rem(f, g).0
    }

    pub fn rem(self, f: &[F::Element], g: &[F::Element]) -> Dense<F> {
        self.div_rem(f, g).1
    }

    pub fn mul_mod(self, f: &[F::Element], g: &[F::Element], modulus: &[F::Element]) -> Dense<F> {
        self.rem(&self.mul(f, g), modulus)
    }

    pub fn pow_mod(
        self,
        base: &[F::Element],
        exponent: &BigUint,
        modulus: &[F::Element],
    ) -> Result<Dense<F>> {
        // Each product is shorter than twice the modulus, so one series serves all the divisions.
        let series =
            self.field.convolves_fast(modulus.len()).then(|| self.reversed_inverse(modulus, modulus.len()));
        let (mut power, base) = (self.rem(&self.one(), modulus), self.rem(base, modulus));
        for bit in (0..exponent.bits()).rev() {
            self.context.check()?;
            power = self.mul(&power, &power);
            power = match &series {
                Some(series) if power.len() >= modulus.len() => {
                    self.div_rem_by_series(&power, modulus, series).1
                }
                _ => self.rem(&power, modulus),
            };
            if exponent.bit(bit) {
                power = self.mul_mod(&power, &base, modulus);
            }
        }
        Ok(power)
    }

    fn truncated_product(self, f: &[F::Element], g: &[F::Element], terms: usize) -> Dense<F> {
        let mut product = self.mul(&f[..f.len().min(terms)], &g[..g.len().min(terms)]);
        product.resize(terms, self.field.zero());
        product
    }

    /// So many terms of the inverse of the reversed polynomial, by Newton's iteration.
    fn reversed_inverse(self, g: &[F::Element], length: usize) -> Dense<F> {
        let reversed: Dense<F> = g.iter().rev().take(length).cloned().gather();
        let (mut inverse, mut known) = (vec![self.field.div_rem(&self.field.one(), &reversed[0]).0], 1);
        while known < length {
            known = length.min(2 * known);
            let error = self.sub(self.one(), &self.truncated_product(&reversed, &inverse, known));
            let correction = self.truncated_product(&inverse, &error, known);
            inverse = self.add(inverse, &correction);
        }
        inverse
    }

    /// The reversed quotient is a product of power series, one of them the inverse of the reversed divisor.
    fn div_rem_by_series(
        self,
        f: &[F::Element],
        g: &[F::Element],
        inverse: &[F::Element],
    ) -> (Dense<F>, Dense<F>) {
        let (length, degree) = (f.len() + 1 - g.len(), g.len() - 1);
        let mut quotient = self.truncated_product(
            &f.iter().rev().take(length).cloned().gather::<Dense<F>>(),
            inverse,
            length,
        );
        quotient.reverse();
        let remainder = self.sub(f[..degree].to_vec(), &self.truncated_product(&quotient, g, degree));
        (self.trimmed(quotient), remainder)
    }
}

#[test]
fn fast_products_and_quotients_agree_with_the_plain_ones() {
    use crate::algebra::number::axioms::random_integer;
    use crate::algebra::number::multiprecision::{Ints, Nat};
    use crate::algebra::number::{Domain, PrimePower};

    let (mut random, context) = (crate::runtime::Random::new(3), &crate::runtime::Context::default());
    let field = &PrimePower::new(Nat::from(7u8).pow(50));
    let (plain, fast) = (Univariate { field: &Ints, context }, Univariate { field, context });
    let reduced = |f: &Dense<Ints>| fast.trimmed(f.iter().map(|a| field.reduce_signed(a)).collect());
    for (m, n) in (0..25).flat_map(|m| (0..12).map(move |n| (m, n))) {
        let mut monic = |degree| {
            (0..degree)
                .map(|_| Ints.integer(&random_integer(&mut random)))
                .chain(plain.one())
                .collect::<Vec<_>>()
        };
        let (f, g) = (monic(m), monic(n));
        let (quotient, remainder) = plain.div_rem(&f, &g);
        assert_eq!(plain.add(plain.mul(&quotient, &g), &remainder), f);
        assert_eq!(fast.mul(&reduced(&f), &reduced(&g)), reduced(&plain.mul(&f, &g)));
        assert_eq!(fast.div_rem(&reduced(&f), &reduced(&g)), (reduced(&quotient), reduced(&remainder)));
    }
}
