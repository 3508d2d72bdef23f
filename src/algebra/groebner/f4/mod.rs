//! Faugère's F4 (1999) over any [`F4Field`].
//!
//! Each round selects the critical pairs of least degree, builds the matrix of their rows and
//! reducers, and brings it to reduced echelon form; the rows that survive join the basis.
//! Invariant: the active elements and the pairs left generate the ideal, and no active leading
//! monomial divides another.

mod answer;
mod basis;
mod checkpoint;
mod field;
mod grading;
mod main_loop;
mod pairs;
mod round;
mod run;
mod statistics;
mod symbolic;
#[cfg(test)]
mod tests;
mod trace;
mod truncated;

pub use basis::Truncation;
pub use field::F4Field;
pub use grading::Grading;
pub use trace::{Extent, Instance, Prepared, Tracer, Traces};
pub use truncated::{truncated_basis, truncated_normal_forms};

use super::goal::Goal;
use crate::algebra::monomial::HilbertSeries;
use crate::algebra::monomial::packing::Packing;
use crate::algebra::sparse::{PolyOver, PolyRing};
use crate::error::Result;
use crate::runtime::Context;
use run::Run;
use trace::Steps;

/// What the goal asks for.
///
/// If the generators are forms, `known` may give monomials with their Hilbert series. Those may lack
/// the last variable.
pub fn complete<F: F4Field>(
    ring: PolyRing<'_, F>,
    goal: Goal,
    generators: &[PolyOver<F>],
    known: Option<&[&[u32]]>,
    tracer: Option<&Tracer>,
    context: &Context,
) -> Result<Vec<PolyOver<F>>> {
    let inputs: Vec<&PolyOver<F>> = generators.iter().filter(|generator| !generator.is_zero()).collect();
    trace::traced(ring, &inputs, inputs.len(), tracer, context, |steps| {
        let series = known
            .map(|monomials| HilbertSeries::of_monomials(monomials, ring.variables, context))
            .transpose()?;
        widening(ring, &inputs, steps, context, &|run| {
            main_loop::complete(run, goal, &inputs, series.as_ref())
        })
    })
}

/// The remainders of polynomials modulo a Gröbner basis.
pub fn normal_forms<F: F4Field>(
    ring: PolyRing<'_, F>,
    polys: &[PolyOver<F>],
    groebner_basis: &[&PolyOver<F>],
    tracer: Option<&Tracer>,
    context: &Context,
) -> Result<Vec<PolyOver<F>>> {
    let inputs: Vec<&PolyOver<F>> = groebner_basis.iter().copied().chain(polys).collect();
    trace::traced(ring, &inputs, groebner_basis.len(), tracer, context, |steps| {
        widening(ring, &inputs, steps, context, &|run| run.normal_forms(polys, groebner_basis))
    })
}

/// Starts runs with ever wider exponents until one ends.
fn widening<F: F4Field, T>(
    ring: PolyRing<'_, F>,
    inputs: &[&PolyOver<F>],
    mut steps: Option<&mut Steps>,
    context: &Context,
    work: &dyn Fn(Run<'_, F>) -> Result<T>,
) -> Result<T> {
    let degree = inputs.iter().filter_map(|f| f.degree()).fold(0, u64::max);
    Packing::widening(ring.order, ring.variables, degree, |packing| {
        let mut steps = steps.as_deref_mut();
        steps.iter_mut().for_each(|steps| steps.restart(inputs.len()));
        work(Run::new(ring, packing, steps, context))
    })
}
