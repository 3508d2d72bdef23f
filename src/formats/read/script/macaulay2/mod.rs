//! The statements of a Macaulay2 script. It has no current ring: a ring that is made or used takes over
//! the names of its variables.

mod arithmetic;
mod calls;
mod effects;
mod expressions;
mod orders;
mod rings;
mod symbols;

use super::{Candidate, Generators, Procedures, check_balanced, choose, not_understood, unless_interrupted};
use crate::algebra::Ideal;
use crate::formats::read::Request;
use crate::formats::read::lexer::{Gap, Kind, Lexicon, Token, span_of, with_depths};
use crate::formats::read::parser::{Form, Grammar, POWER, PRODUCT, SUM, leftward};
use crate::runtime::Gather;
use crate::syntax::{Diagnostic, Outcome, Span};
use effects::Guess;
use expressions::Value;
use rings::DeclaredRing;
use rustc_hash::{FxHashMap, FxHashSet};

const LEXICON: Lexicon = Lexicon {
    line_comments: &["--", "#!"],
    block_comments: &[["-*", "*-"]],
    symbols: &[
        "===>", "<===", "<==>", "==>", "<==", "=!=", "===", "..<", "**=", "//=", "++=", "||=", "??=", "==",
        "!=", "<=", ">=", "=>", "->", ":=", "<-", "+=", "-=", "*=", "/=", "^=", "%=", "|=", "..", "**", "//",
        "++", "||", "<<", ">>", "^**", "^*", "_*",
    ],
    name_starts: "",
    name_parts: "'$",
    quotes: &["///", "\""],
    has_monomials: false,
};

const GRAMMAR: Grammar = Grammar {
    infix: |operator| {
        Some(match operator {
            "=>" => [14, 14],
            ":" => [40, 40],
            "|" => leftward(42),
            ".." => leftward(48),
            "+" | "-" => leftward(SUM),
            "[" => leftward(54),
            "*" | "/" | "//" | "%" => leftward(PRODUCT),
            "^" | "_" | "#" => leftward(POWER),
            _ => return None,
        })
    },
    sign: SUM + 1,
    applies: true,
};

/// Each needs more after it.
const KEYWORDS: &str = "if then else for from to in when while list do try catch except new of and or xor not time \
    timing elapsedTime elapsedTiming shield symbol global local threadVariable threadLocal throw step";

struct Binding {
    value: Outcome<Value>,
    /// What it may be, if it has no value.
    guess: Guess,
    /// Whether it is a variable of some ring, even if it is not known of which.
    is_variable: bool,
    place: Span,
}

struct Script<'t> {
    request: &'t Request<'t>,
    rings: Vec<DeclaredRing>,
    names: FxHashMap<String, Binding>,
    /// Ideals whose names have gone to those of other rings.
    superseded: FxHashMap<(usize, String), (Generators, Span)>,
    last_used: Option<usize>,
    /// Every name that some ring may take over again.
    variable_names: FxHashSet<String>,
    /// Those that `:=` may have made local, whose assignment uses no ring.
    local_names: FxHashSet<&'t str>,
    procedures: Procedures<'t>,
    /// The last statement that may have defined any name.
    possible_source: Option<Diagnostic>,
    /// The last that may have made variables.
    ring_source: Option<Diagnostic>,
    /// The statement after which nothing is sure to run.
    possible_end: Option<Diagnostic>,
    /// Whether a list of variables is being read, or the inside of `ideal"x2y"`.
    is_declaring: bool,
    is_classic: bool,
}

/// `2x` has no meaning in Macaulay2, and only one elsewhere.
fn tokens_of(text: &str, part: Span) -> Vec<Token<'_>> {
    let mut tokens = Vec::<Token<'_>>::new();
    for token in LEXICON.tokens(text, part) {
        if let [.., before, number] = &tokens[..]
            && number.kind == Kind::Number
            && token.gap < Gap::Line
            && (token.is("(") || (token.kind == Kind::Name && !token.is_among(KEYWORDS)))
            && !before.is_among("^ _ #")
        {
            tokens.push(Token::symbol("*", Span::new(token.span.start, token.span.start), Gap::None));
        }
        tokens.push(token);
    }
    tokens
}

