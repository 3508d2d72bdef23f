//! Polynomials from their values.

use super::{Dense, Univariate};
use crate::algebra::number::{DenseField, Domain, FiniteField};
use crate::error::Result;
use crate::runtime::{Gather, Random};

/// So many powers are found one by one, before vectors take over.
const FIRST_POWERS: usize = 16;

type ValuesAt<'a, F> = &'a dyn Fn(&[<F as Domain>::Element]) -> Result<Vec<Dense<F>>>;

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
        let so_far = univariate.evaluate_all(&self.polys, point);
        for (index, f) in self.polys.iter_mut().enumerate() {
            let excess = field.add(&so_far[index], &field.neg(values.get(index).unwrap_or(&zero)));
            foreseen &= field.is_zero(&excess);
            *f = univariate.sub_scaled(std::mem::take(f), &self.nodes, &field.mul(&excess, &inverse));
        }
        self.nodes = univariate.mul(&self.nodes, &univariate.linear(point));
        Some(foreseen)
    }
}

impl<F: DenseField> Univariate<'_, F> {
    /// The polynomials of at most this degree that have the values which `values_at` gives for each point, all times
    /// one constant. The points are the powers of a random element, where Lagrange's weights have a closed form. The
    /// field must have more than twice as many elements as the degree.
    pub fn interpolate_at_powers(
        self,
        degree: usize,
        random: &mut Random,
        values_at: ValuesAt<'_, F>,
    ) -> Result<Vec<Dense<F>>>
    where
        F: FiniteField,
    {
        let (field, count) = (self.field, degree + 1);
        let points = loop {
            let points = self.powers(&field.random_unit(random), count);
            if !points[1..].contains(&field.one()) {
                break points;
            }
        };
        // The product of the differences of r^i from the other points is that for r^(i - 1), times
        // r^degree (r^i - 1) / (r^i - r^(degree + 1)).
        let (mut weights, mut weight) = (values_at(&points)?, field.one());
        for index in 1..count {
            let gained = field.mul(&points[degree], &field.add(&points[index], &field.neg(&field.one())));
            let lost = field.add(&points[index], &field.neg(&field.mul(&points[degree], &points[1])));
            weight = field.mul(&weight, &field.div(&lost, &gained));
            weights[index].iter_mut().for_each(|value| *value = field.mul(value, &weight));
        }
        Ok(self.lagrange_sum(&points, &weights)?.0)
    }

    /// The numerators and the denominator of the sums of `weights[k][i] / (x - points[k])`, by halves.
    fn lagrange_sum(self, points: &[F::Element], weights: &[Dense<F>]) -> Result<(Vec<Dense<F>>, Dense<F>)> {
        if let [point] = points {
            return Ok((
                weights[0].iter().map(|a| self.trimmed(vec![a.clone()])).gather(),
                self.linear(point),
            ));
        }
        let half = points.len() / 2;
        let ((low, low_master), (high, high_master)) = (
            self.lagrange_sum(&points[..half], &weights[..half])?,
            self.lagrange_sum(&points[half..], &weights[half..])?,
        );
        let sum = |(a, b): (&Dense<F>, &Dense<F>)| {
            self.context.check().map(|()| self.add(self.mul(a, &high_master), &self.mul(b, &low_master)))
        };
        Ok((low.iter().zip(&high).map(sum).gather::<Result<_>>()?, self.mul(&low_master, &high_master)))
    }

    /// So many powers, from 1. The list is doubled again and again by a product with the next power.
    pub fn powers(self, base: &F::Element, count: usize) -> Dense<F> {
        let (field, subtract) = (self.field, self.field.row_subtraction(self.context.instructions()));
        let (mut powers, mut next) = (vec![field.zero(); count], field.one());
        for power in powers.iter_mut().take(FIRST_POWERS) {
            *power = next;
            next = field.mul(power, base);
        }
        let mut known = FIRST_POWERS;
        while known < count {
            let (low, high) = powers.split_at_mut(known);
            subtract(high, &low[..known.min(count - known)], &field.neg(&next));
            (known, next) = (2 * known, field.mul(&next, &next));
        }
        powers
    }

    /// The values of many polynomials at one point.
    pub fn evaluate_all(self, polys: &[Dense<F>], point: &F::Element) -> Dense<F> {
        let longest = polys.iter().map(Vec::len).fold(0, usize::max);
        if longest < FIRST_POWERS / 2 {
            return polys.iter().map(|f| self.evaluate(f, point)).gather();
        }
        let (powers, dot) =
            (self.powers(point, longest), self.field.dot_product(self.context.instructions()));
        polys.iter().map(|f| dot(f, &powers)).gather()
    }

    /// The monic polynomial with these roots.
    pub fn vanishing_at(self, roots: &[F::Element]) -> Dense<F> {
        roots.iter().fold(self.one(), |product, root| {
            self.sub_scaled([&[self.field.zero()], &product[..]].concat(), &product, root)
        })
    }

    /// The quotient by x - root.
    pub fn without_root(self, f: &[F::Element], root: &F::Element) -> Dense<F> {
        let (field, mut quotient) = (self.field, f[1..].to_vec());
        (1..quotient.len()).rev().for_each(|power| {
            quotient[power - 1] = field.add(&quotient[power - 1], &field.mul(&quotient[power], root))
        });
        quotient
    }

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
        let (master, dot) = (self.vanishing_at(nodes), field.dot_product(self.context.instructions()));
        // With q = master / (x - node), the unknown is dot(q, column) / (node q(node)). Both are polynomials in the node.
        let numerator = |column: &Dense<F>| {
            self.context
                .check()
                .map(|()| (1..master.len()).map(|power| dot(&master[power..], column)).collect())
        };
        let (numerators, derivative): (Vec<Dense<F>>, _) =
            (columns.iter().map(numerator).gather::<Result<_>>()?, self.derivative(&master));
        let solve = |node: &F::Element| {
            self.context.check()?;
            let powers = self.powers(node, nodes.len());
            let weight = field.exact_quotient(&field.one(), &field.mul(&dot(&derivative, &powers), node));
            Ok(weight.map(|weight| numerators.iter().map(|f| field.mul(&dot(f, &powers), &weight)).gather()))
        };
        nodes.iter().map(solve).collect()
    }
}
