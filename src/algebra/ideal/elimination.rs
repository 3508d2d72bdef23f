//! Elimination, and what follows with one more variable or two: intersection, quotient and
//! saturation (Trinks, 1978, section 3; Möller, 1992, section 3).
//!
//! Each function takes polynomials in grevlex and gives the reduced grevlex basis.

use crate::algebra::context::Context;
use crate::algebra::error::Result;
use crate::algebra::groebner::{self, Engine, Residues};
use crate::algebra::monomial::{self, Monomial, Order};
use crate::algebra::poly::{Poly, PolyOver, PolyRing};

type Basis<F> = Result<Vec<PolyOver<F>>>;

/// The elements of the ideal in which none of these variables occurs.
pub fn eliminate<F: Engine>(
    ring: PolyRing<'_, F>,
    generators: &[PolyOver<F>],
    variables: &[usize],
    context: &Context,
) -> Basis<F> {
    // By the degree in those variables and then by grevlex, which is much cheaper than a block order.
    let order =
        Order::Weights((0..ring.variables).map(|variable| variables.contains(&variable).into()).collect());
    let eliminating = ring.with_order(&order);
    groebner::part_of_basis(
        eliminating,
        &eliminating.reorder_all(generators),
        &|m| variables.iter().all(|&variable| m[variable] == 0),
        context,
    )
}

/// The ring with one more variable t, first.
pub struct Extension<'a, F> {
    base: PolyRing<'a, F>,
    pub ring: PolyRing<'a, F>,
}

impl<'a, F: Engine> Extension<'a, F> {
    pub fn new(base: PolyRing<'a, F>) -> Self {
        Self { base, ring: PolyRing { variables: base.variables + 1, ..base } }
    }

    /// `f` times a power of t.
    pub fn embed(&self, f: &PolyOver<F>, power: u32) -> PolyOver<F> {
        self.ring.map_monomials(f, |m| [power].iter().chain(m).copied().collect())
    }

    /// Generators of the ideal in which t is the inverse of `f`.
    pub fn inverting(&self, generators: &[PolyOver<F>], f: &PolyOver<F>) -> Vec<PolyOver<F>> {
        let inverse = self.ring.sub(&self.embed(f, 1), &self.ring.one());
        generators.iter().map(|g| self.embed(g, 0)).chain([inverse]).collect()
    }

    fn contract(&self, generators: &[PolyOver<F>], context: &Context) -> Basis<F> {
        let basis = eliminate(self.ring, generators, &[0], context)?;
        Ok(basis.iter().map(|g| self.base.map_monomials(g, |m| Monomial::from_slice(&m[1..]))).collect())
    }
}

pub fn intersect<F: Engine>(
    ring: PolyRing<'_, F>,
    first: &[PolyOver<F>],
    second: &[PolyOver<F>],
    context: &Context,
) -> Basis<F> {
    let extension = Extension::new(ring);
    let first = first.iter().map(|f| extension.embed(f, 1));
    let second = second.iter().map(|g| extension.ring.sub(&extension.embed(g, 1), &extension.embed(g, 0)));
    extension.contract(&first.chain(second).collect::<Vec<_>>(), context)
}

/// The intersection of the ideals that `part` gives for each non-zero polynomial.
fn intersect_over<F: Engine>(
    ring: PolyRing<'_, F>,
    polys: &[PolyOver<F>],
    context: &Context,
    mut part: impl FnMut(&PolyOver<F>) -> Basis<F>,
) -> Basis<F> {
    let mut meet = vec![ring.one()];
    for f in polys.iter().filter(|f| !f.is_zero()) {
        let next = part(f)?;
        let inside = |small: &[PolyOver<F>], large: &[PolyOver<F>]| {
            Ok(F::normal_forms(ring, small, large, context)?.iter().all(|rest| rest.is_zero()))
        };
        if inside(&next, &meet)? {
            meet = next;
        } else if !inside(&meet, &next)? {
            meet = intersect(ring, &meet, &next, context)?;
        }
    }
    Ok(meet)
}

