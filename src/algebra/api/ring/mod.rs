//! Polynomial rings, their quotients and their localisations.

mod local;

use super::Coefficients;
use super::dispatch::{Stored, with_domain};
use super::ideal::{Basis, Ideal};
use super::polynomial::Polynomial;
use crate::algebra::monomial::{self, Degrees, Order, Positions};
use crate::algebra::number::Domain;
use crate::algebra::sparse::{Collector, PolyOver};
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};
use local::Locality;
use num_rational::BigRational;
use rustc_hash::FxHashMap;
use std::fmt;
use std::sync::Arc;

type AddTerm<'a> = &'a mut dyn FnMut(&[u32], &BigRational) -> Result<()>;

/// Monomials store an exponent for every variable, so each one makes all work dearer.
pub const MAX_VARIABLES: usize = 4096;

/// A polynomial ring with a monomial order, or a quotient of one. Cheap to clone.
///
/// Two rings are equal if they have the same coefficients, variables and relations, whatever their
/// orders and degrees. Values of equal rings mix, and the result takes the order and degrees of the first.
/// A ring from a [`Session`](crate::Session) may be local, and then equals only those at the same point.
#[doc = example!("assert_eq!(ring, ring.with_order(&Order::Lex, context)?);")]
#[derive(Clone)]
pub struct Ring(Arc<RingData>);

struct RingData {
    coefficients: Coefficients,
    variables: Arc<Variables>,
    order: Order,
    relations: Option<Relations>,
    /// `None` for the standard grading.
    degrees: Option<Arc<Degrees>>,
    locality: Option<Locality>,
}

struct Variables {
    names: Vec<String>,
    positions: FxHashMap<String, usize>,
}

/// What a quotient ring divides by. In a local ring the bases are those of all polynomials in the ideal.
#[derive(Clone)]
struct Relations {
    ambient: Ring,
    ideal: Ideal,
    /// The reduced basis in the ring's order, for normal forms.
    basis: Arc<Basis>,
    /// The reduced grevlex basis, which identifies the ring.
    canonical: Arc<Basis>,
    /// Whether all of `basis` has the leading coefficient 1.
    monic: bool,
}

impl Ring {
    /// The polynomial ring in these variables, of which the first is the largest.
    #[doc = example!(r#"assert_eq!(Ring::new(Coefficients::integers(), ["s", "t"], Order::Lex)?.to_string(), "ZZ[s, t] order lex");"#)]
    pub fn new(
        coefficients: Coefficients,
        names: impl IntoIterator<Item = impl Into<String>>,
        order: Order,
    ) -> Result<Self> {
        let names: Vec<String> = names.into_iter().map(Into::into).gather();
        if names.is_empty() {
            return Err(Error::Invalid("a ring needs at least one variable".into()));
        }
        if names.len() > MAX_VARIABLES {
            return Err(Error::TooLarge(format!("a ring may have at most {MAX_VARIABLES} variables")));
        }
        let mut positions = FxHashMap::default();
        for (position, name) in names.iter().enumerate() {
            if coefficients.defining_ring().is_some() && coefficients.symbols().contains(name) {
                return Err(Error::Invalid(format!(
                    "the variable {name} is declared twice: it is a generator of the coefficients too, which GF(q, \"w\") or the quotient can name otherwise"
                )));
            }
            if positions.insert(name.clone(), position).is_some() || coefficients.symbols().contains(name) {
                return Err(Error::Invalid(format!("the variable {name} is declared twice")));
            }
        }
        order.validate(names.len())?;
        let variables = Arc::new(Variables { names, positions });
        Ok(Self::plain(coefficients, variables, order))
    }

    fn plain(coefficients: Coefficients, variables: Arc<Variables>, order: Order) -> Self {
        Self(Arc::new(RingData {
            coefficients,
            variables,
            order,
            relations: None,
            degrees: None,
            locality: None,
        }))
    }

    /// `QQ[t]`.
    pub(crate) fn in_t() -> Result<Self> {
        Self::new(Coefficients::rationals(), ["t"], Order::Grevlex)
    }

