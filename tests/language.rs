//! The language, as a script sees it.

mod common;

use common::{fails, in_ring, prints};

#[test]
fn products_are_read_as_in_a_book() {
    prints(&[
        ("2x^2y; 3(x + 1); (x + 1)(x - 1); x**2; x^2 y", "2*x^2*y | 3*x + 3 | x^2 - 1 | x^2 | x^2*y"),
        ("1/2x; -x^2; 2^3^2; 2^-1 x; x/2y", "1/2*x | -x^2 | 512 | 1/2*x | 1/2*x*y"),
        ("x(y + 1)^2; -x(y)^2; x^(1 + 1)(y + 1)", "x*y^2 + 2*x*y + x | -x*y^2 | x^2*y + x^2"),
        ("n = 2; x^n(y + 1); n(y)^3; x^2/x(y)", "x^2*y + x^2 | 2*y^3 | x*y"),
        ("diff(x^2, x)(y + 1)^2; vars(R)[1](y)", "2*x*y^2 + 4*x*y + 2*x | x*y"),
        ("0.144; 2e-3; 1.5E2; .5; 1..3", "18/125 | 1/500 | 150 | 1/2 | [1, 2, 3]"),
        ("⟨x² − y¹⁰,\u{a0}2·x×z⟩; x^{12}", "<-y^10 + x^2, 2*x*z> | x^12"),
        ("ring S = ℚ[α, x[1..2]]; α + x_1 + x₂; x_{2}", "α + x1 + x2 | x2"),
    ]);
    fails(&[
        ("xy", "did you mean x*y?"),
        ("x2y", "did you mean x^2*y?"),
        ("f = x + 1; f(2)", "subs(f"),
        ("<x - 1\n y>", "a comma or an operator is missing"),
        ("x 2", "a comma or an operator is missing"),
        ("ring S = QQ[e3]; 2e3", "ambiguous"),
        ("ring S = QQ[e1a]; 2e1a", "ambiguous"),
    ]);
}

#[test]
fn numbers_are_exact() {
    prints(&[
        ("-7 // 2; -7 % 2; 7 % -2; 6/4", "-4 | 1 | -1 | 3/2"),
        (
            "2^63; -2^63 - 1; 2^62 + 2^62 - 1; -(-2^63)",
            "9223372036854775808 | -9223372036854775809 | 9223372036854775807 | 9223372036854775808",
        ),
        ("(-1)^(10^30 + 1); 0^0; (2/3)^-2; binomial(-2, 3); binomial(3, 5)", "-1 | 1 | 9/4 | -4 | 0"),
        ("ring F = GF(2)[t]; (t + 1)^2; -t", "t^2 + 1 | t"),
        ("ring F = GF(7)[t]; F(3)^(6 * 10^30); lead_coefficient(6t) == 6; t/2", "1 | true | -3*t"),
        ("subs(x^2 - 3, [x], [1]) < 0; det([[1, 2], [3, 4]]) // 1", "true | -2"),
    ]);
    fails(&[
        ("1/0", "division by zero"),
        ("x/(x + 1)", "not exact"),
        ("x^(1/2)", "expected an integer"),
        ("x^-1", "no inverse"),
        ("x < y", "expected a number"),
    ]);
}

#[test]
fn statements_end_and_go_on_as_documented() {
    prints(&[
        ("1 +\n2; [1,\n2\n]\n<x,\ny\n>\n3 # note", "3 | [1, 2] | <x, y> | 3"),
        ("if 1 > 2 { 1 }\nelse if true { 2 }\nelse { 3 }", "2"),
        ("for k in 1..3 { k }; if false { 1 }", ""),
        (
            "k = 0\nwhile true {\n k = k + 1\n if k == 2 { continue }\n if k > 3 { break }\n print(k)\n}",
            "1 | 3",
        ),
        ("for k in 1..10^30 { if k == 2 { break }; print(k) }", "1"),
        ("[[i, j] for i in 1..3 for j in 1..i if i + j == 4]", "[[2, 2], [3, 1]]"),
        ("order = 1; ring = 2; use = 3; load = 4; order + ring + use + load", "10"),
        ("print([if k > 1 {\n a = k\n a * 2\n} else { 0 } for k in 1..2])", "[0, 4]"),
        ("\"a\" + \"b\"; [\"a\\\"\"]; 5; _ + 1", "ab | [\"a\\\"\"] | 5 | 6"),
    ]);
    fails(&[
        ("groebner(<x, y)", "expected `>`"),
        ("(1", "never closed"),
        ("if x = 1 { }", "== compares"),
        ("1 < 2 < 3", "do not chain"),
        ("for k in 1..3 print(k)", "braces"),
        ("break", "outside any loop"),
        ("if 1 { }", "expected true or false"),
        ("\"open", "no closing quote"),
    ]);
}

