//! Radicals, minimal primes and primary decompositions of ideals that know their ring.
//!
//! The work is done on the preimage, in a polynomial ring in which the symbols are variables.

use super::generic_fibre::GenericFibre;
use super::primes::minimal_primes;
use crate::algebra::api::ideal::Ideal;
use crate::algebra::api::polynomial::Polynomial;
use crate::algebra::api::ring::Ring;
use crate::algebra::ideal::Operation;
use crate::algebra::monomial::Order;
use crate::error::Result;
use crate::runtime::{Context, Gather, SharedSort};

impl Ideal {
    pub(in crate::algebra::api) fn intersection(
        ring: &Ring,
        ideals: &[Self],
        context: &Context,
    ) -> Result<Self> {
        match ideals {
            [] => Self::new(ring, &[ring.one()], context),
            [sole] => Ok(sole.clone()),
            _ => {
                let (left, right) = ideals.split_at(ideals.len() / 2);
                Self::intersection(ring, left, context)?
                    .intersect(&Self::intersection(ring, right, context)?, context)
            }
        }
    }

    /// The preimage over QQ or GF(p), in grevlex.
    fn flattened(&self, context: &Context) -> Result<Self> {
        self.ring().require_field()?;
        if self.ring().coefficients().symbols().is_empty() {
            return self
                .preimage()
                .move_to(&self.ring().ambient().with_order(&Order::Grevlex, context)?, context);
        }
        let flat = self.ring().flat(None, context)?;
        Self::new(&flat, &self.flat_generators(&flat, context)?, context)
    }

    /// The variables of the flat ring from this one on are parameters.
    fn first_parameter(&self, flat: &Self) -> usize {
        flat.ring().names().len() - self.ring().coefficients().parameters().len()
    }

    /// Ideals of that ring back in this one, by decreasing dimension and increasing degree, with their
    /// reduced bases for generators. Those that parameters make the unit ideal are left out.
    fn restored(&self, flat: &[Self], context: &Context) -> Result<Vec<Self>> {
        let mut keyed = Vec::new();
        for ideal in flat {
            let lifted = ideal.move_to(self.ring().ambient(), context)?;
            let (dimension, degree) = lifted.hilbert_series(context)?.dimension_and_degree();
            let ideal = self.with_preimage(&lifted, context)?;
            keyed.extend((dimension >= 0).then(|| ((-dimension, degree, ideal.to_string()), ideal)));
        }
        keyed.order_by(|a, b| a.0.cmp(&b.0));
        Ok(keyed.into_iter().map(|(_, ideal)| ideal).gather())
    }

    fn unit(&self, context: &Context) -> Result<Self> {
        Self::new(self.ring(), &[self.ring().one()], context)
    }

    /// The prime ideals that hold this one and no smaller such, by decreasing dimension.
    #[doc = example!(r#"assert_eq!(format!("{:?}", ring.parse_ideal(["x^2*y"], context)?.minimal_primes(context)?), "[<x>, <y>]");"#)]
    pub fn minimal_primes(&self, context: &Context) -> Result<Vec<Self>> {
        if self.ring().is_local() {
            return self.local_components(Self::minimal_primes, context);
        }
        if !self.ring().coefficients().is_field() {
            return self.primes_over_integers(context);
        }
        let flat = self.flattened(context)?;
        self.restored(&minimal_primes(&flat, self.first_parameter(&flat), context)?, context)
    }

    /// As [`Self::triangulate`], with a set for each minimal prime.
    pub(crate) fn triangulate_finely(&self, context: &Context) -> Result<Vec<Vec<Polynomial>>> {
        self.ring().require_field()?;
        self.ring().require_global("a triangulation")?;
        self.minimal_primes(context)?
            .iter()
            .map(|prime| prime.preimage().groebner_basis(&Order::Lex, context))
            .gather()
    }

    /// Whether this is a prime ideal.
    #[doc = example!(r#"assert!(ring.parse_ideal(["x^2 + y^2"], context)?.is_prime(context)?);"#)]
    pub fn is_prime(&self, context: &Context) -> Result<bool> {
        if !self.ring().coefficients().is_field() && self.has_composite_characteristic(context)? {
            return Ok(false);
        }
        match &self.minimal_primes(context)?[..] {
            [prime] => prime.is_subset(self, context),
            _ => Ok(false),
        }
    }

