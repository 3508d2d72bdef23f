//! Polynomials in data files: arithmetic on numbers and the ring's variables, and nothing else.

use crate::algebra::{Context, Polynomial, Ring};
use crate::number::Number;
use crate::syntax::ast::{Expr, ExprKind, Operator};
use crate::syntax::{Fault, Locate, Outcome};

/// Refuses a number such as `2e-3` where one of its `rivals` is a variable.
pub fn check_unambiguous(value: &Number, rivals: &[String], ring: &Ring) -> Outcome<()> {
    match rivals.iter().find(|name| ring.binds(name)) {
        Some(name) => {
            Err(Fault::new(format!("this number is ambiguous, since {name} is a variable of the ring"))
                .hint(format!("put * before {name} for the product, or write the number as {value}")))
        }
        None => Ok(()),
    }
}

pub struct Reader<'a> {
    ring: &'a Ring,
    variables: Vec<Polynomial>,
    context: &'a Context,
}

impl<'a> Reader<'a> {
    pub fn new(ring: &'a Ring, context: &'a Context) -> Outcome<Self> {
        Ok(Self { ring, variables: ring.variables(context)?, context })
    }

    pub fn polynomial(&self, expr: &Expr) -> Outcome<Polynomial> {
        self.evaluate(expr).at(expr.span)
    }

    fn evaluate(&self, expr: &Expr) -> Outcome<Polynomial> {
        let (ring, context) = (self.ring, self.context);
        Ok(match &expr.kind {
            ExprKind::Number(value) => ring.constant(&value.rational())?,
            ExprKind::Scientific(value, rivals) => {
                check_unambiguous(value, rivals, ring)?;
                ring.constant(&value.rational())?
            }
            ExprKind::Name(name) => match ring.position(&name.text) {
                Some(index) => self.variables[index].clone(),
                None => return Err(Fault::new(format!("{} is not among the file's variables", name.text))),
            },
            ExprKind::Group(inner) => self.polynomial(inner)?,
            ExprKind::Negate(inner) => self.polynomial(inner)?.neg(context)?,
            ExprKind::Sum(terms) => {
                let signed = |(sign, term): &(Operator, Expr)| {
                    self.polynomial(term).and_then(|term| {
                        Ok(if *sign == Operator::Subtract { term.neg(context)? } else { term })
                    })
                };
                Polynomial::sum(ring, &terms.iter().map(signed).collect::<Outcome<Vec<_>>>()?, context)?
            }
            ExprKind::Product(factors) => {
                factors.iter().try_fold(ring.one(), |product, (operator, factor)| match operator {
                    Operator::Multiply => product.mul(&self.polynomial(factor)?, context).at(factor.span),
                    Operator::Divide => product.div(&self.polynomial(factor)?, context).at(factor.span),
                    _ => Err(Fault::new("a polynomial has only +, -, *, / and ^")),
                })?
            }
            ExprKind::Power(base, exponent) => self.polynomial(base)?.pow(natural(exponent)?, context)?,
            ExprKind::Call(..) => return Err(Fault::new("a * is missing before the bracket")),
            _ => return Err(Fault::new("this is not a polynomial")),
        })
    }
}

fn natural(exponent: &Expr) -> Outcome<u32> {
    let value = match &exponent.kind {
        ExprKind::Group(inner) => return natural(inner),
        ExprKind::Number(Number::Small(value)) => {
            i32::try_from(*value).ok().and_then(|value| u32::try_from(value).ok())
        }
        _ => None,
    };
    value.ok_or_else(|| {
        Fault::new("an exponent must be a whole number from 0 to 2147483647").at(exponent.span)
    })
}
