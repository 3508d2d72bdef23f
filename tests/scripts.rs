//! The examples, the cases with known answers, and the scripts in the documentation.

mod common;

use common::{gbs, gbs_with_input, project};
use std::fs;
use std::path::PathBuf;

fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(project(folder)).unwrap().map(|entry| entry.unwrap().path());
    let found: Vec<_> = paths.filter(|path| path.extension().is_some_and(|own| own == extension)).collect();
    assert!(!found.is_empty());
    found
}

#[test]
fn examples_print_their_expected_output() {
    for path in files("examples", "gbs") {
        let run = gbs(&[path.to_str().unwrap()]);
        assert_eq!(
            (run.status, run.out),
            (Some(0), fs::read_to_string(path.with_extension("out")).unwrap()),
            "{path:?}: {}",
            run.err
        );
    }
}

/// A case asserts its own answers. One that starts with `# error: TEXT` must fail with that text.
#[test]
fn cases_have_their_known_answers() {
    for path in files("tests/cases", "gbs") {
        let run = gbs(&[path.to_str().unwrap()]);
        let script = String::from_utf8_lossy(&fs::read(&path).unwrap()).into_owned();
        match script.lines().next().unwrap().strip_prefix("# error: ") {
            Some(text) => assert!(
                run.status == Some(1) && run.err.replace(path.to_str().unwrap(), "").contains(text),
                "{path:?}: {run:?}"
            ),
            None => assert_eq!(
                (run.status, run.out),
                (Some(0), fs::read_to_string(path.with_extension("out")).unwrap_or_default()),
                "{path:?}: {}",
                run.err
            ),
        }
    }
}

/// In a `gbs` block, the comments that start with `#>` are what it prints.
#[test]
fn the_documentation_runs() {
    let mut blocks = 0;
    for path in files("docs", "md").into_iter().chain([project("README.md")]) {
        for block in fs::read_to_string(&path).unwrap().split("```gbs\n").skip(1) {
            let code = block.split("```").next().unwrap();
            let expected: String =
                code.lines().filter_map(|line| Some(format!("{}\n", line.split_once("#> ")?.1))).collect();
            let run = gbs_with_input(&[], code.as_bytes());
            assert_eq!((run.status, run.out), (Some(0), expected), "{path:?}: {}", run.err);
            blocks += 1;
        }
    }
    assert!(blocks > 5);
}
