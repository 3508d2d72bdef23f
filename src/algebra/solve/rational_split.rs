//! Splits the polynomial of a representation by multiplicity and by the coordinates that are rational.
//!
//! A coordinate that is rational at some root takes a value in GF(p) modulo every prime. So one prime
//! at which it takes none proves it irrational throughout a class, and small fractions show up at any
//! prime. What a number of primes leaves open is settled by factoring.

use super::isolated_root::Kind;
use super::parametrization::Representation;
use crate::algebra::factor::Factorer;
use crate::algebra::groebner::{DivisionCache, NormalForms};
use crate::algebra::monomial::Order;
use crate::algebra::number::integer::gcd;
use crate::algebra::number::multiprecision::{BitTest, Int, Nat, from_int, to_int};
use crate::algebra::number::primes::random_prime;
use crate::algebra::number::reconstruction::reconstruct;
use crate::algebra::number::{
    Domain, Field, FiniteField, FractionFree, Integers, Ints, Rationals, SmallPrime,
};
use crate::algebra::sparse::{PolyOver, PolyRing};
use crate::algebra::univariate::{Univariate, image};
use crate::error::Result;
use crate::runtime::{Context, Gather, Random};
use num_rational::BigRational;

/// A polynomial with a symmetric Galois group has no root modulo a third of the primes, so few are needed.
const PRIMES_BEFORE_FACTORING: usize = 100;
/// A random residue of 31 bits looks like such a fraction once in a thousand times.
const SMALL_FRACTION_BITS: usize = 10;
/// Below this degree, factoring is the quicker.
const SMALL_DEGREE: usize = 24;
const INTEGERS: PolyRing<'static, Integers> =
    PolyRing { field: &Integers { modulus: None }, order: &Order::Grevlex, variables: 1 };

/// A factor of the polynomial, at all of whose roots the same holds.
#[derive(Clone)]
pub struct RootClass {
    polynomial: PolyOver<Integers>,
    pub multiplicity: u32,
    pub kinds: Vec<Kind>,
}

/// A representation over the integers: each coordinate is numerator(t) / denominator(t) times its scale.
pub struct Coordinates {
    pub numerators: Vec<Vec<Int>>,
    pub denominator: Vec<Int>,
    /// Numerator and denominator.
    pub scales: Vec<[Int; 2]>,
    /// Whether each is t itself, and so needs no evaluation.
    pub is_root: Vec<bool>,
}

fn dense(f: &PolyOver<Integers>) -> Vec<Int> {
    INTEGERS.dense(f, 0).iter().map(to_int).gather()
}

impl RootClass {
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
    /// The coordinates, and classes in which none is open.
    pub fn new(
        representation: &Representation<PolyOver<Rationals>>,
        context: &Context,
    ) -> Result<(Self, Vec<RootClass>)> {
        let cleared = |f: &PolyOver<Rationals>| {
            let (numerators, denominator) = Rationals.clear(f.coefficients());
            (f.with_coefficients(numerators.into_iter().map(from_int).gather()), from_int(denominator))
        };
        let ((f, lead), mut numerators, mut scales) =
            (cleared(&representation.polynomial), Vec::new(), Vec::new());
        for (numerator, denominator) in representation.numerators.iter().map(cleared) {
            let common = gcd(&lead, &denominator);
            scales.push([&lead / &common, denominator / common].map(|part| to_int(&part)));
            numerators.push(dense(&numerator));
        }
        // Modulo f, t f' is t f' - degree f.
        let (whole, zero) = (dense(&f), Int::ZERO);
        let is_root = |(numerator, [top, bottom]): (&Vec<Int>, &[Int; 2])| {
            let mut pairs = whole.iter().zip(numerator.iter().chain(std::iter::repeat(&zero))).enumerate();
            pairs.all(|(power, (a, b))| b * top == -(a * bottom * (whole.len() - 1 - power)))
        };
        let is_root = numerators.iter().zip(&scales).map(is_root).gather();
        let denominator = Univariate { field: &Ints, context }.derivative(&whole);
        let coordinates = Self { numerators, denominator, scales, is_root };

        let (mut excess, mut rest, mut multiplicity) = (cleared(&representation.excess).0, f, 1);
        let (mut waiting, mut settled, mut random) = (Vec::new(), Vec::new(), Random::new(0));
        while !rest.is_constant() {
            let more_often = Factorer::new(INTEGERS, context).gcd(&rest, &excess)?;
            let polynomial = INTEGERS.divide_exactly(&rest, &more_often, context)?;
            waiting.push(RootClass {
                polynomial,
                multiplicity,
                kinds: vec![Kind::Open; coordinates.scales.len()],
            });
            (excess, rest, multiplicity) =
                (INTEGERS.divide_exactly(&excess, &more_often, context)?, more_often, multiplicity + 1);
        }
        while let Some(class) = waiting.pop() {
            match class {
                _ if class.polynomial.is_constant() => {}
                _ if class.kinds.contains(&Kind::Open) => {
                    waiting.extend(coordinates.settle(class, &mut random, context)?)
                }
                _ => settled.push(class),
            }
        }
        Ok((coordinates, settled))
    }

