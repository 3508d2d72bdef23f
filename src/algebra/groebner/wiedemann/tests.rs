//! Bases in shape position against the change of order by elimination.

use super::shape::try_shape_basis;
use crate::algebra::groebner::f4::F4Field;
use crate::algebra::groebner::{Engine, Job, QuotientAlgebra, reduced_basis};
use crate::algebra::monomial::{self, Order};
use crate::algebra::number::SmallPrime;
use crate::algebra::sparse::PolyRing;
use crate::algebra::testing;
use crate::runtime::{Context, Random};

/// Counts the ideals that are in shape position, and those of them that are found to be.
fn compare<F: Engine + F4Field>(field: &F, seeds: u64) -> (usize, usize) {
    let (mut shaped, mut found) = (0, 0);
    for seed in 0..seeds {
        let (mut random, context) = (Random::new(seed), Context::default().with_seed(seed));
        let (variables, job) = (2 + random.below(2) as usize, Job::untraced(&context));
        let ring = PolyRing { field, order: &Order::Grevlex, variables };
        let generator = |variable: usize| {
            let (mut lead, terms) = (monomial::one(variables), 1 + random.below(9));
            lead[variable] = 3 + random.below(3) as u32;
            ring.add(&ring.monomial(&lead), &testing::polynomial(ring, &mut random, terms as _, 2))
        };
        let basis = reduced_basis(ring, &(0..variables).map(generator).collect::<Vec<_>>(), &job).unwrap();
        let Some(algebra) =
            QuotientAlgebra::new(ring, &basis, &job).unwrap().filter(|algebra| algebra.degree() > 0)
        else {
            continue;
        };
        let by_blocks = try_shape_basis(ring.with_order(&Order::Lex), &algebra, &job).unwrap();
        let expected = algebra.annihilator(&Order::Lex, &|_| true, algebra.one(), &[]).unwrap();
        shaped += usize::from(expected[0].degree() == Some(algebra.degree() as u64));
        if let Some(by_blocks) = by_blocks {
            assert_eq!(by_blocks, expected, "seed {seed}");
            found += 1;
        }
    }
    (shaped, found)
}

#[test]
fn shape_bases_agree_with_elimination() {
    for p in [257, 32003, 2_147_483_647] {
        let (shaped, found) = compare(&SmallPrime::new(p), 60);
        assert!((10..60).contains(&shaped) && 10 * found >= 9 * shaped, "{found} of {shaped} at {p}");
    }
}

#[test]
fn so_they_do_over_wide_fields() {
    let (narrow, wide) = testing::word_fields();
    let counts =
        narrow.iter().map(|field| compare(field, 4)).chain(wide.iter().map(|field| compare(field, 2)));
    let found: usize = counts.map(|(_, found)| found).sum();
    assert!(found > 8, "{found}");
}
