//! Products of dense polynomials by transforms modulo up to four primes. Long coefficients are cut into limbs,
//! which count as one more variable.

mod modulus;
#[cfg(test)]
mod tests;
mod transform;

use super::kernel::vectorized;
use crate::algebra::number::limbs::{self, WIDEST_LIMB, Wide, growth, most_bits};
use crate::algebra::number::multiprecision::Int;
use crate::algebra::number::word_field::WidePrime;
use crate::algebra::number::{SmallPrime, Words};
use crate::error::Result;
use crate::runtime::{Context, Gather, Instructions};
use modulus::{Modulus, PRIME_BITS, PRIMES, TRANSFORM_PRIMES};
use std::ops::Range;

/// A transform of this length takes longer than it takes to wake a thread.
const THREADED_LENGTH: usize = 1 << 14;

/// About the nanoseconds that one coefficient of a product takes modulo one prime.
pub fn transform_cost(instructions: Instructions) -> usize {
    if instructions.has_fused_products() { 10 } else { 250 }
}

/// For each prime, a digit of each coefficient in the mixed radix of the primes (Garner, 1959).
fn mixed_radix_product(f: &[i64], g: &[i64], primes: usize, context: &Context) -> Result<Vec<Vec<f64>>> {
    let (primes, length) = (&TRANSFORM_PRIMES[..primes], f.len() + g.len());
    context.reserve((primes.len() + 2) * length * size_of::<f64>())?;
    let mut digits =
        context.map(length > THREADED_LENGTH, primes, |prime| transform::product(f, g, prime, context))?;
    for (index, prime) in primes.iter().enumerate() {
        let ((earlier, own), modulus) = (digits.split_at_mut(index), prime.modulus);
        for (earlier, &inverse) in earlier.iter().zip(&prime.inverses) {
            vectorized(
                context.instructions(),
                #[inline(always)]
                || {
                    for (digit, earlier) in own[0].iter_mut().zip(earlier) {
                        *digit = modulus.reduce(modulus.mul(*digit - earlier, inverse));
                    }
                },
            );
        }
    }
    Ok(digits)
}

/// So many hold a number of so many bits, with its sign and a bit to spare.
fn primes_for(bits: usize) -> usize {
    (bits + 2).div_ceil(PRIME_BITS)
}

/// Of polynomials that are not empty.
pub fn product_modulo(field: &SmallPrime, f: &[i32], g: &[i32], context: &Context) -> Result<Vec<i32>> {
    let widened = |f: &[i32]| f.iter().map(|&a| i64::from(a)).collect::<Vec<_>>();
    let (a, b) = (widened(f), (!std::ptr::eq(f, g)).then(|| widened(g)));
    let bits = 2 * field.modulus().ilog2() as usize + growth(f.len().min(g.len()));
    let digits = mixed_radix_product(&a, b.as_ref().unwrap_or(&a), primes_for(bits), context)?;
    let (field, modulus) = (*field, Modulus::new(field.modulus().into()));
    let (radix, mut product) = (modulus.reduce(PRIMES[0] as f64), vec![0; digits[0].len()]);
    let radix = if digits.len() > 1 { radix } else { 0.0 };
    vectorized(
        context.instructions(),
        #[inline(always)]
        || {
            for ((a, &low), &high) in product.iter_mut().zip(&digits[0]).zip(&digits[digits.len() - 1]) {
                *a = field.centre(Modulus::low_bits(
                    modulus.reduce(low + modulus.mul(modulus.reduce(high), radix)),
                ));
            }
        },
    );
    Ok(product)
}

/// Of polynomials that are not empty, modulo a prime of one word. The stored forms are multiplied, and the reduction
/// takes out the one factor of the radix that is too many.
pub fn product_modulo_word<const N: usize>(
    field: &WidePrime<N>,
    f: &[Words<N>],
    g: &[Words<N>],
    context: &Context,
) -> Result<Vec<Words<N>>> {
    let p = field.p.0[0];
    let balanced = |f: &[Words<N>]| {
        f.iter().map(|a| a.0[0].wrapping_sub(if a.0[0] > p / 2 { p } else { 0 }) as i64).collect::<Vec<_>>()
    };
    let (a, b) = (balanced(f), (!std::ptr::eq(f, g)).then(|| balanced(g)));
    let bits = 2 * p.ilog2() as usize + growth(f.len().min(g.len()));
    let digits = mixed_radix_product(&a, b.as_ref().unwrap_or(&a), primes_for(bits), context)?;
    let (mut sums, mut radix) = (vec![[Words::ZERO; 2]; digits[0].len()], 1);
    for (digits, prime) in digits.iter().zip(PRIMES) {
        let factors = [radix, (p - radix) % p].map(Words::small);
        for (sum, &digit) in sums.iter_mut().zip(digits) {
            field.add_product(
                sum,
                &Words::small((digit as i64).unsigned_abs()),
                &factors[usize::from(digit < 0.0)],
            );
        }
        radix = (u128::from(radix) * u128::from(prime) % u128::from(p)) as u64;
    }
    Ok(sums.into_iter().map(|sum| field.reduce(sum)).collect())
}

