//! The share of the work that stays serial, and what that allows on more cores.

use crate::bases::script;
use crate::process::{Bench, GBS};
use std::process::{Child, Command, Stdio};
use std::time::Instant;
use wait4::Wait4;

/// The seconds that so many processes take side by side, and their seconds on processors.
fn timed(code: &str, threads: &str, processes: usize) -> [f64; 2] {
    let start = Instant::now();
    let spawn = |_| Command::new(GBS).args(["--threads", threads, "-e", code]).stdout(Stdio::null()).spawn();
    let children: Vec<Child> = (0..processes).map(spawn).collect::<Result<_, _>>().expect("gbs starts");
    let busy = |child: Child| {
        let used = child.wait4().expect("gbs ends");
        assert!(used.status.success(), "gbs failed");
        (used.rusage.utime + used.rusage.stime).as_secs_f64()
    };
    let busy = children.into_iter().map(busy).sum();
    [start.elapsed().as_secs_f64(), busy]
}

pub fn threads(bench: &Bench, files: &[String]) {
    println!(
        "| system | two threads | two processes | serial | at most, 16 cores | 64 cores |\n|---|--:|--:|--:|--:|--:|"
    );
    for file in files {
        let code = script(bench, file);
        let [[alone, _], [wall, busy], [beside, _]] =
            [("1", 1), ("2", 1), ("1", 2)].map(|(threads, processes)| timed(&code, threads, processes));
        // Twice the wall time is the work, and once more the part of it during which a thread was idle.
        let serial = ((2.0 * wall - busy) / busy).clamp(0.0, 1.0);
        let [sixteen, sixty_four] = [16.0, 64.0].map(|cores| 1.0 / (serial + (1.0 - serial) / cores));
        let (gain, ceiling, percent) = (alone / wall, 2.0 * alone / beside, 100.0 * serial);
        println!("| {file} | {gain:.2} | {ceiling:.2} | {percent:.0}% | {sixteen:.1} | {sixty_four:.1} |");
    }
}
