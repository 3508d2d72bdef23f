//! Matches the arguments of a call to the parameters of its function.

use crate::lang::builtins::Slots;
use crate::lang::values::Value;
use crate::syntax::ast::Name;
use crate::syntax::{Diagnostic, Outcome, Span};
use smallvec::SmallVec;

/// An evaluated argument.
pub struct Given<'a> {
    pub name: Option<&'a Name>,
    pub value: Value,
    pub span: Span,
}

pub type Arguments<'a> = SmallVec<[Given<'a>; 3]>;

/// By place and then by name.
pub fn fill_slots(given: Arguments<'_>, parameters: &[&str], open_ended: bool) -> Outcome<Slots> {
    let mut slots = Slots::new();
    slots.resize_with(parameters.len(), || None);
    let mut named = false;
    for (place, Given { name, value, span }) in given.into_iter().enumerate() {
        let slot = match name {
            Some(name) => {
                let unknown = || match &*name.text {
                    "certify" => Diagnostic::new("`certify:` must be the last argument").at(name.span),
                    other => Diagnostic::new(format!("there is no parameter `{other}`")).at(name.span),
                };
                parameters.iter().position(|parameter| **parameter == *name.text).ok_or_else(unknown)?
            }
            None if named => {
                return Err(Diagnostic::new("an argument without a name follows a named one").at(span));
            }
            None if place < parameters.len() || open_ended => place,
            None => return Err(Diagnostic::new("there are too many arguments").at(span)),
        };
        named |= name.is_some();
        if slot == slots.len() {
            slots.push(None);
        }
        if slots[slot].replace((value, span)).is_some() {
            return Err(Diagnostic::new(format!("`{}` is given twice", parameters[slot])).at(span));
        }
    }
    Ok(slots)
}

pub fn missing(parameter: &str) -> Diagnostic {
    Diagnostic::new(format!("the argument `{parameter}` is missing"))
}
