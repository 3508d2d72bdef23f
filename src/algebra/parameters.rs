//! Coefficients with parameters: the field of rational functions over QQ or GF(p).
//!
//! A fraction is in lowest terms over ZZ or GF(p), and its denominator is normalised, so that equal
//! ones have equal terms.

use crate::algebra::groebner::{Engine, NormalForms};
use crate::algebra::lift::{Computation, Lists, Strategy, compute_directly};
use crate::algebra::number::{Domain, Field, VectorArithmetic};
use crate::algebra::polynomial::Polynomial;
use crate::algebra::ring::Ring;
use crate::algebra::sparse::{PolyOver, PolyRing};
use crate::error::{Error, Result};
use crate::runtime::Context;
use num_bigint::BigInt;
use num_rational::BigRational;
use std::fmt;
use std::sync::{Arc, OnceLock};

#[derive(Clone, Debug)]
pub struct Fraction {
    pub numerator: Polynomial,
    pub denominator: Polynomial,
}

impl PartialEq for Fraction {
    fn eq(&self, other: &Self) -> bool {
        self.numerator.terms_any() == other.numerator.terms_any()
            && self.denominator.terms_any() == other.denominator.terms_any()
    }
}

#[derive(Clone)]
pub struct Fractions {
    /// Of the numerators and denominators.
    pub ring: Ring,
    context: Context,
    /// The arithmetic of a field cannot fail, but that of polynomials can be interrupted or pass a limit.
    /// Then the error waits here until the call ends. Outside a call only numbers are combined.
    fault: Arc<OnceLock<Error>>,
}

impl PartialEq for Fractions {
    fn eq(&self, other: &Self) -> bool {
        self.ring == other.ring
    }
}

impl fmt::Debug for Fractions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.ring.fmt(f)
    }
}

impl Fractions {
    /// Of a polynomial ring over ZZ or GF(p).
    pub fn new(ring: Ring) -> Self {
        Self { ring, context: Context::default().with_threads(1), fault: Arc::default() }
    }

    /// Runs `work` with a copy of this field that stops when `context` does. The copy is the call's own,
    /// so that its error reaches no other call.
    pub fn during<T>(&self, context: &Context, work: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        let own = Self {
            ring: self.ring.clone(),
            context: self.context.stopping_with(context),
            fault: Arc::default(),
        };
        let result = work(&own);
        own.fault.get().cloned().map_or(result, Err)
    }

    fn guarded(&self, operation: impl FnOnce(&Context) -> Result<Fraction>) -> Fraction {
        self.context.check().and_then(|()| operation(&self.context)).unwrap_or_else(|error| {
            self.fault.get_or_init(|| error);
            self.one()
        })
    }

    pub fn whole(&self, numerator: Polynomial) -> Fraction {
        Fraction { numerator, denominator: self.ring.one() }
    }

    /// Both divided by their gcd, and that.
    fn cancel(a: &Polynomial, b: &Polynomial, context: &Context) -> Result<[Polynomial; 3]> {
        let common = if a.is_one() {
            a.clone()
        } else if b.is_one() {
            b.clone()
        } else {
            a.gcd(b, context)?
        };
        Ok(if common.is_one() {
            [a.clone(), b.clone(), common]
        } else {
            [a.div(&common, context)?, b.div(&common, context)?, common]
        })
    }
}

impl Domain for Fractions {
    type Element = Fraction;

    fn zero(&self) -> Fraction {
        self.whole(self.ring.zero())
    }

    fn one(&self) -> Fraction {
        self.whole(self.ring.one())
    }

    fn is_zero(&self, a: &Fraction) -> bool {
        a.numerator.is_zero()
    }

    /// Only the gcd of the denominators can cancel (Knuth, TAOCP 4.5.1).
    fn add(&self, a: &Fraction, b: &Fraction) -> Fraction {
        self.guarded(|context| {
            let [of_a, of_b, common] = Self::cancel(&a.denominator, &b.denominator, context)?;
            let sum = a.numerator.mul(&of_b, context)?.add(&b.numerator.mul(&of_a, context)?, context)?;
            if sum.is_zero() {
                return Ok(self.zero());
            }
            let [numerator, common, _] = Self::cancel(&sum, &common, context)?;
            Ok(Fraction { numerator, denominator: of_a.mul(&of_b, context)?.mul(&common, context)? })
        })
    }

