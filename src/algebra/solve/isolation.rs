//! Isolates real roots by Descartes's rule of signs, in Bernstein's basis.
//!
//! Coefficients are cut down to a working precision, with a bound on their error. A sign that is in
//! doubt counts as the worse one, so the result is exact. Each range between two powers of 2 is taken
//! alone, which keeps the precision independent of the spread of the roots.

use crate::algebra::number::ball::{Point, shifted};
use crate::algebra::number::multiprecision::{BitTest, Int, Nat, Sign};
use crate::error::Result;
use crate::runtime::{Context, Gather};

/// Below this, the ranges are searched before a second thread wakes.
const THREADED_DEGREE: usize = 100;

/// An open interval with one root, and whether the polynomial is negative at its first end.
pub struct Bracket {
    pub ends: [Point; 2],
    pub starts_negative: bool,
}

/// Halves Bernstein coefficients, with an error of one unit (de Casteljau).
fn halves(mut row: Vec<Int>, context: &Context) -> Result<[Vec<Int>; 2]> {
    let mut left = Vec::with_capacity(row.len());
    for level in 0..row.len() {
        context.check()?;
        left.push(&row[0] >> level);
        let end = row.len() - level - 1;
        for index in 0..end {
            let (own, next) = row.split_at_mut(index + 1);
            own[index] += &next[0];
        }
        row[end] >>= level;
    }
    Ok([left, row])
}

/// The logarithm of the size of each term at 2^scale; minus infinity for those that are absent.
fn term_sizes(f: &[Int], scale: i64) -> impl Iterator<Item = (usize, i64)> + Clone {
    f.iter()
        .enumerate()
        .filter(|(_, a)| !a.is_zero())
        .map(move |(power, a)| (power, a.bit_len() as i64 + power as i64 * scale))
}

/// The term that outweighs all others together at 2^scale, if there is one.
fn dominant(f: &[Int], scale: i64) -> Option<usize> {
    let (power, size) = term_sizes(f, scale).max_by_key(|&(_, size)| size)?;
    let others = term_sizes(f, scale).filter(|&(other, _)| other != power);
    (others.map(|(_, other)| ((other - size) as f64).exp2()).sum::<f64>() < 0.49).then_some(power)
}

/// The search between 2^(scale - 1) and 2^scale.
struct Range<'a> {
    f: &'a [Int],
    scale: i64,
    /// Everything up to here is done.
    reached: Point,
    found: &'a mut Vec<Bracket>,
    context: &'a Context,
}

impl Range<'_> {
    /// The Bernstein coefficients on the range, each within the degree and four units.
    fn coefficients(&self, precision: i64) -> Result<Vec<Int>> {
        let unit = term_sizes(self.f, self.scale).map(|(_, size)| size).fold(i64::MIN, i64::max) - precision;
        let mut row: Vec<Int> =
            (0..).zip(self.f).map(|(power, a)| shifted(a, power * self.scale - unit)).gather();
        for end in (1..row.len()).rev() {
            self.context.check()?;
            for index in 0..end {
                let (earlier, own) = row.split_at_mut(index + 1);
                own[0] += &earlier[index];
            }
        }
        let (degree, mut binomial) = (row.len() - 1, Nat::ONE);
        for (index, entry) in row.iter_mut().enumerate() {
            *entry /= &binomial;
            binomial = &binomial * (degree - index) / (index + 1);
        }
        let [_, right] = halves(row, self.context)?;
        Ok(right)
    }

    /// Goes on from `reached`, and tells whether this precision took it to the end.
    fn search(&mut self, precision: i64) -> Result<bool> {
        let mut waiting = vec![(self.coefficients(precision)?, Int::ONE, 1)];
        while let Some((row, index, depth)) = waiting.pop() {
            let ends = [index.clone(), &index + 1].map(|index| Point::real(index, self.scale - depth));
            if !self.reached.sub(&ends[1]).is_negative() {
                continue;
            }
            let noise = (row.len() as u64 + 4 + depth as u64).ilog2() as usize + 2;
            let signs: Vec<_> = row.iter().map(|a| (a.bit_len() > noise).then(|| a.sign())).gather();
            let known: Vec<Sign> = signs.iter().flatten().copied().gather();
            let changes = known.windows(2).filter(|pair| pair[0] != pair[1]).count();
            let is_new = !ends[0].sub(&self.reached).is_negative();
            if is_new && known.len() == signs.len() && changes <= 1 {
                self.reached = ends[1].clone();
                self.found.extend(
                    (changes == 1).then(|| Bracket { ends, starts_negative: known[0] == Sign::Negative }),
                );
                continue;
            }
            // A doubt inside goes away on halving, but not one at an end.
            if is_new && (signs[0].is_none() || 2 * known.len() < signs.len()) {
                return Ok(false);
            }
            self.context.phase("isolating real roots").done = Some((self.found.len(), "found"));
            let [left, right] = halves(row, self.context)?;
            waiting.extend([(right, 2 * &index + 1, depth + 1), (left, 2 * index, depth + 1)]);
        }
        Ok(true)
    }
}

/// Brackets for the real roots of a polynomial that has no multiple root and no rational one.
pub fn real_roots(f: &[Int], context: &Context) -> Result<Vec<Bracket>> {
    let degree = f.len() - 1;
    // By Pellet's theorem there is no root between two circles on which the same term dominates.
    let outermost = |step: i64, term: usize| {
        (0..).map(|bits| step << bits).find(|&scale| dominant(f, scale) == Some(term)).unwrap_or(0)
    };
    let (mut spans, mut scales) = (vec![[outermost(-1, 0), outermost(1, degree)]], Vec::new());
    while let Some([low, high]) = spans.pop() {
        context.check()?;
        match dominant(f, low) {
            Some(term) if dominant(f, high) == Some(term) => {}
            _ if high - low == 1 => scales.push(high),
            _ => spans.extend([[low, low.midpoint(high)], [low.midpoint(high), high]]),
        }
    }
    let mirrored: Vec<Int> =
        f.iter().enumerate().map(|(power, a)| if power % 2 == 1 { -a } else { a.clone() }).gather();
    let ranges =
        [false, true].into_iter().flat_map(|negative| scales.iter().map(move |&scale| (negative, scale)));
    let found = context.map(degree > THREADED_DEGREE, ranges, |(negative, scale)| {
        let mut found = Vec::new();
        let mut range = Range {
            f: if negative { &mirrored } else { f },
            scale,
            reached: Point::real(Int::ONE, scale - 1),
            found: &mut found,
            context,
        };
        let mut precision = 128 + degree as i64;
        while !range.search(precision)? {
            precision *= 2;
        }
        found
            .iter_mut()
            .filter(|_| negative)
            .for_each(|bracket| bracket.ends = bracket.ends.each_ref().map(Point::neg));
        Ok(found)
    })?;
    Ok(found.into_iter().flatten().gather())
}
