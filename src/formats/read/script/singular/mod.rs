//! The statements of a Singular script.

mod arithmetic;
mod calls;
mod effects;
mod expressions;
mod rings;

use super::rings::ScriptRing;
use super::{Candidate, Procedures, check_balanced, choose, not_understood, unless_interrupted};
use crate::algebra::Ideal;
use crate::formats::read::Request;
use crate::formats::read::lexer::{Gap, Kind, Lexicon, Token, outermost, span_of};
use crate::formats::read::parser::{Form, Grammar, Node, POSTFIX, POWER, PRODUCT, SUM, leftward};
use crate::formats::text::is_listed;
use crate::runtime::Gather;
use crate::syntax::{Diagnostic, Locate, Outcome, Span};
use expressions::Value;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;
use std::rc::Rc;

const LEXICON: Lexicon = Lexicon {
    line_comments: &["//", "#!"],
    block_comments: &[["/*", "*/"]],
    symbols: &["**", "==", "!=", "<>", "<=", ">=", "++", "--", "..", "::", "&&", "||", "->"],
    name_starts: "@_",
    name_parts: "@_'",
    quotes: &["\""],
    has_monomials: true,
};

const GRAMMAR: Grammar = Grammar {
    infix: |operator| {
        Some(match operator {
            ".." => leftward(40),
            "+" | "-" => leftward(SUM),
            "*" | "/" | "%" | "div" | "mod" => leftward(PRODUCT),
            "^" | "**" => leftward(POWER),
            "(" | "[" => leftward(POSTFIX),
            _ => return None,
        })
    },
    sign: PRODUCT + 1,
    applies: false,
};

/// A value of one of these types lives in a ring, and is seen only while that is current.
const RING_TYPES: &str = "poly number ideal vector module matrix smatrix map resolution";
const OTHER_TYPES: &str =
    "int bigint intvec intmat bigintmat string list link def proc ring qring cring package";

struct Binding<'t> {
    /// Its type. That of a `def` is the value's, if that is known.
    kind: &'t str,
    value: Outcome<Value>,
    place: Span,
}

type Names<'t> = FxHashMap<String, Binding<'t>>;

struct DeclaredRing<'t> {
    ring: Outcome<ScriptRing>,
    names: Names<'t>,
}

struct Script<'t> {
    request: &'t Request<'t>,
    rings: Vec<DeclaredRing<'t>>,
    /// `None` before the first ring.
    current: Option<Outcome<usize>>,
    globals: Names<'t>,
    procedures: Procedures<'t>,
    /// Whether code that gbs cannot see has been loaded.
    has_foreign_code: bool,
    /// The statement that made bases stop at a degree.
    degree_bound: Option<Diagnostic>,
    /// The statement after which nothing is sure to run.
    possible_end: Option<Diagnostic>,
    /// The last statement that may have declared any name.
    possible_source: Option<Diagnostic>,
    hints_given: RefCell<FxHashSet<&'static str>>,
}

