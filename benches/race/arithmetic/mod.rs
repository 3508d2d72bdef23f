//! Polynomial arithmetic beside python-flint.
//!
//! Both time the operation alone, by their own clocks. The memory is what it adds to the peak, and needs Linux.

mod tasks;

use crate::process::{Bench, Race, Run, faster, text};
use gbs::algebra::Context;
use gbs::{FileSystem, Session};
use num_bigint::{BigInt, Sign};
use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;
use std::time::Instant;
use tasks::{Inputs, Shape, TASKS, Task};

const HELPERS: &str = "variables = vars(R)
    fn rows(list, width) { [list[i * width + 1..(i + 1) * width] for i in 0..len(list) / width - 1] }
    fn numbers(f, width) { rows(coefficients(f), width) }
    fn sizes(list) { str(len(list)) + \" \" + str(sum([len(f) for f in list])) }
    fn total(f) { str(len(f)) + \" \" + str(sum(coefficients(f))) }";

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
pub fn run_in_gbs(index: usize, inputs: &Path) {
    let mut session =
        Session::with_context(FileSystem, Context::default().with_threads(1)).expect("a session");
    let mut run = |code: &str| {
        let evaluation = session.eval(code);
        assert!(evaluation.error.is_none(), "{:?}", evaluation.error);
        evaluation.to_string()
    };
    let Task { field, variables, setup, code, .. } = TASKS[index];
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

/// The name of each task, and its number.
pub fn problems() -> Vec<(String, String)> {
    let field = |task: &Task| {
        modulus(task).filter(|p| p.bits() > 15).map_or(task.field.into(), |p| format!("{} bits", p.bits()))
    };
    TASKS
        .iter()
        .enumerate()
        .map(|(index, task)| (format!("{}, {}", task.name, field(task)), index.to_string()))
        .collect()
}

/// Noise only ever adds time, so a short run is the best of two.
fn timed(bench: &Bench, task: &Task, program: &[&str]) -> Run {
    let once = || {
        let (run, printed) = (bench.once(bench.limit.get(), program, ""), text(&bench.output()));
        let parsed = || {
            let (usage, summary) = printed.split_once('\n')?;
            let ((seconds, mebibytes), (count, total)) = (usage.split_once(' ')?, summary.split_once(' ')?);
            let total = match (modulus(task), total.parse::<BigInt>()) {
                (Some(p), Ok(total)) => ((total % &p + &p) % p).to_string(),
                _ => total.into(),
            };
            let answer = Some(format!("{count} {total}"));
            Some(Run {
                seconds: seconds.parse().ok()?,
                mebibytes: mebibytes.parse().ok()?,
                answer,
                failed: false,
            })
        };
        parsed().unwrap_or(run)
    };
    let first = once();
    if first.seconds < 0.1 { faster(first, once()) } else { first }
}

pub fn race(bench: &Bench, index: &str) -> Race {
    let (task, inputs) =
        (&TASKS[index.parse::<usize>().expect("a number")], bench.folder.path().join("inputs.ms"));
    write_inputs(task, &inputs).expect("a temporary file");
    let (own, inputs) = (std::env::current_exe().expect("this program"), inputs.to_string_lossy());
    let flint = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/race/arithmetic/flint_side.py");
    [
        timed(bench, task, &[&own.to_string_lossy(), "--task", index, "--inputs", &inputs]),
        timed(bench, task, &["python3", flint, task.field, task.variables, &inputs, task.setup, task.code]),
    ]
}
