//! Results that could mislead: each is right, refused, or comes with a warning.

mod common;

use common::{GBS, fails, prints, warns, write};
use std::process::Command;
use tempfile::TempDir;

#[test]
fn a_small_coordinate_is_never_zero() {
    let root =
        |equation: &str, digits: u32| format!("v = solve(<{equation}, y, z>, digits: {digits})[1].x; ");
    prints(&[
        (&(root("x^2 - 2e-70", 15) + "v; v.re < 0"), "-1.41421356237310e-35 | true"),
        (
            &(root("x^2 - 2e-70", 3) + "export(v, \"json\"); export(v, \"latex\")"),
            "{\"re\": -1.41e-35, \"im\": 0.000} | -1.41 \\cdot 10^{-35}",
        ),
        (&(root("x^2 - 2e-800", 2) + "export(v, \"json\")"), "{\"re\": \"-1.4e-400\", \"im\": 0.00}"),
        (&(root("x^2 + 2e-70", 3) + "v"), "0.000 - 1.41e-35i"),
        (&(root("(x - 1)^2 + 2e-70", 3) + "v"), "1.000 - 1.41e-35i"),
        (&(root("x^2 + 1/10", 0) + "v"), "0. - 3e-1i"),
        (&(root("x^2 - 2e-12", 15) + "v"), "-0.000001414213562"),
        (&(root("x^2 - 2e-24", 15) + "v"), "-1.41421356237310e-12"),
        (&(root("x^2 - 99999999e-48", 3) + "v"), "-1.00e-20"),
        (
            "real_solutions(<x^2 - 2, y - x/10^40, z - y/2>, digits: 3)[2]",
            "{x: 1.414, y: 1.41e-40, z: 7.07e-41, multiplicity: 1}",
        ),
        ("s = real_solutions(<x^2 - 2, y - x/10^40, z - y/2>)[1]; s.y == s.z", "false"),
    ]);
}

#[test]
fn a_list_of_vectors_stands_for_its_module() {
    prints(&[
        (
            "G = groebner(module([[x, y]])); [[x*y, y^2] in G, [x, y^2] in G, [0, 0] in G]",
            "[true, false, true]",
        ),
        ("[[2, 3] in groebner([[1 + 0x, 0], [0, 1]]), [x*z, y*z] in [[x, y]]]", "[true, true]"),
        ("Z = groebner(module([], 2)); [[0, 0] in Z, [x, 0] in Z]", "[true, false]"),
        ("groebner([[x*y, y^2]]) < groebner([[x, y]])", "true"),
        ("[[x, 1] in factor(x^2 - 1).factors, [x - 1, 1] in factor(x^2 - 1).factors]", "[false, true]"),
        ("[[2, 4] in [[1, 2]], R([2, 4]) in R([[1, 2]]), [x] in [[1, x]]]", "[false, false, false]"),
        ("T = triangulate(<x, y, z>); [T[1] in T, [2v for v in T[1]] in T]", "[true, false]"),
    ]);
    fails(&[("[x] in groebner(module([[x, y]]))", "length")]);
}

#[test]
fn the_singular_locus_has_every_dimension() {
    let locus = |code: &str| format!("load geometry; {code}; radical(singular_locus(I))");
    prints(&[
        (&locus("I = intersect(<z>, <x^2 - y^3, z - 1>)"), "<z - 1, y, x>"),
        (&locus("I = intersect(<z>, <x, y>, <x - 1, y - 1, z - 1>)"), "<z, y, x>"),
        (&locus("I = intersect(<z>, <x^2, y, z - 1>)"), "<z - 1, y, x>"),
        (&locus("I = intersect(<z>, <x, z - 1>)"), "<1>"),
        (&locus("I = <>"), "<1>"),
        (&locus("ring A = R / <z>; I = <x*y>"), "<y, x>"),
    ]);
}

#[test]
fn solutions_claim_no_more_than_is_known() {
    prints(&[
        (
            "ring F = GF(7)[x, y]; len(solve(<y^2 - x^3 - 1>)); len(solve(<>)); len(solve(<x^2 + y^2>))",
            "11 | 49 | 1",
        ),
        (
            "ring S = QQ[multiplicity]; export(solve(<(multiplicity - 5)^2>), \"json\")",
            "[{\"multiplicity\": 5, \"multiplicity_\": 2}]",
        ),
    ]);
    fails(&[
        ("real_solutions(<x^2 + y^2 + z^2>)", "the complex solutions have dimension 2"),
        ("ring F = GF(2^31 - 1)[x, y]; solve(<x - y>)", "trials"),
        ("ring S = QQ[x, y]; write(\"/none/p.PNG\", plot(x - y))", "no .png files"),
    ]);
}

