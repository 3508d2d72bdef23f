//! Reads polynomials that are written out term by term, straight from their text. Huge files are of this kind, and
//! tokens and trees would take ten times as long. At anything else it gives up, and the parser has its say.

use crate::algebra::{MAX_EXPONENT, Number, Polynomial, Ring};
use crate::runtime::Context;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;

/// The sample keeps so many terms at the start of each polynomial, and so many uses of each name.
const SAMPLED: usize = 3;
/// Any number of so many digits fits a word.
const WORD_DIGITS: usize = 19;

#[derive(Default)]
pub struct Expanded<'t> {
    /// The index of each name, and how often it is used.
    names: FxHashMap<&'t [u8], (u32, usize)>,
    /// The index of a name, and its exponent.
    powers: Vec<[u32; 2]>,
    /// For each term, where its powers end; and its coefficient, which is not yet in lowest terms.
    ends: Vec<usize>,
    coefficients: Vec<BigRational>,
    /// The number of terms of each polynomial.
    pub lengths: Vec<usize>,
    /// The text without the terms that say nothing new about its names or its layout.
    pub sample: String,
}

struct Scanner<'t> {
    text: &'t [u8],
    at: usize,
    /// Where the last number or name ended.
    end: usize,
    /// Whether the sample needs the current term.
    is_sampled: bool,
    has_double_stars: bool,
    found: Expanded<'t>,
}

impl<'t> Scanner<'t> {
    fn run(&mut self, test: impl Fn(&u8) -> bool) -> &'t [u8] {
        let rest = &self.text[self.at..];
        let length = rest.iter().position(|byte| !test(byte)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// The next character after blanks and comments; 0 at the end.
    fn peek(&mut self) -> u8 {
        loop {
            match self.text.get(self.at) {
                Some(b' ' | b'\t' | b'\n') => self.at += 1,
                Some(b'#') => _ = self.run(|&byte| byte != b'\n'),
                next => return next.copied().unwrap_or(0),
            }
        }
    }

    fn take(&mut self, sign: u8) -> bool {
        let is_next = self.peek() == sign;
        self.at += usize::from(is_next);
        is_next
    }

    fn digits(&mut self) -> Option<&'t [u8]> {
        let digits = self.peek().is_ascii_digit().then(|| self.run(u8::is_ascii_digit));
        self.end = self.at;
        digits
    }

    fn integer(&mut self) -> Option<BigInt> {
        let digits = self.digits()?;
        if digits.len() <= WORD_DIGITS {
            return Some(word(digits).into());
        }
        if digits.len() > 2 * WORD_DIGITS {
            return Some(Number::from_decimal(str::from_utf8(digits).ok()?).ok()?.rational().to_integer());
        }
        let (high, low) = digits.split_at(digits.len() - WORD_DIGITS);
        Some((u128::from(word(high)) * 10u128.pow(WORD_DIGITS as u32) + u128::from(word(low))).into())
    }

    fn power(&mut self) -> Option<()> {
        let (name, count) =
            (self.run(|&byte| byte.is_ascii_alphanumeric() || byte == b'_'), self.found.names.len());
        self.end = self.at;
        let (index, uses) = self.found.names.entry(name).or_insert((count as u32, 0));
        *uses += 1;
        self.is_sampled |= *uses <= SAMPLED;
        let (index, has_stars) = (*index, self.peek() == b'*' && self.text.get(self.at + 1) == Some(&b'*'));
        self.is_sampled |= has_stars && !std::mem::replace(&mut self.has_double_stars, true);
        self.at += 2 * usize::from(has_stars);
        let exponent = match has_stars || self.take(b'^') {
            true => word(self.digits().filter(|digits| digits.len() <= WORD_DIGITS)?),
            false => 1,
        };
        (exponent <= MAX_EXPONENT.into()).then(|| self.found.powers.push([index, exponent as u32]))
    }

    fn term(&mut self) -> Option<()> {
        self.take(b'+');
        let (is_negative, mut parts) = (self.take(b'-'), [None, None]);
        loop {
            if self.peek().is_ascii_alphabetic() {
                self.power()?;
            } else if parts[0].replace(self.integer()?).is_some() {
                return None;
            }
            if self.take(b'/') && parts[1].replace(self.integer().filter(|n| !n.is_zero())?).is_some() {
                return None;
            }
            if !self.take(b'*') {
                break;
            }
        }
        let [numerator, denominator] = parts.map(|part| part.unwrap_or_else(BigInt::one));
        self.found
            .coefficients
            .push(BigRational::new_raw(if is_negative { -numerator } else { numerator }, denominator));
        self.found.ends.push(self.found.powers.len());
        Some(())
    }
}

