//! The tokens of other systems' text. Any character is a token, so that code which is never parsed
//! cannot fail.

use crate::formats::text::is_listed;
use crate::syntax::ast::Name;
use crate::syntax::{self, Diagnostic, Span};
use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    Number,
    /// Singular's `2x3y` or `1/2`.
    Monomial,
    /// A string, with its quotes.
    Text,
    Symbol,
}

/// What stands between a token and the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    None,
    Space,
    /// LaTeX's `&` or `\quad`.
    Wide,
    Line,
}

#[derive(Clone, Debug)]
pub struct Token<'s> {
    pub kind: Kind,
    /// In its plain spelling: `-` for `−`, and `x1` for `x₁`.
    pub text: Cow<'s, str>,
    pub span: Span,
    pub gap: Gap,
}

impl<'s> Token<'s> {
    pub fn symbol(text: &'s str, span: Span, gap: Gap) -> Self {
        Self { kind: Kind::Symbol, text: text.into(), span, gap }
    }

    pub fn is(&self, text: &str) -> bool {
        self.text == text
    }

    /// The list has spaces between its words.
    pub fn is_among(&self, list: &str) -> bool {
        is_listed(list, &self.text)
    }

    pub fn name(&self) -> Option<&str> {
        (self.kind == Kind::Name).then_some(&self.text)
    }

    pub fn opens(&self) -> bool {
        matches!(&*self.text, "(" | "[" | "{")
    }

    pub fn closes(&self) -> bool {
        matches!(&*self.text, ")" | "]" | "}")
    }

    pub fn diagnostic(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(message).at(self.span)
    }
}

/// The place of tokens, of which there is at least one.
pub fn span_of(tokens: &[Token<'_>]) -> Span {
    tokens[0].span.to(tokens[tokens.len() - 1].span)
}

/// Each token with its index and the number of brackets around it. A bracket is outside its own pair.
pub fn with_depths<'t, 's>(tokens: &'t [Token<'s>]) -> impl Iterator<Item = (usize, &'t Token<'s>, usize)> {
    tokens.iter().enumerate().scan(0usize, |depth, (index, token)| {
        let outside = depth.saturating_sub(token.closes().into());
        *depth = outside + usize::from(token.opens());
        Some((index, token, outside))
    })
}

/// The tokens that stand outside all brackets, with their indices.
pub fn outermost<'t, 's>(tokens: &'t [Token<'s>]) -> impl Iterator<Item = (usize, &'t Token<'s>)> {
    with_depths(tokens).filter(|&(.., depth)| depth == 0).map(|(index, token, _)| (index, token))
}

/// How a language writes its tokens.
pub struct Lexicon {
    pub line_comments: &'static [&'static str],
    pub block_comments: &'static [[&'static str; 2]],
    /// Those of several characters, the longest first.
    pub symbols: &'static [&'static str],
    /// What may start a name, and what may go on with it, beside letters and digits.
    pub name_starts: &'static str,
    pub name_parts: &'static str,
    pub quotes: &'static [&'static str],
    pub has_monomials: bool,
}

/// Polynomials with no code around them.
pub const DATA: Lexicon = Lexicon {
    line_comments: &["#"],
    block_comments: &[],
    symbols: &["**", "==", "!="],
    name_starts: "_",
    name_parts: "_",
    quotes: &[],
    has_monomials: false,
};

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

fn is_letter(character: char) -> bool {
    character.is_ascii_alphabetic()
        || (!character.is_ascii() && syntax::is_name(character.encode_utf8(&mut [0; 4])))
}

pub fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}'..='\u{200d}' | '\u{2060}' | '\u{feff}')
}

/// The length of the start of the text that passes the test.
pub fn run_of(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|character| !test(character)).unwrap_or(text.len())
}

fn digits(text: &str) -> usize {
    run_of(text, |character| character.is_ascii_digit())
}

/// As [`run_of`], but over the backslash with which Maple and Mathematica break a long word.
fn spliced_run(text: &str, test: impl Fn(char) -> bool + Copy) -> usize {
    let mut length = run_of(text, test);
    while let Some(more @ 1..) = text[length..].strip_prefix("\\\n").map(|rest| run_of(rest, test)) {
        length += 2 + more;
    }
    length
}

fn unspliced(text: &str) -> Cow<'_, str> {
    if text.contains('\\') { text.replace("\\\n", "").into() } else { text.into() }
}

