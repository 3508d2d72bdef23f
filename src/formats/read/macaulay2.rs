//! The ring and ideal declarations of a Macaulay2 script.

use super::Request;
use super::declarations::{Declarations, indexed_names};
use super::masked::{Comments, Masked, bracketed, entries, first_word, outside, split, unbracketed, words};
use super::orders::{Block, order_of};
use crate::algebra::{Coefficients, Ideal, Order, Ring};
use crate::syntax::ast::Name;
use crate::syntax::{self, Dialect, Locate, Outcome, Span};
use rustc_hash::FxHashMap;

const COMMENTS: Comments = Comments { line: &["--"], blocks: &[["-*", "*-"], ["///", "///"]] };

/// A statement ends at a semicolon, or with a line that ends in no operator.
fn statements(text: &str) -> impl Iterator<Item = &str> {
    let goes_on = |at: usize| {
        text[..at].trim_end_matches([' ', '\t', '\n']).ends_with([',', '=', '+', '-', '*', '/', '^', '>'])
    };
    let ends = outside(text).filter(move |&(at, character)| {
        character == ';' || (character == '\n' && !text[..at].ends_with('\n') && !goes_on(at))
    });
    let mut start = 0;
    ends.map(|(at, _)| at)
        .chain([text.len()])
        .map(move |end| text[std::mem::replace(&mut start, end + 1)..end].trim())
}

/// The name and the value in `name = value`.
fn assignment(statement: &str) -> Option<(&str, &str)> {
    let (name, rest) = first_word(statement);
    let value = rest.strip_prefix(":=").or_else(|| rest.strip_prefix('='))?;
    (!name.is_empty() && !value.starts_with(['=', '>'])).then(|| (name, value.trim()))
}

fn is_ideal(value: &str) -> bool {
    matches!(first_word(value).0, "ideal" | "monomialIdeal")
}

/// The text before the first square brackets, what they hold, and the text after them.
fn around_variables(value: &str) -> Option<[&str; 3]> {
    let mut brackets = outside(value).filter(|(_, character)| matches!(character, '[' | ']'));
    let ((open, '['), (close, ']')) = (brackets.next()?, brackets.next()?) else { return None };
    Some([&value[..open], &value[open + 1..close], &value[close + 1..]].map(str::trim))
}

pub fn recognises(text: &str) -> bool {
    let declares = |statement: &str| {
        let value = assignment(statement).map_or(statement, |(_, value)| value);
        is_ideal(value) && first_word(value).1.starts_with(|c: char| c.is_alphabetic() || "({\"".contains(c))
    };
    text.contains("deal") && statements(Masked::new(text, &COMMENTS).text()).any(declares)
}

struct Script<'a> {
    declarations: Declarations<'a>,
    fields: FxHashMap<&'a str, Coefficients>,
}

impl<'a> Script<'a> {
    /// The stem and the indices of `x`, `x3`, `x_3`, `x_n` or `x_(1, 2)`.
    fn indexed(&self, text: &'a str) -> Outcome<(String, Vec<i64>)> {
        let (stem, indices) = match text.find('_') {
            Some(at) => text.split_at(at + 1),
            None => text.split_at(text.trim_end_matches(|c: char| c.is_ascii_digit()).len()),
        };
        if !syntax::is_name(stem) {
            return Err(self.declarations.file.fault(text, "expected the name of a variable"));
        }
        Ok((
            Name::new(stem, Span::default()).text.to_string(),
            self.declarations.integer_list(unbracketed(indices))?,
        ))
    }

