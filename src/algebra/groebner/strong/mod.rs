//! Reduced strong bases over the integers and their residue rings: the E-bases of Gallo and Mishra
//! (1992, section 2). Modulo m, the integer m is one more generator.
//!
//! Once an element falls in degree, a completion reduces by polynomials that are far from canonical,
//! and their coefficients can double in length at each step. The completion of the homogenised
//! generators has no such growth: in each degree it finds the Hermite form of a lattice that the input
//! determines. But its basis can be far the larger. So the two run side by side, and the first to
//! finish gives the answer.

mod pairs;
#[cfg(test)]
mod plain;
mod reducers;
mod run;
mod terms;
#[cfg(test)]
mod tests;

use super::Goal;
use crate::algebra::monomial::index::Members;
use crate::algebra::monomial::packing::Packing;
use crate::algebra::monomial::{self, Monomial};
use crate::algebra::number::Integers;
use crate::algebra::number::multiprecision::to_int;
use crate::algebra::sparse::{Poly, PolyOver, PolyRing};
use crate::error::Result;
use crate::runtime::{Context, Gather, SharedSort};
use reducers::{Reducers, Residue, divides};
use run::Run;
use rustc_hash::FxHashSet;
use std::borrow::Borrow;
use terms::Terms;

type Polynomial = PolyOver<Integers>;

/// What the goal asks for, by increasing leading monomial unless it is marked.
pub fn complete(
    ring: PolyRing<'_, Integers>,
    goal: Goal,
    generators: &[Polynomial],
    context: &Context,
) -> Result<Vec<Polynomial>> {
    let generators: Vec<Polynomial> = generators.iter().filter(|f| !f.is_zero()).cloned().gather();
    if goal != Goal::Basis
        || ring.order.grading(ring.variables).is_some()
        || generators.iter().all(Poly::is_homogeneous)
    {
        return complete_both(ring, goal, &generators, &generators, context);
    }
    // Input that is nearly a basis already can be far from one in grevlex.
    // The try is enough to reduce each term some dozens of times.
    let first_try = 64 * generators.iter().map(Poly::len).sum::<usize>();
    if let Some(basis) = context
        .with_work_limit(first_try, |context| complete_both(ring, goal, &generators, &generators, context))?
    {
        return Ok(basis);
    }
    // The forms of a grevlex basis generate the homogenised ideal, which has no needless components.
    let order = ring.order.graded();
    let graded = ring.with_order(&order);
    let basis = complete(graded, goal, &graded.reorder_all(&generators), context)?;
    complete_both(ring, goal, &generators, &basis, context)
}

/// Completes the generators as they are, and the forms of other generators of the same ideal.
fn complete_both(
    ring: PolyRing<'_, Integers>,
    goal: Goal,
    generators: &[Polynomial],
    others: &[Polynomial],
    context: &Context,
) -> Result<Vec<Polynomial>> {
    let order = ring.order.homogenized(ring.variables);
    let projective = PolyRing { field: ring.field, order: &order, variables: ring.variables + 1 };
    let forms = others.iter().map(|f| projective.homogenize(f)).gather::<Result<Vec<_>>>()?;
    let unfilled: Vec<_> = generators
        .iter()
        .map(|f| projective.map_monomials(f, |m| m.iter().copied().chain([0]).collect()))
        .gather();
    let mut weights = ring.order.grading(ring.variables).unwrap_or_else(|| vec![1; ring.variables]);
    weights.push(1);
    let found =
        with_packing(projective, &forms.iter().chain(&unfilled).gather::<Vec<_>>(), |packing, reducers| {
            let start = |polys: &[Polynomial], weights: Vec<u32>| {
                let generators = polys.iter().map(|f| Terms::pack(f, packing)).gather::<Result<_>>()?;
                Ok(Run::new(goal, weights, reducers()?, generators, context))
            };
            let mut runs =
                [start(&forms, vec![1; projective.variables])?, start(&unfilled, weights.clone())?];
            loop {
                // Until a form falls in degree, the two would do the same.
                let turn = usize::from(runs[0].homogenizing_degree() > 0 && runs[1].work() < runs[0].work());
                if runs[turn].step()? {
                    runs.swap(0, turn);
                    let [winner, _] = runs;
                    return winner.finish();
                }
            }
        })?;
    let affine =
        found.iter().map(|form| ring.map_monomials(form, |m| Monomial::from_slice(&m[..ring.variables])));
    // The modulus itself may be among them.
    let mut affine: Vec<_> = affine.filter(|f| !f.is_zero()).gather();
    if goal != Goal::Cofactors {
        let by_monomial =
            |f: &Polynomial, g: &Polynomial| ring.order.compare(f.leading_monomial(), g.leading_monomial());
        affine.order_by(|f, g| {
            by_monomial(f, g).then_with(|| f.leading_coefficient().cmp(g.leading_coefficient()))
        });
    }
    if goal == Goal::Basis { interreduce(ring, &affine, context) } else { Ok(affine) }
}