    /// The coefficients.
    #[doc = example!("assert_eq!(*ring.coefficients(), Coefficients::rationals());")]
    pub fn coefficients(&self) -> &Coefficients {
        &self.0.coefficients
    }

    /// The names of the variables.
    #[doc = example!(r#"assert_eq!(ring.names(), ["x", "y"]);"#)]
    pub fn names(&self) -> &[String] {
        &self.0.variables.names
    }

    /// The monomial order.
    #[doc = example!("assert_eq!(*ring.order(), Order::Grevlex);")]
    pub fn order(&self) -> &Order {
        &self.0.order
    }

    pub(crate) fn position(&self, name: &str) -> Option<usize> {
        self.0.variables.positions.get(name).copied()
    }

    /// Whether a variable or a symbol of the coefficients has this name.
    pub(crate) fn binds(&self, name: &str) -> bool {
        self.position(name).is_some()
            || self.coefficients().symbols().iter().any(|parameter| parameter == name)
    }

    /// The polynomial ring of which this is a quotient, or else this ring itself.
    pub(crate) fn ambient(&self) -> &Self {
        self.0.relations.as_ref().map_or(self, |relations| &relations.ambient)
    }

    /// The reduced basis of the relations, in the ambient ring.
    pub(crate) fn relations(&self) -> &[Polynomial] {
        self.0.relations.as_ref().map_or(&[], |relations| &relations.basis.elements)
    }

    /// Whether an additive map from the ambient ring, a derivation or a homomorphism, takes the relations to
    /// multiples of them, so that it is defined on residues.
    pub(crate) fn respects_relations(
        &self,
        map: impl Fn(&Polynomial) -> Result<Polynomial>,
        context: &Context,
    ) -> Result<bool> {
        self.relations()
            .iter()
            .try_fold(true, |so_far, g| Ok(so_far && map(g)?.move_to(self, context)?.is_zero()))
    }

    pub(super) fn has_monic_relations(&self) -> bool {
        self.0.relations.as_ref().is_none_or(|relations| relations.monic)
    }

    pub(crate) fn may_have_zero_divisors(&self) -> bool {
        self.0.relations.is_some() || !(self.coefficients().is_field() || self.coefficients().are_numbers())
    }

    pub(super) fn require_variable(&self, index: usize) -> Result<()> {
        if index < self.names().len() {
            Ok(())
        } else {
            Err(Error::Invalid(format!("the ring has no variable with index {index}")))
        }
    }

    pub(crate) fn require_field(&self) -> Result<()> {
        if self.coefficients().is_field() { Ok(()) } else { Err(Error::NeedsField(self.abridged())) }
    }

    pub(crate) fn require_no_relations(&self) -> Result<()> {
        match self.0.relations {
            Some(_) => Err(Error::Invalid(format!(
                "this needs a polynomial ring, and {} is a quotient of one",
                self.abridged()
            ))),
            None => Ok(()),
        }
    }

    /// The normal form of a polynomial of this ring modulo the relations.
    pub(super) fn normal_form(&self, f: Polynomial, context: &Context) -> Result<Polynomial> {
        match &self.0.relations {
            Some(relations) => relations.basis.remainder(&f, self, context),
            None => Ok(f),
        }
    }

    fn rebuilt(&self, order: Order, relations: Option<Relations>) -> Self {
        let (coefficients, variables) = (self.0.coefficients.clone(), Arc::clone(&self.0.variables));
        let (degrees, locality) = (self.0.degrees.clone(), self.0.locality.as_ref().map(Locality::renewed));
        Self(Arc::new(RingData { coefficients, variables, order, relations, degrees, locality }))
    }

    /// The degrees of the variables, unless all are 1.
    pub(crate) fn declared_degrees(&self) -> Option<&Arc<Degrees>> {
        self.0.degrees.as_ref()
    }

    pub(crate) fn degrees(&self) -> Arc<Degrees> {
        self.0.degrees.clone().unwrap_or_else(|| Arc::new(Degrees::standard(self.names().len())))
    }

