//! The trace of one call of F4, and its replay.

use super::companions::{Companion, Followed};
use super::matrix::{Extent, MOST_WHOLE_ENTRIES, MatrixTrace};
use crate::algebra::linalg::{Eliminator, Matrix, RowField};
use crate::algebra::number::{Domain, Field};
use crate::algebra::sparse::{Poly, PolyOver};
use crate::error::Result;
use crate::runtime::Context;
use std::sync::Arc;

/// The arithmetic of one call. *Elements* are numbered as in the run: the inputs, then those found.
pub struct Steps {
    pub extent: Extent,
    pub(super) entries: usize,
    pub rounds: Vec<Round>,
    /// The matrix whose remainders are the tails of the outputs, or the outputs themselves.
    pub last: Option<MatrixTrace>,
    pub outputs: Arc<[Poly<()>]>,
    /// Whether the last round found 1, and so there is no last matrix.
    pub ends_in_one: bool,
    /// Only while the call is recorded.
    pub companions: Vec<Companion>,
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

pub fn monic_tail<F: Field>(f: &PolyOver<F>, field: &F) -> Vec<F::Element> {
    let (lead, tail) = (f.leading_coefficient(), &f.coefficients()[1..]);
    if *lead == field.one() {
        return tail.to_vec();
    }
    let inverse = field.inverse(lead);
    tail.iter().map(|a| field.mul(a, &inverse)).collect()
}

/// The outputs, from the values of the last matrix. Those of monic ones lack the leading 1.
pub fn with_values<F: Domain>(
    outputs: &[Poly<()>],
    values: Vec<Vec<F::Element>>,
    field: &F,
) -> Vec<PolyOver<F>> {
    let output = |(mut values, shape): (Vec<_>, &Poly<()>)| {
        if values.len() < shape.len() {
            values.reserve_exact(1);
            values.insert(0, field.one());
        }
        shape.with_coefficients(values).without_zeros(field)
    };
    values.into_iter().zip(outputs).map(output).collect()
}

impl Steps {
    pub fn new(extent: Extent) -> Self {
        Self {
            extent,
            entries: 0,
            rounds: Vec::new(),
            last: None,
            outputs: Arc::default(),
            ends_in_one: false,
            companions: Vec::new(),
        }
    }

    /// Forgets all but the companions' first so many elements.
    pub fn restart(&mut self, inputs: usize) {
        let mut companions = std::mem::take(&mut self.companions);
        companions.iter_mut().for_each(|companion| companion.tails.truncate(inputs));
        *self = Self { companions, ..Self::new(self.extent) };
    }

    /// `followed` has what the companions made of each of the round's matrices.
    pub fn add_round(&mut self, round: Round, followed: Vec<Followed>) {
        let mut matrices: Vec<_> = followed.into_iter().map(Vec::into_iter).collect();
        self.companions.retain_mut(|companion| {
            let own: Vec<_> = matrices.iter_mut().map(|matrix| matrix.next().flatten()).collect();
            let is_on_course = own.iter().all(Option::is_some);
            if is_on_course {
                round.add_tails(own.into_iter().flatten().flatten().collect(), &0, &mut companion.tails);
            }
            is_on_course
        });
        self.rounds.push(round);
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
        let tail = |(index, f): (usize, &&PolyOver<F>)| match index < monic {
            true => monic_tail(f, field),
            false => f.coefficients().to_vec(),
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
                        if pruned.expected.is_empty()
                            && eliminator.seems_spanned(matrix, &[], context)? =>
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
        Ok(self
            .last_values(&tails, &eliminator, context)?
            .map(|values| with_values(&self.outputs, values, field)))
    }

    /// The values of the last matrix, from the tails of all elements.
    pub(super) fn last_values<F: RowField>(
        &self,
        tails: &[Vec<F::Element>],
        eliminator: &Eliminator<F>,
        context: &Context,
    ) -> Result<Option<Vec<Vec<F::Element>>>> {
        let Some(last) = &self.last else { return Ok(self.ends_in_one.then(|| vec![Vec::new()])) };
        last.replay(tails, &eliminator.field.zero(), |matrix| eliminator.remainders(matrix, context))
    }
}
