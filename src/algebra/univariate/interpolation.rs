//! Polynomials from their values.

use super::{Dense, Univariate};
use crate::algebra::number::{DenseField, Domain};
use crate::error::Result;
use crate::runtime::Gather;

/// Newton's interpolation of several polynomials at the same points, one point at a time.
pub struct Interpolation<F: Domain> {
    pub polys: Vec<Dense<F>>,
    /// Vanishes at the points so far.
    nodes: Dense<F>,
}

impl<F: DenseField> Interpolation<F> {
    pub fn new(univariate: Univariate<'_, F>, count: usize) -> Self {
        Self { polys: vec![Vec::new(); count], nodes: univariate.one() }
    }

    /// Tells whether the values were foreseen; `None` if the point is not a new one. Missing values are zero.
    pub fn add(
        &mut self,
        univariate: Univariate<'_, F>,
        point: &F::Element,
        values: &[F::Element],
    ) -> Option<bool> {
        let (field, zero) = (univariate.field, univariate.field.zero());
        let weight = Some(univariate.evaluate(&self.nodes, point)).filter(|weight| !field.is_zero(weight))?;
        let (inverse, mut foreseen) = (field.inverse(&weight), true);
        for (index, f) in self.polys.iter_mut().enumerate() {
            let excess =
                field.add(&univariate.evaluate(f, point), &field.neg(values.get(index).unwrap_or(&zero)));
            foreseen &= field.is_zero(&excess);
            *f = univariate.sub_scaled(std::mem::take(f), &self.nodes, &field.mul(&excess, &inverse));
        }
        self.nodes = univariate.mul(&self.nodes, &univariate.linear(point));
        Some(foreseen)
    }
}

impl<F: DenseField> Univariate<'_, F> {
    /// The polynomials c for which image s, counted from 1, is the sum of c[k] * nodes[k]^s. `None` if
    /// two nodes are equal.
    pub fn solve_vandermonde(
        self,
        nodes: &[F::Element],
        images: &[&[F::Element]],
    ) -> Result<Option<Vec<Dense<F>>>> {
        let (field, length) = (self.field, images.iter().map(|image| image.len()).fold(0, usize::max));
        let column = |power: usize| {
            images.iter().map(|image| image.get(power).cloned().unwrap_or_else(|| field.zero())).gather()
        };
        let columns: Vec<Dense<F>> = (0..length).map(column).gather();
        let master = nodes.iter().fold(self.one(), |product, node| {
            self.sub_scaled([&[field.zero()], &product[..]].concat(), &product, node)
        });
        let solve = |node: &F::Element| {
            self.context.check()?;
            let mut others = master[1..].to_vec();
            (1..others.len()).rev().for_each(|power| {
                others[power - 1] = field.add(&others[power - 1], &field.mul(&others[power], node))
            });
            let weight = field.exact_quotient(&field.one(), &field.mul(&self.evaluate(&others, node), node));
            Ok(weight.map(|weight| {
                columns.iter().map(|column| field.mul(&self.dot(&others, column), &weight)).gather()
            }))
        };
        nodes.iter().map(solve).collect()
    }
}
