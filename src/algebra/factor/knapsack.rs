//! Factors in one variable over the integers, with van Hoeij's recombination (2002).
//!
//! A true factor g is a product of factors modulo p^k, and f g'/g is the sum of what those give.
//! Its coefficients are far smaller than p^k, so the vector of 0s and 1s that picks g is short in a
//! lattice. Invariant: the rows span every such vector.

use super::{hensel, lattice};
use crate::algebra::number::multiprecision::{BitTest, Gcd, Int, Nat};
use crate::algebra::number::primes::{is_small_prime, random_prime};
use crate::algebra::number::{Ints, PrimePower, SmallPrime};
use crate::algebra::univariate::{Dense, DistinctDegrees, Univariate, image, primitive_part};
use crate::error::Result;
use crate::runtime::{Context, Gather, Random, SharedSort};

/// The bits of each column that the lattice gains.
const WINDOW: usize = 30;
/// A few primes prove most polynomials irreducible by degrees alone, and each costs a factorisation.
const PRIMES_TRIED: usize = 3;
/// Below this, a product of polynomials takes one transform, and a power of x half the squarings.
const SMALL_PRIMES: u64 = 1 << 15;

/// The irreducible factors, primitive and up to sign. `None` if `f` seems to have a repeated one.
///
/// A polynomial in x^k is factored as one in x, and k is put back a prime at a time.
pub fn factors(f: &[Int], random: &mut Random, context: &Context) -> Result<Option<Vec<Vec<Int>>>> {
    let stride = (0..f.len()).filter(|&power| !f[power].is_zero()).fold(0, num_integer::gcd);
    let Some(prime) = (2..=stride).find(|&prime| stride.is_multiple_of(prime)) else {
        return by_lifting(f, random, context);
    };
    let Some(deflated) = factors(&f.iter().step_by(prime).cloned().gather::<Vec<_>>(), random, context)?
    else {
        return Ok(None);
    };
    let mut all = Vec::new();
    for g in deflated {
        let mut inflated = vec![Int::ZERO; (g.len() - 1) * prime + 1];
        inflated.iter_mut().step_by(prime).zip(g).for_each(|(slot, a)| *slot = a);
        let Some(mut parts) = by_lifting(&inflated, random, context)? else { return Ok(None) };
        all.append(&mut parts);
    }
    Ok(Some(all))
}

fn by_lifting(f: &[Int], random: &mut Random, context: &Context) -> Result<Option<Vec<Vec<Int>>>> {
    let degree = f.len() - 1;
    // The degrees that a factor can have, in bits.
    let (mut possible, mut splits) = (Nat::ones(degree + 1), Vec::new());
    // All the small primes may divide the discriminant.
    for tried in 0..2 * PRIMES_TRIED {
        if splits.len() == PRIMES_TRIED {
            break;
        }
        let small =
            ((SMALL_PRIMES / 2 + random.below(SMALL_PRIMES / 4)) as u32..).find(|&n| is_small_prime(n));
        let field =
            SmallPrime::new(small.filter(|_| tried < PRIMES_TRIED).unwrap_or_else(|| random_prime(random)));
        let (univariate, image) = (Univariate { field: &field, context }, image(f, field));
        if image[degree] == 0 || !univariate.is_separable(&image)? {
            continue;
        }
        let split = DistinctDegrees::new(univariate, &image)?;
        possible &= split.degrees().fold(Nat::ONE, |sums, degree| (&sums << degree) | sums);
        if possible.count_ones() <= 2 {
            return Ok(Some(vec![primitive_part(f.to_vec())]));
        }
        splits.push((field, split));
    }
    let Some((field, split)) = splits.iter().min_by_key(|(_, split)| split.degrees().count()) else {
        return Ok(None);
    };
    let local = split.factors(Univariate { field, context }, random)?;
    let norm_bits = f.iter().map(BitTest::bit_len).fold(0, usize::max) + f.len().bit_len() + 1;
    let mut knapsack = Knapsack::new(local.len());
    // Factors are mostly far below their bound, and few local ones need few columns.
    let mut bits = degree.min(2 * local.len()) + norm_bits + 3 * WINDOW;
    loop {
        let (modulo, lifted) =
            hensel::lift(f, &local, *field, bits / field.modulus().ilog2() as usize + 1, context)?;
        let lifting =
            Lifting { f: f.iter().map(|a| modulo.reduce_signed(a)).gather(), modulo, lifted, norm_bits };
        if let Some(factors) = lifting.recombine(f, &mut knapsack, context)? {
            return Ok(Some(factors));
        }
        bits *= 2;
    }
}

