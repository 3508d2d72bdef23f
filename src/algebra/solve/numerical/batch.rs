//! One step of Newton's method, and the tangent, at a point on each of several paths at once.

use super::floats::{Complex, LANES, Lanes, Pair, Real, Scalar};
use super::support::Support;
use crate::runtime::Gather;

/// A row serves as the pivot of a lane unless its norm is below this share of the best. So lanes mostly agree.
const PIVOT_SHARE: f64 = 1e-3;

/// The system (1 - s) end + s start, for s from 1 to 0. Doubles are densest near 0, where paths are hardest.
pub struct Homotopy<'a> {
    pub support: &'a Support,
    pub start: Vec<Complex<Pair<f64>>>,
    pub end: Vec<Complex<Pair<f64>>>,
}

type Entry<R> = Complex<<R as Scalar>::Vector>;

pub struct Batch<'a, R: Scalar> {
    support: &'a Support,
    /// For each term, its coefficient at the start and at the end.
    coefficients: Vec<[Complex<R>; 2]>,
    monomials: Vec<Entry<R>>,
    times: [R::Vector; 2],
    /// Rows of the Jacobian matrix, each followed by the value and the derivative by s.
    matrix: Vec<Entry<R>>,
    /// For each row, a bit for each entry that is in use. The others are zero, whatever they hold.
    used: Vec<u128>,
    /// For each row, one over the norm of its largest entry, in units of the variables.
    scales: Vec<Lanes>,
    /// For each variable, the row that it was eliminated with.
    pivots: Vec<usize>,
    /// The rows that may be the next pivot: the place of each, and its merit.
    candidates: Vec<(usize, Lanes)>,
}