/// The length of `{12}` at the start of the text.
fn braced_digits(text: &str) -> Option<usize> {
    let length = digits(text.strip_prefix('{')?);
    (length > 0 && text[length + 1..].starts_with('}')).then_some(length + 2)
}

/// `12`, `2.`, `.5e-3`, or Mathematica's ``1.5`20*^-3``.
fn number(text: &str) -> (usize, Cow<'_, str>) {
    let is_digit = |character: char| character.is_ascii_digit();
    let mut length = spliced_run(text, is_digit);
    if text[length..].starts_with('.') && !text[length..].starts_with("..") {
        length += 1 + spliced_run(&text[length + 1..], is_digit);
    }
    let mantissa = length;
    if text[length..].starts_with('`') {
        length += run_of(&text[length..], |character| "`.0123456789".contains(character));
    }
    let letter = if text[length..].starts_with('E') { 'E' } else { 'e' };
    let exponent =
        ["e", "E", "*^"].iter().find_map(|mark| text[length..].strip_prefix(mark)).and_then(|rest| {
            let unsigned = rest.strip_prefix(['+', '-']).unwrap_or(rest);
            (digits(unsigned) > 0).then(|| rest.split_at(rest.len() - unsigned.len() + digits(unsigned)))
        });
    match exponent {
        Some((exponent, after)) => {
            (text.len() - after.len(), format!("{}{letter}{exponent}", unspliced(&text[..mantissa])).into())
        }
        None => (length, unspliced(&text[..mantissa])),
    }
}

/// The length of a string with these quotes. One in single quotes ends on its line, or is none.
fn string(text: &str, quote: &str) -> Option<usize> {
    let mut inner = text.strip_prefix(quote)?.char_indices();
    while let Some((at, character)) = inner.next() {
        match character {
            _ if text[quote.len() + at..].starts_with(quote) => return Some(at + 2 * quote.len()),
            '\\' if quote.len() == 1 => drop(inner.next()),
            '\n' if quote == "'" => return None,
            _ => {}
        }
    }
    (quote != "'").then_some(text.len())
}

fn plain_symbol(character: char) -> Option<&'static str> {
    Some(match character {
        '−' | '–' => "-",
        '·' | '×' | '⋅' | '∗' => "*",
        '÷' | '⁄' => "/",
        '⟨' | '\u{2329}' | '\u{3008}' => "<",
        '⟩' | '\u{232a}' | '\u{3009}' => ">",
        _ => return None,
    })
}

impl Lexicon {
    pub fn comment(&self, text: &str) -> Option<usize> {
        let block = |[open, close]: &[&str; 2]| {
            let inner = text.strip_prefix(open)?;
            Some(inner.find(close).map_or(text.len(), |at| open.len() + at + close.len()))
        };
        let is_line = || self.line_comments.iter().any(|start| text.starts_with(start));
        self.block_comments.iter().find_map(block).or_else(|| is_line().then(|| run_of(text, |c| c != '\n')))
    }

