//! Which of a function's names the functions inside it may use after it has returned.

use super::ast::{Captures, Definition, Name};
use super::token::{Token, scan};
use rustc_hash::FxHashSet;

/// `None` if the function loads a file, whose code may use any name.
fn captures(definition: &Definition, text: &str) -> Captures {
    let tokens = scan(&text[..definition.span.end], definition.heading.end).ok()?;
    // The depth of brackets, while inside an inner function.
    let (mut names, mut depth) = (FxHashSet::default(), None);
    for pair in tokens.windows(2) {
        depth = match (pair[0].0, pair[1].0, depth) {
            (Token::Name("load"), Token::Text(_), _) => return None,
            (Token::Name("fn"), _, None) => Some(0usize),
            (Token::Name(name), _, Some(_)) => {
                names.insert(Name::new(name, pair[0].1).text);
                depth
            }
            (Token::CloseCurly, _, Some(1)) => None,
            (Token::OpenGroup | Token::OpenBlock, _, Some(open)) => Some(open + 1),
            (Token::CloseRound | Token::CloseCurly, _, Some(open)) => Some(open.saturating_sub(1)),
            _ => depth,
        };
    }
    Some(Box::new(names))
}

impl Definition {
    /// `text` is that of the definition's source.
    pub fn may_capture(&self, name: &str, text: &str) -> bool {
        self.captures.get_or_init(|| captures(self, text)).as_ref().is_none_or(|names| names.contains(name))
    }
}
