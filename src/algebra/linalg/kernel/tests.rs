//! Each set of instructions against 128-bit arithmetic.

use super::*;
use crate::algebra::number::{Field, Lanes, VectorArithmetic, WordField, Words};
use proptest::prelude::*;

const PRIMES: [u32; 8] = [2, 3, 251, 32003, 32749, 32771, 1_073_741_827, 2_147_483_647];

fn centred(value: i128, p: u32) -> i32 {
    let (p, residue) = (i128::from(p), value.rem_euclid(p.into()));
    (if residue > p / 2 { residue - p } else { residue }) as i32
}

/// Mostly the extreme residues, since those are the ones that could overflow a lane.
fn residue(random: &mut Random, p: u32) -> i32 {
    let any = random.word().into();
    centred([any, (p / 2).into(), (p / 2).into(), (p / 2 + 1).into(), 0][random.below(5) as usize], p)
}

proptest! {
    #![proptest_config(crate::algebra::testing::config(300))]

    #[test]
    fn long_sums_match_plain_arithmetic(seed: u64, p in prop::sample::select(&PRIMES[5..]), extreme: bool) {
        let (field, random) = (SmallPrime::new(p), &mut Random::new(seed));
        let length = BATCH * random.below(40) as usize;
        let mut draw = || if extreme { p as i32 / 2 } else { residue(random, p) };
        let lanes: Vec<Lanes<i32>> = (0..=length).map(|_| std::array::from_fn(|_| draw())).collect();
        let entries: Vec<i32> = (0..length * DENSE_WIDTH).map(|_| draw()).collect();
        let sum = |factor: &dyn Fn(usize) -> i32, lane: usize| {
            centred((0..length).map(|k| i128::from(lanes[k][lane]) * i128::from(factor(k))).sum(), p)
        };
        for instructions in Instructions::available() {
            let pairs: Vec<_> = (0..length as u32).map(|k| [k, k + 1]).collect();
            let expected = std::array::from_fn(|lane| sum(&|k| lanes[k + 1][lane], lane));
            prop_assert_eq!(field.sum_of_products(&lanes, &pairs, 16, instructions), expected);
            let (kernel, mut cells) = (Kernel::new(field, instructions), [Cell::ZERO; DENSE_WIDTH]);
            if kernel.dense_width().is_some() {
                kernel.subtract_dense(&mut cells, &lanes.iter().copied().map(Cell).collect::<Vec<_>>(), &entries);
                let minus_radix = field.integer(&(-1i64 << 32).into());
                for (column, cell) in cells.iter().enumerate() {
                    let expected = sum(&|k| entries[k * DENSE_WIDTH + column], column * 5);
                    prop_assert_eq!(field.mul(&kernel.lane(cell, column * 5), &minus_radix), expected);
                }
            }
        }
    }

    #[test]
    fn elimination_matches_plain_arithmetic(seed: u64, p in prop::sample::select(&PRIMES[1..]), count in 1..=BATCH) {
        for instructions in Instructions::available() {
            let mut random = Random::new(seed);
            let kernel = Kernel::new(SmallPrime::new(p), instructions);
            let mut cells = vec![Cell::ZERO; BATCH + 5];
            let mut plain = vec![vec![0i128; kernel.lanes()]; cells.len()];
            for (cell, plain) in cells.iter_mut().zip(&mut plain) {
                for (lane, plain) in plain.iter_mut().enumerate() {
                    // Divided by the radix, so that it is the multiplier that comes out extreme.
                    let radix = kernel.field.integer(&(1u64 << (512 / kernel.lanes())).into());
                    *plain = kernel.field.div(&residue(&mut random, p), &radix).into();
                    kernel.set_lane(cell, lane, *plain as i32);
                }
            }
            cells[..BATCH].iter_mut().for_each(|cell| kernel.make_multiplier(cell));
            let columns = [BATCH as u32 + 3, BATCH as u32, BATCH as u32 + 1, BATCH as u32 + 4];
            let rows: Vec<Vec<i32>> = (0..count).map(|_| columns.map(|_| residue(&mut random, p)).to_vec()).collect();
            let operands: Vec<(u32, &[i32])> = (0..).zip(rows.iter().map(Vec::as_slice)).collect();
            for _ in 0..20 {
                kernel.eliminate(&mut cells, &operands, &columns);
                for &(source, values) in &operands {
                    for (&column, &value) in columns.iter().zip(values) {
                        let multipliers = plain[source as usize].clone();
                        for (entry, multiplier) in plain[column as usize].iter_mut().zip(multipliers) {
                            *entry -= multiplier * i128::from(value);
                        }
                    }
                }
            }
            for (cell, plain) in cells.iter().zip(&plain).skip(BATCH) {
                let expected: Vec<i32> = plain.iter().map(|&value| centred(value, p)).collect();
                prop_assert_eq!(!cell.is_zero(), expected.iter().any(|&value| value != 0));
                let found: Vec<i32> = (0..kernel.lanes()).map(|lane| kernel.lane(cell, lane)).collect();
                prop_assert_eq!(found, expected, "{}", instructions.name());
            }
        }
    }

    #[test]
    fn lanes_with_primes_of_their_own_match_plain_arithmetic(seed: u64, count in 1..=BATCH) {
        let random = &mut Random::new(seed);
        let primes: Lanes<u32> = std::array::from_fn(|_| PRIMES[1 + random.below(7) as usize]);
        let fields = primes.map(SmallPrime::new);
        // Divided by the radix, so that it is the packed entries that come out extreme.
        let mut draw = || fields.map(|field| field.div(&residue(random, field.modulus()), &field.reduce(1 << 32)));
        let (start, factors) = (draw(), Vec::from_iter((0..count).map(|_| [draw(), draw()])));
        let expected: Lanes<Vec<i32>> = std::array::from_fn(|lane| {
            let sum: i128 = factors.iter().map(|[a, b]| i128::from(a[lane]) * i128::from(b[lane])).sum();
            let inverse = if start[lane] == 0 { 0 } else { fields[lane].inverse(&start[lane]) };
            vec![inverse, centred(i128::from(start[lane]) - sum, primes[lane])]
        });
        for instructions in Instructions::available() {
            let kernel = LanewiseKernel::new(&fields, instructions);
            let pack = |lanes: &Lanes<i32>| kernel.pack(lanes.each_ref().map(std::slice::from_ref))[0];
            let packed: Vec<_> = factors.iter().map(|pair| pair.each_ref().map(pack)).collect();
            let operands: Vec<_> = packed.iter().map(|pair| (pair[0], &pair[1..])).collect();
            let mut cells = vec![kernel.inverse(&pack(&start)), pack(&start)];
            kernel.eliminate(&mut cells, &operands, &[1]);
            prop_assert_eq!(&kernel.unpack(cells), &expected, "{}", instructions.name());
        }
    }

    #[test]
    fn row_operations_match_plain_arithmetic(seed: u64, p in prop::sample::select(&PRIMES), length in 0..70usize) {
        for instructions in Instructions::available() {
            let mut random = Random::new(seed);
            let mut row = || (0..length).map(|_| residue(&mut random, p)).collect::<Vec<_>>();
            let (mut target, source) = (row(), row());
            let factor = residue(&mut random, p);
            let plain = |(&a, &b): (&i32, &i32)| centred(i128::from(a) - i128::from(factor) * i128::from(b), p);
            let expected: Vec<i32> = target.iter().zip(&source).map(plain).collect();
            let sum = target.iter().zip(&source).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum();
            prop_assert_eq!(Kernel::new(SmallPrime::new(p), instructions).dot_product(&target, &source), centred(sum, p));
            let (field, mut products) = (SmallPrime::new(p), target.clone());
            crate::algebra::number::VectorArithmetic::multiply_pairwise(&field, &mut products, &source, instructions);
            prop_assert!(products.into_iter().eq(target.iter().zip(&source).map(|(&a, &b)| centred(i128::from(a) * i128::from(b), p))));
            Kernel::new(SmallPrime::new(p), instructions).subtract_multiple(&mut target, &source, factor);
            prop_assert_eq!(target, expected, "{}", instructions.name());
        }
    }
}

