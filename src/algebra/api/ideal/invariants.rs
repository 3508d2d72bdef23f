//! What the leading monomials tell of the residue class ring (Buchberger, 1965, sections 4 and 7).

use super::Ideal;
use crate::algebra::api::polynomial::Polynomial;
use crate::algebra::monomial::{self, HilbertSeries, Monomial, Order, staircase};
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};
use rustc_hash::FxHashMap;

/// As polynomials, more would take gigabytes.
pub const MAX_STANDARD_MONOMIALS: usize = 10_000_000;
/// The table has the square of this many entries.
const MAX_TABLE_SIDE: usize = 5000;

impl Ideal {
    /// The Hilbert series of the leading ideal in a degree order, whatever the ring's order and degrees. In a local
    /// ring it is that of the tangent cone.
    #[doc = example!(r#"let series = ring.parse_ideal(["x^2 + y^2 - 1"], context)?.hilbert_series(context)?;
        assert_eq!(series.dimension_and_degree(), (1, 2.into()));"#)]
    pub fn hilbert_series(&self, context: &Context) -> Result<HilbertSeries> {
        self.ring.require_field()?;
        let basis = self.shape(&Order::Grevlex, context)?;
        context.phase("Hilbert series").done = Some((basis.elements.len(), "leading monomials"));
        basis.hilbert_series(context).cloned()
    }

    /// The Krull dimension, or -1 for the unit ideal.
    pub(crate) fn dimension(&self, context: &Context) -> Result<i64> {
        if !self.ring.coefficients().is_field() {
            return self.dimension_over_integers(context);
        }
        if self.ring.is_local() {
            return Ok(self.hilbert_series(context)?.dimension_and_degree().0);
        }
        Ok(self.known_in_any_order(context)?.shape().hilbert_series(context)?.dimension_and_degree().0)
    }

    /// Whether forms generate the preimage, whatever generators it was given.
    pub(crate) fn is_homogeneous(&self, context: &Context) -> Result<bool> {
        if self.ring.is_local() {
            return self.tangent_cone(None, context)?.is_subset(&self.preimage(), context);
        }
        let degrees = self.ring.degrees();
        Ok(self.preimage().generators.iter().all(|f| f.is_form(&degrees))
            || self
                .known(&Order::Grevlex, context)?
                .all_shapes(|basis| basis.elements.iter().all(|g| g.is_form(&degrees))))
    }

    /// The minimal generators of the leading ideal of the preimage.
    pub(crate) fn leading_monomials(&self, order: &Order, context: &Context) -> Result<Vec<Polynomial>> {
        let (ring, shape) = (self.ring.ambient().with_order(order, context)?, self.shape(order, context)?);
        Ok(shape.leading_monomials().into_iter().map(|lead| ring.monomial(lead)).gather())
    }

    /// The ideal of the leading terms. For a quotient ring over a field it is that of the preimage.
    pub(crate) fn leading_ideal(&self, order: &Order, context: &Context) -> Result<Self> {
        if !self.ring.coefficients().is_field() {
            let leads: Vec<_> = self.groebner_basis(order, context)?.iter().map(|g| g.term(0)).gather();
            return Self::new(&self.ring, &leads, context);
        }
        let (ring, leads) = (self.ring.ambient(), self.leading_monomials(order, context)?);
        Self::new(
            ring,
            &leads.iter().map(|lead| lead.uncentred(ring, context)).gather::<Result<Vec<_>>>()?,
            context,
        )
    }

    fn staircase(&self, limit: usize, context: &Context) -> Result<Vec<Monomial>> {
        let (dimension, degree) = self.hilbert_series(context)?.dimension_and_degree();
        if dimension > 0 {
            return Err(Error::PositiveDimension(dimension));
        }
        let too_many = || {
            Error::TooLarge(format!("there are {degree} standard monomials, and the limit here is {limit}"))
        };
        if degree > limit.into() {
            return Err(too_many());
        }
        let (order, variables) = (self.ring.order(), self.ring.names().len());
        // Values of a local quotient ring are normal forms in the ring's own order, so its monomials must be standard there.
        let is_contracted = self.ring.is_local() && self.ring.has_relations();
        let shape = if is_contracted {
            self.contraction(context)?.shape(order, context)?
        } else {
            self.shape(order, context)?
        };
        staircase::standard_monomials(&shape.leading_monomials(), variables, order, limit, context)?
            .ok_or_else(too_many)
    }

    /// The monomials that no leading monomial divides, increasing. They must be finitely many.
    #[doc = example!(r#"assert_eq!(format!("{:?}", ring.parse_ideal(["x^2", "y^2"], context)?.standard_monomials(context)?), "[1, y, x, x*y]");"#)]
    pub fn standard_monomials(&self, context: &Context) -> Result<Vec<Polynomial>> {
        Ok(self.staircase(MAX_STANDARD_MONOMIALS, context)?.iter().map(|m| self.ring.monomial(m)).gather())
    }

    /// The normal forms of the products of the standard monomials, in rows.
    #[doc = example!(r#"let ideal = ring.parse_ideal(["x^2 - 2", "y"], context)?;
        assert_eq!(format!("{:?}", ideal.multiplication_table(context)?), "[[1, x], [x, 2]]");"#)]
    pub fn multiplication_table(&self, context: &Context) -> Result<Vec<Vec<Polynomial>>> {
        let standard = self.staircase(MAX_TABLE_SIDE, context)?;
        let (mut positions, mut distinct) = (FxHashMap::default(), Vec::new());
        let mut position = |a: &Monomial, b: &Monomial| {
            context.check()?;
            Ok(*positions.entry(monomial::product(a, b)?).or_insert_with_key(|product| {
                distinct.push(self.ring.monomial(product));
                distinct.len() - 1
            }))
        };
        let table = standard.iter().map(|a| standard.iter().map(|b| position(a, b)).gather());
        let table: Vec<Vec<usize>> = table.gather::<Result<_>>()?;
        let products = match self.ring.is_local() {
            true => self.local_remainders(&distinct, context)?,
            false => self.full_basis(self.ring.order(), context)?.remainders(&distinct, context)?,
        };
        Ok(table
            .iter()
            .map(|row| row.iter().map(|&at| products[at].relabelled(&self.ring)).gather())
            .gather())
    }
}
