//! Singular's values, and what names and expressions stand for.

use super::Script;
use crate::algebra::{Number, Polynomial};
use crate::formats::read::lexer::run_of;
use crate::formats::read::parser::{Form, Node};
use crate::formats::read::polynomial::{exponent, short_monomial, unknown};
use crate::formats::read::script::rings::{Symbol, check_range, index_tuples};
use crate::formats::read::script::{Generators, check_entries, not_understood, unsupported};
use crate::runtime::{Context, Gather};
use crate::syntax::{Diagnostic, Locate, Outcome};

#[derive(Clone)]
pub enum Value {
    Int(i32),
    Big(Number),
    Intvec(Vec<i32>),
    Intmat(Vec<Vec<i64>>),
    /// Of the current ring. A `number` is a constant.
    Poly(Polynomial),
    Ideal(Generators),
    Ring(usize),
}

impl Value {
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Int(_) => "int",
            Self::Big(_) => "bigint",
            Self::Intvec(_) => "intvec",
            Self::Intmat(_) => "intmat",
            Self::Poly(_) => "poly",
            Self::Ideal(_) => "ideal",
            Self::Ring(_) => "ring",
        }
    }

    pub fn whole(&self) -> Option<Number> {
        match self {
            Self::Int(n) => Some(Number::Small((*n).into())),
            Self::Big(n) => Some(n.clone()),
            _ => None,
        }
    }
}

