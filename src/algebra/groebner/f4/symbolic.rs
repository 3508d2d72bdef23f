//! Symbolic preprocessing: from the rows to reduce, finds the columns and a reducer for each
//! column that has one, and lays them out as a matrix.

use super::basis::Basis;
use super::packing::Packed;
use super::pairs::Pair;
use super::table::{ABSENT, MonomialTable};
use crate::algebra::context::Context;
use crate::algebra::error::Result;
use crate::algebra::linalg::{Matrix, Row};
use crate::algebra::poly::Poly;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

/// A multiple of a basis element.
#[derive(Clone, Copy)]
struct Multiple {
    element: u32,
    lead: u32,
    /// Where the monomials of its tail end in [`Builder::entries`].
    end: usize,
}

/// Products that are still to be looked up: a multiplier times part of a support.
struct Job {
    multiplier: usize,
    support: u32,
    part: Range<usize>,
    /// Where they go in [`Builder::entries`].
    start: usize,
}

/// The products of a shared support with one multiplier. Only the last `filled` are asked for.
struct Pattern {
    end: usize,
    filled: usize,
}

/// Builds one matrix after another, keeping its memory.
pub struct Builder {
    table: MonomialTable,
    /// The monomials of all tails: numbers of the table at first, columns once laid out.
    entries: Vec<u32>,
    rows: Vec<Multiple>,
    reducers: Vec<Multiple>,
    /// For each monomial, the index of its reducer, or [`ABSENT`].
    reducer_of: Vec<u32>,
    shared_multipliers: MonomialTable,
    patterns: FxHashMap<(u32, u32), Pattern>,
    jobs: Vec<Job>,
    job_multipliers: Vec<u64>,
    seen: FxHashSet<(u32, u32)>,
    /// The monomials, by column.
    by_column: Vec<u32>,
    exponents: Vec<u32>,
    packed: Vec<u64>,
}

/// The rows of a built matrix, which borrow the coefficients of the basis.
pub struct Layout<'a> {
    all: Vec<Row<'a>>,
    builder: &'a Builder,
}

impl<'a> Layout<'a> {
    pub fn matrix(&self) -> Matrix<'_> {
        let (reducers, rows) = self.all.split_at(self.builder.reducers.len());
        Matrix { reducers, rows, columns: &self.builder.entries, width: self.builder.table.len() }
    }

    pub fn free_columns(&self) -> usize {
        self.builder.table.len() - self.builder.reducers.len()
    }

    /// The monomial of a free column, counted from the first of those.
    pub fn free_monomial(&self, column: u32) -> &'a [u64] {
        self.builder.table.get(self.builder.by_column[self.builder.reducers.len() + column as usize])
    }
}

/// Work on fewer monomials than this is not shared among threads.
const THREADED: usize = 4096;

impl Builder {
    pub fn new(words: usize) -> Self {
        Self {
            table: MonomialTable::new(words),
            entries: Vec::new(),
            rows: Vec::new(),
            reducers: Vec::new(),
            reducer_of: Vec::new(),
            shared_multipliers: MonomialTable::new(words),
            patterns: FxHashMap::default(),
            jobs: Vec::new(),
            job_multipliers: Vec::new(),
            seen: FxHashSet::default(),
            by_column: Vec::new(),
            exponents: Vec::new(),
            packed: Vec::new(),
        }
    }

    pub fn clear(&mut self) {
        self.table.clear();
        self.shared_multipliers.clear();
        self.entries.clear();
        self.rows.clear();
        self.reducers.clear();
        self.reducer_of.clear();
        self.patterns.clear();
        self.seen.clear();
    }

    /// The multiple of an element whose leading monomial is number `lead`. Its tail is left to a job.
    fn multiple(&mut self, basis: &Basis<'_>, element: u32, lead: u32) -> Multiple {
        let multiplier: Packed =
            self.table.get(lead).iter().zip(basis.lead(element)).map(|(a, b)| a - b).collect();
        Multiple { element, lead, end: self.tail_times(basis, element, &multiplier) }
    }

