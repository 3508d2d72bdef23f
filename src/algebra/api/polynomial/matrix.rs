//! Products, determinants and minors of matrices of polynomials.

use super::Polynomial;
use crate::algebra::api::Coefficients;
use crate::algebra::api::ring::Ring;
use crate::algebra::number::integer::binomial;
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};
use std::collections::BTreeMap;

/// More would take gigabytes, even as monomials.
const MAX_MINORS: u32 = 10_000_000;

/// The product of two matrices, by rows; those of `right` have this `width`. Entries of `left` for
/// which `right` has no row are ignored.
pub fn matrix_product(
    ring: &Ring,
    left: &[Vec<Polynomial>],
    right: &[Vec<Polynomial>],
    width: usize,
    context: &Context,
) -> Result<Vec<Vec<Polynomial>>> {
    let entry = |factors: &[Polynomial], column: usize| {
        context.check()?;
        let pairs =
            factors.iter().zip(right).filter(|(factor, row)| !factor.is_zero() && !row[column].is_zero());
        let products =
            pairs.map(|(factor, row)| factor.mul(&row[column], context)).gather::<Result<Vec<_>>>()?;
        Polynomial::sum(ring, &products, context)
    };
    left.iter().map(|factors| (0..width).map(|column| entry(factors, column)).gather()).gather()
}

/// The determinant of a square matrix over `ring`.
pub fn determinant(ring: &Ring, rows: &[Vec<Polynomial>], context: &Context) -> Result<Polynomial> {
    // Expansion forms 2^n minors but never divides, which wins when the entries have many variables.
    let univariate = ring.names().len() == 1 || rows.iter().flatten().all(Polynomial::is_constant);
    // With one variable, division is cheap, and elimination wins from five rows on.
    if rows.len() <= if univariate { 4 } else { 12 } {
        let rows: Vec<&[Polynomial]> = rows.iter().map(Vec::as_slice).gather();
        return Ok(maximal_minors(ring, &rows, context)?.into_values().next().unwrap_or_else(|| ring.zero()));
    }
    let fraction_free = match ring.coefficients().is_field() {
        true => ring.ambient().clone(),
        false => ring.over(Coefficients::integers()),
    };
    let lift =
        |row: &Vec<Polynomial>| row.iter().map(|entry| entry.move_to(&fraction_free, context)).gather();
    bareiss(&fraction_free, rows.iter().map(lift).gather::<Result<_>>()?, context)?.move_to(ring, context)
}

/// Fraction-free elimination (Bareiss, 1968), in a ring without zero divisors.
fn bareiss(ring: &Ring, mut rows: Vec<Vec<Polynomial>>, context: &Context) -> Result<Polynomial> {
    let (mut previous, mut negate) = (ring.one(), false);
    for step in 0..rows.len() {
        let usable = (step..rows.len()).filter(|&row| !rows[row][step].is_zero());
        let Some(pivot) = usable.min_by_key(|&row| rows[row][step].term_count()) else {
            return Ok(ring.zero());
        };
        rows.swap(step, pivot);
        negate ^= pivot != step;
        let (above, below) = rows.split_at_mut(step + 1);
        let pivot = &above[step];
        for row in below {
            context.check()?;
            for column in step + 1..row.len() {
                let minor = pivot[step]
                    .mul(&row[column], context)?
                    .sub(&row[step].mul(&pivot[column], context)?, context)?;
                row[column] = minor.div(&previous, context)?;
            }
        }
        previous = pivot[step].clone();
    }
    if negate { previous.neg(context) } else { Ok(previous) }
}

/// The non-zero minors that use all the rows, by their columns: Laplace's expansion, row by row.
fn maximal_minors(
    ring: &Ring,
    rows: &[&[Polynomial]],
    context: &Context,
) -> Result<BTreeMap<Vec<usize>, Polynomial>> {
    let mut minors = BTreeMap::from([(Vec::new(), ring.one())]);
    for row in rows {
        let mut larger: BTreeMap<Vec<usize>, Polynomial> = BTreeMap::new();
        for (columns, minor) in &minors {
            context.check()?;
            for (column, entry) in row.iter().enumerate().filter(|(_, entry)| !entry.is_zero()) {
                let Err(place) = columns.binary_search(&column) else { continue };
                let product = minor.mul(entry, context)?;
                let signed = if (columns.len() - place) % 2 == 1 { product.neg(context)? } else { product };
                let sum = larger
                    .entry([&columns[..place], &[column], &columns[place..]].concat())
                    .or_insert_with(|| ring.zero());
                *sum = sum.add(&signed, context)?;
            }
        }
        larger.retain(|_, minor| !minor.is_zero());
        minors = larger;
    }
    Ok(minors)
}

/// The non-zero minors of this size, by rows and then by columns.
pub fn minors(
    ring: &Ring,
    rows: &[Vec<Polynomial>],
    size: usize,
    context: &Context,
) -> Result<Vec<Polynomial>> {
    let width = rows.first().map_or(0, Vec::len);
    if size > rows.len().min(width) {
        return Ok(Vec::new());
    }
    if size == rows.len() && size == width {
        return Ok([determinant(ring, rows, context)?].into_iter().filter(|minor| !minor.is_zero()).gather());
    }
    if binomial(&rows.len().into(), size as u64) * binomial(&width.into(), size as u64) > MAX_MINORS.into() {
        return Err(Error::TooLarge(format!("there are more than {MAX_MINORS} such minors")));
    }
    let mut found = Vec::new();
    let mut chosen: Vec<usize> = (0..size).gather();
    loop {
        let picked: Vec<&[Polynomial]> = chosen.iter().map(|&row| rows[row].as_slice()).gather();
        found.extend(maximal_minors(ring, &picked, context)?.into_values());
        let Some(movable) = (0..size).rfind(|&place| chosen[place] < rows.len() - size + place) else {
            return Ok(found);
        };
        let start = chosen[movable] + 1;
        chosen[movable..].iter_mut().zip(start..).for_each(|(slot, row)| *slot = row);
    }
}
