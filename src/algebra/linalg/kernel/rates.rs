//! The measurements behind `cargo bench -- kernel`.

use super::{BATCH, Cell, Kernel};
use crate::algebra::number::SmallPrime;
use crate::runtime::Instructions;
use std::hint::black_box;
use std::time::Instant;

/// The best of many short runs, in multiply-adds a nanosecond.
fn rate(products: usize, mut run: impl FnMut()) -> f64 {
    let timed = |_| {
        let start = Instant::now();
        (0..100).for_each(|_| run());
        100.0 * products as f64 / start.elapsed().as_nanos() as f64
    };
    (0..500).map(timed).fold(0.0, f64::max)
}

/// For each set of vector instructions and number of lanes: the rate of bare multiply-adds in
/// registers, and that of the elimination loop with eight rows and with one, on cells in the cache.
#[doc(hidden)]
#[deprecated = "this serves the crate's own benchmark"]
pub fn kernel_rates() -> Vec<(&'static str, usize, [f64; 3])> {
    // So many cells take 32 KiB, and stay in the nearest cache.
    const COLUMNS: usize = 512;
    let mut rates = Vec::new();
    for instructions in Instructions::available() {
        for p in [2_147_483_647, 32003] {
            let kernel = Kernel::new(SmallPrime::new(p), instructions);
            let Some(bare) = kernel.loops.bare_products else { continue };
            let mut cells = vec![Cell::ZERO; BATCH + COLUMNS];
            let (values, columns): (Vec<i32>, Vec<u32>) =
                (0..COLUMNS).map(|at| (at as i32, (BATCH + at * 37 % COLUMNS) as u32)).unzip();
            let operands: Vec<(u32, &[i32])> =
                (0..BATCH as u32).map(|source| (source, &values[..])).collect();
            // SAFETY: the loops came from an `Instructions`, so the processor has what they use.
            let peak =
                rate(BATCH * COLUMNS * kernel.lanes(), || unsafe { bare(black_box(&mut cells), &values) });
            let [eight, one] = [BATCH, 1].map(|rows| {
                rate(rows * COLUMNS * kernel.lanes(), || {
                    kernel.eliminate(black_box(&mut cells), &operands[..rows], &columns)
                })
            });
            rates.push((instructions.name(), kernel.lanes(), [peak, eight, one]));
        }
    }
    rates
}
