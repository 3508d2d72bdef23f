//! Races `betti` against Macaulay2's `res`, and checks that the tables are the same text.
//!
//!     cargo bench --bench betti -- [WORD...]
//!
//! Only problems whose name holds a WORD run. gbs is timed as a whole process, on one thread, and
//! Macaulay2 by its own clock around `res` alone.

mod common;

use common::{Table, is_on_path, measure, run_problem};
use std::fs;
use std::process::{Command, ExitCode};

/// A name, and gbs code that defines the ideal I. `F` is GF(32003).
#[rustfmt::skip]
const PROBLEMS: &[(&str, &str)] = &[
    ("rational normal curve of degree 12", "I = rational_normal_curve(12)"),
    ("rational normal curve of degree 13, GF", "I = rational_normal_curve(13, F)"),
    ("rational normal curve of degree 14, GF", "I = rational_normal_curve(14, F)"),
    ("plane by quartics, GF", "I = veronese(2, 4, F)"),
    ("4-space by quadrics", "I = veronese(4, 2)"),
    ("2-minors of 4 by 5, GF", "I = determinantal(4, 5, 2, F)"),
    ("2-minors of 3 by 7, GF", "I = determinantal(3, 7, 2, F)"),
    ("3-minors of 5 by 5, GF", "I = determinantal(5, 5, 3, F)"),
    ("3-minors of 4 by 6", "I = determinantal(4, 6, 3)"),
    ("Grassmannian (2, 7)", "I = grassmannian(2, 7)"),
    ("Grassmannian (3, 6), GF", "I = grassmannian(3, 6, F)"),
    ("2-permanents of 3 by 4", "I = permanents(3, 4, QQ)"),
    ("adjacent 2-minors of 4 by 4, GF", "I = adjacent_minors(4, 4, 2, F)"),
    ("12 quadrics in 7 variables, GF", "ring R = F[x[1..7]]; I = forms(R, 12, 2)"),
    ("7 quadrics in 6 variables, GF", "ring R = F[x[1..6]]; I = forms(R, 7, 2)"),
    ("36 cubic monomials in 16 variables, GF", "ring R = F[x[1..16]]; I = monomials(R, 36, 3)"),
];

fn main() -> ExitCode {
    if !is_on_path("M2") {
        println!("Macaulay2 is not on PATH, so there is nothing to race.");
        return ExitCode::SUCCESS;
    }
    let words: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let folder = tempfile::tempdir().expect("a temporary folder");
    let (output, script) = (folder.path().join("output"), folder.path().join("script.m2"));
    let printed = || fs::read_to_string(&output).unwrap_or_default();
    let mut table = Table::new("ideal", "Macaulay2");
    for (name, setup) in
        PROBLEMS.iter().filter(|(name, _)| words.is_empty() || words.iter().any(|word| name.contains(word)))
    {
        run_problem(setup, "vars(I); gens(I)", "1", &output);
        // An underscore is an operator in Macaulay2.
        let text = printed().replace('_', "u").replace(['[', ']'], "");
        let (names, generators) = text.split_once('\n').expect("two lines");
        let field = if name.ends_with("GF") { "ZZ/32003" } else { "QQ" };
        let timed = "start = cpuTime(); C = res I; print(cpuTime() - start); print betti C";
        fs::write(&script, format!("R = {field}[{names}]; I = ideal({generators}); {timed}\n"))
            .expect("a script");
        measure(Command::new("M2").arg("--script").arg(&script), &output).expect("Macaulay2 runs");
        let theirs = printed();
        let (seconds, expected) = theirs.split_once('\n').expect("a time and a table");
        let ours = run_problem(setup, "betti(I)", "1", &output);
        table.row(name, ours, seconds.parse().expect("a time"), printed().trim_end() == expected.trim_end());
    }
    table.finish()
}