/// How the coefficients of two factors are cut.
#[derive(Clone, Copy)]
pub struct Cut {
    width: usize,
    limbs: [usize; 2],
    primes: usize,
}

impl Cut {
    /// For coefficients of so many bits, of which so many products are added up.
    pub fn new(bits: [usize; 2], terms: usize) -> Self {
        let with = |width: usize| {
            let limbs = bits.map(|bits| bits.div_ceil(width).max(1));
            let primes = primes_for(
                bits[0].min(width)
                    + bits[1].min(width)
                    + growth(terms.saturating_mul(limbs[0].min(limbs[1]))),
            );
            Self { width, limbs, primes }
        };
        (WIDEST_LIMB / 2..=WIDEST_LIMB)
            .rev()
            .map(with)
            .min_by_key(Self::transforms)
            .expect("there are widths")
    }

    fn slots(&self) -> usize {
        self.limbs[0] + self.limbs[1] - 1
    }

    /// The entries of transforms for each coefficient of the product.
    pub fn transforms(&self) -> usize {
        self.slots() * self.primes
    }
}

/// The product of two polynomials over the integers, whose coefficients are put together on demand.
pub struct IntegerProduct {
    cut: Cut,
    digits: Vec<Vec<f64>>,
}

impl IntegerProduct {
    /// Of polynomials that are not empty.
    pub fn new(f: &[Int], g: &[Int], context: &Context) -> Result<Self> {
        let cut = Cut::new([f, g].map(most_bits), f.len().min(g.len()));
        context.reserve((f.len() + g.len()) * (cut.transforms() + cut.slots()) * size_of::<f64>())?;
        let spread = |f: &[Int], count: usize| {
            let mut spread = vec![0; (f.len() - 1) * cut.slots() + count];
            spread
                .chunks_mut(cut.slots())
                .zip(f)
                .for_each(|(slots, a)| limbs::split(a, cut.width, &mut slots[..count]));
            spread
        };
        let (a, b) = (spread(f, cut.limbs[0]), (!std::ptr::eq(f, g)).then(|| spread(g, cut.limbs[1])));
        Ok(Self { cut, digits: mixed_radix_product(&a, b.as_ref().unwrap_or(&a), cut.primes, context)? })
    }

    pub fn len(&self) -> usize {
        self.digits[0].len() / self.cut.slots()
    }

    #[inline]
    fn slot(&self, place: usize) -> Wide {
        let pair = |first: usize| {
            let digit =
                |index: usize| i128::from(self.digits.get(index).map_or(0, |digits| digits[place] as i64));
            Wide::from(digit(first) + digit(first + 1) * i128::from(PRIMES[first]))
        };
        if self.digits.len() > 2 { pair(2).times(PRIMES[1]).times(PRIMES[0]).plus(pair(0)) } else { pair(0) }
    }

    pub fn coefficients(&self, powers: Range<usize>) -> impl DoubleEndedIterator<Item = Int> {
        let (slots, mut words) = (self.cut.slots(), Vec::new());
        powers.map(move |power| {
            limbs::join(
                (power * slots..(power + 1) * slots).map(|place| self.slot(place)),
                self.cut.width,
                &mut words,
            )
        })
    }

    /// The image of each coefficient.
    pub fn map<E: Send>(&self, image: &(dyn Fn(Int) -> E + Sync), context: &Context) -> Result<Vec<E>> {
        let step = (THREADED_LENGTH / self.cut.slots()).max(1);
        let parts = context.map(true, (0..self.len()).step_by(step), |start| {
            context.check()?;
            Ok(self.coefficients(start..self.len().min(start + step)).map(image).collect::<Vec<_>>())
        })?;
        Ok(parts.into_iter().flatten().gather())
    }
}
