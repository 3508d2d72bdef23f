//! Runs modulo other primes that keep step with a recorded one, and share its symbolic work.
//!
//! A companion replays the useful rows of each matrix, and then checks that all the other rows vanish. So it is as good
//! as a full run. One that fails a check drops out.

use super::matrix::MatrixTrace;
use crate::algebra::groebner::f4::symbolic::Layout;
use crate::algebra::linalg::{Eliminator, Matrix, Reduced, Row};
use crate::algebra::number::SmallPrime;
use crate::error::Result;
use crate::runtime::Context;

/// Smaller matrices are done before a second thread wakes.
const THREADED_ENTRIES: usize = 50_000;

pub struct Companion {
    pub field: SmallPrime,
    pub tails: Vec<Vec<i32>>,
}

/// For each companion, the values in the rows of a matrix's echelon form, or `None` if it has left the course.
pub type Followed = Vec<Option<Vec<Vec<i32>>>>;

/// Reduces a matrix, which gave this trace and these results, for each companion.
pub fn follow<E>(
    companions: &[Companion],
    layout: &Layout<'_, E>,
    trace: Option<&MatrixTrace>,
    results: &[Reduced<E>],
    context: &Context,
) -> Result<Followed> {
    if companions.is_empty() {
        return Ok(Vec::new());
    }
    let matrix = layout.matrix();
    let rows = matrix.reducers.iter().chain(matrix.rows).zip(layout.elements());
    let shape = Shape {
        rows: rows.map(|(row, element)| (element, row.lead, row.columns)).collect(),
        reducers: matrix.reducers.len(),
        width: matrix.width,
        results: results.iter().map(|row| &row.columns[..]).collect(),
    };
    shape.follow_all(companions, trace, matrix.entries() > THREADED_ENTRIES, context)
}

/// A whole matrix and its echelon form, without their coefficients.
struct Shape<'a> {
    /// Element, leading column and other columns; the reducers first.
    rows: Vec<(u32, u32, &'a [u32])>,
    reducers: usize,
    width: usize,
    results: Vec<&'a [u32]>,
}

impl Shape<'_> {
    fn follow_all(
        &self,
        companions: &[Companion],
        trace: Option<&MatrixTrace>,
        heavy: bool,
        context: &Context,
    ) -> Result<Followed> {
        let serial = context.serial();
        context.map(heavy, companions, |companion| self.follow(companion, trace, &serial))
    }

    fn follow(
        &self,
        Companion { field, tails }: &Companion,
        trace: Option<&MatrixTrace>,
        context: &Context,
    ) -> Result<Option<Vec<Vec<i32>>>> {
        let eliminator = Eliminator::new(field, context);
        let replayed = match trace {
            Some(trace) => trace.replay(tails, &0, |matrix| eliminator.exact_echelon(matrix, context))?,
            None => Some(Vec::new()),
        };
        let Some(values) = replayed.filter(|rows| rows.iter().all(|row| row[0] == 1)) else {
            return Ok(None);
        };
        let echelon: Vec<_> = values
            .into_iter()
            .zip(&self.results)
            .map(|(values, at)| Reduced { columns: at.to_vec(), values })
            .collect();
        let all: Vec<_> = self
            .rows
            .iter()
            .map(|&(element, lead, columns)| Row { lead, tail: &tails[element as usize], columns })
            .collect();
        let (reducers, rows) = all.split_at(self.reducers);
        let matrix = Matrix { reducers, rows, width: self.width, top_degree: None };
        let is_whole = rows.len() == echelon.len() || eliminator.seems_spanned(&matrix, &echelon, context)?;
        Ok(is_whole.then(|| echelon.into_iter().map(|row| row.values).collect()))
    }
}
