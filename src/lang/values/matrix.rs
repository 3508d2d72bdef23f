//! Matrices and vectors. They are lists with a role, so whatever takes rows takes them.

use super::convert::require_rectangular;
use super::sized_list::{Role, reserve_list};
use super::{Value, arithmetic, compare};
use crate::algebra::{self, Polynomial, Ring};
use crate::runtime::{Context, Gather};
use crate::syntax::ast::Operator::{self, Add, Divide, Multiply, Subtract};
use crate::syntax::{Diagnostic, Outcome};
use num_bigint::BigInt;
use std::cmp::Ordering;

type Rows = Vec<Vec<Value>>;

impl Value {
    pub fn role(&self) -> Role {
        match self {
            Self::List(items) => items.role,
            Self::Record(fields) => fields.role,
            _ => Role::Open,
        }
    }

    /// Whether this is a matrix or a vector.
    pub fn is_linear(&self) -> bool {
        matches!(self.role(), Role::Matrix | Role::Vector)
    }

    /// Whether this can be an entry of one.
    pub fn is_scalar(&self) -> bool {
        matches!(self, Self::Number(_) | Self::Polynomial(_) | Self::RationalFunction(_))
            || self.is_approximate()
    }

    /// The rows of a matrix or of a list of rows.
    pub fn to_matrix_rows(&self) -> Outcome<Rows> {
        let row = |row: &Self| match row {
            Self::List(entries) => Ok(entries.to_vec()),
            _ => Err(row.expected("a row, such as [x, 1]")),
        };
        let rows = self.to_list()?.iter().map(row).gather::<Outcome<Rows>>()?;
        require_rectangular(&rows, "row").map(|()| rows)
    }

    pub fn to_square_rows(&self) -> Outcome<Rows> {
        let rows = self.to_matrix_rows()?;
        match width(&rows) {
            width if width == rows.len() => Ok(rows),
            width => Err(Diagnostic::new(format!("the matrix is {} by {width}, not square", rows.len()))),
        }
    }
}

fn width(rows: &Rows) -> usize {
    rows.first().map_or(0, Vec::len)
}

/// If one entry is a polynomial, the numbers go into its ring.
pub fn matrix(mut rows: Rows) -> Outcome<Value> {
    let ring = rows.iter().flatten().find_map(Value::ring).cloned();
    for entry in rows.iter_mut().flatten() {
        match (&*entry, &ring) {
            (other, _) if !other.is_scalar() => return Err(other.expected("a number or a polynomial")),
            (Value::RationalFunction(_), _) | (_, None) => {}
            (other, Some(ring)) => {
                let f = other.to_polynomial(ring)?;
                *entry = ring.require_same(f.ring()).map(|()| f.into())?;
            }
        }
    }
    Value::list(rows.into_iter().map(|row| Value::from(row).in_role(Role::Vector)))
        .in_role(Role::Matrix)
        .within_limits()
}

pub fn vector(entries: Vec<Value>) -> Outcome<Value> {
    Ok(matrix(vec![entries])?.entries()[0].clone())
}

/// A list with an image of each entry. A matrix or a vector stays one.
pub fn map_entries(list: &Value, image: &dyn Fn(&Value) -> Outcome<Value>) -> Outcome<Value> {
    let images = |list: &Value| list.entries().iter().map(image).gather::<Outcome<Vec<_>>>();
    match list.role() {
        Role::Matrix => matrix(list.entries().iter().map(images).gather::<Outcome<_>>()?),
        Role::Vector => vector(images(list)?),
        _ => images(list).map(Value::from),
    }
}

pub fn transposed<T: Clone + Into<Value>>(rows: &[impl AsRef<[T]>]) -> Rows {
    let width = rows.first().map_or(0, |row| row.as_ref().len());
    (0..width).map(|column| rows.iter().map(|row| row.as_ref()[column].clone().into()).gather()).gather()
}

/// Whether all entries are exact and in one ring; numbers have none.
fn ring_of<'a>(entries: impl Iterator<Item = &'a Value> + Clone) -> Option<&'a Ring> {
    let is_exact = entries.clone().all(|entry| matches!(entry, Value::Number(_) | Value::Polynomial(_)));
    entries.filter_map(Value::ring).next().filter(|_| is_exact)
}

fn in_ring(rows: &Rows, ring: &Ring, context: &Context) -> Outcome<Vec<Vec<Polynomial>>> {
    Value::list(rows.iter().cloned()).to_rows(ring, "row", context)
}

fn product(left: &Rows, right: &Rows, context: &Context) -> Outcome<Rows> {
    reserve_list(left.len().saturating_mul(width(right)), context)?;
    if let Some(ring) = ring_of(left.iter().chain(right).flatten()) {
        let (a, b) = (in_ring(left, ring, context)?, in_ring(right, ring, context)?);
        let rows = algebra::matrix_product(ring, &a, &b, width(right), context)?;
        return Ok(rows.into_iter().map(|row| row.into_iter().map(Value::from).gather()).gather());
    }
    let columns = transposed(right);
    let dot = |row: &[Value], column: &[Value]| {
        context.check()?;
        row.iter().zip(column).try_fold(Value::from(0i64), |sum, (a, b)| {
            arithmetic::binary(Add, &sum, &arithmetic::binary(Multiply, a, b, context)?, context)
        })
    };
    left.iter().map(|row| columns.iter().map(|column| dot(row, column)).gather()).gather()
}

fn shape(value: &Value) -> String {
    match (value.role(), value.entries()) {
        (Role::Matrix, rows) => {
            format!("a {} by {} matrix", rows.len(), rows.first().map_or(0, |row| row.entries().len()))
        }
        (_, entries) => format!("a vector of length {}", entries.len()),
    }
}

