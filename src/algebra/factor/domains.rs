//! How each kind of coefficients gets its guesses at gcds and factors: the integers from many primes,
//! and a small prime field from an extension.

use super::chinese::{from_images, image};
use super::extension::Extension;
use super::images::Guess;
use super::knapsack;
use super::sparse::Interpolator;
use crate::algebra::number::integer::gcd;
use crate::algebra::number::multiprecision::{from_int, to_int};
use crate::algebra::number::primes::random_prime;
use crate::algebra::number::{BigPrime, Domain, FiniteField, Integers, SmallPrime};
use crate::algebra::sparse::{Poly, PolyOver, PolyRing};
use crate::algebra::univariate::{self, DistinctDegrees, Univariate};
use crate::error::Result;
use crate::runtime::{Context, Gather, Random};
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

/// One try at a gcd or at the factors of a polynomial.
pub struct Attempt<'a, F> {
    pub ring: PolyRing<'a, F>,
    pub main: usize,
    /// The other variables that occur.
    pub others: &'a [usize],
    /// How many tries have failed. Each draws from a larger set.
    pub failures: usize,
    pub context: &'a Context,
}

type Guessed<F> = Result<Guess<PolyOver<F>>>;

/// Coefficients over which polynomials factor uniquely.
pub trait UniqueFactorization: Domain {
    /// The largest constant that divides a polynomial, with the unit that normalises its lead.
    fn content(&self, coefficients: &[Self::Element]) -> Self::Element;
    /// The unit that makes a leading coefficient 1, or over the integers positive.
    fn normalizing_unit(&self, lead: &Self::Element) -> Self::Element {
        self.div_rem(&self.one(), lead).0
    }

    /// As [`Interpolator::gcd`].
    fn guess_gcd(
        attempt: &Attempt<'_, Self>,
        inputs: [&PolyOver<Self>; 3],
        random: &mut Random,
    ) -> Guessed<Self>;
    /// As [`Interpolator::factors`], but each may be scaled by anything free of the main variable.
    fn guess_factors(attempt: &Attempt<'_, Self>, f: &PolyOver<Self>, random: &mut Random) -> Guessed<Self>;
}

impl<'a, F: Domain> Attempt<'a, F> {
    fn frame<E: FiniteField>(&self, field: &'a E, anchor: Vec<E::Element>) -> Interpolator<'a, E> {
        let ring = PolyRing { field, order: self.ring.order, variables: self.ring.variables };
        Interpolator {
            ring,
            univariate: Univariate { field, context: self.context },
            main: self.main,
            others: self.others,
            anchor,
        }
    }

    fn random_frame<E: FiniteField>(&self, field: &'a E, random: &mut Random) -> Interpolator<'a, E> {
        self.frame(field, (0..self.ring.variables).map(|_| field.random_unit(random)).gather())
    }
}

impl<F: FiniteField> Attempt<'_, F> {
    fn factors_in_field(&self, f: &PolyOver<F>, random: &mut Random) -> Guessed<F> {
        let frame = self.random_frame(self.ring.field, random);
        if !self.others.is_empty() {
            return frame.factors(f, self.failures, random);
        }
        let factors = DistinctDegrees::new(frame.univariate, &self.ring.dense(f, self.main))?
            .factors(frame.univariate, random)?;
        Ok(Guess::Polys(factors.iter().map(|g| self.ring.expand(g, self.main)).gather()))
    }
}

impl UniqueFactorization for BigPrime {
    fn content(&self, coefficients: &[BigInt]) -> BigInt {
        coefficients[0].clone()
    }

    fn guess_gcd(
        attempt: &Attempt<'_, Self>,
        inputs: [&PolyOver<Self>; 3],
        random: &mut Random,
    ) -> Guessed<Self> {
        attempt.random_frame(attempt.ring.field, random).gcd(inputs, random)
    }

