//! Numbers, matrices and scripts, and what a first guess at them is told.

mod common;

use common::{Seeded, fails, gbs, in_ring, prints, setting, warns};

#[test]
fn a_guess_with_one_meaning_is_accepted() {
    prints(&[
        ("solve(x^2 + y^2 = 2.5, x - y = 0.3, z = 0, digits = 3)[2].x", "1.258"),
        ("subs(x^2 + y, x = 1); subs(x y, x = y, y = 2)", "y + 1 | 2*y"),
        ("ring S = QQ[x, y]; str(plot(y = x^2)) == str(plot(<y - x^2>))", "true"),
        ("ring S = ZZ/101[a..d]; vars(S); 102a", "[a, b, c, d] | a"),
        ("ring S = QQ(a)[x]; diff(a^2 x, a); len(solve(<x^2 - 2>))", "2*a*x | 2"),
    ]);
}

#[test]
fn any_other_guess_is_shown_its_fix() {
    fails(&[
        ("<x^2 - 1, x > 0>", "positive: [f]"),
        ("solve(x^2 = 2, x > 0)", "positive: [f]"),
        ("<sqrt(2)*x - 1>", "r^2 = 2"),
        ("<x = sin(y)>", "s^2 + c^2 = 1"),
        ("solve(<x^2 - 2>)", "unknowns: [x]"),
        ("ring S = QQ(a)[x]; solve(<x^2 - a>)", "triangulate"),
        ("ring S = QQ[x] order ds", "local order"),
        ("l = [1, 2]; l[1:2]", "l[1..2]"),
        ("def f(x): return x", "fn f(x) { ... }"),
        ("M = [[1, 2], [3, 4]]; M*M", "matrix(M)"),
        ("5.x", "5x or 5*x"),
    ]);
    warns(&[
        ("x/2y", "1/2*x*y", "/(2*y)"),
        ("x^1/2", "1/2*x", "^(1/2)"),
        ("1/2x; x/2*y; x^2/2", "1/2*x | 1/2*x*y | 1/2*x^2", ""),
        ("QQ(i)", "QQ(i)", "i^2 + 1"),
    ]);
    assert!(!in_ring("cbrt(2)").err.contains("sort"));
}

#[test]
fn a_new_word_takes_nothing_from_a_released_script() {
    warns(&[
        ("rank = 2; rank(x + 1)", "2*x + 2", "this is a product"),
        ("fn trace(k) { k + 1 }; trace(1); keys = [3]; keys[1]; try = 4; try", "2 | 3 | 4", ""),
        ("ring S = QQ[dict, floor]; dict*floor", "dict*floor", ""),
    ]);
}

#[test]
fn approximations_never_guess() {
    prints(&[
        ("sqrt(sqrt(2)); sqrt(-4) * sqrt(-4); sqrt(2) < 1.4143", "1.189207115002721 | -4 | true"),
        ("decimal(4 atan2(1, 1), 30)", "3.14159265358979323846264338328"),
        ("round(-5/2); floor(-sqrt(2)); ceil(1/3); decimal(1/30000, 2)", "-3 | -2 | 1 | 3.3e-5"),
    ]);
    fails(&[
        ("sqrt(2)^2 < 2", "digits"),
        ("floor(sqrt(2)^2)", "digits"),
        ("1/(sqrt(2)^2 - 2)", "divisor"),
        ("sqrt(-2) < 1", "real number"),
    ]);
}

