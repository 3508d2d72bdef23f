//! A simple extension of QQ or GF(p): the polynomials in one generator, modulo an irreducible one.
//!
//! This is the plain arithmetic, for any size. Long computations go to a [`WordField`] where they can.

use super::Univariate;
use super::integers::image;
use crate::algebra::linalg::RowField;
use crate::algebra::number::multiprecision::{
    BitTest, ConstDivisor, Gcd, Int, Nat, Sign, UnsignedAbs, from_int, to_int,
};
use crate::algebra::number::{
    BigPrime, DigitField, Domain, Field, FiniteField, FractionFree, Measured, MonicDivisors, Rationals,
    SmallPrime, VectorArithmetic, WordField, WordForm, Words,
};
use crate::runtime::{Context, Gather, Random};
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::ToPrimitive;
use std::fmt;
use std::sync::Arc;

/// The coefficients of the powers of the generator, its *digits*, of which the last is not zero. Modulo p they
/// are in `0..p`. Over QQ they stand over one denominator, in lowest terms.
#[derive(Clone, Debug, PartialEq)]
pub struct Algebraic {
    digits: Vec<Int>,
    denominator: Nat,
}

impl Default for Algebraic {
    fn default() -> Self {
        Self::integral(Vec::new())
    }
}

impl Algebraic {
    /// From digits that need no reduction.
    pub fn integral(mut digits: Vec<Int>) -> Self {
        digits.truncate(digits.iter().rposition(|digit| !digit.is_zero()).map_or(0, |last| last + 1));
        Self { digits, denominator: Nat::ONE }
    }

    pub fn numerators(&self) -> &[Int] {
        &self.digits
    }

    /// The digits modulo a prime; `None` if it divides the denominator.
    pub fn residues(&self, field: SmallPrime) -> Option<Vec<i32>> {
        let scale = field.exact_quotient(&1, &field.reduce((&self.denominator % field.modulus()).into()))?;
        Some(
            self.digits
                .iter()
                .map(|digit| field.mul(&field.reduce(digit % i64::from(field.modulus())), &scale))
                .gather(),
        )
    }
}

#[derive(Clone)]
pub struct ExtensionField(Arc<Definition>);

struct Definition {
    characteristic: BigInt,
    /// The characteristic, unless it is 0.
    prime: Option<(Int, ConstDivisor)>,
    /// Monic modulo p, and over QQ primitive with a positive lead.
    modulus: Vec<Int>,
    /// For Euclid's algorithm, which here is too short to interrupt.
    context: Context,
}

impl PartialEq for ExtensionField {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.0.characteristic == other.0.characteristic && self.0.modulus == other.0.modulus)
    }
}

impl fmt::Debug for ExtensionField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "characteristic {} modulo {:?}", self.0.characteristic, self.0.modulus)
    }
}

impl ExtensionField {
    /// The modulus must be monic and irreducible, and in characteristic p have integer coefficients.
    pub fn new(characteristic: BigInt, modulus: &[BigRational]) -> Self {
        let p = Some(to_int(&characteristic)).filter(|p| !p.is_zero());
        let prime = p.map(|p| (p.clone(), ConstDivisor::new(p.unsigned_abs())));
        let context = Context::default().with_threads(1);
        let mut definition = Definition { characteristic, prime, modulus: Vec::new(), context };
        definition.modulus = Rationals.clear(modulus).0.into_iter().map(|a| definition.residue(a)).gather();
        Self(Arc::new(definition))
    }

    /// GF(p) itself.
    pub fn prime_field(p: BigInt) -> Self {
        Self::new(p, &[Rationals.zero(), Rationals.one()])
    }

    pub fn over_small_prime(base: SmallPrime, modulus: &[i32]) -> Self {
        Self::new(
            base.modulus().into(),
            &modulus.iter().map(|&a| Rationals.integer(&a.into())).gather::<Vec<_>>(),
        )
    }

    pub fn degree(&self) -> usize {
        self.0.modulus.len() - 1
    }

    pub fn is_finite(&self) -> bool {
        self.0.prime.is_some()
    }

    pub fn modulus(&self) -> &[Int] {
        &self.0.modulus
    }

    /// The prime field, if that is one below 2^31.
    pub fn small_base(&self) -> Option<SmallPrime> {
        self.0.characteristic.to_i32().filter(|&p| p > 0).map(|p| SmallPrime::new(p as u32))
    }

    /// From at most as many digits as the degree. In characteristic p they must be integers.
    pub fn with_digits(&self, digits: &[BigRational]) -> Algebraic {
        let (digits, denominator) = Rationals.clear(digits);
        Algebraic {
            denominator: denominator.unsigned_abs(),
            ..Algebraic::integral(digits.into_iter().map(|a| self.0.residue(a)).gather())
        }
    }

