//! The examples, the cases with known answers, and the scripts in the documentation.

mod common;

use common::{gbs, project, write};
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

/// The code of a block and what it prints. In a `gbs` block that is the comments that start with `#>`, and
/// in a `console` block of a session the lines without a prompt.
fn code_and_output(language: &str, block: &str) -> Option<(String, String)> {
    let lines = |part: fn(&str) -> Option<&str>| {
        block.lines().filter_map(part).map(|line| format!("{line}\n")).collect()
    };
    fn typed(line: &str) -> Option<&str> {
        line.strip_prefix('[')?.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix("]> ")
    }
    match language {
        "gbs" => Some((block.into(), lines(|line| Some(line.split_once("#> ")?.1)))),
        "console" => Some((lines(typed), lines(|line| typed(line).is_none().then_some(line)))),
        _ => None,
    }
}

/// A block whose first prompt is not `[1]` goes on from the one before. The pictures that the blocks
/// write are those of the manual, and `UPDATE_DOCS=1` stores them.
#[test]
fn the_documentation_runs() {
    let (folder, mut blocks) = (tempfile::TempDir::new().unwrap(), 0);
    for path in files("docs", "md").into_iter().chain([project("README.md")]) {
        let mut session = (String::new(), String::new());
        for fenced in fs::read_to_string(&path).unwrap().split("```").skip(1).step_by(2) {
            let (language, block) = fenced.split_once('\n').unwrap();
            let Some((code, expected)) = code_and_output(language, block) else { continue };
            let goes_on = language == "console" && !block.starts_with("[1]");
            session = if goes_on { (session.0 + &code, session.1 + &expected) } else { (code, expected) };
            let run = gbs(&[&write(&folder, "block.gbs", &session.0)]);
            assert_eq!((run.status, &run.out), (Some(0), &session.1), "{path:?}: {}", run.err);
            blocks += 1;
        }
    }
    assert!(blocks > 20);
    for stored in files("docs/images", "svg") {
        let drawn = fs::read_to_string(folder.path().join(stored.file_name().unwrap())).unwrap();
        if std::env::var_os("UPDATE_DOCS").is_some() {
            fs::write(&stored, &drawn).unwrap();
        }
        assert!(fs::read_to_string(&stored).unwrap() == drawn, "{stored:?} is out of date");
    }
}

#[test]
fn the_table_for_users_of_other_systems_runs() {
    let page = fs::read_to_string(project("docs/coming-from.md")).unwrap();
    let code: Vec<&str> =
        page.lines().filter(|line| line.starts_with("| ")).filter_map(|row| row.split('`').nth(1)).collect();
    let run = gbs(&["-e", &code.join("\n")]);
    assert!(code.len() > 10 && run.status == Some(0), "{}", run.err);
}
