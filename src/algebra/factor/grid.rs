//! Dense interpolation in many variables, at the points whose coordinates are the exponents that an answer can have.
//!
//! With each of those points the set holds all below it. So Newton's differences can be taken along one axis after
//! the other, and then be undone in the same way.

use crate::algebra::number::{DenseField, Domain};
use crate::algebra::univariate::{Dense, Univariate};
use crate::error::Result;
use crate::runtime::{Context, Gather};
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// Fewer points are done before a second thread wakes.
const THREADED_POINTS: usize = 256;

/// Bounds on the degrees of an answer.
#[derive(Clone)]
pub struct Degrees {
    /// The variables that occur, in their order, each with its bound.
    pub each: Vec<(usize, u64)>,
    pub total: u64,
}

impl Degrees {
    /// The number of monomials within the bounds, if it is at most `most`.
    pub fn count(&self, most: usize) -> Option<usize> {
        let total = self.total.min(self.each.iter().map(|&(_, bound)| bound).fold(0, u64::saturating_add));
        // By total degree.
        let mut counts = vec![0usize; usize::try_from(total).ok().filter(|&total| total < most)? + 1];
        counts[0] = 1;
        for &(_, bound) in &self.each {
            (1..counts.len()).for_each(|degree| counts[degree] += counts[degree - 1]);
            (bound as usize + 1..counts.len())
                .rev()
                .for_each(|degree| counts[degree] -= counts[degree - bound as usize - 1]);
            (counts.iter().fold(0usize, |sum, &count| sum.saturating_add(count)) <= most).then_some(())?;
        }
        Some(counts.iter().sum())
    }

    pub fn largest(&self) -> u64 {
        self.each.iter().map(|&(_, bound)| bound).fold(0, u64::max)
    }
}

/// How one variable gets its value. What is left of the terms before has a place in a table, with a row for each
/// power of that variable. A combination of the rows is what is left after.
struct Level {
    powers: Vec<u32>,
    places: Vec<usize>,
    width: usize,
}

pub struct Grid {
    degrees: Degrees,
    levels: Vec<Level>,
    /// For what is left after the last level, the input that it is the value of.
    owners: Vec<usize>,
    inputs: usize,
    /// The coordinates of each point in turn, in lex order.
    points: Vec<u32>,
    /// For each axis and each point, the number of the next one along it, or 0.
    next: Vec<Vec<u32>>,
}

/// What gives the value of the answer from those of the inputs.
pub type Formula<'a, F> = &'a (dyn Fn(Dense<F>) -> Result<<F as Domain>::Element> + Sync);

impl Grid {
    /// From the monomials of so many inputs, each with the number of its own.
    pub fn new(
        degrees: &Degrees,
        terms: &[(usize, &[u32])],
        inputs: usize,
        context: &Context,
    ) -> Result<Self> {
        let mut terms = Cow::Borrowed(terms);
        let mut levels = Vec::new();
        for &(variable, _) in &degrees.each {
            context.check()?;
            let mut powers: Vec<u32> = terms.iter().map(|(_, m)| m[variable]).gather();
            powers.sort_unstable();
            powers.dedup();
            let (mut columns, mut left, mut cells) = (FxHashMap::default(), Vec::new(), Vec::new());
            for &(owner, m) in &*terms {
                let column = *columns.entry((owner, &m[variable + 1..])).or_insert(left.len());
                left.extend((column == left.len()).then_some((owner, m)));
                cells.push((powers.partition_point(|&power| power < m[variable]), column));
            }
            let places = cells.into_iter().map(|(row, column)| row * left.len() + column).gather();
            levels.push(Level { powers, places, width: left.len() });
            terms = left.into();
        }
        let (count, mut points) = (degrees.each.len(), Vec::new());
        let mut point = vec![0; count];
        loop {
            points.extend_from_slice(&point);
            let can_grow = |&axis: &usize| {
                u64::from(point[axis]) < degrees.each[axis].1
                    && point[..=axis].iter().map(|&e| u64::from(e)).sum::<u64>() < degrees.total
            };
            let Some(axis) = (0..count).rfind(can_grow) else { break };
            point[axis] += 1;
            point[axis + 1..].fill(0);
        }
        // A step along an axis keeps the order of the points.
        let along = |axis: usize| {
            context.check()?;
            let (mut next, mut earlier) =
                (vec![0; points.len() / count], points.chunks_exact(count).enumerate());
            for (number, point) in points.chunks_exact(count).enumerate().filter(|(_, point)| point[axis] > 0)
            {
                let is_before = |(_, other): &(usize, &[u32])| {
                    (0..count).all(|at| other[at] + u32::from(at == axis) == point[at])
                };
                next[earlier.find(is_before).expect("the point below is there").0] = number as u32;
            }
            Ok(next)
        };
        let next = (0..count).map(along).gather::<Result<_>>()?;
        let owners = terms.iter().map(|&(owner, _)| owner).gather();
        Ok(Self { degrees: degrees.clone(), levels, owners, inputs, points, next })
    }

