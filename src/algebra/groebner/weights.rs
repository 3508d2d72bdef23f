//! Positive weights for which all the generators are homogeneous.
//!
//! F4 that selects pairs by such a degree never finds an element of lower degree later, in whatever order it runs.

use crate::algebra::sparse::Poly;
use crate::runtime::Gather;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// Larger weights leave one pair to each round.
const LARGEST_WEIGHT: u32 = 1 << 16;

/// Linear equations for the weights less 1, each solved for one of them. The last entry of a row is its right side.
struct Tableau(Vec<(usize, Vec<BigRational>)>);

fn subtract(row: &mut [BigRational], pivot: &[BigRational], column: usize) {
    let factor = row[column].clone();
    if !factor.is_zero() {
        row.iter_mut().zip(pivot).filter(|(_, b)| !b.is_zero()).for_each(|(a, b)| *a -= &factor * b);
    }
}

impl Tableau {
    fn pivot(&mut self, mut row: Vec<BigRational>, column: usize) {
        let lead = row[column].clone();
        row.iter_mut().filter(|a| !a.is_zero()).for_each(|a| *a /= &lead);
        self.0.iter_mut().for_each(|(_, other)| subtract(other, &row, column));
        self.0.push((column, row));
    }

    /// Adds an equation, and pivots by Bland's rule until no unknown is negative. `None` if that cannot be.
    fn require(&mut self, difference: Vec<i64>) -> Option<()> {
        let (variables, right) = (difference.len(), -difference.iter().sum::<i64>());
        let mut row: Vec<BigRational> =
            difference.into_iter().chain([right]).map(|a| BigInt::from(a).into()).gather();
        self.0.iter().for_each(|(column, known)| subtract(&mut row, known, *column));
        let column = row[..variables].iter().position(|a| !a.is_zero())?;
        self.pivot(row, column);
        while let Some(at) = (0..self.0.len())
            .filter(|&at| self.0[at].1[variables].is_negative())
            .min_by_key(|&at| self.0[at].0)
        {
            let (_, row) = self.0.swap_remove(at);
            let column = row[..variables].iter().position(Signed::is_negative)?;
            self.pivot(row, column);
        }
        Some(())
    }

    fn weights(&self, variables: usize) -> Option<Vec<u32>> {
        let mut weights = vec![BigRational::one(); variables];
        self.0.iter().for_each(|(column, row)| weights[*column] += &row[variables]);
        let scale = weights.iter().fold(BigInt::one(), |scale, weight| scale.lcm(weight.denom()));
        weights
            .iter()
            .map(|weight| (weight * &scale).to_u32().filter(|&weight| weight <= LARGEST_WEIGHT))
            .gather()
    }
}

/// All are 1 if that will do.
pub fn homogeneous_weights<'a, E: 'a>(
    generators: impl Iterator<Item = &'a Poly<E>> + Clone,
    variables: usize,
) -> Option<Vec<u32>> {
    let pairs = generators.flat_map(|f| f.monomials().skip(1).map(|m| f.leading_monomial().iter().zip(m)));
    let differences = pairs.map(|pair| pair.map(|(&a, &b)| i64::from(a) - i64::from(b)));
    if differences.clone().any(|mut difference| difference.all(|entry| entry >= 0)) {
        return None;
    }
    let (mut tableau, mut weights) = (Tableau(Vec::new()), vec![1; variables]);
    loop {
        let weigh = |(entry, &weight): (i64, &u32)| entry * i64::from(weight);
        let Some(unmet) = differences
            .clone()
            .find(|difference| difference.clone().zip(&weights).map(weigh).sum::<i64>() != 0)
        else {
            return Some(weights);
        };
        tableau.require(unmet.gather())?;
        weights = tableau.weights(variables)?;
    }
}

#[test]
fn weights_are_found_just_where_there_are_positive_ones() {
    let weights = |binomials: &[[[u32; 3]; 2]]| {
        let binomial = |[lead, tail]: &[[u32; 3]; 2]| {
            let mut f = Poly::term(lead, ());
            f.push(tail, ());
            f
        };
        homogeneous_weights(binomials.iter().map(binomial).gather::<Vec<_>>().iter(), 3)
    };
    assert_eq!(weights(&[[[1, 1, 0], [0, 0, 2]]]), Some(vec![1, 1, 1]));
    assert_eq!(weights(&[[[3, 0, 0], [0, 2, 0]], [[0, 0, 1], [5, 1, 0]]]), Some(vec![2, 3, 13]));
    assert_eq!(weights(&[[[2, 0, 0], [0, 1, 0]], [[0, 2, 0], [1, 0, 0]]]), None);
    assert_eq!(weights(&[[[1, 1, 0], [0, 0, 1]], [[0, 0, 1], [1, 0, 0]]]), None);
}
