//! The native part of the Python package. It moves values between the two languages; the classes are in Python.

mod engine;
mod errors;
mod handle;
mod polynomials;

#[pyo3::pymodule]
mod _native {
    use pyo3::prelude::*;
    use std::ffi::OsString;

    #[pymodule_export]
    use crate::engine::Engine;
    #[pymodule_export]
    use crate::handle::Handle;
    #[pymodule_export]
    use crate::polynomials::{
        are_equal, hash_of_terms, is_same_ring, module_rank, operate, parameters, polynomial, power, ring_of,
        terms, variable_names,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `gbs` command, and gives its exit status.
    #[pyfunction]
    fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| gbs::command(arguments))
    }
}
