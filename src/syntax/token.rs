//! The tokens, as logos finds them. Those whose meaning depends on context come from `layout`.

use super::diagnostic::{Diagnostic, Outcome};
use super::source::Span;
use crate::runtime::Gather;
use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\f\u{a0}\u{2000}-\u{200d}\u{202f}\u{205f}\u{2060}\u{3000}\u{feff}]+")]
// Latin, Greek and Cyrillic letters; the gaps are the signs × and ÷.
#[logos(subpattern letter = r"[A-Za-z_\u{b5}\u{c0}-\u{d6}\u{d8}-\u{f6}\u{f8}-\u{24f}\u{386}\u{388}-\u{3f5}\u{400}-\u{481}ℓ]")]
pub enum Token<'s> {
    #[regex(r"(?&letter)((?&letter)|[0-9])*([₀-₉]+|_\{[0-9]+\})?")]
    #[token("ℚ", |_| "QQ")]
    #[token("ℤ", |_| "ZZ")]
    Name(&'s str),
    #[regex(r"([0-9]+|[0-9]*\.[0-9]+)([eE][+-]?[0-9]+)?")]
    Number(&'s str),
    /// With its quotes and escapes.
    #[regex(r#""([^"\\\n]|\\[^\n])*""#)]
    Text(&'s str),
    #[regex(r"⁻?[⁰¹²³⁴-⁹]+")]
    #[regex(r"\^\{[0-9]+\}")]
    Superscript(&'s str),
    #[regex(r"#[^\n]*", allow_greedy = true)]
    Comment(&'s str),
    #[token("\n")]
    Newline,
    #[token(";")]
    Separator,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token(".")]
    Dot,
    #[token("..")]
    DotDot,
    #[token("+")]
    Plus,
    #[regex("[-−–]")]
    Minus,
    #[regex("[*·×⋅∗]")]
    Star,
    #[regex("[/÷⁄]")]
    Slash,
    #[token("//")]
    SlashSlash,
    #[token("%")]
    Percent,
    #[token("^")]
    #[token("**")]
    Caret,
    // `<`, `>` and `=` come singly, since `<x>==<y>` holds no `>=`.
    #[token("=")]
    Assign,
    #[token("<")]
    Less,
    #[token(">")]
    Greater,
    #[regex("[≤⊆]")]
    LessEqual,
    #[regex("[≥⊇]")]
    GreaterEqual,
    #[regex("!=|≠")]
    NotEqual,
    #[token("∈")]
    In,
    #[token("(")]
    OpenGroup,
    #[token(")")]
    CloseRound,
    #[token("[")]
    OpenSquare,
    #[token("]")]
    CloseSquare,
    #[token("{")]
    OpenBlock,
    #[token("}")]
    CloseCurly,
    #[regex("[⟨\u{2329}\u{3008}]")]
    OpenIdeal,
    #[regex("[⟩\u{232a}\u{3009}]")]
    CloseIdeal,

    Equal,
    OpenCall,
    OpenRecord,
    /// With the `##` lines above it.
    Fn(&'s str),
    Ring,
    Order,
    Degrees,
    Use,
    Load,
    If,
    Else,
    For,
    While,
    Break,
    Continue,
    Return,
    And,
    Or,
    Not,
    True,
    False,
}

/// The tokens of the text from byte `start` on.
pub fn scan(text: &str, start: usize) -> Outcome<Vec<(Token<'_>, Span)>> {
    let located = |(token, range): (Result<_, ()>, std::ops::Range<usize>)| {
        let span = Span::new(start + range.start, start + range.end);
        token.map(|token| (token, span)).map_err(|()| stray(text, span.start))
    };
    Token::lexer(&text[start..]).spanned().map(located).gather()
}

/// The tokens of a text that is still being typed. A string may lack its closing quote, and whatever
/// else is no token is passed over.
pub fn scan_leniently(text: &str) -> Vec<(Token<'_>, Span)> {
    let token = |(token, range): (Result<_, ()>, std::ops::Range<usize>)| {
        let open_string =
            || text.get(range.clone()).filter(|written| written.starts_with('"')).map(Token::Text);
        Some((token.ok().or_else(open_string)?, Span::new(range.start, range.end)))
    };
    Token::lexer(text).spanned().filter_map(token).gather()
}

fn stray(text: &str, at: usize) -> Diagnostic {
    let character = text[at..].chars().next().unwrap_or(' ');
    let diagnostic = match character {
        '"' => Diagnostic::new("this string has no closing quote on its line"),
        _ => Diagnostic::new(format!("unexpected character {character:?}")),
    };
    diagnostic.at(Span::new(at, at + character.len_utf8())).maybe_hint(match character {
        '\'' | '“' | '”' | '‘' | '’' => Some("strings take straight double quotes: \"text\""),
        '&' => Some("write `and`"),
        '|' => Some("write `or`"),
        '!' => Some("write `not`, or != for inequality"),
        _ => None,
    })
}

/// The text of a string literal. A backslash that starts no escape stands for itself.
pub fn unquote(literal: &str) -> String {
    let mut characters = literal[1..literal.len() - 1].chars().peekable();
    let mut text = String::new();
    while let Some(character) = characters.next() {
        text.push(match characters.next_if(|next| character == '\\' && "nt\"\\".contains(*next)) {
            Some('n') => '\n',
            Some('t') => '\t',
            Some(escaped) => escaped,
            None => character,
        });
    }
    text
}

/// The string literal for a text.
pub fn quote(text: &str) -> String {
    format!(
        "\"{}\"",
        text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n").replace('\t', "\\t")
    )
}