struct Lifting {
    modulo: PrimePower,
    f: Dense<PrimePower>,
    lifted: Vec<Dense<PrimePower>>,
    /// More than those of the Euclidean norm of f.
    norm_bits: usize,
}

impl Lifting {
    /// `None` if this precision does not suffice.
    fn recombine(
        &self,
        f: &[Int],
        knapsack: &mut Knapsack,
        context: &Context,
    ) -> Result<Option<Vec<Vec<Int>>>> {
        let (modulo, degree) = (&self.modulo, f.len() - 1);
        if let Some(factors) = self.products(f, &knapsack.classes(), context) {
            return Ok(Some(factors));
        }
        let (mut known, mut derivatives) = (0, Vec::new());
        // Each root adds f / (x - root), whose Mahler measure is at most that of f.
        let mut binomial_bits = 0.0;
        for distance in 0..degree.div_ceil(2) {
            if distance == known {
                known = 4 * known + 4;
                derivatives = self
                    .lifted
                    .iter()
                    .map(|g| self.logarithmic_ends(g, known, context))
                    .gather::<Result<_>>()?;
            }
            let bound_bits = self.norm_bits + degree.bit_len() + binomial_bits as usize + 2;
            binomial_bits += ((degree - 1 - distance) as f64 / (distance + 1) as f64).log2();
            let spare = modulo.modulus.bit_len().saturating_sub(bound_bits + WINDOW + 1);
            for (power, shift) in (0..spare)
                .step_by(WINDOW - 6)
                .flat_map(|shift| [(degree - 1 - distance, shift), (distance, shift)])
            {
                let fraction = |derivative: &Dense<PrimePower>| {
                    let digits = (((derivative.get(power).unwrap_or(&Nat::ZERO) << shift) % &modulo.modulus)
                        << (WINDOW + 16))
                        / &modulo.modulus;
                    digits.to_f64().value() / 65536.0
                };
                if knapsack.add_column(&derivatives.iter().map(fraction).gather::<Vec<_>>(), context)?
                    && let Some(factors) = self.products(f, &knapsack.classes(), context)
                {
                    return Ok(Some(factors));
                }
            }
        }
        Ok(None)
    }

    /// The product f g'/g, of which at least so many terms at each end are right.
    fn logarithmic_ends(&self, g: &[Nat], count: usize, context: &Context) -> Result<Dense<PrimePower>> {
        context.check()?;
        let (univariate, f, length) =
            (Univariate { field: &self.modulo, context }, &self.f, count + g.len() - 1);
        let (derivative, reversed) =
            (univariate.derivative(g), |f: &[Nat]| f.iter().rev().cloned().gather::<Vec<_>>());
        if 2 * length >= f.len() || !(&g[0]).gcd(&self.modulo.modulus).is_one() {
            return Ok(univariate.mul(&univariate.div(f, g), &derivative));
        }
        let mut bottom = univariate.div(&reversed(&f[..length]), &reversed(g));
        bottom.resize(count, Nat::ZERO);
        let mut ends = univariate.mul(&reversed(&bottom), &derivative);
        ends.resize(f.len() - length, Nat::ZERO);
        ends.extend(univariate.mul(&univariate.div(&f[f.len() - length..], g), &derivative));
        Ok(ends)
    }

