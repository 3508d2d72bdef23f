//! The main loop of F4: select pairs, reduce them, add what survives.

use super::Grading;
use super::answer::Answer;
use super::checkpoint::{Checkpoint, Outcome};
use super::field::F4Field;
use super::pairs::{Pair, Pairs, Selection};
use super::round::{Record, Round};
use super::run::Run;
use super::statistics::{Statistics, Stopwatch};
use super::trace::{self, Extent};
use crate::algebra::groebner::goal::{Goal, is_marked};
use crate::algebra::groebner::weights::homogeneous_weights;
use crate::algebra::monomial::{self, HilbertSeries};
use crate::algebra::sparse::PolyOver;
use crate::error::Result;
use num_traits::ToPrimitive;
use std::cell::OnceCell;
use std::ops::Range;

/// What a round costs a work limit, however small its matrix.
const ROUND_COST: usize = 32;
/// A round with at most so many pairs, and columns for each, fits the cache whole and is not split.
const SMALL_ROUND: usize = 64;
/// A part takes so many pairs, or those that fill so many columns: less does not repay a matrix's setup.
const LEAST_PAIRS: usize = 16;
const LEAST_COLUMNS: usize = 1024;
/// With at most one new leading monomial to so many old ones, an update of their series is cheaper than a new one.
const FEW_NEW_LEADS: usize = 16;

struct MainLoop<'a, 'g, F: F4Field> {
    run: Run<'a, F>,
    generators: &'g [&'g PolyOver<F>],
    pairs: Pairs,
    grading: OnceCell<Option<Grading>>,
    /// In the last round, as a guess at the next.
    columns_per_pair: usize,
    /// The Hilbert series of so many leading monomials.
    series_so_far: Option<(HilbertSeries, usize)>,
    checkpoint: Option<Checkpoint<'a>>,
    stopwatch: Stopwatch,
}

/// What the goal asks for. `series` is that of the ideal, if it is known and the generators are forms.
pub fn complete<F: F4Field>(
    mut run: Run<'_, F>,
    goal: Goal,
    generators: &[&PolyOver<F>],
    series: Option<&HilbertSeries>,
) -> Result<Vec<PolyOver<F>>> {
    let (ring, context) = (run.ring, run.context);
    let own_weights = || {
        let is_free = goal == Goal::Basis && ring.order.positions().is_none();
        is_free.then(|| homogeneous_weights(generators.iter().copied(), ring.variables)).flatten()
    };
    let weights =
        if series.is_none() { ring.order.grading(ring.variables).or_else(own_weights) } else { None };
    let (mut pairs, mut marked) =
        (Pairs::new(goal, weights.unwrap_or_else(|| vec![1; ring.variables])), Vec::new());
    for generator in generators {
        let element = run.push(generator)?;
        if goal == Goal::Cofactors && is_marked(generator) {
            marked.push(element);
        } else {
            pairs.add_generator(&run.basis, element);
        }
    }
    let (checkpoint, stopwatch) =
        (Checkpoint::open(ring, goal, generators, series, context), Stopwatch::start(context));
    let mut state = MainLoop {
        run,
        generators,
        pairs,
        grading: OnceCell::new(),
        columns_per_pair: 0,
        series_so_far: None,
        checkpoint,
        stopwatch,
    };
    let mut answer = Answer::new(goal, marked);
    while let Some(Selection { degree, essential, pairs }) = state.pairs.select(&state.run.basis, context)? {
        context.spend(ROUND_COST)?;
        context.phase("F4").at_pairs(degree, pairs.len() + state.pairs.len());
        let rank = series.map(|series| state.missing_in(degree, series)).transpose()?;
        if rank == Some(0) {
            continue;
        }
        let Some(new) = state.round(degree, pairs, rank)? else { return Ok(vec![ring.one()]) };
        if answer.update(&mut state.run, new, essential)? {
            break;
        }
    }
    // Writes the last rounds, before the long final reduction.
    state.checkpoint = None;
    answer.finish(state.run)
}

impl<F: F4Field> MainLoop<'_, '_, F> {
    /// How many leading monomials of this degree are still to be found, once all lower ones are.
    fn missing_in(&mut self, degree: u64, series: &HilbertSeries) -> Result<usize> {
        let Run { basis, ring, context, .. } = &self.run;
        let leads: Vec<&[u32]> = basis.active.iter().map(|element| basis.index.get(element)).collect();
        // Forms come by increasing degree, so the active ones only grow in number.
        let so_far = match self.series_so_far.take() {
            Some((mut so_far, known)) if leads.len() - known <= known / FEW_NEW_LEADS => {
                (known..leads.len())
                    .try_for_each(|new| so_far.add_generator(&leads[..new], leads[new], context))?;
                so_far
            }
            _ => HilbertSeries::of_monomials(&leads, ring.variables, context)?,
        };
        let (so_far, _) = self.series_so_far.insert((so_far, leads.len()));
        Ok((so_far.function(&degree.into()) - series.function(&degree.into()))
            .to_usize()
            .unwrap_or(usize::MAX))
    }

