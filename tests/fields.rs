//! Wide primes, GF(q), number fields and parameters, as users meet them.

mod common;

use common::{fails, gbs, prints, write};
use tempfile::TempDir;

/// Users' data depends on these, so they must never change.
#[test]
fn each_prime_power_keeps_its_modulus() {
    for (size, modulus) in [
        ("4", "a^2 + a + 1"),
        ("9", "a^2 + a - 1"),
        ("256", "a^8 + a^4 + a^3 + a^2 + 1"),
        ("3^5", "a^5 + a^3 + a + 1"),
        ("2^128", "a^128 + a^7 + a^2 + a + 1"),
        ("32003^3", "a^3 + 2*a - 2"),
        ("(2^64 - 2^32 + 1)^2", "a^2 + 3*a + 7"),
    ] {
        let run = gbs(&["-e", &format!("ring R = GF({size})[x]; R")]);
        assert!(run.out.contains(&format!("<{modulus}>")), "{size}: {run:?}");
    }
    prints(&[("ring F = GF(49, \"w\")[x]; [k for k in 1..48 if w^k == 1]", "[48]")]);
}

#[test]
fn what_gives_no_field_is_refused() {
    fails(&[
        ("GF(6)", "prime"),
        ("ring K = QQ[a] / <a^2 - 1>; ring S = K[x]", "zero divisor"),
        ("ring K = QQ[a] / <a^2>; ring S = K[x]", "zero divisor"),
        ("ring K = GF(5)[a] / <a^2 + 1>; ring S = K[x]", "zero divisor"),
        ("ring K = QQ[a, b] / <a^2 - 2, b^2 - 8>; ring S = K[x]", "zero divisor"),
        ("ring K = QQ[a, b] / <a*b - 1>; ring S = K[x]", "no inverse"),
        ("ring S = GF(4)[a]", "twice"),
        ("ring S = GF(4)[x]; x / (a^2 + a + 1)", "division by zero"),
        ("ring S = QQ(a, b)[x]; subs(x / (a - b), [a, b], [1, 1])", "denominator"),
        ("ring S = QQ(a)[x]; groebner_cases(<x / a - 1>)", "no value where a is 0"),
        ("groebner_cases(<x>)", "parameters"),
    ]);
}

#[test]
fn elements_of_extensions_print_as_they_are_typed() {
    prints(&[
        (
            "ring K = QQ[a] / <a^2 - 2>; ring S = K[x]; [1 / (a + 1), (1 - a) * x + a + 1]",
            "[a - 1, -(a - 1)*x + (a + 1)]",
        ),
        ("ring S = GF(4)[x]; [s.x for s in solve(<x^4 - x>)]", "[0, 1, a, a + 1]"),
    ]);
}

#[test]
fn conditions_print_as_products() {
    let run = gbs(&["-e", "ring R = QQ(a, b)[x]; groebner_cases(<(a^2*b - b) * x - 1>)"]);
    assert!(run.out.contains("b*(a - 1)*(a + 1)"), "{run:?}");
}

/// Large enough for the block method of Wiedemann, which proof does without.
#[test]
fn many_solutions_over_a_finite_field_are_those_of_the_lex_basis() {
    for field in [
        "GF(13)",
        "GF(251)",
        "GF(32003)",
        "GF(2^31 - 1)",
        "GF(2^64 - 59)",
        "GF(2^255 - 19)",
        "GF(256)",
        "GF(49)",
    ] {
        for seed in ["1", "2"] {
            // The point P is a solution, and the square makes every solution double.
            let code = format!(
                "ring R = {field}[x, y, z]; P = [random(0, 9) for v in vars(R)]
                 fn form() {{ f = sum([random(1, 9) * lead_monomial(t) for t in terms((1 + x + y + z)^7)]) + x^6 - y^5 + z^4; f - subs(f, vars(R), P) }}
                 I = <form(), form(), (x^2 + y*z - P[1]^2 - P[2]*P[3])^2>
                 S = solve(I); assert(degree(I) > 150 and S == solve(ideal(gens(I)), certify: true))
                 [s.multiplicity > 1 for s in S if [s.x, s.y, s.z] == P]"
            );
            let run = gbs(&["--seed", seed, "-e", &code]);
            assert_eq!(run.out, "[true]\n", "{field}: {}", run.err);
        }
    }
}

#[test]
fn other_systems_extensions_are_read() {
    let folder = TempDir::new().unwrap();
    for (name, text, expected) in [
        (
            "a.sing",
            "ring r = (0, a), (x, y), dp; minpoly = a2 + 1; ideal i = a3*x - y, x2 + 1;",
            "[x - a*y, y^2 - 1]",
        ),
        ("b.sing", "ring r = (2, t), x, dp; minpoly = t2 + t + 1; ideal i = t*x + 1;", "[x + (t + 1)]"),
        (
            "a.m2",
            "K = toField(QQ[a]/ideal(a^2 + 1)); R = K[x, y]; I = ideal(a^3*x - y, x^2 + 1)",
            "[x - a*y, y^2 - 1]",
        ),
    ] {
        let run = gbs(&["-e", &format!("I = read({:?}); use I; groebner(I)", write(&folder, name, text))]);
        assert_eq!(run.out.trim(), expected, "{name}: {}", run.err);
    }
}
