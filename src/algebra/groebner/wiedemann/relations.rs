//! The relations among the powers of the last variable t on a block of random linear forms.

use super::generator::Generator;
use crate::algebra::groebner::{NormalForms, QuotientAlgebra};
use crate::algebra::linalg::{Product, RowField};
use crate::algebra::univariate::{Dense, Univariate};
use crate::error::Result;
use crate::runtime::{Gather, Random};

/// The bits of chance against each accident.
const SAFETY_BITS: f64 = 100.0;
/// From so many dense rows for each form on, testing twice as many vectors pays: it saves a quarter of the powers.
const ROWS_PER_FORM: usize = 24;

/// A square matrix of polynomials in t, whose determinant divides the characteristic polynomial of t. Each row
/// starts with a numerator for each residue that was asked for.
pub struct Relations<'a, F: RowField> {
    univariate: Univariate<'a, F>,
    matrix: Vec<Vec<Dense<F>>>,
    /// That of the determinant.
    pub degree: usize,
    /// Whether they are true relations for certain.
    pub is_proved: bool,
}

impl<'a, F: RowField + NormalForms> Relations<'a, F> {
    /// After [`QuotientAlgebra::prepare_forms`]. `None` if the field is too small for the random choices or has no
    /// blocked method, or if the relations are of very uneven degrees.
    pub fn find(
        univariate: Univariate<'a, F>,
        algebra: &QuotientAlgebra<'_, F>,
        residues: Vec<Dense<F>>,
        random: &mut Random,
    ) -> Result<Option<Self>> {
        let (field, context, degree) = (univariate.field, univariate.context, algebra.degree());
        let Some(method) = field
            .blocked_method(context.instructions())
            .filter(|method| method.lanes() as f64 * field.bits_of_size() > SAFETY_BITS)
        else {
            return Ok(None);
        };
        let (width, map) = (method.lanes(), algebra.last_multiplication());
        let dense = map.iter().filter(|product| matches!(product, Product::Dense(_))).count();
        let tested = if dense > ROWS_PER_FORM * width { 2 * width } else { width };
        let mut observed: Vec<Dense<F>> =
            (0..tested).map(|_| (0..degree).map(|_| field.random(random)).collect()).gather();
        observed.extend(residues);
        // The expected number is enough, unless the variable takes few values. Then other ways are quick.
        let (expected, room) = (degree / width + degree / tested, 3 * degree / width + 40);
        let needed = 1 + (SAFETY_BITS / field.bits_of_size()) as usize;
        let (mut generator, mut foreseen) =
            (Generator::new(univariate, width, tested, observed.len(), room), 0);
        let mut next = |values: &[Dense<F>]| {
            context.phase("Wiedemann").done = Some((expected.saturating_sub(generator.terms), "powers left"));
            foreseen = if generator.push(values) { foreseen + 1 } else { 0 };
            !generator.is_proved(degree) && foreseen <= needed && generator.terms < room
        };
        if !method.project_powers(&map, &observed, random, &mut next, context)? {
            return Ok(None);
        }
        let (is_proved, degree) = (generator.is_proved(degree), generator.degree());
        Ok((is_proved || foreseen > needed).then(|| Self {
            univariate,
            matrix: generator.into_matrix(),
            degree,
            is_proved,
        }))
    }

    /// The determinants at a point: with each column of numerators in place of the first of the square, and
    /// then of the square itself.
    fn determinants_at(&self, point: &F::Element) -> Dense<F> {
        let (field, instructions) = (self.univariate.field, self.univariate.context.instructions());
        let (dot, subtract) = (field.dot_product(instructions), field.row_subtraction(instructions));
        let first = self.matrix[0].len() - self.matrix.len();
        let length = self.matrix.iter().map(|row| row[first].len()).fold(0, usize::max);
        let powers: Dense<F> =
            std::iter::successors(Some(field.one()), |power| Some(field.mul(power, point)))
                .take(length)
                .collect();
        let mut rows: Vec<Dense<F>> =
            self.matrix.iter().map(|row| row.iter().map(|f| dot(f, &powers)).collect()).gather();
        // Each row is scaled by the pivot, and one inverse makes up for all that.
        let (mut product, mut excess, mut scaled) = (field.one(), field.one(), Vec::new());
        for column in (1..rows.len()).rev() {
            let Some(at) = rows.iter().rposition(|row| !field.is_zero(&row[first + column])) else {
                return vec![field.zero(); first + 1];
            };
            let pivot = rows.swap_remove(at);
            let (lead, negated) = (&pivot[first + column], field.neg(&pivot[first + column]));
            product = field.mul(&product, if at == column { lead } else { &negated });
            for row in &mut rows {
                scaled.clear();
                scaled.resize(first + column, field.zero());
                subtract(&mut scaled, row, &negated);
                subtract(&mut scaled, &pivot, &row[first + column]);
                std::mem::swap(row, &mut scaled);
                excess = field.mul(&excess, lead);
            }
        }
        let scale = field.div(&product, &excess);
        rows[0].iter().map(|a| field.mul(a, &scale)).collect()
    }

    /// [`Self::determinants`] at each point.
    pub fn values_at(&self, points: &[F::Element]) -> Result<Vec<Dense<F>>> {
        let context = self.univariate.context;
        let parts = context.map(true, points.chunks(64), |points| {
            context
                .check()
                .map(|()| points.iter().map(|point| self.determinants_at(point)).gather::<Vec<_>>())
        })?;
        Ok(parts.into_iter().flatten().gather())
    }

    /// A numerator for each residue r and then their denominator, all times one constant. By Cramer's rule, that
    /// fraction is the series of the first form's values at r, rt, rt^2 and so on. The field must have more than
    /// twice as many elements as the degree.
    pub fn determinants(&self, random: &mut Random) -> Result<Vec<Dense<F>>> {
        self.univariate.context.phase("interpolating").degree = Some(self.degree as u64);
        self.univariate.interpolate_at_powers(self.degree, random, &|points| self.values_at(points))
    }
}
