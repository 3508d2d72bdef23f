//! A list of equations with no declaration, over QQ, in the variables that it uses. Since nothing
//! checks a name or a line break here, whatever could be read two ways is refused.

use super::Request;
use super::masked::{Comments, Masked, bracketed, outside};
use super::polynomial::{Reader, visit_variables};
use crate::algebra::{Coefficients, Ideal, Order, Ring};
use crate::syntax::ast::{Expr, ExprKind, Operator};
use crate::syntax::{Dialect, Fault, Outcome, Span};
use std::collections::BTreeMap;

const COMMENTS: Comments = Comments { line: &["#", "//", "%"], blocks: &[] };
const SIGNS: [char; 4] = ['+', '-', '−', '–'];
const OPERATORS: [char; 8] = ['*', '·', '×', '⋅', '/', '÷', '^', '='];
const TEXT_HINT: &str = "a line of text starts with #";

/// Whether the line `below` goes on with the equation `above`, which is whole if it has its `=`.
fn continues(
    file: &Masked,
    above: &str,
    above_is_whole: bool,
    below: &str,
    has_separators: bool,
) -> Outcome<bool> {
    let (indent, line) = below.split_at(below.len() - below.trim_start().len());
    if above.trim_end().ends_with(SIGNS)
        || above.trim_end().ends_with(OPERATORS)
        || line.starts_with(OPERATORS)
    {
        return Ok(true);
    }
    let Some(unsigned) = line.strip_prefix(SIGNS) else { return Ok(false) };
    let below_is_whole = line.contains('=');
    if (above_is_whole && below_is_whole) || has_separators {
        return Ok(!(above_is_whole && below_is_whole));
    }
    let hangs = indent.len() > above.len() - above.trim_start().len();
    if hangs || line.starts_with('+') || unsigned.starts_with(' ') || above_is_whole != below_is_whole {
        return Err(file
            .fault(
                &line[..line.len() - unsigned.len()],
                "this line may be a new equation, or go on with the last",
            )
            .hint("put a comma after each equation, or end the line above with the sign"));
    }
    Ok(false)
}

/// The text of each equation.
fn equations(file: &Masked) -> Outcome<Vec<&str>> {
    let whole = file.text().trim_end().trim_end_matches([';', ',']);
    let angled = || whole.trim().strip_prefix(['<', '⟨'])?.strip_suffix(['>', '⟩']);
    let body = bracketed(whole.trim()).or_else(angled).unwrap_or(whole);
    let breaks: Vec<(usize, char)> = outside(body).filter(|(_, c)| matches!(c, ',' | ';' | '\n')).collect();
    let ends_line = |&(at, c): &(usize, char)| {
        c != '\n' && body[at + 1..].trim_start_matches([' ', '\t']).starts_with('\n')
    };
    let has_separators = breaks.iter().any(ends_line);
    let (mut pieces, mut start, mut after_separator) = (Vec::<(Span, bool)>::new(), 0, true);
    let has_lines = body.trim().contains('\n');
    for (end, separator) in breaks.iter().copied().chain([(body.len(), '\n')]) {
        let piece = &body[std::mem::replace(&mut start, end + 1)..end];
        let is_digit = |c: char| c.is_ascii_digit();
        let in_number =
            separator == ',' && piece.ends_with(is_digit) && body[end + 1..].starts_with(is_digit);
        if in_number && !has_separators && has_lines {
            return Err(file
                .fault(&body[end..=end], "this comma may part two equations, or be a decimal comma")
                .hint("write a decimal point, or put a space after the comma"));
        }
        if !piece.trim().is_empty() {
            match pieces.last_mut() {
                Some((last, is_whole))
                    if !after_separator
                        && continues(file, &file.text()[last.range()], *is_whole, piece, has_separators)? =>
                {
                    (*last, *is_whole) = (last.to(file.span(piece)), *is_whole || piece.contains('='))
                }
                _ => pieces.push((file.span(piece), piece.contains('='))),
            }
            after_separator = false;
        }
        after_separator |= separator != '\n';
    }
    Ok(pieces.into_iter().map(|(span, _)| file.text()[span.range()].trim()).collect())
}

fn is_word(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Name(name) if name.text.chars().filter(|c| c.is_alphabetic()).count() > 2)
}

