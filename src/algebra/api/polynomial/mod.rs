//! Polynomials that know their ring.
//!
//! Invariant: the terms are sorted in the ring's order and, in a quotient ring, are the normal form
//! modulo its relations. So equal values of one ring and order have equal terms.

mod arithmetic;
mod clearing;
mod determinant;
mod display;
mod elimination;
mod factors;
mod forms;
mod matrix;
mod number_field;
mod resultant;
#[cfg(test)]
mod tests;

pub use determinant::determinant;
pub use elimination::{inverse, rank};
pub use factors::Factorization;
pub use matrix::{matrix_product, minors};

use super::dispatch::{AnyPoly, Stored, with_domain, with_factoring_domain, with_poly};
use super::ring::Ring;
use crate::algebra::factor::FractionBase;
use crate::algebra::monomial::{self, Monomial};
use crate::algebra::number::Domain;
use crate::algebra::sparse::{Poly, PolyOver};
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::Signed;
use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

/// An element of a [`Ring`]. Cheap to clone. [`Checked`](super::Checked) tells of its operators.
#[doc = example!(r#"assert_eq!(((x + y) * (x - y)).get()?, ring.parse("x^2 - y^2", context)?);"#)]
#[derive(Clone)]
pub struct Polynomial {
    ring: Ring,
    terms: Arc<AnyPoly>,
    /// Whether this is, unchanged, part of the answer of a computation that was proved.
    pub(crate) proved: bool,
}

/// Tells which of several polynomials gets a term, if any, and with what monomial.
type Placement<'a> = &'a dyn Fn(&[u32]) -> Option<(usize, Monomial)>;

/// Views polynomials that are known to be over this field.
pub(super) fn views<'a, F: Stored>(field: &F, polys: &'a [Polynomial]) -> Vec<&'a PolyOver<F>> {
    polys.iter().map(|f| f.view(field)).gather()
}

impl Polynomial {
    pub(super) fn new(ring: Ring, terms: Arc<AnyPoly>) -> Self {
        Self { ring, terms, proved: false }
    }

    pub(super) fn with_proved(self, proved: bool) -> Self {
        Self { proved, ..self }
    }

    pub(super) fn view<F: Stored>(&self, field: &F) -> &PolyOver<F> {
        field.view(&self.terms)
    }

    pub(super) fn terms_any(&self) -> &AnyPoly {
        &self.terms
    }

