//! Echelon forms and remainders, one block a thread.
//!
//! Most rows of an F4 matrix reduce to zero, so [`echelon`] reduces random combinations of them
//! and stops after [`zeros_needed`] in a row vanish. `docs/guarantees.md` has the argument.
//!
//! Threads do not wait for each other between blocks. Each takes the next load when it is free, and only the
//! elimination within a block is done by one at a time.

use super::batches::Batches;
use super::block::{Block, Pivots};
use super::block_kernel::{BlockKernel, Entry};
use crate::algebra::linalg::row_field::{Search, zeros_needed};
use crate::algebra::linalg::{Matrix, Reduced, Row};
use crate::algebra::number::Domain;
use crate::error::Result;
use crate::runtime::{Context, Random, SharedSort};
use std::slice::Chunks;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Below this many entries a matrix is done before a second thread wakes.
const THREADED_ENTRIES: usize = 50_000;

/// So many blocks of rows mostly have fewer pivots than one block has lanes.
const FEW_BLOCKS: usize = 10;

/// What goes into a block.
#[derive(Clone, Copy)]
enum Load<'a, E> {
    Rows(&'a [Row<'a, E>]),
    /// Combinations of all the rows. Only these can show that nothing is left to find.
    Combinations(Random),
    /// Combinations of a random quarter of the rows, which find pivots as well for less work.
    Sample(Random),
}

/// The state of a search for pivots, which the threads share.
struct Progress<'r, E> {
    /// Each set is zero in the leading columns of the earlier ones.
    found: Vec<Arc<Pivots<E>>>,
    /// The rows that are still to be loaded as they are.
    waiting: Chunks<'r, Row<'r, E>>,
    rank: usize,
    /// The rows in the blocks that are being reduced.
    under_way: usize,
    /// Combinations in a row that vanished.
    zeros: usize,
    any_zero: bool,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Elimination<'a, K: BlockKernel> {
    matrix: &'a Matrix<'a, Entry<K>>,
    kernel: &'a K,
    context: &'a Context,
    schedule: Batches,
    idle: Mutex<Vec<Block<'a, K>>>,
    threads: usize,
    /// Set once all pivots are found, so that passes under way can end.
    is_settled: AtomicBool,
}

impl<'a, K: BlockKernel> Elimination<'a, K> {
    fn new(matrix: &'a Matrix<'a, Entry<K>>, kernel: &'a K, context: &'a Context) -> Self {
        let threads = if matrix.entries() < THREADED_ENTRIES { 1 } else { context.threads() };
        let schedule = Batches::new(matrix.reducers, kernel.gains_by_batches());
        Self {
            matrix,
            kernel,
            context,
            schedule,
            idle: Mutex::default(),
            threads,
            is_settled: AtomicBool::new(false),
        }
    }