/// The reduced basis, from a strong one by increasing leading term.
fn interreduce(
    ring: PolyRing<'_, Integers>,
    basis: &[Polynomial],
    context: &Context,
) -> Result<Vec<Polynomial>> {
    with_packing(ring, &basis.iter().gather::<Vec<_>>(), |packing, reducers| {
        let (mut reducers, mut reduced) = (reducers()?, Vec::new());
        // Reduction makes gcd combinations too, which are not part of the answer.
        let mut kept = Members::default();
        for g in basis {
            let terms = Terms::pack(g, packing)?;
            let covers = |element: u32| divides(reducers.coefficient(element), &terms.coefficients[0]);
            if !reducers.index.divisors(&kept, 0, g.leading_monomial()).any(covers) {
                let balanced = reducers.reduce(terms, 1, Residue::Balanced, context)?;
                reduced.push(reducers.reduce(balanced.clone(), 1, Residue::NonNegative, context)?);
                kept.insert(reducers.push(balanced));
            }
        }
        Ok(reduced)
    })
}

/// The canonical remainders modulo a reduced strong basis.
pub fn normal_forms(
    ring: PolyRing<'_, Integers>,
    polys: &[Polynomial],
    basis: &[impl Borrow<Polynomial>],
    context: &Context,
) -> Result<Vec<Polynomial>> {
    let inputs: Vec<&Polynomial> = basis.iter().map(Borrow::borrow).chain(polys).gather();
    with_packing(ring, &inputs, |packing, reducers| {
        let mut reducers = reducers()?;
        for element in basis {
            reducers.push(Terms::pack(element.borrow(), packing)?);
        }
        polys
            .iter()
            .map(|f| reducers.reduce(Terms::pack(f, packing)?, 0, Residue::NonNegative, context))
            .gather()
    })
}

/// Runs `work` with ever wider exponents. It can make reducers that hold the modulus in each position.
fn with_packing(
    ring: PolyRing<'_, Integers>,
    inputs: &[&Polynomial],
    work: impl for<'p> Fn(&'p Packing, &dyn Fn() -> Result<Reducers<'p>>) -> Result<Vec<Terms>>,
) -> Result<Vec<Polynomial>> {
    let degree = inputs.iter().filter_map(|f| f.degree()).fold(0, u64::max);
    Packing::widening(ring.order, ring.variables, degree, |packing| {
        let reducers = || {
            let mut reducers = Reducers::new(packing);
            let Some(modulus) = &ring.field.modulus else { return Ok(reducers) };
            let count = ring.order.position_variables();
            let positions: FxHashSet<&[u32]> =
                inputs.iter().flat_map(|f| f.monomials()).map(|m| &m[..count]).collect();
            let mut positions = Vec::from_iter(positions);
            positions.order_by(Ord::cmp);
            for position in positions {
                let mut unit = monomial::one(ring.variables);
                unit[..count].copy_from_slice(position);
                reducers.push(Terms::pack(&Poly::term(&unit, modulus.clone()), packing)?);
            }
            reducers.modulus = Some(to_int(modulus));
            Ok(reducers)
        };
        Ok(work(packing, &reducers)?.into_iter().map(|terms| terms.unpack(ring.field, packing)).gather())
    })
}
