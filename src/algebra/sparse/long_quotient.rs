//! Long exact quotients of polynomials over the integers or their residues: by power series if they are dense,
//! and else cell by cell.

use super::cells::{Cells, Limbs, Terms, product_cost};
use super::layout::{Bounds, Coordinates, Layout};
use super::long_product::{Operands, Piece, add_pairs, dense_cost, set_to_product, spread};
use super::merge::Merge;
use crate::algebra::monomial::Order;
use crate::algebra::number::integer_form::balanced;
use crate::algebra::number::limbs::most_bits;
use crate::algebra::number::multiprecision::{BitTest, ConstDivisor, DivRem, Int, Nat};
use crate::algebra::number::primes::descending_primes;
use crate::algebra::number::{Ints, PrimePower, SmallPrime};
use crate::algebra::univariate::{Univariate, image};
use crate::error::Result;
use crate::runtime::{Context, Gather};

/// A quotient by power series, with its check, costs about so many products.
const PRODUCTS_PER_QUOTIENT: f64 = 6.0;
/// The first guess at the coefficients of a quotient has so many bits to spare.
const SPARE_BITS: usize = 12;

pub enum Quotient {
    /// The terms, and whether they are in the order of the ring.
    Exact(Piece, bool),
    Inexact,
    /// The monomials have no keys, or the leading coefficient is a zero divisor.
    Unsuited,
}

struct Division<'a> {
    dividend: &'a Operands<'a>,
    divisor: &'a Operands<'a>,
    /// Of the dividend, the divisor and the quotient.
    bounds: [Bounds; 3],
    /// The term of the divisor with the largest key.
    lead: usize,
    /// The modulus, and the inverse of that term's coefficient.
    residues: Option<(PrimePower, Int)>,
    context: &'a Context,
}

