//! Races against Macaulay2, which is timed by its own clock around the operation alone.

use crate::process::{Bench, Race, Run, after_clock, text};

/// `setup` defines the ideals I and N of one ring.
fn timed(bench: &Bench, setup: &str, work: &str, shown: &str) -> Run {
    let [first, second] =
        ["I", "N"].map(|name| bench.printed(&format!("{setup}; export({name}, \"macaulay2\")")));
    let (_, generators) = second.split_once("I = ").expect("gbs exports an ideal");
    let script = format!(
        "{first}\nN = {generators}\nstart = cpuTime(); A = {work}; print(\"// \" | toString round(1000 * (cpuTime() - start)))\n{shown}\n"
    );
    bench.clocked(&["M2", "--script"], &script, &after_clock)
}

/// The tables must be the same text.
pub fn betti(bench: &Bench, setup: &str) -> Race {
    [
        bench.gbs(&format!("{setup}; betti(I)"), &text),
        timed(bench, &format!("{setup}; N = I"), "res I", "print betti A"),
    ]
}

/// The problem is `ext` or `tor`, an index, and the code. The sizes of minimal presentations are compared.
pub fn derived(bench: &Bench, problem: &str) -> Race {
    let [functor, index, setup] = problem.split(": ").collect::<Vec<_>>()[..] else { panic!("three parts") };
    let code =
        format!("{setup}; E = {functor}({index}, I, N); len(E); if len(E) > 0 {{ len(E[1]) }} else {{ 0 }}");
    let work = format!("{}{index}(R^1/I, R^1/N)", if functor == "ext" { "Ext^" } else { "Tor_" });
    [
        bench.gbs(&code, &text),
        timed(bench, setup, &work, "A = prune A; print numgens source presentation A; print numgens A"),
    ]
}