    /// The same ring under another grading.
    pub(crate) fn with_degrees(&self, degrees: &Arc<Degrees>) -> Result<Self> {
        if !degrees.is_standard() {
            self.require_global("a grading")?;
        }
        let mut relations = self.0.relations.clone();
        if let Some(relations) = &mut relations {
            relations.ambient = relations.ambient.with_degrees(degrees)?;
        }
        let mut graded = self.rebuilt(self.order().clone(), relations);
        Arc::get_mut(&mut graded.0).expect("it is new").degrees =
            (!degrees.is_standard()).then(|| Arc::clone(degrees));
        Ok(graded)
    }

    /// This polynomial ring modulo one of its ideals.
    fn divided(&self, ideal: Ideal, context: &Context) -> Result<Self> {
        let basis_in = |order: &Order| match self.is_local() {
            true => ideal.contraction(context)?.full_basis(order, context).map(|basis| basis.localized(self)),
            false => ideal.full_basis(order, context),
        };
        let basis = basis_in(self.order())?;
        if basis.elements.is_empty() {
            return Ok(self.clone());
        }
        let canonical = basis_in(&Order::Grevlex)?;
        let monic = basis.elements.iter().all(|g| g.coefficient_as_constant(0).is_one());
        Ok(self.rebuilt(
            self.order().clone(),
            Some(Relations { ambient: self.clone(), ideal, basis, canonical, monic }),
        ))
    }

    /// The same ring under another order.
    #[doc = example!(r#"assert_eq!(ring.with_order(&Order::Lex, context)?.parse("y^2 + x", context)?.to_string(), "x + y^2");"#)]
    pub fn with_order(&self, order: &Order, context: &Context) -> Result<Self> {
        if order == self.order() {
            return Ok(self.clone());
        }
        order.validate(self.names().len())?;
        let ambient = self.rebuilt(order.clone(), None);
        match &self.0.relations {
            Some(relations) => ambient.divided(relations.ideal.clone(), context),
            None => Ok(ambient),
        }
    }

    /// The quotient ring by an ideal of this ring, with the same variable names.
    #[doc = example!(r#"let gaussian = ring.modulo(&ring.parse_ideal(["x^2 + 1"], context)?, context)?;
        assert_eq!(gaussian.parse("x^3", context)?.to_string(), "-x");"#)]
    pub fn modulo(&self, ideal: &Ideal, context: &Context) -> Result<Self> {
        self.require_same(ideal.ring())?;
        self.ambient().divided(ideal.preimage(), context)
    }

    /// The ring with these variables in front, and the same relations. They are 0 at the point of a local ring, and
    /// have the degree 1 under a grading by integers.
    pub(crate) fn extended(&self, mut names: Vec<String>, order: Order, context: &Context) -> Result<Self> {
        let added = names.len();
        names.extend_from_slice(self.names());
        let mut ambient = Self::new(self.coefficients().clone(), names, order)?;
        if let Some(point) = self.point() {
            ambient = ambient.localize(Some(&[&vec![ambient.zero(); added], point].concat()), context)?;
        }
        if let Some(degrees) = self.declared_degrees() {
            if degrees.components() > 1 {
                return Err(Error::Invalid(
                    "new variables have no degrees under a grading by lists; declare the ring with them"
                        .into(),
                ));
            }
            let all = [Degrees::standard(added).of_variables(), degrees.of_variables()].concat();
            ambient = ambient.with_degrees(&Arc::new(Degrees::new(all, ambient.names().len())?))?;
        }
        let relations = Ideal::new(self.ambient(), self.relations(), context)?.move_to(&ambient, context)?;
        ambient.divided(relations, context)
    }

    /// The polynomial ring with so many more variables in front, under names that no user can give.
    pub(super) fn with_anonymous(&self, count: usize, order: Order) -> Self {
        let total = count + self.names().len();
        let names = (0..count).map(|index| format!("#{}", total - index)).chain(self.names().iter().cloned());
        let variables = Arc::new(Variables { names: names.gather(), positions: FxHashMap::default() });
        Self::plain(self.coefficients().clone(), variables, order)
    }

    /// The polynomial ring with these variables and this order, over other coefficients.
    pub(super) fn over(&self, coefficients: Coefficients) -> Self {
        let (variables, order) = (Arc::clone(&self.0.variables), self.order().clone());
        Self::plain(coefficients, variables, order)
    }