/// A statement ends at a semicolon, or with a line that leaves nothing unfinished.
fn statements<'t>(tokens: &'t [Token<'t>]) -> Vec<&'t [Token<'t>]> {
    let (mut statements, mut start, mut unfinished) = (Vec::new(), 0, 0usize);
    for (index, token, _) in with_depths(tokens).filter(|&(.., depth)| depth == 0) {
        let needs_more = |last: &Token<'_>| match last.kind {
            Kind::Symbol => !last.closes() && !last.is_among("! ~ ^* _*"),
            _ => last.is_among(KEYWORDS),
        };
        if token.gap == Gap::Line
            && index > start
            && unfinished == 0
            && !(token.closes() || token.is_among("then else do list") || needs_more(&tokens[index - 1]))
        {
            statements.push(&tokens[std::mem::replace(&mut start, index)..index]);
        }
        match &*token.text {
            "if" | "for" | "while" => unfinished += 1,
            "then" | "do" | "list" => unfinished = unfinished.saturating_sub(1),
            ";" => {
                statements.push(&tokens[std::mem::replace(&mut start, index + 1)..index]);
                unfinished = 0;
            }
            _ => {}
        }
    }
    statements.push(&tokens[start..]);
    statements.retain(|statement| !statement.is_empty());
    statements
}

