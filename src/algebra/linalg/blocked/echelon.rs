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
use super::origins::{are_scarce, independent_rows};
use crate::algebra::linalg::matrix::SpannedEchelon;
use crate::algebra::linalg::row_field::{Search, zeros_needed};
use crate::algebra::linalg::{Matrix, Reduced};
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
enum Load<'a> {
    /// By their numbers.
    Rows(&'a [u32]),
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
    waiting: Chunks<'r, u32>,
    /// Those that were independent.
    origins: Vec<u32>,
    /// How many of the last block's were.
    last_yield: usize,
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
        load: Load<'_>,
        batches: &Batches,
        progress: &Mutex<Progress<'_, Entry<K>>>,
    ) -> Result<()> {
        let (context, mut height) = (self.context, self.kernel.lanes());
        match load {
            Load::Rows(rows) => {
                block.load_rows(&Vec::from_iter(rows.iter().map(|&row| self.matrix.rows[row as usize])));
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
        let mut numbers = if let Load::Rows(rows) = load { rows.iter() } else { [].iter() };
        let pivots = block.take(height).into_pivots(self.kernel.field(), context, &mut |independent| {
            state.rank += usize::from(independent);
            state.any_zero |= !independent;
            state.origins.extend(numbers.next().filter(|_| independent));
            state.zeros = match load {
                _ if independent => 0,
                Load::Combinations(_) => state.zeros + 1,
                _ => state.zeros,
            };
        });
        (state.under_way, state.last_yield) = (state.under_way - height, pivots.leads.len());
        state.found.extend((!pivots.leads.is_empty()).then(|| Arc::new(pivots)));
        Ok(())
    }

    /// Loads rows as they are: so many `sure` ones, and more while they mostly are independent and below `rank`.
    fn pivots_of_rows<'r>(
        &self,
        rows: &'r [u32],
        sure: usize,
        rank: usize,
    ) -> Result<Progress<'r, Entry<K>>> {
        let (lanes, no_batches) = (self.kernel.lanes(), Batches::new::<()>(&[], false));
        let (waiting, found, origins) = (rows.chunks(lanes), Vec::new(), Vec::new());
        let (workers, unsure) = (self.threads.min(waiting.len()), waiting.len() - sure.div_ceil(lanes));
        let (last_yield, any_zero) = (lanes, false);
        let progress = Mutex::new(Progress {
            found,
            waiting,
            origins,
            last_yield,
            rank: 0,
            under_way: 0,
            zeros: 0,
            any_zero,
        });
        let next_rows = || {
            let mut state = locked(&progress);
            let is_promising = !are_scarce(state.last_yield, lanes) && state.rank < rank;
            let rows = (state.waiting.len() > unsure || is_promising).then(|| state.waiting.next())??;
            state.under_way += rows.len();
            Some(Load::Rows(rows))
        };
        let pass = |load| self.with_block(|block| self.pass(block, load, &no_batches, &progress));
        self.context.map(workers > 1, 0..workers, |_| std::iter::from_fn(next_rows).try_for_each(pass))?;
        Ok(progress.into_inner().unwrap_or_else(PoisonError::into_inner))
    }

    /// Adds the pivots that are still missing, from random combinations.
    fn remaining_pivots(
        &self,
        mut progress: Progress<'_, Entry<K>>,
        known_rank: Option<usize>,
    ) -> Result<Vec<Arc<Pivots<Entry<K>>>>> {
        let (matrix, lanes) = (self.matrix, self.kernel.lanes());
        let needed = zeros_needed(self.kernel.random_bits());
        let batches = Batches::new(matrix.rows, self.kernel.gains_by_batches());
        let largest_rank = matrix.rows.len().min(matrix.free_columns()).min(known_rank.unwrap_or(usize::MAX));
        // Sampling may waste the pass that exhausts it, so the rows must be a large part of a pass.
        let of_rows: usize = matrix.rows.iter().map(|row| row.tail.len()).sum();
        let sampling_pays = matrix.rows.len() / (16 * lanes) * of_rows > 2 * matrix.entries();
        // Little is left to find after the likely rows.
        progress.any_zero |= progress.rank > 0;
        let (any_zero, progress) = (progress.any_zero, Mutex::new(progress));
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
        // One pass may well be enough, and a second beside it would only compete for memory.
        if any_zero || matrix.rows.len() < FEW_BLOCKS * lanes {
            next_combinations().map_or(Ok(()), pass)?;
        }
        let workers = if locked(&progress).zeros < needed { self.threads } else { 0 };
        self.context
            .map(workers > 1, 0..workers, |_| std::iter::from_fn(next_combinations).try_for_each(pass))?;
        Ok(std::mem::take(&mut locked(&progress).found))
    }

    /// Whether combinations could take fewer passes than the rows themselves.
    fn has_many_rows(&self) -> bool {
        let needed = zeros_needed(self.kernel.random_bits());
        self.matrix.rows.len() > (needed + 1).next_multiple_of(self.kernel.lanes())
    }

    /// The rows of the reduced echelon form.
    fn back_substituted(&self, found: &[Arc<Pivots<Entry<K>>>]) -> Result<Vec<Reduced<Entry<K>>>> {
        let (first_free, field) = (self.matrix.reducers.len(), self.kernel.field());
        let sets = self.run(&Vec::from_iter(0..found.len()), |block, &set| {
            let Pivots { leads, tails } = &*found[set];
            block.load_dense(tails);
            block.reduce_by_pivots(&found[set + 1..], self.context)?;
            let tails = block.take(leads.len());
            let head =
                |lead: u32| Reduced { columns: vec![lead - first_free as u32], values: vec![field.one()] };
            let sparse = |row: usize| tails.sparse_row(row, first_free, field.zero(), head(leads[row]));
            Ok((0..leads.len()).map(sparse).collect::<Vec<_>>())
        })?;
        let mut rows: Vec<Reduced<Entry<K>>> = sets.into_iter().flatten().collect();
        rows.order_by_key(|row| row.columns[0]);
        Ok(rows)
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
    let found = match search {
        Search::Random { rank, likely } if elimination.has_many_rows() => {
            elimination.remaining_pivots(elimination.pivots_of_rows(likely, likely.len(), 0)?, rank)?
        }
        _ => {
            let all = Vec::from_iter(0..matrix.rows.len() as u32);
            elimination.pivots_of_rows(&all, all.len(), 0)?.found
        }
    };
    elimination.back_substituted(&found)
}

