//! What the leading terms tell of the quotient of a free module by a module.

use super::free::dense;
use super::{Module, Vector};
use crate::algebra::api::Ideal;
use crate::algebra::api::ideal::MAX_STANDARD_MONOMIALS;
use crate::algebra::monomial::{Degree, Degrees, GradedSeries, HilbertSeries, Monomial, Order, staircase};
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather, SharedSort};
use num_bigint::BigInt;
use std::sync::Arc;

/// The order whose leading terms give the Hilbert series. For forms any will do.
fn order_for_series(degrees: &Degrees, is_graded: bool) -> Result<Order> {
    let weights = degrees.weights()?;
    match degrees.components() {
        _ if is_graded || degrees.is_standard() => Ok(Order::Grevlex),
        1 => Ok(Order::Weights(weights)),
        _ => Err(Error::NotHomogeneous),
    }
}

impl Ideal {
    /// Under the grading of the ring.
    pub(crate) fn graded_series(&self, context: &Context) -> Result<GradedSeries> {
        self.ring().require_field()?;
        let degrees = self.ring().degrees();
        let order = order_for_series(&degrees, degrees.is_standard() || self.is_homogeneous(context)?)?;
        let leads = order.by_position(&self.shape(&order, context)?.leading_monomials(), 1);
        GradedSeries::new(Arc::clone(&degrees), &leads, &[degrees.zero()], context)
    }
}

impl Module {
    /// The minimal leading monomials in each position.
    fn leads(&self, order: &Order, context: &Context) -> Result<Vec<Vec<Monomial>>> {
        self.ring().require_field()?;
        let order = order.in_positions(self.free.positions);
        Ok(order.by_position(&self.preimage.shape(&order, context)?.leading_monomials(), self.rank()))
    }

    /// Whether forms generate it, under some degrees of the positions.
    pub(crate) fn is_graded(&self, context: &Context) -> Result<bool> {
        self.ring().require_global("a graded module")?;
        Ok(self.graded_presentation(context)?.is_some())
    }

    /// As [`HilbertSeries::dimension_and_degree`].
    pub(crate) fn dimension_and_degree(&self, context: &Context) -> Result<(i64, BigInt)> {
        let (mut dimension, mut degree) = (-1, BigInt::ZERO);
        for leads in self.leads(&Order::Grevlex, context)? {
            let leads: Vec<&[u32]> = leads.iter().map(Monomial::as_slice).gather();
            match HilbertSeries::of_monomials(&leads, self.ring().names().len(), context)?
                .dimension_and_degree()
            {
                own if own.0 > dimension => (dimension, degree) = own,
                own if own.0 == dimension => degree += own.1,
                _ => {}
            }
        }
        Ok((dimension, degree))
    }

    /// Under the grading of the ring. Unless the module is graded, all positions have the degree 0.
    pub(crate) fn graded_series(&self, context: &Context) -> Result<GradedSeries> {
        let (degrees, graded) = (self.ring().degrees(), self.graded_presentation(context)?);
        let leads = self.leads(&order_for_series(&degrees, graded.is_some())?, context)?;
        let shifts: Vec<Degree> =
            graded.map_or_else(|| vec![degrees.zero(); self.rank()], |graded| graded.shifts);
        GradedSeries::new(degrees, &leads, &shifts, context)
    }

    /// The standard monomials of each position as vectors, increasing. They must be finitely many.
    pub(crate) fn standard_vectors(&self, context: &Context) -> Result<Vec<Vector>> {
        let (ring, (dimension, degree)) = (self.ring(), self.dimension_and_degree(context)?);
        if dimension > 0 {
            return Err(Error::Invalid(format!(
                "the quotient by the module has dimension {dimension}, so it has no finite basis"
            )));
        }
        let limit = MAX_STANDARD_MONOMIALS / self.rank().max(1);
        if degree > limit.into() {
            return Err(Error::TooLarge(format!(
                "there are {degree} standard vectors, and the limit here is {limit}"
            )));
        }
        let mut all = Vec::new();
        for (index, leads) in self.leads(ring.order(), context)?.iter().enumerate() {
            let leads: Vec<&[u32]> = leads.iter().map(Monomial::as_slice).gather();
            let standard =
                staircase::standard_monomials(&leads, ring.names().len(), ring.order(), limit, context)?;
            all.extend(standard.into_iter().flatten().map(|m| (m, index)));
        }
        all.order_by(|a, b| ring.order().compare(&a.0, &b.0));
        let vector = |(m, index): &(Monomial, usize)| {
            Ok(dense(ring, self.rank(), &vec![(*index, ring.monomial(m).reduced(context)?)]))
        };
        all.iter().map(vector).gather()
    }
}
