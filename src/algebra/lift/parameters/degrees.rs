//! The degrees of the coefficients in each parameter, and which of them share a denominator. Both are read off
//! the lines through one point that run along the axes.

use super::sampler::{Line, Reference, Sampler};
use crate::algebra::number::FiniteField;
use crate::algebra::univariate::{Fit, Nodes, Univariate};
use crate::error::Result;
use crate::runtime::{Gather, Random};
use rustc_hash::FxHashMap;

/// A fraction that leaves so many points to spare is an accident about once in the square of the field's size.
const SPARE_POINTS: usize = 2;

/// What is the same modulo every lucky prime.
pub struct Degrees {
    /// For each coefficient, the number of its denominator. They are numbered as they first occur.
    pub classes: Vec<usize>,
    /// For each parameter, the degree of each numerator.
    pub numerators: Vec<Vec<usize>>,
    /// For each parameter, the degree of each denominator.
    pub denominators: Vec<Vec<usize>>,
}

/// `None` if a random choice was unlucky, or the field has too few points.
pub fn degrees<F: FiniteField>(
    sampler: &Sampler<'_, F>,
    reference: &Reference,
    random: &mut Random,
) -> Result<Option<Degrees>> {
    let (univariate, count) =
        (Univariate { field: sampler.ring.field, context: sampler.context }, reference.coefficients());
    let (anchor, mut found) = (
        sampler.random_point(random),
        Degrees { classes: vec![0; count], numerators: Vec::new(), denominators: Vec::new() },
    );
    let mut by_coefficient: Vec<Vec<usize>> = Vec::new();
    for parameter in 0..sampler.parameters {
        let (mut line, mut numerators) = (Line::through(anchor.clone()), Vec::new());
        let (mut distinct, mut numbers) = (Vec::new(), Vec::new());
        while numerators.len() < count {
            let more = (1 + SPARE_POINTS).max(line.nodes.len() / 2);
            if univariate.field.size() < (8 * line.nodes.len()).into() {
                return Ok(None);
            }
            line.nodes.extend(sampler.fresh_nodes(&line.nodes, more, random));
            if !sampler.extend(reference, parameter, std::slice::from_mut(&mut line), random)? {
                return Ok(None);
            }
            sampler.context.reserve(size_of::<F::Element>() * line.nodes.len().pow(2))?;
            let nodes = Nodes::new(univariate, &line.nodes)?;
            while numerators.len() < count {
                sampler.context.check()?;
                let values: Vec<_> =
                    line.values.iter().map(|values| values[numerators.len()].clone()).collect();
                let Some((degree, denominator)) =
                    nodes.fraction(univariate, &values, Fit::Spare(SPARE_POINTS))
                else {
                    break;
                };
                numerators.push(degree);
                numbers.push(distinct.iter().rposition(|known| *known == denominator).unwrap_or_else(|| {
                    distinct.push(denominator);
                    distinct.len() - 1
                }));
            }
        }
        let mut refined = FxHashMap::default();
        for (class, &number) in found.classes.iter_mut().zip(&numbers) {
            let next = refined.len();
            *class = *refined.entry((*class, number)).or_insert(next);
        }
        found.numerators.push(numerators);
        by_coefficient.push(numbers.iter().map(|&number| distinct[number].len() - 1).gather());
    }
    for degrees in by_coefficient {
        let mut by_class = vec![0; found.classes.iter().max().map_or(0, |last| last + 1)];
        found.classes.iter().zip(degrees).for_each(|(&class, degree)| by_class[class] = degree);
        found.denominators.push(by_class);
    }
    Ok(Some(found))
}
