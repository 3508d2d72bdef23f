//! An ideal over the field of rational functions in some independent variables, where it has finitely
//! many solutions (Gianni, Trager and Zacharias, 1988). A basis in a block order shows all of that,
//! so no fraction is ever formed.

use crate::algebra::api::ideal::Ideal;
use crate::algebra::api::polynomial::Polynomial;
use crate::algebra::monomial::{self, HilbertSeries, Monomial, Order, staircase};
use crate::error::Result;
use crate::runtime::{Context, Gather, SharedSort};
use num_bigint::BigInt;

/// So many sets of independent variables are compared.
const CANDIDATES: usize = 200;

pub struct GenericFibre {
    pub ideal: Ideal,
    /// The variables that are not independent.
    pub bound: Vec<usize>,
    /// A minimal basis over the field, without denominators.
    pub basis: Vec<Polynomial>,
    /// Its leading coefficients, in the independent variables.
    pub leads: Vec<Polynomial>,
    /// The number of solutions over the field, with multiplicity.
    pub degree: BigInt,
}

fn restricted(m: &[u32], variables: &[usize]) -> Monomial {
    variables.iter().map(|&variable| m[variable]).collect()
}

fn count_standard(leads: &[Monomial], variables: usize, context: &Context) -> Result<BigInt> {
    let leads: Vec<&[u32]> = leads.iter().map(|m| &m[..]).gather();
    Ok(HilbertSeries::of_monomials(&leads, variables, context)?.dimension_and_degree().1)
}

/// Collects sets of `size` variables that meet each of the supports.
fn covers(
    supports: &[Vec<usize>],
    size: usize,
    chosen: &mut Vec<usize>,
    barred: &mut Vec<usize>,
    found: &mut Vec<Vec<usize>>,
    context: &Context,
) -> Result<()> {
    context.check()?;
    let open = |support: &Vec<usize>| {
        support.iter().copied().filter(|variable| !barred.contains(variable)).gather::<Vec<_>>()
    };
    let mut unmet: Vec<_> = supports
        .iter()
        .filter(|support| !support.iter().any(|variable| chosen.contains(variable)))
        .map(open)
        .gather();
    unmet.order_by_key(Vec::len);
    // Each of some disjoint supports needs a variable of its own.
    let mut taken: Vec<usize> = Vec::new();
    let disjoint = unmet.iter().filter(|support| {
        !support.iter().any(|variable| taken.contains(variable)) && {
            taken.extend(*support);
            true
        }
    });
    if chosen.len() + disjoint.count() > size || found.len() >= CANDIDATES {
        return Ok(());
    }
    let Some(shortest) = unmet.first() else {
        found.push(chosen.clone());
        return Ok(());
    };
    for &variable in shortest {
        chosen.push(variable);
        covers(&unmet, size, chosen, barred, found, context)?;
        barred.extend(chosen.pop());
    }
    barred.truncate(barred.len() - shortest.len());
    Ok(())
}

impl GenericFibre {
    /// Over as many independent variables as the dimension of a proper ideal. Of those that its leading
    /// monomials show, the ones that promise the fewest solutions.
    pub fn of(ideal: &Ideal, context: &Context) -> Result<Self> {
        let (basis, count) = (ideal.groebner_basis(&Order::Grevlex, context)?, ideal.ring().names().len());
        let size = count - ideal.hilbert_series(context)?.dimension_and_degree().0 as usize;
        let radical: Vec<Monomial> =
            basis.iter().map(|g| g.exponents(0).iter().map(|&e| e.min(1)).collect()).gather();
        let supports: Vec<Vec<usize>> = staircase::minimal_positions(&radical)
            .into_iter()
            .map(|at| monomial::support(&radical[at]).gather())
            .gather();
        let (mut found, mut best) = (Vec::new(), None);
        covers(&supports, size, &mut Vec::new(), &mut Vec::new(), &mut found, context)?;
        for mut bound in found {
            bound.sort_unstable();
            let leads: Vec<_> = basis.iter().map(|g| restricted(g.exponents(0), &bound)).gather();
            let candidate = (count_standard(&leads, size, context)?, bound);
            best = best.into_iter().chain([candidate]).min();
        }
        let (_, bound) = best.expect("the codimension is the size of a least cover");
        Self::over(ideal, &bound, context)
    }

