//! Budgets, and the limits on what can be asked, under a 4 GB cap on the address space.
#![cfg(unix)]

mod common;

use common::{GBS, gbs, write};
use std::process::Command;
use tempfile::TempDir;

fn capped(folder: &TempDir, code: &str) -> (Option<i32>, String) {
    let script = write(folder, "job.gbs", format!("ring R = QQ[a, b, c, d, f, x]\n{code}"));
    let output = Command::new("sh")
        .args(["-c", "ulimit -v 4000000; exec \"$0\" --threads 2 \"$1\"", GBS, &script])
        .output()
        .unwrap();
    (output.status.code(), String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned())
}

#[test]
fn past_a_limit_the_refusal_is_clear() {
    let folder = TempDir::new().unwrap();
    write(&folder, "other.gbs", "load \"job.gbs\"");
    let million = |text: &str| text.repeat(1_000_000);
    for (code, message) in [
        (&*million("("), "nested too deeply"),
        (&million("[<"), "nested too deeply"),
        (&(million("-") + "1"), "nested too deeply"),
        (&(million("2^") + "1"), "nested too deeply"),
        (&format!("x{}", million("[1]")), "nested too deeply"),
        ("v = 0; while true { v = [v] }", "nested too deeply"),
        ("v = {k: 0}; while true { v.k = v }", "nested too deeply"),
        ("v = [0]; while true { v = v + [v] }", "too long"),
        ("v = 0; while true { v = [v, v] }", "too long"),
        ("s = \"ab\"; while true { s = s + s }", "too long"),
        ("fn g(n) { g(n + 1) }; g(1)", "recursion is too deep"),
        ("2^(10^12)", "2^28 bits"),
        ("1e999999999", "at most 100000"),
        ("(3x)^(2^30)", "2^28 bits"),
        ("subs(x^(2^30), [x], [3])", "2^28 bits"),
        ("binomial(10^12, 10^11)", "2^28 bits"),
        ("x^(2^31)", "exponent is too large"),
        ("ring S = QQ[y[1..10^10]]", "4096 variables"),
        ("x[1..10^10]", "too long"),
        ("(a + b + c + d + f + 1)^100000", "the limit is 1e9"),
        ("subs(x^100000, [x], [a + b + c + d + f + 1])", "the limit is 1e9"),
        ("ring S = QQ(s, t, u)[y]; (s + t + u + 1)^100000", "the limit is 1e9"),
        ("ring S = GF(32003)[u, v, w]; (u + v + w + 1)^100000", "the limit is 1e9"),
        ("(x + 1)^(10^8)", "the limit is 2^40"),
        ("<a, b, c, d>^100000", "10000000 generators"),
        ("basis(<a^(10^7), b^(10^7), c, d, f, x>)", "100000000000000 standard monomials"),
        ("factor(x^(2^30) - 1)", "100000"),
        ("load \"other.gbs\"", "load each other"),
    ] {
        let (status, printed) = capped(&folder, code);
        assert!(status == Some(1) && printed.contains(message), "{code:.60}: {status:?} {printed:.400}");
    }
}

#[test]
fn memory_runs_out_as_an_error() {
    let folder = TempDir::new().unwrap();
    for code in [
        "v = 1..10^8",
        "(x + 1)^200000",
        "v = []; n = 2^(10^7); while true { v = v + [n + 1] }",
        "read(\"/dev/zero\")",
    ] {
        let (status, printed) = capped(&folder, code);
        assert!(
            status == Some(3) && printed.contains("what this machine can spare"),
            "{code}: {status:?} {printed:.400}"
        );
    }
}

#[test]
fn within_the_limits_large_input_works() {
    let folder = TempDir::new().unwrap();
    let sum = (1..=1_000_000).map(|k| k.to_string()).collect::<Vec<_>>().join(" + ");
    let code = format!(
        "{sum}; v = 0; for k in 1..1999 {{ v = [v] }}; len(str(v)); ring S = GF(2)[u, w]; (u + w)^(2^30)"
    );
    assert_eq!(capped(&folder, &code), (Some(0), "500000500000\n3999\nu^1073741824 + w^1073741824\n".into()));
}

#[test]
fn a_passed_budget_ends_a_script_with_3() {
    let hard = "load benchmarks; print(1); groebner(cyclic(11, GF(32003)))";
    for (option, value, code, message) in [
        ("--timeout", "1", hard, "as far as: groebner(): F4, degree"),
        ("--max-memory", "60M", hard, "memory budget of 60 MiB"),
        ("--timeout", "1", "print(1); 3^(2^27)", "time budget of 1 s"),
        ("--timeout", "1", "print(1); while true { }", "time budget of 1 s"),
    ] {
        let run = gbs(&[option, value, "-e", code]);
        assert!(run.status == Some(3) && run.out == "1\n" && run.err.contains(message), "{run:?}");
    }
    assert_eq!(gbs(&["--timeout", "1h", "--max-memory", "1G", "-e", "1"]).status, Some(0));
    assert_eq!(gbs(&["--max-memory", "much"]).status, Some(2));
}