    fn tail_times(&mut self, basis: &Basis<'_>, element: u32, multiplier: &[u64]) -> usize {
        let element = &basis.elements[element as usize];
        let support = &basis.supports[element.support as usize];
        let (whole, wanted) = (support.monomials.len() / basis.packing.words, element.tail.len());
        let entries = &mut self.entries;
        let mut allocate = || {
            entries.resize(entries.len() + whole, ABSENT);
            Pattern { end: entries.len(), filled: 0 }
        };
        let mut private;
        let pattern = if support.shared {
            let key = (self.shared_multipliers.insert(multiplier), element.support);
            self.patterns.entry(key).or_insert_with(allocate)
        } else {
            private = allocate();
            &mut private
        };
        if pattern.filled < wanted {
            let (part, start) = (whole - wanted..whole - pattern.filled, pattern.end - wanted);
            self.jobs.push(Job {
                multiplier: self.job_multipliers.len(),
                support: element.support,
                part,
                start,
            });
            self.job_multipliers.extend_from_slice(multiplier);
            pattern.filled = wanted;
        }
        pattern.end
    }

    fn set_reducer(&mut self, multiple: Multiple) {
        self.reducer_of[multiple.lead as usize] = self.reducers.len() as u32;
        self.reducers.push(multiple);
    }

    /// Adds the rows whose span holds the S-polynomials. The first with each lcm is its reducer.
    pub fn add_pairs(&mut self, basis: &Basis<'_>, pairs: &[Pair]) -> Result<()> {
        for &pair in pairs {
            pair.lcm_into(basis, &mut self.exponents);
            self.packed.clear();
            basis.packing.pack_onto(&self.exponents, &mut self.packed)?;
            let lcm = self.table.insert(&self.packed);
            self.reducer_of.resize(self.table.len(), ABSENT);
            for element in [pair.0, pair.1] {
                if self.seen.insert((lcm, element)) {
                    let multiple = self.multiple(basis, element, lcm);
                    if pair.is_generator() || self.reducer_of[lcm as usize] != ABSENT {
                        self.rows.push(multiple);
                    } else {
                        self.set_reducer(multiple);
                    }
                }
            }
        }
        Ok(())
    }

    /// Adds the tail of an element as a row.
    pub fn add_tail(&mut self, basis: &Basis<'_>, element: u32) {
        let end = self.tail_times(basis, element, &Packed::from_elem(0, basis.packing.words));
        self.rows.push(Multiple { element, lead: Row::NO_LEAD, end });
    }

    /// Numbers the monomials of a polynomial from outside the basis, and tells where they end.
    pub fn add_monomials(&mut self, basis: &Basis<'_>, poly: &Poly<i32>) -> Result<usize> {
        for monomial in poly.monomials() {
            self.packed.clear();
            basis.packing.pack_onto(monomial, &mut self.packed)?;
            self.entries.push(self.table.insert(&self.packed));
        }
        Ok(self.entries.len())
    }

    fn run_jobs(&mut self, basis: &Basis<'_>, context: &Context) -> Result<()> {
        let words = basis.packing.words;
        let total: usize = self.jobs.iter().map(|job| job.part.len()).sum();
        context.spend(total)?;
        let operands = |job: &Job| {
            let monomials = &basis.supports[job.support as usize].monomials;
            (
                &self.job_multipliers[job.multiplier..][..words],
                &monomials[job.part.start * words..job.part.end * words],
            )
        };
        if total < 16 * THREADED || context.threads() == 1 {
            for job in &self.jobs {
                context.check()?;
                let (multiplier, monomials) = operands(job);
                self.table.insert_products(
                    multiplier,
                    monomials,
                    &mut self.entries[job.start..][..job.part.len()],
                );
            }
        } else {
            // Most products are in the table already. The threads look those up, a slice of the
            // jobs at a time, and the few new ones are inserted between slices.
            self.jobs.sort_unstable_by_key(|job| job.start);
            let per_task = (self.jobs.len() * 4 * THREADED / total).max(1);
            let (mut rest, mut passed) = (self.entries.as_mut_slice(), 0);
            for slice in self.jobs.chunks(per_task * 8 * context.threads()) {
                context.check()?;
                let mut work = Vec::with_capacity(slice.len());
                for job in slice {
                    let (ids, after) = rest[job.start - passed..].split_at_mut(job.part.len());
                    (rest, passed) = (after, job.start + job.part.len());
                    work.push((operands(job), ids, false));
                }
                context.map(true, work.chunks_mut(per_task), |task| {
                    for ((multiplier, monomials), ids, complete) in task {
                        *complete = self.table.find_products(multiplier, monomials, ids);
                    }
                    Ok(())
                })?;
                for ((multiplier, monomials), ids, _) in work.into_iter().filter(|(_, _, complete)| !complete)
                {
                    self.table.insert_products(multiplier, monomials, ids);
                }
            }
        }
        self.jobs.clear();
        self.job_multipliers.clear();
        Ok(())
    }

