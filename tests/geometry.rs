//! Local rings, gradings, modules and primes over the integers, through the command.

mod common;

use common::{fails, in_ring, is_installed, prints, warns, write};
use std::process::Command;
use tempfile::TempDir;

#[test]
fn local_rings_give_local_answers() {
    let local = |code: &str| format!("ring L = localize(R); {code}");
    for (code, expected) in [
        (
            "L; 1 + x^2 + x; lead_term(2x + y^2); coefficients(2x + 3y^2)",
            "localize(QQ[x, y, z]) | 1 + x + x^2 | 2*x | [2, 3]",
        ),
        ("groebner(<x - x^2, y^2 + z^3>); groebner(<y^2 + z^3>, lex)", "[x, y^2 + z^3] | [z^3 + y^2]"),
        (
            "I = <x - y^2, y^3, z + z^2>; basis(I); reduce(x + x^2 + y, I); multiplication_matrix(y, I)[2]",
            "[1, y, y^2] | y + y^2 | vector([1, 0, 0])",
        ),
        ("reduce(y + x^3, <x - x^2>); reduce(x - y, <x - y - z^2 + z^3>)", "y | z^2 - z^3"),
        (
            "saturate(<x*y*(1 + x)>, y); quotient(<x - x^2>, x); intersect(<x - x^2>, <y*(1 + z)>)",
            "<x> | <1> | <x*y>",
        ),
        (
            "eliminate(<x*(x - 1), y - x>, [x]); radical(<x^2*(y - 1)>); is_prime(<x*(x - 1)>)",
            "<y> | <x> | true",
        ),
        (
            "primary_decomposition(<x^2, x*y> * <z - 1>); radical_member(x, <x^2 - x^3>)",
            "[<x>, <y^2, x*y, x^2>] | true",
        ),
        (
            "factor(2x^2 - 2x); gcd(x^2 - x, x^3 - x); lcm(x^2 - x, y)",
            "{unit: -2 + 2*x, factors: [[x, 1]]} | x | x*y",
        ),
        (
            "len(minimal_generators(<x - x^2, y, x*y, x>)); [len(A) for A in resolution(<x - x^2, y, x*y>)]",
            "2 | [1, 2]",
        ),
        (
            "[is_homogeneous(<x + x^2>), is_homogeneous(<y + x^2>), is_groebner([x + y^2, x + z^2])]",
            "[true, false, false]",
        ),
        (
            "M = module([[x - x^2, 0], [0, y], [0, 1 + z]]); [x, 1] in M; dim(M); annihilator(M)",
            "true | 2 | <x>",
        ),
        ("ring A = L / <x*(x - 1), y*(x - 1)>; [x == 0, dim(A), degree(<z^2>)]", "[true, 1, 2]"),
        ("ring A = L / <x*y*(z - 1), x*z*(z - 1)>; [x*y == 0, dim(A)]", "[true, 2]"),
        ("ring T = localize(QQ[t]); kernel(ring_map(L, [t^2, t^3, t^4]))", "<y^2 - x*z, -z + x^2>"),
        (
            "is_proved(groebner(<x^2 + y^3, x*y, z>, certify: true)); degree(<x^100000 - x^100001, y - x, z>)",
            "true | 100000",
        ),
    ] {
        prints(&[(&local(code), expected)]);
    }
    prints(&[
        (
            "ring P = localize(R, [1, 0, 2]); P; lead_term(x^2 - 1); basis(<x^2*(x - 1)^2, y, z - 2>)",
            "localize(QQ[x, y, z], [1, 0, 2]) | -2 + 2*x | [1, x]",
        ),
        ("ring P = localize(QQ(a)[s, t], [a, 1/a]); degree(<s*t - 1, (s - a)^2*(s + 1)>)", "2"),
        (
            "milnor(y^2 - (x - 1)^3 + z^2, at: solve(<x - 1, y, z>)[1]); milnor(x); tjurina(1 + x^2 + y^2 + z^2)",
            "2 | 0 | 0",
        ),
        ("ring A = R / <y^2 - x^3>; C = tangent_cone(<z>); C; ring_of(C) == R", "<z, y^2> | true"),
    ]);
}

#[test]
fn what_has_no_local_meaning_is_an_error() {
    for call in [
        "solve(I)",
        "real_solutions(I)",
        "parametrization(I)",
        "triangulate(I)",
        "triangulate(I, factor: true)",
        "steps(I)",
        "steps(x, [y])",
        "divide(x, [y])",
        "spoly(x, y)",
        "plot(I)",
        "gjunter(I)",
        "homogenize(<x>, z)",
        "betti(I)",
        "export(I, \"sympy\")",
        "export(I, \"msolve\")",
        "export(I, \"magma\")",
        "ring G = L degrees [1, 2, 3]",
        "ring K = L / I; ring S = K[t]",
        "R(I) + I",
    ] {
        fails(&[(&format!("ring L = localize(R); I = <x - x^2, y, z>; {call}"), "localize(")]);
    }
    fails(&[
        ("ring L = localize(R); 1/(1 + x)", "only its polynomials"),
        ("ring L = localize(R); lift(x, [x - x^2])", "only its polynomials"),
        ("ring L = localize(R); inverse(matrix([[1 + x]]))", "only its polynomials"),
        ("ring L = localize(R); localize(L, [1, 0, 0])", "no other point"),
        ("ring L = localize(R); ring S = QQ[t]; ring_map(L, [t, t, t])", "units to units"),
        ("localize(R, [1, x, 0])", "constants"),
        ("localize(R, [1])", "3 coordinates"),
        ("localize(R / <x - 1>)", "does not satisfy"),
        ("ring L = localize(ZZ[t])", "needs a field"),
        ("milnor(x^2*y^2 + z^2)", "not isolated"),
    ]);
}

