//! Triangular sets. Only the zeros matter, so the radical stands in for an ideal whose multiplicities make it hard.

use crate::algebra::api::{Coefficients, Ideal, Polynomial};
use crate::algebra::decompose::Triangulation;
use crate::algebra::monomial::Order;
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather, Random};
use num_bigint::BigInt;

/// Work beyond this, about half a second, is hard. The sets depend on that verdict, so it rests on no clock or seed.
const EASY_WORK: usize = 30_000_000;
/// Less is done before the generators would be factored.
const SLIGHT_WORK: usize = 200_000;
/// Over QQ the work is done for about so many primes, and the verdict is found modulo one.
const USUAL_PRIMES: usize = 10;
/// Over QQ the coefficients of a lex basis grow with the square of the degree. Beyond this they are hard to lift.
const EASY_DEGREE: u64 = 256;
const TRIAL_PRIME: u32 = 2_147_483_629;

/// Counted with their multiplicities.
fn has_many_solutions(ideal: &Ideal, context: &Context) -> Result<bool> {
    let bezout_bound = ideal.generators().iter().filter_map(Polynomial::degree).fold(1, u64::saturating_mul);
    if bezout_bound <= EASY_DEGREE {
        return Ok(false);
    }
    let (dimension, degree) = ideal.hilbert_series(context)?.dimension_and_degree();
    Ok(dimension == 0 && degree > EASY_DEGREE.into())
}

impl Ideal {
    fn moeller_sets(&self, context: &Context) -> Result<Vec<Vec<Polynomial>>> {
        let lex = self.ring().ambient().with_order(&Order::Lex, context)?;
        Ok(lex.compute(&Triangulation, &[self.preimage().generators()], context)?.0)
    }

    /// The ideal of the generators without their multiple factors, if they have any.
    fn with_simple_factors(&self, context: &Context) -> Result<Option<Self>> {
        let (mut generators, mut is_new) = (Vec::new(), false);
        for f in self.generators() {
            let factors = f.proper_factors(context)?;
            is_new |= factors.iter().any(|&(_, exponent)| exponent > 1);
            generators
                .push(factors.iter().try_fold(self.ring().one(), |product, (g, _)| product.mul(g, context))?);
        }
        is_new.then(|| Self::new(self.ring(), &generators, context)).transpose()
    }

    /// In positive dimension: whether a linear section has a multiple point.
    fn shows_multiplicity(&self, context: &Context) -> Result<bool> {
        let (ring, dimension) = (self.ring(), self.dimension(context)?);
        if dimension <= 0 {
            return Ok(false);
        }
        let (mut random, mut generators) = (Random::new(0), self.generators().to_vec());
        for _ in 0..dimension {
            let mut multiple = |x: Polynomial| x.scale(&BigInt::from(random.below(1 << 30)).into(), context);
            let terms = ring.variables(context)?.into_iter().chain([ring.one()]).map(&mut multiple);
            generators.push(Polynomial::sum(ring, &terms.gather::<Result<Vec<_>>>()?, context)?);
        }
        let section = Self::new(ring, &generators, context)?;
        Ok(section.hilbert_series(context)?.dimension_and_degree().0 == 0
            && !section.radical(context)?.is_subset(&section, context)?)
    }

    /// Möller's decomposition: reduced lex bases whose zero sets make up this ideal's. In dimension
    /// 0 they are disjoint triangular sets. For a quotient ring they lie in the ring it came from.
    #[doc = example!(r#"assert_eq!(ring.parse_ideal(["x^2 - x", "x*y", "y^2 - y"], context)?.triangulate(context)?.len(), 2);"#)]
    pub fn triangulate(&self, context: &Context) -> Result<Vec<Vec<Polynomial>>> {
        self.ring().require_field()?;
        self.ring().require_global("a triangulation")?;
        let (ideal, coefficients) = (self.preimage(), self.ring().coefficients());
        let is_finite = coefficients.size().is_some();
        let trial = if coefficients.is_rationals() {
            ideal.move_to(&ideal.ring().over(Coefficients::prime_field(TRIAL_PRIME)?), context).ok()
        } else {
            is_finite.then(|| ideal.clone())
        };
        let Some(trial) = trial else { return self.moeller_sets(context) };
        // A proof takes other routes, and must come to the same verdict.
        let plain = context.clone().with_proof(false).without_checkpoints();
        let easily = |work: usize| plain.with_work_limit(work, |context| trial.moeller_sets(context));
        let mut sets = easily(SLIGHT_WORK)?;
        if sets.is_none() || !is_finite && has_many_solutions(&trial, &plain)? {
            let simpler = ideal.with_simple_factors(context).or_else(|error| match error {
                Error::TooLarge(_) => Ok(None),
                other => Err(other),
            })?;
            // The trial would be wasted if it decided nothing.
            if simpler.is_none() && trial.dimension(&plain)? <= 0 {
                return self.moeller_sets(context);
            }
            sets = easily(if is_finite { EASY_WORK } else { EASY_WORK / USUAL_PRIMES })?;
            let is_easy = sets.is_some() && (is_finite || !has_many_solutions(&trial, &plain)?);
            if let (false, Some(simpler)) = (is_easy, simpler) {
                return simpler.triangulate(context);
            }
        }
        match sets {
            Some(sets) if is_finite && !context.wants_proof() => Ok(sets),
            None if trial.shows_multiplicity(&plain)? => ideal.radical(context)?.moeller_sets(context),
            _ => self.moeller_sets(context),
        }
    }
}
