//! Cells with another prime in each lane, so that one pass does the same steps modulo 16 primes.
//!
//! Every entry is a centred residue times 2^32, Montgomery's radix. The primes are odd.

use super::{BATCH, Cell, Moduli, Passes, vectorized};
use crate::algebra::number::limbs::word_inverse;
use crate::algebra::number::{Domain, LANES, Lanes, SmallPrime};
use crate::runtime::{InstructionSet, Instructions};

static PORTABLE: Passes = [portable_pass; BATCH];

pub struct LanewiseKernel {
    moduli: Moduli,
    one: Cell,
    radix_squared: Cell,
    instructions: Instructions,
    passes: &'static Passes,
}

impl Moduli {
    /// The centred residue of a sum of up to four products, over the radix.
    #[inline(always)]
    fn reduce(&self, lane: usize, sum: i64) -> i32 {
        let multiple = i64::from((sum as i32).wrapping_mul(self.inverse.0[lane])) * i64::from(self.p.0[lane]);
        self.centre(lane, ((sum - multiple) >> 32) as i32)
    }

    /// From within ±p.
    #[inline(always)]
    fn centre(&self, lane: usize, x: i32) -> i32 {
        let (p, half) = (self.p.0[lane], self.half.0[lane]);
        let x = if x > half { x.wrapping_sub(p) } else { x };
        if x < -half { x.wrapping_add(p) } else { x }
    }

    #[inline(always)]
    fn product(&self, a: &Cell, b: &Cell) -> Cell {
        let mut product = Cell::ZERO;
        for lane in 0..LANES {
            product.0[lane] = self.reduce(lane, i64::from(a.0[lane]) * i64::from(b.0[lane]));
        }
        product
    }
}

fn portable_pass(moduli: &Moduli, cells: &mut [Cell], operands: &[(Cell, &[Cell])], columns: &[u32]) {
    for operands in operands.chunks(4) {
        for (position, &column) in columns.iter().enumerate() {
            let mut sums = [0i64; LANES];
            for (multiplier, values) in operands {
                let products = multiplier.0.iter().zip(&values[position].0);
                sums.iter_mut().zip(products).for_each(|(sum, (&a, &b))| *sum += i64::from(a) * i64::from(b));
            }
            for (lane, entry) in cells[column as usize].0.iter_mut().enumerate() {
                *entry = moduli.centre(lane, *entry - moduli.reduce(lane, sums[lane]));
            }
        }
    }
}

impl LanewiseKernel {
    pub fn new(fields: &Lanes<SmallPrime>, instructions: Instructions) -> Self {
        let p = fields.map(|field| field.modulus() as i32);
        let radix = |field: SmallPrime| field.reduce(1 << 32);
        Self {
            moduli: Moduli {
                p: Cell(p),
                inverse: Cell(p.map(|p| word_inverse(p as u64) as i32)),
                half: Cell(p.map(|p| p / 2)),
            },
            one: Cell(fields.map(radix)),
            radix_squared: Cell(fields.map(|field| field.mul(&radix(field), &radix(field)))),
            instructions,
            passes: match instructions.set() {
                #[cfg(target_arch = "x86_64")]
                InstructionSet::Avx512 => &super::x86::LANEWISE_512,
                #[cfg(target_arch = "x86_64")]
                InstructionSet::Avx2 => &super::x86::LANEWISE_256,
                #[cfg(target_arch = "aarch64")]
                InstructionSet::Neon => &super::neon::LANEWISE,
                InstructionSet::Portable => &PORTABLE,
            },
        }
    }

    pub fn one(&self) -> Cell {
        self.one
    }

    pub fn scale(&self, row: &mut [Cell], factor: &Cell) {
        vectorized(
            self.instructions,
            #[inline(always)]
            || {
                for cell in row {
                    *cell = self.moduli.product(cell, factor);
                }
            },
        );
    }

    /// From a list of centred residues for each lane, all of one length.
    pub fn pack(&self, lists: Lanes<&[i32]>) -> Vec<Cell> {
        let mut cells: Vec<_> = (0..lists[0].len()).map(|at| Cell(lists.map(|list| list[at]))).collect();
        self.scale(&mut cells, &self.radix_squared);
        cells
    }

    pub fn unpack(&self, mut cells: Vec<Cell>) -> Lanes<Vec<i32>> {
        self.scale(&mut cells, &Cell([1; LANES]));
        std::array::from_fn(|lane| cells.iter().map(|cell| cell.0[lane]).collect())
    }

    /// By Fermat's theorem, which leaves a zero as it is.
    pub fn inverse(&self, a: &Cell) -> Cell {
        vectorized(
            self.instructions,
            #[inline(always)]
            || {
                let (mut square, mut power) = (*a, self.one);
                for bit in 0..31 {
                    let more = self.moduli.product(&power, &square);
                    for lane in 0..LANES {
                        let is_set = (self.moduli.p.0[lane] - 2) >> bit & 1 == 1;
                        power.0[lane] = if is_set { more.0[lane] } else { power.0[lane] };
                    }
                    square = self.moduli.product(&square, &square);
                }
                power
            },
        )
    }

    /// For each operand `(multiplier, values)` and each `i`, subtracts `values[i]` times the multiplier from the cell
    /// `columns[i]`. There are at most [`BATCH`] operands.
    #[inline]
    pub fn eliminate(&self, cells: &mut [Cell], operands: &[(Cell, &[Cell])], columns: &[u32]) {
        if !operands.is_empty() && !columns.is_empty() {
            // SAFETY: `passes` came from an `Instructions`, so the processor has what they use.
            unsafe { (self.passes[operands.len() - 1])(&self.moduli, cells, operands, columns) }
        }
    }
}
