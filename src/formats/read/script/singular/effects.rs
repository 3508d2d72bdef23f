//! What a statement that is not run could touch.

use super::expressions::Value;
use super::{Binding, GRAMMAR, RING_TYPES, Script, is_type};
use crate::formats::export::is_reserved_in_singular;
use crate::formats::read::lexer::{Kind, Token, outermost, span_of, with_depths};
use crate::formats::read::script::rings::ScriptRing;
use crate::formats::read::script::{Effects, may_end, not_run};
use crate::formats::text::is_listed;
use crate::runtime::Gather;
use crate::syntax::{Diagnostic, Locate, Outcome};
use rustc_hash::FxHashSet;

/// These run text as code, or reach a name without spelling it.
const UNBOUNDED: &str = "execute getdump load importfrom alias killall branchTo `";
/// The libraries that come with Singular, but for those that export names which a script may well have.
const LIBRARIES: &str = include_str!("libraries.txt");
/// Library procedures that leave another ring current.
const KEEP_RINGS: &str = "katsura cgs gwalk fwalk awalk1 awalk2 pwalk twalk rwalk prwalk frandwalk orbit_variety \
    rel_orbit_variety relative_orbit_variety JMarkedScheme lft_vf";
const RING_WORDS: &str = "ring qring setring keepring read";
/// Library procedures that are trusted even after an unknown library.
const WELL_KNOWN: &str =
    "radical primdecGTZ primdecSY minAssGTZ minAssChar modStd sat elim solve triangL triangMH";

