//! Takes long products and quotients to the integers, where the coefficients allow it, and back.

use super::long_product::{LongProduct, Operands, Piece};
use super::long_quotient::{Quotient, divide_modulo, long_quotient};
use super::{Monomials, Poly, PolyOver, PolyRing};
use crate::algebra::number::multiprecision::{Int, Nat};
use crate::algebra::number::{Domain, IntegerForm, Ints};
use crate::algebra::univariate::{Univariate, primitive_part};
use crate::error::Result;
use crate::runtime::{Context, Gather};

/// For fewer products of terms, the setup of keys and arrays costs more than it saves.
const FEWEST_PRODUCTS: usize = 64;
/// So many tasks for each thread are handed out at once.
const TASKS_PER_THREAD: usize = 8;

pub type Factors<'a, F> = [&'a PolyOver<F>; 2];

pub fn operands<'a, E>(polys: &[&'a Poly<E>], form: &dyn IntegerForm<E>) -> (Operands<'a>, Nat) {
    let (integers, denominator) = form.numerators(&polys.iter().map(|f| f.coefficients()).gather::<Vec<_>>());
    let (mut monomials, mut ranges) = (Vec::with_capacity(integers.len()), Vec::new());
    for f in polys {
        ranges.push(monomials.len()..monomials.len() + f.len());
        monomials.extend(f.monomials());
    }
    (Operands { monomials, integers, polys: ranges }, denominator)
}

impl<F: Domain> PolyRing<'_, F> {
    pub(super) fn of_piece(self, piece: Piece, element: &dyn Fn(Int) -> F::Element) -> PolyOver<F> {
        let coefficients = piece.integers.into_iter().map(element).collect();
        Poly { variables: self.variables, monomials: Monomials::Own(piece.exponents), coefficients }
            .without_zeros(self.field)
    }

    /// The sum of the products of pairs, none of which is zero. `None` if the plain way suits them better.
    pub(super) fn long_products(
        self,
        pairs: &[Factors<'_, F>],
        context: &Context,
    ) -> Result<Option<PolyOver<F>>> {
        let products =
            pairs.iter().map(|[f, g]| f.len().saturating_mul(g.len())).fold(0, usize::saturating_add);
        let Some(form) = self.field.integer_form().filter(|_| products >= FEWEST_PRODUCTS) else {
            return Ok(None);
        };
        // The heap has an entry for each group of the left factor, and the inner loop runs along the right one.
        let side = |is_short: bool| {
            operands(
                &pairs
                    .iter()
                    .map(|&[f, g]| if (f.len() <= g.len()) == is_short { f } else { g })
                    .gather::<Vec<_>>(),
                form,
            )
        };
        let (left, right) =
            (side(true), (!pairs.iter().all(|[f, g]| std::ptr::eq(*f, *g))).then(|| side(false)));
        let other = right.as_ref().unwrap_or(&left);
        let element = form.elements(Int::ONE, &left.1 * &other.1);
        let Some((product, mut schedule)) =
            LongProduct::new([&left.0, &other.0], self.variables, self.order, context)?
        else {
            return Ok(None);
        };
        drop((left, right));
        // A short product is one task, and wakes no thread.
        let (mut exponents, mut coefficients, mut round) = (Vec::new(), Vec::new(), 2);
        loop {
            let tasks: Vec<_> = std::iter::from_fn(|| product.next_task(&mut schedule)).take(round).collect();
            let is_last = tasks.len() < round;
            for mut piece in
                context.map(true, tasks, |task| Ok(self.of_piece(product.run(task, context)?, &element)))?
            {
                let Monomials::Own(own) = &mut piece.monomials else {
                    unreachable!("a piece has its own monomials")
                };
                if coefficients.is_empty() {
                    (exponents, coefficients) = (std::mem::take(own), piece.coefficients);
                } else {
                    exponents.append(own);
                    coefficients.append(&mut piece.coefficients);
                }
            }
            if is_last {
                break;
            }
            round = TASKS_PER_THREAD * context.threads();
        }
        let sum = Poly { variables: self.variables, monomials: Monomials::Own(exponents), coefficients };
        Ok(Some(if product.layout.keeps_order { sum } else { self.reorder(&sum) }))
    }

    /// As [`Self::exact_quotient`]; the outer `None` if the plain way suits them better.
    pub(super) fn long_quotient(
        self,
        f: &PolyOver<F>,
        g: &PolyOver<F>,
        context: &Context,
    ) -> Result<Option<Option<PolyOver<F>>>> {
        let is_long = g.len() > 1 && f.len() * g.len() >= 4 * FEWEST_PRODUCTS;
        let Some(form) = self.field.integer_form().filter(|form| is_long && !form.has_zero_divisors()) else {
            return Ok(None);
        };
        let ((dividend, above), (mut divisor, below)) = (operands(&[f], form), operands(&[g], form));
        // By Gauss's lemma, the quotient by a primitive polynomial has no denominators.
        let mut content = Int::ONE;
        if form.has_fractions() {
            content = divisor.integers[0].clone();
            divisor.integers = primitive_part(divisor.integers);
            content /= &divisor.integers[0];
        }
        Ok(
            match long_quotient(
                [&dividend, &divisor],
                form.integer_modulus(),
                self.variables,
                self.order,
                context,
            )? {
                Quotient::Unsuited => None,
                Quotient::Inexact => Some(None),
                Quotient::Exact(piece, is_sorted) => {
                    let quotient =
                        self.of_piece(piece, &form.elements(below.into(), above * content.into_parts().1));
                    Some(Some(if is_sorted { quotient } else { self.reorder(&quotient) }))
                }
            },
        )
    }

    /// The quotient and the remainder of long dense polynomials in one variable, unless a coefficient may leave a
    /// remainder too. `None` for any others.
    pub(super) fn dense_division(
        self,
        f: &PolyOver<F>,
        g: &PolyOver<F>,
        context: &Context,
    ) -> Result<Option<[PolyOver<F>; 2]>> {
        let suits = g.len() >= FEWEST_PRODUCTS
            && self.field.exact_quotient(&self.field.one(), g.leading_coefficient()).is_some();
        let Some(form) = self.field.integer_form().filter(|form| suits && !form.has_zero_divisors()) else {
            return Ok(None);
        };
        let variable = g.leading_monomial().iter().position(|&e| e > 0).unwrap_or(0);
        let is_alone = |m: &[u32]| m.iter().enumerate().all(|(other, &e)| e == 0 || other == variable);
        let is_dense = |f: &PolyOver<F>| {
            !f.is_zero()
                && f.monomials().all(is_alone)
                && (f.leading_monomial()[variable] as usize) < 16 * f.len()
        };
        if !is_dense(f) || !is_dense(g) {
            return Ok(None);
        }
        let [(f, above), (g, below)] = [f, g].map(|f| form.numerators(&[&self.dense(f, variable)]));
        let (factor, [quotient, remainder]) = match form.integer_modulus() {
            Some(modulus) => (Int::ONE, divide_modulo(&f, &g, &modulus, context).into()),
            None => Univariate { field: &Ints, context }.pseudo_division(&f, &g)?,
        };
        let expand = |f: Vec<Int>, numerator: Nat| {
            let element = form.elements(numerator.into(), &above * factor.clone().into_parts().1);
            let coefficients = f.into_iter().map(|a| context.check().map(|()| element(a)));
            Ok(self.expand(&coefficients.collect::<Result<Vec<_>>>()?, variable))
        };
        Ok(Some([expand(quotient, below)?, expand(remainder, Nat::ONE)?]))
    }
}
