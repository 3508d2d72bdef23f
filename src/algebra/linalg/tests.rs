//! The blocked method, in each set of instructions, against the sparse one.

use super::row_field::Search;
use super::*;
use crate::algebra::number::{Domain, FiniteField, SmallPrime, VectorArithmetic, WordField, Words};
use crate::algebra::testing;
use crate::runtime::{Context, Instructions, Random};
use proptest::prelude::*;

/// Runs `check` on a random matrix whose rows share columns and have many dependencies.
fn with_matrix<F: RowField>(seed: u64, field: &F, size: u64, check: impl Fn(&Matrix<'_, F::Element>)) {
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
        let tail: Vec<_> = (0..length).map(|_| field.random(&mut random)).collect();
        (lead as u32, tail, &columns[pattern.end - length..pattern.end])
    };
    let owned: Vec<_> =
        (0..reducer_count).chain((0..distinct).map(|row| row * 7 % width)).map(&mut draw).collect();
    let all: Vec<_> = owned.iter().map(|(lead, tail, columns)| Row { lead: *lead, tail, columns }).collect();
    let rows: Vec<_> =
        (0..1 + random.below(8 * size)).map(|_| all[random.below(all.len() as u64) as usize]).collect();
    check(&Matrix { reducers: &all[..reducer_count], rows: &rows, width, top_degree: None });
}

fn blocked_agrees_with_sparse<F: RowField>(field: &F, seed: u64, size: u64, threads: usize) {
    let context = &Context::default().with_seed(seed).with_threads(threads);
    with_matrix(seed, field, size, |matrix| {
        let (echelon, _) = sparse::echelon(matrix, field, usize::MAX, context).unwrap().unwrap();
        let remainders = sparse::remainders(matrix, field, usize::MAX, context).unwrap().unwrap();
        assert_eq!(sparse::random_echelon(matrix, field, None, context).unwrap(), echelon);
        for instructions in Instructions::available() {
            let (method, context) = (
                field.blocked_method(instructions).unwrap(),
                &context.clone().with_instructions(instructions),
            );
            let some_rows: Vec<u32> = (0..matrix.rows.len() as u32).step_by(5).collect();
            for search in [
                Search::EveryRow,
                Search::Random { rank: None, likely: &[] },
                Search::Random { rank: None, likely: &some_rows },
                Search::Random { rank: Some(echelon.len()), likely: &some_rows[1..] },
            ] {
                assert_eq!(method.echelon(matrix, search, context).unwrap(), echelon);
            }
            if field.bits_of_size() > 30.0 {
                let (found, origins) =
                    method.echelon_and_origins(matrix, (None, &[]), context).unwrap().unwrap();
                assert!(found == echelon && origins.len() == echelon.len());
                let rows: Vec<_> = origins.iter().map(|&row| matrix.rows[row as usize]).collect();
                assert_eq!(rows.len(), echelon.len());
                assert_eq!(
                    Eliminator::new(field, context)
                        .exact_echelon(&Matrix { rows: &rows, ..*matrix }, context)
                        .unwrap(),
                    echelon
                );
            }
            assert_eq!(method.remainders(matrix, context).unwrap(), remainders);
        }
    });
}

proptest! {
    #![proptest_config(crate::algebra::testing::config(60))]

    #[test]
    fn blocks_agree_over_small_primes(
        seed: u64,
        p in prop::sample::select(&[2u32, 3, 32003, 65521, 2_147_483_647]),
        size in prop::sample::select(&[3u64, 30, 200]),
        threads in 1..4usize,
    ) {
        blocked_agrees_with_sparse(&SmallPrime::new(p), seed, size, threads);
    }
}

#[test]
fn blocks_agree_over_two_elements_beyond_one_block() {
    (0..3).for_each(|seed| blocked_agrees_with_sparse(&SmallPrime::new(2), seed, 900, 1 + seed as usize % 2));
}

#[test]
fn blocks_agree_over_fields_of_words() {
    let (narrow, wide) = testing::word_fields();
    (0..).zip(&narrow).for_each(|(seed, field)| blocked_agrees_with_sparse(field, seed, 40, 1));
    (0..).zip(&wide).for_each(|(seed, field)| blocked_agrees_with_sparse(field, seed, 16, 1));
}

/// On rows of every length around the thresholds, with the largest entries among them.
fn rows_agree<const N: usize>(field: &WordField<N>) {
    let random = &mut Random::new(7);
    let largest = if let WordField::Prime(prime) = field {
        prime.neg(&Words::small(1))
    } else {
        field.neg(&field.one())
    };
    for (instructions, length) in
        Instructions::available().flat_map(|set| [0, 3, 31, 45, 420].map(|length| (set, length)))
    {
        let mut row = || {
            (0..=length)
                .map(|_| if random.below(3) == 0 { largest } else { field.random(random) })
                .collect::<Vec<_>>()
        };
        let (mut target, source) = (row(), row());
        let products = target.iter().zip(&source).map(|(a, b)| field.mul(a, b));
        assert_eq!(
            field.dot_product(instructions)(&target, &source),
            products.fold(field.zero(), |sum, a| field.add(&sum, &a))
        );
        let expected: Vec<_> = target
            .iter()
            .zip(&source)
            .map(|(a, b)| field.add(a, &field.neg(&field.mul(b, &source[0]))))
            .collect();
        field.row_subtraction(instructions)(&mut target, &source, &source[0]);
        assert_eq!(target, expected);
    }
}

