//! Computations with parameters, from their answers at many values of those.
//!
//! One run at a random point is traced, and the others replay it. The coefficients are interpolated over a
//! finite field, and over QQ that is done modulo one prime after another. All of this is a guess, which stands
//! only when full runs at fresh random points agree with it. `docs/guarantees.md` has the chance of error.

mod degrees;
mod evaluator;
mod interpolation;
mod problem;
mod sampler;

use super::Lists;
use super::finite::{Run, Runs};
use super::multimodular::{self, Lifting};
use crate::algebra::factor::{Fraction, FractionBase, Fractions, ParameterBase};
use crate::algebra::groebner::Job;
use crate::algebra::monomial::Order;
use crate::algebra::number::integer::gcd;
use crate::algebra::number::multiprecision::from_int;
use crate::algebra::number::primes::random_prime;
use crate::algebra::number::{
    Domain, FiniteField, FractionFree, Integers, Rationals, SmallPrime, WordField, WordForm,
};
use crate::algebra::sparse::{Poly, PolyRing};
use crate::algebra::univariate::Univariate;
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};
use num_rational::BigRational;
use num_traits::Signed;
use problem::{Guess, Problem};
use std::cell::RefCell;

/// The bits of the first field to interpolate in. A larger one is tried after every other failure.
const FIRST_BITS: usize = 14;
const MORE_BITS: usize = 8;
/// A check is reckoned to pass a wrong answer at no more than this many times the answer's degree of the values
/// of a parameter.
const MISLEADING_PER_DEGREE: f64 = 256.0;

/// The answer of the runs, which must be monic polynomials. `name` identifies them in checkpoints.
pub fn interpolate(
    ring: PolyRing<'_, Fractions>,
    name: &str,
    runs: &Runs<'_>,
    inputs: &Lists<Fractions>,
    context: &Context,
) -> Result<Lists<Fractions>> {
    let (problem, inner) = (Problem::new(ring, inputs), &context.clone().without_checkpoints());
    match ring.field.base() {
        ParameterBase::Integers(integers) => over_rationals(&problem, integers, name, runs.small, context),
        ParameterBase::SmallPrime(base) => over_small_prime(&problem, base, runs, inner),
        ParameterBase::BigPrime(base) => match (base.word_field::<1>(), base.word_field::<4>()) {
            (Some(field), _) => over_wide_prime(&problem, base, &field, runs.one_word, inner),
            (_, Some(field)) => over_wide_prime(&problem, base, &field, runs.four_words, inner),
            _ => Err(Error::TooLarge("interpolation takes primes of at most 256 bits".into())),
        },
    }
}

/// How many checks in a field of so many bits leave a chance of 2^-66.
fn checks_needed(answer: &Lists<Fractions>, base: &impl FractionBase, bits: f64) -> usize {
    let parts = answer.iter().flatten().flat_map(Poly::coefficients).flat_map(|a| base.parts(a));
    let degree = parts.filter_map(Poly::degree).fold(1, u64::max);
    (66.0 / (bits - (MISLEADING_PER_DEGREE * degree as f64).log2()).max(4.0)).ceil() as usize
}

fn over_wide_prime<B: FractionBase + WordForm, const N: usize>(
    problem: &Problem<'_>,
    base: &B,
    field: &WordField<N>,
    run: Run<'_, WordField<N>>,
    context: &Context,
) -> Result<Lists<Fractions>> {
    let image = |a: &B::Element| base.to_words(field, a);
    loop {
        let Some(guess) = problem.guess(problem.sampler(base, field, &image, run, context))? else {
            continue;
        };
        let answer = problem.over_prime_field(base, guess.map(&|a| base.of_words(field, a)));
        if problem.is_right(
            &answer,
            checks_needed(&answer, base, field.bits_of_size()),
            (base, field),
            &image,
            run,
            context,
        )? {
            return Ok(answer);
        }
    }
}

/// A field of words with about so many bits, or else the largest.
fn extension(base: &SmallPrime, bits: usize, context: &Context) -> Result<WordField<1>> {
    let wanted = (bits as f64 / base.bits_of_size()).ceil() as usize;
    let degree =
        (2..=wanted).rev().find(|&degree| WordField::<1>::extension(*base, &vec![1; degree + 1]).is_some());
    let modulus =
        Univariate { field: base, context }.random_irreducible(degree.unwrap_or(2), &mut context.random())?;
    Ok(WordField::extension(*base, &modulus).expect("two digits fit a word"))
}

