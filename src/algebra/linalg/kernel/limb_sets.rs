//! Limbs in AVX-512, AVX2, NEON and plain integers, and the sizes that each is compiled for.

use super::limbs::{LimbLoops, Limbs, compile_limb_loops};
use crate::runtime::{InstructionSet, Instructions};
use std::any::Any;
#[cfg(target_arch = "aarch64")]
use std::arch::aarch64::*;
#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;

/// Implements [`Limbs`] by one expression a method. Arguments are vectors unless they say otherwise.
macro_rules! limbs {
    (@kind $vector:ty) => { $vector };
    (@kind $vector:ty, $kind:ty) => { $kind };
    ($name:ident: $vector:ty, $bits:literal bits, splits: $splits:literal {
        $($method:ident($($argument:ident $(: $kind:ty)?),*) $(-> $result:ty)? = $body:expr;)*
    }) => {
        pub struct $name;

        impl Limbs for $name {
            type Vector = $vector;
            const BITS: usize = $bits;
            const SPLITS: bool = $splits;

            $(
                #[inline(always)]
                #[allow(unused_unsafe)]
                unsafe fn $method($($argument: limbs!(@kind $vector $(, $kind)?)),*) -> limbs!(@kind $vector $(, $result)?) {
                    // SAFETY: the caller vouches for the instructions.
                    unsafe { $body }
                }
            )*
        }
    };
}

#[cfg(target_arch = "x86_64")]
limbs!(Fused: __m512i, 52 bits, splits: true {
    splat(value: u64) = _mm512_set1_epi64(value as i64);
    add(a, b) = _mm512_add_epi64(a, b);
    sub(a, b) = _mm512_sub_epi64(a, b);
    and(a, b) = _mm512_and_si512(a, b);
    or(a, b) = _mm512_or_si512(a, b);
    shift_left(a, bits: usize) = _mm512_sllv_epi64(a, Self::splat(bits as u64));
    shift_right(a, bits: usize) = _mm512_srlv_epi64(a, Self::splat(bits as u64));
    add_low(sum, a, b) = _mm512_madd52lo_epu64(sum, a, b);
    add_high(sum, a, b) = _mm512_madd52hi_epu64(sum, a, b);
    any_top_bit(a) -> bool = _mm512_test_epi64_mask(a, Self::splat(1 << 63)) != 0;
});

#[cfg(target_arch = "x86_64")]
limbs!(Avx2: __m256i, 28 bits, splits: false {
    splat(value: u64) = _mm256_set1_epi64x(value as i64);
    add(a, b) = _mm256_add_epi64(a, b);
    sub(a, b) = _mm256_sub_epi64(a, b);
    and(a, b) = _mm256_and_si256(a, b);
    or(a, b) = _mm256_or_si256(a, b);
    shift_left(a, bits: usize) = _mm256_sllv_epi64(a, Self::splat(bits as u64));
    shift_right(a, bits: usize) = _mm256_srlv_epi64(a, Self::splat(bits as u64));
    add_low(sum, a, b) = _mm256_add_epi64(sum, _mm256_mul_epu32(a, b));
    add_high(sum, _a, _b) = sum;
    any_top_bit(a) -> bool = _mm256_movemask_pd(_mm256_castsi256_pd(a)) != 0;
});

#[cfg(target_arch = "aarch64")]
limbs!(Neon: uint64x2_t, 28 bits, splits: false {
    splat(value: u64) = vdupq_n_u64(value);
    add(a, b) = vaddq_u64(a, b);
    sub(a, b) = vsubq_u64(a, b);
    and(a, b) = vandq_u64(a, b);
    or(a, b) = vorrq_u64(a, b);
    shift_left(a, bits: usize) = vshlq_u64(a, vdupq_n_s64(bits as i64));
    shift_right(a, bits: usize) = vshlq_u64(a, vdupq_n_s64(-(bits as i64)));
    add_low(sum, a, b) = vmlal_u32(sum, vmovn_u64(a), vmovn_u64(b));
    add_high(sum, _a, _b) = sum;
    any_top_bit(a) -> bool = (vgetq_lane_u64::<0>(a) | vgetq_lane_u64::<1>(a)) >> 63 == 1;
});

limbs!(Plain: u64, 28 bits, splits: false {
    splat(value: u64) = value;
    add(a, b) = a.wrapping_add(b);
    sub(a, b) = a.wrapping_sub(b);
    and(a, b) = a & b;
    or(a, b) = a | b;
    shift_left(a, bits: usize) = a << bits;
    shift_right(a, bits: usize) = a >> bits;
    add_low(sum, a, b) = sum + u64::from(a as u32) * u64::from(b as u32);
    add_high(sum, _a, _b) = sum;
    any_top_bit(a) -> bool = a >> 63 == 1;
});

/// The loops for primes of 64, 128 and 256 bits.
struct Sizes(LimbLoops<1>, LimbLoops<4>, LimbLoops<4>);

#[cfg(target_arch = "x86_64")]
static FUSED: Sizes = Sizes(
    compile_limb_loops!(
        #[target_feature(enable = "avx512f,avx512ifma")]
        Fused,
        1,
        2,
        3,
        1,
        8
    ),
    compile_limb_loops!(
        #[target_feature(enable = "avx512f,avx512ifma")]
        Fused,
        4,
        3,
        5
    ),
    compile_limb_loops!(
        #[target_feature(enable = "avx512f,avx512ifma")]
        Fused,
        4,
        5,
        10
    ),
);

#[cfg(target_arch = "x86_64")]
static AVX2: Sizes = Sizes(
    compile_limb_loops!(
        #[target_feature(enable = "avx2")]
        Avx2,
        1,
        3,
        5
    ),
    compile_limb_loops!(
        #[target_feature(enable = "avx2")]
        Avx2,
        4,
        5,
        9
    ),
    compile_limb_loops!(
        #[target_feature(enable = "avx2")]
        Avx2,
        4,
        10,
        19
    ),
);

#[cfg(target_arch = "aarch64")]
static NEON: Sizes = Sizes(
    compile_limb_loops!(Neon, 1, 3, 5),
    compile_limb_loops!(Neon, 4, 5, 9),
    compile_limb_loops!(Neon, 4, 10, 19),
);

static PLAIN: Sizes = Sizes(
    compile_limb_loops!(Plain, 1, 3, 5),
    compile_limb_loops!(Plain, 4, 5, 9),
    compile_limb_loops!(Plain, 4, 10, 19),
);

/// The loops for a prime of so many bits, in one word or in four.
pub fn loops_for<const N: usize>(bits: usize, instructions: Instructions) -> &'static LimbLoops<N> {
    let Sizes(word, half, whole) = match instructions.set() {
        #[cfg(target_arch = "x86_64")]
        InstructionSet::Avx512 if is_x86_feature_detected!("avx512ifma") => &FUSED,
        #[cfg(target_arch = "x86_64")]
        InstructionSet::Avx512 | InstructionSet::Avx2 => &AVX2,
        #[cfg(target_arch = "aarch64")]
        InstructionSet::Neon => &NEON,
        InstructionSet::Portable => &PLAIN,
    };
    let loops: &'static dyn Any = if N == 1 {
        word
    } else if bits <= 128 {
        half
    } else {
        whole
    };
    loops.downcast_ref().expect("residues have one word or four")
}
