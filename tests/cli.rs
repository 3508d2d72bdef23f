//! The command line, exit statuses, and scripts in files.

mod common;

use common::{GBS, gbs, gbs_with_input, project, write};
use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use tempfile::TempDir;

#[test]
fn code_scripts_and_piped_input_run() {
    assert_eq!(gbs(&["-e", "a = 2", "-e", "-a"]).out, "-2\n");
    assert_eq!(gbs_with_input(&[], b"1 + 1\nquit\n3").out, "2\n");
    let folder = TempDir::new().unwrap();
    let script = write(&folder, "s.gbs", "#!/usr/bin/env gbs\nargs; n = number(args[1])");
    assert_eq!(gbs(&["--threads", "1", &script, "7", "--seed", "-e"]).out, "[\"7\", \"--seed\", \"-e\"]\n");
    assert_eq!(gbs_with_input(&["-i", &script, "7"], b"n + 1").out, "[\"7\"]\n8\n");
}

#[test]
fn the_exit_status_tells_what_happened() {
    let failed = gbs(&["-e", "1; assert(false); 2"]);
    assert_eq!((failed.status, failed.out.as_str()), (Some(1), "1\n"));
    assert_eq!(gbs(&["-e", "1 +"]).status, Some(1));
    assert_eq!(gbs(&["-e", "exit(7)"]).status, Some(7));
    for wrong in [&["--nonsense"][..], &["--threads", "0"], &["--kernel", "abacus"], &["no-such-file.gbs"]] {
        assert_eq!(gbs(wrong).status, Some(2), "{wrong:?}");
    }
}

#[test]
fn an_error_shows_its_line_with_a_caret() {
    let expected =
        "error: unknown name `xy`\n --> -e:2:8\n2 | ⟨x², 1+xy⟩\n  |        ^^\n  = help: did you mean x*y?\n";
    assert_eq!(gbs(&["-e", "ring R = QQ[x, y]\n⟨x², 1+xy⟩"]).err, expected);
}

#[cfg(unix)]
#[test]
fn an_interrupted_script_ends_with_130() {
    let code = "print(0); while true { }";
    let mut child = Command::new(GBS).args(["-e", code]).stdout(Stdio::piped()).spawn().unwrap();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    assert!(
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success()
    );
    assert_eq!(child.wait().unwrap().code(), Some(130));
}

#[test]
fn a_closed_pipe_ends_the_script_quietly() {
    let mut command = Command::new(GBS);
    let mut child = command
        .args(["-e", "while true { print(1) }"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
fn only_random_depends_on_the_seed() {
    let draw = |seed| gbs(&["--seed", seed, "-e", "random(1, 10^30)"]).out;
    assert_eq!(draw("1"), draw("1"));
    assert_ne!(draw("1"), draw("2"));
    for field in ["GF(2)", "GF(32003)", "GF(2147483629)", "QQ"] {
        let code = format!("load benchmarks; groebner(eco(9, {field})); groebner(cyclic(6, {field}), lex)");
        let plain = gbs(&["--seed", "0", "--threads", "1", "--kernel", "portable", "-e", &code]);
        assert_eq!(plain.status, Some(0));
        for (seed, threads) in [("1", "1"), ("2", "2"), ("3", "5")] {
            assert!(gbs(&["--seed", seed, "--threads", threads, "-e", &code]).out == plain.out, "{field}");
        }
    }
}

#[test]
fn verbose_describes_each_round_on_standard_error() {
    let run = gbs(&["--verbose", "-e", "load benchmarks; degree(cyclic(5, GF(7)))"]);
    assert_eq!(run.out, "70\n");
    assert!(run.err.lines().count() > 5);
    for word in ["degree", "pairs", "matrix", "density", "symbolic", "linear algebra"] {
        assert!(run.err.lines().all(|line| line.contains(word)), "{}", run.err);
    }
}

#[test]
fn load_is_relative_to_the_script_and_keeps_the_ring() {
    let folder = TempDir::new().unwrap();
    write(&folder, "lib/data.ms", "a\n5\na^2\n");
    write(&folder, "lib/tools.gbs", "ring T = GF(5)[x]; f = 6x\nfn data() { read(\"data.ms\") }");
    let script =
        write(&folder, "main.gbs", "ring R = QQ[x]; load \"lib/tools.gbs\"; 6x; f; data(); ring_of(<>)");
    assert_eq!(gbs(&[&script]).out, "6*x\nx\n<a^2>\nQQ[x]\n");
    write(&folder, "b.gbs", "load \"a.gbs\"");
    assert!(gbs(&[&write(&folder, "a.gbs", "load \"b.gbs\"")]).err.contains("load each other"));
    let itself = gbs(&[&write(&folder, "c.gbs", "1; load \"lib/../c.gbs\"")]);
    assert!(itself.out == "1\n" && itself.err.contains("load each other"), "{itself:?}");
}

#[test]
fn a_session_saved_in_format_1_replays() {
    let run = gbs(&[project("tests/fixtures/session-format-1.gbs").to_str().unwrap()]);
    assert_eq!(
        run.out,
        fs::read_to_string(project("tests/fixtures/session-format-1.out")).unwrap(),
        "{}",
        run.err
    );
}

#[test]
fn certify_proves_the_same_answers() {
    let code = "load benchmarks; I = eco(7); groebner(I); groebner(I, lex); saturate(cyclic(5), vars(cyclic(5))[1] - 1); is_proved(I)";
    let (probable, proved) = (gbs(&["-e", code]).out, gbs(&["--certify", "-e", code]).out);
    assert!(probable.ends_with("\nfalse\n") && proved == probable.replace("false", "true"));
}

#[test]
fn the_usual_flags_work() {
    assert_eq!(gbs(&["--version"]).out, concat!("gbs ", env!("CARGO_PKG_VERSION"), "\n"));
    assert!(gbs(&["--help"]).out.contains("Exit status"));
    assert!(gbs(&["--man"]).out.contains(".TH gbs 1"));
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(gbs(&["--completions", shell]).out.contains("certify"), "{shell}");
    }
}

#[test]
fn a_pipe_gets_all_of_a_huge_result() {
    let run = gbs(&["-e", "1..100000"]);
    assert!(run.out.ends_with("99999, 100000]\n") && run.out.lines().count() == 1 && run.err.is_empty());
}
