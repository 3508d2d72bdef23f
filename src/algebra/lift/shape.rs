//! Bases over QQ in shape position, lifted in two steps.
//!
//! The elements x - g(t) have far longer coefficients than the polynomial f of the last variable t, and than g f'
//! modulo f (Rouillier, 1999). So only those are lifted from runs of the whole computation. At each of the many further
//! primes, g then takes an inverse and a product modulo f.

use super::Lists;
use super::multimodular::{Lifting, ModularRun, random_primes};
use crate::algebra::groebner::Job;
use crate::algebra::monomial;
use crate::algebra::number::crt::IntegerResidues;
use crate::algebra::number::multiprecision::Int;
use crate::algebra::number::{Field, FractionFree, Rationals, SmallPrime};
use crate::algebra::sparse::{PolyOver, PolyRing, Polys};
use crate::algebra::univariate::{Residues, Univariate};
use crate::error::Result;
use crate::runtime::{Context, Gather};

/// With fewer solutions the coefficients are too short to repay a second lifting.
const LEAST_DEGREE: usize = 24;

/// Whether a basis is f, and a dense x - g(t) for each other variable.
fn is_in_shape(ring: PolyRing<'_, SmallPrime>, basis: &[PolyOver<SmallPrime>]) -> bool {
    let (last, [f, others @ ..]) = (ring.variables - 1, basis) else { return false };
    let is_in_last = |m: &[u32]| monomial::is_one(&m[..last]);
    let degree = f.leading_monomial()[last] as usize;
    let is_linear = |g: &PolyOver<SmallPrime>| {
        monomial::degree(g.leading_monomial()) == 1 && g.monomials().skip(1).all(is_in_last)
    };
    degree >= LEAST_DEGREE
        && others.len() == last
        && others.iter().any(|g| 2 * g.len() > degree)
        && f.monomials().all(is_in_last)
        && others.iter().all(is_linear)
}

/// With this leading monomial, and a tail in the last variable.
fn with_tail(ring: PolyRing<'_, SmallPrime>, lead: &[u32], tail: &[i32]) -> PolyOver<SmallPrime> {
    let (mut g, mut m) = (ring.monomial(lead), monomial::one(ring.variables));
    for (power, &a) in tail.iter().enumerate().rev().filter(|&(_, &a)| a != 0) {
        m[ring.variables - 1] = power as u32;
        g.push(&m, a);
    }
    g
}

/// A basis in shape position with each tail times f', and an empty list as its mark. Any other stays as it is.
fn shortened(
    ring: PolyRing<'_, SmallPrime>,
    mut lists: Lists<SmallPrime>,
    context: &Context,
) -> Result<Lists<SmallPrime>> {
    let (univariate, basis) = (Univariate { field: ring.field, context }, &mut lists[0]);
    if !is_in_shape(ring, basis) {
        return Ok(lists);
    }
    let f = ring.dense(&basis[0], ring.variables - 1);
    if !univariate.is_separable(&f)? {
        return Ok(lists);
    }
    let (residues, derivative) = (Residues::new(univariate, &f), univariate.derivative(&f));
    for g in &mut basis[1..] {
        let tail = ring.dense(&ring.sub(g, &ring.monomial(g.leading_monomial())), ring.variables - 1);
        *g = with_tail(ring, g.leading_monomial(), &residues.mul(&tail, &derivative));
    }
    lists.push(Vec::new());
    Ok(lists)
}

/// The basis, from its shortened form.
fn restored(
    ring: PolyRing<'_, Rationals>,
    short: &[PolyOver<Rationals>],
    context: &Context,
) -> Result<Polys<Rationals>> {
    let last = ring.variables - 1;
    let cleared = |f: &PolyOver<Rationals>| Rationals.clear(&ring.dense(f, last));
    let tails = short[1..].iter().map(|g| cleared(&ring.sub(g, &ring.monomial(g.leading_monomial()))));
    let parts: Vec<(Vec<Int>, Int)> = [cleared(&short[0])].into_iter().chain(tails).gather();
    // Each prime that divides no denominator and leaves f separable gives the true image.
    let run = |ring: PolyRing<'_, SmallPrime>, _: &Lists<SmallPrime>, job: &Job<'_>| {
        job.check()?;
        let (univariate, mut residues) =
            (Univariate { field: ring.field, context: job }, IntegerResidues::new(*ring.field));
        let image = |(numerators, denominator): &(Vec<Int>, Int)| {
            let scale = Some(residues.of(denominator)).filter(|&scale| scale != 0)?;
            let numerators = univariate.trimmed(numerators.iter().map(|a| residues.of(a)).gather());
            Some(univariate.scale(&numerators, &ring.field.inverse(&scale)))
        };
        let Some(images) = parts.iter().map(image).gather::<Option<Vec<_>>>() else { return Ok(None) };
        let (f, residues) = (&images[0], Residues::new(univariate, &images[0]));
        let Some(inverse) = univariate.inverse_mod(&univariate.derivative(f), f) else { return Ok(None) };
        let element = |(g, tail): (&PolyOver<Rationals>, &Vec<i32>)| {
            with_tail(ring, g.leading_monomial(), &residues.mul(tail, &inverse))
        };
        Ok(Some(vec![short.iter().zip(&images).skip(1).map(element).gather()]))
    };
    let others = Lifting::new("shape", &run).lift(ring, &Vec::new(), &mut random_primes(context), context)?;
    Ok(short[..1].iter().cloned().chain(others.into_iter().flatten()).gather())
}

/// Lifts a reduced basis, which `run` gives as its one list. It keeps no checkpoints, whose images are whole bases.
pub fn lift_basis(
    ring: PolyRing<'_, Rationals>,
    run: ModularRun<'_>,
    inputs: &Lists<Rationals>,
    context: &Context,
) -> Result<Lists<Rationals>> {
    debug_assert!(context.checkpoints().is_none());
    let shortening = |ring: PolyRing<'_, SmallPrime>, inputs: &Lists<SmallPrime>, job: &Job<'_>| {
        run(ring, inputs, job)?.map(|lists| shortened(ring, lists, job)).transpose()
    };
    let lists =
        Lifting::new("short basis", &shortening).lift(ring, inputs, &mut random_primes(context), context)?;
    if lists.len() == 1 { Ok(lists) } else { Ok(vec![restored(ring, &lists[0], context)?]) }
}
