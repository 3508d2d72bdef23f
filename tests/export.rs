//! What gbs writes for other systems: read back by gbs, and by each system that is installed.

mod common;

use common::{fails, gbs, is_installed, output_of, prints, warns, write};
use std::process::Command;
use tempfile::TempDir;

const GENERATORS: &str =
    "v = vars(R); I = <v[1]^2*v[2] - 7*v[3] + 3, -v[2]^2 + 2^40*v[1], v[1]*v[3] - v[len(v)]^2>";

/// Each with a change to `I`, and whether it is over QQ or a small prime, in grevlex.
const RINGS: [(&str, &str, bool); 17] = [
    ("QQ[x, y, z]", "I = I + <v[1]^3/3 - v[2]^3*v[1]/5>", true),
    ("GF(32003)[α, alpha, x_1, x, я]", "", true),
    ("GF(101)[ideal, lambda, pi, N, E, M, o1, symbols, _t, order, R0, degree, x_1, a_b, f]", "", true),
    ("QQ[x, y, z] order lex", "", false),
    ("GF(7)[x, y, z] order grlex", "", false),
    ("GF(11)[x, y, z] order weights([1, 3, 0])", "", false),
    ("GF(11)[x, y, z] order block([1, 2])", "", false),
    ("GF(11)[x, y, z] order matrix_order([[1, 0, 2], [2, 0, 4], [-1, 1, 0], [0, 0, -1]])", "", false),
    ("QQ(a, b)[x, y, z]", "I = <x^2*a^2/3 - y/(a - b), x*y - b^2/2, 1/a*z>", false),
    ("(QQ[a] / <a^3 - 2>)[x, y, z]", "I = <x^2*a/3 - y/(a - 1), x*y - a^2/2, a*z + 1>", false),
    ("GF(16)[x, y, z]", "I = <a*x^2 - y/(a + 1), x*y - a^7, a*z + 1>", false),
    ("GF(125, \"w\")[x, y, z] order lex", "I = <w*x^2 - y/(w + 1), x*y - w^7, w*z + 1>", false),
    ("ZZ[x, y, z]", "I = <2x*y - z, 3y^2 + x, 12>", false),
    ("Zmod(12)[x, y, z]", "I = <2x*y - z, 3y^2 + x>", false),
    ("QQ[x, y, z] / <z^2 + 1>", "", false),
    ("QQ[x, y, z]", "I = <>", false),
    ("GF(2^31 - 1)[x, y, z]", "I = <(x + y + z + 1)^9>", true),
];

/// The coefficients and exponents of the basis, which renaming leaves as they are.
const SHAPE: &str = "fn shape(I) { [[[str(lead_coefficient(t)), [degree(t, v) for v in vars(I)]] for t in terms(g)] for g in groebner(I)] }";

#[track_caller]
fn run(code: &str) -> String {
    let run = gbs(&["-e", code]);
    assert_eq!((run.status, run.err.as_str()), (Some(0), ""), "{code}");
    run.out
}

fn declared(ring: &str, change: &str) -> String {
    format!("{SHAPE}; ring R = {ring}; {GENERATORS}; {change}\n")
}

#[test]
fn gbs_reads_what_it_writes() {
    let folder = TempDir::new().unwrap();
    for (ring, change, is_plain) in RINGS {
        let mut code = declared(ring, change);
        for extension in ["sing", "m2", "ms"].into_iter().filter(|extension| *extension != "ms" || is_plain) {
            let path = folder.path().join("ideal").with_extension(extension);
            // Macaulay2 has residues modulo 12 only as a quotient of the ring over ZZ.
            let same = if ring.starts_with("Zmod") && extension == "m2" {
                "R(J) == I"
            } else {
                "shape(J) == shape(I)"
            };
            code += &format!("write({path:?}, I); J = read({path:?}); assert({same})\n");
        }
        // These keep neither every order nor every name.
        for extension in ["magma", "py", "tex"].into_iter().filter(|_| is_plain && !ring.contains(['α', 'N']))
        {
            let path = folder.path().join("ideal").with_extension(extension);
            code += &format!("write({path:?}, I); assert(read({path:?}, ring: R) == I)\n");
        }
        let path = folder.path().join("ideal.gbs");
        let before = run(&format!("{code}write({path:?}, I); shape(I)"));
        assert_eq!(run(&format!("{SHAPE}; load {path:?}; shape(I)")), before);
    }
}