/// A statement ends at a semicolon or with a block.
fn statements<'t>(tokens: &'t [Token<'t>]) -> impl Iterator<Item = &'t [Token<'t>]> {
    let ends = outermost(tokens).filter(|(_, token)| token.is(";") || token.is("}") || token.is("$"));
    let mut start = 0;
    let statement = move |end: usize| match &tokens[std::mem::replace(&mut start, end)..end] {
        [code @ .., last] if last.is(";") => code,
        whole => whole,
    };
    ends.map(|(index, _)| index + 1)
        .chain([tokens.len()])
        .map(statement)
        .filter(|statement| !statement.is_empty())
}

pub fn recognises(text: &str) -> bool {
    let declares_ring = |statement: &[Token<'_>]| matches!(statement, [word, name, rest @ ..] if word.is("ring") && name.kind == Kind::Name && rest.first().is_none_or(|next| next.is("=")));
    text.contains("ring") && statements(&LEXICON.all_tokens(text)).any(declares_ring)
}

/// A lost semicolon would hide a declaration in the statement before it, and a stray one would cut a
/// list of generators short.
fn check_ended(statement: &[Token<'_>]) -> Outcome<()> {
    if statement[0].is_among(", + *") {
        return Err(
            statement[0].diagnostic("no statement starts like this: is the semicolon before it meant?")
        );
    }
    let declares = |&(index, token): &(usize, &Token<'_>)| {
        index > 0
            && token.gap == Gap::Line
            && token.is_among("ring qring ideal poly setring")
            && statement.get(index + 1).is_some_and(|name| name.kind == Kind::Name)
    };
    match outermost(statement).find(declares) {
        Some((index, _)) => {
            let end = statement[index - 1].span.end;
            Err(Diagnostic::new("a semicolon is missing at the end of this line").at(Span::new(end, end)))
        }
        None => check_balanced(statement),
    }
}

fn is_type(token: &Token<'_>) -> bool {
    token.is_among(RING_TYPES) || token.is_among(OTHER_TYPES)
}

impl<'t> Script<'t> {
    fn current_index(&self) -> Outcome<usize> {
        self.current.clone().unwrap_or_else(|| Err(Diagnostic::new("no ring is declared for this")))
    }

    fn ring(&self) -> Outcome<&ScriptRing> {
        self.rings[self.current_index()?].ring.as_ref().map_err(Diagnostic::clone)
    }

    fn locals(&mut self) -> Option<&mut Names<'t>> {
        let Some(Ok(index)) = self.current else { return None };
        Some(&mut self.rings[index].names)
    }

    fn binding(&self, name: &str) -> Option<&Binding<'t>> {
        let local = if let Some(Ok(index)) = self.current { self.rings[index].names.get(name) } else { None };
        local.or_else(|| self.globals.get(name))
    }

    fn binding_mut(&mut self, name: &str) -> Option<&mut Binding<'t>> {
        let local =
            if let Some(Ok(index)) = self.current { self.rings[index].names.get_mut(name) } else { None };
        local.or_else(|| self.globals.get_mut(name))
    }

    fn declare(&mut self, name: &str, kind: &'t str, value: Outcome<Value>, place: Span) {
        let kind = if let ("def", Ok(value)) = (kind, &value) { value.kind() } else { kind };
        let earlier = self.binding(name).map(|earlier| earlier.kind).filter(|&earlier| earlier != "def");
        let value = match (earlier, &self.possible_end) {
            (_, Some(end)) => Err(end.clone()),
            (Some(earlier), _) if earlier != kind && kind != "def" => {
                Err(Diagnostic::new(format!("Singular refuses this, since {name} has the type {earlier}"))
                    .at(place))
            }
            _ => value,
        };
        self.locals().map(|names| names.remove(name));
        self.globals.remove(name);
        let is_local = is_listed(RING_TYPES, kind);
        let names = if is_local && let Some(names) = self.locals() { names } else { &mut self.globals };
        names.insert(name.into(), Binding { kind, value, place });
    }

    /// `poly f = x`, or `int i, j`. `definition` is what follows the `=`.
    fn declaration(
        &mut self,
        kind: &'t str,
        targets: &[Node<'t>],
        definition: Option<&'t [Token<'t>]>,
    ) -> Outcome<()> {
        let names = targets.iter().map(|target| self.symbols(target)).gather::<Outcome<Vec<_>>>()?.concat();
        let place = targets[0].span;
        let zero = if kind == "def" {
            Err(not_understood(place))
        } else {
            self.converted(vec![Value::Int(0)], kind)
        };
        match (definition, &names[..]) {
            (None, _) => names
                .iter()
                .for_each(|name| self.declare(&name.spelling, kind, zero.clone().at(place), place)),
            (Some(definition @ [_, ..]), [name]) => {
                // The name is new, and zero, while its value is computed.
                if self.binding(&name.spelling).is_none_or(|old| old.kind == kind || kind == "def") {
                    self.declare(&name.spelling, kind, zero, place);
                }
                let value =
                    GRAMMAR.list(definition).and_then(|nodes| self.converted(self.values(&nodes)?, kind));
                let value = unless_interrupted(value.at(place))?;
                let was_run = value.is_ok();
                self.declare(&name.spelling, kind, value, place);
                if !was_run {
                    self.pass_over(definition, None);
                }
            }
            (Some(_), _) => return Err(not_understood(place.to(targets[targets.len() - 1].span))),
        }
        Ok(())
    }

    /// `name = values`, or `name[index] = value`.
    fn assignment(&mut self, target: &Node<'t>, values: &[Node<'t>]) -> Outcome<()> {
        let (whole, index) = match target.application() {
            Some((whole, '[', [index])) => (whole, Some(index)),
            _ => (target, None),
        };
        let [name] = &self.symbols(whole)?[..] else { return Err(not_understood(target.span)) };
        let undeclared = || self.current_index().err().unwrap_or_else(|| not_understood(target.span));
        let kind = self.binding(&name.spelling).ok_or_else(undeclared)?.kind;
        let values = self.values(values)?;
        let value = match index {
            // A `def` keeps the type of its first value, which is not known.
            _ if kind == "def" => return Err(not_understood(target.span)),
            None => self.converted(values, kind).at(target.span)?,
            Some(index) => self.with_entry(&name.spelling, index, values).at(target.span)?,
        };
        let value = self.possible_end.clone().map_or(Ok(value), Err);
        if let Some(binding) = self.binding_mut(&name.spelling) {
            (binding.value, binding.place) = (value, target.span);
        }
        Ok(())
    }

    /// Gives the ideal away, so that one which is filled entry by entry is not copied each time.
    fn with_entry(&mut self, name: &str, index: &Node<'t>, values: Vec<Value>) -> Outcome<Value> {
        let (at, Value::Poly(entry)) = (self.integer(index)?, self.converted(values, "poly")?) else {
            return Err(not_understood(index.span));
        };
        let at = usize::try_from(at - 1).ok().filter(|&at| at < 1_000_000);
        let at = at.ok_or_else(|| index.diagnostic("this index is out of range"))?;
        let held =
            self.binding_mut(name).map(|binding| std::mem::replace(&mut binding.value, Ok(Value::Int(0))));
        let Some(Value::Ideal(mut ideal)) = held.transpose()? else { return Err(not_understood(index.span)) };
        ideal.exact()?;
        let list = Rc::make_mut(&mut ideal.list);
        list.resize(list.len().max(at + 1), entry.ring().zero());
        list[at] = entry;
        Ok(Value::Ideal(ideal))
    }

    /// Fails unless the statement is understood in full. Gives `false` for one that only prints.
    fn run(&mut self, statement: &'t [Token<'t>]) -> Outcome<bool> {
        let (word, rest, place) = (&statement[0], &statement[1..], span_of(statement));
        let sign = outermost(statement).find(|(_, token)| token.is("=")).map(|(index, _)| index);
        match (&*word.text, sign) {
            ("ring" | "qring", Some(2) | None) if !rest.is_empty() => self.declare_ring(statement)?,
            ("setring", None) if let Value::Ring(index) = self.value(&GRAMMAR.sole(rest, place)?)? => {
                self.current = Some(self.possible_end.clone().map_or(Ok(index), Err));
            }
            ("kill", None) if self.possible_end.is_none() => self.kill(&GRAMMAR.list(rest)?)?,
            ("setBaseMultigrading", None) if self.possible_end.is_none() => {
                self.set_multigrading(statement)?
            }
            ("intmat", Some(sign)) if let Ok([target]) = GRAMMAR.list(&statement[1..sign]).as_deref() => {
                self.declare_intmat(target, &statement[sign + 1..])?
            }
            _ if is_type(word)
                && !word.is_among("ring qring")
                && rest.first().is_some_and(|name| name.kind == Kind::Name) =>
            {
                let targets = GRAMMAR.list(&statement[1..sign.unwrap_or(statement.len())])?;
                self.declaration(&word.text, &targets, sign.map(|sign| &statement[sign + 1..]))?
            }
            (_, Some(sign)) if let Ok([target]) = GRAMMAR.list(&statement[..sign]).as_deref() => {
                self.assignment(target, &GRAMMAR.list(&statement[sign + 1..])?)?
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn kill(&mut self, targets: &[Node<'t>]) -> Outcome<()> {
        for target in targets {
            let Form::Name(name) = target.form else { return Err(not_understood(target.span)) };
            let is_ring = self.binding(name).is_some_and(|killed| matches!(killed.kind, "ring" | "def"));
            if let Some(Err(diagnostic)) = &self.current {
                return Err(diagnostic.clone());
            }
            let killed =
                self.locals().and_then(|names| names.remove(name)).or_else(|| self.globals.remove(name));
            let other = |index: usize| self.current_index().is_ok_and(|current| current != index);
            if is_ring
                && !matches!(killed, Some(Binding { value: Ok(Value::Ring(index)), .. }) if other(index))
            {
                self.current = Some(Err(target.diagnostic("the current ring may end here")));
            }
        }
        Ok(())
    }

    fn statement(&mut self, statement: &'t [Token<'t>]) -> Outcome<()> {
        if !self.define_procedure(statement) {
            match unless_interrupted(self.run(statement))? {
                Ok(true) => {}
                Ok(false) => self.pass_over(statement, None),
                Err(diagnostic) => self.pass_over(statement, Some(diagnostic.at(span_of(statement)))),
            }
        }
        Ok(())
    }

    fn candidates(&self) -> Vec<Candidate> {
        let mut ring_names: FxHashMap<usize, (usize, &String)> = FxHashMap::default();
        for (name, binding) in &self.globals {
            if let Ok(Value::Ring(index)) = binding.value {
                let own = (binding.place.start, name);
                ring_names.entry(index).and_modify(|first| *first = own.min(*first)).or_insert(own);
            }
        }
        let has_lost_rings =
            self.globals.values().any(|own| matches!(own.kind, "ring" | "def") && own.value.is_err());
        let rings = self
            .rings
            .iter()
            .enumerate()
            .filter(|(index, _)| has_lost_rings || ring_names.contains_key(index));
        let scopes = rings.map(|(index, ring)| (Some(index), &ring.names)).chain([(None, &self.globals)]);
        let relations: Vec<_> =
            self.rings.iter().filter_map(|own| Some(&own.ring.as_ref().ok()?.relations)).gather();
        let mut all = Vec::new();
        for (index, names) in scopes {
            for (name, Binding { kind, value, place }) in names {
                let generators = match (*kind, value) {
                    (_, Ok(Value::Ideal(ideal))) => {
                        self.rings[ideal.ring].ring.as_ref().map(|_| ideal.clone())
                    }
                    ("ideal" | "def", Err(diagnostic)) => Err(diagnostic),
                    _ => continue,
                };
                let is_relations = |ideal: &super::Generators| {
                    relations.iter().any(|list| !list.is_empty() && ideal.is_same(ideal.ring, list))
                };
                all.push(Candidate {
                    name: name.clone(),
                    ring_name: index.and_then(|index| Some(ring_names.get(&index)?.1.clone())),
                    place: *place,
                    is_visible: index.is_none() || index == self.current_index().ok(),
                    stands_out: !generators.as_ref().is_ok_and(is_relations),
                    generators: generators.map_err(Diagnostic::clone),
                });
            }
        }
        all
    }
}

pub fn read(request: &Request<'_>) -> Outcome<Ideal> {
    let tokens = LEXICON.all_tokens(&request.source.text);
    let (rings, globals, procedures, degree_bound, possible_end, possible_source) = Default::default();
    let mut script = Script {
        request,
        rings,
        current: None,
        globals,
        procedures,
        has_foreign_code: false,
        degree_bound,
        possible_end,
        possible_source,
        hints_given: RefCell::default(),
    };
    let (mut rest, mut stop) = (statements(&tokens), None);
    while let Some(statement) = rest.next() {
        request.context.check()?;
        if statement[0].is_among("quit exit $") {
            stop = rest.any(|later| later[0].is("ideal")).then_some(&statement[0]);
            break;
        }
        check_ended(statement)?;
        script.statement(statement)?;
    }
    let candidates = script.candidates();
    if candidates.is_empty() {
        let unreadable = || script.current.as_ref().and_then(|_| script.ring().err());
        script.possible_source.clone().or_else(unreadable).map_or(Ok(()), Err)?;
    }
    let (ideal, place) = choose(candidates, stop, request)?;
    script.rings[ideal.ring].ring.clone()?.ideal(&ideal.list, place, request)
}