    /// Adds reducers until every monomial that can have one has one.
    fn close(&mut self, basis: &Basis<'_>, context: &Context) -> Result<()> {
        let mut done = 0;
        loop {
            self.run_jobs(basis, context)?;
            let wave = done..self.table.len();
            if wave.is_empty() {
                return Ok(());
            }
            basis.packing.check(self.table.since(done))?;
            self.reducer_of.resize(wave.end, ABSENT);
            done = wave.end;
            let search = |id: usize, builder: &Self, exponents: &mut Vec<u32>| {
                let open = builder.reducer_of[id] == ABSENT;
                open.then(|| basis.reducer_for(builder.table.get(id as u32), exponents)).flatten()
            };
            let found = context.map(wave.len() > THREADED, wave.clone().step_by(THREADED / 4), |start| {
                context.check()?;
                let mut exponents = Vec::new();
                let part = start..wave.end.min(start + THREADED / 4);
                Ok(part
                    .filter_map(|id| Some((id as u32, search(id, self, &mut exponents)?)))
                    .collect::<Vec<_>>())
            })?;
            for (id, element) in found.into_iter().flatten() {
                let multiple = self.multiple(basis, element, id);
                self.set_reducer(multiple);
            }
        }
    }

    /// Completes the matrix. `extra` are more rows: coefficients, and where their monomials end.
    pub fn finish<'a>(
        &'a mut self,
        basis: &'a Basis<'_>,
        extra: &[(&'a [i32], usize)],
        context: &Context,
    ) -> Result<Layout<'a>> {
        self.close(basis, context)?;
        let ids = 0..self.table.len() as u32;
        self.by_column.clear();
        self.by_column.extend(self.reducers.iter().map(|reducer| reducer.lead));
        self.by_column.extend(ids.filter(|&id| self.reducer_of[id as usize] == ABSENT));
        let (reduced, free) = self.by_column.split_at_mut(self.reducers.len());
        context.map(reduced.len() > THREADED, [reduced, free], |ids| {
            basis.packing.sort_descending(ids, |id| self.table.get(id));
            Ok(())
        })?;
        let mut column_of = vec![0; self.table.len()];
        (0..).zip(&self.by_column).for_each(|(column, &id)| column_of[id as usize] = column);
        // A lead or an entry that no row has stays marked.
        let column = |id: u32| column_of.get(id as usize).copied().unwrap_or(id);
        context.map(
            self.entries.len() > 64 * THREADED,
            self.entries.chunks_mut(32 * THREADED),
            |entries| {
                entries.iter_mut().for_each(|entry| *entry = column(*entry));
                Ok(())
            },
        )?;
        let reducers = self.by_column[..self.reducers.len()]
            .iter()
            .map(|&id| &self.reducers[self.reducer_of[id as usize] as usize]);
        let row = |&Multiple { element, lead, end }: &Multiple| Row {
            lead: column(lead),
            tail: &basis.elements[element as usize].tail,
            end,
        };
        let extra = extra.iter().map(|&(tail, end)| Row { lead: Row::NO_LEAD, tail, end });
        Ok(Layout { all: reducers.chain(&self.rows).map(row).chain(extra).collect(), builder: self })
    }
}
