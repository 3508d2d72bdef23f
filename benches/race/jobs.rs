//! What long jobs rely on: the wait after Ctrl-C, the cost of checkpoints, and the time for ten times the input.

use crate::process::{GBS, measure};
use std::fs;
use std::path::Path;
use std::process::Command;

fn seconds(command: &mut Command, output: &Path) -> f64 {
    let run = measure(command, output);
    assert!(!run.failed, "gbs failed");
    run.seconds
}

/// Work of many seconds for each built-in and operator that can have it, after `SETUP`.
#[cfg(unix)]
const LONG: [&str; 87] = [
    "groebner(C)",
    "groebner(K)",
    "groebner(katsura(9), lex)",
    "groebner(katsura(8, ZZ))",
    "groebner(katsura(11, QQ(t)))",
    "groebner(katsura(9), certify: true)",
    "groebner(cyclic(9, GF(2^61 - 1)))",
    "groebner(cyclic(9, GF(2^255 - 19)))",
    "groebner(cyclic(9, GF(2^521 - 1)))",
    "groebner(cyclic(10, GF(2)))",
    "if true { ring S = GF(256)[v[1..15]]; groebner(<sum([a^random(0, 254) * u * w for u in vars(S) for w in vars(S)]) + k for k in vars(S)>) }",
    "if true { ring N = QQ[t] / <t^7 - t - 1>; ring S = N[v[1..9]]; groebner(<sum([t^random(0, 6) * u * w for u in vars(S) for w in vars(S)]) + k for k in vars(S)>) }",
    "if true { ring S = QQ(t[1..6])[v[1..6]]; groebner(<sum([t[random(1, 6)] * u * w for u in vars(S) for w in vars(S)]) + k for k in vars(S)>) }",
    "if true { ring S = QQ(t[1..6])[v[1..4]]; groebner_cases(<sum([t[random(1, 6)] * u * w for u in vars(S) for w in vars(S)]) + k for k in vars(S)>) }",
    "solve(katsura(14, GF(2^64 - 59)))",
    "is_groebner(C)",
    "is_proved(C)",
    "reduce(c, C)",
    "member(c, C)",
    "c in C",
    "C == C + <c>",
    "quotient(C, c)",
    "saturate(C, c)",
    "saturation_index(C, c)",
    "intersect(C, <c>)",
    "eliminate(C, [c])",
    "radical_member(c, C)",
    "dim(C)",
    "degree(katsura(13))",
    "hilbert(C)",
    "affine_hilbert(C, 3)",
    "basis(<x^200, y^200, z^200>)",
    "multiplication_table(<x^16 - y, y^16 - z, z^16 - x - 1>)",
    "triangulate(katsura(9))",
    "lift(c, gens(C))",
    "syzygies(gens(C))",
    "resolution(veronese(3, 3))",
    "betti(veronese(3, 4, P))",
    "minimal_generators(V^3)",
    "gjunter(V^3)",
    "short_generators(C)",
    "homogenize(extend(C, \"h\")(C), vars(extend(C, \"h\"))[1])",
    "contract(C, [c])",
    "relations(gens(C), ring_of(C))",
    "radical(C)",
    "minimal_primes(K)",
    "primary_decomposition(C)",
    "is_prime(K)",
    "solve(katsura(13))",
    "solve(katsura(9), certify: true)",
    "solve(katsura(9), digits: 10^5)",
    "real_solutions(noon(9))",
    "groebner(C, block([3, 7]))",
    "solve(<x^3 - 2, y, z>, digits: 10^6)",
    "real_solutions(K)",
    "parametrization(K)",
    "solve([random_dense(QQ, 20000)])",
    "solve([random_dense(GF(2^61 - 1), 50000) * random_dense(GF(2^61 - 1), 50000)])",
    "factor(x^55440 - 1)",
    "factor(random_dense(P, 20000))",
    "factor((f^8 + 1) * (f^8 + y))",
    "gcd(random_dense(GF(2^255 - 19), 50000), random_dense(GF(2^255 - 19), 50001))",
    "random_dense(GF(2^255 - 19), 10000)^100",
    "(1 + x + 3x^2)^50000",
    "(x^100 + y^99 * z + z^97 + x * y + x^7 * z^50 + y^13 + x^41 * y^3 + 1)^30",
    "det([[random(1, 10^40) for j in 1..200] for i in 1..200])",
    "det([[random(1, 9) * x^2 + random(1, 9) * y * z - i for j in 1..60] for i in 1..60])",
    "gcd(N + 1, N^2 // 7 + 2)",
    "resultant(f^2 + x, f^3 + y, z)",
    "is_prime(2^86243 - 1)",
    "det(M)",
    "minors(M, 6)",
    "f^40",
    "f^9 * f^9",
    "divide(x^(10^8), [x - y - 1])",
    "subs(f, [x], [f])",
    "3^(2^27)",
    "binomial(10^7, 5 * 10^6)",
    "str(N^5)",
    "print(N^5)",
    "sort([random(1, 10^9) for k in 1..10^7])",
    "[x + k for k in 1..10^7]",
    "plot(f2)",
    "milnor(x^40 + y^40 + z^40 + (x + 2y + 3z)^41)",
    "ext(5, V, V)",
    "tor(3, V, V)",
    "ring A = ring_of(C) / C",
];