    fn name<'s>(&self, text: &'s str) -> (usize, Cow<'s, str>) {
        let mut length =
            spliced_run(text, |c| c.is_ascii_alphanumeric() || is_letter(c) || self.name_parts.contains(c));
        length += run_of(&text[length..], |character| ('₀'..='₉').contains(&character));
        length += braced_digits(&text[length..]).filter(|_| text[..length].ends_with('_')).unwrap_or(0);
        match unspliced(&text[..length]) {
            name if name.is_ascii() && !name.ends_with('}') => (length, name),
            name => (length, Name::new(&name, Span::default()).text.to_string().into()),
        }
    }

    /// An exponent is only its digits, so that `x^2y` and `x^2/3` have the one meaning that they can have.
    fn monomial<'s>(text: &'s str, is_exponent: bool) -> (Kind, usize, Cow<'s, str>) {
        let whole = digits(text);
        if text[whole..].starts_with('.') && !text[whole..].starts_with("..") {
            let (length, written) = number(text);
            return (Kind::Number, length, written);
        }
        let below = text[whole..].strip_prefix('/').map_or(0, digits);
        let mut length = whole + if below > 0 { 1 + below } else { 0 };
        if text[length..].starts_with(is_letter) {
            length += run_of(&text[length..], |c| c.is_ascii_alphanumeric() || c == '_' || is_letter(c));
        }
        let (kind, length) =
            if is_exponent || length == whole { (Kind::Number, whole) } else { (Kind::Monomial, length) };
        (kind, length, text[..length].into())
    }

    fn token<'s>(&self, text: &'s str, first: char, is_exponent: bool) -> (Kind, usize, Cow<'s, str>) {
        let as_it_is = |kind, length: usize| (kind, length, text[..length].into());
        let of_kind = |kind, (length, written)| (kind, length, written);
        match first {
            '0'..='9' if self.has_monomials => Self::monomial(text, is_exponent),
            '0'..='9' => of_kind(Kind::Number, number(text)),
            '.' if digits(&text[1..]) > 0 => of_kind(Kind::Number, number(text)),
            _ if is_letter(first) || self.name_starts.contains(first) => of_kind(Kind::Name, self.name(text)),
            _ if let Some(length) = self.quotes.iter().find_map(|quote| string(text, quote)) => {
                as_it_is(Kind::Text, length)
            }
            _ if let Some(plain) = plain_symbol(first) => (Kind::Symbol, first.len_utf8(), plain.into()),
            _ => {
                let symbol = self.symbols.iter().find(|symbol| text.starts_with(**symbol));
                as_it_is(Kind::Symbol, symbol.map_or(first.len_utf8(), |symbol| symbol.len()))
            }
        }
    }

    /// The tokens of a part of a text.
    pub fn tokens<'s>(&self, text: &'s str, part: Span) -> Vec<Token<'s>> {
        let (mut tokens, mut at, mut gap) = (Vec::<Token<'s>>::new(), part.start, Gap::Line);
        while let Some(first) = text[at..part.end].chars().next() {
            let rest = &text[at..part.end];
            let skipped = match first {
                _ if first.is_ascii_alphanumeric() => None,
                _ if is_blank(first) => Some(first.len_utf8()),
                '\\' if rest.starts_with("\\\n") => Some(2),
                _ => self.comment(rest),
            };
            if let Some(length) = skipped {
                (at, gap) = (at + length, gap.max(if first == '\n' { Gap::Line } else { Gap::Space }));
                continue;
            }
            let (kind, length, written) = match raised(rest) {
                Some((length, exponent)) => {
                    let signs = if first == '⁻' { &["^", "-"][..] } else { &["^"] };
                    tokens.extend(signs.iter().map(|sign| Token::symbol(sign, Span::new(at, at), gap)));
                    (Kind::Number, length, exponent.into())
                }
                None => {
                    self.token(rest, first, tokens.last().is_some_and(|last| last.is("^") || last.is("**")))
                }
            };
            tokens.push(Token { kind, text: written, span: Span::new(at, at + length), gap });
            (at, gap) = (at + length, Gap::None);
        }
        tokens
    }

    pub fn all_tokens<'s>(&self, text: &'s str) -> Vec<Token<'s>> {
        self.tokens(text, Span::new(0, text.len()))
    }
}

/// The length and the digits of `²` or `^{2}`.
fn raised(text: &str) -> Option<(usize, String)> {
    if text.as_bytes()[0].is_ascii() {
        return braced_digits(text.strip_prefix('^')?).map(|length| (length + 1, text[2..length].into()));
    }
    let unsigned = text.strip_prefix('⁻').unwrap_or(text);
    let length = run_of(unsigned, |character| SUPERSCRIPTS.contains(character));
    let digit =
        |raised: char| SUPERSCRIPTS.chars().zip('0'..='9').find(|pair| pair.0 == raised).map(|pair| pair.1);
    (length > 0).then(|| {
        (text.len() - unsigned.len() + length, unsigned[..length].chars().filter_map(digit).collect())
    })
}

/// The tokens of the first line, and the rest.
pub fn first_line<'t, 's>(tokens: &'t [Token<'s>]) -> (&'t [Token<'s>], &'t [Token<'s>]) {
    let next = tokens.iter().skip(1).position(|token| token.gap == Gap::Line);
    tokens.split_at(next.map_or(tokens.len(), |at| at + 1))
}

/// The place just after the last that the text has.
pub fn end_of(text: &str) -> Span {
    Span::new(text.trim_end().len(), text.trim_end().len())
}

/// The tokens of so many first lines that have any. The rest of a huge file is not looked at.
pub fn header(text: &str, lines: usize) -> Vec<Token<'_>> {
    let has_code = |line: &str| !matches!(line.trim_start_matches(is_blank).chars().next(), None | Some('#'));
    let mut left = lines;
    let taken = text.split_inclusive('\n').take_while(|line| {
        let is_wanted = left > 0;
        left -= usize::from(is_wanted && has_code(line));
        is_wanted
    });
    DATA.tokens(text, Span::new(0, taken.map(str::len).sum()))
}
