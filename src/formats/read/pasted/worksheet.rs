//! A few statements for Mathematica, Maple, Magma, Sage or SymPy: a ring, named polynomials, a list of
//! them, and questions about it. Any other statement is an error, since it might change what was read.

use super::declarations::{Declarations, callee};
use super::definitions::{Definition, IDEALS, Worksheet};
use super::systems::evaluate;
use super::variables::{Origin, Uses};
use crate::algebra::Ideal;
use crate::formats::read::Request;
use crate::formats::read::lexer::{Gap, Kind, Token, outermost, span_of};
use crate::formats::read::parser::{FORMULAS, Form, Node};
use crate::formats::read::polynomial::{stem_and_indices, variable_name, visit_variables};
use crate::formats::text::is_listed;
use crate::runtime::Gather;
use crate::syntax::{Diagnostic, Locate, Outcome, Span};
use rustc_hash::FxHashSet;

/// Each takes a system, and then perhaps its variables and options.
const SOLVERS: &str = "GroebnerBasis Solve NSolve Reduce Basis gbasis solve fsolve Isolate groebner nonlinsolve solve_poly_system";
/// These change nothing, and give no other ideal.
const QUESTIONS: &str = "print printf pprint lprint show Print with interface restart Clear ClearAll init_printing SetVerbose \
    inject_variables Groebner groebner_basis Dimension dimension vector_space_dimension HilbertDimension \
    IsZeroDimensional Variety VarietySequence variety Degree degree len nops Length";
const MUTATORS: &str = "append extend pop insert remove clear Append AppendTo PrependTo assign Set";

/// As [`outermost`], with angle brackets too.
fn outer<'t, 's>(tokens: &'t [Token<'s>]) -> impl Iterator<Item = (usize, &'t Token<'s>)> {
    let mut angles = 0usize;
    outermost(tokens).filter(move |(_, token)| {
        angles = (angles + usize::from(token.is("<"))).saturating_sub(token.is(">").into());
        angles == 0
    })
}

pub fn recognises(tokens: &[Token<'_>]) -> bool {
    tokens.windows(2).enumerate().any(|(index, pair)| match (pair[0].kind, &*pair[1].text) {
        (_, ":=") | (Kind::Name, ".") => {
            pair[1].is(":=") || tokens.get(index + 2).is_some_and(|next| next.is("<"))
        }
        (Kind::Name, "(" | "[") => {
            [SOLVERS, IDEALS, "symbols Symbol var PolynomialRing"].iter().any(|list| pair[0].is_among(list))
        }
        (Kind::Name, "=") => match &tokens[index + 2..] {
            [open, inner @ ..] if open.is("(") => {
                outermost(inner).take_while(|(_, token)| !token.is(")")).any(|(_, token)| token.is(","))
            }
            value => value.first().is_some_and(|open| open.is_among("[ { <")),
        },
        _ => false,
    })
}

/// Where `:=` assigns, a statement ends at `;` or `:`. Elsewhere a line that leaves nothing unfinished ends it too.
fn statements<'t, 's>(tokens: &'t [Token<'s>], assigns: &str) -> Vec<&'t [Token<'s>]> {
    let is_end = |token: &Token<'_>| token.is(";") || (token.is(":") && assigns == ":=");
    let lines_count = assigns == "=" || !outer(tokens).any(|(_, token)| is_end(token));
    let (mut found, mut start) = (Vec::new(), 0);
    for (index, token) in outer(tokens) {
        let is_finished =
            |last: &Token<'_>| last.kind != Kind::Symbol || last.closes() || last.is_among("> ,");
        if is_end(token) {
            found.push(&tokens[std::mem::replace(&mut start, index + 1)..index]);
        } else if lines_count
            && token.gap == Gap::Line
            && !token.closes()
            && !token.is(">")
            && index > start
            && is_finished(&tokens[index - 1])
        {
            found.push(&tokens[std::mem::replace(&mut start, index)..index]);
        }
    }
    found.push(&tokens[start..]);
    found.retain(|statement| !statement.is_empty());
    found
}

/// The system that a question is about, if it is written inside the question.
fn subject<'n, 't>(node: &'n Node<'t>) -> Option<&'n Node<'t>> {
    match (callee(node), node.application()) {
        (Some((name, _)), _) if is_listed(SOLVERS, name) || is_listed(IDEALS, name) => Some(node),
        (_, Some((Node { form: Form::Binary(".", owner, _), .. }, ..))) => subject(owner),
        (Some((_, arguments)), _) => arguments.iter().find_map(subject),
        _ => None,
    }
}

