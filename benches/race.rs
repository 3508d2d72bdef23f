//! Races gbs against the peers on PATH for reduced grevlex bases, and checks that the answers agree.
//!
//!     cargo bench --bench race -- [OPTIONS] [FILE.ms...]

mod common;

use clap::Parser;
use common::{GBS, Measured, System, best_of, geometric_mean, is_on_path, measure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

#[derive(Parser)]
struct Options {
    /// Systems in msolve's format [default: cyclic 8, katsura 11 and eco 13 over GF(2^31 - 1)]
    files: Vec<PathBuf>,
    /// Threads for gbs and msolve
    #[arg(long, default_value = "1")]
    threads: String,
    /// Also time gbs with this kernel, against the first peer
    #[arg(long)]
    kernel: Option<String>,
    /// Time each program so often, and keep its best
    #[arg(long, default_value_t = 1)]
    runs: usize,
    /// The peers to race, if they are on PATH
    #[arg(long, value_delimiter = ',', default_value = "msolve,Singular")]
    peers: Vec<String>,
    /// Seconds after which Singular is stopped
    #[arg(long, default_value = "20")]
    patience: String,
    /// Over GF(p), print and compare whole bases rather than leading monomials
    #[arg(long)]
    whole: bool,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

/// Writes the default systems, which the standard library knows.
fn default_systems(folder: &Path) -> Vec<PathBuf> {
    let write = |(family, n): (&str, u32)| {
        let path = folder.join(format!("{family}{n}-p31.ms"));
        let code = format!("load benchmarks; I = {family}({n}); vars(I); 2^31 - 1; gens(I)");
        measure(Command::new(GBS).args(["-e", &code]), &path).expect("gbs runs");
        let text = fs::read_to_string(&path).expect("gbs wrote the system");
        fs::write(&path, text.replace([' ', '[', ']'], "")).expect("the folder is writable");
        path
    };
    [("cyclic", 8), ("katsura", 11), ("eco", 13)].map(write).into()
}

struct Race<'a> {
    options: &'a Options,
    path: &'a Path,
    system: System,
    folder: &'a Path,
}

impl Race<'_> {
    /// Over GF(p), msolve is fastest when it prints only the leading monomials, so all do that.
    fn prints_whole(&self) -> bool {
        self.options.whole || self.system.characteristic == 0
    }

    /// Times one program, and gives the fingerprint of its answer.
    fn run(&self, program: &str, kernel: Option<&String>) -> Option<(Measured, Vec<(usize, u64)>)> {
        let (options, whole) = (self.options, self.prints_whole());
        let (mut printed, answer) = (self.folder.join("answer"), self.folder.join("answer"));
        let mut command = Command::new(program);
        match program {
            "msolve" => {
                command.args(["-g", if whole { "2" } else { "1" }, "-t", &options.threads]);
                command.args(if self.system.characteristic == 0 { &[][..] } else { &["-l", "44"] });
                command.arg("-f").arg(self.path).arg("-o").arg(&answer);
                printed = self.folder.join("log");
            }
            "Singular" => {
                let shown = if whole { "@g[@k]" } else { "leadmonom(@g[@k])" };
                let loop_over_basis = format!(
                    "ideal @g = std(@i); for (int @k = 1; @k <= size(@g); @k++) {{ print({shown}); }} quit;\n"
                );
                let script = self.folder.join("script.sing");
                fs::write(&script, self.system.for_singular("dp") + &loop_over_basis).ok()?;
                command = Command::new("timeout");
                command.args(["-s", "KILL", &options.patience, "Singular", "-q", "--no-rc"]).arg(script);
            }
            _ => {
                let shown = if whole { "g" } else { "lead_monomial(g)" };
                command
                    .args(["--threads", &options.threads])
                    .args(kernel.iter().flat_map(|name| ["--kernel", name]));
                command
                    .args(["-e", &format!("for g in groebner(read({:?})) {{ print({shown}) }}", self.path)]);
            }
        }
        Some((best_of(options.runs, &mut command, &printed)?, self.system.fingerprint(&answer)))
    }
}

fn main() -> ExitCode {
    let options = Options::parse();
    let folder = tempfile::tempdir().expect("a temporary folder");
    let files = if options.files.is_empty() { default_systems(folder.path()) } else { options.files.clone() };
    let (peers, absent): (Vec<&String>, Vec<&String>) =
        options.peers.iter().partition(|peer| is_on_path(peer));
    absent.iter().for_each(|peer| println!("{peer} is not on PATH, and is left out."));
    let (kernel, contests) = (options.kernel.as_ref(), peers.len() + options.kernel.iter().len());
    let headings = peers
        .iter()
        .map(|peer| format!(" {peer} s | MiB | ratio |"))
        .chain(kernel.map(|name| format!(" {name} s | MiB | ratio |")));
    println!(
        "| system | gbs s | MiB |{}\n|---|--:|--:|{}",
        headings.collect::<String>(),
        "--:|--:|--:|".repeat(contests)
    );
    let (mut times, mut all_agree) = (vec![Vec::new(); contests], true);
    for path in &files {
        let race = Race { options: &options, path, system: System::read(path), folder: folder.path() };
        let (ours, expected) =
            race.run(GBS, None).unwrap_or_else(|| panic!("gbs failed on {}", path.display()));
        let mut row = format!(
            "| {} | {:.3} | {:.0} |",
            path.file_stem().unwrap_or_default().display(),
            ours.seconds,
            ours.mebibytes
        );
        let results: Vec<_> = peers
            .iter()
            .map(|peer| race.run(peer, None))
            .chain(kernel.map(|_| race.run(GBS, kernel)))
            .collect();
        let first_peer =
            results.first().and_then(Option::as_ref).map_or(ours.seconds, |(theirs, _)| theirs.seconds);
        for (column, (result, times)) in results.iter().zip(&mut times).enumerate() {
            row += &match result {
                Some((run, answer)) if *answer == expected => {
                    let (ours, theirs) = if column < peers.len() {
                        (ours.seconds, run.seconds)
                    } else {
                        (run.seconds, first_peer)
                    };
                    times.push((ours, theirs));
                    format!(" {:.3} | {:.0} | {:.1} |", run.seconds, run.mebibytes, theirs / ours)
                }
                Some(_) => {
                    all_agree = false;
                    " ANSWERS DIFFER | | |".into()
                }
                None => " no answer | | |".into(),
            };
        }
        println!("{row}");
    }
    for (name, times) in
        peers.iter().copied().chain(kernel).zip(&times).filter(|(_, times)| !times.is_empty())
    {
        let mean = geometric_mean(&times.iter().map(|(ours, theirs)| theirs / ours).collect::<Vec<_>>());
        let (ours, theirs) = times.iter().fold((0.0, 0.0), |(a, b), (ours, theirs)| (a + ours, b + theirs));
        println!(
            "\n{name}, {} answers that agree: geometric mean {mean:.1}; in all {theirs:.1} s against {ours:.1} s.",
            times.len()
        );
    }
    if all_agree { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
