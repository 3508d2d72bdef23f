//! The blocked method over GF(2). A cell has a bit for each of 512 rows, and sums of several rows come from
//! tables, by the method of the Four Russians (Arlazarov, Dinic, Kronrod and Faradzev, 1970).

use super::batches::{Batches, stretch};
use crate::algebra::linalg::kernel::{BATCH, Cell, vectorized};
use crate::algebra::linalg::row_field::{BlockedMethod, Search, zeros_needed};
use crate::algebra::linalg::{Matrix, NO_LEAD, Reduced, Row};
use crate::error::Result;
use crate::runtime::{Context, Pages, Random, SharedSort};

const LANES: usize = 512;
/// The bits of so many columns are gathered at a time, in vector code.
const TILE: usize = 256;
/// Below this many entries a matrix is done before a second thread wakes.
const THREADED_ENTRIES: usize = 200_000;

pub struct BitRows;

/// Rows in reduced echelon form, by their free columns. Row r has the lane r.
struct Pivots {
    /// For each lane that holds a row, its leading column.
    leads: Vec<(usize, u32)>,
    cells: Vec<Cell>,
}

#[inline(always)]
fn bit(cell: &Cell, lane: usize) -> bool {
    cell.words()[lane / 64 % 8] >> (lane % 64) & 1 == 1
}

#[inline(always)]
fn flip(cell: &mut Cell, lane: usize) {
    cell.words_mut()[lane / 64 % 8] ^= 1 << (lane % 64);
}

/// Fills a table with the sums of all subsets of the terms.
#[inline(always)]
fn tabulate(table: &mut [Cell], terms: &[Cell]) {
    for (place, &term) in terms.iter().enumerate() {
        for lower in 0..1 << place {
            table[1 << place | lower] = table[lower] ^ term;
        }
    }
}

/// Adds to each column the multipliers of the rows that have it.
#[inline(always)]
fn add_rows(
    cells: &mut [Cell],
    multipliers: &[Cell],
    rows: &[&[i32]],
    columns: &[u32],
    tables: &mut [[Cell; 16]; 2],
) {
    for (table, terms) in tables.iter_mut().zip(multipliers.chunks(4)) {
        tabulate(table, terms);
    }
    for (first, columns) in (0..).step_by(TILE).zip(columns.chunks(TILE)) {
        let subsets = &mut [0u8; TILE][..columns.len()];
        for (place, row) in rows.iter().enumerate() {
            for (subset, &value) in subsets.iter_mut().zip(&row[first..]) {
                *subset |= (value << place) as u8;
            }
        }
        for (&column, &subset) in columns.iter().zip(&*subsets) {
            let cell = &mut cells[column as usize];
            *cell = *cell ^ tables[0][usize::from(subset % 16)] ^ tables[1][usize::from(subset / 16)];
        }
    }
}

struct Elimination<'a> {
    matrix: &'a Matrix<'a>,
    reducers: Batches,
    context: &'a Context,
}

