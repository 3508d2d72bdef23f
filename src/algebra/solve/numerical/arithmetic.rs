//! The values and the Jacobian matrix of a system at one point, in doubles or to any precision.

use super::floats::{Complex, Pair};
use super::system::System;
use crate::algebra::number::ball::Point;
use crate::runtime::Gather;

/// Complex numbers, whose sums and products err by less than 2^(3 - bits) of the result.
pub trait Arithmetic: Sized {
    type Number: Clone;

    fn system(&self) -> &System;
    fn bits(&self) -> f64;
    fn coefficient(&self, term: usize) -> Self::Number;
    fn whole(&self, value: f64) -> Self::Number;
    fn add(&self, a: &Self::Number, b: &Self::Number) -> Self::Number;
    fn sub(&self, a: &Self::Number, b: &Self::Number) -> Self::Number;
    fn mul(&self, a: &Self::Number, b: &Self::Number) -> Self::Number;
    fn reciprocal(&self, a: &Self::Number) -> Self::Number;
    fn is_zero(a: &Self::Number) -> bool;
    /// The absolute value.
    fn size(a: &Self::Number) -> f64;
    fn real_part(a: &Self::Number) -> Self::Number;
    fn to_point(a: &Self::Number) -> Point;

    fn values(&self, point: &[Self::Number]) -> Vec<Self::Number> {
        let support = &self.system().support;
        let monomials = support.monomials(self.whole(1.0), point, |a, b| self.mul(a, b));
        let add_term = |sum, at: usize| {
            self.add(&sum, &self.mul(&self.coefficient(at), &monomials[support.terms[at].monomial]))
        };
        support.equations.iter().map(|terms| terms.clone().fold(self.whole(0.0), add_term)).gather()
    }

    fn jacobian(&self, point: &[Self::Number]) -> Vec<Vec<Self::Number>> {
        let support = &self.system().support;
        let monomials = support.monomials(self.whole(1.0), point, |a, b| self.mul(a, b));
        let mut rows = vec![vec![self.whole(0.0); point.len()]; point.len()];
        for (row, terms) in rows.iter_mut().zip(&support.equations) {
            for at in terms.clone() {
                for partial in &support.partials[support.terms[at].partials.clone()] {
                    let factor = self.mul(&self.coefficient(at), &self.whole(partial.exponent));
                    let part = self.mul(&factor, &monomials[partial.monomial]);
                    row[partial.variable] = self.add(&row[partial.variable], &part);
                }
            }
        }
        rows
    }
}

pub struct Doubles<'a>(&'a System);

pub struct Multiprecision<'a> {
    system: &'a System,
    bits: f64,
}

pub fn point_of(x: &Complex<Pair<f64>>) -> Point {
    Doubles::to_point(&x.map(|part| part.high)).add(&Doubles::to_point(&x.map(|part| part.low)))
}

impl<'a> Doubles<'a> {
    pub fn new(system: &'a System) -> Self {
        Self(system)
    }

    pub fn nearest(x: &Point) -> Complex<f64> {
        let ([re, im], exponent) = x.to_doubles();
        Complex { re, im }.scaled((exponent as f64).min(1000.0).exp2())
    }
}

impl Arithmetic for Doubles<'_> {
    type Number = Complex<f64>;

    fn system(&self) -> &System {
        self.0
    }

    fn bits(&self) -> f64 {
        53.0
    }

    fn coefficient(&self, term: usize) -> Complex<f64> {
        Complex::of(self.0.rounded[term].high)
    }

    fn whole(&self, value: f64) -> Complex<f64> {
        Complex::of(value)
    }

    fn add(&self, a: &Complex<f64>, b: &Complex<f64>) -> Complex<f64> {
        *a + *b
    }

    fn sub(&self, a: &Complex<f64>, b: &Complex<f64>) -> Complex<f64> {
        *a - *b
    }

    fn mul(&self, a: &Complex<f64>, b: &Complex<f64>) -> Complex<f64> {
        *a * *b
    }

    fn reciprocal(&self, a: &Complex<f64>) -> Complex<f64> {
        a.reciprocal()
    }

    fn is_zero(a: &Complex<f64>) -> bool {
        a.re == 0.0 && a.im == 0.0
    }

    fn size(a: &Complex<f64>) -> f64 {
        a.norm().sqrt()
    }

    fn real_part(a: &Complex<f64>) -> Complex<f64> {
        Complex::of(a.re)
    }

    fn to_point(a: &Complex<f64>) -> Point {
        let Point { re, exponent, .. } = Point::exactly(a.im);
        Point::exactly(a.re).add(&Point { im: re, exponent, ..Point::default() })
    }
}

impl<'a> Multiprecision<'a> {
    pub fn new(system: &'a System, bits: f64) -> Self {
        Self { system, bits: bits.ceil() }
    }
}