    /// Calls `visit` with the monomial of each point, in a ring of so many variables.
    pub fn each_monomial(&self, variables: usize, visit: &mut dyn FnMut(&[u32], usize)) {
        let (mut m, count) = (vec![0; variables], self.levels.len());
        for number in 0..self.len() {
            self.degrees
                .each
                .iter()
                .zip(&self.points[number * count..])
                .for_each(|(&(variable, _), &e)| m[variable] = e);
            visit(&m, number);
        }
    }

    pub fn len(&self) -> usize {
        self.next.first().map_or(1, Vec::len)
    }

    /// The values at the points that start alike up to this level, and have so much of the total degree left.
    fn values<F: DenseField>(
        &self,
        univariate: Univariate<'_, F>,
        terms: Dense<F>,
        (level, left): (usize, u64),
        formula: Formula<'_, F>,
    ) -> Result<Dense<F>> {
        let Univariate { field, context } = univariate;
        context.check()?;
        let scattered = |places: &[usize], length: usize| {
            let mut table = vec![field.zero(); length];
            places.iter().zip(terms).for_each(|(&place, a)| table[place] = a);
            table
        };
        let Some(Level { powers, places, width }) = self.levels.get(level) else {
            return Ok(vec![formula(scattered(&self.owners, self.inputs))?]);
        };
        context.reserve(powers.len() * width * size_of::<F::Element>())?;
        let (table, is_heavy) =
            (scattered(places, powers.len() * width), level == 0 && self.len() >= THREADED_POINTS);
        let values = context.map(is_heavy, 0..=self.degrees.each[level].1.min(left), |coordinate| {
            let (point, subtract) =
                (field.integer(&coordinate.into()), field.row_subtraction(context.instructions()));
            let (mut sum, mut factor, mut reached) = (vec![field.zero(); *width], field.neg(&field.one()), 0);
            for (row, &power) in table.chunks_exact(*width).zip(powers) {
                factor = match power - std::mem::replace(&mut reached, power) {
                    1 => field.mul(&factor, &point),
                    gap => field.mul(&factor, &field.pow(&point, gap)),
                };
                subtract(&mut sum, row, &factor);
            }
            self.values(univariate, sum, (level + 1, left - coordinate), formula)
        })?;
        Ok(values.concat())
    }

    /// Replaces the values on each line by their image.
    fn along_lines<E: Clone>(
        &self,
        values: &mut [E],
        image: &dyn Fn(Vec<E>) -> Result<Vec<E>>,
    ) -> Result<()> {
        for (axis, next) in self.next.iter().enumerate() {
            for start in (0..next.len())
                .filter(|&start| self.points[start * self.next.len() + axis] == 0 && next[start] > 0)
            {
                let line =
                    || std::iter::successors(Some(start), |&at| Some(next[at] as usize).filter(|&at| at > 0));
                line()
                    .zip(image(line().map(|at| values[at].clone()).gather())?)
                    .for_each(|(at, a)| values[at] = a);
            }
        }
        Ok(())
    }

    /// For each point, the coefficient of its monomial in the answer, from those of all the inputs in turn. The
    /// characteristic must be above each bound.
    pub fn interpolate<F: DenseField>(
        &self,
        univariate: Univariate<'_, F>,
        coefficients: Dense<F>,
        formula: Formula<'_, F>,
    ) -> Result<Dense<F>> {
        let Univariate { field, context } = univariate;
        let mut values = self.values(univariate, coefficients, (0, self.degrees.total), formula)?;
        let nodes: Dense<F> = (0..=self.degrees.largest()).map(|node| field.integer(&node.into())).gather();
        // Newton's coefficient k is the sum of value(i) / i! times (-1)^(k - i) / (k - i)!.
        let mut weights = vec![field.one()];
        nodes[1..].iter().for_each(|node| weights.push(field.div(&weights[weights.len() - 1], node)));
        let alternating: Dense<F> =
            (0..).zip(&weights).map(|(k, a)| if k % 2 == 1 { field.neg(a) } else { a.clone() }).gather();
        self.along_lines(&mut values, &|line| {
            context.check()?;
            let weighted: Dense<F> = line.iter().zip(&weights).map(|(a, b)| field.mul(a, b)).gather();
            Ok(field.convolution(&weighted, &alternating[..line.len()], context))
        })?;
        let subtract = field.row_subtraction(context.instructions());
        self.along_lines(&mut values, &|mut line| {
            let mut above = Vec::new();
            for node in (1..line.len() - 1).rev() {
                context.check()?;
                line[node + 1..].clone_into(&mut above);
                subtract(&mut line[node..], &above, &nodes[node]);
            }
            Ok(line)
        })?;
        Ok(values)
    }
}
