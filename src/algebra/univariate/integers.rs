//! What is special to polynomials over the integers.

use crate::algebra::number::SmallPrime;
use crate::algebra::number::ball::{Ball, Point, log_sum, shifted};
use crate::algebra::number::multiprecision::{BitTest, Gcd, Int, Nat, UnsignedAbs};
use crate::runtime::Gather;

/// Modulo a prime, perhaps with zeros at the end.
pub fn image(f: &[Int], field: SmallPrime) -> Vec<i32> {
    f.iter().map(|a| field.reduce(a % i64::from(field.modulus()))).gather()
}

pub fn primitive_part(f: Vec<Int>) -> Vec<Int> {
    let content =
        f.iter().rev().filter(|a| !a.is_zero()).fold(Nat::ZERO, |content, a| content.gcd(a.unsigned_abs()));
    f.into_iter().map(|a| a / &content).gather()
}

/// The values of a polynomial on a disc, by Horner's rule. Each step keeps what matters to the first
/// `precision` bits of the largest term.
pub fn evaluate_on_ball(f: &[Int], z: &Ball, precision: f64) -> Ball {
    let size = z.bound().max(-1e9);
    let terms = f.iter().enumerate().filter(|(_, a)| !a.is_zero());
    let Some(largest) =
        terms.map(|(power, a)| a.bit_len() as f64 + 1.0 + power as f64 * size).reduce(f64::max)
    else {
        return Ball::exact(Point::default());
    };
    let mut value = Point::default();
    for (power, a) in f.iter().enumerate().rev() {
        let unit = (largest - precision - power as f64 * size).floor() as i64;
        value = value.mul(&z.centre).in_units(unit);
        value.re += shifted(a, -unit);
    }
    let count = (f.len() as f64).log2();
    Ball { centre: value, radius: largest + count + log_sum(3.0 - precision, count + z.radius - size) }
}
