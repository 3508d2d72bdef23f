//! The text of a file with its comments blanked out. Invariant: every byte keeps its offset.

use crate::syntax::ast::Expr;
use crate::syntax::{self, Dialect, Fault, Outcome, Span};

/// How a format writes what is not code.
pub struct Comments {
    pub line: &'static [&'static str],
    pub blocks: &'static [[&'static str; 2]],
}

pub const HASH: Comments = Comments { line: &["#"], blocks: &[] };

pub struct Masked(String);

/// The length of the string literal that starts the text.
fn string_length(text: &str) -> usize {
    let mut escaped = false;
    let closes = |&(_, character): &(usize, char)| {
        let closes = character == '"' && !escaped;
        escaped = character == '\\' && !escaped;
        closes
    };
    text.char_indices().skip(1).find(closes).map_or(text.len(), |(at, _)| at + 1)
}

impl Masked {
    /// Spaces of every kind become plain ones too.
    pub fn new(text: &str, comments: &Comments) -> Self {
        let mut masked = String::with_capacity(text.len());
        while let Some(next) = text[masked.len()..].chars().next() {
            let rest = &text[masked.len()..];
            let block = || comments.blocks.iter().find(|[open, _]| rest.starts_with(open));
            let blank = match next {
                '"' => {
                    masked += &rest[..string_length(rest)];
                    continue;
                }
                _ if next.is_ascii_alphanumeric() => 0,
                '\u{200b}'..='\u{200d}' | '\u{2060}' | '\u{feff}' => next.len_utf8(),
                _ if next.is_whitespace() && !next.is_ascii() => next.len_utf8(),
                _ if let Some([open, close]) = block() => {
                    rest[open.len()..].find(close).map_or(rest.len(), |at| open.len() + at + close.len())
                }
                _ if comments.line.iter().any(|start| rest.starts_with(start)) => {
                    rest.find('\n').unwrap_or(rest.len())
                }
                _ => 0,
            };
            masked.extend(rest.bytes().take(blank).map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
            masked.extend((blank == 0).then_some(next));
        }
        Self(masked)
    }

    pub fn text(&self) -> &str {
        &self.0
    }

    /// The lines that are not blank, trimmed.
    pub fn lines(&self) -> impl Iterator<Item = &str> {
        self.0.lines().map(str::trim).filter(|line| !line.is_empty())
    }

    /// The place of a slice of the text.
    pub fn span(&self, part: &str) -> Span {
        let start = part.as_ptr().addr() - self.0.as_ptr().addr();
        Span::new(start, start + part.len())
    }

    /// All that follows a slice of the text.
    pub fn after(&self, part: &str) -> &str {
        &self.0[self.span(part).end..]
    }

    pub fn fault(&self, part: &str, message: impl Into<String>) -> Fault {
        Fault::new(message).at(self.span(part))
    }

    pub fn fault_at_end(&self, message: impl Into<String>) -> Fault {
        self.fault(self.after(self.0.trim_end()).split_at(0).0, message)
    }

    /// The expressions, with commas between them, in a slice of the text.
    pub fn expressions(&self, part: &str, dialect: Dialect) -> Outcome<Vec<Expr>> {
        syntax::parse_polynomials(&self.0, self.span(part), dialect)
    }

    pub fn expression(&self, part: &str, dialect: Dialect) -> Outcome<Expr> {
        match <[Expr; 1]>::try_from(self.expressions(part, dialect)?) {
            Ok([sole]) => Ok(sole),
            Err(_) => Err(self.fault(part.trim(), "expected one polynomial here")),
        }
    }
}

/// The characters that stand outside all brackets and strings, with their offsets. The outermost
/// brackets themselves are among them.
pub fn outside(text: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut depth, mut resume) = (0usize, 0);
    text.char_indices().filter(move |&(at, character)| match character {
        _ if at < resume => false,
        '"' => {
            resume = at + string_length(&text[at..]);
            false
        }
        '(' | '[' | '{' => {
            depth += 1;
            depth == 1
        }
        ')' | ']' | '}' => {
            depth = depth.saturating_sub(1);
            depth == 0
        }
        _ => depth == 0,
    })
}

/// The trimmed parts between the separators that stand outside all brackets.
pub fn split(text: &str, separator: char) -> Vec<&str> {
    let ends = outside(text).filter(|&(_, character)| character == separator).map(|(at, _)| at);
    let mut start = 0;
    let part = |end: usize| text[std::mem::replace(&mut start, end + separator.len_utf8())..end].trim();
    ends.chain([text.len()]).map(part).collect()
}

/// The entries of a list, which may end in a comma.
pub fn entries(text: &str) -> Vec<&str> {
    let mut parts = split(text, ',');
    parts.pop_if(|last| last.is_empty());
    parts
}

/// What stands between the brackets, if one pair holds the whole text.
pub fn bracketed(text: &str) -> Option<&str> {
    let mut ends = outside(text);
    match (ends.next()?, ends.next()?) {
        ((0, open), (last, close)) if matches!((open, close), ('(', ')') | ('[', ']') | ('{', '}')) => {
            (last + 1 == text.len()).then(|| text[1..last].trim())
        }
        _ => None,
    }
}

/// The text without any brackets around the whole.
pub fn unbracketed(text: &str) -> &str {
    bracketed(text).unwrap_or(text)
}

pub fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The word that starts the text, and the trimmed rest.
pub fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_at(text.find(|character| !is_in_word(character)).unwrap_or(text.len()));
    (word, rest.trim())
}

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character| !is_in_word(character)).filter(|word| !word.is_empty())
}
