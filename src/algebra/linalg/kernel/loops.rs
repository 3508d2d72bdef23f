//! The vector loops, written once. [`compile_loops`] compiles them for one set of instructions.

use super::{BATCH, Cell, DENSE_WIDTH, DenseSums, Moduli, Modulus, prefetch};
use bytemuck::Pod;

/// Arithmetic on a vector of lanes. Products take twice the width, so they come as two vectors,
/// of the even lanes and of the odd ones. To call a method, the processor must have its instructions.
pub trait Lanes {
    type Vector: Pod;

    unsafe fn splat(value: i32) -> Self::Vector;
    unsafe fn add(a: Self::Vector, b: Self::Vector) -> Self::Vector;
    unsafe fn sub(a: Self::Vector, b: Self::Vector) -> Self::Vector;
    unsafe fn min_unsigned(a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The even lanes, and the odd ones, as `product` takes them first.
    unsafe fn even(a: Self::Vector) -> Self::Vector;
    unsafe fn odd(a: Self::Vector) -> Self::Vector;
    /// A centred residue, as `product` takes it second.
    unsafe fn broadcast(residue: i32) -> Self::Vector;
    unsafe fn product(a: Self::Vector, b: Self::Vector) -> Self::Vector;
    unsafe fn add_products(a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The upper half of each wide product, as an unsigned one.
    unsafe fn carry(a: Self::Vector) -> Self::Vector;
    /// The upper halves of products, back in their lanes.
    unsafe fn upper(even: Self::Vector, odd: Self::Vector) -> Self::Vector;
    /// The upper halves of the multiples of p that have the same lower halves as these products.
    unsafe fn correction(
        even: Self::Vector,
        odd: Self::Vector,
        inverse: Self::Vector,
        p: Self::Vector,
    ) -> Self::Vector;
}

/// Implements [`Lanes`] by one expression a method. Arguments are vectors unless they say otherwise.
macro_rules! lanes {
    (@kind $vector:ty) => { $vector };
    (@kind $vector:ty, $kind:ty) => { $kind };
    ($name:ident: $vector:ty { $($method:ident($($argument:ident $(: $kind:ty)?),*) = $body:expr;)* }) => {
        struct $name;

        impl Lanes for $name {
            type Vector = $vector;

            $(
                #[inline(always)]
                #[allow(unused_unsafe)]
                unsafe fn $method($($argument: lanes!(@kind $vector $(, $kind)?)),*) -> $vector {
                    // SAFETY: the caller vouches for the instructions.
                    unsafe { $body }
                }
            )*
        }
    };
}

/// From within ±p to `0..p`: a negative lane is huge as an unsigned one.
#[inline(always)]
unsafe fn residue<L: Lanes>(x: L::Vector, p: L::Vector) -> L::Vector {
    // SAFETY: the caller vouches for the instructions.
    unsafe { L::min_unsigned(x, L::add(x, p)) }
}

#[inline(always)]
pub unsafe fn make_multiplier<L: Lanes, const V: usize>(modulus: &Modulus, cell: &mut Cell) {
    // SAFETY: the caller vouches for the instructions.
    unsafe {
        let (p, inverse, half) = (L::splat(modulus.p), L::splat(modulus.inverse), L::splat(modulus.p / 2));
        let radix_squared = L::broadcast(modulus.radix_squared);
        for lanes in bytemuck::cast_mut::<Cell, [L::Vector; V]>(cell) {
            let (even, odd) =
                (L::product(L::even(*lanes), radix_squared), L::product(L::odd(*lanes), radix_squared));
            let scaled = residue::<L>(L::sub(L::upper(even, odd), L::correction(even, odd, inverse, p)), p);
            *lanes = L::sub(residue::<L>(L::sub(L::add(scaled, half), p), p), half);
        }
    }
}

/// `K` operands on cells of `V` vectors.
#[inline(always)]
pub unsafe fn eliminate<L: Lanes, const V: usize, const K: usize>(
    modulus: &Modulus,
    cells: &mut [Cell],
    operands: &[(u32, &[i32])],
    columns: &[u32],
) {
    // SAFETY: the caller vouches for the instructions. Each row is cut to the length of `columns`
    // here, so that the loop need not check every one of them again for every entry.
    unsafe {
        let (p, inverse) = (L::splat(modulus.p), L::splat(modulus.inverse));
        let mut multipliers = [[[p; 2]; K]; V];
        let mut rows: [&[i32]; K] = [&[]; K];
        for k in 0..K {
            let (source, values) = operands[k];
            let source: &[L::Vector; V] = bytemuck::cast_ref(&cells[source as usize]);
            for v in 0..V {
                multipliers[v][k] = [L::even(source[v]), L::odd(source[v])];
            }
            rows[k] = &values[..columns.len()];
        }
        for (position, &column) in columns.iter().enumerate() {
            let cell: &mut [L::Vector; V] = bytemuck::cast_mut(&mut cells[column as usize]);
            let mut sums = [[L::splat(0); 2]; V];
            for k in 0..K {
                let value = L::broadcast(*rows[k].get_unchecked(position));
                for v in 0..V {
                    let [even, odd] = multipliers[v][k];
                    sums[v] = [
                        L::add_products(sums[v][0], L::product(even, value)),
                        L::add_products(sums[v][1], L::product(odd, value)),
                    ];
                }
            }
            for (lanes, [even, odd]) in cell.iter_mut().zip(sums) {
                let (upper, correction) = (L::upper(even, odd), L::correction(even, odd, inverse, p));
                // The upper half of k products is within ±kp/8, and the correction within ±p/2.
                let sum = if K <= 4 {
                    L::sub(upper, correction)
                } else {
                    L::sub(residue::<L>(upper, p), residue::<L>(correction, p))
                };
                *lanes = residue::<L>(L::sub(*lanes, residue::<L>(sum, p)), p);
            }
        }
    }
}

/// As [`eliminate`], with a prime for each lane, a cell for each value, and centred residues. For wide lanes only.
#[inline(always)]
pub unsafe fn eliminate_lanewise<L: Lanes, const V: usize, const K: usize>(
    moduli: &Moduli,
    cells: &mut [Cell],
    operands: &[(Cell, &[Cell])],
    columns: &[u32],
) {
    let vectors = bytemuck::cast_ref::<Cell, [L::Vector; V]>;
    // SAFETY: as in `eliminate`.
    unsafe {
        let (p, half, zero) = (vectors(&moduli.p), vectors(&moduli.half), L::splat(0));
        let (mut multipliers, mut primes, mut inverses) =
            ([[[zero; 2]; K]; V], [[zero; 2]; V], [[zero; 2]; V]);
        let rows: [&[Cell]; K] = std::array::from_fn(|k| &operands[k].1[..columns.len()]);
        for v in 0..V {
            let inverse = vectors(&moduli.inverse)[v];
            (primes[v], inverses[v]) = ([L::even(p[v]), L::odd(p[v])], [L::even(inverse), L::odd(inverse)]);
            for (sides, (multiplier, _)) in multipliers[v].iter_mut().zip(operands) {
                *sides = [L::even(vectors(multiplier)[v]), L::odd(vectors(multiplier)[v])];
            }
        }
        for (position, &column) in columns.iter().enumerate() {
            let cell: &mut [L::Vector; V] = bytemuck::cast_mut(&mut cells[column as usize]);
            for v in 0..V {
                let (mut even, mut odd, p) = (zero, zero, p[v]);
                for k in 0..K {
                    let value = vectors(rows[k].get_unchecked(position))[v];
                    even = L::add_products(even, L::product(multipliers[v][k][0], L::even(value)));
                    odd = L::add_products(odd, L::product(multipliers[v][k][1], L::odd(value)));
                }
                let correction = L::upper(
                    L::product(L::even(L::product(L::even(even), inverses[v][0])), primes[v][0]),
                    L::product(L::even(L::product(L::even(odd), inverses[v][1])), primes[v][1]),
                );
                let sum = if K <= 4 {
                    L::sub(L::upper(even, odd), correction)
                } else {
                    L::sub(residue::<L>(L::upper(even, odd), p), residue::<L>(correction, p))
                };
                let raised = L::sub(L::add(cell[v], half[v]), residue::<L>(sum, p));
                cell[v] = L::sub(residue::<L>(raised, p), half[v]);
            }
        }
    }
}

/// Sums of any length stay in registers, unreduced. That of each batch is made positive by a bias, and goes into one
/// total that wraps and one of its upper half. For wide lanes only.
#[inline(always)]
pub unsafe fn dense_sums<L: Lanes, const V: usize>(multipliers: &[Cell], entries: &[i32]) -> DenseSums {
    /// So many entries ahead, the next ones arrive from memory in time.
    const AHEAD: usize = 512;
    let mut sums = [[[Cell::ZERO; 2]; 2]; DENSE_WIDTH];
    let batches = entries.as_chunks::<{ BATCH * DENSE_WIDTH }>().0;
    // SAFETY: the caller vouches for the instructions.
    unsafe {
        for v in 0..V {
            let mut totals = [[[L::splat(0); 2]; 2]; DENSE_WIDTH];
            for (number, (batch, multipliers)) in
                batches.iter().zip(multipliers.as_chunks::<BATCH>().0).enumerate()
            {
                if let Some(ahead) = batches.get(number + AHEAD / batch.len()) {
                    prefetch(&ahead[0]);
                    prefetch(&ahead[16]);
                }
                let mut products = [[L::splat(i32::MIN); 2]; DENSE_WIDTH];
                for k in 0..BATCH {
                    let lanes = bytemuck::cast_ref::<Cell, [L::Vector; V]>(&multipliers[k])[v];
                    let halves = [L::even(lanes), L::odd(lanes)];
                    for column in 0..DENSE_WIDTH {
                        let value = L::broadcast(batch[k * DENSE_WIDTH + column]);
                        for half in 0..2 {
                            products[column][half] =
                                L::add_products(products[column][half], L::product(halves[half], value));
                        }
                    }
                }
                for column in 0..DENSE_WIDTH {
                    for half in 0..2 {
                        let ([wrapped, upper], sum) = (totals[column][half], products[column][half]);
                        totals[column][half] =
                            [L::add_products(wrapped, sum), L::add_products(upper, L::carry(sum))];
                    }
                }
            }
            for (cell, total) in sums
                .as_flattened_mut()
                .as_flattened_mut()
                .iter_mut()
                .zip(totals.as_flattened().as_flattened())
            {
                bytemuck::cast_mut::<Cell, [L::Vector; V]>(cell)[v] = *total;
            }
        }
    }
    sums
}

/// As many multiply-adds as `eliminate` does with a full batch, and nothing else. Each sum is
/// also the next factor, so that none can be moved out of the loop, and the chains overlap.
#[inline(always)]
pub unsafe fn bare_products<L: Lanes, const V: usize>(cells: &mut [Cell], values: &[i32]) {
    let vectors: &mut [L::Vector] = bytemuck::cast_slice_mut(cells);
    // The factors and sums must all fit the registers: 32 in AVX-512, where V is 1, and 16 in AVX2.
    let chains = 16 / V;
    let mut sums: [L::Vector; 16] = std::array::from_fn(|chain| vectors[chain]);
    for &value in values {
        for _ in 0..V * V {
            for sum in &mut sums[..chains] {
                // SAFETY: the caller vouches for the instructions.
                *sum = unsafe { L::add_products(*sum, L::product(*sum, L::broadcast(value))) };
            }
        }
    }
    vectors[..16].copy_from_slice(&sums);
}

/// The `Loops` for a type of [`Lanes`], with `$vectors` vectors a cell.
macro_rules! compile_loops {
    ($features:literal, $lanes:ty, $vectors:literal) => {{
        #[target_feature(enable = $features)]
        unsafe fn make_multiplier(modulus: &Modulus, cell: &mut Cell) {
            // SAFETY: the caller vouches for the instructions.
            unsafe { loops::make_multiplier::<$lanes, $vectors>(modulus, cell) }
        }

        #[target_feature(enable = $features)]
        unsafe fn pass<const K: usize>(
            modulus: &Modulus,
            cells: &mut [Cell],
            operands: &[(u32, &[i32])],
            columns: &[u32],
        ) {
            // SAFETY: the caller vouches for the instructions.
            unsafe { loops::eliminate::<$lanes, $vectors, K>(modulus, cells, operands, columns) }
        }

        #[target_feature(enable = $features)]
        unsafe fn subtract_multiple(field: &SmallPrime, target: &mut [i32], source: &[i32], factor: i32) {
            portable::subtract_multiple(field, target, source, factor);
        }

        #[target_feature(enable = $features)]
        unsafe fn dot_product(field: &SmallPrime, a: &[i32], b: &[i32]) -> i32 {
            portable::dot_product(field, a, b)
        }

        #[target_feature(enable = $features)]
        unsafe fn bare_products(cells: &mut [Cell], values: &[i32]) {
            // SAFETY: the caller vouches for the instructions.
            unsafe { loops::bare_products::<$lanes, $vectors>(cells, values) }
        }

        #[target_feature(enable = $features)]
        unsafe fn dense_sums(multipliers: &[Cell], entries: &[i32]) -> DenseSums {
            // SAFETY: the caller vouches for the instructions.
            unsafe { loops::dense_sums::<$lanes, $vectors>(multipliers, entries) }
        }

        let eliminate =
            [pass::<1>, pass::<2>, pass::<3>, pass::<4>, pass::<5>, pass::<6>, pass::<7>, pass::<8>];
        Loops {
            make_multiplier,
            eliminate,
            subtract_multiple,
            dot_product,
            dense_sums: Some(dense_sums),
            bare_products: Some(bare_products),
        }
    }};
}

/// The `Passes` for a type of wide [`Lanes`].
macro_rules! compile_lanewise {
    ($features:literal, $lanes:ty, $vectors:literal) => {{
        #[target_feature(enable = $features)]
        unsafe fn pass<const K: usize>(
            moduli: &Moduli,
            cells: &mut [Cell],
            operands: &[(Cell, &[Cell])],
            columns: &[u32],
        ) {
            // SAFETY: the caller vouches for the instructions.
            unsafe { loops::eliminate_lanewise::<$lanes, $vectors, K>(moduli, cells, operands, columns) }
        }

        [pass::<1>, pass::<2>, pass::<3>, pass::<4>, pass::<5>, pass::<6>, pass::<7>, pass::<8>]
    }};
}

pub(super) use {compile_lanewise, compile_loops, lanes};
