//! Text as people paste it: a list of equations, a formula from LaTeX, or a few statements for Mathematica,
//! Maple, Magma, Sage or SymPy. Little checks a name or a line break here, so whatever could be read two
//! ways is refused.

mod declarations;
mod definitions;
mod entries;
mod latex;
mod list;
mod printed;
mod systems;
mod variables;
mod worksheet;

use super::Request;
use super::expanded::Expanded;
use super::lexer::{Gap, Kind, Lexicon, Token, outermost, run_of, with_depths};
use crate::algebra::Ideal;
use crate::formats::export::greek_letter;
use crate::runtime::Gather;
use crate::syntax::ast::{MAX_NESTING, too_deep};
use crate::syntax::{Diagnostic, Outcome, Span};
use rustc_hash::FxHashSet;

pub use latex::recognises as is_latex;

const LEXICON: Lexicon = Lexicon {
    line_comments: &["#", "//", "%"],
    block_comments: &[["(*", "*)"], ["/*", "*/"]],
    symbols: &["**", "==", ":=", "->", "&&", "!=", "<="],
    name_starts: "_",
    name_parts: "_",
    quotes: &["\"\"\"", "\"", "'"],
    has_monomials: false,
};

const TEXT_HINT: &str = "a line of text starts with #";

/// Whether the text is plainly for Sage, Magma or Python, although it has an ideal as Macaulay2 would.
pub fn is_code(text: &str) -> bool {
    text.contains("deal")
        && [".<", "PolynomialRing(", "ideal<", "['", "[\"", "var('", "var(\""]
            .iter()
            .any(|mark| text.contains(mark))
}

/// The length of `In[1]:=` or `Out[1]=` at the start of a line.
fn cell_label(line: &str) -> Option<usize> {
    let rest = line.strip_prefix("In[").or_else(|| line.strip_prefix("Out["))?;
    let rest = rest.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix(']')?;
    let rest = rest.strip_prefix("//InputForm").unwrap_or(rest);
    Some(line.len() - rest.strip_prefix(":=").or_else(|| rest.strip_prefix('='))?.len())
}

/// The text with spaces for prompts and imports, and in a transcript from Python for what was printed.
fn without_prompts(text: &str) -> String {
    const PYTHON: [&str; 4] = ["sage: ", ">>> ", "....: ", "... "];
    let is_transcript =
        text.lines().any(|line| PYTHON[..2].iter().any(|prompt| line.trim_start().starts_with(prompt)));
    let has_prompts = text.trim_start().starts_with("> ");
    let mut bare = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let content = line.trim_start_matches([' ', '\t']);
        let code = match PYTHON.iter().find_map(|prompt| content.strip_prefix(prompt)) {
            code if is_transcript => code.unwrap_or(""),
            _ if has_prompts => content.strip_prefix("> ").unwrap_or(line),
            _ => cell_label(content).map_or(line, |length| &content[length..]),
        };
        let is_import =
            code.starts_with("import ") || (code.starts_with("from ") && code.contains(" import "));
        let kept =
            if is_import || code.is_empty() { &line[line.trim_end_matches('\n').len()..] } else { code };
        bare.extend(std::iter::repeat_n(' ', line.len() - kept.len()));
        bare += kept;
    }
    bare
}

