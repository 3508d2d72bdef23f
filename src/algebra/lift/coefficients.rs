//! The rational coefficients of a polynomial from their residues, with a running common denominator.

use crate::algebra::linalg::radix::ShortIntegers;
use crate::algebra::number::crt::{Combiner, IntegerResidues};
use crate::algebra::number::multiprecision::{BitTest, Int, Nat};
use crate::algebra::number::reconstruction::reconstruct;
use crate::algebra::number::{Domain, SmallPrime};
use crate::runtime::Instructions;

/// With fewer primes, half of them and a margin are nearly all.
const FEWEST_TO_HALVE: usize = 24;
/// Half the primes leave room for a new factor of the denominator of about this size, and no more.
const SMALL_FACTOR_BITS: usize = 128;
/// A smaller factor of a denominator is cheaper to cancel than a segment of its own.
const SEGMENT_BITS: usize = 128;
/// A false fraction passes about once in 2^this tries.
const SAFETY_BITS: usize = 20;

/// Every lift uses at least so many of the first primes, if it has them.
pub const ALWAYS_USED: usize = 16;

/// Consecutive coefficients of a polynomial, over one denominator and not yet in lowest terms.
///
/// They have the given residues modulo each prime used that does not divide the denominator.
pub struct Segment {
    pub numerators: Vec<Int>,
    pub denominator: Nat,
}

/// The coefficients of a polynomial. Each denominator is a multiple of the one before.
pub type Lifted = Vec<Segment>;

/// Whether these are the coefficients modulo a prime, which divides no denominator.
pub fn has_residues(lifted: &Lifted, field: &SmallPrime, residues: &[i32]) -> bool {
    let (mut values, mut reducer) = (residues.iter(), IntegerResidues::new(*field));
    lifted.iter().map(|segment| segment.numerators.len()).sum::<usize>() == residues.len()
        && lifted.iter().all(|Segment { numerators, denominator }| {
            let scale = field.reduce((denominator % field.modulus()).into());
            let mut pairs = numerators.iter().zip(&mut values);
            scale != 0 && pairs.all(|(numerator, value)| reducer.of(numerator) == field.mul(value, &scale))
        })
}

/// Recovers rationals from their residues modulo distinct primes.
pub struct Lifter<'a> {
    primes: &'a [SmallPrime],
    all: ShortIntegers<'a>,
    /// Once the denominator is known, a numerator needs about half the primes.
    half: Option<ShortIntegers<'a>>,
}

impl<'a> Lifter<'a> {
    pub fn new(primes: &'a [SmallPrime], instructions: Instructions) -> Self {
        let of_first = |count: usize| {
            let combiner = Combiner::new(&primes[..count]);
            // Each of Euclid's steps is a try, and there are about as many as the modulus has bits.
            let margin = SAFETY_BITS + combiner.modulus().bit_len().ilog2() as usize;
            ShortIntegers::new(combiner, margin, instructions)
        };
        // A numerator is about as long as the denominator, and a little more covers their difference.
        let half =
            (primes.len() >= FEWEST_TO_HALVE).then(|| of_first(ALWAYS_USED.max(primes.len() * 17 / 32 + 4)));
        Self { primes, all: of_first(primes.len()), half }
    }

    /// From a list of residues for each prime; `None` if the primes are too few.
    ///
    /// The coefficients share most of their denominators. Each is first multiplied by those found
    /// so far, and then is usually an integer, which needs no reconstruction.
    pub fn lift(&self, residues: &[Vec<i32>]) -> Option<Lifted> {
        // The residues of the denominator so far.
        let mut scales = vec![1; self.primes.len()];
        let (mut scaled, mut digits) = (Vec::new(), Vec::new());
        let (mut numerators, mut growth) = (Vec::with_capacity(residues[0].len()), Vec::new());
        let mut half_failures = 0;
        while numerators.len() < residues[0].len() {
            let term = numerators.len();
            let half = self.half.as_ref().filter(|_| half_failures < 4 + term / 2);
            let mut found =
                half.into_iter().chain([&self.all]).map(|short| short.take(residues, &scales, term));
            if let Some(integers) = found.find(|integers| !integers.is_empty()) {
                numerators.extend(integers);
                continue;
            }
            scaled.clear();
            let mut attempt = |ShortIntegers { combiner, margin, .. }: &ShortIntegers,
                               denominator_bits: usize| {
                let known = scaled.len();
                let missing = combiner.primes().iter().zip(&scales).zip(residues).skip(known);
                scaled.extend(missing.map(|((prime, scale), residues)| prime.mul(scale, &residues[term])));
                reconstruct(
                    combiner.combine(&scaled, &mut digits),
                    combiner.modulus(),
                    *margin,
                    denominator_bits,
                )
            };
            let (numerator, factor) =
                half.and_then(|half| attempt(half, SMALL_FACTOR_BITS)).or_else(|| {
                    half_failures += usize::from(half.is_some());
                    attempt(&self.all, usize::MAX)
                })?;
            if !factor.is_one() {
                let signed = Int::from(factor.clone());
                self.primes
                    .iter()
                    .zip(&mut scales)
                    .for_each(|(prime, scale)| *scale = prime.mul(scale, &prime.residue_of(&signed)));
                growth.push((term, factor));
            }
            numerators.push(numerator);
        }
        Some(segments(numerators, growth))
    }
}

/// From numerators, and each factor that the denominator gained with the term at which it did.
///
/// A large factor starts a segment, since it would only have to be cancelled again from the terms before it.
fn segments(mut numerators: Vec<Int>, growth: Vec<(usize, Nat)>) -> Lifted {
    let (mut segments, mut start, mut denominator) = (Vec::new(), 0, Nat::ONE);
    let mut rest = growth.as_slice();
    loop {
        let is_large = |(term, factor): &(usize, Nat)| *term > start && factor.bit_len() > SEGMENT_BITS;
        let own;
        (own, rest) = rest.split_at(rest.iter().position(is_large).unwrap_or(rest.len()));
        let end = rest.first().map_or(numerators.len(), |&(term, _)| term);
        // Each numerator still lacks the factors that came after it.
        let mut later = Nat::ONE;
        for (index, (term, factor)) in own.iter().enumerate().rev() {
            later *= factor;
            let first = index.checked_sub(1).map_or(start, |before| own[before].0);
            numerators[first..*term].iter_mut().for_each(|numerator| *numerator *= &later);
        }
        denominator *= later;
        let numerators = numerators[start..end].iter_mut().map(std::mem::take).collect();
        segments.push(Segment { numerators, denominator: denominator.clone() });
        if rest.is_empty() {
            return segments;
        }
        start = end;
    }
}