/// Has a peer compute the basis of each exported ideal. `basis_by` gets the program, and
/// gives the polynomials, one a line. They must be a basis of the ideal in the same order.
fn round_trip(format: &str, suits: fn(&str, bool) -> bool, basis_by: impl Fn(&TempDir, &str) -> String) {
    let folder = TempDir::new().unwrap();
    for (ring, change, _) in RINGS.into_iter().filter(|(ring, _, is_plain)| suits(ring, *is_plain)) {
        let program = run(&format!("{}export(I, \"{format}\")", declared(ring, change)));
        let basis = basis_by(&folder, &program);
        // The comment tells the names back; msolve's are in the same places.
        let mut back: Vec<(&str, &str)> =
            program.lines().next().unwrap().split_once("renamed: ").map_or(Vec::new(), |(_, list)| {
                list.split(", ").map(|pair| pair.split_once(" for ").unwrap()).collect()
            });
        if format == "msolve" {
            back.extend(
                program
                    .lines()
                    .next()
                    .unwrap()
                    .split(',')
                    .zip(ring.split(['[', ']']).nth(1).unwrap().split(", ")),
            );
        }
        let is_in_name = |c: char| c.is_alphanumeric() || c == '_';
        let characters: Vec<char> = basis.trim().replace('\n', ", ").chars().collect();
        let pieces = characters.chunk_by(|a, b| is_in_name(*a) == is_in_name(*b)).map(String::from_iter);
        let basis: String = pieces
            .map(|piece| back.iter().find(|(new, _)| *new == piece).map_or(piece, |(_, old)| old.to_string()))
            .collect();
        let check = format!(
            "fn check(given) {{ ring S = {ring}; G = S([{basis}]); assert(given == G); assert(is_groebner(given * 0 + G)) }}; check(I)"
        );
        run(&(declared(ring, change) + &check));
    }
}

#[test]
fn singular_reads_what_gbs_writes() {
    if is_installed("Singular", &["--version"]) {
        round_trip(
            "singular",
            |_, _| true,
            |folder, program| {
                let script = format!(
                    "{program}short = 0; ideal @g = std(I); for (int @k = 1; @k <= ncols(@g); @k++) {{ print(@g[@k]); }} quit;"
                );
                output_of(Command::new("Singular").args(["-q", &write(folder, "a.sing", script)]))
            },
        );
    }
}

#[test]
fn macaulay2_reads_what_gbs_writes() {
    if is_installed("M2", &["--version"]) {
        round_trip(
            "macaulay2",
            |_, _| true,
            |folder, program| {
                let script =
                    format!("{program}scan(first entries gens gb I, g -> stdio << toString g << endl)");
                output_of(Command::new("M2").args(["--script", &write(folder, "a.m2", script)]))
            },
        );
    }
}

#[test]
fn sympy_reads_what_gbs_writes() {
    if is_installed("python3", &["-c", "import sympy"]) {
        round_trip(
            "sympy",
            // Its algebraic numbers print as roots, which gbs does not read.
            |ring, _| !["Z", "(QQ[a]", "GF(16)", "GF(125"].iter().any(|start| ring.starts_with(start)),
            |folder, program| {
                let script = format!(
                    "{program}import sympy\nfor g in sympy.groebner(I, *gens, order=order, domain=domain).exprs: print(g)"
                );
                output_of(Command::new("python3").arg(write(folder, "a.py", script)))
            },
        );
    }
}

#[test]
fn msolve_reads_what_gbs_writes() {
    if is_installed("msolve", &["-h"]) {
        round_trip(
            "msolve",
            |_, is_plain| is_plain,
            |folder, program| {
                let printed = output_of(Command::new("msolve").args([
                    "-g",
                    "2",
                    "-f",
                    &write(folder, "a.ms", program),
                ]));
                printed.rsplit_once('[').unwrap().1.split(']').next().unwrap().replace(',', "")
            },
        );
    }
}

