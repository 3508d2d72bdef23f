//! Determinants of numbers: over a field by Crout's factorisation, and over the integers by primes.

use crate::algebra::number::crt::{Combiner, IntegerResidues};
use crate::algebra::number::multiprecision::{BitTest, Gcd, Int, Nat, UnsignedAbs};
use crate::algebra::number::primes::descending_primes;
use crate::algebra::number::reconstruction::reconstruct;
use crate::algebra::number::{DenseField, Domain, Field, SmallPrime, VectorArithmetic};
use crate::error::Result;
use crate::runtime::{Context, Gather, Random};

/// From this size on, a solution by lifting costs less than the primes that it saves.
const LIFTING_SIZE: usize = 24;
/// Smaller matrices are done before a second thread wakes.
const THREADED_SIZE: usize = 32;
/// The solution is lifted so many bits beyond its bound.
const SPARE_BITS: usize = 64;

/// A matrix with its rows in another order, as a lower triangular one times an upper one with 1s on its diagonal.
struct Factors<E> {
    /// By rows. The diagonal holds the inverses of its entries.
    lower: Vec<E>,
    /// By columns.
    upper: Vec<E>,
    order: Vec<usize>,
    determinant: E,
}

/// Of a square matrix by rows; `None` if it is singular. Each entry is one dot product, and so reduced once.
fn factors<F: DenseField>(
    field: &F,
    mut lower: Vec<F::Element>,
    context: &Context,
) -> Result<Option<Factors<F::Element>>> {
    let (size, dot) = (lower.len().isqrt(), field.dot_product(context.instructions()));
    let (mut upper, mut order, mut determinant) =
        (vec![field.zero(); lower.len()], Vec::from_iter(0..size), field.one());
    let rest = |row: &[F::Element], column: &[F::Element], at: usize| match column {
        [] => row[at].clone(),
        _ => field.add(&row[at], &field.neg(&dot(row, column))),
    };
    for step in 0..size {
        context.check()?;
        for row in lower.chunks_exact_mut(size).skip(step) {
            row[step] = rest(row, &upper[step * size..][..step], step);
        }
        let Some(pivot) = (step..size).find(|row| !field.is_zero(&lower[row * size + step])) else {
            return Ok(None);
        };
        if pivot > step {
            (0..size).for_each(|column| lower.swap(step * size + column, pivot * size + column));
            order.swap(step, pivot);
            determinant = field.neg(&determinant);
        }
        let row = &mut lower[step * size..][..size];
        (determinant, row[step]) = (field.mul(&determinant, &row[step]), field.inverse(&row[step]));
        for (at, column) in upper.chunks_exact_mut(size).enumerate().skip(step + 1) {
            column[step] = field.mul(&rest(row, &column[..step], at), &row[step]);
        }
    }
    Ok(Some(Factors { lower, upper, order, determinant }))
}

/// Of a square matrix by rows.
pub fn determinant<F: DenseField>(
    field: &F,
    entries: Vec<F::Element>,
    context: &Context,
) -> Result<F::Element> {
    Ok(factors(field, entries, context)?.map_or_else(|| field.zero(), |factors| factors.determinant))
}

impl Factors<i32> {
    fn solve(&self, field: &SmallPrime, side: &[i32], context: &Context) -> Vec<i32> {
        let (size, mut solution) = (side.len(), Vec::new());
        let (dot, subtract) =
            (field.dot_product(context.instructions()), field.row_subtraction(context.instructions()));
        for (step, row) in self.lower.chunks_exact(size).enumerate() {
            solution.push(field.mul(&field.add(&side[self.order[step]], &-dot(row, &solution)), &row[step]));
        }
        for (step, column) in self.upper.chunks_exact(size).enumerate().rev() {
            let (earlier, own) = solution.split_at_mut(step);
            subtract(earlier, &column[..step], &own[0]);
        }
        solution
    }
}

