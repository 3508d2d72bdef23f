//! Runs the real binary.
#![allow(dead_code)]

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const GBS: &str = env!("CARGO_BIN_EXE_gbs");

#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn gbs_with_input(arguments: &[&str], input: &[u8]) -> Run {
    let mut command = Command::new(GBS);
    let mut child = command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
}

pub fn gbs(arguments: &[&str]) -> Run {
    gbs_with_input(arguments, b"")
}

/// Runs code in `QQ[x, y, z]`.
pub fn in_ring(code: &str) -> Run {
    gbs_with_input(&[], format!("ring R = QQ[x, y, z]\n{code}").as_bytes())
}

/// Each piece of code must print these lines, written with ` | ` between them.
#[track_caller]
pub fn prints(cases: &[(&str, &str)]) {
    for (code, expected) in cases {
        let run = in_ring(code);
        assert_eq!(
            (run.status, run.out.trim_end().replace('\n', " | ")),
            (Some(0), expected.to_string()),
            "{code}\n{}",
            run.err
        );
    }
}

/// Each piece of code must print these lines, and one warning that holds the text, or none if that is empty.
#[track_caller]
pub fn warns(cases: &[(&str, &str, &str)]) {
    for (code, expected, warning) in cases {
        let run = in_ring(code);
        let count = run.err.matches("warning:").count();
        assert!(
            run.status == Some(0)
                && run.out.trim_end().replace('\n', " | ") == *expected
                && count == usize::from(!warning.is_empty())
                && run.err.contains(warning),
            "{code}\n{run:?}"
        );
    }
}

/// Each piece of code must fail, with a caret and a message that holds the text.
#[track_caller]
pub fn fails(cases: &[(&str, &str)]) {
    for (code, expected) in cases {
        let run = in_ring(code);
        assert!(
            run.status == Some(1) && run.err.contains(expected) && run.err.contains('^'),
            "{code:.200}\n{run:?}"
        );
    }
}

pub fn write(folder: &tempfile::TempDir, name: &str, text: impl AsRef<[u8]>) -> String {
    let path = folder.path().join(name);
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(&path, text).unwrap();
    path.to_str().unwrap().into()
}

pub fn succeeds(program: &str, arguments: &[&str]) -> bool {
    Command::new(program).args(arguments).stdin(Stdio::null()).output().is_ok_and(|run| run.status.success())
}

/// Whether a peer can be run here. A test that needs a missing one is skipped, but fails with `CI=true`.
#[track_caller]
pub fn is_installed(program: &str, arguments: &[&str]) -> bool {
    let found = succeeds(program, arguments);
    if !found {
        let missing = format!("{program} {arguments:?} does not run here");
        assert!(std::env::var("CI").as_deref() != Ok("true"), "{missing}; .ci/run installs it");
        eprintln!("skipped: {missing}");
    }
    found
}

/// What a program prints on standard output and error. It must succeed.
pub fn output_of(command: &mut Command) -> String {
    let output = command.stdin(Stdio::null()).output().unwrap();
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{command:?}: {text}");
    text
}

/// Choices that a seed decides.
pub struct Seeded(pub u64);

impl Seeded {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        ((self.0 ^ self.0 >> 29).wrapping_mul(0x9e3779b97f4a7c15) >> 33) as usize % bound
    }
}

/// A number from the environment.
pub fn setting(name: &str, usual: u64) -> u64 {
    std::env::var(name).map_or(usual, |text| text.parse().unwrap())
}