    /// The polynomial ring without denominators: over ZZ in place of QQ, and with any symbols as its
    /// last variables.
    pub(super) fn fraction_free(&self) -> Self {
        let base = self.coefficients().base();
        let whole = if base.is_rationals() { Coefficients::integers() } else { base };
        match self.coefficients().symbols() {
            [] if self.coefficients().is_rationals() => self.over(whole),
            [] => self.global(),
            symbols => {
                let names: Vec<String> = self.names().iter().chain(symbols).cloned().gather();
                let variables =
                    Arc::new(Variables { positions: names.iter().cloned().zip(0..).collect(), names });
                Self::plain(whole, variables, Order::Grevlex)
            }
        }
    }

    /// The parameters of the coefficients, or the generators of an extension, as constants.
    #[doc = example!(r#"let ring = Ring::new(Coefficients::rationals().with_parameters(["a"])?, ["x"], Order::Lex)?;
        assert_eq!((1 / &ring.parameters(context)?[0]).get()?.to_string(), "1/a");"#)]
    pub fn parameters(&self, context: &Context) -> Result<Vec<Polynomial>> {
        let (fraction_free, first) = (std::cell::LazyCell::new(|| self.fraction_free()), self.names().len());
        (first..first + self.coefficients().symbols().len())
            .map(|index| fraction_free.variable(index, context)?.uncleared(self, context))
            .gather()
    }

    /// Whether this is a quotient ring.
    #[doc = example!(r#"assert!(ring.modulo(&ring.parse_ideal(["x^2"], context)?, context)?.has_relations());"#)]
    pub fn has_relations(&self) -> bool {
        !self.relations().is_empty()
    }

    /// The polynomial ring whose polynomials stand for vectors over this one.
    pub(super) fn vector_ring(&self, positions: Positions, order: &Order) -> Self {
        self.with_anonymous(positions.variables(), order.in_positions(positions))
    }

    pub(crate) fn require_same(&self, other: &Self) -> Result<()> {
        if self == other { Ok(()) } else { Err(Error::DifferentRings(self.abridged(), other.abridged())) }
    }

    /// The ring's text, cut short for a message.
    pub(crate) fn abridged(&self) -> String {
        let text = self.to_string();
        text.char_indices().nth(80).map_or(text.clone(), |(end, _)| format!("{}...", &text[..end]))
    }

    /// Wraps a polynomial that is sorted in this ring's order and reduced by its relations.
    pub(super) fn wrap<F: Stored>(&self, field: &F, f: PolyOver<F>) -> Polynomial {
        Polynomial::new(self.clone(), Arc::new(field.store(f)))
    }

    /// The zero polynomial.
    #[doc = example!("assert!(ring.zero().is_zero());")]
    pub fn zero(&self) -> Polynomial {
        with_domain!(self, |ring| self.wrap(ring.field, ring.zero()))
    }

    /// The polynomial 1.
    #[doc = example!("assert_eq!(ring.one(), (x / x).get()?);")]
    pub fn one(&self) -> Polynomial {
        self.reduced_constant(with_domain!(self, |ring| self.wrap(ring.field, ring.one())))
    }

    /// The normal form of a constant, which only a constant among the relations can change.
    fn reduced_constant(&self, constant: Polynomial) -> Polynomial {
        let Some(modulus) =
            self.relations().first().filter(|first| first.is_constant() && !constant.is_zero())
        else {
            return constant;
        };
        with_domain!(self, |ring| {
            let [a, b] = [&constant, modulus].map(|f| f.view(ring.field).leading_coefficient());
            self.wrap(ring.field, ring.constant(ring.field.div_rem(a, b).1))
        })
    }

    /// Why a fraction is not among the coefficients.
    fn lacks(&self, fraction: &BigRational) -> Error {
        match self.coefficients() {
            field if field.is_field() => Error::DivisionByZero,
            other => Error::NoImage(format!("{} has no inverse in {other}", fraction.denom())),
        }
    }