#[cfg(unix)]
const SETUP: &str = "load benchmarks; load geometry; P = GF(32003); C = cyclic(10, P); c = vars(C)[1]; K = katsura(12); \
    fn random_dense(K, n) { ring S = K[t]; sum([random(1, 999) * t^k for k in 0..n]) }; \
    V = veronese(3, 3); ring R = QQ[x, y, z]; f = (x + 2y - z + 1)^12 - x; N = 3^(10^7); f2 = (x^2 + 3y - 1)^90 + (x - y^3)^60 - 1; \
    M = [[x^(i * j % 7) + y^(i + j) * z - i for j in 1..12] for i in 1..12]";

#[cfg(unix)]
pub fn latency(word: &str) {
    use std::time::{Duration, Instant};
    const MOMENTS: [f64; 3] = [0.3, 0.8, 1.5];
    println!("| work | longest wait, ms | times stopped, of {} |\n|---|--:|--:|", MOMENTS.len());
    for code in LONG.iter().filter(|code| code.contains(word)) {
        let mut command = Command::new(GBS);
        command
            .args(["-i", "-e", SETUP])
            .env("GBS_HISTORY", "/dev/null")
            .env("TERM", "xterm")
            .env("NO_COLOR", "1");
        let mut terminal = rexpect::session::spawn_command(command, Some(120_000)).expect("gbs starts");
        let mut exchange = |keys: &str, reply: &str| {
            terminal.send(keys).and_then(|_| terminal.flush()).expect("gbs listens");
            // In small steps, since the library's own wait is as long as what is to be measured.
            let mut seen = String::new();
            while !seen.ends_with(reply) {
                terminal
                    .try_read()
                    .map_or_else(|| std::thread::sleep(Duration::from_millis(1)), |next| seen.push(next));
            }
            seen
        };
        let (begins, prompts, mut waits) = ("\x1b[?2004l", "\x1b[?2004h", Vec::new());
        exchange("", prompts);
        for (index, moment) in MOMENTS.map(Duration::from_secs_f64).into_iter().enumerate() {
            let by_budget = index == 1;
            exchange(&format!(":timeout {}\r", if by_budget { moment.as_secs_f64() } else { 0.0 }), prompts);
            exchange(&format!("{code}\r"), begins);
            std::thread::sleep(moment);
            let start = Instant::now();
            let printed = exchange(if by_budget { "" } else { "\x03" }, prompts);
            if !printed.contains("interrupted") && !printed.contains("time budget") {
                break;
            }
            waits.push(start.elapsed().as_secs_f64() * 1e3);
        }
        println!("| `{code}` | {:.0} | {} |", waits.iter().copied().fold(0.0, f64::max), waits.len());
        drop(terminal.process_mut().kill(rexpect::process::Signal::SIGKILL));
    }
}

#[cfg(not(unix))]
pub fn latency(_: &str) {}

