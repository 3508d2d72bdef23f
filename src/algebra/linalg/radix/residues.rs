//! Integers from their residues, where they are far shorter than the modulus.
//!
//! With M the product of the primes, x is the sum of d M/p over them, less q M. The digits d come from the residues, and q
//! is the sum of d/p, rounded. That sum is nearly an integer just if x is short, which is known before x is.

use super::table::{DIGIT_BITS, LONGEST, Table, binary_digits};
use crate::algebra::linalg::kernel::{BATCH, Cell, ExactSums, multiply_pairwise, vectorized};
use crate::algebra::number::crt::Combiner;
use crate::algebra::number::multiprecision::{BitTest, Int, Nat, Sign, Word};
use crate::algebra::number::{Domain, LANES, Lanes};
use crate::runtime::Instructions;
use std::sync::OnceLock;

/// Fewer are found sooner one at a time.
const FEWEST: usize = 3;
/// Making the table takes about as long as so many integers do without it.
const FEWEST_FOR_TABLE: usize = 10;

pub struct ShortIntegers<'a> {
    pub combiner: Combiner<'a>,
    /// An integer is short if it has so many bits fewer than the modulus, and one more.
    pub margin: usize,
    instructions: Instructions,
    table: OnceLock<Table>,
}

impl<'a> ShortIntegers<'a> {
    pub fn new(combiner: Combiner<'a>, margin: usize, instructions: Instructions) -> Self {
        Self { combiner, margin, instructions, table: OnceLock::new() }
    }

    /// The rows are M/p for each prime, and then M.
    fn make_table(&self) -> Table {
        let (primes, modulus) = (self.combiner.primes(), self.combiner.modulus());
        Table::new((primes.len() + 1).next_multiple_of(BATCH), |row, digits| {
            digits.clear();
            if row <= primes.len() {
                let number = modulus / primes.get(row).map_or(1, |prime| prime.modulus());
                let halves =
                    |&word: &Word| (0..Word::BITS / 32).map(move |half| (word >> (32 * half)) as u32);
                binary_digits(number.as_words().iter().flat_map(halves), |digit| digits.push(digit));
            }
        })
    }

    /// The integers whose residues are those from `first` on, times a scale for each prime. It stops before one that is
    /// not short, and may stop sooner.
    pub fn take(&self, residues: &[Vec<i32>], scales: &[i32], first: usize) -> Vec<Int> {
        let (primes, left) = (self.combiner.primes(), residues[0].len() - first);
        let fewest = if self.table.get().is_some() { FEWEST } else { FEWEST_FOR_TABLE };
        let sums = ExactSums::new(self.instructions).filter(|_| left >= fewest && primes.len() < LONGEST);
        let Some(sums) = sums else { return Vec::new() };
        let (mut digits, count) =
            (vec![Cell::ZERO; (primes.len() + 1).next_multiple_of(BATCH)], left.min(LANES));
        let mut quotients = [0.0; LANES];
        vectorized(
            self.instructions,
            #[inline(always)]
            || {
                for (at, (prime, Cell(lanes))) in primes.iter().zip(&mut digits).enumerate() {
                    match residues[at][first..].first_chunk() {
                        Some(whole) => *lanes = *whole,
                        None => lanes[..count].copy_from_slice(&residues[at][first..]),
                    }
                    multiply_pairwise(
                        prime,
                        lanes,
                        &[prime.mul(&self.combiner.weights()[at], &scales[at]); LANES],
                    );
                    let reciprocal = 1.0 / f64::from(prime.modulus());
                    for lane in 0..LANES {
                        quotients[lane] += f64::from(lanes[lane]) * reciprocal;
                    }
                }
            },
        );
        let tolerance = 0.5f64.powi(self.margin.min(30) as i32);
        let count = quotients[..count].iter().take_while(|q| (*q - q.round()).abs() < tolerance).count();
        if count < FEWEST {
            return Vec::new();
        }
        digits[primes.len()] = Cell(quotients.map(|q| -q.round() as i32));
        let longest = self.combiner.modulus().bit_len().saturating_sub(self.margin + 1);
        let (words, mut bytes) = (self.twos_complement(sums, &digits), Vec::new());
        let integer = |lane: usize| {
            let is_negative = words[words.len() - 1][lane] < 0;
            let (mask, mut carry) = (-i64::from(is_negative), is_negative);
            bytes.clear();
            bytes.extend(words.iter().map(|word| {
                let sum;
                (sum, carry) = ((word[lane] ^ mask) as u64).overflowing_add(carry.into());
                sum.to_le_bytes()
            }));
            let magnitude = Nat::from_le_bytes(bytes.as_flattened());
            (magnitude.bit_len() <= longest).then(|| Int::from_parts(Sign::from(is_negative), magnitude))
        };
        (0..count).map_while(integer).collect()
    }

    /// The words of the combinations, from the lowest.
    fn twos_complement(&self, sums: ExactSums, digits: &[Cell]) -> Vec<Lanes<i64>> {
        let (mut words, mut word, mut filled) = (Vec::with_capacity(digits.len() / 2 + 4), [0; LANES], 0);
        let mut carries = [0i64; LANES];
        self.table.get_or_init(|| self.make_table()).combine(sums, digits, |[uppers, lowers]| {
            let mut digit = [0; LANES];
            for lane in 0..LANES {
                let sum = carries[lane] + lowers[lane];
                digit[lane] = sum & ((1 << DIGIT_BITS) - 1);
                carries[lane] = (sum >> DIGIT_BITS) + (uppers[lane] << (32 - DIGIT_BITS));
                word[lane] |= digit[lane] << filled;
            }
            filled += DIGIT_BITS;
            if filled >= 64 {
                filled -= 64;
                words.push(word);
                word = digit.map(|digit| digit >> (DIGIT_BITS - filled));
            }
        });
        // A combination is shorter than M, so the carry that is left is its sign.
        words.push(std::array::from_fn(|lane| word[lane] | carries[lane] << filled));
        words
    }
}

#[test]
fn short_integers_come_back_up_to_the_first_long_one() {
    use crate::algebra::number::{SmallPrime, crt::IntegerResidues, primes::descending_primes};
    for count in [1, 2, 7, 8, 33, 70] {
        let primes: Vec<_> = descending_primes().take(count).map(SmallPrime::new).collect();
        let power = |step: usize| Int::from(-3).pow((19 * count - 17) * step / 24) * (step % 7);
        let mut integers: Vec<Int> = (0..=24).map(power).collect();
        integers[21] = Int::ONE << (31 * count - 10);
        let scales = vec![-2; count];
        let residues: Vec<_> =
            primes.iter().map(|&prime| IntegerResidues::of_all(prime, &integers)).collect();
        for instructions in Instructions::available().filter(|&set| ExactSums::new(set).is_some()) {
            let short = ShortIntegers::new(Combiner::new(&primes), 20, instructions);
            for (first, end) in [(0, 16), (14, 21), (22, 25), (21, 21)] {
                let expected: Vec<Int> = integers[first..end].iter().map(|n| n * -2).collect();
                assert_eq!(short.take(&residues, &scales, first), expected, "{count} primes");
            }
        }
    }
}
