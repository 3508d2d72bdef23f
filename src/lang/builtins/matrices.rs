//! Matrices. Lists of rows serve as well.

use super::substitution::warn_of_representative;
use super::{Builtin, Call, Cost};
use crate::algebra::{self, Polynomial, Ring};
use crate::lang::values::sized_list::Role;
use crate::lang::values::{Value, arithmetic, matrix};
use crate::runtime::Gather;
use crate::syntax::ast::Operator;
use crate::syntax::{Diagnostic, Outcome};

pub const TABLE: &[Builtin] = &[
    Builtin {
        signature: "matrix(rows)",
        help: "A matrix, from a list of rows. It takes + - * ^, scalar multiples and A[i, j], and serves wherever a list of rows does.",
        example: ("str(matrix([[x, y], [1, x]])^2)", "matrix([[x^2 + y, 2*x*y], [2*x, x^2 + y]])"),
        cost: Cost::Linear,
        run: |call| call.get(0, |rows| matrix::matrix(rows.to_matrix_rows()?)),
    },
    Builtin {
        signature: "vector(list)",
        help: "A vector. It takes + and -, scalar multiples, and products with a matrix on either side. The product of two is their dot product.",
        example: ("matrix([[x, y], [1, x]]) * vector([1, 2])", "vector([x + 2*y, 2*x + 1])"),
        cost: Cost::Linear,
        run: |call| call.get(0, |list| matrix::vector(list.to_list()?.to_vec())),
    },
    Builtin {
        signature: "rank(A)",
        help: "The size of the largest minor that is not zero.",
        example: ("rank([[x, y], [x^2, x*y]])", "1"),
        cost: Cost::Unbounded,
        run: |call| {
            let ring = own_ring(call)?;
            Ok(algebra::rank(&ring, &rows(call, 0, &ring)?, call.context())?.into())
        },
    },
    Builtin {
        signature: "inverse(A)",
        help: "The inverse of a matrix whose determinant is a unit.",
        example: ("str(inverse([[1, x], [0, 2]]))", "matrix([[1, -1/2*x], [0, 1/2]])"),
        cost: Cost::Unbounded,
        run: |call| own_ring(call).and_then(|_| call.get(0, |rows| matrix::inverse(rows, call.context()))),
    },
    Builtin {
        signature: "kernel(A)",
        help: "Of a matrix: the module of the vectors v with A*v = 0; numbers are taken in the current ring. Of a ring map: the ideal that it sends to 0.",
        example: ("kernel(matrix([[x, y]]))", "module([[-y, x]])"),
        cost: Cost::Unbounded,
        run: |call| {
            if let Value::RingMap(map) = call.value(0) {
                return Ok(map.kernel(call.context())?.into());
            }
            let ring = call.ring_for(0).or_else(|_| Ring::in_t())?;
            let rows = rows(call, 0, &ring)?;
            let column = |index: usize| rows.iter().map(|row| row[index].clone()).gather();
            let columns: Vec<Vec<_>> = (0..rows.first().map_or(0, Vec::len)).map(column).gather();
            Ok(algebra::syzygies(&ring, rows.len(), &columns, call.context())?.into())
        },
    },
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
        help: "The determinant of a square matrix.",
        example: ("det([[x, y], [1, z]])", "x*z - y"),
        cost: Cost::Unbounded,
        run: det,
    },
    Builtin {
        signature: "minors(rows, k)",
        help: "The ideal of the k by k minors of a matrix.",
        example: ("minors([[x, y, z], [y, z, 1]], 2)", "<-y^2 + x*z, -y*z + x, -z^2 + y>"),
        cost: Cost::Unbounded,
        run: |call| {
            let (ring, size) = (call.ring_for(0)?, call.get(1, |k| k.to_bounded(0, i32::MAX.into()))?);
            let minors = algebra::minors(&ring, &rows(call, 0, &ring)?, size as usize, call.context())?;
            Ok(algebra::Ideal::new(&ring, &minors, call.context())?.into())
        },
    },
    Builtin {
        signature: "transpose(rows)",
        help: "The matrix, or the list, of the columns.",
        example: ("transpose([[x, y, z], [1, 2, 3]])", "[[x, 1], [y, 2], [z, 3]]"),
        cost: Cost::Unbounded,
        run: |call| {
            call.get(0, |rows| match rows.role() {
                Role::Vector => matrix::matrix(vec![rows.entries().to_vec()]),
                Role::Matrix => matrix::matrix(matrix::transposed(&rows.to_matrix_rows()?)),
                _ => Ok(matrix::transposed(&rows.to_matrix_rows()?).into()),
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

/// That of the entries. Numbers are rationals, whatever the current ring.
fn own_ring(call: &Call<'_>) -> Outcome<Ring> {
    if let Some(ring) = call.value(0).ring() {
        return Ok(ring.clone());
    }
    if let Some(ring) =
        call.current_ring.as_ref().filter(|ring| ring.coefficients().characteristic().bits() > 0)
    {
        call.warn(|| {
            let diagnostic =
                Diagnostic::new(format!("these numbers are taken in QQ, and not in {}", ring.coefficients()));
            Some(diagnostic.hint("R(A) moves them into the ring R"))
        });
    }
    Ok(Ring::in_t()?)
}

fn rows(call: &Call<'_>, index: usize, ring: &Ring) -> Outcome<Vec<Vec<Polynomial>>> {
    call.get(index, |rows| rows.to_rows(ring, "row", call.context()))
}

fn det(call: &mut Call<'_>) -> Outcome<Value> {
    if call.value(0).entries().iter().flat_map(Value::entries).any(Value::is_approximate) {
        return call.get(0, |rows| matrix::approximate_determinant(&rows.to_square_rows()?, call.context()));
    }
    // A matrix of numbers needs no ring, and its determinant is a number.
    let given = call.value(0).ring().cloned();
    let ring = given.clone().map_or_else(Ring::in_t, Ok)?;
    let rows = rows(call, 0, &ring)?;
    if let Some(row) = rows.first().filter(|row| row.len() != rows.len()) {
        return call.get(0, |_| {
            Err(Diagnostic::new(format!("the matrix is {} by {}, not square", rows.len(), row.len())))
        });
    }
    let determinant = Value::from(algebra::determinant(&ring, &rows, call.context())?);
    Ok(if given.is_some() { determinant } else { determinant.to_number()?.into() })
}

fn product(call: &mut Call<'_>) -> Outcome<Value> {
    if call.values().all(Value::is_linear) {
        return arithmetic::binary(Operator::Multiply, call.value(0), call.value(1), call.context());
    }
    let in_ring = |ring: &Ring| {
        let (left, right) = (rows(call, 0, ring)?, rows(call, 1, ring)?);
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
