//! Gcds, resultants and factors over ZZ and GF(p), and the rational functions over those.

mod chinese;
mod domains;
mod extension;
mod fractions;
mod hensel;
mod images;
mod knapsack;
mod lattice;
mod multivariate;
mod resultant;
mod sparse;

pub use domains::UniqueFactorization;
pub use fractions::{Fraction, FractionBase, Fractions, ParameterBase};
pub use multivariate::{Factorer, by_powers, check_degree};
pub use resultant::ResultantPlan;
