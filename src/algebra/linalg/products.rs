//! The products of dense polynomials over each type of coefficients: by transforms, unless they are short.

use super::convolution::{Cut, IntegerProduct, product_modulo, product_modulo_word, transform_cost};
use crate::algebra::number::integer_form::{balanced, residue};
use crate::algebra::number::limbs::most_bits;
use crate::algebra::number::multiprecision::{ConstDivisor, Int, Nat, to_nat};
use crate::algebra::number::word_field::WidePrime;
use crate::algebra::number::{
    BigPrime, DigitField, Domain, IntegerForm, Ints, PrimePower, SmallPrime, VectorArithmetic, WordField,
    Words, convolution_by_dots,
};
use crate::error::Result;
use crate::runtime::{Context, Gather, Instructions};
use num_bigint::BigInt;

/// With a factor shorter than so many times the cost of a transform, plain products are faster: for residues in
/// vectors, and for integers.
const SHORT_RESIDUES: usize = 4;
const SHORT_INTEGERS: usize = 1;

/// A product takes too little time to need a way out, so it runs to its end.
fn to_the_end<T>(context: &Context, work: impl FnOnce(&Context) -> Result<T>) -> Option<T> {
    work(&context.with_own_cancellation()).ok()
}

fn is_long<E>(f: &[E], g: &[E], shortest: usize, context: &Context) -> bool {
    f.len().min(g.len()) >= shortest * transform_cost(context.instructions())
}

fn by_transforms<E: Send>(
    f: &[Int],
    g: &[Int],
    image: &(dyn Fn(Int) -> E + Sync),
    context: &Context,
) -> Option<Vec<E>> {
    to_the_end(context, |context| IntegerProduct::new(f, g, context)?.map(image, context))
}

/// As [`by_transforms`], where a square is converted once.
fn as_integers<E: Send>(
    [f, g]: [&[E]; 2],
    integers: &dyn Fn(&[E]) -> Vec<Int>,
    image: &(dyn Fn(Int) -> E + Sync),
    context: &Context,
) -> Option<Vec<E>> {
    let (a, b) = (integers(f), (!std::ptr::eq(f, g)).then(|| integers(g)));
    by_transforms(&a, b.as_ref().unwrap_or(&a), image, context)
}

fn by_rows<F: VectorArithmetic>(
    field: &F,
    f: &[F::Element],
    g: &[F::Element],
    context: &Context,
) -> Vec<F::Element> {
    let ((short, long), subtract) =
        (if f.len() < g.len() { (f, g) } else { (g, f) }, field.row_subtraction(context.instructions()));
    let mut product = vec![field.zero(); f.len() + g.len() - 1];
    short.iter().enumerate().for_each(|(power, a)| subtract(&mut product[power..], long, &field.neg(a)));
    product
}

pub fn over_small_prime(field: &SmallPrime, f: &[i32], g: &[i32], context: &Context) -> Vec<i32> {
    let fast = is_long(f, g, SHORT_RESIDUES, context)
        .then(|| to_the_end(context, |context| product_modulo(field, f, g, context)));
    fast.flatten().unwrap_or_else(|| by_rows(field, f, g, context))
}

/// The stored forms are multiplied, which leaves one factor of the radix too many.
fn over_wide_prime<const N: usize>(
    field: &WidePrime<N>,
    factors: [&[Words<N>]; 2],
    context: &Context,
) -> Option<Vec<Words<N>>> {
    if N == 1 {
        return to_the_end(context, |context| product_modulo_word(field, factors[0], factors[1], context));
    }
    let modulus = field.p.to_nat();
    let divisor = ConstDivisor::new(modulus.clone());
    let image = |n: Int| field.decode(Words::of_nat(&residue(n, &modulus, &divisor)));
    as_integers(factors, &|f| balanced(f.iter().map(|a| a.to_nat()), &modulus), &image, context)
}

