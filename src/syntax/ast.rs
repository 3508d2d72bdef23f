//! The syntax tree.
//!
//! Invariant: no tree is deeper than [`MAX_NESTING`], so it is safe to walk and to drop by
//! recursion. Sums and products are flat, and may be of any length.

use super::diagnostic::{Diagnostic, Locate, Outcome};
use super::source::Span;
use super::symbol::Symbol;
use super::text::Text;
use crate::algebra::Number;
use crate::runtime::Gather;
use rustc_hash::FxHashSet;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

pub type Captures = Option<Box<FxHashSet<Arc<str>>>>;

/// Trees are walked by recursion, so their depth must be bounded by what the stack keeps in reserve.
pub const MAX_NESTING: usize = 2000;

pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::new(format!("this is nested too deeply: the limit is {MAX_NESTING} levels")).at(span)
}

#[derive(Debug)]
pub struct Name {
    pub text: Arc<str>,
    pub span: Span,
    code: u64,
    bit: u32,
    last_place: AtomicU32,
}

impl Clone for Name {
    fn clone(&self) -> Self {
        Self { text: Arc::clone(&self.text), last_place: AtomicU32::new(0), ..*self }
    }
}

impl Symbol for Name {
    #[inline(always)]
    fn text(&self) -> &str {
        &self.text
    }

    #[inline(always)]
    fn code(&self) -> u64 {
        self.code
    }

    #[inline(always)]
    fn bit(&self) -> u32 {
        self.bit
    }

    #[inline(always)]
    fn last_place(&self) -> usize {
        self.last_place.load(Relaxed) as usize
    }

    fn found_at(&self, place: usize) {
        self.last_place.store(place as u32, Relaxed);
    }

    fn shared(&self) -> Arc<str> {
        Arc::clone(&self.text)
    }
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
        let text: Arc<str> = if is_plain {
            written.into()
        } else {
            written.chars().filter_map(plain).collect::<String>().into()
        };
        Self { code: text.code(), bit: text.bit(), last_place: AtomicU32::new(0), text, span }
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
    Assign { target: Target, value: Expr },
    Ring { name: Name, definition: Expr, order: Option<Expr>, degrees: Option<Box<Expr>> },
    Use(Expr),
    LoadModule(Name),
    LoadFile(String),
    Function(Arc<Definition>),
    For { pattern: Pattern, items: Expr, body: Block },
    While { condition: Expr, body: Block },
    Break,
    Continue,
    Return(Option<Expr>),
}

/// The left side of an assignment.
#[derive(Debug)]
pub enum Target {
    Place(Name, Vec<Step>),
    List(Vec<Target>, Span),
}

/// What a loop binds.
#[derive(Debug)]
pub enum Pattern {
    Name(Name),
    List(Vec<Pattern>, Span),
}

impl Pattern {
    fn depth(&self) -> usize {
        match self {
            Self::Name(_) => 0,
            Self::List(parts, _) => 1 + parts.iter().map(Self::depth).max().unwrap_or(0),
        }
    }
}

impl Target {
    fn depth(&self) -> usize {
        match self {
            Self::Place(_, path) => deepest(
                path.iter().filter_map(|step| if let Step::Index(index) = step { Some(index) } else { None }),
            ),
            Self::List(parts, _) => 1 + parts.iter().map(Self::depth).max().unwrap_or(0),
        }
    }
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
    depth: u32,
    /// Whether this is short, and only reads names and their parts and does arithmetic on them, with `len`,
    /// `abs`, `min` and `max`.
    pub is_arithmetic: bool,
}

#[derive(Debug)]
pub enum ExprKind {
    Number(Number),
    /// `2e-3`, with the names that would give it another reading if they were variables.
    Scientific(Number, Vec<String>),
    Bool(bool),
    Text(Arc<Text>),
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
    /// `f = g`.
    Equation(Box<Expr>, Box<Expr>),
    Function(Arc<Definition>),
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
    For(Pattern, Expr),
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
    exprs.into_iter().map(|expr| expr.depth as usize).max().unwrap_or(0)
}

fn function_depth(function: &Definition) -> usize {
    deepest(function.parameters.iter().flat_map(|(_, default)| default)).max(block_depth(&function.body))
}

