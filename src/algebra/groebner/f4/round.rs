//! The matrices of one round: built, reduced, timed, and pruned for a trace.

use super::basis::{Basis, Found};
use super::pairs::Pair;
use super::symbolic::Builder;
use super::trace::{Extent, Pruned};
use crate::algebra::context::{Context, Round};
use crate::algebra::error::Result;
use crate::algebra::linalg::{Kernel, Matrix};
use std::time::{Duration, Instant};

/// Times phases, if anyone is listening.
pub struct Stopwatch(Option<Instant>);

impl Stopwatch {
    pub fn start(context: &Context) -> Self {
        Self(context.is_observed().then(Instant::now))
    }

    pub fn lap(&mut self) -> Duration {
        self.0.as_mut().map_or(Duration::ZERO, |last| std::mem::replace(last, Instant::now()).elapsed())
    }
}

impl Round {
    pub fn count(&mut self, matrix: &Matrix<'_>, context: &Context) {
        context.progress().matrix = Some([matrix.reducers.len() + matrix.rows.len(), matrix.width]);
        self.rows += matrix.reducers.len() + matrix.rows.len();
        self.columns += matrix.width;
        self.entries += matrix.entries();
    }
}

/// What the matrices of one round share.
pub struct Reducer<'a> {
    pub basis: &'a Basis<'a>,
    pub kernel: &'a Kernel,
    pub context: &'a Context,
    pub recording: Option<Extent>,
    pub rank: Option<usize>,
}

impl Reducer<'_> {
    /// The new elements that these pairs give, and their matrix if it is to be recorded.
    pub fn reduce(
        &self,
        builder: &mut Builder,
        pairs: &[Pair],
        round: &mut Round,
    ) -> Result<(Found, Option<Pruned>)> {
        let Self { basis, kernel, context, recording, rank } = *self;
        let mut stopwatch = Stopwatch::start(context);
        builder.clear();
        builder.add_pairs(basis, pairs)?;
        let layout = builder.finish(basis, &[], context)?;
        round.count(&layout.matrix(), context);
        round.symbolic += stopwatch.lap();
        let (rows, origins) = match recording {
            Some(Extent::Useful) => layout.matrix().echelon_and_origins(rank, kernel, context)?,
            _ => (layout.matrix().echelon(rank, kernel, context)?, Vec::new()),
        };
        let pruned = match recording {
            Some(Extent::Useful) if !rows.is_empty() => {
                Some(Pruned::useful(&layout, &origins, &rows, kernel, context)?)
            }
            Some(Extent::Whole) => Pruned::whole(&layout, &rows),
            _ => None,
        };
        let found = Found::new(rows, layout.free_columns(), |column| layout.free_monomial(column));
        round.linear_algebra += stopwatch.lap();
        Ok((found, pruned))
    }
}
