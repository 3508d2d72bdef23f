//! What `:help` shows.

use super::commands::COMMANDS;
use super::session::Session;
use crate::interp::builtins::{self, Builtin, EXAMPLE_RING, TOPICS};
use crate::interp::modules::{MODULES, Module};
use crate::interp::{Closure, suggest};
use crate::syntax::{Fault, Outcome};

const TOUR: &str = "\
ring R = QQ[x, y, z]                          declare a ring; GF(7) serves too
I = <x^2 + y^2 + z^2 - 1, x - y, y - z^2>     an ideal
groebner(I, lex)                              its Gröbner basis
load benchmarks; degree(cyclic(5))            an example from the library
_ and _3 are the last result and that of entry 3. Ctrl-C ends an entry.";

const KEYWORDS: [(&[&str], &str); 7] = [
    (
        &["ring", "order", "QQ", "ZZ", "lex", "grlex", "grevlex"],
        "ring R = QQ[x, y] order lex declares a ring and makes it current.\nCoefficients: QQ, GF(p), ZZ, Zmod(m), QQ(a, b). Variables: x, y or x0..x5 or x[1..n].\nOrders: grevlex (the default), grlex, lex, weights, block, matrix_order.\nring A = R / I declares a quotient ring.",
    ),
    (&["use"], "use I makes the ring of a value current, and binds its variables."),
    (&["load"], "load benchmarks runs a standard module, and load \"file.gbs\" a file."),
    (
        &["fn", "return"],
        "fn f(a, b = 1) { ... } defines a function. It gives its last expression, or what\nfollows return. Lines above it that start with ## are its help.",
    ),
    (&["if", "else"], "if c { ... } else if d { ... } else { ... } is a statement or an expression."),
    (
        &["for", "while", "break", "continue"],
        "for v in list { ... } and while c { ... } are loops, with break and continue.\n[f for v in list if c] builds a list.",
    ),
    (&["in"], "f in I tells whether f is a member of the ideal I."),
];

/// Breaks a text between words, indenting every line.
fn wrapped(text: &str, indent: usize) -> String {
    let mut lines = vec![String::new()];
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if indent + line.chars().count() + word.chars().count() < 79 => {
                *line += &format!("{}{word}", if line.is_empty() { "" } else { " " })
            }
            _ => lines.push(word.into()),
        }
    }
    lines.iter().map(|line| format!("{:indent$}{line}", "")).collect::<Vec<_>>().join("\n")
}

fn overview() -> String {
    let listed =
        |label: &str, names: Vec<&str>| format!("{label:<12}{}\n", &wrapped(&names.join(" "), 12)[12..]);
    let mut page = format!("{TOUR}\n\n");
    for (topic, table) in TOPICS {
        page += &listed(topic, table.iter().map(Builtin::name).collect());
    }
    page += &listed("Modules", MODULES.iter().map(|module| module.name).collect());
    COMMANDS.iter().fold(page, |page, command| format!("{page}\n:{:<14}{}", command.usage, command.help))
}

fn of_builtin(builtin: &Builtin) -> String {
    let (code, printed) = builtin.example;
    let example = format!("Example, after {EXAMPLE_RING}:\n  > {code}\n  {printed}");
    format!("{}\n{}\n\n{}", builtin.signature, wrapped(builtin.help, 2), example.trim_end())
}

/// The help lines and then the source.
fn of_function(function: &Closure) -> String {
    let source = &function.source.text[function.definition.span.range()];
    format!("{}\n\n{source}", function.definition.help).trim_start().into()
}

fn of_topic(session: &mut Session, topic: &str) -> Outcome<String> {
    let named = |function: &&std::rc::Rc<Closure>| &*function.definition.name.text == topic;
    if let Some(function) = session.interpreter.functions().iter().find(named) {
        return Ok(of_function(function));
    }
    if let Some(builtin) = builtins::find(topic) {
        return Ok(of_builtin(builtin));
    }
    if let Some(module) = Module::find(topic) {
        let entry = |function: &std::rc::Rc<Closure>| {
            format!("{}\n{}", &function.heading()[3..], wrapped(&function.definition.help, 4))
        };
        let entries: Vec<String> = session.interpreter.instantiate(module)?.iter().map(entry).collect();
        return Ok(format!("load {topic}\n{}\n\n{}", wrapped(module.summary(), 2), entries.join("\n")));
    }
    for module in &MODULES {
        if let Some(function) = session.interpreter.instantiate(module)?.iter().find(named) {
            return Ok(format!("After load {}:\n{}", module.name, of_function(function)));
        }
    }
    if let Some((_, text)) = KEYWORDS.iter().find(|(words, _)| words.contains(&topic)) {
        return Ok((*text).into());
    }
    if let Some(command) = COMMANDS.iter().find(|command| command.name() == topic.trim_start_matches(':')) {
        return Ok(format!(":{}\n  {}", command.usage, command.help));
    }
    let known = builtins::all()
        .map(Builtin::name)
        .chain(MODULES.iter().flat_map(|module| module.function_names().chain([module.name])));
    let hint = suggest::nearest(topic, known)
        .map_or(":help lists the topics".into(), |name| format!("did you mean {name}?"));
    Err(Fault::new(format!("there is no help for `{topic}`")).hint(hint))
}

pub fn show(session: &mut Session, topic: &str) -> Outcome<()> {
    let page = if topic.is_empty() { overview() } else { of_topic(session, topic)? };
    session.say(page)
}
