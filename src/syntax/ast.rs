//! The syntax tree.
//!
//! Invariant: no tree is deeper than [`MAX_NESTING`], so it is safe to walk and to drop by
//! recursion. Sums and products are flat, and may be of any length.

use super::diagnostic::{Diagnostic, Locate, Outcome};
use super::source::Span;
use crate::algebra::Number;
use crate::runtime::Gather;
use rustc_hash::FxHashSet;
use std::sync::{Arc, OnceLock};

pub type Captures = Option<Box<FxHashSet<Arc<str>>>>;

/// Trees are walked by recursion, so their depth must be bounded by what the stack keeps in reserve.
pub const MAX_NESTING: usize = 2000;

pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::new(format!("this is nested too deeply: the limit is {MAX_NESTING} levels")).at(span)
}

#[derive(Clone, Debug)]
pub struct Name {
    pub text: Arc<str>,
    pub span: Span,
}

impl Name {
    /// `x₁` is `x1`, and `x_{12}` is `x_12`.
    pub fn new(written: &str, span: Span) -> Self {
        let plain = |character: char| match character {
            '₀'..='₉' => char::from_digit(character as u32 - '₀' as u32, 10),
            '{' | '}' => None,
            other => Some(other),
        };
        let is_plain = written.is_ascii() && !written.ends_with('}');
        let text = if is_plain {
            written.into()
        } else {
            written.chars().filter_map(plain).collect::<String>().into()
        };
        Self { text, span }
    }
}

pub type Block = Vec<Statement>;

#[derive(Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum StatementKind {
    Expression(Expr),
    Assign { name: Name, path: Vec<Step>, value: Expr },
    Ring { name: Name, definition: Expr, order: Option<Expr> },
    Use(Expr),
    LoadModule(Name),
    LoadFile(String),
    Function(Arc<Definition>),
    For { variable: Name, items: Expr, body: Block },
    While { condition: Expr, body: Block },
    Break,
    Continue,
    Return(Option<Expr>),
}

/// A step from a value to the part of it that is assigned to.
#[derive(Debug)]
pub enum Step {
    Index(Expr),
    Field(Name),
}

#[derive(Debug)]
pub struct Definition {
    pub name: Name,
    pub parameters: Vec<(Name, Option<Expr>)>,
    pub body: Block,
    pub help: String,
    /// From `fn` to the end of the parameters.
    pub heading: Span,
    pub span: Span,
    pub(super) captures: OnceLock<Captures>,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    depth: usize,
}

#[derive(Debug)]
pub enum ExprKind {
    Number(Number),
    /// `2e-3`, with the names that would give it another reading if they were variables.
    Scientific(Number, Vec<String>),
    Bool(bool),
    Text(Arc<str>),
    Name(Name),
    Group(Box<Expr>),
    List(Items),
    Ideal(Items),
    Record(Vec<(Name, Expr)>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    /// The first operand's operator is `+`.
    Sum(Vec<(Operator, Expr)>),
    /// The first operand's operator is `*`.
    Product(Vec<(Operator, Expr)>),
    Power(Box<Expr>, Box<Expr>),
    Range(Box<Expr>, Box<Expr>),
    Compare(Comparison, Box<Expr>, Box<Expr>),
    And(Vec<Expr>),
    Or(Vec<Expr>),
    Call(Box<Expr>, Vec<Argument>),
    Index(Box<Expr>, Vec<Expr>),
    Field(Box<Expr>, Name),
    If(Vec<(Expr, Block)>, Block),
}

#[derive(Debug)]
pub enum Items {
    Listed(Vec<Expr>),
    Generated(Box<Expr>, Vec<Clause>),
}

#[derive(Debug)]
pub enum Clause {
    For(Name, Expr),
    If(Expr),
}

#[derive(Debug)]
pub struct Argument {
    pub name: Option<Name>,
    pub value: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    In,
    NotIn,
}

fn deepest<'a>(exprs: impl IntoIterator<Item = &'a Expr>) -> usize {
    exprs.into_iter().map(|expr| expr.depth).max().unwrap_or(0)
}

