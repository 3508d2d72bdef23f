//! Work on polynomials that is over at once, and so needs no other thread. Where it gives `None`, an engine is asked.

use crate::errors::exception;
use crate::handle::{Handle, to_int, to_rational};
use gbs::Value;
use gbs::algebra::{Context, Polynomial, Ring};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::LazyLock;

/// So many operations on words take well under a millisecond.
const LIGHT: usize = 1 << 14;

static SERIAL: LazyLock<Context> = LazyLock::new(|| Context::default().with_threads(1));

type Term<'py> = (Bound<'py, PyTuple>, Bound<'py, PyAny>, Bound<'py, PyAny>);

fn as_polynomial(handle: &Handle) -> PyResult<Polynomial> {
    match (handle.0.kind() == "polynomial").then(|| handle.0.to_value()) {
        Some(Value::Polynomial(f)) => Ok(f),
        _ => Err(PyTypeError::new_err("expected a polynomial")),
    }
}

pub fn as_ring(handle: &Handle) -> PyResult<Ring> {
    match handle.0.to_value() {
        Value::Ring(ring) => Ok(ring),
        Value::Polynomial(f) => Ok(f.ring().clone()),
        Value::Ideal(ideal) => Ok(ideal.ring().clone()),
        Value::Module(module) => Ok(module.ring().clone()),
        _ => Err(PyTypeError::new_err("this has no ring")),
    }
}

fn as_pair(left: &Handle, right: &Handle) -> Option<[Polynomial; 2]> {
    if [left, right].iter().any(|side| !matches!(side.0.kind(), "polynomial" | "number")) {
        return None;
    }
    match (left.0.to_value(), right.0.to_value()) {
        (Value::Polynomial(f), Value::Polynomial(g)) => Some([f, g]),
        (Value::Number(number), Value::Polynomial(g)) => Some([g.ring().constant(&number).ok()?, g]),
        (Value::Polynomial(f), Value::Number(number)) => f.ring().constant(&number).ok().map(|g| [f, g]),
        _ => None,
    }
}

#[pyfunction]
pub fn operate(py: Python<'_>, operator: &str, left: &Handle, right: &Handle) -> PyResult<Option<Handle>> {
    let (a, b) = (left.0.weight(), right.0.weight());
    let work = if operator == "*" { a.saturating_mul(b) } else { a.saturating_add(b) };
    let result = (work <= LIGHT).then(|| as_pair(left, right)).flatten().and_then(|[f, g]| match operator {
        "+" => f.add(&g, &SERIAL).ok(),
        "-" => f.sub(&g, &SERIAL).ok(),
        "*" if f.ring().has_relations() => None,
        "*" => f.mul(&g, &SERIAL).ok(),
        _ => None,
    });
    result.map(|f| Handle::of(py, Value::Polynomial(f))).transpose()
}

#[pyfunction]
pub fn power(py: Python<'_>, base: &Handle, exponent: u32) -> PyResult<Option<Handle>> {
    let (f, weight) = (as_polynomial(base)?, base.0.weight());
    let work = if f.term_count() == 1 {
        weight.saturating_mul(exponent as usize)
    } else {
        weight.saturating_pow(exponent)
    };
    let result =
        (work <= LIGHT && !f.ring().has_relations()).then(|| f.pow(exponent, &SERIAL).ok()).flatten();
    result.map(|f| Handle::of(py, Value::Polynomial(f))).transpose()
}

/// Polynomials of different rings differ.
#[pyfunction]
pub fn are_equal(left: &Handle, right: &Handle) -> bool {
    as_pair(left, right).is_some_and(|[f, g]| f.equals(&g, &SERIAL).unwrap_or(false))
}

#[pyfunction]
pub fn ring_of(py: Python<'_>, value: &Handle) -> PyResult<Handle> {
    Handle::of(py, Value::Ring(as_ring(value)?))
}

#[pyfunction]
pub fn is_same_ring(left: &Handle, right: &Handle) -> PyResult<bool> {
    Ok(as_ring(left)? == as_ring(right)?)
}

#[pyfunction]
pub fn variable_names(value: &Handle) -> PyResult<Vec<String>> {
    Ok(as_ring(value)?.names().to_vec())
}

#[pyfunction]
pub fn parameters(py: Python<'_>, ring: &Handle) -> PyResult<Vec<Handle>> {
    let parameters = as_ring(ring)?.parameters(&SERIAL).map_err(|error| exception(py, error))?;
    parameters.into_iter().map(|own| Handle::of(py, Value::Polynomial(own))).collect()
}

#[pyfunction]
pub fn module_rank(module: &Handle) -> PyResult<usize> {
    match module.0.to_value() {
        Value::Module(module) => Ok(module.rank()),
        _ => Err(PyTypeError::new_err("expected a module")),
    }
}

/// The same in every order of the terms.
#[pyfunction]
pub fn hash_of_terms(f: &Handle) -> PyResult<i64> {
    let hasher = BuildHasherDefault::<DefaultHasher>::new();
    Ok(as_polynomial(f)?.terms().map(|term| hasher.hash_one(term) as i64).fold(0, i64::wrapping_add))
}

/// Each term is its exponents, a numerator and a denominator. The ring has no relations.
#[pyfunction]
pub fn polynomial(py: Python<'_>, ring: &Handle, terms: &Bound<'_, PyAny>) -> PyResult<Handle> {
    let (ring, mut own) = (as_ring(ring)?, Vec::new());
    for term in terms.try_iter()? {
        let (exponents, numerator, denominator): (Vec<u32>, Bound<'_, PyAny>, Bound<'_, PyAny>) =
            term?.extract()?;
        own.push((exponents, to_rational(&numerator, &denominator)?));
        py.check_signals()?;
    }
    Handle::of(py, Value::Polynomial(ring.polynomial(own, &SERIAL).map_err(|error| exception(py, error))?))
}

#[pyfunction]
pub fn terms<'py>(py: Python<'py>, f: &Handle) -> PyResult<Vec<Term<'py>>> {
    let term = |(exponents, number): (&[u32], Option<gbs::num_rational::BigRational>)| {
        py.check_signals()?;
        let number = number.ok_or_else(|| PyValueError::new_err("a coefficient is no number"))?;
        Ok((PyTuple::new(py, exponents)?, to_int(py, number.numer())?, to_int(py, number.denom())?))
    };
    as_polynomial(f)?.terms().map(term).collect()
}
