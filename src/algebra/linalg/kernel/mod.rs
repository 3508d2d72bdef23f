//! The inner loops, in AVX-512, AVX2, NEON and portable code, chosen at run time.
//!
//! A [`Cell`] is one cache line: 16 *wide* lanes of 32 bits or, for p < 2^15, 32 *narrow* lanes of
//! 16 bits, each a residue in `0..p`. Up to eight products of centred residues fit twice the width,
//! so they are added up first and share one reduction by Montgomery's method (1985).
//!
//! This folder holds all the `unsafe` of the crate: the promise that the processor has the
//! instructions, which [`Instructions`] can only make after asking it, and vector loads.
#![allow(unsafe_code)]

mod lanewise;
mod limb_sets;
mod limbs;
mod long_product;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod loops;
#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;
mod rates;
#[cfg(test)]
mod tests;
mod wide;
#[cfg(target_arch = "x86_64")]
mod x86;

use crate::algebra::number::limbs::word_inverse;
use crate::algebra::number::{Domain, SmallPrime};
use crate::runtime::{InstructionSet, Instructions, Random};
use bytemuck::{Pod, Zeroable};

pub use lanewise::LanewiseKernel;
pub use limbs::LANES as WIDE_LANES;
pub use long_product::scaled_product;
pub use portable::{multiply_pairwise, sum_of_products};
#[allow(deprecated)]
pub use rates::kernel_rates;
pub use wide::WideKernel;

/// The most rows that one pass over the cells applies.
pub const BATCH: usize = 8;

/// One column of a block of rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Cell(pub [i32; 16]);

impl Cell {
    pub const ZERO: Self = Self([0; 16]);

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.0.iter().fold(0, |bits, lanes| bits | lanes) == 0
    }

    #[inline(always)]
    pub fn words(&self) -> &[u64; 8] {
        bytemuck::cast_ref(self)
    }

    #[inline(always)]
    pub fn words_mut(&mut self) -> &mut [u64; 8] {
        bytemuck::cast_mut(self)
    }
}

impl std::ops::BitXor for Cell {
    type Output = Self;

    #[inline(always)]
    fn bitxor(mut self, other: Self) -> Self {
        for word in 0..8 {
            self.words_mut()[word] ^= other.words()[word];
        }
        self
    }
}

impl std::ops::BitOr for Cell {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|lane| self.0[lane] | other.0[lane]))
    }
}

