//! Chinese remaindering by a product tree, and the way back to residues.

use super::multiprecision::{Int, Nat, Sign, Word};
use super::{Domain, Field, SmallPrime};

/// Up to this many primes, a table of cofactors beats splitting further.
const LEAF: usize = 64;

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

/// Combines residues modulo distinct primes.
pub struct Combiner<'a> {
    primes: &'a [SmallPrime],
    tree: ProductTree,
    /// For each prime, the inverse of the product of the others.
    weights: Vec<i32>,
}

impl<'a> Combiner<'a> {
    pub fn new(primes: &'a [SmallPrime]) -> Self {
        let (tree, mut weights) = (ProductTree::new(primes), Vec::with_capacity(primes.len()));
        tree.cofactors(primes, &Nat::ONE, &mut weights);
        weights.iter_mut().zip(primes).for_each(|(weight, prime)| *weight = prime.inverse(weight));
        Self { primes, tree, weights }
    }

    pub fn primes(&self) -> &[SmallPrime] {
        self.primes
    }

    pub fn weights(&self) -> &[i32] {
        &self.weights
    }

    pub fn modulus(&self) -> &Nat {
        &self.tree.product
    }

    /// The least number with a given residue for each prime. `digits` is room to work in.
    #[inline]
    pub fn combine(&self, residues: &[i32], digits: &mut Vec<u32>) -> Nat {
        let weighted = self.primes.iter().zip(&self.weights).zip(residues);
        digits.clear();
        digits.extend(weighted.map(|((prime, weight), value)| prime.unsigned(prime.mul(weight, value))));
        self.tree.combine(digits) % self.modulus()
    }

    /// As [`Self::combine`], but the number of least size.
    pub fn combine_balanced(&self, residues: &[i32], digits: &mut Vec<u32>) -> Int {
        let number = self.combine(residues, digits);
        if &number << 1 > *self.modulus() { Int::from(number) - self.modulus() } else { number.into() }
    }
}

/// Reduces many long integers modulo one prime, by products with the powers of the radix and without division.
pub struct IntegerResidues {
    field: SmallPrime,
    powers: Vec<u32>,
}

impl IntegerResidues {
    pub fn new(field: SmallPrime) -> Self {
        Self { field, powers: vec![1] }
    }

    pub fn of_all(field: SmallPrime, integers: &[Int]) -> Vec<i32> {
        // A few integers, or short ones, do not repay the powers.
        let (mut residues, are_few) = (Self::new(field), integers.len() <= 4);
        integers
            .iter()
            .map(
                |n| {
                    if are_few || n.as_sign_words().1.len() <= 2 {
                        field.residue_of(n)
                    } else {
                        residues.of(n)
                    }
                },
            )
            .collect()
    }

    pub fn of(&mut self, n: &Int) -> i32 {
        let ((sign, words), p) = (n.as_sign_words(), u128::from(self.field.modulus()));
        while let Some(&last) = self.powers.last().filter(|_| self.powers.len() < words.len()) {
            self.powers.push(((u128::from(last) << Word::BITS) % p) as u32);
        }
        let sum: u128 =
            words.iter().zip(&self.powers).map(|(&word, &power)| u128::from(word) * u128::from(power)).sum();
        let residue = (sum % p) as i64;
        self.field.reduce(if sign == Sign::Negative { -residue } else { residue })
    }
}

#[test]
fn residues_by_powers_match_division() {
    let field = SmallPrime::new(2_147_483_629);
    let mut residues = IntegerResidues::new(field);
    for exponent in [0, 1, 41, 900, 77, 1280, 1290, 5000] {
        let n = Int::from(-3).pow(exponent) - Int::ONE;
        assert_eq!(
            [residues.of(&n), field.residue_of(&n)],
            [field.reduce(&n % i64::from(field.modulus())); 2]
        );
    }
}
