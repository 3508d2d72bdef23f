//! The decimal digits of the coefficients of a polynomial.

use super::table::{DIGIT_BITS, LONGEST, Table, binary_digits};
use crate::algebra::linalg::kernel::{BATCH, Cell, ExactSums};
use crate::algebra::number::decimal::push_big;
use crate::algebra::number::multiprecision::to_nat;
use crate::algebra::number::{LANES, Lanes};
use crate::runtime::Instructions;
use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::One;
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex, PoisonError};

/// The radix of the table's digits.
const BILLION: u64 = 1_000_000_000;
/// Making the table takes about as long as so many numbers do without it.
const FEWEST: usize = 10;

/// A table with at least so many powers of 2^[`DIGIT_BITS`]. The longest so far is kept.
fn powers(count: usize) -> Arc<Table> {
    static KEPT: Mutex<Option<Arc<Table>>> = Mutex::new(None);
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    kept.take_if(|table| table.rows() < count);
    let next_power = |_, digits: &mut Vec<i32>| {
        let mut carry = u64::from(digits.is_empty());
        for digit in digits.iter_mut() {
            let sum = ((*digit as u64) << DIGIT_BITS) + carry;
            (*digit, carry) = ((sum % BILLION) as i32, sum / BILLION);
        }
        while carry > 0 {
            digits.push((carry % BILLION) as i32);
            carry /= BILLION;
        }
    };
    let rows = (count + count / 4).next_multiple_of(BATCH).min(LONGEST);
    kept.get_or_insert_with(|| Arc::new(Table::new(rows, next_power))).clone()
}

