//! Every fast route against plain Buchberger.

use super::*;
use crate::algebra::monomial::Order;
use crate::algebra::number::{FractionFree, Rationals, SmallPrime};
use crate::algebra::sparse::{Poly, PolyOver, PolyRing, leading_monomials};
use crate::algebra::testing::{self, config};
use crate::runtime::{Context, Instructions, Random};
use proptest::prelude::*;

const PRIMES: [u32; 7] = [2, 3, 7, 32003, 65521, 1_073_741_827, 2_147_483_647];

/// Runs `check` in every order on a random ideal and Buchberger's basis of it. The oracle has a
/// limit, since now and then it takes hours on a tiny input.
pub fn in_every_order<F: Engine>(
    field: &F,
    seed: u64,
    limit: usize,
    check: impl Fn(PolyRing<'_, F>, &[PolyOver<F>], &[PolyOver<F>]),
) {
    let mut random = Random::new(seed);
    let variables = 2 + random.below(3) as usize;
    for order in testing::orders(&mut random, variables) {
        let ring = PolyRing { field, order: &order, variables };
        let generators = testing::generators(ring, &mut random, 3);
        let oracle = |context: &Context| buchberger::reduced_basis(ring, &generators, context);
        if let Some(expected) = Context::default().with_work_limit(limit, oracle).unwrap() {
            check(ring, &generators, &expected);
        }
    }
}

#[test]
fn the_oracle_seldom_gives_up() {
    for (limit, least) in [(200, 350), (1500, 480), (100_000, 560)] {
        let checked = std::cell::Cell::new(0);
        (0..100).for_each(|seed| {
            in_every_order(&SmallPrime::new(32003), seed, limit, |_, _, _| checked.set(checked.get() + 1))
        });
        assert!(checked.get() > least, "{} of 600 within {limit}", checked.get());
    }
}

fn check_fraction_free<F: Engine + FractionFree>(field: &F, seed: u64) {
    let context = Context::default();
    in_every_order(field, seed, 1000, |ring, generators, basis| {
        let found = small::reduced_basis(ring, generators, 1 << 22);
        assert!(found.as_deref().map_or(*ring.order != Order::Grevlex, |found| found == basis));
        let (mut random, mut cache) = (Random::new(seed), DivisionCache::default());
        for terms in 0..5 {
            let f = ring.monic(&testing::polynomial(ring, &mut random, terms, 4));
            assert_eq!(
                F::normal_form(ring, &f, &|| basis.iter().collect(), &mut cache, &context),
                ring.remainder(&f, basis, &context)
            );
        }
    });
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn f4_agrees_with_buchberger(seed: u64, p in prop::sample::select(&PRIMES)) {
        let context = Context::default().with_seed(seed);
        in_every_order(&SmallPrime::new(p), seed, 100_000, |ring, generators, expected| {
            assert_eq!(reduced_basis(ring, generators, &Job::untraced(&context)).unwrap(), expected);
            if let Some(direct) = context.with_work_limit(1_000_000, |context| f4::complete(ring, Goal::Basis, generators, None, None, context)).unwrap() {
                assert_eq!(direct, expected);
            }
        });
    }

    #[test]
    fn changes_of_order_agree_with_buchberger(seed: u64, p in prop::sample::select(&PRIMES)) {
        let context = Context::default().with_seed(seed);
        in_every_order(&SmallPrime::new(p), seed, 100_000, |ring, generators, expected| {
            let graded = ring.with_order(&Order::Grevlex);
            let start = f4::complete(graded, Goal::Basis, &graded.reorder_all(generators), None, None, &context).unwrap();
            assert_eq!(from_grevlex(ring, &start, &Job::untraced(&context)).unwrap(), expected);
            let mut driven = |projective: PolyRing<'_, SmallPrime>, forms: &[Poly<i32>]| f4::complete(projective, Goal::Basis, forms, Some(&leading_monomials(&start)), None, &context);
            assert_eq!(interreduce(ring, change::through_forms(ring, &start, &mut driven).unwrap(), &context).unwrap(), expected);
        });
    }

    #[test]
    fn normal_forms_agree_with_division(seed: u64, p in prop::sample::select(&PRIMES)) {
        let context = Context::default().with_seed(seed);
        in_every_order(&SmallPrime::new(p), seed, 5000, |ring, _, basis| {
            let mut random = Random::new(seed);
            let polys: Vec<_> = (0..5).map(|terms| testing::polynomial(ring, &mut random, terms, 5)).collect();
            let expected: Vec<_> = polys.iter().map(|f| ring.remainder(f, basis, &context).unwrap()).collect();
            assert_eq!(f4::normal_forms(ring, &polys, &Vec::from_iter(basis), None, &context).unwrap(), expected);
        });
    }

    #[test]
    fn the_small_engine_and_the_divider_agree_with_the_plain_algorithms(seed: u64, p in prop::sample::select(&PRIMES)) {
        check_fraction_free(&SmallPrime::new(p), seed);
        check_fraction_free(&Rationals, seed);
    }


}

proptest! {
    #![proptest_config(config(21))]

    /// Dense systems are large enough for the blocked method, shared supports and threads.
    #[test]
    fn every_kernel_agrees_with_buchberger_on_dense_systems(seed: u64, p in prop::sample::select(&PRIMES), threads in 1..4usize) {
        let (field, mut random) = (SmallPrime::new(p), Random::new(seed));
        let ring = PolyRing { field: &field, order: &Order::Grevlex, variables: 6 };
        let generators: Vec<_> = (0..6).map(|_| testing::polynomial(ring, &mut random, 60, 2)).collect();
        let expected = buchberger::reduced_basis(ring, &generators, &Context::default()).unwrap();
        for instructions in Instructions::available() {
            let context = Context::default().with_seed(seed).with_threads(threads).with_instructions(instructions);
            prop_assert_eq!(&f4::complete(ring, Goal::Basis, &generators, None, None, &context).unwrap(), &expected);
        }
    }

    /// Many binomials in many variables exercise the index and the split by multidegree.
    #[test]
    fn f4_agrees_with_buchberger_on_binomials(seed: u64, p in prop::sample::select(&PRIMES)) {
        let (field, mut random) = (SmallPrime::new(p), Random::new(seed));
        let ring = PolyRing { field: &field, order: &Order::Grevlex, variables: 16 };
        let mut minor = |_| {
            let [i, j, k, l] = [(); 4].map(|()| random.below(4) as usize);
            let entries = |a: usize, b: usize| ring.mul(&ring.variable(a), &ring.variable(b), &Context::default()).unwrap();
            ring.sub(&entries(4 * i + k, 4 * j + l), &entries(4 * i + l, 4 * j + k))
        };
        let generators: Vec<_> = (0..30).map(&mut minor).collect();
        let context = Context::default().with_seed(seed);
        prop_assert_eq!(f4::complete(ring, Goal::Basis, &generators, None, None, &context), buchberger::reduced_basis(ring, &generators, &context));
    }
}

#[test]
fn exponents_widen_and_never_wrap() {
    let (field, context) = (SmallPrime::new(32003), Context::default());
    let ring = PolyRing { field: &field, order: &Order::Lex, variables: 9 };
    let power =
        |variable: usize, exponent: u32| ring.pow(&ring.variable(variable), exponent, &context).unwrap();
    for exponent in [63, 64, 127, 128, 200, 40_000, (1 << 30) - 1, 1 << 30] {
        let generators = [ring.sub(&power(0, 1), &power(8, exponent)), ring.sub(&power(0, 2), &ring.one())];
        let expected = buchberger::reduced_basis(ring, &generators, &context);
        assert_eq!(expected.is_err(), exponent == 1 << 30);
        assert_eq!(f4::complete(ring, Goal::Basis, &generators, None, None, &context), expected);
    }
}

#[test]
fn f4_agrees_with_buchberger_over_fields_of_words() {
    fn check<F: Engine + f4::F4Field>(field: &F, seed: u64) {
        let (context, random) = (&Context::default().with_seed(seed), &mut Random::new(seed));
        for order in testing::orders(random, 3) {
            let ring = PolyRing { field, order: &order, variables: 3 };
            let generators: Vec<_> = (0..3)
                .map(|_| testing::polynomial(ring, random, 7, 2).map(|_| field.random_unit(random)))
                .collect();
            let Some(expected) = context
                .with_work_limit(20_000, |context| buchberger::reduced_basis(ring, &generators, context))
                .unwrap()
            else {
                continue;
            };
            assert_eq!(reduced_basis(ring, &generators, &Job::untraced(context)).unwrap(), expected);
            assert_eq!(f4::complete(ring, Goal::Basis, &generators, None, None, context).unwrap(), expected);
        }
    }

    let (narrow, wide) = testing::word_fields();
    (0..).zip(&narrow).for_each(|(seed, field)| check(field, seed));
    (0..).zip(&wide).for_each(|(seed, field)| check(field, seed));
}