/// The denominator of an entry in the solution of a random system, which is mostly nearly all of the determinant
/// (Abbott, Bronstein and Mulders, 1999). It comes from Dixon's lifting (1982). No row is zero, and `bits` bounds
/// the product of their lengths.
fn divisor(entries: &[i64], bits: usize, context: &Context) -> Result<Nat> {
    let (size, mut random) = (entries.len().isqrt(), Random::new(0));
    let field = SmallPrime::new(descending_primes().next().expect("there are primes"));
    let p = i128::from(field.modulus());
    let images = |numbers: &mut dyn Iterator<Item = i128>| {
        numbers.map(|a| field.centre((a % p) as i32)).gather::<Vec<_>>()
    };
    let Some(factors) = factors(&field, images(&mut entries.iter().map(|&a| a.into())), context)? else {
        return Ok(Nat::ONE);
    };
    // A side of 1s and -1s makes each row of Cramer's matrices longer by at most the root of 2.
    let mut side: Vec<i128> = (0..size).map(|_| 2 * i128::from(random.below(2)) - 1).gather();
    let (mut sum, mut modulus, fraction_bits) = (Int::ZERO, Nat::ONE, 2 * bits + size.div_ceil(2) + 2);
    while modulus.bit_len() < fraction_bits + SPARE_BITS {
        context.check()?;
        let digits = factors.solve(&field, &images(&mut side.iter().copied()), context);
        for (rest, row) in side.iter_mut().zip(entries.chunks_exact(size)) {
            *rest = (*rest
                - row.iter().zip(&digits).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum::<i128>())
                / p;
        }
        sum += Int::from(digits[0]) * &modulus;
        modulus *= field.modulus();
    }
    let residue = if sum < Int::ZERO { sum + &modulus } else { sum }.unsigned_abs();
    // Within Cramer's bounds, only one fraction has this residue.
    let is_within = |(numerator, denominator): &(Int, Nat)| {
        numerator.bit_len() <= fraction_bits - bits && denominator.bit_len() <= bits + 1
    };
    let fraction = reconstruct(residue, &modulus, SPARE_BITS / 2, bits + 1).filter(is_within);
    Ok(fraction.map_or(Nat::ONE, |(numerator, denominator)| &denominator / numerator.gcd(&denominator)))
}

/// More than the bits of the Euclidean length of a row; minus infinity for zero.
pub fn length_bits(row: &[Int]) -> f64 {
    let square: Nat = row.iter().map(Int::sqr).sum();
    let dropped = square.bit_len().saturating_sub(50);
    (((square >> dropped).to_f64().value() + f64::from(u8::from(dropped > 0))).log2() + dropped as f64) / 2.0
        + 1e-6
}

/// Primes that do not divide `avoided`, and tell apart the numbers of so many bits and either sign.
pub fn primes_for(bits: f64, avoided: &Nat) -> Vec<SmallPrime> {
    let mut missing = bits.max(0.0) + 1.01;
    let is_needed = |&p: &u32| {
        missing -= f64::from(p).log2();
        missing + f64::from(p).log2() > 0.0
    };
    descending_primes().filter(|&p| avoided % p != 0).take_while(is_needed).map(SmallPrime::new).gather()
}

/// Of a square matrix by rows. The primes go up to Hadamard's bound, so nothing is left to chance.
pub fn integer_determinant(entries: &[Int], context: &Context) -> Result<Int> {
    let size = entries.len().isqrt();
    let bits: f64 = entries.chunks(size).map(length_bits).sum();
    if bits < 0.0 {
        return Ok(Int::ZERO);
    }
    let divisor = match entries.iter().map(|a| i64::try_from(a).ok()).gather::<Option<Vec<_>>>() {
        Some(words) if size >= LIFTING_SIZE => divisor(&words, bits.ceil() as usize, context)?,
        _ => Nat::ONE,
    };
    let (primes, divisor) = (primes_for(bits - (divisor.bit_len() - 1) as f64, &divisor), Int::from(divisor));
    let residues = context.map(size >= THREADED_SIZE, &primes, |&field| {
        let image = determinant(&field, IntegerResidues::of_all(field, entries), context)?;
        Ok(field.div(&image, &field.residue_of(&divisor)))
    })?;
    Ok(Combiner::new(&primes).combine_balanced(&residues, &mut Vec::new()) * divisor)
}

#[test]
fn determinants_are_those_of_triangular_factors() {
    let (mut random, context) = (Random::new(1), &Context::default());
    for (size, bits) in [1, 2, 5, LIFTING_SIZE - 1, LIFTING_SIZE, 40]
        .into_iter()
        .flat_map(|size| [1, 3, 28, 40].map(|bits| (size, bits)))
    {
        let mut entry = |is_present: bool| {
            Int::from(if is_present { random.below(2 << bits) as i64 - (1 << bits) } else { 0 })
        };
        let [lower, upper]: [Vec<Int>; 2] =
            [(); 2].map(|()| (0..size * size).map(|at| entry(at % size <= at / size)).collect());
        let product =
            |at: usize| (0..size).map(|k| &lower[at / size * size + k] * &upper[at % size * size + k]).sum();
        let mut entries: Vec<Int> = (0..size * size).map(product).collect();
        let expected: Int = (0..size).map(|k| &lower[k * size + k] * &upper[k * size + k]).product();
        assert_eq!(integer_determinant(&entries, context).unwrap(), expected);
        if size > 1 {
            (0..size).for_each(|column| entries.swap(column, (size - 1) * size + column));
            assert_eq!(integer_determinant(&entries, context).unwrap(), -expected);
        }
    }
}