fn over_small_prime(
    problem: &Problem<'_>,
    base: &SmallPrime,
    runs: &Runs<'_>,
    context: &Context,
) -> Result<Lists<Fractions>> {
    for failures in 0.. {
        let bits = FIRST_BITS + MORE_BITS * (failures / 2);
        let guess = if bits as f64 <= base.bits_of_size() {
            problem.guess(problem.sampler(base, base, &|&a| a, runs.small, context))?
        } else {
            let field = &extension(base, bits, context)?;
            let guess = problem.guess(problem.sampler(
                base,
                field,
                &|&a| field.with_digits(&[a]),
                runs.one_word,
                context,
            ))?;
            // A coefficient outside the prime field makes a wrong answer, which the check finds.
            guess.map(|guess| {
                guess.map(&|a| {
                    base.rational(&field.to_rational(a).unwrap_or_else(|| Rationals.one())).unwrap_or(1)
                })
            })
        };
        let Some(answer) = guess.map(|guess| problem.over_prime_field(base, guess)) else { continue };
        let is_right = if base.bits_of_size() > 29.0 {
            problem.is_right(
                &answer,
                checks_needed(&answer, base, base.bits_of_size()),
                (base, base),
                &|&a| a,
                runs.small,
                context,
            )?
        } else {
            let field = &extension(base, 60, context)?;
            let checks = checks_needed(&answer, base, field.bits_of_size());
            problem.is_right(
                &answer,
                checks,
                (base, field),
                &|&a| field.with_digits(&[a]),
                runs.one_word,
                context,
            )?
        };
        if is_right {
            return Ok(answer);
        }
    }
    unreachable!("the tries have no end")
}

/// The denominators, and the numerators. Each of those is made monic by a term in one more variable, first, whose
/// exponent tells its denominator.
fn encoded(Guess { classes, numerators, denominators, .. }: Guess<i32>) -> Lists<SmallPrime> {
    let marked = |f: &Poly<i32>, marker: u32| {
        let (mut marked, mut exponents) =
            (Poly::with_capacity(f.variables() + 1, f.len() + 1), vec![0; f.variables() + 1]);
        if marker > 0 {
            marked.push(&[&[marker], &exponents[1..]].concat(), 1);
        }
        for (m, &a) in f.terms() {
            exponents[1..].copy_from_slice(m);
            marked.push(&exponents, a);
        }
        marked
    };
    vec![
        denominators.iter().map(|f| marked(f, 0)).gather(),
        numerators.iter().zip(classes).map(|(f, class)| marked(f, class as u32 + 1)).gather(),
    ]
}

/// The inverse of [`encoded`], once that is lifted.
fn decoded(
    lists: &Lists<Rationals>,
    ring: PolyRing<'_, Integers>,
    context: &Context,
) -> Result<Vec<Fraction>> {
    let cleared = |f: &Poly<BigRational>, skipped: usize| {
        let (numerators, denominator) = Rationals.clear(&f.coefficients()[skipped..]);
        let mut whole = ring.zero();
        f.monomials().skip(skipped).zip(numerators).for_each(|(m, a)| whole.push(&m[1..], from_int(a)));
        (ring.reorder(&whole), from_int(denominator))
    };
    let denominators: Vec<_> = lists[0].iter().map(|f| cleared(f, 0)).gather();
    context.map(lists[1].len() > 64, &lists[1], |f| {
        context.check()?;
        let ((numerator, divisor), (denominator, factor)) =
            (cleared(f, 1), &denominators[f.leading_monomial()[0] as usize - 1]);
        let common = gcd(&divisor, factor) * denominator.leading_coefficient().signum();
        Ok(ring.field.fraction([
            ring.scale(&numerator, &(factor / &common)),
            ring.scale(denominator, &(divisor / common)),
        ]))
    })
}

fn over_rationals(
    problem: &Problem<'_>,
    integers: &Integers,
    name: &str,
    run: Run<'_, SmallPrime>,
    context: &Context,
) -> Result<Lists<Fractions>> {
    let (count, inner) = (problem.ring.field.parameters(), &context.clone().without_checkpoints());
    let image = |ring: PolyRing<'_, SmallPrime>, _: &Lists<SmallPrime>, job: &Job<'_>| {
        Ok(problem
            .guess(problem.sampler(integers, ring.field, &|a| ring.field.integer(a), run, job))?
            .map(encoded))
    };
    let answer = RefCell::new(Vec::new());
    let check = |lifted: &Lists<Rationals>| {
        let (mut random, parts) =
            (context.random(), PolyRing { field: integers, order: &Order::Grevlex, variables: count });
        let mut prime = || SmallPrime::new(random_prime(&mut random));
        let field = &prime();
        let Some(shape) =
            problem.shape(problem.sampler(integers, field, &|a| field.integer(a), run, inner))?
        else {
            return Ok(false);
        };
        let Some(guess) = problem::filled(problem.ring, &shape, decoded(lifted, parts, context)?) else {
            return Ok(false);
        };
        let bits = lifted
            .iter()
            .flatten()
            .flat_map(Poly::coefficients)
            .map(|q| q.numer().bits() + q.denom().bits())
            .fold(0, u64::max);
        for _ in 0..checks_needed(&guess, integers, 30.0)
            .max(multimodular::agreements_needed(bits + problem.bits(integers), 1))
        {
            let field = &prime();
            if !problem.is_right(&guess, 1, (integers, field), &|a| field.integer(a), run, inner)? {
                return Ok(false);
            }
        }
        answer.replace(guess);
        Ok(true)
    };
    let name = format!("{name} with parameters, {:032x}", problem.digest(integers));
    let ring = PolyRing { field: &Rationals, order: &Order::Lex, variables: count + 1 };
    Lifting { check: Some(&check), ..Lifting::new(&name, &image) }.lift(
        ring,
        &Vec::new(),
        &mut multimodular::random_primes(context),
        context,
    )?;
    Ok(answer.into_inner())
}
