//! The fields that F4 runs over.

use crate::algebra::linalg::RowField;
use crate::algebra::number::SmallPrime;
use crate::runtime::checkpoint::{Reader, Writer};

/// A field with inner loops, and a form in checkpoints that must never change within a format version.
pub trait F4Field: RowField {
    /// Writes what tells this field from all others.
    fn write_field(&self, writer: &mut Writer);
    fn write_row(row: &[Self::Element], writer: &mut Writer);
    fn read_row(reader: &mut Reader<'_>) -> Option<Vec<Self::Element>>;
}

impl F4Field for SmallPrime {
    fn write_field(&self, writer: &mut Writer) {
        writer.number(self.modulus().into());
    }

    fn write_row(row: &[i32], writer: &mut Writer) {
        writer.residues(row);
    }

    fn read_row(reader: &mut Reader<'_>) -> Option<Vec<i32>> {
        reader.residues()
    }
}
