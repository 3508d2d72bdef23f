//! The values of polynomials over the integers on complex discs.

use crate::algebra::number::ball::{Ball, Point, log_sum, shifted};
use crate::algebra::number::limbs::{self, Wide, most_bits};
use crate::algebra::number::multiprecision::Int;

/// A block has at most so many terms, whose products of limbs add up within 127 bits.
const LONGEST_BLOCK: usize = 256;
const LIMB: usize = 58;
const MOST_LIMBS: usize = 4;
/// A shorter block saves less than its powers cost.
const SHORTEST_BLOCK: usize = 6;
/// The powers within a block differ by at most so many bits.
const BLOCK_SPREAD: f64 = 64.0;

/// The first powers of a point, in limbs.
struct Powers {
    /// By part, then by limb, then by exponent.
    limbs: Vec<i64>,
    count: usize,
    unit: i64,
    /// The power after them.
    next: Point,
}

impl Powers {
    /// The error of each is below 2^-`bits` times that power of 2^`size`, which bounds the point.
    fn new(z: &Point, size: f64, count: usize, bits: f64) -> Self {
        let unit = (count as f64 * size.min(0.0) - bits - (2.0 * count as f64).log2()).floor() as i64;
        let one = Point::real(Int::ONE, 0).in_units(unit);
        let mut powers: Vec<Point> =
            std::iter::successors(Some(one), |power| Some(power.mul(z).in_units(unit)))
                .take(count + 1)
                .collect();
        let (next, length) = (
            powers.pop().unwrap_or_default(),
            most_bits(powers.iter().flat_map(|power| [&power.re, &power.im])).div_ceil(LIMB),
        );
        let (mut limbs, mut own) = (vec![0; 2 * length * count], vec![0; 2 * length]);
        for (exponent, power) in powers.iter().enumerate() {
            limbs::split(&power.re, LIMB, &mut own[..length]);
            limbs::split(&power.im, LIMB, &mut own[length..]);
            limbs[exponent..].iter_mut().step_by(count).zip(&own).for_each(|(slot, &limb)| *slot = limb);
        }
        Self { limbs, count, unit, next }
    }

    /// The exact sum of their multiples by coefficients, which come by limb and then by exponent.
    fn combination(&self, coefficients: &[i64], words: &mut Vec<u64>) -> Point {
        let (re, im) = self.limbs.split_at(self.limbs.len() / 2);
        let [re, im] = [re, im].map(|part| {
            let slot = |place: usize| {
                let rows = coefficients.chunks_exact(self.count).enumerate();
                let pairs = rows.filter_map(|(index, row)| {
                    Some((row, part.chunks_exact(self.count).nth(place.checked_sub(index)?)?))
                });
                let dot = |(a, b): (&[i64], &[i64])| {
                    a.iter().zip(b).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum::<i128>()
                };
                Wide::from(pairs.map(dot).sum::<i128>())
            };
            limbs::join((0..(part.len() + coefficients.len()) / self.count - 1).map(slot), LIMB, words)
        });
        Point { re, im, exponent: self.unit }
    }
}

/// By Horner's rule; for short coefficients, on blocks of terms (Paterson and Stockmeyer, 1973). Each step keeps what
/// matters to the first `precision` bits of the largest term.
pub fn evaluate_on_ball(f: &[Int], z: &Ball, precision: f64) -> Ball {
    let size = z.bound().max(-1e9);
    let (mut largest, mut bits) = (f64::NEG_INFINITY, 0);
    for (power, own) in f.iter().map(|a| most_bits([a])).enumerate().filter(|&(_, own)| own > 0) {
        (largest, bits) = (largest.max(own as f64 + 1.0 + power as f64 * size), bits.max(own));
    }
    if bits == 0 {
        return Ball::exact(Point::default());
    }
    let (mut value, count) = (Point::default(), (f.len() as f64).log2());
    let unit = |power: usize| (largest - precision - power as f64 * size).floor() as i64;
    let block = f.len().isqrt().min(LONGEST_BLOCK).min((BLOCK_SPREAD / size.abs()) as usize);
    if block >= SHORTEST_BLOCK && bits <= MOST_LIMBS * LIMB {
        // The errors of the powers add less than one of the roundings to each term.
        let (powers, length) =
            (Powers::new(&z.centre, size, block, precision.max(0.0) + count + 2.0), bits.div_ceil(LIMB));
        let (mut coefficients, mut own, mut words) = (vec![0; length * block], [0; MOST_LIMBS], Vec::new());
        for (number, terms) in f.chunks(block).enumerate().rev() {
            for (exponent, a) in terms.iter().enumerate() {
                limbs::split(a, LIMB, &mut own[..length]);
                (0..length).for_each(|limb| coefficients[limb * block + exponent] = own[limb]);
            }
            let (sum, unit) = (powers.combination(&coefficients, &mut words), unit(number * block));
            let (product, sum) = (value.mul(&powers.next).in_units(unit), sum.in_units(unit));
            value = Point { re: product.re + sum.re, im: product.im + sum.im, exponent: unit };
        }
    } else {
        for (power, a) in f.iter().enumerate().rev() {
            value = value.mul(&z.centre).in_units(unit(power));
            value.re += shifted(a, -unit(power));
        }
    }
    Ball { centre: value, radius: largest + count + log_sum(3.0 - precision, count + z.radius - size) }
}

#[test]
fn discs_hold_the_exact_values() {
    let mut random = crate::runtime::Random::new(4);
    for _ in 0..300 {
        let (length, bits, scale) =
            (1 + random.below(150), random.below(260) as usize, random.below(5).pow(2) as i64 / 2);
        let mut number = |bits: usize| Int::from(random.word() as i64) << bits >> 60usize;
        let f: Vec<Int> = (0..length).map(|_| number(bits)).collect();
        let z = Point { re: number(60), im: number(60), exponent: [scale, -scale][length as usize % 2] - 63 };
        let exact =
            f.iter().rfold(Point::default(), |value, a| value.mul(&z).add(&Point::real(a.clone(), 0)));
        let precision = 20.0 + random.below(200) as f64;
        let found = evaluate_on_ball(&f, &Ball::exact(z), precision);
        assert!(found.centre.sub(&exact).size() <= found.radius);
        assert!(length < 10 || found.accuracy() > precision - 40.0);
    }
}
