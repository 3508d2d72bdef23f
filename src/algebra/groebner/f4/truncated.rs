//! F4 in a local order, modulo all monomials from some degree on.
//!
//! Only finitely many monomials are left, so reduction ends. The order compares that degree first, so a leading
//! monomial found here is one of the ideal itself. Once those leave only finitely many others, all monomials above
//! the highest of them, the *corner*, lie in the ideal by Nakayama's lemma, and the truncation loses nothing.

use super::basis::Truncation;
use super::field::F4Field;
use super::pairs::{Pairs, Selection};
use super::round::Round;
use super::run::Run;
use super::statistics::{Statistics, Stopwatch};
use crate::algebra::groebner::Goal;
use crate::algebra::monomial::packing::Packing;
use crate::algebra::monomial::{Order, corner_degree, staircase, weighted_degree};
use crate::algebra::sparse::{PolyOver, PolyRing, Polys, leading_monomials};
use crate::error::Result;
use crate::runtime::{Context, Gather};

/// What a round costs a work limit, however small its matrix.
const ROUND_COST: usize = 32;

fn below<F: F4Field>(ring: PolyRing<'_, F>, f: &PolyOver<F>, truncation: &Truncation) -> PolyOver<F> {
    let mut kept = ring.zero();
    let terms = f.terms().take_while(|(m, _)| weighted_degree(&truncation.weights, m) < truncation.degree);
    terms.for_each(|(m, a)| kept.push(m, a.clone()));
    kept
}

/// Starts runs with ever wider exponents until one ends. The order of `ring` is the local one that goes with `order`.
fn widening<F: F4Field, T>(
    ring: PolyRing<'_, F>,
    (order, truncation): (&Order, &Truncation),
    context: &Context,
    work: &dyn Fn(Run<'_, F>) -> Result<T>,
) -> Result<T> {
    Packing::widening(order, ring.variables, truncation.degree, |packing| {
        let packing = &packing.localized();
        let mut run = Run::new(ring, packing, None, context);
        run.basis.truncation = Some(truncation.clone());
        work(run)
    })
}

/// The reduced standard basis, or only its leading monomials, with the degree of its corner. If the truncation is too
/// low for that, a degree that will do is given where one is known. No generator is a unit.
pub fn truncated_basis<F: F4Field>(
    ring: PolyRing<'_, F>,
    (order, truncation): (&Order, &Truncation),
    generators: &[PolyOver<F>],
    wants_tails: bool,
    context: &Context,
) -> Result<(Option<Polys<F>>, Option<u64>)> {
    let generators: Polys<F> =
        generators.iter().map(|f| below(ring, f, truncation)).filter(|f| !f.is_zero()).gather();
    widening(ring, (order, truncation), context, &|mut run| {
        let corner = complete(&mut run, &generators, truncation)?;
        if corner.is_none_or(|corner| corner > truncation.degree) {
            return Ok((None, corner));
        }
        let elements: Vec<u32> = run.basis.active.iter().gather();
        let basis = match wants_tails {
            true => run.with_reduced_tails(&elements)?,
            false => elements.iter().map(|&element| ring.monomial(run.basis.index.get(element))).gather(),
        };
        Ok((Some(basis), corner))
    })
}

/// Gives the degree of the corner, if the leading monomials have one.
fn complete<F: F4Field>(
    run: &mut Run<'_, F>,
    generators: &[PolyOver<F>],
    truncation: &Truncation,
) -> Result<Option<u64>> {
    let (context, weights) = (run.context, &truncation.weights);
    let mut pairs = Pairs::new(Goal::Basis, weights.clone());
    // A generator with a minimal leading monomial joins as it stands, since a reduced tail would fill up.
    let minimal = staircase::minimal_positions(&leading_monomials(generators));
    minimal.iter().try_for_each(|&at| run.push(&generators[at]).map(drop))?;
    let (mut new, mut corner) = (0..run.basis.len(), None);
    for at in (0..generators.len()).filter(|at| !minimal.contains(at)) {
        let element = run.push(&generators[at])?;
        pairs.add_generator(&run.basis, element);
    }
    loop {
        let Run { basis, tails, eliminator, builder, ring, .. } = run;
        if !new.is_empty() {
            pairs.update(basis, new, context)?;
            basis.rank_reducers();
            let leads: Vec<&[u32]> = basis.active.iter().map(|element| basis.index.get(element)).gather();
            corner = corner_degree(&leads, weights, context)?;
        }
        let bound = truncation.degree.min(corner.unwrap_or(u64::MAX));
        basis.truncation.iter_mut().for_each(|own| own.degree = bound);
        let Some(Selection { degree, pairs: selected, .. }) =
            pairs.select(basis, context)?.filter(|next| next.degree < bound)
        else {
            return Ok(corner);
        };
        context.spend(ROUND_COST)?;
        context.phase("local F4").at_pairs(degree, selected.len() + pairs.len());
        let (mut statistics, mut stopwatch) = (
            Statistics { degree: Some(degree), pairs: selected.len(), ..Statistics::default() },
            Stopwatch::start(context),
        );
        let round = Round { basis, tails, eliminator, recording: None, companions: &[], rank: None };
        let found = round.reduce_parts(builder, &[&selected], &mut statistics, context)?;
        stopwatch.lap();
        let first = basis.len();
        basis.extend(found.into_iter().map(|(found, _)| found).gather(), &ring.field.zero(), tails);
        new = first..basis.len();
        context.log(&Statistics {
            new_elements: new.len(),
            pairs_left: pairs.len(),
            update: stopwatch.lap(),
            ..statistics
        });
    }
}

/// The remainders by a standard basis whose corner is at the truncation.
pub fn truncated_normal_forms<F: F4Field>(
    ring: PolyRing<'_, F>,
    (order, truncation): (&Order, &Truncation),
    polys: &[PolyOver<F>],
    basis: &[PolyOver<F>],
    context: &Context,
) -> Result<Polys<F>> {
    let polys: Polys<F> = polys.iter().map(|f| below(ring, f, truncation)).gather();
    widening(ring, (order, truncation), context, &|run| run.normal_forms(&polys, &Vec::from_iter(basis)))
}
