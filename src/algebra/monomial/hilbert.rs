//! The Hilbert series of a monomial ideal, and the function and polynomial that follow from it.
//!
//! Buchberger (1965, section 7) counts by inclusion and exclusion over all subsets of the leading
//! monomials. The same count comes from splitting on a pivot p (Bigatti, 1997): the numerator of I
//! is that of I + (p), plus t^deg(p) times that of I : p.

use super::staircase::{is_finite, minimal_positions};
use super::{Monomial, degree, one, support, weighted_degree};
use crate::algebra::number::integer::binomial;
use crate::error::Result;
use crate::runtime::{Context, Gather};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::collections::BTreeMap;

/// Non-zero coefficients by degree; sparse, since degrees can be in the billions.
pub(super) type Numerator<D = u64> = BTreeMap<D, BigInt>;

/// The degrees of a grading.
pub(super) trait Shift: Ord + Clone {
    fn plus(&self, other: &Self) -> Self;
}

impl Shift for u64 {
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
}

type DegreeOf<'a, D> = &'a dyn Fn(&[u32]) -> D;

/// The Hilbert series of a graded residue class ring, as a numerator over (1 - t)^n.
#[doc = example!(r#"assert_eq!(ring.parse_ideal(["x^2"], context)?.hilbert_series(context)?, ring.parse_ideal(["x*y"], context)?.hilbert_series(context)?);"#)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HilbertSeries {
    variables: usize,
    numerator: Numerator,
}

pub(super) fn add_multiple<D: Shift>(
    sum: &mut Numerator<D>,
    addend: &Numerator<D>,
    shift: &D,
    factor: &BigInt,
) {
    for (degree, coefficient) in addend {
        let entry = sum.entry(degree.plus(shift)).or_default();
        *entry += coefficient * factor;
        if entry.is_zero() {
            sum.remove(&degree.plus(shift));
        }
    }
}

fn multiply<D: Shift>(a: &Numerator<D>, b: &Numerator<D>) -> Numerator<D> {
    let mut product = Numerator::new();
    b.iter().for_each(|(shift, factor)| add_multiple(&mut product, a, shift, factor));
    product
}

fn minimal(mut monomials: Vec<Monomial>) -> Vec<Monomial> {
    minimal_positions(&monomials).into_iter().map(|at| std::mem::take(&mut monomials[at])).gather()
}

/// Groups the generators so that no two groups have a variable in common.
fn independent_groups(generators: Vec<Monomial>, variables: usize) -> Vec<Vec<Monomial>> {
    let mut parent: Vec<usize> = (0..variables).gather();
    let root = |parent: &mut [usize], mut variable: usize| {
        while parent[variable] != variable {
            parent[variable] = parent[parent[variable]];
            variable = parent[variable];
        }
        variable
    };
    let first = |monomial: &Monomial| support(monomial).next().unwrap_or(0);
    for generator in &generators {
        let joined = root(&mut parent, first(generator));
        for variable in support(generator) {
            let other = root(&mut parent, variable);
            parent[other] = joined;
        }
    }
    let mut groups = vec![Vec::new(); variables];
    for generator in generators {
        groups[root(&mut parent, first(&generator))].push(generator);
    }
    groups.retain(|group| !group.is_empty());
    groups
}

/// The numerator for minimal generators.
pub(super) fn numerator<D: Shift>(
    generators: Vec<Monomial>,
    variables: usize,
    degree: DegreeOf<'_, D>,
    context: &Context,
) -> Result<Numerator<D>> {
    context.check()?;
    let mut product = Numerator::from([(degree(&[]), BigInt::one())]);
    for group in independent_groups(generators, variables) {
        if let [sole] = group.as_slice() {
            let before = product.clone();
            add_multiple(&mut product, &before, &degree(sole), &-BigInt::one());
        } else {
            product = multiply(&product, &split_on_pivot(group, variables, degree, context)?);
        }
    }
    Ok(product)
}

