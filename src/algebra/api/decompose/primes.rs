//! Minimal primes (Trinks, 1978, section 3), with primeness proved.
//!
//! An ideal is split wherever one of its polynomials factors, and a variable is solved for where that is
//! cheap. When neither can be done, it is taken over a field of independent variables. What that field
//! does not see lies where a leading coefficient vanishes, and becomes a branch of its own.

use super::generic_fibre::GenericFibre;
use super::pivots::Pivot;
use crate::algebra::api::ideal::Ideal;
use crate::algebra::api::polynomial::Polynomial;
use crate::algebra::monomial::Order;
use crate::error::Result;
use crate::runtime::{Context, Gather, Random, SharedSort};
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

/// A substitution may make so many terms.
const MOST_GROWTH: f64 = 3000.0;
/// For a basis that is only to prune a branch.
const PRUNING_WORK: usize = 20_000;
/// A test that can only spare a branch is not worth more terms than this.
const MOST_GROWTH_TO_PRUNE: f64 = 1e4;
/// A condition only spares work, so it is dropped if its image would be dear to factor.
const MOST_GROWTH_TO_FACTOR: f64 = 200.0;

/// The primes over an ideal that hold none of some irreducible polynomials.
#[derive(Clone)]
pub(super) struct Branch {
    /// Free of the variables that were solved for.
    ideal: Ideal,
    /// It may lack some, since it serves only to spare work.
    nonzero: Vec<Polynomial>,
    solved: Vec<Pivot>,
}

impl Branch {
    pub(super) fn with(&self, ideal: Ideal) -> Self {
        Self { ideal, ..self.clone() }
    }
}

pub(super) struct PrimeSearch<'a> {
    pub(super) waiting: Vec<Branch>,
    found: Vec<Ideal>,
    /// The distinct factors of each polynomial met so far, by its text.
    factored: FxHashMap<String, Vec<Polynomial>>,
    /// By Krull's theorem, no minimal prime has a lower dimension.
    least_dimension: i64,
    /// The variables from this one on are parameters, in which no polynomial of a prime lies.
    first_parameter: usize,
    pub(super) random: Random,
    pub(super) context: &'a Context,
}

