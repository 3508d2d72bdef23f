//! Gcds, determinants, resultants and factors over ZZ and GF(p), and the rational functions over those.

mod bivariate;
mod chinese;
mod determinant;
mod domains;
mod extension;
mod fractions;
mod grid;
mod hensel;
mod images;
mod knapsack;
mod lattice;
mod multivariate;
mod sparse;

pub use determinant::{Plan, Shape};
pub use domains::UniqueFactorization;
pub use fractions::{Fraction, FractionBase, Fractions, ParameterBase};
pub use grid::Grid;
pub use multivariate::{Factorer, MAX_DEGREE, by_powers, check_degree};