/// Asks the processor to fetch a value that will soon be needed.
#[inline(always)]
pub fn prefetch<T>(value: &T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has the instruction, and it has no effect but on the caches.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(value).cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: as for x86-64.
    unsafe {
        let address = std::ptr::from_ref(value);
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    let _ = value;
}

/// The constants of Montgomery's method. The radix is 2^32 for wide lanes and 2^16 for narrow ones.
#[derive(Clone, Copy)]
struct Modulus {
    p: i32,
    /// The inverse of p modulo the radix.
    inverse: i32,
    radix_squared: i32,
}

/// The same, with a prime for each lane.
struct Moduli {
    p: Cell,
    inverse: Cell,
    half: Cell,
}

/// The loops of [`LanewiseKernel`], by the number of operands from one. To call one, the processor must have the
/// instructions that it was compiled for.
type Passes = [unsafe fn(&Moduli, &mut [Cell], &[(Cell, &[Cell])], &[u32]); BATCH];

/// Runs plain loops that the compiler has vectorised for these instructions. They must be inlined into `work`.
#[inline(always)]
pub fn vectorized<T>(instructions: Instructions, work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx512f,avx512bw")]
    fn with_avx512<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2,fma")]
    fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    // SAFETY: only detection makes an `Instructions`.
    match instructions.set() {
        #[cfg(target_arch = "x86_64")]
        InstructionSet::Avx512 => unsafe { with_avx512(work) },
        #[cfg(target_arch = "x86_64")]
        InstructionSet::Avx2 => unsafe { with_avx2(work) },
        #[cfg(target_arch = "aarch64")]
        InstructionSet::Neon => work(),
        InstructionSet::Portable => work(),
    }
}

/// The sums of so many columns, with their totals, fill the registers of AVX-512.
pub const DENSE_WIDTH: usize = 4;

/// For each column, for its even and its odd lanes, the two totals of `loops::dense_sums`.
type DenseSums = [[[Cell; 2]; 2]; DENSE_WIDTH];
type DenseLoop = unsafe fn(&[Cell], &[i32]) -> DenseSums;
type BareProducts = unsafe fn(&mut [Cell], &[i32]);
type Eliminate = unsafe fn(&Modulus, &mut [Cell], &[(u32, &[i32])], &[u32]);

/// To call one of these, the processor must have the instructions it was compiled for.
struct Loops {
    make_multiplier: unsafe fn(&Modulus, &mut Cell),
    /// By the number of operands, from one.
    eliminate: [Eliminate; BATCH],
    subtract_multiple: unsafe fn(&SmallPrime, &mut [i32], &[i32], i32),
    dot_product: unsafe fn(&SmallPrime, &[i32], &[i32]) -> i32,
    dense_sums: Option<DenseLoop>,
    /// The yardstick of the benchmark.
    bare_products: Option<BareProducts>,
}

/// Exact sums of products of numbers below 2^30 in size.
#[derive(Clone, Copy)]
pub struct ExactSums(DenseLoop);

impl ExactSums {
    /// Only vector instructions have this loop.
    pub fn new(instructions: Instructions) -> Option<Self> {
        Loops::wide_and_narrow(instructions)[0].dense_sums.map(Self)
    }

    /// For each multiplier, `entries` has one for each column. The multipliers come in whole batches. Each lane of each
    /// column has its sum in two parts: the first counts 2^32 times.
    #[inline]
    pub fn of(self, multipliers: &[Cell], entries: &[i32]) -> [[[i64; 16]; 2]; DENSE_WIDTH] {
        // SAFETY: the loop came from an `Instructions`, so the processor has what it uses.
        let sums = unsafe { (self.0)(multipliers, entries) };
        let bias = ((multipliers.len() / BATCH).min(entries.len() / (BATCH * DENSE_WIDTH)) as i64) << 31;
        let mut parts = [[[0; 16]; 2]; DENSE_WIDTH];
        for ([uppers, lowers], halves) in parts.iter_mut().zip(&sums) {
            for lane in 0..16 {
                let [wrapped, upper] = [0, 1].map(|total| halves[lane % 2][total].words()[lane / 2]);
                (uppers[lane], lowers[lane]) =
                    (upper as i64 - bias, wrapped.wrapping_sub(upper << 32) as i64 - bias);
            }
        }
        parts
    }
}

impl Loops {
    fn wide_and_narrow(instructions: Instructions) -> [&'static Self; 2] {
        match instructions.set() {
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 => [&x86::WIDE_512, &x86::NARROW_512],
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 => [&x86::WIDE_256, &x86::NARROW_256],
            #[cfg(target_arch = "aarch64")]
            InstructionSet::Neon => [&neon::WIDE, &neon::NARROW],
            InstructionSet::Portable => [&portable::WIDE, &portable::NARROW],
        }
    }
}

/// The inner loops for one prime. Those on cells need an odd one.
#[derive(Clone, Copy)]
pub struct Kernel {
    field: SmallPrime,
    modulus: Modulus,
    narrow: bool,
    instructions: Instructions,
    loops: &'static Loops,
}

impl Kernel {
    pub fn new(field: SmallPrime, instructions: Instructions) -> Self {
        let (p, narrow) = (field.modulus() as i32, field.modulus() < 1 << 15);
        let inverse = word_inverse(p as u64) as i32;
        let radix = field.centre(((1i64 << if narrow { 16 } else { 32 }) % i64::from(p)) as i32);
        let loops = Loops::wide_and_narrow(instructions)[usize::from(narrow)];
        Self {
            field,
            modulus: Modulus { p, inverse, radix_squared: field.mul(&radix, &radix) },
            narrow,
            instructions,
            loops,
        }
    }

    #[inline]
    pub fn field(&self) -> &SmallPrime {
        &self.field
    }

    pub fn instructions(&self) -> Instructions {
        self.instructions
    }

    /// The number of rows in a block.
    pub fn lanes(&self) -> usize {
        if self.narrow { 32 } else { 16 }
    }

    /// The centred residue in a lane.
    #[inline]
    pub fn lane(&self, cell: &Cell, lane: usize) -> i32 {
        let residue =
            if self.narrow { bytemuck::cast_ref::<Cell, [i16; 32]>(cell)[lane].into() } else { cell.0[lane] };
        if residue > self.modulus.p / 2 { residue - self.modulus.p } else { residue }
    }

    /// Stores a centred residue.
    #[inline]
    pub fn set_lane(&self, cell: &mut Cell, lane: usize, residue: i32) {
        self.store(cell, lane, self.field.unsigned(residue) as i32);
    }

    #[inline]
    fn store(&self, cell: &mut Cell, lane: usize, value: i32) {
        if self.narrow {
            bytemuck::cast_mut::<Cell, [i16; 32]>(cell)[lane] = value as i16;
        } else {
            cell.0[lane] = value;
        }
    }

    /// Makes the cell a multiplier whose lanes are each drawn from 32 random bits.
    pub fn random_multiplier(&self, cell: &mut Cell, random: &mut Random) {
        let p = self.field.modulus();
        let residue = |bits: u64| ((bits * u64::from(p)) >> 32) as i32 - ((p - 1) / 2) as i32;
        for pair in 0..self.lanes() / 2 {
            let word = random.word();
            self.store(cell, 2 * pair, residue(word >> 32));
            self.store(cell, 2 * pair + 1, residue(word & 0xffff_ffff));
        }
    }

    /// Turns residues into the form in which they multiply: times the radix, and centred.
    #[inline]
    pub fn make_multiplier(&self, cell: &mut Cell) {
        // SAFETY: `loops` came from an `Instructions`, so the processor has what they use.
        unsafe { (self.loops.make_multiplier)(&self.modulus, cell) }
    }

    /// For each operand `(source, values)` and each `i`, subtracts `values[i]` times the multiplier
    /// in cell `source` from the cell `columns[i]`. There are at most [`BATCH`] operands.
    #[inline]
    pub fn eliminate(&self, cells: &mut [Cell], operands: &[(u32, &[i32])], columns: &[u32]) {
        if !operands.is_empty() && !columns.is_empty() {
            // SAFETY: as in `make_multiplier`.
            unsafe { (self.loops.eliminate[operands.len() - 1])(&self.modulus, cells, operands, columns) }
        }
    }

    /// The number of cells that [`Self::subtract_dense`] takes, if these lanes have that loop.
    pub fn dense_width(&self) -> Option<usize> {
        (!self.narrow && self.loops.dense_sums.is_some()).then_some(DENSE_WIDTH)
    }

    /// For each multiplier, `entries` has one for each of the first cells, and that product is subtracted. The
    /// multipliers come in whole batches.
    pub fn subtract_dense(&self, cells: &mut [Cell], multipliers: &[Cell], entries: &[i32]) {
        let sums =
            ExactSums(self.loops.dense_sums.expect("the kernel has a dense width")).of(multipliers, entries);
        let Modulus { p, inverse, .. } = self.modulus;
        for (cell, [uppers, lowers]) in cells.iter_mut().zip(sums) {
            for ((entry, upper), lower) in cell.0.iter_mut().zip(uppers).zip(lowers) {
                let carried = (lower - i64::from((lower as i32).wrapping_mul(inverse)) * i64::from(p)) >> 32;
                *entry = self.field.unsigned(self.field.reduce(i64::from(*entry) - upper - carried)) as i32;
            }
        }
    }

    /// Of centred residues, as far as the shorter list goes.
    #[inline]
    pub fn dot_product(&self, a: &[i32], b: &[i32]) -> i32 {
        // SAFETY: as in `make_multiplier`.
        unsafe { (self.loops.dot_product)(&self.field, a, b) }
    }

    /// Subtracts `factor` times `source` from `target`; all are centred residues.
    #[inline]
    pub fn subtract_multiple(&self, target: &mut [i32], source: &[i32], factor: i32) {
        if factor != 0 {
            // SAFETY: as in `make_multiplier`.
            unsafe { (self.loops.subtract_multiple)(&self.field, target, source, factor) }
        }
    }
}