    /// As [`Self::with_digits`], from centred residues.
    pub fn with_residues(&self, digits: &[i32]) -> Algebraic {
        Algebraic::integral(digits.iter().map(|&digit| self.0.residue(digit.into())).gather())
    }

    /// In characteristic p they lie between -p/2 and p/2.
    pub fn digits(&self, a: &Algebraic) -> Vec<BigRational> {
        let centred = |digit: &Int| match &self.0.prime {
            Some((p, _)) if digit << 1 > *p => digit - p,
            _ => digit.clone(),
        };
        Rationals.fractions(a.digits.iter().map(centred).gather(), &a.denominator.clone().into())
    }

    /// From any polynomial in the generator.
    pub fn reduced(&self, mut digits: Vec<Int>, mut denominator: Nat) -> Algebraic {
        let (degree, modulus) = (self.degree(), self.modulus());
        while digits.len() > degree {
            let top = self.0.residue(digits.pop().unwrap_or_default());
            if !modulus[degree].is_one() && !top.is_zero() {
                digits.iter_mut().for_each(|digit| *digit *= &modulus[degree]);
                denominator *= (&modulus[degree]).unsigned_abs();
            }
            let start = digits.len() - degree;
            let pairs = digits[start..].iter_mut().zip(modulus).filter(|(_, a)| !a.is_zero());
            pairs.for_each(|(digit, a)| *digit -= a * &top);
        }
        digits.iter_mut().for_each(|digit| *digit = self.0.residue(std::mem::take(digit)));
        let common =
            digits.iter().fold(
                denominator.clone(),
                |common, digit| if common.is_one() { common } else { common.gcd(digit) },
            );
        if !common.is_one() {
            digits.iter_mut().for_each(|digit| *digit /= &common);
            denominator /= common;
        }
        Algebraic { denominator, ..Algebraic::integral(digits) }
    }

    fn inverse_over<F: Field + VectorArithmetic>(&self, base: &F, a: &Algebraic) -> Vec<BigRational> {
        let [digits, modulus] = [&a.digits, &self.0.modulus]
            .map(|f| f.iter().map(|digit| base.integer(&from_int(digit.clone()))).gather::<Vec<_>>());
        let inverse = Univariate { field: base, context: &self.0.context }.inverse_mod(&digits, &modulus);
        inverse
            .expect("the modulus is irreducible")
            .iter()
            .filter_map(|digit| base.to_rational(digit))
            .gather()
    }

    fn power(&self, a: &Algebraic, exponent: &BigUint) -> Algebraic {
        (0..exponent.bits()).rev().fold(self.one(), |power, place| {
            let square = self.mul(&power, &power);
            if exponent.bit(place) { self.mul(&square, a) } else { square }
        })
    }
}

impl Definition {
    fn residue(&self, a: Int) -> Int {
        let Some((p, divisor)) = &self.prime else { return a };
        let rest = a % divisor;
        if rest.sign() == Sign::Negative { rest + p } else { rest }
    }
}

fn add_product(sum: &mut Vec<Int>, a: &[Int], b: &[Int]) {
    sum.resize(sum.len().max((a.len() + b.len()).saturating_sub(1)), Int::ZERO);
    for (power, a) in a.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
        sum[power..].iter_mut().zip(b).for_each(|(entry, b)| *entry += a * b);
    }
}

impl Domain for ExtensionField {
    type Element = Algebraic;

    fn zero(&self) -> Algebraic {
        Algebraic::default()
    }

    fn one(&self) -> Algebraic {
        Algebraic::integral(vec![Int::ONE])
    }

    fn is_zero(&self, a: &Algebraic) -> bool {
        a.digits.is_empty()
    }

    fn add(&self, a: &Algebraic, b: &Algebraic) -> Algebraic {
        let (common, mut sum) = ((&a.denominator).gcd(&b.denominator), Vec::new());
        let [for_b, for_a] = [a, b].map(|term| &term.denominator / &common);
        add_product(&mut sum, &[for_a.clone().into()], &a.digits);
        add_product(&mut sum, &[for_b.into()], &b.digits);
        self.reduced(sum, for_a * &a.denominator)
    }

    fn neg(&self, a: &Algebraic) -> Algebraic {
        Algebraic {
            digits: a.digits.iter().map(|digit| self.0.residue(-digit)).gather(),
            denominator: a.denominator.clone(),
        }
    }

    fn mul(&self, a: &Algebraic, b: &Algebraic) -> Algebraic {
        let mut product = Vec::new();
        add_product(&mut product, &a.digits, &b.digits);
        self.reduced(product, &a.denominator * &b.denominator)
    }

    fn div_rem(&self, a: &Algebraic, b: &Algebraic) -> (Algebraic, Algebraic) {
        (self.div(a, b), self.zero())
    }

    fn frobenius_root(&self, a: &Algebraic) -> Algebraic {
        (1..self.degree()).fold(a.clone(), |power, _| self.power(&power, self.0.characteristic.magnitude()))
    }

