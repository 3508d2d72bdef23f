//! Runs work over a finite field in the fastest type that holds its elements.

use super::Lists;
use crate::algebra::groebner::Job;
use crate::algebra::number::{BigPrime, Domain, SmallPrime, WordField, WordForm};
use crate::algebra::sparse::PolyRing;
use crate::algebra::univariate::ExtensionField;
use crate::error::Result;
use crate::runtime::Gather;
use num_integer::Integer;

pub type Run<'a, F> = &'a (dyn Fn(PolyRing<'_, F>, &Lists<F>, &Job<'_>) -> Result<Lists<F>> + Sync);

/// The same work for each type. With these, code that chooses a field is compiled once for all work.
pub struct Runs<'a> {
    pub small: Run<'a, SmallPrime>,
    pub one_word: Run<'a, WordField<1>>,
    pub four_words: Run<'a, WordField<4>>,
    pub large: Run<'a, ExtensionField>,
}

/// The [`Runs`] of a closure, which is compiled for each type.
macro_rules! runs {
    ($closure:expr) => {
        $crate::algebra::lift::Runs {
            small: &$closure,
            one_word: &$closure,
            four_words: &$closure,
            large: &$closure,
        }
    };
}

pub(crate) use runs;

/// Runs work in another type of the same field.
fn by_way_of<F: Domain, G: Domain>(
    ring: PolyRing<'_, G>,
    run: Run<'_, G>,
    inputs: &Lists<F>,
    (there, back): (impl Fn(&F::Element) -> G::Element, impl Fn(&G::Element) -> F::Element),
    job: &Job<'_>,
) -> Result<Lists<F>> {
    let inputs = inputs.iter().map(|list| list.iter().map(|f| f.map(&there)).gather()).gather();
    let answer = run(ring, &inputs, job)?;
    Ok(answer.into_iter().map(|list| list.into_iter().map(|f| f.map(&back)).gather()).gather())
}

fn in_words<F: WordForm, const N: usize>(
    ring: PolyRing<'_, F>,
    run: Run<'_, WordField<N>>,
    inputs: &Lists<F>,
    job: &Job<'_>,
) -> Option<Result<Lists<F>>> {
    let (own, field) = (ring.field, &ring.field.word_field::<N>()?);
    Some(by_way_of::<F, _>(
        ring.over(field),
        run,
        inputs,
        (|a: &_| own.to_words(field, a), |a: &_| own.of_words(field, a)),
        job,
    ))
}

pub fn over_extension(
    ring: PolyRing<'_, ExtensionField>,
    runs: &Runs<'_>,
    inputs: &Lists<ExtensionField>,
    job: &Job<'_>,
) -> Result<Lists<ExtensionField>> {
    in_words(ring, runs.one_word, inputs, job)
        .or_else(|| in_words(ring, runs.four_words, inputs, job))
        .unwrap_or_else(|| (runs.large)(ring, inputs, job))
}

pub fn over_big_prime(
    ring: PolyRing<'_, BigPrime>,
    runs: &Runs<'_>,
    inputs: &Lists<BigPrime>,
    job: &Job<'_>,
) -> Result<Lists<BigPrime>> {
    let large = || {
        let (p, field) = (&ring.field.modulus, &ExtensionField::prime_field(ring.field.modulus.clone()));
        let back = |a: &_| field.to_rational(a).unwrap_or_default().numer().mod_floor(p);
        by_way_of::<BigPrime, _>(ring.over(field), runs.large, inputs, (|a: &_| field.integer(a), back), job)
    };
    in_words(ring, runs.one_word, inputs, job)
        .or_else(|| in_words(ring, runs.four_words, inputs, job))
        .unwrap_or_else(large)
}
