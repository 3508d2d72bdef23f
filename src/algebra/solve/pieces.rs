//! Splits the polynomial of a representation by multiplicity and by the coordinates that are rational.
//!
//! A coordinate that is rational at some root takes a value in GF(p) modulo every prime. So one prime
//! at which it takes none proves it irrational throughout a piece, and small fractions show up at any
//! prime. What a number of primes leaves open is settled by factoring.

use super::representation::Parametrization;
use crate::algebra::door::Coefficients;
use crate::algebra::ideal::Ideal;
use crate::algebra::monomial::Order;
use crate::algebra::number::integer::gcd;
use crate::algebra::number::multiprecision::{BitTest, Int, Ints, Nat, from_int, to_int};
use crate::algebra::number::primes::random_prime;
use crate::algebra::number::reconstruction::reconstruct;
use crate::algebra::number::{Domain, Field, FiniteField, Integers, Rationals, SmallPrime};
use crate::algebra::polynomial::Polynomial;
use crate::algebra::ring::Ring;
use crate::algebra::sparse::PolyRing;
use crate::algebra::univariate::{Univariate, image};
use crate::error::Result;
use crate::runtime::{Context, Random};
use num_rational::BigRational;

const PRIMES_BEFORE_FACTORING: usize = 100;
/// A random residue of 31 bits looks like such a fraction once in a thousand times.
const SMALL_FRACTION_BITS: usize = 10;
/// Below this degree, factoring is the quicker.
const SMALL_DEGREE: usize = 24;
const INTEGERS: PolyRing<'static, Integers> =
    PolyRing { field: &Integers { modulus: None }, order: &Order::Grevlex, variables: 1 };

#[derive(Clone, PartialEq)]
pub enum Kind {
    Open,
    Rational(BigRational),
    Irrational,
}

/// A factor of the polynomial, at all of whose roots the same holds.
#[derive(Clone)]
pub struct Piece {
    polynomial: Polynomial,
    pub multiplicity: u32,
    pub coordinates: Vec<Kind>,
}

/// A representation over the integers: each coordinate is numerator(t) / denominator(t) times its scale.
pub struct Coordinates {
    ring: Ring,
    pub numerators: Vec<Vec<Int>>,
    pub denominator: Vec<Int>,
    /// Above and below the line.
    pub scales: Vec<[Int; 2]>,
}

fn dense(f: &Polynomial) -> Vec<Int> {
    INTEGERS.dense(f.view(INTEGERS.field), 0).iter().map(to_int).collect()
}

impl Piece {
    pub fn coefficients(&self) -> Vec<Int> {
        dense(&self.polynomial)
    }
}

/// A fraction with this residue whose parts have at most [`SMALL_FRACTION_BITS`], if there is one.
fn small_fraction(value: i32, field: SmallPrime) -> Option<BigRational> {
    let modulus = Nat::from(field.modulus());
    let margin = modulus.bit_len() - 2 * SMALL_FRACTION_BITS;
    let (numerator, denominator) =
        reconstruct(field.unsigned(value).into(), &modulus, margin, SMALL_FRACTION_BITS)?;
    (numerator.bit_len().max(denominator.bit_len()) <= SMALL_FRACTION_BITS)
        .then(|| BigRational::new(from_int(numerator), from_int(denominator.into())))
}

impl Coordinates {
    /// The coordinates, and pieces in which none is open.
    pub fn new(parametrization: Parametrization, context: &Context) -> Result<(Self, Vec<Piece>)> {
        let (f, lead) = parametrization.polynomial.cleared(context)?;
        let (ring, whole) =
            (f.ring().clone(), |scale: Polynomial| scale.as_number().unwrap_or_default().to_integer());
        let (lead, mut numerators, mut scales) = (whole(lead), Vec::new(), Vec::new());
        for numerator in parametrization.numerators {
            let (numerator, below) = numerator.cleared(context)?;
            let (below, numerator) = (whole(below), dense(&numerator));
            let common = gcd(&lead, &below);
            scales.push([&lead / &common, below / common].map(|part| to_int(&part)));
            numerators.push(numerator);
        }
        let coordinates = Self {
            ring,
            numerators,
            denominator: Univariate { field: &Ints, context }.derivative(&dense(&f)),
            scales,
        };
        let (mut excess, mut rest, mut multiplicity) = (parametrization.excess.cleared(context)?.0, f, 1);
        let (mut waiting, mut settled, mut random) = (Vec::new(), Vec::new(), Random::new(0));
        while !rest.is_constant() {
            let more_often = rest.gcd(&excess, context)?;
            waiting.push(Piece {
                polynomial: rest.div(&more_often, context)?,
                multiplicity,
                coordinates: vec![Kind::Open; coordinates.scales.len()],
            });
            (excess, rest, multiplicity) = (excess.div(&more_often, context)?, more_often, multiplicity + 1);
        }
        while let Some(piece) = waiting.pop() {
            if !piece.polynomial.is_constant() {
                let parts = coordinates.settle(piece, &mut random, context)?;
                for part in parts {
                    if part.coordinates.contains(&Kind::Open) {
                        waiting.push(part)
                    } else {
                        settled.push(part)
                    }
                }
            }
        }
        settled.retain(|piece: &Piece| !piece.polynomial.is_constant());
        Ok((coordinates, settled))
    }

    fn polynomial(&self, coefficients: impl Iterator<Item = Int>) -> Polynomial {
        self.ring.wrap(INTEGERS.field, INTEGERS.expand(&coefficients.map(from_int).collect::<Vec<_>>(), 0))
    }

