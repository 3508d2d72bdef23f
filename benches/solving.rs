//! Races gbs in solving and decomposing, on one thread, and checks that the answers agree.
//!
//!     cargo bench --bench solving -- real|primes|radical FILE...
//!     cargo bench --bench solving -- factor
//!
//! `real` races msolve, and both are timed as whole processes. The others race Singular, which is
//! timed by its own clock around the operation alone.

mod common;

use clap::{Parser, ValueEnum};
use common::{GBS, Measured, System, Table, geometric_mean, is_on_path, measure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

#[derive(Parser)]
struct Options {
    race: Option<Race>,
    files: Vec<PathBuf>,
    /// Seconds after which a run is stopped
    #[arg(long, default_value_t = 10.0)]
    patience: f64,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Race {
    Real,
    Primes,
    Radical,
    /// Swinnerton-Dyer polynomials
    Factor,
}

struct Runner {
    folder: tempfile::TempDir,
}

impl Runner {
    fn output(&self) -> PathBuf {
        self.folder.path().join("output")
    }

    fn printed(&self) -> String {
        fs::read_to_string(self.output()).unwrap_or_default()
    }

    fn script(&self, patience: f64, program: &[&str], text: &str) -> Option<Measured> {
        let script = self.folder.path().join("script");
        fs::write(&script, text).ok()?;
        measure(
            Command::new("timeout").args(["-s", "KILL", &patience.to_string()]).args(program).arg(script),
            &self.output(),
        )
    }

    fn gbs(&self, patience: f64, code: &str) -> Option<Measured> {
        self.script(patience, &[GBS, "--threads", "1"], code)
    }

    /// The seconds that `timed` takes, if that is within the patience. `after` may take a second more.
    fn singular(&self, patience: f64, before: &str, timed: &str, after: &str) -> Option<f64> {
        let clocked = format!("int @t = rtimer; {timed} print(\"// \" + string(rtimer - @t));");
        self.script(
            patience + 1.0,
            &["Singular", "-q", "--no-rc"],
            &format!("system(\"--ticks-per-sec\", 1000); {before} {clocked} {after} quit;\n"),
        )?;
        let milliseconds =
            self.printed().lines().find_map(|line| line.strip_prefix("// ")?.parse::<f64>().ok())?;
        Some(milliseconds / 1000.0).filter(|&seconds| seconds <= patience)
    }
}

fn name(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

fn read(path: &Path) -> String {
    format!("read({:?})", fs::canonicalize(path).expect("the file exists"))
}

/// A system on which msolve is stopped stays out of the mean.
fn real(runner: &Runner, Options { files, patience, .. }: &Options) -> bool {
    println!(
        "| system | real solutions | gbs s | msolve s | ratio | MiB, gbs : msolve |\n|---|--:|--:|--:|--:|--:|"
    );
    let (mut ratios, mut all_agree) = (Vec::new(), true);
    for path in files {
        let ours = runner.gbs(*patience, &format!("real_solutions({}, digits: 40)", read(path)));
        let count = runner.printed().lines().count().saturating_sub(1);
        let text = fs::read_to_string(path).expect("the file exists");
        let theirs = runner.script(*patience, &["msolve", "-f"], &text);
        let (Some(ours), Some(theirs)) = (ours, theirs) else {
            let [ours, theirs] =
                [ours, theirs].map(|run| run.map_or("stopped".into(), |run| format!("{:.2}", run.seconds)));
            println!("| {} | {count} | {ours} | {theirs} | | |", name(path));
            continue;
        };
        // Each coordinate is an interval, which is a list without an inner one.
        let intervals = runner
            .printed()
            .split('[')
            .filter(|piece| piece.contains(']') && !piece.starts_with(']'))
            .count();
        let agrees = intervals == count * System::read(path).names.len();
        let (ratio, verdict) = (theirs.seconds / ours.seconds, if agrees { "" } else { " COUNTS DIFFER" });
        println!(
            "| {} | {count} | {:.2} | {:.2} | {ratio:.1} | {:.0} : {:.0} |{verdict}",
            name(path),
            ours.seconds,
            theirs.seconds,
            ours.mebibytes,
            theirs.mebibytes
        );
        ratios.push(ratio);
        all_agree &= agrees;
    }
    println!("| geometric mean | | | | **{:.1}** | |", geometric_mean(&ratios));
    all_agree
}

fn decompose(runner: &Runner, race: Race, options: &Options) -> bool {
    let (ours, theirs) = match race {
        Race::Primes => ("minimal_primes(I)", "list @l = minAssGTZ(@i);"),
        _ => ("[radical(I)]", "list @l = radical(@i);"),
    };
    let bases = "int @j; ideal @g; for (int @k = 1; @k <= size(@l); @k++) { @g = std(@l[@k]); for (@j = 1; @j <= size(@g); @j++) { print(@g[@j]); } }";
    let (mut finished, mut totals, mut all_agree) = ([0; 3], [0.0; 2], true);
    println!("| system | gbs s | Singular s |\n|---|--:|--:|");
    for path in &options.files {
        let system = System::read(path);
        let code = format!("I = {}; for P in {ours} {{ for g in groebner(P) {{ print(g) }} }}", read(path));
        let ours = runner
            .gbs(options.patience, &code)
            .map(|run| (run.seconds, system.fingerprint(&runner.output())));
        let before =
            format!("LIB \"primdec.lib\"; {} option(noredSB); option(noredTail);", system.for_singular("dp"));
        let theirs = runner.singular(
            options.patience,
            &before,
            theirs,
            &format!("option(redSB); option(redTail); {bases}"),
        );
        let times = [ours.as_ref().map(|(seconds, _)| *seconds), theirs];
        (0..2).for_each(|side| finished[side] += usize::from(times[side].is_some()));
        let mut verdict = "";
        if let (Some((ours, answer)), Some(theirs)) = (ours, theirs) {
            (finished[2], totals) = (finished[2] + 1, [totals[0] + ours, totals[1] + theirs]);
            // The unit ideal has no primes, where Singular lists itself.
            let mut expected = system.fingerprint(&runner.output());
            expected.retain(|&basis| !(answer.is_empty() && basis == (1, 1)));
            if answer != expected {
                (all_agree, verdict) = (false, " ANSWERS DIFFER");
            }
        }
        let [ours, theirs] =
            times.map(|time| time.map_or("stopped".into(), |seconds| format!("{seconds:.2}")));
        println!("| {} | {ours} | {theirs} |{verdict}", name(path));
    }
    let ([ours, theirs, both], count) = (finished, options.files.len());
    println!(
        "\nOf {count}, gbs finished {ours} and Singular {theirs}. On the {both} that both did: {:.1} s against {:.1} s.",
        totals[0], totals[1]
    );
    all_agree
}

fn factor(runner: &Runner) -> ExitCode {
    let mut table = Table::new("Swinnerton-Dyer polynomial", "Singular");
    for count in 6..=8 {
        let built = format!(
            "for p in [2, 3, 5, 7, 11, 13, 17, 19][1..{count}] {{ f = resultant(subs(f, [x], [x + y]), y^2 - p, y) }}"
        );
        runner.gbs(0.0, &format!("ring R = QQ[x, y]; f = x; {built}; f")).expect("gbs builds it");
        let f = runner.printed();
        let ours = runner
            .gbs(0.0, &format!("ring R = QQ[x]; f = {f}; len(factor(f).factors)"))
            .expect("gbs factors it");
        let irreducible = runner.printed().trim() == "1";
        let theirs = runner.singular(
            600.0,
            &format!("ring r = 0, x, dp; poly f = {f};"),
            "list l = factorize(f);",
            "size(l[1]) - 1;",
        );
        table.row(
            &format!("degree {}", 1 << count),
            ours.seconds,
            theirs.expect("Singular factors it"),
            irreducible && runner.printed().ends_with("\n1\n"),
        );
    }
    table.finish()
}

fn main() -> ExitCode {
    let (options, runner) =
        (Options::parse(), Runner { folder: tempfile::tempdir().expect("a temporary folder") });
    let all_agree = match options.race {
        Some(Race::Real) if is_on_path("msolve") => real(&runner, &options),
        Some(Race::Factor) if is_on_path("Singular") => return factor(&runner),
        Some(race @ (Race::Primes | Race::Radical)) if is_on_path("Singular") => {
            decompose(&runner, race, &options)
        }
        _ => {
            println!("This needs the name of a race, and its peer on PATH.");
            true
        }
    };
    if all_agree { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