    /// The polynomials that have a power in this ideal.
    #[doc = example!(r#"assert_eq!(ring.parse_ideal(["x^2", "x*y^3"], context)?.radical(context)?.to_string(), "<x>");"#)]
    pub fn radical(&self, context: &Context) -> Result<Self> {
        if self.ring().is_local() {
            return self.of_model(&self.model(context)?.radical(context)?, context);
        }
        if !self.ring().coefficients().is_field() {
            return self.radical_over_integers(context);
        }
        let flat = self.flattened(context)?;
        let (ring, basis) = (flat.ring(), flat.groebner_basis(&Order::Grevlex, context)?);
        let (dimension, degree) = flat.hilbert_series(context)?.dimension_and_degree();
        let radical = if basis.iter().all(|g| g.exponents(0).iter().all(|&e| e <= 1)) {
            flat
        } else if dimension == 0 {
            Self::new(
                ring,
                &ring.compute(&Operation::FiniteRadical, &[flat.generators()], context)?.0,
                context,
            )?
        } else {
            let primes = minimal_primes(&flat, self.first_parameter(&flat), context)?;
            let degrees =
                primes.iter().map(|prime| Ok(prime.hilbert_series(context)?.dimension_and_degree().1));
            // A complete intersection has no embedded component, so its degree tells whether it is radical.
            let is_complete = ring.names().len() as i64 - flat.generators().len() as i64 == dimension;
            if is_complete && degrees.sum::<Result<num_bigint::BigInt>>()? == degree {
                flat
            } else {
                Self::intersection(ring, &primes, context)?
            }
        };
        self.restored(&[radical], context)?.pop().map_or_else(|| self.unit(context), Ok)
    }

    /// Primary ideals with different radicals that intersect to this one, and of which none can be spared. It needs a field.
    #[doc = example!(r#"let components = ring.parse_ideal(["x^2", "x*y"], context)?.primary_decomposition(context)?;
        assert_eq!(format!("{:?}", components), "[<x>, <y^2, x*y, x^2>]");"#)]
    pub fn primary_decomposition(&self, context: &Context) -> Result<Vec<Self>> {
        if self.ring().is_local() {
            return self.local_components(Self::primary_decomposition, context);
        }
        let ideal = self.flattened(context)?;
        let mut primes = minimal_primes(&ideal, ideal.ring().names().len(), context)?;
        let mut components = (0..primes.len())
            .map(|own| ideal.isolated_component(&primes, own, context))
            .gather::<Result<Vec<_>>>()?;
        let mut meet = Self::intersection(ideal.ring(), &components, context)?;
        // The minimal primes of I : T are associated to I, if T is the intersection of the components so
        // far. The component for such a prime is that of I plus a high power of it.
        while !meet.is_subset(&ideal, context)? {
            primes = minimal_primes(&ideal.quotient(&meet, context)?, ideal.ring().names().len(), context)?;
            for prime in &primes {
                let bound = GenericFibre::of(prime, context)?.bound;
                for exponent in
                    std::iter::successors(Some(2u32), |exponent| Some(exponent + exponent.div_ceil(3)))
                {
                    let powers = prime
                        .generators()
                        .iter()
                        .map(|g| g.pow(exponent, context))
                        .gather::<Result<Vec<_>>>()?;
                    let component = GenericFibre::over(&ideal.with(&powers, context)?, &bound, context)?
                        .contraction(context)?;
                    let smaller = meet.intersect(&component, context)?;
                    if !ideal.quotient(&smaller, context)?.is_subset(prime, context)? {
                        meet = smaller;
                        components.push(component);
                        break;
                    }
                }
            }
        }
        self.restored(&components, context)
    }

    /// The primary component for one of the minimal primes.
    fn isolated_component(&self, primes: &[Self], own: usize, context: &Context) -> Result<Self> {
        let (mut ideal, mut used) = (self.clone(), Vec::<Polynomial>::new());
        for other in primes.iter().take(own).chain(&primes[own + 1..]) {
            if used.iter().map(|f| other.contains(f, context)).gather::<Result<Vec<_>>>()?.contains(&true) {
                continue;
            }
            for g in other.groebner_basis(&Order::Grevlex, context)? {
                if !primes[own].contains(&g, context)? {
                    ideal = ideal.saturated_by(&g, context)?;
                    used.push(g);
                    break;
                }
            }
        }
        if primes[own].is_subset(&ideal, context)? {
            return Ok(primes[own].clone());
        }
        GenericFibre::of(&ideal, context)?.contraction(context)
    }
}
