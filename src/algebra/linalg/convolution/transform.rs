//! Products modulo one prime, by the number-theoretic transform.
//!
//! The transform splits x^n - 1 into factors x^8 - c, and stops there: so each step works on whole vectors.
//! *Node* j stands for a factor x^m - w[j]^2, and splits into the nodes 2j and 2j + 1.

use super::modulus::{Modulus, Prime};
use crate::algebra::linalg::kernel::vectorized;
use crate::error::Result;
use crate::runtime::Context;

const WIDTH: usize = 8;
type Vector = [f64; WIDTH];

/// So many vectors of both factors fit the nearest cache, and go through all their steps at once.
const CACHED: usize = 256;

struct Transform<'a> {
    modulus: Modulus,
    /// The root of each node, and its inverse.
    roots: [Vec<f64>; 2],
    context: &'a Context,
}

#[inline(always)]
fn lanes(each: impl Fn(usize) -> f64) -> Vector {
    [each(0), each(1), each(2), each(3), each(4), each(5), each(6), each(7)]
}

#[inline(always)]
fn quarters(block: &mut [Vector]) -> impl Iterator<Item = [&mut Vector; 4]> {
    let (low, high) = block.split_at_mut(block.len() / 2);
    let ((a, b), (c, d)) = (low.split_at_mut(low.len() / 2), high.split_at_mut(high.len() / 2));
    a.iter_mut().zip(b).zip(c.iter_mut().zip(d)).map(|((a, b), (c, d))| [a, b, c, d])
}

#[inline(always)]
fn sum_and_difference(a: Vector, b: Vector) -> [Vector; 2] {
    [lanes(|lane| a[lane] + b[lane]), lanes(|lane| a[lane] - b[lane])]
}

impl Modulus {
    #[inline(always)]
    fn scaled(self, a: Vector, factor: f64) -> Vector {
        lanes(
            #[inline(always)]
            |lane| self.mul(a[lane], factor),
        )
    }

    #[inline(always)]
    fn reduced(self, a: Vector) -> Vector {
        lanes(
            #[inline(always)]
            |lane| self.reduce(a[lane]),
        )
    }

    /// The product modulo x^8 - constant.
    #[inline(always)]
    fn leaf_product(self, a: Vector, b: Vector, constant: f64) -> Vector {
        let (a, b) = (self.reduced(a), self.reduced(b));
        let (rotations, mut sum) = ([self.scaled(b, constant), b], [0.0; WIDTH]);
        for (power, factor) in a.into_iter().enumerate() {
            let term = self.scaled(lanes(|lane| rotations.as_flattened()[WIDTH - power + lane]), factor);
            sum = lanes(|lane| sum[lane] + term[lane]);
        }
        self.reduced(sum)
    }
}

impl Transform<'_> {
    /// Two levels down. Entries stay within 2.5p.
    #[inline(always)]
    fn split(&self, block: &mut [Vector], node: usize) {
        let (modulus, [root, left, right]) =
            (self.modulus, [node, 2 * node, 2 * node + 1].map(|at| self.roots[0][at]));
        for [a, b, c, d] in quarters(block) {
            let [low, high] = sum_and_difference(modulus.reduced(*a), modulus.scaled(*c, root));
            let [next_low, next_high] = sum_and_difference(*b, modulus.scaled(*d, root));
            [*a, *b] = sum_and_difference(low, modulus.scaled(next_low, left));
            [*c, *d] = sum_and_difference(high, modulus.scaled(next_high, right));
            keep_scalar();
        }
    }

    /// Two levels up, but for a factor of 4. Entries stay within 1.7p.
    #[inline(always)]
    fn join(&self, block: &mut [Vector], node: usize) {
        let (modulus, [root, left, right]) =
            (self.modulus, [node, 2 * node, 2 * node + 1].map(|at| self.roots[1][at]));
        for [a, b, c, d] in quarters(block) {
            let ([low, next_low], [high, next_high]) =
                (sum_and_difference(*a, *b), sum_and_difference(*c, *d));
            let [first, third] = sum_and_difference(low, high);
            let [second, fourth] =
                sum_and_difference(modulus.scaled(next_low, left), modulus.scaled(next_high, right));
            (*a, *b, *c, *d) =
                (modulus.reduced(first), second, modulus.scaled(third, root), modulus.scaled(fourth, root));
            keep_scalar();
        }
    }

    /// [`Self::multiply`] without recursion.
    #[inline(always)]
    fn multiply_cached(&self, a: &mut [Vector], b: &mut [Vector], node: usize) {
        let (count, levels) = (a.len(), a.len().ilog2() / 2);
        for factor in [&mut *a, &mut *b] {
            for level in 0..levels {
                for (index, block) in factor.chunks_exact_mut(count >> (2 * level)).enumerate() {
                    self.split(block, (node << (2 * level)) + index);
                }
            }
        }
        for (index, a) in a.iter_mut().enumerate() {
            let leaf = node * count + index;
            let root = self.roots[0][leaf / 2];
            *a = self.modulus.leaf_product(
                *a,
                *b.get(index).unwrap_or(a),
                if leaf.is_multiple_of(2) { root } else { -root },
            );
            keep_scalar();
        }
        for level in (0..levels).rev() {
            for (index, block) in a.chunks_exact_mut(count >> (2 * level)).enumerate() {
                self.join(block, (node << (2 * level)) + index);
            }
        }
    }

    /// Multiplies `a` by `b` at a node, and by the number of vectors, which is a power of 4. Squares if `b` is empty.
    fn multiply(&self, a: &mut [Vector], b: &mut [Vector], node: usize) -> Result<()> {
        self.context.check()?;
        let instructions = self.context.instructions();
        if a.len() <= CACHED {
            vectorized(
                instructions,
                #[inline(always)]
                || self.multiply_cached(a, b, node),
            );
            return Ok(());
        }
        for factor in [&mut *a, &mut *b] {
            vectorized(
                instructions,
                #[inline(always)]
                || self.split(factor, node),
            );
        }
        let mut others = b.chunks_mut(a.len() / 4);
        for (index, quarter) in a.chunks_mut(a.len() / 4).enumerate() {
            self.multiply(quarter, others.next().unwrap_or_default(), 4 * node + index)?;
        }
        vectorized(
            instructions,
            #[inline(always)]
            || self.join(a, node),
        );
        Ok(())
    }

    /// As [`Self::multiply`], modulo x^n - 1 for any power of 2.
    fn multiply_cyclic(&self, a: &mut [Vector], b: &mut [Vector]) -> Result<()> {
        if a.len().ilog2().is_multiple_of(2) {
            return self.multiply(a, b, 0);
        }
        let halve = |factor: &mut [Vector]| {
            let middle = factor.len() * WIDTH / 2;
            let (low, high) = factor.as_flattened_mut().split_at_mut(middle);
            low.iter_mut().zip(high).for_each(|(a, b)| (*a, *b) = (*a + *b, *a - *b));
        };
        halve(a);
        halve(b);
        let ((a_low, a_high), (b_low, b_high)) = (a.split_at_mut(a.len() / 2), b.split_at_mut(b.len() / 2));
        self.multiply(a_low, b_low, 0)?;
        self.multiply(a_high, b_high, 1)?;
        halve(a);
        Ok(())
    }
}

