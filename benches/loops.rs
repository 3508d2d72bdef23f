//! Small work done often, and plain polynomial work, against Singular: whole processes, best of three.
//!
//!     cargo bench --bench loops -- [FILE.ms...]
//!
//! For each file, `hilbert` on the leading ideal of its basis is raced too.

mod common;

use common::{GBS, System, best_of, is_on_path};
use std::fs;
use std::path::Path;
use std::process::Command;

struct Bench<'a> {
    folder: &'a Path,
}

impl Bench<'_> {
    /// The seconds that the code takes, and what it prints.
    fn gbs(&self, code: &str, runs: usize) -> (f64, String) {
        let output = self.folder.join("ours");
        let run =
            best_of(runs, Command::new(GBS).args(["--threads", "1", "-e", code]), &output).expect("gbs runs");
        (run.seconds, fs::read_to_string(output).expect("the output"))
    }

    /// Both programs must end by printing the same thing.
    fn race(&self, name: &str, ours: &str, theirs: &str, runs: usize) {
        let (seconds, printed) = self.gbs(ours, runs);
        let (script, output) = (self.folder.join("script"), self.folder.join("theirs"));
        fs::write(&script, format!("{theirs} quit;\n")).expect("a script");
        let mut command = Command::new("timeout");
        command.args(["-s", "KILL", "30", "Singular", "-q", "--no-rc"]).arg(script);
        match is_on_path("Singular").then(|| best_of(runs, &mut command, &output)).flatten() {
            Some(run) => {
                let answer = fs::read_to_string(output).expect("the output");
                assert_eq!(
                    printed.replace(' ', "").lines().last(),
                    answer.lines().last(),
                    "the answers differ on {name}"
                );
                println!("| {name} | {seconds:.2} | {:.2} | {:.1} |", run.seconds, run.seconds / seconds);
            }
            None => println!("| {name} | {seconds:.2} | no answer in 30 s | |"),
        }
    }

    fn loops(&self, field: &str, p: u32) {
        let ideals = [
            ("3 quadrics", "x^2+y*z-k, y^2+x*z-2, z^2+x*y-3"),
            (
                "3 dense quadrics",
                "x^2+3*x*y-y^2+2*x*z+5*y*z-z^2+x-k, 2*x^2-x*y+4*y^2+x*z-y*z+3*z^2+y-2, x^2+x*y+y^2-3*x*z+7*y*z+z^2+z+5",
            ),
            ("3 cubics", "x^2*y+y*z-k, y^2*z+x*z^2-2*x, z^3+x^2*z-3*y+z"),
        ];
        let singular =
            format!("ring r = {p}, (x,y,z), dp; short = 0; option(redSB); ideal g; poly f; int k;");
        for (name, generators) in ideals {
            self.race(
                &format!("10,000 bases of {name}, {field}"),
                &format!("ring R = {field}[x, y, z]; for k in 1..10000 {{ G = groebner(<{generators}>) }}; G[len(G)]"),
                &format!("{singular} for (k = 1; k <= 10000; k++) {{ g = std(ideal({generators})); }} g[size(g)] / leadcoef(g[size(g)]);"),
                3,
            );
        }
        let (generators, f) = (ideals[2].1.replace('k', "1"), "x^5*y^2+k*y^4*z^3+z^6+x");
        self.race(
            &format!("10,000 `reduce`, {field}"),
            &format!("ring R = {field}[x, y, z]; I = <{generators}>; for k in 1..10000 {{ f = reduce({f}, I) }}; f"),
            &format!("{singular} g = std(ideal({generators})); for (k = 1; k <= 10000; k++) {{ f = reduce({f}, g); }} f;"),
            3,
        );
    }

    fn hilbert(&self, path: &Path) {
        let leads = self.gbs(&format!("[lead_monomial(g) for g in groebner(read({path:?}))]"), 1).1;
        let system = System { generators: leads.replace([' ', '[', ']', '\n'], ""), ..System::read(path) };
        let file = self.folder.join("leads.ms");
        fs::write(
            &file,
            format!("{}\n{}\n{}", system.names.join(","), system.characteristic, system.generators),
        )
        .expect("a file");
        self.race(
            &format!("`hilbert` of the leads of {}", path.file_stem().unwrap_or_default().display()),
            &format!("lead_coefficient(hilbert(read({file:?})).numerator)"),
            &format!(
                "{} attrib(@i, \"isSB\", 1); intvec v = hilb(@i, 1); v[size(v) - 1];",
                system.for_singular("dp")
            ),
            1,
        );
    }

    fn large_polynomials(&self) {
        println!("\n| terms | expand, s | expand and print, s | read, s |\n|--:|--:|--:|--:|");
        for exponent in [23, 30, 39] {
            let (ring, power) = ("ring R = QQ[a, b, c, d, f]", format!("(a + b + c + d + f + 1)^{exponent}"));
            let (expand, terms) = self.gbs(&format!("{ring}; len({power})"), 1);
            let (print, text) = self.gbs(&format!("{ring}; {power}"), 1);
            let file = self.folder.join("large.ms");
            fs::write(&file, format!("a,b,c,d,f\n0\n{text}")).expect("a file");
            let (read, terms_read) = self.gbs(&format!("len(read({file:?})[1])"), 1);
            assert_eq!(terms, terms_read);
            println!("| {} | {expand:.2} | {print:.2} | {read:.2} |", terms.trim());
        }
    }
}

fn main() {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let bench = Bench { folder: folder.path() };
    println!("`gbs -e 1` takes {:.1} ms.\n", 1000.0 * bench.gbs("1", 20).0);
    println!("| work | gbs s | Singular s | ratio |\n|---|--:|--:|--:|");
    bench.loops("GF(32003)", 32003);
    bench.loops("QQ", 0);
    std::env::args()
        .skip(1)
        .filter(|argument| argument != "--bench")
        .for_each(|path| bench.hilbert(Path::new(&path)));
    bench.large_polynomials();
}
