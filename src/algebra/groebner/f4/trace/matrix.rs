//! What a trace keeps of one matrix.

use crate::algebra::groebner::f4::symbolic::Layout;
use crate::algebra::linalg::{Eliminator, Matrix, NO_LEAD, Reduced, Row, RowField};
use crate::error::Result;
use crate::runtime::Context;
use rustc_hash::FxHashMap;

/// With more entries a column, elimination outweighs the symbolic work that a whole trace saves.
const SPARSE_COLUMN: usize = 32;
/// So many entries are kept however dense they are.
const SMALL_MATRIX: usize = 100_000;

/// What a trace keeps of each matrix.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Useful,
    Whole,
}

/// Whole traces are for sparse matrices, where the symbolic work is most of the time, and for as
/// many entries as this.
pub const MOST_WHOLE_ENTRIES: usize = 12 << 20;

/// A matrix without its coefficients, kept to some [`Extent`].
pub struct MatrixTrace {
    /// Element, leading column, and the end of its other columns; the reducers first.
    rows: Vec<(u32, u32, usize)>,
    reducers: usize,
    columns: Vec<u32>,
    width: usize,
    top_degree: Option<[usize; 2]>,
    /// The columns of each row of the result.
    pub expected: Vec<Vec<u32>>,
}

impl MatrixTrace {
    /// Keeps the `chosen` rows of a matrix, which gave `results`, and the reducers that they need.
    pub fn useful<F: RowField>(
        layout: &Layout<'_, F::Element>,
        chosen: &[u32],
        results: &[Reduced<F::Element>],
        eliminator: &Eliminator<F>,
        context: &Context,
    ) -> Result<Self> {
        const UNUSED: u32 = u32::MAX;
        let (matrix, elements) = (layout.matrix(), layout.elements());
        let first_free = matrix.reducers.len();
        let rows: Vec<_> = chosen.iter().map(|&row| matrix.rows[row as usize]).collect();
        let needed = eliminator.needed_reducers(&Matrix { rows: &rows, ..matrix }, context)?;
        let reducers = (0..first_free)
            .filter(|&column| needed[column])
            .map(|column| (elements[column], matrix.reducers[column]));
        let kept: Vec<_> =
            reducers.chain(chosen.iter().map(|&row| elements[first_free + row as usize]).zip(rows)).collect();
        let reducers = kept.len() - chosen.len();

        // The needed reducers' columns, those of the results, and last those that always cancel.
        let mut renumbered = vec![UNUSED; matrix.width];
        let mut in_results = vec![false; matrix.width];
        results
            .iter()
            .flat_map(|row| &row.columns)
            .for_each(|&column| in_results[first_free + column as usize] = true);
        let mut width = 0;
        let mut number = |column: usize| {
            if renumbered[column] == UNUSED {
                (renumbered[column], width) = (width, width + 1);
            }
            renumbered[column]
        };
        for column in
            (0..matrix.width).filter(|&column| in_results[column] || needed.get(column) == Some(&true))
        {
            number(column);
        }
        let mut by_length: Vec<usize> = (0..kept.len()).collect();
        by_length.sort_unstable_by_key(|&at| std::cmp::Reverse(kept[at].1.tail.len()));
        let (mut rows, mut columns, mut ends) =
            (vec![(0, 0, 0); kept.len()], Vec::new(), FxHashMap::default());
        for at in by_length {
            let (element, row) = kept[at];
            let end = *ends.entry(row.columns.as_ptr_range().end).or_insert_with(|| {
                columns.extend(row.columns.iter().map(|&column| number(column as usize)));
                columns.len()
            });
            rows[at] = (element, if row.lead == NO_LEAD { row.lead } else { number(row.lead as usize) }, end);
        }
        let mut free = |row: &Reduced<_>| {
            row.columns.iter().map(|&column| number(first_free + column as usize) - reducers as u32).collect()
        };
        let expected = results.iter().map(&mut free).collect();
        columns.shrink_to_fit();
        Ok(Self { rows, reducers, columns, width: width as usize, top_degree: None, expected })
    }

    /// Keeps all of a matrix, unless it is dense or huge.
    pub fn whole<E>(layout: &Layout<'_, E>, results: &[Reduced<E>]) -> Option<Self> {
        let matrix = layout.matrix();
        let (all, entries) = (matrix.reducers.iter().chain(matrix.rows), matrix.entries());
        if entries > MOST_WHOLE_ENTRIES.min(SPARSE_COLUMN * matrix.width + SMALL_MATRIX) {
            return None;
        }
        let mut columns = Vec::with_capacity(entries);
        let keep = |(row, element): (&Row<'_, E>, u32)| {
            columns.extend_from_slice(row.columns);
            (element, row.lead, columns.len())
        };
        let rows = all.zip(layout.elements()).map(keep).collect();
        let expected = results.iter().map(|row| row.columns.clone()).collect();
        Some(Self {
            rows,
            reducers: matrix.reducers.len(),
            columns,
            width: matrix.width,
            top_degree: matrix.top_degree,
            expected,
        })
    }

    /// Those whose multiples are its rows.
    pub fn elements(&self) -> impl Iterator<Item = usize> {
        self.rows.iter().map(|&(element, ..)| element as usize)
    }

    /// Lends the matrix, with the coefficients of these elements.
    pub fn with_tails<E, T>(&self, tails: &[Vec<E>], work: impl FnOnce(&Matrix<'_, E>) -> T) -> T {
        let row = |&(element, lead, end): &(u32, u32, usize)| {
            let tail = tails[element as usize].as_slice();
            Row { lead, tail, columns: &self.columns[end - tail.len()..end] }
        };
        let all: Vec<_> = self.rows.iter().map(row).collect();
        let (reducers, rows) = all.split_at(self.reducers);
        work(&Matrix { reducers, rows, width: self.width, top_degree: self.top_degree })
    }

    /// The values of the results in the expected columns; `None` if one has another column.
    pub fn replay<E: Clone>(
        &self,
        tails: &[Vec<E>],
        zero: &E,
        reduce: impl FnOnce(&Matrix<'_, E>) -> Result<Vec<Reduced<E>>>,
    ) -> Result<Option<Vec<Vec<E>>>> {
        let results = self.with_tails(tails, reduce)?;
        let spread = |(row, expected): (Reduced<E>, &Vec<u32>)| {
            if row.columns == *expected {
                return Some(row.values);
            }
            let mut entries = row.columns.iter().zip(row.values).peekable();
            let values = expected
                .iter()
                .map(|column| {
                    entries
                        .next_if(|&(own, _)| own == column)
                        .map_or_else(|| zero.clone(), |(_, value)| value)
                })
                .collect();
            entries.next().is_none().then_some(values)
        };
        Ok(if results.len() == self.expected.len() {
            results.into_iter().zip(&self.expected).map(spread).collect()
        } else {
            None
        })
    }
}
