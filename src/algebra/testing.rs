//! Seeded random input for the property tests.

use crate::algebra::door::with_domain;
use crate::algebra::monomial::{self, Order};
use crate::algebra::number::Domain;
use crate::algebra::sparse::{Collector, PolyOver, PolyRing};
use crate::algebra::{Coefficients, Ideal, Polynomial, Ring};
use crate::runtime::{Context, Random};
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

/// A random ring, and values of it.
pub struct Source {
    pub ring: Ring,
    pub random: Random,
    pub context: Context,
}

impl Source {
    fn over(coefficients: Coefficients, variables: usize, mut random: Random) -> Self {
        let order = orders(&mut random, variables).swap_remove(random.below(6) as usize);
        let ring = Ring::new(coefficients, ["x", "y", "z", "w"].into_iter().take(variables), order).unwrap();
        Self { ring, random, context: Context::default().with_seed(random.state) }
    }

    /// Over a field, in three variables.
    pub fn new(seed: u64) -> Self {
        Self::in_variables(seed, 3)
    }

    pub fn in_variables(seed: u64, variables: usize) -> Self {
        let mut random = Random::new(seed);
        let coefficients = match [0u64, 0, 2, 5, 32003, (1 << 61) - 1][random.below(6) as usize] {
            0 => Coefficients::rationals(),
            p => Coefficients::prime_field(p).unwrap(),
        };
        Self::over(coefficients, variables, random)
    }

    /// Over ZZ or Zmod(m), in three variables, at times with a relation.
    pub fn over_rings(seed: u64) -> Self {
        let mut random = Random::new(seed);
        let coefficients = match [0u128, 0, 0, 8, 12, 210, 6 * ((1 << 89) - 1)][random.below(7) as usize] {
            0 => Coefficients::integers(),
            m => Coefficients::integers_modulo(m).unwrap(),
        };
        let mut source = Self::over(coefficients, 3, random);
        if source.random.below(4) == 0 {
            let relation = source.polynomial(2, 2);
            source.ring = source.ring.modulo(&source.ideal(&[relation]), &source.context).unwrap();
        }
        source
    }

    pub fn polynomial(&mut self, terms: u64, degree: u64) -> Polynomial {
        let f = with_domain!(&self.ring, |ring| self
            .ring
            .wrap(ring.field, polynomial(ring, &mut self.random, terms, degree)));
        f.reduced(&self.context).unwrap()
    }

    pub fn form(&mut self, terms: u64, degree: u64) -> Polynomial {
        let variables = self.ring.names().len();
        let mut term = |_| {
            let mut exponents = monomial::one(variables);
            (0..degree).for_each(|_| exponents[self.random.below(variables as u64) as usize] += 1);
            (exponents, num_bigint::BigInt::from(self.random.below(19) as i64 - 9).into())
        };
        self.ring.polynomial((0..terms).map(&mut term), &self.context).unwrap()
    }

    pub fn ideal(&self, generators: &[Polynomial]) -> Ideal {
        Ideal::new(&self.ring, generators, &self.context).unwrap()
    }
}
