//! What Tab offers: names, fields, parameters, modules, commands, formats and paths.

use super::Scanned;
use crate::formats::Format;
use crate::lang::eval::names::{KEYWORDS, Names};
use crate::lang::eval::suggest::CONSTANTS;
use crate::lang::stdlib::MODULES;
use crate::lang::values::Value;
use crate::repl::commands::COMMANDS;
use crate::repl::files::FILES;
use crate::repl::help;
use crate::runtime::{Gather, SharedSort};
use crate::syntax::{Span, Token};

fn paths(typed: &str) -> Vec<String> {
    let (folder, start) = typed.split_at(typed.rfind('/').map_or(0, |slash| slash + 1));
    let entries = std::fs::read_dir(FILES.expand_home(if folder.is_empty() { "." } else { folder }));
    let path = |entry: std::fs::DirEntry| {
        let name = entry
            .file_name()
            .into_string()
            .ok()
            .filter(|name| !name.starts_with('.') || start.starts_with('.'))?;
        Some(format!("{folder}{name}{}", if entry.path().is_dir() { "/" } else { "" }))
    };
    entries.into_iter().flatten().flatten().filter_map(path).gather()
}

/// The value of a name with indices and fields, at the end of the tokens. An index that is no plain
/// number counts as 1, since the entries of a list mostly have the same fields.
fn value_at_end(tokens: &[(Token<'_>, Span)], names: &Names) -> Option<Value> {
    match tokens {
        [before @ .., (Token::Dot, _), (Token::Name(name), _)] => {
            match value_at_end(before, names)?.into_fields() {
                Value::Record(fields) => {
                    fields.iter().find(|(field, _)| **field == **name).map(|(_, value)| value.clone())
                }
                _ => None,
            }
        }
        [before @ .., (Token::OpenSquare, _), (index, _), (Token::CloseSquare, _)] => {
            let place = if let Token::Number(digits) = index { digits.parse::<usize>().ok()? } else { 1 };
            value_at_end(before, names)?.to_list().ok()?.get(place.checked_sub(1)?).cloned()
        }
        [.., (Token::Name(name), _)] => names.value(name),
        _ => None,
    }
}

fn in_code(typed: &str, names: &Names) -> (usize, Vec<String>) {
    let scanned = Scanned::new(typed);
    let (start, before) = match &scanned.tokens[..] {
        [.., (Token::Comment(_), _)] => return (typed.len(), Vec::new()),
        [before @ .., (Token::Text(text), span)] if text.len() == 1 || !text.ends_with('"') => {
            let wants_format = matches!(before, [.., (Token::Name("format"), _), (Token::Colon, _)])
                || matches!(scanned.open_calls().next(), Some(("export", _, [_])));
            return (
                span.start + 1,
                if wants_format { Format::names().map(String::from).into() } else { paths(&text[1..]) },
            );
        }
        [before @ .., (Token::Name(_), span)] if span.end == typed.len() => (span.start, before),
        all => (typed.len(), all),
    };
    let candidates = match before {
        [owner @ .., (Token::Dot, _)] => match value_at_end(owner, names).map(Value::into_fields) {
            Some(Value::Record(fields)) => fields.iter().map(|(name, _)| name.to_string()).gather(),
            _ => Vec::new(),
        },
        [.., (Token::Name("load"), _)] => MODULES.iter().map(|module| module.name.into()).gather(),
        _ => {
            let call = scanned.open_calls().next().filter(|_| matches!(before, [.., (Token::Comma, _)]));
            let parameters =
                call.and_then(|(name, ..)| names.signature(name)).map(|signature| signature.parameters);
            let options = parameters
                .iter()
                .flatten()
                .filter_map(|parameter| Some(format!("{}: ", parameter.strip_suffix('?')?)));
            let words = KEYWORDS.iter().chain(&CONSTANTS).map(|word| word.to_string());
            let values =
                names.values().into_iter().filter(|name| !name.starts_with('_') || start < typed.len());
            options.chain(words).chain(values).chain(names.functions()).gather()
        }
    };
    (start, candidates)
}

/// Where the word before the cursor starts, and what may replace it.
pub fn completions(typed: &str, names: &Names) -> (usize, Vec<String>) {
    let line = typed.rsplit('\n').next().unwrap_or(typed).trim_start();
    let word = |rest: &str| typed.len() - rest.trim_start().trim_start_matches('"').len();
    let (start, mut candidates) =
        match line.strip_prefix(':').map(|command| command.split_once(' ').ok_or(command)) {
            Some(Err(name)) => (word(name), COMMANDS.iter().map(|command| command.name().into()).gather()),
            Some(Ok(("help" | "h" | "?", topic))) => {
                (word(topic), help::topics().map(String::from).chain(names.functions()).gather())
            }
            Some(Ok(("load" | "save" | "recover", path))) => (word(path), paths(&typed[word(path)..])),
            _ => in_code(typed, names),
        };
    candidates.retain(|candidate| candidate.starts_with(&typed[start..]));
    candidates.order_by(Ord::cmp);
    candidates.dedup();
    (start, candidates)
}
