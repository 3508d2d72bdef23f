//! Where the time of F4 goes, and how near its inner loop runs to the processor's peak.

use crate::process::{GBS, measure, text};
use std::fs::File;
use std::path::Path;
use std::process::Command;

const PHASES: [&str; 4] = ["select", "symbolic", "linear algebra", "update"];

/// The milliseconds that `--verbose` gave a phase, in all rounds together.
fn total(log: &str, phase: &str) -> f64 {
    log.lines()
        .filter_map(|line| {
            line.split_once("ms:")?.1.split_once(phase)?.1.split(',').next()?.trim().parse::<f64>().ok()
        })
        .sum()
}

pub fn phases(files: &[String], scratch: &Path) {
    println!("| system | s | {} |\n|---|--:|--:|--:|--:|--:|", PHASES.join(" | "));
    for file in files {
        let (log, mut command) = (scratch.join("log"), Command::new(GBS));
        command.args(["--threads", "1", "--verbose", "-e", &format!("G = groebner(read({file:?}))")]);
        let run = measure(command.stderr(File::create(&log).expect("a log file")), &scratch.join("output"));
        assert!(!run.failed, "gbs failed");
        let shares = PHASES.map(|phase| format!("{:.0}%", total(&text(&log), phase) / run.seconds / 10.0));
        println!("| {file} | {:.2} | {} |", run.seconds, shares.join(" | "));
    }
}

#[allow(deprecated, reason = "the rates are public for this program alone")]
pub fn kernel() {
    println!("| instructions | lanes | peak | 8 rows a pass | 1 row a pass |\n|---|--:|--:|--:|--:|");
    for (name, lanes, [peak, eight, one]) in gbs::algebra::kernel_rates() {
        println!("| {name} | {lanes} | {peak:.1} | {eight:.1} | {one:.1} |");
    }
    println!("\nRates are multiply-adds a nanosecond.");
}
