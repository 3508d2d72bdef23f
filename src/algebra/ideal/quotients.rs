//! Quotients and saturations (Möller, 1992, section 3).
//!
//! Each function takes polynomials in grevlex and gives the reduced grevlex basis.

use super::elimination::{Basis, Extension, intersect};
use crate::algebra::groebner::{self, Completion, Engine, Goal, Job, QuotientAlgebra};
use crate::algebra::monomial::{self, Monomial, Positions, Tier};
use crate::algebra::number::Integers;
use crate::algebra::sparse::{Poly, PolyOver, PolyRing};
use crate::error::Result;
use crate::runtime::{Gather, SharedSort};

/// The first turns, by tagging and from a basis. Most quotients end within the first, of some milliseconds.
const QUOTIENT_TURNS: [usize; 2] = [400_000, 50_000];

/// The intersection of the ideals that `part` gives for each non-zero polynomial.
fn intersect_over<F: Completion>(
    ring: PolyRing<'_, F>,
    polys: &[PolyOver<F>],
    job: &Job<'_>,
    part: &mut dyn FnMut(&PolyOver<F>) -> Basis<F>,
) -> Basis<F> {
    let mut meet = vec![ring.one()];
    for f in polys.iter().filter(|f| !f.is_zero()) {
        let next = part(f)?;
        let inside = |small: &[PolyOver<F>], large: &[PolyOver<F>]| {
            Ok(F::normal_forms(ring, small, &Vec::from_iter(large), job)?.iter().all(|rest| rest.is_zero()))
        };
        if inside(&next, &meet)? {
            meet = next;
        } else if !inside(&meet, &next)? {
            meet = intersect(ring, &meet, &next, job)?;
        }
    }
    Ok(meet)
}

pub fn quotient<F: Engine>(
    ring: PolyRing<'_, F>,
    generators: &[PolyOver<F>],
    divisors: &[PolyOver<F>],
    job: &Job<'_>,
) -> Basis<F> {
    let mut basis = None;
    intersect_over(ring, divisors, job, &mut |g| {
        let mut from_basis = |job: &Job<'_>| {
            let basis = match &mut basis {
                Some(known) => known,
                unknown => unknown.insert(groebner::reduced_basis(ring, generators, job)?),
            };
            match QuotientAlgebra::new(ring, basis, job)? {
                Some(algebra) if algebra.is_cheap() => {
                    algebra.annihilator(ring.order, &|_| true, algebra.vector(g)?, &[])
                }
                _ if g.is_constant() => Ok(basis.clone()),
                _ => quotient_of_forms(ring, basis, g, job),
            }
        };
        // Under proof a work limit would mean plain Buchberger.
        if job.wants_proof() {
            return from_basis(job);
        }
        // The first way is mostly the faster, but where degrees fall it can be hopeless.
        job.in_turns(QUOTIENT_TURNS, |job| quotient_by_tagging(ring, generators, g, job), from_basis)
    })
}

/// The quotient of a reduced basis. Its forms generate the homogenised ideal, so the quotient of
/// those is homogenised too, and no degree falls on the way.
fn quotient_of_forms<F: Engine>(
    ring: PolyRing<'_, F>,
    basis: &[PolyOver<F>],
    g: &PolyOver<F>,
    job: &Job<'_>,
) -> Basis<F> {
    groebner::through_forms(ring, basis, &mut |projective, forms| {
        quotient_by_tagging(projective, forms, &projective.homogenize(g)?, job)
    })
}

