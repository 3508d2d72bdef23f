//! Seeded random input for the property tests.

use crate::algebra::monomial::{self, Order};
use crate::algebra::number::{Domain, SmallPrime, WordField};
use crate::algebra::sparse::{Collector, PolyOver, PolyRing};
use crate::algebra::univariate::Univariate;
use crate::runtime::{Context, Random};
use num_bigint::BigUint;
use proptest::test_runner::{Config, RngSeed};

/// A fixed seed, so that every run tests the same cases. `PROPTEST_CASES` asks for more.
pub fn config(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").ok().and_then(|text| text.parse().ok()).unwrap_or(cases);
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1965),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    }
}

/// One order of each kind, for two or more variables.
pub fn orders(random: &mut Random, variables: usize) -> Vec<Order> {
    let split = 1 + random.below(variables as u64 - 1) as usize;
    let weights = (0..variables).map(|_| random.below(4) as u32).collect();
    // Triangular with a positive diagonal is a well-order, and stays one less multiples of the row above.
    let mut matrix: Vec<Vec<i64>> = Vec::new();
    for row in 0..variables {
        let factor = random.below(3) as i64;
        let entry = |column: usize| {
            let own = if column < row { 0 } else { random.below(3) as i64 + i64::from(column == row) };
            own - factor * matrix.last().map_or(0, |above| above[column])
        };
        matrix.push((0..variables).map(entry).collect());
    }
    let block = Order::Block(vec![split, variables - split]);
    vec![Order::Grevlex, Order::Grlex, Order::Lex, Order::Weights(weights), block, Order::Matrix(matrix)]
}

pub fn polynomial<F: Domain>(
    ring: PolyRing<'_, F>,
    random: &mut Random,
    terms: u64,
    degree: u64,
) -> PolyOver<F> {
    let mut sum = Collector::new(ring);
    for _ in 0..terms {
        let mut exponents = monomial::one(ring.variables);
        for _ in 0..random.below(degree + 1).max(random.below(degree + 1)) {
            exponents[random.below(ring.variables as u64) as usize] += 1;
        }
        sum.add(&exponents, ring.field.integer(&(random.below(19) as i64 - 9).into()));
    }
    sum.finish()
}

/// A few short generators, for ideals of every dimension.
pub fn generators<F: Domain>(ring: PolyRing<'_, F>, random: &mut Random, degree: u64) -> Vec<PolyOver<F>> {
    let count = 2 + random.below(ring.variables as u64 - 1);
    let generator = |_| {
        let terms = 2 + random.below(3);
        polynomial(ring, random, terms, degree)
    };
    (0..count).map(generator).collect()
}

/// GF(p^degree), by a random modulus.
pub fn extension<const N: usize>(p: u32, degree: usize) -> WordField<N> {
    WordField::extension(SmallPrime::new(p), &irreducible(p, degree)).unwrap()
}

pub fn irreducible(p: u32, degree: usize) -> Vec<i32> {
    let univariate = Univariate { field: &SmallPrime::new(p), context: &Context::default() };
    univariate.random_irreducible(degree, &mut Random::new(1)).unwrap()
}

/// Primes at both ends of each size of limbs, and extensions of each layout.
pub fn word_fields() -> (Vec<WordField<1>>, Vec<WordField<4>>) {
    let below = |bits: u32, less: u32| (BigUint::from(1u8) << bits) - less;
    let narrow = [below(31, 0) + 11u8, below(61, 1), below(64, 59)].map(|p| WordField::prime(&p).unwrap());
    let wide = [below(64, 0) + 13u8, below(128, 159), below(128, 0) + 51u8, below(255, 19), below(256, 189)]
        .map(|p| WordField::prime(&p).unwrap());
    let short = [(2, 2), (2, 8), (2, 17), (2, 64), (3, 21), (7, 5), (32003, 4), (2_147_483_647, 2)];
    let long = [(2, 5), (2, 65), (2, 256), (3, 22), (251, 9), (2_147_483_647, 8)];
    (
        narrow.into_iter().chain(short.map(|(p, k)| extension(p, k))).collect(),
        wide.into_iter().chain(long.map(|(p, k)| extension(p, k))).collect(),
    )
}