    /// A number as a polynomial. Fails if its denominator has no inverse among the coefficients.
    #[doc = example!(r#"assert_eq!(ring.constant(&"2/3".parse()?)?, ring.parse("2/3", context)?);"#)]
    pub fn constant(&self, value: &BigRational) -> Result<Polynomial> {
        Ok(self.reduced_constant(with_domain!(self, |ring| {
            self.wrap(ring.field, ring.constant(ring.field.rational(value).ok_or_else(|| self.lacks(value))?))
        })))
    }

    /// The variables, as polynomials.
    #[doc = example!(r#"assert_eq!(format!("{:?}", ring.variables(context)?), "[x, y]");"#)]
    pub fn variables(&self, context: &Context) -> Result<Vec<Polynomial>> {
        (0..self.names().len()).map(|index| self.variable(index, context)).gather()
    }

    pub(crate) fn variable(&self, index: usize, context: &Context) -> Result<Polynomial> {
        self.monomial(&monomial::variable(self.names().len(), index)).reduced(context)
    }

    /// A monomial, which the caller reduces if it may not be standard.
    pub(crate) fn monomial(&self, exponents: &[u32]) -> Polynomial {
        with_domain!(self, |ring| self.wrap(ring.field, ring.monomial(exponents)))
    }

    /// The sum of these terms, each an exponent for every variable and a coefficient.
    #[doc = example!(r#"let terms = [([2, 1], "3".parse()?), ([0, 0], "1/2".parse()?)];
        assert_eq!(ring.polynomial(terms, context)?.to_string(), "3*x^2*y + 1/2");"#)]
    pub fn polynomial<M: AsRef<[u32]>>(
        &self,
        terms: impl IntoIterator<Item = (M, BigRational)>,
        context: &Context,
    ) -> Result<Polynomial> {
        let mut terms = terms.into_iter();
        self.sum_of_terms(&mut |add| terms.try_for_each(|(m, a)| add(m.as_ref(), &a)), context)
    }

    /// `terms` is called once, with what adds a term. Not generic, since the dispatch compiles it for each domain.
    pub(crate) fn sum_of_terms(
        &self,
        terms: &mut dyn FnMut(AddTerm<'_>) -> Result<()>,
        context: &Context,
    ) -> Result<Polynomial> {
        let sum = with_domain!(self, |ring| {
            let mut sum = Collector::new(ring);
            terms(&mut |exponents, coefficient| {
                if exponents.len() != ring.variables {
                    return Err(Error::Invalid(format!("a term needs {} exponents", ring.variables)));
                }
                exponents.iter().try_for_each(|&e| monomial::exponent(e.into()).map(drop))?;
                sum.add(exponents, ring.field.rational(coefficient).ok_or_else(|| self.lacks(coefficient))?);
                Ok(())
            })?;
            self.wrap(ring.field, sum.finish())
        });
        sum.reduced(context)
    }
}

impl PartialEq for Ring {
    fn eq(&self, other: &Self) -> bool {
        let (a, b) = (&*self.0, &*other.0);
        let same_relations = || match (&a.relations, &b.relations) {
            (Some(a), Some(b)) => a.canonical.same_elements(&b.canonical),
            (a, b) => a.is_none() && b.is_none(),
        };
        std::ptr::eq(a, b)
            || (a.coefficients == b.coefficients
                && (Arc::ptr_eq(&a.variables, &b.variables) || a.variables.names == b.variables.names)
                && a.locality == b.locality
                && same_relations())
    }
}

impl fmt::Display for Ring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let polynomials = format_args!("{}[{}]", self.coefficients(), self.names().join(", "));
        match self.point() {
            None => f.write_fmt(polynomials)?,
            Some(_) if self.is_at_origin() => write!(f, "localize({polynomials})")?,
            Some(point) => write!(f, "localize({polynomials}, {point:?})")?,
        }
        if let Some(relations) = &self.0.relations {
            write!(f, " / {}", relations.ideal)?;
        }
        if *self.order() != Order::Grevlex {
            write!(f, " order {}", self.order())?;
        }
        self.0.degrees.iter().try_for_each(|degrees| write!(f, " degrees {degrees}"))
    }
}

impl fmt::Debug for Ring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
