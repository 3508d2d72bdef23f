//! Between a ring and the one without its denominators, in which the symbols of its coefficients are variables.

use super::Polynomial;
use crate::algebra::api::Coefficients;
use crate::algebra::api::dispatch::{AnyDomain, with_factoring_domain};
use crate::algebra::api::ring::Ring;
use crate::algebra::factor::{Fraction, FractionBase};
use crate::algebra::monomial::{self, Monomial};
use crate::algebra::number::multiprecision::from_int;
use crate::algebra::number::{Domain, FractionFree, Integers, Rationals};
use crate::algebra::sparse::{Collector, Poly, PolyRing};
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};
use rustc_hash::FxHashMap;

impl Polynomial {
    /// A polynomial in the parameters, as a coefficient.
    fn as_fraction(&self) -> Fraction {
        with_factoring_domain!(&self.ring, |ring| ring
            .field
            .fraction([self.view(ring.field).clone(), ring.one()]))
    }

    /// A multiple without denominators, and the constant of this ring that it was multiplied by. The
    /// multiple lies in a polynomial ring over ZZ or the prime field, with any symbols as its last
    /// variables.
    pub(crate) fn cleared(&self, context: &Context) -> Result<(Self, Self)> {
        let ring = self.ring.ambient();
        match &ring.coefficients().domain {
            AnyDomain::Rationals(field) => {
                let (f, fraction_free) = (self.view(field), ring.fraction_free());
                let (numerators, denominator) = field.clear(f.coefficients());
                let whole = f.with_coefficients(numerators.into_iter().map(from_int).gather());
                let integers = Integers { modulus: None };
                Ok((fraction_free.wrap(&integers, whole), self.ring.constant(&from_int(denominator).into())?))
            }
            AnyDomain::Fractions(field) if let Some(parameters) = &ring.coefficients().parameter_ring => {
                let fractions: Vec<_> =
                    (0..self.term_count()).filter_map(|term| self.coefficient_as_fraction(term)).gather();
                let common = fractions.iter().try_fold(parameters.one(), |common, [_, denominator]| {
                    common.lcm(denominator, context)
                })?;
                let fraction_free = ring.fraction_free();
                let term = |(term, [numerator, denominator]): (usize, &[Self; 2])| {
                    let numerator = common.div(denominator, context)?.mul(numerator, context)?;
                    Ok(numerator.map_monomials(&fraction_free, |of_parameters| {
                        self.exponents(term).iter().chain(of_parameters).copied().collect()
                    }))
                };
                let whole = Self::sum(
                    &fraction_free,
                    &fractions.iter().enumerate().map(term).gather::<Result<Vec<_>>>()?,
                    context,
                )?;
                Ok((
                    whole,
                    self.ring
                        .wrap(field, Poly::term(&monomial::one(ring.names().len()), common.as_fraction())),
                ))
            }
            AnyDomain::ExtensionField(field) if let Some(extension) = &ring.coefficients().extension => {
                let (f, flat) = (self.view(field), ring.flat(None, context)?);
                let term = |(m, a): (&[u32], _)| {
                    context.check()?;
                    Ok(extension.normal_form(a).map_monomials(&flat, |of_generators| {
                        m.iter().chain(of_generators).copied().collect()
                    }))
                };
                let (whole, factor) =
                    Self::sum(&flat, &f.terms().map(term).gather::<Result<Vec<_>>>()?, context)?
                        .cleared(context)?;
                Ok((whole, self.ring.constant(&factor.as_number().unwrap_or_default())?))
            }
            _ => Ok((self.relabelled(ring), self.ring.one())),
        }
    }

    /// As [`Self::move_to`], where either ring has symbols.
    pub(super) fn move_with_symbols(&self, target: &Ring, context: &Context) -> Result<Self> {
        let (fraction_free, (numerator, denominator)) = (target.fraction_free(), self.cleared(context)?);
        let moved = |f: &Self| f.move_to(&fraction_free, context)?.uncleared(target, context);
        // A generator may become a variable, but as a constant it must keep its relations.
        let is_kept = |(index, name): (usize, &String)| {
            numerator.degree_in(self.ring.names().len() + index) > Some(0)
                && target.coefficients().symbols().contains(name)
        };
        if let Some(own) =
            self.ring.coefficients().defining_ring().filter(|own| own.names().iter().enumerate().any(is_kept))
        {
            for relation in own.relations() {
                if moved(&relation.cleared(context)?.0).is_ok_and(|image| !image.is_zero()) {
                    return Err(Error::NoImage(format!(
                        "{relation} is zero in {}, but not in {}",
                        self.ring.coefficients(),
                        target.coefficients()
                    )));
                }
            }
        }
        moved(&numerator)?.div(&moved(&denominator.cleared(context)?.0)?, context)
    }