fn block_depth(block: &Block) -> usize {
    let depth = |statement: &Statement| match &statement.kind {
        StatementKind::Expression(expr) | StatementKind::Use(expr) | StatementKind::Return(Some(expr)) => {
            deepest([expr])
        }
        StatementKind::Assign { target, value } => target.depth().max(deepest([value])),
        StatementKind::Ring { definition, order, degrees, .. } => {
            deepest(order.iter().chain(degrees.as_deref()).chain([definition]))
        }
        StatementKind::Function(function) => function_depth(function),
        StatementKind::For { pattern, items, body } => {
            deepest([items]).max(block_depth(body)).max(pattern.depth())
        }
        StatementKind::While { condition, body } => deepest([condition]).max(block_depth(body)),
        _ => 0,
    };
    1 + block.iter().map(depth).max().unwrap_or(0)
}

impl ExprKind {
    /// That of the deepest part.
    fn depth_below(&self) -> usize {
        use ExprKind::*;
        match self {
            Number(_) | Scientific(..) | Bool(_) | Text(_) | Name(_) => 0,
            Group(inner) | Negate(inner) | Not(inner) | Field(inner, _) => deepest([&**inner]),
            List(Items::Listed(items)) | Ideal(Items::Listed(items)) | And(items) | Or(items) => {
                deepest(items)
            }
            List(Items::Generated(item, clauses)) | Ideal(Items::Generated(item, clauses)) => {
                let sources = clauses.iter().map(|(Clause::For(_, expr) | Clause::If(expr))| expr);
                deepest(sources.chain([&**item])) + clauses.len()
            }
            Record(fields) => deepest(fields.iter().map(|(_, value)| value)),
            Sum(operands) | Product(operands) => deepest(operands.iter().map(|(_, operand)| operand)),
            Power(left, right) | Range(left, right) | Compare(_, left, right) | Equation(left, right) => {
                deepest([&**left, right])
            }
            Function(function) => function_depth(function),
            Call(callee, arguments) => {
                deepest(arguments.iter().map(|argument| &argument.value).chain([&**callee]))
            }
            Index(base, indices) => deepest(indices.iter().chain([&**base])),
            If(branches, otherwise) => branches
                .iter()
                .map(|(condition, body)| deepest([condition]).max(block_depth(body)))
                .fold(block_depth(otherwise), usize::max),
        }
    }

    fn is_arithmetic(&self) -> bool {
        use ExprKind::*;
        match self {
            Number(_) | Name(_) => true,
            Group(inner) | Negate(inner) | Field(inner, _) => inner.is_arithmetic,
            Sum(operands) | Product(operands) => operands.iter().all(|(_, operand)| operand.is_arithmetic),
            Power(base, exponent) => base.is_arithmetic && exponent.is_arithmetic,
            Index(base, indices) => base.is_arithmetic && indices.iter().all(|index| index.is_arithmetic),
            Call(callee, arguments) => {
                matches!(&callee.kind, Name(name) if matches!(&*name.text, "len" | "abs" | "min" | "max"))
                    && arguments
                        .iter()
                        .all(|argument| argument.name.is_none() && argument.value.is_arithmetic)
            }
            _ => false,
        }
    }
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Outcome<Self> {
        // Each level may be tried on machine integers in vain, so the cost grows with the square of this.
        const DEEPEST_ARITHMETIC: usize = 12;
        let below = kind.depth_below();
        if below >= MAX_NESTING {
            return Err(too_deep(span));
        }
        let is_arithmetic = below < DEEPEST_ARITHMETIC && kind.is_arithmetic();
        Ok(Self { kind, span, depth: below as u32 + 1, is_arithmetic })
    }

    /// The sides of `f = g` or `f == g`.
    pub fn sides(&self) -> Option<[&Self; 2]> {
        match &self.kind {
            ExprKind::Equation(left, right) | ExprKind::Compare(Comparison::Equal, left, right) => {
                Some([left, right])
            }
            _ => None,
        }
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

    pub fn into_target(self) -> Outcome<Target> {
        match self.kind {
            ExprKind::List(Items::Listed(parts)) => {
                Ok(Target::List(parts.into_iter().map(Self::into_target).gather::<Outcome<_>>()?, self.span))
            }
            _ => self.into_place().map(|(name, path)| Target::Place(name, path)),
        }
    }

    /// A name, and the steps into its value.
    fn into_place(self) -> Outcome<(Name, Vec<Step>)> {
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
        let (name, mut path) = base.into_place()?;
        path.extend(steps);
        Ok((name, path))
    }
}
