//! Reports mid-sized cases on which gbs takes over 0.2 s and more than three times Singular's time.
//!
//!     CASES=2000 cargo test --release --test differential stalls -- --ignored --nocapture
//!
//! Times are only reported. It fails if the two differ in an invariant of the answer. `SHOW=1` prints every script.

use crate::common::{GBS, Seeded, is_installed, setting, write};
use std::process::{Command, Stdio};
use std::time::Instant;
use tempfile::TempDir;

const NOTICEABLE: f64 = 0.2;
const TOLERATED_RATIO: f64 = 3.0;
const PATIENCE: f64 = 3.0;

const FIELDS: [(&str, &str); 4] = [("QQ", "0"), ("QQ", "0"), ("GF(32003)", "32003"), ("GF(101)", "101")];
const SHAPES: [&str; 8] =
    ["binomial", "sparse", "homogeneous", "non-radical", "Rees", "toric", "minors", "graph"];

/// Code for gbs, for Singular, and for an invariant of Singular's answer A. The ideal is I, and f is a short polynomial.
const OPERATIONS: [(&str, &str, &str); 16] = [
    ("len(groebner(I))", "ideal A = std(I);", "size(A)"),
    ("len(groebner(I))", "ideal A = std(I);", "size(A)"),
    ("len(groebner(I))", "ideal A = std(I);", "size(A)"),
    ("dim(I)", "ideal A = std(I);", "dim(A)"),
    ("bit(f^3 in I)", "poly A = reduce(f^3, std(I));", "A == 0"),
    ("len(reduce(f^3, I))", "poly A = reduce(f^3, std(I));", "size(A)"),
    ("dim(eliminate(I, [x1]))", "ideal A = eliminate(I, x1);", "dim(std(A))"),
    ("dim(eliminate(I, [x1, x2]))", "ideal A = eliminate(I, x1*x2);", "dim(std(A))"),
    ("dim(quotient(I, f))", "ideal A = quotient(I, f);", "dim(std(A))"),
    ("dim(saturate(I, x1*x2))", "ideal A = sat(I, x1*x2)[1];", "dim(std(A))"),
    ("dim(intersect(I, <f, x2^2 - x3>))", "ideal A = intersect(I, ideal(f, x2^2 - x3));", "dim(std(A))"),
    ("bit(len(gens(syzygies(gens(I)))) > 0)", "module A = syz(simplify(I, 2));", "size(A) > 0"),
    ("dim(radical(I))", "ideal A = radical(I);", "dim(std(A))"),
    ("len(minimal_primes(I))", "list A = minAssGTZ(I);", "size(A) - (A[1][1] == 1)"),
    ("len(primary_decomposition(I))", "list A = primdecGTZ(I);", "size(A) - (dim(std(I)) < 0) * size(A)"),
    (
        "bit(len(triangulate(I)) > 0)",
        "def S = basering; def L = changeord(list(list(\"lp\", 1:nvars(S)))); setring L;
      ideal A = std(fetch(S, I));",
        "A[1] != 1",
    ),
];

struct Draw {
    source: Seeded,
    variables: usize,
}

impl Draw {
    fn between(&mut self, least: usize, most: usize) -> usize {
        least + self.source.below(most - least + 1)
    }

    /// In the first variables, up to this one.
    fn monomial(&mut self, degree: usize, last: usize) -> String {
        (0..degree).map(|_| format!("*x{}", self.between(1, last))).fold("1".into(), |m, factor| m + &factor)
    }

    fn polynomial(&mut self, terms: usize, degrees: [usize; 2], last: usize) -> String {
        let term = |_| {
            let (sign, degree) = (["+", "-"][self.between(0, 1)], self.between(degrees[0], degrees[1]));
            format!(" {sign} {}*{}", self.between(1, 9), self.monomial(degree, last))
        };
        format!("(0{})", (0..terms).map(term).collect::<String>())
    }