    fn neg(&self, a: &Fraction) -> Fraction {
        self.guarded(|context| {
            Ok(Fraction { numerator: a.numerator.neg(context)?, denominator: a.denominator.clone() })
        })
    }

    fn mul(&self, a: &Fraction, b: &Fraction) -> Fraction {
        if self.is_zero(a) || self.is_zero(b) {
            return self.zero();
        }
        self.guarded(|context| {
            let [first, below_second, _] = Self::cancel(&a.numerator, &b.denominator, context)?;
            let [second, below_first, _] = Self::cancel(&b.numerator, &a.denominator, context)?;
            Ok(Fraction {
                numerator: first.mul(&second, context)?,
                denominator: below_first.mul(&below_second, context)?,
            })
        })
    }

    fn pow(&self, base: &Fraction, exponent: u32) -> Fraction {
        self.guarded(|context| {
            Ok(Fraction {
                numerator: base.numerator.pow(exponent, context)?,
                denominator: base.denominator.pow(exponent, context)?,
            })
        })
    }

    fn div_rem(&self, a: &Fraction, b: &Fraction) -> (Fraction, Fraction) {
        (self.div(a, b), self.zero())
    }

    fn cancels_up_to(&self, n: u32) -> bool {
        self.ring.coefficients().are_numbers() || self.ring.coefficients().characteristic() > n.into()
    }

    fn integer(&self, n: &BigInt) -> Fraction {
        self.guarded(|_| Ok(self.whole(self.ring.constant(&n.clone().into())?)))
    }

    fn to_rational(&self, a: &Fraction) -> Option<BigRational> {
        Some(a.numerator.as_number()? / a.denominator.as_number()?)
    }
}

impl Field for Fractions {
    fn inverse(&self, a: &Fraction) -> Fraction {
        self.guarded(|context| {
            let denominator = a.numerator.normalized(context)?;
            let unit = denominator
                .coefficient_as_constant(0)
                .div(&a.numerator.coefficient_as_constant(0), context)?;
            Ok(Fraction { numerator: a.denominator.mul(&unit, context)?, denominator })
        })
    }
}

impl VectorArithmetic for Fractions {}

impl NormalForms for Fractions {}

impl Engine for Fractions {}

impl Strategy for Fractions {
    fn compute<C: Computation>(
        ring: PolyRing<'_, Self>,
        computation: &C,
        inputs: &Lists<Self>,
        context: &Context,
    ) -> Result<C::Answer<PolyOver<Self>>> {
        compute_directly(ring, computation, inputs, context)
    }
}

impl Fraction {
    /// Whether the text starts with a minus sign.
    pub fn is_negative(&self) -> bool {
        self.numerator.coefficient(0) < Some(BigRational::default())
    }

    /// The text without that sign, as a factor of a product.
    pub fn push_magnitude(&self, text: &mut String, field: &Fractions) {
        let numerator = if self.is_negative() { field.neg(self).numerator } else { self.numerator.clone() };
        *text += &if numerator.term_count() > 1 { format!("({numerator})") } else { numerator.to_string() };
        match self.denominator.to_string() {
            _ if self.denominator.is_one() => {}
            below if below.contains([' ', '*']) => *text += &format!("/({below})"),
            below => *text += &format!("/{below}"),
        }
    }
}

#[test]
fn arithmetic_stops_with_its_caller_and_with_no_other() -> Result<()> {
    use crate::algebra::{Coefficients, Order};
    let (stopped, running) = (Context::default(), Context::default());
    let ring = Ring::new(Coefficients::rationals().with_parameters(["a", "b"])?, ["x"], Order::Grevlex)?;
    let inverse = |index: usize| ring.one().div(&ring.parameters(&running)?[index], &running);
    let (f, g) = (inverse(0)?, inverse(1)?);
    stopped.cancellation().store(true, std::sync::atomic::Ordering::Relaxed);
    assert_eq!(f.add(&g, &stopped).err(), Some(Error::Interrupted));
    assert_eq!(f.add(&g, &running)?.to_string(), "(a + b)/(a*b)");
    Ok(())
}