#[test]
fn numbers_multiply_without_a_ring() {
    let product = "matrix_product([[3, 1]], [[5], [1/2]])";
    assert_eq!(common::gbs(&["-e", product]).out, "[[31/2]]\n");
    warns(&[
        (&format!("ring S = ZZ[x]; {product}"), "[[31/2]]", ""),
        (&format!("ring S = GF(7)[x]; {product}"), "[[-2]]", "multiplied in GF(7)"),
    ]);
}

#[test]
fn a_basis_in_another_order_is_pointed_out() {
    let stale = |code: &str| format!("I = <x - y^2, z, y^3>; ring R = QQ[x, y, z] order lex; {code}");
    warns(&[
        (&stale("for k in 1..3 { G = groebner(I) }; len(G)"), "4", "in grevlex"),
        (&stale("basis(I)"), "[1, y, x]", "has lex"),
        (&stale("len(groebner([[I[1]]]))"), "1", "in grevlex"),
        (&stale("len(groebner(I, grevlex)); len(groebner(R(I))); degree(I)"), "4 | 3 | 3", ""),
        ("I = <x>; ring S = QQ[t] order lex; groebner(I)", "[x]", ""),
    ]);
}

#[test]
fn a_result_that_depends_on_the_representative_is_pointed_out() {
    let on_circle = |code: &str| format!("ring A = R / <x^2 + y^2 - 1>; {code}");
    warns(&[
        (&on_circle("diff(x^2, x)"), "0", "representative"),
        (&on_circle("jacobian([x^2])"), "[[0, -2*y, 0]]", "representative"),
        (&on_circle("subs(x^2, [x], [2])"), "-y^2 + 1", "representative"),
        (
            &on_circle("diff(x^2*z, z); subs(x^2, [x, y], [3/5, 4/5]); subs(x, [x, y], [y, -x])"),
            "-y^2 + 1 | 9/25 | y",
            "",
        ),
        ("ring A = QQ(a)[x] / <x^2 - a>; subs(x, [a], [2])", "x", "representative"),
    ]);
}

#[test]
fn a_function_that_seems_to_change_an_outer_name_is_pointed_out() {
    warns(&[
        ("n = 0; fn f() { n = n + 1; n = n + 1; n }; f(); f(); n", "2 | 2 | 0", "own `n`"),
        ("L = [1]; fn f() { for k in 1..2 { L[1] = 5 } }; f(); L", "[1]", "own `L`"),
        ("best = 0; fn f(v) { if v > best { best = v } }; f(3); best", "0", "own `best`"),
        ("fn f() { L = []; fn g() { L = L + [1] }; g(); L }; f()", "[]", "own `L`"),
        ("n = 0; k = 1; fn f(k) { n = 1; n = n + k; k = k + 1; x = x^n; x }; f(2)", "x^3", ""),
        ("n = 0; for k in 1..3 { n = n + k }; n", "6", ""),
    ]);
}

#[test]
fn a_path_from_the_command_line_is_found_or_pointed_out() {
    let folder = TempDir::new().unwrap();
    write(&folder, "in.txt", "x - 1");
    write(&folder, "tools/convert.gbs", "write(args[2], read(args[1]))");
    write(&folder, "tools/here.gbs", "write(cwd(args[2]), read(cwd(args[1]))); write(\"out\", 1)");
    let run = |place: &str, arguments: [&str; 3]| {
        let output =
            Command::new(GBS).args(arguments).current_dir(folder.path().join(place)).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stderr).unwrap().matches("warning:").count()
    };
    let written = |name: &str| std::fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(
        (run("", ["tools/convert.gbs", "in.txt", "out"]), written("tools/out")),
        (1, "<x - 1>\n".into())
    );
    write(&folder, "tools/in.txt", "x - 2");
    assert_eq!(
        (run("", ["tools/convert.gbs", "in.txt", "out"]), written("tools/out")),
        (2, "<x - 2>\n".into())
    );
    assert_eq!((run("", ["tools/here.gbs", "in.txt", "out"]), written("out")), (0, "<x - 1>\n".into()));
    assert_eq!(run("tools", ["../tools/convert.gbs", "in.txt", "out"]), 0);
}