impl Elimination<'_> {
    /// Applies the part of a batch that its first rows, `joined`, have and the next one lacks.
    #[inline(always)]
    fn apply_stretch(
        cells: &mut [Cell],
        rows: &[Row<'_>],
        (joined, next): (&[u32], Option<&u32>),
        multipliers: &[Cell],
        tables: &mut [[Cell; 16]; 2],
    ) {
        let ((columns, tail_of), mut tails) = (stretch(rows, joined, next), [&[][..]; BATCH]);
        for (tail, &member) in tails.iter_mut().zip(joined) {
            *tail = tail_of(member);
        }
        if !columns.is_empty() {
            add_rows(cells, &multipliers[..joined.len()], &tails[..joined.len()], columns, tables);
        }
    }

    /// The free columns of these rows, or else of random combinations of all, modulo the reducers.
    fn remainders(&self, rows: &[Row<'_>], combining: Option<(&Batches, Random)>) -> Result<Vec<Cell>> {
        let Self { matrix, reducers, context } = self;
        let mut pages = Pages::<Cell>::zeroed(matrix.width);
        let (cells, mut multipliers, mut tables) = (&mut *pages, [Cell::ZERO; BATCH], [[Cell::ZERO; 16]; 2]);
        for (lane, row) in rows.iter().enumerate() {
            let ones =
                row.columns.iter().zip(row.tail).filter(|(_, value)| **value != 0).map(|(&column, _)| column);
            ones.chain((row.lead != NO_LEAD).then_some(row.lead))
                .for_each(|column| flip(&mut cells[column as usize], lane));
        }
        vectorized(
            context.instructions(),
            #[inline(always)]
            || {
                if let Some((batches, mut random)) = combining {
                    for batch in batches.iter() {
                        context.check()?;
                        for (place, &member) in batch.iter().enumerate() {
                            multipliers[place].words_mut().fill_with(|| random.word());
                            if let Some(cell) = cells.get_mut(matrix.rows[member as usize].lead as usize) {
                                *cell = *cell ^ multipliers[place];
                            }
                            Self::apply_stretch(
                                cells,
                                matrix.rows,
                                (&batch[..=place], batch.get(place + 1)),
                                &multipliers,
                                &mut tables,
                            );
                        }
                    }
                }
                for column in 0..matrix.reducers.len() {
                    context.check()?;
                    let (joined, next) = reducers.around(column);
                    if joined.iter().any(|&member| !cells[member as usize].is_zero()) {
                        for (multiplier, &member) in multipliers.iter_mut().zip(joined) {
                            *multiplier = cells[member as usize];
                        }
                        Self::apply_stretch(
                            cells,
                            matrix.reducers,
                            (joined, next),
                            &multipliers,
                            &mut tables,
                        );
                    }
                }
                Ok(cells[matrix.reducers.len()..].to_vec())
            },
        )
    }

    /// Clears the leading columns of the pivots. Each set must be zero in those of the earlier sets.
    fn reduce_by_pivots(&self, cells: &mut [Cell], sets: &[Pivots]) -> Result<()> {
        let mut tables = vec![[Cell::ZERO; 256]; 8];
        for pivots in sets {
            self.context.check()?;
            let mut multipliers = vec![Cell::ZERO; LANES];
            pivots.leads.iter().for_each(|&(lane, lead)| multipliers[lane] = cells[lead as usize]);
            vectorized(
                self.context.instructions(),
                #[inline(always)]
                || {
                    for (word, multipliers) in multipliers.chunks(64).enumerate() {
                        if multipliers.iter().all(Cell::is_zero) {
                            continue;
                        }
                        for (table, terms) in tables.iter_mut().zip(multipliers.chunks(8)) {
                            tabulate(table, terms);
                        }
                        for (cell, rows) in cells.iter_mut().zip(&pivots.cells) {
                            let subsets = rows.words()[word % 8];
                            if subsets != 0 {
                                let mut sum = *cell;
                                for (table, subset) in tables.iter().zip(subsets.to_le_bytes()) {
                                    sum = sum ^ table[usize::from(subset)];
                                }
                                *cell = sum;
                            }
                        }
                    }
                },
            );
        }
        Ok(())
    }

    /// Gauss–Jordan elimination of the lanes. Each takes the first lane that it can, so the lanes without a
    /// pivot are those that depend on earlier ones. A tile of columns gets all the steps so far at once.
    fn pivots_of(&self, mut cells: Vec<Cell>) -> Result<Pivots> {
        let (mut leads, mut steps, mut open) = (Vec::new(), Vec::<(usize, Cell)>::new(), [u64::MAX; 8]);
        for (first, tile) in (0..).step_by(TILE).zip(cells.chunks_mut(TILE)) {
            self.context.check()?;
            if tile.iter().all(Cell::is_zero) {
                continue;
            }
            vectorized(
                self.context.instructions(),
                #[inline(always)]
                || {
                    let apply = |cells: &mut [Cell], lane: usize, others: &Cell| {
                        let choices = [Cell::ZERO, *others];
                        for cell in cells {
                            *cell = *cell ^ choices[usize::from(bit(cell, lane))];
                        }
                    };
                    for (lane, others) in &steps {
                        apply(tile, *lane, others);
                    }
                    for place in 0..tile.len() {
                        let candidates = |word: usize| tile[place].words()[word] & open[word];
                        let Some(word) = (0..8).find(|&word| candidates(word) != 0) else { continue };
                        let (lane, mut others) =
                            (64 * word + candidates(word).trailing_zeros() as usize, tile[place]);
                        flip(&mut others, lane);
                        open[word] ^= 1 << (lane % 64);
                        apply(&mut tile[place..], lane, &others);
                        steps.push((lane, others));
                        leads.push((lane, (first + place) as u32));
                    }
                },
            );
        }
        Ok(Pivots { leads, cells })
    }
}

/// The first lanes as rows.
fn rows_of(cells: &[Cell], count: usize) -> Vec<Reduced> {
    let mut rows = vec![Vec::new(); count];
    for (column, cell) in (0..).zip(cells) {
        for (rows, mut word) in rows.chunks_mut(64).zip(*cell.words()) {
            while word != 0 {
                rows[word.trailing_zeros() as usize].push(column);
                word &= word - 1;
            }
        }
    }
    rows.into_iter().map(|columns| Reduced { values: vec![1; columns.len()], columns }).collect()
}

impl BlockedMethod<i32> for BitRows {
    fn lanes(&self) -> usize {
        LANES
    }

    fn echelon(&self, matrix: &Matrix<'_>, search: Search<'_>, context: &Context) -> Result<Vec<Reduced>> {
        let elimination = Elimination { matrix, reducers: Batches::new(matrix.reducers, true), context };
        let heavy = matrix.entries() > THREADED_ENTRIES;
        let threads = if heavy { context.threads() } else { 1 };
        let (combined, largest_rank) = match search {
            Search::Random { rank, .. } if matrix.rows.len() > 2 * LANES => {
                (Some(Batches::new(matrix.rows, true)), rank)
            }
            _ => (None, None),
        };
        let largest_rank = matrix.free_columns().min(largest_rank.unwrap_or(usize::MAX));
        let (mut found, mut waiting) = (Vec::<Pivots>::new(), matrix.rows.chunks(LANES));
        let (mut rank, mut zeros) = (0, 0);
        while rank < largest_rank
            && if combined.is_some() { zeros < zeros_needed(1.0) } else { waiting.len() > 0 }
        {
            let loads: Vec<_> = match &combined {
                Some(batches) => (0..threads).map(|_| (&[][..], Some((batches, context.random())))).collect(),
                None => waiting.by_ref().take(threads).map(|rows| (rows, None)).collect(),
            };
            let known = found.len();
            for mut cells in context.map(heavy, loads, |(rows, combining)| {
                let mut cells = elimination.remainders(rows, combining)?;
                elimination.reduce_by_pivots(&mut cells, &found).map(|()| cells)
            })? {
                elimination.reduce_by_pivots(&mut cells, &found[known..])?;
                let pivots = elimination.pivots_of(cells)?;
                zeros = pivots.leads.iter().map(|(lane, _)| LANES - 1 - lane).min().unwrap_or(zeros + LANES);
                rank += pivots.leads.len();
                found.extend((!pivots.leads.is_empty()).then_some(pivots));
            }
        }
        let sets = context.map(heavy, 0..found.len(), |set| {
            let mut cells = found[set].cells.clone();
            elimination.reduce_by_pivots(&mut cells, &found[set + 1..])?;
            Ok(rows_of(&cells, LANES))
        })?;
        let mut rows: Vec<_> = sets.into_iter().flatten().filter(|row| !row.columns.is_empty()).collect();
        rows.order_by_key(|row| row.columns[0]);
        Ok(rows)
    }

    fn remainders(&self, matrix: &Matrix<'_>, context: &Context) -> Result<Vec<Reduced>> {
        let elimination = Elimination { matrix, reducers: Batches::new(matrix.reducers, true), context };
        let sets = context.map(matrix.entries() > THREADED_ENTRIES, matrix.rows.chunks(LANES), |rows| {
            Ok(rows_of(&elimination.remainders(rows, None)?, rows.len()))
        })?;
        Ok(sets.into_iter().flatten().collect())
    }
}
