//! The relations among the powers of the last variable t on a block of random linear forms.

use super::generator::Generator;
use crate::algebra::groebner::{NormalForms, QuotientAlgebra};
use crate::algebra::linalg::{BlockedMethod, Product, RowField};
use crate::algebra::univariate::{Dense, Univariate};
use crate::error::Result;
use crate::runtime::{Gather, Random};

/// The bits of chance against each accident.
const SAFETY_BITS: f64 = 100.0;
/// More tested vectors mean fewer powers, but each costs about as much as so many dense rows.
const ROWS_PER_VECTOR: usize = 3;

/// A square matrix of polynomials in t, whose determinant divides the characteristic polynomial of t. Each row
/// starts with a numerator for each residue that was asked for.
pub struct Relations<'a, F: RowField> {
    univariate: Univariate<'a, F>,
    method: Box<dyn BlockedMethod<F::Element>>,
    /// For each power of t, its coefficient in each entry, row after row.
    coefficients: Vec<Dense<F>>,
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
        let tested = width * (dense / (ROWS_PER_VECTOR * width)).isqrt().max(1);
        let mut observed: Vec<Dense<F>> =
            (0..tested).map(|_| (0..degree).map(|_| field.random(random)).collect()).gather();
        observed.extend(residues);
        // The expected number is enough, unless the variable takes few values. Then other ways are quick.
        let (expected, room) = (degree / width + degree / tested, 3 * degree / width + 40);
        let needed = 1 + (SAFETY_BITS / field.bits_of_size()) as usize;
        let (mut generator, mut foreseen) =
            (Generator::new(univariate, &*method, tested, observed.len(), room), 0);
        let mut next = |values: &[Dense<F>]| {
            context.phase("Wiedemann").done = Some((expected.saturating_sub(generator.terms), "powers left"));
            foreseen = if generator.push(values) { foreseen + 1 } else { 0 };
            !generator.is_proved(degree) && foreseen <= needed && generator.terms < room
        };
        if !method.project_powers(&map, &observed, random, &mut next, context)? {
            return Ok(None);
        }
        let (is_proved, degree) = (generator.is_proved(degree), generator.degree());
        if !is_proved && foreseen <= needed {
            return Ok(None);
        }
        let entries = generator.into_matrix().concat();
        let of_power = |power: usize| {
            entries.iter().map(|f| f.get(power).cloned().unwrap_or_else(|| field.zero())).collect()
        };
        let coefficients = (0..entries.iter().map(Vec::len).fold(0, usize::max)).map(of_power).gather();
        Ok(Some(Self { univariate, method, coefficients, degree, is_proved }))
    }

    /// From the values of the entries at a point, the determinants: with each column of numerators in place of the
    /// first of the square, and then of the square itself.
    fn determinants_of(&self, entries: &[F::Element]) -> Dense<F> {
        let (field, size) = (self.univariate.field, self.method.lanes());
        let (subtract, first) =
            (field.row_subtraction(self.univariate.context.instructions()), entries.len() / size - size);
        let mut rows: Vec<Dense<F>> = entries.chunks(first + size).map(<[_]>::to_vec).gather();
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
        let rows: Vec<_> = self.coefficients.iter().map(Vec::as_slice).gather();
        let parts = context.map(true, points.chunks(self.method.lanes()), |points| {
            let powers: Vec<_> =
                points.iter().map(|point| self.univariate.powers(point, rows.len())).gather();
            let entries =
                self.method.combinations(&powers.iter().map(Vec::as_slice).gather::<Vec<_>>(), &rows);
            entries
                .iter()
                .map(|entries| context.check().map(|()| self.determinants_of(entries)))
                .gather::<Result<Vec<_>>>()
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