pub fn saturate<F: Engine>(
    ring: PolyRing<'_, F>,
    generators: &[PolyOver<F>],
    divisors: &[PolyOver<F>],
    job: &Job<'_>,
) -> Basis<F> {
    let extension = Extension::new(ring);
    let by_inverting = |generators: &[PolyOver<F>], g: &PolyOver<F>| {
        extension.contract(&extension.inverting(generators, g), job)
    };
    intersect_over(ring, divisors, job, &mut |g| {
        // The inverse of a product has a high degree, so the variables that divide g go one by one.
        let common = g
            .monomials()
            .fold(Monomial::from_slice(g.leading_monomial()), |common, m| monomial::gcd(&common, m));
        let rest = ring.map_monomials(g, |m| monomial::quotient(m, &common));
        let (mut current, mut is_basis) = (generators.to_vec(), false);
        // The most used first, since those remove the most components.
        let mut variables: Vec<usize> = monomial::support(&common).gather();
        variables.order_by_key(|&variable| {
            std::cmp::Reverse(generators.iter().flat_map(Poly::monomials).filter(|m| m[variable] > 0).count())
        });
        for variable in variables {
            is_basis = !current.iter().all(Poly::is_homogeneous);
            current = if is_basis {
                by_inverting(&current, &ring.variable(variable))?
            } else {
                saturate_forms(ring, &current, variable, job)?
            };
        }
        match rest.is_constant() {
            true if is_basis => Ok(current),
            true => groebner::reduced_basis(ring, &current, job),
            false => by_inverting(&current, &rest),
        }
    })
}

/// Generators of the saturation of forms by a variable. In grevlex with that variable last, a form
/// is divisible by it just as often as its leading monomial is (Bayer and Stillman, 1987).
fn saturate_forms<F: Engine>(
    ring: PolyRing<'_, F>,
    forms: &[PolyOver<F>],
    variable: usize,
    job: &Job<'_>,
) -> Basis<F> {
    let moved = |f: &PolyOver<F>| {
        ring.map_monomials(f, |m| {
            let mut m = Monomial::from_slice(m);
            m[variable..].rotate_left(1);
            m
        })
    };
    let basis = groebner::reduced_basis(ring, &forms.iter().map(moved).gather::<Vec<_>>(), job)?;
    let last = ring.variables - 1;
    if basis.iter().all(|g| g.leading_monomial()[last] == 0) {
        return Ok(forms.to_vec());
    }
    let divided = |g: &PolyOver<F>| {
        ring.map_monomials(g, |m| {
            let mut m = Monomial::from_slice(m);
            m[last] -= g.leading_monomial()[last];
            m[variable..].rotate_right(1);
            m
        })
    };
    Ok(basis.iter().map(divided).gather())
}

/// The factors that take `g` into the ideal: the tags that are left in the module of the ideal and
/// of `g` with a tag.
fn quotient_by_tagging<F: Completion>(
    ring: PolyRing<'_, F>,
    generators: &[PolyOver<F>],
    g: &PolyOver<F>,
    job: &Job<'_>,
) -> Basis<F> {
    let positions = Positions::new(1);
    let (order, first) = (ring.order.in_positions(positions), positions.variables());
    let vectors = PolyRing { field: ring.field, order: &order, variables: first + ring.variables };
    let place = |f: &PolyOver<F>, tier: Tier| vectors.map_monomials(f, |m| positions.place(tier, 0, m));
    let tag =
        |f: &PolyOver<F>| Ok(place(&ring.mul_term(f, g.leading_monomial(), &ring.field.one())?, Tier::Tag));
    let mut module = generators.iter().map(tag).gather::<Result<Vec<_>>>()?;
    module.extend(generators.iter().map(|f| place(f, Tier::Vector)));
    module.push(vectors.add(&place(g, Tier::Vector), &tag(&ring.one())?));
    let tags = F::complete(vectors, Goal::Quotient, &module, job)?;
    Ok(tags
        .iter()
        .map(|f| ring.map_monomials(f, |m| monomial::quotient(&m[first..], g.leading_monomial())))
        .gather())
}

pub fn quotient_over_integers(
    ring: PolyRing<'_, Integers>,
    generators: &[PolyOver<Integers>],
    divisors: &[PolyOver<Integers>],
    job: &Job<'_>,
) -> Basis<Integers> {
    let basis = Integers::part_of_basis(ring, generators, &|_| true, job)?;
    intersect_over(ring, divisors, job, &mut |g| quotient_by_tagging(ring, &basis, g, job))
}

pub fn saturate_over_integers(
    ring: PolyRing<'_, Integers>,
    generators: &[PolyOver<Integers>],
    divisors: &[PolyOver<Integers>],
    job: &Job<'_>,
) -> Basis<Integers> {
    let extension = Extension::new(ring);
    intersect_over(ring, divisors, job, &mut |g| extension.contract(&extension.inverting(generators, g), job))
}
