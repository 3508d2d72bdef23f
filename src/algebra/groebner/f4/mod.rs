//! Faugère's F4 (1999) over GF(p), p < 2^31.
//!
//! Each round selects the critical pairs of least degree, builds the matrix of their rows and
//! reducers, and brings it to reduced echelon form; the rows that survive join the basis.
//! Invariant: the active elements and the pairs left generate the ideal, and no active leading
//! monomial divides another.

mod basis;
mod grading;
mod pairs;
mod symbolic;

use crate::algebra::coeff::SmallPrime;
use crate::algebra::context::{Context, Round};
use crate::algebra::error::Result;
use crate::algebra::linalg::{Kernel, Matrix, Reduced};
use crate::algebra::monomial;
use crate::algebra::poly::{Poly, PolyRing};
use basis::{Basis, Found};
use grading::Grading;
use crate::algebra::monomial::packing::Packing;
use pairs::{Pair, Pairs};
use std::borrow::Borrow;
use std::cell::LazyCell;
use std::sync::Arc;
use std::time::{Duration, Instant};
use symbolic::{Builder, Layout};

/// What a round costs a brief attempt, however small its matrix.
const ROUND_COST: usize = 32;

/// The reduced basis, by increasing leading monomial.
pub fn reduced_basis(
    ring: PolyRing<'_, SmallPrime>,
    generators: &[Poly<i32>],
    context: &Context,
) -> Result<Vec<Poly<i32>>> {
    Packing::widening(ring.order, ring.variables, |packing| {
        Run::new(ring, packing, context).complete(generators)
    })
}

/// The remainders of polynomials modulo a Gröbner basis.
pub fn normal_forms(
    ring: PolyRing<'_, SmallPrime>,
    polys: &[Poly<i32>],
    groebner_basis: &[impl Borrow<Poly<i32>>],
    context: &Context,
) -> Result<Vec<Poly<i32>>> {
    Packing::widening(ring.order, ring.variables, |packing| {
        let Run { mut basis, mut builder, kernel, .. } = Run::new(ring, packing, context);
        for element in groebner_basis {
            let element = basis.push(element.borrow(), *ring.field)?;
            basis.active.insert(element);
        }
        let rows = polys.iter().map(|f| Ok((f.coefficients(), builder.add_monomials(&basis, f)?)));
        let rows = rows.collect::<Result<Vec<_>>>()?;
        let layout = builder.finish(&basis, &rows, context)?;
        let remainders = layout.matrix().remainders(&kernel, context)?;
        let table = Arc::new(free_exponents(&layout, packing));
        let poly = |Reduced { columns, values }| {
            Poly::from_table(ring.variables, Arc::clone(&table), columns, values)
        };
        Ok(remainders.into_iter().map(poly).collect())
    })
}

fn free_exponents(layout: &Layout<'_>, packing: &Packing) -> Vec<u32> {
    let mut exponents = Vec::with_capacity(layout.free_columns() * packing.variables);
    (0..layout.free_columns() as u32)
        .for_each(|column| exponents.extend(packing.exponents(layout.free_monomial(column))));
    exponents
}

/// Times phases, if anyone is listening.
struct Stopwatch(Option<Instant>);

impl Stopwatch {
    fn start(context: &Context) -> Self {
        Self(context.is_observed().then(Instant::now))
    }

    fn lap(&mut self) -> Duration {
        self.0.as_mut().map_or(Duration::ZERO, |last| std::mem::replace(last, Instant::now()).elapsed())
    }
}

impl Round {
    fn count(&mut self, matrix: &Matrix<'_>) {
        self.rows += matrix.reducers.len() + matrix.rows.len();
        self.columns += matrix.width;
        self.entries += matrix.entries();
    }
}

struct Run<'a> {
    ring: PolyRing<'a, SmallPrime>,
    context: &'a Context,
    kernel: Kernel,
    basis: Basis<'a>,
    builder: Builder,
}

impl<'a> Run<'a> {
    fn new(ring: PolyRing<'a, SmallPrime>, packing: &'a Packing, context: &'a Context) -> Self {
        let kernel = Kernel::new(*ring.field, context.instructions());
        Self { ring, context, kernel, basis: Basis::new(packing), builder: Builder::new(packing.words) }
    }

