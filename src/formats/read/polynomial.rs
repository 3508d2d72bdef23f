//! Polynomials in data files: arithmetic on numbers and known names, and nothing else.

use crate::algebra::{Context, MAX_EXPONENT, Polynomial, Ring};
use crate::number::Number;
use crate::syntax::ast::{Expr, ExprKind, Name, Operator};
use crate::syntax::{Fault, Locate, Outcome};
use rustc_hash::FxHashMap;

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

/// `x(1)` is `x1`, `x(1)(2)` and `x[1, 2]` are `x1_2`, and `x(-1)` is `xm1`.
pub fn indexed_name(stem: &str, indices: &[i64]) -> String {
    let indices: Vec<String> = indices.iter().map(|index| index.to_string().replace('-', "m")).collect();
    format!("{stem}{}", indices.join("_"))
}

/// The stem and the indices of `x`, `x(1)(2)` or `x[1, 2]`.
pub fn stem_and_indices(expr: &Expr) -> Option<(&Name, Vec<&Expr>)> {
    let (base, more): (_, Vec<&Expr>) = match &expr.kind {
        ExprKind::Name(name) => return Some((name, Vec::new())),
        ExprKind::Call(base, arguments) => (base, arguments.iter().map(|argument| &argument.value).collect()),
        ExprKind::Index(base, indices) => (base, indices.iter().collect()),
        _ => return None,
    };
    let (stem, indices) = stem_and_indices(base).filter(|_| !more.is_empty())?;
    Some((stem, [indices, more].concat()))
}

/// The integers that a file has named.
#[derive(Clone, Default)]
pub struct Integers(pub FxHashMap<String, i64>);

impl Integers {
    pub fn value(&self, expr: &Expr) -> Option<i64> {
        let step = |total: i64, (operator, operand): &(Operator, Expr)| match operator {
            Operator::Add => total.checked_add(self.value(operand)?),
            Operator::Subtract => total.checked_sub(self.value(operand)?),
            Operator::Multiply => total.checked_mul(self.value(operand)?),
            _ => None,
        };
        match &expr.kind {
            ExprKind::Number(Number::Small(value)) => Some(*value),
            ExprKind::Name(name) => self.0.get(&*name.text).copied(),
            ExprKind::Group(inner) => self.value(inner),
            ExprKind::Negate(inner) => self.value(inner)?.checked_neg(),
            ExprKind::Sum(terms) => terms.iter().try_fold(0, step),
            ExprKind::Product(factors) => factors.iter().try_fold(1, step),
            ExprKind::Power(base, exponent) => {
                self.value(base)?.checked_pow(self.value(exponent)?.try_into().ok()?)
            }
            _ => None,
        }
    }

    /// The name that gbs gives a variable, with or without indices.
    pub fn variable_name(&self, expr: &Expr) -> Option<String> {
        let (stem, indices) = stem_and_indices(expr)?;
        let indices = indices.into_iter().map(|index| self.value(index)).collect::<Option<Vec<_>>>()?;
        Some(indexed_name(&stem.text, &indices))
    }

    fn exponent(&self, expr: &Expr) -> Outcome<u32> {
        let value = self.value(expr).and_then(|value| u32::try_from(value).ok());
        value.filter(|&value| value <= MAX_EXPONENT).ok_or_else(|| {
            Fault::new(format!("an exponent must be a whole number from 0 to {MAX_EXPONENT}")).at(expr.span)
        })
    }
}

/// Calls `visit` on each variable of an expression, from the left.
pub fn visit_variables<'e>(expr: &'e Expr, visit: &mut impl FnMut(String, &'e Expr)) {
    match &expr.kind {
        ExprKind::Name(_) | ExprKind::Index(..) => {
            Integers::default().variable_name(expr).into_iter().for_each(|name| visit(name, expr))
        }
        ExprKind::Group(inner) | ExprKind::Negate(inner) | ExprKind::Power(inner, _) => {
            visit_variables(inner, visit)
        }
        ExprKind::Sum(operands) | ExprKind::Product(operands) => {
            operands.iter().for_each(|(_, operand)| visit_variables(operand, visit))
        }
        _ => {}
    }
}

