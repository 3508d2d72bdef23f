//! Division and Buchberger's algorithm, with a record of each step: over a field as in his thesis
//! (1965), and over the integers with the gcd combinations of Gallo and Mishra (1992).
//!
//! Invariant: an element keeps its number. None leaves the basis before all pairs are done.

use super::Coefficients;
use super::dispatch::compute_in;
use super::polynomial::Polynomial;
use super::ring::Ring;
use crate::algebra::monomial::{self, Monomial};
use crate::algebra::number::Domain;
use crate::algebra::sparse::Poly;
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather, SharedSort};
use num_bigint::BigInt;
use num_integer::Integer;
use std::collections::BTreeMap;

/// About a thousand pages.
const MAX_TERMS: usize = 300_000;

/// One step of a division.
pub struct Move {
    /// The leading term, that the step works on.
    pub lead: Polynomial,
    /// The divisor, and the term that it is multiplied by. If none fits, the lead joins the remainder.
    pub by: Option<(usize, Polynomial)>,
    /// What is still to be divided.
    pub rest: Polynomial,
    pub remainder: Polynomial,
    /// The sum of those two.
    pub total: Polynomial,
}

pub struct Division {
    pub dividend: Polynomial,
    pub moves: Vec<Move>,
    pub quotients: Vec<Polynomial>,
    pub remainder: Polynomial,
}

pub struct Combination {
    /// Whether this cancels the leading terms, as the S-polynomial does, or leaves their gcd.
    pub cancels: bool,
    pub factors: [Polynomial; 2],
    pub division: Division,
    /// The number of the new element, and that.
    pub added: Option<(usize, Polynomial)>,
}

pub enum Outcome {
    /// Buchberger's first criterion.
    Coprime,
    /// His second, through this element.
    Chain(usize),
    Reduced(Box<Combination>),
}

pub struct Pair {
    pub indices: [usize; 2],
    pub leads: [Polynomial; 2],
    pub lcm: Polynomial,
    pub outcomes: Vec<Outcome>,
}

pub struct Completion {
    /// A polynomial ring over a field or over ZZ, of which the given ring may be a quotient.
    pub ring: Ring,
    pub generators: Vec<Polynomial>,
    /// How many of the generators, at the end, are the relations of the given ring.
    pub relations: usize,
    pub pairs: Vec<Pair>,
    /// Each element that is dropped, with one whose leading term divides its own.
    pub dropped: Vec<[usize; 2]>,
    /// Each element that is left, with the division of its tail and the result, normalised.
    pub tails: Vec<(usize, Division, Polynomial)>,
    pub basis: Vec<Polynomial>,
}

struct Recorder<'a> {
    terms: usize,
    context: &'a Context,
}

fn term_with(ring: &Ring, exponents: &[u32], coefficient: &BigInt, context: &Context) -> Result<Polynomial> {
    ring.monomial(exponents).scale(&coefficient.clone().into(), context)
}

fn whole_lead(f: &Polynomial) -> BigInt {
    f.coefficient(0).unwrap_or_default().to_integer()
}

/// The term that takes as much as it can from the lead of `f`, when multiplied by that of `g`.
fn lead_quotient(f: &Polynomial, g: &Polynomial, context: &Context) -> Result<Option<Polynomial>> {
    if g.is_zero() || !monomial::divides(g.exponents(0), f.exponents(0)) {
        return Ok(None);
    }
    compute_in!(f.ring(), context, |ring| {
        let [a, b] = [f, g].map(|h| h.view(ring.field).leading_coefficient());
        let (factor, _) = ring.field.div_rem(a, b);
        let multiplier = monomial::quotient(f.exponents(0), g.exponents(0));
        Ok((!ring.field.is_zero(&factor)).then(|| f.ring().wrap(ring.field, Poly::term(&multiplier, factor))))
    })
}

