//! Symbolic preprocessing: from the rows to reduce, finds the columns and a reducer for each
//! column that has one, and lays them out as a matrix.

use super::basis::{Basis, Element};
use super::pairs::Pair;
use crate::algebra::linalg::{Matrix, NO_LEAD, Row};
use crate::algebra::monomial::packing::Packed;
use crate::algebra::monomial::table::{ABSENT, MonomialTable};
use crate::algebra::monomial::{Monomial, weighted_degree};
use crate::algebra::sparse::Poly;
use crate::error::Result;
use crate::runtime::Context;
use rustc_hash::{FxHashMap, FxHashSet};

/// A multiple of a basis element.
#[derive(Clone, Copy)]
struct Multiple {
    element: u32,
    lead: u32,
    columns: Place,
}

/// Where the monomials of a tail are: numbers of the table at first, and columns once laid out.
#[derive(Clone, Copy)]
enum Place {
    /// They end here in [`Builder::entries`], but for so many that are dropped.
    Entries(usize, u32),
    /// They are the last of this pattern.
    Pattern(u32),
}

/// The products of a multiplier with the end of a shared support.
struct Pattern {
    multiplier: u32,
    support: u32,
    /// How many of the last monomials of the support a truncation drops.
    dropped: usize,
    /// The length of the longest tail that uses it, without those. Those not yet in `ids` are still to be looked up.
    wanted: usize,
    ids: Vec<u32>,
}

/// Builds one matrix after another, keeping its memory.
pub struct Builder {
    table: MonomialTable,
    /// The monomials of the tails that share no support.
    entries: Vec<u32>,
    rows: Vec<Multiple>,
    reducers: Vec<Multiple>,
    /// For each monomial, the index of its reducer, or [`ABSENT`].
    reducer_of: Vec<u32>,
    shared_multipliers: MonomialTable,
    patterns: Vec<Pattern>,
    pattern_of: FxHashMap<(u32, u32), u32>,
    /// The supports whose first so many products, still to be looked up, are the last of `entries`.
    waiting: Vec<(u32, u32)>,
    waiting_multipliers: Vec<u64>,
    seen: FxHashSet<(u32, u32)>,
    /// The monomials, by column.
    by_column: Vec<u32>,
    exponents: Vec<u32>,
    packed: Vec<u64>,
}

/// The rows of a built matrix, which borrow the coefficients of the basis.
pub struct Layout<'a, E> {
    all: Vec<Row<'a, E>>,
    first_extra: u32,
    top_degree: Option<[usize; 2]>,
    builder: &'a Builder,
}