/// Keeps the compiler from vectorising across the turns of a loop, whose body is made of vectors already.
#[inline(always)]
fn keep_scalar() {
    std::hint::black_box(());
}

/// The roots of so many nodes, from roots of unity of the orders 4, 8 and so on.
fn node_roots(modulus: Modulus, unity: &[f64], count: usize, context: &Context) -> Vec<f64> {
    let mut roots = vec![1.0; count];
    vectorized(
        context.instructions(),
        #[inline(always)]
        || {
            for (level, &step) in unity.iter().enumerate().take(count.ilog2() as usize) {
                let (known, next) = roots.split_at_mut(1 << level);
                for (root, &earlier) in next.iter_mut().zip(&*known) {
                    *root = modulus.reduce(modulus.mul(earlier, step));
                }
            }
        },
    );
    roots
}

/// The coefficients of a product modulo the prime, each within p/2. Neither factor is empty. If they are the
/// same slice, it is transformed once.
pub fn product(f: &[i64], g: &[i64], prime: &Prime, context: &Context) -> Result<Vec<f64>> {
    let (length, modulus) = (f.len() + g.len() - 1, prime.modulus);
    // A few coefficients beyond a power of 2 wrap around, and a short product tells what they were.
    let half = length.next_power_of_two() / 2;
    let wraps = half >= CACHED && length - half <= half / 4 && f.len().max(g.len()) <= half;
    let size = if wraps { half } else { length.next_power_of_two().max(4 * WIDTH) };
    let residues = |f: &[i64]| {
        let mut residues = vec![0.0; size + WIDTH];
        // Vectors that lie across two cache lines are much slower.
        let start = residues.as_ptr().align_offset(size_of::<Vector>()).min(WIDTH);
        vectorized(
            context.instructions(),
            #[inline(always)]
            || {
                for (residue, &a) in residues[start..].iter_mut().zip(f) {
                    *residue = modulus.of_word(a);
                }
            },
        );
        (residues, start..start + size)
    };
    let ((mut a, own), (mut b, other)) =
        (residues(f), if std::ptr::eq(f, g) { (Vec::new(), 0..0) } else { residues(g) });
    let roots = prime.roots.each_ref().map(|unity| node_roots(modulus, unity, size / WIDTH / 2, context));
    Transform { modulus, roots, context }
        .multiply_cyclic(a[own.clone()].as_chunks_mut().0, b[other].as_chunks_mut().0)?;
    drop(b);
    a.copy_within(own.start..own.start + size.min(length), 0);
    a.truncate(size.min(length));
    let scale = -((modulus.p - 1.0) / (size / WIDTH) as f64);
    vectorized(
        context.instructions(),
        #[inline(always)]
        || {
            for a in &mut a {
                *a = modulus.reduce(modulus.mul(*a, scale));
            }
        },
    );
    if wraps {
        let excess = length - size;
        let top = product(&f[f.len() - excess..], &g[g.len() - excess..], prime, context)?;
        for (low, &high) in a.iter_mut().zip(&top[excess - 1..]) {
            let difference = *low - high;
            *low = difference
                - if difference.abs() > modulus.p / 2.0 { modulus.p.copysign(difference) } else { 0.0 };
        }
        a.extend_from_slice(&top[excess - 1..]);
    }
    Ok(a)
}
