//! The tables against the product: their examples run, and the reference page is made from them.

use super::builtins::{Builtin, EXAMPLE_RING, TOPICS, all};
use super::eval::Interpreter;
use super::stdlib::{MODULES, PRELUDE};
use super::testing::{Pipe, printed_by, with_interpreter};
use crate::syntax::Source;
use std::fmt::Write;
use std::rc::Weak;

#[test]
fn every_example_prints_what_it_says() {
    for builtin in all() {
        let (code, expected) = builtin.example;
        assert!(
            code.contains(&format!("{}(", builtin.name())),
            "the example of {} does not call it",
            builtin.name()
        );
        assert_eq!(printed_by(&format!("{EXAMPLE_RING}\n{code}")).trim_end(), expected, "{code}");
    }
}

fn reference_page(interpreter: &mut Interpreter, _: &Pipe) -> String {
    let mut page = String::from("# Built-ins and standard library\n\n");
    page += "<!-- Generated: run `UPDATE_DOCS=1 cargo test --lib reference` after changing a built-in or a module. -->\n\n";
    page += "`:help NAME` shows the same text at the prompt. `?` marks an optional argument and `...` any number\n";
    writeln!(
        page,
        "more. A list of polynomials serves wherever an ideal does. The examples run after `{EXAMPLE_RING}`."
    )
    .unwrap();
    for (topic, table) in TOPICS {
        writeln!(page, "\n## {topic}\n\n| call | gives | example |\n|---|---|---|").unwrap();
        for Builtin { signature, help, example: (code, printed), .. } in table {
            let result = if printed.is_empty() || printed.contains('\n') {
                String::new()
            } else {
                format!(" prints `{printed}`")
            };
            writeln!(page, "| `{signature}` | {help} | `{code}`{result} |").unwrap();
        }
    }

    for module in [&PRELUDE].into_iter().chain(&MODULES) {
        let title = if module.name == PRELUDE.name {
            "The prelude".into()
        } else {
            format!("`load {}`", module.name)
        };
        writeln!(page, "\n## {title}\n\n{}\n\n| call | gives | example |\n|---|---|---|", module.summary())
            .unwrap();
        for function in interpreter.instantiate(module).unwrap() {
            assert!(!function.definition.help.is_empty(), "{} has no help", function.heading());
            let (help, example) = function.help_and_example();
            let (code, printed) = example.expect("each function has an example");
            writeln!(
                page,
                "| `{}` | {} | `{code}` prints `{printed}` |",
                &function.heading()[3..],
                help.replace('\n', " ")
            )
            .unwrap();
        }
    }
    page
}

#[test]
fn the_reference_page_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/reference.md");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, with_interpreter(reference_page)).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap() == with_interpreter(reference_page),
        "run UPDATE_DOCS=1 cargo test --lib reference"
    );
}

#[test]
fn only_what_a_living_function_can_use_is_kept() {
    for (code, scopes, values) in [
        ("fn f() { big = 1..99; fn g() { 1 }; h = g; h() }; for k in 1..50 { f() }", 0, 0),
        ("fn f() { fn g() { [r, l] }; r = {a: g}; l = [[g], r]; g }; for k in 1..50 { f()() }", 0, 0),
        ("fn f() { load benchmarks; for k in 1..2 { fn g() { k }; k = g } }; f(); f()", 0, 0),
        (
            "fn f(n) { big = 1..99; fn g() { n }; g }; L = [f(k) for k in 1..300]; assert(L[7]() == 7)",
            300,
            300,
        ),
        (
            "fn f(n) { m = n; fn g(a = {b: 1}) { fn h() { m }; h }; n; g }; p = f(5)(); f(6); assert(p() == 5)",
            2,
            1,
        ),
    ] {
        with_interpreter(move |session, _| {
            session.run(&Source::new("test", format!("{code}; 0"))).unwrap();
            session.cycles.collect();
            let kept: Vec<_> = session.cycles.scopes.iter().filter_map(Weak::upgrade).collect();
            let held: usize = kept.iter().map(|scope| scope.values.borrow().values().len()).sum();
            assert_eq!((kept.len(), held), (scopes, values), "{code}");
        });
    }
}