/// For two or more minimal generators, linked by their variables.
fn split_on_pivot<D: Shift>(
    generators: Vec<Monomial>,
    variables: usize,
    degree: DegreeOf<'_, D>,
    context: &Context,
) -> Result<Numerator<D>> {
    let mut counts = vec![0usize; variables];
    generators.iter().flat_map(|m| support(m)).for_each(|variable| counts[variable] += 1);
    let variable = (0..variables).max_by_key(|&variable| counts[variable]).unwrap_or(0);
    let mut exponents: Vec<u32> = generators.iter().map(|m| m[variable]).filter(|&e| e > 0).gather();
    exponents.sort_unstable();
    // The lower median. It is not the exponent of a pure power, which would be the single largest.
    let exponent = exponents[(exponents.len() - 1) / 2];
    let mut pivot = one(variables);
    pivot[variable] = exponent;
    let quotient = minimal(generators.iter().map(|m| super::quotient(m, &pivot)).gather());
    let shift = degree(&pivot);
    let sum = generators.into_iter().filter(|m| m[variable] < exponent).chain([pivot]).gather();
    let mut result = numerator(sum, variables, degree, context)?;
    add_multiple(&mut result, &numerator(quotient, variables, degree, context)?, &shift, &BigInt::one());
    Ok(result)
}

impl HilbertSeries {
    /// Variables that the generators lack do not occur in them.
    pub(crate) fn of_monomials(generators: &[&[u32]], variables: usize, context: &Context) -> Result<Self> {
        let generators = minimal(
            generators
                .iter()
                .map(|m| m.iter().copied().chain(std::iter::repeat(0)).take(variables).collect())
                .gather(),
        );
        Ok(Self { variables, numerator: numerator(generators, variables, &degree, context)? })
    }

    pub(super) fn with_numerator(numerator: Numerator, variables: usize) -> Self {
        Self { variables, numerator }
    }

    /// Adds a generator to the `others` that this is the series of. What is lost is the series of their quotient by it.
    pub(crate) fn add_generator(
        &mut self,
        others: &[&[u32]],
        generator: &[u32],
        context: &Context,
    ) -> Result<()> {
        let quotient = minimal(others.iter().map(|m| super::quotient(m, generator)).gather());
        let lost = numerator(quotient, self.variables, &degree, context)?;
        add_multiple(&mut self.numerator, &lost, &degree(generator), &-BigInt::one());
        Ok(())
    }

    /// The non-zero terms of the numerator, as degree and coefficient, by increasing degree.
    #[doc = example!(r#"let series = ring.parse_ideal(["x^3"], context)?.hilbert_series(context)?;
        assert_eq!(format!("{:?}", series.numerator().collect::<Vec<_>>()), "[(0, 1), (3, -1)]");"#)]
    pub fn numerator(&self) -> impl DoubleEndedIterator<Item = (u64, &BigInt)> {
        self.numerator.iter().map(|(&degree, coefficient)| (degree, coefficient))
    }

    /// The coefficients of the numerator in powers of 1 - t, without end.
    fn expansion(&self) -> impl Iterator<Item = BigInt> {
        let mut terms: Vec<(u64, BigInt)> = self.numerator.clone().into_iter().gather();
        (0u64..).map(move |power| {
            let coefficient = terms.iter().map(|(_, term)| term).sum();
            terms.retain(|&(degree, _)| degree > power);
            terms.iter_mut().for_each(|(degree, term)| *term = -(&*term * (*degree - power)) / (power + 1));
            coefficient
        })
    }

    /// The Krull dimension and the degree; -1 and 0 for the unit ideal.
    #[doc = example!(r#"let series = ring.parse_ideal(["x^3"], context)?.hilbert_series(context)?;
        assert_eq!(series.dimension_and_degree(), (1, 3.into()));"#)]
    pub fn dimension_and_degree(&self) -> (i64, BigInt) {
        let mut expansion = (0..=self.variables as i64).rev().zip(self.expansion());
        expansion.find(|(_, coefficient)| !coefficient.is_zero()).unwrap_or((-1, BigInt::zero()))
    }

