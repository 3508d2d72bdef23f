//! What `:help` shows. The lines of an example can be pasted as they stand.

use crate::lang::builtins::{self, Builtin, EXAMPLE_RING, TOPICS};
use crate::lang::eval::{Interpreter, suggest};
use crate::lang::stdlib::{MODULES, Module, PRELUDE};
use crate::lang::values::scope::Closure;
use crate::runtime::Gather;
use crate::syntax::{Diagnostic, Outcome};
use std::rc::Rc;

const TOUR: &str = "\
gbs computes with polynomial ideals. Try these lines in turn:

  ring R = QQ[x, y]                    # a ring; GF(7) and ZZ serve too
  I = <x^2 + y^2 = 4, x*y = 1>         # an ideal
  groebner(I, lex)                     # its Gröbner basis
  x^4 - 4x^2 + 1 in I                  # membership
  solve(I)                             # its solutions
  plot(I)                              # its curves; also staircase(I)
  steps(I)                             # Buchberger's algorithm, step by step
  export(I, \"singular\")                # also read(path) and write(path, I)
  load benchmarks; degree(cyclic(5))   # an example from the library

Tab completes, and Ctrl-R searches the history. Ctrl-C ends an entry, and
Ctrl-D the session. _ is the last result, and _3 that of entry 3.

  :help functions    says what each function does
  :help NAME         explains one, or a keyword, with an example
  ?WORD              searches the help
  :help commands     lists the commands, such as :save and :vars";

/// The words, their help, an example, and what that prints.
const KEYWORDS: [(&[&str], &str, &str, &str); 8] = [
    (
        &["ring", "order", "degrees", "QQ", "ZZ", "lex", "grlex", "grevlex"],
        "ring declares a ring and makes it current. Coefficients: QQ, GF(p), ZZ, Zmod(m), QQ(a, b). Variables: x, y or x0..x5 or x[1..n]. Orders: grevlex (the default), grlex, lex, weights, block, matrix_order. degrees [3, 4, 5] gives a grading, by integers or by lists of them. ring A = R / I declares a quotient ring, and ring L = localize(R) a local one.",
        "ring S = GF(7)[a, b] order lex; b^2 + 8a",
        "a + b^2",
    ),
    (
        &["use"],
        "use makes the ring of a value current, and binds its variables.",
        "load benchmarks; use cyclic(3); x1 + x[2]",
        "x1 + x2",
    ),
    (
        &["load"],
        "load benchmarks runs a standard module, and load \"file.gbs\" a file.",
        "load geometry; degree(twisted_cubic())",
        "3",
    ),
    (
        &["fn", "return"],
        "fn defines a function. It gives its last expression, or what follows return. Lines above it that start with ## are its help. fn(v) { ... } is a function without a name.",
        "fn power(f, n = 2) { f^n }; power(x + 1)",
        "x^2 + 2*x + 1",
    ),
    (
        &["if", "else"],
        "if chooses, as a statement or as an expression.",
        "if x in <x, y> { 1 } else { 2 }",
        "1",
    ),
    (
        &["for", "while", "break", "continue"],
        "for v in list { ... } and while c { ... } are loops, with break and continue; for [a, b] in pairs unpacks. In brackets, for builds a list or an ideal.",
        "[x^k for k in 1..4 if k != 2]",
        "[x, x^3, x^4]",
    ),
    (
        &["in", "and", "or", "not", "true", "false"],
        "f in I tells whether f is a member of the ideal I.",
        "x^2 in <x> and not y in <x>",
        "true",
    ),
    (&["args"], "args is the list of strings after the script on the command line.", "len(args)", "0"),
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
    lines.iter().map(|line| format!("{:indent$}{line}", "")).gather::<Vec<_>>().join("\n")
}

fn example(setting: &str, code: &str, printed: &str) -> String {
    let results: String = printed.lines().map(|line| format!("\n  #> {line}")).collect();
    format!("\n\nExample:\n  {setting}\n  {code}{results}")
}

/// A function, a keyword or a command.
struct Entry {
    group: String,
    name: String,
    help: String,
}

impl Entry {
    /// The name and the first sentence.
    fn line(&self) -> String {
        let sentence = self.help.split(". ").next().unwrap_or("").trim_end_matches('.');
        format!("  {:<22} {}", self.name, wrapped(sentence, 25).trim_start())
    }
}

fn entries_of(interpreter: &mut Interpreter, module: &Module, group: &str) -> Outcome<Vec<Entry>> {
    let entry = |function: &Rc<Closure>| Entry {
        group: group.into(),
        name: function.definition.name.text.to_string(),
        help: function.help_and_example().0.replace('\n', " "),
    };
    Ok(interpreter.instantiate(module)?.iter().map(entry).gather())
}

/// The functions that need no `load`.
fn given_entries(interpreter: &mut Interpreter) -> Outcome<Vec<Entry>> {
    let builtins = TOPICS.iter().flat_map(|(topic, table)| {
        table.iter().map(|builtin| Entry {
            group: (*topic).into(),
            name: builtin.name().into(),
            help: builtin.help.into(),
        })
    });
    Ok(builtins.chain(entries_of(interpreter, &PRELUDE, "Written in gbs")?).gather())
}

fn listed(entries: &[Entry]) -> String {
    let group = |entries: &[Entry]| {
        format!("{}\n{}", entries[0].group, entries.iter().map(Entry::line).gather::<Vec<_>>().join("\n"))
    };
    entries.chunk_by(|a, b| a.group == b.group).map(group).gather::<Vec<_>>().join("\n")
}

fn functions(interpreter: &mut Interpreter) -> Outcome<String> {
    let module = |module: &Module| Entry {
        group: "Modules, for load".into(),
        name: module.name.into(),
        help: module.summary().into(),
    };
    Ok(listed(&given_entries(interpreter)?.into_iter().chain(MODULES.iter().map(module)).gather::<Vec<_>>()))
}

/// `?words`: the help of a topic with that name, and then all whose help has each of the words.
pub fn search(interpreter: &mut Interpreter, words: &str, commands: &[(&str, &str)]) -> Outcome<String> {
    if matches!(words, "" | "functions") {
        return page(interpreter, words, commands);
    }
    let mut entries = given_entries(interpreter)?;
    for module in &MODULES {
        entries.extend(entries_of(interpreter, module, &format!("After load {}", module.name))?);
    }
    let entry =
        |group: &str, name: String, help: &str| Entry { group: group.into(), name, help: help.into() };
    entries.extend(KEYWORDS.iter().map(|(names, help, ..)| entry("Keywords", names[0].into(), help)));
    entries.extend(commands.iter().map(|(usage, help)| entry("Commands", format!(":{usage}"), help)));
    let plain = |text: &str| text.to_lowercase().replace('ö', "o").replace("oe", "o");
    entries.retain(|entry| {
        let text = plain(&format!("{} {}", entry.name, entry.help));
        entry.name != words && plain(words).split_whitespace().all(|word| text.contains(word))
    });
    Ok(match of_topic(interpreter, words, commands) {
        Ok(page) if entries.is_empty() => page,
        Ok(page) => {
            let names = entries.iter().map(|entry| entry.name.as_str()).gather::<Vec<_>>().join(", ");
            format!("{page}\n\n{}", wrapped(&format!("See also: {names}"), 0))
        }
        Err(error) if entries.is_empty() => return Err(error),
        Err(_) => listed(&entries),
    })
}

fn of_builtin(builtin: &Builtin) -> String {
    let (code, printed) = builtin.example;
    format!("{}\n{}{}", builtin.signature, wrapped(builtin.help, 2), example(EXAMPLE_RING, code, printed))
}

/// The help lines, the source, and any example.
fn of_function(function: &Closure, setting: &str) -> String {
    let ((help, sample), source) =
        (function.help_and_example(), &function.source.text[function.definition.span.range()]);
    let sample = sample.map_or(String::new(), |(code, printed)| example(setting, code, printed));
    format!("{help}\n\n{source}{sample}").trim_start().into()
}

/// All but the session's own functions.
pub fn topics() -> impl Iterator<Item = &'static str> {
    let modules = MODULES.iter().flat_map(|module| module.function_names().chain([module.name]));
    let keywords = KEYWORDS.iter().flat_map(|(words, ..)| *words).copied();
    suggest::given_names().chain(modules).chain(keywords).chain(["functions", "commands"])
}

