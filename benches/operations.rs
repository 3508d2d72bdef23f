//! Races gbs against Singular on changes of order and ideal operations, and checks the answers.
//!
//!     cargo bench --bench operations -- [--threads N] [WORD...]
//!
//! Only problems whose group or name holds a WORD run. gbs is timed as a whole process, printing
//! included. Singular is timed by its own clock around the operation alone, by its best route.

mod common;

use clap::Parser;
use common::{System, geometric_mean, is_on_path, measure, run_problem};
use std::fs;
use std::path::Path;
use std::process::{Command, ExitCode};

#[derive(Parser)]
struct Options {
    words: Vec<String>,
    /// Threads for gbs, and processes for Singular's modStd
    #[arg(long, default_value = "1")]
    threads: String,
    /// Seconds after which one of Singular's routes is stopped
    #[arg(long, default_value_t = 90.0)]
    patience: f64,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Operation {
    Lex,
    Triangulate,
    /// The variables are the generators of J.
    Eliminate,
    Quotient,
    Saturate,
    Intersect,
}

use Operation::*;

/// A group, a name, an operation, and gbs code that defines the ideal I and perhaps J.
type Problem = (&'static str, &'static str, Operation, &'static str);

#[rustfmt::skip]
const PROBLEMS: &[Problem] = &[
    ("points", "cyclic 6", Lex, "I = cyclic(6)"),
    ("points", "katsura 7", Lex, "I = katsura(7)"),
    ("points", "eco 9", Lex, "I = eco(9)"),
    ("points", "noon 5", Lex, "I = noon(5)"),
    ("points", "cyclic 7, GF", Lex, "I = cyclic(7, F)"),
    ("points", "katsura 9, GF", Lex, "I = katsura(9, F)"),
    ("triangular", "cyclic 6", Triangulate, "I = cyclic(6)"),
    ("triangular", "katsura 7", Triangulate, "I = katsura(7)"),
    ("triangular", "eco 9", Triangulate, "I = eco(9)"),
    ("triangular", "noon 5", Triangulate, "I = noon(5)"),
    ("triangular", "cyclic 7, GF", Triangulate, "I = cyclic(7, F)"),
    ("triangular", "katsura 9, GF", Triangulate, "I = katsura(9, F)"),
    ("operations", "eliminate: biquadratic patch", Eliminate, "I = surface(2, 2, 4, QQ); J = vars(I)[1..2]"),
    ("operations", "eliminate: quartic patch, GF", Eliminate, "I = surface(4, 4, 4, F); J = vars(I)[1..2]"),
    ("operations", "saturate: adjacent 2-minors, 4 by 6", Saturate, "I = adjacent_minors(4, 6, 2, QQ); J = <product(vars(I))>"),
    ("operations", "saturate: adjacent 2-minors, 5 by 5", Saturate, "I = adjacent_minors(5, 5, 2, QQ); J = <product(vars(I))>"),
    ("operations", "saturate: adjacent 3-minors, 3 by 6", Saturate, "I = adjacent_minors(3, 6, 3, QQ); J = <product(vars(I))>"),
    ("operations", "saturate: cyclic 7 curve, GF", Saturate, "I = first(cyclic(7, F), 6); J = <vars(I)[1]>"),
    ("operations", "quotient: cyclic 7, GF", Quotient, "I = cyclic(7, F); J = <vars(I)[1] - 1>"),
    ("operations", "quotient: katsura 7", Quotient, "I = katsura(7); J = <vars(I)[8]>"),
    ("operations", "quotient: product of quadrics", Quotient, "ring R = QQ[a..e]; J = dense(R, 3, 2); I = J * dense(R, 3, 2)"),
    ("operations", "quotient: product of quadrics, GF", Quotient, "ring R = F[a..f]; J = dense(R, 4, 2); I = J * dense(R, 3, 2)"),
    ("operations", "intersect: minors and permanents", Intersect, "I = determinantal(5, 5, 3); J = permanents(5, 5, QQ)"),
    ("operations", "intersect: katsura 7 and eco 8, GF", Intersect, "I = katsura(7, F); J = eco(8, F)"),
    ("operations", "intersect: two curves", Intersect, "ring R = QQ[a..d]; I = dense(R, 3, 2); J = dense(R, 3, 2)"),
    ("operations", "lex: noon 5 curve, GF", Lex, "I = first(noon(5, F), 4)"),
];

impl Operation {
    fn in_gbs(self) -> &'static str {
        match self {
            Lex => "groebner(I, lex)",
            Triangulate => "sum(triangulate(I))",
            Eliminate => "gens(eliminate(I, gens(J)))",
            Quotient => "gens(quotient(I, J))",
            Saturate => "gens(saturate(I, J))",
            Intersect => "gens(intersect(I, J))",
        }
    }

    /// Singular's routes from the ideals @i and j to the answer g.
    fn in_singular(self, finite: bool, rational: bool) -> Vec<String> {
        let mut to_lex = vec![if finite { "stdfglm(@i)" } else { "groebner(@i)" }];
        to_lex.extend((!finite).then_some("std(@i)"));
        to_lex.extend((finite && rational).then_some("modStd(@i, 0)"));
        let triangles = "attrib(g, \"isSB\", 1); list sets = triangMH(g); g = 0; for (k = 1; k <= size(sets); k++) { g = g, sets[k]; }";
        match self {
            Lex => to_lex.iter().map(|route| format!("g = {route};")).collect(),
            Triangulate => to_lex.iter().map(|route| format!("g = {route}; {triangles}")).collect(),
            Eliminate => vec!["g = eliminate(@i, product(j));".into()],
            Quotient => vec!["g = quotient(@i, j);".into()],
            Saturate => vec!["g = sat(@i, j)[1];".into()],
            Intersect => vec!["g = intersect(@i, j);".into()],
        }
    }
}

/// Singular's best time, or `None` if no route ends in time, and whether its answers agree with `ours`.
fn singular(
    &(group, _, operation, setup): &Problem,
    options: &Options,
    folder: &Path,
    ours: &Path,
) -> (Option<f64>, bool) {
    let (file, script, output) = (folder.join("system"), folder.join("script"), folder.join("theirs"));
    run_problem(
        setup,
        "vars(I); print(if ring_of(I)(32003) == 0 { 32003 } else { 0 }); gens(I); print(J)",
        "1",
        &file,
    );
    let text =
        fs::read_to_string(&file).expect("gbs wrote the system").replace([' ', '[', ']', '<', '>'], "");
    let (system, second) =
        text.strip_suffix('\n').and_then(|text| text.rsplit_once('\n')).expect("four lines");
    let system = System::parse(system);
    let lex = matches!(operation, Lex | Triangulate);
    let preamble = format!(
        "LIB \"elim.lib\"; LIB \"modstd.lib\"; int k = setcores({}); system(\"--ticks-per-sec\", 1000);\n{}ideal j = ideal({second}); ideal g;\n",
        options.threads,
        system.for_singular(if lex { "lp" } else { "dp" }),
    );
    let (mut best, mut agrees) = (None, true);
    for route in operation.in_singular(group != "operations", system.characteristic == 0) {
        // Triangular sets are not unique, so there the numbers of points are compared.
        let shown = match operation {
            Triangulate => {
                "int n; for (k = 1; k <= size(sets); k++) { n = n + vdim(std(lead(sets[k]))); } print(n);"
            }
            _ => "g = simplify(std(g), 2); for (k = 1; k <= size(g); k++) { print(g[k]); }",
        };
        fs::write(&script, format!("{preamble}int start = rtimer; {route} print(\"// \" + string(rtimer - start)); {shown} quit;\n")).expect("a script");
        let limit = best.map_or(options.patience, |best: f64| options.patience.min(best + 2.0)).to_string();
        let finished = measure(
            Command::new("timeout").args(["-s", "KILL", &limit, "Singular", "-q", "--no-rc"]).arg(&script),
            &output,
        );
        let printed = fs::read_to_string(&output).unwrap_or_default();
        let milliseconds = printed.lines().find_map(|line| line.strip_prefix("// ")?.parse::<f64>().ok());
        best = [best, milliseconds.map(|time| time / 1000.0)].into_iter().flatten().reduce(f64::min);
        if finished.is_some() && operation == Triangulate {
            run_problem(
                setup,
                "sum([degree([lead_term(f) for f in set]) for set in triangulate(I)])",
                &options.threads,
                &file,
            );
            agrees &= printed.lines().last() == fs::read_to_string(&file).unwrap_or_default().lines().last();
        } else if finished.is_some() {
            agrees &= system.fingerprint(&output) == system.fingerprint(ours);
        }
    }
    (best, agrees)
}

fn main() -> ExitCode {
    let options = Options::parse();
    if !is_on_path("Singular") {
        println!("Singular is not on PATH, so there is nothing to race.");
        return ExitCode::SUCCESS;
    }
    let folder = tempfile::tempdir().expect("a temporary folder");
    let chosen = |(group, name, ..): &&Problem| {
        options.words.is_empty() || options.words.iter().any(|word| format!("{group} {name}").contains(word))
    };
    let (problems, mut all_agree): (Vec<&Problem>, _) = (PROBLEMS.iter().filter(chosen).collect(), true);
    for group in problems.chunk_by(|a, b| a.0 == b.0) {
        println!("\n| {} | gbs s | Singular s | ratio |\n|---|--:|--:|--:|", group[0].0);
        let mut ratios = Vec::new();
        for &problem @ &(_, name, operation, setup) in group {
            let output = folder.path().join("ours");
            let ours = run_problem(
                setup,
                &format!("for g in {} {{ print(g) }}", operation.in_gbs()),
                &options.threads,
                &output,
            );
            let (theirs, agrees) = singular(problem, &options, folder.path(), &output);
            let (bound, seconds) = theirs.map_or(("> ", options.patience), |seconds| ("", seconds));
            println!(
                "| {name} | {ours:.3} | {bound}{seconds:.2} | {bound}{:.1} |{}",
                seconds / ours,
                if agrees { "" } else { " ANSWERS DIFFER" }
            );
            ratios.push(seconds / ours);
            all_agree &= agrees;
        }
        println!("\nGeometric mean: {:.1}", geometric_mean(&ratios));
    }
    if all_agree { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