/// Neither polynomial is zero. A modulus is prime.
pub fn long_quotient(
    [dividend, divisor]: [&Operands<'_>; 2],
    modulus: Option<Nat>,
    variables: usize,
    order: &Order,
    context: &Context,
) -> Result<Quotient> {
    let [whole, part] = [dividend, divisor].map(|operands| Bounds::of(&operands.monomials, variables));
    let Some(rest) = whole.of_quotient(&part) else { return Ok(Quotient::Inexact) };
    let Some(mut layout) = Layout::new(&whole, order) else { return Ok(Quotient::Unsuited) };
    let keys = layout.keys(&part);
    let by_key = |term: &usize| keys.of(divisor.monomials[*term]);
    let lead =
        if layout.keeps_order { 0 } else { (0..divisor.monomials.len()).max_by_key(by_key).unwrap_or(0) };
    let residues = match modulus {
        None => None,
        Some(modulus) => {
            match ConstDivisor::new(modulus.clone()).reduce(divisor.integers[lead].clone()).inv() {
                Some(inverse) => Some((PrimePower::new(modulus), inverse.residue().into())),
                None => return Ok(Quotient::Unsuited),
            }
        }
    };
    let ([above, below], terms) =
        ([dividend, divisor].map(|operands| most_bits(&operands.integers)), divisor.integers.len());
    let mut bits = residues
        .as_ref()
        .map_or(above.saturating_sub(below) + SPARE_BITS, |(ring, _)| (&ring.modulus >> 1).bit_len());
    let expected = dividend.integers.len() as f64 * rest.volume(1) / whole.volume(1);
    let division = Division { dividend, divisor, bounds: [whole, part, rest], lead, residues, context };
    if expected * (terms * product_cost([bits, below])) as f64
        > PRODUCTS_PER_QUOTIENT * dense_cost(&layout, [bits; 2], terms, context)
        && let Some(quotient) = division.by_series(&layout, bits, above)?
    {
        return Ok(quotient);
    }
    loop {
        let limbs = Limbs::new([bits, below], terms);
        layout = layout.with_cells(limbs.cells(4 * dividend.integers.len()));
        if let Some(quotient) =
            division.by_cells(&layout, limbs, if limbs.counts[0] == 0 { usize::MAX } else { bits })?
        {
            return Ok(quotient);
        }
        bits *= 2;
    }
}

impl Division<'_> {
    /// The coefficient of the quotient that cancels this one.
    fn cancelling(&self, a: Int) -> Option<Int> {
        match &self.residues {
            Some((ring, inverse)) => Some(ring.balanced(ring.reduce_signed(&(a * inverse)))),
            None => Some(a.div_rem(&self.divisor.integers[self.lead]))
                .filter(|(_, rest)| rest.is_zero())
                .map(|(quotient, _)| quotient),
        }
    }

    /// `None` if a coefficient of the quotient has more than so many bits.
    fn by_cells(&self, layout: &Layout, limbs: Limbs, bits: usize) -> Result<Option<Quotient>> {
        let ([whole, part, rest], context) = (&self.bounds, self.context);
        // The quotient is kept negated, so that its products are added.
        let [mut dividend, mut quotient, mut divisor] = [(); 3].map(|()| Terms::default());
        dividend.extend(&self.dividend.monomials, &self.dividend.integers, (layout, whole), Limbs::WHOLE, 0);
        divisor.extend(&self.divisor.monomials, &self.divisor.integers, (layout, part), limbs, 1);
        let (mut cells, mut merge, mut piece) =
            (Cells::new(layout.cells, limbs), Merge::default(), Piece::default());
        let (mut group, mut pairs, mut coordinates, mut own) =
            (0, Vec::new(), Coordinates::new(), Coordinates::new());
        while let Some(high) = merge.highest().max(dividend.groups.get(group).map(|group| group.high)) {
            pairs.clear();
            let products = merge.take(high, [&quotient, &divisor], &mut pairs);
            add_pairs(&mut cells, [&quotient, &divisor], &pairs, products, context)?;
            let mut given = 0..0;
            if dividend.groups.get(group).is_some_and(|group| group.high == high) {
                given = dividend.groups[group].terms.clone();
                dividend.lows[given.clone()].iter().for_each(|&low| cells.mark(low as usize));
                dividend.sample(group).clone_into(&mut coordinates);
                group += 1;
            } else {
                set_to_product(&mut coordinates, [&quotient, &divisor], pairs[0]);
            }
            let (groups, first) = (quotient.groups.len(), &divisor.groups[0]);
            let is_marked = cells.mark_all_for(given.len() * first.terms.len());
            while let Some((cell, mut sum)) = cells.pop() {
                if !given.is_empty() && dividend.lows[given.start] as usize == cell {
                    sum += &dividend.integers[given.start];
                    given.start += 1;
                }
                if sum.is_zero() {
                    continue;
                }
                let Some(a) = self.cancelling(sum) else { return Ok(Some(Quotient::Inexact)) };
                if a.is_zero() {
                    continue;
                }
                context.spend(divisor.lows.len())?;
                layout.move_to_cell(cell, whole, &mut coordinates);
                own.clear();
                own.extend(coordinates.iter().zip(divisor.sample(0)).map(|(a, b)| a - b));
                if !rest.contains(&own) {
                    return Ok(Some(Quotient::Inexact));
                }
                if most_bits([&a]) > bits {
                    return Ok(None);
                }
                let (term, start) = (piece.integers.len(), piece.exponents.len());
                let (key, negated) = ((high - first.high, cell as u32 - divisor.lows[0]), -&a);
                piece.push(&own, a);
                quotient.push(key, &piece.exponents[start..], &negated, term == 0, limbs, 0);
                cells.add_products([(&quotient, term..term + 1), (&divisor, 1..first.terms.end)], is_marked);
            }
            if quotient.groups.len() > groups && first.has_next {
                merge.push([groups, 1], [&quotient, &divisor]);
            }
        }
        Ok(Some(Quotient::Exact(piece, layout.keeps_order)))
    }

    /// From a guess at the bits of the quotient, up to a little more than those of the dividend. `None` if that is
    /// not enough.
    fn by_series(&self, layout: &Layout, mut bits: usize, most: usize) -> Result<Option<Quotient>> {
        let ([whole, part, rest], context) = (&self.bounds, self.context);
        let (f, g) = (spread(self.dividend, layout, whole), spread(self.divisor, layout, part));
        let lead = &g[g.len() - 1..];
        let quotient = match &self.residues {
            Some((ring, _)) => Some(divide_modulo(&f, &g, &ring.modulus, context))
                .filter(|(_, rest)| rest.is_empty())
                .map(|(quotient, _)| quotient),
            None => {
                let p = descending_primes()
                    .find(|&p| image(lead, SmallPrime::new(p)) != [0])
                    .map_or(Nat::ONE, Nat::from);
                let is_exact = divide_modulo(&f, &g, &p, context).1.is_empty();
                loop {
                    context.check()?;
                    if !is_exact {
                        break None;
                    }
                    let ring = &PrimePower::new(p.pow(bits / 30 + 1));
                    let [a, b] = [&f, &g].map(|f| f.iter().map(|a| ring.reduce_signed(a)).gather::<Vec<_>>());
                    let guess =
                        balanced(Univariate { field: ring, context }.div(&a, &b).into_iter(), &ring.modulus);
                    if (Univariate { field: &Ints, context }).mul(&guess, &g) == f {
                        break Some(guess);
                    }
                    if bits > most + SPARE_BITS {
                        return Ok(None);
                    }
                    bits *= 2;
                }
            }
        };
        let Some(quotient) = quotient else { return Ok(Some(Quotient::Inexact)) };
        let (mut piece, mut coordinates) = (Piece::default(), Coordinates::new());
        for (place, a) in quotient.into_iter().enumerate().rev().filter(|(_, a)| !a.is_zero()) {
            layout.at_place(place, rest, &mut coordinates);
            // Only then did no digit carry.
            if !rest.contains(&coordinates) {
                return Ok(Some(Quotient::Inexact));
            }
            piece.push(&coordinates, a);
        }
        Ok(Some(Quotient::Exact(piece, layout.keeps_order)))
    }
}

/// The quotient and the remainder modulo a prime, which does not divide the leading coefficient of `g`.
pub fn divide_modulo(f: &[Int], g: &[Int], p: &Nat, context: &Context) -> (Vec<Int>, Vec<Int>) {
    if let Ok(p @ ..=0x7fff_ffff) = u32::try_from(p) {
        let univariate = Univariate { field: &SmallPrime::new(p), context };
        let [f, g] = [f, g].map(|f| univariate.trimmed(image(f, *univariate.field)));
        return <[_; 2]>::from(univariate.div_rem(&f, &g))
            .map(|f| f.into_iter().map(Int::from).collect())
            .into();
    }
    let univariate = Univariate { field: &PrimePower::new(p.clone()), context };
    let [f, g] =
        [f, g].map(|f| univariate.trimmed(f.iter().map(|a| univariate.field.reduce_signed(a)).gather()));
    <[_; 2]>::from(univariate.div_rem(&f, &g)).map(|f| balanced(f.into_iter(), p)).into()
}
