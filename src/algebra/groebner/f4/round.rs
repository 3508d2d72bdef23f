//! The matrices of one round: built, reduced, timed, and recorded in a trace.

use super::basis::{Basis, Found};
use super::pairs::Pair;
use super::statistics::{Statistics, Stopwatch};
use super::symbolic::Builder;
use super::trace::{Companion, Extent, Followed, MatrixTrace, follow};
use crate::algebra::linalg::{Eliminator, RowField};
use crate::error::Result;
use crate::runtime::Context;

/// With fewer matrices than this for each thread, the threads do better to share each matrix.
const LEAST_PARTS_PER_THREAD: usize = 4;
/// Matrices differ widely in size, and many short tasks even that out.
const TASKS_PER_THREAD: usize = 16;

/// The new elements of one matrix, and what is recorded of it.
type Reduction<E> = (Found<E>, Record);

/// The trace of a matrix if there is to be one, and what the companions made of it.
pub type Record = (Option<MatrixTrace>, Followed);

/// What the matrices of one round share.
pub struct Round<'a, F: RowField> {
    pub basis: &'a Basis<'a>,
    pub tails: &'a [Vec<F::Element>],
    pub eliminator: &'a Eliminator<F>,
    pub recording: Option<Extent>,
    pub companions: &'a [Companion],
    /// How many new elements there are, if that is known and the round has one matrix.
    pub rank: Option<usize>,
}

impl<F: RowField> Round<'_, F> {
    /// Reduces sets of pairs that have no monomial in common, each in a matrix of its own.
    pub fn reduce_parts(
        &self,
        builder: &mut Builder,
        parts: &[&[Pair]],
        statistics: &mut Statistics,
        context: &Context,
    ) -> Result<Vec<Reduction<F::Element>>> {
        if parts.len() < LEAST_PARTS_PER_THREAD || parts.len() < LEAST_PARTS_PER_THREAD * context.threads() {
            return self.reduce_each(builder, parts, statistics, context);
        }
        let (threads, serial, mut found) = (context.threads(), context.serial(), Vec::new());
        let tasks =
            context.map(true, parts.chunks(parts.len().div_ceil(TASKS_PER_THREAD * threads)), |parts| {
                let (mut builder, mut share) =
                    (Builder::new(self.basis.packing.words), Statistics::default());
                Ok((self.reduce_each(&mut builder, parts, &mut share, &serial)?, share))
            })?;
        for (reductions, share) in tasks {
            statistics.add_share(&share, threads);
            found.extend(reductions);
        }
        Ok(found)
    }

    fn reduce_each(
        &self,
        builder: &mut Builder,
        parts: &[&[Pair]],
        statistics: &mut Statistics,
        context: &Context,
    ) -> Result<Vec<Reduction<F::Element>>> {
        parts.iter().map(|pairs| self.reduce(builder, pairs, statistics, context)).collect()
    }

    fn reduce(
        &self,
        builder: &mut Builder,
        pairs: &[Pair],
        statistics: &mut Statistics,
        context: &Context,
    ) -> Result<Reduction<F::Element>> {
        let Self { basis, tails, eliminator, recording, companions, rank } = *self;
        let mut stopwatch = Stopwatch::start(context);
        builder.clear();
        builder.add_pairs(basis, pairs)?;
        let layout = builder.finish(basis, tails, &[], context)?;
        statistics.count(&layout.matrix(), context);
        statistics.symbolic += stopwatch.lap();
        let (rows, origins) = match recording {
            Some(Extent::Useful) => eliminator.echelon_and_origins(&layout.matrix(), rank, context)?,
            _ => (eliminator.echelon(&layout.matrix(), rank, context)?, Vec::new()),
        };
        let trace = match recording {
            Some(Extent::Useful) if !rows.is_empty() => {
                Some(MatrixTrace::useful(&layout, &origins, &rows, eliminator, context)?)
            }
            Some(Extent::Whole) => MatrixTrace::whole(&layout, &rows),
            _ => None,
        };
        let followed = follow(companions, &layout, trace.as_ref(), &rows, context)?;
        let found =
            Found::new(rows, &eliminator.field, layout.free_columns(), |column| layout.free_monomial(column));
        statistics.linear_algebra += stopwatch.lap();
        Ok((found, (trace, followed)))
    }
}
