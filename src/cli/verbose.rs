//! What `--verbose` prints.

use crate::algebra::Round;
use std::io::Write;

pub fn print_round(round: &Round) {
    let degree = round.degree.map_or("final".into(), |degree| degree.to_string());
    let density = 100.0 * round.entries as f64 / (round.rows as f64 * round.columns as f64).max(1.0);
    let [select, symbolic, linear, update] =
        [round.select, round.symbolic, round.linear_algebra, round.update]
            .map(|time| time.as_secs_f64() * 1e3);
    let line = format!(
        "degree {degree:>5}  pairs {:>6} ({:>6} left)  matrix {:>7} x {:<7} density {density:>6.2}%  new {:>4}  \
         ms: select {select:.1}, symbolic {symbolic:.1}, linear algebra {linear:.1}, update {update:.1}\n",
        round.pairs, round.pairs_left, round.rows, round.columns, round.new_elements,
    );
    let _ = std::io::stderr().write_all(line.as_bytes());
}

pub fn print_resumed(work: &str) {
    let _ = std::io::stderr().write_all(format!("checkpoint: took {work}\n").as_bytes());
}
