//! Lanes in AVX-512 and AVX2.
//!
//! Wide lanes use the multiply of the low 32 bits of each 64. Narrow lanes use the multiply-add of
//! pairs of 16 bits, with one of each pair cleared.

use super::loops::{self, Lanes, compile_lanewise, compile_loops, lanes};
use super::{Cell, DenseSums, Loops, Moduli, Modulus, Passes, portable};
use crate::algebra::number::SmallPrime;
use std::arch::x86_64::*;

pub static WIDE_512: Loops = compile_loops!("avx512f,avx512bw", Wide512, 1);
pub static NARROW_512: Loops = compile_loops!("avx512f,avx512bw", Narrow512, 1);
pub static WIDE_256: Loops = compile_loops!("avx2", Wide256, 2);
pub static NARROW_256: Loops = compile_loops!("avx2", Narrow256, 2);
pub static LANEWISE_512: Passes = compile_lanewise!("avx512f,avx512bw", Wide512, 1);
pub static LANEWISE_256: Passes = compile_lanewise!("avx2", Wide256, 2);

lanes!(Wide512: __m512i {
    splat(value: i32) = _mm512_set1_epi32(value);
    add(a, b) = _mm512_add_epi32(a, b);
    sub(a, b) = _mm512_sub_epi32(a, b);
    min_unsigned(a, b) = _mm512_min_epu32(a, b);
    even(a) = a;
    odd(a) = _mm512_srli_epi64::<32>(a);
    broadcast(residue: i32) = _mm512_set1_epi32(residue);
    product(a, b) = _mm512_mul_epi32(a, b);
    add_products(a, b) = _mm512_add_epi64(a, b);
    carry(a) = _mm512_srli_epi64::<32>(a);
    upper(even, odd) = _mm512_mask_shuffle_epi32::<0b11_11_01_01>(odd, 0x5555, even);
    correction(even, odd, inverse, p) =
        Self::upper(Self::product(_mm512_mul_epu32(even, inverse), p), Self::product(_mm512_mul_epu32(odd, inverse), p));
});

lanes!(Narrow512: __m512i {
    splat(value: i32) = _mm512_set1_epi16(value as i16);
    add(a, b) = _mm512_add_epi16(a, b);
    sub(a, b) = _mm512_sub_epi16(a, b);
    min_unsigned(a, b) = _mm512_min_epu16(a, b);
    even(a) = _mm512_and_si512(a, _mm512_set1_epi32(0xffff));
    odd(a) = _mm512_srli_epi32::<16>(a);
    broadcast(residue: i32) = _mm512_set1_epi32(residue);
    product(a, b) = _mm512_madd_epi16(a, b);
    add_products(a, b) = _mm512_add_epi32(a, b);
    carry(a) = _mm512_srli_epi64::<32>(a);
    upper(even, odd) = _mm512_mask_blend_epi16(0xaaaa_aaaa, _mm512_srli_epi32::<16>(even), odd);
    correction(even, odd, inverse, p) = {
        let lower = _mm512_mask_blend_epi16(0xaaaa_aaaa, even, _mm512_slli_epi32::<16>(odd));
        _mm512_mulhi_epi16(_mm512_mullo_epi16(lower, inverse), p)
    };
});

lanes!(Wide256: __m256i {
    splat(value: i32) = _mm256_set1_epi32(value);
    add(a, b) = _mm256_add_epi32(a, b);
    sub(a, b) = _mm256_sub_epi32(a, b);
    min_unsigned(a, b) = _mm256_min_epu32(a, b);
    even(a) = a;
    odd(a) = _mm256_srli_epi64::<32>(a);
    broadcast(residue: i32) = _mm256_set1_epi32(residue);
    product(a, b) = _mm256_mul_epi32(a, b);
    add_products(a, b) = _mm256_add_epi64(a, b);
    carry(a) = _mm256_srli_epi64::<32>(a);
    upper(even, odd) = _mm256_blend_epi32::<0xaa>(_mm256_srli_epi64::<32>(even), odd);
    correction(even, odd, inverse, p) =
        Self::upper(Self::product(_mm256_mul_epu32(even, inverse), p), Self::product(_mm256_mul_epu32(odd, inverse), p));
});

lanes!(Narrow256: __m256i {
    splat(value: i32) = _mm256_set1_epi16(value as i16);
    add(a, b) = _mm256_add_epi16(a, b);
    sub(a, b) = _mm256_sub_epi16(a, b);
    min_unsigned(a, b) = _mm256_min_epu16(a, b);
    even(a) = _mm256_and_si256(a, _mm256_set1_epi32(0xffff));
    odd(a) = _mm256_srli_epi32::<16>(a);
    broadcast(residue: i32) = _mm256_set1_epi32(residue);
    product(a, b) = _mm256_madd_epi16(a, b);
    add_products(a, b) = _mm256_add_epi32(a, b);
    carry(a) = _mm256_srli_epi64::<32>(a);
    upper(even, odd) = _mm256_blend_epi16::<0xaa>(_mm256_srli_epi32::<16>(even), odd);
    correction(even, odd, inverse, p) = {
        let lower = _mm256_blend_epi16::<0xaa>(even, _mm256_slli_epi32::<16>(odd));
        _mm256_mulhi_epi16(_mm256_mullo_epi16(lower, inverse), p)
    };
});
