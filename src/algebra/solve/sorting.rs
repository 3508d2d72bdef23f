//! The order of solutions, and the digits that it takes to tell them apart.

use super::decimal::{Digits, bits_for};
use super::isolated_root::{ComplexPoint, IsolatedRoot, Kind, Value};
use crate::error::Result;
use crate::runtime::{Context, Gather, SharedSort};
use num_rational::BigRational;
use std::cmp::Ordering;
use std::f64::consts::LOG2_10;

/// Fewer are rounded before a second thread wakes.
const THREADED_ROOTS: usize = 16;

/// Gives digits enough to tell all the real values of a variable apart.
pub type Resolution<'a> = &'a dyn Fn(usize) -> Result<u32>;

/// The real solutions in order, then the others with their conjugates; and for each variable the digits of the real ones.
pub fn in_order(
    isolated: Vec<IsolatedRoot<'_>>,
    variables: usize,
    asked: u32,
    find_resolution: Resolution<'_>,
    context: &Context,
) -> Result<(Vec<ComplexPoint>, Vec<u32>)> {
    let (real, others) = isolated.into_iter().partition(|root| root.is_real);
    let mut sorter = Sorter {
        find_resolution,
        digits: vec![asked; variables],
        resolutions: vec![None; variables],
        context,
    };
    Ok(([sorter.sorted(real, asked)?, in_pairs(others, variables, asked, context)?].concat(), sorter.digits))
}

/// Puts real solutions in order, exactly.
struct Sorter<'a> {
    find_resolution: Resolution<'a>,
    /// For each variable, digits enough to show each difference that decides the order.
    digits: Vec<u32>,
    /// Each is found only once it is needed, since that takes long.
    resolutions: Vec<Option<u32>>,
    context: &'a Context,
}

impl Sorter<'_> {
    fn resolution(&mut self, variable: usize) -> Result<u32> {
        if let Some(known) = self.resolutions[variable] {
            return Ok(known);
        }
        Ok(*self.resolutions[variable].insert((self.find_resolution)(variable)?))
    }

    fn compare(&mut self, [a, b]: [&mut IsolatedRoot<'_>; 2], variable: usize) -> Result<Ordering> {
        let kinds = [&a.kinds[variable], &b.kinds[variable]];
        let may_tie = kinds == [&Kind::Irrational; 2] && self.digits.len() > 1;
        if kinds[0] == kinds[1] && *kinds[0] != Kind::Irrational {
            return Ok(Ordering::Equal);
        }
        loop {
            let (x, y, mut bits) = (&a.values[variable], &b.values[variable], a.bits.min(b.bits));
            if x.is_apart_from(y) {
                let difference = x.centre.sub(&y.centre);
                self.digits[variable] =
                    self.digits[variable].max(((3.0 - difference.size()) / LOG2_10).ceil() as u32);
                return Ok(if difference.is_negative() { Ordering::Less } else { Ordering::Greater });
            }
            if may_tie {
                match bits_for(self.resolution(variable)?) {
                    needed if bits >= needed => return Ok(Ordering::Equal),
                    needed => bits = needed / 2.0,
                }
            }
            a.sharpen(2.0 * bits, self.context)?;
            b.sharpen(2.0 * bits, self.context)?;
        }
    }

    /// The order of two solutions, and in how many first coordinates they agree.
    fn compare_all(&mut self, [a, b]: [&mut IsolatedRoot<'_>; 2]) -> Result<(Ordering, usize)> {
        for variable in 0..self.digits.len() {
            let ordering = self.compare([a, b], variable)?;
            if ordering.is_ne() {
                return Ok((ordering, variable));
            }
        }
        Ok((Ordering::Equal, self.digits.len()))
    }

    fn sorted(&mut self, isolated: Vec<IsolatedRoot<'_>>, asked: u32) -> Result<Vec<ComplexPoint>> {
        let mut sorted: Vec<IsolatedRoot<'_>> = Vec::new();
        for mut next in isolated {
            let (mut low, mut high) = (0, sorted.len());
            while low < high {
                let middle = low.midpoint(high);
                if self.compare_all([&mut sorted[middle], &mut next])?.0.is_lt() {
                    low = middle + 1
                } else {
                    high = middle
                }
            }
            sorted.insert(low, next);
        }
        let mut agreements = vec![0];
        for later in 1..sorted.len() {
            let (before, rest) = sorted.split_at_mut(later);
            agreements.push(self.compare_all([&mut before[later - 1], &mut rest[0]])?.1);
        }
        let digits: Vec<Digits> = self.digits.iter().map(|&places| Digits { asked, places }).gather();
        let mut solutions = Vec::<ComplexPoint>::new();
        for (mut isolated, agreeing) in sorted.into_iter().zip(agreements) {
            let mut solution = isolated.solution(&digits, self.context)?;
            // Equal values might round differently.
            solutions.last().iter().for_each(|last| {
                solution.coordinates[..agreeing].clone_from_slice(&last.coordinates[..agreeing])
            });
            solutions.push(solution);
        }
        Ok(solutions)
    }
}

/// Solutions that are not real, each before its conjugate, with digits enough to tell all apart.
fn in_pairs(
    mut isolated: Vec<IsolatedRoot<'_>>,
    variables: usize,
    asked: u32,
    context: &Context,
) -> Result<Vec<ComplexPoint>> {
    let parts = |solution: &ComplexPoint| -> Vec<[BigRational; 2]> {
        let parts = |coordinate: &Value| match coordinate {
            Value::Irrational(value) => value.parts(),
            Value::Rational(q) => [q.clone(), BigRational::default()],
        };
        solution.coordinates.iter().map(parts).gather()
    };
    let (mut places, heavy) = (asked, isolated.len() > THREADED_ROOTS);
    loop {
        let (mut solutions, digits) = (Vec::new(), vec![Digits { asked, places }; variables]);
        for solution in context.map(heavy, &mut isolated, |isolated| isolated.solution(&digits, context))? {
            let mut conjugate = solution.clone();
            for coordinate in &mut conjugate.coordinates {
                if let Value::Irrational(value) = coordinate {
                    value.conjugate();
                }
            }
            solutions.extend([solution, conjugate].map(|solution| (parts(&solution), solution)));
        }
        solutions.order_by(|a, b| a.0.cmp(&b.0));
        if solutions.windows(2).all(|pair| pair[0].0 != pair[1].0) {
            return Ok(solutions.into_iter().map(|(_, solution)| solution).gather());
        }
        places = 2 * places + 1;
    }
}
