//! Races gbs against Singular in one operation on systems in msolve's format, and checks the answers.
//!
//!     cargo bench --bench systems -- OPERATION FILE...
//!
//! gbs is timed as a whole process, on one thread, printing included. Singular is timed by its own
//! clock around the operation alone.

mod common;

use clap::{Parser, ValueEnum};
use common::{GBS, System, Table, is_on_path, measure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

#[derive(Parser)]
struct Options {
    operation: Option<Operation>,
    files: Vec<PathBuf>,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Operation {
    /// The reduced strong basis over ZZ
    Integers,
    Syzygies,
    /// The cofactors of the last element of the reduced basis
    Lift,
    /// The quotient by the first variable
    Quotient,
}

/// What each side does. Singular's last part prints what gbs's check then finds as the list `@`.
struct Plan {
    gbs: &'static str,
    singular: [&'static str; 3],
    check: &'static str,
}

impl Operation {
    fn plan(self) -> Plan {
        match self {
            Self::Integers => Plan {
                gbs: "ring _S = ZZ[NAMES]; _A = groebner(_S(_I))",
                singular: ["", "ideal @a = std(@i);", "string(lead(@a));"],
                check: "sort([lead_term(_g) for _g in _A]) == sort([_S(_g) for _g in @])",
            },
            // Singular's own generators run to a hundred megabytes, so these are only multiplied out.
            Self::Syzygies => Plan {
                gbs: "_A = gens(syzygies(_I))",
                singular: ["option(noredSB); option(noredTail);", "module @a = syz(@i);", ""],
                check: "len(_A) > 0 and <sum(matrix_product([_s], transpose([gens(_I)]))[1]) for _s in _A> == <>",
            },
            Self::Lift => Plan {
                gbs: "_G = groebner(_I); _A = lift(_G[len(_G)], _I)",
                singular: [
                    "ideal @g = std(@i); option(noredSB); option(noredTail);",
                    "matrix @a = lift(@i, @g[size(@g)]);",
                    "string(cleardenom(@g[size(@g)]));",
                ],
                check: "matrix_product([_A], transpose([gens(_I)])) == [[_g / lead_coefficient(_g) for _g in @]]",
            },
            Self::Quotient => Plan {
                gbs: "_A = gens(quotient(_I, vars(_I)[1]))",
                singular: [
                    "option(noredSB); option(noredTail);",
                    "ideal @a = quotient(@i, ideal(var(1)));",
                    "string(@a);",
                ],
                check: "ideal(_A) == ideal(@)",
            },
        }
    }
}

/// Both times, and whether the check holds.
fn race(operation: Operation, path: &Path, folder: &Path) -> Option<(f64, f64, bool)> {
    let (system, plan) = (System::read(path), operation.plan());
    let (script, output) = (folder.join("script"), folder.join("output"));
    let mut ring = system.for_singular("dp");
    if matches!(operation, Operation::Integers) {
        ring = ring.replacen("= 0,", "= integer,", 1);
    }
    let [before, timed, after] = plan.singular;
    let clocked = format!("int @t = rtimer; {timed} print(rtimer - @t);");
    fs::write(
        &script,
        format!("system(\"--ticks-per-sec\", 1000); {ring} {before} {clocked} {after} quit;\n"),
    )
    .ok()?;
    measure(Command::new("Singular").args(["-q", "--no-rc"]).arg(&script), &output)?;
    let printed = fs::read_to_string(&output).ok()?;
    let mut lines = printed.lines().filter(|line| !line.starts_with("//"));
    let (milliseconds, theirs): (f64, _) = (lines.next()?.trim().parse().ok()?, lines.next().unwrap_or(""));

    let gbs = |last: &str| {
        let code = plan.gbs.replace("NAMES", &system.names.join(", "));
        fs::write(&script, format!("_I = read({:?}); use _I; {code}\n{last}", fs::canonicalize(path).ok()?))
            .ok()?;
        measure(Command::new(GBS).args(["--threads", "1"]).arg(&script), &output)
    };
    let ours = gbs("_A")?.seconds;
    let agrees = gbs(&format!("assert({})", plan.check.replace('@', &format!("[{theirs}]")))).is_some();
    Some((ours, milliseconds / 1000.0, agrees))
}

fn main() -> ExitCode {
    let options = Options::parse();
    let (Some(operation), true) = (options.operation, is_on_path("Singular")) else {
        println!("This race needs an operation, files, and Singular on PATH.");
        return ExitCode::SUCCESS;
    };
    let (folder, mut table) =
        (tempfile::tempdir().expect("a temporary folder"), Table::new("system", "Singular"));
    for path in &options.files {
        let (ours, theirs, agrees) =
            race(operation, path, folder.path()).unwrap_or_else(|| panic!("no answer on {}", path.display()));
        table.row(&path.file_stem().unwrap_or_default().to_string_lossy(), ours, theirs, agrees);
    }
    table.finish()
}
