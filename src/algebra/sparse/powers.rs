//! Powers: by squaring, unless the base or the characteristic allows better.

use super::integral::operands;
use super::layout::{Bounds, Coordinates, Layout};
use super::long_product::{Piece, spread};
use super::size::simplex;
use super::{Poly, PolyOver, PolyRing};
use crate::algebra::monomial::{self, Monomial};
use crate::algebra::number::Domain;
use crate::algebra::number::multiprecision::{Int, Nat};
use crate::error::Result;
use crate::runtime::{Context, Gather};

/// To convert a term to integers and back takes as long as so many of their products.
const TERM_OVERHEAD: usize = 40;
/// A recurrence of up to so many terms beats transforms, once the exponent makes the coefficients long.
const LONGEST_RECURRENCE: usize = 24;
const LEAST_RECURRENT_EXPONENT: u32 = 32;

impl<F: Domain> PolyRing<'_, F> {
    pub fn pow(self, f: &PolyOver<F>, exponent: u32, context: &Context) -> Result<PolyOver<F>> {
        if exponent == 0 {
            return Ok(self.one());
        }
        let raise = |m: &[u32]| -> Result<Monomial> {
            m.iter().map(|&e| monomial::exponent(u64::from(e) * u64::from(exponent))).collect()
        };
        match f.len() {
            0 => return Ok(self.zero()),
            1 => {
                let coefficient = self.field.pow(f.leading_coefficient(), exponent);
                return Ok(Poly::term(&raise(f.leading_monomial())?, coefficient).without_zeros(self.field));
            }
            // An overflow is certain if any term has one, so report it before the work.
            _ => f.monomials().try_for_each(|m| raise(m).map(drop))?,
        }
        if let Some(power) = self.frobenius_power(f, exponent, context)? {
            return Ok(power);
        }
        let volume = || Bounds::of(&f.monomials().gather::<Vec<_>>(), self.variables).volume(exponent);
        if exponent > 2
            && self.field.cancels_up_to(exponent)
            && simplex(exponent.into(), f.len() - 1) < 4.0 * volume()
        {
            return self.binomial_power(f, exponent, context);
        }
        if let Some(power) = self.recurrent_power(f, exponent, context)? {
            return Ok(power);
        }
        let (mut power, overhead) =
            (f.clone(), if self.field.integer_form().is_some() { TERM_OVERHEAD } else { 0 });
        for bit in (0..exponent.ilog2()).rev() {
            let half = exponent >> (bit + 1);
            // Squaring costs the square of the length, unless it is dense; in many variables, one factor at a time is less.
            let dense = || {
                Bounds::of(&power.monomials().gather::<Vec<_>>(), self.variables).volume(1)
                    < (power.len() * half as usize) as f64
            };
            if power.len() / 4 <= half as usize * (f.len() + overhead) || overhead > 0 && dense() {
                power = self.mul(&power, &power, context)?;
            } else {
                for _ in 0..half {
                    power = self.mul(&power, f, context)?;
                }
            }
            if exponent >> bit & 1 == 1 {
                power = self.mul(&power, f, context)?;
            }
        }
        Ok(power)
    }

    /// Expands (lead + rest)^n by the binomial theorem. If few terms coincide, the powers of the
    /// rest together are no longer than the result, so the time is near-linear in that.
    fn binomial_power(self, f: &PolyOver<F>, n: u32, context: &Context) -> Result<PolyOver<F>> {
        let field = self.field;
        let rest = self.sub(f, &Poly::term(f.leading_monomial(), f.leading_coefficient().clone()));
        let (mut terms, mut powers_of_rest) = (Vec::new(), vec![self.one()]);
        let mut factor = field.pow(f.leading_coefficient(), n);
        for k in 0..=n {
            context.check()?;
            let power_of_lead: Monomial = f.leading_monomial().iter().map(|e| e * (n - k)).collect();
            terms.push(Poly::term(&power_of_lead, factor.clone()));
            if k < n {
                powers_of_rest.push(self.mul(&powers_of_rest[k as usize], &rest, context)?);
                let divisor = field.mul(&field.integer(&(k + 1).into()), f.leading_coefficient());
                factor = field.div_rem(&field.mul(&factor, &field.integer(&(n - k).into())), &divisor).0;
            }
        }
        self.sum_of_products(
            &terms.iter().zip(&powers_of_rest).map(<[_; 2]>::from).gather::<Vec<_>>(),
            context,
        )
    }

    /// Over GF(p), a p-th power only multiplies the exponents. `None` over anything else, or below p.
    fn frobenius_power(
        self,
        f: &PolyOver<F>,
        exponent: u32,
        context: &Context,
    ) -> Result<Option<PolyOver<F>>> {
        let modulus = self
            .field
            .integer_form()
            .filter(|form| !form.has_zero_divisors())
            .and_then(|form| form.integer_modulus());
        let Some(p) = modulus.and_then(|p| u32::try_from(p).ok()).filter(|&p| p <= exponent) else {
            return Ok(None);
        };
        let high =
            self.map_monomials(&self.pow(f, exponent / p, context)?, |m| m.iter().map(|e| e * p).collect());
        self.mul(&high, &self.pow(f, exponent % p, context)?, context).map(Some)
    }

    /// For g = f^n, the equation f g' = n f' g gives each coefficient from those before (Miller). `None` unless the base
    /// is short and dense, and the characteristic is 0.
    fn recurrent_power(self, f: &PolyOver<F>, n: u32, context: &Context) -> Result<Option<PolyOver<F>>> {
        let suits = f.len() <= LONGEST_RECURRENCE && n >= LEAST_RECURRENT_EXPONENT;
        let Some(form) = self.field.integer_form().filter(|form| suits && form.integer_modulus().is_none())
        else {
            return Ok(None);
        };
        let (base, denominator) = operands(&[f], form);
        let own = Bounds::of(&base.monomials, self.variables);
        let bounds = own.of_power(n);
        let is_dense = |layout: &Layout| {
            own.varying() <= 2
                && layout.size as f64 <= (f.len().pow(2) as f64) * f64::from(n).powi(own.varying() as i32)
        };
        let Some(layout) = Layout::new(&bounds, self.order).filter(is_dense) else { return Ok(None) };
        context.reserve(layout.size as usize * size_of::<Int>())?;
        let terms: Vec<(usize, Int)> =
            spread(&base, &layout, &own).into_iter().enumerate().filter(|(_, a)| !a.is_zero()).collect();
        let ((lowest, first), n) = (&terms[0], n as usize);
        let mut power = vec![first.pow(n)];
        for place in 1..=n * (terms[terms.len() - 1].0 - lowest) {
            context.check()?;
            let summand = |(own, a): &(usize, Int)| {
                let earlier =
                    power.get(place.checked_sub(own - lowest)?).filter(|earlier| !earlier.is_zero())?;
                Some(a * (((n + 1) * (own - lowest)) as i64 - place as i64) * earlier)
            };
            power.push(terms[1..].iter().filter_map(summand).sum::<Int>() / (first * place));
        }
        let (mut piece, mut coordinates) = (Piece::default(), Coordinates::new());
        for (place, a) in power.into_iter().enumerate().rev().filter(|(_, a)| !a.is_zero()) {
            layout.at_place(place + n * lowest, &bounds, &mut coordinates);
            piece.push(&coordinates, a);
        }
        let power = self.of_piece(piece, &form.elements(Int::ONE, Nat::pow(&denominator, n)));
        Ok(Some(if layout.keeps_order { power } else { self.reorder(&power) }))
    }
}