    fn generators(&mut self, shape: &str) -> Vec<String> {
        let (n, few) = (self.variables, self.between(2, 3));
        let count = self.between(3, n.min(6));
        match shape {
            "binomial" => (0..count)
                .map(|_| {
                    [0, 1].map(|_| self.between(2, 6)).map(|degree| self.monomial(degree, n)).join(" - ")
                })
                .collect(),
            "sparse" => (0..count).map(|_| self.polynomial(3, [0, 3], n)).collect(),
            "homogeneous" => {
                (0..count).map(|index| self.polynomial(1 + few, [2 + index % 2; 2], n)).collect()
            }
            "non-radical" => (0..3)
                .map(|index| {
                    let [f, g] =
                        [(few, 2), (2, 1)].map(|(terms, degree)| self.polynomial(terms, [0, degree], n));
                    if index == 0 { format!("{f}^2") } else { format!("{f}*{g}^2") }
                })
                .collect(),
            // Its elimination ideal defines the blow-up. Here x1 marks the degree.
            "Rees" => (n / 2 + 2..=n)
                .map(|own| {
                    let degree = self.between(2, 4);
                    let f = self.polynomial(few - 1, [degree; 2], n / 2 + 1).replace("x1", "x2");
                    format!("x{own} - x1*{f}")
                })
                .collect(),
            "toric" => (3..=n)
                .map(|own| format!("x{own} - x1^{}*x2^{}", self.between(0, 13), self.between(1, 13)))
                .collect(),
            "minors" => {
                let columns: Vec<[String; 2]> =
                    (0..few + 1).map(|_| [1, 2].map(|row| self.polynomial(3 - row, [1, row], n))).collect();
                let pairs = (0..columns.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
                pairs
                    .map(|(a, b)| (&columns[a], &columns[b]))
                    .map(|([a, b], [c, d])| format!("{a}*{d} - {b}*{c}"))
                    .collect()
            }
            _ => (3..=n.min(6))
                .map(|own| format!("x{own} - {}", self.polynomial(3, [1, 2 + few], 2)))
                .collect(),
        }
    }

    fn order(&mut self) -> [String; 2] {
        let (n, split) = (self.variables, self.between(1, self.variables - 1));
        let weights: Vec<usize> = (0..n).map(|_| self.between(1, 5)).collect();
        match self.between(0, 6) {
            0 | 1 => ["grevlex".into(), "dp".into()],
            2 => ["grlex".into(), "Dp".into()],
            3 => ["lex".into(), "lp".into()],
            4 => [
                format!("weights({weights:?})"),
                format!("(a{weights:?}, dp)").replace('[', "(").replace(']', ")"),
            ],
            _ => [format!("block([{split}, {}])", n - split), format!("(dp({split}), dp({}))", n - split)],
        }
    }
}

/// The seconds, and what was printed if it ended in time.
fn timed(limit: f64, program: &[&str]) -> (f64, Option<String>) {
    let (begun, mut command) = (Instant::now(), Command::new("timeout"));
    let output =
        command.args(["-s", "KILL", &limit.to_string()]).args(program).stdin(Stdio::null()).output().unwrap();
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).trim().to_owned();
    (begun.elapsed().as_secs_f64(), output.status.code().filter(|&code| code != 137).map(|_| printed))
}

#[test]
#[ignore = "it measures time"]
fn stalls() {
    assert!(is_installed("timeout", &["5", "Singular", "--version"]));
    let (first, cases, folder) = (setting("FIRST", 0), setting("CASES", 1000), TempDir::new().unwrap());
    let (mut noticeable, mut stalled, mut differed) = (0, 0, 0);
    for seed in first..first + cases {
        let mut draw = Draw { source: Seeded(seed), variables: 0 };
        draw.variables = draw.between(4, 8);
        let (shape, (field, their_field)) = (SHAPES[draw.between(0, 7)], FIELDS[draw.between(0, 3)]);
        let ((ours, theirs, invariant), [order, their_order]) =
            (OPERATIONS[draw.between(0, 15)], draw.order());
        let (generators, f) = (draw.generators(shape).join(", "), draw.polynomial(2, [1, 2], draw.variables));
        let names = (1..=draw.variables).map(|index| format!("x{index}")).collect::<Vec<_>>().join(", ");
        let code = format!(
            "fn bit(b) {{ if b {{ 1 }} else {{ 0 }} }}; ring R = {field}[{names}] order {order}; I = <{generators}>; f = {f}; {ours}"
        );
        let (seconds, answer) = timed(PATIENCE, &[GBS, "--threads", "1", "-e", &code]);
        if setting("SHOW", 0) == 1 {
            println!("{code}");
        }
        if seconds < NOTICEABLE {
            continue;
        }
        let needs_library = ["sat(", "radical", "GTZ", "changeord"].iter().any(|name| theirs.contains(name));
        let script = format!(
            "{} option(redSB); option(redTail); ring R = {their_field}, ({names}), {their_order};
             ideal I = {generators}; poly f = {f}; {theirs} {invariant}; quit;",
            if needs_library { "LIB \"primdec.lib\";" } else { "" }
        );
        let path = write(&folder, "case.sing", script);
        let (their_seconds, expected) =
            timed(seconds / TOLERATED_RATIO, &["Singular", "-q", "--no-warn", &path]);
        noticeable += 1;
        let Some(expected) = expected else { continue };
        let differs = answer.as_ref().is_some_and(|answer| *answer != expected);
        (stalled, differed) = (stalled + 1, differed + u64::from(differs));
        let sign = if answer.is_some() { "" } else { "over " };
        println!(
            "seed {seed}, {shape}, {field}, {order}, {ours}: {sign}{seconds:.2} s against {their_seconds:.2} s"
        );
        if differs {
            println!("gives {answer:?}, and Singular {expected}:\n{code}");
        }
    }
    println!("Of {cases} cases, {noticeable} took over {NOTICEABLE} s, and {stalled} of those are stalls.");
    assert_eq!(differed, 0);
}