    /// The ideal must have finitely many solutions over the variables that are not `bound`.
    pub fn over(ideal: &Ideal, bound: &[usize], context: &Context) -> Result<Self> {
        let (ring, size) = (ideal.ring(), bound.len());
        let places: Vec<usize> = bound
            .iter()
            .copied()
            .chain((0..ring.names().len()).filter(|variable| !bound.contains(variable)))
            .gather();
        let basis = if size == 0 || size == places.len() {
            ideal.groebner_basis(&Order::Grevlex, context)?
        } else {
            let permuted = ring.with_anonymous(0, Order::Block(vec![size, places.len() - size]));
            let generators: Vec<_> = ideal
                .generators()
                .iter()
                .map(|f| f.map_monomials(&permuted, |m| restricted(m, &places)))
                .gather();
            Ideal::new(&permuted, &generators, context)?.groebner_basis(permuted.order(), context)?
        };
        let back = |m: &[u32]| {
            let mut original = monomial::one(m.len());
            places.iter().zip(m).for_each(|(&place, &e)| original[place] = e);
            original
        };
        // Of the elements with one monomial, the first has the least coefficient.
        let monomials: Vec<Monomial> = basis.iter().map(|g| g.exponents(0)[..size].into()).gather();
        let minimal: Vec<_> = staircase::minimal_positions(&monomials)
            .into_iter()
            .map(|at| (&basis[at], &monomials[at]))
            .gather();
        let lead = |&(g, monomial): &(&Polynomial, &Monomial)| {
            let coefficient = |m: &[u32]| {
                (m[..size] == monomial[..]).then(|| (0, back(&[&monomial::one(size), &m[size..]].concat())))
            };
            g.scatter(ring, 1, &coefficient).remove(0)
        };
        Ok(Self {
            ideal: ideal.clone(),
            bound: bound.to_vec(),
            basis: minimal.iter().map(|(g, _)| g.map_monomials(ring, back)).gather(),
            leads: minimal.iter().map(lead).gather(),
            degree: count_standard(&monomials, size, context)?,
        })
    }

    /// The distinct irreducible factors of the leading coefficients, from the simplest.
    pub fn lead_factors(&self, context: &Context) -> Result<Vec<Polynomial>> {
        let mut factors: Vec<Polynomial> = Vec::new();
        for lead in &self.leads {
            factors.extend(lead.proper_factors(context)?.into_iter().map(|(factor, _)| factor));
        }
        factors.order_by(|f, g| {
            (f.degree(), f.term_count()).cmp(&(g.degree(), g.term_count())).then_with(|| f.rank(g))
        });
        factors.dedup_by(|f, g| f.terms_any() == g.terms_any());
        Ok(factors)
    }

    /// The polynomials that lie in the ideal over the field: the part of it that the independent
    /// variables are independent on.
    pub fn contraction(&self, context: &Context) -> Result<Ideal> {
        self.lead_factors(context)?
            .iter()
            .try_fold(self.ideal.clone(), |ideal, factor| ideal.saturated_by(factor, context))
    }
}

impl Ideal {
    /// The saturation by one polynomial.
    pub(super) fn saturated_by(&self, f: &Polynomial, context: &Context) -> Result<Self> {
        self.saturate(&Self::new(self.ring(), std::slice::from_ref(f), context)?, context)
    }

    pub(super) fn with(&self, more: &[Polynomial], context: &Context) -> Result<Self> {
        Self::new(self.ring(), &[self.generators(), more].concat(), context)
    }
}