    /// Adds the elements that these pairs give, with their own pairs. `None` if one of them is 1.
    fn round(&mut self, degree: u64, pairs: Vec<Pair>, rank: Option<usize>) -> Result<Option<Range<u32>>> {
        let mut statistics = Statistics { degree: Some(degree), pairs: pairs.len(), ..Statistics::default() };
        let recalled = self.recall(&pairs)?;
        let is_computed = recalled.is_none();
        let (outcome, matrices) = match recalled {
            Some(outcome) => (outcome, Vec::new()),
            None => self.reduce(pairs, rank, &mut statistics)?,
        };
        self.stopwatch.lap();
        self.columns_per_pair = outcome.columns_per_pair;
        let Run { basis, tails, ring, context, .. } = &mut self.run;
        let first_new = basis.len();
        let origins = basis.extend(outcome.found, &ring.field.zero(), tails);
        let new = first_new..basis.len();
        if new.clone().any(|element| monomial::is_one(basis.index.get(element))) {
            self.record(matrices, origins, statistics.entries);
            self.run.steps.iter_mut().for_each(|steps| steps.ends_in_one = true);
            return Ok(None);
        }
        if !new.is_empty() {
            self.pairs.update(basis, new.clone(), context)?;
            basis.rank_reducers();
        }
        if is_computed {
            let (new_elements, pairs_left, update) = (new.len(), self.pairs.len(), self.stopwatch.lap());
            context.log(&Statistics { new_elements, pairs_left, update, ..statistics });
        }
        self.record(matrices, origins, statistics.entries);
        Ok(Some(new))
    }

    /// The outcome of these pairs, if a checkpoint has it.
    fn recall(&mut self, pairs: &[Pair]) -> Result<Option<Outcome<F::Element>>> {
        let Some(checkpoint) = &mut self.checkpoint else { return Ok(None) };
        let outcome = checkpoint.recall::<F>(pairs, self.run.basis.packing, self.run.context)?;
        // So that an attempt under a work limit ends where it would have.
        outcome.iter().try_for_each(|outcome| self.run.context.spend(outcome.spent))?;
        Ok(outcome)
    }

    /// Computes the outcome of these pairs, and the trace of each matrix.
    fn reduce(
        &mut self,
        mut pairs: Vec<Pair>,
        rank: Option<usize>,
        statistics: &mut Statistics,
    ) -> Result<(Outcome<F::Element>, Vec<Record>)> {
        let Run { ring, context, eliminator, basis, tails, builder, steps } = &mut self.run;
        let grading = (pairs.len().max(self.columns_per_pair) > SMALL_ROUND).then(|| {
            self.grading.get_or_init(|| Grading::find(*ring, self.generators, context.instructions()))
        });
        let parts = match grading {
            Some(Some(grading)) => {
                grading.split(basis, &mut pairs, LEAST_PAIRS.min(LEAST_COLUMNS / (self.columns_per_pair + 1)))
            }
            _ => vec![&pairs[..]],
        };
        statistics.select = self.stopwatch.lap();
        let (recording, work_left) =
            (steps.as_ref().map(|steps| steps.extent), context.work_left().unwrap_or(0));
        let companions = steps.as_ref().map_or(&[][..], |steps| &steps.companions);
        let round = Round {
            basis,
            tails,
            eliminator,
            recording,
            companions,
            rank: rank.filter(|_| parts.len() == 1),
        };
        let (found, matrices) = round.reduce_parts(builder, &parts, statistics, context)?.into_iter().unzip();
        let spent = work_left - context.work_left().unwrap_or(0);
        let outcome = Outcome { found, columns_per_pair: statistics.columns / statistics.pairs, spent };
        self.checkpoint.iter_mut().for_each(|checkpoint| checkpoint.record::<F>(&outcome, basis.packing));
        Ok((outcome, matrices))
    }

    /// Adds a round to the trace. `origins` has the row that each new element came from.
    fn record(&mut self, records: Vec<Record>, origins: Vec<u32>, entries: usize) {
        let (matrices, followed): (Vec<_>, Vec<_>) = records.into_iter().unzip();
        let Run { steps, tails, ring, .. } = &mut self.run;
        // A matrix missing from a whole trace would let a replay pass unchecked.
        steps.take_if(|steps| {
            steps.extent == Extent::Whole && (matrices.iter().any(Option::is_none) || !steps.admit(entries))
        });
        let Some(steps) = steps else { return };
        let filled = tails[tails.len() - origins.len()..]
            .iter()
            .map(|tail| tail.iter().map(|a| !ring.field.is_zero(a)).collect());
        let round = trace::Round {
            matrices: matrices.into_iter().flatten().collect(),
            elements: origins.into_iter().zip(filled).collect(),
        };
        steps.add_round(round, followed);
    }
}
