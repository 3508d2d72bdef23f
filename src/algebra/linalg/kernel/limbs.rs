//! The vector loops for wide primes, written once for all sizes and instructions.
//!
//! A residue is cut into L *limbs* that the multiplier takes whole, and each limb of eight residues fills one
//! [`Cell`]. A sum of products has A limbs, which have spare bits and are not reduced until they must be.
#![allow(
    clippy::needless_range_loop,
    reason = "plain loops unroll, and closures would lose the instructions"
)]

use super::{BATCH, Cell};
use crate::algebra::number::Words;
use bytemuck::Pod;

/// The residues that share a cell.
pub const LANES: usize = 8;
/// Those of 256 bits, in 28 bits each.
pub const MOST_LIMBS: usize = 10;
/// So many go by Karatsuba's method. It saves a quarter of the products, and each of its sums fits the registers.
const HALF: usize = MOST_LIMBS / 2;

/// The lower limbs of a residue, the upper ones, and their sums.
type Halves = [[u64; HALF]; 3];

/// A loop that is written out. The compiler keeps the outer loop of a product, and with it the sum in memory.
macro_rules! for_each_limb {
    ($limb:ident < $count:expr => $body:block) => {
        for_each_limb!(@each $limb, $count, $body, 0 1 2 3 4 5 6 7 8 9 10)
    };
    (@each $limb:ident, $count:expr, $body:block, $($value:literal)*) => {
        $(if const { $value < $count } {
            let $limb = std::convert::identity::<usize>($value);
            $body
        })*
    };
}

/// Arithmetic on a vector of 64-bit lanes. To call a method, the processor must have its instructions.
pub trait Limbs {
    type Vector: Pod;
    /// The bits of a limb.
    const BITS: usize;
    /// Whether a product comes as two limbs. If not, it comes whole, and its factors must be within a limb.
    const SPLITS: bool;

