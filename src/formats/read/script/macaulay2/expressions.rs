//! Macaulay2's values, and what names and expressions stand for.

use super::Script;
use crate::algebra::{Number, Polynomial};
use crate::formats::read::parser::{Form, Node};
use crate::formats::read::polynomial::{exponent, letters_with_digits, unknown};
use crate::formats::read::script::rings::Symbol;
use crate::formats::read::script::{Generators, check_entries, not_understood, unsupported};
use crate::runtime::{Context, Gather};
use crate::syntax::{Diagnostic, Locate, Outcome};
use std::rc::Rc;

pub const INTEGERS: usize = 0;

pub const RATIONALS: usize = 1;

#[derive(Clone)]
pub enum Value {
    Integer(Number),
    /// An element of QQ, even if it is whole.
    Rational(Number),
    /// A name that has no value.
    Symbol(Symbol),
    /// With the index of its ring.
    Element(usize, Polynomial),
    /// Invariant: lists are at most two deep.
    List(Rc<Vec<Value>>),
    Sequence(Rc<Vec<Value>>),
    Ideal(Generators),
    /// Its entries; also a Gröbner basis.
    Matrix(Generators),
    Ring(usize),
}

impl Value {
    pub fn number(&self) -> Option<&Number> {
        if let Self::Integer(n) | Self::Rational(n) = self { Some(n) } else { None }
    }

    pub fn small(&self) -> Outcome<i64> {
        if let Self::Integer(Number::Small(n)) = self {
            Ok(*n)
        } else {
            Err(Diagnostic::new("expected an integer"))
        }
    }

    /// The entries of a list or a sequence; any other value counts as one.
    pub fn entries(&self) -> &[Self] {
        if let Self::List(items) | Self::Sequence(items) = self { items } else { std::slice::from_ref(self) }
    }

    pub(super) fn is_list(&self) -> bool {
        matches!(self, Self::List(_) | Self::Sequence(_))
    }

    pub(super) fn ring(&self) -> Option<usize> {
        match self {
            Self::Element(ring, _) => Some(*ring),
            Self::Ideal(ideal) | Self::Matrix(ideal) => Some(ideal.ring),
            _ => None,
        }
    }
}

pub(super) fn listed(items: Vec<Value>) -> Outcome<Rc<Vec<Value>>> {
    check_entries(items.iter().map(|item| item.entries().len()).sum())?;
    match items.iter().filter(|item| item.is_list()).flat_map(Value::entries).any(Value::is_list) {
        true => Err(unsupported("list of lists of lists")),
        false => Ok(items.into()),
    }
}

