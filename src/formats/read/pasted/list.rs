//! A list of equations with no declaration, over QQ, in the variables that it uses.

use super::entries::{body, entries};
use super::variables::{Origin, Uses, is_word};
use super::{TEXT_HINT, printed};
use crate::algebra::{Coefficients, Ideal, Order, Ring};
use crate::formats::read::Request;
use crate::formats::read::lexer::{Gap, Kind, Token, first_line, span_of};
use crate::formats::read::parser::{FORMULAS, Form, Node};
use crate::formats::read::polynomial::{Reader, integer, stem_and_indices, variable_name, visit_variables};
use crate::formats::text::is_listed;
use crate::runtime::Gather;
use crate::syntax::{Diagnostic, Locate, Outcome, Span};
use rustc_hash::FxHashSet;

/// Whether people give equations such a name.
fn is_label(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_').to_lowercase();
    is_listed("f g h eq eqn equ equation pol poly polynomial expr", &stem)
        || (stem.len() < name.len() && is_listed("p q e", &stem))
}

/// The entry without `f1:`, `2)`, or the `f1 =` before an equation.
fn unlabelled<'t, 's>(entry: &'t [Token<'s>], request: &Request<'_>) -> &'t [Token<'s>] {
    let [label, sign, rest @ ..] = entry else { return entry };
    let is_named = label.name().is_some_and(is_label);
    let is_labelled = match &*sign.text {
        ":" => is_named || label.kind == Kind::Number,
        ")" => label.kind == Kind::Number,
        "=" => {
            is_named
                && (request.ring.is_some_and(|ring| !ring.binds(&label.text))
                    || rest.iter().any(|token| token.is_among("= ==")))
        }
        _ => false,
    };
    if is_labelled && !rest.is_empty() { rest } else { entry }
}

/// `1. x - y` or `1 x - y` may be the first equation.
fn check_numbering(entries: &[&[Token<'_>]]) -> Outcome<()> {
    let number = |entry: &[Token<'_>]| match entry {
        [first, next, ..] if first.gap == Gap::Line && !next.is_among("* / + ^ ** = ==") => {
            let is_apart = first.is("1") && next.gap > Gap::None && !next.is("-");
            first.text.strip_suffix('.').or(is_apart.then_some("1"))?.parse::<u32>().ok()
        }
        _ => None,
    };
    let is_counted = |&index: &usize| {
        let next = entries.get(index + 1).and_then(|next| number(next));
        number(entries[index]).is_some_and(|own| {
            (index == 0 && own == 1) || next.is_some_and(|next| next.checked_sub(1) == Some(own))
        })
    };
    (0..entries.len()).find(is_counted).map_or(Ok(()), |index| Err(numbered(entries[index][0].span)))
}

fn numbered(place: Span) -> Diagnostic {
    Diagnostic::new("this may be the number of an equation, or a factor")
        .at(place)
        .hint("take it out, or write *")
}

/// Refuses products that are more likely a title, or the number of an equation.
fn check_products(node: &Node<'_>, text: &str, is_text: &impl Fn(&Node<'_>) -> bool) -> Outcome<()> {
    let is_label = |node: &&Node<'_>| {
        let inner = text[node.span.range()].strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        inner.is_some_and(|inner| inner.chars().all(|c| c.is_alphanumeric() || c == '.'))
    };
    let Form::Product(factors) = &node.form else {
        let is_outer = matches!(node.form, Form::Negate(_) | Form::Sum(_) | Form::Binary("=" | "==", ..));
        return node
            .children()
            .filter(|_| is_outer)
            .try_for_each(|child| check_products(child, text, is_text));
    };
    factors.windows(2).try_for_each(|pair| {
        let (left, right) = (&pair[0].1, &pair[1].1);
        let gap = text.get(left.span.end..right.span.start).unwrap_or("");
        match [left, right].into_iter().find(is_label) {
            _ if gap.is_empty() || !gap.trim().is_empty() => Ok(()),
            Some(label) => Err(numbered(label.span)),
            None if is_text(left) || is_text(right) => {
                Err(node.diagnostic("this may be text, or a product").hint(TEXT_HINT))
            }
            None => Ok(()),
        }
    })
}