    fn guess_factors(attempt: &Attempt<'_, Self>, f: &PolyOver<Self>, random: &mut Random) -> Guessed<Self> {
        attempt.factors_in_field(f, random)
    }
}

impl Attempt<'_, SmallPrime> {
    /// A field that is large enough for this try, unless the prime field is.
    fn extension(&self, random: &mut Random) -> Result<Option<Extension>> {
        let (field, bits) = (*self.ring.field, 5 * self.failures + 1);
        let degree = (bits as f64 / f64::from(field.modulus()).log2()).ceil() as usize;
        (degree > 1 && !self.others.is_empty())
            .then(|| Extension::new(field, degree, random, self.context))
            .transpose()
    }
}

fn embedded(field: &Extension, f: &Poly<i32>) -> PolyOver<Extension> {
    f.with_coefficients(f.coefficients().iter().map(|&a| field.embed(a)).gather())
}

/// The products of each polynomial with its conjugates, which lie over the prime field.
fn norms(frame: &Interpolator<'_, Extension>, guess: Guess<PolyOver<Extension>>) -> Guessed<SmallPrime> {
    let (ring, field) = (frame.ring, frame.ring.field);
    let mut polys = match guess {
        Guess::Polys(polys) => polys,
        Guess::Trivial => return Ok(Guess::Trivial),
        Guess::Unlucky => return Ok(Guess::Unlucky),
    };
    let (conjugate, mut norms) = (
        |f: &PolyOver<Extension>| {
            f.with_coefficients(f.coefficients().iter().map(|a| field.conjugate(a)).gather())
        },
        Vec::new(),
    );
    while let Some(first) = polys.pop() {
        let (mut norm, mut next) = (first.clone(), conjugate(&first));
        while next != first {
            let Some(at) = polys.iter().position(|other| *other == next) else { return Ok(Guess::Unlucky) };
            norm = ring.mul(&norm, &polys.swap_remove(at), frame.univariate.context)?;
            next = conjugate(&next);
        }
        let coefficients: Option<_> = norm.coefficients().iter().map(|a| field.descend(a)).gather();
        norms.push(coefficients.map(|coefficients| norm.with_coefficients(coefficients)));
    }
    Ok(norms.into_iter().gather::<Option<_>>().into())
}

impl UniqueFactorization for SmallPrime {
    fn content(&self, coefficients: &[i32]) -> i32 {
        coefficients[0]
    }

    fn guess_gcd(attempt: &Attempt<'_, Self>, inputs: [&Poly<i32>; 3], random: &mut Random) -> Guessed<Self> {
        let Some(field) = attempt.extension(random)? else {
            return attempt.random_frame(attempt.ring.field, random).gcd(inputs, random);
        };
        let frame = attempt.random_frame(&field, random);
        norms(&frame, frame.gcd(inputs.map(|f| embedded(&field, f)).each_ref(), random)?)
    }