impl Arithmetic for Multiprecision<'_> {
    type Number = Point;

    fn system(&self) -> &System {
        self.system
    }

    fn bits(&self) -> f64 {
        self.bits
    }

    fn coefficient(&self, term: usize) -> Point {
        self.system.coefficients[term].rounded(self.bits)
    }

    fn whole(&self, value: f64) -> Point {
        Point::real((value as i64).into(), 0)
    }

    fn add(&self, a: &Point, b: &Point) -> Point {
        match (Self::is_zero(a), Self::is_zero(b)) {
            (true, _) => b.clone(),
            (_, true) => a.clone(),
            _ => a.add(b).rounded(self.bits),
        }
    }

    fn sub(&self, a: &Point, b: &Point) -> Point {
        self.add(a, &b.neg())
    }

    fn mul(&self, a: &Point, b: &Point) -> Point {
        a.mul(b).rounded(self.bits)
    }

    fn reciprocal(&self, a: &Point) -> Point {
        self.whole(1.0).div(a, self.bits)
    }

    fn is_zero(a: &Point) -> bool {
        a.re.is_zero() && a.im.is_zero()
    }

    fn size(a: &Point) -> f64 {
        a.size().exp2()
    }

    fn real_part(a: &Point) -> Point {
        Point::real(a.re.clone(), a.exponent)
    }

    fn to_point(a: &Point) -> Point {
        a.clone()
    }
}

/// The Jacobian matrix after Gaussian elimination. The diagonal holds reciprocals, and below it are the multipliers.
pub struct Factors<N> {
    /// Each with its place before the swaps.
    rows: Vec<(usize, Vec<N>)>,
}

impl<N: Clone> Factors<N> {
    /// `None` if the matrix is singular.
    pub fn of<A: Arithmetic<Number = N>>(arithmetic: &A, point: &[N]) -> Option<Self> {
        let mut rows: Vec<(usize, Vec<N>)> = arithmetic.jacobian(point).into_iter().enumerate().gather();
        let units: Vec<f64> = point.iter().map(|x| A::size(x) + 1e-8).gather();
        let scale = |row: &[N]| row.iter().zip(&units).map(|(a, unit)| A::size(a) * unit).sum::<f64>();
        let scales: Vec<f64> = rows.iter().map(|(_, row)| scale(row)).gather();
        for column in 0..rows.len() {
            let merit = |place: usize| A::size(&rows[place].1[column]) / scales[rows[place].0];
            let merits =
                (column..rows.len()).map(|place| (place, merit(place))).filter(|&(_, merit)| merit > 0.0);
            let (best, _) = merits.max_by(|a, b| a.1.total_cmp(&b.1))?;
            rows.swap(column, best);
            let ((_, pivot), below) = rows[column..].split_first_mut()?;
            pivot[column] = arithmetic.reciprocal(&pivot[column]);
            for (_, row) in below.iter_mut().filter(|(_, row)| !A::is_zero(&row[column])) {
                row[column] = arithmetic.mul(&row[column], &pivot[column]);
                for later in (column + 1..pivot.len()).filter(|&later| !A::is_zero(&pivot[later])) {
                    row[later] = arithmetic.sub(&row[later], &arithmetic.mul(&row[column], &pivot[later]));
                }
            }
        }
        Some(Self { rows })
    }

    pub fn solve<A: Arithmetic<Number = N>>(&self, arithmetic: &A, right: Vec<N>) -> Vec<N> {
        let less = |start: &N, row: &[N], known: &[N]| {
            let terms = row.iter().zip(known).filter(|(a, x)| !A::is_zero(a) && !A::is_zero(x));
            terms.fold(start.clone(), |rest, (a, x)| arithmetic.sub(&rest, &arithmetic.mul(a, x)))
        };
        let mut solution = Vec::with_capacity(right.len());
        self.rows.iter().for_each(|(place, row)| solution.push(less(&right[*place], row, &solution)));
        for (column, (_, row)) in self.rows.iter().enumerate().rev() {
            let rest = less(&solution[column], &row[column + 1..], &solution[column + 1..]);
            solution[column] = arithmetic.mul(&rest, &row[column]);
        }
        solution
    }

    /// By rows.
    pub fn inverse<A: Arithmetic<Number = N>>(&self, arithmetic: &A) -> Vec<Vec<N>> {
        let mut inverse = vec![Vec::new(); self.rows.len()];
        for column in 0..self.rows.len() {
            let unit = (0..self.rows.len()).map(|row| arithmetic.whole((row == column).into())).gather();
            inverse.iter_mut().zip(self.solve(arithmetic, unit)).for_each(|(row, entry)| row.push(entry));
        }
        inverse
    }
}
