//! Ranks and inverses of matrices, which are given by their rows.

use super::Polynomial;
use super::determinant::determinant;
use super::matrix::minors;
use crate::algebra::api::dispatch::{Stored, compute_in};
use crate::algebra::api::{Coefficients, Ring, cofactors};
use crate::algebra::monomial;
use crate::algebra::number::Domain;
use crate::algebra::sparse::Poly;
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather, Random};
use num_bigint::BigInt;

type Rows = Vec<Vec<Polynomial>>;

/// Fraction-free elimination (Bareiss, 1968) in the first `width` columns, without zero divisors. Gives the rank. With
/// `jordan` the rows above each pivot are cleared too, and all pivots end equal.
fn eliminate<T: Clone>(
    rows: &mut [Vec<T>],
    (width, jordan): (usize, bool),
    mut previous: T,
    is_zero: &dyn Fn(&T) -> bool,
    minor: &dyn Fn([&T; 5]) -> Result<T>,
) -> Result<usize> {
    let mut rank = 0;
    for column in 0..width {
        let Some(found) = (rank..rows.len()).find(|&row| !is_zero(&rows[row][column])) else { continue };
        rows.swap(rank, found);
        let pivot = rows[rank].clone();
        for (_, row) in rows.iter_mut().enumerate().filter(|&(row, _)| row > rank || (jordan && row < rank)) {
            for other in column + 1..row.len() {
                row[other] = minor([&pivot[column], &row[other], &row[column], &pivot[other], &previous])?;
            }
        }
        (previous, rank) = (pivot[column].clone(), rank + 1);
    }
    Ok(rank)
}

/// As [`eliminate`], on constants. With `jordan` it gives what has become of the later columns, and the pivot.
fn eliminate_constants(
    ring: &Ring,
    rows: &[Vec<Polynomial>],
    (width, jordan): (usize, bool),
    context: &Context,
) -> Result<(usize, Rows, Polynomial)> {
    compute_in!(ring, context, |typed| {
        let field = typed.field;
        let value = |f: &Polynomial| {
            field.view(f.terms_any()).coefficients().first().cloned().unwrap_or_else(|| field.zero())
        };
        let mut values: Vec<Vec<_>> = rows.iter().map(|row| row.iter().map(value).gather()).gather();
        let rank = eliminate(&mut values, (width, jordan), field.one(), &|a| field.is_zero(a), &|[
            a,
            d,
            b,
            c,
            divisor,
        ]| {
            context.check()?;
            Ok(field.div_rem(&field.add(&field.mul(a, d), &field.neg(&field.mul(b, c))), divisor).0)
        })?;
        let constant = |a: &_| match field.is_zero(a) {
            true => ring.zero(),
            false => ring.wrap(field, Poly::term(&monomial::one(typed.variables), Clone::clone(a))),
        };
        let rest = values.iter().map(|row| row[width..].iter().map(constant).gather()).gather();
        let pivot =
            values.last().filter(|_| jordan).map_or_else(|| ring.one(), |row| constant(&row[width - 1]));
        Ok((rank, rest, pivot))
    })
}

fn map(rows: &[Vec<Polynomial>], image: impl Fn(&Polynomial) -> Result<Polynomial>) -> Result<Rows> {
    rows.iter().map(|row| row.iter().map(&image).gather()).gather()
}

/// Over QQ: the rows as integers, which spares a gcd at each step.
fn without_denominators(ring: &Ring, rows: Rows, context: &Context) -> Result<(Ring, Rows)> {
    if !ring.coefficients().is_rationals() {
        return Ok((ring.clone(), rows));
    }
    let whole = ring.over(Coefficients::integers());
    let row = |row: &Vec<Polynomial>| {
        let numbers: Vec<_> = row.iter().map(|f| f.as_number().unwrap_or_default()).gather();
        let common =
            numbers.iter().fold(BigInt::from(1), |common, a| num_integer::lcm(common, a.denom().clone()));
        context.check()?;
        numbers.iter().map(|a| whole.constant(&(&common / a.denom() * a.numer()).into())).gather()
    };
    Ok((whole.clone(), rows.iter().map(row).gather::<Result<_>>()?))
}

