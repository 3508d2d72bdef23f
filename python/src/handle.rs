//! A value of the language, held by Python.

use crate::errors::exception;
use gbs::num_bigint::BigInt;
use gbs::num_rational::BigRational;
use gbs::{Diagnostic, Object, Value};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyZeroDivisionError};
use pyo3::prelude::*;

#[pyclass(frozen, module = "gbs._native")]
pub struct Handle(pub Object);

#[pyclass(module = "gbs._native")]
pub struct Entries(Box<dyn Iterator<Item = Object> + Send + Sync>);

#[pymethods]
impl Entries {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&mut self) -> Option<Handle> {
        self.0.next().map(Handle)
    }
}

/// The stable ABI passes a big integer as bytes, which is slow for a small one.
pub fn to_int<'py>(py: Python<'py>, integer: &BigInt) -> PyResult<Bound<'py, PyAny>> {
    i64::try_from(integer).map_or_else(|_| integer.into_bound_py_any(py), |small| small.into_bound_py_any(py))
}

/// The two have no common factor, and the second is positive.
pub fn to_rational(numerator: &Bound<'_, PyAny>, denominator: &Bound<'_, PyAny>) -> PyResult<BigRational> {
    let integer = |int: &Bound<'_, PyAny>| int.extract::<i64>().map(BigInt::from).or_else(|_| int.extract());
    match integer(denominator)? {
        denominator if denominator <= BigInt::ZERO => {
            Err(PyZeroDivisionError::new_err("a denominator must be positive"))
        }
        denominator => Ok(BigRational::new_raw(integer(numerator)?, denominator)),
    }
}

impl Handle {
    fn made(py: Python<'_>, object: Result<Object, Diagnostic>) -> PyResult<Self> {
        object.map(Self).map_err(|error| exception(py, error))
    }

    pub fn of(py: Python<'_>, value: Value) -> PyResult<Self> {
        Self::made(py, value.try_into())
    }
}

#[pymethods]
impl Handle {
    #[staticmethod]
    fn boolean(py: Python<'_>, holds: bool) -> PyResult<Self> {
        Self::of(py, Value::Bool(holds))
    }

    #[staticmethod]
    fn number(numerator: &Bound<'_, PyAny>, denominator: &Bound<'_, PyAny>) -> PyResult<Self> {
        Self::of(numerator.py(), Value::Number(to_rational(numerator, denominator)?))
    }

    #[staticmethod]
    fn decimal(py: Python<'_>, digits: &str) -> PyResult<Self> {
        Self::of(py, Value::Decimal(digits.parse().map_err(|error| exception(py, error))?))
    }

    #[staticmethod]
    fn string(py: Python<'_>, text: String) -> PyResult<Self> {
        Self::of(py, Value::Text(text))
    }

    #[staticmethod]
    fn of_entries(py: Python<'_>, entries: Vec<PyRef<'_, Self>>) -> PyResult<Self> {
        Self::made(py, Object::list(entries.iter().map(|entry| entry.0.clone()).collect()))
    }

    #[staticmethod]
    fn of_fields(py: Python<'_>, fields: Vec<(String, PyRef<'_, Self>)>) -> PyResult<Self> {
        Self::made(
            py,
            Object::record(fields.into_iter().map(|(name, value)| (name, value.0.clone())).collect()),
        )
    }

    #[getter]
    fn kind(&self) -> &'static str {
        self.0.kind()
    }

    #[getter]
    fn weight(&self) -> usize {
        self.0.weight()
    }

    fn entries(&self) -> Vec<Self> {
        self.0.entries().map(Self).collect()
    }

    /// The entries one by one, so that Python can be interrupted between them.
    fn each(&self) -> Entries {
        Entries(Box::new(self.0.entries()))
    }

    #[getter]
    fn count(&self) -> usize {
        self.0.entries().len()
    }

    fn fields(&self) -> Vec<(String, Self)> {
        self.0.fields().into_iter().map(|(name, value)| (name, Self(value))).collect()
    }

    /// A boolean, a string, the digits of an approximation, or the numerator and the denominator of a number.
    fn plain<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        match self.0.to_value() {
            Value::Bool(holds) => holds.into_bound_py_any(py),
            Value::Text(text) => text.into_bound_py_any(py),
            Value::Decimal(decimal) => format!("{decimal:#}").into_bound_py_any(py),
            Value::Number(number) => {
                (to_int(py, number.numer())?, to_int(py, number.denom())?).into_bound_py_any(py)
            }
            _ => Err(PyTypeError::new_err("this is no plain value")),
        }
    }

    fn laid_out(&self, py: Python<'_>, width: usize, limit: usize) -> String {
        py.detach(|| self.0.laid_out(width, limit))
    }

    fn markdown(&self, py: Python<'_>) -> Option<String> {
        py.detach(|| self.0.to_markdown())
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }
}