pub fn quotient<F: Engine>(
    ring: PolyRing<'_, F>,
    generators: &[PolyOver<F>],
    divisors: &[PolyOver<F>],
    context: &Context,
) -> Basis<F> {
    let mut basis = None;
    intersect_over(ring, divisors, context, |g| {
        let by_intersection = |context: &Context| {
            let multiples = intersect(ring, generators, std::slice::from_ref(g), context)?;
            groebner::interreduce(
                ring,
                multiples.iter().map(|f| ring.divide_exactly(f, g, context)).collect::<Result<_>>()?,
                context,
            )
        };
        let mut from_basis = |context: &Context| {
            let basis = match &mut basis {
                Some(known) => known,
                unknown => unknown.insert(groebner::reduced_basis(ring, generators, context)?),
            };
            match Residues::new(ring, basis, context)? {
                Some(residues) if residues.is_cheap() => {
                    residues.annihilator(ring.order, &|_| true, residues.vector(g)?, &[])
                }
                _ if g.is_constant() => Ok(basis.clone()),
                _ => quotient_by_naming(ring, basis, g, context),
            }
        };
        // Either way can be many times the faster, so they take turns of growing length.
        // Under proof a brief attempt would mean plain Buchberger.
        let mut turn = 100_000;
        while !context.wants_proof() {
            if let Some(quotient) = context.briefly(turn, &mut from_basis)? {
                return Ok(quotient);
            }
            if let Some(quotient) = context.briefly(2 * turn, by_intersection)? {
                return Ok(quotient);
            }
            turn *= 6;
        }
        by_intersection(context)
    })
}

/// The quotient of a reduced basis by `g`. With everything homogenised by h and a new variable u
/// for g, last in a reverse lexicographic order, a form is divisible by u if its lead is.
fn quotient_by_naming<F: Engine>(
    ring: PolyRing<'_, F>,
    basis: &[PolyOver<F>],
    g: &PolyOver<F>,
    context: &Context,
) -> Basis<F> {
    let (h, u) = (ring.variables, ring.variables + 1);
    let weight = monomial::exponent(g.degree().unwrap_or(1))?;
    let order = if weight == 1 {
        Order::Grevlex
    } else {
        Order::weighted_revlex((0..=u).map(|variable| if variable == u { weight } else { 1 }).collect())
    };
    let (projective, named) = (
        PolyRing { variables: h + 1, ..ring },
        PolyRing { field: ring.field, order: &order, variables: u + 1 },
    );
    let form = |f: &PolyOver<F>| {
        Ok(named.map_monomials(&projective.homogenize(f)?, |m| m.iter().copied().chain([0]).collect()))
    };
    let mut forms = basis.iter().map(form).collect::<Result<Vec<_>>>()?;
    forms.push(named.sub(&form(g)?, &named.variable(u)));
    let g = named.map_monomials(g, |m| m.iter().copied().chain([0, 0]).collect());
    let mut generators = basis.to_vec();
    for multiple in F::direct_basis(named, &forms, context)?.iter().filter(|f| f.leading_monomial()[u] > 0) {
        let affine = named.map_monomials(multiple, |m| m[..h].iter().copied().chain([0, m[u] - 1]).collect());
        generators.push(ring.map_monomials(&named.substitute(&affine, &[(u, &g)], context)?, |m| {
            Monomial::from_slice(&m[..h])
        }));
    }
    if F::normal_forms(ring, &generators[basis.len()..], basis, context)?.iter().all(Poly::is_zero) {
        return Ok(basis.to_vec());
    }
    groebner::reduced_basis(ring, &generators, context)
}

pub fn saturate<F: Engine>(
    ring: PolyRing<'_, F>,
    generators: &[PolyOver<F>],
    divisors: &[PolyOver<F>],
    context: &Context,
) -> Basis<F> {
    let extension = Extension::new(ring);
    let by_inverting = |generators: &[PolyOver<F>], g: &PolyOver<F>| {
        extension.contract(&extension.inverting(generators, g), context)
    };
    intersect_over(ring, divisors, context, |g| {
        // The inverse of a product has a high degree, so the variables that divide g go one by one.
        let common = g
            .monomials()
            .fold(Monomial::from_slice(g.leading_monomial()), |common, m| monomial::gcd(&common, m));
        let rest = ring.map_monomials(g, |m| monomial::quotient(m, &common));
        let (mut current, mut is_basis) = (generators.to_vec(), false);
        // The most used first, since those remove the most components.
        let mut variables: Vec<usize> = monomial::support(&common).collect();
        variables.sort_by_cached_key(|&variable| {
            std::cmp::Reverse(generators.iter().flat_map(Poly::monomials).filter(|m| m[variable] > 0).count())
        });
        for variable in variables {
            is_basis = !current.iter().all(Poly::is_homogeneous);
            current = if is_basis {
                by_inverting(&current, &ring.variable(variable))?
            } else {
                saturate_forms(ring, &current, variable, context)?
            };
        }
        match rest.is_constant() {
            true if is_basis => Ok(current),
            true => groebner::reduced_basis(ring, &current, context),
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
    context: &Context,
) -> Basis<F> {
    let moved = |f: &PolyOver<F>| {
        ring.map_monomials(f, |m| {
            let mut m = Monomial::from_slice(m);
            m[variable..].rotate_left(1);
            m
        })
    };
    let basis = groebner::reduced_basis(ring, &forms.iter().map(moved).collect::<Vec<_>>(), context)?;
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
    Ok(basis.iter().map(divided).collect())
}
