//! Races on reduced grevlex bases and real solutions: against msolve, and against gbs itself.

use crate::process::{Bench, GBS, Race, Run, text};
use crate::system::System;

/// Over GF(p), msolve is fastest when it prints only the leading monomials, so both do that.
pub fn script(bench: &Bench, file: &str) -> String {
    let shown = if System::parse(&bench.file(file)).characteristic == 0 { "g" } else { "lead_monomial(g)" };
    format!("for g in groebner({}) {{ print({shown}) }}", bench.reading(file))
}

fn by_gbs(bench: &Bench, file: &str, flags: &[&str]) -> Run {
    let (system, code) = (System::parse(&bench.file(file)), script(bench, file));
    bench.run(&[&[GBS, "--threads"], flags].concat(), &code, &|path| system.fingerprint(path))
}

fn by_msolve(bench: &Bench, file: &str, threads: &str) -> Run {
    let system = System::parse(&bench.file(file));
    // It misreads long coefficients over GF(p), so gbs reduces them.
    let (flags, input) = match system.characteristic {
        0 => (&["-g", "2"][..], bench.file(file)),
        _ => (
            &["-g", "1", "-l", "44"][..],
            bench.printed(&format!("export({}, \"msolve\")", bench.reading(file))),
        ),
    };
    bench.run(&[&["msolve", "-t", threads], flags, &["-f"]].concat(), &(input + "\n"), &|path| {
        system.fingerprint(path)
    })
}

pub fn one_thread(bench: &Bench, file: &str) -> Race {
    [by_gbs(bench, file, &["1"]), by_msolve(bench, file, "1")]
}

pub fn two_threads(bench: &Bench, file: &str) -> Race {
    [by_gbs(bench, file, &["2"]), by_msolve(bench, file, "2")]
}

pub fn portable(bench: &Bench, file: &str) -> Race {
    [by_gbs(bench, file, &["1", "--kernel", "portable"]), by_msolve(bench, file, "1")]
}

pub fn avx2(bench: &Bench, file: &str) -> Race {
    [by_gbs(bench, file, &["1", "--kernel", "avx2"]), by_msolve(bench, file, "1")]
}

pub fn proof(bench: &Bench, ideal: &str) -> Race {
    ["true", "false"].map(|proves| bench.gbs(&format!("groebner({ideal}, certify: {proves})"), &text))
}

/// The problem is a prime, and an ideal over K. The baseline has 2^31 - 1.
pub fn wide_prime(bench: &Bench, problem: &str) -> Race {
    let (prime, ideal) = problem.split_once(": ").expect("a prime and an ideal");
    [prime, "2^31 - 1"].map(|p| bench.gbs(&format!("K = GF({p}); len(groebner({ideal}))"), &text))
}

/// The numbers of solutions are compared.
pub fn real_solutions(bench: &Bench, file: &str) -> Race {
    let (code, input) =
        (format!("real_solutions({}, digits: 40)", bench.reading(file)), bench.file(file) + "\n");
    let variables = System::parse(&input).names.len();
    // Each coordinate is an interval, which is a list without an inner one.
    let is_interval = |piece: &&str| piece.contains(']') && !piece.starts_with(']');
    [
        bench.run(&[GBS, "--threads", "1"], &code, &|path| text(path).lines().skip(1).count().to_string()),
        bench.run(&["msolve", "-f"], &input, &|path| {
            (text(path).split('[').filter(is_interval).count() / variables).to_string()
        }),
    ]
}
