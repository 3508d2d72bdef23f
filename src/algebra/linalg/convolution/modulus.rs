//! Arithmetic in doubles modulo primes of 49 bits, which have roots of unity of order 2^32.
//!
//! A fused multiply-add gives the exact error of a product, and so the exact remainder (van der Hoeven, Lecerf and
//! Quintin, 2016). Residues are integers of either sign, and only roughly the least.

use std::sync::LazyLock;

/// Each prime gives this many bits, but for a part in a thousand.
pub const PRIME_BITS: usize = 49;
pub const PRIMES: [u64; 4] = [0x1_fffe_0000_0001, 0x1_fffc_0000_0001, 0x1_ffe7_0000_0001, 0x1_ffe1_0000_0001];
const TWO_ADICITY: usize = 32;

/// Adding this rounds a number below 2^51 to an integer.
const ROUNDER: f64 = (3u64 << 51) as f64;

#[derive(Clone, Copy)]
pub struct Modulus {
    pub p: f64,
    reciprocal: f64,
}

impl Modulus {
    pub fn new(p: u64) -> Self {
        Self { p: p as f64, reciprocal: 1.0 / p as f64 }
    }

    #[inline(always)]
    fn quotient(self, a: f64) -> f64 {
        a.mul_add(self.reciprocal, ROUNDER) - ROUNDER
    }

    /// Within p/2, but for a trifle.
    #[inline(always)]
    pub fn reduce(self, a: f64) -> f64 {
        (-self.quotient(a)).mul_add(self.p, a)
    }

    /// For |a| = kp with k < 8, and |b| at most p/2, the result is within (0.5 + 0.1k)p.
    #[inline(always)]
    pub fn mul(self, a: f64, b: f64) -> f64 {
        let rounded = a * b;
        self.reduce(rounded) + a.mul_add(b, -rounded)
    }

    /// The residue of a word, within 0.51p.
    #[inline(always)]
    pub fn of_word(self, n: i64) -> f64 {
        self.reduce(f64::from((n >> 32) as i32) * (1u64 << 32) as f64) + f64::from(n as u32)
    }

    /// An integer that fits.
    #[inline(always)]
    pub fn low_bits(a: f64) -> i32 {
        (a + ROUNDER).to_bits() as i32
    }

    pub fn pow(self, base: f64, exponent: u64) -> f64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1.0, |power, bit| {
            let square = self.reduce(self.mul(power, power));
            if exponent >> bit & 1 == 1 { self.reduce(self.mul(square, base)) } else { square }
        })
    }

    fn inverse(self, a: f64) -> f64 {
        self.pow(self.reduce(a), self.p as u64 - 2)
    }
}

pub struct Prime {
    pub modulus: Modulus,
    /// Roots of unity of the orders 4, 8, 16 and so on, each the square of the next; and their inverses.
    pub roots: [Vec<f64>; 2],
    /// Those of the earlier primes.
    pub inverses: Vec<f64>,
}

pub static TRANSFORM_PRIMES: LazyLock<[Prime; 4]> = LazyLock::new(|| {
    std::array::from_fn(|index| {
        let (p, modulus) = (PRIMES[index], Modulus::new(PRIMES[index]));
        let nonresidue =
            (2..).map(f64::from).find(|&a| modulus.pow(a, p / 2) == -1.0).expect("half of all are");
        let root = modulus.pow(nonresidue, p >> TWO_ADICITY);
        let roots = [root, modulus.inverse(root)].map(|root| {
            let squares = std::iter::successors(Some(root), |&root| Some(modulus.pow(root, 2)));
            let mut roots: Vec<f64> = squares.take(TWO_ADICITY - 1).collect();
            roots.reverse();
            roots
        });
        Prime {
            modulus,
            roots,
            inverses: PRIMES[..index].iter().map(|&q| modulus.inverse(q as f64)).collect(),
        }
    })
});