/// Refuses products that are more likely a title, or the number of an equation.
fn check_products(expr: &Expr, text: &str) -> Outcome<()> {
    let is_label = |expr: &Expr| matches!(&expr.kind, ExprKind::Group(inner) if matches!(inner.kind, ExprKind::Number(_)));
    match &expr.kind {
        ExprKind::Product(factors) => factors.windows(2).try_for_each(|pair| {
            let [(_, left), (operator, right)] = pair else { return Ok(()) };
            let gap = &text[left.span.end..right.span.start];
            match *operator == Operator::Multiply && !gap.is_empty() && gap.trim().is_empty() {
                true if is_label(left) || is_label(right) => {
                    Err(Fault::new("this may be the number of an equation, or a factor")
                        .at(if is_label(left) { left.span } else { right.span })
                        .hint("take it out, or write *"))
                }
                true if (is_word(left) || is_word(right)) && matches!(left.kind, ExprKind::Name(_)) => {
                    Err(Fault::new("this may be text, or a product").at(expr.span).hint(TEXT_HINT))
                }
                _ => Ok(()),
            }
        }),
        ExprKind::Negate(inner) => check_products(inner, text),
        ExprKind::Sum(terms) => terms.iter().try_for_each(|(_, term)| check_products(term, text)),
        _ => Ok(()),
    }
}

/// Sorts `x2` before `x10`.
fn natural_key(name: &str) -> Vec<(String, usize, String)> {
    let characters: Vec<char> = name.chars().collect();
    let runs = characters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(String::from_iter);
    let key = |run: String| match run.starts_with(|c: char| c.is_ascii_digit()) {
        true => (String::new(), run.len(), run),
        false => (run.to_lowercase(), 0, run),
    };
    runs.map(key).collect()
}

/// The ring of the names in use, sorted.
fn ring_of(exprs: &[Expr], request: &Request<'_>) -> Outcome<Ring> {
    const RING_HINT: &str = "write * and ^, or give the variables: read(path, ring: R)";
    let mut uses: BTreeMap<String, (Span, usize)> = BTreeMap::new();
    for expr in exprs {
        visit_variables(expr, &mut |name, place| uses.entry(name).or_insert((place.span, 0)).1 += 1);
    }
    let is_variable = |letter: char| uses.contains_key(letter.encode_utf8(&mut [0; 4]) as &str);
    for (name, &(place, _)) in uses.iter().filter(|(name, _)| name.chars().count() > 1) {
        let letters = name.chars().filter(|c| !c.is_ascii_digit());
        let twofold =
            || Fault::new(format!("{name} may be one variable, or a product")).at(place).hint(RING_HINT);
        match letters.clone().count() {
            _ if !letters.clone().all(is_variable) => {}
            1 => request.warn(twofold().note("it was read as one variable")),
            _ => return Err(twofold()),
        }
    }
    let is_title = |expr: &&Expr| {
        is_word(expr) && matches!(&expr.kind, ExprKind::Name(name) if uses[&*name.text].1 == 1)
    };
    if let Some(title) = exprs.iter().find(is_title) {
        return Err(Fault::new("this may be text, or a variable that is zero")
            .at(title.span)
            .hint(TEXT_HINT));
    }
    let mut names: Vec<String> = uses.into_keys().collect();
    names.sort_by_cached_key(|name| natural_key(name));
    if names.is_empty() {
        return Err(Fault::new("the file has no equation with a variable").at(Span::default()));
    }
    Ok(Ring::new(Coefficients::rationals(), names, Order::Grevlex)?)
}

pub fn read(request: &Request<'_>) -> Outcome<Ideal> {
    let file = Masked::new(&request.source.text, &COMMENTS);
    let parse = |equation: &str| file.expression(equation, Dialect::Data);
    let exprs = equations(&file)?.into_iter().map(parse).collect::<Outcome<Vec<_>>>()?;
    exprs.iter().try_for_each(|expr| check_products(expr, file.text()))?;
    if let Some(header) = file.lines().next().filter(|_| file.lines().nth(1).is_some())
        && super::msolve::variables(&file, header).is_ok_and(|names| names.len() > 1)
    {
        return Err(file
            .fault(header, "this line may declare the variables, or set them to zero")
            .hint("to declare them, add a line with the characteristic below it: 0 or a prime"));
    }
    let ring = request.ring.map_or_else(|| ring_of(&exprs, request), |ring| Ok(ring.clone()))?;
    let generators = Reader::new(&ring, request.context)?.polynomials(&exprs)?;
    let is_stray = |(expr, f): &(&Expr, &crate::algebra::Polynomial)| {
        matches!(expr.kind, ExprKind::Number(_)) && !f.is_zero() && ring.coefficients().is_field()
    };
    if let Some((number, _)) = exprs.iter().zip(&generators).find(is_stray) {
        request.warn(Fault::new("a number alone is an equation that nothing solves").at(number.span));
    }
    Ok(Ideal::new(&ring, &generators, request.context)?)
}
