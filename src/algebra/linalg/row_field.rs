//! What a field brings to the matrices of F4: its inner loops.

use super::matrix::{Matrix, Product, Reduced, SpannedEchelon};
use crate::algebra::number::FiniteField;
use crate::error::Result;
use crate::runtime::{Context, Instructions, Random};

pub trait RowField: FiniteField + Clone + 'static {
    /// A sum of products that is not yet reduced. The default is zero.
    type Sum: Clone + Default + PartialEq;

    /// What subtracts from a sum the product of `factor` with an entry. It is to be called so many times.
    fn subtraction(&self, factor: &Self::Element, calls: usize) -> impl Fn(&mut Self::Sum, &Self::Element);
    fn residue(&self, sum: Self::Sum) -> Self::Element;

    /// Without one, rows and their random combinations are reduced one at a time.
    fn blocked_method(&self, _: Instructions) -> Option<Box<dyn BlockedMethod<Self::Element>>> {
        None
    }
}

/// How the pivots are found.
#[derive(Clone, Copy)]
pub enum Search<'a> {
    EveryRow,
    /// From the `likely` rows, and then from random combinations. The rank ends that, if it is known.
    Random {
        rank: Option<usize>,
        likely: &'a [u32],
    },
}

pub type Listener<'a, E> = &'a mut dyn FnMut(&[Vec<E>]) -> bool;

/// Elimination of many rows at once. [`super::Eliminator`] says what each method gives.
pub trait BlockedMethod<E>: Sync {
    /// The number of rows in one pass.
    fn lanes(&self) -> usize;
    fn echelon(
        &self,
        matrix: &Matrix<'_, E>,
        search: Search<'_>,
        context: &Context,
    ) -> Result<Vec<Reduced<E>>>;
    fn remainders(&self, matrix: &Matrix<'_, E>, context: &Context) -> Result<Vec<Reduced<E>>>;

    /// The echelon form, and rows that span it, if the method can find those. The hints are as in [`Search::Random`].
    fn echelon_and_origins(
        &self,
        _: &Matrix<'_, E>,
        _rank_and_likely: (Option<usize>, &[u32]),
        _: &Context,
    ) -> Result<Option<SpannedEchelon<E>>> {
        Ok(None)
    }

    /// The remainder of one random combination of the rows, if the method has a fast way to it.
    fn remainder_of_combination(&self, _: &Matrix<'_, E>, _: &Context) -> Result<Option<Reduced<E>>> {
        Ok(None)
    }

    /// Composes a block of random linear forms with a linear map, again and again. Each time, `next` hears their
    /// values at each observed vector, and tells whether to go on. Tells whether the method can do this.
    fn project_powers(
        &self,
        _map: &[Product<'_, E>],
        _observed: &[Vec<E>],
        _: &mut Random,
        _next: Listener<'_, E>,
        _: &Context,
    ) -> Result<bool> {
        Ok(false)
    }

    /// For each list of coefficients, of which there is at most one a lane, that combination of the rows. What is
    /// missing at the end of a list or a row is zero. Only for a method that can [`Self::project_powers`].
    fn combinations(&self, _coefficients: &[&[E]], _rows: &[&[E]]) -> Vec<Vec<E>> {
        unreachable!("this method has no dense products")
    }

    fn needed_reducers(&self, matrix: &Matrix<'_, E>, _: &Context) -> Result<Vec<bool>> {
        Ok(vec![true; matrix.reducers.len()])
    }
}

/// How many random combinations in a row must vanish, if no multiplier has a chance above 2^-`bits`. That is
/// an accident with a chance below 2^-104, which leaves 2^-64 for a computation with up to 2^40 places at
/// which such a run could start.
pub fn zeros_needed(bits: f64) -> usize {
    (104.0 / bits).ceil() as usize
}

#[test]
fn small_fields_need_more_zeros() {
    assert_eq!(
        [2.0, 3.0, 32003.0, 2e9, 1e19, 1e38].map(|size: f64| zeros_needed(size.log2())),
        [104, 66, 7, 4, 2, 1]
    );
}
