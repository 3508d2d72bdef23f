//! Seeded random scripts, run by the real Singular and Macaulay2. gbs must read the same ideal `I`, in the
//! same ring and order, or refuse.
//!
//!     CASES=20000 cargo test --release --test foreign_scripts -- --nocapture
//!
//! `FIRST` is the first seed.
#![cfg(unix)]

mod common;

use common::{Seeded, gbs, is_installed, setting, write};
use std::process::{Command, Stdio};
use tempfile::TempDir;

/// For each letter, the texts that `§letter` may become, with ` ¦ ` between them. The first two hold no
/// deeper rule of the same letter. `§1` to `§3` are the variables of the script.
type Rules = &'static [(char, &'static str)];

const SINGULAR: Rules = &[
    ('Z', "§R\nint n = §d; int k = §d;\n§D\n§B\n§S\n§B\n§T"),
    ('R', "ring r = §C, (§V), §O; ¦ ring r = §C, (§V), §O; ¦ ring r = QQ[§V];"),
    ('C', "0 ¦ 0 ¦ 0 ¦ 32003 ¦ 7 ¦ (0, a) ¦ integer"),
    (
        'O',
        "dp ¦ lp ¦ Dp ¦ wp(2, 1, 3) ¦ Wp(1, 3, 1) ¦ (dp(1), lp) ¦ (lp, dp(2)) ¦ (dp, dp(1)) ¦ (c, dp(2)) ¦ (a(1, 3), lp) ¦ (lp(1), a(1, 5), Dp) ¦ M(1, 1, 1, 0, 0, 1, 0, 1, 0)",
    ),
    ('D', "poly f = §P; poly g = §P;\nideal I = §P, §P; ideal J = §P;"),
    ('B', "§A ¦ §A ¦ §A ¦ §Q ¦ §W ¦ §S"),
    ('d', "1 ¦ 2 ¦ 3"),
    ('v', "§1 ¦ §2 ¦ §3"),
    (
        'N',
        "§d ¦ 7 ¦ n ¦ k ¦ §N + §N ¦ §N - §N ¦ §N * §N ¦ §N / §N ¦ §N div §N ¦ §N % §N ¦ -§N ¦ (§N) ¦ §N^§d ¦ 65536",
    ),
    (
        'P',
        "§v ¦ §v*§v + §d ¦ §v ¦ §M ¦ §P + §P ¦ §P - §P ¦ §P*§P ¦ §P*(§N) ¦ §N*§v ¦ §P^§d ¦ §v**2 ¦ -§P ¦ (§P) ¦ (§P)/§d ¦ §P/2 ¦ §P / §N ¦ 2/3*§v ¦ §d/§d^2 ¦ var(§d) ¦ 4294967296",
    ),
    ('E', "§P ¦ f ¦ g ¦ §E + §P ¦ §E*§v ¦ I[1] ¦ I[2] ¦ J[size(J)] ¦ §E/§v ¦ diff(§E, §v) ¦ (§E)*§v/§v"),
    (
        'F',
        "§E, §E ¦ I, §E ¦ J ¦ I + J ¦ I*J ¦ I^2 ¦ I + §E ¦ §v*J ¦ std(§F) ¦ std(I) ¦ groebner(I, 10) ¦ ideal(§F) ¦ interred(I) ¦ lead(I) ¦ maxideal(§d) ¦ I[1..2] ¦ (§E, §E), §E ¦ I - J",
    ),
    (
        'A',
        "I = §F; ¦ f = §E; ¦ J = §F; ¦ g = §E; ¦ n = §N; ¦ k++; ¦ I[§d] = §E; ¦ f, g = §E, §E; ¦ (f, g) = (g, §E); ¦ I[1..2] = §E, §E; ¦ I += §E; ¦ ideal I = §F; ¦ poly f = §E; ¦ poly f, g = §E, §E; ¦ def e = §E; f = e; ¦ poly h(k) = §E; I = I, h(k); ¦ execute(\"I = J;\"); ¦ kill I; ideal I = §P; ¦ poly x1 = §P; ¦ setring r;",
    ),
    (
        'S',
        "§A ¦ §A ¦ §A ¦ §A ¦ §A ¦ §Q ¦ §Q ¦ if (§N > 2) { §A } ¦ if (n == 1) { §Q } else { §A } ¦ for (k = 1; k < 3; k++) { f = f*§v; } ¦ while (n < 3) { n = n + 1; I[n] = §P; } ¦ proc p() { §A }\np(); ¦ proc p(poly f) { f = f + 1; §A return(f); }\ng = p(g); ¦ proc p() { §A }\n§Q ¦ proc q() { §A }\nproc p() { q(); }\np(); ¦ proc p() { ideal I = §P; I = I + f; §Q }\np(); ¦ proc p() { ring t = 7, (§V), lp; ideal I = §P; export I; keepring t; }\np(); ¦ §W ¦ §W ¦ degBound = 1; ¦ if (n == 2) { §W }",
    ),
    (
        'W',
        "ring s = §C, (§V), §O;\n§D ¦ ring s = 0, (§V), ds;\n§D\nsetring r; ¦ ring s = 0, (§V), §O;\n§D\nI = imap(r, I); ¦ qring s = std(§1^3);\n§D ¦ def s = basering; ring t = 7, u, dp; setring s; ¦ §R\n§D ¦ ring s = (0, a), u, dp; minpoly = a2 + 1; setring r;",
    ),
    (
        'Q',
        "dim(std(I)); ¦ // I = 1;\nI; ¦ /* f = 1; */ f; ¦ option(redSB); ¦ string w = \"I = 1; }\"; ¦ list L = I, f; ¦ n == 2;",
    ),
    ('T', "I = I, f; ¦ I = §F; ¦ ideal I = f*g + n, §E; ¦ I = I + J;"),
];

