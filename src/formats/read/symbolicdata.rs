//! SymbolicData's XML: `<vars>`, then a `<basis>` of `<poly>` elements.

use super::Request;
use super::lexer::{DATA, Token};
use super::msolve::variables;
use super::parser::{FORMULAS, Form};
use super::polynomial::Reader;
use crate::algebra::{Coefficients, Ideal, Order, Ring};
use crate::syntax::{Diagnostic, Locate, Outcome, Span};
use roxmltree::{Document, Node, ParsingOptions, TextPos};

pub fn recognises(text: &str) -> bool {
    let text = text.trim_start();
    text.starts_with("<?xml") || (text.starts_with('<') && text.contains("</"))
}

fn offset(text: &str, TextPos { row, col }: TextPos) -> usize {
    let start: usize = text.split_inclusive('\n').take(row as usize - 1).map(str::len).sum();
    text[start..].char_indices().nth(col as usize - 1).map_or(text.len(), |(at, _)| start + at)
}

struct Xml<'a> {
    text: &'a str,
    /// Where the document starts, since its declaration may follow blank lines.
    start: usize,
}

impl Xml<'_> {
    fn tag(&self, node: Node<'_, '_>) -> Span {
        let start = self.start + node.range().start;
        Span::new(start, start + 1 + node.tag_name().name().len()).within(self.text)
    }

    /// Reads the text of an element. A diagnostic in it is placed exactly, unless entities shift its offsets.
    fn read<T>(&self, node: Node<'_, '_>, read: impl FnOnce(&[Token<'_>]) -> Outcome<T>) -> Outcome<T> {
        if let Some(inner) = node.children().find(Node::is_element) {
            return Err(Diagnostic::new("expected text, found an element").at(self.tag(inner)));
        }
        let content: String = node.children().filter(Node::is_text).filter_map(|text| text.text()).collect();
        let start = self.start + node.first_child().unwrap_or(node).range().start;
        read(&DATA.all_tokens(&content)).map_err(|diagnostic| {
            let exact = self.text[start..].starts_with(&content);
            if exact { diagnostic.shifted(start) } else { diagnostic.unplaced() }.at(self.tag(node))
        })
    }
}

fn base_domain(tokens: &[Token<'_>]) -> Outcome<Coefficients> {
    let domain = FORMULAS.sole(tokens, Span::default())?;
    match (domain.name(), domain.call()) {
        (Some("Q" | "QQ"), _) => Ok(Coefficients::rationals()),
        (_, Some(("GF", _, [size])))
            if let Form::Number(size, _) = &size.form
                && let Some(prime) = size.integer() =>
        {
            Coefficients::prime_field(prime).at(domain.span)
        }
        _ => Err(domain.diagnostic("expected a base domain such as GF(32003)")),
    }
}

pub fn read(request: &Request<'_>) -> Outcome<Ideal> {
    let text = request.source.text.as_str();
    let xml = Xml { text, start: text.len() - text.trim_start().len() };
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document = Document::parse_with_options(&text[xml.start..], options).map_err(|error| {
        let at = xml.start + offset(&text[xml.start..], error.pos());
        Diagnostic::new(format!("this is not well-formed XML: {error}")).at(Span::new(at, at))
    })?;
    let root = document.root_element();
    if !matches!(root.tag_name().name(), "INTPS" | "ModPS") {
        return Err(Diagnostic::new("expected a system of commuting polynomials: <INTPS> or <ModPS>")
            .at(xml.tag(root)));
    }
    let child = |name: &str| {
        let mut found = root.children().filter(|node| node.has_tag_name(name));
        match (found.next(), found.next()) {
            (_, Some(second)) => {
                Err(Diagnostic::new(format!("this is a second <{name}>")).at(xml.tag(second)))
            }
            (first, None) => Ok(first),
        }
    };
    let required = |name: &str| {
        child(name)?.ok_or_else(|| Diagnostic::new(format!("the system has no <{name}>")).at(xml.tag(root)))
    };
    let names = |node| xml.read(node, variables);
    let domain =
        if root.has_tag_name("ModPS") { Some(required("basedomain")?) } else { child("basedomain")? };
    let mut coefficients =
        domain.map_or(Ok(Coefficients::rationals()), |node| xml.read(node, base_domain))?;
    if let Some(node) = child("parameters")?
        && let parameters @ [_, ..] = &names(node)?[..]
    {
        coefficients = coefficients.with_parameters(parameters).at(xml.tag(node))?;
    }
    let declaration = required("vars")?;
    let ring = Ring::new(coefficients, names(declaration)?, Order::Grevlex).at(xml.tag(declaration))?;
    let (reader, mut generators) = (Reader::new(&ring, request.context)?, Vec::new());
    let basis = required("basis")?;
    for node in basis.children() {
        if node.has_tag_name("poly") {
            generators.push(xml.read(node, |f| reader.equation(&FORMULAS.sole(f, Span::default())?))?);
        } else if node.is_element()
            || (node.is_text() && node.text().is_some_and(|text| !text.trim().is_empty()))
        {
            return Err(Diagnostic::new("a <basis> holds only <poly> elements").at(xml.tag(node)));
        }
    }
    Ok(Ideal::new(&ring, &generators, request.context)?)
}
