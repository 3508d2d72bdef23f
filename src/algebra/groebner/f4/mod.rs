//! Faugère's F4 (1999) over GF(p), p < 2^31.
//!
//! Each round selects the critical pairs of least degree, builds the matrix of their rows and
//! reducers, and brings it to reduced echelon form; the rows that survive join the basis.
//! Invariant: the active elements and the pairs left generate the ideal, and no active leading
//! monomial divides another.

mod basis;
mod grading;
mod log;
mod pairs;
mod round;
mod schreyer;
mod statistics;
mod symbolic;
mod trace;

pub use schreyer::{BettiNumbers, betti_numbers};
pub use trace::{Extent, Tape, Traces};

use super::goal::{Goal, is_marked};
use crate::algebra::linalg::{Kernel, Reduced};
use crate::algebra::monomial::index::Members;
use crate::algebra::monomial::packing::Packing;
use crate::algebra::monomial::{self, HilbertSeries, Monomial, Tier};
use crate::algebra::number::SmallPrime;
use crate::algebra::sparse::{Poly, PolyRing};
use crate::error::Result;
use crate::runtime::Context;
use basis::{Basis, Found};
use grading::Grading;
use log::{Log, Outcome};
use num_traits::ToPrimitive;
use pairs::{Pair, Pairs, Selection};
use round::Reducer;
use statistics::{Statistics, Stopwatch};
use std::borrow::Borrow;
use std::cell::LazyCell;
use std::sync::Arc;
use symbolic::{Builder, Layout};
use trace::{Pruned, Steps};

/// What a round costs a brief attempt, however small its matrix.
const ROUND_COST: usize = 32;

/// What the goal asks for.
///
/// If the generators are forms, `known` may give monomials with their Hilbert series. Those may lack
/// the last variable.
pub fn pursue(
    ring: PolyRing<'_, SmallPrime>,
    goal: Goal,
    generators: &[Poly<i32>],
    known: Option<&[&[u32]]>,
    context: &Context,
) -> Result<Vec<Poly<i32>>> {
    let inputs: Vec<&Poly<i32>> = generators.iter().filter(|generator| !generator.is_zero()).collect();
    trace::taped(ring, &inputs, inputs.len(), context, |steps| {
        let series = known
            .map(|monomials| HilbertSeries::of_monomials(monomials, ring.variables, context))
            .transpose()?;
        widening(ring, &inputs, steps, context, |run| run.complete(goal, &inputs, series.as_ref()))
    })
}

/// The remainders of polynomials modulo a Gröbner basis.
pub fn normal_forms(
    ring: PolyRing<'_, SmallPrime>,
    polys: &[Poly<i32>],
    groebner_basis: &[impl Borrow<Poly<i32>>],
    context: &Context,
) -> Result<Vec<Poly<i32>>> {
    let inputs: Vec<&Poly<i32>> = groebner_basis.iter().map(Borrow::borrow).chain(polys).collect();
    trace::taped(ring, &inputs, groebner_basis.len(), context, |steps| {
        widening(ring, &inputs, steps, context, |run| {
            run.normal_forms(polys, &inputs[..groebner_basis.len()])
        })
    })
}

