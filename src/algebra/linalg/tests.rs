//! The blocked method, in each set of instructions, against the sparse one.

use super::kernel::Kernel;
use super::row_field::{BlockedMethod, Search};
use super::*;
use crate::algebra::number::{Domain, SmallPrime};
use crate::runtime::{Context, Instructions, Random};
use proptest::prelude::*;

/// Runs `check` on a random matrix whose rows share columns and have many dependencies.
fn with_matrix(seed: u64, field: SmallPrime, size: u64, check: impl Fn(&Matrix<'_>)) {
    let mut random = Random::new(seed);
    let reducer_count = random.below(size) as usize;
    let width = reducer_count + 1 + random.below(size) as usize;
    let (mut columns, mut patterns) = (Vec::new(), Vec::new());
    for _ in 0..4 {
        let start = columns.len();
        columns.extend((0..width as u32).filter(|_| random.below(3) > 0));
        patterns.push(start..columns.len());
    }
    let distinct = 1 + random.below(size) as usize;
    let mut draw = |lead: usize| {
        let pattern = patterns[random.below(4) as usize].clone();
        let length = columns[pattern.clone()].iter().filter(|&&column| column as usize > lead).count();
        let tail: Vec<i32> = (0..length).map(|_| field.integer(&random.word().into())).collect();
        (lead as u32, tail, &columns[pattern.end - length..pattern.end])
    };
    let owned: Vec<_> =
        (0..reducer_count).chain((0..distinct).map(|row| row * 7 % width)).map(&mut draw).collect();
    let all: Vec<_> = owned.iter().map(|(lead, tail, columns)| Row { lead: *lead, tail, columns }).collect();
    let rows: Vec<_> =
        (0..1 + random.below(8 * size)).map(|_| all[random.below(all.len() as u64) as usize]).collect();
    check(&Matrix { reducers: &all[..reducer_count], rows: &rows, width });
}

proptest! {
    #![proptest_config(crate::algebra::testing::config(60))]

    #[test]
    fn blocked_agrees_with_sparse(
        seed: u64,
        p in prop::sample::select(&[2u32, 3, 32003, 65521, 2_147_483_647]),
        size in prop::sample::select(&[3u64, 30, 200]),
        threads in 1..4usize,
    ) {
        let field = SmallPrime::new(p);
        let context = Context::default().with_seed(seed).with_threads(threads);
        with_matrix(seed, field, size, |matrix| {
            let (echelon, _) = sparse::echelon(matrix, &field, usize::MAX, &context).unwrap().unwrap();
            let remainders = sparse::remainders(matrix, &field, usize::MAX, &context).unwrap().unwrap();
            for instructions in Instructions::available() {
                let kernel = Kernel::new(field, instructions);
                for search in [Search::EveryRow, Search::Random(None), Search::Random(Some(echelon.len()))] {
                    assert_eq!(kernel.echelon(matrix, search, &context).unwrap(), echelon);
                }
                if p > 1 << 30 {
                    let origins = kernel.independent_rows(matrix, echelon.len(), &context).unwrap();
                    let rows: Vec<_> = origins.iter().map(|&row| matrix.rows[row as usize]).collect();
                    assert_eq!(rows.len(), echelon.len());
                    assert_eq!(Eliminator::new(&field, &context).exact_echelon(&Matrix { rows: &rows, ..*matrix }, &context).unwrap(), echelon);
                }
                assert_eq!(kernel.remainders(matrix, &context).unwrap(), remainders);
            }
        });
    }
}