/// The generator counts as one more variable.
fn over_extension<const N: usize>(
    field: &WordField<N>,
    base: &SmallPrime,
    [f, g]: [&[Words<N>]; 2],
    context: &Context,
) -> Vec<Words<N>> {
    let (degree, stride) = (field.degree(), 2 * field.degree() - 1);
    let spread = |f: &[Words<N>]| {
        let mut digits = Vec::with_capacity(f.len() * stride);
        for (power, a) in f.iter().enumerate() {
            digits.resize(power * stride, 0);
            field.append_digits(a, &mut digits);
        }
        digits.resize((f.len() - 1) * stride + degree, 0);
        digits
    };
    let top = field.pow(&field.of_digits(&[0, 1][..degree.min(2)]), degree as u32);
    let element = |digits: &[i32]| {
        field.add(&field.of_digits(&digits[..degree]), &field.mul(&field.of_digits(&digits[degree..]), &top))
    };
    over_small_prime(base, &spread(f), &spread(g), context).chunks(stride).map(element).gather()
}

pub fn over_words<const N: usize>(
    field: &WordField<N>,
    f: &[Words<N>],
    g: &[Words<N>],
    context: &Context,
) -> Vec<Words<N>> {
    let fast = match field {
        WordField::Prime(prime) => {
            is_long(f, g, SHORT_RESIDUES, context).then(|| over_wide_prime(prime, [f, g], context)).flatten()
        }
        _ if !is_long(f, g, SHORT_INTEGERS, context) => None,
        WordField::Odd(odd) => Some(over_extension(field, &odd.base, [f, g], context)),
        WordField::Binary(_) => Some(over_extension(field, &SmallPrime::new(2), [f, g], context)),
    };
    fast.unwrap_or_else(|| convolution_by_dots(f, g, &field.dot_product(context.instructions())))
}

impl VectorArithmetic for Ints {
    fn convolution(&self, f: &[Int], g: &[Int], context: &Context) -> Vec<Int> {
        // The transforms pad all coefficients of both factors to the longest product.
        let ([a, b], shorter) = ([f, g].map(most_bits), f.len().min(g.len()));
        let pays = is_long(f, g, SHORT_INTEGERS, context)
            && Cut::new([a, b], shorter).transforms() * transform_cost(context.instructions())
                < shorter * (20 + a / 64 * (1 + b / 64));
        let fast = pays.then(|| by_transforms(f, g, &|a| a, context)).flatten();
        fast.unwrap_or_else(|| convolution_by_dots(f, g, &self.dot_product(context.instructions())))
    }
}

impl VectorArithmetic for PrimePower {
    fn convolves_fast(&self, length: usize) -> bool {
        length > 10
    }

    fn convolution(&self, f: &[Nat], g: &[Nat], context: &Context) -> Vec<Nat> {
        let integers = |f: &[Nat]| f.iter().map(|a| Int::from(a.clone())).collect::<Vec<_>>();
        let fast = is_long(f, g, SHORT_INTEGERS, context)
            .then(|| as_integers([f, g], &integers, &|a| self.reduce_signed(&a), context));
        fast.flatten().unwrap_or_else(|| convolution_by_dots(f, g, &self.dot_product(context.instructions())))
    }

    fn dot_product(&self, _: Instructions) -> impl Fn(&[Nat], &[Nat]) -> Nat {
        |a: &[Nat], b: &[Nat]| self.reduce(&a.iter().zip(b).fold(Nat::ZERO, |sum, (a, b)| sum + a * b))
    }
}

impl VectorArithmetic for BigPrime {
    fn convolves_fast(&self, length: usize) -> bool {
        length > 4
    }

    fn convolution(&self, f: &[BigInt], g: &[BigInt], context: &Context) -> Vec<BigInt> {
        let integers = |f: &[BigInt]| {
            balanced(f.iter().map(|a| to_nat(a.magnitude())), &to_nat(self.modulus.magnitude()))
        };
        let fast = is_long(f, g, SHORT_INTEGERS, context).then(|| {
            as_integers([f, g], &integers, &IntegerForm::elements(self, Int::ONE, Nat::ONE), context)
        });
        fast.flatten().unwrap_or_else(|| convolution_by_dots(f, g, &self.dot_product(context.instructions())))
    }
}
