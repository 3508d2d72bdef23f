//! Approximations as operands: coordinates of solutions, and what is computed from them.

use super::Value;
use crate::algebra::{Approximation, Error, Number, USUAL_DIGITS};
use crate::runtime::Context;
use crate::syntax::ast::Operator;
use crate::syntax::{Diagnostic, Outcome};
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::sync::Arc;

pub const ROOT_OF_POLYNOMIAL: &str = "for the square root of f, add a variable r and the equation r^2 = f";
/// A root takes a number with so many times its bits.
const MAX_ROOT_DEGREE: usize = 1000;

/// An exact result is a number again.
impl From<Approximation> for Value {
    fn from(value: Approximation) -> Self {
        value
            .exact_value()
            .map_or_else(|| Self::Approximation(Arc::new(value)), |exact| Self::Number(exact.into()))
    }
}

impl Value {
    pub fn is_approximate(&self) -> bool {
        matches!(self, Self::Decimal(_) | Self::Approximation(_))
    }

    /// An approximation, or a number as an exact one.
    pub fn as_approximation(&self) -> Option<Approximation> {
        match self {
            Self::Decimal(decimal) => Some((&**decimal).into()),
            Self::Approximation(value) => Some(Approximation::clone(value)),
            _ => self.as_number().map(|number| (&*number.rational()).into()),
        }
    }

    pub fn to_approximation(&self) -> Outcome<Approximation> {
        self.as_approximation().ok_or_else(|| self.expected("a number"))
    }

    /// For a root or an angle, which has the usual digits if this is exact.
    pub fn to_approximation_with(&self, digits: Option<u32>) -> Outcome<Approximation> {
        let mut value = self.to_approximation()?;
        value.digits = digits.unwrap_or(if self.is_approximate() { value.digits } else { USUAL_DIGITS });
        Ok(value)
    }

    /// How to get this approximation into a polynomial.
    pub fn exact_substitute(&self) -> Option<String> {
        let value = self.as_approximation().filter(|_| self.is_approximate())?;
        let square = value.mul(&value).ok()?;
        let whole = square.round(0).ok().filter(|whole| {
            square.add(&(&num_rational::BigRational::from(-whole)).into()).is_zero() != Some(false)
                && *whole != BigInt::ZERO
        });
        Some(match whole {
            Some(whole) => {
                let relation = if whole < BigInt::ZERO { format!("r^2 + {}", -&whole) } else { format!("r^2 - {whole}") };
                format!(
                    "coefficients are exact: add a variable r and the equation r^2 = {whole}, or declare ring K = QQ[r] / <{relation}>; ring R = K[x, y]"
                )
            }
            None => "coefficients are exact: round(v, 10) and v.re are rationals near v, and subs(f, s) is the value of f at a solution".into(),
        })
    }
}

/// Both, if one is an approximation and the other is a number or one too.
pub fn both(left: &Value, right: &Value) -> Option<[Approximation; 2]> {
    (left.is_approximate() || right.is_approximate()).then_some(())?;
    Some([left.as_approximation()?, right.as_approximation()?])
}

pub fn binary(operator: Operator, [a, b]: [Approximation; 2]) -> Outcome<Value> {
    Ok(Value::from(match operator {
        Operator::Add => a.add(&b),
        Operator::Subtract => a.add(&b.neg()),
        Operator::Multiply => a.mul(&b)?,
        _ => a.mul(&b.inverse()?)?,
    }))
}

/// By an exponent that is not an integer.
pub fn fractional_power(base: &Value, exponent: &Number, context: &Context) -> Outcome<Value> {
    let (exponent, base) = (exponent.rational(), base.to_approximation_with(None)?);
    let degree =
        exponent.denom().to_usize().filter(|&degree| degree <= MAX_ROOT_DEGREE).ok_or_else(|| {
            Diagnostic::new(format!("the denominator of an exponent may be at most {MAX_ROOT_DEGREE}"))
        })?;
    Ok(base.root(degree)?.pow(exponent.numer(), context)?.into())
}

fn undecided(left: &Value, sign: &str, right: &Value) -> Diagnostic {
    Error::Undecided(format!("whether {} {sign} {}", left.abridged(60), right.abridged(60))).into()
}

pub fn equal(left: &Value, right: &Value, [a, b]: [Approximation; 2]) -> Outcome<bool> {
    a.add(&b.neg())
        .is_zero()
        .ok_or_else(|| undecided(left, "==", right).hint("write abs(a - b) < 1e-10, say"))
}

fn difference([a, b]: &[Approximation; 2]) -> Outcome<[Ordering; 2]> {
    let real = a.signs().and(b.signs());
    real.map_err(|error| {
        Diagnostic::from(error).hint("abs(v) and v.re are real, and so are real_solutions(I)")
    })?;
    Ok(a.add(&b.neg()).signs()?)
}

pub fn precedes(left: &Value, right: &Value, or_equal: bool, both: [Approximation; 2]) -> Outcome<bool> {
    match (difference(&both)?, or_equal) {
        ([_, Less], _) | ([_, Equal], true) => Ok(true),
        ([Greater, _], _) | ([Equal, _], false) => Ok(false),
        _ => Err(undecided(left, if or_equal { "<=" } else { "<" }, right)),
    }
}

/// For sorting, where two with the very same bounds are a tie.
pub fn rank(left: &Value, right: &Value, both: [Approximation; 2]) -> Outcome<Ordering> {
    match difference(&both)? {
        [low, high] if low == high => Ok(low),
        _ if both[0].has_same_bounds(&both[1]) => Ok(Equal),
        _ => Err(undecided(left, "<", right)),
    }
}

/// The least or the greatest, if all are real.
pub fn extreme(values: &[&Value], wanted: Ordering) -> Option<Value> {
    let oriented = |value: Approximation| if wanted == Less { value.neg() } else { value };
    let mut all = values.iter().map(|value| value.as_approximation().map(oriented));
    let first = all.next()??;
    Some(oriented(all.try_fold(first, |best, next| best.max(&next?).ok())?).into())
}
