//! How each kind of coefficients gets its guesses at gcds and factors: the integers from many primes,
//! and a small finite field from an extension.

use super::chinese::{from_images, image};
use super::extension::Embedding;
use super::images::Guess;
use super::knapsack;
use super::sparse::Interpolator;
use crate::algebra::number::integer::gcd;
use crate::algebra::number::multiprecision::{from_int, to_int};
use crate::algebra::number::primes::random_prime;
use crate::algebra::number::{
    BigPrime, DigitField, Domain, FiniteField, Integers, LogField, SmallPrime, WordForm,
};
use crate::algebra::sparse::{Poly, PolyOver, PolyRing};
use crate::algebra::univariate::{self, Algebraic, DistinctDegrees, ExtensionField, Univariate};
use crate::error::Result;
use crate::runtime::{Context, Gather, Random};
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

/// Beyond this degree, products by transforms beat those by logarithms.
const MOST_DEGREE_BY_LOGARITHMS: usize = 1000;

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

/// What is asked of some polynomials.
#[derive(Clone, Copy)]
enum Question {
    Gcd,
    Factors,
}

impl<F: FiniteField> Attempt<'_, F> {
    fn in_field(&self, question: Question, inputs: &[&PolyOver<F>], random: &mut Random) -> Guessed<F> {
        let frame = self.random_frame(self.ring.field, random);
        match question {
            Question::Gcd => frame.gcd([inputs[0], inputs[1], inputs[2]], random),
            Question::Factors if !self.others.is_empty() => frame.factors(inputs[0], self.failures, random),
            Question::Factors => {
                let factors = DistinctDegrees::new(frame.univariate, &self.ring.dense(inputs[0], self.main))?
                    .factors(frame.univariate, random)?;
                Ok(Guess::Polys(factors.iter().map(|g| self.ring.expand(g, self.main)).gather()))
            }
        }
    }
}

type Conversion<'a, F, G> = &'a dyn Fn(&<F as Domain>::Element) -> <G as Domain>::Element;

impl<F: Domain> Attempt<'_, F> {
    /// Guesses in another form of the same field.
    fn in_form<G: FiniteField>(
        &self,
        (field, there, back): (&G, Conversion<'_, F, G>, Conversion<'_, G, F>),
        question: Question,
        inputs: &[&PolyOver<F>],
        random: &mut Random,
    ) -> Guessed<F> {
        let Self { ring, main, others, failures, context } = *self;
        let inputs: Vec<_> = inputs.iter().map(|f| f.map(there)).gather();
        let attempt = Attempt { ring: ring.over(field), main, others, failures, context };
        Ok(attempt.in_field(question, &inputs.iter().gather::<Vec<_>>(), random)?.map(|f| f.map(back)))
    }
}

impl Attempt<'_, BigPrime> {
    fn in_words<const N: usize>(
        &self,
        question: Question,
        inputs: &[&Poly<BigInt>],
        random: &mut Random,
    ) -> Option<Guessed<BigPrime>> {
        let (own, field) = (self.ring.field, &self.ring.field.word_field::<N>()?);
        Some(self.in_form(
            (field, &|a| own.to_words(field, a), &|a| own.of_words(field, a)),
            question,
            inputs,
            random,
        ))
    }

    fn answer(&self, question: Question, inputs: &[&Poly<BigInt>], random: &mut Random) -> Guessed<BigPrime> {
        let in_words = self
            .in_words::<1>(question, inputs, random)
            .or_else(|| self.in_words::<4>(question, inputs, random));
        in_words.unwrap_or_else(|| self.in_field(question, inputs, random))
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
        attempt.answer(Question::Gcd, &inputs, random)
    }

    fn guess_factors(attempt: &Attempt<'_, Self>, f: &PolyOver<Self>, random: &mut Random) -> Guessed<Self> {
        attempt.answer(Question::Factors, &[f], random)
    }
}