fn block_depth(block: &Block) -> usize {
    let depth = |statement: &Statement| match &statement.kind {
        StatementKind::Expression(expr) | StatementKind::Use(expr) | StatementKind::Return(Some(expr)) => {
            expr.depth
        }
        StatementKind::Assign { path, value, .. } => deepest(
            path.iter().filter_map(|step| if let Step::Index(index) = step { Some(index) } else { None }),
        )
        .max(value.depth),
        StatementKind::Ring { definition, order, .. } => deepest(order).max(definition.depth),
        StatementKind::Function(function) => {
            deepest(function.parameters.iter().flat_map(|(_, default)| default))
                .max(block_depth(&function.body))
        }
        StatementKind::For { items: head, body, .. } | StatementKind::While { condition: head, body } => {
            head.depth.max(block_depth(body))
        }
        _ => 0,
    };
    1 + block.iter().map(depth).max().unwrap_or(0)
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Outcome<Self> {
        use ExprKind::*;
        let below = match &kind {
            Number(_) | Scientific(..) | Bool(_) | Text(_) | Name(_) => 0,
            Group(inner) | Negate(inner) | Not(inner) | Field(inner, _) => inner.depth,
            List(Items::Listed(items)) | Ideal(Items::Listed(items)) | And(items) | Or(items) => {
                deepest(items)
            }
            List(Items::Generated(item, clauses)) | Ideal(Items::Generated(item, clauses)) => {
                deepest(clauses.iter().map(|(Clause::For(_, expr) | Clause::If(expr))| expr)).max(item.depth)
                    + clauses.len()
            }
            Record(fields) => deepest(fields.iter().map(|(_, value)| value)),
            Sum(operands) | Product(operands) => deepest(operands.iter().map(|(_, operand)| operand)),
            Power(left, right) | Range(left, right) | Compare(_, left, right) => left.depth.max(right.depth),
            Call(callee, arguments) => {
                deepest(arguments.iter().map(|argument| &argument.value)).max(callee.depth)
            }
            Index(base, indices) => deepest(indices).max(base.depth),
            If(branches, otherwise) => branches
                .iter()
                .map(|(condition, body)| condition.depth.max(block_depth(body)))
                .fold(block_depth(otherwise), usize::max),
        };
        if below >= MAX_NESTING { Err(too_deep(span)) } else { Ok(Self { kind, span, depth: below + 1 }) }
    }

    /// The number written at `span` in `text`.
    pub fn number(text: &str, span: Span) -> Outcome<Self> {
        let written = &text[span.range()];
        let value = Number::from_decimal(written).at(span)?;
        let Some(letter) = written.find(['e', 'E']) else { return Self::new(ExprKind::Number(value), span) };
        let name = |rest: &str| rest.chars().take_while(|&c| c.is_alphanumeric() || c == '_').collect();
        let rivals = vec![name(&written[letter..]), name(&text[span.start + letter..])];
        Self::new(ExprKind::Scientific(value, rivals), span)
    }

    /// The exponent in `x²` or `x^{2}`.
    pub fn superscript(written: &str, span: Span) -> Outcome<Self> {
        let digit =
            |c: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip('0'..='9').find(|&(raised, plain)| c == raised || c == plain);
        let digits: String = written.chars().filter_map(digit).map(|(_, plain)| plain).collect();
        let value = Number::from_decimal(&digits).at(span)?;
        Self::new(ExprKind::Number(if written.starts_with('⁻') { value.neg() } else { value }), span)
    }

    /// Splits the left side of an assignment into a name and the steps into its value.
    pub fn into_target(self) -> Outcome<(Name, Vec<Step>)> {
        let (base, steps): (Box<Self>, Vec<Step>) = match self.kind {
            ExprKind::Name(name) => return Ok((name, Vec::new())),
            ExprKind::Index(base, indices) => (base, indices.into_iter().map(Step::Index).gather()),
            ExprKind::Field(base, field) => (base, vec![Step::Field(field)]),
            other => {
                let hint = match other {
                    ExprKind::Call(..) => "a function is defined as fn f(a) { ... }",
                    _ => "== compares two values, and <f = g> is the ideal of an equation",
                };
                return Err(Diagnostic::new("only a name or a list entry can be assigned to")
                    .at(self.span)
                    .hint(hint));
            }
        };
        let (name, mut path) = base.into_target()?;
        path.extend(steps);
        Ok((name, path))
    }
}