impl Recorder<'_> {
    fn count(&mut self, terms: usize) -> Result<()> {
        self.terms += terms;
        if self.terms > MAX_TERMS {
            return Err(Error::TooLarge(format!(
                "the steps would be too long: the limit is {MAX_TERMS} terms"
            )));
        }
        self.context.check()
    }

    /// As [`Polynomial::divide`]: a lead that is left over goes on to the next divisor.
    fn divide(&mut self, dividend: Polynomial, divisors: &[Polynomial]) -> Result<Division> {
        let (context, zero) = (self.context, dividend.ring().zero());
        let (mut rest, mut remainder) = (dividend.clone(), zero.clone());
        let (mut moves, mut quotients, mut first) = (Vec::new(), vec![zero; divisors.len()], 0);
        while !rest.is_zero() {
            let lead = rest.term(0);
            let by = (first..divisors.len())
                .map(|index| Ok(lead_quotient(&lead, &divisors[index], context)?.map(|term| (index, term))))
                .find_map(Result::transpose)
                .transpose()?;
            match &by {
                Some((index, factor)) => {
                    rest = rest.sub(&factor.mul(&divisors[*index], context)?, context)?;
                    quotients[*index] = quotients[*index].add(factor, context)?;
                }
                None => (rest, remainder) = (rest.sub(&lead, context)?, remainder.add(&lead, context)?),
            }
            let stays = !rest.is_zero() && rest.exponents(0) == lead.exponents(0);
            first = by.as_ref().filter(|_| stays).map_or(0, |(index, _)| index + 1);
            let total = rest.add(&remainder, context)?;
            let bits = lead.coefficient(0).map_or(0, |a| a.numer().bits() + a.denom().bits());
            self.count(total.term_count() * (1 + bits as usize / 128) + 2)?;
            moves.push(Move { lead, by, rest: rest.clone(), remainder: remainder.clone(), total });
        }
        Ok(Division { dividend, moves, quotients, remainder })
    }

    /// Monic over a field, and with a positive lead over ZZ.
    fn normalised(&self, f: &Polynomial) -> Result<Polynomial> {
        match f.ring().coefficients().is_field() {
            true => f.div(&f.coefficient_as_constant(0), self.context),
            false if whole_lead(f) < BigInt::ZERO => f.neg(self.context),
            false => Ok(f.clone()),
        }
    }

    fn combine(
        &mut self,
        basis: &mut Vec<Polynomial>,
        [i, j]: [usize; 2],
        factors: [Polynomial; 2],
        cancels: bool,
    ) -> Result<Outcome> {
        let context = self.context;
        let (first, second) = (factors[0].mul(&basis[i], context)?, factors[1].mul(&basis[j], context)?);
        let division = self.divide(first.add(&second, context)?, basis)?;
        let new =
            (!division.remainder.is_zero()).then(|| self.normalised(&division.remainder)).transpose()?;
        let added = new.clone().map(|new| (basis.len(), new));
        basis.extend(new);
        Ok(Outcome::Reduced(Box::new(Combination { cancels, factors, division, added })))
    }

    fn pair(
        &mut self,
        basis: &mut Vec<Polynomial>,
        [i, j]: [usize; 2],
        lcm: &[u32],
        pending: &BTreeMap<[usize; 2], Monomial>,
    ) -> Result<Pair> {
        let (context, ring, leads) =
            (self.context, basis[i].ring().clone(), [i, j].map(|index| basis[index].term(0)));
        let [a, b] = if ring.coefficients().is_field() {
            [1.into(), 1.into()]
        } else {
            leads.each_ref().map(whole_lead)
        };
        let (bezout, mut outcomes) = (a.extended_gcd(&b), Vec::new());
        let (whole, cofactor) = (term_with(&ring, lcm, &a.lcm(&b), context)?, |lead: &Polynomial| {
            monomial::quotient(lcm, lead.exponents(0))
        });
        let done = |a: usize, b: usize| a != b && !pending.contains_key(&[a.min(b), a.max(b)]);
        let chain = (0..basis.len()).find(|&k| basis[k].lead_divides(&whole) && done(i, k) && done(j, k));
        if !a.is_multiple_of(&b) && !b.is_multiple_of(&a) {
            let factors = [
                term_with(&ring, &cofactor(&leads[0]), &bezout.x, context)?,
                term_with(&ring, &cofactor(&leads[1]), &bezout.y, context)?,
            ];
            outcomes.push(self.combine(basis, [i, j], factors, false)?);
        }
        outcomes.push(match chain {
            _ if bezout.gcd == 1.into()
                && monomial::are_coprime(leads[0].exponents(0), leads[1].exponents(0)) =>
            {
                Outcome::Coprime
            }
            Some(k) => Outcome::Chain(k),
            None => {
                let factors = [whole.div(&leads[0], context)?, whole.div(&leads[1], context)?.neg(context)?];
                self.combine(basis, [i, j], factors, true)?
            }
        });
        self.count(8)?;
        Ok(Pair { indices: [i, j], leads, lcm: whole, outcomes })
    }
}

