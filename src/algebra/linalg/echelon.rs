//! Gaussian elimination of dense rows over a field, one row at a time.

use crate::algebra::number::DenseField;
use crate::runtime::Instructions;

/// Monic rows, each zero in the leading columns of those before it. Trailing zeros are left out.
pub struct Echelon<'a, F: DenseField> {
    field: &'a F,
    instructions: Instructions,
    rows: Vec<(usize, Vec<F::Element>)>,
}

impl<'a, F: DenseField> Echelon<'a, F> {
    pub fn new(field: &'a F, instructions: Instructions) -> Self {
        Self { field, instructions, rows: Vec::new() }
    }

    /// Each with its leading column, in the order that they came.
    pub fn rows(&self) -> &[(usize, Vec<F::Element>)] {
        &self.rows
    }

    /// Tells whether the row was independent of those so far.
    pub fn insert(&mut self, row: Vec<F::Element>) -> bool {
        let width = row.len();
        self.eliminate(row, width).is_none()
    }

    /// Inserts a row as number `label`, or else gives the relation that it satisfies: a factor for each
    /// label, with 1 for its own. Labels must increase, and all rows be of one width.
    pub fn insert_or_relate(&mut self, mut row: Vec<F::Element>, label: usize) -> Option<Vec<F::Element>> {
        let width = row.len();
        row.resize(width + label, self.field.zero());
        row.push(self.field.one());
        self.eliminate(row, width).map(|mut rest| rest.split_off(width))
    }

    /// From now on, relations hold modulo the rows so far, which have this width.
    pub fn forget_labels(&mut self, width: usize) {
        self.rows.iter_mut().for_each(|(_, row)| row.truncate(width));
    }

    /// Keeps the reduced row if it leads within `width`, and otherwise gives it back.
    fn eliminate(&mut self, mut row: Vec<F::Element>, width: usize) -> Option<Vec<F::Element>> {
        let (field, subtract) = (self.field, self.field.row_subtraction(self.instructions));
        for (lead, pivot) in &self.rows {
            if !field.is_zero(&row[*lead]) {
                let factor = row[*lead].clone();
                subtract(&mut row[*lead..], &pivot[*lead..], &factor);
            }
        }
        let Some(lead) = row[..width].iter().position(|entry| !field.is_zero(entry)) else {
            return Some(row);
        };
        let last = row.iter().rposition(|entry| !field.is_zero(entry)).unwrap_or(lead);
        let mut monic = vec![field.zero(); last + 1];
        subtract(&mut monic[lead..], &row[lead..], &field.neg(&field.inverse(&row[lead])));
        self.rows.push((lead, monic));
        None
    }

    /// The rows at their full width, each zero in the leading columns of all the others.
    pub fn into_reduced(mut self, width: usize) -> Vec<(usize, Vec<F::Element>)> {
        let subtract = self.field.row_subtraction(self.instructions);
        for (_, row) in &mut self.rows {
            row.reserve_exact(width - row.len());
            row.resize(width, self.field.zero());
        }
        let mut rest = self.rows.as_mut_slice();
        while let Some(((lead, pivot), earlier)) = rest.split_last_mut() {
            for (_, row) in earlier.iter_mut() {
                let factor = row[*lead].clone();
                subtract(&mut row[*lead..], &pivot[*lead..], &factor);
            }
            rest = earlier;
        }
        self.rows
    }
}