impl<'t> Script<'t> {
    pub(super) fn context(&self) -> &'t Context {
        self.request.context
    }

    pub(super) fn polynomial(&self, value: Value) -> Outcome<Polynomial> {
        match (value.whole(), value) {
            (Some(n), _) => Ok(self.ring()?.ring.constant(&n.rational())?),
            (_, Value::Poly(f)) => self.ring().map(|_| f),
            (_, other) => {
                Err(Diagnostic::new(format!("expected a polynomial, found the type {}", other.kind())))
            }
        }
    }

    pub(super) fn ideal(&self, values: Vec<Value>) -> Outcome<Generators> {
        let (mut list, mut are_exact) = (Vec::new(), true);
        for value in values {
            match value {
                Value::Ideal(ideal) => {
                    check_entries(list.len() + ideal.list.len())?;
                    list.extend_from_slice(&ideal.list);
                    are_exact &= ideal.are_exact;
                }
                other => list.push(self.polynomial(other)?),
            }
        }
        list.extend(self.ring().map(|own| list.is_empty().then(|| own.ring.zero()))?);
        Generators::new(self.current_index()?, list, are_exact)
    }

    /// What a variable of this type holds when it is given these values.
    pub(super) fn converted(&self, mut values: Vec<Value>, kind: &str) -> Outcome<Value> {
        Ok(match (kind, &values[..]) {
            ("ideal", _) => Value::Ideal(self.ideal(values)?),
            ("intvec", _) => Value::Intvec(integers(values)?),
            ("poly", [_]) => Value::Poly(self.polynomial(values.remove(0))?),
            ("number", [_])
                if let f = self.polynomial(values[0].clone())?
                    && f.is_constant() =>
            {
                Value::Poly(f)
            }
            ("int", [sole]) if let Some(n) = sole.whole() => int(&n)?,
            ("bigint", [sole]) if let Some(n) = sole.whole() => Value::Big(n),
            ("def", [_]) => values.remove(0),
            _ => return Err(unsupported(&format!("assignment to the type {kind}"))),
        })
    }

    /// The values of a list, in which brackets and ranges of names are spread out.
    pub(super) fn values(&self, nodes: &[Node<'t>]) -> Outcome<Vec<Value>> {
        let mut values = Vec::new();
        for node in nodes {
            match &node.form {
                Form::Brackets('(', inner) => values.extend(self.values(inner)?),
                Form::Apply(..) => values.extend(self.applied(node).at(node.span)?),
                _ => values.push(self.value(node)?),
            }
        }
        Ok(values)
    }

    pub(super) fn value(&self, node: &Node<'t>) -> Outcome<Value> {
        self.context().check()?;
        self.evaluate(node).at(node.span)
    }

    pub(super) fn integer(&self, node: &Node<'t>) -> Outcome<i64> {
        if let Value::Int(n) = self.value(node)? {
            Ok(n.into())
        } else {
            Err(node.diagnostic("expected an integer"))
        }
    }

    pub(super) fn integers(&self, nodes: &[Node<'t>]) -> Outcome<Vec<i64>> {
        Ok(integers(self.values(nodes)?)?.into_iter().map(i64::from).gather())
    }

    /// The names that `x`, `x(1)(2)` or `x(1..3)` stands for.
    pub(super) fn symbols(&self, node: &Node<'t>) -> Outcome<Vec<Symbol>> {
        let (mut stem, mut groups) = (node, Vec::new());
        while let Some((inner, '(', indices @ [_, ..])) = stem.application() {
            groups.insert(0, indices);
            stem = inner;
        }
        let stem = stem.name().ok_or_else(|| node.diagnostic("expected a name"))?;
        let choices =
            groups.iter().copied().flatten().map(|index| self.integers(std::slice::from_ref(index)));
        let symbol = |indices: Vec<i64>| {
            let mut texts = indices.iter().map(i64::to_string);
            let bracketed = |group: &&[Node<'_>]| {
                format!("({})", texts.by_ref().take(group.len()).gather::<Vec<_>>().join(","))
            };
            Symbol::indexed(
                stem.to_owned() + &groups.iter().map(bracketed).collect::<String>(),
                stem,
                &indices,
            )
        };
        Ok(index_tuples(&choices.gather::<Outcome<Vec<_>>>()?)
            .at(node.span)?
            .into_iter()
            .map(symbol)
            .gather())
    }

    /// A declared name wins over a variable, and that over a monomial.
    pub(super) fn named(&self, name: &str) -> Outcome<Value> {
        let stem = name.split('(').next().unwrap_or(name);
        match (self.binding(name), self.binding(stem)) {
            // Only the current ring tells which value a name has.
            (Some(own), _)
                if self.current.as_ref().is_some_and(Result::is_err)
                    && own.kind != "ring"
                    && own.kind != "int" =>
            {
                return self.current_index().map(Value::Ring);
            }
            (Some(own), _) => return own.value.clone(),
            (None, Some(family)) => drop(family.value.clone()?),
            (None, None) if name == "basering" => return self.current_index().map(Value::Ring),
            (None, None) => {}
        }
        let ring = self.ring()?;
        let value = match ring.symbol(name) {
            Some(variable) => Some(variable.clone()),
            None => short_monomial(name, |letter| ring.symbol(letter).cloned(), self.context())?,
        };
        value.map(Value::Poly).ok_or_else(|| self.possible_source.clone().unwrap_or_else(|| unknown(name)))
    }

    /// `2x3y` or `1/2`, which is one token.
    fn monomial(&self, text: &str) -> Outcome<Polynomial> {
        let (ring, (number, letters)) =
            (self.ring()?, text.split_at(run_of(text, |c| c.is_ascii_digit() || c == '/')));
        let (numerator, denominator) = number.split_once('/').unwrap_or((number, "1"));
        let coefficient =
            Number::from_decimal(numerator)?.mul(&Number::from_decimal(denominator)?.inverse()?)?;
        let coefficient = ring.ring.constant(&coefficient.rational())?;
        let monomial = short_monomial(letters, |letter| ring.symbol(letter).cloned(), self.context())?;
        match monomial.or_else(|| ring.symbol(letters).cloned()) {
            Some(monomial) => Ok(coefficient.mul(&monomial, self.context())?),
            None if letters.is_empty() => Ok(coefficient),
            None => Err(unknown(letters)),
        }
    }

    fn evaluate(&self, node: &Node<'t>) -> Outcome<Value> {
        Ok(match &node.form {
            Form::Number(n, text) if text.contains('.') => {
                Value::Poly(self.ring()?.ring.constant(&n.rational())?)
            }
            Form::Number(n, text) if text.len() < 10 || !text.starts_with('0') => {
                int(n).unwrap_or(Value::Big(n.clone()))
            }
            Form::Number(n, _) => Value::Big(n.clone()),
            Form::Name(name) => self.named(name)?,
            Form::Monomial(text) => Value::Poly(self.monomial(text)?),
            Form::Brackets('(', _) | Form::Apply(..) => {
                match <[Value; 1]>::try_from(self.values(std::slice::from_ref(node))?) {
                    Ok([sole]) => sole,
                    Err(_) => return Err(unsupported("operation on a list")),
                }
            }
            Form::Negate(inner) => self.binary("-", Value::Int(0), self.value(inner)?, node.span)?,
            Form::Sum(terms) => self.sum(terms)?,
            Form::Product(factors) => {
                factors[1..].iter().try_fold(self.value(&factors[0].1)?, |product, (operator, factor)| {
                    let span = node.span.to(factor.span);
                    self.binary(operator, product, self.value(factor)?, span).at(span)
                })?
            }
            Form::Binary("..", first, last) => {
                let (first, last) = (self.integer(first)? as i32, self.integer(last)? as i32);
                check_range(first.abs_diff(last).into())?;
                Value::Intvec(if first <= last {
                    (first..=last).gather()
                } else {
                    (last..=first).rev().gather()
                })
            }
            Form::Binary(_, base, power) => {
                self.power(base, exponent(Some(self.integer(power)?)).at(power.span)?, node.span)?
            }
            _ => return Err(not_understood(node.span)),
        })
    }
}

fn integers(values: Vec<Value>) -> Outcome<Vec<i32>> {
    let mut all = Vec::new();
    for value in values {
        match value {
            Value::Int(n) => all.push(n),
            Value::Intvec(more) => all.extend(more),
            _ => return Err(Diagnostic::new("expected integers")),
        }
        check_range(all.len() as u64)?;
    }
    Ok(all)
}

pub(super) fn int(value: &Number) -> Outcome<Value> {
    let overflow = || {
        Diagnostic::new("this overflows Singular's int, which has 32 bits")
            .hint("write the digits out, or bigint(2)^40")
    };
    let Number::Small(small) = value else { return Err(overflow()) };
    i32::try_from(*small).map(Value::Int).map_err(|_| overflow())
}
