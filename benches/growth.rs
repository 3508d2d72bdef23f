//! Time, memory and the split by phase of F4, on one thread; and what a proof costs.
//!
//!     cargo bench --bench growth -- [--certify] [IDEAL...]

mod common;

use clap::Parser;
use common::{GBS, measure};
use std::fs::{self, File};
use std::process::Command;

const PHASES: [&str; 4] = ["select", "symbolic", "linear algebra", "update"];

#[derive(Parser)]
struct Options {
    /// Expressions, in which P is GF(2^31 - 1) [default: katsura 9 to 13 over P]
    ideals: Vec<String>,
    /// Compare the times with and without proof, instead of showing the phases
    #[arg(long)]
    certify: bool,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

/// The milliseconds that `--verbose` gave a phase, in all rounds together.
fn total(log: &str, phase: &str) -> f64 {
    log.lines()
        .filter_map(|line| {
            line.split_once("ms:")?.1.split_once(phase)?.1.split(',').next()?.trim().parse::<f64>().ok()
        })
        .sum()
}

fn main() {
    let options = Options::parse();
    let folder = tempfile::tempdir().expect("a temporary folder");
    let (log, output) = (folder.path().join("log"), folder.path().join("output"));
    let ideals = if options.ideals.is_empty() {
        (9..=13).map(|n| format!("katsura({n}, P)")).collect()
    } else {
        options.ideals
    };
    let more = if options.certify { vec!["with proof, s", "MiB"] } else { PHASES.to_vec() };
    println!("| ideal | s | MiB | {} |\n|---|--:|--:|{}", more.join(" | "), "--:|".repeat(more.len()));
    for ideal in ideals {
        let run = |flag: &str| {
            let mut command = Command::new(GBS);
            command.args([
                "--threads",
                "1",
                flag,
                "-e",
                &format!("load benchmarks; P = GF(2^31 - 1); G = groebner({ideal})"),
            ]);
            measure(command.stderr(File::create(&log).expect("a log file")), &output).expect("gbs runs")
        };
        let plain = run("--verbose");
        let cells = if options.certify {
            let proved = run("--certify");
            vec![format!("{:.2}", proved.seconds), format!("{:.0}", proved.mebibytes)]
        } else {
            let log = fs::read_to_string(&log).expect("the log");
            PHASES.map(|phase| format!("{:.0}%", total(&log, phase) / plain.seconds / 10.0)).to_vec()
        };
        println!("| `{ideal}` | {:.2} | {:.0} | {} |", plain.seconds, plain.mebibytes, cells.join(" | "));
    }
}
