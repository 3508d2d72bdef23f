//! The variables of a text that declares none: the names in it, if each is plainly one.

use crate::formats::export::greek_letter;
use crate::formats::read::Request;
use crate::formats::read::lexer::Token;
use crate::formats::read::parser::Node;
use crate::formats::read::polynomial::{
    is_function, letters_with_digits, no_polynomial, stem_and_indices, visit_variables,
};
use crate::formats::text::is_listed;
use crate::runtime::{Gather, SharedSort};
use crate::syntax::{Diagnostic, Outcome, Span};
use std::collections::BTreeMap;

const RING_HINT: &str = "write * and ^, or give the variables: read(path, ring: R)";

/// Where a text seems to come from, as far as that makes some names constants.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Unknown,
    Latex,
    /// The names are constants there; and whether the text is surely from there.
    System(&'static str, &'static str, bool),
}

impl Origin {
    pub fn of(tokens: &[Token<'_>], is_latex: bool) -> Self {
        let has = |list: &str| tokens.iter().any(|token| token.is_among(list));
        match () {
            _ if is_latex => Self::Latex,
            _ if has("var") => Self::System("Sage", "I i e", true),
            _ if has("Eq symbols Symbol") => Self::System("SymPy", "I E", true),
            _ if has(":=") => Self::System("Maple", "I", true),
            _ if has("{") && !has("=")
                || has("{") && has("==")
                || has("Solve NSolve GroebnerBasis Subscript") =>
            {
                Self::System("Mathematica", "I E", has("=="))
            }
            _ if has("** ==") => Self::System("SymPy and Mathematica", "I", false),
            _ => Self::Unknown,
        }
    }
}

/// Whether a name is more likely a word than a variable.
pub fn is_word(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
    stem.chars().filter(|c| c.is_alphabetic()).count() > 2 && greek_letter(stem).is_none()
}

/// Distinct, with `x2` before `x10`.
pub fn sorted(names: impl Iterator<Item = String>) -> Vec<String> {
    let key = |name: &String| {
        let characters: Vec<char> = name.chars().gather();
        let runs =
            characters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(String::from_iter);
        let of_run = |run: String| match run.starts_with(|c: char| c.is_ascii_digit()) {
            true => (String::new(), run.len(), run),
            false => (run.to_lowercase(), 0, run),
        };
        runs.map(of_run).gather::<Vec<_>>()
    };
    let mut names = Vec::from_iter(names.collect::<std::collections::BTreeSet<_>>());
    names.order_by_key(key);
    names
}

struct Use {
    place: Span,
    count: usize,
    /// The `x` of `x[1]`.
    stem: Option<String>,
    /// A place where another spelling gives the same name.
    rival: Option<Span>,
}

#[derive(Default)]
pub struct Uses(BTreeMap<String, Use>);

impl Uses {
    pub fn of(nodes: &[Node<'_>]) -> Self {
        let mut uses = Self::default();
        nodes.iter().for_each(|node| visit_variables(node, &mut |name, place| uses.add(name, place)));
        uses
    }

    pub fn add(&mut self, name: String, node: &Node<'_>) {
        let stem = node.application().and_then(|_| stem_and_indices(node)).map(|(stem, _)| stem);
        let own = self.0.entry(name).or_insert_with(|| Use {
            place: node.span,
            count: 0,
            stem: stem.map(String::from),
            rival: None,
        });
        own.count += 1;
        own.rival = own.rival.or((own.stem.as_deref() != stem).then_some(node.span));
    }

    pub fn count(&self, name: &str) -> usize {
        self.0.get(name).map_or(0, |own| own.count)
    }

    /// `Some(true)` if the name is as likely a product or a power of others, and `Some(false)` if it just may be.
    fn may_be_product(&self, name: &str) -> Option<bool> {
        let is_used = |name: &str| self.0.contains_key(name);
        let joined = name.replace('_', "");
        let pieces: Vec<(&str, &str)> = letters_with_digits(&joined).gather();
        let is_variable = |&(letter, digits): &(&str, &str)| {
            is_used(letter) || is_used(&format!("{letter}{digits}")) || is_used(&format!("{letter}_{digits}"))
        };
        let has_word_index = name.split('_').skip(1).any(|index| index.starts_with(char::is_alphabetic));
        match &pieces[..] {
            _ if has_word_index || name.starts_with('_') || greek_letter(name).is_some() => None,
            [(letter, digits)] => {
                (!digits.is_empty() && !name.contains('_') && is_used(letter)).then_some(false)
            }
            _ if pieces.iter().all(is_variable) => Some(true),
            // `x1x2` and `x2y`, whose letters each have their digits, and `xy`.
            [earlier @ .., _]
                if earlier.iter().all(|(_, digits)| !digits.is_empty())
                    && !name.starts_with(char::is_uppercase) =>
            {
                Some(true)
            }
            _ if pieces.iter().all(|(letter, _)| "xyz".contains(letter))
                && pieces.windows(2).any(|pair| pair[0].0 != pair[1].0) =>
            {
                Some(true)
            }
            [("a" | "b" | "c", ""), ("x" | "y" | "z", _)] => Some(false),
            _ => (pieces.len() < 4 && pieces.iter().any(|piece| piece.1.is_empty() && is_variable(piece)))
                .then_some(false),
        }
    }

    fn check(&self, name: &str, own: &Use, origin: Origin, request: &Request<'_>) -> Outcome<()> {
        let stem = own.stem.as_deref().unwrap_or(name);
        if is_function(stem)
            || (own.stem.is_some() && stem.chars().count() > 2 && stem.starts_with(char::is_uppercase))
        {
            return Err(no_polynomial(stem));
        }
        if stem == "_" {
            return Err(Diagnostic::new(
                "this is how Singular labels what it prints, and gbs reads that only of one ideal",
            ));
        }
        if let Some(place) = own.rival {
            return Err(Diagnostic::new(format!(
                "this and another spelling would both be the variable {name}"
            ))
            .at(place));
        }
        let constant = |place: &str| {
            Diagnostic::new(format!("{name} is a constant{place}, and gbs has only rational coefficients"))
                .hint("if it is a variable, give the variables: read(path, ring: R)")
        };
        match origin {
            _ if is_listed("pi Pi PI π Infinity infinity oo", name) => return Err(constant("")),
            Origin::System(system, constants, is_sure) if is_listed(constants, name) => {
                match constant(&format!(" in {system}")) {
                    diagnostic if is_sure => return Err(diagnostic),
                    diagnostic => request.warn(diagnostic.at(own.place).note("it was read as a variable")),
                }
            }
            _ => {}
        }
        let twofold = || Diagnostic::new(format!("{name} may be one variable, or a product")).hint(RING_HINT);
        match self.may_be_product(name).filter(|_| own.stem.is_none() && origin != Origin::Latex) {
            Some(true) => return Err(twofold()),
            Some(false) => request.warn(twofold().at(own.place).note("it was read as one variable")),
            None => {}
        }
        Ok(())
    }

    /// Those that are `declared` come first and need no check; the others are sorted.
    pub fn variables(
        &self,
        origin: Origin,
        declared: &[String],
        request: &Request<'_>,
    ) -> Outcome<Vec<String>> {
        let others = || self.0.iter().filter(|(name, _)| !declared.contains(name));
        others().try_for_each(|(name, own)| {
            self.check(name, own, origin, request).map_err(|diagnostic| diagnostic.at(own.place))
        })?;
        if self.0.is_empty() {
            return Err(Diagnostic::new("the file has no equation with a variable").at(Span::default()));
        }
        let used = declared.iter().filter(|name| self.0.contains_key(*name)).cloned();
        Ok(used.chain(sorted(others().map(|(name, _)| name.clone()))).gather())
    }
}
