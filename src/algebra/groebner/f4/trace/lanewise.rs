//! Replays modulo 16 primes at once, one in each lane of the vectors.
//!
//! A replay of small matrices spends its time on finding entries and on allocation. Here the primes share that.

use super::steps::Steps;
use crate::algebra::linalg::{Cell, LanewiseEliminator, LanewiseKernel};
use crate::algebra::number::{Lanes, SmallPrime};
use crate::algebra::sparse::Poly;
use crate::error::Result;
use crate::runtime::Context;

impl Steps {
    /// The terms of all elements, each of which takes a cell.
    pub(super) fn terms(&self) -> usize {
        self.rounds.iter().flat_map(|round| &round.elements).map(|(_, filled)| filled.len()).sum()
    }

    /// For each element, the last round that needs it. The last matrix counts as one more.
    fn last_uses(&self, inputs: usize) -> Vec<usize> {
        let mut last_uses =
            vec![0; inputs + self.rounds.iter().map(|round| round.elements.len()).sum::<usize>()];
        let rounds = self.rounds.iter().map(|round| &round.matrices[..]).chain([self.last.as_slice()]);
        for (number, matrices) in rounds.enumerate() {
            matrices
                .iter()
                .flat_map(|matrix| matrix.elements())
                .for_each(|element| last_uses[element] = number);
        }
        last_uses
    }

    /// For each prime, the values of the last matrix, or `None` if it leaves the trace. The trace is of useful rows, and
    /// the inputs are basis elements with its monomials.
    pub(super) fn replay_lanewise(
        &self,
        fields: &Lanes<SmallPrime>,
        inputs: Lanes<&[Poly<i32>]>,
        context: &Context,
    ) -> Result<Lanes<Option<Vec<Vec<i32>>>>> {
        let kernel = LanewiseKernel::new(fields, context.instructions());
        let (mut eliminator, mut tails) = (LanewiseEliminator::new(&kernel, context), Vec::new());
        for index in 0..inputs[0].len() {
            let mut tail = kernel.pack(inputs.map(|polys| polys[index].coefficients()));
            let lead = tail.remove(0);
            eliminator.divide(&mut tail, lead);
            tails.push(tail);
        }
        let last_uses = self.last_uses(tails.len());
        for (number, round) in self.rounds.iter().enumerate() {
            let mut found = Vec::new();
            for trace in &round.matrices {
                match trace.with_tails(&tails, |matrix| eliminator.echelon(matrix, &trace.expected))? {
                    Some(rows) => found.extend(rows),
                    None => return Ok(Lanes::default()),
                }
            }
            round.add_tails(found, &Cell::ZERO, &mut tails);
            tails
                .iter_mut()
                .zip(&last_uses)
                .filter(|&(_, &last)| last <= number)
                .for_each(|(tail, _)| *tail = Vec::new());
        }
        let Some(last) = &self.last else { return Ok(Lanes::default()) };
        let remainders = last.with_tails(&tails, |matrix| eliminator.remainders(matrix, &last.expected))?;
        let mut spoiled = eliminator.spoiled().into_iter();
        Ok(remainders.map(|rows| (spoiled.next() == Some(false)).then_some(rows)))
    }
}