    fn guess_factors(attempt: &Attempt<'_, Self>, f: &Poly<i32>, random: &mut Random) -> Guessed<Self> {
        let Some(field) = attempt.extension(random)? else { return attempt.factors_in_field(f, random) };
        let frame = attempt.random_frame(&field, random);
        norms(&frame, frame.factors(&embedded(&field, f), attempt.failures, random)?)
    }
}

fn bits(f: &Poly<BigInt>) -> u64 {
    f.coefficients().iter().map(BigInt::bits).fold(0, u64::max)
}

impl Attempt<'_, Integers> {
    /// Lifts what `guess` gives modulo primes, until the coefficients stop growing. They are at most
    /// about those of the inputs.
    fn by_primes(
        &self,
        inputs: &[&Poly<BigInt>],
        random: &mut Random,
        guess: impl Fn(&SmallPrime, &[Poly<i32>], &mut Random) -> Guessed<SmallPrime>,
    ) -> Guessed<Integers> {
        let degrees = |f: &Poly<BigInt>| {
            self.others
                .iter()
                .chain([&self.main])
                .filter_map(|&variable| f.degree_in(variable))
                .map(u64::from)
                .sum::<u64>()
        };
        let margin = 8 + 8 * self.failures as u64;
        let most_bits = inputs.iter().map(|f| bits(f) + degrees(f) + 64).sum::<u64>() + margin;
        // For each polynomial that is sought, its image at each prime.
        let (mut primes, mut found, mut next_try) = (Vec::new(), Vec::<Vec<Poly<i32>>>::new(), 1);
        loop {
            let field = SmallPrime::new(random_prime(random));
            let images: Vec<_> = inputs.iter().map(|f| image(f, field)).gather();
            if primes.contains(&field) || images.iter().zip(inputs).any(|(image, f)| image.len() < f.len()) {
                continue;
            }
            let polys = match guess(&field, &images, random)? {
                Guess::Polys(polys) => polys,
                Guess::Trivial => return Ok(Guess::Trivial),
                Guess::Unlucky => break,
            };
            primes.push(field);
            found.resize(polys.len(), Vec::new());
            found.iter_mut().zip(polys).for_each(|(images, image)| images.push(image));
            let modulus_bits = 30 * primes.len() as u64;
            // Each try starts afresh, so they come ever more seldom.
            if primes.len() >= next_try || modulus_bits >= most_bits {
                let lifted: Vec<_> =
                    found.iter().map(|images| from_images(self.ring, &primes, images)).gather();
                if lifted.iter().all(|f| bits(f) + margin < modulus_bits) {
                    return Ok(Guess::Polys(lifted));
                }
                if modulus_bits >= most_bits {
                    break;
                }
                next_try = primes.len() + 1 + primes.len() / 4;
            }
        }
        Ok(Guess::Unlucky)
    }
}

impl UniqueFactorization for Integers {
    fn content(&self, coefficients: &[BigInt]) -> BigInt {
        let mut content = BigInt::zero();
        for a in coefficients {
            content = gcd(&content, a);
            if content.is_one() {
                break;
            }
        }
        content * coefficients[0].signum()
    }

    fn normalizing_unit(&self, lead: &BigInt) -> BigInt {
        lead.signum()
    }

    fn guess_gcd(
        attempt: &Attempt<'_, Self>,
        inputs: [&Poly<BigInt>; 3],
        random: &mut Random,
    ) -> Guessed<Self> {
        attempt.by_primes(&inputs, random, |field, images, random| {
            attempt.random_frame(field, random).gcd([&images[0], &images[1], &images[2]], random)
        })
    }

    /// By Hilbert's theorem, most integer points keep the pattern of the factors.
    fn guess_factors(attempt: &Attempt<'_, Self>, f: &Poly<BigInt>, random: &mut Random) -> Guessed<Self> {
        let Attempt { ring, main, others, context, .. } = *attempt;
        let anchor: Vec<BigInt> = (0..ring.variables)
            .map(|_| (2 + random.below(1 << (6 + 2 * attempt.failures).min(60))).into())
            .gather();
        let mut dense = vec![BigInt::zero(); f.degree_in(main).unwrap_or(0) as usize + 1];
        for (m, a) in f.terms() {
            dense[m[main] as usize] +=
                others.iter().fold(a.clone(), |value, &variable| value * anchor[variable].pow(m[variable]));
        }
        let dense: Vec<_> = dense.iter().map(to_int).gather();
        let start =
            if dense[dense.len() - 1].is_zero() { None } else { knapsack::factors(&dense, random, context)? };
        match start {
            None => Ok(Guess::Unlucky),
            Some(start) if start.len() == 1 => Ok(Guess::Trivial),
            Some(start) if others.is_empty() => {
                let expand = |g: Vec<_>| ring.expand(&g.into_iter().map(from_int).gather::<Vec<_>>(), main);
                Ok(Guess::Polys(start.into_iter().map(expand).gather()))
            }
            Some(start) => attempt.by_primes(&[f], random, |field, images, random| {
                let frame = attempt.frame(field, anchor.iter().map(|a| field.integer(a)).gather());
                let start: Vec<_> =
                    start.iter().map(|g| frame.univariate.trimmed(univariate::image(g, *field))).gather();
                Ok(frame.lift_factors(&images[0], &start, random)?.into())
            }),
        }
    }
}