    fn complete(mut self, generators: &[Poly<i32>]) -> Result<Vec<Poly<i32>>> {
        let (ring, context) = (self.ring, self.context);
        let mut pairs =
            Pairs::new(ring.order.grading(ring.variables).unwrap_or_else(|| vec![1; ring.variables]));
        for generator in generators.iter().filter(|generator| !generator.is_zero()) {
            let element = self.basis.push(generator, *ring.field)?;
            pairs.add_generator(&self.basis, element);
        }
        let grading = LazyCell::new(|| Grading::find(generators, ring.variables, context.instructions()));
        let mut stopwatch = Stopwatch::start(context);
        while let Some((degree, mut selected)) = pairs.select(&self.basis, context)? {
            context.spend(ROUND_COST)?;
let mut round = Round { degree: Some(degree), pairs: selected.len(), ..Round::default() };
            let found = if selected.len() > 64
                && let Some(grading) = &*grading
            {
                let parts = grading.split(&self.basis, &mut selected);
                round.select = stopwatch.lap();
                self.reduce_parts(&parts, &mut round)?
            } else {
                round.select = stopwatch.lap();
                vec![reduce(&mut self.builder, &self.basis, &selected, &self.kernel, context, &mut round)?]
            };
            stopwatch.lap();
            let new = self.basis.extend(found);
            if new.clone().any(|element| monomial::is_one(self.basis.index.get(element))) {
                return Ok(vec![ring.one()]);
            }
            pairs.update(&mut self.basis, new.clone(), context)?;
            context.report(&Round {
                new_elements: new.len(),
                pairs_left: pairs.len(),
                update: stopwatch.lap(),
                ..round
            });
        }
        self.interreduce()
    }

    /// Reduces sets of pairs that have no monomial in common, each in a matrix of its own.
    fn reduce_parts(&mut self, parts: &[&[Pair]], round: &mut Round) -> Result<Vec<Found>> {
        let Self { basis, kernel, context, .. } = &*self;
        let threads = context.threads();
        let spread = parts.len() >= 4 * threads;
        let inner = if spread { context.serial() } else { Context::clone(context) };
        let tasks = parts.chunks(if spread { parts.len().div_ceil(16 * threads) } else { parts.len() });
        let results = context.map(spread, tasks, |parts| {
            let (mut builder, mut round) = (Builder::new(basis.packing.words), Round::default());
            let found =
                parts.iter().map(|part| reduce(&mut builder, basis, part, kernel, &inner, &mut round));
            Ok((found.collect::<Result<Vec<_>>>()?, round))
        })?;
        let share = if spread { threads as u32 } else { 1 };
        for (_, part) in &results {
            round.rows += part.rows;
            round.columns += part.columns;
            round.entries += part.entries;
            round.symbolic += part.symbolic / share;
            round.linear_algebra += part.linear_algebra / share;
        }
        Ok(results.into_iter().flat_map(|(found, _)| found).collect())
    }

    fn interreduce(mut self) -> Result<Vec<Poly<i32>>> {
        let (packing, variables) = (self.basis.packing, self.ring.variables);
        let (mut stopwatch, mut round) = (Stopwatch::start(self.context), Round::default());
        let mut minimal: Vec<u32> = self.basis.active.iter().collect();
        packing.sort_descending(&mut minimal, |element| self.basis.lead(element));
        minimal.reverse();
        self.builder.clear();
        minimal.iter().for_each(|&element| self.builder.add_tail(&self.basis, element));
        let layout = self.builder.finish(&self.basis, &[], self.context)?;
        round.count(&layout.matrix());
        round.symbolic = stopwatch.lap();
        let tails = layout.matrix().remainders(&self.kernel, self.context)?;
        let mut table = free_exponents(&layout, packing);
        minimal.iter().for_each(|&element| table.extend_from_slice(self.basis.index.get(element)));
        let table = Arc::new(table);
        let with_lead = |(lead, Reduced { mut columns, mut values }): (u32, Reduced)| {
            columns.reserve_exact(1);
            values.reserve_exact(1);
            columns.insert(0, lead);
            values.insert(0, 1);
            Poly::from_table(variables, Arc::clone(&table), columns, values)
        };
        let reduced = (layout.free_columns() as u32..).zip(tails).map(with_lead).collect();
        self.context.report(&Round { linear_algebra: stopwatch.lap(), ..round });
        Ok(reduced)
    }
}

/// The new elements that these pairs give, by decreasing leading monomial.
fn reduce(
    builder: &mut Builder,
    basis: &Basis<'_>,
    pairs: &[Pair],
    kernel: &Kernel,
    context: &Context,
    round: &mut Round,
) -> Result<Found> {
    let mut stopwatch = Stopwatch::start(context);
    builder.clear();
    builder.add_pairs(basis, pairs)?;
    let layout = builder.finish(basis, &[], context)?;
    if context.is_observed() {
        round.count(&layout.matrix());
    }
    round.symbolic += stopwatch.lap();
    let rows = layout.matrix().echelon(kernel, context)?;
    let found = Found::new(rows, layout.free_columns(), |column| layout.free_monomial(column));
    round.linear_algebra += stopwatch.lap();
    Ok(found)
}