    /// Lends a block, which must be left empty.
    fn with_block<T>(&self, work: impl FnOnce(&mut Block<'a, K>) -> Result<T>) -> Result<T> {
        let idle = locked(&self.idle).pop();
        let mut block = idle.unwrap_or_else(|| Block::new(self.matrix, self.kernel));
        let result = work(&mut block)?;
        locked(&self.idle).push(block);
        Ok(result)
    }

    /// Reduces a load, and adds what survives to the pivots.
    fn pass(
        &self,
        block: &mut Block<'a, K>,
        load: Load<'_, Entry<K>>,
        batches: &Batches,
        progress: &Mutex<Progress<'_, Entry<K>>>,
    ) -> Result<()> {
        let (context, mut height) = (self.context, self.kernel.lanes());
        match load {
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
        block.reduce_unless(&self.is_settled, &self.schedule, context)?;
        let mut applied = 0;
        let mut state = loop {
            if self.is_settled.load(Ordering::Relaxed) {
                block.clear();
                return Ok(());
            }
            let state = locked(progress);
            let newer = state.found[applied..].to_vec();
            if newer.is_empty() {
                break state;
            }
            drop(state);
            block.reduce_by_pivots(&newer, context)?;
            applied += newer.len();
        };
        let pivots = block.take(height).into_pivots(self.kernel.field(), context, &mut |independent| {
            state.rank += usize::from(independent);
            state.any_zero |= !independent;
            state.zeros = match load {
                _ if independent => 0,
                Load::Combinations(_) => state.zeros + 1,
                _ => state.zeros,
            };
        });
        state.under_way -= height;
        state.found.extend((!pivots.leads.is_empty()).then(|| Arc::new(pivots)));
        Ok(())
    }

    fn find_pivots(&self, search: Search<'_>) -> Result<Vec<Arc<Pivots<Entry<K>>>>> {
        let (matrix, lanes) = (self.matrix, self.kernel.lanes());
        let needed = zeros_needed(self.kernel.random_bits());
        let (known_rank, likely) = match search {
            Search::Random { rank, likely } if matrix.rows.len() > (needed + 1).next_multiple_of(lanes) => {
                (rank, Some(likely.iter().map(|&row| matrix.rows[row as usize]).collect::<Vec<_>>()))
            }
            _ => (None, None),
        };
        let combines = likely.is_some();
        let batches = Batches::new(if combines { matrix.rows } else { &[] }, self.kernel.gains_by_batches());
        let largest_rank = matrix.rows.len().min(matrix.free_columns()).min(known_rank.unwrap_or(usize::MAX));
        // Sampling may waste the pass that exhausts it, so the rows must be a large part of a pass.
        let of_rows: usize = matrix.rows.iter().map(|row| row.tail.len()).sum();
        let sampling_pays = matrix.rows.len() / (16 * lanes) * of_rows > 2 * matrix.entries();
        let waiting = likely.as_deref().unwrap_or(matrix.rows).chunks(lanes);
        let blocks_of_rows = waiting.len();
        // Little is left to find after the likely rows.
        let any_zero = blocks_of_rows > 0;
        let progress =
            Mutex::new(Progress { found: Vec::new(), waiting, rank: 0, under_way: 0, zeros: 0, any_zero });
        let next_rows = || {
            let mut state = locked(&progress);
            let rows = state.waiting.next()?;
            state.under_way += rows.len();
            Some(Load::Rows(rows))
        };
        // A thread that gets none leaves the rest to those that are still at work.
        let next_combinations = || {
            let mut state = locked(&progress);
            if state.zeros >= needed || state.rank >= largest_rank {
                self.is_settled.store(true, Ordering::Relaxed);
                return None;
            }
            (state.rank + state.under_way < largest_rank).then(|| {
                state.under_way += lanes;
                let sampling = !state.any_zero && (known_rank.is_some() || (sampling_pays && state.rank > 0));
                let random = self.context.random();
                if sampling { Load::Sample(random) } else { Load::Combinations(random) }
            })
        };
        let pass = |load| self.with_block(|block| self.pass(block, load, &batches, &progress));
        let workers = self.threads.min(blocks_of_rows);
        self.context.map(workers > 1, 0..workers, |_| std::iter::from_fn(next_rows).try_for_each(pass))?;
        if combines {
            // One pass may well be enough, and a second beside it would only compete for memory.
            if any_zero || matrix.rows.len() < FEW_BLOCKS * lanes {
                next_combinations().map_or(Ok(()), pass)?;
            }
            let workers = if locked(&progress).zeros < needed { self.threads } else { 0 };
            self.context
                .map(workers > 1, 0..workers, |_| std::iter::from_fn(next_combinations).try_for_each(pass))?;
        }
        Ok(std::mem::take(&mut locked(&progress).found))
    }

    /// Gives each job a block, on as many threads as there are.
    fn run<J: Sync, T: Send>(
        &self,
        jobs: &[J],
        work: impl Fn(&mut Block<'a, K>, &J) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        self.context.map(self.threads > 1, jobs, |job| self.with_block(|block| work(block, job)))
    }
}

pub fn echelon<K: BlockKernel>(
    matrix: &Matrix<'_, Entry<K>>,
    search: Search<'_>,
    kernel: &K,
    context: &Context,
) -> Result<Vec<Reduced<Entry<K>>>> {
    let elimination = Elimination::new(matrix, kernel, context);
    let found = elimination.find_pivots(search)?;
    let first_free = matrix.reducers.len();
    let sets: Vec<usize> = (0..found.len()).collect();
    let sets = elimination.run(&sets, |block, &set| {
        let Pivots { leads, tails } = &*found[set];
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
    let elimination = Elimination::new(matrix, kernel, context);
    let sets = elimination.run(&loads, |block, rows| {
        block.load_rows(rows);
        block.reduce(&elimination.schedule, context)?;
        let dense = block.take(rows.len());
        let sparse =
            |row| dense.sparse_row(row, matrix.reducers.len(), kernel.field().zero(), Reduced::default());
        Ok((0..rows.len()).map(sparse).collect::<Vec<_>>())
    })?;
    Ok(sets.into_iter().flatten().collect())
}
