//! Splits a round by multidegree.
//!
//! If the generators are homogeneous for several gradings, rows of different multidegree have no
//! monomial in common, and one huge matrix falls into many small ones that fit the cache. A random
//! combination of the gradings, modulo a prime, tells the multidegrees apart. Two that collide
//! merely share a matrix.

use super::basis::Basis;
use super::pairs::Pair;
use crate::algebra::linalg::Echelon;
use crate::algebra::number::{Domain, SmallPrime};
use crate::algebra::sparse::{Poly, PolyRing};
use crate::runtime::{Instructions, Random};

/// The largest of one word, so that two multidegrees seldom collide.
const PRIME: u32 = (1 << 31) - 1;

pub struct Grading {
    weights: Vec<u32>,
}

impl Grading {
    /// `None` if the generators have no more than the one grading that rounds follow anyway.
    pub fn find<F: Domain>(
        ring: PolyRing<'_, F>,
        generators: &[&Poly<F::Element>],
        instructions: Instructions,
    ) -> Option<Self> {
        let field = SmallPrime::new(PRIME);

        // The degree of a position is a grading too, and tells nothing apart.
        let known = [generators.iter().all(|f| f.is_homogeneous()), ring.order.positions().is_some()];
        let (variables, useless_rank) =
            (ring.variables, ring.variables - known.map(usize::from).iter().sum::<usize>());
        let mut echelon = Echelon::new(&field, instructions);
        for generator in generators {
            for monomial in generator.monomials().skip(1) {
                let difference = monomial.iter().zip(generator.leading_monomial());
                echelon
                    .insert(difference.map(|(&a, &b)| field.reduce(i64::from(a) - i64::from(b))).collect());
                if echelon.rows().len() >= useless_rank {
                    return None;
                }
            }
        }
        let mut random = Random::new(0);
        let mut weights: Vec<i32> = (0..variables).map(|_| random.below(1 << 30) as i32).collect();
        for (column, row) in echelon.rows().iter().rev() {
            weights[*column] = 0;
            let rest = row.iter().zip(&weights).fold(0, |sum, (a, b)| field.add(&sum, &field.mul(a, b)));
            weights[*column] = field.neg(&rest);
        }
        Some(Self { weights: weights.iter().map(|weight| weight.rem_euclid(PRIME as i32) as u32).collect() })
    }

    pub fn degree(&self, exponents: &[u32]) -> u32 {
        let terms = exponents
            .iter()
            .zip(&self.weights)
            .map(|(&e, &weight)| u128::from(u64::from(e) * u64::from(weight)));
        (terms.sum::<u128>() % u128::from(PRIME)) as u32
    }

    /// Sorts the pairs by multidegree and cuts them into parts that share none.
    pub fn split<'p>(&self, basis: &Basis<'_>, pairs: &'p mut [Pair], least_pairs: usize) -> Vec<&'p [Pair]> {
        let mut lcm = Vec::new();
        let mut degree = |pair: Pair| {
            pair.lcm_into(basis, &mut lcm);
            self.degree(&lcm)
        };
        let mut keyed: Vec<_> = pairs.iter().map(|&pair| (degree(pair), pair)).collect();
        keyed.sort_by_key(|&(degree, _)| degree);
        pairs.iter_mut().zip(&keyed).for_each(|(slot, &(_, pair))| *slot = pair);
        let (mut parts, mut start) = (Vec::new(), 0);
        for end in 1..=pairs.len() {
            if end == pairs.len() || (end - start >= least_pairs && keyed[end].0 != keyed[end - 1].0) {
                parts.push(&pairs[start..end]);
                start = end;
            }
        }
        parts
    }
}
