//! Products of a block with dense matrices.

use super::block_kernel::{BlockKernel, Entry};
use crate::algebra::linalg::kernel::{BATCH, Cell, prefetch};
use crate::algebra::number::Domain;

/// The entries of so many vectors for one batch are a few cache lines, which arrive while the last batch runs.
const TILE: usize = 64;
/// A kernel that makes tables for each call needs longer runs. These sums still stay in the nearest cache.
const LONG_TILE: usize = 384;

/// Some vectors, at which a block of linear forms is evaluated together.
pub struct Tile<E> {
    vectors: usize,
    /// For each coordinate, those of all vectors, negated. So they are read in one stream.
    entries: Vec<E>,
    /// The values at each vector, and after them room for a batch of multipliers.
    pub cells: Vec<Cell>,
}

/// The number of vectors in a tile.
pub fn tile_width(kernel: &impl BlockKernel) -> usize {
    kernel.dense_width().unwrap_or(if kernel.gains_by_batches() { TILE } else { LONG_TILE })
}

impl<E: Copy> Tile<E> {
    pub fn new<K: BlockKernel<Field: Domain<Element = E>>>(kernel: &K, vectors: &[Vec<E>]) -> Self {
        let (field, count) = (kernel.field(), kernel.dense_width().unwrap_or(vectors.len()));
        let length =
            |vector: &Vec<E>| vector.iter().rposition(|a| !field.is_zero(a)).map_or(0, |last| last + 1);
        let length = vectors.iter().map(length).fold(0, usize::max).next_multiple_of(BATCH);
        let mut entries = vec![field.zero(); length * count];
        for (place, vector) in vectors.iter().enumerate() {
            entries.chunks_mut(count).zip(vector).for_each(|(entries, a)| entries[place] = field.neg(a));
        }
        Self { vectors: count, entries, cells: vec![Cell::ZERO; (count + BATCH) * kernel.stride()] }
    }

    /// Adds the values of the forms, whose coordinates are multipliers, and come in whole batches.
    pub fn evaluate<K: BlockKernel<Field: Domain<Element = E>>>(
        &mut self,
        kernel: &K,
        forms: &[Cell],
        indices: &[u32],
    ) {
        if kernel.dense_width().is_some() {
            return kernel.subtract_dense(&mut self.cells, forms, &self.entries);
        }
        let (stride, batch) = (kernel.stride(), BATCH * self.vectors);
        for (number, (entries, multipliers)) in
            self.entries.chunks(batch).zip(forms.chunks(BATCH * stride)).enumerate()
        {
            let ahead = self.entries.get((number + 2) * batch..).unwrap_or_default();
            ahead.iter().take(batch).step_by((64 / size_of::<E>()).max(1)).for_each(prefetch);
            self.cells[self.vectors * stride..].copy_from_slice(multipliers);
            let operands: [_; BATCH] = std::array::from_fn(|k| {
                ((self.vectors + k) as u32, &entries[k * self.vectors..][..self.vectors])
            });
            kernel.eliminate(&mut self.cells, &operands, &indices[..self.vectors]);
        }
    }
}

/// For each list of coefficients, that combination of the rows.
pub fn combinations<K: BlockKernel>(
    kernel: &K,
    coefficients: &[&[Entry<K>]],
    rows: &[&[Entry<K>]],
) -> Vec<Vec<Entry<K>>> {
    let (field, stride) = (kernel.field(), kernel.stride());
    let length = rows.iter().map(|row| row.len()).fold(0, usize::max);
    let (mut cells, indices) =
        (vec![Cell::ZERO; (length + BATCH) * stride], Vec::from_iter(0..length as u32));
    for (first, rows) in (0..).step_by(BATCH).zip(rows.chunks(BATCH)) {
        for (place, column) in (first..).zip(cells[length * stride..].chunks_mut(stride)) {
            column.fill(Cell::ZERO);
            for (lane, coefficients) in coefficients.iter().enumerate() {
                coefficients
                    .get(place)
                    .into_iter()
                    .for_each(|a| kernel.set_lane(column, lane, &field.neg(a)));
            }
            kernel.make_multiplier(column);
        }
        let (common, mut operands) =
            (rows.iter().map(|row| row.len()).fold(length, usize::min), [(0, &[][..]); BATCH]);
        for ((operand, source), row) in operands.iter_mut().zip(length as u32..).zip(rows) {
            *operand = (source, &row[..common]);
            if row.len() > common {
                kernel.eliminate(&mut cells, &[(source, &row[common..])], &indices[common..row.len()]);
            }
        }
        if common > 0 {
            kernel.eliminate(&mut cells, &operands[..rows.len()], &indices[..common]);
        }
    }
    let mut sums = vec![vec![field.zero(); length]; coefficients.len()];
    for (place, column) in cells.chunks_mut(stride).take(length).enumerate() {
        kernel.settle(column);
        sums.iter_mut().enumerate().for_each(|(lane, sum)| sum[place] = kernel.lane(column, lane));
    }
    sums
}