    unsafe fn splat(value: u64) -> Self::Vector;
    unsafe fn add(a: Self::Vector, b: Self::Vector) -> Self::Vector;
    unsafe fn sub(a: Self::Vector, b: Self::Vector) -> Self::Vector;
    unsafe fn and(a: Self::Vector, b: Self::Vector) -> Self::Vector;
    unsafe fn or(a: Self::Vector, b: Self::Vector) -> Self::Vector;
    unsafe fn shift_left(a: Self::Vector, bits: usize) -> Self::Vector;
    unsafe fn shift_right(a: Self::Vector, bits: usize) -> Self::Vector;
    /// Adds the lower limb of a product, or the whole of it.
    unsafe fn add_low(sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    unsafe fn add_high(sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    unsafe fn any_top_bit(a: Self::Vector) -> bool;
}

/// A value below 4p, in limbs.
pub type Constant = [u64; MOST_LIMBS];

pub struct Modulus {
    pub p: Constant,
    /// -1/p modulo 2^64.
    pub negated_inverse: u64,
    /// The factor with which `rescale` keeps a residue.
    pub keeping: Constant,
}

/// The limbs of a product, and one more.
type Wide<V> = [<V as Limbs>::Vector; 2 * MOST_LIMBS + 1];

/// The functions of this file for one size and one set of instructions, which the processor must have.
pub struct LimbLoops<const N: usize> {
    pub bits: usize,
    pub limbs: usize,
    pub sums: usize,
    pub rescale: unsafe fn(&Modulus, &mut [Cell], &Constant),
    pub eliminate: unsafe fn(&Modulus, &mut [Cell], Operands<'_, N>, &[u32]),
    pub add_multiple: unsafe fn(&Modulus, &mut [Lanes<N>], &[Lanes<N>], &Constant),
    pub dot_products: unsafe fn(&Modulus, &[Lanes<N>], &[Lanes<N>], &mut [Cell]),
}

/// One element for each lane.
type Lanes<const N: usize> = [Words<N>; LANES];

/// The column of a multiplier, and the row that it multiplies.
pub type Operands<'a, const N: usize> = &'a [(u32, &'a [Words<N>])];

/// The vectors that make a cell.
const fn parts<V: Limbs>() -> usize {
    size_of::<Cell>() / size_of::<V::Vector>()
}

/// The generic code. Its callers vouch for the instructions, so each `unsafe` block in it is sound.
pub struct OfSize<V, const N: usize, const L: usize, const A: usize>(std::marker::PhantomData<V>);

impl<V: Limbs, const N: usize, const L: usize, const A: usize> OfSize<V, N, L, A> {
    const MASK: u64 = (1 << V::BITS) - 1;

    #[inline(always)]
    unsafe fn constant(limbs: &Constant) -> [V::Vector; L] {
        unsafe {
            let mut vectors = [V::splat(0); L];
            for limb in 0..L {
                vectors[limb] = V::splat(limbs[limb]);
            }
            vectors
        }
    }

    /// Adds a product by one limb, which stands at `place`. Only so many limbs of the sum can be reached.
    #[inline(always)]
    unsafe fn add_row(sum: &mut Wide<V>, a: &[V::Vector; L], limb: V::Vector, place: usize, reach: usize) {
        unsafe {
            for index in 0..L {
                sum[place + index] = V::add_low(sum[place + index], a[index], limb);
                if V::SPLITS && place + index + 1 < reach {
                    sum[place + index + 1] = V::add_high(sum[place + index + 1], a[index], limb);
                }
            }
        }
    }

    #[inline(always)]
    unsafe fn add_product(sum: &mut Wide<V>, a: &[V::Vector; L], b: &[V::Vector; L]) {
        for_each_limb!(place < L => { unsafe { Self::add_row(sum, a, b[place], place, A) } });
    }

    /// Leaves the limbs in the range within their bits, and the excess in the next one.
    #[inline(always)]
    unsafe fn carry(sum: &mut Wide<V>, from: usize, to: usize) {
        unsafe {
            for limb in from..to {
                sum[limb + 1] = V::add(sum[limb + 1], V::shift_right(sum[limb], V::BITS));
                sum[limb] = V::and(sum[limb], V::splat(Self::MASK));
            }
        }
    }

    /// Divides by L and so many more limbs, modulo p. The quotient starts at that limb, and still needs its carries.
    #[inline(always)]
    unsafe fn divide<const EXTRA: usize>(modulus: &Modulus, sum: &mut Wide<V>) {
        unsafe {
            let (p, inverse) = (Self::constant(&modulus.p), V::splat(modulus.negated_inverse & Self::MASK));
            for_each_limb!(step < L + EXTRA => {
                let factor = V::add_low(V::splat(0), sum[step], inverse);
                let factor = if V::SPLITS { factor } else { V::and(factor, V::splat(Self::MASK)) };
                Self::add_row(sum, &p, factor, step, 2 * L + 1);
                sum[step + 1] = V::add(sum[step + 1], V::shift_right(sum[step], V::BITS));
            });
        }
    }

    /// A sum divided by L + 1 limbs, below 2p.
    #[inline(always)]
    unsafe fn reduced(modulus: &Modulus, mut sum: Wide<V>) -> [V::Vector; L] {
        unsafe {
            Self::carry(&mut sum, 0, 2 * L);
            Self::divide::<1>(modulus, &mut sum);
            Self::carry(&mut sum, L + 1, 2 * L);
            let mut limbs = [sum[0]; L];
            limbs.copy_from_slice(&sum[L + 1..2 * L + 1]);
            limbs
        }
    }

    /// Replaces a sum by a value below 2p: its product with `factor`, divided by 2L + 2 limbs.
    #[inline(always)]
    pub unsafe fn rescale(modulus: &Modulus, cells: &mut [Cell], factor: &Constant) {
        let vectors: &mut [V::Vector] = bytemuck::cast_slice_mut(&mut cells[..A]);
        unsafe {
            for part in 0..parts::<V>() {
                let (mut sum, mut product) = ([V::splat(0); _], [V::splat(0); _]);
                for limb in 0..A {
                    sum[limb] = std::mem::replace(&mut vectors[limb * parts::<V>() + part], V::splat(0));
                }
                let (first, factor) = (Self::reduced(modulus, sum), Self::constant(factor));
                for_each_limb!(place < L => { Self::add_row(&mut product, &first, factor[place], place, 2 * L) });
                let second = Self::reduced(modulus, product);
                for limb in 0..L {
                    vectors[limb * parts::<V>() + part] = second[limb];
                }
            }
        }
    }

    /// One limb of a residue, in every lane.
    #[inline(always)]
    unsafe fn broadcast_limb(value: &Words<N>, limb: usize) -> V::Vector {
        let byte = (V::BITS * limb / 8).min(8 * N - 8);
        let bytes: &[u8] = bytemuck::cast_slice(&value.0);
        let (word, shift) = match cfg!(target_endian = "little") {
            true => (bytemuck::pod_read_unaligned(&bytes[byte..byte + 8]), V::BITS * limb - 8 * byte),
            false => (bits_from(value, V::BITS * limb), 0),
        };
        unsafe {
            let shifted = V::shift_right(V::splat(word), shift);
            if V::SPLITS { shifted } else { V::and(shifted, V::splat(Self::MASK)) }
        }
    }

    #[inline(always)]
    fn halves_of(value: &Words<N>) -> Halves {
        let mut halves = [[0; HALF]; 3];
        for limb in 0..HALF {
            let lower = bits_from(value, V::BITS * limb) & Self::MASK;
            let upper = bits_from(value, V::BITS * (HALF + limb)) & Self::MASK;
            (halves[0][limb], halves[1][limb], halves[2][limb]) = (lower, upper, lower + upper);
        }
        halves
    }

    /// The sum over the operands of one of the three products. Each limb of it is below 2^64.
    #[inline(always)]
    unsafe fn sum_of_halves<const WHICH: usize>(
        vectors: &[V::Vector],
        part: usize,
        operands: Operands<'_, N>,
        entries: &[Halves],
    ) -> [V::Vector; 2 * HALF - 1] {
        unsafe {
            let mut sum = [V::splat(0); _];
            for (&(source, _), entry) in operands.iter().zip(entries) {
                let mut multiplier = [V::splat(0); HALF];
                for limb in 0..HALF {
                    let at = (source as usize * A + limb) * parts::<V>() + part;
                    let (lower, upper) =
                        (*vectors.get_unchecked(at), *vectors.get_unchecked(at + HALF * parts::<V>()));
                    multiplier[limb] = [lower, upper, V::add(lower, upper)][WHICH];
                }
                for_each_limb!(place < HALF => {
                    let limb = V::splat(entry[WHICH][place]);
                    for index in 0..HALF {
                        sum[place + index] = V::add_low(sum[place + index], multiplier[index], limb);
                    }
                });
            }
            sum
        }
    }

    /// Adds the products to one part of the column at `start`, and gives all the bits of the sums.
    #[inline(always)]
    unsafe fn add_by_halves(
        vectors: &mut [V::Vector],
        start: usize,
        part: usize,
        operands: Operands<'_, N>,
        entries: &[Halves],
    ) -> V::Vector {
        unsafe {
            let lower = Self::sum_of_halves::<0>(vectors, part, operands, entries);
            let upper = Self::sum_of_halves::<1>(vectors, part, operands, entries);
            let both = Self::sum_of_halves::<2>(vectors, part, operands, entries);
            let (mut product, mut all_bits): (Wide<V>, _) = ([V::splat(0); _], V::splat(0));
            for limb in 0..2 * HALF - 1 {
                (product[limb], product[2 * HALF + limb]) = (lower[limb], upper[limb]);
            }
            for limb in 0..2 * HALF - 1 {
                let middle = V::sub(both[limb], V::add(lower[limb], upper[limb]));
                product[HALF + limb] = V::add(product[HALF + limb], middle);
            }
            for limb in 0..A {
                let sum = vectors.get_unchecked_mut((start + limb) * parts::<V>() + part);
                *sum = V::add(*sum, product[limb]);
                all_bits = V::or(all_bits, *sum);
            }
            all_bits
        }
    }

    /// Adds to each column the products of the multipliers with the rows' entries. K is the number of
    /// operands, or 0 if that is not known here.
    #[inline(always)]
    pub unsafe fn eliminate<const K: usize>(
        modulus: &Modulus,
        cells: &mut [Cell],
        operands: Operands<'_, N>,
        columns: &[u32],
        rescale: unsafe fn(&Modulus, &mut [Cell], &Constant),
    ) {
        let operands = if K > 0 { &operands[..K] } else { operands };
        assert!(
            operands
                .iter()
                .all(|&(source, row)| row.len() >= columns.len() && (source as usize + 1) * A <= cells.len())
        );
        assert!(operands.len() <= BATCH);
        let mut halves = [[[0; HALF]; 3]; BATCH];
        // The assertion covers the unchecked reads.
        unsafe {
            for (position, &column) in columns.iter().enumerate() {
                let (start, mut all_bits) = (column as usize * A, V::splat(0));
                assert!(start + A <= cells.len());
                let vectors: &mut [V::Vector] = bytemuck::cast_slice_mut(cells);
                if L == MOST_LIMBS {
                    for (entry, &(_, row)) in halves.iter_mut().zip(operands) {
                        *entry = Self::halves_of(row.get_unchecked(position));
                    }
                }
                for part in 0..parts::<V>() {
                    let at = |cell: usize| cell * parts::<V>() + part;
                    if L == MOST_LIMBS {
                        let bits = Self::add_by_halves(vectors, start, part, operands, &halves);
                        all_bits = V::or(all_bits, bits);
                        continue;
                    }
                    // Two sums halve the chains of dependent products.
                    let mut sums: [Wide<V>; 2] = [[V::splat(0); _]; 2];
                    for limb in 0..A {
                        sums[0][limb] = *vectors.get_unchecked(at(start + limb));
                    }
                    for &(source, row) in operands {
                        let mut multiplier = [V::splat(0); L];
                        for limb in 0..L {
                            multiplier[limb] = *vectors.get_unchecked(at(source as usize * A + limb));
                        }
                        for_each_limb!(place < L => {
                            let limb = Self::broadcast_limb(row.get_unchecked(position), place);
                            Self::add_row(&mut sums[usize::from(L == 2 && place == 1)], &multiplier, limb, place, A);
                        });
                    }
                    for limb in 0..A {
                        let sum = V::add(sums[0][limb], sums[1][limb]);
                        *vectors.get_unchecked_mut(at(start + limb)) = sum;
                        all_bits = V::or(all_bits, sum);
                    }
                }
                // One pass adds less than 2^63 to a limb.
                if V::any_top_bit(all_bits) {
                    std::hint::cold_path();
                    rescale(modulus, &mut cells[start..], &modulus.keeping);
                }
            }
        }
    }

    /// The limbs of one vector's share of eight residues.
    #[inline(always)]
    unsafe fn split(values: &[Words<N>; LANES], part: usize) -> [V::Vector; L] {
        let mut words = [[0; LANES]; N];
        for word in 0..N {
            for lane in 0..LANES {
                words[word][lane] = values[lane].0[word];
            }
        }
        let width = LANES / parts::<V>();
        let word = |index: usize| {
            bytemuck::pod_read_unaligned(bytemuck::cast_slice(&words[index][part * width..][..width]))
        };
        unsafe {
            let mut limbs = [V::splat(0); L];
            for limb in 0..L {
                let (index, shift) = (V::BITS * limb / 64, V::BITS * limb % 64);
                let mut bits = V::shift_right(word(index), shift);
                if shift + V::BITS > 64 && index + 1 < N {
                    bits = V::or(bits, V::shift_left(word(index + 1), 64 - shift));
                }
                limbs[limb] = V::and(bits, V::splat(Self::MASK));
            }
            limbs
        }
    }

    /// The inverse of [`Self::split`].
    #[inline(always)]
    unsafe fn join(limbs: &[V::Vector], values: &mut [Words<N>; LANES], part: usize) {
        let width = LANES / parts::<V>();
        unsafe {
            let mut words = [V::splat(0); N];
            for limb in 0..L {
                let (index, shift) = (V::BITS * limb / 64, V::BITS * limb % 64);
                words[index] = V::or(words[index], V::shift_left(limbs[limb], shift));
                if shift + V::BITS > 64 && index + 1 < N {
                    words[index + 1] = V::or(words[index + 1], V::shift_right(limbs[limb], 64 - shift));
                }
            }
            let words: &[u64] = bytemuck::cast_slice(&words);
            for lane in 0..width {
                for word in 0..N {
                    values[part * width + lane].0[word] = words[word * width + lane];
                }
            }
        }
    }

    /// Subtracts p from the limbs from L on, where they are at least that.
    #[inline(always)]
    unsafe fn lower(modulus: &Modulus, sum: &mut Wide<V>) {
        unsafe {
            let (mut less, mut borrow) = ([V::splat(0); L], V::splat(0));
            for limb in 0..L {
                let difference = V::sub(V::sub(sum[L + limb], V::splat(modulus.p[limb])), borrow);
                (less[limb], borrow) =
                    (V::and(difference, V::splat(Self::MASK)), V::shift_right(difference, 63));
            }
            let fits = V::sub(borrow, V::splat(1));
            for limb in 0..L {
                sum[L + limb] = V::add(sum[L + limb], V::and(fits, V::sub(less[limb], sum[L + limb])));
            }
        }
    }

    /// Adds `factor` times `source`, divided by L limbs.
    #[inline(always)]
    pub unsafe fn add_multiple(
        modulus: &Modulus,
        target: &mut [[Words<N>; LANES]],
        source: &[[Words<N>; LANES]],
        factor: &Constant,
    ) {
        unsafe {
            let factor = Self::constant(factor);
            for (target, source) in target.iter_mut().zip(source) {
                for part in 0..parts::<V>() {
                    let mut sum: Wide<V> = [V::splat(0); _];
                    sum[L..2 * L].copy_from_slice(&Self::split(target, part));
                    Self::add_product(&mut sum, &Self::split(source, part), &factor);
                    Self::divide::<0>(modulus, &mut sum);
                    Self::carry(&mut sum, L, 2 * L - 1);
                    // The sum is below 3p.
                    Self::lower(modulus, &mut sum);
                    Self::lower(modulus, &mut sum);
                    Self::join(&sum[L..], target, part);
                }
            }
        }
    }

    /// For each lane, the sum of its products divided by L + 1 limbs. That is below 2p, in L cells.
    #[inline(always)]
    pub unsafe fn dot_products(
        modulus: &Modulus,
        a: &[[Words<N>; LANES]],
        b: &[[Words<N>; LANES]],
        cells: &mut [Cell],
    ) {
        let between_carries = if V::SPLITS { 1 << (62 - V::BITS) } else { 1 << (63 - 2 * V::BITS) } / L;
        let vectors: &mut [V::Vector] = bytemuck::cast_slice_mut(cells);
        unsafe {
            for part in 0..parts::<V>() {
                let mut sum: Wide<V> = [V::splat(0); _];
                for (a, b) in a.chunks(between_carries).zip(b.chunks(between_carries)) {
                    for (a, b) in a.iter().zip(b) {
                        Self::add_product(&mut sum, &Self::split(a, part), &Self::split(b, part));
                    }
                    Self::carry(&mut sum, 0, 2 * L);
                }
                let limbs = Self::reduced(modulus, sum);
                for limb in 0..L {
                    vectors[limb * parts::<V>() + part] = limbs[limb];
                }
            }
        }
    }
}

/// 64 bits of a value, from this one on.
#[inline(always)]
pub fn bits_from<const N: usize>(value: &Words<N>, first: usize) -> u64 {
    let word = |index: usize| value.0.get(index).copied().unwrap_or(0);
    word(first / 64) >> (first % 64) | word(first / 64 + 1) << 1 << (63 - first % 64)
}

/// The [`LimbLoops`] for a type of [`Limbs`] and a size. The numbers of operands that follow get loops of their own.
macro_rules! compile_limb_loops {
    ($(#[$features:meta])? $limbs:ty, $words:literal, $count:literal, $sums:literal $(, $operands:literal)*) => {{
        use $crate::algebra::linalg::kernel::limbs::{Constant, LANES, LimbLoops, Limbs, Modulus, Operands, OfSize};
        use $crate::algebra::linalg::kernel::Cell;
        type Generic = OfSize<$limbs, $words, $count, $sums>;
        type Group = [$crate::algebra::number::Words<$words>; LANES];

        // SAFETY of each function: its caller vouches for the instructions.
        $(#[$features])?
        #[inline(never)]
        unsafe fn rescale(modulus: &Modulus, cells: &mut [Cell], factor: &Constant) {
            unsafe { Generic::rescale(modulus, cells, factor) }
        }

        $(#[$features])?
        unsafe fn eliminate(modulus: &Modulus, cells: &mut [Cell], operands: Operands<'_, $words>, columns: &[u32]) {
            unsafe {
                match operands.len() {
                    $($operands => Generic::eliminate::<$operands>(modulus, cells, operands, columns, rescale),)*
                    _ => Generic::eliminate::<0>(modulus, cells, operands, columns, rescale),
                }
            }
        }

        $(#[$features])?
        unsafe fn add_multiple(modulus: &Modulus, target: &mut [Group], source: &[Group], factor: &Constant) {
            unsafe { Generic::add_multiple(modulus, target, source, factor) }
        }

        $(#[$features])?
        unsafe fn dot_products(modulus: &Modulus, a: &[Group], b: &[Group], cells: &mut [Cell]) {
            unsafe { Generic::dot_products(modulus, a, b, cells) }
        }

        LimbLoops { bits: <$limbs>::BITS, limbs: $count, sums: $sums, rescale, eliminate, add_multiple, dot_products }
    }};
}

pub(super) use compile_limb_loops;