    /// The polynomial that vanishes where a coordinate has this value.
    fn difference(&self, variable: usize, value: &BigRational) -> PolyOver<Integers> {
        let [top, bottom] = &self.scales[variable];
        let (ours, theirs) = (top * to_int(value.denom()), bottom * to_int(value.numer()));
        let zero = Int::ZERO;
        let numerator = self.numerators[variable].iter().chain(std::iter::repeat(&zero));
        let difference: Vec<_> =
            numerator.zip(&self.denominator).map(|(a, b)| from_int(a * &ours - b * &theirs)).gather();
        INTEGERS.expand(&difference, 0)
    }

    /// The class modulo a prime, and the inverse of the denominator modulo that. `None` at a bad prime.
    fn modulo(&self, f: &[Int], univariate: Univariate<'_, SmallPrime>) -> Option<[Vec<i32>; 2]> {
        let f = Some(image(f, *univariate.field)).filter(|f| f[f.len() - 1] != 0)?;
        let inverse =
            univariate.inverse_mod(&univariate.trimmed(image(&self.denominator, *univariate.field)), &f)?;
        self.scales.iter().all(|scale| !image(scale, *univariate.field).contains(&0)).then_some([f, inverse])
    }

    fn residue(
        &self,
        variable: usize,
        [f, inverse]: &[Vec<i32>; 2],
        univariate: Univariate<'_, SmallPrime>,
    ) -> Vec<i32> {
        let (numerator, scale) = (
            univariate.trimmed(image(&self.numerators[variable], *univariate.field)),
            image(&self.scales[variable], *univariate.field),
        );
        univariate.scale(
            &univariate.mul_mod(&univariate.rem(&numerator, f), inverse, f),
            &univariate.field.div(&scale[0], &scale[1]),
        )
    }

