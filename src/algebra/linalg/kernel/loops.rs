//! The inner loops, written once. [`compile_loops`] compiles them for one set of instructions.

use super::{BATCH, Cell};
use crate::algebra::coeff::SmallPrime;
use bytemuck::Pod;

type Eliminate = unsafe fn(&SmallPrime, &mut [Cell], &[(u32, &[i32])], &[u32]);

/// To call one of these, the processor must have the instructions it was compiled for.
pub struct Loops {
    pub settle: unsafe fn(&SmallPrime, &mut Cell) -> bool,
    /// By the number of operands, from one.
    pub eliminate: [Eliminate; BATCH],
    pub subtract_multiple: unsafe fn(&SmallPrime, &mut [i32], &[i32], i32),
}

/// Arithmetic on a vector of lanes. To call a method, the processor must have its instructions.
pub trait Lanes {
    type Vector: Pod;

    /// The value in every lane.
    unsafe fn splat(value: i64) -> Self::Vector;
    /// A residue in every lane, in the form that `subtract_product` takes second.
    unsafe fn broadcast(residue: i32) -> Self::Vector;
    /// Settled lanes, in the form that `subtract_product` takes first.
    #[inline(always)]
    unsafe fn multiplier(settled: Self::Vector) -> Self::Vector {
        settled
    }
    unsafe fn subtract_product(from: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Adds `square` to the negative lanes and subtracts it from the others.
    unsafe fn fold(lanes: Self::Vector, square: Self::Vector) -> Self::Vector;
}

/// `K` operands on cells of `V` vectors.
#[inline(always)]
pub unsafe fn eliminate<L: Lanes, const V: usize, const K: usize>(
    field: &SmallPrime,
    cells: &mut [Cell],
    operands: &[(u32, &[i32])],
    columns: &[u32],
) {
    // SAFETY: the caller vouches for the instructions. Each row is cut to the length of `columns`
    // here, so that the loop need not check every one of them again for every entry.
    unsafe {
        let square = L::splat(field.square());
        let mut multipliers = [[square; V]; K];
        let mut rows: [&[i32]; K] = [&[]; K];
        for k in 0..K {
            let (source, values) = operands[k];
            let settled: &[L::Vector; V] = bytemuck::cast_ref(&cells[source as usize]);
            for v in 0..V {
                multipliers[k][v] = L::multiplier(settled[v]);
            }
            rows[k] = &values[..columns.len()];
        }
        for (position, &column) in columns.iter().enumerate() {
            let cell: &mut [L::Vector; V] = bytemuck::cast_mut(&mut cells[column as usize]);
            let mut sums = *cell;
            for k in 0..K {
                let value = L::broadcast(*rows[k].get_unchecked(position));
                for v in 0..V {
                    sums[v] = L::subtract_product(sums[v], multipliers[k][v], value);
                    if k % 4 == 3 || k == K - 1 {
                        sums[v] = L::fold(sums[v], square);
                    }
                }
            }
            *cell = sums;
        }
    }
}

#[inline(always)]
pub fn settle_wide(field: &SmallPrime, cell: &mut Cell) -> bool {
    let (field, mut any) = (*field, 0);
    for lane in cell.wide_mut() {
        // Two 32-bit conversions, since AVX2 has none of 64 bits. The lowest bit can be spared.
        let (high, low) = ((*lane >> 32) as i32, (*lane as u32 >> 1) as i32);
        let estimate = f64::from(high) * 4_294_967_296.0 + f64::from(low) * 2.0;
        let residue = field.reduce_estimated(*lane as i32, estimate);
        any |= residue;
        *lane = residue.into();
    }
    any != 0
}

#[inline(always)]
pub fn settle_narrow(field: &SmallPrime, cell: &mut Cell) -> bool {
    let (field, mut any) = (*field, 0);
    for lane in &mut cell.0 {
        *lane = field.reduce_estimated(*lane, f64::from(*lane));
        any |= *lane;
    }
    any != 0
}

#[inline(always)]
pub fn subtract_multiple(field: &SmallPrime, target: &mut [i32], source: &[i32], factor: i32) {
    let field = *field;
    for (entry, &value) in target.iter_mut().zip(source) {
        let estimate = f64::from(*entry) - f64::from(factor) * f64::from(value);
        *entry = field.reduce_estimated(entry.wrapping_sub(factor.wrapping_mul(value)), estimate);
    }
}

/// The [`Loops`] for a type of [`Lanes`], with `$vectors` vectors a cell.
macro_rules! compile_loops {
    ($(#[$features:meta])* $lanes:ty, $vectors:literal, $settle:ident) => {{
        use crate::algebra::coeff::SmallPrime;
        use crate::algebra::linalg::kernel::{Cell, loops};

        $(#[$features])*
        unsafe fn settle(field: &SmallPrime, cell: &mut Cell) -> bool {
            loops::$settle(field, cell)
        }

        $(#[$features])*
        unsafe fn pass<const K: usize>(field: &SmallPrime, cells: &mut [Cell], operands: &[(u32, &[i32])], columns: &[u32]) {
            // SAFETY: the caller vouches for the instructions.
            unsafe { loops::eliminate::<$lanes, $vectors, K>(field, cells, operands, columns) }
        }

        $(#[$features])*
        unsafe fn subtract_multiple(field: &SmallPrime, target: &mut [i32], source: &[i32], factor: i32) {
            loops::subtract_multiple(field, target, source, factor);
        }

        let eliminate = [pass::<1>, pass::<2>, pass::<3>, pass::<4>, pass::<5>, pass::<6>, pass::<7>, pass::<8>];
        loops::Loops { settle, eliminate, subtract_multiple }
    }};
}

pub(super) use compile_loops;
