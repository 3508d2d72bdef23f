//! The least relations of a sequence of matrices, by the algorithm of Berlekamp and Massey in blocks.

use crate::algebra::linalg::{BlockedMethod, Echelon};
use crate::algebra::number::DenseField;
use crate::algebra::univariate::{Dense, Univariate};
use crate::runtime::{Gather, SharedSort};

/// A relation, as far as it is known: for each power of t from 0, a factor for each form of the block.
#[derive(Clone)]
struct Relation<E> {
    /// Its terms are counted down from this degree, so that a shift only raises that.
    degree: usize,
    reversed: Vec<E>,
}

/// A term of the sequence has the values of `width` forms at some vectors. The first `tested` vectors decide what
/// is a relation, and the others only get their numerators.
pub struct Generator<'a, F: DenseField> {
    univariate: Univariate<'a, F>,
    method: &'a dyn BlockedMethod<F::Element>,
    width: usize,
    tested: usize,
    /// For each power so far and each form, its values at the tested vectors.
    values: Vec<Dense<F>>,
    /// For each other vector, the values of the forms, from the last power so far to the first.
    history: Vec<Dense<F>>,
    /// `width` candidates, and an auxiliary relation for each tested vector.
    relations: Vec<Relation<F::Element>>,
    /// The discrepancies of the auxiliary ones, which are known since those were only shifted.
    known: Vec<Option<Dense<F>>>,
    pub terms: usize,
}

impl<'a, F: DenseField> Generator<'a, F> {
    /// With room for so many terms.
    pub fn new(
        univariate: Univariate<'a, F>,
        method: &'a dyn BlockedMethod<F::Element>,
        tested: usize,
        vectors: usize,
        room: usize,
    ) -> Self {
        let (field, width) = (univariate.field, method.lanes());
        let unit = |place: usize, length: usize| {
            (0..length)
                .map(|index| if index == place { field.one() } else { field.zero() })
                .gather::<Dense<F>>()
        };
        let (candidates, auxiliary) = (
            (0..width).map(|place| Relation { degree: 0, reversed: unit(place, width) }),
            (0..tested).map(|_| Relation { degree: 1, reversed: Vec::new() }),
        );
        let known =
            (0..width).map(|_| None).chain((0..tested).map(|place| Some(unit(place, tested)))).gather();
        Self {
            univariate,
            method,
            width,
            tested,
            values: Vec::new(),
            history: vec![vec![field.zero(); room * width]; vectors - tested],
            relations: candidates.chain(auxiliary).gather(),
            known,
            terms: 0,
        }
    }

    /// Takes the next term, by vectors. Tells whether all candidates foresaw it.
    pub fn push(&mut self, matrix: &[Dense<F>]) -> bool {
        let (field, width, (tested, others)) =
            (self.univariate.field, self.width, matrix.split_at(self.tested));
        self.terms += 1;
        self.values.extend((0..width).map(|form| tested.iter().map(|values| values[form].clone()).collect()));
        for (history, values) in self.history.iter_mut().zip(others) {
            let start = history.len() - self.terms * width;
            history[start..][..width].clone_from_slice(values);
        }
        let discrepancies = self.discrepancies();
        let foreseen = discrepancies.iter().flatten().all(|a| field.is_zero(a));
        self.known
            .iter_mut()
            .filter(|known| known.is_none())
            .zip(discrepancies)
            .for_each(|(known, found)| *known = Some(found));

        // A relation whose discrepancy is a combination of those of lower ones becomes a candidate.
        let mut order: Vec<usize> = (0..self.relations.len()).gather();
        order.order_by_key(|&index| self.relations[index].degree);
        let mut echelon = Echelon::new(field, self.univariate.context.instructions());
        let (mut pivots, mut candidates, mut factors) = (Vec::new(), Vec::new(), Vec::new());
        for index in order {
            let discrepancy = self.known[index].clone().unwrap_or_default();
            if let Some(mut relation) = echelon.insert_or_relate(discrepancy, pivots.len()) {
                relation.truncate(pivots.len());
                factors.push(relation);
                candidates.push(index);
            } else {
                pivots.push(index);
            }
        }
        let rows: Vec<_> = pivots.iter().map(|&index| &self.relations[index].reversed[..]).gather();
        let corrections =
            self.method.combinations(&factors.iter().map(Vec::as_slice).gather::<Vec<_>>(), &rows);
        let (subtract, minus_one) =
            (field.row_subtraction(self.univariate.context.instructions()), field.neg(&field.one()));
        for (index, correction) in candidates.into_iter().zip(corrections) {
            let Relation { degree, reversed } = &mut self.relations[index];
            reversed.resize((*degree + 1) * width, field.zero());
            subtract(reversed, &correction[..correction.len().min((*degree + 1) * width)], &minus_one);
            self.known[index] = None;
        }
        for index in pivots {
            self.relations[index].degree += 1;
            self.relations[index].reversed.splice(..0, vec![field.zero(); width]);
        }
        foreseen
    }

    /// What the candidates leave of the last term.
    fn discrepancies(&self) -> Vec<Dense<F>> {
        let candidates: Vec<_> = self.candidates().map(|relation| &relation.reversed[..]).gather();
        let longest = candidates.iter().map(|reversed| reversed.len()).fold(1, usize::max);
        let rows: Vec<_> =
            self.values.chunks(self.width).rev().flatten().take(longest).map(Vec::as_slice).collect();
        self.method.combinations(&candidates, &rows)
    }

    fn candidates(&self) -> impl Iterator<Item = &Relation<F::Element>> {
        self.relations
            .iter()
            .zip(&self.known)
            .filter(|(_, known)| known.is_none())
            .map(|(relation, _)| relation)
    }

    /// That of the determinant of the candidates.
    pub fn degree(&self) -> usize {
        self.candidates().map(|relation| relation.degree).sum()
    }

    /// Whether the candidates are the true relations, given that the determinant of those has at most this
    /// degree. No true relation is then high enough to involve an auxiliary one (Kaltofen and Yuhasz, 2013).
    pub fn is_proved(&self, bound: usize) -> bool {
        let highest = self.candidates().map(|relation| relation.degree).fold(0, usize::max);
        let reach = highest + bound.saturating_sub(self.degree());
        self.relations
            .iter()
            .zip(&self.known)
            .all(|(relation, known)| known.is_none() || relation.degree > reach)
    }

    /// A row for each candidate: its numerator for each vector that is not tested, then its factor for each form.
    /// A numerator is the polynomial part of the relation applied to the series of values, in powers of 1/t.
    pub fn into_matrix(self) -> Vec<Vec<Dense<F>>> {
        let (field, width) = (self.univariate.field, self.width);
        let row = |Relation { degree, reversed }: &Relation<F::Element>| {
            let numerator = |history: &Dense<F>| {
                let coefficient =
                    |terms: usize| self.univariate.dot(reversed, &history[history.len() - terms * width..]);
                (1..=*degree).rev().map(coefficient).gather()
            };
            let factor = |place: usize| {
                let coefficient = |depth: usize| {
                    reversed.get(depth * width + place).cloned().unwrap_or_else(|| field.zero())
                };
                (0..=*degree).rev().map(coefficient).gather()
            };
            self.history.iter().map(numerator).chain((0..width).map(factor)).gather()
        };
        self.candidates().map(row).gather()
    }
}
