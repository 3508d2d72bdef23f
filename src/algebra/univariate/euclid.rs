//! Euclid's algorithm over a field, and what follows from it.

use super::{Dense, Univariate};
use crate::algebra::number::DenseField;
use crate::error::Result;
use crate::runtime::Gather;

impl<F: DenseField> Univariate<'_, F> {
    pub fn monic(self, f: &[F::Element]) -> Dense<F> {
        f.last().map_or_else(Vec::new, |lead| self.scale(f, &self.field.inverse(lead)))
    }

    /// Monic, or zero.
    pub fn gcd(self, f: &[F::Element], g: &[F::Element]) -> Result<Dense<F>> {
        let (mut f, mut g) = (f.to_vec(), g.to_vec());
        while !g.is_empty() {
            self.context.check()?;
            self.reduce_in_place(&mut f, &g);
            std::mem::swap(&mut f, &mut g);
            if self.gains_by_halves(g.len() / 4) {
                [f, g] = self.half_gcd(&f, &g)?.1;
            }
        }
        Ok(self.monic(&f))
    }

    /// `None` if the two have a common factor.
    pub fn inverse_mod(self, f: &[F::Element], modulus: &[F::Element]) -> Option<Dense<F>> {
        let (mut previous, mut rest) = (modulus.to_vec(), self.rem(f, modulus));
        let (mut previous_cofactor, mut cofactor) = (Vec::new(), self.one());
        while rest.len() > 1 {
            let quotient = self.reduce_in_place(&mut previous, &rest);
            let next = self.sub_product(previous_cofactor, &quotient, &cofactor);
            (previous, rest, previous_cofactor, cofactor) = (rest, previous, cofactor, next);
        }
        rest.first().map(|unit| self.scale(&cofactor, &self.field.inverse(unit)))
    }

    pub fn is_separable(self, f: &[F::Element]) -> Result<bool> {
        Ok(self.gcd(f, &self.derivative(f))?.len() == 1)
    }

    /// The monic product of the distinct factors, in characteristic 0 or over a finite field.
    pub fn squarefree_part(self, f: &[F::Element]) -> Result<Dense<F>> {
        let (mut part, mut rest) = (self.one(), self.monic(f));
        while rest.len() > 1 {
            let repeated = self.gcd(&rest, &self.derivative(&rest))?;
            if repeated.len() == rest.len() {
                // The derivative vanishes, so this is a p-th power.
                let p = (2..).find(|&p| !self.field.cancels_up_to(p)).unwrap_or(1);
                rest = rest.iter().step_by(p as usize).map(|a| self.field.frobenius_root(a)).gather();
                continue;
            }
            let simple = self.div(&rest, &repeated);
            part = self.mul(&part, &self.div(&simple, &self.gcd(&simple, &part)?));
            // In characteristic 0 every factor has been met by now.
            rest = if self.field.cancels_up_to(rest.len() as u32) { self.one() } else { repeated };
        }
        Ok(part)
    }

    /// Of two polynomials that are not zero.
    pub fn resultant(self, f: &[F::Element], g: &[F::Element]) -> Result<F::Element> {
        let (field, mut f, mut g, mut value) = (self.field, f.to_vec(), g.to_vec(), self.field.one());
        while g.len() > 1 {
            self.context.check()?;
            let length = f.len();
            self.reduce_in_place(&mut f, &g);
            if f.is_empty() {
                return Ok(field.zero());
            }
            value = field.mul(&value, &field.pow(&g[g.len() - 1], (length - f.len()) as u32));
            if length.is_multiple_of(2) && g.len().is_multiple_of(2) {
                value = field.neg(&value);
            }
            std::mem::swap(&mut f, &mut g);
        }
        Ok(field.mul(&value, &field.pow(&g[0], f.len() as u32 - 1)))
    }

    /// The monic polynomial of least degree that gives each term of a sequence from those before
    /// (Massey, 1969). It is the true one if the sequence is twice as long as that degree.
    pub fn recurrence(self, sequence: &[F::Element]) -> Result<Dense<F>> {
        let (field, dot, subtract) = (
            self.field,
            self.field.dot_product(self.context.instructions()),
            self.field.row_subtraction(self.context.instructions()),
        );
        let reversed: Vec<_> = sequence.iter().rev().cloned().gather();
        // Both are reversed, and `earlier` failed by `failure`, `lag` terms ago.
        let (mut current, mut earlier, mut failure, mut lag, mut degree) =
            (self.one(), self.one(), field.one(), 1, 0);
        for term in 0..sequence.len() {
            self.context.check()?;
            let error = dot(&current, &reversed[sequence.len() - 1 - term..]);
            if !field.is_zero(&error) {
                let before = (2 * degree <= term).then(|| current.clone());
                current.resize(current.len().max(earlier.len() + lag), field.zero());
                subtract(&mut current[lag..], &earlier, &field.div(&error, &failure));
                if let Some(before) = before {
                    (earlier, failure, lag, degree) = (before, error, 0, term + 1 - degree);
                }
            }
            lag += 1;
        }
        current.resize(degree + 1, field.zero());
        current.reverse();
        Ok(current)
    }
}
