//! The *flat* ring, in which the symbols of the coefficients are variables: the parameters, or the generators of
//! an extension with their relations.

use super::Coefficients;
use super::dispatch::compute_in;
use super::ideal::Ideal;
use super::polynomial::Polynomial;
use super::ring::Ring;
use crate::algebra::groebner::interreduce;
use crate::algebra::ideal::Operation;
use crate::algebra::monomial::{Monomial, Order, staircase};
use crate::error::{Error, Result};
use crate::runtime::{Context, Gather};

impl Ring {
    /// The polynomial ring over QQ or GF(p) with the symbols as its last variables. Its order is grevlex, or else
    /// `first` on the variables and then grevlex on the symbols.
    pub(super) fn flat(&self, first: Option<&Order>, context: &Context) -> Result<Self> {
        let (count, symbols) = (self.names().len(), self.coefficients().symbols().len());
        let order = match first {
            None => Order::Grevlex,
            Some(Order::Grevlex) => Order::Block(vec![count, symbols]),
            Some(Order::Lex) => Order::Block([vec![1; count], vec![symbols]].concat()),
            Some(Order::Block(sizes)) => Order::Block([&sizes[..], &[symbols]].concat()),
            Some(other) => {
                let upper =
                    other.square_matrix(count).into_iter().map(|row| [row, vec![0; symbols]].concat());
                let lower = Order::Grevlex
                    .square_matrix(symbols)
                    .into_iter()
                    .map(|row| [vec![0; count], row].concat());
                Order::Matrix(upper.chain(lower).gather())
            }
        };
        self.fraction_free()
            .over(Coefficients { modulus: None, ..self.coefficients().base() })
            .with_order(&order, context)
    }

    /// The relations of an extension, in the flat ring.
    pub(super) fn flat_relations(&self, flat: &Self) -> Vec<Polynomial> {
        let (relations, zeros) = (
            self.coefficients().defining_ring().map_or(&[][..], Self::relations),
            vec![0; self.names().len()],
        );
        relations.iter().map(|g| g.map_monomials(flat, |m| zeros.iter().chain(m).copied().collect())).gather()
    }

    /// Runs an operation in the flat ring, if it commutes with that. A basis there in the block order is one
    /// here too (Gianni, Trager and Zacharias, 1988).
    pub(super) fn operate_flat(
        &self,
        operation: &Operation<'_>,
        inputs: &[&[Polynomial]],
        context: &Context,
    ) -> Result<(Vec<Polynomial>, bool)> {
        let (graded, blocks, count) =
            (self.flat(None, context)?, self.flat(Some(self.order()), context)?, self.names().len());
        let flattened = |polys: &[Polynomial]| {
            polys.iter().map(|f| f.flattened(&graded, context)).gather::<Result<Vec<_>>>()
        };
        let relations = self.flat_relations(&graded);
        let (generators, first_proved) = match operation {
            Operation::Basis | Operation::DirectBasis | Operation::ChangeOrder => {
                ([flattened(inputs[0])?, relations].concat(), true)
            }
            Operation::Eliminate(_) | Operation::Intersect | Operation::Quotient | Operation::Saturate => {
                let second = [
                    &flattened(inputs[1])?[..],
                    if matches!(operation, Operation::Intersect) { &relations } else { &[] },
                ]
                .concat();
                graded.compute(
                    operation,
                    &[&[flattened(inputs[0])?, relations].concat(), &second],
                    context,
                )?
            }
            _ => return Err(Error::Invalid("this operation needs the coefficients themselves".into())),
        };
        let (basis, proved) = blocks.compute(&Operation::Basis, &[&generators], context)?;
        // The relations come first, and vanish here. Of the elements with one monomial, the first has the least coefficient.
        let basis = &basis[self.flat_relations(&graded).len().min(
            basis
                .iter()
                .filter(|g| g.exponents(0)[..count].iter().all(|&e| e == 0) && !g.is_constant())
                .count(),
        )..];
        let leads: Vec<Monomial> = basis.iter().map(|g| g.exponents(0)[..count].into()).gather();
        let minimal = staircase::minimal_positions(&leads)
            .into_iter()
            .map(|at| basis[at].unflattened(self, context))
            .gather::<Result<Vec<_>>>()?;
        let reduced: Vec<_> = compute_in!(
            self,
            context,
            |ring| {
                let reduced =
                    interreduce(ring, minimal.iter().map(|g| g.view(ring.field).clone()).gather(), context)?;
                Ok(reduced.into_iter().map(|g| self.wrap(ring.field, g)).gather())
            },
            |_ring| Err(Error::NeedsField(self.abridged()))
        )?;
        Ok((
            reduced.into_iter().map(|g| g.with_proved(first_proved && proved)).gather(),
            first_proved && proved,
        ))
    }
}

impl Ideal {
    /// Generators of the preimage in the flat ring, with the relations of an extension.
    pub(super) fn flat_generators(&self, flat: &Ring, context: &Context) -> Result<Vec<Polynomial>> {
        let own = self
            .preimage()
            .generators()
            .iter()
            .map(|f| f.flattened(flat, context))
            .gather::<Result<Vec<_>>>()?;
        Ok([own, self.ring().flat_relations(flat)].concat())
    }
}

impl Polynomial {
    /// A multiple by a constant, in a flat ring.
    pub(super) fn flattened(&self, flat: &Ring, context: &Context) -> Result<Self> {
        if self.ring().coefficients().symbols().is_empty() {
            return Ok(self.relabelled(flat));
        }
        self.cleared(context)?.0.uncleared(flat, context)
    }

    /// The inverse of [`Self::flattened`], but for the constant.
    pub(super) fn unflattened(&self, target: &Ring, context: &Context) -> Result<Self> {
        self.cleared(context)?.0.uncleared(target, context)
    }
}
