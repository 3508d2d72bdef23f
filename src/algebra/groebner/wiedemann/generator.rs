//! The least relations of a sequence of matrices, by the algorithm of Berlekamp and Massey in blocks.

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
    width: usize,
    tested: usize,
    /// For each vector, the values of the forms, from the last power so far to the first.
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
        width: usize,
        tested: usize,
        vectors: usize,
        room: usize,
    ) -> Self {
        let field = univariate.field;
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
            width,
            tested,
            history: vec![vec![field.zero(); room * width]; vectors],
            relations: candidates.chain(auxiliary).gather(),
            known,
            terms: 0,
        }
    }

    /// Takes the next term, by vectors. Tells whether all candidates foresaw it.
    pub fn push(&mut self, matrix: &[Dense<F>]) -> bool {
        let (field, instructions, width) =
            (self.univariate.field, self.univariate.context.instructions(), self.width);
        let (dot, subtract) = (field.dot_product(instructions), field.row_subtraction(instructions));
        self.terms += 1;
        let start = self.history[0].len() - self.terms * width;
        self.history
            .iter_mut()
            .zip(matrix)
            .for_each(|(history, values)| history[start..][..width].clone_from_slice(values));
        let mut order: Vec<usize> = (0..self.relations.len()).gather();
        order.order_by_key(|&index| self.relations[index].degree);
        let (mut pivots, mut foreseen) = (Vec::<(usize, usize, F::Element, Dense<F>)>::new(), true);
        for index in order {
            let mut own = std::mem::take(&mut self.relations[index].reversed);
            let mut discrepancy = self.known[index].take().unwrap_or_else(|| {
                let found: Dense<F> =
                    self.history[..self.tested].iter().map(|history| dot(&own, &history[start..])).gather();
                foreseen &= found.iter().all(|a| field.is_zero(a));
                found
            });
            for (pivot, lead, inverse, values) in &pivots {
                let (factor, theirs) =
                    (field.mul(&discrepancy[*lead], inverse), &self.relations[*pivot].reversed);
                if !field.is_zero(&factor) {
                    subtract(&mut discrepancy, values, &factor);
                    own.resize(own.len().max(theirs.len()), field.zero());
                    subtract(&mut own, theirs, &factor);
                }
            }
            self.relations[index].reversed = own;
            if let Some(lead) = discrepancy.iter().position(|a| !field.is_zero(a)) {
                pivots.push((index, lead, field.inverse(&discrepancy[lead]), discrepancy));
            }
        }
        for (index, .., discrepancy) in pivots {
            self.relations[index].degree += 1;
            self.relations[index].reversed.splice(..0, vec![field.zero(); width]);
            self.known[index] = Some(discrepancy);
        }
        foreseen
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
            self.history[self.tested..].iter().map(numerator).chain((0..width).map(factor)).gather()
        };
        self.candidates().map(row).gather()
    }
}
