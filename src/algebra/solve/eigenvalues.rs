//! The values in the field that the last variable takes on finitely many solutions, by the block method of
//! Wiedemann and Coppersmith (1994).
//!
//! A block of random residues is multiplied by the variable t again and again. The relations among those
//! multiples are a square matrix of polynomials in t, found from a few projections of them. Its determinant
//! divides the characteristic polynomial of t. It has all its roots, unless all the residues or all the
//! projections happen to vanish on one eigenvector.

use crate::algebra::groebner::{Engine, QuotientAlgebra};
use crate::algebra::linalg::RowField;
use crate::algebra::number::DenseField;
use crate::algebra::univariate::{Dense, Univariate};
use crate::error::Result;
use crate::runtime::{Gather, SharedSort};

/// The bits of chance against each accident.
const SAFETY_BITS: f64 = 100.0;

/// A relation, as far as it is known: for each power of t from 0, a factor for each residue of the block.
#[derive(Clone)]
struct Relation<E> {
    /// Its terms are counted down from this degree, so that a shift only raises that.
    degree: usize,
    reversed: Vec<E>,
}

/// The least relations of a sequence of square matrices, by the algorithm of Berlekamp and Massey in blocks.
struct Generator<'a, F: DenseField> {
    univariate: Univariate<'a, F>,
    width: usize,
    /// For each projection, its values at the block, from the last power so far to the first.
    history: Vec<Dense<F>>,
    /// Those of the first `width` that end up least are the true relations. Each has its discrepancy.
    relations: Vec<Relation<F::Element>>,
    /// The discrepancies that are known, since their relations were only shifted.
    known: Vec<Option<Dense<F>>>,
    terms: usize,
}

impl<'a, F: DenseField> Generator<'a, F> {
    /// With room for so many terms.
    fn new(univariate: Univariate<'a, F>, width: usize, room: usize) -> Self {
        let field = univariate.field;
        let unit = |place: usize| {
            (0..width)
                .map(|index| if index == place { field.one() } else { field.zero() })
                .gather::<Dense<F>>()
        };
        let (first, second) = (
            (0..width).map(|place| Relation { degree: 0, reversed: unit(place) }),
            (0..width).map(|_| Relation { degree: 1, reversed: Vec::new() }),
        );
        let known = (0..width).map(|_| None).chain((0..width).map(|place| Some(unit(place)))).gather();
        Self {
            univariate,
            width,
            history: vec![vec![field.zero(); room * width]; width],
            relations: first.chain(second).gather(),
            known,
            terms: 0,
        }
    }

