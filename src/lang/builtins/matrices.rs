//! Matrices, which are lists of rows.

use super::polynomials::warn_of_representative;
use super::{Builtin, Call, Cost};
use crate::algebra::{self, Polynomial, Ring};
use crate::lang::values::Value;
use crate::lang::values::convert::require_rectangular;
use crate::runtime::Gather;
use crate::syntax::{Diagnostic, Outcome};

pub const TABLE: &[Builtin] = &[
    Builtin {
        signature: "jacobian(list)",
        help: "A row for each polynomial, of its derivatives by each variable.",
        example: ("jacobian([x*y, z^2])", "[[y, x, 0], [0, 0, 2*z]]"),
        cost: Cost::Unbounded,
        run: |call| {
            let ideal = call.ideal(0)?;
            let polys = if matches!(call.value(0), Value::Polynomial(_)) {
                vec![call.polynomial(0)?]
            } else {
                call.polynomials(0)?
            };
            let variables = 0..ideal.ring().names().len();
            for variable in variables.clone() {
                warn_of_representative(call, ideal.ring(), |g| g.derivative(variable, call.context()));
            }
            let row = |f: &Polynomial| {
                variables.clone().map(|variable| f.derivative(variable, call.context())).gather()
            };
            Ok(polys.iter().map(row).gather::<crate::error::Result<Vec<Vec<_>>>>()?.into())
        },
    },
    Builtin {
        signature: "det(rows)",
        help: "The determinant of a square matrix, given as a list of rows.",
        example: ("det([[x, y], [1, z]])", "x*z - y"),
        cost: Cost::Unbounded,
        run: det,
    },
    Builtin {
        signature: "minors(rows, k)",
        help: "The ideal of the k by k minors of a matrix, given as a list of rows.",
        example: ("minors([[x, y, z], [y, z, 1]], 2)", "<-y^2 + x*z, -y*z + x, -z^2 + y>"),
        cost: Cost::Unbounded,
        run: |call| {
            let (ring, size) = (call.ring_for(0)?, call.get(1, |k| k.to_bounded(0, i32::MAX.into()))?);
            let minors = algebra::minors(&ring, &matrix(call, 0, &ring)?, size as usize, call.context())?;
            Ok(algebra::Ideal::new(&ring, &minors, call.context())?.into())
        },
    },
    Builtin {
        signature: "transpose(rows)",
        help: "The list of the columns of a matrix.",
        example: ("transpose([[x, y, z], [1, 2, 3]])", "[[x, 1], [y, 2], [z, 3]]"),
        cost: Cost::Unbounded,
        run: |call| {
            call.get(0, |rows| {
                let rows = rows.to_list()?.iter().map(Value::to_list).gather::<Outcome<Vec<_>>>()?;
                require_rectangular(&rows, "row")?;
                Ok(transposed(&rows))
            })
        },
    },
    Builtin {
        signature: "matrix_product(A, B)",
        help: "The product of two matrices. Numbers are taken in the current ring, if there is one and it has them.",
        example: ("matrix_product([[x, y]], [[y, 1], [-x, 0]])", "[[0, x]]"),
        cost: Cost::Unbounded,
        run: product,
    },
];

pub fn transposed<T: Clone + Into<Value>>(rows: &[impl AsRef<[T]>]) -> Value {
    let width = rows.first().map_or(0, |row| row.as_ref().len());
    Value::list((0..width).map(|column| Value::list(rows.iter().map(|row| row.as_ref()[column].clone()))))
}

fn matrix(call: &Call<'_>, index: usize, ring: &Ring) -> Outcome<Vec<Vec<Polynomial>>> {
    call.get(index, |rows| rows.to_rows(ring, "row", call.context()))
}

fn det(call: &mut Call<'_>) -> Outcome<Value> {
    // A matrix of numbers needs no ring, and its determinant is a number.
    let given = call.value(0).ring().cloned();
    let ring = given.clone().map_or_else(Ring::in_t, Ok)?;
    let rows = matrix(call, 0, &ring)?;
    if let Some(row) = rows.first().filter(|row| row.len() != rows.len()) {
        return call.get(0, |_| {
            Err(Diagnostic::new(format!("the matrix is {} by {}, not square", rows.len(), row.len())))
        });
    }
    let determinant = Value::from(algebra::determinant(&ring, &rows, call.context())?);
    Ok(if given.is_some() { determinant } else { determinant.to_number()?.into() })
}

fn product(call: &mut Call<'_>) -> Outcome<Value> {
    let in_ring = |ring: &Ring| {
        let (left, right) = (matrix(call, 0, ring)?, matrix(call, 1, ring)?);
        if let Some(row) = left.first().filter(|row| row.len() != right.len()) {
            return Err(Diagnostic::new(format!(
                "A has {} columns, but B has {} rows",
                row.len(),
                right.len()
            )));
        }
        Ok(algebra::matrix_product(ring, &left, &right, right.first().map_or(0, Vec::len), call.context())?)
    };
    if let Some(ring) = call.values().find_map(Value::ring) {
        return Ok(in_ring(ring)?.into());
    }
    if let Some(ring) = &call.current_ring
        && let Ok(rows) = in_ring(ring)
    {
        if ring.coefficients().characteristic().bits() > 0 {
            call.warn(|| {
                Some(Diagnostic::new(format!("these numbers are multiplied in {}", ring.coefficients())))
            });
        }
        return Ok(rows.into());
    }
    let number = |f: Polynomial| Value::Number(f.as_number().unwrap_or_default().into());
    Ok(Value::list(in_ring(&Ring::in_t()?)?.into_iter().map(|row| Value::list(row.into_iter().map(number)))))
}
