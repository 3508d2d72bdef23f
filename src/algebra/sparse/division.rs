//! Schoolbook division by a list: the largest term goes first, to the first divisor that fits. Where
//! coefficients leave a remainder, that goes on to the next divisor.

use super::{Poly, PolyOver, PolyRing};
use crate::algebra::monomial::{self, Monomial, Order};
use crate::algebra::number::Domain;
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};
use std::borrow::Borrow;
use std::cmp::Ordering;
use std::collections::BTreeMap;

/// A monomial that sorts by its ring's order.
struct Ranked<'a>(Monomial, &'a Order);

impl Ord for Ranked<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.1.compare(&self.0, &other.0)
    }
}

impl PartialOrd for Ranked<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ranked<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl Eq for Ranked<'_> {}

/// The monomials that are still to be divided, each with a slot for its coefficient. It holds no
/// coefficients, so that the tree is compiled once.
struct Pending<'a> {
    order: &'a Order,
    slots: BTreeMap<Ranked<'a>, usize>,
    vacant: Vec<usize>,
}

impl Pending<'_> {
    /// A new monomial gets a vacant slot, or else the next one.
    fn slot(&mut self, monomial: Monomial) -> usize {
        let next = self.slots.len();
        *self.slots.entry(Ranked(monomial, self.order)).or_insert_with(|| self.vacant.pop().unwrap_or(next))
    }

    fn pop_largest(&mut self) -> Option<(Monomial, usize)> {
        let (Ranked(largest, _), slot) = self.slots.pop_last()?;
        self.vacant.push(slot);
        Some((largest, slot))
    }
}

/// Hears of a term of a quotient, with the index of its divisor.
type Record<'a, E> = &'a mut dyn FnMut(usize, &[u32], E);

impl<F: Domain> PolyRing<'_, F> {
    /// The remainder. If only a zero remainder is of interest, the first term of another is enough.
    fn run_division(
        self,
        f: &PolyOver<F>,
        divisors: &[&PolyOver<F>],
        only_zero: bool,
        context: &Context,
        record: Record<'_, F::Element>,
    ) -> Result<PolyOver<F>> {
        let field = self.field;
        let (mut pending, mut coefficients) = (
            Pending { order: self.order, slots: BTreeMap::new(), vacant: Vec::new() },
            f.coefficients().to_vec(),
        );
        for m in f.monomials() {
            pending.slot(m.into());
        }
        let mut remainder = self.zero();
        while let Some((largest, slot)) = pending.pop_largest() {
            let mut coefficient = std::mem::replace(&mut coefficients[slot], field.zero());
            for (index, divisor) in divisors.iter().enumerate() {
                if field.is_zero(&coefficient) {
                    break;
                }
                if divisor.is_zero() || !monomial::divides(divisor.leading_monomial(), &largest) {
                    continue;
                }
                let factor;
                (factor, coefficient) = field.div_rem(&coefficient, divisor.leading_coefficient());
                if field.is_zero(&factor) {
                    continue;
                }
                context.spend(divisor.len())?;
                let (multiplier, negated) =
                    (monomial::quotient(&largest, divisor.leading_monomial()), field.neg(&factor));
                for (m, a) in divisor.terms().skip(1) {
                    let change = field.mul(a, &negated);
                    match coefficients.get_mut(pending.slot(monomial::product(m, &multiplier)?)) {
                        Some(sum) if field.is_zero(sum) => *sum = change,
                        Some(sum) => *sum = field.add(sum, &change),
                        None => coefficients.push(change),
                    }
                }
                record(index, &multiplier, factor);
            }
            if !field.is_zero(&coefficient) {
                remainder.push(&largest, coefficient);
                if only_zero {
                    break;
                }
            }
        }
        Ok(remainder)
    }

    pub fn remainder(
        self,
        f: &PolyOver<F>,
        divisors: &[impl Borrow<PolyOver<F>>],
        context: &Context,
    ) -> Result<PolyOver<F>> {
        self.run_division(f, &borrowed(divisors), false, context, &mut |_, _, _| ())
    }

    /// The quotients, one a divisor, and the remainder.
    pub fn divide(
        self,
        f: &PolyOver<F>,
        divisors: &[impl Borrow<PolyOver<F>>],
        context: &Context,
    ) -> Result<(Vec<PolyOver<F>>, PolyOver<F>)> {
        if let [g] = divisors
            && let Some([quotient, remainder]) = self.dense_division(f, g.borrow(), context)?
        {
            return Ok((vec![quotient], remainder));
        }
        let mut quotients = vec![Poly::zero(self.variables); divisors.len()];
        let remainder = self.run_division(f, &borrowed(divisors), false, context, &mut |index, m, a| {
            quotients[index].push(m, a)
        })?;
        Ok((quotients, remainder))
    }

    pub fn divide_exactly(self, f: &PolyOver<F>, g: &PolyOver<F>, context: &Context) -> Result<PolyOver<F>> {
        self.exact_quotient(f, g, context)?.ok_or(Error::InexactDivision)
    }

    /// `None` if the division leaves a remainder.
    pub fn exact_quotient(
        self,
        f: &PolyOver<F>,
        g: &PolyOver<F>,
        context: &Context,
    ) -> Result<Option<PolyOver<F>>> {
        if g.is_zero() {
            return Err(Error::DivisionByZero);
        }
        if g.is_constant()
            && let Some(inverse) = self.field.exact_quotient(&self.field.one(), g.leading_coefficient())
        {
            return Ok(Some(self.scale(f, &inverse)));
        }
        if let Some(quotient) = self.long_quotient(f, g, context)? {
            return Ok(quotient);
        }
        let mut quotient = self.zero();
        let remainder = self.run_division(f, &[g], true, context, &mut |_, m, a| quotient.push(m, a))?;
        Ok(remainder.is_zero().then_some(quotient))
    }
}

fn borrowed<P>(divisors: &[impl Borrow<P>]) -> Vec<&P> {
    divisors.iter().map(Borrow::borrow).gather()
}