const MACAULAY2: Rules = &[
    ('Z', "R = §R\nn = §d; k = §d\n§D\n§B\n§S\n§B\n§T"),
    ('R', "§C[§V] ¦ §C[§V, §O] ¦ (§C[§V])"),
    ('C', "QQ ¦ QQ ¦ QQ ¦ ZZ/101 ¦ (ZZ/7) ¦ ZZ ¦ (frac(QQ[a]))"),
    (
        'O',
        "MonomialOrder => Lex ¦ MonomialOrder => GLex ¦ MonomialOrder => Eliminate 2 ¦ MonomialOrder => {1, 2} ¦ Weights => {1, 2, 3} ¦ Weights => {1, 3}, MonomialOrder => Lex ¦ MonomialOrder => {Lex => 1, Weights => {1, 5}} ¦ Degrees => {2, 1, 3} ¦ Degrees => {2:1, 3}, MonomialOrder => {2, 1} ¦ Degrees => {1, 2, 3}, Weights => {1, 1} ¦ MonomialOrder => {GRevLex => {3, 1}, Lex => 1} ¦ MonomialOrder => {Weights => {0, 1, 1}, Lex} ¦ MonomialOrder => Lex => 2",
    ),
    ('D', "f = §v*(§P); g = §P + §v\nI = ideal(§P + §v, §P); J = ideal(§v*§P)"),
    ('B', "§A ¦ §A ¦ §A ¦ §Q ¦ §W ¦ §S"),
    ('d', "1 ¦ 2 ¦ 3"),
    ('v', "§1 ¦ §2 ¦ §3"),
    (
        'N',
        "§d ¦ 7 ¦ n ¦ k ¦ §N + §N ¦ §N - §N ¦ §N * §N ¦ §N / §d ¦ §N // §d ¦ §N % §d ¦ (-§N) ¦ - §N ¦ (§N) ¦ §N^§d ¦ 2^-1",
    ),
    (
        'P',
        "§v ¦ §v*§v + §d ¦ §v ¦ §P + §P ¦ §P - §P ¦ §P*§P ¦ §P*(§N) ¦ §N*§v ¦ §P^§d ¦ - §P ¦ (§P) ¦ (§P)/§d ¦ §P/2/3 ¦ 2/3*§v ¦ §v +\n §P ¦ sum {§P, §v}",
    ),
    (
        'E',
        "§P ¦ f ¦ g ¦ §E + §P ¦ §E*§v ¦ I_0 ¦ I_1 ¦ R_1 ¦ §v^2/§v ¦ §v**2 ¦ diff(§v, §E) ¦ {f, g}#1 ¦ product {f, §v}",
    ),
    (
        'F',
        "ideal(§E, §E) ¦ ideal f ¦ J ¦ I + J ¦ I*J ¦ I^2 ¦ I + §E ¦ §v*J ¦ ideal(§v)^2 ¦ ideal §P ¦ trim I ¦ ideal gens gb I ¦ ideal gens gb(I, DegreeLimit => 1) ¦ monomialIdeal(§E) ¦ ideal({f, g} + {§P, 1}) ¦ ideal({f} | {g}) ¦ ideal(2*{f, g}) ¦ ideal matrix {{f, g}, {§v, §P}} ¦ ideal vars R ¦ ideal(I, §E) ¦ I : §v ¦ sum {I, J} ¦ ideal sum {f, g} ¦ ideal(§1..§3)",
    ),
    (
        'A',
        "I = §F ¦ f = §E ¦ J = §F ¦ g = §E ¦ n = §N ¦ (f, g) = (§E, §E) ¦ f = g = §E ¦ J = (I = §F) ¦ g = 1 + (f = §E) ¦ h_1 = §E; I = I + ideal h_1 ¦ f := §E ¦ value \"I = J\" ¦ use R ¦ §1 = §2 + 1",
    ),
    (
        'S',
        "§A ¦ §A ¦ §A ¦ §A ¦ §A ¦ §Q ¦ §Q ¦ if §N > 2 then (§A) ¦ if n == 1\nthen (§Q) else\n(§A) ¦ for i from 1 to 2 do\n  f = f*§v ¦ for i to 1\ndo (§A) ¦ while n < 3 do (n = n + 1; §A) ¦ scan({1, 2}, i -> (§A)) ¦ p = () -> (§A)\np() ¦ p = () -> (§A)\n§Q ¦ q = i -> (§A); p = i -> q i\np 1 ¦ p = u -> (f := u; f^2)\ng = p g ¦ L = {i -> (§A)}\n(L#0) 1 ¦ p = A -> (T = A)\nS = §R\np R ¦ §W ¦ §W ¦ §W ¦ if n == 2 then (§W)",
    ),
    (
        'W',
        "S = §R; §G ¦ §R; §G ¦ S = §R; use R ¦ S = R/ideal(§1^3) ¦ R/ideal(§1^2) ¦ S = (§R)/(§1^3); §G ¦ S := R/ideal(§1^2) ¦ S = RR[u, w] ¦ S = R[u] ¦ S = §R; T = R ¦ S = §R; T = ring I ¦ K = frac R; use R ¦ S = §R; I = sub(I, S); §G ¦ S = newRing(R, MonomialOrder => Lex); §G",
    ),
    ('G', "f = §v; g = §v^2; J = ideal §v"),
    ('Q', "dim I ¦ -* I = 1 *- gens gb I ¦ w = \"I = 1\" ¦ n == 2 ¦ B = gb I ¦ w = ///f = 1///"),
    ('T', "I = I + ideal f ¦ I = §F ¦ I = ideal(f*g + n, §E) ¦ I = ideal(§v + §P)"),
];