#[test]
fn values_are_not_shared() {
    prints(&[
        ("a = [1, [2, 3]]; b = a; b[2][1] = 5; b = b + [7]; a; b", "[1, [2, 3]] | [1, [5, 3], 7]"),
        ("a = [1]; fn f() { a[1] = 2; a }; f(); a", "[2] | [1]"),
        ("r = {a: 1, b: [x]}; s = r; s.b[1] = y; r.b; s", "[x] | {a: 1, b: [y]}"),
        ("a = [4, 5, 6]; a[2..3]; a = a + [len(a)]; a", "[5, 6] | [4, 5, 6, 3]"),
    ]);
    fails(&[
        ("[1][0]", "count from 1"),
        ("a = [1]; a[2] = 1", "out of range"),
        ("hilbert(<x>).deg", "it has dim, degree"),
    ]);
}

#[test]
fn functions_have_their_own_scope_and_ring() {
    prints(&[
        ("fn f(a, b = a + 1) { return a * b; 0 }; f(2); f(2, 5); f(b: 1, a: 7)", "6 | 10 | 7"),
        ("fn f() { ring S = GF(5)[x]; 7x }; f(); 7x; ring_of(<>)", "2*x | 7*x | QQ[x, y, z]"),
        ("fn f(k) { x^k }; [f(x) for x in 1..2]; x", "[x, x^2] | x"),
        ("fn f(x) { y = x + 1; y }; f(1); y", "2 | y"),
        ("fn adder(n) { fn add(k) { n + k }; add }; g = adder(2); g(3); adder(1)(1)", "5 | 2"),
        ("fn f(S, x) { use S; x * y }; f(R, 2)", "2*y"),
        ("fn twice(f, v) { f(f(v)) }; twice(abs, -2)", "2"),
        ("degree = degree(<x^2, y, z>); degree + degree(x^3)", "5"),
        ("fn len(v) { 0 }; len([1])", "0"),
        ("fn down(n) { if n == 0 { 0 } else { 1 + down(n - 1) } }; down(5000)", "5000"),
    ]);
    fails(&[
        ("x = 1", "variable of the current ring"),
        ("fn f(a) { a }; f()", "`a` is missing"),
        ("fn f(a) { a }; f(1, 2)", "too many"),
        ("fn f() { 1/0 }; f()", "from f()"),
        ("v = print()", "gives no value"),
        ("groebenr(<x>)", "did you mean groebner?"),
        ("cyclic(3)", "load benchmarks"),
    ]);
}

#[test]
fn rings_mix_only_with_themselves() {
    prints(&[
        (
            "f = x + y^2; ring L = QQ[x, y, z] order lex; f + z; z + f; L == R; L(f)",
            "y^2 + x + z | x + y^2 + z | true | x + y^2",
        ),
        ("f = x/2; ring S = GF(7)[w, x]; S(f); S(<f>); R(S(f))", "-3*x | <-3*x> | -3*x"),
        ("K = GF(5); ring S = K[a0..a2, b[1..2], c..d]; vars(S); b[2]", "[a0, a1, a2, b1, b2, c, d] | b2"),
        ("ring S = QQ[x[1..2]]; use R; x; use S; x[1]", "x | x1"),
        ("f = x; ring S = QQ[t]; use f; ring_of(<1>)", "QQ[x, y, z]"),
        ("ring S = QQ[t]; x = 1; x", "1"),
    ]);
    fails(&[
        ("f = x; ring S = QQ[x, y]; f + y", "QQ[x, y, z] and QQ[x, y]"),
        ("f = z; ring S = QQ[x, y]; S(f)", "has no variable z"),
        ("ring F = GF(5)[x]; f = x; ring G = GF(7)[x]; G(f)", "no map from GF(5) to GF(7)"),
        ("ring S = QQ[a, a]", "declared twice"),
        ("ring S = QQ[a, b] order weights([1])", "is for 1 variables"),
        ("ring S = QQ[a, b] order matrix_order([[1, 1], [2, 2]])", "rank"),
        ("ring S = QQ[a, b] order matrix_order([[1, -1], [0, 1]])", "well-order"),
        ("ring S = QQ[x[1..2]]; x[3]", "no variable x3"),
        ("ring S = GF(1)[a]", "not a prime"),
    ]);
}

