//! Factors multiply back and are the ones put in; gcds and resultants agree with their plain definitions.

use super::determinant::{Interpolation, by_elimination, by_minors};
use super::factors::Factorization;
use super::{Polynomial, determinant};
use crate::algebra::Order;
use crate::algebra::api::testing::Source;
use crate::algebra::api::{Coefficients, Ring};
use crate::algebra::factor::Shape;
use crate::algebra::testing::config;
use crate::error::Result;
use crate::runtime::Context;
use num_bigint::BigInt;
use proptest::prelude::*;

fn source(seed: u64) -> Source {
    let mut source = Source::in_variables(seed, 2 + seed as usize % 3);
    source.ring = match seed / 3 % 8 {
        0 => source.ring.over(Coefficients::integers()),
        1 => source.ring.over(Coefficients::prime_field(3).unwrap()),
        _ => source.ring,
    };
    source
}

fn multiplied_out(found: &Factorization, context: &Context) -> Polynomial {
    let times = |product: Polynomial, (f, exponent): &(Polynomial, u32)| {
        product.mul(&f.pow(*exponent, context)?, context)
    };
    found.factors.iter().try_fold(found.unit.clone(), times).unwrap()
}

fn exponents(found: &[&Factorization]) -> std::collections::BTreeMap<String, u32> {
    let mut all = std::collections::BTreeMap::new();
    found
        .iter()
        .flat_map(|found| &found.factors)
        .for_each(|(f, exponent)| *all.entry(f.to_string()).or_default() += exponent);
    all
}

proptest! {
    #![proptest_config(config(500))]

    /// A factor that was missed, or one that is not irreducible, would make the two sides differ.
    #[test]
    fn the_factors_of_a_product_are_those_of_its_parts(seed: u64) {
        let mut source = source(seed);
        let parts = [(); 3].map(|()| source.polynomial(4, 3));
        prop_assume!(!parts.iter().any(Polynomial::is_zero));
        let context = &source.context;
        let [a, b, c] = parts.each_ref().map(|f| f.factor(context).unwrap());
        let product = parts[0].mul(&parts[1], context)?.mul(&parts[2].pow(2, context)?, context)?;
        let found = product.factor(context)?;
        prop_assert!(multiplied_out(&found, context).equals(&product, context)?);
        prop_assert_eq!(exponents(&[&found]), exponents(&[&a, &b, &c, &c]));
    }

    #[test]
    fn the_lcm_generates_the_intersection(seed: u64) {
        let mut source = source(seed);
        let [a, b, common] = [(); 3].map(|()| source.polynomial(3, 2));
        let context = &source.context;
        let (f, g) = (a.mul(&common, context)?, b.mul(&common, context)?);
        let meet = source.ideal(std::slice::from_ref(&f)).intersect(&source.ideal(std::slice::from_ref(&g)), context)?;
        prop_assert!(source.ideal(&[f.lcm(&g, context)?]).equals(&meet, context)?);
    }

    #[test]
    fn resultants_are_determinants(seed: u64) {
        let mut source = if seed.is_multiple_of(4) { Source::over_rings(seed) } else { source(seed) };
        let [f, g] = [(); 2].map(|()| source.polynomial(5, 4));
        let context = &source.context;
        prop_assume!(!f.is_zero() && !g.is_zero());
        let (ring, [a, b]) = (&source.ring, [&f, &g].map(|f| f.dense_in(0)));
        let [m, n] = [a.len() - 1, b.len() - 1];
        let row = |f: &[Polynomial], shift: usize| {
            let mut row = vec![ring.zero(); m + n];
            row.splice(shift..shift + f.len(), f.iter().rev().cloned());
            row
        };
        let sylvester: Vec<_> = (0..n).map(|shift| row(&a, shift)).chain((0..m).map(|shift| row(&b, shift))).collect();
        let expected = determinant(ring, &sylvester, context)?;
        prop_assert!(f.resultant(&g, 0, context)?.equals(&expected, context)?);
        let entries: Vec<_> = a.iter().chain(&b).collect();
        if let Some(interpolation) = Interpolation::new(ring, Shape::Sylvester([m, n]), &entries).filter(|_| m * n > 0) {
            prop_assert!(interpolation.run(context)?.equals(&expected, context)?);
        }
    }

    #[test]
    fn all_ways_to_a_determinant_agree(seed: u64) {
        let mut source = if seed.is_multiple_of(3) { Source::over_rings(seed) } else { source(seed) };
        let (size, degree) = (1 + source.random.below(5) as usize, source.random.below(3));
        let rows: Vec<Vec<_>> = (0..size).map(|_| (0..size).map(|_| source.polynomial(2, degree)).collect()).collect();
        let (ring, context, entries) = (&source.ring, &source.context, rows.iter().flatten().collect::<Vec<_>>());
        let expected = by_minors(ring, &rows, f64::INFINITY, context)?.unwrap();
        prop_assert!(by_elimination(ring, &rows, context)?.equals(&expected, context)?);
        if let Some(interpolation) = Interpolation::new(ring, Shape::Square(size), &entries) {
            prop_assert!(interpolation.run(context)?.equals(&expected, context)?);
        }
    }
}