impl<'a, E> Layout<'a, E> {
    pub fn matrix(&self) -> Matrix<'_, E> {
        let (reducers, rows) = self.all.split_at(self.builder.reducers.len());
        Matrix { reducers, rows, width: self.builder.table.len(), top_degree: self.top_degree }
    }

    /// The element behind each reducer and then each row. Extra rows count on from the basis.
    pub fn elements(&self) -> Vec<u32> {
        let Builder { by_column, reducers, reducer_of, rows, .. } = self.builder;
        let reducers =
            by_column[..reducers.len()].iter().map(|&id| &reducers[reducer_of[id as usize] as usize]);
        reducers
            .chain(rows)
            .map(|multiple| multiple.element)
            .chain(self.first_extra..)
            .take(self.all.len())
            .collect()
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
/// Fewer rows than this take a pass or two, whichever of them go first.
const FEW_ROWS: usize = 128;

impl Builder {
    pub fn new(words: usize) -> Self {
        Self {
            table: MonomialTable::new(words),
            entries: Vec::new(),
            rows: Vec::new(),
            reducers: Vec::new(),
            reducer_of: Vec::new(),
            shared_multipliers: MonomialTable::new(words),
            patterns: Vec::new(),
            pattern_of: FxHashMap::default(),
            waiting: Vec::new(),
            waiting_multipliers: Vec::new(),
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
        self.pattern_of.clear();
        self.seen.clear();
    }

    /// The multiple of an element whose leading monomial is number `lead`. Its tail is looked up later.
    fn multiple(&mut self, basis: &Basis<'_>, element: u32, lead: u32) -> Multiple {
        let mut multiplier = Packed::from_slice(self.table.get(lead));
        multiplier.iter_mut().zip(basis.lead(element)).for_each(|(word, lead)| *word -= lead);
        Multiple { element, lead, columns: self.tail_times(basis, element, &multiplier) }
    }

    fn tail_times(&mut self, basis: &Basis<'_>, element: u32, multiplier: &[u64]) -> Place {
        let Element { support, length } = basis.elements[element as usize];
        if !basis.supports[support as usize].shared {
            let dropped = basis.dropped(support, multiplier);
            let length = length - dropped;
            self.waiting.push((support, length as u32));
            self.waiting_multipliers.extend_from_slice(multiplier);
            self.entries.resize(self.entries.len() + length, ABSENT);
            return Place::Entries(self.entries.len(), dropped as u32);
        }
        let (packed, multiplier) = (multiplier, self.shared_multipliers.insert(multiplier));
        let number = *self.pattern_of.entry((multiplier, support)).or_insert_with(|| {
            let dropped = basis.dropped(support, packed);
            self.patterns.push(Pattern { multiplier, support, dropped, wanted: 0, ids: Vec::new() });
            self.patterns.len() as u32 - 1
        });
        let pattern = &mut self.patterns[number as usize];
        pattern.wanted = pattern.wanted.max(length.saturating_sub(pattern.dropped));
        Place::Pattern(number)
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
        let columns = self.tail_times(basis, element, &Packed::from_elem(0, basis.packing.words));
        self.rows.push(Multiple { element, lead: NO_LEAD, columns });
    }

    /// Numbers the monomials of a polynomial from outside the basis, and tells where they end.
    pub fn add_monomials<E>(&mut self, basis: &Basis<'_>, poly: &Poly<E>) -> Result<usize> {
        for monomial in poly.monomials() {
            self.packed.clear();
            basis.packing.pack_onto(monomial, &mut self.packed)?;
            self.entries.push(self.table.insert(&self.packed));
        }
        Ok(self.entries.len())
    }

    /// Numbers the monomials of the tails that were added since the last time.
    fn look_up_tails(&mut self, basis: &Basis<'_>, context: &Context) -> Result<()> {
        let words = basis.packing.words;
        let mut lists = Vec::with_capacity(self.waiting.len());
        let mut rest = self.entries.as_mut_slice();
        for (&(support, length), multiplier) in
            self.waiting.iter().zip(self.waiting_multipliers.chunks_exact(words)).rev()
        {
            let monomials = &basis.supports[support as usize].monomials[..length as usize * words];
            let (before, ids) = rest.split_at_mut(rest.len() - monomials.len() / words);
            lists.push((multiplier, monomials, ids));
            rest = before;
        }
        for pattern in self.patterns.iter_mut().filter(|pattern| pattern.ids.len() < pattern.wanted) {
            let missing = pattern.wanted - pattern.ids.len();
            pattern.ids.reserve_exact(missing);
            pattern.ids.splice(..0, std::iter::repeat_n(ABSENT, missing));
            let support = &basis.supports[pattern.support as usize].monomials;
            let monomials =
                &support[support.len() - (pattern.wanted + pattern.dropped) * words..][..missing * words];
            lists.push((
                self.shared_multipliers.get(pattern.multiplier),
                monomials,
                &mut pattern.ids[..missing],
            ));
        }
        self.table.insert_all(&mut lists, context)?;
        self.waiting.clear();
        self.waiting_multipliers.clear();
        Ok(())
    }

    /// Adds reducers until every monomial that can have one has one.
    fn close(&mut self, basis: &Basis<'_>, context: &Context) -> Result<()> {
        let mut done = 0;
        loop {
            self.look_up_tails(basis, context)?;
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

    /// Adds the reducers, sorts the columns, and gives the column of each monomial.
    fn assign_columns(&mut self, basis: &Basis<'_>, context: &Context) -> Result<Vec<u32>> {
        self.close(basis, context)?;
        // Memory peaks in the linear algebra, which needs none of these.
        if self.table.len() > 8 * THREADED {
            (self.pattern_of, self.seen, self.waiting, self.waiting_multipliers) = Default::default();
            self.shared_multipliers = MonomialTable::new(basis.packing.words);
        }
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
        let lists = self
            .entries
            .chunks_mut(THREADED)
            .chain(self.patterns.iter_mut().map(|pattern| &mut pattern.ids[..]));
        let mut lists: Vec<&mut [u32]> = lists.collect();
        let heavy = lists.iter().map(|ids| ids.len()).sum::<usize>() > 64 * THREADED;
        context.map(heavy, lists.chunks_mut(64), |lists| {
            lists.iter_mut().for_each(|ids| ids.iter_mut().for_each(|id| *id = column_of[*id as usize]));
            Ok(())
        })?;
        Ok(column_of)
    }

    /// As [`Matrix::top_degree`], once the columns are sorted.
    fn top_degree(&self, basis: &Basis<'_>) -> Option<[usize; 2]> {
        let first = self.rows.first().filter(|row| row.lead != NO_LEAD && self.rows.len() >= FEW_ROWS)?;
        let Some(weights) = basis.packing.order.grading(basis.packing.variables) else {
            return Some([self.reducers.len(), self.table.len() - self.reducers.len()]);
        };
        let degree = |id: u32| {
            weighted_degree(&weights, &basis.packing.exponents(self.table.get(id)).collect::<Monomial>())
        };
        let (top, (reduced, free)) = (degree(first.lead), self.by_column.split_at(self.reducers.len()));
        Some([reduced, free].map(|ids| ids.partition_point(|&id| degree(id) == top)))
    }

    /// Completes the matrix. `extra` are more rows: coefficients, and where their monomials end.
    pub fn finish<'a, E>(
        &'a mut self,
        basis: &Basis<'_>,
        tails: &'a [Vec<E>],
        extra: &[(&'a [E], usize)],
        context: &Context,
    ) -> Result<Layout<'a, E>> {
        let column_of = self.assign_columns(basis, context)?;
        let this = &*self;
        let row = |lead: u32, tail: &'a [E], place: Place| {
            let (ids, dropped) = match place {
                Place::Entries(end, dropped) => (&this.entries[..end], dropped as usize),
                Place::Pattern(number) => {
                    let Pattern { ids, dropped, .. } = &this.patterns[number as usize];
                    (&ids[..], *dropped)
                }
            };
            let tail = &tail[..tail.len().saturating_sub(dropped)];
            let lead = if lead == NO_LEAD { lead } else { column_of[lead as usize] };
            Row { lead, tail, columns: &ids[ids.len() - tail.len()..] }
        };
        let reducers = self.by_column[..self.reducers.len()]
            .iter()
            .map(|&id| &self.reducers[self.reducer_of[id as usize] as usize]);
        let multiple =
            |multiple: &Multiple| row(multiple.lead, &tails[multiple.element as usize], multiple.columns);
        let extra = extra.iter().map(|&(tail, end)| row(NO_LEAD, tail, Place::Entries(end, 0)));
        Ok(Layout {
            all: reducers.chain(&this.rows).map(multiple).chain(extra).collect(),
            first_extra: basis.len(),
            top_degree: this.top_degree(basis),
            builder: this,
        })
    }
}
