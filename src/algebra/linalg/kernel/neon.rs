//! Lanes in NEON.
//!
//! Its products widen the lower half of a vector, so the even lanes or the odd ones are gathered there. The compiler
//! joins each product with its addition.

use super::loops::{self, Lanes, compile_lanewise, compile_loops, lanes};
use super::{Cell, DenseSums, Loops, Moduli, Modulus, Passes, portable};
use crate::algebra::number::SmallPrime;
use bytemuck::cast;
use std::arch::aarch64::*;

pub static WIDE: Loops = compile_loops!("neon", Wide, 4);
pub static NARROW: Loops = compile_loops!("neon", Narrow, 4);
pub static LANEWISE: Passes = compile_lanewise!("neon", Wide, 4);

lanes!(Wide: int32x4_t {
    splat(value: i32) = vdupq_n_s32(value);
    add(a, b) = vaddq_s32(a, b);
    sub(a, b) = vsubq_s32(a, b);
    min_unsigned(a, b) = cast(vminq_u32(cast(a), cast(b)));
    even(a) = vuzp1q_s32(a, a);
    odd(a) = vuzp2q_s32(a, a);
    broadcast(residue: i32) = vdupq_n_s32(residue);
    product(a, b) = cast(vmull_s32(vget_low_s32(a), vget_low_s32(b)));
    add_products(a, b) = cast(vaddq_s64(cast(a), cast(b)));
    carry(a) = cast(vshrq_n_u64::<32>(cast(a)));
    upper(even, odd) = vtrn2q_s32(even, odd);
    correction(even, odd, inverse, p) = {
        // The instruction gives the upper half of twice the product.
        vshrq_n_s32::<1>(vqdmulhq_s32(vmulq_s32(vtrn1q_s32(even, odd), inverse), p))
    };
});

lanes!(Narrow: int16x8_t {
    splat(value: i32) = vdupq_n_s16(value as i16);
    add(a, b) = vaddq_s16(a, b);
    sub(a, b) = vsubq_s16(a, b);
    min_unsigned(a, b) = cast(vminq_u16(cast(a), cast(b)));
    even(a) = vuzp1q_s16(a, a);
    odd(a) = vuzp2q_s16(a, a);
    broadcast(residue: i32) = vdupq_n_s16(residue as i16);
    product(a, b) = cast(vmull_s16(vget_low_s16(a), vget_low_s16(b)));
    add_products(a, b) = cast(vaddq_s32(cast(a), cast(b)));
    carry(a) = cast(vshrq_n_u64::<32>(cast(a)));
    upper(even, odd) = vtrn2q_s16(even, odd);
    correction(even, odd, inverse, p) =
        vshrq_n_s16::<1>(vqdmulhq_s16(vmulq_s16(vtrn1q_s16(even, odd), inverse), p));
});