/// Starts runs with ever wider exponents until one ends.
fn widening<T>(
    ring: PolyRing<'_, SmallPrime>,
    inputs: &[&Poly<i32>],
    mut steps: Option<&mut Steps>,
    context: &Context,
    work: impl Fn(Run<'_>) -> Result<T>,
) -> Result<T> {
    let degree = inputs.iter().filter_map(|f| f.degree()).fold(0, u64::max);
    Packing::widening(ring.order, ring.variables, degree, |packing| {
        let (kernel, mut steps) = (Kernel::new(*ring.field, context.instructions()), steps.as_deref_mut());
        steps.iter_mut().for_each(|steps| **steps = Steps::new(steps.extent));
        work(Run {
            ring,
            context,
            kernel,
            basis: Basis::new(packing),
            builder: Builder::new(packing.words),
            steps,
        })
    })
}

/// The remainders of the rows, as the last step of a run.
fn remainders(
    layout: &Layout<'_>,
    steps: Option<&mut Steps>,
    kernel: &Kernel,
    context: &Context,
) -> Result<Vec<Reduced>> {
    let remainders = layout.matrix().remainders(kernel, context)?;
    match steps {
        Some(steps) if steps.extent == Extent::Whole => steps.last = Pruned::whole(layout, &remainders),
        Some(steps) => {
            let all: Vec<u32> = (0..remainders.len() as u32).collect();
            steps.last = Some(Pruned::useful(layout, &all, &remainders, kernel, context)?);
        }
        None => {}
    }
    Ok(remainders)
}

fn free_exponents(layout: &Layout<'_>, packing: &Packing) -> Vec<u32> {
    let mut exponents = Vec::with_capacity(layout.free_columns() * packing.variables);
    (0..layout.free_columns() as u32)
        .for_each(|column| exponents.extend(packing.exponents(layout.free_monomial(column))));
    exponents
}

struct Run<'a> {
    ring: PolyRing<'a, SmallPrime>,
    context: &'a Context,
    kernel: Kernel,
    basis: Basis<'a>,
    builder: Builder,
    /// Where the run is recorded, if it is.
    steps: Option<&'a mut Steps>,
}

