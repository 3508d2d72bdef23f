//! Chinese remaindering by a product tree, with a running common denominator.

use super::multiprecision::{Int, Nat};
use super::reconstruction::reconstruct;
use super::{Domain, Field, SmallPrime};

/// Up to this many primes, a table of cofactors beats splitting further.
const LEAF: usize = 64;
/// Every lift uses at least so many of the first primes, if it has them.
pub const ALWAYS_USED: usize = 16;

/// The product of some primes, and what combines residues modulo them.
struct ProductTree {
    product: Nat,
    primes: usize,
    node: Node,
}

enum Node {
    /// For each 64-bit limb in turn, that limb of the product over each prime.
    Leaf(Vec<u64>),
    Halves(Box<[ProductTree; 2]>),
}

impl ProductTree {
    fn new(primes: &[SmallPrime]) -> Self {
        if primes.len() > LEAF {
            let (left, right) = primes.split_at(primes.len() / 2);
            let halves = [Self::new(left), Self::new(right)];
            return Self {
                product: &halves[0].product * &halves[1].product,
                primes: primes.len(),
                node: Node::Halves(Box::new(halves)),
            };
        }
        let product: Nat = primes.iter().map(|prime| Nat::from(prime.modulus())).product();
        let mut table = vec![0; (31 * primes.len()).div_ceil(64) * primes.len()];
        for (index, prime) in primes.iter().enumerate() {
            for (limb, bytes) in (&product / prime.modulus()).to_le_bytes().chunks(8).enumerate() {
                table[limb * primes.len() + index] =
                    bytes.iter().rfold(0, |limb, &byte| limb << 8 | u64::from(byte));
            }
        }
        Self { product, primes: primes.len(), node: Node::Leaf(table) }
    }

    /// Appends, for each prime, `factor` times the product of the others, modulo that prime.
    fn cofactors(&self, primes: &[SmallPrime], factor: &Nat, out: &mut Vec<i32>) {
        match &self.node {
            Node::Leaf(_) => {
                let residue = |n: &Nat, prime: &SmallPrime| prime.reduce((n % prime.modulus()).into());
                out.extend(primes.iter().map(|prime| {
                    prime.mul(&residue(factor, prime), &residue(&(&self.product / prime.modulus()), prime))
                }));
            }
            Node::Halves(halves) => {
                let [left, right] = &**halves;
                left.cofactors(&primes[..left.primes], &(factor * &right.product % &left.product), out);
                right.cofactors(&primes[left.primes..], &(factor * &left.product % &right.product), out);
            }
        }
    }

    /// The sum of each digit times the product of the other primes.
    fn combine(&self, digits: &[u32]) -> Nat {
        match &self.node {
            Node::Leaf(table) => {
                let (mut limbs, mut carry) = ([0u64; LEAF / 2 + 1], 0u128);
                for (limb, column) in limbs.iter_mut().zip(table.chunks_exact(self.primes)) {
                    carry += column
                        .iter()
                        .zip(digits)
                        .map(|(&word, &digit)| u128::from(word) * u128::from(digit))
                        .sum::<u128>();
                    (*limb, carry) = ((carry as u64).to_le(), carry >> 64);
                }
                let used = table.len() / self.primes;
                limbs[used] = (carry as u64).to_le();
                Nat::from_le_bytes(bytemuck::cast_slice(&limbs[..=used]))
            }
            Node::Halves(halves) => {
                let [left, right] = &**halves;
                left.combine(&digits[..left.primes]) * &right.product
                    + right.combine(&digits[left.primes..]) * &left.product
            }
        }
    }
}

/// Combines residues modulo the first so many primes.
struct Combiner {
    tree: ProductTree,
    /// For each prime, the inverse of the product of the others.
    weights: Vec<i32>,
}

impl Combiner {
    fn new(primes: &[SmallPrime]) -> Self {
        let (tree, mut weights) = (ProductTree::new(primes), Vec::with_capacity(primes.len()));
        tree.cofactors(primes, &Nat::ONE, &mut weights);
        weights.iter_mut().zip(primes).for_each(|(weight, prime)| *weight = prime.inverse(weight));
        Self { tree, weights }
    }
}

/// The coefficients of a polynomial, over one denominator and not yet in lowest terms.
///
/// They have the given residues modulo each prime used that does not divide the denominator.
pub struct Lifted {
    pub numerators: Vec<Int>,
    pub denominator: Nat,
}

/// Recovers rationals from their residues modulo distinct primes.
pub struct Lifter<'a> {
    primes: &'a [SmallPrime],
    all: Combiner,
    /// Once the denominator is known, a numerator needs about half the primes.
    half: Option<Combiner>,
}

impl<'a> Lifter<'a> {
    pub fn new(primes: &'a [SmallPrime]) -> Self {
        let half = (primes.len() >= 24)
            .then(|| Combiner::new(&primes[..ALWAYS_USED.max(primes.len() * 17 / 32 + 4)]));
        Self { primes, all: Combiner::new(primes), half }
    }

    /// From a list of residues for each prime; `None` if the primes are too few.
    ///
    /// The coefficients share most of their denominators. Each is first multiplied by those found
    /// so far, and then is usually an integer, which needs no reconstruction.
    pub fn lift(&self, residues: &[Vec<i32>]) -> Option<Lifted> {
        // The residues of the denominator so far.
        let mut scales = vec![1; self.primes.len()];
        let (mut scaled, mut digits) = (Vec::new(), Vec::new());
        let (mut numerators, mut growth) = (Vec::with_capacity(residues[0].len()), Vec::new());
        let mut half_failures = 0;
        for term in 0..residues[0].len() {
            scaled.clear();
            let mut attempt = |combiner: &Combiner, denominator_bits: usize| {
                let known = scaled.len();
                let primes = self.primes[..combiner.weights.len()].iter();
                scaled.extend(
                    primes
                        .clone()
                        .zip(&scales)
                        .zip(residues)
                        .skip(known)
                        .map(|((prime, scale), residues)| prime.mul(scale, &residues[term])),
                );
                digits.clear();
                digits.extend(
                    primes
                        .zip(&combiner.weights)
                        .zip(&scaled)
                        .map(|((prime, weight), value)| prime.unsigned(prime.mul(weight, value))),
                );
                reconstruct(
                    combiner.tree.combine(&digits) % &combiner.tree.product,
                    &combiner.tree.product,
                    denominator_bits,
                )
            };
            let half = self.half.as_ref().filter(|_| half_failures < 4 + term / 2);
            let (numerator, factor) = half.and_then(|half| attempt(half, 128)).or_else(|| {
                half_failures += usize::from(half.is_some());
                attempt(&self.all, usize::MAX)
            })?;
            if !factor.is_one() {
                self.primes.iter().zip(&mut scales).for_each(|(prime, scale)| {
                    *scale = prime.mul(scale, &prime.reduce((&factor % prime.modulus()).into()))
                });
                growth.push((term, factor));
            }
            numerators.push(numerator);
        }
        // Each numerator still lacks the factors that the denominator gained after it.
        let mut denominator = Nat::ONE;
        while let Some((end, factor)) = growth.pop() {
            denominator *= factor;
            numerators[growth.last().map_or(0, |&(start, _)| start)..end]
                .iter_mut()
                .for_each(|numerator| *numerator *= &denominator);
        }
        Some(Lifted { numerators, denominator })
    }
}
