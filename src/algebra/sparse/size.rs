//! Refuses a power or a product that no machine could hold, before any work is done on it.

use super::{PolyOver, PolyRing};
use crate::algebra::monomial::independent_rows;
use crate::algebra::number::Measured;
use crate::algebra::number::integer::{MAX_BITS, check_bits};
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};
use num_traits::ToPrimitive;

/// No machine finishes a power with more terms, or holds one with more bytes.
const MAX_TERMS: f64 = 1e9;
const MAX_BYTES: f64 = (1u64 << 40) as f64;
/// A power that cannot be larger needs no closer look.
const HARMLESS_BYTES: f64 = 1e7;
/// So many terms are enough to tell roughly in how many directions a polynomial extends.
const SAMPLE: usize = 24;

/// The number of monomials of degree at most `n` in so many variables.
pub(super) fn simplex(n: u64, dimension: usize) -> f64 {
    (1..=dimension).map(|k| (n as f64 + k as f64) / k as f64).product()
}

impl<F: Measured> PolyRing<'_, F> {
    /// Roughly how many words this takes, judged from three terms.
    pub fn weight(self, f: &PolyOver<F>) -> usize {
        let Some(last) = f.len().checked_sub(1) else { return 1 };
        let bits = [0, last / 2, last]
            .map(|term| self.field.bits(&f.coefficients()[term]))
            .into_iter()
            .fold(0, u64::max);
        f.len().saturating_mul(1 + bits as usize / 64)
    }

    /// Repeated squaring would otherwise double a coefficient without end.
    pub fn check_square(self, f: &PolyOver<F>) -> Result<()> {
        let grows = !f.is_zero() && self.field.grows();
        check_bits(if grows {
            2 * self.field.bits(&f.coefficients()[0]).max(self.field.bits(&f.coefficients()[f.len() - 1]))
        } else {
            0
        })
    }

    /// The exponents of a power fill at least a simplex of the dimension of this polynomial's, but for
    /// rare cancellations. Modulo p that holds for each digit of the exponent.
    pub fn check_power(self, f: &PolyOver<F>, exponent: u32, context: &Context) -> Result<()> {
        let (count, coefficients) = (f.len(), self.field);
        if count == 0 || exponent < 2 {
            return Ok(());
        }
        let growth = |term: usize| {
            self.field.bits(&f.coefficients()[term]).saturating_sub(2) as f64 + (count as f64).log2()
        };
        let bits =
            if coefficients.grows() { growth(0).max(growth(count - 1)) * f64::from(exponent) } else { 0.0 };
        let bytes_a_term = bits / 16.0 + 4.0 * (1 + self.variables) as f64;
        if bits < MAX_BITS as f64
            && simplex(exponent.into(), count.min(SAMPLE) - 1) * bytes_a_term < HARMLESS_BYTES
        {
            return Ok(());
        }
        let step = |term: usize| {
            f.monomial(term).iter().zip(f.monomial(0)).map(|(&a, &b)| i64::from(a) - i64::from(b)).gather()
        };
        let dimension =
            independent_rows(&(1..count).step_by(count.div_ceil(SAMPLE)).map(step).gather::<Vec<_>>()).len();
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