struct Peer {
    rules: Rules,
    extension: &'static str,
    /// How a ring lists them, the three variables, and monomials that are written without `*`.
    variables: &'static [(&'static str, [&'static str; 3], &'static str)],
    /// For each script, what it printed about `I`.
    run: fn(&[String], &TempDir) -> Vec<String>,
}

fn expand(template: &str, peer: &Peer, variables: usize, depth: usize, seeded: &mut Seeded) -> String {
    let (mut parts, (listed, names, monomials)) = (template.split('§'), peer.variables[variables]);
    let mut text = parts.next().unwrap().to_owned();
    for part in parts {
        let choices: Vec<&str> = match part.chars().next().unwrap() {
            'V' => vec![listed],
            'M' => monomials.split(' ').collect(),
            digit @ '1'..='3' => vec![names[digit as usize - '1' as usize]],
            letter => peer.rules.iter().find(|(own, _)| *own == letter).unwrap().1.split(" ¦ ").collect(),
        };
        let is_deep = "NPEF".contains(&part[..1]) && seeded.below(5) < depth;
        let choice = choices[seeded.below(if is_deep { 2 } else { choices.len() })];
        text +=
            &expand(choice, peer, variables, depth + usize::from("NPEF".contains(&part[..1])) * 2, seeded);
        text += &part[1..];
    }
    text
}