#[test]
fn singular_gets_the_rank_of_a_module() {
    if is_installed("Singular", &["--version"]) {
        let folder = TempDir::new().unwrap();
        for (module, printed) in
            [("[[x, 0, 0], [y, 1, 0]]", "3\n2\n"), ("[], 2", "2\n0\n"), ("[[0, x]]", "2\n1\n")]
        {
            let program = run(&format!("ring R = QQ[x, y]; export(module({module}), \"singular\")"));
            let script = write(&folder, "a.sing", program + "nrows(N); size(N); quit;");
            assert_eq!(output_of(Command::new("Singular").args(["-q", &script])), printed);
        }
    }
}

#[test]
fn what_the_target_would_misread_is_refused_or_mended() {
    fails(&[
        ("export(<x^65536 - y>, \"msolve\")", "16 bits"),
        ("export([x^40000*y^40000 - z], \"msolve\")", "16 bits"),
        ("ring S = ZZ[x]; export(<2x>, \"sympy\")", "not over ZZ"),
        ("ring S = Zmod(6)[x]; export(module([[2x]]), \"sympy\")", "not over Zmod(6)"),
        ("ring S = GF(536870923)(a)[x]; export(x, \"singular\")", "below 2^29"),
        ("ring S = GF(536870923)(a)[x]; export(x, \"macaulay2\")", "below 2^29"),
    ]);
    warns(&[
        ("len(export(<x^65535>, \"msolve\"))", "15", ""),
        ("ring S = ZZ[x]; \"[2*x]\" in export([2x], \"sympy\")", "true", "not over ZZ"),
        (
            "ring S = QQ[volume, sign, rays, complex]; \"[volume0, sign0, rays0, complex0\" in export(S, \"m2\")",
            "true",
            "",
        ),
    ]);
}

#[test]
fn the_ring_and_the_ideal_make_way_for_variables() {
    prints(&[(
        "ring S = QQ[I, R]; export(<I>, \"singular\")",
        "ring R0 = 0, (I, R), dp; | ideal I0 = ideal(I);",
    )]);
}

#[test]
fn magma_gets_its_own_syntax() {
    prints(&[
        (
            "export(<x^2/2, 1>, \"magma\")",
            "R<x, y, z> := PolynomialRing(Rationals(), 3, \"grevlex\"); | I := ideal<R | 1/2*x^2, R!(1)>;",
        ),
        (
            "ring S = GF(7)(t)[mod, b] order matrix_order([[1, 1], [0, -1]]); export(mod/t, \"magma\")",
            "// renamed: mod0 for mod | K<t> := FunctionField(GF(7), 1); | R<mod0, b> := PolynomialRing(K, 2, \"weight\", [1, 1, 1, 0]); | f := (1)/(t)*mod0;",
        ),
    ]);
    fails(&[
        ("ring S = ZZ[x]; export(<x>, \"msolve\")", "not over ZZ"),
        ("export({a: 1}, \"singular\")", "no form in Singular"),
        ("f = x; ring S = QQ[t]; export([f, t], \"sympy\")", "different rings"),
        ("export(x, \"maple\")", "it writes singular"),
    ]);
}

const AWKWARD: &str = r#""<b>&amp; \\input{x} $5 % \"q\" #1 ~^_ α я\n""#;

#[test]
fn json_is_one_value_a_line() {
    let code = format!(
        "ring R = QQ[x]; {AWKWARD}; [2^53, 2^53 + 1, -1/2, true]; <x^2 - 2>; solve(<x^2 + 2>, digits: 2)[2]"
    );
    let values: Vec<serde_json::Value> = gbs(&["--format", "json", "-e", &code])
        .out
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    let expected = serde_json::json!([
        "<b>&amp; \\input{x} $5 % \"q\" #1 ~^_ α я\n",
        [9007199254740992u64, "9007199254740993", "-1/2", true],
        {"ring": {"coefficients": "QQ", "variables": ["x"], "order": "grevlex", "relations": []}, "generators": ["x^2 - 2"]},
        {"x": {"re": 0.0, "im": 1.41}, "multiplicity": 1},
    ]);
    assert_eq!(serde_json::Value::from(values), expected);
}

