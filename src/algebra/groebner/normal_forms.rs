//! Remainders modulo a Gröbner basis, by the fastest method that the coefficients have.

use super::divider::Divider;
use super::job::Job;
use super::{f4, strong};
use crate::algebra::factor::Fractions;
use crate::algebra::number::{
    BigPrime, Domain, FractionFree, Integers, Rationals, SmallPrime, WordField, WordForm,
};
use crate::algebra::sparse::{PolyOver, PolyRing, Polys};
use crate::algebra::univariate::ExtensionField;
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};
use std::any::Any;

/// What is kept between divisions by one basis.
#[derive(Default)]
pub struct DivisionCache(Option<Box<dyn Any + Send>>);

/// Lists a basis, which a division that finds it in the cache need not do.
pub type LazyBasis<'a, F> = &'a dyn Fn() -> Vec<&'a PolyOver<F>>;

/// The defaults are schoolbook division.
pub trait NormalForms: Domain {
    /// One remainder. The basis must be the same on every call with this cache.
    fn normal_form(
        ring: PolyRing<'_, Self>,
        f: &PolyOver<Self>,
        basis: LazyBasis<'_, Self>,
        _: &mut DivisionCache,
        context: &Context,
    ) -> Result<PolyOver<Self>> {
        ring.remainder(f, &basis(), context)
    }

    fn normal_forms(
        ring: PolyRing<'_, Self>,
        polys: &[PolyOver<Self>],
        basis: &[&PolyOver<Self>],
        job: &Job<'_>,
    ) -> Result<Polys<Self>> {
        normal_forms_in_turn(ring, polys, basis, job)
    }
}

/// One division after another, with one cache for all.
pub fn normal_forms_in_turn<F: NormalForms>(
    ring: PolyRing<'_, F>,
    polys: &[PolyOver<F>],
    basis: &[&PolyOver<F>],
    context: &Context,
) -> Result<Polys<F>> {
    let mut cache = DivisionCache::default();
    polys.iter().map(|f| F::normal_form(ring, f, &|| basis.to_vec(), &mut cache, context)).gather()
}

fn by_divider<F: FractionFree>(
    ring: PolyRing<'_, F>,
    f: &PolyOver<F>,
    basis: LazyBasis<'_, F>,
    cache: &mut DivisionCache,
    context: &Context,
) -> Result<PolyOver<F>> {
    let divider = cache.0.get_or_insert_with(|| Box::new(Divider::new(ring, &basis())));
    let divider = divider.downcast_mut::<Option<Divider<F>>>().and_then(Option::as_mut);
    match divider.map(|divider| divider.remainder(f, context)) {
        None | Some(Err(Error::ExponentOverflow)) => ring.remainder(f, &basis(), context),
        Some(result) => result,
    }
}

impl NormalForms for Fractions {}

/// Implements [`NormalForms`] by the divider, and if it is given, by another method for many polynomials.
macro_rules! with_divider {
    ($(impl $(<const $n:ident: usize>)? for $field:ty $(, |$ring:ident, $polys:ident, $basis:ident, $job:ident| $many:expr)?;)*) => {$(
        impl$(<const $n: usize>)? NormalForms for $field {
            fn normal_form(ring: PolyRing<'_, Self>, f: &PolyOver<Self>, basis: LazyBasis<'_, Self>, cache: &mut DivisionCache, context: &Context) -> Result<PolyOver<Self>> {
                by_divider(ring, f, basis, cache, context)
            }

            $(fn normal_forms($ring: PolyRing<'_, Self>, $polys: &[PolyOver<Self>], $basis: &[&PolyOver<Self>], $job: &Job<'_>) -> Result<Polys<Self>> {
                $many
            })?
        }
    )*};
}

with_divider! {
    impl for Rationals;
    impl for SmallPrime, |ring, polys, basis, job| f4::normal_forms(ring, polys, basis, job.tracer, job);
    impl<const N: usize> for WordField<N>, |ring, polys, basis, job| f4::normal_forms(ring, polys, basis, job.tracer, job);
    impl for BigPrime, |ring, polys, basis, job| in_words_if_they_fit(ring, polys, basis, job);
    impl for ExtensionField, |ring, polys, basis, job| in_words_if_they_fit(ring, polys, basis, job);
}

fn in_words<F: WordForm, const N: usize>(
    ring: PolyRing<'_, F>,
    polys: &[PolyOver<F>],
    basis: &[&PolyOver<F>],
    job: &Job<'_>,
) -> Option<Result<Polys<F>>> {
    let field = &ring.field.word_field::<N>()?;
    let words = |f: &PolyOver<F>| f.map(|a| ring.field.to_words(field, a));
    let (polys, basis): (Vec<_>, Vec<_>) =
        (polys.iter().map(words).gather(), basis.iter().copied().map(words).gather());
    let remainders = WordField::normal_forms(ring.over(field), &polys, &Vec::from_iter(&basis), job);
    Some(
        remainders
            .map(|remainders| remainders.iter().map(|f| f.map(|a| ring.field.of_words(field, a))).gather()),
    )
}

fn in_words_if_they_fit<F: WordForm + NormalForms>(
    ring: PolyRing<'_, F>,
    polys: &[PolyOver<F>],
    basis: &[&PolyOver<F>],
    job: &Job<'_>,
) -> Result<Polys<F>> {
    in_words::<F, 1>(ring, polys, basis, job)
        .or_else(|| in_words::<F, 4>(ring, polys, basis, job))
        .unwrap_or_else(|| normal_forms_in_turn(ring, polys, basis, job))
}

/// The basis must be a reduced strong one.
impl NormalForms for Integers {
    fn normal_form(
        ring: PolyRing<'_, Self>,
        f: &PolyOver<Self>,
        basis: LazyBasis<'_, Self>,
        _: &mut DivisionCache,
        context: &Context,
    ) -> Result<PolyOver<Self>> {
        Ok(strong::normal_forms(ring, std::slice::from_ref(f), &basis(), context)?.remove(0))
    }

    fn normal_forms(
        ring: PolyRing<'_, Self>,
        polys: &[PolyOver<Self>],
        basis: &[&PolyOver<Self>],
        job: &Job<'_>,
    ) -> Result<Polys<Self>> {
        strong::normal_forms(ring, polys, basis, job)
    }
}
