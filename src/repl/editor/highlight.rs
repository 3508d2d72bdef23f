//! The colours of an entry, and the bracket that matches the one at the cursor.

use super::Scanned;
use crate::lang::eval::names::{KEYWORDS, Names};
use crate::lang::eval::suggest::CONSTANTS;
use crate::syntax::Token;
use colored::Colorize;

impl Scanned<'_> {
    /// The tokens of the pair with a bracket under the cursor, or else just before it.
    pub(super) fn pair_at(&self, cursor: usize) -> Option<[usize; 2]> {
        let touching = |touches: &dyn Fn(usize) -> bool| {
            self.pairs.iter().copied().find(|pair| pair.iter().copied().any(touches))
        };
        touching(&|index| self.tokens[index].1.start == cursor)
            .or_else(|| touching(&|index| self.tokens[index].1.end == cursor))
    }
}

pub fn coloured(line: &str, cursor: Option<usize>, names: &Names) -> String {
    let scanned = Scanned::new(line);
    let (marked, mut text, mut done) = (cursor.and_then(|cursor| scanned.pair_at(cursor)), String::new(), 0);
    for (index, &(token, span)) in scanned.tokens.iter().enumerate() {
        let written = &line[span.range()];
        let is_command = index <= 1 && line.starts_with(':');
        let styled = match token {
            _ if marked.is_some_and(|pair| pair.contains(&index)) => written.bold().underline(),
            _ if is_command => written.magenta(),
            Token::Name(name) if names.is_variable(name) => written.green(),
            Token::Name(name) if KEYWORDS.contains(&name) => written.magenta(),
            Token::Name(name) if CONSTANTS.contains(&name) || names.signature(name).is_some() => {
                written.blue()
            }
            Token::Number(_) | Token::Superscript(_) => written.cyan(),
            Token::Text(_) => written.yellow(),
            Token::Comment(_) => written.dimmed(),
            _ => written.normal(),
        };
        text += &format!("{}{styled}", &line[std::mem::replace(&mut done, span.end)..span.start]);
    }
    text + &line[done..]
}