#[test]
fn latex_keeps_text_as_text_and_compiles() {
    prints(&[
        (
            "ring S = QQ[α, x12, mass, y1, y_1]; export(<α^2*x12/2 - mass*y1*y_1>, \"latex\")",
            "\\langle \\frac{1}{2} \\alpha^{2} x_{12} - \\textit{mass} \\textit{y1} \\textit{y\\_1} \\rangle",
        ),
        ("export(\"\\\\x{$}%\", \"latex\")", "\\text{\\textbackslash{}x\\{\\$\\}\\%}"),
    ]);
    if is_installed("pdflatex", &["--version"]) {
        let folder = TempDir::new().unwrap();
        let values = format!(
            "[{AWKWARD}, R, <x*я>, jacobian([x*g1, x^2]), betti(<x, g1>), syzygies([x, g1]), factor(-x^2*(x + g1)), hilbert(<x^2>), matrix([[x, 1], [2, g1]]), sqrt(-2), dict([[x, 1]]), solve(<x^2 + 2, g1, я, a_b>)]"
        );
        for value in [&*values, "steps(<x^2 - g1*я, x*g1 - a_b/2>)", "steps(x^2*g1, [x - 1, g1])"] {
            run(&format!("ring R = QQ[x, g1, я, a_b]; write({:?}, {value})", folder.path().join("a.tex")));
            output_of(Command::new("pdflatex").args(["-halt-on-error", "a.tex"]).current_dir(&folder));
        }
    }
}

#[test]
fn svg_keeps_text_as_text() {
    for call in ["plot(x*y - 1", "staircase(<x^2, y^3>"] {
        let svg = run(&format!("ring R = QQ[x, y]; export({call}, title: {AWKWARD}), \"svg\")"));
        let document = roxmltree::Document::parse(&svg).unwrap();
        assert!(
            document
                .descendants()
                .any(|node| node.text() == Some("<b>&amp; \\input{x} $5 % \"q\" #1 ~^_ α я "))
        );
    }
}

#[test]
fn peers_read_matrices() {
    let folder = TempDir::new().unwrap();
    let peers: [(&str, &str, &[&str], &str, &str); 3] = [
        ("singular", "Singular", &["--version"], "-q", "short = 0; print(det(A) * A[1, 2]); quit;"),
        ("macaulay2", "M2", &["--version"], "--script", "stdio << toString(det(A) * A_(0, 1)) << endl"),
        ("sympy", "python3", &["-c", "import sympy"], "-B", "print((A.det() * A[0, 1]).expand())"),
    ];
    for (format, program, probe, flag, question) in peers {
        if is_installed(program, probe) {
            let declared =
                run(&format!("ring R = QQ[x, y]; export(matrix([[x, 1/2], [y^2, 3]]), {format:?})"));
            let answer =
                output_of(Command::new(program).args([flag, &write(&folder, "a", declared + question)]));
            prints(&[(&format!("3/2*x - 1/4*y^2 == {answer}"), "true")]);
        }
    }
}

#[test]
fn each_column_of_a_table_has_one_type() {
    let table = r#"[{a: "=1+1", b: -3, c: -x}, {a: "x,\"y", b: 1/2, d: true}]"#;
    prints(&[
        (&format!("export({table}, \"csv\")"), "a,b,c,d | '=1+1,-3.0,(-x), | \"x,\"\"y\",0.5,,true"),
        ("export(matrix([[1, 2], [3, 4]]), \"csv\")", "1,2 | 3,4"),
        (
            "export(solve(<x^3 - x^2 + 2x - 2, y, z>, digits: 2), \"csv\")",
            "x_re,x_im,y,z,multiplicity | 1.0,0.0,0,0,1 | 0.00,-1.41,0,0,1 | 0.00,1.41,0,0,1",
        ),
    ]);
    let json = run(&format!("ring R = QQ[x]; export({table}, \"json-table\")"));
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&json).unwrap(),
        serde_json::json!([
            {"a": "=1+1", "b": -3.0, "c": "-x", "d": null},
            {"a": "x,\"y", "b": 0.5, "c": null, "d": true},
        ])
    );
}
