//! The powers of a linear map on a block of linear forms, for Wiedemann's method.
//!
//! The map takes most unit vectors to others. If it takes u to v and v to w, which may be dense, two powers in a row need
//! a f(u) + b f(v) and a f(v) + b f(w) of each dense image a u + b v + ... As in Karatsuba's method, they share the
//! product (a + b) f(v), which saves one in four.

use super::block_kernel::{BlockKernel, Entry};
use super::tiles::{Tile, tile_width};
use crate::algebra::linalg::kernel::{BATCH, Cell};
use crate::algebra::linalg::matrix::Product;
use crate::algebra::linalg::row_field::Listener;
use crate::algebra::number::{Domain, FiniteField};
use crate::error::Result;
use crate::runtime::{Context, Gather, Random, SharedSort};

/// Fewer entries take less time than it takes to wake a thread.
const LEAST_SHARED: usize = 1 << 17;
/// For fewer dense vectors, the differences of the forms cost more than pairs save.
const LEAST_PAIRED: usize = 100;

/// The coordinates in pairs [u, v], by increasing u. One that is left alone stands as [u, u].
fn paired<E>(map: &[Product<'_, E>], wanted: bool) -> Vec<[usize; 2]> {
    let (mut taken, mut groups) = (vec![false; map.len()], Vec::new());
    let unit = |source: usize| match map[source] {
        Product::Unit(target) => Some(target as usize),
        Product::Dense(_) => None,
    };
    for u in 0..map.len() {
        if !taken[u] {
            let v = unit(u).filter(|&v| wanted && v > u && !taken[v]).unwrap_or(u);
            taken[v] = true;
            groups.push([u, v]);
        }
    }
    groups
}

/// A block of linear forms: for each coordinate, their values at its unit vector, as multipliers. The last column is
/// for scratch.
struct Forms<'a, K> {
    kernel: &'a K,
    cells: Vec<Cell>,
}

impl<K: BlockKernel> Forms<'_, K> {
    /// For each group, f(u) if it is alone, and else f(u) - f(v).
    fn differences(&mut self, groups: impl Iterator<Item = [usize; 2]>, differences: &mut [Cell]) {
        let (kernel, stride) = (self.kernel, self.kernel.stride());
        let (scratch, signs) = (
            self.cells.len() / stride - 1,
            [kernel.field().neg(&kernel.field().one()), kernel.field().one()],
        );
        for (column, [u, v]) in differences.chunks_mut(stride).zip(groups) {
            if u != v {
                self.cells[scratch * stride..].fill(Cell::ZERO);
                kernel.eliminate(
                    &mut self.cells,
                    &[(u as u32, &signs[..1]), (v as u32, &signs[1..])],
                    &[scratch as u32],
                );
                kernel.make_multiplier(&mut self.cells[scratch * stride..]);
            }
            column.copy_from_slice(&self.cells[if u == v { u } else { scratch } * stride..][..stride]);
        }
    }
}

/// The tiles of some vectors: for the shared products, and for the even and odd powers.
struct Tiles<E> {
    shared: Tile<E>,
    own: Vec<Tile<E>>,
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
    let groups = paired(map, kernel.gains_by_batches() && vectors.len() >= LEAST_PAIRED);
    let pairs: Vec<[usize; 2]> = groups.iter().copied().filter(|[u, v]| u != v).gather();
    let (width, phases) = (tile_width(kernel), if pairs.is_empty() { 1 } else { 2 });
    let (indices, entries): (Vec<u32>, usize) =
        ((0..width as u32).collect(), vectors.iter().map(|(_, vector)| vector.len()).sum());
    context.reserve(phases * entries * size_of::<Entry<K>>())?;
    let is_heavy = entries * stride > LEAST_SHARED;
    let mut tiles = context.map(is_heavy, vectors.chunks(width), |vectors| {
        context.check()?;
        let at =
            |vector: &[Entry<K>], place: usize| vector.get(place).copied().unwrap_or_else(|| field.zero());
        let tile = |groups: &[[usize; 2]], phase: Option<usize>| {
            let entry = |vector: &[Entry<K>], group: &[usize; 2]| match phase {
                Some(phase) => at(vector, group[phase]),
                None => field.add(&at(vector, group[0]), &at(vector, group[1])),
            };
            let row = |(_, vector): &(usize, &[Entry<K>])| {
                groups.iter().map(|group| entry(vector, group)).collect()
            };
            Tile::new(kernel, &vectors.iter().map(row).gather::<Vec<_>>())
        };
        Ok(Tiles {
            shared: tile(&pairs, None),
            own: (0..phases).map(|phase| tile(&groups, Some(phase))).gather(),
        })
    })?;
    let mut forms = Forms { kernel, cells: vec![Cell::ZERO; (size + 1) * stride] };
    for column in forms.cells.chunks_mut(stride) {
        (0..lanes).for_each(|lane| kernel.set_lane(column, lane, &field.random(random)));
        kernel.make_multiplier(column);
    }
    let [mut differences, mut middles] =
        [&groups, &pairs].map(|list| vec![Cell::ZERO; list.len().next_multiple_of(BATCH) * stride]);
    let (mut composed, mut values) = (forms.cells.clone(), vec![Vec::new(); observed.len()]);
    for phase in (0..phases).cycle() {
        forms.differences(groups.iter().map(|group| [group[phase], group[1 - phase]]), &mut differences);
        if phase == 0 {
            forms.differences(pairs.iter().map(|&[_, v]| [v, v]), &mut middles);
            context.map(is_heavy, tiles.iter_mut(), |Tiles { shared, .. }| {
                shared.cells.fill(Cell::ZERO);
                context.check().map(|()| shared.evaluate(kernel, &middles, &indices))
            })?;
        }
        context.map(is_heavy, tiles.iter_mut(), |Tiles { shared, own }| {
            own[phase].cells.copy_from_slice(&shared.cells);
            context.check().map(|()| own[phase].evaluate(kernel, &differences, &indices))
        })?;
        for (tiles, vectors) in tiles.iter_mut().zip(vectors.chunks(width)) {
            for (column, &(number, _)) in tiles.own[phase].cells.chunks_mut(stride).zip(vectors) {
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
            break;
        }
        for (column, image) in composed.chunks_mut(stride).zip(map) {
            if let Product::Unit(target) = *image {
                column.copy_from_slice(&forms.cells[target as usize * stride..][..stride]);
            }
        }
        std::mem::swap(&mut forms.cells, &mut composed);
    }
    Ok(())
}