    fn cancels_up_to(&self, n: u32) -> bool {
        !self.is_finite() || self.0.characteristic > n.into()
    }

    fn integer(&self, n: &BigInt) -> Algebraic {
        Algebraic::integral(vec![self.0.residue(to_int(n))])
    }

    fn to_rational(&self, a: &Algebraic) -> Option<BigRational> {
        (a.digits.len() <= 1).then(|| self.digits(a).pop().unwrap_or_default())
    }
}

impl Field for ExtensionField {
    fn inverse(&self, a: &Algebraic) -> Algebraic {
        let of_numerator = match (&self.0.prime, self.small_base()) {
            _ if *a == self.one() => return self.one(),
            (Some((_, divisor)), _) if a.digits.len() == 1 => {
                let inverse = divisor
                    .reduce(a.digits[0].clone())
                    .inv()
                    .expect("a non-zero residue of a prime is a unit");
                return Algebraic::integral(vec![inverse.residue().into()]);
            }
            (_, Some(base)) => self.inverse_over(&base, a),
            (Some(_), None) => self.inverse_over(&BigPrime { modulus: self.0.characteristic.clone() }, a),
            (None, _) => self.inverse_over(&Rationals, a),
        };
        self.mul(&self.with_digits(&of_numerator), &Algebraic::integral(vec![a.denominator.clone().into()]))
    }
}

impl VectorArithmetic for ExtensionField {}

impl Measured for ExtensionField {
    fn characteristic(&self) -> BigInt {
        self.0.characteristic.clone()
    }

    /// The generator itself counts as much as a coefficient of the modulus, since its powers grow by that.
    fn bits(&self, a: &Algebraic) -> u64 {
        let of_generator =
            self.modulus().iter().map(|a| a.bit_len() + 1).max().filter(|_| a.digits.len() > 1);
        (a.digits.iter().map(Int::bit_len).sum::<usize>()
            + a.denominator.bit_len()
            + of_generator.unwrap_or(0)) as u64
    }

    fn grows(&self) -> bool {
        !self.is_finite()
    }
}

impl MonicDivisors for ExtensionField {
    /// A product also takes allocations and a gcd, which cost as much as some words.
    fn words(a: &Algebraic) -> usize {
        2 + a.digits.iter().map(|digit| digit.as_sign_words().1.len()).sum::<usize>()
    }
}

/// Only for a field that [is finite](ExtensionField::is_finite).
impl FiniteField for ExtensionField {
    fn size(&self) -> BigUint {
        self.0.characteristic.magnitude().pow(self.degree() as u32)
    }

    fn random(&self, random: &mut Random) -> Algebraic {
        Algebraic::integral(
            (0..self.degree())
                .map(|_| to_int(&random.below_big(self.0.characteristic.magnitude()).into()))
                .gather(),
        )
    }
}

/// Only for a field that [is finite](ExtensionField::is_finite).
impl RowField for ExtensionField {
    type Sum = Vec<Int>;

    fn subtraction(&self, factor: &Algebraic, _: usize) -> impl Fn(&mut Vec<Int>, &Algebraic) {
        let negated = self.neg(factor);
        move |sum, value| add_product(sum, &value.digits, &negated.digits)
    }

    fn residue(&self, sum: Vec<Int>) -> Algebraic {
        self.reduced(sum, Nat::ONE)
    }
}

impl WordForm for ExtensionField {
    fn word_field<const N: usize>(&self) -> Option<WordField<N>> {
        match self.small_base() {
            Some(base) => WordField::extension(base, &image(self.modulus(), base)),
            None if self.is_finite() && self.degree() == 1 => {
                WordField::prime(self.0.characteristic.magnitude())
            }
            None => None,
        }
    }

    fn to_words<const N: usize>(&self, field: &WordField<N>, a: &Algebraic) -> Words<N> {
        match self.small_base() {
            Some(base) => field.with_digits(&image(&a.digits, base)),
            None => a.digits.first().map_or(Words::ZERO, |digit| field.integer(&from_int(digit.clone()))),
        }
    }

    fn of_words<const N: usize>(&self, field: &WordField<N>, a: &Words<N>) -> Algebraic {
        if let WordField::Prime(_) = field {
            return self.integer(&field.residue_in_prime_field(a).unwrap_or_default().into());
        }
        let mut digits = Vec::with_capacity(self.degree());
        field.push_digits(a, &mut digits);
        self.with_residues(&digits)
    }
}

/// Only for a field that has a [small base](ExtensionField::small_base).
impl DigitField for ExtensionField {
    fn of_digits(&self, digits: &[i32]) -> Algebraic {
        self.with_residues(digits)
    }

    fn append_digits(&self, a: &Algebraic, digits: &mut Vec<i32>) {
        digits.extend(self.small_base().into_iter().flat_map(|base| image(&a.digits, base)));
    }
}
