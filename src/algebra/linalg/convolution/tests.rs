//! Products by transforms against the schoolbook ones, in each set of instructions.

use super::*;
use crate::algebra::number::multiprecision::Nat;
use crate::algebra::number::primes::is_prime;
use crate::algebra::number::{Domain, FiniteField, Ints, VectorArithmetic, convolution_by_dots};
use crate::algebra::testing;
use crate::runtime::Random;

/// Around the sizes at which a transform doubles, wraps around, or leaves the cache.
const LENGTHS: [[usize; 2]; 9] =
    [[1, 1], [1, 40], [16, 17], [17, 17], [130, 128], [160, 161], [161, 161], [5, 600], [2100, 2300]];

fn contexts() -> impl Iterator<Item = Context> {
    Instructions::available().map(|instructions| Context::default().with_instructions(instructions))
}

#[test]
fn the_primes_are_prime() {
    assert!(PRIMES.iter().all(|&p| is_prime(&p.into()) && p >> (PRIME_BITS - 10) == 1023));
}

#[test]
fn products_modulo_small_primes() {
    let random = &mut Random::new(15);
    for (context, p) in
        contexts().flat_map(|context| [2, 3, 32003, 1_048_583, 2_147_483_647].map(|p| (context.clone(), p)))
    {
        let field = &SmallPrime::new(p);
        for (lengths, extreme) in LENGTHS.into_iter().zip([false, true].into_iter().cycle()) {
            let [f, g] = lengths.map(|length| {
                (0..length)
                    .map(|_| if extreme { p as i32 / 2 } else { field.random(random) })
                    .collect::<Vec<_>>()
            });
            for g in [&g, &f] {
                let expected = convolution_by_dots(&f, g, &field.dot_product(context.instructions()));
                assert_eq!(product_modulo(field, &f, g, &context), Ok(expected), "{p} {lengths:?}");
            }
        }
    }
}

#[test]
fn products_of_integers() {
    let random = &mut Random::new(15);
    for (seed, context) in std::iter::repeat_with(contexts).flatten().take(120).enumerate() {
        let draw = |length: usize| {
            let bits = [1, 20, 23, 45, 62, 63, 64, 127, 200, 700][random.below(10) as usize];
            let largest = Int::from(Nat::ones(bits));
            let coefficient = |_| match seed % 5 {
                0 => largest.clone(),
                1 => -&largest,
                _ => {
                    Ints.integer(&random.below_big(&(num_bigint::BigUint::from(2u8) << bits)).into())
                        - &largest
                }
            };
            (0..length).map(coefficient).collect::<Vec<_>>()
        };
        let [f, g] = LENGTHS[seed % 8].map(draw);
        let found = IntegerProduct::new(&f, &g, &context).and_then(|product| product.map(&|a| a, &context));
        assert_eq!(
            found,
            Ok(convolution_by_dots(&f, &g, &Ints.dot_product(context.instructions()))),
            "seed {seed}"
        );
    }
}

#[test]
fn products_over_fields_of_words() {
    fn agree<F: FiniteField>(field: &F) {
        let (random, context) = (&mut Random::new(1), &Context::default());
        for lengths in [[3, 70], [90, 70]] {
            let [f, g] = lengths.map(|length| (0..length).map(|_| field.random(random)).collect::<Vec<_>>());
            assert_eq!(
                field.convolution(&f, &g, context),
                convolution_by_dots(&f, &g, &field.dot_product(context.instructions()))
            );
        }
    }

    let (narrow, wide) = testing::word_fields();
    narrow.iter().for_each(agree);
    wide.iter().for_each(agree);
}