impl Run<'_> {
    fn normal_forms(mut self, polys: &[Poly<i32>], groebner_basis: &[&Poly<i32>]) -> Result<Vec<Poly<i32>>> {
        for element in groebner_basis {
            let element = self.basis.push(element, *self.ring.field)?;
            self.basis.active.insert(element);
        }
        self.basis.rank_reducers();
        let rows = polys.iter().map(|f| Ok((f.coefficients(), self.builder.add_monomials(&self.basis, f)?)));
        let rows = rows.collect::<Result<Vec<_>>>()?;
        let layout = self.builder.finish(&self.basis, &rows, self.context)?;
        let table = Arc::new(free_exponents(&layout, self.basis.packing));
        let poly = |Reduced { columns, values }| {
            Poly::from_table(self.ring.variables, Arc::clone(&table), columns, values)
        };
        Ok(remainders(&layout, self.steps, &self.kernel, self.context)?.into_iter().map(poly).collect())
    }

    fn complete(
        mut self,
        goal: Goal,
        generators: &[&Poly<i32>],
        series: Option<&HilbertSeries>,
    ) -> Result<Vec<Poly<i32>>> {
        let (ring, context) = (self.ring, self.context);
        let weights = ring.order.grading(ring.variables).filter(|_| series.is_none());
        let mut pairs = Pairs::new(goal, weights.unwrap_or_else(|| vec![1; ring.variables]));
        // The elements that make up the answer, unless that is the basis.
        let mut answer = Vec::new();
        for generator in generators {
            let element = self.basis.push(generator, *ring.field)?;
            if goal == Goal::Cofactors && is_marked(generator) {
                answer.push(element);
            } else {
                pairs.add_generator(&self.basis, element);
            }
        }
        let grading = LazyCell::new(|| Grading::find(ring, generators, context.instructions()));
        let (mut stopwatch, mut columns_per_pair, mut obstacle) = (Stopwatch::start(context), 0, None);
        let mut log = Log::open(ring, goal, generators, series, context);
        while let Some(Selection { degree, essential, pairs: mut selected }) =
            pairs.select(&self.basis, context)?
        {
            context.spend(ROUND_COST)?;
            context.phase("F4").at_pairs(degree, selected.len() + pairs.len());
            let rank = series.map(|series| self.missing_in(degree, series)).transpose()?;
            if rank == Some(0) {
                continue;
            }
            let mut round =
                Statistics { degree: Some(degree), pairs: selected.len(), ..Statistics::default() };
            let packing = self.basis.packing;
            let recalled =
                log.as_mut().map(|log| log.recall(&selected, packing, context)).transpose()?.flatten();
            let is_computed = recalled.is_none();
            let (outcome, matrices) = if let Some(outcome) = recalled {
                // So that a brief attempt ends where it would have.
                context.spend(outcome.spent)?;
                (outcome, Vec::new())
            } else {
                let parts = match (selected.len() > 64 || columns_per_pair > 64)
                    .then(|| grading.as_ref())
                    .flatten()
                {
                    // Tiny matrices are not worth their overhead.
                    Some(grading) => {
                        grading.split(&self.basis, &mut selected, 16.min(1024 / (columns_per_pair + 1)))
                    }
                    None => vec![&selected[..]],
                };
                round.select = stopwatch.lap();
                let allowance = context.work_left().unwrap_or(0);
                let (found, matrices): (Vec<Found>, Vec<Option<Pruned>>) =
                    self.reduce_parts(&parts, rank, &mut round)?.into_iter().unzip();
                let spent = allowance - context.work_left().unwrap_or(0);
                let outcome = Outcome { found, columns_per_pair: round.columns / round.pairs, spent };
                log.iter_mut().for_each(|log| log.record(&outcome, packing));
                (outcome, matrices)
            };
            stopwatch.lap();
            columns_per_pair = outcome.columns_per_pair;
            let first_new = self.basis.len();
            let origins = self.basis.extend(outcome.found);
            let new = first_new..self.basis.len();
            if new.clone().any(|element| monomial::is_one(self.basis.index.get(element))) {
                return Ok(vec![ring.one()]);
            }
            // A matrix missing from a whole trace would let a replay pass unchecked.
            self.steps.take_if(|steps| {
                steps.extent == Extent::Whole
                    && (matrices.iter().any(Option::is_none) || !steps.admit(round.entries))
            });
            if let Some(steps) = &mut self.steps {
                let filled = self.basis.elements[first_new as usize..]
                    .iter()
                    .map(|element| element.tail.iter().map(|&value| value != 0).collect());
                steps.rounds.push(trace::Round {
                    matrices: matrices.into_iter().flatten().collect(),
                    elements: origins.into_iter().zip(filled).collect(),
                });
            }
            if !new.is_empty() {
                pairs.update(&mut self.basis, new.clone(), context)?;
                self.basis.rank_reducers();
            }
            if is_computed {
                context.log(&Statistics {
                    new_elements: new.len(),
                    pairs_left: pairs.len(),
                    update: stopwatch.lap(),
                    ..round
                });
            }
            let lead = |element: u32| self.basis.index.get(element);
            match goal {
                Goal::MinimalGenerators if essential => answer.extend(new),
                Goal::Relations if essential => {
                    answer.extend(new.filter(|&element| Tier::Tag.holds(lead(element))))
                }
                Goal::Cofactors
                    if obstacle.as_ref().is_none_or(|m: &Monomial| {
                        new.clone().any(|element| monomial::divides(lead(element), m))
                    }) =>
                {
                    obstacle = self.obstacle(&answer)?;
                    if obstacle.is_none() {
                        break;
                    }
                }
                _ => {}
            }
        }
        drop(log);
        if matches!(goal, Goal::Basis | Goal::Quotient) {
            let is_wanted =
                |&element: &u32| goal == Goal::Basis || Tier::Tag.holds(self.basis.index.get(element));
            answer.extend(self.basis.active.iter().filter(is_wanted));
        }
        if goal != Goal::Cofactors {
            self.basis.packing.sort_descending(&mut answer, |element| self.basis.lead(element));
            answer.reverse();
        }
        // Reduced by each other, generators that are no basis might generate less.
        if matches!(goal, Goal::MinimalGenerators | Goal::Relations) {
            self.basis.active = Members::default();
            self.basis.rank_reducers();
        }
        self.with_reduced_tails(&answer)
    }

    /// A term, other than a tag, that the basis so far leaves in the tail of a marked element.
    fn obstacle(&mut self, marked: &[u32]) -> Result<Option<Monomial>> {
        self.builder.clear();
        marked.iter().for_each(|&element| self.builder.add_tail(&self.basis, element));
        let layout = self.builder.finish(&self.basis, &[], self.context)?;
        let remainders = layout.matrix().remainders(&self.kernel, self.context)?;
        let leads = remainders.iter().filter_map(|rest| rest.columns.first());
        let mut leads =
            leads.map(|&column| self.basis.packing.exponents(layout.free_monomial(column)).collect());
        Ok(leads.find(|lead: &Monomial| !Tier::Tag.holds(lead)))
    }

    /// How many leading monomials of this degree are still to be found, once all lower ones are.
    fn missing_in(&self, degree: u64, series: &HilbertSeries) -> Result<usize> {
        let leads: Vec<&[u32]> =
            self.basis.active.iter().map(|element| self.basis.index.get(element)).collect();
        let so_far = HilbertSeries::of_monomials(&leads, self.ring.variables, self.context)?;
        Ok((so_far.function(&degree.into()) - series.function(&degree.into()))
            .to_usize()
            .unwrap_or(usize::MAX))
    }

    /// Reduces sets of pairs that have no monomial in common, each in a matrix of its own.
    fn reduce_parts(
        &mut self,
        parts: &[&[Pair]],
        rank: Option<usize>,
        round: &mut Statistics,
    ) -> Result<Vec<(Found, Option<Pruned>)>> {
        let Self { basis, kernel, context, builder, steps, .. } = self;
        let reducer = Reducer {
            basis,
            kernel,
            context,
            recording: steps.as_ref().map(|steps| steps.extent),
            rank: rank.filter(|_| parts.len() == 1),
        };
        if parts.len() < 4 || parts.len() < 4 * context.threads() {
            return parts.iter().map(|part| reducer.reduce(builder, part, round)).collect();
        }
        let (threads, serial) = (context.threads(), context.serial());
        let reducer = Reducer { context: &serial, ..reducer };
        let results = context.map(true, parts.chunks(parts.len().div_ceil(16 * threads)), |parts| {
            let (mut builder, mut round) = (Builder::new(reducer.basis.packing.words), Statistics::default());
            let found = parts.iter().map(|part| reducer.reduce(&mut builder, part, &mut round));
            Ok((found.collect::<Result<Vec<_>>>()?, round))
        })?;
        for (_, part) in &results {
            round.rows += part.rows;
            round.columns += part.columns;
            round.entries += part.entries;
            round.symbolic += part.symbolic / threads as u32;
            round.linear_algebra += part.linear_algebra / threads as u32;
        }
        Ok(results.into_iter().flat_map(|(found, _)| found).collect())
    }

    fn with_reduced_tails(mut self, elements: &[u32]) -> Result<Vec<Poly<i32>>> {
        let (packing, variables) = (self.basis.packing, self.ring.variables);
        let (mut stopwatch, mut round) = (Stopwatch::start(self.context), Statistics::default());
        self.context.phase("reducing the basis").done = Some((elements.len(), "elements"));
        self.builder.clear();
        elements.iter().for_each(|&element| self.builder.add_tail(&self.basis, element));
        let layout = self.builder.finish(&self.basis, &[], self.context)?;
        round.count(&layout.matrix(), self.context);
        round.symbolic = stopwatch.lap();
        let tails = remainders(&layout, self.steps, &self.kernel, self.context)?;
        let mut table = free_exponents(&layout, packing);
        elements.iter().for_each(|&element| table.extend_from_slice(self.basis.index.get(element)));
        let table = Arc::new(table);
        let with_lead = |(lead, Reduced { mut columns, mut values }): (u32, Reduced)| {
            columns.reserve_exact(1);
            values.reserve_exact(1);
            columns.insert(0, lead);
            values.insert(0, 1);
            Poly::from_table(variables, Arc::clone(&table), columns, values)
        };
        let reduced = (layout.free_columns() as u32..).zip(tails).map(with_lead).collect();
        self.context.log(&Statistics { linear_algebra: stopwatch.lap(), ..round });
        Ok(reduced)
    }
}
