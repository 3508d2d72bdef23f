//! The matrices of one round: built, reduced, timed, and pruned for a trace.

use super::basis::{Basis, Found};
use super::pairs::Pair;
use super::statistics::{Statistics, Stopwatch};
use super::symbolic::Builder;
use super::trace::{Extent, Pruned};
use crate::algebra::linalg::Kernel;
use crate::error::Result;
use crate::runtime::Context;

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
        round: &mut Statistics,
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
