//! The powers of a linear map on a block of vectors, for Wiedemann's method.

use super::block::column_of;
use super::block_kernel::{BlockKernel, Entry};
use crate::algebra::linalg::kernel::{BATCH, Cell};
use crate::algebra::linalg::matrix::Product;
use crate::algebra::linalg::row_field::Listener;
use crate::algebra::number::{Domain, FiniteField};
use crate::error::Result;
use crate::runtime::{Context, Pages, Random, SharedSort};

/// So many bytes of columns stay in the nearest cache while all rows are applied to them.
const TILE_BYTES: usize = 24 << 10;

/// One thread's columns of the product, and after them its own copy of the multipliers.
struct Share<E> {
    columns: usize,
    cells: Pages<Cell>,
    /// For each tile and each batch of rows, the entries of those rows in turn. So they are read in one stream.
    tiles: Vec<Vec<Vec<E>>>,
}

pub fn project_powers<K: BlockKernel>(
    map: &[Product<'_, Entry<K>>],
    kernel: &K,
    random: &mut Random,
    next: Listener<'_, Entry<K>>,
    context: &Context,
) -> Result<()> {
    let (field, size, lanes, stride) = (kernel.field(), map.len(), kernel.lanes(), kernel.stride());
    let mut dense: Vec<(usize, &[Entry<K>])> = Vec::new();
    for (source, product) in map.iter().enumerate() {
        if let Product::Dense(row) = product {
            dense.push((source, row));
        }
    }
    dense.order_by_key(|(_, row)| std::cmp::Reverse(row.len()));
    let tile = (TILE_BYTES / size_of::<Cell>() / stride).max(BATCH * BATCH);
    let (used, indices): (_, Vec<u32>) =
        (dense.first().map_or(0, |(_, row)| row.len()), (0..size.max(lanes) as u32).collect());
    let per_thread = used.div_ceil(context.threads()).next_multiple_of(tile).max(tile);
    let share = |first: usize| {
        let columns = per_thread.min(used - first);
        let of_tile = |start: usize| {
            let width = tile.min(first + columns - start);
            let batch = |rows: &[(usize, &[Entry<K>])]| {
                let entry =
                    |row: &[Entry<K>], column: usize| row.get(column).map_or(field.zero(), |a| field.neg(a));
                rows.iter()
                    .flat_map(|(_, row)| (start..start + width).map(move |column| entry(row, column)))
                    .collect()
            };
            dense.chunks(BATCH).take_while(|rows| rows[0].1.len() > start).map(batch).collect()
        };
        Share {
            columns,
            cells: Pages::zeroed((columns + dense.len()) * stride),
            tiles: (first..first + columns).step_by(tile).map(of_tile).collect(),
        }
    };
    let mut shares: Vec<Share<Entry<K>>> = (0..used).step_by(per_thread).map(share).collect();
    // The forms need only see the entries that the dense rows take, since the map moves each other one to those.
    let forms: Vec<Vec<_>> =
        dense.iter().map(|_| (0..lanes).map(|_| field.random(random)).collect()).collect();
    let (mut block, mut multipliers) =
        (vec![Cell::ZERO; size * stride], vec![Cell::ZERO; (lanes + dense.len()) * stride]);
    for column in block.chunks_mut(stride) {
        (0..lanes).for_each(|lane| kernel.set_lane(column, lane, &field.random(random)));
    }
    let mut product = block.clone();
    loop {
        context.check()?;
        multipliers[..lanes * stride].fill(Cell::ZERO);
        for (&(source, _), multiplier) in dense.iter().zip(multipliers[lanes * stride..].chunks_mut(stride)) {
            multiplier.copy_from_slice(column_of(kernel, &mut block, source as u32));
            kernel.make_multiplier(multiplier);
        }
        for (first, forms) in (lanes as u32..).step_by(BATCH).zip(forms.chunks(BATCH)) {
            kernel.eliminate(
                &mut multipliers,
                &(first..).zip(forms.iter().map(Vec::as_slice)).collect::<Vec<_>>(),
                &indices[..lanes],
            );
        }
        let values = |column: &mut [Cell]| {
            kernel.settle(column);
            (0..lanes).map(|lane| kernel.lane(column, lane)).collect()
        };
        if !next(&multipliers.chunks_mut(stride).take(lanes).map(values).collect::<Vec<_>>()) {
            return Ok(());
        }
        product.fill(Cell::ZERO);
        for (column, image) in block.chunks(stride).zip(map) {
            if let Product::Unit(target) = image {
                column_of(kernel, &mut product, *target).copy_from_slice(column);
            }
        }
        context.map(
            true,
            shares.iter_mut().zip(product.chunks_mut(per_thread * stride)),
            |(share, product)| {
                let (own, copies) = share.cells.split_at_mut(share.columns * stride);
                own.copy_from_slice(&product[..own.len()]);
                copies.copy_from_slice(&multipliers[lanes * stride..]);
                for (start, batches) in (0..).step_by(tile).zip(&share.tiles) {
                    let columns = &indices[start..share.columns.min(start + tile)];
                    for (first, rows) in (share.columns as u32..).step_by(BATCH).zip(batches) {
                        let operands: smallvec::SmallVec<[_; BATCH]> =
                            (first..).zip(rows.chunks(columns.len())).collect();
                        kernel.eliminate(&mut share.cells, &operands, columns);
                    }
                }
                product[..share.columns * stride].copy_from_slice(&share.cells[..share.columns * stride]);
                Ok(())
            },
        )?;
        std::mem::swap(&mut block, &mut product);
    }
}
