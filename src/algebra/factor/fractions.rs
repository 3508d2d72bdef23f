//! Coefficients with parameters: the field of rational functions over QQ or GF(p).
//!
//! A fraction is in lowest terms over ZZ or GF(p), and its denominator is normalised, so that equal
//! ones have equal terms. The base is chosen at run time, so generic code is compiled once for all bases.

use super::{Factorer, UniqueFactorization};
use crate::algebra::monomial::Order;
use crate::algebra::number::{BigPrime, Domain, Field, Integers, Measured, SmallPrime, VectorArithmetic};
use crate::algebra::sparse::{Poly, PolyOver, PolyRing};
use crate::error::{Error, Result};
use crate::runtime::Context;
use num_bigint::BigInt;
use num_rational::BigRational;
use std::fmt;
use std::sync::{Arc, OnceLock};

/// A numerator and a denominator, in grevlex.
#[derive(Clone, Debug, PartialEq)]
pub enum Fraction {
    Words(Arc<[Poly<i32>; 2]>),
    Big(Arc<[Poly<BigInt>; 2]>),
}

/// The coefficients of numerators and denominators.
#[derive(Clone, Debug, PartialEq)]
pub enum ParameterBase {
    Integers(Integers),
    SmallPrime(SmallPrime),
    BigPrime(BigPrime),
}

pub trait FractionBase: UniqueFactorization + Measured {
    /// The fraction must be over this base.
    fn parts<'a>(&self, fraction: &'a Fraction) -> &'a [PolyOver<Self>; 2];
    /// The parts must be in lowest terms, and normalised.
    fn fraction(&self, parts: [PolyOver<Self>; 2]) -> Fraction;
}

macro_rules! fraction_bases {
    ($($base:ident in $form:ident),*) => {$(
        impl FractionBase for $base {
            fn parts<'a>(&self, fraction: &'a Fraction) -> &'a [PolyOver<Self>; 2] {
                let Fraction::$form(parts) = fraction else { unreachable!("a fraction stays in its field") };
                parts
            }

            fn fraction(&self, parts: [PolyOver<Self>; 2]) -> Fraction {
                Fraction::$form(Arc::new(parts))
            }
        }
    )*};
}
fraction_bases!(Integers in Big, SmallPrime in Words, BigPrime in Big);

/// Evaluates `$body` with `$ring` bound to the ring of numerators and denominators.
macro_rules! with_base {
    ($fractions:expr, |$ring:ident| $body:expr) => {
        with_base!($fractions, $ring, $body, Integers SmallPrime BigPrime)
    };
    ($fractions:expr, $ring:ident, $body:expr, $($base:ident)*) => {
        match &$fractions.base {$(
            ParameterBase::$base(field) => {
                let $ring = PolyRing { field, order: &Order::Grevlex, variables: $fractions.parameters };
                $body
            }
        )*}
    };
}

#[derive(Clone)]
pub struct Fractions {
    base: ParameterBase,
    parameters: usize,
    /// Zero and one, which are asked for all the time.
    constants: [Fraction; 2],
    context: Context,
    /// The arithmetic of a field cannot fail, but that of polynomials can be interrupted or pass a limit.
    /// Then the error waits here until the call ends. Outside a call only numbers are combined.
    failure: Arc<OnceLock<Error>>,
}

impl PartialEq for Fractions {
    fn eq(&self, other: &Self) -> bool {
        self.base == other.base && self.parameters == other.parameters
    }
}

impl fmt::Debug for Fractions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} with {} parameters", self.base, self.parameters)
    }
}

impl Fractions {
    pub fn new(base: ParameterBase, parameters: usize) -> Self {
        let placeholder = Fraction::Words(Arc::new([Poly::zero(0), Poly::zero(0)]));
        let (constants, context) = ([placeholder.clone(), placeholder], Context::default().with_threads(1));
        let mut field = Self { base, parameters, constants, context, failure: Arc::default() };
        field.constants = [0, 1].map(|n| field.integer(&n.into()));
        field
    }

    pub fn base(&self) -> &ParameterBase {
        &self.base
    }

    pub fn parameters(&self) -> usize {
        self.parameters
    }

    /// Runs `work` with a copy of this field that stops when `context` does. The copy is the call's own,
    /// so that its error reaches no other call.
    pub fn during<T>(&self, context: &Context, work: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        let own =
            Self { context: self.context.stopping_with(context), failure: Arc::default(), ..self.clone() };
        let result = work(&own);
        own.failure.get().cloned().map_or(result, Err)
    }

    /// The operation is charged with the product of the sizes of its operands.
    fn guarded(
        &self,
        operands: [&Fraction; 2],
        operation: &dyn Fn(&Context) -> Result<Fraction>,
    ) -> Fraction {
        let [a, b] = operands.map(|a| self.bits(a) as usize / 64);
        self.context.charge(a.saturating_mul(b)).and_then(|()| operation(&self.context)).unwrap_or_else(
            |error| {
                self.failure.get_or_init(|| error);
                self.one()
            },
        )
    }
}

