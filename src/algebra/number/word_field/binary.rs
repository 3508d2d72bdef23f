//! GF(2^k), whose elements have a bit for each power of the generator.

use super::Words;
use crate::runtime::Random;

#[derive(Clone, Debug, PartialEq)]
pub struct BinaryExtension<const N: usize> {
    pub degree: usize,
    /// The modulus without its leading term, which is the generator to the power `degree`.
    pub tail: Words<N>,
}

impl<const N: usize> BinaryExtension<N> {
    /// From the lower coefficients of a monic irreducible polynomial. `None` if they do not fit.
    pub fn new(tail: &[i32]) -> Option<Self> {
        (tail.len() <= 64 * N).then(|| Self { degree: tail.len(), tail: Self::pack(tail) })
    }

    pub fn pack(digits: &[i32]) -> Words<N> {
        let mut packed = Words::ZERO;
        (0..)
            .zip(digits)
            .for_each(|(place, &digit)| packed.0[place / 64] |= (digit as u64 & 1) << (place % 64));
        packed
    }

    #[inline(always)]
    pub fn times_generator(&self, a: Words<N>) -> Words<N> {
        let top = Words::power_of_two(self.degree - 1);
        let overflows = a.bit(self.degree - 1);
        (a ^ top.masked(overflows)).shifted_left(1) ^ self.tail.masked(overflows)
    }

    pub fn mul(&self, a: &Words<N>, b: &Words<N>) -> Words<N> {
        if N > 1 && self.degree <= 64 {
            let narrow = BinaryExtension::<1> { degree: self.degree, tail: Words([self.tail.0[0]]) };
            return Words::small(narrow.mul(&Words([a.0[0]]), &Words([b.0[0]])).0[0]);
        }
        (0..b.bits()).rev().fold(Words::ZERO, |sum, place| self.times_generator(sum) ^ a.masked(b.bit(place)))
    }

    /// By Euclid's algorithm. Each remainder is its cofactor times `a`.
    pub fn inverse(&self, a: &Words<N>) -> Words<N> {
        let one = Words::small(1);
        if *a == one {
            return one;
        }
        // The first step is apart, since the whole modulus may not fit.
        let shift = self.degree + 1 - a.bits();
        let rest = (*a ^ Words::power_of_two(a.bits() - 1)).shifted_left(shift) ^ self.tail;
        let (mut high, mut low) = ((rest, one.shifted_left(shift)), (*a, one));
        loop {
            if high.0.bits() < low.0.bits() {
                (high, low) = (low, high);
            }
            if low.0.bits() <= 1 {
                return low.1;
            }
            let shift = high.0.bits() - low.0.bits();
            high = (high.0 ^ low.0.shifted_left(shift), high.1 ^ low.1.shifted_left(shift));
        }
    }

    pub fn random(&self, random: &mut Random) -> Words<N> {
        let bits = |index: usize| self.degree.saturating_sub(64 * index).min(64) as u32;
        Words(std::array::from_fn(|index| random.word().unbounded_shr(64 - bits(index))))
    }
}