/// `x % 7` and `x // 2` would lose their ends as comments.
fn check_comments(tokens: &[Token<'_>], text: &str) -> Outcome<()> {
    for token in tokens {
        let after = text[token.span.end..].trim_start_matches([' ', '\t']);
        let Some(comment) = after.strip_prefix('%').or_else(|| after.strip_prefix("//")) else { continue };
        let comment = comment[..run_of(comment, |c| c != '\n')].trim();
        let has_words = comment.split(|c: char| !c.is_alphabetic()).any(|word| word.len() > 2);
        let is_percentage = token.kind == Kind::Number && text[token.span.end..].starts_with('%');
        if is_percentage || (!has_words && !comment.is_empty() && !token.is_among(", ; :")) {
            let at = text.len() - after.len();
            return Err(Diagnostic::new("this may start a comment, or be a division or a percentage")
                .at(Span::new(at, at + 1))
                .hint("write # for a comment, or / for a division"));
        }
    }
    Ok(())
}

/// Mathematica writes α as `\[Alpha]`.
fn with_named_characters(tokens: Vec<Token<'_>>) -> Outcome<Vec<Token<'_>>> {
    let mut read: Vec<Token<'_>> = Vec::with_capacity(tokens.len());
    for token in tokens {
        read.push(token);
        if let [.., slash, open, name, close] = &read[..]
            && slash.is("\\")
            && open.is("[")
            && close.is("]")
        {
            let (span, capital) = (slash.span.to(close.span), name.text.strip_prefix("Capital"));
            let (kind, text) =
                match greek_letter(&capital.map_or_else(|| name.text.to_lowercase(), String::from)) {
                    Some(letter) => (Kind::Name, letter.to_string()),
                    None if name.is("Equal") => (Kind::Symbol, "==".into()),
                    None => return Err(Diagnostic::new("gbs does not know this character").at(span)),
                };
            let joined = Token { kind, text: text.into(), span, gap: slash.gap };
            read.splice(read.len() - 4.., [joined]);
        }
    }
    Ok(read)
}

/// Drops the package from `sp.Eq` and `Groebner:-Basis`.
fn without_packages(tokens: Vec<Token<'_>>) -> Vec<Token<'_>> {
    let mut bare: Vec<Token<'_>> = Vec::with_capacity(tokens.len());
    for mut token in tokens {
        let length = match &bare[..] {
            _ if token.kind != Kind::Name => 0,
            [.., package, dot] if dot.is(".") && package.is_among("sp sy sym smp sympy") => 2,
            [.., package, colon, dash]
                if colon.is(":")
                    && dash.is("-")
                    && package.is_among("Groebner PolynomialIdeals RootFinding") =>
            {
                3
            }
            _ => 0,
        };
        token.gap = bare.drain(bare.len() - length..).next().map_or(token.gap, |package| package.gap);
        bare.push(token);
    }
    bare
}

/// Puts `*` into `x(y + 1)` where that can be no call: the name stands alone elsewhere and is given no value,
/// or it is a letter before a sum, after a space or in LaTeX. In a declared ring it would be a substitution.
fn with_products<'s>(tokens: Vec<Token<'s>>, is_latex: bool) -> Vec<Token<'s>> {
    let next = |index: usize| tokens.get(index + 1);
    let is_applied = |index: usize| next(index).is_some_and(|next| next.is("(") && next.gap < Gap::Wide);
    if !(0..tokens.len()).any(is_applied) || tokens.iter().any(|token| token.is_among("PolynomialRing QQ GF"))
    {
        return tokens;
    }
    let names = || tokens.iter().enumerate().filter(|(_, token)| token.kind == Kind::Name);
    let is_worksheet = worksheet::recognises(&tokens);
    let is_assigned = |index: usize| is_worksheet && next(index).is_some_and(|next| next.is_among(":= ="));
    let mut alone: FxHashSet<&str> =
        names().filter(|&(index, _)| !is_applied(index)).map(|(_, name)| &*name.text).collect();
    names().filter(|&(index, _)| is_assigned(index)).for_each(|(_, name)| _ = alone.remove(&*name.text));
    let is_factor = |&index: &usize| {
        let (last, is_spaced) = (&tokens[index], tokens[index + 1].gap == Gap::Space);
        let is_letter =
            last.kind == Kind::Name && last.text.chars().skip(1).all(|c| c.is_ascii_digit() || c == '_');
        let is_variable = alone.contains(&*last.text) || (last.is("]") && is_spaced);
        (is_variable || (is_letter && !last.is_among("f g h F G S") && (is_latex || is_spaced))) && {
            let close = outermost(&tokens[index + 1..]).nth(1).map_or(tokens.len(), |(at, _)| index + 1 + at);
            let inner = &tokens[index + 2..close];
            let has = |signs: &str| outermost(inner).any(|(at, token)| at > 0 && token.is_among(signs));
            (has("+ -") || (is_variable && is_spaced && inner.len() > 1))
                && !has(",")
                && inner.iter().any(|token| token.kind == Kind::Name)
        }
    };
    let factors: FxHashSet<usize> =
        (0..tokens.len()).filter(|&index| is_applied(index)).filter(is_factor).collect();
    if factors.is_empty() {
        return tokens;
    }
    let with_sign = |(index, token): (usize, Token<'s>)| {
        let sign = Token::symbol("*", Span::new(token.span.end, token.span.end), Gap::None);
        [Some(token), factors.contains(&index).then_some(sign)]
    };
    tokens.into_iter().enumerate().flat_map(with_sign).flatten().gather()
}

fn read_tokens(tokens: Vec<Token<'_>>, text: &str, is_latex: bool, request: &Request<'_>) -> Outcome<Ideal> {
    if let Some((_, token, _)) = with_depths(&tokens).find(|&(.., depth)| depth > MAX_NESTING) {
        return Err(too_deep(token.span));
    }
    let tokens = with_products(tokens, is_latex);
    if worksheet::recognises(&tokens) {
        return worksheet::read(&tokens, is_latex, request);
    }
    request.name.map_or(Ok(()), |_| Err(super::unnamed()))?;
    list::read(tokens, text, is_latex, request)
}

/// A sample of a long list of expanded polynomials tells its ring, and whether anything in it is in doubt.
fn read_expanded(request: &Request<'_>) -> Option<Ideal> {
    let (text, context) = (&request.source.text, request.context);
    let expanded =
        Expanded::scan(text, true, context).filter(|expanded| 2 * expanded.sample.len() < text.len())?;
    let sample = read_text(&expanded.sample, request);
    let is_plain = request.warnings.take().is_empty();
    let sample =
        sample.ok().filter(|sample| is_plain && sample.generators().len() == expanded.lengths.len())?;
    Ideal::new(sample.ring(), &expanded.polynomials(sample.ring(), context)?, context).ok()
}

pub fn read(request: &Request<'_>) -> Outcome<Ideal> {
    read_expanded(request).map_or_else(|| read_text(&request.source.text, request), Ok)
}

fn read_text(text: &str, request: &Request<'_>) -> Outcome<Ideal> {
    let text = without_prompts(text);
    let mut tokens = without_packages(with_named_characters(LEXICON.all_tokens(&text))?);
    check_comments(&tokens, &text)?;
    entries::join_wrapped_products(&mut tokens, &text)?;
    entries::check_commas(&tokens)?;
    read_tokens(tokens, &text, false, request)
}

pub fn read_latex(request: &Request<'_>) -> Outcome<Ideal> {
    let tokens = latex::tokens(&request.source.text)?;
    entries::check_commas(&tokens)?;
    read_tokens(tokens, &request.source.text, true, request)
}

#[test]
fn long_lists_are_read_as_their_tokens_would_be() {
    let terms = |name: &str| {
        (0..40).map(|power| format!("{power}/7*{name}^{power}*b2")).collect::<Vec<_>>().join(" - ")
    };
    let context = crate::runtime::Context::default();
    for (between, name, is_scanned) in [
        (",\n", "y", true),
        ("\n", "y", true),
        (",\n-", "y", true),
        ("\n+ ", "y", false),
        ("\n - ", "y", false),
        (", ", "xb2", false),
    ] {
        let text = format!("{}{between}{}\n", terms("x"), terms(name));
        let source = crate::syntax::Source::new("list", text.as_str());
        let request = Request::new(&source, &context);
        let scanned = read_expanded(&request).map(|ideal| ideal.to_string());
        assert_eq!(
            scanned,
            read_text(&text, &request).ok().filter(|_| is_scanned).map(|ideal| ideal.to_string()),
            "{between:?}"
        );
    }
}
