//! Echelon forms and remainders, one block a thread.
//!
//! Most rows of an F4 matrix reduce to zero, so [`echelon`] reduces random combinations of them
//! and stops after [`zeros_needed`] in a row vanish. `docs/guarantees.md` has the argument.

use super::batches::Batches;
use super::block::{Block, Pivots};
use super::block_kernel::{BlockKernel, Entry};
use crate::algebra::linalg::row_field::{Search, zeros_needed};
use crate::algebra::linalg::{Matrix, Reduced, Row};
use crate::algebra::number::Domain;
use crate::error::Result;
use crate::runtime::{Context, Random, SharedSort};

/// Below this many entries a matrix is done before a second thread wakes.
const THREADED_ENTRIES: usize = 50_000;

/// What goes into a block.
#[derive(Clone, Copy)]
enum Load<'a, E> {
    Rows(&'a [Row<'a, E>]),
    /// Combinations of all the rows. Only these can show that nothing is left to find.
    Combinations(Random),
    /// Combinations of a random quarter of the rows, which find pivots as well for less work.
    Sample(Random),
}

struct Elimination<'a, K: BlockKernel> {
    matrix: &'a Matrix<'a, Entry<K>>,
    kernel: &'a K,
    context: &'a Context,
    schedule: Batches,
    blocks: Vec<Block<'a, K>>,
    threads: usize,
}

impl<'a, K: BlockKernel> Elimination<'a, K> {
    fn new(matrix: &'a Matrix<'a, Entry<K>>, kernel: &'a K, context: &'a Context) -> Self {
        let threads = if matrix.entries() < THREADED_ENTRIES { 1 } else { context.threads() };
        Self {
            matrix,
            kernel,
            context,
            schedule: Batches::new(matrix.reducers, kernel.gains_by_batches()),
            blocks: Vec::new(),
            threads,
        }
    }

