//! Long products, quotients, powers and substitutions against the schoolbook ones.

use super::*;
use crate::algebra::monomial::Monomial;
use crate::algebra::number::{BigPrime, Integers, Rationals, SmallPrime};
use crate::algebra::testing;
use crate::error::Error;
use crate::runtime::{Context, Random};
use num_bigint::{BigInt, BigUint};

/// Variables, the bound on each exponent, and terms. They lead to transforms, full and sparse arrays, the heap alone,
/// keys of two words, and none.
const SHAPES: [(usize, u64, u64); 8] = [
    (2, 3, 9),
    (2, 22, 420),
    (3, 5, 70),
    (4, 40, 30),
    (2, 1 << 25, 20),
    (5, 1 << 20, 14),
    (9, 1 << 20, 12),
    (70, 2, 15),
];

fn draw<F: Domain>(ring: PolyRing<'_, F>, random: &mut Random, bound: u64, terms: u64) -> PolyOver<F> {
    let (mut sum, bits) = (
        Collector::new(ring),
        [2, 30, 56, 63, 64, 130, 900][random.below(if terms > 100 { 6 } else { 7 }) as usize],
    );
    for _ in 0..terms {
        let m: Monomial = (0..ring.variables).map(|_| random.below(bound) as u32).collect();
        let numerator: BigInt =
            BigInt::from(random.below_big(&(BigUint::from(2u8) << bits))) - (BigInt::from(1) << bits);
        let fraction = num_rational::BigRational::new(numerator.clone(), (1 + random.below(3)).into());
        sum.add(&m, ring.field.rational(&fraction).unwrap_or_else(|| ring.field.integer(&numerator)));
    }
    sum.finish()
}

fn agree<F: Domain>(field: &F, seeds: std::ops::Range<u64>) {
    for seed in seeds {
        let (random, (variables, bound, terms)) =
            (&mut Random::new(seed), SHAPES[seed as usize % SHAPES.len()]);
        let order =
            &testing::orders(random, variables)[random.below(if variables > 9 { 3 } else { 6 }) as usize];
        let (ring, context) =
            (PolyRing { field, order, variables }, &Context::default().with_threads(1 + seed as usize % 3));
        let [f, g, h] = [terms, terms, 3].map(|terms| draw(ring, random, bound, terms));
        let plain = |f: &PolyOver<F>, g: &PolyOver<F>| ring.plain_products(&[[f, g]], context).unwrap();
        let product = plain(&f, &g);
        assert!(product.monomials().is_sorted_by(|m, n| order.compare(m, n).is_gt()));
        assert_eq!(ring.mul(&f, &g, context).unwrap(), product, "seed {seed}");
        assert_eq!(
            ring.sum_of_products(&[[&f, &g], [&h, &g], [&ring.neg(&g), &f]], context).unwrap(),
            plain(&g, &h),
            "seed {seed}"
        );
        assert_eq!(
            ring.pow(&h, 5, context).unwrap(),
            (1..5).fold(h.clone(), |power, _| plain(&power, &h)),
            "seed {seed}"
        );
        if terms < 100 {
            assert_eq!(ring.mul(&f, &f, context).unwrap(), plain(&f, &f), "seed {seed}");
        }
        if field.integer_form().is_some_and(|form| !form.has_zero_divisors()) && g.len() > 3 {
            assert_eq!(ring.exact_quotient(&product, &g, context).unwrap(), Some(f.clone()), "seed {seed}");
            let spoilt = ring.add(&product, &Poly::term(product.monomial(product.len() / 2), field.one()));
            assert_eq!(ring.exact_quotient(&spoilt, &g, context).unwrap(), None, "seed {seed}");
        }
    }
}

#[test]
fn long_arithmetic_agrees_with_the_schoolbook() {
    agree(&Rationals, 0..16);
    agree(&Integers { modulus: None }, 16..48);
    agree(&Integers { modulus: Some(BigInt::from(6) << 70) }, 48..56);
    agree(&BigPrime { modulus: (BigInt::from(1) << 127) - 1 }, 56..64);
    [2, 32003, 2_147_483_647]
        .into_iter()
        .zip(3..)
        .for_each(|(p, start)| agree(&SmallPrime::new(p), 24 * start..24 * start + 24));
}