    /// The factors, if each class of lifted ones makes up a true one.
    fn products(&self, f: &[Int], classes: &[Vec<usize>], context: &Context) -> Option<Vec<Vec<Int>>> {
        let (modulo, lead) = (&self.modulo, &self.f[self.f.len() - 1..]);
        let product = |class: &[usize], length: usize| -> Option<Vec<Int>> {
            let factors =
                class.iter().map(|&index| &self.lifted[index][..length.min(self.lifted[index].len())]);
            let product = factors.fold(lead.to_vec(), |product, factor| {
                Univariate { field: modulo, context }.mul(&product, factor)
            });
            let product: Vec<Int> = product.into_iter().map(|a| modulo.balanced(a)).gather();
            product.iter().all(|a| a.bit_len() <= product.len() + self.norm_bits).then_some(product)
        };
        // The constant terms alone refute nearly all.
        classes.iter().try_for_each(|class| product(class, 1).map(drop))?;
        let factors: Vec<_> = classes
            .iter()
            .map(|class| product(class, usize::MAX).map(primitive_part))
            .gather::<Option<_>>()?;
        let (whole, expected) =
            (Univariate { field: &Ints, context }.product(&factors), primitive_part(f.to_vec()));
        (whole == expected || whole.into_iter().map(|a| -a).eq(expected)).then_some(factors)
    }
}

struct Knapsack {
    count: usize,
    /// The first `count` entries of a row are multiples of this, which is about the error of a column.
    scale: f64,
    rows: Vec<Vec<f64>>,
    /// No vector of a true factor has a larger square.
    bound: f64,
}

impl Knapsack {
    fn new(count: usize) -> Self {
        let scale = count.div_ceil(8) as f64;
        let rows =
            (0..count).map(|row| (0..count).map(|column| if row == column { scale } else { 0.0 }).gather());
        Self { count, scale, rows: rows.gather(), bound: scale * scale * count as f64 }
    }

    /// The sets of lifted factors that no row tells apart. Each true factor is a union of some.
    fn classes(&self) -> Vec<Vec<usize>> {
        let column = |index: &usize| self.rows.iter().map(|row| row[*index] as i64).gather::<Vec<_>>();
        let mut indices: Vec<usize> = (0..self.count).gather();
        indices.order_by_key(column);
        indices.chunk_by(|a, b| column(a) == column(b)).map(<[usize]>::to_vec).gather()
    }

    /// Takes in values whose sum over a true factor is within 1 of a multiple of 2^WINDOW. Tells
    /// whether that may have told anything new.
    fn add_column(&mut self, values: &[f64], context: &Context) -> Result<bool> {
        let period = 1i128 << WINDOW;
        let errors = |sign: f64| {
            values.iter().map(|value| (sign * (value - value.round())).max(0.0) + 1e-4).sum::<f64>()
        };
        let bound = self.bound + (1.0 + errors(1.0).max(errors(-1.0))).powi(2);
        let entry = |row: &Vec<f64>| {
            let sum: i128 = row
                .iter()
                .zip(values)
                .map(|(a, value)| (a / self.scale) as i128 * value.round() as i128)
                .sum();
            ((sum + period / 2).rem_euclid(period) - period / 2) as f64
        };
        let mut rows: Vec<Vec<f64>> = self.rows.iter().map(|row| [&row[..], &[entry(row)]].concat()).gather();
        if rows.iter().all(|row| row[row.len() - 1].powi(2) < 64.0 * bound) {
            return Ok(false);
        }
        rows.insert(0, [vec![0.0; self.rows[0].len()], vec![period as f64]].concat());
        let Some(lengths) = lattice::reduce(&mut rows, context)? else { return Ok(false) };
        // A vector that involves the last row is no shorter than that row's orthogonal part.
        let mut spare = lengths.iter().rev().take_while(|length| length.powi(2) > 1.25 * bound).count();
        if context.wants_proof() && spare > 0 {
            let squares = lattice::exact_squares(&rows, context)?;
            spare = squares
                .iter()
                .rev()
                .take(spare)
                .take_while(|&square| *square > Int::from(bound as u64 + 1))
                .count();
        }
        rows.truncate(rows.len() - spare);
        (self.rows, self.bound) = (rows, bound);
        Ok(true)
    }
}
