//! The product of many long integers modulo an odd one, by Montgomery's method with a factor in each lane.
#![allow(
    clippy::needless_range_loop,
    reason = "plain loops unroll, and closures would lose the instructions"
)]
#![cfg_attr(not(any(target_arch = "x86_64", target_arch = "aarch64")), allow(unused))]

use super::limb_sets;
use super::limbs::Limbs;
use crate::algebra::number::limbs::word_inverse;
use crate::algebra::number::multiprecision::{Int, Nat, Word};
use crate::runtime::{InstructionSet, Instructions};
use bytemuck::Zeroable;

/// So many limbs of a factor are applied in one pass.
const BLOCK: usize = 8;
/// After so many passes for each factor, a limb of the sum holds 128 products and must pass on its carry.
const PASSES_TO_CARRY: usize = 8;

/// The product of the magnitudes, times some power of 2, modulo `modulus` but not always below it. `None` without vector
/// instructions.
pub fn scaled_product(factors: &[&Int], modulus: &Nat, instructions: Instructions) -> Option<Nat> {
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx512f,avx512ifma")]
    unsafe fn fused(factors: &[&Int], modulus: &Nat) -> Nat {
        // SAFETY: the caller vouches for the instructions.
        unsafe { product::<limb_sets::Fused>(factors, modulus) }
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    unsafe fn avx2(factors: &[&Int], modulus: &Nat) -> Nat {
        // SAFETY: as above.
        unsafe { product::<limb_sets::Avx2>(factors, modulus) }
    }

    // SAFETY: only detection makes an `Instructions`.
    match instructions.set() {
        #[cfg(target_arch = "x86_64")]
        InstructionSet::Avx512 if is_x86_feature_detected!("avx512ifma") => {
            Some(unsafe { fused(factors, modulus) })
        }
        #[cfg(target_arch = "x86_64")]
        InstructionSet::Avx512 | InstructionSet::Avx2 => Some(unsafe { avx2(factors, modulus) }),
        #[cfg(target_arch = "aarch64")]
        InstructionSet::Neon => Some(unsafe { product::<limb_sets::Neon>(factors, modulus) }),
        InstructionSet::Portable => None,
    }
}

/// Cuts a number into limbs of so many bits, which go to every `lanes`-th place.
fn spread(words: &[Word], bits: usize, limbs: &mut [u64], lanes: usize) {
    let (mut words, mut held, mut count) = (words.iter(), 0u128, 0);
    for limb in limbs.iter_mut().step_by(lanes) {
        while count < bits {
            held |= u128::from(words.next().copied().unwrap_or(0)) << count;
            count += Word::BITS as usize;
        }
        (*limb, held, count) = (held as u64 & ((1 << bits) - 1), held >> bits, count - bits);
    }
}

/// The inverse of [`spread`].
fn joined(limbs: &[u64], bits: usize, lanes: usize) -> Nat {
    let (mut bytes, mut held, mut count) = (Vec::new(), 0u64, 0);
    for limb in limbs.iter().step_by(lanes).chain([&0]) {
        (held, count) = (held | limb << count, count + bits);
        while count >= 8 {
            bytes.push(held as u8);
            (held, count) = (held >> 8, count - 8);
        }
    }
    Nat::from_le_bytes(&bytes)
}

/// Adds a block of limbs times a number, which has a block of zeros on either side.
#[inline(always)]
unsafe fn add_block<V: Limbs>(sum: &mut [V::Vector], number: &[V::Vector], block: &[V::Vector; BLOCK]) {
    // SAFETY: the caller vouches for the instructions.
    unsafe {
        let mut high = V::splat(0);
        for (limb, window) in sum.iter_mut().zip(number[1..].array_windows::<BLOCK>()) {
            let mut low = *limb;
            let carried = std::mem::replace(&mut high, V::splat(0));
            for k in 0..BLOCK {
                low = V::add_low(low, window[BLOCK - 1 - k], block[k]);
                high = V::add_high(high, window[BLOCK - 1 - k], block[k]);
            }
            *limb = V::add(low, carried);
        }
    }
}

/// Leaves all limbs but the last within their bits.
#[inline(always)]
unsafe fn carry<V: Limbs>(sum: &mut [V::Vector]) {
    // SAFETY: the caller vouches for the instructions.
    unsafe {
        for place in 1..sum.len() {
            sum[place] = V::add(sum[place], V::shift_right(sum[place - 1], V::BITS));
            sum[place - 1] = V::and(sum[place - 1], V::splat((1 << V::BITS) - 1));
        }
    }
}

/// Multiplies `total` by `factor` over the radix. It and the modulus are padded as for [`add_block`].
#[inline(always)]
unsafe fn multiply<V: Limbs>(
    total: &mut [V::Vector],
    factor: &[V::Vector],
    (modulus, negated_inverse): (&[V::Vector], u64),
    sum: &mut [V::Vector],
) {
    let length = factor.len();
    // SAFETY: the caller vouches for the instructions.
    unsafe {
        let (zero, mask) = (V::splat(0), V::splat((1 << V::BITS) - 1));
        let negated_inverse = V::and(V::splat(negated_inverse), mask);
        sum.fill(zero);
        for (pass, block) in factor.as_chunks::<BLOCK>().0.iter().enumerate() {
            let sum = &mut sum[pass * BLOCK..][..length + BLOCK + 1];
            add_block::<V>(sum, total, block);
            let (mut lowest, mut quotients) = ([zero; BLOCK + 1], [zero; BLOCK]);
            lowest[..BLOCK].copy_from_slice(&sum[..BLOCK]);
            for k in 0..BLOCK {
                quotients[k] = V::and(V::add_low(zero, V::and(lowest[k], mask), negated_inverse), mask);
                for place in k..BLOCK {
                    lowest[place] = V::add_low(lowest[place], modulus[BLOCK + place - k], quotients[k]);
                    lowest[place + 1] =
                        V::add_high(lowest[place + 1], modulus[BLOCK + place - k], quotients[k]);
                }
                lowest[k + 1] = V::add(lowest[k + 1], V::shift_right(lowest[k], V::BITS));
            }
            add_block::<V>(sum, modulus, &quotients);
            let carries_all = (pass + 1) % PASSES_TO_CARRY == 0 || (pass + 1) * BLOCK == length;
            carry::<V>(if carries_all { sum } else { &mut sum[..=BLOCK] });
        }
    }
    total[BLOCK..][..length].copy_from_slice(&sum[length..][..length]);
}

#[inline(always)]
unsafe fn product<V: Limbs>(factors: &[&Int], modulus: &Nat) -> Nat {
    let (lanes, zero) = (size_of::<V::Vector>() / 8, V::Vector::zeroed());
    let words = factors.iter().map(|n| n.as_sign_words().1.len()).fold(modulus.as_words().len(), usize::max);
    // With two bits to spare, the total stays below twice the longest.
    let length = (words * Word::BITS as usize + 2).div_ceil(V::BITS).next_multiple_of(BLOCK);
    let (mut total, mut padded) = (vec![zero; length + 2 * BLOCK], vec![zero; length + 2 * BLOCK]);
    let (mut factor, mut sum) = (vec![zero; length], vec![zero; 2 * length + 1]);
    let load = |vectors: &mut [V::Vector], lane: usize, words: &[Word]| {
        spread(words, V::BITS, &mut bytemuck::cast_slice_mut(&mut vectors[..length])[lane..], lanes);
    };
    let words_of = |at: usize| factors.get(at).map_or(&[1][..], |n| n.as_sign_words().1);
    for lane in 0..lanes {
        load(&mut padded[BLOCK..], lane, modulus.as_words());
        load(&mut total[BLOCK..], lane, words_of(lane));
    }
    let inverse = word_inverse(bytemuck::cast_slice(&padded[BLOCK..])[0]);
    let turns = factors.len().div_ceil(lanes).max(1);
    for turn in 1..turns + lanes.ilog2() as usize {
        if turn < turns {
            (0..lanes).for_each(|lane| load(&mut factor, lane, words_of(turn * lanes + lane)));
        } else {
            // At the end the lanes multiply each other, in pairs.
            let totals: &[u64] = bytemuck::cast_slice(&total[BLOCK..]);
            let limbs: &mut [u64] = bytemuck::cast_slice_mut(&mut factor);
            limbs.iter_mut().enumerate().for_each(|(at, limb)| *limb = totals[at ^ 1 << (turn - turns)]);
        }
        // SAFETY: the caller vouches for the instructions.
        unsafe { multiply::<V>(&mut total, &factor, (&padded, inverse.wrapping_neg()), &mut sum) };
    }
    joined(bytemuck::cast_slice(&total[BLOCK..]), V::BITS, lanes)
}

#[test]
fn long_products_match_plain_arithmetic() {
    for (bits, count) in [(64, 1), (384, 9), (448, 17), (1000, 3), (4480, 11)] {
        // Limbs of all ones make the largest sums. Modulo 2^bits - 1, a power of 2 only rotates the bits.
        let modulus = (Nat::ONE << bits) - Nat::ONE;
        let factor = |at: usize| match at % 3 {
            0 => Int::from(&modulus - Nat::from(at + 3)),
            _ => Int::from(-7).pow(bits * (at + 20) / 80),
        };
        let factors: Vec<Int> = (0..count).map(factor).collect();
        let plain = factors.iter().fold(Nat::ONE, |product, n| product * n.clone().into_parts().1 % &modulus);
        for instructions in Instructions::available() {
            let Some(product) = scaled_product(&Vec::from_iter(&factors), &modulus, instructions) else {
                continue;
            };
            let mut rotations =
                std::iter::successors(Some(product % &modulus), |n| Some((n << 1) % &modulus));
            assert!(
                rotations.by_ref().take(bits).any(|n| n == plain),
                "{bits} bits, {}",
                instructions.name()
            );
        }
    }
}