/// They split into factors of degree at most 2 modulo every prime, so only the lattice can tell.
#[test]
fn swinnerton_dyer_polynomials_are_irreducible() {
    let ring = Ring::new(Coefficients::rationals(), ["x", "y"], Order::Grevlex).unwrap();
    for context in [Context::default(), Context::default().with_proof(true)] {
        let [x, y] = &ring.variables(&context).unwrap()[..] else { unreachable!() };
        let with_roots = |primes: &[i32]| -> Result<Polynomial> {
            primes.iter().try_fold(x.clone(), |f, &p| {
                let square = y.mul(y, &context)?.sub(&ring.constant(&BigInt::from(p).into())?, &context)?;
                f.substitute(&[0], &[x.add(y, &context)?], &context)?.resultant(&square, 1, &context)
            })
        };
        let [f, g] = [&[2, 3, 5, 7, 11, 13][..], &[3, 7, 17, 19]].map(|primes| with_roots(primes).unwrap());
        let factors = f.mul(&g, &context).unwrap().proper_factors(&context).unwrap();
        assert_eq!(format!("{factors:?}"), format!("{:?}", [(g, 1), (f, 1)]));
    }
}

#[test]
fn arithmetic_with_parameters_stops_with_its_caller_and_with_no_other() -> Result<()> {
    let (stopped, running) = (Context::default(), Context::default());
    let ring = Ring::new(Coefficients::rationals().with_parameters(["a", "b"])?, ["x"], Order::Grevlex)?;
    let inverse = |index: usize| ring.one().div(&ring.parameters(&running)?[index], &running);
    let (f, g) = (inverse(0)?, inverse(1)?);
    stopped.cancellation().store(true, std::sync::atomic::Ordering::Relaxed);
    assert_eq!(f.add(&g, &stopped).err(), Some(crate::error::Error::Interrupted));
    assert_eq!(f.add(&g, &running)?.to_string(), "(a + b)/(a*b)");
    Ok(())
}

#[test]
fn cyclotomic_polynomials_come_a_prime_at_a_time() -> Result<()> {
    let (ring, context) = (Ring::new(Coefficients::rationals(), ["x"], Order::Grevlex)?, &Context::default());
    let degrees = |text: &str| -> Result<Vec<_>> {
        Ok(ring
            .parse(text, context)
            .unwrap()
            .proper_factors(context)?
            .iter()
            .flat_map(|(f, _)| f.degree())
            .collect())
    };
    assert_eq!(degrees("x^60 - 1")?, [1, 1, 2, 2, 2, 4, 4, 4, 8, 8, 8, 16]);
    assert_eq!(degrees("x^8 + 4")?, [4, 4]);
    Ok(())
}
