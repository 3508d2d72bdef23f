//! Real plane curves, for drawing: marching squares on exact signs.
//!
//! Each irreducible factor is traced alone, so a repeated one changes sign too. A piece that slips
//! through the grid is bounded, and so has a turning point, which is found with proof.

use super::ideal::Ideal;
use super::polynomial::Polynomial;
use super::solve::Coordinate;
use crate::algebra::number::Ints;
use crate::algebra::number::multiprecision::{BitTest, Int, UnsignedAbs, to_int};
use crate::algebra::univariate::Univariate;
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather, SharedSort};
use num_rational::BigRational;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

/// Each point of the grid takes exact arithmetic, which grows with the square of the degree.
const MAX_DEGREE: u64 = 200;
/// The turning points of a curve of higher degree take too long to find.
const MAX_SOLVED_DEGREE: u64 = 16;
/// The grid of a curve of lower degree is done before a second thread wakes.
const THREADED_DEGREE: usize = 8;

pub type Point = [f64; 2];

/// A curve in `QQ[x, y]`.
pub struct Curve {
    factors: Vec<Polynomial>,
    /// Where the tangent is vertical, or there is none.
    pub turning_points: Vec<Point>,
    /// Those, with the points of horizontal tangents and on the axes.
    pub landmarks: Vec<Point>,
    /// Whether the turning points of every factor are known.
    pub is_complete: bool,
}

/// The real solutions, or none if there are infinitely many complex ones.
pub fn real_points(equations: &[Polynomial], context: &Context) -> Result<Vec<Point>> {
    let solutions = match Ideal::new(equations[0].ring(), equations, context)?.real_solutions(20, context) {
        Err(Error::InfinitelyManySolutions(_)) => Vec::new(),
        other => other?,
    };
    let value = |coordinate: &Coordinate| match coordinate {
        Coordinate::Rational(q) => q.to_f64(),
        Coordinate::Irrational(decimal) => decimal.parts()[0].to_f64(),
        Coordinate::Residue(_) => None,
    };
    Ok(solutions
        .iter()
        .map(|found| [0, 1].map(|axis| value(&found.coordinates[axis]).unwrap_or(f64::NAN)))
        .gather())
}

/// How far from `a` to `b`, of different signs, the line between them is zero.
fn zero_between(a: &Int, b: &Int) -> f64 {
    let (a, b) = (a.unsigned_abs(), b.unsigned_abs());
    let excess = a.bit_len().max(b.bit_len()).saturating_sub(64);
    let [a, b] = [a, b].map(|size| (size >> excess).to_f64().value());
    a / (a + b)
}

/// A side of a cell: the column and row of its first corner, and whether it runs up from there.
type Edge = (usize, usize, bool);

/// Joins segments that share an edge.
fn chained(segments: Vec<[Edge; 2]>) -> Vec<Vec<Edge>> {
    let mut neighbours: FxHashMap<Edge, Vec<Edge>> = FxHashMap::default();
    for &[a, b] in &segments {
        neighbours.entry(a).or_default().push(b);
        neighbours.entry(b).or_default().push(a);
    }
    let mut starts = segments.concat();
    // Open paths are walked from an end.
    starts.order_by_key(|edge| neighbours[edge].len());
    let mut paths = Vec::new();
    for start in starts {
        let mut path = vec![start];
        while let Some(&last) = path.last()
            && let Some(next) = neighbours.get_mut(&last).and_then(Vec::pop)
        {
            neighbours.entry(next).or_default().retain(|&edge| edge != last);
            path.push(next);
        }
        paths.extend((path.len() > 1).then_some(path));
    }
    paths
}