fn makes_ideal(code: &[Token<'_>]) -> bool {
    code.windows(2).any(|pair| {
        pair[0].is_among("ideal monomialIdeal") && (pair[1].kind != Kind::Symbol || pair[1].opens())
    })
}

/// An ideal, and square brackets before it for its ring.
pub fn recognises(text: &str) -> bool {
    text.contains("deal") && {
        let tokens = LEXICON.all_tokens(text);
        let is_ring = |pair: &[Token<'_>]| pair[1].is("[") && !pair[0].is_among("= ( ,");
        let first = statements(&tokens).into_iter().find(|statement| statement.windows(2).any(is_ring));
        first.is_some_and(|first| !makes_ideal(first) || first.iter().any(|token| token.is_among("QQ ZZ")))
            && makes_ideal(&tokens)
    }
}

impl<'t> Script<'t> {
    fn new(request: &'t Request<'t>) -> Self {
        let (names, superseded, procedures, possible_source, ring_source, possible_end) = Default::default();
        let (rings, last_used, is_declaring, is_classic) = (rings::built_in(), None, false, false);
        Self {
            request,
            rings,
            names,
            superseded,
            last_used,
            variable_names: FxHashSet::default(),
            local_names: FxHashSet::default(),
            procedures,
            possible_source,
            ring_source,
            possible_end,
            is_declaring,
            is_classic,
        }
    }

    fn bind(&mut self, name: &str, mut binding: Binding) {
        if let Some(end) = &self.possible_end {
            binding.value = Err(end.clone());
        }
        let ring =
            if let Ok(Value::Ideal(ideal)) = &binding.value { Some(ideal.ring) } else { self.last_used };
        ring.and_then(|ring| self.superseded.remove(&(ring, name.into())));
        if let Some(Binding { value: Ok(Value::Ideal(old)), place, .. }) =
            self.names.insert(name.into(), binding)
            && ring != Some(old.ring)
        {
            self.superseded.insert((old.ring, name.into()), (old, place));
        }
    }

    fn bind_value(&mut self, name: &str, value: Value, place: Span) {
        self.bind(
            name,
            Binding { guess: Guess::of_value(&value), value: Ok(value), is_variable: false, place },
        );
    }

    /// Fails unless the statement is understood in full. Gives `false` for one that only prints.
    fn run(&mut self, statement: &'t [Token<'t>]) -> Outcome<bool> {
        let place = span_of(statement);
        let sign =
            crate::formats::read::lexer::outermost(statement).find(|(_, token)| token.is_among("= :="));
        let Some((at, sign)) = sign else {
            if !(statement[0].is_among("use ideal monomialIdeal")
                || statement.iter().any(|token| token.is("[")))
            {
                return Ok(false);
            }
            if let value @ Value::Ideal(_) = self.value(&GRAMMAR.sole(statement, place)?)? {
                self.bind_value(UNNAMED, value, place);
            }
            return Ok(true);
        };
        let Ok(target) = GRAMMAR.sole(&statement[..at], place) else { return Ok(false) };
        let name = match &target.form {
            Form::Name(name) => (*name).to_owned(),
            Form::Binary("_", stem, index)
                if let Some(stem) = stem.name().filter(|stem| !self.names.contains_key(*stem)) =>
            {
                self.indexed_symbol(stem, index)?.spelling
            }
            _ => return Ok(false),
        };
        let value = self.value(&GRAMMAR.sole(&statement[at + 1..], sign.span)?)?;
        match value {
            // It may be one of Macaulay2's own names, such as that of a function.
            Value::Symbol(symbol) if !matches!(&*symbol.spelling, "RR" | "CC") => {
                return Err(not_understood(place));
            }
            Value::Ring(index)
                if sign.is("=") && self.local_names.contains(&*name) && self.last_used != Some(index) =>
            {
                return Err(not_understood(place));
            }
            Value::Ring(index) if sign.is("=") && target.name().is_some() => self.use_ring(index, place),
            _ => {}
        }
        self.bind_value(&name, value, target.span);
        Ok(true)
    }

    fn statement(&mut self, statement: &'t [Token<'t>]) -> Outcome<()> {
        if statement[0].is_among("+ - * ,") {
            return Err(statement[0]
                .diagnostic("this line may be a new statement, or go on with the last")
                .hint("Macaulay2 goes on only after an operator, or inside brackets"));
        }
        check_balanced(statement)?;
        if !self.define_procedure(statement) {
            self.local_names.extend(
                statement.windows(2).filter(|pair| pair[1].is(":=")).filter_map(|pair| pair[0].name()),
            );
            // The options of a ring that gbs does not have are not evaluated, and may hide a call.
            let may_hide_call =
                statement.iter().any(|token| token.is("[")) && self.mentions_procedure(statement);
            let outcome = if may_hide_call { Ok(false) } else { self.run(statement) };
            (self.is_declaring, self.is_classic) = (false, false);
            match unless_interrupted(outcome)? {
                Ok(true) => {}
                Ok(false) => self.pass_over(statement, None),
                Err(diagnostic) => self.pass_over(statement, Some(diagnostic.at(span_of(statement)))),
            }
        }
        Ok(())
    }

    fn ring_name(&self, index: usize) -> Option<String> {
        let holds = |binding: &Binding| matches!(binding.value, Ok(Value::Ring(own)) if own == index);
        let named = self.names.iter().filter(|(_, binding)| holds(binding));
        named.min_by_key(|(_, binding)| binding.place.start).map(|(name, _)| name.clone())
    }

    fn candidates(&mut self) -> Vec<Candidate> {
        let mut found = Vec::new();
        let held: Vec<_> = self
            .names
            .iter()
            .map(|(name, own)| (name.clone(), own.value.clone(), own.guess, own.place))
            .gather();
        for (name, value, guess, place) in held {
            let generators = match value {
                Ok(value @ (Value::Ideal(_) | Value::List(_) | Value::Matrix(_))) => {
                    self.generators(value).ok().map(Ok)
                }
                Err(diagnostic) if guess.ideal || guess.is_list => Some(Err(diagnostic)),
                _ => None,
            };
            found.extend(
                generators.map(|generators| (name, generators, place, true, guess.ideal && !guess.is_list)),
            );
        }
        found.extend(
            self.superseded
                .iter()
                .map(|((_, name), (ideal, place))| (name.clone(), Ok(ideal.clone()), *place, false, false)),
        );
        let ring_names: Vec<_> = (0..self.rings.len()).map(|index| self.ring_name(index)).gather();
        let candidate = |(name, generators, place, is_visible, is_ideal): (
            String,
            Outcome<Generators>,
            Span,
            bool,
            bool,
        )| {
            let ring_name = generators.as_ref().ok().and_then(|ideal| ring_names[ideal.ring].clone());
            let stands_out = is_ideal
                && !generators
                    .as_ref()
                    .is_ok_and(|ideal| self.rings.iter().any(|ring| ring.is_modulo(ideal)));
            (is_visible || ring_name.is_some()).then_some(Candidate {
                name,
                ring_name,
                place,
                is_visible,
                stands_out,
                generators,
            })
        };
        found.into_iter().filter_map(candidate).gather()
    }
}

/// The name of an ideal that stands alone as a statement.
const UNNAMED: &str = "(unnamed)";

pub fn read(request: &Request<'_>) -> Outcome<Ideal> {
    let text = request.source.text.as_str();
    let tokens = tokens_of(text, Span::new(0, text.len()));
    let (mut script, mut stop, all) = (Script::new(request), None, statements(&tokens));
    for (index, &statement) in all.iter().enumerate() {
        request.context.check()?;
        match &*statement[0].text {
            "end" | "exit" | "quit" => {
                stop = all[index..].iter().any(|later| makes_ideal(later)).then_some(&statement[0]);
                break;
            }
            "restart" => script = Script::new(request),
            _ => script.statement(statement)?,
        }
    }
    let candidates = script.candidates();
    if candidates.is_empty() && stop.is_none() {
        let unreadable = || script.polynomial_ring(script.last_used?).err();
        script.possible_source.clone().or_else(unreadable).map_or(Ok(()), Err)?;
    }
    let (ideal, place) = choose(candidates, stop, request)?;
    script.polynomial_ring(ideal.ring).map_err(|diagnostic| diagnostic.at(place))?.ideal(
        &ideal.list,
        place,
        request,
    )
}
