//! Singular's declarations of rings.

use super::expressions::Value;
use super::{DeclaredRing, GRAMMAR, Script};
use crate::algebra::{Coefficients, Degree, MAX_VARIABLES, Order};
use crate::formats::read::lexer::{Token, span_of};
use crate::formats::read::parser::{Form, Node};
use crate::formats::read::script::orders::{Block, RingOrder, order_of};
use crate::formats::read::script::rings::{ScriptRing, Symbol, distinct_names};
use crate::formats::read::script::{not_understood, unless_interrupted};
use crate::runtime::Gather;
use crate::syntax::{Diagnostic, Locate, Outcome};
use num_bigint::BigInt;
use num_traits::Zero;

const RING_HINT: &str = "a ring is declared as ring r = 0, (x, y), dp;";

impl<'t> Script<'t> {
    fn modulus(&self, node: &Node<'t>) -> Outcome<BigInt> {
        self.value(node)?
            .whole()
            .and_then(|n| n.integer())
            .ok_or_else(|| node.diagnostic("expected an integer"))
    }

    fn size(&self, node: &Node<'t>) -> Outcome<usize> {
        let size =
            usize::try_from(self.integer(node)?).ok().filter(|size| (1..=MAX_VARIABLES).contains(size));
        size.ok_or_else(|| node.diagnostic("expected a number of variables"))
    }