#[test]
fn the_library_has_the_numbers_in_its_names() {
    prints(&[
        (
            "load singularities; all([str(milnor(unimodal(name))) == name[2..len(name)] for name in unimodal_names()])",
            "true",
        ),
        (
            "load singularities; [milnor(unimodal(name)) - tjurina(unimodal(name)) for name in unimodal_names()] == [0, 0, 0] + [1 for k in 1..14]",
            "true",
        ),
        (
            "load singularities; [milnor(f) for f in [simple_a(7), simple_d(6), simple_e(6), simple_e(8), unimodal_t(3, 4, 5)]]",
            "[7, 6, 6, 8, 11]",
        ),
    ]);
}

#[test]
fn gradings_are_followed() {
    prints(&[
        (
            "ring G = R degrees [3, 4, 5] order lex; G; degree(x*y); monomials(G, 8)",
            "QQ[x, y, z] order lex degrees [3, 4, 5] | 7 | [x*z, y^2]",
        ),
        (
            "ring G = R degrees [2, 3, 1]; homogenize(<y^2 - x^3 - 1>, z); hilbert(<y + x>, 3)",
            "<z^6 + x^3 - y^2> | 2",
        ),
        (
            "ring G = R degrees [1, 2, 3]; minimal_generators(<x*y - z, y - x^2, z - x^3>); betti(<y - x^2, z>).regularity",
            "[-x^2 + y, x*y - z] | 3",
        ),
        (
            "ring G = R degrees [[1, 0], [-1, 1], [0, 1]]; hilbert(<x*y - z>, [0, 2]); hilbert(<y>).shift; degree(y^2)",
            "1 | [-1, 0] | [-2, 2]",
        ),
        ("degrees = 3; ring G = QQ[t] / <2degrees*t>; G", "QQ[t] / <6*t>"),
    ]);
    warns(&[("I = <x>; ring G = R degrees [2, 1, 1]; hilbert(I, 1)", "2", "the current ring has [2, 1, 1]")]);
    fails(&[
        ("ring G = R degrees [1, 2]", "2 degrees"),
        ("ring G = R degrees [1, 0, 1]", "positive"),
        ("ring G = R degrees [[1], [1, 0], [1]]", "one length"),
        ("ring G = R degrees [[1, 1], [-1, -1], [0, 1]]; hilbert(<x>)", "positive for each variable"),
        ("ring G = R degrees [[1, 0], [1, 0], [0, 1]]; hilbert(<x>, 2)", "2 components"),
        ("ring G = R degrees [[1, 0], [1, 0], [0, 1]]; hilbert(<x - z>)", "homogeneous"),
        ("ring G = R degrees [1, 1, 2]; homogenize(x + 1, z)", "no powers of z"),
        ("ring G = R degrees [1, 1, 2]; betti(<x - z>)", "homogeneous"),
    ]);
}

#[test]
fn modules_have_invariants_and_homology() {
    prints(&[
        (
            "E = ext(3, <x, y, z>, <>); E; hilbert(E).shift; betti(E).first_row; basis(E)",
            "module([[z], [y], [x]], degrees: [-3]) | -3 | -3 | [[1]]",
        ),
        (
            "hom(<x>, <>); hom(<>, <>); tensor(<x>, <x - 1>); ext(99999, <x>, <y>)",
            "module([], 0) | module([], 1) | module([], 0) | module([], 0)",
        ),
        ("hilbert(module([[x]], degrees: [-1])).polynomial; module([[x, y^2]]).degrees", "t + 2 | [1, 0]"),
        ("M = module([[x, 0], [y, x]]); quotient(M, module([[0, 1]])); <x> * M == x * M", "<x^2> | true"),
        (
            "ring A = R / <x*y>; resolution(<x>, 3); degree(ext(3, <x, y, z>, <x, y, z>))",
            "[[[x]], [[y]], [[x]]] | 4",
        ),
        ("ring Z = ZZ[t]; tor(1, <4>, <6>); annihilator(ext(2, <2, t>, <>))", "module([[2]]) | <2, t>"),
    ]);
    fails(&[
        ("ring A = R / <x*y>; resolution(<x>)", "a length"),
        ("basis(module([[x, y]]))", "no finite basis"),
        ("module([[x, y]], degrees: [0, 1])", "homogeneous"),
        ("ext(-1, <x>, <>)", "from 0"),
    ]);
}