impl<B: FractionBase> PolyRing<'_, B> {
    /// Two polynomials that are not zero, each divided by their gcd; and that.
    fn cancel(self, a: &PolyOver<B>, b: &PolyOver<B>, context: &Context) -> Result<[PolyOver<B>; 3]> {
        let common = if self.is_one(a) || self.is_one(b) {
            self.one()
        } else {
            Factorer::new(self, context).gcd(a, b)?
        };
        Ok(if self.is_one(&common) {
            [a.clone(), b.clone(), common]
        } else {
            [self.divide_exactly(a, &common, context)?, self.divide_exactly(b, &common, context)?, common]
        })
    }

    /// Only the gcd of the denominators can cancel (Knuth, TAOCP 4.5.1).
    fn add_fractions(self, terms: [&Fraction; 2], context: &Context) -> Result<Fraction> {
        let [[a, b], [c, d]] = terms.map(|term| self.field.parts(term));
        let [b, d, common] = self.cancel(b, d, context)?;
        let sum = self.add(&self.mul(a, &d, context)?, &self.mul(c, &b, context)?);
        if sum.is_zero() {
            return Ok(self.field.fraction([sum, self.one()]));
        }
        let [numerator, common, _] = self.cancel(&sum, &common, context)?;
        Ok(self.field.fraction([numerator, self.mul(&self.mul(&b, &d, context)?, &common, context)?]))
    }

    fn mul_fractions(self, factors: [&Fraction; 2], context: &Context) -> Result<Fraction> {
        let [[a, b], [c, d]] = factors.map(|factor| self.field.parts(factor));
        let ([a, d, _], [c, b, _]) = (self.cancel(a, d, context)?, self.cancel(c, b, context)?);
        Ok(self.field.fraction([self.mul(&a, &c, context)?, self.mul(&b, &d, context)?]))
    }

    fn pow_fraction(self, base: &Fraction, exponent: u32, context: &Context) -> Result<Fraction> {
        let [numerator, denominator] = self.field.parts(base);
        let power = |f| self.check_power(f, exponent, context).and_then(|()| self.pow(f, exponent, context));
        Ok(self.field.fraction([power(numerator)?, power(denominator)?]))
    }

    fn invert_fraction(self, fraction: &Fraction) -> Result<Fraction> {
        let [numerator, denominator] = self.field.parts(fraction);
        let lead = numerator.coefficients().first().ok_or(Error::DivisionByZero)?;
        let unit = self.field.normalizing_unit(lead);
        Ok(self.field.fraction([self.scale(denominator, &unit), self.scale(numerator, &unit)]))
    }

    fn fraction_as_number(self, fraction: &Fraction) -> Option<BigRational> {
        let [numerator, denominator] =
            self.field.parts(fraction).each_ref().map(|f| match f.coefficients() {
                [] => Some(BigRational::default()),
                [a, ..] => self.field.to_rational(a).filter(|_| f.is_constant()),
            });
        Some(numerator? / denominator?)
    }
}

impl Domain for Fractions {
    type Element = Fraction;

    fn zero(&self) -> Fraction {
        self.constants[0].clone()
    }

    fn one(&self) -> Fraction {
        self.constants[1].clone()
    }

    fn is_zero(&self, a: &Fraction) -> bool {
        with_base!(self, |ring| ring.field.parts(a)[0].is_zero())
    }

    fn add(&self, a: &Fraction, b: &Fraction) -> Fraction {
        self.guarded([a, b], &|context| with_base!(self, |ring| ring.add_fractions([a, b], context)))
    }

    fn neg(&self, a: &Fraction) -> Fraction {
        with_base!(self, |ring| {
            let [numerator, denominator] = ring.field.parts(a);
            ring.field.fraction([ring.neg(numerator), denominator.clone()])
        })
    }

    fn mul(&self, a: &Fraction, b: &Fraction) -> Fraction {
        if self.is_zero(a) || self.is_zero(b) {
            return self.zero();
        }
        self.guarded([a, b], &|context| with_base!(self, |ring| ring.mul_fractions([a, b], context)))
    }

    fn pow(&self, base: &Fraction, exponent: u32) -> Fraction {
        self.guarded([base; 2], &|context| {
            with_base!(self, |ring| ring.pow_fraction(base, exponent, context))
        })
    }

    fn div_rem(&self, a: &Fraction, b: &Fraction) -> (Fraction, Fraction) {
        (self.div(a, b), self.zero())
    }

    fn cancels_up_to(&self, n: u32) -> bool {
        with_base!(self, |ring| ring.field.cancels_up_to(n))
    }

    fn integer(&self, n: &BigInt) -> Fraction {
        with_base!(self, |ring| ring.field.fraction([ring.constant(ring.field.integer(n)), ring.one()]))
    }

    fn to_rational(&self, a: &Fraction) -> Option<BigRational> {
        with_base!(self, |ring| ring.fraction_as_number(a))
    }
}

impl Field for Fractions {
    fn inverse(&self, a: &Fraction) -> Fraction {
        self.guarded([a, &self.constants[1]], &|_| with_base!(self, |ring| ring.invert_fraction(a)))
    }
}

impl VectorArithmetic for Fractions {}

impl Measured for Fractions {
    fn characteristic(&self) -> BigInt {
        with_base!(self, |ring| ring.field.characteristic())
    }

    fn bits(&self, a: &Fraction) -> u64 {
        64 * with_base!(self, |ring| ring.field.parts(a).iter().map(|f| ring.weight(f) as u64).sum::<u64>())
    }
}

#[test]
fn rational_functions_obey_the_axioms() {
    use crate::algebra::{number::axioms, testing};

    let wide = BigPrime { modulus: (BigInt::from(1) << 61) - 1 };
    for base in [
        ParameterBase::Integers(Integers { modulus: None }),
        ParameterBase::SmallPrime(SmallPrime::new(5)),
        ParameterBase::BigPrime(wide),
    ] {
        let field = Fractions::new(base, 2);
        axioms::check_field(&field, |random| {
            let [a, b] = [(); 2].map(|()| {
                with_base!(field, |ring| ring
                    .field
                    .fraction([testing::polynomial(ring, random, 3, 2), ring.one()]))
            });
            field.exact_quotient(&a, &b).unwrap_or(a)
        });
        assert_eq!(field.failure.get(), None);
    }
}
