//! Primes over the integers (Trinks, 1978, section 3).
//!
//! A prime holds no integer, and then is one over QQ, or it holds a prime number p, and is one over GF(p). Only the p
//! at which the residues have torsion give minimal primes. Zmod(m) is a quotient of ZZ.

use crate::algebra::api::{Coefficients, Ideal, Polynomial, Ring};
use crate::algebra::monomial::{HilbertSeries, Order};
use crate::algebra::number::{prime_factors, primes};
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather, SharedSort};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

/// Testing a longer number for primality would take many seconds.
const MOST_TESTED_BITS: u64 = 1 << 13;

/// Finds the radical, or the minimal primes, over a field.
type OverField = fn(&Ideal, &Context) -> Result<Vec<Ideal>>;

fn lead(g: &Polynomial) -> BigInt {
    g.coefficient(0).unwrap_or_default().to_integer()
}

/// Pairwise coprime numbers above 1, of which each of these is a product.
fn coprime_base(numbers: impl Iterator<Item = BigInt>, context: &Context) -> Result<Vec<BigInt>> {
    let (mut base, mut waiting): (Vec<BigInt>, Vec<BigInt>) = (Vec::new(), numbers.gather());
    while let Some(n) = waiting.pop() {
        context.check()?;
        match base.iter().position(|other| !other.gcd(&n).is_one()).map(|at| base.swap_remove(at)) {
            Some(other) => {
                let common = other.gcd(&n);
                waiting.extend([other / &common, n / &common, common]);
            }
            None => base.extend((!n.is_one()).then_some(n)),
        }
    }
    Ok(base)
}

/// The polynomials over ZZ in an ideal over QQ. Its basis is monic once its denominators are units, so only those can
/// stand between a member and the ideal of the numerators.
fn integral_part(rational: &Ideal, ring: &Ring, context: &Context) -> Result<Ideal> {
    let numerator = |g: &Polynomial| g.cleared(context)?.0.move_to(ring, context);
    let numerators = rational
        .groebner_basis(&Order::Grevlex, context)?
        .iter()
        .map(numerator)
        .gather::<Result<Vec<_>>>()?;
    let (ideal, denominator) = (
        Ideal::new(ring, &numerators, context)?,
        numerators.iter().fold(BigInt::one(), |lcm, g| lcm.lcm(&lead(g))),
    );
    if denominator.is_one() {
        Ok(ideal)
    } else {
        ideal.saturated_by(&ring.constant(&denominator.into())?, context)
    }
}

impl Ideal {
    /// The preimage over ZZ, in grevlex.
    fn over_integers(&self, context: &Context) -> Result<Self> {
        let ring = self.ring().over(Coefficients::integers()).with_order(&Order::Grevlex, context)?;
        let modulus = ring.constant(&self.ring().coefficients().characteristic().into())?;
        let ideal = self.preimage().move_to(&ring, context)?;
        if modulus.is_zero() { Ok(ideal) } else { ideal.with(&[modulus], context) }
    }

    /// Over ZZ, the generator of the integers among the members.
    fn characteristic(&self, context: &Context) -> Result<BigInt> {
        Ok(self
            .groebner_basis(&Order::Grevlex, context)?
            .first()
            .filter(|g| g.is_constant())
            .map_or(BigInt::ZERO, lead))
    }

    /// That needs no factors.
    pub(super) fn has_composite_characteristic(&self, context: &Context) -> Result<bool> {
        let n = self.over_integers(context)?.characteristic(context)?;
        Ok(!n.is_zero() && n.bits() <= MOST_TESTED_BITS && !primes::is_prime(n.magnitude()))
    }

    /// That of the leading terms is the same. Over QQ they leave one dimension less, and modulo p those count whose
    /// coefficients p does not divide.
    pub(in crate::algebra::api) fn dimension_over_integers(&self, context: &Context) -> Result<i64> {
        let basis = self.over_integers(context)?.groebner_basis(&Order::Grevlex, context)?;
        let dimension = |modulus: &BigInt| {
            let leads: Vec<&[u32]> =
                basis.iter().filter(|g| lead(g).gcd(modulus).is_one()).map(|g| g.exponents(0)).gather();
            Ok(HilbertSeries::of_monomials(&leads, self.ring().names().len(), context)?
                .dimension_and_degree()
                .0)
        };
        let generic = dimension(&BigInt::one())?;
        let special = coprime_base(basis.iter().map(lead), context)?
            .iter()
            .map(dimension)
            .gather::<Result<Vec<_>>>()?;
        Ok(special.into_iter().fold(generic + i64::from(generic >= 0), i64::max))
    }

    /// The preimages over ZZ of what a method finds over QQ, and modulo each prime at which there is torsion.
    fn by_fibres(&self, method: OverField, context: &Context) -> Result<Vec<Self>> {
        let ideal = self.over_integers(context)?;
        let (ring, mut found) = (ideal.ring(), Vec::new());
        let mut torsion = ideal.characteristic(context)?;
        if torsion.is_zero() {
            let rational = ideal.move_to(&ring.over(Coefficients::rationals()), context)?;
            for part in method(&rational, context)? {
                found.push(integral_part(&part, ring, context)?);
            }
            torsion = ideal
                .quotient(&integral_part(&rational, ring, context)?, context)?
                .characteristic(context)?;
        }
        let factors = prime_factors(torsion.magnitude(), context).map_err(|error| match error {
            Error::TooLarge(_) => Error::TooLarge(format!(
                "this needs the factors of an integer of {} bits, which resists factoring",
                torsion.bits()
            )),
            other => other,
        })?;
        for p in factors.into_keys().map(BigInt::from) {
            let fibre = ideal.move_to(&ring.over(Coefficients::prime_field(p.clone())?), context)?;
            for part in method(&fibre, context)? {
                found.push(part.move_to(ring, context)?.with(&[ring.constant(&p.clone().into())?], context)?);
            }
        }
        Ok(found)
    }

    fn of_integers(&self, ideal: &Self, context: &Context) -> Result<Self> {
        self.with_preimage(&ideal.move_to(self.ring().ambient(), context)?, context)
    }

    pub(super) fn primes_over_integers(&self, context: &Context) -> Result<Vec<Self>> {
        let (mut minimal, mut keyed): (Vec<Self>, Vec<_>) = (Vec::new(), Vec::new());
        // Those over QQ come first, and only they can lie in another.
        for prime in self.by_fibres(Self::minimal_primes, context)? {
            if !minimal
                .iter()
                .map(|other| other.is_subset(&prime, context))
                .gather::<Result<Vec<_>>>()?
                .contains(&true)
            {
                let own = self.of_integers(&prime, context)?;
                keyed.push((
                    (-prime.dimension(context)?, prime.characteristic(context)?, own.to_string()),
                    own,
                ));
                minimal.push(prime);
            }
        }
        keyed.order_by(|a, b| a.0.cmp(&b.0));
        Ok(keyed.into_iter().map(|(_, prime)| prime).gather())
    }

    pub(super) fn radical_over_integers(&self, context: &Context) -> Result<Self> {
        let parts = self.by_fibres(|ideal, context| Ok(vec![ideal.radical(context)?]), context)?;
        self.of_integers(&Self::intersection(self.over_integers(context)?.ring(), &parts, context)?, context)
    }
}
