//! Lanes in AVX-512 and AVX2.
//!
//! Wide lanes multiply their low 32 bits. Narrow lanes use the 16-bit multiply-add, with the high
//! half of each multiplier cleared so that only the low halves count.

use super::Instructions;
use super::loops::{Lanes, Loops, compile_loops};
use std::arch::x86_64::*;

pub fn detect() -> impl Iterator<Item = Instructions> {
    let avx2 = is_x86_feature_detected!("avx2");
    let avx512 = is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512dq")
        && is_x86_feature_detected!("avx512vl");
    let avx512 = avx512.then_some(Instructions { name: "avx512", wide: &WIDE_512, narrow: &NARROW_512 });
    let avx2 = avx2.then_some(Instructions { name: "avx2", wide: &WIDE_256, narrow: &NARROW_256 });
    avx512.into_iter().chain(avx2)
}

static WIDE_512: Loops = compile_loops!(
    #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl")]
    Wide512,
    2,
    settle_wide
);
static NARROW_512: Loops = compile_loops!(
    #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl")]
    Narrow512,
    2,
    settle_narrow
);
static WIDE_256: Loops = compile_loops!(
    #[target_feature(enable = "avx2")]
    Wide256,
    4,
    settle_wide
);
static NARROW_256: Loops = compile_loops!(
    #[target_feature(enable = "avx2")]
    Narrow256,
    4,
    settle_narrow
);

/// Implements [`Lanes`] by one expression a method.
macro_rules! lanes {
    ($name:ident: $vector:ty { $(fn $method:ident($($argument:ident: $kind:ty),*) $body:block)* }) => {
        struct $name;

        impl Lanes for $name {
            type Vector = $vector;

            $(
                #[inline(always)]
                unsafe fn $method($($argument: $kind),*) -> $vector {
                    // SAFETY: the caller vouches for the instructions.
                    unsafe { $body }
                }
            )*
        }
    };
}

lanes!(Wide512: __m512i {
    fn splat(value: i64) { _mm512_set1_epi64(value) }
    fn broadcast(residue: i32) { _mm512_set1_epi32(residue) }
    fn subtract_product(from: __m512i, a: __m512i, b: __m512i) { _mm512_sub_epi64(from, _mm512_mul_epi32(a, b)) }
    fn fold(lanes: __m512i, square: __m512i) {
        _mm512_mask_add_epi64(_mm512_sub_epi64(lanes, square), _mm512_movepi64_mask(lanes), lanes, square)
    }
});

lanes!(Narrow512: __m512i {
    fn splat(value: i64) { _mm512_set1_epi32(value as i32) }
    fn broadcast(residue: i32) { _mm512_set1_epi32(residue) }
    fn multiplier(settled: __m512i) { _mm512_and_si512(settled, _mm512_set1_epi32(0xffff)) }
    fn subtract_product(from: __m512i, a: __m512i, b: __m512i) { _mm512_sub_epi32(from, _mm512_madd_epi16(a, b)) }
    fn fold(lanes: __m512i, square: __m512i) {
        _mm512_mask_add_epi32(_mm512_sub_epi32(lanes, square), _mm512_movepi32_mask(lanes), lanes, square)
    }
});

lanes!(Wide256: __m256i {
    fn splat(value: i64) { _mm256_set1_epi64x(value) }
    fn broadcast(residue: i32) { _mm256_set1_epi32(residue) }
    fn subtract_product(from: __m256i, a: __m256i, b: __m256i) { _mm256_sub_epi64(from, _mm256_mul_epi32(a, b)) }
    fn fold(lanes: __m256i, square: __m256i) {
        let negated = _mm256_castsi256_pd(_mm256_sub_epi64(_mm256_setzero_si256(), square));
        let step = _mm256_blendv_pd(negated, _mm256_castsi256_pd(square), _mm256_castsi256_pd(lanes));
        _mm256_add_epi64(lanes, _mm256_castpd_si256(step))
    }
});

lanes!(Narrow256: __m256i {
    fn splat(value: i64) { _mm256_set1_epi32(value as i32) }
    fn broadcast(residue: i32) { _mm256_set1_epi32(residue) }
    fn multiplier(settled: __m256i) { _mm256_and_si256(settled, _mm256_set1_epi32(0xffff)) }
    fn subtract_product(from: __m256i, a: __m256i, b: __m256i) { _mm256_sub_epi32(from, _mm256_madd_epi16(a, b)) }
    // A zero lane stays zero, which keeps the bound as well.
    fn fold(lanes: __m256i, square: __m256i) { _mm256_sub_epi32(lanes, _mm256_sign_epi32(square, lanes)) }
});
