//! Minimal primes (Trinks, 1978, section 3), with primeness proved.
//!
//! An ideal is split wherever one of its polynomials factors. When none does, it is taken over a field
//! of independent variables. There it is prime exactly if some element has an irreducible minimal
//! polynomial of the full degree; if that factors, the ideal splits again. What the field does not see
//! lies where a leading coefficient vanishes, and becomes a branch of its own.

use super::generic::Generic;
use crate::algebra::context::Context;
use crate::algebra::error::Result;
use crate::algebra::ideal::Ideal;
use crate::algebra::monomial::{self, Order};
use crate::algebra::polynomial::Polynomial;
use crate::algebra::random::Random;
use num_bigint::BigInt;

/// The primes over an ideal that hold none of some irreducible polynomials.
struct Branch {
    ideal: Ideal,
    nonzero: Vec<Polynomial>,
}

struct Search<'a> {
    waiting: Vec<Branch>,
    found: Vec<Ideal>,
    /// By Krull's theorem, no minimal prime has a lower dimension.
    least_dimension: i64,
    /// The variables from this one on are parameters, in which no polynomial of a prime lies.
    first_parameter: usize,
    random: Random,
    context: &'a Context,
}

/// The minimal primes of an ideal of a polynomial ring in grevlex, over QQ or GF(p). Of those that
/// hold a polynomial in the variables from `first_parameter` on, some may be left out.
pub fn minimal_primes(ideal: &Ideal, first_parameter: usize, context: &Context) -> Result<Vec<Ideal>> {
    let least_dimension = (ideal.ring().names().len() as i64 - ideal.generators().len() as i64).max(0);
    let waiting = vec![Branch { ideal: ideal.clone(), nonzero: Vec::new() }];
    let mut search = Search {
        waiting,
        found: Vec::new(),
        least_dimension,
        first_parameter,
        random: Random::new(0),
        context,
    };
    while let Some(branch) = search.waiting.pop() {
        search.explore(&branch)?;
    }
    Ok(search.found)
}

fn dimension(ideal: &Ideal, context: &Context) -> Result<i64> {
    Ok(ideal.hilbert_series(context)?.dimension_and_degree().0)
}