pub fn checkpoint(files: &[String], scratch: &Path) {
    const RUNS: usize = 3;
    println!(
        "| system | s | with checkpoints, s | cost | MiB written | resumed when all is done, s |\n|---|--:|--:|--:|--:|--:|"
    );
    for file in files {
        let (folder, output) = (scratch.join("checkpoint"), scratch.join("output"));
        let run = |keeps: bool| {
            let mut command = Command::new(GBS);
            command.args(["--threads", "1", "-e", &format!("G = groebner(read({file:?}))")]);
            if keeps {
                command.arg("--checkpoint").arg(&folder);
            }
            seconds(&mut command, &output)
        };
        // In turns, so that a slow spell of the machine hits both.
        let pair = |_| (drop(fs::remove_dir_all(&folder)), [run(false), run(true)]).1;
        let [plain, kept] = (0..RUNS)
            .map(pair)
            .fold([f64::MAX; 2], |best, next| [best[0].min(next[0]), best[1].min(next[1])]);
        let written = fs::read_dir(&folder)
            .into_iter()
            .flatten()
            .flatten()
            .flat_map(|problem| fs::read_dir(problem.path()))
            .flatten();
        let mebibytes =
            written.flatten().flat_map(|file| file.metadata()).map(|file| file.len()).sum::<u64>() >> 20;
        let (name, cost) =
            (Path::new(file).file_stem().unwrap_or_default().display(), 100.0 * (kept / plain - 1.0));
        println!("| {name} | {plain:.2} | {kept:.2} | {cost:.1}% | {mebibytes} | {:.2} |", run(true));
    }
}

pub fn scaling(scratch: &Path) {
    type Make = fn(usize) -> String;
    fn lines(count: usize, line: fn(usize) -> String) -> String {
        (1..=count).map(line).collect()
    }
    fn term(k: usize) -> String {
        format!("+ {k}*x^{}*y^{}\n", k % 1000, k / 1000)
    }
    fn equation(k: usize) -> String {
        format!("{k}*x^2 - y^{}", k % 50)
    }
    let inputs: [(&str, &str, Make); 10] = [
        ("statements", "gbs", |n| lines(n, |k| format!("v{k} = {k} + 1 # note\n"))),
        ("functions", "gbs", |n| lines(n, |k| format!("## Help.\nfn f{k}(a) {{ a + {k} }}; v = f{k}(1)\n"))),
        ("terms of a sum", "gbs", |n| format!("ring R = QQ[x, y]; f = (0 {})", lines(n, term))),
        ("appends to a list", "gbs", |n| {
            format!("v = []; for k in 1..{} {{ v = v + [k]; v[1] = k }}", 10 * n)
        }),
        ("terms for msolve", "ms", |n| format!("x,y\n0\n{}", lines(n, term))),
        ("terms in a plain list", "txt", |n| format!("x,\n{}", lines(n, term))),
        ("polynomials for Singular", "sing", |n| {
            format!(
                "ring r = 0, (x, y), dp; ideal i;\n{}",
                lines(n, |k| format!("poly f{k} = {}; i[{k}] = f{k};\n", equation(k)))
            )
        }),
        ("polynomials for Macaulay2", "m2", |n| {
            format!("R = QQ[x, y]\nI = ideal({}x)", lines(n, |k| equation(k) + ",\n"))
        }),
        ("polynomials for PHCpack", "phc", |n| format!("{n} 2\n{}", lines(n, |k| equation(k) + ";\n"))),
        ("polynomials in XML", "xml", |n| {
            format!(
                "<INTPS><vars>x,y</vars><basis>{}</basis></INTPS>",
                lines(n, |k| format!("<poly>{}</poly>\n", equation(k)))
            )
        }),
    ];
    println!("| input | 100,000, s | 1,000,000, s | ratio |\n|---|--:|--:|--:|");
    for (name, extension, make) in inputs {
        let path = scratch.join("input").with_extension(extension);
        let [small, large] = [(100_000, 3), (1_000_000, 1)].map(|(size, runs)| {
            fs::write(&path, make(size)).expect("a scratch file");
            let code =
                if extension == "gbs" { format!("load {path:?}") } else { format!("I = read({path:?})") };
            let run = |_| seconds(Command::new(GBS).args(["-e", &code]), &scratch.join("output"));
            (0..runs).map(run).fold(f64::MAX, f64::min)
        });
        println!("| {name} | {small:.2} | {large:.2} | {:.1} |", large / small);
    }
}
