//! Decompositions of a variety.

mod triangular;

pub use triangular::triangulate;