/// `None` if the operator does not take these kinds.
pub fn binary(operator: Operator, left: &Value, right: &Value, context: &Context) -> Outcome<Option<Value>> {
    let apply = |a: &Value, b: &Value| {
        context.check()?;
        arithmetic::binary(operator, a, b, context)
    };
    let unfit = |verb: &str| Diagnostic::new(format!("cannot {verb} {} and {}", shape(left), shape(right)));
    let row = |value: &Value| vec![value.entries().to_vec()];
    Ok(Some(match (operator, left.role(), right.role()) {
        (Multiply | Divide, ..) if right.is_scalar() => map_entries(left, &|entry| apply(entry, right))?,
        (Multiply, ..) if left.is_scalar() => map_entries(right, &|entry| apply(left, entry))?,
        (Add | Subtract, own, its) if own == its => {
            if shape(left) != shape(right) {
                return Err(unfit(if operator == Add { "add" } else { "subtract" }));
            }
            let sums = left.entries().iter().zip(right.entries()).map(|(a, b)| apply(a, b));
            Value::from(sums.gather::<Outcome<Vec<_>>>()?).in_role(own)
        }
        (Multiply, own @ (Role::Matrix | Role::Vector), its @ (Role::Matrix | Role::Vector)) => {
            let a = if own == Role::Matrix { left.to_matrix_rows()? } else { row(left) };
            let b = if its == Role::Matrix { right.to_matrix_rows()? } else { transposed(&row(right)) };
            if width(&a) != b.len() {
                return Err(unfit("multiply"));
            }
            let rows = product(&a, &b, context)?;
            match (own, its) {
                (Role::Matrix, Role::Matrix) => matrix(rows)?,
                (Role::Vector, Role::Vector) => rows.concat().pop().unwrap_or(0i64.into()),
                _ => vector(rows.concat())?,
            }
        }
        _ => return Ok(None),
    }))
}

fn identity(size: usize) -> Rows {
    (0..size).map(|row| (0..size).map(|column| i64::from(row == column).into()).gather()).gather()
}

pub fn power(base: &Value, exponent: &BigInt, context: &Context) -> Outcome<Value> {
    let rows = if *exponent < BigInt::ZERO {
        inverse(base, context)?.to_square_rows()
    } else {
        base.to_square_rows()
    }?;
    let one = base.ring().map_or(1i64.into(), |ring| ring.one().into());
    let power = (0..exponent.bits()).rev().try_fold(identity(rows.len()), |power, bit| {
        let square = product(&power, &power, context)?;
        if exponent.magnitude().bit(bit) { product(&square, &rows, context) } else { Ok(square) }
    })?;
    arithmetic::binary(Multiply, &one, &matrix(power)?, context)
}

pub fn has_approximations(rows: &Rows) -> bool {
    rows.iter().flatten().any(Value::is_approximate)
}

/// Without division (Bird, 2011), so that it takes approximations that may be 0.
pub fn approximate_determinant(rows: &Rows, context: &Context) -> Outcome<Value> {
    let mut current = rows.clone();
    for _ in 1..rows.len() {
        let mut below = Value::from(0i64);
        for (index, row) in current.iter_mut().enumerate().rev() {
            let next = arithmetic::binary(Subtract, &below, &row[index], context)?;
            row[..index].fill(0i64.into());
            row[index] = std::mem::replace(&mut below, next);
        }
        current = product(&current, rows, context)?;
    }
    if rows.len() % 2 == 1 { Ok(current[0][0].clone()) } else { arithmetic::negate(&current[0][0], context) }
}

/// Gauss and Jordan's method, with the largest pivots.
fn approximate_inverse(rows: &Rows, context: &Context) -> Outcome<Rows> {
    let (size, apply) =
        (rows.len(), |operator, a: &Value, b: &Value| arithmetic::binary(operator, a, b, context));
    let mut wide: Rows =
        rows.iter().zip(identity(size)).map(|(row, unit)| [row.clone(), unit].concat()).gather();
    for step in 0..size {
        for row in step + 1..size {
            let [candidate, best] =
                [row, step].map(|row| Ok::<_, Diagnostic>(wide[row][step].to_approximation()?.abs()?.into()));
            if compare::rank(&candidate?, &best?, context).is_ok_and(Ordering::is_gt) {
                wide.swap(row, step);
            }
        }
        let pivot = wide[step]
            .iter()
            .map(|entry| apply(Divide, entry, &wide[step][step]))
            .gather::<Outcome<Vec<_>>>();
        let pivot = pivot.map_err(|error| error.note("the matrix may be singular"))?;
        for row in &mut wide {
            context.check()?;
            let factor = row[step].clone();
            for (entry, above) in row.iter_mut().zip(&pivot) {
                *entry = apply(Subtract, entry, &apply(Multiply, &factor, above)?)?;
            }
        }
        wide[step] = pivot;
    }
    Ok(wide.into_iter().map(|mut row| row.split_off(size)).gather())
}

pub fn inverse(value: &Value, context: &Context) -> Outcome<Value> {
    let rows = value.to_square_rows()?;
    if has_approximations(&rows) {
        return matrix(approximate_inverse(&rows, context)?);
    }
    let ring = value.ring().cloned().map_or_else(Ring::in_t, Ok)?;
    let entry = |f: Polynomial| match value.ring() {
        Some(_) => f.into(),
        None => Value::Number(f.as_number().unwrap_or_default().into()),
    };
    let inverse = algebra::inverse(&ring, &in_ring(&rows, &ring, context)?, context)?;
    matrix(inverse.into_iter().map(|row| row.into_iter().map(entry).gather()).gather())
}
