//! The table against the product: its examples run, and the reference page is made from it.

use super::*;
use crate::interp::modules::MODULES;
use crate::interp::{Interpreter, Output};
use crate::runtime::Context;
use crate::syntax::Source;
use std::fmt::Write;

#[test]
fn every_example_prints_what_it_says() {
    let folder = tempfile::tempdir().unwrap();
    for builtin in all() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut interpreter =
            Interpreter::new(Context::default(), Output::new(file.reopen().unwrap()), Vec::new());
        let (code, expected) = builtin.example;
        assert!(
            code.contains(&format!("{}(", builtin.name())),
            "the example of {} does not call it",
            builtin.name()
        );
        if let Err(diagnostic) = interpreter
            .run(&Source::of_file(&folder.path().join("example"), format!("{EXAMPLE_RING}\n{code}")))
        {
            panic!("{diagnostic}");
        }
        assert_eq!(std::fs::read_to_string(file.path()).unwrap().trim_end(), expected, "{code}");
    }
}

fn reference_page() -> String {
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
    let mut interpreter = Interpreter::new(Context::default(), Output::new(std::io::sink()), Vec::new());
    for module in &MODULES {
        writeln!(
            page,
            "\n## `load {}`\n\n{}\n\n| call | gives | example |\n|---|---|---|",
            module.name,
            module.summary()
        )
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
        std::fs::write(path, reference_page()).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap() == reference_page(),
        "run UPDATE_DOCS=1 cargo test --lib reference"
    );
}