#[inline(always)]
fn ones(mut bits: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

#[inline(always)]
fn norm<R: Scalar>(entry: &Entry<R>) -> Lanes {
    Complex { re: R::rounded(&entry.re), im: R::rounded(&entry.im) }.norm()
}

#[inline(always)]
fn get<R: Scalar>(entry: &Entry<R>, lane: usize) -> Complex<R> {
    Complex { re: R::get(&entry.re, lane), im: R::get(&entry.im, lane) }
}

#[inline(always)]
fn put<R: Scalar>(value: Complex<R>, entry: &mut Entry<R>, lane: usize) {
    value.re.put(&mut entry.re, lane);
    value.im.put(&mut entry.im, lane);
}

impl<'a, R: Scalar> Batch<'a, R> {
    pub fn new(Homotopy { support, start, end }: &Homotopy<'a>) -> Self {
        let variables = support.variables();
        Self {
            support,
            coefficients: start.iter().zip(end).map(|(a, b)| [a, b].map(|c| c.map(R::from_pair))).gather(),
            monomials: vec![Complex::of(1.0); 1 + variables + support.products.len()],
            times: [R::Vector::of(0.5); 2],
            matrix: vec![Complex::of(0.0); variables * (variables + 2)],
            used: vec![0; variables],
            scales: vec![Lanes::of(0.0); variables],
            pivots: (0..variables).gather(),
            candidates: Vec::with_capacity(variables),
        }
    }

    #[inline(always)]
    pub fn load(&mut self, lane: usize, point: &[Complex<R>], s: f64) {
        point.iter().zip(&mut self.monomials[1..]).for_each(|(&x, entry)| put(x, entry, lane));
        R::of(s).put(&mut self.times[0], lane);
        (R::of(1.0) - R::of(s)).put(&mut self.times[1], lane);
    }

    /// After [`Self::solve`]: Newton's correction and the derivative by s, both negated.
    #[inline(always)]
    pub fn solution(&self, lane: usize, variable: usize) -> [Complex<R>; 2] {
        let last = (self.pivots[variable] + 1) * (self.used.len() + 2) - 1;
        [get(&self.matrix[last - 1], lane), get(&self.matrix[last], lane)]
    }

    /// No variable counts as smaller than `floor` in the choice of pivots.
    #[inline(always)]
    pub fn solve(&mut self, floor: f64) {
        self.evaluate(floor);
        let (variables, width) = (self.used.len(), self.used.len() + 2);
        self.pivots.iter_mut().enumerate().for_each(|(row, pivot)| *pivot = row);
        for column in 0..variables {
            self.choose_pivot(column);
            self.eliminate(column);
        }
        for column in (0..variables).rev() {
            let row = self.pivots[column] * width;
            let (mut first, mut second) = (self.matrix[row + variables], self.matrix[row + variables + 1]);
            for later in ones(self.used[self.pivots[column]] & !(3 << variables)) {
                let (entry, known) = (self.matrix[row + later], self.pivots[later] * width + variables);
                (first, second) =
                    (first - entry * self.matrix[known], second - entry * self.matrix[known + 1]);
            }
            (self.matrix[row + variables], self.matrix[row + variables + 1]) = (first, second);
        }
    }

    #[inline(always)]
    fn evaluate(&mut self, floor: f64) {
        let (Support { products, equations, terms, partials }, variables) = (self.support, self.used.len());
        let monomials = &mut self.monomials[..];
        for (index, &[a, b]) in products.iter().enumerate() {
            monomials[1 + variables + index] = monomials[a] * monomials[b];
        }
        for (index, (range, row)) in equations.iter().zip(self.matrix.chunks_mut(variables + 2)).enumerate() {
            let (mut value, mut slope, mut used) = (Complex::of(0.0), Complex::of(0.0), 0u128);
            for (term, &[start, end]) in terms[range.clone()].iter().zip(&self.coefficients[range.clone()]) {
                let (start, end) = (start.map(R::spread), end.map(R::spread));
                let coefficient = start.scaled(self.times[0]) + end.scaled(self.times[1]);
                value = value + coefficient * monomials[term.monomial];
                slope = slope + (start - end) * monomials[term.monomial];
                for partial in &partials[term.partials.clone()] {
                    let mut part = coefficient * monomials[partial.monomial];
                    if partial.exponent > 1.0 {
                        part = part.scaled(R::Vector::of(partial.exponent));
                    }
                    if used >> partial.variable & 1 == 1 {
                        part = part + row[partial.variable];
                    }
                    (row[partial.variable], used) = (part, used | 1 << partial.variable);
                }
            }
            let mut largest = Lanes::of(0.0);
            for variable in ones(used) {
                let unit = norm::<R>(&monomials[1 + variable]).max(Lanes::of(floor * floor));
                largest = largest.max(norm::<R>(&row[variable]) * unit);
            }
            (row[variables], row[variables + 1]) = (value, slope);
            (self.used[index], self.scales[index]) = (used | 3 << variables, largest.reciprocal());
        }
    }

    /// Takes the row that suits the most lanes. Each other lane swaps its own best row into that one.
    #[inline(always)]
    fn choose_pivot(&mut self, column: usize) {
        let (width, mut best) = (self.used.len() + 2, Lanes::of(0.0));
        self.candidates.clear();
        for (place, &row) in self.pivots.iter().enumerate().skip(column) {
            if self.used[row] >> column & 1 == 1 {
                let merit = norm::<R>(&self.matrix[row * width + column]) * self.scales[row];
                self.candidates.push((place, merit));
                best = best.max(merit);
            }
        }
        let (least, mut chosen, mut unsuited) = (best * Lanes::of(PIVOT_SHARE), column, u32::MAX);
        for (place, merit) in &self.candidates {
            let lanes =
                (0..LANES).fold(0u32, |bits, lane| bits | u32::from(merit.0[lane] < least.0[lane]) << lane);
            if lanes.count_ones() < unsuited.count_ones() {
                (chosen, unsuited) = (*place, lanes);
            }
            if lanes == 0 {
                break;
            }
        }
        for lane in (0..LANES).filter(|lane| unsuited >> lane & 1 == 1) {
            if let Some(&(place, _)) = self.candidates.iter().find(|(_, merit)| merit.0[lane] == best.0[lane])
            {
                self.swap_in_lane([self.pivots[chosen], self.pivots[place]], lane);
            }
        }
        self.pivots[column..=chosen].rotate_right(1);
    }

    #[inline(always)]
    fn swap_in_lane(&mut self, rows: [usize; 2], lane: usize) {
        let (width, both) = (self.used.len() + 2, self.used[rows[0]] | self.used[rows[1]]);
        for row in rows {
            for column in ones(both & !self.used[row]) {
                self.matrix[row * width + column] = Complex::of(0.0);
            }
            self.used[row] = both;
        }
        for column in ones(both) {
            let (a, b) = (rows[0] * width + column, rows[1] * width + column);
            let (first, second) = (get::<R>(&self.matrix[a], lane), get::<R>(&self.matrix[b], lane));
            put(second, &mut self.matrix[a], lane);
            put(first, &mut self.matrix[b], lane);
        }
        let first = self.scales[rows[0]].0[lane];
        self.scales[rows[0]].0[lane] = std::mem::replace(&mut self.scales[rows[1]].0[lane], first);
    }

    #[inline(always)]
    fn eliminate(&mut self, column: usize) {
        let (width, pivot) = (self.used.len() + 2, self.pivots[column]);
        let inverse = self.matrix[pivot * width + column].reciprocal();
        self.used[pivot] &= !(1 << column);
        let entries = self.used[pivot];
        for later in ones(entries) {
            self.matrix[pivot * width + later] = self.matrix[pivot * width + later] * inverse;
        }
        for &row in &self.pivots[column + 1..] {
            if self.used[row] >> column & 1 == 0 {
                continue;
            }
            let factor = self.matrix[row * width + column];
            for later in ones(entries & !self.used[row]) {
                self.matrix[row * width + later] = Complex::of(0.0);
            }
            for later in ones(entries) {
                let at = row * width + later;
                self.matrix[at] = self.matrix[at] - factor * self.matrix[pivot * width + later];
            }
            self.used[row] = (self.used[row] | entries) & !(1 << column);
        }
    }
}