/// The names that an assignment or an increment at the end of these tokens applies to.
fn targets<'t>(before: &'t [Token<'t>]) -> Vec<&'t str> {
    let (mut names, mut depth) = (Vec::new(), 0usize);
    for token in before.iter().rev() {
        match &*token.text {
            ")" | "]" => depth += 1,
            "(" | "[" if depth > 0 => depth -= 1,
            "(" | "[" | "{" | "}" | ";" | "=" => break,
            _ if depth == 0 && is_type(token) => return Vec::new(),
            // In `(f, g) = ...` the brackets hold the targets, and not indices.
            _ if depth > 0 && !before.first().is_some_and(|first| first.is("(")) => {}
            _ => names.extend(token.name()),
        }
    }
    names
}

/// The names in the list that starts these tokens.
fn listed<'t>(after: &'t [Token<'t>]) -> impl Iterator<Item = &'t str> {
    let entries = outermost(after).take_while(|(_, token)| !token.is_among("; = { }") && !is_type(token));
    entries.filter(|&(index, _)| index == 0 || after[index - 1].is(",")).filter_map(|(_, token)| token.name())
}

/// The effects of code. A declared name comes with its type, and an assigned one with no token.
fn scan<'t>(code: &'t [Token<'t>], is_procedure: bool) -> Effects<'t> {
    let has = |words: &str| code.iter().any(|token| token.is_among(words));
    let keeps_locals = is_procedure && !has("export exportto keepring");
    // Another ring, or a kill, may uncover the global name behind a local one.
    let hides_globals = keeps_locals && !has("setring kill ::");
    let (mut effects, mut locals, mut start) = (Effects::default(), FxHashSet::default(), 0);
    let passes_procedures = has("apply");
    // A procedure in a variable may be any procedure.
    let variables = code.windows(2).skip(1).filter(|pair| pair[0].is_among("proc def"));
    let callables: FxHashSet<&str> = variables.filter_map(|pair| pair[1].name()).collect();
    for (index, token, depth) in with_depths(code) {
        let (after, mut changed) = (&code[index + 1..], Vec::new());
        let follows = |text: &str| after.first().is_some_and(|next| next.is(text));
        match &*token.text {
            ";" | "{" | "}" => start = index + 1,
            "=" | "++" | "--" => changed = targets(&code[start..index]),
            "kill" => {
                changed = after.iter().take_while(|token| !token.is(";")).filter_map(Token::name).gather()
            }
            "<" if index == start => effects.changes_anything = true,
            "]" if follows("(") => effects.changes_anything = true,
            "quit" | "exit" | "RETURN" | "$" => effects.may_end_script = true,
            // A conversion, such as `ideal(f)`, declares nothing.
            _ if follows("(") => {}
            _ if is_type(token) && keeps_locals => {
                locals.extend(listed(after).filter(|_| depth <= 1 && hides_globals))
            }
            _ if is_type(token) => {
                effects.assigned.extend(listed(after).map(|name| (name, &code[index..=index])))
            }
            _ => {}
        }
        effects
            .assigned
            .extend(changed.into_iter().filter(|name| !locals.contains(name)).map(|name| (name, &code[..0])));
        effects.mentioned.extend(
            token.name().filter(|name| (follows("(") || passes_procedures) && !locals.contains(name)),
        );
        effects.changes_anything |= token.is_among(UNBOUNDED);
        effects.changes_ring |= token.is_among(if is_procedure { "keepring" } else { RING_WORDS });
        effects.changes_anything |= follows("(") && token.name().is_some_and(|name| callables.contains(name));
    }
    effects
}

impl<'t> Script<'t> {
    /// Takes note of a procedure or a library, and tells whether the statement was one.
    pub(super) fn define_procedure(&mut self, statement: &'t [Token<'t>]) -> bool {
        match statement {
            [word, rest @ ..] if word.is("static") && !rest.is_empty() => return self.define_procedure(rest),
            [word, name, .., last] if word.is("proc") && last.is("}") => {
                self.procedures.entry(&name.text).or_default().push(scan(statement, true).into());
            }
            [word, .., last] if word.is("example") && last.is("}") => {}
            [word, name] | [word, _, name, _] if word.is("LIB") && name.kind == Kind::Text => {
                let name = name.text.trim_matches('"');
                self.has_foreign_code |= !is_listed(LIBRARIES, name.strip_suffix(".lib").unwrap_or(name));
            }
            _ => return false,
        }
        true
    }

    fn may_do_anything(&self, called: &str) -> bool {
        let is_known = || {
            self.procedures.contains_key(called)
                || is_reserved_in_singular(called)
                || is_listed(WELL_KNOWN, called)
                || self.ring().is_ok_and(|ring| {
                    ring.symbols.iter().any(|(own, _)| own.spelling.split('(').next() == Some(called))
                })
        };
        match self.binding(called) {
            Some(binding) => matches!(binding.kind, "proc" | "def") && binding.value.is_err(),
            None => self.has_foreign_code && !is_known(),
        }
    }

    /// Takes the value from a name, and from those that have it as their stem.
    fn doubt(&mut self, name: &str, diagnostic: &Diagnostic, in_every_ring: bool, has_indices: bool) {
        let current = self.current_index().ok().filter(|_| !in_every_ring);
        let rings =
            self.rings.iter_mut().enumerate().filter(|(index, _)| current.is_none_or(|own| own == *index));
        for names in rings.map(|(_, ring)| &mut ring.names).chain([&mut self.globals]) {
            let is_member = |own: &String| own.strip_prefix(name).is_some_and(|rest| rest.starts_with('('));
            let members = names.iter_mut().take_while(|_| has_indices).filter(|(own, _)| is_member(own));
            members.for_each(|(_, binding)| binding.value = Err(diagnostic.clone()));
            names.get_mut(name).into_iter().for_each(|binding| binding.value = Err(diagnostic.clone()));
        }
    }

    /// `cause` is why a declaration or an assignment could not be run.
    pub(super) fn pass_over(&mut self, statement: &'t [Token<'t>], cause: Option<Diagnostic>) {
        let own = scan(statement, false);
        let (own_count, place) = (own.assigned.len(), span_of(statement));
        let effects = own.with_calls(&self.procedures);
        let calls = |list: &str| effects.mentioned.iter().any(|name| is_listed(list, name));
        let changes_anything =
            effects.changes_anything || effects.mentioned.iter().any(|name| self.may_do_anything(name));
        let changes_ring = effects.changes_ring || calls(KEEP_RINGS) || changes_anything;
        if changes_anything {
            let scopes = self.rings.iter_mut().map(|ring| &mut ring.names).chain([&mut self.globals]);
            scopes.flatten().for_each(|(name, binding)| binding.value = Err(not_run(name, statement)));
            (self.has_foreign_code, self.possible_source) = (true, Some(not_run("any name", statement)));
        }
        self.has_foreign_code |= statement.iter().any(|token| token.is("LIB"));
        // What becomes the current ring is no ideal.
        if let [word, name] = statement
            && word.is("setring")
            && let Some(binding) = self.globals.get_mut(&*name.text).filter(|binding| binding.kind == "def")
        {
            binding.kind = "ring";
        }
        if changes_ring {
            let reason = cause.clone().filter(|_| statement[0].is_among(RING_WORDS));
            self.current = Some(Err(reason.unwrap_or_else(|| not_run("the current ring", statement))));
        }
        for (index, &(name, declared)) in effects.assigned.iter().enumerate() {
            let is_own = index < own_count;
            let diagnostic = cause
                .clone()
                .filter(|_| is_own && own_count == 1)
                .unwrap_or_else(|| not_run(name, statement));
            let has_indices = !is_own || statement.windows(2).any(|pair| pair[0].is(name) && pair[1].is("("));
            self.doubt(name, &diagnostic, !is_own, has_indices);
            match (name, declared) {
                ("minpoly", _) => self.extend_field(statement, !is_own),
                ("degBound" | "multBound" | "noether", _) => {
                    self.degree_bound = Some(not_run("a basis", statement))
                }
                (_, [kind]) if self.binding(name).is_none_or(|binding| binding.kind != kind.text) => {
                    let binding = Binding { kind: &kind.text, value: Err(diagnostic), place };
                    let names = if kind.is_among(RING_TYPES)
                        && let Some(names) = self.locals()
                    {
                        names
                    } else {
                        &mut self.globals
                    };
                    names.insert(name.into(), binding);
                }
                _ => self.binding_mut(name).into_iter().for_each(|binding| binding.place = place),
            }
        }
        if effects.may_end_script {
            self.possible_end.get_or_insert(may_end(place));
        }
    }

    /// The current ring, after a statement that only sets its minimal polynomial.
    fn extended_ring(&self, statement: &'t [Token<'t>]) -> Outcome<ScriptRing> {
        let not_followed = || {
            Diagnostic::new(
                "gbs follows a minpoly only in a statement of its own, before the ring has any values",
            )
        };
        let (index, definition) = match statement {
            [name, sign, definition @ ..]
                if name.is("minpoly") && sign.is("=") && self.possible_end.is_none() =>
            {
                (self.current_index()?, definition)
            }
            _ => return Err(not_followed()),
        };
        match self.converted(self.values(&GRAMMAR.list(definition)?)?, "poly")? {
            Value::Poly(constant) if self.rings[index].names.is_empty() => {
                self.ring()?.with_minimal_polynomial(&constant, self.request.context)
            }
            _ => Err(not_followed()),
        }
    }

    fn extend_field(&mut self, statement: &'t [Token<'t>], in_any_ring: bool) {
        let diagnostic = match (self.extended_ring(statement).at(span_of(statement)), self.current_index()) {
            (Ok(ring), Ok(index)) => return self.rings[index].ring = Ok(ring),
            (Err(diagnostic), _) | (_, Err(diagnostic)) => diagnostic,
        };
        let current = self.current_index().ok().filter(|_| !in_any_ring);
        let rings =
            self.rings.iter_mut().enumerate().filter(|(index, _)| current.is_none_or(|own| own == *index));
        rings.for_each(|(_, declared)| declared.ring = Err(diagnostic.clone()));
    }
}
