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

/// From within ±p to `0..p`.
#[inline(always)]
fn residue(x: i32, p: i32) -> i32 {
    x.wrapping_add(p & (x >> 31))
}

#[inline(always)]
fn narrow_residue(x: i16, p: i16) -> i16 {
    x.wrapping_add(p & (x >> 15))
}

fn make_wide_multiplier(modulus: &Modulus, cell: &mut Cell) {
    let Modulus { p, inverse, radix_squared } = *modulus;
    for lane in &mut cell.0 {
        let product = i64::from(*lane) * i64::from(radix_squared);
        let multiple = i64::from((product as i32).wrapping_mul(inverse)) * i64::from(p);
        let scaled = residue(((product - multiple) >> 32) as i32, p);
        *lane = if scaled > p / 2 { scaled - p } else { scaled };
    }
}

fn make_narrow_multiplier(modulus: &Modulus, cell: &mut Cell) {
    let Modulus { p, inverse, radix_squared } = *modulus;
    for lane in bytemuck::cast_mut::<Cell, [i16; 32]>(cell) {
        let product = i32::from(*lane) * radix_squared;
        let multiple = i32::from(product.wrapping_mul(inverse) as i16) * p;
        let scaled = residue((product - multiple) >> 16, p);
        *lane = if scaled > p / 2 { scaled - p } else { scaled } as i16;
    }
}

/// Of the lower halves. Every vector unit has this product, and not all have the signed one.
#[inline(always)]
fn product(a: u64, b: u64) -> u64 {
    u64::from(a as u32) * u64::from(b as u32)
}

/// Both factors are raised by p/2 to be unsigned, and each sum starts from what takes that back. It also starts from
/// a multiple of p that makes it positive: below p times the radix for up to four products, and below twice that.
fn eliminate_wide<const K: usize>(
    modulus: &Modulus,
    cells: &mut [Cell],
    operands: &[(u32, &[i32])],
    columns: &[u32],
) {
    const UPPER: u64 = u64::MAX << 32;
    let (p, half) = (modulus.p, modulus.p / 2);
    let [word_p, word_half, inverse] = [p, half, modulus.inverse].map(|a| u64::from(a as u32));
    let start = (word_p << if K <= 4 { 31 } else { 32 }).wrapping_add(K as u64 * word_half * word_half);
    let (mut multipliers, mut starts) = ([[[0; 8]; 2]; K], [[start; 8]; 2]);
    for (sides, &(source, _)) in multipliers.iter_mut().zip(operands) {
        let raised = Cell(cells[source as usize].0.map(|lane| lane + half));
        *sides = [raised.words().map(|word| word & !UPPER), raised.words().map(|word| word >> 32)];
        for (start, &raised) in starts.as_flattened_mut().iter_mut().zip(sides.as_flattened()) {
            *start = start.wrapping_sub(product(raised, word_half));
        }
    }
    let rows: [&[i32]; K] = std::array::from_fn(|k| &operands[k].1[..columns.len()]);
    let (words, mut upper, mut correction) = (opaque_count::<8>(), Cell::ZERO, Cell::ZERO);
    for (position, &column) in columns.iter().enumerate() {
        let values: [u64; K] =
            std::array::from_fn(|k| u64::from(rows[k][position].wrapping_add(half) as u32));
        let excess = values.iter().sum::<u64>().wrapping_mul(word_half);
        for word in 0..words {
            let (mut sums, mut multiples) = ([0; 2], [0; 2]);
            for side in 0..2 {
                sums[side] = starts[side][word].wrapping_sub(excess);
                for k in 0..K {
                    sums[side] = sums[side].wrapping_add(product(multipliers[k][side][word], values[k]));
                }
                multiples[side] = product(product(sums[side], inverse), word_p);
            }
            if K <= 4 {
                upper.words_mut()[word] =
                    sums[0].wrapping_sub(multiples[0]) >> 32 | sums[1].wrapping_sub(multiples[1]);
            } else {
                upper.words_mut()[word] = sums[0] >> 32 | sums[1] & UPPER;
                correction.words_mut()[word] = multiples[0] >> 32 | multiples[1] & UPPER;
            }
        }
        let cell = &mut cells[column as usize].0;
        #[allow(clippy::needless_range_loop, reason = "in this form the loop is vectorised")]
        for lane in 0..2 * words {
            let difference = match K <= 4 {
                true => upper.0[lane],
                false => residue(upper.0[lane].wrapping_sub(p), p).wrapping_sub(correction.0[lane]),
            };
            cell[lane] = residue(cell[lane].wrapping_sub(residue(difference, p)), p);
        }
    }
}

/// The sums are put together from the halves of the products, since those stay in lanes of 16 bits.
fn eliminate_narrow<const K: usize>(
    modulus: &Modulus,
    cells: &mut [Cell],
    operands: &[(u32, &[i32])],
    columns: &[u32],
) {
    let upper_half = |a: i16, b: i16| ((i32::from(a) * i32::from(b)) >> 16) as i16;
    let (p, inverse) = (modulus.p as i16, modulus.inverse as i16);
    let multipliers: [[i16; 32]; K] = std::array::from_fn(|k| bytemuck::cast(cells[operands[k].0 as usize]));
    let rows: [&[i32]; K] = std::array::from_fn(|k| &operands[k].1[..columns.len()]);
    let lanes = opaque_count::<32>();
    for (position, &column) in columns.iter().enumerate() {
        let values: [i16; K] = std::array::from_fn(|k| rows[k][position] as i16);
        let cell = bytemuck::cast_mut::<Cell, [i16; 32]>(&mut cells[column as usize]);
        for lane in 0..lanes {
            let (mut lower, mut upper) = (0u16, 0i16);
            for k in 0..K {
                let next = lower.wrapping_add(multipliers[k][lane].wrapping_mul(values[k]) as u16);
                upper = upper
                    .wrapping_add(upper_half(multipliers[k][lane], values[k]))
                    .wrapping_add((next < lower).into());
                lower = next;
            }
            let correction = upper_half((lower as i16).wrapping_mul(inverse), p);
            let difference = narrow_residue(upper, p).wrapping_sub(narrow_residue(correction, p));
            cell[lane] = narrow_residue(cell[lane].wrapping_sub(narrow_residue(difference, p)), p);
        }
    }
}

/// The compiler would unroll a loop of a known length, and then fails to vectorise it.
#[inline(always)]
fn opaque_count<const N: usize>() -> usize {
    std::hint::black_box(N).min(N) / 8 * 8
}

macro_rules! plain_loops {
    ($make_multiplier:ident, $pass:ident) => {
        Loops {
            make_multiplier: $make_multiplier,
            eliminate: [
                $pass::<1>, $pass::<2>, $pass::<3>, $pass::<4>, $pass::<5>, $pass::<6>, $pass::<7>,
                $pass::<8>,
            ],
            subtract_multiple,
            dot_product,
            dense_sums: None,
            bare_products: None,
        }
    };
}

pub static WIDE: Loops = plain_loops!(make_wide_multiplier, eliminate_wide);
pub static NARROW: Loops = plain_loops!(make_narrow_multiplier, eliminate_narrow);
