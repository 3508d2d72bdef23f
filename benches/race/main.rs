//! Races gbs against its peers on the problems of `table.rs`, and checks that the answers agree.
//!
//!     cargo bench -- [--systems FOLDER] [--all] [--only TEXT] [--chart FILE]
//!
//! `docs/performance.md` has the method. `--help` lists the measurements that have no peer.

mod arithmetic;
mod bases;
mod interpreter;
mod jobs;
mod macaulay2;
mod phases;
mod process;
mod report;
mod singular;
mod system;
mod table;
mod threads;

use clap::{Parser, Subcommand};
use process::Bench;
use report::Results;
use std::path::PathBuf;
use std::process::ExitCode;
use table::{KINDS, Kind, Problems};

#[derive(Parser)]
struct Options {
    /// The folder of the public systems. Problems whose file is not there are left out
    #[arg(long, default_value = "systems")]
    systems: PathBuf,
    /// Every problem, which takes over an hour
    #[arg(long)]
    all: bool,
    /// Only the problems whose "kind: name" holds this
    #[arg(long, default_value = "")]
    only: String,
    /// Seconds for each run, in place of those of the table
    #[arg(long)]
    limit: Option<f64>,
    /// Writes the chart here, as SVG
    #[arg(long)]
    chart: Option<PathBuf>,
    #[command(subcommand)]
    study: Option<Study>,
    /// Runs this task of arithmetic in gbs, on the inputs in the file
    #[arg(long, hide = true)]
    task: Option<usize>,
    #[arg(long, hide = true, num_args = 1..)]
    inputs: Vec<PathBuf>,
    /// Cargo passes this
    #[arg(long, hide = true, global = true)]
    bench: bool,
}

#[derive(Subcommand)]
enum Study {
    /// The time of F4 by phase, on systems in msolve's format
    Phases { files: Vec<String> },
    /// The serial share of the work, on files among the systems
    Threads { files: Vec<String> },
    /// The rate of the inner loop
    Kernel,
    /// The wait from Ctrl-C, or a passed budget, to the next prompt
    Latency { word: Option<String> },
    /// The cost of checkpoints, and the part that shards cannot share
    Checkpoint { files: Vec<String> },
    /// The time for ten times the input
    Scaling,
}

/// The name of each problem that is to run, and what its race is given.
fn chosen(kind: &Kind, options: &Options) -> Vec<(String, String)> {
    let all: Vec<(String, String)> = match kind.problems {
        Problems::Code(pairs) => pairs.iter().map(|&(name, code)| (name.into(), code.into())).collect(),
        Problems::Files(path, names) => {
            names.split_whitespace().map(|name| (name.into(), path.replace('*', name))).collect()
        }
        Problems::Folder(folder) => {
            let entries = std::fs::read_dir(options.systems.join(folder)).into_iter().flatten().flatten();
            let mut names: Vec<String> = entries
                .filter_map(|entry| Some(entry.file_name().to_str()?.strip_suffix(".ms")?.into()))
                .collect();
            names.sort();
            names.into_iter().map(|name| (name.clone(), format!("{folder}/{name}.ms"))).collect()
        }
        Problems::Listed(list) => list(),
    };
    let is_chosen = |(index, (name, input)): &(usize, (String, String))| {
        let is_in_short_run = index % kind.every == 0 || kind.weak.contains(&&name[..]);
        (options.all || is_in_short_run)
            && format!("{}: {name}", kind.name).contains(&options.only)
            && (!matches!(kind.problems, Problems::Files(..)) || options.systems.join(input).is_file())
    };
    all.into_iter().enumerate().filter(is_chosen).map(|(_, problem)| problem).collect()
}

fn race(bench: &Bench, options: &Options) -> ExitCode {
    let mut all = Vec::new();
    for kind in KINDS {
        let (problems, peer) = (chosen(kind, options), kind.peer.name());
        if problems.is_empty() {
            continue;
        }
        if !kind.peer.is_installed() {
            println!("{peer} is not installed, so \"{}\" is left out.\n", kind.name);
            continue;
        }
        bench.limit.set(options.limit.unwrap_or(kind.limit));
        println!("| {} | gbs s | {peer} s | ratio | MiB |\n|---|--:|--:|--:|--:|", kind.name);
        let run = |(name, input): (String, String)| {
            let race = (kind.race)(bench, &input);
            println!("{}", report::row(&name, &race));
            (name, race)
        };
        all.push(Results { kind: kind.name, peer, races: problems.into_iter().map(run).collect() });
        println!();
    }
    print!("{}", report::summary(&all));
    if let Some(path) = &options.chart {
        std::fs::write(path, report::chart(&all)).expect("the chart can be written");
    }
    let mut races = all.iter().flat_map(|results| &results.races);
    if races.any(|(_, race)| report::fault(race).is_some()) { ExitCode::FAILURE } else { ExitCode::SUCCESS }
}

fn main() -> ExitCode {
    let options = Options::parse();
    let bench = Bench::new(options.systems.clone());
    match (options.task, &options.study) {
        (Some(index), _) => arithmetic::run_in_gbs(index, &options.inputs[0]),
        (_, Some(Study::Phases { files })) => phases::phases(files, bench.folder.path()),
        (_, Some(Study::Threads { files })) => threads::threads(&bench, files),
        (_, Some(Study::Kernel)) => phases::kernel(),
        (_, Some(Study::Latency { word })) => jobs::latency(word.as_deref().unwrap_or_default()),
        (_, Some(Study::Checkpoint { files })) => jobs::checkpoint(files, bench.folder.path()),
        (_, Some(Study::Scaling)) => jobs::scaling(bench.folder.path()),
        (None, None) => return race(&bench, &options),
    }
    ExitCode::SUCCESS
}
