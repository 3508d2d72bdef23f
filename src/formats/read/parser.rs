//! The expressions of other systems, each parsed by its own table of precedence.
//!
//! Invariant: no tree is deeper than [`MAX_NESTING`]. Sums and products are flat, and may be of any length.

use super::lexer::{Gap, Kind, Token};
use crate::algebra::Number;
use crate::syntax::ast::{MAX_NESTING, too_deep};
use crate::syntax::{Diagnostic, Locate, Outcome, Span};

pub struct Node<'t> {
    pub form: Form<'t>,
    pub span: Span,
    depth: usize,
}

pub enum Form<'t> {
    /// With its text.
    Number(Number, &'t str),
    Name(&'t str),
    Monomial(&'t str),
    /// Without its quotes.
    Text(&'t str),
    /// The opening bracket, and the entries.
    Brackets(char, Vec<Node<'t>>),
    Negate(Box<Node<'t>>),
    /// Each operand with the operator before it, which for the first is `+` or `*`.
    Sum(Vec<(&'t str, Node<'t>)>),
    Product(Vec<(&'t str, Node<'t>)>),
    Binary(&'t str, Box<Node<'t>>, Box<Node<'t>>),
    /// `f(a, b)`, `x[1]`, or Macaulay2's `f a`.
    Apply(Box<Node<'t>>, Box<Node<'t>>),
}

/// The precedences that all the languages share. A higher one binds more tightly.
pub const SUM: u8 = 50;
pub const PRODUCT: u8 = 56;
pub const APPLICATION: u8 = 60;
pub const POWER: u8 = 68;
pub const POSTFIX: u8 = 80;

pub struct Grammar {
    /// The precedence of an operator or of a bracket after an operand, and the least of the operators that
    /// the operand on its right may hold. The two are equal for an operator that groups to the right.
    pub infix: fn(&str) -> Option<[u8; 2]>,
    /// The least precedence of the operators that a minus sign reaches over.
    pub sign: u8,
    /// Whether `f x` is a call, and not a product.
    pub applies: bool,
}

pub const fn leftward(precedence: u8) -> [u8; 2] {
    [precedence, precedence + 1]
}

/// Formulas as they are written in books, and by Mathematica, Maple, Magma and Python.
pub const FORMULAS: Grammar = Grammar {
    infix: |operator| {
        Some(match operator {
            "|" | "->" => leftward(10),
            "&&" => [20, 20],
            "=" | "==" => leftward(30),
            "+" | "-" => leftward(SUM),
            "*" | "/" => leftward(PRODUCT),
            "^" | "**" => [POWER, POWER],
            "(" | "[" | "<" | "." | "!" => leftward(POSTFIX),
            _ => return None,
        })
    },
    sign: PRODUCT + 1,
    applies: false,
};

impl<'t> Node<'t> {
    fn new(form: Form<'t>, span: Span) -> Outcome<Self> {
        let mut node = Self { form, span, depth: 0 };
        node.depth = 1 + node.children().map(|child| child.depth).max().unwrap_or(0);
        if node.depth > MAX_NESTING { Err(too_deep(span)) } else { Ok(node) }
    }

    pub fn children(&self) -> impl Iterator<Item = &Self> {
        let (pair, entries, operands): ([Option<&Self>; 2], &[Self], &[_]) = match &self.form {
            Form::Brackets(_, entries) => ([None; 2], entries, &[]),
            Form::Sum(operands) | Form::Product(operands) => ([None; 2], &[], operands),
            Form::Negate(inner) => ([Some(inner), None], &[], &[]),
            Form::Binary(_, left, right) | Form::Apply(left, right) => ([Some(left), Some(right)], &[], &[]),
            _ => ([None; 2], &[], &[]),
        };
        pair.into_iter().flatten().chain(entries).chain(operands.iter().map(|(_, operand)| operand))
    }

    pub fn name(&self) -> Option<&'t str> {
        if let Form::Name(name) = self.form { Some(name) } else { None }
    }

    /// What is applied, the opening bracket, and the arguments.
    pub fn application(&self) -> Option<(&Self, char, &[Self])> {
        let Form::Apply(callee, argument) = &self.form else { return None };
        let Form::Brackets(bracket, arguments) = &argument.form else { return None };
        Some((callee, *bracket, arguments))
    }

    /// As [`Self::application`], for a name.
    pub fn call(&self) -> Option<(&'t str, char, &[Self])> {
        self.application().and_then(|(callee, bracket, arguments)| Some((callee.name()?, bracket, arguments)))
    }

    /// The key and the value of `key => value`, `key -> value` or `key = value`. A grammar has only its own signs.
    pub fn option(&self) -> Option<(&'t str, &Self)> {
        let Form::Binary("=>" | "->" | "=", key, value) = &self.form else { return None };
        Some((key.name()?, value))
    }

    /// The entries between round brackets, or else this alone.
    pub fn entries(&self) -> &[Self] {
        if let Form::Brackets('(', entries) = &self.form { entries } else { std::slice::from_ref(self) }
    }

    pub fn diagnostic(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(message).at(self.span)
    }
}

struct Parser<'t> {
    grammar: &'t Grammar,
    rest: &'t [Token<'t>],
    last: Span,
    depth: usize,
}

fn starts_operand(token: &Token<'_>) -> bool {
    token.kind != Kind::Symbol || token.is("(") || token.is("{")
}

fn unexpected(token: &Token<'_>) -> Diagnostic {
    match &*token.text {
        "<" | ">" | "<=" | ">=" | "!=" | "≤" | "≥" | "≠" => {
            token.diagnostic("an inequality is no equation")
        }
        "√" | "∛" => token.diagnostic("a polynomial has no roots in it").hint(ROOT_HINT),
        _ if token.closes() => token.diagnostic(format!("this `{}` closes nothing", token.text)),
        ";" | "=" => {
            token.diagnostic(format!("did not expect `{}` here", token.text)).hint("is a comma missing?")
        }
        other => token.diagnostic(format!("did not expect `{other}` here")),
    }
}

pub const ROOT_HINT: &str = "for the root of 2, write a new variable r and add the equation r^2 = 2";

impl<'t> Parser<'t> {
    fn take(&mut self) -> Option<&'t Token<'t>> {
        let token = self.rest.split_off_first()?;
        self.last = token.span;
        Some(token)
    }

    fn sees(&self, text: &str) -> bool {
        self.rest.first().is_some_and(|token| token.is(text))
    }

    /// Up to the closing bracket, or the end. A comma may follow the last.
    fn entries(&mut self, close: Option<&str>) -> Outcome<Vec<Node<'t>>> {
        let mut entries = Vec::new();
        while !self.rest.is_empty() && !close.is_some_and(|close| self.sees(close)) {
            entries.push(self.expression(0)?);
            if !self.sees(",") {
                break;
            }
            self.take();
        }
        entries.shrink_to_fit();
        Ok(entries)
    }

    fn brackets(&mut self, open: &'t Token<'t>) -> Outcome<Node<'t>> {
        let (bracket, close) = match &*open.text {
            "(" => ('(', ")"),
            "[" => ('[', "]"),
            "{" => ('{', "}"),
            _ => ('<', ">"),
        };
        let entries = self.entries(Some(close))?;
        match self.take() {
            Some(token) if token.is(close) => {
                Node::new(Form::Brackets(bracket, entries), open.span.to(token.span))
            }
            _ if bracket == '<' && !matches!(entries[..], [_, _, ..]) => Err(unexpected(open)),
            Some(token) if token.closes() => {
                Err(token
                    .diagnostic(format!("expected `{close}` to close `{bracket}`, found `{}`", token.text)))
            }
            Some(token) => Err(unexpected(token)),
            None => Err(open.diagnostic(format!("this `{bracket}` is never closed"))),
        }
    }

    fn operand(&mut self, least: u8) -> Outcome<Node<'t>> {
        let Some(token) = self.take() else {
            return Err(Diagnostic::new("expected a value after this").at(self.last));
        };
        let form = match (token.kind, &*token.text) {
            (Kind::Number, text) => Form::Number(Number::from_decimal(text).at(token.span)?, text),
            (Kind::Name, name) => Form::Name(name),
            (Kind::Monomial, text) => Form::Monomial(text),
            (Kind::Text, text) => Form::Text(text.trim_matches(['"', '\''])),
            (_, "(" | "[" | "{" | "<") => return self.brackets(token),
            (_, "+") => return self.expression(least.max(self.grammar.sign)),
            (_, "-") => Form::Negate(self.expression(least.max(self.grammar.sign))?.into()),
            (_, "√" | "∛") => return Err(unexpected(token)),
            (_, other) => return Err(token.diagnostic(format!("expected a value, found `{other}`"))),
        };
        Node::new(form, token.span.to(self.last))
    }

    /// The operator that follows `left`, its precedences, and whether it has a token. That of a call is empty.
    fn operator(&self, left: &Node<'t>) -> Outcome<Option<(&'t str, [u8; 2], bool)>> {
        let Some(next) = self.rest.first() else { return Ok(None) };
        let strengths = (self.grammar.infix)(&next.text);
        let is_postfix = matches!(&*next.text, "(" | "[" | "<");
        if !starts_operand(next) || (strengths.is_some() && !is_postfix) {
            let operator = if is_postfix { "" } else { &next.text };
            return Ok(strengths.map(|strengths| (operator, strengths, !is_postfix)));
        }
        if next.gap >= Gap::Wide && !(self.grammar.applies && left.name().is_some() && next.opens()) {
            let place = if next.gap == Gap::Line { "at the end of this line" } else { "here" };
            let end = Span::new(self.last.end, self.last.end);
            return Err(Diagnostic::new(format!("a comma or an operator is missing {place}")).at(end));
        }
        let is_callable = matches!(left.form, Form::Name(_) | Form::Apply(..) | Form::Binary(".", ..));
        Ok(Some(match strengths {
            _ if self.grammar.applies => ("", [APPLICATION; 2], false),
            Some(strengths) if is_callable => ("", strengths, false),
            _ if next.kind == Kind::Number => {
                return Err(next
                    .diagnostic("a comma or an operator is missing before this number")
                    .hint("a product takes *, a power ^, and a line of text starts with #"));
            }
            _ => ("*", leftward(PRODUCT), false),
        }))
    }

    fn expression(&mut self, least: u8) -> Outcome<Node<'t>> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(too_deep(self.last));
        }
        let mut left = self.operand(least)?;
        // Whether `left` is a sum or a product that this loop has begun.
        let mut chain = None;
        while let Some((operator, [precedence, right], is_written)) = self.operator(&left)?
            && precedence >= least
        {
            if is_written {
                self.take();
            }
            let is_bracket = operator.is_empty() && precedence != APPLICATION;
            let operand = if is_bracket { self.operand(right)? } else { self.expression(right)? };
            let span = left.span.to(operand.span);
            if let (Form::Sum(operands) | Form::Product(operands), true) =
                (&mut left.form, chain == Some(precedence))
            {
                (left.span, left.depth) = (span, left.depth.max(operand.depth + 1));
                operands.push((operator, operand));
                continue;
            }
            let form = match precedence {
                SUM => Form::Sum(vec![("+", left), (operator, operand)]),
                PRODUCT => Form::Product(vec![("*", left), (operator, operand)]),
                _ if operator.is_empty() => Form::Apply(left.into(), operand.into()),
                _ => Form::Binary(operator, left.into(), operand.into()),
            };
            (left, chain) = (Node::new(form, span)?, Some(precedence));
        }
        self.depth -= 1;
        Ok(left)
    }
}

impl Grammar {
    /// Expressions with commas between them.
    pub fn list<'t>(&'t self, tokens: &'t [Token<'t>]) -> Outcome<Vec<Node<'t>>> {
        let mut parser = Parser { grammar: self, rest: tokens, last: Span::default(), depth: 0 };
        let entries = parser.entries(None)?;
        parser.rest.first().map_or(Ok(entries), |token| Err(unexpected(token)))
    }

    /// One expression. `place` is blamed if there is none.
    pub fn sole<'t>(&'t self, tokens: &'t [Token<'t>], place: Span) -> Outcome<Node<'t>> {
        let mut entries = self.list(tokens)?;
        match (entries.pop(), entries.first()) {
            (Some(sole), None) => Ok(sole),
            (Some(last), Some(first)) => {
                Err(Diagnostic::new("expected one value here").at(first.span.to(last.span)))
            }
            (None, _) => Err(Diagnostic::new("expected a value here").at(place)),
        }
    }
}
