//! Components intersect to the ideal, and primes that are put in come back.

use crate::algebra::api::testing::Source;
use crate::algebra::testing::config;
use crate::algebra::{Ideal, Polynomial};
use crate::error::Result;
use proptest::prelude::*;

fn meet(source: &Source, ideals: &[Ideal]) -> Result<Ideal> {
    ideals
        .iter()
        .try_fold(source.ideal(&[source.ring.one()]), |meet, ideal| meet.intersect(ideal, &source.context))
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn components_intersect_to_the_ideal(seed: u64) {
        let mut source = Source::new(seed);
        let factors = [(); 4].map(|()| source.polynomial(2, 2));
        let mut product = |_| {
            let [a, b] = [(); 2].map(|()| &factors[source.random.below(4) as usize]);
            a.mul(b, &source.context).unwrap()
        };
        let generators: Vec<Polynomial> = (0..2 + seed % 2).map(&mut product).collect();
        let (ideal, context) = (source.ideal(&generators), &source.context);
        let (primes, radical) = (ideal.minimal_primes(context)?, ideal.radical(context)?);
        prop_assert!(meet(&source, &primes)?.equals(&radical, context)? && ideal.is_subset(&radical, context)?);
        for f in radical.generators() {
            prop_assert!(ideal.radical_contains(f, context)?);
        }
        let components = ideal.primary_decomposition(context)?;
        prop_assert!(meet(&source, &components)?.equals(&ideal, context)?);
        for (index, component) in components.iter().enumerate() {
            prop_assert!(!meet(&source, &[&components[..index], &components[index + 1..]].concat())?.is_subset(component, context)?);
            // What is outside the radical of a primary ideal is no zero divisor.
            let prime = component.radical(context)?;
            prop_assert!(prime.is_prime(context)?);
            for f in factors.iter().filter(|f| prime.contains(f, context) == Ok(false)) {
                prop_assert!(component.quotient(&source.ideal(std::slice::from_ref(f)), context)?.equals(component, context)?);
            }
        }
    }

    /// The kernel of a map to a polynomial ring is prime.
    #[test]
    fn known_primes_come_back(seed: u64) {
        let mut source = Source::new(seed);
        let mut curve = |_| {
            let images = [(); 3].map(|()| source.polynomial(3, 3));
            let (ring, context) = (&source.ring, &source.context);
            let on_line = |f: &Polynomial| f.substitute(&[1, 2], &[ring.one(), ring.variable(0, context)?], context);
            crate::algebra::RingMap::new(ring, ring, &images.iter().map(on_line).collect::<Result<Vec<_>>>()?, context)?.kernel(context)
        };
        let known = [0, 1].map(&mut curve).into_iter().collect::<Result<Vec<_>>>()?;
        let context = &source.context;
        prop_assume!(!known[0].is_subset(&known[1], context)? && !known[1].is_subset(&known[0], context)?);
        let found = known[0].mul(&known[1], context)?.minimal_primes(context)?;
        prop_assert_eq!(found.len(), 2);
        prop_assert!(known.iter().all(|prime| found.iter().any(|other| other.equals(prime, context) == Ok(true))));
    }
}