#[test]
fn quotient_rings_compute_modulo_their_relations() {
    prints(&[
        ("ring A = R / <x^2 + 1>; x^3; 1/x; (y - x*y)/(1 + x); x^(10^20)", "-x | -x | -x*y | 1"),
        (
            "ring A = R / <x*y>; quotient(<>, x); saturate(<z>, x); intersect(<x>, <y>); dim(A)",
            "<y> | <z, y> | <> | 2",
        ),
        (
            "ring A = R / <x^2 - y>; groebner(<y^2 - 1, z>); groebner(<>); basis(<y - 1, z>)",
            "[z, y^2 - 1] | [] | [1, x]",
        ),
        ("ring A = R / <x - y^2>; groebner(<y^3 - 1>, lex); is_groebner([y - 1])", "[y^3 - 1] | false"),
        (
            "ring A = R / <x^2>; radical_member(x, <>); member(x, <>); ring B = A / <y>; x^2 + y + z",
            "true | false | z",
        ),
        (
            "ring A = R / <x^2 - 1, y - x>; f = y; ring B = R / <R(y)^2 - 1, vars(R)[1] - R(y)>; A == B; f + y",
            "true | 2*y",
        ),
        ("ring A = R / <1>; x + 1; groebner(<x>); dim(A)", "0 | [] | -1"),
        (
            "ring A = QQ[a, b] / <a*b - 1> order lex; A; (a + b)^2",
            "QQ[a, b] / <a*b - 1> order lex | a^2 + b^2 + 2",
        ),
    ]);
    fails(&[
        ("f = x; ring A = R / <y>; f + z", "do not mix"),
        ("ring A = R / <x*y>; 1/x", "not exact"),
        ("ring A = R / <x - y>; diff(y, x)", "ambiguous"),
    ]);
}

#[test]
fn ideals_have_their_operators() {
    prints(&[
        (
            "<x> + <y>; <x, y> * <z>; <x, y>^2; <x>^0; <x> + [y] + z",
            "<x, y> | <x*z, y*z> | <x^2, x*y, y^2> | <1> | <x, y, z>",
        ),
        ("<x,y>==<y,x>; <x><=<x,y>; <x>>=<x^2>; <x> < <x>; <x> != <y>", "true | true | true | false | true"),
        (
            "x^2 in [x]; x not in <x^2>; 3 in [1, 2]; <x, y> == [y, x]; [x^2] <= [x]",
            "true | true | false | true | true",
        ),
        (
            "I=<x = y^2>; I; lead_term(groebner(I, lex)[1]); reduce(x, groebner(I, lex))",
            "<-y^2 + x> | x | y^2",
        ),
        (
            "intersect(<x>, <y>, <z>); intersect([<x>, <y>]); eliminate(<x, y>, [])",
            "<x*y*z> | <x*y> | <y, x>",
        ),
        (
            "degree(0); degree(<1>); degree(<>); hilbert(<x>, -1); basis(<1>); triangulate(<>)",
            "-1 | 0 | 1 | 0 | [] | [[]]",
        ),
        ("minors([[x, y]], 2); minors([[x, y]], 0); multiplication_table(<1>)", "<> | <1> | []"),
    ]);
    fails(&[
        ("eliminate(<x>, [x + 1])", "expected a variable"),
        ("groebner(\"x\")", "expected an ideal"),
        ("det([[x, y]])", "not square"),
        ("subs(x, [x, x], [1, 2])", "twice"),
    ]);
}

#[test]
fn a_failed_assertion_shows_both_sides() {
    let run = in_ring("assert(1 == 1 and x + 1 == x)");
    assert!(run.err.contains("left:  x + 1") && run.err.contains("right: x\n"), "{}", run.err);
}

#[test]
fn limits_are_refused_with_a_message() {
    fails(&[
        ("x^(2^31)", "exponent is too large"),
        ("x^(2^30) * x^(2^30)", "exponent is too large"),
        ("groebner(<x - y^(2^30), x^2>, lex)", "exponent is too large"),
        ("2^(10^12)", "too large"),
        ("1e999999999999", "at most 100000"),
        ("1..10^12", "too long"),
        ("ring S = QQ[x[1..10^10]]", "at most 4096 variables"),
        ("basis(<x^100000, y^100000, z^10000>)", "standard monomials"),
        ("fn f(n) { f(n + 1) }; f(0)", "recursion"),
        (&"(".repeat(100_000), "nested too deeply"),
        (&format!("{}1", "-".repeat(100_000)), "nested too deeply"),
    ]);
}

#[test]
fn a_long_sum_does_not_overflow_the_stack() {
    let terms: Vec<String> = (0..50_000).map(|k| format!("x^{k}")).collect();
    prints(&[(&format!("len({})", terms.join(" + ")), "50000")]);
}

#[test]
fn a_basis_tells_whether_it_is_proved() {
    prints(&[
        ("is_proved(groebner(<x^2 - y, x*y - 1>)); is_proved([x])", "true | false"),
        ("load benchmarks; I = katsura(5); G = groebner(I); is_proved(G); is_proved(I)", "false | false"),
        (
            "load benchmarks; I = katsura(5); G = groebner(I); H = groebner(I, certify: true); is_proved(H); is_proved(I); G == H",
            "true | true | true",
        ),
        (
            "load benchmarks; is_proved(triangulate(cyclic(5), certify: true)); is_proved(triangulate(cyclic(5)))",
            "true | false",
        ),
        (
            "load benchmarks; I = katsura(8, GF(32003)); is_proved(I); degree(I, certify: true); is_proved(I)",
            "false | 256 | true",
        ),
    ]);
    fails(&[
        ("groebner(<x>, certify: 1)", "true or false"),
        ("groebner(certify: true, I: <x>)", "must be the last"),
    ]);
}