fn of_topic(interpreter: &mut Interpreter, topic: &str, commands: &[(&str, &str)]) -> Outcome<String> {
    let named = |function: &&Rc<Closure>| &*function.definition.name.text == topic;
    if let Some(function) = interpreter.functions().iter().find(named).filter(|own| !own.is_standard()) {
        return Ok(of_function(function, ""));
    }
    if let Some(builtin) = builtins::find(topic) {
        return Ok(of_builtin(builtin));
    }
    if let Some(module) = Module::find(topic) {
        let entry = |function: &Rc<Closure>| {
            format!("{}\n{}", &function.heading()[3..], wrapped(function.help_and_example().0, 4))
        };
        let functions = interpreter.instantiate(module)?;
        let entries: Vec<String> = functions.iter().map(entry).gather();
        let (code, printed) =
            functions.iter().find_map(|function| function.help_and_example().1).unwrap_or_default();
        return Ok(format!(
            "{}\n\n{}{}",
            wrapped(module.summary(), 0),
            entries.join("\n"),
            example(&format!("load {topic}"), code, printed)
        ));
    }
    if let Some(function) = interpreter.instantiate(&PRELUDE)?.iter().find(named) {
        return Ok(of_function(function, EXAMPLE_RING));
    }
    for module in &MODULES {
        if let Some(function) = interpreter.instantiate(module)?.iter().find(named) {
            return Ok(of_function(function, &format!("load {}", module.name)));
        }
    }
    if let Some((_, text, code, printed)) = KEYWORDS.iter().find(|(words, ..)| words.contains(&topic)) {
        return Ok(wrapped(text, 0) + &example(EXAMPLE_RING, code, printed));
    }
    let lines: Vec<String> = commands
        .iter()
        .filter(|(usage, _)| {
            topic == "commands" || usage.split(' ').next() == Some(topic.trim_start_matches(':'))
        })
        .map(|(usage, help)| format!(":{usage:<20}{help}"))
        .gather();
    if !lines.is_empty() {
        return Ok(lines.join("\n"));
    }
    let nearest = || suggest::nearest(topic, topics()).map(|name| format!("did you mean {name}?"));
    let hint =
        suggest::foreign(topic).or_else(nearest).unwrap_or_else(|| ":help functions lists them".into());
    Err(Diagnostic::new(format!("there is no help for `{topic}`")).hint(hint))
}

