//! The fields that F4 runs over.

use crate::algebra::linalg::RowField;
use crate::algebra::number::multiprecision::{Int, Nat, UnsignedAbs};
use crate::algebra::number::{Domain, Measured, SmallPrime, WordField, Words};
use crate::algebra::univariate::{Algebraic, ExtensionField};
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

impl<const N: usize> F4Field for WordField<N> {
    fn write_field(&self, writer: &mut Writer) {
        // No prime is 0, which tells these from the fields of `SmallPrime`.
        [0, N, self.degree()].into_iter().for_each(|number| writer.count(number));
        writer.bytes(&self.characteristic().to_bytes_le());
        if self.degree() > 1 {
            Self::write_row(&[self.pow(&self.with_digits(&[0, 1]), self.degree() as u32)], writer);
        }
    }

    fn write_row(row: &[Words<N>], writer: &mut Writer) {
        writer.count(8 * N * row.len());
        row.iter().flat_map(|a| a.0).for_each(|word| writer.0.extend(word.to_le_bytes()));
    }

    fn read_row(reader: &mut Reader<'_>) -> Option<Vec<Words<N>>> {
        let elements = reader.bytes()?.as_chunks::<8>().0.as_chunks::<N>().0;
        Some(elements.iter().map(|words| Words(words.map(u64::from_le_bytes))).collect())
    }
}

fn write_integers(integers: &[Int], writer: &mut Writer) {
    writer.count(integers.len());
    integers.iter().for_each(|a| writer.bytes(&a.unsigned_abs().to_le_bytes()));
}

/// Only for a field that [is finite](ExtensionField::is_finite).
impl F4Field for ExtensionField {
    fn write_field(&self, writer: &mut Writer) {
        writer.number(1);
        writer.bytes(&self.characteristic().to_signed_bytes_le());
        write_integers(self.modulus(), writer);
    }

    fn write_row(row: &[Algebraic], writer: &mut Writer) {
        writer.count(row.len());
        row.iter().for_each(|a| write_integers(a.numerators(), writer));
    }

    fn read_row(reader: &mut Reader<'_>) -> Option<Vec<Algebraic>> {
        reader.list(|reader| {
            reader.list(|reader| Some(Nat::from_le_bytes(reader.bytes()?).into())).map(Algebraic::integral)
        })
    }
}