/// The size of the largest minor that is not zero.
pub fn rank(ring: &Ring, rows: &[Vec<Polynomial>], context: &Context) -> Result<usize> {
    let width = rows.first().map_or(0, Vec::len);
    let (most, is_constant) = (rows.len().min(width), rows.iter().flatten().all(Polynomial::is_constant));
    if ring.may_have_zero_divisors() {
        let mut rank = 0;
        while rank < most && !minors(ring, rows, rank + 1, context)?.is_empty() {
            rank += 1;
        }
        return Ok(rank);
    }
    // No image has a higher rank, so one of full rank is a proof.
    if let Some(image) =
        at_a_point(ring, rows, context).ok().filter(|_| !is_constant || ring.coefficients().size().is_none())
        && let Some(entry) = image.iter().flatten().next()
        && eliminate_constants(entry.ring(), &image, (width, false), context)?.0 == most
    {
        return Ok(most);
    }
    if is_constant {
        let (ring, rows) = without_denominators(ring, rows.to_vec(), context)?;
        return Ok(eliminate_constants(&ring, &rows, (width, false), context)?.0);
    }
    eliminate(&mut rows.to_vec(), (width, false), ring.one(), &Polynomial::is_zero, &|[
        a,
        d,
        b,
        c,
        divisor,
    ]| {
        Polynomial::sum_of_products(ring, &[[a, d], [&b.neg(context)?, c]], context)?.div(divisor, context)
    })
}

/// The values at some point, modulo a prime if the coefficients are numbers.
fn at_a_point(ring: &Ring, rows: &[Vec<Polynomial>], context: &Context) -> Result<Rows> {
    const PRIME: u32 = 2_147_483_629;
    let image = match ring.coefficients().are_numbers() {
        true => ring.over(Coefficients::prime_field(PRIME)?),
        false => ring.clone(),
    };
    let mut random = Random::new(0);
    let point = ring.names().iter().map(|_| image.constant(&BigInt::from(random.below(PRIME.into())).into()));
    let point = point.gather::<Result<Vec<_>>>()?;
    map(rows, |f| f.move_to(&image, context)?.evaluate(&point, context))
}

/// Of a square matrix.
pub fn inverse(ring: &Ring, rows: &[Vec<Polynomial>], context: &Context) -> Result<Rows> {
    let (size, singular) = (rows.len(), || Error::Invalid("the matrix is singular".into()));
    let unit = |row: usize| (0..size).map(move |column| if column == row { ring.one() } else { ring.zero() });
    if size > 0 && ring.coefficients().is_field() && rows.iter().flatten().all(Polynomial::is_constant) {
        let widened =
            rows.iter().enumerate().map(|(index, row)| row.iter().cloned().chain(unit(index)).gather());
        let (whole, widened) = without_denominators(ring, widened.gather(), context)?;
        let (rank, adjugate, pivot) = eliminate_constants(&whole, &widened, (size, true), context)?;
        if rank < size {
            return Err(singular());
        }
        let factor = ring.one().div(&pivot.move_to(ring, context)?, context)?;
        return map(&adjugate, |entry| entry.move_to(ring, context)?.mul(&factor, context));
    }
    let determinant = determinant(ring, rows, context)?;
    match ring.one().div(&determinant, context) {
        Err(Error::DivisionByZero) => Err(singular()),
        Err(Error::InexactDivision) if ring.is_local() && !determinant.vanishes_at_point(context)? => {
            Err(Error::Invalid(format!(
                "the inverse has the denominator {determinant}, and the values of a local ring are only its polynomials"
            )))
        }
        Err(Error::InexactDivision) => Err(Error::Invalid(format!(
            "the determinant {determinant} has no inverse in {}; parameters, as in QQ(a, b)[x], have inverses",
            ring.abridged()
        ))),
        other => {
            let units: Rows = other.map(|_| (0..size).map(|row| unit(row).gather()).gather())?;
            cofactors(ring, size, &units, rows, context)?.ok_or_else(singular)
        }
    }
}