/// The minimal primes of an ideal of a polynomial ring in grevlex, over QQ or GF(p). Of those that
/// hold a polynomial in the variables from `first_parameter` on, some may be left out.
pub fn minimal_primes(ideal: &Ideal, first_parameter: usize, context: &Context) -> Result<Vec<Ideal>> {
    let least_dimension = (ideal.ring().names().len() as i64 - ideal.generators().len() as i64).max(0);
    let waiting = vec![Branch { ideal: ideal.clone(), nonzero: Vec::new(), solved: Vec::new() }];
    let mut search = PrimeSearch {
        waiting,
        found: Vec::new(),
        factored: FxHashMap::default(),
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

impl PrimeSearch<'_> {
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
            self.waiting.push(Branch {
                ideal,
                nonzero: [&branch.nonzero, &factors[..index]].concat(),
                solved: branch.solved.clone(),
            });
        }
        Ok(())
    }

    fn factors(&mut self, f: &Polynomial) -> Result<Vec<Polynomial>> {
        Ok(match self.factored.entry(f.to_string()) {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(new) => new
                .insert(f.proper_factors(self.context)?.into_iter().map(|(factor, _)| factor).gather())
                .clone(),
        })
    }

    /// Equations with the same zeros on this branch, each by its factors, from the simplest. The first
    /// has none if there are no such zeros.
    fn simplified(&mut self, generators: &[Polynomial], branch: &Branch) -> Result<Vec<Vec<Polynomial>>> {
        let mut all = generators.iter().map(|f| self.factors(f)).gather::<Result<Vec<_>>>()?;
        all.iter_mut().for_each(|factors| factors.retain(|factor| self.may_vanish(factor, &branch.nonzero)));
        all.order_by_key(|factors| {
            (factors.len(), factors.iter().map(Polynomial::term_count).sum::<usize>())
        });
        let mut kept: Vec<Vec<Polynomial>> = Vec::new();
        for factors in all {
            let is_factor = |f: &Polynomial| factors.iter().any(|g| g.terms_any() == f.terms_any());
            if !kept.iter().any(|earlier| earlier.iter().all(is_factor)) {
                kept.push(factors);
            }
        }
        Ok(kept)
    }

    fn multiplied_out(&self, equations: &[Vec<Polynomial>]) -> Result<Vec<Polynomial>> {
        let product = |factors: &Vec<Polynomial>| {
            factors[1..].iter().try_fold(factors[0].clone(), |product, f| product.mul(f, self.context))
        };
        equations.iter().map(product).gather()
    }

    /// Splits on the simplest equation that has several factors, and tells whether there was one.
    fn split(&mut self, equations: &[Vec<Polynomial>], branch: &Branch) -> Result<bool> {
        let Some(index) = equations.iter().position(|factors| factors.len() > 1) else { return Ok(false) };
        let others = self.multiplied_out(&[&equations[..index], &equations[index + 1..]].concat())?;
        self.branch(&others, equations[index].clone(), branch).map(|()| true)
    }

    /// Solves one of the first so many generators, which are irreducible, for a variable. Tells whether
    /// one was worth it. If the generators are few for their variables, a basis is dear, and so is
    /// worth avoiding at the cost of higher degrees.
    fn solve_for_variable(
        &mut self,
        generators: &[Polynomial],
        count: usize,
        branch: &Branch,
    ) -> Result<bool> {
        let (ring, context) = (branch.ideal.ring(), self.context);
        let is_wide = generators.len()
            < (0..ring.names().len())
                .filter(|&variable| generators.iter().any(|f| f.degree_in(variable) > Some(0)))
                .count();
        let rated = |pivot: Pivot| {
            // While an equation can still be split, only linear ones are solved.
            let most = match (pivot.equation.degree() == Some(1), count < generators.len()) {
                _ if pivot.variable >= self.first_parameter => return None,
                (true, _) if pivot.rest.term_count() <= 1 => f64::INFINITY,
                (false, true) => return None,
                (false, false) if !is_wide => 0.0,
                _ => MOST_GROWTH,
            };
            let growth = generators
                .iter()
                .try_fold(0.0, |sum, f| Some(sum + pivot.growth(f)).filter(|&sum| sum <= most))?;
            Some(((!pivot.coefficient.is_constant(), growth as u64, pivot.coefficient.term_count()), pivot))
        };
        let Some((_, pivot)) =
            Pivot::all(&generators[..count]).filter_map(rated).min_by_key(|(rating, _)| *rating)
        else {
            return Ok(false);
        };
        let others: Vec<_> = generators.iter().filter(|f| !f.is_same(&pivot.equation)).cloned().gather();
        let factors = self.factors(&pivot.coefficient)?;
        self.branch(&[&others[..], std::slice::from_ref(&pivot.rest)].concat(), factors.clone(), branch)?;
        let mut nonzero = factors;
        for f in branch.nonzero.iter().filter(|f| pivot.growth(f) < MOST_GROWTH_TO_FACTOR) {
            match pivot.put_into(f, context)? {
                image if image.is_zero() => return Ok(true),
                image if image.is_same(f) => nonzero.push(image),
                image => nonzero.extend(self.factors(&image)?),
            }
        }
        let ideal = Ideal::new(
            ring,
            &others.iter().map(|f| pivot.put_into(f, context)).gather::<Result<Vec<_>>>()?,
            context,
        )?;
        self.waiting.push(Branch { ideal, nonzero, solved: [&branch.solved[..], &[pivot]].concat() });
        Ok(true)
    }

    /// Whether no new minimal prime can lie over an ideal of this branch.
    pub(super) fn is_redundant(&self, ideal: &Ideal, branch: &Branch) -> Result<bool> {
        let (context, own) = (self.context, dimension(ideal, self.context)? - branch.solved.len() as i64);
        if own < self.least_dimension {
            return Ok(true);
        }
        for f in &branch.nonzero {
            if ideal.contains(f, context)? {
                return Ok(true);
            }
        }
        'primes: for prime in &self.found {
            if dimension(prime, context)? <= own {
                continue;
            }
            for f in prime.generators() {
                let mut image = f.clone();
                for pivot in &branch.solved {
                    if pivot.growth(&image) > MOST_GROWTH_TO_PRUNE {
                        continue 'primes;
                    }
                    image = pivot.put_into(&image, context)?;
                }
                if !ideal.contains(&image, context)? {
                    continue 'primes;
                }
            }
            return Ok(true);
        }
        Ok(false)
    }

    fn explore(&mut self, branch: &Branch) -> Result<()> {
        let (ring, context) = (branch.ideal.ring(), self.context);
        let codimension = branch.solved.len() + branch.ideal.generators().len().min(1);
        if (ring.names().len() as i64 - codimension as i64) < self.least_dimension {
            return Ok(());
        }
        let equations = self.simplified(branch.ideal.generators(), branch)?;
        if equations.first().is_some_and(Vec::is_empty) {
            return Ok(());
        }
        let (generators, irreducible) =
            (self.multiplied_out(&equations)?, equations.partition_point(|factors| factors.len() == 1));
        if self.solve_for_variable(&generators, irreducible, branch)? {
            return Ok(());
        }
        let ideal = Ideal::new(ring, &generators, context)?;
        if irreducible < equations.len() {
            // Most branches of a wide tree hold no new prime, but no basis is worth waiting for here.
            let is_cheap =
                context.with_work_limit(PRUNING_WORK, |context| dimension(&ideal, context))?.is_some();
            if !(is_cheap && self.is_redundant(&ideal, branch)?) {
                self.split(&equations, branch)?;
            }
            return Ok(());
        }
        if generators.len() <= 1 {
            return self.record(ideal, branch);
        }
        if self.is_redundant(&ideal, branch)? {
            return Ok(());
        }
        let basis = ideal.groebner_basis(&Order::Grevlex, context)?;
        let equations = self.simplified(&basis, branch)?;
        if equations[0].is_empty() || self.split(&equations, branch)? {
            return Ok(());
        }
        let (generators, size) = (equations.concat(), |polys: &[Polynomial]| {
            polys.iter().filter_map(Polynomial::degree).sum::<u64>()
        });
        if size(&generators) < size(&basis) {
            self.waiting.push(branch.with(Ideal::new(ring, &generators, context)?));
            return Ok(());
        }
        self.explore_generic(&GenericFibre::of(&ideal, context)?, branch)
    }

    pub(super) fn explore_generic(&mut self, generic: &GenericFibre, branch: &Branch) -> Result<()> {
        self.branch(generic.ideal.generators(), generic.lead_factors(self.context)?, branch)?;
        self.solve(generic, branch)
    }

    pub(super) fn record(&mut self, prime: Ideal, branch: &Branch) -> Result<()> {
        let context = self.context;
        if self.is_redundant(&prime, branch)? {
            return Ok(());
        }
        let prime =
            branch.solved.iter().rev().try_fold(prime, |prime, pivot| pivot.restore(&prime, context))?;
        let prime = prime.with_preimage(&prime, context)?;
        let inside = |small: &Ideal, large: &Ideal| {
            Ok(dimension(small, context)? >= dimension(large, context)? && small.is_subset(large, context)?)
        };
        if dimension(&prime, context)? >= 0
            && !self
                .found
                .iter()
                .map(|other| inside(other, &prime))
                .gather::<Result<Vec<_>>>()?
                .contains(&true)
        {
            let mut larger =
                self.found.iter().map(|other| inside(&prime, other)).gather::<Result<Vec<_>>>()?.into_iter();
            self.found.retain(|_| larger.next() == Some(false));
            self.found.push(prime);
        }
        Ok(())
    }
}