    /// The coefficients of the Hilbert polynomial, from the constant on.
    #[doc = example!(r#"let series = ring.parse_ideal(["x^3"], context)?.hilbert_series(context)?;
        assert_eq!(series.polynomial(), ["3".parse()?]);"#)]
    pub fn polynomial(&self) -> Vec<BigRational> {
        let expansion: Vec<BigInt> = self.expansion().take(self.variables).gather();
        let expansion = &expansion[expansion.iter().take_while(|a| a.is_zero()).count()..];
        // Horner's rule on the sum of a(k) * binomial(t + k, k), over a common denominator.
        let (mut sum, mut denominator): (Vec<BigInt>, BigInt) = (Vec::new(), BigInt::one());
        for (k, coefficient) in (1..=expansion.len()).rev().zip(expansion) {
            if !sum.is_empty() {
                denominator *= k;
            }
            sum.insert(0, BigInt::zero());
            (1..sum.len()).for_each(|power| sum[power - 1] = &sum[power - 1] + &sum[power] * k);
            sum[0] += coefficient * &denominator;
        }
        sum.into_iter().map(|numerator| BigRational::new(numerator, denominator.clone())).gather()
    }

    fn coefficient_over(&self, power: usize, degree: &BigInt) -> BigInt {
        let reached = self
            .numerator
            .iter()
            .map(|(&shift, a)| (degree - shift, a))
            .filter(|(rest, _)| !rest.is_negative());
        reached.map(|(rest, a)| a * binomial(&(rest + (power - 1)), power as u64 - 1)).sum()
    }

    /// The number of standard monomials of this degree.
    #[doc = example!(r#"let series = ring.parse_ideal(["x^3"], context)?.hilbert_series(context)?;
        assert_eq!(series.function(&1.into()), 2.into());"#)]
    pub fn function(&self, degree: &BigInt) -> BigInt {
        self.coefficient_over(self.variables, degree)
    }

    /// The number of standard monomials of at most this degree.
    #[doc = example!(r#"let series = ring.parse_ideal(["x^3"], context)?.hilbert_series(context)?;
        assert_eq!(series.affine_function(&2.into()), 6.into());"#)]
    pub fn affine_function(&self, degree: &BigInt) -> BigInt {
        self.coefficient_over(self.variables + 1, degree)
    }
}

/// The least weighted degree from which on every monomial is a multiple of one of these minimal generators, if there is one.
pub fn corner_degree(generators: &[&[u32]], weights: &[u32], context: &Context) -> Result<Option<u64>> {
    if !is_finite(generators, weights.len()) {
        return Ok(None);
    }
    let (owned, weigh) =
        (generators.iter().map(|&m| m.into()).gather(), |m: &[u32]| weighted_degree(weights, m));
    let top = numerator(owned, weights.len(), &weigh, context)?.pop_last();
    Ok(Some(top.map_or(0, |(top, _)| top + 1 - weights.iter().map(|&weight| u64::from(weight)).sum::<u64>())))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::monomial::divides;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::algebra::testing::config(200))]

        #[test]
        fn the_series_counts_standard_monomials(generators in prop::collection::vec(prop::array::uniform4(0..4u32), 0..9)) {
            let slices: Vec<&[u32]> = generators.iter().map(|m| m.as_slice()).collect();
            let series = HilbertSeries::of_monomials(&slices, 4, &Context::default()).unwrap();
            let mut grown = HilbertSeries::of_monomials(&[], 4, &Context::default()).unwrap();
            (0..slices.len()).for_each(|next| grown.add_generator(&slices[..next], slices[next], &Context::default()).unwrap());
            prop_assert_eq!(&grown, &series);
            let mut counts = [0i64; 14];
            for code in 0..14u32.pow(4) {
                let monomial = [1, 14, 196, 2744].map(|place| code / place % 14);
                if degree(&monomial) < 14 && !slices.iter().any(|m| divides(m, &monomial)) {
                    counts[degree(&monomial) as usize] += 1;
                }
            }
            for (degree, &count) in counts.iter().enumerate() {
                prop_assert_eq!(series.function(&degree.into()), count.into());
            }
            prop_assert_eq!(series.affine_function(&13.into()), counts.iter().sum::<i64>().into());
            let polynomial = series.polynomial();
            let at_13 = polynomial.iter().rfold(BigRational::zero(), |sum, a| sum * BigInt::from(13) + a);
            prop_assert_eq!(at_13, BigRational::from_integer(counts[13].into()));
            prop_assert_eq!(series.dimension_and_degree().0.max(0), polynomial.len() as i64);
        }
    }
}
