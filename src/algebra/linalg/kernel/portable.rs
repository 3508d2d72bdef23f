//! The loops in plain integers, for any processor. The compiler vectorises them where it can.

use super::{BATCH, Cell, Loops, Modulus};
use crate::algebra::number::{LANES, Lanes, SmallPrime};

/// Plain code, which the compiler vectorises for the instructions of its caller.
#[inline(always)]
pub fn subtract_multiple(field: &SmallPrime, target: &mut [i32], source: &[i32], factor: i32) {
    // Shoup's method: the quotient of a product by p, to within one, is a product by this.
    let (field, p) = (*field, field.modulus());
    let factor = field.unsigned(factor);
    let scaled = (u64::from(factor) << 32) / u64::from(p);
    let unsigned = |x: i32| (x as u32).min((x as u32).wrapping_add(p));
    for (entry, &value) in target.iter_mut().zip(source) {
        let value = unsigned(value);
        let quotient = ((u64::from(value) * u64::from(scaled as u32)) >> 32) as u32;
        let product = value.wrapping_mul(factor).wrapping_sub(quotient.wrapping_mul(p));
        *entry = field.centre(unsigned(*entry).wrapping_sub(product.min(product.wrapping_sub(p))) as i32);
    }
}

/// Plain code again, on pairs of residues as words. Each sum of a batch of products gets a bias that makes it positive,
/// and goes into one total that wraps and one of its upper half.
#[inline(always)]
pub fn dot_product(field: &SmallPrime, a: &[i32], b: &[i32]) -> i32 {
    const WORDS: usize = 4;
    let length = a.len().min(b.len());
    let [(a, own), (b, others)] = [a, b].map(|row| row[..length].as_chunks::<{ WORDS * BATCH }>());
    let (mut wrapped, mut upper) = ([0i64; WORDS], [0i64; WORDS]);
    for (a, b) in a.iter().zip(b) {
        let [a, b]: [[[i64; WORDS]; BATCH / 2]; 2] = [bytemuck::cast(*a), bytemuck::cast(*b)];
        for word in 0..WORDS {
            let mut sum = i64::MIN;
            for pair in 0..BATCH / 2 {
                let (x, y) = (a[pair][word], b[pair][word]);
                sum = sum.wrapping_add(i64::from(x as i32) * i64::from(y as i32) + (x >> 32) * (y >> 32));
            }
            wrapped[word] = wrapped[word].wrapping_add(sum);
            upper[word] += (sum as u64 >> 32) as i64;
        }
        // The body is made of vectors already.
        std::hint::black_box(());
    }
    let (mut wrapped, mut upper) = (
        wrapped.into_iter().fold(0, i64::wrapping_add),
        upper.into_iter().sum::<i64>() - (((WORDS * a.len()) as i64) << 31),
    );
    for (&a, &b) in own.iter().zip(others) {
        let product = i64::from(a) * i64::from(b);
        (wrapped, upper) = (wrapped.wrapping_add(product), upper + (product >> 32));
    }
    // Below 2^16 the sum has not wrapped.
    match field.modulus() < 1 << 16 {
        true => field.reduce(wrapped),
        false => field.reduce((i64::from(field.reduce(upper)) << 32) + wrapped.wrapping_sub(upper << 32)),
    }
}

/// Adding this leaves the nearest integer in the low bits.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// Floating point gives the quotient of each product by p, and wrapping words the remainder.
#[inline(always)]
pub fn multiply_pairwise(field: &SmallPrime, values: &mut [i32], factors: &[i32]) {
    let (field, p) = (*field, field.modulus() as i32);
    let reciprocal = 1.0 / f64::from(p);
    for (a, &b) in values.iter_mut().zip(factors) {
        let quotient = (f64::from(*a) * f64::from(b) * reciprocal + ROUNDER).to_bits() as i32;
        *a = field.centre(a.wrapping_mul(b).wrapping_sub(quotient.wrapping_mul(p)));
    }
}

/// In the same way, for sums of products.
#[inline(always)]
pub fn sum_of_products(field: &SmallPrime, values: &[Lanes<i32>], pairs: &[[u32; 2]]) -> Lanes<i32> {
    /// The rounding errors of so many products stay far below p.
    const RUN: usize = 256;
    let (field, p) = (*field, field.modulus() as i32);
    let (reciprocal, mut sums) = (1.0 / f64::from(p), [0; LANES]);
    for run in pairs.chunks(RUN) {
        let mut approximate = sums.map(f64::from);
        for &[a, b] in run {
            let (a, b) = (&values[a as usize], &values[b as usize]);
            for lane in 0..LANES {
                approximate[lane] += f64::from(a[lane]) * f64::from(b[lane]);
            }
            for lane in 0..LANES {
                sums[lane] = a[lane].wrapping_mul(b[lane]).wrapping_add(sums[lane]);
            }
        }
        for lane in 0..LANES {
            let quotient = (approximate[lane] * reciprocal + ROUNDER).to_bits() as i32;
            sums[lane] = field.centre(sums[lane].wrapping_sub(quotient.wrapping_mul(p)));
        }
    }
    sums
}

macro_rules! plain_loops {
    ($lane:ty, $double:ty, $lanes:literal) => {{
        /// A sum of products divided by the radix, in `0..p`.
        #[inline(always)]
        fn reduce(modulus: &Modulus, sum: $double) -> $lane {
            let p = modulus.p as $lane;
            let multiple =
                <$double>::from((sum as $lane).wrapping_mul(modulus.inverse as $lane)) * <$double>::from(p);
            let upper = |product: $double| residue((product >> <$lane>::BITS) as $lane, p);
            residue(upper(sum) - upper(multiple), p)
        }

        #[inline(always)]
        fn residue(x: $lane, p: $lane) -> $lane {
            x + (p & (x >> (<$lane>::BITS - 1)))
        }

        fn make_multiplier(modulus: &Modulus, cell: &mut Cell) {
            let p = modulus.p as $lane;
            for lane in bytemuck::cast_mut::<Cell, [$lane; $lanes]>(cell) {
                let scaled = reduce(modulus, <$double>::from(*lane) * modulus.radix_squared as $double);
                *lane = if scaled > p / 2 { scaled - p } else { scaled };
            }
        }

        fn eliminate(modulus: &Modulus, cells: &mut [Cell], operands: &[(u32, &[i32])], columns: &[u32]) {
            let mut multipliers = [[0; $lanes]; BATCH];
            for (multiplier, &(source, _)) in multipliers.iter_mut().zip(operands) {
                *multiplier = bytemuck::cast::<Cell, [$lane; $lanes]>(cells[source as usize]);
            }
            for (position, &column) in columns.iter().enumerate() {
                let mut sums: [$double; $lanes] = [0; $lanes];
                for (multiplier, (_, values)) in multipliers.iter().zip(operands) {
                    let value = <$double>::from(values[position] as $lane);
                    sums.iter_mut()
                        .zip(multiplier)
                        .for_each(|(sum, &lane)| *sum += <$double>::from(lane) * value);
                }
                for (lane, sum) in bytemuck::cast_mut::<Cell, [$lane; $lanes]>(&mut cells[column as usize])
                    .iter_mut()
                    .zip(sums)
                {
                    *lane = residue(*lane - reduce(modulus, sum), modulus.p as $lane);
                }
            }
        }

        Loops {
            make_multiplier,
            eliminate: [eliminate; BATCH],
            subtract_multiple,
            dot_product,
            dense_sums: None,
            bare_products: None,
        }
    }};
}

pub static WIDE: Loops = plain_loops!(i32, i64, 16);
pub static NARROW: Loops = plain_loops!(i16, i32, 32);