pub fn page(interpreter: &mut Interpreter, topic: &str, commands: &[(&str, &str)]) -> Outcome<String> {
    match topic {
        "" => Ok(TOUR.into()),
        "functions" => functions(interpreter),
        _ => of_topic(interpreter, topic, commands),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::testing::printed_by;
    use crate::repl::session::with_session;

    #[test]
    fn every_topic_has_an_example_that_prints_what_it_says() {
        with_session(|session| {
            for topic in topics().filter(|topic| !matches!(*topic, "functions" | "commands")) {
                let page = of_topic(&mut session.interpreter, topic, &[]).unwrap();
                let (_, code) =
                    page.split_once("\nExample:\n").unwrap_or_else(|| panic!("{topic} has no example"));
                let expected: String = code
                    .lines()
                    .filter_map(|line| Some(format!("{}\n", line.strip_prefix("  #> ")?)))
                    .collect();
                assert_eq!(printed_by(code), expected, "{topic}");
            }
        });
    }

    #[test]
    fn the_tour_runs_and_fits_one_screen() {
        assert!(TOUR.lines().count() < 23 && TOUR.lines().all(|line| line.chars().count() < 80));
        assert!(printed_by(TOUR.split("\n\n").nth(1).unwrap()).ends_with("\n70\n"));
    }
}
