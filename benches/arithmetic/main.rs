//! Polynomial arithmetic beside python-flint, and complex roots beside MPSolve too.
//!
//!     cargo bench --bench arithmetic -- [--only TEXT] [--threads N]
//!
//! gbs and FLINT time the operation alone, by their own clocks. MPSolve is timed as a whole process.
//! The memory is what the operation adds to the peak of the process, and needs Linux.

#[path = "../common/mod.rs"]
mod common;
mod tasks;

use clap::Parser;
use common::{geometric_mean, is_on_path, measure};
use gbs::algebra::Context;
use gbs::{FileSystem, Session};
use num_bigint::{BigInt, Sign};
use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::time::Instant;
use tasks::{Inputs, Shape, TASKS, Task};

#[derive(Parser)]
struct Options {
    /// Seconds for each run
    #[arg(long, default_value_t = 60)]
    limit: u32,
    /// Only the tasks whose names hold this
    #[arg(long, default_value = "")]
    only: String,
    /// Of gbs
    #[arg(long, default_value_t = 1)]
    threads: usize,
    /// Runs this task in gbs, on the inputs in the file
    #[arg(long, hide = true)]
    task: Option<usize>,
    #[arg(long, hide = true)]
    inputs: Option<PathBuf>,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

const HELPERS: &str = "variables = vars(R)
    fn rows(list, width) { [list[i * width + 1..(i + 1) * width] for i in 0..len(list) / width - 1] }
    fn numbers(f, width) { rows(coefficients(f), width) }
    fn sizes(list) { str(len(list)) + \" \" + str(sum([len(f) for f in list])) }
    fn total(f) { str(len(f)) + \" \" + str(sum(coefficients(f))) }";

struct Run {
    seconds: f64,
    mebibytes: f64,
    /// `None` if it passed the limit.
    summary: Option<String>,
}

fn dense_monomials(variables: usize, degree: u32) -> Vec<Vec<u32>> {
    if variables == 0 {
        return vec![Vec::new()];
    }
    let with = |power| {
        dense_monomials(variables - 1, degree - power).into_iter().map(move |m| [m, vec![power]].concat())
    };
    (0..=degree).rev().flat_map(with).collect()
}

/// In msolve's format, with a polynomial on each line. No coefficient is zero.
fn write_inputs(task: &Task, path: &Path) -> std::io::Result<()> {
    let (Inputs { count, shape, bits }, names) =
        (task.inputs, task.variables.split(", ").collect::<Vec<_>>());
    let (mut file, mut drawn) = (BufWriter::new(File::create(path)?), 0u64);
    let mut random = || {
        drawn += 1;
        xxhash_rust::xxh3::xxh3_64(&drawn.to_le_bytes())
    };
    writeln!(file, "{}\n{}", task.variables, modulus(task).unwrap_or_default())?;
    for _ in 0..count {
        let monomials = match shape {
            Shape::Dense(degree) => dense_monomials(names.len(), degree),
            Shape::Sparse(terms, most) => {
                let monomial = |_| names.iter().map(|_| random() as u32 % (most + 1)).collect();
                (0..terms).map(monomial).collect::<BTreeSet<_>>().into_iter().collect()
            }
        };
        for (index, m) in monomials.iter().enumerate() {
            let bytes: Vec<u8> = (0..bits.div_ceil(64)).flat_map(|_| random().to_le_bytes()).collect();
            let sign = if random() % 2 == 0 { Sign::Plus } else { Sign::Minus };
            let magnitude =
                (BigInt::from_bytes_le(Sign::Plus, &bytes) >> (8 * bytes.len() as u64 - bits)) + 1u8;
            write!(
                file,
                "{}{}",
                if index > 0 { " + " } else { "" },
                BigInt::from_biguint(sign, magnitude.into_parts().1)
            )?;
            names.iter().zip(m).try_for_each(|(name, power)| write!(file, "*{name}^{power}"))?;
        }
        writeln!(file, ",")?;
    }
    file.flush()
}

fn modulus(task: &Task) -> Option<BigInt> {
    task.field.strip_prefix("GF(")?.strip_suffix(')')?.parse().ok()
}

fn peak_mebibytes() -> f64 {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.split_whitespace().skip_while(|&word| word != "VmHWM:").nth(1);
    peak.and_then(|peak| peak.parse().ok()).unwrap_or(0.0) / 1024.0
}

/// Prints what `flint_side.py` does.
fn run_in_gbs(task: &Task, inputs: &Path, threads: usize) {
    let mut session =
        Session::with_context(FileSystem, Context::default().with_threads(threads)).expect("a session");
    let mut run = |code: &str| {
        let evaluation = session.eval(code);
        assert!(evaluation.error.is_none(), "{:?}", evaluation.error);
        evaluation.to_string()
    };
    let Task { field, variables, setup, code, .. } = task;
    run(&format!(
        "ring R = {field}[{variables}]; {HELPERS}\nentries = gens(read({inputs:?}, ring: R)); r = entries; {setup}"
    ));
    let (_, before, start) = (fs::write("/proc/self/clear_refs", "5"), peak_mebibytes(), Instant::now());
    run(&format!("answer = {code}"));
    println!("{} {}", start.elapsed().as_secs_f64(), peak_mebibytes() - before);
    let summary = match code.split('(').next() {
        Some("gcd") => "sizes([answer])",
        Some("factor") => "sizes([pair[1] for pair in answer.factors])",
        Some("minors") => "sizes(gens(answer))",
        Some("solve") => "sizes([R(1) for root in answer])",
        Some("divide") => "total(answer.remainder)",
        _ => "total(R(answer))",
    };
    print!("{}", run(&format!("print({summary})")));
}

struct Bench {
    options: Options,
    folder: tempfile::TempDir,
}

impl Bench {
    fn limited(&self, program: &Path) -> Command {
        let mut command = Command::new("timeout");
        command.args(["-s", "KILL", &self.options.limit.to_string()]).arg(program);
        command
    }

    /// Noise only ever adds time, so a short run is the best of two.
    fn run(&self, task: &Task, command: &mut Command) -> Run {
        let output = self.folder.path().join("output");
        let mut once = || {
            let text = measure(command, &output).and_then(|_| fs::read_to_string(&output).ok())?;
            let (usage, summary) = text.trim().split_once('\n')?;
            let (seconds, mebibytes) = usage.split_once(' ')?;
            let (count, total) = summary.split_once(' ')?;
            let total = match (modulus(task), total.parse::<BigInt>()) {
                (Some(p), Ok(total)) => ((total % &p + &p) % p).to_string(),
                _ => total.into(),
            };
            Some(Run {
                seconds: seconds.parse().ok()?,
                mebibytes: mebibytes.parse().ok()?,
                summary: Some(format!("{count} {total}")),
            })
        };
        let Some(first) = once() else {
            return Run { seconds: self.options.limit.into(), mebibytes: 0.0, summary: None };
        };
        (first.seconds < 0.3)
            .then(once)
            .flatten()
            .filter(|second| second.seconds < first.seconds)
            .unwrap_or(first)
    }

    /// The seconds that it takes to isolate the roots of the one input, and give 15 digits of each.
    fn mpsolve(&self, inputs: &Path) -> Option<f64> {
        let text = fs::read_to_string(inputs).ok()?;
        let mut coefficients: Vec<&str> =
            text.lines().nth(2)?.split(" + ").filter_map(|term| term.split('*').next()).collect();
        coefficients.reverse();
        let file = self.folder.path().join("input.pol");
        let header = format!("Monomial;\nReal;\nInteger;\nDense;\nDegree = {};", coefficients.len() - 1);
        fs::write(&file, format!("{header}\n{}\n", coefficients.join("\n"))).ok()?;
        let mut command = self.limited(Path::new("mpsolve"));
        Some(
            measure(command.args(["-j1", "-Ga", "-o15"]).arg(file), &self.folder.path().join("output"))?
                .seconds,
        )
    }

    fn race(&self) -> ExitCode {
        println!("| task | over | gbs s | FLINT s | ratio | MiB, gbs : FLINT |\n|---|---|--:|--:|--:|--:|");
        let (inputs, mut ratios, mut all_agree) = (self.folder.path().join("inputs.ms"), Vec::new(), true);
        let shown = |run: &Run| format!("{}{:.3}", if run.summary.is_some() { "" } else { ">" }, run.seconds);
        for (index, task) in
            TASKS.iter().enumerate().filter(|(_, task)| task.name.contains(&self.options.only))
        {
            let mut command = self.limited(&std::env::current_exe().expect("this program"));
            command.args([
                "--task",
                &index.to_string(),
                "--threads",
                &self.options.threads.to_string(),
                "--inputs",
            ]);
            write_inputs(task, &inputs).expect("a temporary file");
            let ours = self.run(task, command.arg(&inputs));
            let mut command = self.limited(Path::new("python3"));
            command.args([
                concat!(env!("CARGO_MANIFEST_DIR"), "/benches/arithmetic/flint_side.py"),
                task.field,
                task.variables,
            ]);
            let theirs = self.run(task, command.arg(&inputs).args([task.setup, task.code]));
            let agrees = ours.summary.is_none() || theirs.summary.is_none() || ours.summary == theirs.summary;
            let field = modulus(task)
                .filter(|p| p.bits() > 15)
                .map_or(task.field.into(), |p| format!("{} bits", p.bits()));
            println!(
                "| {} | {field} | {} | {} | {:.2} | {:.0} : {:.0} |{}",
                task.name,
                shown(&ours),
                shown(&theirs),
                theirs.seconds / ours.seconds,
                ours.mebibytes,
                theirs.mebibytes,
                if agrees { "" } else { " ANSWERS DIFFER" }
            );
            // A peer that was stopped gives no ratio.
            ratios.extend(theirs.summary.map(|_| theirs.seconds / ours.seconds));
            all_agree &= agrees;
            if task.name.starts_with("complex")
                && is_on_path("mpsolve")
                && let Some(seconds) = self.mpsolve(&inputs)
            {
                println!("| the same, beside MPSolve | | | {seconds:.3} | {:.2} | |", seconds / ours.seconds);
            }
        }
        println!("| geometric mean | | | | **{:.2}** | |", geometric_mean(&ratios));
        if all_agree { ExitCode::SUCCESS } else { ExitCode::FAILURE }
    }
}

fn main() -> ExitCode {
    let options = Options::parse();
    if let (Some(index), Some(inputs)) = (options.task, &options.inputs) {
        run_in_gbs(&TASKS[index], inputs, options.threads);
        return ExitCode::SUCCESS;
    }
    if !Command::new("python3")
        .args(["-c", "import flint"])
        .output()
        .is_ok_and(|output| output.status.success())
    {
        println!("This benchmark needs python-flint.");
        return ExitCode::SUCCESS;
    }
    Bench { options, folder: tempfile::tempdir().expect("a temporary folder") }.race()
}
