//! Times each kind of field beside its baseline, on one thread.
//!
//!     cargo bench --bench fields -- wide FILE...         beside gbs at 31 bits; files in msolve's format
//!     cargo bench --bench fields -- binary OLDER_GBS     beside another build
//!     cargo bench --bench fields -- extensions           beside Singular's std and nfmodStd
//!     cargo bench --bench fields -- parameters FILE...   beside slimgb, and gbs with a last block of variables
//!     cargo bench --bench fields -- cases                beside Singular's grobcov.lib
//!
//! gbs is timed as a whole process, and Singular by its own clock around the call alone. A run that passes
//! the limit counts as that long, and is marked with `>`.

mod common;

use clap::{Parser, ValueEnum};
use common::{GBS, System, geometric_mean, measure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

#[derive(Parser)]
struct Options {
    part: Option<Part>,
    files: Vec<PathBuf>,
    /// Seconds for each run
    #[arg(long, default_value_t = 60)]
    limit: u32,
    /// Only the problems whose names hold this
    #[arg(long, default_value = "")]
    only: String,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    Wide,
    Binary,
    Extensions,
    Parameters,
    Cases,
}

const WIDE_PRIMES: [&str; 3] = [
    "2147483647",
    "18446744073709551557",
    "57896044618658097711785492504343953926634992332820282019728792003956564819949",
];

/// A field, and a system over it as `problems.gbs` builds it. The last minimal polynomial has the Galois group S7.
const EXTENSIONS: [(&str, &str); 11] = [
    ("GF(4)", "quadrics_over(K, 10)"),
    ("GF(256)", "quadrics_over(K, 9)"),
    ("GF(2^32)", "quadrics_over(K, 7)"),
    ("GF(49)", "twisted_katsura(K, 9)"),
    ("GF(3^6)", "quadrics_over(K, 9)"),
    ("GF(32003^3)", "twisted_katsura(K, 8)"),
    ("QQ[a] / <a^2 - 2>", "twisted_katsura(K, 7)"),
    ("QQ[a] / <a^2 + 1>", "twisted_cyclic(K, 6)"),
    ("QQ[a] / <a^3 - 2>", "quadrics_over(K, 5)"),
    ("QQ[a] / <a^4 + a^3 + a^2 + a + 1>", "twisted_katsura(K, 6)"),
    ("QQ[a] / <a^7 - a - 1>", "twisted_katsura(K, 6)"),
];

/// Parameters, variables and generators.
const CASES: [[&str; 4]; 5] = [
    [
        "robot arm",
        "r, z, l",
        "s1, c1, s2, c2",
        "c1^2 + s1^2 - 1, c2^2 + s2^2 - 1, c1 + l*(c1*c2 - s1*s2) - r, s1 + l*(s1*c2 + c1*s2) - z",
    ],
    ["linear system", "a, b, c", "x, y, z", "x + c*y + b*z + a, c*x + y + a*z + b, b*x + a*y + z + c"],
    [
        "singular conic",
        "a, b, c, d, e",
        "x, y",
        "x^2 + b*y^2 + 2*c*x*y + 2*d*x + 2*e*y + a, x + c*y + d, b*y + c*x + e",
    ],
    ["two curves", "a, b, c, d", "x, y", "a*x^2*y + b*x + y^3, a*x^2*y + b*x*y, y^2 + b*x^2*y + c*x*y + d"],
    ["quartic", "a, b, c, d", "x", "x^4 + a*x^3 + b*x^2 + c*x + d, 4*x^3 + 3*a*x^2 + 2*b*x + c"],
];

/// The seconds of a run, and what it printed. That is `None` if it passed the limit.
type Timed = (f64, Option<String>);

struct Bench {
    options: Options,
    folder: tempfile::TempDir,
    /// For each baseline, its time over that of gbs on each problem.
    ratios: Vec<Vec<f64>>,
    all_agree: bool,
}

impl Bench {
    fn run(&self, program: &Path, arguments: &[&str], script: &str) -> Timed {
        let (input, output) = (self.folder.path().join("script"), self.folder.path().join("output"));
        fs::write(&input, script).expect("a temporary file");
        let mut command = Command::new("timeout");
        command.args(["-s", "KILL", &self.options.limit.to_string()]).arg(program).args(arguments).arg(input);
        match measure(&mut command, &output) {
            Some(measured) => {
                (measured.seconds, fs::read_to_string(output).ok().map(|text| text.trim().into()))
            }
            None => (self.options.limit.into(), None),
        }
    }

    fn gbs(&self, program: &Path, code: &str) -> Timed {
        let builders = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/problems.gbs");
        let run = || self.run(program, &["--threads", "1"], &format!("load {builders:?}; seed(3)\n{code}"));
        let first = run();
        // Noise only ever adds time, and a short run is cheap to repeat.
        (0..if first.0 < 1.0 { 2 } else { 0 })
            .map(|_| run())
            .fold(first, |best, next| if next.0 < best.0 { next } else { best })
    }

    /// The call gives a basis, and what is printed is its size.
    fn singular(&self, setup: &str, call: &str) -> Timed {
        let script = format!(
            "system(\"--ticks-per-sec\", 1000); system(\"--cpus\", 1); {setup}\nint @t = rtimer; def @a = {call}; @t = rtimer - @t;
             string(@t) + \" \" + string(size(@a)); quit;"
        );
        let (seconds, printed) = self.run(Path::new("Singular"), &["-q", "--no-rc", "--no-warn"], &script);
        let parsed = printed.and_then(|text| {
            let (milliseconds, size) = text.lines().last()?.split_once(' ')?;
            Some((milliseconds.parse::<f64>().ok()?.max(1.0) / 1000.0, Some(size.into())))
        });
        parsed.unwrap_or((seconds, None))
    }

    fn heading(&mut self, baselines: &[&str]) {
        let columns: String = baselines.iter().map(|name| format!(" {name} s | ratio |")).collect();
        println!("| problem | gbs s |{columns}\n|---|--:|{}", "--:|--:|".repeat(baselines.len()));
        self.ratios = vec![Vec::new(); baselines.len()];
    }

    /// The first so many baselines must print what gbs does.
    fn row(&mut self, name: &str, ours: Timed, theirs: &[Timed], compared: usize) {
        let shown =
            |(seconds, printed): &Timed| format!("{}{seconds:.3}", if printed.is_some() { "" } else { ">" });
        let mut line = format!("| {name} | {} |", shown(&ours));
        for (other, ratios) in theirs.iter().zip(&mut self.ratios) {
            line += &format!(" {} | {:.1} |", shown(other), other.0 / ours.0);
            ratios.extend((ours.1.is_some() || other.1.is_some()).then_some(other.0 / ours.0));
        }
        let agrees =
            theirs[..compared].iter().all(|other| ours.1.is_none() || other.1.is_none() || other.1 == ours.1);
        self.all_agree &= agrees;
        println!("{line}{}", if agrees { "" } else { " ANSWERS DIFFER" });
    }

    fn files(&self) -> Vec<(String, String)> {
        let read = |path: &PathBuf| {
            (
                path.file_stem().unwrap_or_default().to_string_lossy().into(),
                fs::read_to_string(path).expect("the file is text"),
            )
        };
        self.options.files.iter().map(read).collect()
    }

    fn wide(&mut self) {
        self.heading(&["64 bits", "255 bits"]);
        let mut problems: Vec<(String, String)> = Vec::new();
        for (name, text) in self.files() {
            let System { names, generators, .. } = System::parse(&text);
            problems
                .push((name, format!("ring _R = K[{}]; len(groebner(<{generators}>))", names.join(", "))));
        }
        for code in [
            "groebner(katsura(10, K), lex)",
            "groebner(cyclic(7, K), lex)",
            "solve(katsura(11, K))",
            "solve(noon(6, K))",
        ] {
            problems.push((code.into(), format!("_ = {code}; 0")));
        }
        for (name, code) in
            problems.iter().filter(|(name, _)| name.contains(&self.options.only)).cloned().collect::<Vec<_>>()
        {
            let [ours, wide @ ..] =
                WIDE_PRIMES.map(|p| self.gbs(Path::new(GBS), &format!("K = GF({p}); {code}")));
            self.row(&name, ours, &wide, 2);
        }
    }

    fn binary(&mut self) {
        self.heading(&["other build"]);
        for n in [26, 28] {
            let code = format!("groebner(boolean_quadrics({n}))");
            let [ours, theirs] = [Path::new(GBS), self.options.files.first().expect("another build of gbs")]
                .map(|program| self.gbs(program, &code));
            self.row(&format!("{n} variables"), ours, &[theirs], 1);
        }
    }

    fn extensions(&mut self) {
        self.heading(&["Singular"]);
        for (field, system) in EXTENSIONS {
            let name = format!("{system}, K = {field}");
            if !name.contains(&self.options.only) {
                continue;
            }
            let declared =
                if field.starts_with("GF") { format!("K = {field}") } else { format!("ring K = {field}") };
            let ours = self.gbs(Path::new(GBS), &format!("{declared}; len(groebner({system}))"));
            let exported = self
                .gbs(Path::new(GBS), &format!("{declared}; export({system}, \"singular\")"))
                .1
                .expect("gbs exports");
            let setup = format!("LIB \"nfmodstd.lib\"; option(redSB);\n{exported}");
            let mut theirs = vec![self.singular(&setup, "std(I)")];
            theirs.extend(field.starts_with("QQ").then(|| self.singular(&setup, "nfmodStd(I)")));
            // Singular's tables of logarithms have a modulus of their own, which makes another system of the same kind.
            if let Some(size @ ..=65536) = self
                .gbs(Path::new(GBS), field.strip_prefix("GF").unwrap_or(""))
                .1
                .and_then(|size| size.parse::<u64>().ok())
            {
                let lines: Vec<&str> = exported.lines().filter(|line| !line.starts_with("minpoly")).collect();
                let rest =
                    lines.join("\n").split_once(',').map(|(_, rest)| rest.to_owned()).unwrap_or_default();
                theirs.push((
                    self.singular(&format!("option(redSB); ring R = ({size},{rest}"), "std(I)").0,
                    theirs[0].1.clone().or(ours.1.clone()),
                ));
            }
            theirs.sort_by(|a, b| a.0.total_cmp(&b.0));
            self.row(&name, ours, &theirs[..1], 1);
        }
    }

    fn parameters(&mut self) {
        self.heading(&["slimgb", "last block"]);
        for (name, text) in self.files() {
            let [names, parameters, generators] = text.splitn(3, '\n').collect::<Vec<_>>()[..] else {
                panic!("{name} is too short")
            };
            let ours = self.gbs(
                Path::new(GBS),
                &format!("ring _R = QQ({parameters})[{names}]; len(groebner(<{generators}>))"),
            );
            let slim = self.singular(
                &format!(
                    "option(redSB); ring @r = (0, {parameters}), ({names}), dp; ideal @i = {generators};"
                ),
                "slimgb(@i)",
            );
            let sizes = [names, parameters].map(|list| list.split(',').count());
            let block = self.gbs(Path::new(GBS), &format!("ring _R = QQ[{names}, {parameters}] order block({sizes:?}); len(groebner(<{generators}>))"));
            self.row(&name, ours, &[slim, block], 1);
        }
    }

    fn cases(&mut self) {
        self.heading(&["cgsdr", "grobcov"]);
        for [name, parameters, names, generators] in CASES {
            let ours = self.gbs(
                Path::new(GBS),
                &format!("ring R = QQ({parameters})[{names}]; len(groebner_cases(<{generators}>))"),
            );
            let setup = format!(
                "LIB \"grobcov.lib\"; ring @r = (0, {parameters}), ({names}), dp; ideal @i = {generators};"
            );
            let theirs = ["cgsdr(@i)", "grobcov(@i)"].map(|call| self.singular(&setup, call));
            self.row(name, ours, &theirs, 0);
        }
    }
}

fn main() -> ExitCode {
    let options = Options::parse();
    let Some(part) = options.part else {
        println!("This benchmark needs a part: wide, binary, extensions, parameters or cases.");
        return ExitCode::SUCCESS;
    };
    let mut bench = Bench {
        options,
        folder: tempfile::tempdir().expect("a temporary folder"),
        ratios: Vec::new(),
        all_agree: true,
    };
    match part {
        Part::Wide => bench.wide(),
        Part::Binary => bench.binary(),
        Part::Extensions => bench.extensions(),
        Part::Parameters => bench.parameters(),
        Part::Cases => bench.cases(),
    }
    let means: String =
        bench.ratios.iter().map(|ratios| format!(" | **{:.1}** |", geometric_mean(ratios))).collect();
    println!("| geometric mean | |{means}");
    if bench.all_agree { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