    fn all_symbols(&self, nodes: &[Node<'t>]) -> Outcome<Vec<Symbol>> {
        Ok(nodes.iter().map(|node| self.symbols(node)).gather::<Outcome<Vec<_>>>()?.concat())
    }

    /// The coefficients before any parameters, and those.
    fn coefficients(&self, node: &Node<'t>) -> Outcome<(Coefficients, Vec<Symbol>)> {
        let [first, rest @ ..] = node.entries() else {
            return Err(node.diagnostic("the coefficients are missing").hint(RING_HINT));
        };
        let coefficients = match (&first.form, rest) {
            (Form::Name("QQ"), []) => Coefficients::rationals(),
            (Form::Name("integer" | "ZZ"), []) => Coefficients::integers(),
            (Form::Name("integer" | "ZZ"), [modulus]) => {
                Coefficients::integers_modulo(self.modulus(modulus)?)?
            }
            (Form::Name("integer" | "ZZ"), [base, exponent]) => {
                Coefficients::integers_modulo(self.modulus(base)?.pow(self.size(exponent)? as u32))?
            }
            (Form::Product(factors), [])
                if let [(_, Node { form: Form::Name("ZZ"), .. }), ("/", modulus)] = &factors[..] =>
            {
                Coefficients::integers_modulo(self.modulus(modulus)?)?
            }
            (Form::Name("real" | "complex"), _) => {
                return Err(node.diagnostic("gbs has no floating-point coefficients").hint("write 0 for QQ"));
            }
            _ => {
                let field = match self.modulus(first)? {
                    zero if zero.is_zero() => Coefficients::rationals(),
                    prime => Coefficients::prime_field(prime)?,
                };
                return Ok((field, self.all_symbols(rest)?));
            }
        };
        Ok((coefficients, Vec::new()))
    }

    fn blocks(&self, node: &Node<'t>, variables: usize) -> Outcome<Vec<Block>> {
        let entries: Vec<&Node<'t>> =
            node.entries().iter().filter(|entry| !matches!(entry.name(), Some("c" | "C"))).gather();
        let mut blocks: Vec<Block> = Vec::new();
        for (index, entry) in entries.iter().enumerate() {
            let (name, _, arguments) = entry.call().unwrap_or((entry.name().unwrap_or(""), '(', &[]));
            // The last block takes all the variables that are left, and any other without a size takes one.
            let size = || match arguments {
                [] | [_] if index + 1 == entries.len() => {
                    Ok(variables.saturating_sub(blocks.iter().map(Block::size).sum()))
                }
                [] => Ok(1),
                [size] => self.size(size),
                _ => Err(not_understood(entry.span)),
            };
            let weights = || self.integers(arguments).at(entry.span);
            blocks.push(match name {
                "dp" => Block::Grevlex(size()?),
                "Dp" => Block::Grlex(size()?),
                "lp" => Block::Lex(size()?),
                "wp" => Block::WeightedRevlex(weights()?),
                "Wp" => Block::WeightedLex(weights()?),
                "ds" => Block::Local(Block::Grevlex(size()?).into()),
                "Ds" => Block::Local(Block::Grlex(size()?).into()),
                "ls" => Block::Local(Block::Lex(size()?).into()),
                "ws" => Block::Local(Block::WeightedRevlex(weights()?).into()),
                "Ws" => Block::Local(Block::WeightedLex(weights()?).into()),
                "a" => Block::Row(weights()?),
                "M" if let square @ [_, ..] = &weights()?[..]
                    && square.len().isqrt().pow(2) == square.len() =>
                {
                    Block::Matrix(square.chunks(square.len().isqrt()).map(<[i64]>::to_vec).gather())
                }
                _ => {
                    return Err(entry.diagnostic("gbs has no such order").hint(
                        "it reads dp, Dp, lp, wp, Wp, ds, Ds, ls, ws, Ws, a and M, and their products",
                    ));
                }
            });
        }
        Ok(blocks)
    }

    fn polynomial_ring(&self, definition: &[Node<'t>]) -> Outcome<ScriptRing> {
        let (coefficients, variables, order) = match definition {
            [coefficients, variables, order] => (coefficients, variables.entries(), Some(order)),
            [sole] if let Some((coefficients, '[', variables)) = sole.application() => {
                (coefficients, variables, None)
            }
            [sole] if let inner @ [_, _, _] = sole.entries() => return self.polynomial_ring(inner),
            _ => {
                return Err(
                    Diagnostic::new("expected the coefficients, the variables and the order").hint(RING_HINT)
                );
            }
        };
        let ((mut field, parameters), variables) =
            (self.coefficients(coefficients).at(coefficients.span)?, self.all_symbols(variables)?);
        let mut names = distinct_names(&[&variables[..], &parameters].concat(), &[]);
        if !parameters.is_empty() {
            field = field.with_parameters(names.split_off(variables.len()))?;
        }
        let blocks = order.map(|order| self.blocks(order, variables.len())).transpose()?;
        let order = match (&blocks, order) {
            (Some(blocks), Some(node)) => order_of(blocks, variables.len()).at(node.span)?,
            _ => RingOrder::from(Order::Grevlex),
        };
        let ring = ScriptRing::new((field, &parameters), (&variables, names), order, self.request.context)?;
        // Singular's degree is that of the first weights. With dp alone after them, they are how gbs writes an order.
        let weights = match blocks.as_deref() {
            Some([Block::WeightedRevlex(weights) | Block::WeightedLex(weights)]) => weights,
            Some([Block::Row(weights), rest @ ..]) if !matches!(rest, [Block::Grevlex(_)]) => weights,
            _ => return Ok(ring),
        };
        Ok(ring
            .clone()
            .with_degrees(weights.iter().map(|&weight| Degree([weight][..].into())).gather())
            .unwrap_or(ring))
    }

    /// `intmat M[2][3] = ...`.
    pub(super) fn declare_intmat(&mut self, target: &Node<'t>, definition: &'t [Token<'t>]) -> Outcome<()> {
        let Some((inner, '[', [columns])) = target.application() else {
            return Err(not_understood(target.span));
        };
        let Some((Node { form: Form::Name(name), .. }, '[', [rows])) = inner.application() else {
            return Err(not_understood(target.span));
        };
        let matrix = self.intmat(&GRAMMAR.list(definition)?, [rows, columns])?;
        self.declare(name, "intmat", Ok(matrix), target.span);
        Ok(())
    }

    pub(super) fn intmat(&self, entries: &[Node<'t>], [rows, columns]: [&Node<'t>; 2]) -> Outcome<Value> {
        let (mut entries, height, width) = (self.integers(entries)?, self.size(rows)?, self.size(columns)?);
        entries.resize(height * width, 0);
        Ok(Value::Intmat(entries.chunks(width).map(<[i64]>::to_vec).gather()))
    }

    /// `setBaseMultigrading(M)`, whose columns are the degrees. If gbs cannot follow it, the ring keeps its grading.
    pub(super) fn set_multigrading(&mut self, statement: &'t [Token<'t>]) -> Outcome<()> {
        let place = span_of(statement);
        let graded = GRAMMAR.sole(statement, place).and_then(|call| match call.call() {
            Some((_, '(', [matrix])) if let Value::Intmat(rows) = self.value(matrix)? => {
                let column = |index: usize| Degree(rows.iter().map(|row| row[index]).collect());
                Ok((
                    self.current_index()?,
                    self.ring()?.clone().with_degrees((0..rows[0].len()).map(column).gather())?,
                ))
            }
            _ => Err(not_understood(place)),
        });
        match unless_interrupted(graded)? {
            Ok((index, ring)) => self.rings[index].ring = Ok(ring),
            Err(_) => {
                self.request.warn(
                    Diagnostic::new("gbs does not follow this grading, and the ring is read without it")
                        .at(place),
                );
                self.pass_over(statement, None);
            }
        }
        Ok(())
    }

    /// A ring that gbs does not have is declared all the same, and matters only to its own ideals.
    pub(super) fn declare_ring(&mut self, statement: &'t [Token<'t>]) -> Outcome<()> {
        let (name, place) = (&statement[1], span_of(statement));
        let definition = match &statement[2..] {
            [] if statement[0].is("ring") => Vec::new(),
            [sign, definition @ ..] if sign.is("=") => GRAMMAR.list(definition)?,
            _ => return Err(not_understood(place)),
        };
        let ring = match (&*statement[0].text, &definition[..]) {
            ("ring", []) => {
                let variables = ["x", "y", "z"].map(Symbol::plain);
                let (field, names) = (Coefficients::prime_field(32003)?, distinct_names(&variables, &[]));
                ScriptRing::new((field, &[]), (&variables, names), Order::Grevlex, self.request.context)
            }
            ("ring", [sole]) if sole.name().is_some() => {
                let Value::Ring(index) = self.value(sole)? else { return Err(not_understood(place)) };
                self.enter(name, index);
                return Ok(());
            }
            ("ring", _) => self.polynomial_ring(&definition),
            _ => self.values(&definition).and_then(|values| match self.converted(values, "ideal")? {
                Value::Ideal(relations) => Ok(self.ring()?.modulo(&relations.list)),
                _ => Err(not_understood(place)),
            }),
        };
        let ring = unless_interrupted(ring.at(place))?;
        if let Err(diagnostic) = &ring {
            // A call in the definition may have done more, and one that gives a ring may give an old one.
            if statement[0].is("ring")
                && matches!(&definition[..], [sole] if !matches!(sole.application(), Some((_, '[', _))))
            {
                return Err(diagnostic.clone());
            }
            if let [_, _, _, definition @ ..] = statement
                && !definition.is_empty()
            {
                self.pass_over(definition, None);
            }
        }
        self.rings.push(DeclaredRing { ring, names: Default::default() });
        self.enter(name, self.rings.len() - 1);
        Ok(())
    }

    fn enter(&mut self, name: &Token<'t>, index: usize) {
        self.declare(&name.text, "ring", Ok(Value::Ring(index)), name.span);
        self.current = self.globals.get(&*name.text).map(|declared| declared.value.clone().map(|_| index));
    }
}
