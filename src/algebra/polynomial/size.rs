//! Refuses a power or a product that no machine could hold, before any work is done on it.

use super::Polynomial;
use crate::algebra::door::AnyPoly;
use crate::algebra::monomial::independent_rows;
use crate::algebra::number::integer::{MAX_BITS, check_bits};
use crate::error::{Error, Result};
use crate::runtime::Context;
use num_traits::ToPrimitive;

const MAX_TERMS: f64 = 1e9;
const MAX_BYTES: f64 = (1u64 << 40) as f64;
/// So many terms are enough to tell roughly in how many directions a polynomial extends.
const SAMPLE: usize = 24;

/// The number of monomials of degree at most `n` in so many variables.
fn simplex(n: u64, dimension: usize) -> f64 {
    (1..=dimension).map(|k| (n as f64 + k as f64) / k as f64).product()
}

impl Polynomial {
    /// Of a coefficient that is a number; one with parameters counts as its first terms.
    fn coefficient_bits(&self, term: usize) -> u64 {
        match self.terms_any() {
            AnyPoly::SmallPrime(_) => 31,
            AnyPoly::Rationals(f) => {
                f.coefficients()[term].numer().bits() + f.coefficients()[term].denom().bits()
            }
            AnyPoly::BigPrime(f) | AnyPoly::Integers(f) => f.coefficients()[term].bits() + 1,
            AnyPoly::Fractions(f) => {
                let fraction = &f.coefficients()[term];
                64 * (fraction.numerator.weight() + fraction.denominator.weight()) as u64
            }
        }
    }

    /// Roughly how many words this takes, judged from three terms.
    pub(crate) fn weight(&self) -> usize {
        let Some(last) = self.term_count().checked_sub(1) else { return 1 };
        let bits = [0, last / 2, last].map(|term| self.coefficient_bits(term)).into_iter().fold(0, u64::max);
        self.term_count().saturating_mul(1 + bits as usize / 64)
    }

    /// Repeated squaring would otherwise double a coefficient without end.
    pub(super) fn check_square(&self) -> Result<()> {
        let grows = !self.is_zero() && self.ring.coefficients().are_numbers();
        check_bits(if grows {
            2 * self.coefficient_bits(0).max(self.coefficient_bits(self.term_count() - 1))
        } else {
            0
        })
    }

    /// The exponents of a power fill at least a simplex of the dimension of this polynomial's, but for
    /// rare cancellations. Modulo p that holds for each digit of the exponent.
    pub(super) fn check_power(&self, exponent: u32, context: &Context) -> Result<()> {
        let (count, coefficients) = (self.term_count(), self.ring.coefficients());
        if count == 0 || exponent < 2 {
            return Ok(());
        }
        let growth = |term| self.coefficient_bits(term).saturating_sub(2) as f64 + (count as f64).log2();
        let bits = if coefficients.are_numbers() {
            growth(0).max(growth(count - 1)) * f64::from(exponent)
        } else {
            0.0
        };
        let bytes_a_term = bits / 16.0 + 4.0 * (1 + self.ring.names().len()) as f64;
        if bits < MAX_BITS as f64 && simplex(exponent.into(), count.min(SAMPLE) - 1) * bytes_a_term < 1e7 {
            return Ok(());
        }
        let step = |term: usize| {
            self.exponents(term)
                .iter()
                .zip(self.exponents(0))
                .map(|(&a, &b)| i64::from(a) - i64::from(b))
                .collect()
        };
        let dimension =
            independent_rows(&(1..count).step_by(count.div_ceil(SAMPLE)).map(step).collect::<Vec<_>>()).len();
        let terms = match coefficients.characteristic().to_u64() {
            Some(0) => simplex(exponent.into(), dimension),
            // With zero divisors a power may even vanish.
            _ if !coefficients.is_field() => 1.0,
            prime => {
                let base = prime.unwrap_or(u64::MAX);
                let digits = std::iter::successors(Some(u64::from(exponent)), |rest| {
                    Some(rest / base).filter(|rest| *rest > 0)
                });
                digits.map(|rest| simplex(rest % base, dimension)).product()
            }
        };
        if terms > MAX_TERMS {
            return Err(Error::TooLarge(format!(
                "this power would have about {terms:.0e} terms, and the limit is {MAX_TERMS:.0e}"
            )));
        }
        check_bits(bits as u64)?;
        if terms * bytes_a_term > MAX_BYTES {
            return Err(Error::TooLarge(format!(
                "this power would take about {:.0e} bytes, and the limit is 2^40",
                terms * bytes_a_term
            )));
        }
        context.reserve((terms * bytes_a_term) as usize)
    }
}
