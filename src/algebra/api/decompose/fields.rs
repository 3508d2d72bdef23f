//! The primes of an ideal with finitely many solutions over a field of independent variables.
//!
//! The ideal is prime exactly if its residues are a field, which an element with an irreducible minimal
//! polynomial of the full degree proves. If that polynomial factors, the ideal splits.

use super::generic_fibre::GenericFibre;
use super::primes::{Branch, PrimeSearch};
use crate::algebra::api::ideal::Ideal;
use crate::algebra::api::polynomial::Polynomial;
use crate::algebra::monomial::{self, Order};
use crate::error::Result;
use crate::runtime::{Context, Gather};
use num_bigint::BigInt;

impl PrimeSearch<'_> {
    /// The variables in turn, and then ever less special polynomials.
    fn element(&mut self, generic: &GenericFibre, attempt: usize) -> Result<Polynomial> {
        let (ring, bound) = (generic.ideal.ring(), &generic.bound);
        let Some(extra) = attempt.checked_sub(bound.len()) else {
            return ring.variable(bound[bound.len() - 1 - attempt], self.context);
        };
        let mut monomials: Vec<_> =
            bound.iter().map(|&variable| monomial::variable(ring.names().len(), variable)).gather();
        // A small field has too few linear forms.
        for _ in (0..extra / 2).filter(|_| !ring.coefficients().is_rationals()) {
            let mut m = monomials[self.random.below(monomials.len() as u64) as usize].clone();
            m[self.random.below(ring.names().len() as u64) as usize] += 1;
            monomials.push(m);
        }
        let most = 2 + 3 * extra as u64;
        ring.polynomial(
            monomials.iter().map(|m| (m, (BigInt::from(self.random.below(2 * most + 1)) - most).into())),
            self.context,
        )
    }

    /// The ideal where the independent variables have random values, unless a lead vanishes there.
    fn fibre(&mut self, generic: &GenericFibre, attempt: usize) -> Result<Option<Ideal>> {
        let (ring, context) = (generic.ideal.ring(), self.context);
        let free: Vec<usize> =
            (0..ring.names().len()).filter(|variable| !generic.bound.contains(variable)).gather();
        let value = |_| ring.constant(&BigInt::from(self.random.below(40 << attempt.min(20))).into());
        let values = free.iter().map(value).gather::<Result<Vec<_>>>()?;
        let at_point = |polys: &[Polynomial]| {
            polys.iter().map(|f| f.substitute(&free, &values, context)).gather::<Result<Vec<_>>>()
        };
        if at_point(&generic.leads)?.iter().any(Polynomial::is_zero) {
            return Ok(None);
        }
        let zeros = free.iter().map(|&variable| ring.variable(variable, context)).gather::<Result<_>>()?;
        Ideal::new(ring, &[at_point(&generic.basis)?, zeros].concat(), context).map(Some)
    }

    /// Finds the primes on which the independent variables stay independent.
    pub(super) fn solve(&mut self, generic: &GenericFibre, branch: &Branch) -> Result<()> {
        let (context, degree) = (self.context, &generic.degree);
        if *degree <= 1.into() {
            return if *degree == 1.into() {
                self.record(generic.contraction(context)?, branch)
            } else {
                Ok(())
            };
        }
        let (ring, mut contraction) = (generic.ideal.ring(), None);
        for attempt in 0.. {
            let element = self.element(generic, attempt)?;
            // A factor of the minimal polynomial would be one at each point. So one point can prove a prime,
            // or show that this element is not worth the elimination.
            let at_point =
                match generic.bound.len() < ring.names().len() && ring.coefficients().is_rationals() {
                    true => self
                        .fibre(generic, attempt)?
                        .map(|fibre| minimal_polynomial(&fibre, &element, &generic.bound, context))
                        .transpose()?,
                    false => None,
                };
            let factors = match at_point.filter(|factors| matches!(factors[..], [(_, 1)])) {
                Some(irreducible) => irreducible,
                None => {
                    let ideal = match &mut contraction {
                        Some(known) => known,
                        unknown => unknown.insert(generic.contraction(context)?),
                    };
                    if self.is_redundant(ideal, branch)? {
                        return Ok(());
                    }
                    minimal_polynomial(ideal, &element, &generic.bound, context)?
                }
            };
            match (&factors[..], &contraction) {
                ([(factor, 1)], _) if BigInt::from(factor.degree_in(0).unwrap_or(0)) == *degree => {
                    return self
                        .record(contraction.map_or_else(|| generic.contraction(context), Ok)?, branch);
                }
                ([(_, 1)], Some(ideal))
                    if attempt > generic.bound.len() + 4
                        && attempt % 4 == 0
                        && self.splits_inseparable(ideal, generic, branch)? =>
                {
                    break;
                }
                ([(_, 1)], _) | (_, None) => {}
                (_, Some(ideal)) => {
                    for (factor, _) in &factors {
                        let joint = factor.ring();
                        let image = element.map_monomials(joint, |m| [0].iter().chain(m).copied().collect());
                        let value = factor
                            .substitute(&[0], &[image], context)?
                            .map_monomials(ring, |m| m[1..].into());
                        self.solve(
                            &GenericFibre::over(&ideal.with(&[value], context)?, &generic.bound, context)?,
                            branch,
                        )?;
                    }
                    break;
                }
            }
        }
        Ok(())
    }

    /// In characteristic p the field may be too imperfect for any element to serve. A radical ideal is
    /// separable over some other variables, and Frobenius's map leads to the radical (Matsumoto, 2001).
    /// Tells whether the ideal was handed on in either way.
    fn splits_inseparable(&mut self, ideal: &Ideal, generic: &GenericFibre, branch: &Branch) -> Result<bool> {
        let (ring, context, count) = (ideal.ring(), self.context, ideal.ring().names().len());
        let p = ring.coefficients().characteristic();
        let Some(p) = u32::try_from(&p)
            .ok()
            .filter(|_| p != BigInt::ZERO && p <= generic.degree && generic.bound.len() < count)
        else {
            return Ok(false);
        };
        let powers = ring.variables(context)?.iter().map(|x| x.pow(p, context)).gather::<Result<Vec<_>>>()?;
        let roots: Vec<_> = ideal
            .pull_back(&powers, context)?
            .iter()
            .map(|g| g.map_monomials(ring, |m| m[..count].into()))
            .gather();
        let roots = Ideal::new(ring, &roots, context)?;
        if !roots.is_subset(ideal, context)? {
            self.waiting.push(branch.with(roots));
            return Ok(true);
        }
        let mut bound: Vec<usize> = (0..count).gather();
        while bound.len() > generic.bound.len() {
            bound.remove(self.random.below(bound.len() as u64) as usize);
        }
        let other = GenericFibre::over(ideal, &bound, context)?;
        if other.degree == BigInt::ZERO {
            return Ok(false);
        }
        self.explore_generic(&other, branch).map(|()| true)
    }
}

/// The factors of the polynomial, in one more variable for the element and in those that are not
/// bound, that the ideal holds. All its components must be finite over those variables.
fn minimal_polynomial(
    ideal: &Ideal,
    element: &Polynomial,
    bound: &[usize],
    context: &Context,
) -> Result<Vec<(Polynomial, u32)>> {
    let joint = ideal.ring().with_anonymous(1, Order::Grevlex);
    let embed = |f: &Polynomial| f.map_monomials(&joint, |m| [0].iter().chain(m).copied().collect());
    let mut generators: Vec<_> = ideal.generators().iter().map(embed).gather();
    generators.push(joint.variable(0, context)?.sub(&embed(element), context)?);
    let bound: Vec<usize> = bound.iter().map(|variable| variable + 1).gather();
    let eliminated = Ideal::new(&joint, &generators, context)?.eliminate(&bound, context)?;
    let in_element = eliminated.generators().iter().find(|g| g.degree_in(0) > Some(0));
    in_element.expect("the element is algebraic").proper_factors(context)
}
