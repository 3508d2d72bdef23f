//! The ring and ideal declarations of a Singular script.

use super::Request;
use super::declarations::{Declarations, indexed_names};
use super::masked::{Comments, Masked, bracketed, entries, first_word, outside, split, unbracketed};
use super::orders::{Block, order_of};
use super::polynomial::stem_and_indices;
use crate::algebra::{Coefficients, Ideal, Order, Ring};
use crate::syntax::ast::{Expr, ExprKind};
use crate::syntax::{Dialect, Locate, Outcome};
use num_traits::Zero;

const COMMENTS: Comments = Comments { line: &["//"], blocks: &[["/*", "*/"]] };
const RING_HINT: &str = "a ring is declared as ring r = 0, (x, y), dp;";

/// A statement ends at a semicolon or with a block.
fn statements(text: &str) -> impl Iterator<Item = &str> {
    let ends = outside(text).filter(|(_, character)| matches!(character, ';' | '}')).map(|(at, _)| at + 1);
    let mut start = 0;
    ends.chain([text.len()])
        .map(move |end| text[std::mem::replace(&mut start, end)..end].trim_end_matches(';').trim())
}

pub fn recognises(text: &str) -> bool {
    let declares_ring = |statement: &str| {
        let (word, rest) = first_word(statement);
        let (name, rest) = first_word(rest);
        word == "ring" && !name.is_empty() && (rest.is_empty() || rest.starts_with('='))
    };
    text.contains("ring") && statements(Masked::new(text, &COMMENTS).text()).any(declares_ring)
}

impl<'a> Declarations<'a> {
    /// From a list such as `x, y(1..3)`.
    fn singular_variables(&self, list: &str) -> Outcome<Vec<String>> {
        let range = |index: &Expr| match &index.kind {
            ExprKind::Range(first, last) => Some([self.integers.value(first)?, self.integers.value(last)?]),
            _ => self.integers.value(index).map(|sole| [sole; 2]),
        };
        let mut names = Vec::new();
        for entry in entries(list) {
            let expr = self.file.expression(entry, Dialect::Data)?;
            let found = stem_and_indices(&expr).and_then(|(stem, indices)| {
                Some(indexed_names(&stem.text, &indices.into_iter().map(range).collect::<Option<Vec<_>>>()?))
            });
            names.extend(found.ok_or_else(|| self.file.fault(entry, "expected the name of a variable"))?);
        }
        Ok(names)
    }

    fn singular_coefficients(&self, text: &str) -> Outcome<Coefficients> {
        let parts = entries(unbracketed(text));
        let coefficients = match parts[..] {
            ["QQ"] => Ok(Coefficients::rationals()),
            ["integer" | "ZZ"] => Ok(Coefficients::integers()),
            ["integer", modulus] => Coefficients::integers_modulo(self.modulus(modulus)?),
            ["integer", base, exponent] => {
                Coefficients::integers_modulo(self.modulus(base)?.pow(self.size(exponent)? as u32))
            }
            [sole] if let ["ZZ", modulus] = split(sole, '/')[..] => {
                Coefficients::integers_modulo(self.modulus(unbracketed(modulus))?)
            }
            ["real" | "complex", ..] => {
                return Err(self
                    .file
                    .fault(text, "gbs has no floating-point coefficients")
                    .hint("write 0 for QQ"));
            }
            [] => return Err(self.file.fault(text, "the coefficients are missing").hint(RING_HINT)),
            [characteristic, ref parameters @ ..] => {
                let field = match self.modulus(characteristic)? {
                    zero if zero.is_zero() => Ok(Coefficients::rationals()),
                    prime => Coefficients::prime_field(prime),
                };
                let names = parameters.iter().map(|entry| self.singular_variables(entry));
                let names = names.collect::<Outcome<Vec<_>>>()?.concat();
                field
                    .and_then(|field| if names.is_empty() { Ok(field) } else { field.with_parameters(names) })
            }
        };
        coefficients.at(self.file.span(text))
    }

    fn singular_order(&self, text: &str, variables: usize) -> Outcome<Order> {
        let mut blocks: Vec<Block> = Vec::new();
        for entry in entries(unbracketed(text)) {
            let (name, arguments) = first_word(entry);
            let left = variables.saturating_sub(blocks.iter().map(Block::size).sum());
            let size = || if arguments.is_empty() { Ok(left) } else { self.size(unbracketed(arguments)) };
            let weights = || self.integer_list(unbracketed(arguments));
            blocks.push(match name {
                "c" | "C" => continue,
                "dp" => Block::Grevlex(size()?),
                "Dp" => Block::Grlex(size()?),
                "lp" => Block::Lex(size()?),
                "wp" => Block::WeightedRevlex(weights()?),
                "Wp" => Block::WeightedLex(weights()?),
                "a" => Block::Row(weights()?),
                "M" if let square @ [_, ..] = &weights()?[..]
                    && square.len().isqrt().pow(2) == square.len() =>
                {
                    Block::Matrix(square.chunks(square.len().isqrt()).map(<[i64]>::to_vec).collect())
                }
                _ => {
                    return Err(self
                        .file
                        .fault(entry, "gbs has no such order")
                        .hint("it reads the global orders dp, Dp, lp, wp, Wp, a and M, and their products"));
                }
            });
        }
        order_of(&blocks, variables).at(self.file.span(text))
    }

