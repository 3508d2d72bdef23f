//! Runs and times the programs of a race.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;
use wait4::Wait4;

pub const GBS: &str = env!("CARGO_BIN_EXE_gbs");
const BUILDERS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/race/problems.gbs");
/// Noise only ever adds time, so a process that is shorter than this counts as the best of three.
const SHORT: f64 = 0.3;
/// A peer that is timed by its own clock has so much longer to start, and to print its answer.
const GRACE: f64 = 2.0;

#[derive(Clone)]
pub struct Run {
    pub seconds: f64,
    pub mebibytes: f64,
    /// What the other side must give too. `None` if the run was stopped, or failed.
    pub answer: Option<String>,
    pub failed: bool,
}

/// The run of gbs, and that of its peer.
pub type Race = [Run; 2];

/// Makes an answer of the file that a program printed.
pub type Digest<'a> = &'a dyn Fn(&Path) -> String;

pub fn text(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_default().trim_end().into()
}

pub fn is_on_path(program: &str) -> bool {
    std::env::var_os("PATH")
        .is_some_and(|path| std::env::split_paths(&path).any(|folder| folder.join(program).is_file()))
}

/// One whole process, with its output sent to a file. The answer is empty.
pub fn measure(command: &mut Command, output: &Path) -> Run {
    command.stdin(Stdio::null()).stdout(File::create(output).expect("a temporary file"));
    let start = Instant::now();
    let used = command.spawn().and_then(|child| child.wait4()).expect("the program starts");
    let (seconds, mebibytes) =
        (start.elapsed().as_secs_f64(), used.rusage.maxrss as f64 / f64::from(1 << 20));
    Run {
        seconds,
        mebibytes,
        answer: used.status.success().then(String::new),
        failed: !used.status.success(),
    }
}

/// A run that failed or was stopped is never the faster.
pub fn faster(a: Run, b: Run) -> Run {
    if (b.answer.is_none(), b.seconds) < (a.answer.is_none(), a.seconds) { b } else { a }
}

pub struct Bench {
    pub folder: tempfile::TempDir,
    pub systems: PathBuf,
    /// The seconds after which a run is stopped.
    pub limit: Cell<f64>,
    /// Several kinds compare the same run.
    known: RefCell<HashMap<String, Run>>,
}

impl Bench {
    pub fn new(systems: PathBuf) -> Self {
        let folder = tempfile::tempdir().expect("a temporary folder");
        Self { folder, systems, limit: Cell::new(0.0), known: RefCell::default() }
    }

    pub fn output(&self) -> PathBuf {
        self.folder.path().join("output")
    }

    /// The last argument is a file with the script.
    pub fn once(&self, limit: f64, program: &[&str], script: &str) -> Run {
        let input = self.folder.path().join("script");
        fs::write(&input, script).expect("a temporary file");
        let mut command = Command::new("timeout");
        let run = measure(
            command.args(["-s", "KILL", &limit.to_string()]).args(program).arg(input),
            &self.output(),
        );
        Run { failed: run.failed && run.seconds < limit, seconds: run.seconds.min(limit), ..run }
    }

    /// Timed as a whole process.
    pub fn run(&self, program: &[&str], script: &str, digest: Digest<'_>) -> Run {
        let key = format!("{program:?} {script}");
        if let Some(known) = self.known.borrow().get(&key) {
            return known.clone();
        }
        let once = |_| self.once(self.limit.get(), program, script);
        let first = once(0);
        let mut run = (0..if first.seconds < SHORT { 2 } else { 0 }).map(once).fold(first, faster);
        run.answer = run.answer.map(|_| digest(&self.output()));
        self.known.borrow_mut().insert(key, run.clone());
        run
    }

    /// Timed by its own clock, which the script prints after `// `, in milliseconds.
    pub fn clocked(&self, program: &[&str], script: &str, digest: Digest<'_>) -> Run {
        let limit = self.limit.get();
        let run = self.once(limit + GRACE, program, script);
        let printed = text(&self.output());
        match printed.lines().find_map(|line| line.strip_prefix("// ")?.parse::<f64>().ok()) {
            Some(milliseconds) if milliseconds <= 1000.0 * limit => Run {
                seconds: milliseconds.max(1.0) / 1000.0,
                answer: run.answer.map(|_| digest(&self.output())),
                ..run
            },
            _ => Run { seconds: limit, answer: None, failed: run.seconds < limit, ..run },
        }
    }

    /// On one thread. The code may use `problems.gbs`, and `F` for GF(32003).
    pub fn gbs(&self, code: &str, digest: Digest<'_>) -> Run {
        self.run(&[GBS, "--threads", "1"], &with_builders(code), digest)
    }

    /// What gbs prints, when that is not what is timed. It is empty after an error.
    pub fn printed(&self, code: &str) -> String {
        self.once(120.0, &[GBS], &with_builders(code))
            .answer
            .map(|_| text(&self.output()))
            .unwrap_or_default()
    }

    /// The text of a file among the systems.
    pub fn file(&self, name: &str) -> String {
        text(&self.systems.join(name))
    }

    /// Code that gives the ideal in that file.
    pub fn reading(&self, name: &str) -> String {
        format!("read({:?})", fs::canonicalize(self.systems.join(name)).expect("the file exists"))
    }
}

fn with_builders(code: &str) -> String {
    format!("load {BUILDERS:?}; F = GF(32003); seed(3); J = []\n{code}")
}

/// What was printed after the clock.
pub fn after_clock(path: &Path) -> String {
    text(path).lines().filter(|line| !line.starts_with("//")).collect::<Vec<_>>().join("\n")
}
