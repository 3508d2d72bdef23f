//! Monomial ideals: their minimal generators and the monomials outside them.
//!
//! The standard monomials are the basis of the residue class ring in Buchberger's thesis (1965).

use super::{Monomial, Order, degree, divides, one, sole_variable};
use crate::error::Result;
use crate::runtime::{Context, Gather, SharedSort};

/// A summary of a monomial: a divisor's bits are a subset of its multiple's.
pub fn support_mask(monomial: &[u32]) -> u64 {
    monomial.iter().enumerate().fold(0, |mask, (variable, &e)| mask | u64::from(e > 0) << (variable % 64))
}

/// The positions of the minimal generators, by increasing degree. Of equal ones, the first.
pub fn minimal_positions(monomials: &[impl AsRef<[u32]>]) -> Vec<usize> {
    let mut positions: Vec<usize> = (0..monomials.len()).gather();
    positions.order_by_key(|&at| degree(monomials[at].as_ref()));
    let mut kept: Vec<(u64, &[u32])> = Vec::new();
    positions.retain(|&at| {
        let monomial = monomials[at].as_ref();
        let mask = support_mask(monomial);
        let minimal = !kept.iter().any(|&(bits, other)| bits & !mask == 0 && divides(other, monomial));
        if minimal {
            kept.push((mask, monomial));
        }
        minimal
    });
    positions
}

/// Whether only finitely many monomials lie outside the ideal.
pub fn is_finite(generators: &[&[u32]], variables: usize) -> bool {
    let mut bounded = vec![generators.iter().any(|m| super::is_one(m)); variables];
    generators.iter().filter_map(|m| sole_variable(m)).for_each(|variable| bounded[variable] = true);
    !bounded.contains(&false)
}

/// The monomials outside the ideal, increasing; `None` if there are more than `limit`.
pub fn standard_monomials(
    generators: &[&[u32]],
    variables: usize,
    order: &Order,
    limit: usize,
    context: &Context,
) -> Result<Option<Vec<Monomial>>> {
    if !is_finite(generators, variables) {
        return Ok(None);
    }
    if generators.iter().any(|m| super::is_one(m)) {
        return Ok(Some(Vec::new()));
    }
    let mut by_variable: Vec<Vec<&[u32]>> = vec![Vec::new(); variables];
    generators.iter().for_each(|m| super::support(m).for_each(|variable| by_variable[variable].push(m)));
    let mut standard = vec![one(variables)];
    let mut next = 0;
    while let Some(mut monomial) = standard.get(next).cloned() {
        context.check()?;
        // Raising only the last variable that occurs, or a later one, reaches each monomial once.
        let last = super::support(&monomial).next_back().unwrap_or(0);
        for variable in last..variables {
            monomial[variable] += 1;
            let blocks = |m: &&[u32]| m[variable] == monomial[variable] && divides(m, &monomial);
            if !by_variable[variable].iter().any(blocks) {
                standard.push(monomial.clone());
            }
            monomial[variable] -= 1;
        }
        if standard.len() > limit {
            return Ok(None);
        }
        next += 1;
    }
    standard.order_by(|a, b| order.compare(a, b));
    Ok(Some(standard))
}