#[test]
fn random_lanes_are_centred_and_reach_every_residue() {
    for p in [3, 7] {
        let kernel = Kernel::new(SmallPrime::new(p), Instructions::best());
        let (mut random, mut cell) = (Random::new(5), Cell::ZERO);
        let mut seen = std::collections::BTreeSet::new();
        for _ in 0..10 {
            kernel.random_multiplier(&mut cell, &mut random);
            seen.extend((0..kernel.lanes()).map(|lane| kernel.lane(&cell, lane)));
        }
        assert_eq!(seen, (0..p).map(|value| centred(value.into(), p)).collect());
    }
}

fn sums_never_overflow<const N: usize>(field: &WordField<N>) {
    let WordField::Prime(prime) = field else { return };
    let largest = prime.neg(&Words::small(1));
    for instructions in Instructions::available() {
        let kernel = WideKernel::new(prime, instructions);
        let mut cells = vec![Cell::ZERO; 2 * kernel.stride()];
        let lanes: Vec<_> =
            (0..WIDE_LANES as u64).map(|lane| field.random_element(&mut Random::new(lane))).collect();
        lanes.iter().enumerate().for_each(|(lane, a)| kernel.set_lane(&mut cells, lane, a));
        kernel.make_multiplier(&mut cells);
        // Enough products to fill the spare bits of every kind of limb.
        let (row, count) = (vec![largest; 1500], field.integer(&(1500 * BATCH).into()));
        kernel.eliminate(&mut cells, &[(0, &row[..]); BATCH], &[1; 1500]);
        let sums = &mut cells[kernel.stride()..];
        kernel.settle(sums);
        for (lane, a) in lanes.iter().enumerate() {
            assert_eq!(kernel.lane(sums, lane), field.neg(&field.mul(&field.mul(a, &largest), &count)));
        }
        let row = vec![largest; 1500 * BATCH];
        assert_eq!(kernel.dot_product(&row, &row), field.mul(&field.mul(&largest, &largest), &count));
    }
}

#[test]
fn wide_sums_never_overflow() {
    let below = |bits: u32, less: u32| (num_bigint::BigUint::from(1u8) << bits) - less;
    sums_never_overflow(&WordField::<1>::prime(&below(64, 59)).unwrap());
    [below(128, 159), below(256, 189)]
        .iter()
        .for_each(|p| sums_never_overflow(&WordField::<4>::prime(p).unwrap()));
}