/// Refuses a title, a date, and a name that is only given to a polynomial.
fn check_entries(nodes: &[Node<'_>], uses: &Uses, is_bracketed: bool) -> Outcome<()> {
    // `f1` or `f1 = 0` may only say which of the named polynomials are meant.
    let mentioned = |node: &Node<'_>| match &node.form {
        Form::Binary("=" | "==", left, right) if integer(right) == Some(0) => variable_name(left),
        _ => variable_name(node),
    };
    let mentions: FxHashSet<String> =
        nodes.iter().filter_map(mentioned).filter(|name| is_label(name)).collect();
    let lone_side = |node: &Node<'_>| match &node.form {
        Form::Binary("=", left, _) => {
            variable_name(left).filter(|name| uses.count(name) == 1 + usize::from(mentions.contains(name)))
        }
        _ => None,
    };
    let all_are_named = nodes.iter().all(|node| {
        lone_side(node)
            .is_some_and(|name| is_word(&name) || is_label(&name) || is_listed("p q r A B C D P Q", &name))
    });
    for (index, node) in nodes.iter().enumerate() {
        let mut names = Vec::new();
        visit_variables(node, &mut |name, _| names.push(name));
        let is_flat = |node: &Node<'_>| node.children().all(|child| child.children().next().is_none());
        if let Some(name) = lone_side(node).filter(|name| {
            is_label(name)
                || all_are_named
                || ((is_word(name) || is_listed("n N p", name)) && names.len() == 1 && nodes.len() > 1)
        }) {
            return Err(node
                .diagnostic(format!("{name} may be a variable, or only the name of what follows"))
                .hint(format!("write {name} := for a name, or give the variables: read(path, ring: R)")));
        }
        // `cyclic-3`, with nothing around the hyphen.
        let is_tight = matches!(&node.form, Form::Sum(terms) if terms.len() == 2 && terms[1].0 == "-" && terms[1].1.span.start == terms[0].1.span.end + 1)
            || node.name().is_some();
        let is_title = |name: &String| {
            let is_capital = name.starts_with(|c: char| c.is_ascii_uppercase())
                && name.chars().nth(1).is_some_and(|c| c.is_ascii_lowercase());
            let is_code = index == 0
                && node.name().is_some()
                && name.len() > 1
                && name.starts_with(|c: char| c.is_ascii_uppercase());
            uses.count(name) == 1 && (is_capital || is_code || (is_word(name) && (index == 0 || is_tight)))
        };
        let is_equation = matches!(node.form, Form::Binary(..) | Form::Apply(..));
        if !is_bracketed && !is_equation && is_flat(node) && names.first().is_some_and(is_title) {
            return Err(node.diagnostic("this may be text, or a polynomial that is zero").hint(TEXT_HINT));
        }
    }
    Ok(())
}

/// An entry with no variable is a date or a heading, unless it is how a system prints an ideal.
fn check_constants(nodes: &[Node<'_>], is_bracketed: bool, request: &Request<'_>) -> Outcome<()> {
    for node in nodes {
        let mut has_variables = false;
        visit_variables(node, &mut |_, _| has_variables = true);
        let may_be_meant = is_bracketed || request.ring.is_some_and(|ring| !ring.coefficients().is_field());
        match &node.form {
            _ if has_variables || matches!(node.form, Form::Binary("=" | "==", ..) | Form::Apply(..)) => {}
            Form::Number(number, _) if number.is_zero() => {}
            Form::Number(_, text) if may_be_meant || *text == "1" => {
                if request.ring.is_none_or(|ring| ring.coefficients().is_field()) {
                    request.warn(node.diagnostic("a number alone is an equation that nothing solves"));
                }
            }
            _ if is_bracketed => {}
            _ => {
                return Err(node
                    .diagnostic("this has no variable, so it may be a date or a heading")
                    .hint(TEXT_HINT));
            }
        }
    }
    Ok(())
}

pub fn read(tokens: Vec<Token<'_>>, text: &str, is_latex: bool, request: &Request<'_>) -> Outcome<Ideal> {
    if let Some(entries) = printed::entries(&tokens) {
        return printed::read(&entries, text, request);
    }
    let (origin, is_bracketed) = (Origin::of(&tokens, is_latex), body(&tokens).1.is_some());
    let entries: Vec<_> =
        entries(&tokens, text, is_latex)?.into_iter().map(|entry| unlabelled(entry, request)).gather();
    if !is_bracketed {
        check_numbering(&entries)?;
    }
    let nodes =
        entries.iter().map(|entry| FORMULAS.sole(entry, span_of(entry))).gather::<Outcome<Vec<_>>>()?;
    let uses = Uses::of(&nodes);
    let is_text = |node: &Node<'_>| {
        let is_unknown = |name: &&str| request.ring.map_or(uses.count(name) == 1, |ring| !ring.binds(name));
        !is_bracketed
            && node.name().filter(is_unknown).is_some_and(|name| {
                is_word(name) || (name.len() == 2 && name.chars().all(|c| c.is_ascii_alphabetic()))
            })
    };
    nodes.iter().try_for_each(|node| check_products(node, text, &is_text))?;
    if let (header, [_, ..]) = first_line(&tokens)
        && FORMULAS
            .list(header)
            .is_ok_and(|names| names.len() > 1 && names.iter().all(|name| stem_and_indices(name).is_some()))
    {
        return Err(Diagnostic::new("this line may declare the variables, or set them to zero")
            .at(span_of(header))
            .hint("to declare them, add a line with the characteristic below it: 0 or a prime"));
    }
    check_constants(&nodes, is_bracketed, request)?;
    let ring = match request.ring {
        Some(ring) => ring.clone(),
        None => {
            check_entries(&nodes, &uses, is_bracketed)?;
            Ring::new(Coefficients::rationals(), uses.variables(origin, &[], request)?, Order::Grevlex)
                .at(Span::default())?
        }
    };
    Ok(Ideal::new(&ring, &Reader::new(&ring, request.context)?.equations(&nodes)?, request.context)?)
}