    /// Takes the next matrix, by projections. Tells whether all relations that were tried foresaw it.
    fn push(&mut self, matrix: &[Dense<F>]) -> bool {
        let (field, instructions, width) =
            (self.univariate.field, self.univariate.context.instructions(), self.width);
        let (dot, subtract) = (field.dot_product(instructions), field.row_subtraction(instructions));
        self.terms += 1;
        let start = self.history[0].len() - self.terms * width;
        self.history
            .iter_mut()
            .zip(matrix)
            .for_each(|(history, values)| history[start..][..width].clone_from_slice(values));
        let mut order: Vec<usize> = (0..2 * width).gather();
        order.order_by_key(|&index| self.relations[index].degree);
        let (mut pivots, mut foreseen) = (Vec::<(usize, usize, F::Element, Dense<F>)>::new(), true);
        for index in order {
            let mut own = std::mem::take(&mut self.relations[index].reversed);
            let mut discrepancy = self.known[index].take().unwrap_or_else(|| {
                let found: Dense<F> =
                    self.history.iter().map(|history| dot(&own, &history[start..])).gather();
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

    /// The matrix of the relations that were not shifted last, each entry a polynomial.
    fn into_matrix(self) -> Vec<Vec<Dense<F>>> {
        let (field, width) = (self.univariate.field, self.width);
        let row = |(relation, _): (&Relation<F::Element>, _)| {
            let entry = |place: usize| {
                (0..=relation.degree)
                    .rev()
                    .map(|depth| {
                        relation.reversed.get(depth * width + place).cloned().unwrap_or_else(|| field.zero())
                    })
                    .gather()
            };
            (0..width).map(entry).gather()
        };
        self.relations.iter().zip(&self.known).filter(|(_, known)| known.is_none()).map(row).gather()
    }
}

/// The determinant of a square matrix of polynomials at a point.
fn determinant_at<F: DenseField>(
    univariate: Univariate<'_, F>,
    matrix: &[Vec<Dense<F>>],
    point: &F::Element,
) -> F::Element {
    let (field, instructions) = (univariate.field, univariate.context.instructions());
    let (dot, subtract) = (field.dot_product(instructions), field.row_subtraction(instructions));
    let length = matrix.iter().map(|row| row[0].len()).fold(0, usize::max);
    let powers: Dense<F> = std::iter::successors(Some(field.one()), |power| Some(field.mul(power, point)))
        .take(length)
        .collect();
    let mut rows: Vec<Dense<F>> =
        matrix.iter().map(|row| row.iter().map(|f| dot(f, &powers)).collect()).gather();
    // Each row is scaled by the pivot, and one inverse makes up for all that.
    let (mut product, mut excess) = (field.one(), field.one());
    for column in (0..rows.len()).rev() {
        let Some(at) = rows.iter().rposition(|row| !field.is_zero(&row[column])) else { return field.zero() };
        let pivot = rows.swap_remove(at);
        product = field.mul(&if at == column { product } else { field.neg(&product) }, &pivot[column]);
        for row in &mut rows {
            let factor = row[column].clone();
            row.truncate(column);
            row.iter_mut().for_each(|a| *a = field.mul(a, &pivot[column]));
            subtract(row, &pivot, &factor);
            excess = field.mul(&excess, &pivot[column]);
        }
    }
    field.div(&product, &excess)
}

/// The monic polynomial whose roots are the values of the last variable that lie in the field. `None` if the
/// field is too small for the random choices, or has no blocked method.
pub fn eigenvalues_in_field<F: Engine + RowField>(
    univariate: Univariate<'_, F>,
    algebra: &QuotientAlgebra<'_, F>,
) -> Result<Option<Dense<F>>> {
    let (field, context, degree) = (univariate.field, univariate.context, algebra.degree());
    let Some(method) = field
        .blocked_method(context.instructions())
        .filter(|method| method.lanes() as f64 * field.bits_of_size() > SAFETY_BITS)
    else {
        return Ok(None);
    };
    algebra.prepare_forms()?;
    let (width, random) = (method.lanes(), &mut context.random());
    // Twice the degree over the width are enough, unless the variable takes few values. Then other ways are quick.
    let (needed, room) = (1 + (SAFETY_BITS / field.bits_of_size()) as usize, 3 * degree / width + 40);
    let (mut generator, mut foreseen) = (Generator::new(univariate, width, room), 0);
    let mut next = |matrix: &[Dense<F>]| {
        context.phase("Wiedemann").done =
            Some(((2 * degree / width).saturating_sub(generator.terms), "powers left"));
        foreseen = if generator.push(matrix) { foreseen + 1 } else { 0 };
        foreseen <= needed && generator.terms < room
    };
    if !method.project_powers(&algebra.last_multiplication(), random, &mut next, context)?
        || foreseen <= needed
    {
        return Ok(None);
    }
    let matrix = generator.into_matrix();
    let bound = matrix.iter().map(|row| row[0].len() - 1).sum::<usize>();
    if matrix.len() != width {
        return Ok(None);
    }
    let values_at = |points: &[F::Element]| {
        let parts = context.map(true, points.chunks(64), |points| {
            context.check().map(|()| {
                points.iter().map(|point| determinant_at(univariate, &matrix, point)).gather::<Dense<F>>()
            })
        })?;
        Ok(parts.concat())
    };
    context.phase("finding roots").degree = Some(bound as u64);
    if field.size() <= (4 * bound).into() {
        let points = field.elements();
        let roots: Dense<F> = values_at(&points)?
            .iter()
            .zip(points)
            .filter(|(value, _)| field.is_zero(value))
            .map(|(_, root)| root)
            .gather();
        return Ok(Some(univariate.vanishing_at(&roots)));
    }
    let determinant = univariate.interpolate_at_powers(bound, random, &values_at)?;
    (!determinant.is_empty())
        .then(|| univariate.where_in_field(&determinant, &univariate.linear(&field.zero())))
        .transpose()
}