    /// Gives each job a block and a thread, as many at a time as there are threads.
    fn run<J: Sync, T: Send>(
        &mut self,
        jobs: &[J],
        work: impl Fn(&mut Block<'a, K>, &Batches, &J) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let mut results = Vec::with_capacity(jobs.len());
        for wave in jobs.chunks(self.threads) {
            while self.blocks.len() < wave.len() {
                self.blocks.push(Block::new(self.matrix, self.kernel));
            }
            let schedule = &self.schedule;
            let assigned = self.blocks.iter_mut().zip(wave);
            results.extend(
                self.context.map(wave.len() > 1, assigned, |(block, job)| work(block, schedule, job))?,
            );
        }
        Ok(results)
    }

    /// Reduces up to one load a thread, and adds what survives to `found`.
    fn wave(
        &mut self,
        loads: &[Load<'_, Entry<K>>],
        batches: &Batches,
        found: &mut Vec<Pivots<Entry<K>>>,
        mut on_row: impl FnMut(&Load<'_, Entry<K>>, bool),
    ) -> Result<()> {
        let (context, lanes, known) = (self.context, self.kernel.lanes(), found.len());
        let heights = self.run(loads, |block, schedule, load| {
            let mut height = lanes;
            match *load {
                Load::Rows(rows) => {
                    block.load_rows(rows);
                    height = rows.len();
                }
                Load::Combinations(mut random) | Load::Sample(mut random) => {
                    for batch in batches.iter() {
                        context.check()?;
                        if matches!(load, Load::Combinations(_)) || random.below(4) == 0 {
                            block.add_random_combination(batch, &mut random);
                        }
                    }
                }
            }
            block.reduce(schedule, context)?;
            block.reduce_by_pivots(found, context)?;
            Ok(height)
        })?;
        for ((block, load), height) in self.blocks.iter_mut().zip(loads).zip(heights) {
            block.reduce_by_pivots(&found[known..], context)?;
            let pivots = block
                .take(height)
                .into_pivots(self.kernel.field(), context, &mut |independent| on_row(load, independent));
            if !pivots.leads.is_empty() {
                found.push(pivots);
            }
        }
        Ok(())
    }

    fn find_pivots(&mut self, search: Search) -> Result<Vec<Pivots<Entry<K>>>> {
        let (matrix, lanes) = (self.matrix, self.kernel.lanes());
        let needed = zeros_needed(self.kernel.random_bits());
        let batches = Batches::new(matrix.rows, self.kernel.gains_by_batches());
        let mut found = Vec::new();
        if matches!(search, Search::EveryRow) || matrix.rows.len() <= (needed + 1).next_multiple_of(lanes) {
            let loads: Vec<_> = matrix.rows.chunks(lanes).map(Load::Rows).collect();
            for wave in loads.chunks(self.threads) {
                self.wave(wave, &batches, &mut found, |_, _| ())?;
            }
            return Ok(found);
        }
        let known_rank = if let Search::Random(rank) = search { rank } else { None };
        let largest_rank = matrix.rows.len().min(matrix.free_columns()).min(known_rank.unwrap_or(usize::MAX));
        // Sampling may waste the pass that exhausts it, so the rows must be a large part of a pass.
        let of_rows: usize = matrix.rows.iter().map(|row| row.tail.len()).sum();
        let sampling_pays = matrix.rows.len() / (16 * lanes) * of_rows > 2 * matrix.entries();
        let (mut rank, mut zeros, mut any_zero) = (0, 0, false);
        while zeros < needed && rank < largest_rank {
            let sampling = !any_zero && (known_rank.is_some() || (sampling_pays && rank > 0));
            let load = if sampling { Load::Sample } else { Load::Combinations };
            let blocks = self.threads.min((largest_rank - rank).div_ceil(lanes));
            let loads: Vec<_> = (0..blocks).map(|_| load(self.context.random())).collect();
            self.wave(&loads, &batches, &mut found, |load, independent| {
                rank += usize::from(independent);
                any_zero |= !independent;
                zeros = if independent || matches!(load, Load::Sample(_)) { 0 } else { zeros + 1 };
            })?;
        }
        Ok(found)
    }
}

pub fn echelon<K: BlockKernel>(
    matrix: &Matrix<'_, Entry<K>>,
    search: Search,
    kernel: &K,
    context: &Context,
) -> Result<Vec<Reduced<Entry<K>>>> {
    let mut elimination = Elimination::new(matrix, kernel, context);
    let found = elimination.find_pivots(search)?;
    let first_free = matrix.reducers.len();
    let sets: Vec<usize> = (0..found.len()).collect();
    let sets = elimination.run(&sets, |block, _, &set| {
        let Pivots { leads, tails } = &found[set];
        block.load_dense(tails);
        block.reduce_by_pivots(&found[set + 1..], context)?;
        let tails = block.take(leads.len());
        let head = |lead: u32| Reduced {
            columns: vec![lead - first_free as u32],
            values: vec![kernel.field().one()],
        };
        Ok((0..leads.len())
            .map(|row| tails.sparse_row(row, first_free, kernel.field().zero(), head(leads[row])))
            .collect::<Vec<_>>())
    })?;
    let mut rows: Vec<Reduced<Entry<K>>> = sets.into_iter().flatten().collect();
    rows.order_by_key(|row| row.columns[0]);
    Ok(rows)
}

pub fn remainders<K: BlockKernel>(
    matrix: &Matrix<'_, Entry<K>>,
    kernel: &K,
    context: &Context,
) -> Result<Vec<Reduced<Entry<K>>>> {
    let loads: Vec<_> = matrix.rows.chunks(kernel.lanes()).collect();
    let sets = Elimination::new(matrix, kernel, context).run(&loads, |block, schedule, rows| {
        block.load_rows(rows);
        block.reduce(schedule, context)?;
        let dense = block.take(rows.len());
        let sparse =
            |row| dense.sparse_row(row, matrix.reducers.len(), kernel.field().zero(), Reduced::default());
        Ok((0..rows.len()).map(sparse).collect::<Vec<_>>())
    })?;
    Ok(sets.into_iter().flatten().collect())
}