/// An expression in a root known to 6 digits must print only digits that the root known to 60 confirms.
#[test]
fn every_digit_of_an_approximation_is_right() {
    fn expression(random: &mut Seeded, depth: usize) -> String {
        if depth == 0 {
            return ["s.x", "s.y", "(7/3)", "(-1000)"][random.below(4)].into();
        }
        let (f, g) = (expression(random, depth - 1), expression(random, depth - 1));
        match random.below(7) {
            0 => format!("abs({f})"),
            1 => format!("sqrt({f})"),
            2 => format!("({f}^3)"),
            choice => format!("({f} {} {g})", ["+", "-", "*", "/"][choice - 3]),
        }
    }
    let mut random = Seeded(setting("GBS_SEED", 1));
    let mut script = String::from(
        "ring S = QQ[x, y]; I = <x^3 - 2x - 5, y^2 - x - 3>; [coarse, fine] = [solve(I, digits: d) for d in [6, 60]]\n",
    );
    for _ in 0..300 {
        let (f, k) = (expression(&mut random, 3), 1 + random.below(6));
        script += &format!(
            "f = fn(s) {{ {f} }}; t = try(f(coarse[{k}]))\nif t.ok {{ v = f(fine[{k}]); print(t.value, \";\", v.re, v.im) }}\n"
        );
    }
    let (run, mut checks) = (in_ring(&script), String::new());
    assert_eq!(run.status, Some(0), "{}", run.err);
    for line in run.out.lines() {
        let (shown, truth) = line.split_once(" ; ").unwrap();
        let parts = shown.replace(" + ", " ").replace(" - ", " -").replace('i', "");
        for (part, exact) in parts.split(' ').zip(truth.split(' ')).filter(|(part, _)| part.contains('.')) {
            let (mantissa, exponent) = part.split_once('e').unwrap_or((part, "0"));
            let places = mantissa.split_once('.').unwrap().1.len();
            let mantissa = mantissa.trim_end_matches('.');
            checks += &format!("assert(abs({mantissa} - ({exact})/10^({exponent})) <= 1/10^{places})\n");
        }
    }
    assert!(checks.lines().count() > 250);
    assert_eq!(in_ring(&checks).err, "");
}

#[test]
fn conditions_keep_the_solutions_that_meet_them() {
    prints(&[(
        "ring S = QQ[x, y]; seed(3); kept = 0
        fn form(d) { sum([random(-5, 5)*m for k in 0..d for m in monomials(S, k)]) }
        for round in 1..25 {
            [f, h] = [form(2), form(1)]
            I = <h*form(1), form(2)>
            if dim(I) != 0 { continue }
            off = real_solutions(saturate(I, <h, h>), digits: 40)
            assert(len(real_solutions(I, nonzero: [h])) == len(off))
            clear = real_solutions(saturate(I, <f*h>), digits: 40)
            expected = len([s for s in clear if subs(f, s) > 0 and subs(h, s) > 0])
            assert(len(real_solutions(I, positive: [f, h])) == expected)
            kept = kept + expected
        }
        kept > 3",
        "true",
    )]);
}

#[test]
fn matrices_obey_their_laws() {
    prints(&[(
        "seed(5)
        ring Q = QQ[t]; ring F = GF(7)[t]
        for S in [Q, F] {
            use S
            for round in 1..20 {
                [n, k] = [random(1, 4), random(1, 4)]
                A = matrix([[S(random(-2, 2)) for j in 1..k] for i in 1..n]) * matrix([[random(-2, 2) for j in 1..n] for i in 1..k])
                assert(rank(A) == max([0] + [size for size in 1..n if minors(A, size) != <>]))
                if rank(A) == n { assert(A * inverse(A) == identity(n) and A^-2 * A^3 == A) }
                assert(try(inverse(A)).ok == (det(A) != 0))
                p = charpoly(A, t)
                assert(sum([coefficient(p, t^e) * A^e for e in 0..n]) == 0*A)
                for v in gens(kernel(A)) { assert(A * vector(v) == vector([0 for i in 1..n])) }
            }
        }
        true",
        "true",
    )]);
}

#[test]
fn try_ends_one_case_and_not_the_batch() {
    prints(&[
        ("fn f() { while true {} }; try(f(), timeout: 0.05).kind; 1 + 1", "timeout | 2"),
        ("fn f() { while true {} }; try(try(f(), timeout: 100), timeout: 0.05).kind", "timeout"),
        (
            "load benchmarks; try(groebner(cyclic(11, GF(32003))), timeout: 0.2).kind; degree(katsura(3))",
            "timeout | 8",
        ),
        (
            "try(1/0); try(3)",
            "{ok: false, kind: \"error\", message: \"division by zero\"} | {ok: true, value: 3}",
        ),
    ]);
    let over = gbs(&["--max-memory", "100M", "-e", "try(len(1..9*10^7)).kind; 5"]);
    assert_eq!((over.status, &*over.out), (Some(0), "memory\n5\n"), "{}", over.err);
    let late = gbs(&["--timeout", "0.2", "-e", "fn f() { while true {} }; try(f(), timeout: 100); 5"]);
    assert!(late.status != Some(0) && late.out.is_empty(), "{late:?}");
    assert_eq!(in_ring("try(exit(3)); 5").status, Some(3));
}
