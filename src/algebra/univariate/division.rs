//! Division with remainder.

use super::{Dense, Univariate};
use crate::algebra::number::VectorArithmetic;
use crate::runtime::Gather;

/// So few row operations cost less than a dot product for each coefficient. Euclid's steps mostly have two.
const SHORT_QUOTIENT: usize = 4;

impl<F: VectorArithmetic> Univariate<'_, F> {
    /// Leaves the remainder, and gives the quotient. The divisor's leading coefficient is a unit.
    pub(super) fn reduce_in_place(self, f: &mut Dense<F>, g: &[F::Element]) -> Dense<F> {
        let (field, degree) = (self.field, g.len() - 1);
        if f.len() <= degree {
            return Vec::new();
        }
        if f.len() - degree > SHORT_QUOTIENT {
            let quotient;
            (quotient, *f) = self.long_division(f, g);
            return quotient;
        }
        let (inverse, mut quotient) = (self.inverse_of_lead(g), vec![field.zero(); f.len() - degree]);
        let subtract = field.row_subtraction(self.context.instructions());
        for power in (0..quotient.len()).rev() {
            quotient[power] = field.mul(&f[power + degree], &inverse);
            subtract(&mut f[power..], g, &quotient[power]);
        }
        *f = self.trimmed(std::mem::take(f));
        quotient
    }

    fn inverse_of_lead(self, g: &[F::Element]) -> F::Element {
        let (one, lead) = (self.field.one(), &g[g.len() - 1]);
        if *lead == one { one } else { self.field.div_rem(&one, lead).0 }
    }

    /// By a divisor whose leading coefficient is a unit.
    pub fn div_rem(self, f: &[F::Element], g: &[F::Element]) -> (Dense<F>, Dense<F>) {
        let mut rest = f.to_vec();
        (self.reduce_in_place(&mut rest, g), rest)
    }

    fn divides_by_series(self, f: &[F::Element], g: &[F::Element]) -> bool {
        self.field.convolves_fast((f.len() + 1).saturating_sub(g.len()).min(g.len()) / 4)
    }

    fn long_division(self, f: &[F::Element], g: &[F::Element]) -> (Dense<F>, Dense<F>) {
        if self.divides_by_series(f, g) {
            let quotient = self.div(f, g);
            let remainder = self.remainder_after(f, g, &quotient);
            return (quotient, remainder);
        }
        let (field, degree) = (self.field, g.len() - 1);
        let (inverse, mut quotient) = (self.inverse_of_lead(g), vec![field.zero(); f.len() - degree]);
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
        if self.divides_by_series(f, g) {
            return self.quotient_by_series(f, g, &self.reversed_inverse(g, f.len() + 1 - g.len()));
        }
        self.div_rem(f, g).0
    }

    pub fn rem(self, f: &[F::Element], g: &[F::Element]) -> Dense<F> {
        self.div_rem(f, g).1
    }

    pub fn mul_mod(self, f: &[F::Element], g: &[F::Element], modulus: &[F::Element]) -> Dense<F> {
        self.rem(&self.mul(f, g), modulus)
    }

    fn truncated_product(self, f: &[F::Element], g: &[F::Element], terms: usize) -> Dense<F> {
        let mut product = self.mul(&f[..f.len().min(terms)], &g[..g.len().min(terms)]);
        product.resize(terms, self.field.zero());
        product
    }

    /// So many terms of the inverse of the reversed polynomial, by Newton's iteration.
    pub(super) fn reversed_inverse(self, g: &[F::Element], length: usize) -> Dense<F> {
        let reversed: Dense<F> = g.iter().rev().take(length).cloned().gather();
        let (mut inverse, mut known) = (vec![self.field.div_rem(&self.field.one(), &reversed[0]).0], 1);
        for shift in (0..length.next_power_of_two().ilog2()).rev() {
            let next = length.div_ceil(1 << shift);
            let error = self.truncated_product(&reversed, &inverse, next);
            let correction = self.truncated_product(&inverse, &error[known..], next - known);
            inverse.extend(correction.iter().map(|a| self.field.neg(a)));
            known = next;
        }
        inverse
    }

    /// The reversed quotient is a product of power series, one of them the inverse of the reversed divisor.
    pub(super) fn quotient_by_series(
        self,
        f: &[F::Element],
        g: &[F::Element],
        inverse: &[F::Element],
    ) -> Dense<F> {
        let length = f.len() + 1 - g.len();
        let mut quotient = self.truncated_product(
            &f.iter().rev().take(length).cloned().collect::<Dense<F>>(),
            inverse,
            length,
        );
        quotient.reverse();
        self.trimmed(quotient)
    }

    pub(super) fn remainder_after(
        self,
        f: &[F::Element],
        g: &[F::Element],
        quotient: &[F::Element],
    ) -> Dense<F> {
        self.sub(f[..g.len() - 1].to_vec(), &self.truncated_product(quotient, g, g.len() - 1))
    }
}

#[test]
fn fast_products_and_quotients_agree_with_the_plain_ones() {
    use crate::algebra::number::axioms::random_integer;
    use crate::algebra::number::multiprecision::Nat;
    use crate::algebra::number::{Domain, Ints, PrimePower};

    let (mut random, context) = (crate::runtime::Random::new(3), &crate::runtime::Context::default());
    let field = &PrimePower::new(Nat::from(7u8).pow(50));
    let (plain, fast) = (Univariate { field: &Ints, context }, Univariate { field, context });
    let reduced = |f: &Dense<Ints>| fast.trimmed(f.iter().map(|a| field.reduce_signed(a)).collect());
    for (m, n) in (0..70).step_by(3).flat_map(|m| (0..40).step_by(3).map(move |n| (m, n))) {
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
