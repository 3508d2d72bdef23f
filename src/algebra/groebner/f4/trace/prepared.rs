//! Answers to the first call of F4 that are computed before the computation that will ask for them.
//!
//! That is possible where the call is on the inputs of the computation as they stand.

use super::steps::with_values;
use crate::algebra::monomial::Order;
use crate::algebra::number::{Domain, SmallPrime};
use crate::algebra::sparse::{Poly, PolyOver, PolyRing};
use std::any::Any;
use std::sync::Arc;

/// The inputs of a computation modulo one prime, other than zeros.
pub struct Instance {
    pub field: SmallPrime,
    pub inputs: Vec<Poly<i32>>,
}

pub struct Prepared {
    pub instance: Instance,
    pub(super) order: Order,
    pub(super) outputs: Arc<[Poly<()>]>,
    /// As [`with_values`] takes them.
    pub(super) values: Vec<Vec<i32>>,
}

impl Instance {
    pub(super) fn is_call<F: Domain + 'static>(&self, field: &F, inputs: &[&PolyOver<F>]) -> bool {
        (field as &dyn Any).downcast_ref() == Some(&self.field)
            && inputs.iter().map(|&f| (f as &dyn Any).downcast_ref()).eq(self.inputs.iter().map(Some))
    }

    pub(super) fn has_monomials_of<E>(&self, others: &[Poly<E>]) -> bool {
        self.inputs.len() == others.len() && self.inputs.iter().zip(others).all(|(f, g)| f.same_monomials(g))
    }
}

impl Prepared {
    /// `None` if it is for another call.
    pub(super) fn into_answer<F: Domain + 'static>(
        self,
        ring: PolyRing<'_, F>,
        inputs: &[&PolyOver<F>],
    ) -> Option<Vec<PolyOver<F>>> {
        if self.order != *ring.order || !self.instance.is_call(ring.field, inputs) {
            return None;
        }
        let answer: Box<dyn Any> = Box::new(with_values(&self.outputs, self.values, &self.instance.field));
        answer.downcast().ok().map(|answer| *answer)
    }
}
