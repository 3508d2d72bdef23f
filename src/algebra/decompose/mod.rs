//! Decompositions of a variety, over any field.

mod triangular;

pub use triangular::Triangulation;