/// Each peer prints these after `@@`, with `@` between them: the coefficients, the variables, the generators,
/// the relations, and a polynomial whose terms show the order.
fn run_singular(paths: &[String], _: &TempDir) -> Vec<String> {
    const REPORT: &str =
        "short = 0; string(\"@@\", charstr(basering), \"@\", varstr(basering), \"@\", string(I), \"@\",
        string(ideal(basering)), \"@\", string((var(1) + var(2) + var(3) + 1)^2)); quit;";
    let run = |path: &String| {
        let script = format!("{path}.judge");
        std::fs::write(&script, format!("{}\n{REPORT}", std::fs::read_to_string(path).unwrap())).unwrap();
        let output = Command::new("timeout")
            .args(["-s", "KILL", "3", "Singular", "-q", &script])
            .stdin(Stdio::null())
            .output();
        let printed = String::from_utf8_lossy(&output.unwrap().stdout).into_owned();
        if printed.contains("error occurred") { String::new() } else { printed }
    };
    paths.iter().map(run).collect()
}

/// Macaulay2 is slow to start, so each script runs in a fork of one process.
fn run_macaulay2(paths: &[String], folder: &TempDir) -> Vec<String> {
    let judge = format!(
        "report' = () -> (A' := ring I; P' := ambient A'; l' := v' -> demark(\",\", toString \\ v');
            if isPolynomialRing P' and isPolynomialRing A' === (P' === A') then print(\"@@\" | demark(\"@\", {{
                toString char A' | (if isField coefficientRing A' then \"\" else \"ZZ\"), l' gens A', l' I_*, l' (ideal A')_*,
                toString((sum gens P' + 1)^2)}})));
        scan({{{}}}, path' -> (stdio << \"@next\" << endl << flush; child' := fork();
            if child' == 0 then (try (load path'; report'()); stdio << flush; run(\"kill -9 \" | toString processID()))
            else wait child'))",
        paths.iter().map(|path| format!("{path:?}")).collect::<Vec<_>>().join(", ")
    );
    let limited = ["-c", "ulimit -t 6; exec M2 --script \"$0\"", &write(folder, "judge.m2", judge)];
    let output = Command::new("sh").args(limited).stdin(Stdio::null()).output();
    String::from_utf8_lossy(&output.unwrap().stdout).split("@next\n").skip(1).map(String::from).collect()
}

/// The script for gbs that holds what it reads against the peer's report.
fn comparison(path: &str, report: &str) -> Option<String> {
    let line = report.lines().find_map(|line| line.strip_prefix("@@"))?;
    let [field, names, generators, relations, probe] = line.split('@').collect::<Vec<_>>()[..] else {
        return None;
    };
    let mut names: Vec<(usize, &str)> = names.split(',').enumerate().collect();
    names.sort_by_key(|(_, name)| std::cmp::Reverse(name.len()));
    let renamed = |text: &str| {
        names
            .iter()
            .fold(text.to_owned(), |text, (index, name)| text.replace(name, &format!("V[{}]", index + 1)))
    };
    let field = match field.trim_start_matches("ZZ/").trim_end_matches("(a)").trim_end_matches(",a") {
        "ZZ" | "0ZZ" => "ZZ".into(),
        "QQ" | "0" => "QQ".into(),
        prime => format!("GF({prime})"),
    };
    Some(format!(
        "I = read({path:?}, name: \"I\"); print(\"read\"); use ambient(ring_of(I)); V = vars(ambient(I))
         assert(len(V) == {}); assert(str(ring_of(I))[1..{}] == \"{field}\")
         assert(ambient(I * 0) == <{relations}>); assert(ambient(I) == <{relations}> + <{}>)
         assert(terms((sum(V) + 1)^2) == [{}])",
        names.len(),
        field.len(),
        renamed(generators),
        renamed(probe).replace('+', ", "),
        relations = renamed(relations),
    ))
}

fn compare_with(peer: &Peer, usual_cases: u64) {
    let (first, cases, folder) =
        (setting("FIRST", 0), setting("CASES", usual_cases), TempDir::new().unwrap());
    let script = |seed: u64| expand("§Z\n", peer, seed as usize % peer.variables.len(), 0, &mut Seeded(seed));
    let paths: Vec<String> = (first..first + cases)
        .map(|seed| write(&folder, &format!("{seed}.{}", peer.extension), script(seed)))
        .collect();
    let (reports, [mut agreed, mut refused, mut differed]) =
        (paths.chunks(200).flat_map(|some| (peer.run)(some, &folder)).collect::<Vec<_>>(), [0; 3]);
    assert_eq!(reports.len(), paths.len());
    for ((seed, path), report) in (first..).zip(&paths).zip(&reports) {
        let Some(code) = comparison(path, report) else { continue };
        match gbs(&["--timeout", "5", "-e", &code]) {
            run if run.status == Some(0) => agreed += 1,
            run if run.status == Some(1) && run.out.is_empty() && run.err.contains(&format!("{path}:")) => {
                refused += 1;
                println!(
                    "seed {seed} is refused: {}",
                    run.err.lines().take(3).step_by(2).collect::<String>()
                );
            }

            run if run.status == Some(3) && !run.out.is_empty() => {}
            run => {
                differed += 1;
                println!("seed {seed} differs:\n{}\n{report}\n{}", script(seed), run.err);
            }
        }
    }
    println!(
        "{agreed} agreed, {refused} refused, {differed} differed, {} had no verdict",
        cases - agreed - refused - differed
    );
    assert!(differed == 0 && agreed >= cases / 5 && refused >= cases / 20);
}

#[test]
fn singular_has_the_ideal_that_gbs_reads() {
    let variables = &[
        ("x, y, z", ["x", "y", "z"], "x2y 2x 3xy2 1/2z xz 2/3y2"),
        ("x(1..3)", ["x(1)", "x(2)", "x(3)"], "x(k) 5"),
        ("x, x(1), x(2)", ["x", "x(1)", "x(2)"], "x2 x1 2x2"),
        ("x2, x(2), y", ["x2", "x(2)", "y"], "y2 3y"),
    ];
    if is_installed("timeout", &["5", "Singular", "--version"]) {
        compare_with(&Peer { rules: SINGULAR, extension: "sing", variables, run: run_singular }, 400);
    }
}

#[test]
fn macaulay2_has_the_ideal_that_gbs_reads() {
    let variables = &[
        ("x, y, z", ["x", "y", "z"], ""),
        ("x_1..x_3", ["x_1", "x_2", "x_3"], ""),
        ("vars(23..25)", ["x", "y", "z"], ""),
    ];
    if is_installed("M2", &["--version"]) {
        compare_with(&Peer { rules: MACAULAY2, extension: "m2", variables, run: run_macaulay2 }, 300);
    }
}