impl<'n, 't> Worksheet<'n, 't> {
    fn statement(
        &mut self,
        targets: &'n [Vec<Node<'t>>],
        values: &'n [Node<'t>],
        place: Span,
    ) -> Outcome<()> {
        let unknown = || {
            Diagnostic::new("gbs does not run this statement")
                .at(place)
                .hint("print the polynomials there, and read what it prints")
        };
        let [value] = values else { return Err(unknown()) };
        if self.declarations.declare(targets, value, self.is_magma)? {
            return Ok(());
        }
        let name = match targets {
            [] => None,
            [target] if let [target] = &target[..] => Some(variable_name(target).ok_or_else(unknown)?),
            _ => return Err(unknown()),
        };
        let called = callee(value).map(|(name, _)| name).or(value.name().filter(|_| name.is_none()));
        if !called.is_some_and(|called| is_listed(QUESTIONS, called) || is_listed(SOLVERS, called)) {
            if let Some(name) = &name {
                self.declarations.define(name, value);
            }
            self.definitions.push(Definition { name, value });
            return Ok(());
        }
        if matches!(called, Some("restart" | "Clear" | "ClearAll")) && !self.definitions.is_empty() {
            return Err(unknown());
        }
        match subject(value).map(|call| (call, callee(call))) {
            Some((_, Some((solver, [system, options @ ..])))) if is_listed(SOLVERS, solver) => {
                self.declarations.ask(solver, options)?;
                self.definitions.push(Definition { name: None, value: system });
            }
            found => self.definitions.extend(found.map(|(value, _)| Definition { name: None, value })),
        }
        self.answers.extend(name);
        Ok(())
    }

    /// The names that have no value where they are used.
    fn free_names(&self) -> Outcome<Uses> {
        let (mut uses, mut defined, mut diagnostic) = (Uses::default(), FxHashSet::default(), None);
        for Definition { name, value } in &self.definitions {
            visit_variables(value, &mut |used, node| match stem_and_indices(node) {
                _ if defined.contains(&used) || self.answers.contains(&used) => {}
                Some((stem, _)) if defined.contains(stem) || self.answers.contains(stem) => {
                    diagnostic.get_or_insert(node.diagnostic("gbs does not take entries out of a list here"));
                }
                _ => uses.add(used, node),
            });
            // Maple and Mathematica would put the value into what was defined before.
            if let Some(name) = name.as_ref().filter(|name| uses.count(name) > 0) {
                return Err(value.diagnostic(format!("{name} is given this value, but it is a variable too")));
            }
            defined.extend(name.clone());
        }
        diagnostic.map_or(Ok(uses), Err)
    }
}

pub fn read(tokens: &[Token<'_>], is_latex: bool, request: &Request<'_>) -> Outcome<Ideal> {
    if let Some(token) = tokens.iter().find(|token| token.kind == Kind::Name && token.is_among(MUTATORS)) {
        return Err(token.diagnostic("this changes a value in a way that gbs does not follow"));
    }
    let assigns = if tokens.iter().any(|token| token.is(":=")) { ":=" } else { "=" };
    let mut parsed = Vec::new();
    for statement in statements(tokens, assigns) {
        if statement[0].is_among("+ - * ,") {
            return Err(statement[0].diagnostic("this line may be a new statement, or go on with the last"));
        }
        let statement = if statement.len() > 1
            && statement[0].is_among("time print")
            && statement[1].kind == Kind::Name
        {
            &statement[1..]
        } else {
            statement
        };
        let (mut parts, mut start) = (Vec::new(), 0);
        for end in outer(statement)
            .filter(|(_, token)| token.is(assigns))
            .map(|(index, _)| index)
            .chain([statement.len()])
        {
            // Sage's `R.<x>` is Magma's `R<x>`.
            let part = &statement[std::mem::replace(&mut start, end + 1)..end];
            let is_kept = |index: &usize| {
                !(part[*index].is(".") && part.get(index + 1).is_some_and(|next| next.is("<")))
            };
            parts.push((0..part.len()).filter(is_kept).map(|index| part[index].clone()).gather::<Vec<_>>());
        }
        parsed.push((parts, span_of(statement)));
    }
    let nodes = parsed.iter().map(|(parts, _)| parts.iter().map(|part| FORMULAS.list(part)).gather());
    let nodes: Vec<Vec<Vec<Node<'_>>>> = nodes.gather::<Outcome<_>>()?;
    let mut sheet = Worksheet {
        declarations: Declarations::default(),
        definitions: Vec::new(),
        answers: FxHashSet::default(),
        is_magma: assigns == ":=",
    };
    for (parts, (_, place)) in nodes.iter().zip(&parsed) {
        request.context.check()?;
        let (targets, values) = parts.split_at(parts.len() - 1);
        sheet.statement(targets, &values[0], *place).at(*place)?;
    }
    let ring = match sheet.declarations.declared_ring() {
        Some(ring) => ring.clone(),
        None => sheet
            .declarations
            .ring_for(&sheet.free_names()?, Origin::of(tokens, is_latex), request)
            .at(Span::default())?,
    };
    let ideal = Ideal::new(&ring, &evaluate(&sheet, &ring, request)?, request.context)?;
    sheet.declarations.without_unused_variables(ideal, request)
}
