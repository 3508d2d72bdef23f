//! Products and minors of matrices of polynomials.

use super::Polynomial;
use super::determinant::{Minors, determinant, expand_row};
use crate::algebra::api::ring::Ring;
use crate::algebra::number::integer::binomial;
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};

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
        let pairs: Vec<_> = factors.iter().zip(right).map(|(factor, row)| [factor, &row[column]]).gather();
        Polynomial::sum_of_products(ring, &pairs, context)
    };
    left.iter().map(|factors| (0..width).map(|column| entry(factors, column)).gather()).gather()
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
    // Sets of rows that start alike share the minors of that start.
    let (mut found, mut starts) = (Vec::new(), vec![Minors::from([(Vec::new(), ring.one())])]);
    let mut chosen: Vec<usize> = (0..size).gather();
    loop {
        for &row in &chosen[starts.len() - 1..] {
            let limits = (usize::MAX, &mut { f64::INFINITY });
            starts.extend(expand_row(
                ring,
                &starts[starts.len() - 1],
                &rows[row],
                &|_| true,
                limits,
                context,
            )?);
        }
        found.extend(starts.pop().unwrap_or_default().into_values());
        let Some(movable) = (0..size).rfind(|&place| chosen[place] < rows.len() - size + place) else {
            return Ok(found);
        };
        let start = chosen[movable] + 1;
        chosen[movable..].iter_mut().zip(start..).for_each(|(slot, row)| *slot = row);
        starts.truncate(movable + 1);
    }
}
