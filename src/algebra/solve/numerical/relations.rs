//! Linear relations among the coordinates of a solution, in discs and modulo primes.

use super::images::Image;
use super::points::Points;
use crate::algebra::number::ball::{Ball, Point};
use crate::algebra::number::multiprecision::{BitTest, DivRemEuclid, Int, from_int, to_int};
use crate::algebra::number::{Domain, SmallPrime};
use crate::algebra::univariate::Univariate;
use num_rational::BigRational;

/// An irrational number passes for a fraction about once in 2 to this power. That only costs time.
const SPARE_BITS: f64 = 24.0;

#[derive(PartialEq)]
pub enum Relation {
    Value(usize, BigRational),
    Equal(usize, usize),
    Opposite(usize, usize),
}

fn may_be(disc: &Ball, numerator: &Int, denominator: &Int) -> bool {
    !disc.times(denominator).is_apart_from(&Ball::exact(Point::real(numerator.clone(), 0)))
}

impl Relation {
    /// The value of a variable, if a fraction lies in its disc that is too simple to do so by chance.
    pub fn guess(variable: usize, disc: &Ball) -> Option<Self> {
        let most_bits = (-disc.radius - SPARE_BITS) / 2.0;
        if most_bits < 1.0 || !disc.may_be_real() {
            return None;
        }
        let places = 8 - disc.radius as i64;
        let (mut above, mut below) = (disc.centre.in_units(-places).re, Int::ONE << places as usize);
        let (mut fraction, mut before) = ([Int::ONE, Int::ZERO], [Int::ZERO, Int::ONE]);
        // The last convergent of the continued fraction that is simple enough.
        while !below.is_zero() {
            let (quotient, rest) = above.div_rem_euclid(&below);
            let next = [0, 1].map(|part| &quotient * &fraction[part] + &before[part]);
            if next[1].bit_len() as f64 > most_bits {
                break;
            }
            (before, above, below) = (std::mem::replace(&mut fraction, next), below, rest.into());
        }
        let [numerator, denominator] = fraction;
        may_be(disc, &numerator, &denominator)
            .then(|| Self::Value(variable, BigRational::new_raw(from_int(numerator), from_int(denominator))))
    }

    pub fn may_hold(&self, points: &Points<'_>, point: usize) -> bool {
        let disc = |variable: &usize| points.disc(point, *variable);
        match self {
            Self::Value(variable, value) => {
                may_be(&disc(variable), &to_int(value.numer()), &to_int(value.denom()))
            }
            Self::Equal(a, b) => !disc(a).is_apart_from(&disc(b)),
            Self::Opposite(a, b) => !disc(a).is_apart_from(&Ball { centre: disc(b).centre.neg(), ..disc(b) }),
        }
    }

    /// The polynomial in t that vanishes where it holds. `None` if the prime divides a denominator.
    pub fn residue(&self, image: &Image, univariate: Univariate<'_, SmallPrime>) -> Option<Vec<i32>> {
        let coordinates = &image.coordinates;
        Some(match *self {
            Self::Value(variable, ref value) => {
                univariate.sub(coordinates[variable].clone(), &[image.field.rational(value)?])
            }
            Self::Equal(a, b) => univariate.sub(coordinates[a].clone(), &coordinates[b]),
            Self::Opposite(a, b) => univariate.add(coordinates[a].clone(), &coordinates[b]),
        })
    }
}
