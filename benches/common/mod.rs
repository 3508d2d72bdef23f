//! What the benchmarks share: timing a process, and comparing answers.
#![allow(dead_code)]

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;
use wait4::Wait4;

pub const GBS: &str = env!("CARGO_BIN_EXE_gbs");

pub fn is_on_path(program: &str) -> bool {
    std::env::var_os("PATH")
        .is_some_and(|path| std::env::split_paths(&path).any(|folder| folder.join(program).is_file()))
}

/// One whole process.
#[derive(Clone, Copy)]
pub struct Measured {
    pub seconds: f64,
    pub mebibytes: f64,
}

/// Runs a command with its output sent to a file; `None` if it fails.
pub fn measure(command: &mut Command, output: &Path) -> Option<Measured> {
    command.stdin(Stdio::null()).stdout(File::create(output).ok()?);
    let start = Instant::now();
    let used = command.spawn().ok()?.wait4().ok()?;
    let seconds = start.elapsed().as_secs_f64();
    used.status
        .success()
        .then_some(Measured { seconds, mebibytes: used.rusage.maxrss as f64 / f64::from(1 << 20) })
}

/// The fastest of some runs, since noise only ever adds time.
pub fn best_of(runs: usize, command: &mut Command, output: &Path) -> Option<Measured> {
    let all: Vec<Measured> = (0..runs).map(|_| measure(command, output)).collect::<Option<_>>()?;
    all.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds))
}

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

/// The seconds that gbs takes for some code, after a `setup` that may use `problems.gbs`.
pub fn run_problem(setup: &str, code: &str, threads: &str, output: &Path) -> f64 {
    let builders = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/problems.gbs");
    let script = format!("load {builders:?}; F = GF(32003); seed(3); J = []; {setup}; {code}");
    measure(Command::new(GBS).args(["--threads", threads, "-e", &script]), output).expect("gbs runs").seconds
}

/// Prints a race against one peer as it goes.
pub struct Table {
    ratios: Vec<f64>,
    all_agree: bool,
}

impl Table {
    pub fn new(heading: &str, peer: &str) -> Self {
        println!("| {heading} | gbs s | {peer} s | ratio |\n|---|--:|--:|--:|");
        Self { ratios: Vec::new(), all_agree: true }
    }

    pub fn row(&mut self, name: &str, ours: f64, theirs: f64, agrees: bool) {
        let verdict = if agrees { "" } else { " ANSWERS DIFFER" };
        println!("| {name} | {ours:.2} | {theirs:.2} | {:.1} |{verdict}", theirs / ours);
        self.ratios.push(theirs / ours);
        self.all_agree &= agrees;
    }

    pub fn finish(self) -> ExitCode {
        println!("| geometric mean | | | **{:.1}** |", geometric_mean(&self.ratios));
        if self.all_agree { ExitCode::SUCCESS } else { ExitCode::FAILURE }
    }
}

/// A system in msolve's format.
pub struct System {
    pub names: Vec<String>,
    pub characteristic: u64,
    pub generators: String,
}

impl System {
    pub fn read(path: &Path) -> Self {
        let text = fs::read_to_string(path)
            .unwrap_or_else(|error| panic!("cannot read {}: {error}", path.display()));
        Self::parse(&text)
    }

    pub fn parse(text: &str) -> Self {
        let mut parts = text.splitn(3, '\n').map(str::trim);
        let mut next = || parts.next().expect("a system has variables, a characteristic and polynomials");
        let names = next().split(',').map(|name| name.trim().to_owned()).collect();
        Self { names, characteristic: next().parse().expect("a characteristic"), generators: next().into() }
    }

    /// Declares the ring and the ideal `@i` for Singular, under names that no variable has.
    pub fn for_singular(&self, order: &str) -> String {
        let (p, names, generators) = (self.characteristic, self.names.join(","), &self.generators);
        format!(
            "ring @r = {p}, ({names}), {order}; short = 0; option(redSB); option(redTail);\nideal @i = {generators};\n"
        )
    }

    /// For each polynomial in the file, its number of terms and its value, made monic, at a fixed
    /// point modulo a prime. Sorted, so that the order of a basis does not matter.
    pub fn fingerprint(&self, path: &Path) -> Vec<(usize, u64)> {
        let p = if self.characteristic == 0 { (1 << 61) - 1 } else { self.characteristic };
        let mul = |a: u64, b: u64| (u128::from(a) * u128::from(b) % u128::from(p)) as u64;
        let pow = |base: u64, exponent: u64| {
            let bits = (0..u64::BITS - exponent.leading_zeros()).rev();
            bits.fold(1, |power, bit| mul(mul(power, power), if exponent >> bit & 1 == 1 { base } else { 1 }))
        };
        let integer = |digits: &str| {
            digits.bytes().fold(0, |value, digit| (mul(value, 10) + u64::from(digit - b'0')) % p)
        };
        let point: HashMap<&str, u64> =
            self.names.iter().zip(1..).map(|(name, k)| (name.as_str(), pow(7919, k * k))).collect();
        let term = |text: &str| {
            let (mut coefficient, mut monomial) = (1, 1);
            for factor in text.trim_start_matches('-').split('*') {
                let (base, exponent) = factor.split_once('^').unwrap_or((factor, "1"));
                match (point.get(base), base.split_once('/')) {
                    (Some(&value), _) => {
                        monomial = mul(monomial, pow(value, exponent.parse().expect("an exponent")))
                    }
                    (None, Some((numerator, denominator))) => {
                        coefficient = mul(integer(numerator), pow(integer(denominator), p - 2))
                    }
                    (None, None) => coefficient = integer(base),
                }
            }
            (if text.starts_with('-') { (p - coefficient) % p } else { coefficient }, monomial)
        };
        let polynomial = |line: String| {
            let line = line.replace([' ', '[', ']', ',', ':'], "").replace('-', "+-");
            let terms: Vec<(u64, u64)> = line.split('+').filter(|text| !text.is_empty()).map(term).collect();
            let value =
                terms.iter().fold(0, |sum, &(coefficient, monomial)| (sum + mul(coefficient, monomial)) % p);
            (value != 0 || terms.len() > 1).then(|| (terms.len(), mul(value, pow(terms[0].0, p - 2))))
        };
        // A line at a time: the peak memory of this process is the least that a child can report.
        let lines =
            File::open(path).into_iter().flat_map(|file| BufReader::new(file).lines().map_while(Result::ok));
        let mut all: Vec<_> =
            lines.filter(|line| !line.starts_with(['#', '/'])).filter_map(polynomial).collect();
        all.sort_unstable();
        all
    }
}