fn word(digits: &[u8]) -> u64 {
    digits.iter().fold(0, |value, digit| 10 * value + u64::from(digit - b'0'))
}

impl<'t> Expanded<'t> {
    /// Commas part the polynomials, and perhaps the ends of lines do.
    pub fn scan(text: &'t str, by_lines: bool, context: &Context) -> Option<Self> {
        let mut scanner = Scanner {
            text: text.as_bytes(),
            at: 0,
            end: 0,
            is_sampled: false,
            has_double_stars: false,
            found: Self::default(),
        };
        let mut length = 0;
        while scanner.at < text.len() {
            context.check().ok()?;
            let start = scanner.end;
            (length, scanner.is_sampled) = (length + 1, length < SAMPLED);
            scanner.term()?;
            let next = scanner.peek();
            let is_new_line = by_lines && text[scanner.end..scanner.at].contains('\n');
            let goes_on = matches!(next, b'+' | b'-') && !is_new_line;
            if scanner.is_sampled || !goes_on {
                scanner.found.sample += &text[start..scanner.end];
            }
            if !goes_on {
                (scanner.take(b',') || is_new_line || scanner.at == text.len()).then_some(())?;
                scanner.peek();
                scanner.found.lengths.push(std::mem::take(&mut length));
            }
        }
        scanner.found.sample += &text[scanner.end..];
        Some(scanner.found)
    }

    /// `None` unless each name is a variable of the ring, and the ring has each coefficient.
    pub fn polynomials(mut self, ring: &Ring, context: &Context) -> Option<Vec<Polynomial>> {
        let (count, mut variables) = (ring.names().len(), vec![0; self.names.len()]);
        let places: FxHashMap<&[u8], usize> = ring.names().iter().map(String::as_bytes).zip(0..).collect();
        for (name, &(index, _)) in &self.names {
            variables[index as usize] = *places.get(name)?;
        }
        // Modulo a number, a common factor may be zero.
        let fractions = self.coefficients.iter_mut().filter(|q| !q.denom().is_one());
        if ring.coefficients().is_rationals() {
            fractions.for_each(|q| *q = q.reduced());
        } else if fractions.count() > 0 && !ring.coefficients().is_field() {
            return None;
        }
        let (mut terms, mut start, mut m) = (self.ends.iter().zip(&self.coefficients), 0, vec![0u32; count]);
        let polynomial = |&length: &usize| {
            let sum = ring.sum_of_terms(
                &mut |add| {
                    terms.by_ref().take(length).try_for_each(|(&end, coefficient)| {
                        m.fill(0);
                        for &[name, exponent] in &self.powers[std::mem::replace(&mut start, end)..end] {
                            let sum = &mut m[variables[name as usize]];
                            *sum = sum.saturating_add(exponent);
                        }
                        context.check().and_then(|()| add(&m, coefficient))
                    })
                },
                context,
            );
            sum.ok()
        };
        self.lengths.iter().map(polynomial).collect()
    }
}

#[test]
fn scanning_agrees_with_parsing() {
    use super::{lexer::DATA, parser::FORMULAS, polynomial::Reader};
    use crate::algebra::{Coefficients, Order};

    let pieces: Vec<&str> =
        "x|y1|x^2|y1**3|2|6|0|123456789012345678901234|+|-|*|*|/|,| |\n|^|#|z|.|2e1|x^2147483647"
            .split('|')
            .collect();
    let (mut random, context, mut scanned) = (crate::runtime::Random::new(5), &Context::default(), 0);
    for coefficients in
        [Coefficients::rationals(), Coefficients::prime_field(3).unwrap(), Coefficients::integers()]
    {
        let ring = &Ring::new(coefficients, ["y1", "x"], Order::Grevlex).unwrap();
        for _ in 0..20_000 {
            let mut piece = |index: u64| match random.below(8) {
                0 => pieces[random.below(pieces.len() as u64) as usize],
                _ => pieces[(index % 2 * 8 + random.below(8 - index % 2 * 2)) as usize],
            };
            let text: String = (0..9).map(&mut piece).collect();
            if let Some(fast) =
                Expanded::scan(&text, false, context).and_then(|found| found.polynomials(ring, context))
            {
                let tokens = DATA.all_tokens(&text);
                let parsed =
                    FORMULAS.list(&tokens).and_then(|nodes| Reader::new(ring, context)?.equations(&nodes));
                assert_eq!(Some(fast), parsed.ok(), "{text:?}");
                scanned += 1;
            }
        }
    }
    assert!(scanned > 5000);
}
