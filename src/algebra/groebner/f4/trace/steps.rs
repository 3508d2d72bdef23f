//! The trace of one call of F4, and its replay.

use super::matrix::{Extent, MOST_WHOLE_ENTRIES, MatrixTrace};
use crate::algebra::linalg::{Eliminator, Matrix, RowField};
use crate::algebra::sparse::{Poly, PolyOver};
use crate::error::Result;
use crate::runtime::Context;

/// The arithmetic of one call. *Elements* are numbered as in the run: the inputs, then those found.
pub struct Steps {
    pub extent: Extent,
    pub(super) entries: usize,
    pub rounds: Vec<Round>,
    /// The matrix whose remainders are the tails of the outputs, or the outputs themselves.
    pub last: Option<MatrixTrace>,
    pub outputs: Vec<Poly<()>>,
}

pub struct Round {
    pub matrices: Vec<MatrixTrace>,
    /// For each new element: which of the round's rows it is, and which places of its tail that fills.
    pub elements: Vec<(u32, Vec<bool>)>,
}

impl Round {
    /// Appends the tails of the new elements, from the rows of the round's matrices.
    pub(super) fn add_tails<E: Clone>(&self, mut found: Vec<Vec<E>>, zero: &E, tails: &mut Vec<Vec<E>>) {
        for (row, filled) in &self.elements {
            let mut values = std::mem::take(&mut found[*row as usize]);
            values.remove(0);
            if values.len() < filled.len() {
                let mut next = values.into_iter();
                values = filled
                    .iter()
                    .map(|&filled| filled.then(|| next.next()).flatten().unwrap_or_else(|| zero.clone()))
                    .collect();
            }
            tails.push(values);
        }
    }
}

impl Steps {
    pub fn new(extent: Extent) -> Self {
        Self { extent, entries: 0, rounds: Vec::new(), last: None, outputs: Vec::new() }
    }

    /// Whether a whole trace has room for so many more entries.
    pub fn admit(&mut self, entries: usize) -> bool {
        self.entries += entries;
        self.entries <= MOST_WHOLE_ENTRIES
    }

    /// The first `monic` inputs are basis elements, and the others polynomials to reduce.
    pub fn replay<F: RowField>(
        &self,
        inputs: &[&PolyOver<F>],
        monic: usize,
        field: &F,
        context: &Context,
    ) -> Result<Option<Vec<PolyOver<F>>>> {
        let (eliminator, zero, one) = (Eliminator::new(field, context), field.zero(), field.one());
        let tail = |(index, f): (usize, &&PolyOver<F>)| match f.coefficients() {
            all if index >= monic => all.to_vec(),
            [lead, tail @ ..] if *lead == one => tail.to_vec(),
            all => {
                let inverse = field.inverse(&all[0]);
                all[1..].iter().map(|a| field.mul(a, &inverse)).collect()
            }
        };
        let mut tails: Vec<Vec<_>> = inputs.iter().enumerate().map(tail).collect();
        for (done, round) in self.rounds.iter().enumerate() {
            context.phase("replaying F4").done = Some((done, "rounds done"));
            let mut found = Vec::new();
            for pruned in &round.matrices {
                context.check()?;
                let echelon = |matrix: &Matrix<'_, F::Element>| match self.extent {
                    Extent::Useful => eliminator.exact_echelon(matrix, context),
                    // A mistake here is far less likely than an unlucky prime.
                    Extent::Whole
                        if pruned.expected.is_empty() && eliminator.seems_to_vanish(matrix, context) =>
                    {
                        Ok(Vec::new())
                    }
                    Extent::Whole => eliminator.echelon(matrix, None, context),
                };
                match pruned.replay(&tails, &zero, echelon)? {
                    Some(rows) if rows.iter().all(|row| row[0] == one) => found.extend(rows),
                    _ => return Ok(None),
                }
            }
            round.add_tails(found, &zero, &mut tails);
        }
        let Some(last) = &self.last else { return Ok(None) };
        let output = |(mut values, shape): (Vec<_>, &Poly<()>)| {
            if values.len() < shape.len() {
                values.insert(0, one.clone());
            }
            shape.with_coefficients(values).without_zeros(field)
        };
        let remainders = last.replay(&tails, &zero, |matrix| eliminator.remainders(matrix, context))?;
        Ok(remainders.map(|rows| rows.into_iter().zip(&self.outputs).map(output).collect()))
    }
}
