//! Computations over QQ, run modulo many primes and lifted (Arnold, 2003).
//!
//! Any prime can be unlucky, the first included. So images are grouped by their leading monomials,
//! the largest group is lifted, and the answer stands only when runs at fresh primes confirm it.
//! `docs/guarantees.md` has the chance of error.

mod crt;
mod images;

use super::{Computation, Lists};
use crate::algebra::coeff::primes::random_prime;
use crate::algebra::coeff::{Field, Rationals, SmallPrime};
use crate::algebra::context::Context;
use crate::algebra::error::Result;
use crate::algebra::poly::PolyRing;
use images::Images;
use rustc_hash::FxHashSet;
use std::time::{Duration, Instant};

/// The number of primes between 2^30 and 2^31, rounded down.
const PRIMES_IN_RANGE: f64 = 5e7;

/// Distinct random primes of 31 bits.
pub fn random_primes(context: &Context) -> impl Iterator<Item = u32> + use<> {
    let (mut random, mut used) = (context.random(), FxHashSet::default());
    std::iter::repeat_with(move || random_prime(&mut random)).filter(move |&prime| used.insert(prime))
}

/// How many fresh primes must agree, when input and answer have coefficients of so many bits.
fn confirmations_needed(bits: u64) -> usize {
    let misleading = (64.0 + bits as f64 / 30.0).min(PRIMES_IN_RANGE / 2.0);
    (72.0 / (PRIMES_IN_RANGE / misleading).log2()).ceil() as usize
}

/// `None` if the prime divides a denominator or a leading coefficient.
fn reduce_inputs(ring: PolyRing<'_, SmallPrime>, inputs: &Lists<Rationals>) -> Option<Lists<SmallPrime>> {
    let reduce = |f| {
        let image = ring.map_coefficients(f, |q| ring.field.rational(q))?;
        let keeps_lead = image.monomials().next() == f.monomials().next();
        keeps_lead.then_some(image)
    };
    inputs.iter().map(|list| list.iter().map(reduce).collect()).collect()
}

/// `primes` must be distinct, above 2^30 and without end.
pub fn compute(
    ring: PolyRing<'_, Rationals>,
    computation: &impl Computation,
    inputs: &Lists<Rationals>,
    primes: &mut impl Iterator<Item = u32>,
    context: &Context,
) -> Result<Lists<Rationals>> {
    let coefficients = inputs.iter().flatten().flat_map(|f| f.coefficients());
    let input_bits: u64 = coefficients.map(|q| q.numer().bits() + q.denom().bits()).sum();
    let mut groups: Vec<Images<'_>> = Vec::new();
    // The group whose answer is lifted, and how many more primes must confirm it.
    let mut candidate: Option<(usize, usize)> = None;
    let (mut next_attempt, mut heavy) = (2, false);
    loop {
        let width = if heavy { context.threads() } else { 1 };
        let inner = if width > 1 { context.serial() } else { context.clone() };
        let start = Instant::now();
        let images =
            context.map(heavy, primes.take(width).map(SmallPrime::new).collect::<Vec<_>>(), |field| {
                let ring = PolyRing { field: &field, order: ring.order, variables: ring.variables };
                let image = reduce_inputs(ring, inputs).map(|inputs| computation.run(ring, &inputs, &inner));
                Ok(image.transpose()?.map(|image| (field, image)))
            })?;
        heavy |= start.elapsed() > Duration::from_micros(500);
        for (field, image) in images.into_iter().flatten() {
            let group = groups.iter().position(|group| group.accepts(&image)).unwrap_or_else(|| {
                groups.push(Images::like(&image, ring.order));
                groups.len() - 1
            });
            let confirmed = groups[group].add(field, &image);
            candidate = match candidate {
                Some((lifted, 1)) if lifted == group && confirmed => {
                    return Ok(groups.swap_remove(group).into_answer());
                }
                Some((lifted, missing)) if lifted == group && confirmed => Some((lifted, missing - 1)),
                _ => None,
            };
        }
        let largest = (0..groups.len()).max_by_key(|&group| groups[group].count());
        if let Some(group) =
            largest.filter(|&group| candidate.is_none() && groups[group].count() >= next_attempt)
        {
            let count = groups[group].count();
            next_attempt = count + 1 + count / 8;
            if groups[group].lift(context)? {
                candidate = Some((group, confirmations_needed(input_bits + 62 * count as u64)));
            }
        }
    }
}