/// The division of `f` by a list, in the order of its first entry. The relations of a quotient ring
/// are not among the divisors, so there are none.
pub fn division(f: &Polynomial, divisors: &[Polynomial], context: &Context) -> Result<Division> {
    let ring = divisors.first().unwrap_or(f).ring();
    ring.require_no_relations()?;
    ring.require_global("steps")?;
    let divisors = Polynomial::all_aligned(divisors, ring, context)?;
    Recorder { terms: 0, context }.divide(f.aligned(ring, context)?.into_owned(), &divisors)
}

/// Buchberger's algorithm, which takes the pair with the least lcm first.
pub fn completion(given: &Ring, generators: &[Polynomial], context: &Context) -> Result<Completion> {
    given.require_global("steps")?;
    let modulus = given.coefficients().modulus.clone().filter(|_| !given.coefficients().is_field());
    let ring = if modulus.is_some() { given.over(Coefficients::integers()) } else { given.ambient().clone() };
    let mut basis = generators
        .iter()
        .chain(given.relations())
        .map(|f| f.move_to(&ring, context))
        .gather::<Result<Vec<_>>>()?;
    basis.extend(modulus.map(|m| ring.constant(&m.into())).transpose()?);
    let (relations, generators) = (basis.len() - generators.len(), basis.clone());
    let (mut recorder, mut pairs) = (Recorder { terms: 0, context }, Vec::new());
    let (mut pending, mut paired) = (BTreeMap::new(), 0);
    loop {
        for j in std::mem::replace(&mut paired, basis.len())..basis.len() {
            recorder.count(j)?;
            pending.extend(
                (0..j).map(|i| ([i, j], monomial::lcm(basis[i].exponents(0), basis[j].exponents(0)))),
            );
        }
        let least = pending.iter().min_by(|(_, a), (_, b)| ring.order().compare(a, b)).map(|(&pair, _)| pair);
        let Some((indices, lcm)) = least.and_then(|pair| pending.remove_entry(&pair)) else { break };
        pairs.push(recorder.pair(&mut basis, indices, &lcm, &pending)?);
    }
    let mut dropped = Vec::new();
    for index in (0..basis.len()).rev() {
        let divides = |&other: &usize| {
            other != index && !basis[other].is_zero() && basis[other].lead_divides(&basis[index])
        };
        if let Some(other) = (0..basis.len()).find(divides) {
            dropped.push([index, other]);
            basis[index] = ring.zero();
        }
    }
    let mut left: Vec<usize> = (0..basis.len()).filter(|&index| !basis[index].is_zero()).gather();
    left.order_by(|&a, &b| ring.order().compare(basis[a].exponents(0), basis[b].exponents(0)));
    let mut tails = Vec::new();
    for &index in &left {
        let element = recorder.normalised(&basis[index])?;
        let division = recorder.divide(element.sub(&element.term(0), context)?, &basis)?;
        let reduced = element.term(0).add(&division.remainder, context)?;
        if !reduced.equals(&basis[index], context)? {
            tails.push((index, division, reduced.clone()));
        }
        basis[index] = reduced;
    }
    let basis = left.iter().map(|&index| basis[index].clone()).gather();
    Ok(Completion { ring, generators, relations, pairs, dropped, tails, basis })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::api::testing::Source;
    use crate::algebra::testing::config;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(config(300))]

        #[test]
        fn the_steps_end_in_the_basis_and_in_the_division(seed: u64) {
            let mut source = if seed % 2 == 0 { Source::new(seed) } else { Source::over_rings(seed) };
            let (generators, f) = ([3, 3, 2].map(|terms| source.polynomial(terms, 2)), source.polynomial(6, 4));
            let (ideal, context) = (source.ideal(&generators), &source.context);
            let found = completion(&source.ring, ideal.generators(), context);
            prop_assume!(!matches!(found, Err(Error::TooLarge(_))));
            let found = found?;
            let expected = crate::algebra::Ideal::new(&found.ring, &found.generators, context)?.groebner_basis(found.ring.order(), context)?;
            prop_assert_eq!(format!("{:?}", found.basis), format!("{expected:?}"));
            let images = found.basis.iter().map(|g| g.move_to(&source.ring, context)).collect::<Result<Vec<_>>>()?;
            prop_assert!(source.ideal(&images).equals(&ideal, context)?);
            if source.ring.relations().is_empty() {
                let Division { quotients, remainder, .. } = division(&f, &generators, context)?;
                prop_assert_eq!(format!("{:?}", (quotients, remainder)), format!("{:?}", f.divide(&generators, context)?));
            }
        }
    }
}