pub struct Reader<'a> {
    pub ring: Ring,
    /// The variables, the parameters, and the polynomials that the file has named.
    pub symbols: FxHashMap<String, Polynomial>,
    pub integers: Integers,
    /// Whether `x(1)` is a variable.
    pub round_indices: bool,
    /// Whether `x2y` is x^2*y.
    pub short: bool,
    context: &'a Context,
}

impl<'a> Reader<'a> {
    pub fn new(ring: &Ring, context: &'a Context) -> Outcome<Self> {
        let names = ring.names().iter().chain(ring.coefficients().parameters()).cloned();
        let symbols = names.zip([ring.variables(context)?, ring.parameters(context)?].concat()).collect();
        let (ring, integers) = (ring.clone(), Integers::default());
        Ok(Self { ring, symbols, integers, round_indices: false, short: false, context })
    }

    pub fn polynomial(&self, expr: &Expr) -> Outcome<Polynomial> {
        self.context.check()?;
        self.evaluate(expr).at(expr.span)
    }

    pub fn polynomials(&self, exprs: &[Expr]) -> Outcome<Vec<Polynomial>> {
        exprs.iter().map(|expr| self.polynomial(expr)).collect()
    }

    fn evaluate(&self, expr: &Expr) -> Outcome<Polynomial> {
        let (ring, context) = (&self.ring, self.context);
        Ok(match &expr.kind {
            ExprKind::Number(value) => ring.constant(&value.rational())?,
            ExprKind::Scientific(value, rivals) => {
                check_unambiguous(value, rivals, ring)?;
                ring.constant(&value.rational())?
            }
            ExprKind::Name(name) => self.named(&name.text)?,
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
            ExprKind::Product(factors) => self.product(factors)?,
            ExprKind::Power(base, exponent) => {
                self.polynomial(base)?.pow(self.integers.exponent(exponent)?, context)?
            }
            ExprKind::Call(callee, _) => match self.integers.variable_name(expr) {
                Some(name) if self.round_indices && self.symbols.contains_key(&name) => self.named(&name)?,
                _ if self.evaluate(callee).is_ok() => {
                    return Err(Fault::new("a * is missing before the bracket"));
                }
                _ => {
                    return Err(Fault::new("this is no variable of the file, and a polynomial has no calls"));
                }
            },
            ExprKind::Index(..) if let Some(name) = self.integers.variable_name(expr) => {
                self.symbols.get(&name).cloned().ok_or_else(|| unknown(&name))?
            }
            _ => return Err(Fault::new("this is not a polynomial")),
        })
    }

    fn product(&self, factors: &[(Operator, Expr)]) -> Outcome<Polynomial> {
        let mut product = self.polynomial(&factors[0].1)?;
        for (operator, factor) in &factors[1..] {
            product = match operator {
                Operator::Multiply => product.mul(&self.polynomial(factor)?, self.context),
                Operator::Divide => product.div(&self.polynomial(factor)?, self.context),
                _ => return Err(Fault::new("a polynomial has only +, -, *, / and ^")),
            }
            .at(factor.span)?;
        }
        Ok(product)
    }

    fn named(&self, name: &str) -> Outcome<Polynomial> {
        if let Some(value) = self.symbols.get(name) {
            return Ok(value.clone());
        }
        if let Some(&value) = self.integers.0.get(name) {
            return Ok(self.ring.constant(&Number::Small(value).rational())?);
        }
        let (mut product, mut rest) = (self.ring.one(), name);
        while let Some(letter) = rest.chars().next() {
            let (letter, after) = rest.split_at(letter.len_utf8());
            let variable = self.symbols.get(letter).filter(|_| self.short && self.ring.binds(letter));
            rest = after.trim_start_matches(|c: char| c.is_ascii_digit());
            let exponent = match &after[..after.len() - rest.len()] {
                "" => 1,
                digits => digits.parse().ok().filter(|&e| e <= MAX_EXPONENT).ok_or_else(|| unknown(name))?,
            };
            let power = variable.ok_or_else(|| unknown(name))?.pow(exponent, self.context)?;
            product = product.mul(&power, self.context)?;
        }
        Ok(product)
    }
}

fn unknown(name: &str) -> Fault {
    Fault::new(format!("{name} is not among the file's variables"))
}
