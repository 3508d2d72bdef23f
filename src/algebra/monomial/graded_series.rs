//! The Hilbert series of a module under any grading.

use super::hilbert::{Numerator, Shift, add_multiple, numerator};
use super::{Degree, Degrees, HilbertSeries, Monomial};
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};
use num_bigint::BigInt;
use num_traits::{One, Zero};
use std::collections::BTreeMap;
use std::sync::Arc;

/// The Hilbert function visits at most so many lower degrees, which takes some seconds.
const MOST_DEGREES: usize = 20_000_000;

impl Shift for Degree {
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
}

/// A Laurent polynomial over the product of 1 - t^d for the degrees d of the variables.
pub struct GradedSeries {
    pub degrees: Arc<Degrees>,
    numerator: Numerator<Degree>,
}

impl GradedSeries {
    /// From the minimal leading monomials in each position, and the degree of that position.
    pub fn new(
        degrees: Arc<Degrees>,
        leads: &[Vec<Monomial>],
        shifts: &[Degree],
        context: &Context,
    ) -> Result<Self> {
        let (mut sum, variables) = (Numerator::new(), degrees.of_variables().len());
        for (leads, shift) in leads.iter().zip(shifts) {
            let own = numerator(leads.clone(), variables, &|m| degrees.of(m), context)?;
            add_multiple(&mut sum, &own, shift, &BigInt::one());
        }
        Ok(Self { degrees, numerator: sum })
    }

    /// The greatest degree, of at most 0, by whose power of t the numerator is a multiple of a polynomial.
    pub fn shift(&self) -> Degree {
        self.numerator.keys().fold(self.degrees.zero(), |least, degree| least.combined(degree, i64::min))
    }

    /// The terms of that polynomial.
    pub fn numerator(&self) -> impl Iterator<Item = (Degree, &BigInt)> {
        let shift = self.shift();
        self.numerator.iter().map(move |(degree, coefficient)| (degree - &shift, coefficient))
    }

    /// The series without its shift, if the grading is the standard one.
    pub fn standard(&self) -> Option<HilbertSeries> {
        self.degrees.is_standard().then(|| {
            let terms = self.numerator().map(|(degree, a)| (degree.0[0] as u64, a.clone()));
            HilbertSeries::with_numerator(terms.collect(), self.degrees.of_variables().len())
        })
    }

    /// The dimension of the part of this degree.
    pub fn function(&self, degree: &Degree, context: &Context) -> Result<BigInt> {
        let (grading, mut visited) = (&self.degrees, 0);
        grading.weights()?;
        // Each variable in turn is taken out of what is left of the degree, as often as it fits.
        let keyed = |rest: Degree| (grading.heft_of(&rest), rest);
        let mut ways: BTreeMap<_, BigInt> =
            self.numerator.iter().map(|(own, a)| (keyed(degree - own), a.clone())).collect();
        for (index, step) in grading.of_variables().iter().enumerate() {
            let reach = |variables: &[Degree]| {
                let signs = |c: usize| {
                    [-1, 1].map(|sign| variables.iter().any(|degree| degree.0[c].signum() == sign))
                };
                (0..grading.components()).map(signs).gather::<Vec<_>>()
            };
            let [now, later] = [index, index + 1].map(|first| reach(&grading.of_variables()[first..]));
            let fits = |rest: &Degree, signs: &[[bool; 2]]| {
                rest.0.iter().zip(signs).all(|(&left, signs)| left == 0 || signs[usize::from(left > 0)])
            };
            let mut kept = BTreeMap::new();
            while let Some(((heft, rest), count)) = ways.pop_last() {
                context.check()?;
                visited += 1;
                if visited > MOST_DEGREES {
                    return Err(Error::TooLarge(
                        "this degree is too large for the Hilbert function of such a grading".into(),
                    ));
                }
                if heft >= 0 && !count.is_zero() && fits(&rest, &now) {
                    *ways.entry(keyed(&rest - step)).or_default() += &count;
                    kept.extend(fits(&rest, &later).then_some(((heft, rest), count)));
                }
            }
            ways = kept;
        }
        Ok(ways.into_values().sum())
    }
}

#[test]
fn the_function_counts_standard_monomials() {
    let (context, mut random) = (&Context::default(), crate::runtime::Random::new(3));
    for round in 0..40 {
        let mut degree =
            |_| Degree([1 + random.below(3) as i64, random.below(5) as i64 - 2][..1 + round % 2].into());
        let degrees = Arc::new(Degrees::new((0..3).map(&mut degree).gather(), 3).unwrap());
        let all: Vec<Monomial> =
            (0..round % 5).map(|_| (0..3).map(|_| random.below(4) as u32).collect()).gather();
        let leads: Vec<_> =
            super::staircase::minimal_positions(&all).into_iter().map(|at| all[at].clone()).gather();
        let series =
            GradedSeries::new(degrees.clone(), std::slice::from_ref(&leads), &[degrees.zero()], context)
                .unwrap();
        let mut counts = BTreeMap::<Degree, u32>::new();
        for m in (0..1000).map(|code| [code % 10, code / 10 % 10, code / 100]) {
            *counts.entry(degrees.of(&m)).or_default() +=
                u32::from(!leads.iter().any(|lead| super::divides(lead, &m)));
        }
        for (degree, count) in counts.into_iter().filter(|(degree, _)| degree.0[0] < 10) {
            assert_eq!(series.function(&degree, context), Ok(count.into()));
        }
    }
}
