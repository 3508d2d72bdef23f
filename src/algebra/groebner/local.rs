//! The route to a standard basis in a local order.
//!
//! An ideal of finite length is completed modulo a power of the maximal ideal, which rises until it loses nothing.
//! Any ideal can be homogenised (Lazard, 1983), but that basis also describes all that lies away from the origin, and
//! so is mostly far larger. Which kind an ideal is shows only at the end, so the two ways take turns.

use super::f4::Truncation;
use super::{Engine, Job};
use crate::algebra::monomial::{self, Monomial, Order, corner_degree, staircase, weighted_degree};
use crate::algebra::sparse::{PolyOver, PolyRing, Polys, leading_monomials};
use crate::error::Result;
use crate::runtime::{Context, Gather, SharedSort};
use std::sync::OnceLock;

/// The truncation rises by one part in so many, which about triples the work in three variables.
const GROWTH: u64 = 5;
/// Homogenising gets one part of the work against these.
const TRUNCATION_SHARE: usize = 8;
/// A limit that only serves to count.
const UNLIMITED: usize = usize::MAX >> 2;

/// The truncation that sufficed for one image of an ideal, or `None` if that has no corner. It spares the other images
/// the search, and has no effect on their answers.
#[derive(Default)]
pub struct Precision(OnceLock<Option<u64>>);

/// A minimal standard basis, by way of forms. The generators alone determine it.
fn by_forms<F: Engine>(
    ring: PolyRing<'_, F>,
    order: &Order,
    generators: &[PolyOver<F>],
    context: &Context,
) -> Result<Polys<F>> {
    let order = order.homogenized_local(ring.variables);
    let projective = PolyRing { field: ring.field, order: &order, variables: ring.variables + 1 };
    let forms = generators.iter().map(|g| projective.homogenize(g)).gather::<Result<Vec<_>>>()?;
    let mut basis = F::direct_basis(projective, &forms, &Job::untraced(context))?;
    basis.order_by_key(|form| monomial::degree(form.leading_monomial()));
    let leads: Vec<&[u32]> = basis.iter().map(|form| &form.leading_monomial()[..ring.variables]).gather();
    let affine = |at: usize| ring.map_monomials(&basis[at], |m| Monomial::from_slice(&m[..ring.variables]));
    Ok(staircase::minimal_positions(&leads).into_iter().map(affine).gather())
}

/// A minimal standard basis in the order of `ring`, which is the local one that goes with `order`. Unless it `wants_tails`,
/// only the leading monomials. With matrices, and under a degree order, that of an ideal of finite length is reduced.
pub fn standard_basis<F: Engine>(
    ring: PolyRing<'_, F>,
    (order, precision): (&Order, &Precision),
    generators: &[PolyOver<F>],
    wants_tails: bool,
    context: &Context,
) -> Result<Polys<F>> {
    let mut basis = match order.grading(ring.variables).filter(|_| order.positions().is_none()) {
        _ if generators.iter().any(|f| monomial::is_one(f.leading_monomial())) => vec![ring.one()],
        Some(weights) => {
            in_degree_order(ring, (order, precision), weights, generators, wants_tails, context)?
        }
        None => by_forms(ring, order, generators, context)?,
    };
    if !wants_tails {
        basis = basis.iter().map(|g| ring.monomial(g.leading_monomial())).gather();
    }
    ring.with_order(order).sort_by_lead(&mut basis);
    Ok(basis)
}

fn in_degree_order<F: Engine>(
    ring: PolyRing<'_, F>,
    (order, Precision(precision)): (&Order, &Precision),
    weights: Vec<u32>,
    generators: &[PolyOver<F>],
    wants_tails: bool,
    context: &Context,
) -> Result<Polys<F>> {
    let weigh = |m: &[u32]| weighted_degree(&weights, m);
    // On forms the two orders agree.
    if generators.iter().all(|f| weigh(f.leading_monomial()) == weigh(f.monomial(f.len() - 1))) {
        return F::direct_basis(ring.with_order(order), generators, &Job::untraced(context));
    }
    let mut orders: Vec<u64> = generators.iter().map(|f| weigh(f.leading_monomial())).gather();
    orders.sort_unstable();
    let heaviest = u64::from(weights.iter().copied().fold(0, u32::max));
    // The corner of as many general forms as there are variables.
    let general = (orders.iter().zip(&weights).map(|(&order, &weight)| order.saturating_sub(weight.into())))
        .fold(0, u64::saturating_add);
    let first = if orders.len() == ring.variables {
        general
    } else {
        orders.iter().take(ring.variables).copied().fold(0, u64::max)
    };
    let mut truncation = Truncation {
        degree: precision.get().copied().flatten().unwrap_or(first.saturating_add(heaviest + 1)),
        weights,
    };
    // By Krull's theorem, fewer generators than variables leave a curve.
    let mut is_open = generators.len() >= ring.variables && precision.get() != Some(&None);
    let (mut spent, mut last_turn, mut known) = (0, 0, None);
    loop {
        if known.is_none() && (!is_open || spent / TRUNCATION_SHARE > 2 * last_turn) {
            last_turn = spent / TRUNCATION_SHARE;
            let homogenized = |context: &Context| by_forms(ring, order, generators, context);
            let found = if is_open {
                context.with_work_limit(last_turn, homogenized)?
            } else {
                Some(homogenized(context)?)
            };
            if let Some(basis) = found {
                match corner_degree(&leading_monomials(&basis), &truncation.weights, context)? {
                    Some(corner) if wants_tails => {
                        (truncation.degree, known) = (corner + heaviest, Some(basis))
                    }
                    _ => {
                        precision.get_or_init(|| None);
                        return Ok(basis);
                    }
                }
            }
        }
        let attempt = context.with_work_limit(UNLIMITED, |context| {
            let found = F::truncated_basis(ring, (order, &truncation), generators, wants_tails, context)?;
            spent += UNLIMITED - context.work_left().unwrap_or(0) + 1;
            Ok(found)
        })?;
        match attempt.flatten() {
            None if let Some(basis) = known => return Ok(basis),
            None => is_open = false,
            Some((Some(basis), corner)) => {
                precision.get_or_init(|| corner.map(|corner| truncation.degree.min(corner + heaviest)));
                return Ok(basis);
            }
            Some((None, corner)) => {
                let next = truncation.degree.saturating_add(truncation.degree / GROWTH + 2 * heaviest);
                truncation.degree = next.min(corner.unwrap_or(u64::MAX));
            }
        }
    }
}