    /// From `x`, `a..d` or `x_1..x_5`.
    fn variables(&self, entry: &'a str) -> Outcome<Vec<String>> {
        let Some((first, last)) = entry.split_once("..") else {
            let (stem, indices) = self.indexed(entry)?;
            // The name as written, so that x01 keeps its zero.
            let whole = syntax::is_name(entry) && words(entry).all(|word| !word.contains('_'));
            let ranges: Vec<[i64; 2]> = indices.into_iter().map(|index| [index; 2]).collect();
            return Ok(if whole {
                vec![Name::new(entry, Span::default()).text.to_string()]
            } else {
                indexed_names(&stem, &ranges)
            });
        };
        let ((stem, from), (other, to)) = (self.indexed(first.trim())?, self.indexed(last.trim())?);
        match (stem.parse::<char>(), other.parse::<char>()) {
            (Ok(a), Ok(b))
                if from.is_empty() && to.is_empty() && a <= b && (a..=b).all(char::is_alphabetic) =>
            {
                Ok((a..=b).map(String::from).collect())
            }
            _ if stem == other && from.len() == to.len() && from.iter().zip(&to).all(|(a, b)| a <= b) => {
                Ok(indexed_names(&stem, &from.into_iter().zip(to).map(<[i64; 2]>::from).collect::<Vec<_>>()))
            }
            _ => Err(self.declarations.file.fault(entry, "these two names span no range")),
        }
    }

    /// `None` if the text does not name coefficients.
    fn coefficients(&self, text: &'a str) -> Outcome<Option<Coefficients>> {
        let (text, declarations) = (unbracketed(text), &self.declarations);
        let coefficients = match first_word(text) {
            ("QQ", "") => Ok(Coefficients::rationals()),
            ("ZZ", "") => Ok(Coefficients::integers()),
            ("ZZ", rest) if let Some(prime) = rest.strip_prefix('/').filter(|prime| !prime.contains('[')) => {
                Coefficients::prime_field(declarations.modulus(unbracketed(prime.trim()))?)
            }
            ("GF", size) if !size.contains('[') => {
                Coefficients::prime_field(declarations.modulus(unbracketed(size))?)
            }
            ("frac", inner) if let Some([base, list, ""]) = around_variables(unbracketed(inner)) => {
                let names = entries(list)
                    .into_iter()
                    .map(|entry| self.variables(entry))
                    .collect::<Outcome<Vec<_>>>()?;
                match self.coefficients(base)? {
                    Some(field) if field.is_field() => field.with_parameters(names.concat()),
                    Some(_) => Coefficients::rationals().with_parameters(names.concat()),
                    None => return Ok(None),
                }
            }
            ("frac", name)
                if let Some(ring) =
                    declarations.ring(unbracketed(name)).filter(|ring| ring.relations().is_empty()) =>
            {
                let field = if ring.coefficients().is_field() {
                    ring.coefficients()
                } else {
                    &Coefficients::rationals()
                };
                field.with_parameters(ring.names())
            }
            (name, "") => return Ok(self.fields.get(name).cloned()),
            _ => return Ok(None),
        };
        coefficients.map(Some).at(declarations.file.span(text))
    }

    /// The variables that the blocks leave go by grevlex. `degrees` weigh its degree.
    fn order(&self, text: Option<&'a str>, degrees: &[i64]) -> Outcome<Order> {
        let (declarations, mut blocks) = (&self.declarations, Vec::<Block>::new());
        let taken = |blocks: &[Block]| blocks.iter().map(Block::size).sum::<usize>().min(degrees.len());
        let grevlex = |start: usize, size: usize| match degrees.get(start..start + size) {
            Some(own) if own.iter().any(|&degree| degree != 1) => Block::WeightedRevlex(own.to_vec()),
            _ => Block::Grevlex(size),
        };
        let list = text.map(|text| unbracketed(text.strip_prefix("ProductOrder").unwrap_or(text).trim()));
        for entry in list.map(entries).unwrap_or_default() {
            let (name, argument) = first_word(entry);
            let (argument, start) = (argument.trim_start_matches("=>").trim(), taken(&blocks));
            let size = || {
                if argument.is_empty() {
                    Ok(degrees.len() - start)
                } else {
                    declarations.size(unbracketed(argument))
                }
            };
            blocks.push(match name {
                "Position" | "MonomialSize" => continue,
                "GRevLex" if argument.starts_with('{') => {
                    Block::WeightedRevlex(declarations.integer_list(unbracketed(argument))?)
                }
                "GRevLex" => grevlex(start, size()?),
                "Lex" => Block::Lex(size()?),
                "GLex" => Block::Grlex(size()?),
                "Eliminate" => Block::Row(vec![1; size()?]),
                "Weights" => Block::Row(declarations.integer_list(unbracketed(argument))?),
                _ if let Ok(size) = declarations.size(entry) => grevlex(start, size),
                _ => {
                    return Err(declarations
                        .file
                        .fault(entry, "gbs has no such order")
                        .hint("it reads GRevLex, Lex, GLex, Eliminate, Weights, and lists of them"));
                }
            });
        }
        let start = taken(&blocks);
        blocks.extend((start < degrees.len()).then(|| grevlex(start, degrees.len() - start)));
        order_of(&blocks, degrees.len())
    }