impl Search<'_> {
    fn may_vanish(&self, f: &Polynomial, nonzero: &[Polynomial]) -> bool {
        !nonzero.iter().any(|known| known.terms_any() == f.terms_any())
            && (0..self.first_parameter).any(|variable| f.degree_in(variable) > Some(0))
    }

    /// Adds a branch for each factor, on which the earlier ones do not vanish.
    fn branch(
        &mut self,
        generators: &[Polynomial],
        mut factors: Vec<Polynomial>,
        branch: &Branch,
    ) -> Result<()> {
        factors.retain(|factor| self.may_vanish(factor, &branch.nonzero));
        for (index, factor) in factors.iter().enumerate().rev() {
            let ideal = Ideal::new(
                branch.ideal.ring(),
                &[generators, std::slice::from_ref(factor)].concat(),
                self.context,
            )?;
            self.waiting.push(Branch { ideal, nonzero: [&branch.nonzero, &factors[..index]].concat() });
        }
        Ok(())
    }

    /// Splits on the first of the generators that is not irreducible, and tells whether there was one.
    fn split(&mut self, generators: &[Polynomial], branch: &Branch) -> Result<bool> {
        for (index, f) in generators.iter().enumerate() {
            let factors = f.proper_factors(self.context)?;
            if !matches!(&factors[..], [(factor, 1)] if self.may_vanish(factor, &branch.nonzero)) {
                let others = [&generators[..index], &generators[index + 1..]].concat();
                self.branch(&others, factors.into_iter().map(|(factor, _)| factor).collect(), branch)?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether no new minimal prime can lie over the ideal.
    fn is_barren(&self, ideal: &Ideal, nonzero: &[Polynomial]) -> Result<bool> {
        if dimension(ideal, self.context)? < self.least_dimension {
            return Ok(true);
        }
        let holds_nonzero = nonzero.iter().map(|f| ideal.contains(f, self.context));
        let holds_prime = self.found.iter().map(|prime| prime.is_subset(ideal, self.context));
        holds_nonzero.chain(holds_prime).find(|found| *found != Ok(false)).unwrap_or(Ok(false))
    }

    fn explore(&mut self, branch: &Branch) -> Result<()> {
        let (ideal, context) = (&branch.ideal, self.context);
        if self.split(ideal.generators(), branch)? || self.is_barren(ideal, &branch.nonzero)? {
            return Ok(());
        }
        let basis = ideal.groebner_basis(&Order::Grevlex, context)?;
        if self.split(&basis, branch)? {
            return Ok(());
        }
        self.explore_generic(&Generic::of(ideal, context)?, branch)
    }

    fn explore_generic(&mut self, generic: &Generic, branch: &Branch) -> Result<()> {
        self.branch(generic.ideal.generators(), generic.exceptions(self.context)?, branch)?;
        self.solve(generic, branch)
    }

    fn record(&mut self, prime: Ideal, branch: &Branch) -> Result<()> {
        if !self.is_barren(&prime, &branch.nonzero)? {
            let larger = self
                .found
                .iter()
                .map(|other| prime.is_subset(other, self.context))
                .collect::<Result<Vec<_>>>()?;
            let mut larger = larger.into_iter();
            self.found.retain(|_| larger.next() == Some(false));
            self.found.push(prime);
        }
        Ok(())
    }

    /// The variables in turn, and then ever less special polynomials.
    fn element(&mut self, generic: &Generic, attempt: usize) -> Result<Polynomial> {
        let (ring, bound) = (generic.ideal.ring(), &generic.bound);
        let Some(extra) = attempt.checked_sub(bound.len()) else {
            return ring.variable(bound[bound.len() - 1 - attempt], self.context);
        };
        let mut monomials: Vec<_> =
            bound.iter().map(|&variable| monomial::variable(ring.names().len(), variable)).collect();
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
    fn fibre(&mut self, generic: &Generic, attempt: usize) -> Result<Option<Ideal>> {
        let (ring, context) = (generic.ideal.ring(), self.context);
        let free: Vec<usize> =
            (0..ring.names().len()).filter(|variable| !generic.bound.contains(variable)).collect();
        let value = |_| ring.constant(&BigInt::from(self.random.below(40 << attempt.min(20))).into());
        let values = free.iter().map(value).collect::<Result<Vec<_>>>()?;
        let at_point = |polys: &[Polynomial]| {
            polys.iter().map(|f| f.substitute(&free, &values, context)).collect::<Result<Vec<_>>>()
        };
        if at_point(&generic.leads)?.iter().any(Polynomial::is_zero) {
            return Ok(None);
        }
        let zeros = free.iter().map(|&variable| ring.variable(variable, context)).collect::<Result<_>>()?;
        Ideal::new(ring, &[at_point(&generic.basis)?, zeros].concat(), context).map(Some)
    }

    /// Finds the primes on which the independent variables stay independent.
    fn solve(&mut self, generic: &Generic, branch: &Branch) -> Result<()> {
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
                    if self.is_barren(ideal, &branch.nonzero)? {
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
                        && self.sidesteps_inseparability(ideal, generic, branch)? =>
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
                            &Generic::over(&ideal.with(&[value], context)?, &generic.bound, context)?,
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
    fn sidesteps_inseparability(
        &mut self,
        ideal: &Ideal,
        generic: &Generic,
        branch: &Branch,
    ) -> Result<bool> {
        let (ring, context, count) = (ideal.ring(), self.context, ideal.ring().names().len());
        let p = ring.coefficients().characteristic();
        let Some(p) = u32::try_from(&p)
            .ok()
            .filter(|_| p != BigInt::ZERO && p <= generic.degree && generic.bound.len() < count)
        else {
            return Ok(false);
        };
        let powers =
            ring.variables(context)?.iter().map(|x| x.pow(p, context)).collect::<Result<Vec<_>>>()?;
        let roots: Vec<_> = ideal
            .pull_back(&powers, context)?
            .iter()
            .map(|g| g.map_monomials(ring, |m| m[..count].into()))
            .collect();
        let roots = Ideal::new(ring, &roots, context)?;
        if !roots.is_subset(ideal, context)? {
            self.waiting.push(Branch { ideal: roots, nonzero: branch.nonzero.clone() });
            return Ok(true);
        }
        let mut bound: Vec<usize> = (0..count).collect();
        while bound.len() > generic.bound.len() {
            bound.remove(self.random.below(bound.len() as u64) as usize);
        }
        let other = Generic::over(ideal, &bound, context)?;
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
    let mut generators: Vec<_> = ideal.generators().iter().map(embed).collect();
    generators.push(joint.variable(0, context)?.sub(&embed(element), context)?);
    let bound: Vec<usize> = bound.iter().map(|variable| variable + 1).collect();
    let eliminated = Ideal::new(&joint, &generators, context)?.eliminate(&bound, context)?;
    let in_element = eliminated.generators().iter().find(|g| g.degree_in(0) > Some(0));
    in_element.expect("the element is algebraic").proper_factors(context)
}