    pub(crate) fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.terms, &other.terms) && self.ring == other.ring
    }

    /// The ring that this belongs to.
    #[doc = example!("assert_eq!(*x.ring(), ring);")]
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The number of terms.
    #[doc = example!("assert_eq!((x + y).pow(3).get()?.term_count(), 4);")]
    pub fn term_count(&self) -> usize {
        with_poly!(&*self.terms, |f| f.len())
    }

    /// Whether this is the zero polynomial.
    #[doc = example!("assert!((x - x).get()?.is_zero());")]
    pub fn is_zero(&self) -> bool {
        self.term_count() == 0
    }

    /// Whether no variable occurs.
    #[doc = example!("assert!(ring.one().is_constant() && !x.is_constant());")]
    pub fn is_constant(&self) -> bool {
        with_poly!(&*self.terms, |f| f.is_constant())
    }

    /// The total degree, whatever the grading of the ring; `None` for zero.
    #[doc = example!("assert_eq!((x * y + 1).get()?.degree(), Some(2));")]
    pub fn degree(&self) -> Option<u64> {
        with_poly!(&*self.terms, |f| f.degree())
    }

    pub(crate) fn degree_in(&self, variable: usize) -> Option<u32> {
        with_poly!(&*self.terms, |f| f.degree_in(variable))
    }

    /// Whether all terms have the same total degree.
    #[doc = example!("assert!((x * y + y * y).get()?.is_homogeneous());")]
    pub fn is_homogeneous(&self) -> bool {
        with_poly!(&*self.terms, |f| f.is_homogeneous())
    }

    pub(crate) fn exponents(&self, term: usize) -> &[u32] {
        with_poly!(&*self.terms, |f| f.monomial(term))
    }

    /// `None` if it has a symbol.
    pub(crate) fn coefficient(&self, term: usize) -> Option<BigRational> {
        let value = with_domain!(&self.ring, |ring| ring
            .field
            .to_rational(&self.view(ring.field).coefficients()[term]))?;
        Some(match &self.ring.coefficients().modulus {
            Some(modulus) if value.is_negative() => value + modulus,
            _ => value,
        })
    }

    /// The numerator and denominator of a coefficient, as polynomials in the symbols, if there are any.
    pub(crate) fn coefficient_as_fraction(&self, term: usize) -> Option<[Self; 2]> {
        if let (AnyPoly::ExtensionField(f), Some(extension)) =
            (&*self.terms, &self.ring.coefficients().extension)
        {
            return Some([extension.normal_form(&f.coefficients()[term]), extension.ring.ambient().one()]);
        }
        let AnyPoly::Fractions(f) = &*self.terms else { return None };
        let parameters = self.ring.coefficients().parameter_ring.as_ref()?;
        Some(with_factoring_domain!(parameters, |ring| ring
            .field
            .parts(&f.coefficients()[term])
            .clone()
            .map(|part| parameters.wrap(ring.field, part))))
    }

    /// A coefficient as a polynomial, which is not reduced.
    pub(super) fn coefficient_as_constant(&self, term: usize) -> Self {
        with_domain!(&self.ring, |ring| self
            .ring
            .wrap(ring.field, ring.constant(Clone::clone(&self.view(ring.field).coefficients()[term]))))
    }

    /// A coefficient as a value of the ring.
    pub(crate) fn coefficient_in_ring(&self, term: usize, context: &Context) -> Result<Self> {
        self.coefficient_as_constant(term).reduced(context)
    }

    /// The exponents and coefficient of each term, largest first. In GF(p), coefficients lie
    /// between -p/2 and p/2; modulo m, from 0 to m - 1. One that has a parameter or a generator is `None`.
    #[doc = example!(r#"let f = ring.parse("5x^2 + y", context)?;
        assert_eq!(f.terms().next(), Some((&[2, 0][..], Some("5".parse()?))));"#)]
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&[u32], Option<BigRational>)> {
        (0..self.term_count()).map(|term| (self.exponents(term), self.coefficient(term)))
    }

    pub(crate) fn is_one(&self) -> bool {
        with_domain!(&self.ring, |ring| ring.is_one(self.view(ring.field)))
    }

    /// An order on the polynomials of one ring and order: by their terms from the largest, each by its
    /// monomial and then by its coefficient.
    pub(crate) fn rank(&self, other: &Self) -> Ordering {
        let by_coefficient = |term: usize| match (self.coefficient(term), other.coefficient(term)) {
            (Some(a), Some(b)) => (a.numer() * b.denom()).cmp(&(b.numer() * a.denom())),
            _ => self.term(term).to_string().cmp(&other.term(term).to_string()),
        };
        let by_term = |term: usize| {
            self.ring
                .order()
                .compare(self.exponents(term), other.exponents(term))
                .then_with(|| by_coefficient(term))
        };
        let (ours, theirs) = (self.term_count(), other.term_count());
        (0..ours.min(theirs)).map(by_term).find(|found| found.is_ne()).unwrap_or(ours.cmp(&theirs))
    }

    /// One term as a polynomial.
    pub(crate) fn term(&self, term: usize) -> Self {
        with_domain!(&self.ring, |ring| {
            let f = self.view(ring.field);
            self.ring.wrap(ring.field, Poly::term(f.monomial(term), Clone::clone(&f.coefficients()[term])))
        })
    }

    /// Roughly how many words this takes.
    pub(crate) fn weight(&self) -> usize {
        with_domain!(&self.ring, |ring| ring.weight(self.view(ring.field)))
    }

    fn check_power(&self, exponent: u32, context: &Context) -> Result<()> {
        with_domain!(&self.ring, |ring| ring.check_power(self.view(ring.field), exponent, context))
    }

    /// The value of a constant that has no parameter.
    pub(crate) fn as_number(&self) -> Option<BigRational> {
        if self.is_zero() {
            Some(BigRational::default())
        } else {
            self.is_constant().then(|| self.coefficient(0)).flatten()
        }
    }

    /// The index of the variable that this is.
    pub(crate) fn as_variable(&self) -> Option<usize> {
        let monic_term = self.term_count() == 1 && self.coefficient_as_constant(0).is_one();
        monic_term
            .then(|| monomial::sole_variable(self.exponents(0)))
            .flatten()
            .filter(|_| self.degree() == Some(1))
    }

    /// The normal form modulo the relations of the ring.
    pub(crate) fn reduced(self, context: &Context) -> Result<Self> {
        if self.ring.relations().is_empty() { Ok(self) } else { self.ring.clone().normal_form(self, context) }
    }

    /// The normal form of a linear combination of normal forms. That is one already, unless a relation
    /// has a leading coefficient other than 1.
    fn with_reduced_coefficients(self, context: &Context) -> Result<Self> {
        if self.ring.has_monic_relations() { Ok(self) } else { self.reduced(context) }
    }

    /// Whether the leading term divides that of a polynomial with the same coefficients. Neither is zero.
    pub(super) fn lead_divides(&self, other: &Self) -> bool {
        monomial::divides(self.exponents(0), other.exponents(0))
            && with_domain!(&self.ring, |_field| true, |ring| {
                let [a, b] = [self, other].map(|f| f.view(ring.field).leading_coefficient());
                ring.field.exact_quotient(b, a).is_some()
            })
    }

    /// The polynomial with the images of these monomials, in a ring with the same coefficients. It is
    /// not reduced there.
    pub(super) fn map_monomials(&self, target: &Ring, image: impl Fn(&[u32]) -> Monomial) -> Self {
        self.with_images(target, &image)
    }

    fn with_images(&self, target: &Ring, image: &dyn Fn(&[u32]) -> Monomial) -> Self {
        with_domain!(target, |ring| target.wrap(ring.field, ring.map_monomials(self.view(ring.field), image)))
    }

    /// As [`Self::map_monomials`], but into several polynomials. No two terms may get the same place.
    pub(super) fn scatter(&self, target: &Ring, count: usize, place: Placement<'_>) -> Vec<Self> {
        let mut parts = vec![Self { proved: self.proved, ..target.zero() }; count];
        with_domain!(target, |ring| {
            let mut unsorted = vec![None; count];
            for (m, a) in self.view(ring.field).terms() {
                if let Some((index, m)) = place(m) {
                    unsorted[index].get_or_insert_with(|| ring.zero()).push(&m, Clone::clone(a));
                }
            }
            for (part, terms) in parts.iter_mut().zip(unsorted) {
                let Some(terms) = terms else { continue };
                *part = Self { proved: self.proved, ..target.wrap(ring.field, ring.reorder(&terms)) };
            }
        });
        parts
    }

    /// The same terms in a ring with the same coefficients and variables, not reduced there.
    pub(super) fn relabelled(&self, target: &Ring) -> Self {
        if target.order() == self.ring.order() {
            return Self { ring: target.clone(), ..self.clone() };
        }
        with_domain!(target, |ring| target.wrap(ring.field, ring.reorder(self.view(ring.field))))
    }

    /// This value under the order of `target`, which must be the same ring.
    pub(crate) fn aligned(&self, target: &Ring, context: &Context) -> Result<Cow<'_, Self>> {
        target.require_same(&self.ring)?;
        if target.order() == self.ring.order() {
            let is_alike = target.declared_degrees() == self.ring.declared_degrees();
            return Ok(if is_alike { Cow::Borrowed(self) } else { Cow::Owned(self.relabelled(target)) });
        }
        self.relabelled(target).reduced(context).map(Cow::Owned)
    }

    pub(crate) fn all_aligned(polys: &[Self], target: &Ring, context: &Context) -> Result<Vec<Self>> {
        polys.iter().map(|f| Ok(f.aligned(target, context)?.into_owned())).gather()
    }

    /// Whether two values of the same ring are equal.
    #[doc = example!("assert!((x * y).get()?.equals(&(y * x).get()?, context)?);")]
    pub fn equals(&self, other: &Self, context: &Context) -> Result<bool> {
        Ok(self.terms == other.aligned(&self.ring, context)?.terms)
    }

    /// Moves this into another ring, matching variables by name. A residue goes to QQ or ZZ as
    /// the integer that [`Self::terms`] gives.
    #[doc = example!(r#"let modular = Ring::new(Coefficients::prime_field(5)?, ["x", "y", "z"], Order::Lex)?;
        assert_eq!((x * 6 + y * 5).get()?.move_to(&modular, context)?.to_string(), "x");"#)]
    pub fn move_to(&self, target: &Ring, context: &Context) -> Result<Self> {
        let (from, to) = (self.ring.coefficients(), target.coefficients());
        if from == to && self.ring.names() == target.names() {
            return self.relabelled(target).reduced(context);
        }
        if to.characteristic() != num_bigint::BigInt::ZERO
            && !from.characteristic().is_multiple_of(&to.characteristic())
        {
            return Err(Error::NoImage(format!("there is no map from {from} to {to}")));
        }
        if !from.symbols().is_empty() || !to.symbols().is_empty() {
            return self.move_with_symbols(target, context);
        }
        let place = |(index, name): (usize, &String)| {
            if target.names().get(index) == Some(name) { Some(index) } else { target.position(name) }
        };
        let places: Vec<Option<usize>> = self.ring.names().iter().enumerate().map(place).gather();
        let mut terms = Vec::with_capacity(self.term_count());
        for (exponents, coefficient) in self.terms() {
            let mut image = monomial::one(target.names().len());
            for variable in monomial::support(exponents) {
                let missing = || {
                    Error::NoImage(format!(
                        "{} has no variable {}",
                        target.abridged(),
                        self.ring.names()[variable]
                    ))
                };
                image[places[variable].ok_or_else(missing)?] = exponents[variable];
            }
            terms.push((image, coefficient.unwrap_or_default()));
        }
        target.polynomial(terms, context)
    }
}