    fn ring(&self, coefficients: Coefficients, list: &'a str) -> Outcome<Ring> {
        let (file, mut names, mut order, mut degrees) = (self.declarations.file, Vec::new(), None, None);
        for entry in entries(list) {
            match entry.split_once("=>").map(|(option, value)| (option.trim(), value.trim())) {
                None => names.extend(self.variables(entry)?),
                Some(("MonomialOrder", value)) => order = Some(value),
                Some(("Weights", _)) if order.is_none() => order = Some(entry),
                Some(("Degrees", value)) => {
                    degrees = Some(self.declarations.integer_list(unbracketed(value))?)
                }
                Some(("MonomialSize", _)) => {}
                Some((option, _)) => return Err(file.fault(option, "gbs has no rings with this option")),
            }
        }
        let degrees = degrees.unwrap_or_else(|| vec![1; names.len()]);
        let order = self.order(order, &degrees).at(file.span(list))?;
        Ring::new(coefficients, names, order).at(file.span(list))
    }

    fn assign(&mut self, name: &'a str, value: &'a str) -> Outcome<()> {
        self.fields.remove(name);
        let (first, rest) = first_word(value);
        let declarations = &mut self.declarations;
        if is_ideal(value) || declarations.is_list(name) {
            declarations.assign_list(name, value, true)?;
        } else if value.starts_with('{') || first == "matrix" {
            drop(declarations.assign_list(name, value, false));
        } else if let Some(ideal) = rest.strip_prefix('/').filter(|_| declarations.ring(first).is_some()) {
            declarations.use_ring(first);
            declarations.declare_quotient(name, ideal.trim())?;
        } else if let Some(field) = self.coefficients(value)? {
            self.fields.insert(name, field);
        } else if let Some([base, list, after]) = around_variables(value) {
            let file = self.declarations.file;
            let unknown = || {
                file.fault(base, "gbs has no such coefficients")
                    .hint("it reads QQ, ZZ, ZZ/p and frac(QQ[a, b])")
            };
            let ring = self.ring(self.coefficients(base)?.ok_or_else(unknown)?, list)?;
            self.declarations.declare_ring(name, &ring)?;
            match split(after, '/')[..] {
                [""] => {}
                ["", ideal] => self.declarations.declare_quotient(name, ideal)?,
                _ => return Err(file.fault(after, "expected the end of the ring's declaration")),
            }
        } else {
            self.declarations.assign_scalar(name, value, true);
        }
        Ok(())
    }
}

pub fn read(request: &Request<'_>) -> Outcome<Ideal> {
    let file = Masked::new(&request.source.text, &COMMENTS);
    let declarations = Declarations::new(&file, request, Dialect::Data);
    let mut script = Script { declarations, fields: FxHashMap::default() };
    for statement in statements(file.text()).take_while(|statement| *statement != "end") {
        request.context.check()?;
        match (assignment(statement), first_word(statement)) {
            (Some((name, value)), _) => script.assign(name, value)?,
            (_, ("use", ring)) => script.declarations.use_ring(unbracketed(ring)),
            (_, ("QQ" | "ZZ", _)) => script.assign(&statement[..0], statement)?,
            (_, (word, rest)) if is_ideal(word) && bracketed(rest).is_some() => {
                script.assign(word, statement)?
            }
            _ if statement.starts_with(['+', '-', '*', ',']) => {
                return Err(file
                    .fault(&statement[..1], "this line may be a new statement, or go on with the last")
                    .hint("Macaulay2 goes on only after an operator, or inside brackets"));
            }
            _ => script.declarations.skip(statement),
        }
    }
    script.declarations.finish()
}
