//! Strings.

use super::{Builtin, Call, Cost};
use crate::lang::values::Value;
use crate::lang::values::sized_list::{check_length, reserve_list};
use crate::syntax::{Diagnostic, Outcome, Text};

pub const TABLE: &[Builtin] = &[
    Builtin {
        signature: "str(value)",
        help: "The text of a value, as print shows it among others.",
        example: ("\"f = \" + str(x^2 - 1)", "f = x^2 - 1"),
        cost: Cost::Linear,
        run: |call| Ok(call.context().text_of(call.value(0))?.into()),
    },
    Builtin {
        signature: "split(text, by?)",
        help: "The pieces of a string between the separators. Without one: its words. By \"\": its characters.",
        example: ("split(\"x,y\", \",\")", "[\"x\", \"y\"]"),
        cost: Cost::Linear,
        run: |call| {
            let (text, by) = (call.get(0, Value::to_text)?, call.optional(1, Value::to_text)?);
            reserve_list(by.map_or(0, |by| text.matches(by).count()), call.context())?;
            Ok(match by {
                None => Value::list(text.split_whitespace()),
                Some("") => Value::list(text.chars().map(Text::of_character).map(Value::Text)),
                Some(by) => Value::list(text.split(by)),
            })
        },
    },
    Builtin {
        signature: "join(list, by?)",
        help: "The texts of the entries in one string, with a separator between them.",
        example: ("join([x, 1/2, \"z\"], \" + \")", "x + 1/2 + z"),
        cost: Cost::Linear,
        run: |call| {
            let (by, mut joined) = (call.optional(1, Value::to_text)?.unwrap_or(""), String::new());
            for (index, item) in call.get(0, Value::to_list)?.iter().enumerate() {
                joined += if index == 0 { "" } else { by };
                append(&mut joined, item, call)?;
            }
            Ok(joined.into())
        },
    },
    Builtin {
        signature: "format(text, ...)",
        help: "A string with the text of a value in place of each {}. {{ and }} stand for the braces themselves.",
        example: ("format(\"{} of {}\", 1/2, [3])", "1/2 of [3]"),
        cost: Cost::Linear,
        run: format,
    },
];

fn append(text: &mut String, value: &Value, call: &Call<'_>) -> Outcome<()> {
    match value {
        Value::Text(own) => *text += own.as_str(),
        other => *text += &call.context().text_of(other)?,
    }
    check_length(text.len())
}

fn format(call: &mut Call<'_>) -> Outcome<Value> {
    let (mut rest, mut text) = (call.get(0, Value::to_text)?, String::new());
    let (mut values, mut places) = (call.values().skip(1), 0);
    while let Some(brace) = rest.find(['{', '}']) {
        text += &rest[..brace];
        match rest.get(brace..brace + 2) {
            Some(doubled @ ("{{" | "}}")) => text += &doubled[1..],
            Some("{}") => {
                values.next().map_or(Ok(()), |value| append(&mut text, value, call))?;
                places += 1;
            }
            _ => {
                let diagnostic = Diagnostic::new("a brace here is part of {}, {{ or }}");
                return call.get(0, |_| {
                    Err(diagnostic.hint("for a number with 3 digits, put decimal(v, 3) into {}"))
                });
            }
        }
        rest = &rest[brace + 2..];
    }
    if places != call.count() - 1 {
        return Err(Diagnostic::new(format!(
            "the text has {places} of {{}}, and the number of values is {}",
            call.count() - 1
        )));
    }
    Ok((text + rest).into())
}
