//! Traces of F4 (Traverso, 1988): what a run at one prime learns, so that runs at other primes do no
//! symbolic work and reduce no row to zero.
//!
//! A replay checks every leading column and every support against the trace, and gives way to a
//! full run if one differs. If none does, its result is the image of what the same steps give over
//! QQ. That is the right answer unless the prime of the trace was unlucky, which only full runs at
//! other primes can tell. A *whole* trace keeps the rows that vanish too. It saves only the symbolic
//! work, and its replay is as good as a full run.

use super::symbolic::Layout;
use crate::algebra::linalg::{Kernel, Matrix, Reduced, Row};
use crate::algebra::monomial::Order;
use crate::algebra::number::{Domain, Field, SmallPrime};
use crate::algebra::sparse::{Poly, PolyRing};
use crate::error::{Error, Result};
use crate::runtime::Context;
use rustc_hash::FxHashMap;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, Mutex, PoisonError};

/// The traces of all the calls of F4 in one computation, in the order of the calls.
#[derive(Clone)]
pub struct Traces(Arc<[Trace]>, Extent);

/// What a trace keeps of each matrix.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Useful,
    Whole,
}

/// Whole traces are for sparse matrices, where the symbolic work is most of the time, and for as
/// many entries as this.
const MOST_WHOLE_ENTRIES: usize = 12 << 20;

/// What a context carries to have its calls recorded or replayed.
pub enum Tape {
    Recording(Mutex<Vec<Trace>>, Extent),
    Playing { traces: Traces, next: AtomicUsize, strayed: AtomicBool },
}

pub struct Trace {
    order: Order,
    /// Only their monomials matter.
    inputs: Vec<Poly<i32>>,
    ending: Ending,
}

enum Ending {
    Answer(Steps),
    /// A brief attempt ran out.
    GaveUp,
    /// There was nothing worth recording.
    Untraced,
}

/// The arithmetic of one call. *Elements* are numbered as in the run: the inputs, then those found.
pub struct Steps {
    pub extent: Extent,
    entries: usize,
    pub rounds: Vec<Round>,
    /// The matrix whose remainders are the tails of the outputs, or the outputs themselves.
    pub last: Option<Pruned>,
    outputs: Vec<Poly<i32>>,
}

pub struct Round {
    pub matrices: Vec<Pruned>,
    /// For each new element: which of the round's rows it is, and which places of its tail that fills.
    pub elements: Vec<(u32, Vec<bool>)>,
}

/// A matrix without its coefficients, kept to some [`Extent`].
pub struct Pruned {
    /// Element, leading column, and the end of its other columns; the reducers first.
    rows: Vec<(u32, u32, usize)>,
    reducers: usize,
    columns: Vec<u32>,
    width: usize,
    /// The columns of each row of the result.
    expected: Vec<Vec<u32>>,
}