impl<F: DigitField> Attempt<'_, F> {
    /// The bits of a field that is large enough for this try.
    fn bits_needed(&self) -> usize {
        if self.others.is_empty() { 1 } else { 5 * self.failures + 1 }
    }

    /// Guesses in a field of words that is large enough for this try. `None` if there is no such field.
    fn in_extension(
        &self,
        (base, modulus): (SmallPrime, &[i32]),
        question: Question,
        inputs: &[&PolyOver<F>],
        random: &mut Random,
    ) -> Result<Option<Guess<PolyOver<F>>>> {
        let Self { ring: own, main, others, failures, context } = *self;
        let Some(embedding) = Embedding::new(&base, modulus, self.bits_needed(), random, context)? else {
            return Ok(None);
        };
        let attempt = Attempt { ring: own.over(&embedding.field), main, others, failures, context };
        let embedded: Vec<_> =
            inputs.iter().map(|f| f.map(|a| embedding.embed(&own.field.digits_of(a)))).gather();
        // A table of logarithms takes a product for each element, and a guess about so many.
        let degree = inputs[0].degree().unwrap_or(0) as usize;
        let products = degree.saturating_pow(3).saturating_add(degree.saturating_mul(inputs[0].len()));
        let (embedded, is_short) = (embedded.iter().gather::<Vec<_>>(), degree <= MOST_DEGREE_BY_LOGARITHMS);
        let guess = match LogField::new(&embedding.field, if is_short { products } else { 0 }, random) {
            Some(field) => attempt.in_form(
                (&field, &|a| field.logarithm(a), &|a| field.power(a)),
                question,
                &embedded,
                random,
            )?,
            None => attempt.in_field(question, &embedded, random)?,
        };
        Ok(Some(embedding.norms(attempt.ring, guess)?.map(|f| f.map(|digits| own.field.of_digits(digits)))))
    }
}

impl Attempt<'_, SmallPrime> {
    fn answer(&self, question: Question, inputs: &[&Poly<i32>], random: &mut Random) -> Guessed<SmallPrime> {
        let is_small = self.bits_needed() as f64 > f64::from(self.ring.field.modulus()).log2();
        let guess = if is_small {
            self.in_extension((*self.ring.field, &[0, 1]), question, inputs, random)?
        } else {
            None
        };
        guess.map_or_else(|| self.in_field(question, inputs, random), Ok)
    }
}

impl UniqueFactorization for SmallPrime {
    fn content(&self, coefficients: &[i32]) -> i32 {
        coefficients[0]
    }

    fn guess_gcd(attempt: &Attempt<'_, Self>, inputs: [&Poly<i32>; 3], random: &mut Random) -> Guessed<Self> {
        attempt.answer(Question::Gcd, &inputs, random)
    }

    fn guess_factors(attempt: &Attempt<'_, Self>, f: &Poly<i32>, random: &mut Random) -> Guessed<Self> {
        attempt.answer(Question::Factors, &[f], random)
    }
}

impl Attempt<'_, ExtensionField> {
    /// A field that does not fit words has points enough.
    fn answer(
        &self,
        question: Question,
        inputs: &[&Poly<Algebraic>],
        random: &mut Random,
    ) -> Guessed<ExtensionField> {
        let guess = match self.ring.field.small_base() {
            Some(base) => self.in_extension(
                (base, &univariate::image(self.ring.field.modulus(), base)),
                question,
                inputs,
                random,
            )?,
            None => None,
        };
        guess.map_or_else(|| self.in_field(question, inputs, random), Ok)
    }
}

/// Only for a field that [is finite](ExtensionField::is_finite).
impl UniqueFactorization for ExtensionField {
    fn content(&self, coefficients: &[Algebraic]) -> Algebraic {
        coefficients[0].clone()
    }

    fn guess_gcd(
        attempt: &Attempt<'_, Self>,
        inputs: [&Poly<Algebraic>; 3],
        random: &mut Random,
    ) -> Guessed<Self> {
        attempt.answer(Question::Gcd, &inputs, random)
    }

    fn guess_factors(attempt: &Attempt<'_, Self>, f: &Poly<Algebraic>, random: &mut Random) -> Guessed<Self> {
        attempt.answer(Question::Factors, &[f], random)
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