#[test]
fn row_operations_agree_over_fields_of_words() {
    let (narrow, wide) = testing::word_fields();
    narrow.iter().for_each(rows_agree);
    wide.iter().for_each(rows_agree);
}

/// Powers of a map and combinations of rows, against dot products.
fn dense_products_agree<F: RowField>(field: &F, dense: usize, seed: u64) {
    let (random, size) = (&mut Random::new(seed), 2 * dense + 3);
    let mut vector = || (0..random.below(size as u64 + 1)).map(|_| field.random(random)).collect::<Vec<_>>();
    let images: Vec<_> = (0..size).map(|_| vector()).collect();
    let product = |source: usize| match source.checked_sub(size - dense) {
        None if !source.is_multiple_of(5) => Product::Unit((source + 7).min(size - 1) as u32),
        _ => Product::Dense(&images[source][..]),
    };
    let map: Vec<_> = (0..size).map(product).collect();
    let unit = |place: usize| [vec![field.zero(); place], vec![field.one()]].concat();
    for instructions in Instructions::available() {
        let (method, dot) = (field.blocked_method(instructions).unwrap(), field.dot_product(instructions));
        let mut last_forms: Vec<Vec<F::Element>> = Vec::new();
        let mut listen = |values: &[Vec<F::Element>]| {
            last_forms.push(values.iter().map(|lanes| lanes[method.lanes() - 1].clone()).collect());
            last_forms.len() < 4
        };
        let units: Vec<_> = (0..size).map(unit).collect();
        assert!(method.project_powers(&map, &units, random, &mut listen, &Context::default()).unwrap());
        for pair in last_forms.windows(2) {
            let value = |image: &Product<'_, F::Element>| match *image {
                Product::Unit(target) => pair[0][target as usize].clone(),
                Product::Dense(image) => dot(image, &pair[0]),
            };
            assert!(
                pair[0].iter().any(|a| !field.is_zero(a))
                    && pair[1] == map.iter().map(value).collect::<Vec<_>>()
            );
        }

        let rows: Vec<_> = images.iter().take(11).map(Vec::as_slice).collect();
        for (sum, coefficients) in method.combinations(&rows[..3], &rows).iter().zip(&rows) {
            for (place, found) in sum.iter().enumerate() {
                let column: Vec<_> =
                    rows.iter().map(|row| row.get(place).cloned().unwrap_or_else(|| field.zero())).collect();
                assert_eq!(*found, dot(coefficients, &column));
            }
        }
    }
}

#[test]
fn dense_products_agree_with_and_without_pairs() {
    let (narrow, wide) = testing::word_fields();
    for (seed, dense) in [(1, 4), (2, 50)] {
        for p in [3, 32003, 32771, 2_147_483_647] {
            dense_products_agree(&SmallPrime::new(p), dense, seed);
        }
        [2, 4, 8].iter().for_each(|&at| dense_products_agree(&narrow[at], dense, seed));
        dense_products_agree(&wide[3], dense, seed);
    }
}

/// Rows in two degrees. Those of the top one have a reducer for each of the first few columns.
#[test]
fn leading_rows_span_the_top_degree() {
    let (field, context) = (SmallPrime::new(3), &Context::default());
    for seed in 0..40 {
        let mut random = Random::new(seed);
        let mut draw = |lead: u32| {
            let all =
                (lead + 1..4).chain(20..26).filter(|_| lead < 4).chain(lead.max(3) + 1..20).chain(26..40);
            let columns: Vec<u32> = all.filter(|_| random.below(5) == 0).collect();
            (lead, vec![1; columns.len()], columns)
        };
        let owned: Vec<_> = (0..20).chain((0..12).map(|row| row % 4)).map(&mut draw).collect();
        let all: Vec<_> =
            owned.iter().map(|(lead, tail, columns)| Row { lead: *lead, tail, columns }).collect();
        let matrix = Matrix { reducers: &all[..20], rows: &all[20..], width: 40, top_degree: Some([4, 6]) };
        let found = leading_rows::leading_rows(&matrix, &field, usize::MAX, context).unwrap();
        let leads = |rows: &[Row<'_>]| {
            let (echelon, _) =
                sparse::echelon(&Matrix { rows, ..matrix }, &field, usize::MAX, context).unwrap().unwrap();
            echelon.iter().map(|row| row.columns[0]).collect::<Vec<_>>()
        };
        let expected: Vec<_> = leads(matrix.rows).into_iter().filter(|&column| column < 6).collect();
        assert_eq!(leads(&found.iter().map(|&row| matrix.rows[row as usize]).collect::<Vec<_>>()), expected);
        assert_eq!(found.len(), expected.len());
    }
}