    /// The polynomial that vanishes where a coordinate has this value.
    fn difference(&self, variable: usize, value: &BigRational) -> Polynomial {
        let [above, below] = &self.scales[variable];
        let (ours, theirs) = (above * to_int(value.denom()), below * to_int(value.numer()));
        let zero = Int::ZERO;
        let numerator = self.numerators[variable].iter().chain(std::iter::repeat(&zero));
        self.polynomial(numerator.zip(&self.denominator).map(|(a, b)| a * &ours - b * &theirs))
    }

    /// The piece modulo a prime, and the inverse of the denominator modulo that. `None` at a bad prime.
    fn modulo(&self, f: &[Int], line: Univariate<'_, SmallPrime>) -> Option<[Vec<i32>; 2]> {
        let f = Some(image(f, *line.field)).filter(|f| f[f.len() - 1] != 0)?;
        let inverse = line.inverse_mod(&line.trimmed(image(&self.denominator, *line.field)), &f)?;
        self.scales.iter().all(|scale| !image(scale, *line.field).contains(&0)).then_some([f, inverse])
    }

    fn residue(
        &self,
        variable: usize,
        [f, inverse]: &[Vec<i32>; 2],
        line: Univariate<'_, SmallPrime>,
    ) -> Vec<i32> {
        let (numerator, scale) = (
            line.trimmed(image(&self.numerators[variable], *line.field)),
            image(&self.scales[variable], *line.field),
        );
        line.scale(&line.mul_mod(&line.rem(&numerator, f), inverse, f), &line.field.div(&scale[0], &scale[1]))
    }

    /// Parts of a piece of which more is known.
    fn settle(&self, mut piece: Piece, random: &mut Random, context: &Context) -> Result<Vec<Piece>> {
        let f = piece.coefficients();
        for _ in (0..PRIMES_BEFORE_FACTORING).filter(|_| f.len() > SMALL_DEGREE) {
            let field = SmallPrime::new(random_prime(random));
            let line = Univariate { field: &field, context };
            let Some(modulo) = self.modulo(&f, line) else { continue };
            for variable in 0..piece.coordinates.len() {
                if piece.coordinates[variable] != Kind::Open {
                    continue;
                }
                let residue = self.residue(variable, &modulo, line);
                let in_field = line.where_in_field(&modulo[0], &residue)?;
                if in_field.len() == 1 {
                    piece.coordinates[variable] = Kind::Irrational;
                }
                for value in some_values(line, &residue, &in_field, random)?
                    .into_iter()
                    .filter_map(|value| small_fraction(value, field))
                {
                    let part = piece.polynomial.gcd(&self.difference(variable, &value), context)?;
                    if !part.is_constant() {
                        let rest =
                            Piece { polynomial: piece.polynomial.div(&part, context)?, ..piece.clone() };
                        piece.coordinates[variable] = Kind::Rational(value);
                        return Ok(vec![rest, Piece { polynomial: part, ..piece }]);
                    }
                }
            }
            if !piece.coordinates.contains(&Kind::Open) {
                return Ok(vec![piece]);
            }
        }
        let factors = piece.polynomial.proper_factors(context)?.into_iter();
        factors
            .map(|(polynomial, _)| {
                self.settle_irreducible(Piece { polynomial, ..piece.clone() }, random, context)
            })
            .collect()
    }

    /// Here a rational coordinate is the same at all roots, and so a constant modulo the piece.
    fn settle_irreducible(&self, mut piece: Piece, random: &mut Random, context: &Context) -> Result<Piece> {
        let (f, rationals) = (piece.coefficients(), self.ring.over(Coefficients::rationals()));
        let modulus = Ideal::new(&rationals, &[piece.polynomial.uncleared(&rationals, context)?], context)?;
        let remainder = |g: &[Int]| {
            modulus.reduce(&self.polynomial(g.iter().cloned()).uncleared(&rationals, context)?, context)
        };
        let (field, mut denominator) = (SmallPrime::new(random_prime(random)), None);
        let line = Univariate { field: &field, context };
        let modulo = self.modulo(&f, line);
        for (variable, kind) in
            piece.coordinates.iter_mut().enumerate().filter(|(_, kind)| **kind == Kind::Open)
        {
            *kind = Kind::Irrational;
            if modulo.as_ref().is_none_or(|modulo| self.residue(variable, modulo, line).len() <= 1) {
                let denominator = match &mut denominator {
                    Some(known) => known,
                    unknown => unknown.insert(remainder(&self.denominator)?),
                };
                let (quotient, rest) = remainder(&self.numerators[variable])?
                    .divide(std::slice::from_ref(denominator), context)?;
                if let Some(ratio) = quotient[0].as_number().filter(|_| rest.is_zero()) {
                    let [above, below] = self.scales[variable].clone().map(from_int);
                    *kind = Kind::Rational(Rationals.mul(&ratio, &BigRational::new_raw(above, below)));
                }
            }
        }
        Ok(piece)
    }
}

/// The values that `g` takes at the roots of `f`, which all lie in the field. Some may be missed.
fn some_values(
    line: Univariate<'_, SmallPrime>,
    g: &[i32],
    f: &[i32],
    random: &mut Random,
) -> Result<Vec<i32>> {
    let (g, form): (_, Vec<i32>) = (line.rem(g, f), f.iter().map(|_| line.field.random(random)).collect());
    let (mut power, mut sequence) = (line.rem(&line.one(), f), Vec::new());
    loop {
        for _ in 0..sequence.len() + 4 {
            line.context.check()?;
            sequence.push(line.dot(&power, &form));
            power = line.mul_mod(&power, &g, f);
        }
        let recurrence = line.recurrence(&sequence)?;
        if 2 * recurrence.len() <= sequence.len() {
            return line.roots(&recurrence, random);
        }
    }
}