/// The values of a positive multiple of `f` at the integer points from the origin to `cells`, by rows.
fn values(f: &Polynomial, cells: [usize; 2], context: &Context) -> Result<Vec<Vec<Int>>> {
    let (whole, side) = (f.cleared(context)?.0, f.degree().unwrap_or(0) as usize + 1);
    let mut coefficients = vec![vec![Int::ZERO; side]; side];
    for (exponents, coefficient) in whole.terms() {
        coefficients[exponents[0] as usize][exponents[1] as usize] =
            to_int(coefficient.unwrap_or_default().numer());
    }
    let horner = |f: &[Int], at: usize| Univariate { field: &Ints, context }.evaluate(f, &at.into());
    context.map(side > THREADED_DEGREE, 0..=cells[1], |row| {
        let in_x: Vec<Int> = coefficients.iter().map(|in_y| horner(in_y, row)).gather();
        (0..=cells[0]).map(|column| context.check().map(|()| horner(&in_x, column))).gather()
    })
}

fn contours(values: &[Vec<Int>]) -> Vec<Vec<Point>> {
    let ends = |(column, row, up): Edge| {
        [&values[row][column], &values[row + usize::from(up)][column + usize::from(!up)]]
    };
    let crosses =
        |edge: &Edge| ends(*edge).map(|value| *value < Int::ZERO).iter().filter(|below| **below).count() == 1;
    let (columns, rows, mut segments) = (values[0].len() - 1, values.len() - 1, Vec::new());
    for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
        let sides =
            [(column, row, false), (column + 1, row, true), (column, row + 1, false), (column, row, true)];
        let crossed: Vec<Edge> = sides.into_iter().filter(crosses).gather();
        segments.extend(crossed.chunks_exact(2).map(|pair| [pair[0], pair[1]]));
    }
    let point = |edge: Edge| {
        let ((column, row, up), [a, b]) = (edge, ends(edge));
        let [across, upward] = if up { [0.0, zero_between(a, b)] } else { [zero_between(a, b), 0.0] };
        [(column as f64 + across) / columns as f64, (row as f64 + upward) / rows as f64]
    };
    chained(segments).into_iter().map(|path| path.into_iter().map(point).gather()).gather()
}

impl Curve {
    pub fn new(f: &Polynomial, context: &Context) -> Result<Self> {
        if f.degree() > Some(MAX_DEGREE) {
            return Err(Error::TooLarge(format!(
                "a curve to be drawn may have at most the degree {MAX_DEGREE}"
            )));
        }
        let factors: Vec<Polynomial> =
            f.factor(context)?.factors.into_iter().map(|(factor, _)| factor).gather();
        let (mut turning_points, mut landmarks, mut is_complete) = (Vec::new(), Vec::new(), true);
        for g in &factors {
            let meet = |other: Polynomial| real_points(&[g.clone(), other], context);
            if g.degree() <= Some(MAX_SOLVED_DEGREE) {
                turning_points.extend(meet(g.derivative(1, context)?)?);
                landmarks.extend(meet(g.derivative(0, context)?)?);
            } else {
                is_complete = false;
            }
            for axis in g.ring().variables(context)? {
                landmarks.extend(meet(axis)?);
            }
        }
        landmarks.extend(&turning_points);
        Ok(Self { factors, turning_points, landmarks, is_complete })
    }

    /// The paths in a window, from its low corner (0, 0) to its high one (1, 1).
    pub fn paths(
        &self,
        window: &[[BigRational; 2]; 2],
        cells: [usize; 2],
        context: &Context,
    ) -> Result<Vec<Vec<Point>>> {
        let mut paths = Vec::new();
        for g in &self.factors {
            let of_cell = |axis: usize| {
                let [low, high] = &window[axis];
                let step = (high - low) / BigRational::from_integer(cells[axis].into());
                g.ring()
                    .variable(axis, context)?
                    .scale(&step, context)?
                    .add(&g.ring().constant(low)?, context)
            };
            let on_grid = g.substitute(&[0, 1], &[of_cell(0)?, of_cell(1)?], context)?;
            paths.extend(contours(&values(&on_grid, cells, context)?));
        }
        Ok(paths)
    }
}