impl Pruned {
    /// Keeps the `chosen` rows of a matrix, which gave `results`, and the reducers that they need.
    pub fn useful(
        layout: &Layout<'_>,
        chosen: &[u32],
        results: &[Reduced],
        kernel: &Kernel,
        context: &Context,
    ) -> Result<Self> {
        const UNUSED: u32 = u32::MAX;
        let (matrix, elements) = (layout.matrix(), layout.elements());
        let first_free = matrix.reducers.len();
        let rows: Vec<Row<'_>> = chosen.iter().map(|&row| matrix.rows[row as usize]).collect();
        let needed = Matrix { rows: &rows, ..matrix }.needed_reducers(kernel, context)?;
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
            rows[at] =
                (element, if row.lead == Row::NO_LEAD { row.lead } else { number(row.lead as usize) }, end);
        }
        let mut free = |row: &Reduced| {
            row.columns.iter().map(|&column| number(first_free + column as usize) - reducers as u32).collect()
        };
        let expected = results.iter().map(&mut free).collect();
        columns.shrink_to_fit();
        Ok(Self { rows, reducers, columns, width: width as usize, expected })
    }

    /// Keeps all of a matrix, unless it is dense or huge.
    pub fn whole(layout: &Layout<'_>, results: &[Reduced]) -> Option<Self> {
        let matrix = layout.matrix();
        let (all, entries) = (matrix.reducers.iter().chain(matrix.rows), matrix.entries());
        if entries > MOST_WHOLE_ENTRIES.min(32 * matrix.width + 100_000) {
            return None;
        }
        let mut columns = Vec::with_capacity(entries);
        let keep = |(row, element): (&Row<'_>, u32)| {
            columns.extend_from_slice(row.columns);
            (element, row.lead, columns.len())
        };
        let rows = all.zip(layout.elements()).map(keep).collect();
        let expected = results.iter().map(|row| row.columns.clone()).collect();
        Some(Self { rows, reducers: matrix.reducers.len(), columns, width: matrix.width, expected })
    }

    /// The values of the results in the expected columns; `None` if one has another column.
    fn replay(
        &self,
        tails: &[Vec<i32>],
        reduce: impl FnOnce(&Matrix<'_>) -> Result<Vec<Reduced>>,
    ) -> Result<Option<Vec<Vec<i32>>>> {
        let row = |&(element, lead, end): &(u32, u32, usize)| {
            let tail = tails[element as usize].as_slice();
            Row { lead, tail, columns: &self.columns[end - tail.len()..end] }
        };
        let all: Vec<Row<'_>> = self.rows.iter().map(row).collect();
        let (reducers, rows) = all.split_at(self.reducers);
        let results = reduce(&Matrix { reducers, rows, width: self.width })?;
        let spread = |(row, expected): (Reduced, &Vec<u32>)| {
            if row.columns == *expected {
                return Some(row.values);
            }
            let mut entries = row.columns.iter().zip(row.values).peekable();
            let values = expected
                .iter()
                .map(|column| entries.next_if(|&(own, _)| own == column).map_or(0, |(_, value)| value))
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

impl Steps {
    pub fn new(extent: Extent) -> Self {
        Self { extent, entries: 0, rounds: Vec::new(), last: None, outputs: Vec::new() }
    }

    /// Whether a whole trace has room for so many more entries.
    pub fn admit(&mut self, entries: usize) -> bool {
        self.entries += entries;
        self.entries <= MOST_WHOLE_ENTRIES
    }

    /// The first `monic` inputs are basis elements, and the others polynomials to reduce.
    fn replay(
        &self,
        inputs: &[&Poly<i32>],
        monic: usize,
        kernel: &Kernel,
        context: &Context,
    ) -> Result<Option<Vec<Poly<i32>>>> {
        let field = kernel.field();
        let tail = |(index, f): (usize, &&Poly<i32>)| match f.coefficients() {
            all if index >= monic => all.to_vec(),
            [1, tail @ ..] => tail.to_vec(),
            all => {
                let inverse = field.inverse(&all[0]);
                all[1..].iter().map(|a| field.mul(a, &inverse)).collect()
            }
        };
        let mut tails: Vec<Vec<i32>> = inputs.iter().enumerate().map(tail).collect();
        for (done, Round { matrices, elements }) in self.rounds.iter().enumerate() {
            context.phase("replaying F4").done = Some((done, "rounds done"));
            let mut found = Vec::new();
            for pruned in matrices {
                context.check()?;
                let echelon = |matrix: &Matrix<'_>| match self.extent {
                    Extent::Useful => matrix.exact_echelon(kernel, context),
                    // A mistake here is far less likely than an unlucky prime.
                    Extent::Whole
                        if pruned.expected.is_empty() && matrix.seems_to_vanish(kernel, context) =>
                    {
                        Ok(Vec::new())
                    }
                    Extent::Whole => matrix.echelon(None, kernel, context),
                };
                match pruned.replay(&tails, echelon)? {
                    Some(rows) if rows.iter().all(|row| row[0] == 1) => found.extend(rows),
                    _ => return Ok(None),
                }
            }
            for (row, filled) in elements {
                let mut values = std::mem::take(&mut found[*row as usize]);
                values.remove(0);
                if values.len() < filled.len() {
                    let mut next = values.into_iter();
                    values = filled
                        .iter()
                        .map(|&filled| if filled { next.next().unwrap_or(0) } else { 0 })
                        .collect();
                }
                tails.push(values);
            }
        }
        let Some(last) = &self.last else { return Ok(None) };
        let output = |(mut values, learnt): (Vec<i32>, &Poly<i32>)| {
            if values.len() < learnt.len() {
                values.insert(0, 1);
            }
            learnt.with_coefficients(values).without_zeros(&field)
        };
        let remainders = last.replay(&tails, |matrix| matrix.remainders(kernel, context))?;
        Ok(remainders.map(|rows| rows.into_iter().zip(&self.outputs).map(output).collect()))
    }
}

impl Tape {
    pub fn recording(extent: Extent) -> Arc<Self> {
        Arc::new(Self::Recording(Mutex::default(), extent))
    }

    pub fn playing(traces: &Traces) -> Arc<Self> {
        Arc::new(Self::Playing {
            traces: traces.clone(),
            next: AtomicUsize::new(0),
            strayed: AtomicBool::new(false),
        })
    }

    /// What was recorded, if this is a recording.
    pub fn traces(&self) -> Option<Traces> {
        let Self::Recording(traces, extent) = self else { return None };
        Some(Traces(
            std::mem::take(&mut *traces.lock().unwrap_or_else(PoisonError::into_inner)).into(),
            *extent,
        ))
    }

    /// Whether this makes or plays a trace that leaves rows out.
    pub fn is_partial(&self) -> bool {
        matches!(
            self,
            Self::Recording(_, Extent::Useful) | Self::Playing { traces: Traces(_, Extent::Useful), .. }
        )
    }

    /// Whether some call did not follow its trace.
    pub fn strayed(&self) -> bool {
        matches!(self, Self::Playing { strayed, .. } if strayed.load(Relaxed))
    }
}

/// Runs one call of F4 as the context's tape asks. `run` fills in the steps, if it is given any.
pub fn taped(
    ring: PolyRing<'_, SmallPrime>,
    inputs: &[&Poly<i32>],
    monic: usize,
    context: &Context,
    run: impl FnOnce(Option<&mut Steps>) -> Result<Vec<Poly<i32>>>,
) -> Result<Vec<Poly<i32>>> {
    match context.tape() {
        None => run(None),
        Some(Tape::Recording(traces, extent)) => {
            let mut steps = Steps::new(*extent);
            let result = run(Some(&mut steps));
            let ending = match &result {
                Ok(outputs) if steps.last.is_some() => {
                    Ending::Answer(Steps { outputs: outputs.clone(), ..steps })
                }
                Err(error) if *error == Error::WORK_LIMIT => Ending::GaveUp,
                _ => Ending::Untraced,
            };
            let trace = Trace {
                order: ring.order.clone(),
                inputs: inputs.iter().map(|&f| f.clone()).collect(),
                ending,
            };
            traces.lock().unwrap_or_else(PoisonError::into_inner).push(trace);
            result
        }
        Some(Tape::Playing { traces, next, strayed }) => {
            let fits = |trace: &&Trace| {
                trace.order == *ring.order
                    && trace.inputs.len() == inputs.len()
                    && trace.inputs.iter().zip(inputs).all(|(learnt, f)| learnt.same_monomials(f))
            };
            let replayed =
                match traces.0.get(next.fetch_add(1, Relaxed)).filter(fits).map(|trace| &trace.ending) {
                    Some(Ending::Answer(steps)) => steps.replay(
                        inputs,
                        monic,
                        &Kernel::new(*ring.field, context.instructions()),
                        context,
                    )?,
                    Some(Ending::GaveUp) if context.work_left().is_some() => return Err(Error::WORK_LIMIT),
                    Some(Ending::Untraced) => return run(None),
                    _ => None,
                };
            strayed.fetch_or(replayed.is_none(), Relaxed);
            replayed.map_or_else(|| run(None), Ok)
        }
    }
}