    /// As [`Self::substitute`], with the symbols numbered on from the variables.
    pub(super) fn substitute_symbols(
        &self,
        variables: &[usize],
        values: &[Self],
        context: &Context,
    ) -> Result<Self> {
        let (ring, count, (numerator, denominator)) =
            (&self.ring, self.ring.names().len(), self.cleared(context)?);
        // Each parameter becomes a new variable, in front of the others.
        let mut images = [ring.parameters(context)?, ring.ambient().variables(context)?].concat();
        let (extra, mut replaced) = (images.len() - count, Vec::from_iter(0..images.len() - count));
        for (&variable, value) in variables.iter().zip(values) {
            images[(variable + extra) % (count + extra)] = value.clone();
            replaced.extend((variable < count).then_some(variable + extra));
        }
        let (wide, nothing) = (ring.with_anonymous(extra, ring.order().graded()), monomial::one(extra));
        let widened = |&index: &usize| {
            images[index].map_monomials(&wide, |m| nothing.iter().chain(m).copied().collect())
        };
        let (images, fraction_free): (Vec<_>, _) =
            (replaced.iter().map(widened).gather(), wide.fraction_free());
        let image = |f: &Self| {
            let free = f
                .map_monomials(&fraction_free, |m| {
                    Monomial::from_vec([&m[count..], &m[..count], &nothing].concat())
                })
                .uncleared(&wide, context)?;
            free.substitute(&replaced, &images, context)?
                .map_monomials(ring, |m| m[extra..].into())
                .reduced(context)
        };
        for relation in ring.flat_relations(&ring.flat(None, context)?) {
            if !image(&relation.cleared(context)?.0)?.is_zero() {
                return Err(Error::NoImage(format!(
                    "the values do not satisfy {relation} = 0, which defines the coefficients"
                )));
            }
        }
        let denominator = denominator.cleared(context)?.0;
        match image(&denominator)? {
            zero if zero.is_zero() => Err(Error::NoImage(format!(
                "division by zero: the denominator {denominator} vanishes at these values"
            ))),
            divisor => image(&numerator)?.div(&divisor, context),
        }
    }

    /// The derivative by the parameter with this index.
    pub(crate) fn parameter_derivative(&self, parameter: usize, context: &Context) -> Result<Self> {
        let (numerator, denominator) = self.cleared(context)?;
        let slope = |f: &Self| {
            f.derivative(self.ring.names().len() + parameter, context)?.uncleared(&self.ring, context)
        };
        // The denominator is a polynomial in the parameters, but may itself have a number below it.
        let (whole, number) = denominator.cleared(context)?;
        let change = self.mul(&slope(&whole)?.div(&number, context)?, context)?;
        slope(&numerator)?.sub(&change, context)?.div(&denominator, context)
    }

    /// The inverse of [`Self::cleared`], but for the constant.
    pub(crate) fn uncleared(&self, target: &Ring, context: &Context) -> Result<Self> {
        let count = target.names().len();
        match (&target.coefficients().domain, &self.ring.coefficients().domain) {
            (AnyDomain::Rationals(_), AnyDomain::Integers(integers)) => {
                let f = self.view(integers);
                let rational =
                    f.with_coefficients(f.coefficients().iter().map(|a| Rationals.integer(a)).gather());
                self.ring.over(Coefficients::rationals()).wrap(&Rationals, rational).relabelled(target)
            }
            (AnyDomain::Fractions(field), _)
                if let Some(parameters) = &target.coefficients().parameter_ring =>
            {
                let mut places: FxHashMap<&[u32], usize> =
                    (0..self.term_count()).map(|term| (&self.exponents(term)[..count], 0)).collect();
                places.values_mut().zip(0..).for_each(|(place, index)| *place = index);
                let numerators = self
                    .scatter(parameters, places.len(), &|m| Some((places[&m[..count]], m[count..].into())));
                let ring = PolyRing { field, order: target.order(), variables: count };
                let mut unsorted = ring.zero();
                places
                    .keys()
                    .zip(numerators)
                    .for_each(|(m, numerator)| unsorted.push(m, numerator.as_fraction()));
                target.wrap(field, ring.reorder(&unsorted))
            }
            (AnyDomain::ExtensionField(field), _)
                if let Some(extension) = &target.coefficients().extension =>
            {
                let (mut sum, mut known) = (
                    Collector::new(PolyRing { field, order: target.order(), variables: count }),
                    FxHashMap::default(),
                );
                for (m, a) in self.terms() {
                    context.check()?;
                    let value = known.entry(&m[count..]).or_insert_with(|| extension.monomial(&m[count..]));
                    sum.add(&m[..count], field.mul(value, &field.with_digits(&[a.unwrap_or_default()])));
                }
                target.wrap(field, sum.finish())
            }
            _ => self.relabelled(target),
        }
        .reduced(context)
    }
}
