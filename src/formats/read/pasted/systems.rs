//! The lists of polynomials that a worksheet defines, and which of them is read.

use super::declarations::callee;
use super::definitions::{Definition, IDEALS, Worksheet};
use super::variables::is_word;
use crate::algebra::{Polynomial, Ring};
use crate::formats::read::Request;
use crate::formats::read::parser::{Form, Node};
use crate::formats::read::polynomial::{Reader, visit_variables};
use crate::formats::text::is_listed;
use crate::runtime::Gather;
use crate::syntax::{Diagnostic, Locate, Outcome, Span};
use rustc_hash::FxHashMap;

struct Evaluator<'a> {
    reader: Reader<'a>,
    lists: FxHashMap<String, Vec<Polynomial>>,
    ring_name: Option<&'a str>,
}

impl Evaluator<'_> {
    /// `None` if it is one polynomial.
    fn list(&self, node: &Node<'_>) -> Outcome<Option<Vec<Polynomial>>> {
        let is_ring = |node: &Node<'_>| self.ring_name.is_some() && node.name() == self.ring_name;
        let entries: Vec<&Node<'_>> = match (&node.form, callee(node)) {
            (Form::Name(name), _) => return Ok(self.lists.get(*name).cloned()),
            (Form::Brackets(bracket, entries), _) if *bracket != '(' || entries.len() != 1 => {
                entries.iter().gather()
            }
            (Form::Binary("&&", left, right), _) => vec![left, right],
            (Form::Binary("|", ring, first), _) if is_ring(ring) => vec![first],
            (Form::Product(factors), _)
                if let [(_, a), ("*", b)] = &factors[..]
                    && (is_ring(a) || is_ring(b)) =>
            {
                vec![if is_ring(a) { b } else { a }]
            }
            (_, Some((name, arguments))) if is_listed(IDEALS, name) => {
                arguments.iter().filter(|argument| !is_ring(argument)).gather()
            }
            _ => return Ok(None),
        };
        let mut all = Vec::new();
        for entry in entries {
            if let Form::Binary("=", key, _) = &entry.form
                && callee(node).is_some()
                && key.name().is_some_and(is_word)
            {
                return Err(entry.diagnostic("gbs does not know what this option changes"));
            }
            all.extend(self.list(entry)?.map_or_else(|| self.reader.equation(entry).map(|f| vec![f]), Ok)?);
            crate::formats::read::script::check_entries(all.len()).at(entry.span)?;
        }
        Ok(Some(all))
    }
}

struct Found<'n> {
    name: Option<&'n str>,
    generators: Vec<Polynomial>,
    place: Span,
    is_used: bool,
}

/// The one list that no later one is made from; or else the polynomials that nothing else is made from.
fn choose(
    lists: Vec<Found<'_>>,
    polynomials: Vec<Found<'_>>,
    request: &Request<'_>,
) -> Outcome<Vec<Polynomial>> {
    let names = |found: &[&Found<'_>]| {
        found
            .iter()
            .take(20)
            .map(|found| found.name.unwrap_or("one without a name"))
            .gather::<Vec<_>>()
            .join(", ")
    };
    if let Some(name) = request.name {
        let all: Vec<_> = lists.iter().chain(&polynomials).gather();
        let missing = || {
            Diagnostic::new(format!("the file declares no ideal {name}"))
                .at(Span::default())
                .hint(format!("it has {}", names(&all)))
        };
        return all
            .iter()
            .rfind(|found| found.name == Some(name))
            .map(|found| found.generators.clone())
            .ok_or_else(missing);
    }
    let lists_variables = |found: &Found<'_>| found.generators.iter().all(|f| f.as_variable().is_some());
    let has_others = !polynomials.is_empty() || !lists.iter().all(lists_variables);
    let mut standing: Vec<&Found<'_>> =
        lists.iter().filter(|found| !(found.is_used || (has_others && lists_variables(found)))).gather();
    standing.dedup_by(|a, b| {
        a.generators.len() == b.generators.len()
            && a.generators.iter().zip(&b.generators).all(|(f, g)| f.is_same(g))
    });
    match &standing[..] {
        [] if let Some(last) = lists.last().filter(|last| {
            last.generators.iter().any(|f| polynomials.iter().any(|own| own.generators[0].is_same(f)))
        }) =>
        {
            Ok(last.generators.clone())
        }
        [] if polynomials.is_empty() => Err(Diagnostic::new("the file declares no ideal")
            .at(crate::formats::read::lexer::end_of(&request.source.text))),
        [] => Ok(polynomials
            .into_iter()
            .filter(|found| !found.is_used)
            .flat_map(|found| found.generators)
            .gather()),
        [sole] => Ok(sole.generators.clone()),
        [.., last] => Err(Diagnostic::new(format!("the file declares several ideals: {}", names(&standing)))
            .at(last.place)
            .maybe_hint(
                standing
                    .iter()
                    .rev()
                    .find_map(|found| found.name)
                    .map(|name| format!("choose one, as in read(path, name: \"{name}\")")),
            )),
    }
}

pub fn evaluate(sheet: &Worksheet<'_, '_>, ring: &Ring, request: &Request<'_>) -> Outcome<Vec<Polynomial>> {
    let mut evaluator = Evaluator {
        reader: Reader::new(ring, request.context)?,
        lists: FxHashMap::default(),
        ring_name: sheet.declarations.ring_name(),
    };
    let (mut found, mut latest) = (Vec::<(Found<'_>, bool)>::new(), FxHashMap::<String, usize>::default());
    for Definition { name, value } in &sheet.definitions {
        let mut used = Vec::new();
        visit_variables(value, &mut |name, node| used.push((name, node.span)));
        if let Some((answer, place)) = used.iter().find(|(name, _)| sheet.answers.contains(name)) {
            if name.is_none() && matches!(value.form, Form::Name(_) | Form::Binary(".", ..)) {
                continue;
            }
            return Err(
                Diagnostic::new(format!("{answer} is the answer to a call that gbs does not run")).at(*place)
            );
        }
        let list = evaluator.list(value)?;
        if name.is_none() && list.is_none() && value.name().is_some() {
            continue;
        }
        let generators =
            list.clone().map_or_else(|| evaluator.reader.equation(value).map(|f| vec![f]), Ok)?;
        used.iter()
            .map(|(name, _)| name)
            .chain(name)
            .filter_map(|name| latest.get(name))
            .for_each(|&index| found[index].0.is_used = true);
        if let Some(name) = name {
            evaluator.lists.remove(name);
            evaluator.reader.symbols.remove(name);
            match list.clone() {
                Some(list) => drop(evaluator.lists.insert(name.clone(), list)),
                None => drop(evaluator.reader.symbols.insert(name.clone(), generators[0].clone())),
            }
            latest.insert(name.clone(), found.len());
        }
        // A named number is a constant, and no equation.
        let is_used = list.is_none() && generators[0].is_constant();
        found.push((Found { name: name.as_deref(), generators, place: value.span, is_used }, list.is_some()));
    }
    let (lists, polynomials): (Vec<_>, Vec<_>) = found.into_iter().partition(|(_, is_list)| *is_list);
    let [lists, polynomials] =
        [lists, polynomials].map(|found| found.into_iter().map(|(found, _)| found).gather());
    choose(lists, polynomials, request)
}