#[test]
fn primes_are_found_over_the_integers() {
    prints(&[
        (
            "ring Z = ZZ[t]; [dim(<>), dim(<2t - 1>), dim(<4, t^2>), dim(<1>)]; minimal_primes(<t^2 + 1, 10>)",
            "[2, 1, 0, -1] | [<2, t + 1>, <5, t + 2>, <5, t + 3>]",
        ),
        ("ring Z = Zmod(12)[t]; minimal_primes(<>); radical(<>); dim(Z)", "[<2>, <3>] | <6> | 1"),
        // Neither needs the factors of the number.
        (
            "ring Z = ZZ[t]; n = (2^127 - 1)*(2^89 - 1); [is_prime(<n>), is_prime(<n*t - 1>), dim(<n*t>)]",
            "[false, true, 1]",
        ),
    ]);
}

/// Each with an ideal, and what Singular and Macaulay2 must find true of its export.
const EXPORTS: [(&str, &str, &str); 13] = [
    ("localize(R)", "lead(I[1]) == y", "leadTerm I_0 == y"),
    ("localize(R) order lex", "lead(I[1]) == y", "leadTerm I_0 == y"),
    ("localize(R) order grlex", "lead(I[1]) == y", "leadTerm I_0 == y"),
    ("localize(R) order weights([1, 3, 1])", "lead(I[1]) == x^2", "leadTerm I_0 == x^2"),
    (
        "localize(R) order matrix_order([[1, 3, 1], [0, 0, -1], [0, -1, 0]])",
        "lead(I[1]) == x^2",
        "leadTerm I_0 == x^2",
    ),
    ("localize(R) order block([1, 2])", "lead(I[1]) == y", "leadTerm I_0 == y"),
    ("localize(R) / <z^2 - z^3>", "dim(std(I)) == 1", "z^2 == 0"),
    ("localize((QQ[a] / <a^2 + 1>)[x, y, z])", "lead(I[1]) == y && a^2 == -1", "leadTerm I_0 == y"),
    ("localize(R, [1, -1, 0])", "", "length(R^1/(I + ideal(z, x^2 - 1))) == 1"),
    ("R degrees [1, 2, 3]", "homog(I) && deg(z) == 3", "isHomogeneous I and leadTerm(z + x^2) == x^2"),
    ("R degrees [1, 2, 3] order lex", "homog(I) && deg(z) == 3", "isHomogeneous I"),
    ("R degrees [1, 2, 3] order weights([1, 1, 2])", "homog(I) && deg(z) == 3", "isHomogeneous I"),
    ("R / <z^2> degrees [[1, 0], [2, 0], [0, 1]]", "multiDeg(y*z) == intvec(2, 1)", "degree(y*z) == {2, 1}"),
];

#[test]
fn local_rings_and_gradings_travel_to_other_systems_and_back() {
    let (folder, mut scripts) = (TempDir::new().unwrap(), [String::new(), String::new()]);
    for (ring, in_singular, in_macaulay2) in EXPORTS {
        let setup = format!("ring S = {ring}; I = <x^2 + y>");
        for (index, (extension, claim)) in
            [("sing", in_singular), ("m2", in_macaulay2)].into_iter().enumerate()
        {
            if claim.is_empty() {
                fails(&[(&format!("{setup}; export(I, \"singular\")"), "only at the origin")]);
                continue;
            }
            let path = write(&folder, &format!("a.{extension}"), "");
            let run = in_ring(&format!(
                "{setup}; write({path:?}, I); J = read({path:?}); T = ring_of(J); assert(J == I and degree(T(z*y)) == degree(z*y))
                 if \"local\" in str(S) {{ assert(str(T(x^2 + y + z^2 + x*y)) == str(x^2 + y + z^2 + x*y)) }}"
            ));
            assert_eq!(run.status, Some(0), "{ring} as {extension}: {}", run.err);
            let program = std::fs::read_to_string(path).unwrap();
            scripts[index] +=
                &[format!("{program}\n{claim};\n"), format!("{program}\nprint({claim})\n")][index];
        }
        let path = write(&folder, "a.gbs", "");
        prints(&[(
            &format!(
                "{setup}; write({path:?}, I); load {path:?}; str(ring_of(I)) == str(S) or \"/\" in str(S)"
            ),
            "true",
        )]);
    }
    let peers = [
        ("Singular", ["-q", "--no-warn"], "1\n".repeat(EXPORTS.len() - 1)),
        ("M2", ["--script", "b"], "true\n".repeat(EXPORTS.len())),
    ];
    for ((peer, flags, expected), script) in peers.into_iter().zip(scripts) {
        if is_installed(peer, &["--version"]) {
            let path = write(&folder, "b", script);
            let output = Command::new(peer)
                .args(flags)
                .args((peer != "M2").then_some(path))
                .current_dir(&folder)
                .stdin(std::process::Stdio::null())
                .output()
                .unwrap();
            let printed = String::from_utf8_lossy(&output.stdout).replace("Auf Wiedersehen.\n", "");
            assert_eq!(printed, expected, "{}", String::from_utf8_lossy(&output.stderr));
        }
    }
}
