//! The signature of the call that is being typed.

use super::Scanned;
use crate::lang::eval::names::Names;
use crate::syntax::Token;

/// The parameter whose turn it is stands in square brackets.
pub fn signature(typed: &str, names: &Names) -> Option<String> {
    let scanned = Scanned::new(typed);
    let (mut signature, opener, commas) = scanned
        .open_calls()
        .find_map(|(name, opener, commas)| Some((names.signature(name)?, opener, commas)))?;
    let parameters = &mut signature.parameters;
    let turn = match scanned.tokens[commas.last().unwrap_or(&opener) + 1..] {
        [(Token::Name(name), _), (Token::Colon, _), ..] => {
            parameters.iter().position(|own| own.trim_end_matches('?') == name)
        }
        _ if parameters.last().is_some_and(|last| last == "...") => {
            Some(commas.len().min(parameters.len() - 1))
        }
        _ => Some(commas.len()),
    };
    turn.and_then(|turn| parameters.get_mut(turn))
        .into_iter()
        .for_each(|parameter| *parameter = format!("[{parameter}]"));
    Some(format!("{}({})", signature.name, parameters.join(", ")))
}
