//! Determinants and resultants of polynomials by evaluation and interpolation, modulo primes (Collins, 1971). The
//! numbers of points and of primes come from bounds, so nothing is left to chance.

use super::grid::{Degrees, Grid};
use crate::algebra::linalg::determinant::{determinant, integer_determinant, length_bits, primes_for};
use crate::algebra::monomial;
use crate::algebra::number::DenseField;
use crate::algebra::number::crt::Combiner;
use crate::algebra::number::multiprecision::{Int, Nat, UnsignedAbs};
use crate::algebra::univariate::{Dense, Univariate, image};
use crate::error::Result;
use crate::runtime::{Context, Gather};

/// Seconds for each prime. An answer that needs more points is sparse, or else too large to hold.
const MOST_POINTS: usize = 1 << 22;

/// What a list of polynomials stands for.
#[derive(Clone, Copy)]
pub enum Shape {
    /// The entries of a matrix of this size, by rows.
    Square(usize),
    /// The coefficients of two polynomials of these degrees, each from its constant on.
    Sylvester([usize; 2]),
}

impl Shape {
    fn entries(self) -> usize {
        match self {
            Self::Square(size) => size * size,
            Self::Sylvester([m, n]) => m + n + 2,
        }
    }

    /// The sum over the rows of the matrix of what `of_row` makes of the entries.
    fn sum_over_rows<T>(self, entries: &[T], of_row: impl Fn(&[T]) -> f64) -> f64 {
        match self {
            Self::Square(size) => entries.chunks(size).map(of_row).sum(),
            Self::Sylvester([m, n]) => {
                n as f64 * of_row(&entries[..=m]) + m as f64 * of_row(&entries[m + 1..])
            }
        }
    }

    /// A bound on the degree of the determinant, from those of the entries. A zero has none.
    fn degree(self, degrees: &[Option<u64>]) -> u64 {
        fn largest(degrees: impl Iterator<Item = Option<u64>>) -> f64 {
            degrees.max().flatten().unwrap_or(0) as f64
        }
        let other = match self {
            Self::Square(size) => {
                (0..size).map(|column| largest(degrees[column..].iter().copied().step_by(size))).sum()
            }
            // Bézout's bound, where the main variable counts too.
            Self::Sylvester([m, n]) => {
                self.sum_over_rows(degrees, |row| {
                    largest((0..).zip(row).map(|(power, own)| own.map(|own| own + power)))
                }) - (m * n) as f64
            }
        };
        self.sum_over_rows(degrees, |row| largest(row.iter().copied())).min(other) as u64
    }

    fn value<F: DenseField>(
        self,
        univariate: Univariate<'_, F>,
        mut entries: Dense<F>,
    ) -> Result<F::Element> {
        let field = univariate.field;
        let Self::Sylvester([m, n]) = self else { return determinant(field, entries, univariate.context) };
        let g = univariate.trimmed(entries.split_off(m + 1));
        let f = univariate.trimmed(entries);
        // Where one degree drops, the first columns have one entry each.
        let factor = match (m + 1 - f.len(), n + 1 - g.len()) {
            _ if f.is_empty() || g.is_empty() => return Ok(field.zero()),
            (0, drop) => field.pow(&f[m], drop as u32),
            (drop, 0) => field.pow(&if n % 2 == 1 { field.neg(&g[n]) } else { g[n].clone() }, drop as u32),
            _ => return Ok(field.zero()),
        };
        Ok(field.mul(&factor, &univariate.resultant(&f, &g)?))
    }
}

/// The monomials of the entries, and what follows from them.
pub struct Plan<'a> {
    shape: Shape,
    /// Each with the number of its entry.
    monomials: Vec<(usize, &'a [u32])>,
    pub degrees: Degrees,
    points: usize,
}

impl<'a> Plan<'a> {
    /// `None` if the points would be too many, as they are for sparse polynomials in many variables.
    pub fn new(shape: Shape, monomials: Vec<(usize, &'a [u32])>, variables: usize) -> Option<Self> {
        let bound = |degree: &dyn Fn(&[u32]) -> u64| {
            let mut degrees = vec![None; shape.entries()];
            monomials.iter().for_each(|&(entry, m)| degrees[entry] = degrees[entry].max(Some(degree(m))));
            shape.degree(&degrees)
        };
        let mut occurs = vec![false; variables];
        monomials.iter().flat_map(|(_, m)| monomial::support(m)).for_each(|variable| occurs[variable] = true);
        let total = if occurs.contains(&true) { bound(&monomial::degree) } else { 0 };
        let each = (0..variables)
            .filter(|&variable| occurs[variable])
            .map(|variable| (variable, total.min(bound(&|m| m[variable].into()))));
        let degrees = Degrees { each: each.gather(), total };
        Some(Self { shape, points: degrees.count(MOST_POINTS)?, monomials, degrees })
    }

    /// About the nanoseconds modulo one prime.
    pub fn cost(&self) -> f64 {
        let value = match self.shape {
            Shape::Square(size) => size * (size * size / 8 + 25 * size + 150),
            Shape::Sylvester([m, n]) => m * n / 2 + 300 * m.min(n),
        };
        self.points as f64
            * (value as f64
                + 400.0
                + self.degrees.each.iter().map(|&(_, bound)| 60.0 + bound as f64 / 4.0).sum::<f64>())
    }

    pub fn grid(&self, context: &Context) -> Result<Grid> {
        Grid::new(&self.degrees, &self.monomials, self.shape.entries(), context)
    }

    /// As [`Grid::interpolate`].
    pub fn over_field<F: DenseField>(
        &self,
        grid: &Grid,
        field: &F,
        coefficients: Dense<F>,
        context: &Context,
    ) -> Result<Dense<F>> {
        let univariate = Univariate { field, context };
        grid.interpolate(univariate, coefficients, &|entries| self.shape.value(univariate, entries))
    }

    /// More than the bits of the answer's coefficients: Hadamard's bound, with the sum of the sizes of its
    /// coefficients for each entry (Goldstein and Graham, 1974).
    pub fn bits(&self, coefficients: &[Int]) -> f64 {
        let mut norms = vec![Int::ZERO; self.shape.entries()];
        self.monomials.iter().zip(coefficients).for_each(|(&(entry, _), a)| norms[entry] += a.unsigned_abs());
        self.shape.sum_over_rows(&norms, length_bits)
    }

    pub fn over_integers(&self, grid: &Grid, coefficients: &[Int], context: &Context) -> Result<Vec<Int>> {
        if matches!(self.shape, Shape::Square(_)) && self.degrees.each.is_empty() {
            let mut entries = vec![Int::ZERO; self.shape.entries()];
            self.monomials.iter().zip(coefficients).for_each(|(&(entry, _), a)| entries[entry] = a.clone());
            return Ok(vec![integer_determinant(&entries, context)?]);
        }
        let primes = primes_for(self.bits(coefficients), &Nat::ONE);
        context.reserve(primes.len() * grid.len() * 2 * size_of::<i32>())?;
        let images = context.map(self.cost() > 1e5, &primes, |field| {
            self.over_field(grid, field, image(coefficients, *field), context)
        })?;
        let (combiner, mut digits) = (Combiner::new(&primes), Vec::new());
        let coefficient = |point: usize| {
            let residues: Vec<i32> = images.iter().map(|image| image[point]).gather();
            context.check().map(|()| combiner.combine_balanced(&residues, &mut digits))
        };
        (0..grid.len()).map(coefficient).collect()
    }
}
