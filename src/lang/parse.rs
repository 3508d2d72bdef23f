//! Polynomials from text: the arithmetic of the language, and nothing that could run code.

use super::values::{Value, arithmetic};
use crate::algebra::{Ideal, Polynomial, Ring};
use crate::formats::check_unambiguous;
use crate::runtime::{Context, Gather};
use crate::syntax::ast::{Argument, Expr, ExprKind, Operator, Statement, StatementKind};
use crate::syntax::{self, Diagnostic, Locate, Outcome, Source, Span};
use std::ops::Range;

/// This recurses on the caller's stack, which may be small.
const MAX_DEPTH: usize = 200;

struct Parser<'a> {
    ring: &'a Ring,
    context: &'a Context,
}

impl Parser<'_> {
    fn symbol(&self, name: &str) -> Outcome<Polynomial> {
        let Self { ring, context } = *self;
        if let Some(index) = ring.position(name) {
            return Ok(ring.variable(index, context)?);
        }
        match ring.coefficients().symbols().iter().position(|parameter| parameter == name) {
            Some(index) => Ok(ring.parameters(context)?.swap_remove(index)),
            None => Err(Diagnostic::new(format!("{} has no variable `{name}`", ring.abridged()))),
        }
    }

    /// `x(y + 1)` looks like a call but is two factors, and in `x(y + 1)^2` the power belongs to the second.
    fn factors(&self, expr: &Expr, depth: usize) -> Outcome<Vec<Value>> {
        let (context, factors) = (self.context, |inner: &Expr| self.factors(inner, depth + 1).at(inner.span));
        context.check()?;
        Ok(match &expr.kind {
            _ if depth > MAX_DEPTH => {
                return Err(Diagnostic::new(format!(
                    "this is nested too deeply: the limit is {MAX_DEPTH} levels"
                )));
            }
            ExprKind::Number(number) => vec![number.clone().into()],
            ExprKind::Scientific(number, rivals) => {
                check_unambiguous(number, rivals, self.ring).map(|()| vec![number.clone().into()])?
            }
            ExprKind::Name(name) => vec![self.symbol(&name.text)?.into()],
            ExprKind::Group(inner) => vec![self.value(inner, depth)?],
            ExprKind::Call(callee, arguments) if let [Argument { name: None, value }] = &arguments[..] => {
                [factors(callee)?, vec![self.value(value, depth)?]].concat()
            }
            ExprKind::Negate(inner) => {
                let mut factors = factors(inner)?;
                factors[0] = arithmetic::negate(&factors[0], context)?;
                factors
            }
            ExprKind::Power(base, exponent) => {
                let (mut factors, after) = (factors(base)?, factors(exponent)?);
                let (last, power) = (factors.len() - 1, after[0].to_integer().at(exponent.span)?);
                factors[last] = arithmetic::power(&factors[last], &power, context)?;
                [&factors, &after[1..]].concat()
            }
            ExprKind::Product(operands) => vec![self.product(operands, depth)?],
            ExprKind::Sum(terms) => vec![self.sum(terms, depth)?],
            _ => return Err(Diagnostic::new("this is not a polynomial")),
        })
    }

    /// `product`, with an operator applied to the first factor of an operand, times the others.
    fn apply(&self, product: Value, operator: Operator, operand: &Expr, depth: usize) -> Outcome<Value> {
        let operators = std::iter::once(operator).chain(std::iter::repeat(Operator::Multiply));
        let step =
            |product, (operator, factor)| arithmetic::binary(operator, &product, &factor, self.context);
        operators
            .zip(self.factors(operand, depth + 1).at(operand.span)?)
            .try_fold(product, step)
            .at(operand.span)
    }

    fn value(&self, expr: &Expr, depth: usize) -> Outcome<Value> {
        self.apply(1i64.into(), Operator::Multiply, expr, depth)
    }

    fn product(&self, operands: &[(Operator, Expr)], depth: usize) -> Outcome<Value> {
        let first = self.value(&operands[0].1, depth)?;
        operands[1..]
            .iter()
            .try_fold(first, |product, (operator, operand)| self.apply(product, *operator, operand, depth))
    }

    fn sum(&self, terms: &[(Operator, Expr)], depth: usize) -> Outcome<Value> {
        let term = |(sign, expr): &(Operator, Expr)| {
            Ok(arithmetic::Term { sign: *sign, value: self.value(expr, depth)?, span: expr.span })
        };
        arithmetic::signed_sum(&terms.iter().map(term).gather::<Outcome<Vec<_>>>()?, self.context)
    }

    /// One side of an equation. Blanks stand for the text before it, so that places stay right.
    fn side(&self, text: &str, part: Range<usize>) -> Outcome<Polynomial> {
        let (span, padded) = (Span::new(part.start, part.end), " ".repeat(part.start) + &text[part]);
        match &syntax::parse_text(&padded)?[..] {
            [Statement { kind: StatementKind::Expression(expr), .. }] => {
                self.value(expr, 0)?.to_polynomial(self.ring).at(span)
            }
            _ => Err(Diagnostic::new("expected one polynomial").at(span)),
        }
    }
}

impl Ring {
    /// A polynomial as it is typed at the prompt, in this ring's variables and parameters. An equation
    /// gives the difference of its sides. There are no calls, so no text can run code.
    #[doc = example!(r#"assert_eq!(ring.parse("2x(y + 1)^2 = 0.5", context)?.to_string(), "2*x*y^2 + 4*x*y + 2*x - 1/2");
assert_eq!(ring.parse("x + z", context).unwrap_err().place().unwrap().column, 5);"#)]
    pub fn parse(&self, text: &str, context: &Context) -> Result<Polynomial, Diagnostic> {
        let parser = Parser { ring: self, context };
        // After `#` comes a comment, in which `=` means nothing.
        let parsed = || match text.split_once('=').filter(|(left, _)| !left.contains('#')) {
            Some((left, right)) => {
                let right = right.strip_prefix('=').unwrap_or(right);
                Ok(parser
                    .side(text, 0..left.len())?
                    .sub(&parser.side(text, text.len() - right.len()..text.len())?, context)?)
            }
            None => parser.side(text, 0..text.len()),
        };
        parsed().map_err(|error| error.within(&Source::new("polynomial", text)))
    }

    /// The ideal of these polynomials or equations; see [`Self::parse`].
    #[doc = example!(r#"let ideal = ring.parse_ideal(["y = x^2", "x*y - 1"], context)?;
assert_eq!(ideal.to_string(), "<-x^2 + y, x*y - 1>");"#)]
    pub fn parse_ideal(
        &self,
        texts: impl IntoIterator<Item = impl AsRef<str>>,
        context: &Context,
    ) -> Result<Ideal, Diagnostic> {
        let generators =
            texts.into_iter().map(|text| self.parse(text.as_ref(), context)).gather::<Outcome<Vec<_>>>()?;
        Ok(Ideal::new(self, &generators, context)?)
    }
}