    fn singular_ring(&self, definition: &str) -> Outcome<Ring> {
        let (coefficients, variables, order) = match entries(unbracketed(definition))[..] {
            [coefficients, variables, order] => (coefficients, unbracketed(variables), Some(order)),
            [sole]
                if let Some((open, _)) = outside(sole).find(|&(_, character)| character == '[')
                    && let Some(variables) = bracketed(&sole[open..]) =>
            {
                (sole[..open].trim(), variables, None)
            }
            _ => {
                return Err(self
                    .file
                    .fault(definition, "expected the coefficients, the variables and the order")
                    .hint(RING_HINT));
            }
        };
        let names = self.singular_variables(variables)?;
        let order = order.map_or(Ok(Order::Grevlex), |order| self.singular_order(order, names.len()))?;
        Ring::new(self.singular_coefficients(coefficients)?, names, order).at(self.file.span(definition))
    }

    fn singular_statement(&mut self, statement: &'a str) -> Outcome<()> {
        let (word, rest) = first_word(statement);
        let (name, after_name) = first_word(rest);
        let value =
            |text: &'a str| text.strip_prefix('=').filter(|rest| !rest.starts_with('=')).map(str::trim);
        match (word, value(after_name)) {
            ("ring", Some(definition)) => self.declare_ring(name, &self.singular_ring(definition)?)?,
            ("ring", None) if after_name.is_empty() => {
                let default = Ring::new(Coefficients::prime_field(32003)?, ["x", "y", "z"], Order::Grevlex)?;
                self.declare_ring(name, &default)?
            }
            ("qring", Some(ideal)) => self.declare_quotient(name, ideal)?,
            ("setring", _) => self.use_ring(unbracketed(rest)),
            ("minpoly", _) => {
                return Err(self
                    .file
                    .fault(statement, "gbs has no algebraic extensions")
                    .hint("make the parameter a variable, and its minimal polynomial a generator"));
            }
            ("ideal", Some(generators)) => self.assign_list(name, generators, true)?,
            ("ideal", None) if !name.is_empty() => {
                for name in entries(rest) {
                    self.assign_list(name, &name[..0], true)?;
                }
                self.skip(statement);
            }
            ("poly" | "number" | "int" | "bigint", Some(value)) => {
                self.assign_scalar(name, value, matches!(word, "poly" | "number"))
            }
            ("poly" | "number" | "int", None) if !rest.contains('=') => {
                self.integers.0.extend(entries(rest).into_iter().map(|name| (name.into(), 0)))
            }
            // A procedure's names are its own.
            ("proc" | "static" | "example", _) => {}
            _ if let Some(value) = value(rest).filter(|_| self.is_list(word)) => {
                self.assign_list(word, value, true)?
            }
            _ if let Some(value) = value(rest).filter(|_| self.is_scalar(word)) => {
                self.assign_scalar(word, value, true)
            }
            _ if let [index, value] = split(rest, '=')[..]
                && let Some(index) = bracketed(index).filter(|_| self.is_list(word)) =>
            {
                self.assign_entry(word, index, value)
            }
            _ => self.skip(statement),
        }
        Ok(())
    }
}

pub fn read(request: &Request<'_>) -> Outcome<Ideal> {
    let file = Masked::new(&request.source.text, &COMMENTS);
    let mut declarations = Declarations::new(&file, request, Dialect::Monomials);
    for statement in
        statements(file.text()).take_while(|statement| !matches!(*statement, "quit" | "exit" | "$"))
    {
        request.context.check()?;
        check_ended(&file, statement)?;
        declarations.singular_statement(statement)?;
    }
    declarations.finish()
}

/// A lost semicolon would hide a declaration in the statement before it, and a stray one would cut a
/// list of generators short.
fn check_ended(file: &Masked, statement: &str) -> Outcome<()> {
    if statement.starts_with([',', '+', '*']) {
        return Err(
            file.fault(&statement[..1], "no statement starts like this: is the semicolon before it meant?")
        );
    }
    let breaks = outside(statement).filter(|&(_, character)| character == '\n');
    let declares = |at: &usize| {
        let (word, rest) = first_word(statement[*at..].trim_start());
        matches!(word, "ring" | "qring" | "ideal" | "poly") && rest.starts_with(char::is_alphabetic)
    };
    match breaks.map(|(at, _)| at).find(declares) {
        Some(at) => Err(file.fault(&statement[at..at], "a semicolon is missing at the end of this line")),
        None => Ok(()),
    }
}