#[test]
fn long_division_in_one_variable() {
    fn agree<F: Domain>(field: &F) {
        let (ring, context, random) = (
            PolyRing { field, order: &Order::Grevlex, variables: 1 },
            &Context::default(),
            &mut Random::new(1),
        );
        let mut dense = |length: usize| {
            ring.expand(
                &(0..length).map(|_| field.integer(&(1 + random.below(999)).into())).collect::<Vec<_>>(),
                0,
            )
        };
        let (f, g, rest) = (dense(2500), dense(2000), dense(70));
        let product = ring.mul(&f, &g, context).unwrap();
        assert_eq!(ring.exact_quotient(&product, &g, context), Ok(Some(f.clone())));
        assert_eq!(ring.exact_quotient(&ring.add(&product, &rest), &g, context), Ok(None));
        // A second divisor, though zero, takes the schoolbook way.
        let (long, short) = (dense(130), dense(66));
        let (quotients, remainder) = ring.divide(&long, &[&short, &ring.zero()], context).unwrap();
        assert_eq!(ring.divide(&long, &[short], context), Ok((quotients[..1].to_vec(), remainder)));
        assert_eq!(ring.divide(&ring.add(&product, &rest), &[g], context), Ok((vec![f], rest)));
    }

    agree(&Rationals);
    agree(&SmallPrime::new(32003));
    agree(&BigPrime { modulus: (BigInt::from(1) << 61) - 1 });
}

#[test]
fn high_powers_agree_with_repeated_products() {
    fn agree<F: Domain>(field: &F) {
        for seed in 0..12 {
            let (random, context, variables) =
                (&mut Random::new(seed), &Context::default(), 1 + seed as usize % 2);
            let ring =
                PolyRing { field, order: &testing::orders(random, variables)[seed as usize / 2], variables };
            let (f, exponent) =
                (testing::polynomial(ring, random, 6, 5 - variables as u64), 30 + random.below(6) as u32);
            let plain = (0..exponent).fold(ring.one(), |power, _| ring.mul(&power, &f, context).unwrap());
            assert_eq!(ring.pow(&f, exponent, context), Ok(plain), "seed {seed}");
        }
    }

    agree(&Rationals);
    agree(&Integers { modulus: None });
    [2, 5, 31].into_iter().for_each(|p| agree(&SmallPrime::new(p)));
}

/// The quotient has far larger coefficients than the dividend.
#[test]
fn a_quotient_may_outgrow_its_first_guess() {
    let (ring, context) = (
        PolyRing { field: &Integers { modulus: None }, order: &Order::Lex, variables: 1 },
        &Context::default(),
    );
    let less_one = |exponent: u32| ring.sub(&ring.monomial(&[exponent]), &ring.one());
    let [f, g] = [less_one(40), less_one(1)].map(|f| ring.pow(&f, 30, context).unwrap());
    assert_eq!(ring.mul(&ring.divide_exactly(&f, &g, context).unwrap(), &g, context), Ok(f));
}

#[test]
fn substitution_agrees_with_one_term_at_a_time() {
    for seed in 0..40 {
        let (random, context) = (&mut Random::new(seed), &Context::default());
        let ring = PolyRing {
            field: &SmallPrime::new(32003),
            order: &Order::Grevlex,
            variables: 2 + seed as usize % 2,
        };
        let f = draw(ring, random, if ring.variables == 2 { 70 } else { 5 }, 12);
        let images = [1 + seed % 2, seed % 3].map(|terms| draw(ring, random, 2, terms));
        let term = |(m, a): (&[u32], &i32)| {
            let kept = Poly::term(&[&[0, 0], &m[2..]].concat(), *a);
            (0..2)
                .flat_map(|at| vec![&images[at]; m[at] as usize])
                .fold(kept, |term, image| ring.plain_products(&[[&term, image]], context).unwrap())
        };
        let expected = f.terms().map(term).fold(ring.zero(), |sum, term| ring.add(&sum, &term));
        assert_eq!(
            ring.substitute(&f, &[(1, &images[1]), (0, &images[0])], context),
            Ok(expected),
            "seed {seed}"
        );
    }
}

#[test]
fn long_work_sees_cancellation_and_overflow() {
    let (ring, context) =
        (PolyRing { field: &Rationals, order: &Order::Grevlex, variables: 2 }, &Context::default());
    let [dense, sparse, high] = [(22, 420), (900, 50), (1 << 31, 50)]
        .map(|(bound, terms)| draw(ring, &mut Random::new(2), bound, terms));
    assert!(matches!(ring.mul(&high, &high, context), Err(error) if error != Error::Interrupted));
    let square = ring.mul(&sparse, &sparse, context).unwrap();
    context.cancellation().store(true, std::sync::atomic::Ordering::Relaxed);
    assert_eq!(
        [&dense, &sparse].map(|f| ring.mul(f, f, context)),
        [Err(Error::Interrupted), Err(Error::Interrupted)]
    );
    assert_eq!(ring.exact_quotient(&square, &sparse, context), Err(Error::Interrupted));
}