impl<'t> Script<'t> {
    pub(super) fn context(&self) -> &'t Context {
        self.request.context
    }

    pub(super) fn value(&mut self, node: &Node<'_>) -> Outcome<Value> {
        self.context().check()?;
        self.evaluate(node).at(node.span)
    }

    pub(super) fn values(&mut self, nodes: &[Node<'_>]) -> Outcome<Vec<Value>> {
        nodes.iter().map(|node| self.value(node)).gather()
    }

    pub(super) fn named(&self, symbol: Symbol) -> Outcome<Value> {
        match self.names.get(&symbol.spelling) {
            Some(binding) if binding.is_variable && self.is_declaring => Ok(Value::Symbol(symbol)),
            Some(binding) => binding.value.clone(),
            None => Ok(match &*symbol.spelling {
                "ZZ" => Value::Ring(INTEGERS),
                "QQ" => Value::Ring(RATIONALS),
                _ => Value::Symbol(symbol),
            }),
        }
    }

    /// Why a value is no polynomial.
    pub(super) fn no_element(&self, value: &Value) -> Diagnostic {
        match value {
            Value::Symbol(symbol) => self
                .possible_source
                .clone()
                .or_else(|| self.ring_source.clone())
                .unwrap_or_else(|| unknown(&symbol.spelling)),
            _ => Diagnostic::new("expected a polynomial"),
        }
    }

    /// `x2y` inside `ideal"..."`.
    fn classic_monomial(&mut self, name: &str) -> Outcome<Value> {
        letters_with_digits(name).try_fold(Value::Integer(Number::Small(1)), |product, (letter, digits)| {
            let power = if digits.is_empty() { 1 } else { exponent(digits.parse().ok())? };
            let factor =
                self.power(self.named(Symbol::plain(letter))?, &Value::Integer(Number::Small(power.into())))?;
            self.binary("*", product, factor)
        })
    }

    fn evaluate(&mut self, node: &Node<'_>) -> Outcome<Value> {
        Ok(match &node.form {
            Form::Number(_, text) if self.is_classic && text.contains(['e', 'E']) => {
                return Err(not_understood(node.span));
            }
            Form::Number(n, text) if text.contains(['.', 'e', 'E']) => Value::Rational(n.clone()),
            Form::Number(n, _) => Value::Integer(n.clone()),
            Form::Name(name) if self.is_classic => self.classic_monomial(name)?,
            Form::Name(name) => self.named(Symbol::plain(name))?,
            Form::Brackets('(', inner) if let [inner] = &inner[..] => self.value(inner)?,
            Form::Brackets('(', items) => Value::Sequence(listed(self.values(items)?)?),
            Form::Brackets('{', items) => Value::List(listed(self.values(items)?)?),
            Form::Negate(inner) => {
                let inner = self.value(inner)?;
                self.binary("*", Value::Integer(Number::Small(-1)), inner)?
            }
            Form::Sum(terms) => {
                let signed = terms
                    .iter()
                    .map(|(sign, term)| Ok((*sign, self.operand(term)?)))
                    .gather::<Outcome<_>>()?;
                self.sum(signed)?
            }
            Form::Product(factors) => {
                let first = self.operand(&factors[0].1)?;
                factors[1..].iter().try_fold(first, |product, (operator, factor)| {
                    let value = self.operand(factor)?;
                    self.binary(operator, product, value).at(node.span.to(factor.span))
                })?
            }
            Form::Binary("^", base, _)
                if self.is_classic && base.name().is_some_and(|name| name.len() > 1) =>
            {
                return Err(not_understood(node.span));
            }
            Form::Binary("^", base, power) => {
                let (base, power) = (self.operand(base)?, self.value(power)?);
                self.power(base, &power)?
            }
            Form::Binary("..", first, last) => self.range(first, last)?,
            Form::Binary(operator @ ("_" | "#"), whole, index) => self.entry(operator, whole, index)?,
            Form::Binary(operator, left, right) => match (*operator, self.value(left)?, self.value(right)?) {
                ("|", Value::List(a), Value::List(b)) => Value::List(listed([&a[..], &b].concat())?),
                (":", Value::Integer(Number::Small(count @ 0..=100_000)), item) => {
                    Value::Sequence(listed(vec![item; count as usize])?)
                }
                _ => return Err(unsupported("operation")),
            },
            Form::Apply(base, list) if let Form::Brackets('[', entries) = &list.form => {
                self.declare_ring(base, entries, node.span)?
            }
            Form::Apply(function, argument) => {
                match function.name().filter(|name| !self.names.contains_key(*name)) {
                    Some(name) => self.call(name, argument, node.span)?,
                    None if matches!(self.value(function)?, Value::Element(..)) => {
                        return Err(Diagnostic::new(
                            "Macaulay2 takes this for a substitution, or refuses it",
                        )
                        .hint("write * for a product"));
                    }
                    None => return Err(not_understood(node.span)),
                }
            }
            _ => return Err(not_understood(node.span)),
        })
    }

    /// A name without a value is blamed where it stands.
    fn operand(&mut self, node: &Node<'_>) -> Outcome<Value> {
        match self.value(node)? {
            symbol @ Value::Symbol(_) => Err(self.no_element(&symbol).at(node.span)),
            value => Ok(value),
        }
    }

    /// `x_1`, `1_R`, `R_0`, `I_0` or `L#0`.
    fn entry(&mut self, operator: &str, whole: &Node<'_>, index: &Node<'_>) -> Outcome<Value> {
        let (held, key) = (self.value(whole)?, self.value(index)?);
        let at = |length: usize| {
            let at = key.small()? + if key.small()? < 0 && held.is_list() { length as i64 } else { 0 };
            usize::try_from(at)
                .ok()
                .filter(|&at| at < length)
                .ok_or_else(|| index.diagnostic("this index is out of range"))
        };
        Ok(match (operator, &held, &key) {
            (_, Value::List(items) | Value::Sequence(items), _) => items[at(items.len())?].clone(),
            ("_", Value::Integer(_) | Value::Rational(_), &Value::Ring(ring)) => {
                Value::Element(ring, self.promoted(&held, ring)?)
            }
            ("_", Value::Ideal(ideal), _) => {
                Value::Element(ideal.ring, ideal.exact()?[at(ideal.list.len())?].clone())
            }
            ("_", &Value::Ring(ring), _) => {
                let variables = self.variables_of(ring)?;
                variables[at(variables.len())?].clone()
            }
            ("_", Value::Symbol(stem), _) if whole.name().is_some() => {
                let symbol = self.indexed_symbol(&stem.spelling, index)?;
                self.named(symbol)?
            }
            _ => return Err(unsupported("index")),
        })
    }
}