    /// Parts of a class of which more is known.
    fn settle(&self, mut class: RootClass, random: &mut Random, context: &Context) -> Result<Vec<RootClass>> {
        let f = class.coefficients();
        for _ in (0..PRIMES_BEFORE_FACTORING).filter(|_| f.len() > SMALL_DEGREE) {
            let field = SmallPrime::new(random_prime(random));
            let univariate = Univariate { field: &field, context };
            let Some(modulo) = self.modulo(&f, univariate) else { continue };
            for variable in 0..class.kinds.len() {
                if class.kinds[variable] != Kind::Open {
                    continue;
                }
                let residue = self.residue(variable, &modulo, univariate);
                let in_field = univariate.where_in_field(&modulo[0], &residue)?;
                if in_field.len() == 1 {
                    class.kinds[variable] = Kind::Irrational;
                }
                for value in some_values(univariate, &residue, &in_field, random)?
                    .into_iter()
                    .filter_map(|value| small_fraction(value, field))
                {
                    let part = Factorer::new(INTEGERS, context)
                        .gcd(&class.polynomial, &self.difference(variable, &value))?;
                    if !part.is_constant() {
                        let rest = RootClass {
                            polynomial: INTEGERS.divide_exactly(&class.polynomial, &part, context)?,
                            ..class.clone()
                        };
                        class.kinds[variable] = Kind::Rational(value);
                        return Ok(vec![rest, RootClass { polynomial: part, ..class }]);
                    }
                }
            }
            if !class.kinds.contains(&Kind::Open) {
                return Ok(vec![class]);
            }
        }
        context.phase("factoring").degree = class.polynomial.degree();
        let factors = Factorer::new(INTEGERS, context).factors(&class.polynomial)?.into_iter();
        factors
            .map(|(polynomial, _)| {
                self.settle_irreducible(RootClass { polynomial, ..class.clone() }, random, context)
            })
            .gather()
    }

    /// Here a rational coordinate is the same at all roots, and so a constant modulo the class.
    fn settle_irreducible(
        &self,
        mut class: RootClass,
        random: &mut Random,
        context: &Context,
    ) -> Result<RootClass> {
        let (f, ring) =
            (class.coefficients(), PolyRing { field: &Rationals, order: INTEGERS.order, variables: 1 });
        let rational =
            |g: &[Int]| ring.expand(&g.iter().map(|a| from_int(a.clone()).into()).gather::<Vec<_>>(), 0);
        let (modulus, mut cache) = (rational(&f), DivisionCache::default());
        let mut remainder =
            |g: &[Int]| Rationals::normal_form(ring, &rational(g), &|| vec![&modulus], &mut cache, context);
        let (field, mut denominator) = (SmallPrime::new(random_prime(random)), None);
        let univariate = Univariate { field: &field, context };
        let modulo = self.modulo(&f, univariate);
        for (variable, kind) in class.kinds.iter_mut().enumerate().filter(|(_, kind)| **kind == Kind::Open) {
            *kind = Kind::Irrational;
            if modulo.as_ref().is_none_or(|modulo| self.residue(variable, modulo, univariate).len() <= 1) {
                let denominator = match &mut denominator {
                    Some(known) => known,
                    unknown => unknown.insert(remainder(&self.denominator)?),
                };
                let quotient =
                    ring.exact_quotient(&remainder(&self.numerators[variable])?, denominator, context)?;
                if let Some(ratio) = quotient.filter(|quotient| quotient.is_constant()) {
                    let ratio = ratio.coefficients().first().cloned().unwrap_or_default();
                    let [top, bottom] = self.scales[variable].clone().map(from_int);
                    *kind = Kind::Rational(Rationals.mul(&ratio, &BigRational::new_raw(top, bottom)));
                }
            }
        }
        Ok(class)
    }
}

/// The values that `g` takes at the roots of `f`, which all lie in the field. Some may be missed.
fn some_values(
    univariate: Univariate<'_, SmallPrime>,
    g: &[i32],
    f: &[i32],
    random: &mut Random,
) -> Result<Vec<i32>> {
    let (g, form): (_, Vec<i32>) =
        (univariate.rem(g, f), f.iter().map(|_| univariate.field.random(random)).gather());
    let (mut power, mut sequence) = (univariate.rem(&univariate.one(), f), Vec::new());
    loop {
        for _ in 0..sequence.len() + 4 {
            univariate.context.check()?;
            sequence.push(univariate.dot(&power, &form));
            power = univariate.mul_mod(&power, &g, f);
        }
        let recurrence = univariate.recurrence(&sequence)?;
        if 2 * recurrence.len() <= sequence.len() {
            return univariate.roots(&recurrence, random);
        }
    }
}