/// Rows in random order are mostly independent at first. Combinations then tell how many are missing, and a search finds
/// those. They come by increasing leading column.
pub fn echelon_and_origins<K: BlockKernel>(
    matrix: &Matrix<'_, Entry<K>>,
    rank: Option<usize>,
    likely: &[u32],
    kernel: &K,
    context: &Context,
) -> Result<SpannedEchelon<Entry<K>>> {
    let (elimination, mut random) = (Elimination::new(matrix, kernel, context), context.random());
    let mut is_likely = vec![false; matrix.rows.len()];
    likely.iter().for_each(|&row| is_likely[row as usize] = true);
    let mut others: Vec<u32> =
        (0..matrix.rows.len() as u32).filter(|&row| !is_likely[row as usize]).collect();
    (1..others.len()).for_each(|last| others.swap(last, random.below(last as u64 + 1) as usize));
    let order = [likely, &others].concat();
    let hoped = if likely.is_empty() { rank.unwrap_or(usize::MAX) } else { 0 };
    let mut progress = elimination.pivots_of_rows(&order, likely.len(), hoped)?;
    let (mut origins, known) = (std::mem::take(&mut progress.origins), progress.found.clone());
    let candidates: Vec<u32> = progress.waiting.clone().flatten().copied().collect();
    let found =
        if candidates.is_empty() { progress.found } else { elimination.remaining_pivots(progress, rank)? };
    let rows = elimination.back_substituted(&found)?;
    let missing = rows.len() - origins.len();
    origins.extend(elimination.with_block(|block| {
        independent_rows(block, &elimination.schedule, known, candidates, missing, context)
    })?);
    origins.order_by_key(|&row| matrix.rows[row as usize].lead);
    Ok((rows, origins))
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
