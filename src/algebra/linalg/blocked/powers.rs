//! The powers of a linear map on a block of linear forms, for Wiedemann's method.

use super::block_kernel::{BlockKernel, Entry};
use crate::algebra::linalg::kernel::{BATCH, Cell, prefetch};
use crate::algebra::linalg::matrix::Product;
use crate::algebra::linalg::row_field::Listener;
use crate::algebra::number::{Domain, FiniteField};
use crate::error::Result;
use crate::runtime::{Context, Gather, Random, SharedSort};

/// The entries of so many vectors for one batch are a few cache lines, which arrive while the last batch runs.
const TILE: usize = 64;
/// A kernel that makes tables for each call needs longer runs. These sums still stay in the nearest cache.
const LONG_TILE: usize = 384;
/// Fewer entries take less time than it takes to wake a thread.
const LEAST_SHARED: usize = 1 << 17;

/// Some vectors, at which the forms are evaluated together.
struct Tile<E> {
    vectors: usize,
    /// For each batch of coordinates, those of all vectors, negated. So they are read in one stream.
    entries: Vec<E>,
    /// The values at each vector, and after them room for a batch of multipliers.
    cells: Vec<Cell>,
}

impl<E: Copy> Tile<E> {
    fn new<F: Domain<Element = E>>(field: &F, vectors: &[(usize, &[E])], stride: usize) -> Self {
        let length = vectors.iter().map(|(_, vector)| vector.len()).fold(0, usize::max);
        let mut entries = Vec::with_capacity(length * vectors.len());
        for coordinate in 0..length {
            let entry =
                |(_, vector): &(usize, &[E])| vector.get(coordinate).map_or(field.zero(), |a| field.neg(a));
            entries.extend(vectors.iter().map(entry));
        }
        Self { vectors: vectors.len(), entries, cells: vec![Cell::ZERO; (vectors.len() + BATCH) * stride] }
    }

    fn evaluate<K: BlockKernel<Field: Domain<Element = E>>>(
        &mut self,
        kernel: &K,
        forms: &[Cell],
        indices: &[u32],
    ) {
        let (stride, batch) = (kernel.stride(), BATCH * self.vectors);
        self.cells.fill(Cell::ZERO);
        for (number, (entries, multipliers)) in
            self.entries.chunks(batch).zip(forms.chunks(BATCH * stride)).enumerate()
        {
            let ahead = self.entries.get((number + 2) * batch..).unwrap_or_default();
            ahead.iter().take(batch).step_by((64 / size_of::<E>()).max(1)).for_each(prefetch);
            self.cells[self.vectors * stride..][..multipliers.len()].copy_from_slice(multipliers);
            let mut operands = [(0, entries); BATCH];
            for (operand, found) in
                operands.iter_mut().zip((self.vectors as u32..).zip(entries.chunks(self.vectors)))
            {
                *operand = found;
            }
            kernel.eliminate(
                &mut self.cells,
                &operands[..entries.len() / self.vectors],
                &indices[..self.vectors],
            );
        }
    }
}

pub fn project_powers<K: BlockKernel>(
    map: &[Product<'_, Entry<K>>],
    observed: &[Vec<Entry<K>>],
    kernel: &K,
    random: &mut Random,
    next: Listener<'_, Entry<K>>,
    context: &Context,
) -> Result<()> {
    let (field, size, lanes, stride) = (kernel.field(), map.len(), kernel.lanes(), kernel.stride());
    // The dense images have the numbers of their sources, and the observed vectors those after them.
    let mut vectors: Vec<(usize, &[Entry<K>])> = (size..).zip(observed.iter().map(Vec::as_slice)).gather();
    for (source, product) in map.iter().enumerate() {
        if let Product::Dense(image) = product {
            vectors.push((source, image));
        }
    }
    vectors.order_by_key(|(_, vector)| std::cmp::Reverse(vector.len()));
    let width = if kernel.gains_by_batches() { TILE } else { LONG_TILE };
    let (indices, entries): (Vec<u32>, usize) =
        ((0..width as u32).collect(), vectors.iter().map(|(_, vector)| vector.len()).sum());
    context.reserve(entries * size_of::<Entry<K>>())?;
    let mut tiles: Vec<_> = vectors.chunks(width).map(|vectors| Tile::new(field, vectors, stride)).collect();
    // For each coordinate, the values of the forms at its unit vector, as multipliers.
    let mut forms = vec![Cell::ZERO; size * stride];
    for column in forms.chunks_mut(stride) {
        (0..lanes).for_each(|lane| kernel.set_lane(column, lane, &field.random(random)));
        kernel.make_multiplier(column);
    }
    let (mut composed, mut values) = (forms.clone(), vec![Vec::new(); observed.len()]);
    loop {
        context.map(entries * stride > LEAST_SHARED, tiles.iter_mut(), |tile| {
            context.check().map(|()| tile.evaluate(kernel, &forms, &indices))
        })?;
        for (tile, vectors) in tiles.iter_mut().zip(vectors.chunks(width)) {
            for (column, &(number, _)) in tile.cells.chunks_mut(stride).zip(vectors) {
                if let Some(place) = number.checked_sub(size) {
                    kernel.settle(column);
                    values[place] = (0..lanes).map(|lane| kernel.lane(column, lane)).collect();
                } else {
                    kernel.make_multiplier(column);
                    composed[number * stride..][..stride].copy_from_slice(column);
                }
            }
        }
        if !next(&values) {
            return Ok(());
        }
        for (column, image) in composed.chunks_mut(stride).zip(map) {
            if let Product::Unit(target) = *image {
                column.copy_from_slice(&forms[target as usize * stride..][..stride]);
            }
        }
        std::mem::swap(&mut forms, &mut composed);
    }
}
