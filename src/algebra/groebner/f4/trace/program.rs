//! A trace as a straight-line program, which replays it at many points at once.
//!
//! Small matrices spend their time on finding entries and on allocation. The program has only the arithmetic.

use super::matrix::MatrixTrace;
use super::steps::Steps;
use crate::algebra::linalg::straight_line::{Builder, ONE, Operation, Slot, ZERO};
use crate::algebra::linalg::{Matrix, NO_LEAD, Reduced, Row};
use crate::runtime::Gather;

/// The columns and slots of a row's entries.
type Entries = Vec<(u32, Slot)>;

struct Elimination<'a> {
    builder: &'a mut dyn Builder,
    /// For each column, the tail of the row that leads there.
    pivots: Vec<Option<Entries>>,
    /// For each column, the products that make the entry of the row at hand.
    pending: Vec<Vec<[Slot; 2]>>,
}

fn tail_of(row: &Row<'_, Slot>) -> Entries {
    row.columns.iter().copied().zip(row.tail.iter().copied()).filter(|&(_, slot)| slot != ZERO).gather()
}

impl Elimination<'_> {
    fn remainder(&mut self, entries: &[(u32, Slot)]) -> Option<Entries> {
        entries.iter().for_each(|&(column, slot)| self.pending[column as usize].push([slot, ONE]));
        let mut remainder = Vec::new();
        for column in 0..self.pending.len() {
            if self.pending[column].is_empty() {
                continue;
            }
            let pivot = &self.pivots[column];
            let operation = if pivot.is_some() { Operation::NegatedSum } else { Operation::Sum };
            let slot = self.builder.step(operation, &self.pending[column])?;
            self.pending[column].clear();
            match pivot {
                _ if slot == ZERO => {}
                Some(tail) => {
                    tail.iter().for_each(|&(at, entry)| self.pending[at as usize].push([slot, entry]))
                }
                None => remainder.push((column as u32, slot)),
            }
        }
        Some(remainder)
    }

    /// The rows that span what the remainders do, in reduced echelon form and by increasing lead.
    fn echelon(&mut self, rows: &[Entries]) -> Option<Vec<Entries>> {
        let mut leads = Vec::new();
        for row in rows {
            let (columns, slots): (Vec<u32>, Vec<Slot>) = self.remainder(row)?.into_iter().unzip();
            let Some((&lead, others)) = columns.split_first() else { continue };
            let tail = monic_tail(&slots, self.builder)?;
            self.pivots[lead as usize] = Some(others.iter().copied().zip(tail).gather());
            leads.push(lead);
        }
        leads.sort_unstable();
        let mut reduced = Vec::new();
        for &lead in leads.iter().rev() {
            let tail = self.pivots[lead as usize].take()?;
            let tail = self.remainder(&tail)?;
            reduced.push([&[(lead, ONE)], &tail[..]].concat());
            self.pivots[lead as usize] = Some(tail);
        }
        reduced.reverse();
        Some(reduced)
    }
}

fn monic_tail(slots: &[Slot], builder: &mut dyn Builder) -> Option<Vec<Slot>> {
    let inverse = builder.step(Operation::Inverse, &[[slots[0], ONE]])?;
    slots[1..].iter().map(|&slot| builder.step(Operation::Sum, &[[slot, inverse]])).gather()
}

/// The results of a matrix: its echelon form, or else the remainders of its rows.
fn results(
    trace: &MatrixTrace,
    tails: &[Vec<Slot>],
    in_echelon: bool,
    builder: &mut dyn Builder,
) -> Option<Vec<Vec<Slot>>> {
    let reduce = |matrix: &Matrix<'_, Slot>| {
        let mut pivots: Vec<_> = matrix.reducers.iter().map(|row| Some(tail_of(row))).gather();
        pivots.resize(matrix.width, None);
        let mut elimination = Elimination { builder, pivots, pending: vec![Vec::new(); matrix.width] };
        let entries = |row: &Row<'_, Slot>| {
            (row.lead != NO_LEAD).then_some((row.lead, ONE)).into_iter().chain(tail_of(row)).gather()
        };
        let rows: Vec<Entries> = matrix.rows.iter().map(entries).gather();
        let found = if in_echelon {
            elimination.echelon(&rows)
        } else {
            rows.iter().map(|row| elimination.remainder(row)).gather()
        };
        let reduced = |row: Entries| {
            let (columns, values) =
                row.into_iter().map(|(column, slot)| (column - matrix.reducers.len() as u32, slot)).unzip();
            Reduced { columns, values }
        };
        // No rows at all are not the expected ones.
        Ok(found.unwrap_or_default().into_iter().map(reduced).gather())
    };
    trace.replay(tails, &ZERO, reduce).ok()?
}

impl Steps {
    /// Writes the replay of a completion, from the coefficients of its inputs. Gives those of its outputs, but the
    /// leading ones; `None` if the builder gives up, or its points do not follow the trace.
    pub(super) fn write(&self, inputs: &[&[Slot]], builder: &mut dyn Builder) -> Option<Vec<Vec<Slot>>> {
        let mut tails: Vec<_> =
            inputs.iter().map(|slots| monic_tail(slots, builder)).gather::<Option<_>>()?;
        for round in &self.rounds {
            let mut found = Vec::new();
            for matrix in &round.matrices {
                found.extend(results(matrix, &tails, true, builder)?);
            }
            found.iter().all(|row| row[0] == ONE).then_some(())?;
            round.add_tails(found, &ZERO, &mut tails);
        }
        let remainders = results(self.last.as_ref()?, &tails, false, builder)?;
        remainders.iter().zip(&*self.outputs).all(|(tail, f)| tail.len() + 1 == f.len()).then_some(remainders)
    }
}
