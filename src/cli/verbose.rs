//! What `--verbose` prints.

use std::io::Write;

pub fn print_line(line: &str) {
    let _ = std::io::stderr().write_all(format!("{line}\n").as_bytes());
}

pub fn print_resumed(work: &str) {
    let _ = std::io::stderr().write_all(format!("checkpoint: took {work}\n").as_bytes());
}