#[inline]
fn nine_digits(number: u32) -> [u8; 9] {
    // The last eight are split in halves three times, within one word.
    let (first, rest) = (number / 100_000_000, u64::from(number % 100_000_000));
    let fours = (rest / 10_000) | ((rest % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let twos = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    let mut digits = [b'0' + first as u8; 9];
    digits[1..].copy_from_slice(&(tens | ((twos - 10 * tens) << 8) | 0x3030_3030_3030_3030).to_le_bytes());
    digits
}

/// The digits of numbers, one after another.
struct Texts {
    digits: String,
    /// Where each starts, and where the last ends.
    bounds: Vec<usize>,
}

/// Appends up to a cell of numbers, none of them zero. `None` if they are too long for a table.
fn convert(numbers: &[&BigUint], sums: ExactSums, text: &mut Vec<u8>, bounds: &mut Vec<usize>) -> Option<()> {
    let length = numbers.iter().map(|n| n.iter_u32_digits().len()).fold(0, usize::max) * 32 / DIGIT_BITS + 1;
    let mut digits = (length <= LONGEST).then(|| vec![Cell::ZERO; length.next_multiple_of(BATCH)])?;
    for (lane, number) in numbers.iter().enumerate() {
        let mut cells = digits.iter_mut();
        binary_digits(number.iter_u32_digits(), |digit| {
            cells.next().into_iter().for_each(|cell| cell.0[lane] = digit)
        });
    }
    let (mut groups, mut carries) = (Vec::with_capacity(digits.len() + 16), [0u64; LANES]);
    let mut add_group = |[uppers, lowers]: &[Lanes<i64>; 2]| {
        groups.push(std::array::from_fn::<_, LANES, _>(|lane| {
            let upper = (uppers[lane] + (lowers[lane] >> 32)) as u64;
            let rest = ((upper % BILLION) << 32) + u64::from(lowers[lane] as u32) + carries[lane];
            carries[lane] = ((upper / BILLION) << 32) + rest / BILLION;
            (rest % BILLION) as u32
        }));
    };
    powers(digits.len()).combine(sums, &digits, &mut add_group);
    // A number is below the next power in the table, which has at most two groups more.
    (0..2).for_each(|_| add_group(&[[0; LANES]; 2]));
    for lane in 0..numbers.len() {
        let used = groups.iter().rposition(|group| group[lane] != 0).unwrap_or(0);
        text.extend(nine_digits(groups[used][lane]).into_iter().skip_while(|&digit| digit == b'0'));
        let start = text.len();
        text.resize(start + 9 * used, 0);
        for (digits, group) in text[start..].as_chunks_mut().0.iter_mut().rev().zip(&groups) {
            *digits = nine_digits(group[lane]);
        }
        bounds.push(text.len());
    }
    Some(())
}

impl Texts {
    fn new(numbers: &[&BigUint], sums: Option<ExactSums>) -> Self {
        let room = numbers.iter().map(|number| 20 * number.iter_u64_digits().len()).sum();
        let (mut digits, mut bounds) = (Vec::with_capacity(room), Vec::from_iter((room > 0).then_some(0)));
        for numbers in numbers.chunks(LANES) {
            if sums.and_then(|sums| convert(numbers, sums, &mut digits, &mut bounds)).is_none() {
                for number in numbers {
                    digits.extend(to_nat(number).to_string().bytes());
                    bounds.push(digits.len());
                }
            }
        }
        Self { digits: String::from_utf8(digits).expect("digits are text"), bounds }
    }

    fn get(&self, index: usize) -> &str {
        &self.digits[self.bounds[index]..self.bounds[index + 1]]
    }
}

fn is_long(number: &BigUint) -> bool {
    number.iter_u64_digits().len() > 1
}

/// Writes the absolute values of fractions in turn. Each long denominator is converted only once, since those of a
/// polynomial are mostly the same few.
pub struct Magnitudes<'a> {
    fractions: std::slice::Iter<'a, BigRational>,
    /// The rest is of the long numbers alone.
    numerators: Texts,
    numerator_places: std::ops::RangeFrom<usize>,
    denominators: Texts,
    denominator_places: std::vec::IntoIter<usize>,
}

impl<'a> Magnitudes<'a> {
    pub fn new(fractions: &'a [BigRational], instructions: Instructions) -> Self {
        let numerators: Vec<_> =
            fractions.iter().map(|q| q.numer().magnitude()).filter(|n| is_long(n)).collect();
        let (mut denominators, mut known) = (Vec::new(), FxHashMap::default());
        known.reserve(numerators.len());
        let place = |denominator: &'a BigUint| {
            *known.entry(denominator).or_insert_with(|| {
                denominators.push(denominator);
                denominators.len() - 1
            })
        };
        let places: Vec<_> =
            fractions.iter().map(|q| q.denom().magnitude()).filter(|n| is_long(n)).map(place).collect();
        let sums =
            ExactSums::new(instructions).filter(|_| numerators.len().max(denominators.len()) >= FEWEST);
        Self {
            fractions: fractions.iter(),
            numerators: Texts::new(&numerators, sums),
            numerator_places: 0..,
            denominators: Texts::new(&denominators, sums),
            denominator_places: places.into_iter(),
        }
    }

    /// Appends the next, as `3` or `3/2`.
    pub fn push_next(&mut self, text: &mut String) {
        let Some(q) = self.fractions.next() else { return };
        match q.numer().magnitude() {
            long if is_long(long) => {
                text.extend(self.numerator_places.next().map(|at| self.numerators.get(at)))
            }
            short => push_big(text, short),
        }
        if !q.denom().is_one() {
            text.push('/');
            match q.denom().magnitude() {
                long if is_long(long) => {
                    text.extend(self.denominator_places.next().map(|at| self.denominators.get(at)))
                }
                short => push_big(text, short),
            }
        }
    }
}

#[test]
fn magnitudes_match_plain_printing() {
    let (mut random, one) = (crate::runtime::Random::new(1), BigUint::one());
    let mut numbers = Vec::new();
    for bits in (1..1000u32).step_by(7).chain([240, 480, 960, 3000]) {
        let (binary, decimal) = (&one << bits, BigUint::from(10u8).pow(bits / 3 + 1));
        numbers.extend([random.below_big(&binary) + 1u8, &binary - 1u8, binary, &decimal - 1u8, decimal]);
    }
    numbers.push(&one << (DIGIT_BITS * LONGEST));
    let fraction =
        |at: usize| BigRational::new_raw(numbers[at].clone().into(), numbers[at * 5 % 300].clone().into());
    let fractions: Vec<_> = (0..numbers.len()).map(fraction).collect();
    for instructions in Instructions::available() {
        let mut magnitudes = Magnitudes::new(&fractions, instructions);
        for q in &fractions {
            let mut text = String::new();
            magnitudes.push_next(&mut text);
            assert_eq!(text, q.to_string());
        }
    }
}
