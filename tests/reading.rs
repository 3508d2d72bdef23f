//! Other systems' files, read as they are meant or refused with their line.

mod common;

use common::{Run, gbs, write};
use tempfile::TempDir;

/// Prints the ring, and then the ideal.
fn read(name: &str, text: impl AsRef<[u8]>, options: &str) -> Run {
    let folder = TempDir::new().unwrap();
    gbs(&["-e", &format!("I = read({:?}{options}); print(ring_of(I), I)", write(&folder, name, text))])
}

#[track_caller]
fn reads(name: &str, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let run = read(name, text, "");
        assert_eq!((run.out.trim_end(), run.err.as_str()), (*expected, ""), "{text}");
    }
}

/// Each text must fail with the message, on the line.
#[track_caller]
fn refuses(name: &str, cases: &[(&str, &str, usize)]) {
    for (text, message, line) in cases {
        let run = read(name, text, "");
        let placed = run.err.contains(&format!("{name}:{line}:"));
        assert!(
            run.status == Some(1) && run.err.contains(message) && placed,
            "{text}\n{}{}",
            run.out,
            run.err
        );
    }
}

const SAMPLES: [(&str, &str); 6] = [
    ("a.ms", "x, y\n0\nx/2 - y,\ny^2 - 4\n"),
    (
        "a.xml",
        "<?xml version=\"1.0\"?>\n<INTPS>\n<vars>x, y</vars>\n<basis>\n<poly>x/2 - y</poly>\n<poly>y^2 - 4</poly>\n</basis>\n</INTPS>\n",
    ),
    ("a.phc", "2\n 5.0E-01*x - y;\n y^2 - 4;\n\nTITLE : a test; of two points\n"),
    (
        "a.sing",
        "// ring s = 7, t, lp;\nring r = 0, (x, y), dp;\nideal i = 1/2x - y,\n y^2 - 4;\nideal j = std(i);\n",
    ),
    ("a.m2", "-* ideal(x) *-\nR = QQ[x, y]\nI = ideal(x/2 - y,\n y^2 - 4)\ngens gb I\n"),
    ("a.txt", "# two points\nx/2 = y\ny^2 - 4\n"),
];

#[test]
fn every_format_survives_how_users_save_and_name_it() {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    for (name, text) in SAMPLES {
        for (name, bytes) in [
            (name, text.into()),
            ("no-extension", text.into()),
            ("wrong.txt", text.into()),
            (name, format!("\u{feff}\n\n{}\u{1a}", text.replace('\n', " \r\n\r\n")).into_bytes()),
            (name, text.replace('\n', "\r").trim_end().into()),
            (name, utf16(&format!("\u{feff}{text}"), u16::to_le_bytes)),
            (name, utf16(text, u16::to_be_bytes)),
            (name, text.replace("^2", "²").chars().map(|c| c as u8).collect()),
            (
                name,
                text.replace("^2", "²")
                    .replace(" - ", "\u{a0}−\u{2009}")
                    .replace(", y", ",\u{a0}y")
                    .into_bytes(),
            ),
        ] {
            let run = read(name, &bytes, "");
            assert_eq!(
                run.out,
                "QQ[x, y] <1/2*x - y, y^2 - 4>\n",
                "{name}: {}\n{}",
                String::from_utf8_lossy(&bytes),
                run.err
            );
        }
    }
}

#[test]
fn msolve_files_are_read_or_refused_with_their_line() {
    let folder = TempDir::new().unwrap();
    let read = |bytes: &[u8]| gbs(&["-e", &format!("read({:?})", write(&folder, "system.ms", bytes))]);
    let utf16: Vec<u8> = "x,in\n0\nx/2-in,in^2-4".encode_utf16().flat_map(u16::to_be_bytes).collect();
    for text in [
        &b"x,in\n0\n1/2*x-in,\nin^2-4\n"[..],
        b"\xef\xbb\xbf\r\n x, in,\r\n0\r\nx/2\r\n-in,0,(in-2)*(in+2),\r\n",
        &utf16,
    ] {
        assert_eq!(read(text).out, "<1/2*x - in, in^2 - 4>\n");
    }
    assert_eq!(read(b"x\n7\n10*x+1/2").out, "<3*x - 3>\n");
    // Coefficients beyond 32 bits are reduced whole: 273922023375 = 128 * (2^31 - 1) - 955883441.
    assert_eq!(read(b"x\n2147483647\nx-273922023375").out, "<x + 955883441>\n");
    for (text, message, place) in [
        (&b"x,y\n0\nx-y\ny^2"[..], "comma", ":3:4"),
        (b"x,y\n0\nx,\nx*w", "w is not among", ":4:3"),
        (b"x,y\n6\nx", "not a prime", ":2:1"),
        (b"x,y\nx+y", "characteristic", ":2:1"),
        (b"x,x\n0\nx", "twice", ":1:1"),
        (b"x\n7\nx/7", "zero", ":3:3"),
        (b"x\n0\nx^4294967296", "exponent", ":3:3"),
        (b"", "ends before", ":1:1"),
    ] {
        let run = read(text);
        assert!(
            run.status == Some(1)
                && run.err.contains(message)
                && run.err.contains(&format!("system.ms{place}")),
            "{run:?}"
        );
    }
}

#[test]
fn singular_scripts() {
    reads(
        "a.sing",
        &[
            (
                "ring r = 7, (x, y, e), lp; ideal i = 2x2y - xy, 2e3 + 2e-1;",
                "GF(7)[x, y, e] order lex <2*x^2*y - x*y, 2*e^3 + 2*e - 1>",
            ),
            (
                "int n = 2; ring r = integer, x(1..n)(0..1), (dp(1), dp(3), C); ideal i = x(n)(0)^n,;",
                "ZZ[x1_0, x1_1, x2_0, x2_1] order block([1, 3]) <x2_0^2>",
            ),
            (
                "ring r = (0, a), (x, x2), Dp; poly f = x2*x; f = f + 1/a; ideal i = f;",
                "QQ(a)[x, x2] order grlex <x*x2 + 1/a>",
            ),
            (
                "ring r = 0, (x, y), wp(2, 1); ideal i; i[2] = x + y2; i = i, y;",
                "QQ[x, y] order matrix_order([[2, 1], [0, -1]]) degrees [2, 1] <x + y^2, y>",
            ),
            (
                "LIB \"a;b.lib\"; proc p() { int i = 1; } ring r; ideal i = ideal(x) + y; p(); radical(i); quit; i = z;",
                "GF(32003)[x, y, z] <x, y>",
            ),
            (
                "ring r = (ZZ/6)[x, y]; ideal q = x2; qring s = std(q); ideal i = x3 + y;",
                "Zmod(6)[x, y] / <x^2> <y>",
            ),
        ],
    );
    refuses(
        "a.sing",
        &[
            ("ring r = 0, (x, y), dp;\nideal i = x - y\n y2;", "comma", 2),
            ("ring r = 0, (x, y), dp\nideal i = x;", "semicolon", 1),
            ("ring r = 0, (x, y), dp;\nideal i = x, y;\nideal j = x;", "several ideals: i, j", 3),
            ("ring r = 0, (x, y), (dp(1), ds(1));", "order", 1),
            ("ring r = (0, a), x, dp;\nminpoly = a2 - 1;\nideal i = x;", "zero divisor", 2),
            ("ring r = 0, x, dp; ideal i;\nfor (int k = 1; k < 3; k++) { i[k] = x^k; }", "does not run", 2),
            ("ring r = 0, x, dp; poly f = x;\nif (1) { f = 1; }\nideal i = f;", "f may be changed", 2),
            ("ring r = 0, x, dp;\npoly f = x +* 1;\nideal i = f + 1;", "expected a value", 2),
            ("ring r = 0, x, dp;\nideal i = xw;", "xw is not", 2),
            ("ring r = 0, x, dp;", "no ideal", 1),
            ("qring q;\nideal i = x;", "does not run", 1),
        ],
    );
    let two = "ring r = 0, (x, y), dp; ideal i = 2x^2, xy^2; ideal j = y;";
    let run = read("a.sing", two, ", name: \"i\"");
    assert!(
        run.out == "QQ[x, y] <4*x^2, x^2*y^2>\n" && run.err.contains("warning: as in Singular"),
        "{run:?}"
    );
}

#[test]
fn macaulay2_scripts() {
    reads(
        "a.m2",
        &[
            (
                "kk = ZZ/101; n = 3\nR = kk[x_1..x_n, MonomialOrder => Lex]\nf = x_1 +\n x_3\nI = ideal {f, 1_R/2}",
                "GF(101)[x_1, x_2, x_3] order lex <x_1 + x_3, -50>",
            ),
            (
                "QQ[a..c, MonomialOrder => Eliminate 1]; ideal(a - b^2)\nend\nR = 1",
                "QQ[a, b, c] order weights([1, 0, 0]) <a - b^2>",
            ),
            (
                "R = frac(QQ[t])[x_(1,1)..x_(1,2)]\nI = ideal matrix {{x_(1,2)/t}}\nJ = ideal gens gb I",
                "QQ(t)[x_1_1, x_1_2] <1/t*x_1_2>",
            ),
            ("R = ZZ[x, y]; S = R/ideal(x^2); I = ideal\"x3+y2, 2xy\"", "ZZ[x, y] / <x^2> <y^2, 2*x*y>"),
            (
                "R = QQ[x, y, Degrees => {1, 3}]; L = {x^2 + y}; I = ideal L",
                "QQ[x, y] order matrix_order([[1, 3], [0, -1]]) degrees [1, 3] <y + x^2>",
            ),
        ],
    );
    refuses(
        "a.m2",
        &[
            ("R = QQ[x, y]\nI = ideal(x - y\n y^2)", "comma", 2),
            ("R = QQ[x, y, SkewCommutative => true]", "option", 1),
            ("R = RR[x]\nI = ideal(x)", "coefficients", 1),
            ("R = QQ[x, y]\nI = ideal(x, y)\nI = saturate(I, x)", "does not run", 3),
            ("R = QQ[x, y]\nf = x\n + y\nI = ideal(f)", "new statement", 3),
        ],
    );
}

#[test]
fn xml_and_phcpack() {
    let modular = "<ModPS><vars>x</vars><basedomain>GF(7)</basedomain><basis><poly>x<!-- c -->&#43;8</poly></basis></ModPS>";
    reads("a.xml", &[(modular, "GF(7)[x] <x + 1>")]);
    refuses(
        "a.xml",
        &[
            ("<INTPS>\n<vars>x</vars>\n<basis><poly>x +\n y</poly></basis></INTPS>", "y is not", 4),
            ("<INTPS>\n<vars>x</var>", "well-formed", 2),
            ("<FREEALGEBRA><vars>x</vars></FREEALGEBRA>", "commuting", 1),
            ("<INTPS><vars>x</vars><basis>\n<Poly>x</Poly></basis></INTPS>", "only <poly>", 2),
        ],
    );
    reads(
        "a.phc",
        &[("1 2\n b**2 +\n a;", "QQ[b, a] <b^2 + a>"), ("1\n 2.*x - 1.E+01;", "QQ[x] <2*x - 10>")],
    );
    refuses(
        "a.phc",
        &[
            ("2\nx - y\n- 3*y;", "announces 2 equations", 1),
            ("1\nx - 1;\nx + 1;", "beyond", 3),
            ("1\nx + 2*i;", "imaginary", 2),
            ("1 1\nx + y;", "unknowns", 1),
        ],
    );
}

#[test]
fn plain_lists() {
    reads(
        "a.txt",
        &[
            ("x10 - y\n-x2 + a,\n", "QQ[a, x2, x10, y] <x10 - y, a - x2>"),
            ("[y^2 - 1, 2x +\n y]", "QQ[x, y] <y^2 - 1, 2*x + y>"),
            ("x^2\n - y;\ny = 3;", "QQ[x, y] <x^2 - y, y - 3>"),
            ("⟨α·β − 1, x₁⟩", "QQ[x1, α, β] <α*β - 1, x1>"),
            ("x - 1,2*y,z", "QQ[x, y, z] <x - 1, 2*y, z>"),
            ("[x-1,2*y]", "QQ[x, y] <x - 1, 2*y>"),
            ("vw - 1 # as \\alpha, for $5", "QQ[vw] <vw - 1>"),
            ("x\\frac{y}{2}", "QQ[x, y] <1/2*x*y>"),
            ("x^2,3*y", "QQ[x, y] <x^2, 3*y>"),
            ("f1: x = 2.\neq2 = y = 1.e1*x\n3) x(y + 1)^2", "QQ[x, y] <x - 2, -10*x + y, x*y^2 + 2*x*y + x>"),
            ("y = t^2\nz = t^3 % the cubic", "QQ[t, y, z] <-t^2 + y, -t^3 + z>"),
            ("beta - 1\nmass - alpha*beta", "QQ[alpha, beta, mass] <beta - 1, -alpha*beta + mass>"),
        ],
    );
    refuses(
        "a.txt",
        &[
            ("x^2 + y^2\n + 1", "new equation", 2),
            ("x + y\n-1 = 0", "new equation", 2),
            ("x + y\nxy - 1", "one variable, or a product", 2),
            ("x + y\n0,5*x - y", "decimal comma", 2),
            ("(1) x + y\n(2) x - y", "number of an equation", 1),
            ("My system\nx - y", "text", 1),
            ("Equations\nx - y", "text", 1),
            ("x, y\nx + y", "declare the variables", 1),
            ("x + y\nx = 1 y = 2", "comma", 2),
            ("x^2 + 0,5*y = 1", "decimal comma", 1),
            ("x - 1,5*y;\ny = 2;", "decimal comma", 1),
            ("{x - 1,5, y}", "decimal comma", 1),
            ("1. x + y\n2. x - y", "number of an equation", 1),
            ("Cyclic-3\nx + y", "text", 1),
            ("3-RPR\nx + y", "text", 1),
            ("x + y\nEx1", "text", 2),
            ("by me\nx + y", "text", 1),
            ("x + y\n2024-01-15", "date", 2),
            ("x + y\n12/05/2024", "date", 2),
            ("2024\nx + y\nx - y", "announces", 1),
            ("Variables: x, y\nx + y", "`:`", 1),
            ("x + y\nchar = 0", "only the name", 2),
            ("f1 = x^2 - 4\nf2 = x*y - 1", "only the name", 1),
            ("circle = x^2 + y^2 - 4\nline = x - y", "only the name", 1),
            ("f(x, y) = x + y", "function", 1),
            ("x1^2 + x2^2 = 4\nx1x2 = 1", "or a product", 2),
            ("x_1^2 = 4\nx_1x_2 = 1", "or a product", 2),
            ("x^2 + xy = 1", "or a product", 1),
            ("x[1] - 1\nx1 - 2", "another spelling", 2),
            ("x^2 - 2*pi", "constant", 1),
            ("x - sqrt(2)", "new variable", 1),
            ("x - √2", "new variable", 1),
            ("y - sin x", "sin", 1),
            ("x^2 % 7", "division", 1),
            ("x // 2 - y", "division", 1),
            ("f1 = x + y\nf2 = x - y\nf1 = 0, f2 = 0", "only the name", 1),
            ("x + y\ncyclic-3", "text", 2),
            ("x < 1", "inequality", 1),
            ("(a) x + y\n(b) x - y", "number of an equation", 1),
            ("1\tx + y\n2\tx - y", "number of an equation", 1),
            ("x + y\n-----\nx - y", "a rule", 2),
            ("p = 7\nx - y", "only the name", 1),
            ("x = 50%", "percentage", 1),
            ("3 x \n  y - 1", "product above", 2),
        ],
    );
    let folder = TempDir::new().unwrap();
    let code =
        format!("ring R = GF(5)[y, xy, x]; read({:?}, ring: R)", write(&folder, "a.txt", "x + y\nxy - 6"));
    assert_eq!(gbs(&["-e", &code]).out, "<y + x, xy - 1>\n");
}

#[test]
fn singular_is_followed_to_the_letter() {
    let in_ring = |code: &str| format!("#!/usr/bin/env Singular\nring r = 0, (x, y), dp;\n{code}");
    for (code, ideal, warning) in [
        ("ideal I = x/2/3, x^2^3, -2^2*y;", "<3/2*x, x^6, -4*y>", ""),
        ("ideal I = 2/3^2*x;", "<4/9*x>", "whole monomial 2/3"),
        ("int a = 7; ideal I = x - a/2, y - 3/2, 7 div 2 + 7 % 4;", "<x - 3, y - 3/2, 6>", "gives 3"),
        ("poly f = x; poly f = f + y; ideal I = f;", "<y>", ""),
        ("poly f(1) = x; poly f(2) = y; ideal I = f(2..1); I[size(I) + 1] = x2;", "<y, x, x^2>", ""),
        ("ideal I = x; ring s = 0, x, ds; ring t = (0, a), x, dp; minpoly = a2 + 1;", "<x>", ""),
        ("ideal I = x; proc p(ideal I) { I = y; ideal J = 1; J = y; return(I); } p(I);", "<x>", ""),
        ("ideal I = x; list L = ideal(y), I; poly f(1) = diff(x, y);", "<x>", ""),
        ("ideal I = x; for (int k = 1; k < 3; k++) { print(I^k); }", "<x>", ""),
        ("ideal I = x; ideal J = groebner(I); quit; ideal K = y;", "<x>", "after `quit`"),
    ] {
        let run = read("a.txt", in_ring(code), "");
        assert!(
            run.out == format!("QQ[x, y] {ideal}\n")
                && run.err.contains(warning)
                && run.err.is_empty() == warning.is_empty(),
            "{code}\n{run:?}"
        );
    }
    for (code, message) in [
        ("ideal I = x;\nif (1) { I[int(1)] = y; }", "I may be changed"),
        ("ideal I = x;\nI += y;", "I may be changed"),
        ("poly f; poly g;\nf, g = x, y;\nideal I = f;", "f may be changed"),
        ("ideal I = x; proc p() { I = y; } proc q() { p(); }\nq();", "I may be changed"),
        ("ideal I = x;\nexecute(\"I = y;\");", "I may be changed"),
        ("ideal I = x; LIB \"mine.lib\";\nmine();", "I may be changed"),
        ("ring s = 7, x, dp;\nif (1) { setring r; }\nideal I = x - 8;", "current ring"),
        ("ideal I = x;\nI = groebner(I, 10);", "does not run"),
        ("ideal I = x2, y;\ndegBound = 1;\nI = std(I);", "a basis"),
        ("ideal I = x + y, y; I = std(I);\nI = I[1];", "list of generators"),
        ("ideal I = x;\nideal J = radical(I);", "name: \"I\""),
        ("ideal I = x;\nring s = 0, (x, y), (dp(1), ds(1));\nideal J = x;", "order"),
        ("ideal I = x;\nif (1) { quit; }\nI = y;", "may end"),
        ("poly f;\nideal I = 2^40*x;", "overflows"),
        ("poly f;\nideal I = (x2 + y)/x;", "remainder"),
        ("poly f;\nquit;\nideal I = x;", "after `quit`"),
    ] {
        refuses("a.sing", &[(&in_ring(code), message, 4)]);
    }
}

#[test]
fn a_renamed_variable_meets_no_other_name() {
    for (name, text, expected) in [
        (
            "a.sing",
            "ring r = 0, (x, x(2)), dp; poly x1 = 5; ideal I = x2 + x(2) + x1;",
            "QQ[x, x2] <x^2 + x2 + 5>",
        ),
        (
            "a.sing",
            "ring r = 0, (x(2), x2, x1(2), x(12)), dp; ideal I = x(2) - 2*x2, x(12);",
            "QQ[x2_, x2, x12, x12_] <x2_ - 2*x2, x12_>",
        ),
        ("a.m2", "R = QQ[x', x_(1,2)]; I = ideal(x' - x_(1,2))", "QQ[x_prime, x_1_2] <x_prime - x_1_2>"),
    ] {
        assert_eq!(read(name, text, "").out.trim_end(), expected);
    }
}

#[test]
fn a_name_reaches_an_ideal_in_each_ring() {
    for (file, text) in [
        ("a.sing", "ring R = 0, x, dp; ideal I = x; ring S = 7, y, dp; ideal I = y;"),
        ("a.m2", "R = QQ[x]; I = ideal x; S = ZZ/7[y]; I = ideal y"),
    ] {
        for (name, expected) in [("R.I", "QQ[x] <x>\n"), ("S::I", "GF(7)[y] <y>\n"), ("I", "GF(7)[y] <y>\n")]
        {
            let run = read(file, text, &format!(", name: {name:?}"));
            assert!(run.out == expected && run.err.contains("R.I, S.I") == (name == "I"), "{run:?}");
        }
    }
}

#[test]
fn macaulay2_is_followed_to_the_letter() {
    let in_ring = |code: &str| format!("R = QQ[x, y]\n{code}");
    for (code, expected) in [
        ("kk = ZZ/7\nkk[x, y]\nI = ideal(x - 8)", "GF(7)[x, y] <x - 1>"),
        ("S = (QQ[x, y])/ideal(x^2)\nI = ideal(x - y)", "QQ[x, y] / <x^2> <x - y>"),
        ("R/ideal(x)\nf = x^2^3\nI = ideal f", "QQ[x, y] <x^6>"),
        ("I = ideal({x, y} + {1, 2}) + ideal(x)^2", "QQ[x, y] <x + 1, y + 2, x^2>"),
        ("I = ideal(-7//2*x, 2x/3)", "QQ[x, y] <-3*x, 2/3*x>"),
        ("f = x\nS = ZZ/7[x]\nI = ideal(8*f)", "QQ[x, y] <8*x>"),
        ("S = RR[a, b]; E = QQ[e, SkewCommutative => true]\nI = ideal x", "QQ[x, y] <x>"),
        (
            "I = ideal x\nG = gens gb I; d = dim I; L = decompose I; g = G_(0,0)\np = J -> (I := J)\np I",
            "QQ[x, y] <x>",
        ),
        ("I = ideal y\nrestart\nS = QQ[vars(0..2)]\nJ = ideal(a..c)", "QQ[a, b, c] <a, b, c>"),
        (
            "S = QQ[x, y, Weights => {1, 2}, MonomialOrder => Lex]; I = ideal(x + y)",
            "QQ[x, y] order matrix_order([[1, 2], [1, 0], [0, 1]]) <y + x>",
        ),
    ] {
        reads("a.m2", &[(&in_ring(code), expected)]);
    }
    for (code, message) in [
        ("I = ideal x\nI += ideal y", "I may be changed"),
        ("f = x\n(f, g) = (y, x)\nI = ideal f", "f may be changed"),
        ("f = x\ng = f = y\nI = ideal f", "f may be changed"),
        ("f = x\nfor i from 1 to 3 do\n f = f*y\nI = ideal f", "f may be changed"),
        ("I = ideal x; p = () -> (I = ideal y)\np()", "I may be changed"),
        ("f = x\nload \"more.m2\"\nI = ideal f", "f may be changed"),
        ("f = x\nS = newRing(R, MonomialOrder => Lex)\nI = ideal x", "x may be changed"),
        ("S := R\nS = R/ideal y\nI = ideal x", "x may be changed"),
        ("x = y + 1\nS = newRing(R)\nI = ideal x", "x may be changed"),
        ("I = ideal x\nJ = radical I", "name: \"I\""),
        ("I = ideal x\nJ = first decompose I", "name: \"I\""),
        ("J = ideal x\nI = J + ideal y", "several ideals: J, I"),
        ("f = x\nI = monomialIdeal(x + y)", "leading monomials"),
        ("f = x\nI = ideal(x^2/x)", "field of fractions"),
        ("f = x\nI = ideal((x + 1)(x - 1))", "substitution"),
        ("f = x\nI = ideal(x**2)", "`**`"),
        ("f = x\nend\nI = ideal x", "after `end`"),
    ] {
        refuses("a.m2", &[(&in_ring(code), message, 3)]);
    }
}

#[test]
fn formulas_from_other_systems() {
    const CURVES: &str = "QQ[x, y] <x^2 + y^2 - 4, x*y - 1>";
    const IN_LEX: &str = "QQ[x, y] order lex <x^2 + y^2 - 4, x*y - 1>";
    reads(
        "a.txt",
        &[
            ("{x^2 + y^2 == 4, x y == 1}", CURVES),
            ("Out[3]= {x^2 + y^2\n - 4, x \n  y - 1.`}", CURVES),
            ("x^2 + y^2 == 4 && x y == 1 (* two curves *)", CURVES),
            ("In[1]:= eqs = {x^2 + y^2 == 4, x y == 1};\nIn[2]:= Solve[eqs, {x, y}, Reals]", CURVES),
            (
                "{\\[Alpha] (x[1] + 1) - 2*^-1, 12\\\n34 Subscript[y, 2]}",
                "QQ[x1, y2, α] <x1*α + α - 1/5, 1234*y2>",
            ),
            ("GroebnerBasis[{x - 8, y}, {y, x}, Modulus -> 7]", "GF(7)[y, x] order lex <x - 1, y>"),
            ("F := [x^2 + y^2 - 4, x*y - 1]:", CURVES),
            (
                "> restart; with(Groebner):\n> f := x^2\n + y^2 = 4; g := x*y - 1; h := z;\n> F := {f, g}; vars := [x, y];",
                CURVES,
            ),
            ("f1 := x^2 + y^2 - 4;\nf2 := x*y - 1;", CURVES),
            (
                "G := Basis([a*x - 1, y], plex(y, x), characteristic = 7);",
                "GF(7)(a)[y, x] order lex <a*x - 1, y>",
            ),
            (
                "Q := Rationals();\nP<x,y> := PolynomialRing(Q, 2);\nI := ideal<P | x^2 + y^2 - 4,\n x*y - 1>;\nGroebnerBasis(I);",
                IN_LEX,
            ),
            (
                "p := 7; P<[x]> := PolynomialRing(GF(p), 2, \"grevlex\"); B := [P | x[2] - 8, P!1];",
                "GF(7)[x1, x2] <x2 - 1, 1>",
            ),
            ("R.<x,y> = PolynomialRing(QQ)\nI = R.ideal([x^2 + y^2 - 4, x*y - 1])", CURVES),
            (
                "sage: R.<x,y>=QQ[]\nsage: I = ideal(x^2 + y^2 - 4,\n....: x*y - 1)\nsage: I.groebner_basis()\n[y^3 + x - 4*y]",
                CURVES,
            ),
            (
                "R = PolynomialRing(QQ, 'x,y', order='lex')\nx, y = R.gens()\nI = (x^2 + y^2 - 4, x*y - 1)*R",
                IN_LEX,
            ),
            ("[Eq(x**2 + y**2, 4), Eq(x*y, 1)]", CURVES),
            (
                "from sympy import *\nx, y = symbols('x y')\nF = [Eq(x**2 + y**2, 4), x*y - Rational(2, 2)]\nprint(groebner(F, x, y))",
                IN_LEX,
            ),
            ("import sympy as sp\nsp.solve([sp.Eq(x**2 + y**2, 4), x*y - 1], (x, y))", CURVES),
            ("{x[1] (x[2] + 1), 1.5*10^-1}", "QQ[x1, x2] <x1*x2 + x1, 3/20>"),
            ("I = <x^2 + y^2 = 4, x*y = 1>", CURVES),
            ("ideal(x^2+y^2-4,x*y-1)", CURVES),
            ("_[1]=y2-2\n_[2]=x2y-1", "QQ[x, y] <y^2 - 2, x^2*y - 1>"),
            ("J[1]=x1+x2\nJ[2]=x(3)^2", "QQ[x1, x2, x3] <x1 + x2, x3^2>"),
            ("x^{2} + y^{2} = 4, \\quad xy = 1.", CURVES),
            (
                "\\begin{align*}\n x^2 \\\\\n &+ y^2 &= 4 \\label{a} \\\\[2pt]\n x \\cdot\n y &= 1 \\nonumber\n\\end{align*}",
                CURVES,
            ),
            ("\\[ \\left\\{ \\begin{array}{l} x^2 + y^2 - 4 \\\\ xy - 1 \\end{array} \\right. \\]", CURVES),
            ("$I = \\langle x^2 + y^2 - 4, xy - 1 \\rangle$", CURVES),
            (
                "\\frac12 x_1^2x_{12} - \\dfrac{\\alpha + 1}{3}\\left(x_1 - 1\\right) = 2a(x_1 + 1)",
                "QQ[a, x_1, x_12, α] <1/2*x_1^2*x_12 - 2*a*x_1 - 1/3*x_1*α - 2*a - 1/3*x_1 + 1/3*α + 1/3>",
            ),
        ],
    );
    refuses(
        "a.txt",
        &[
            ("{x == Sqrt[2], y == 1}", "new variable", 1),
            ("{x == Gamma[5]}", "function", 1),
            ("{x^2 == I y}", "constant in Mathematica", 1),
            ("{x - 1,\n y - 2\n z}", "comma", 2),
            ("f := a*x;\na := 2;\nF := [f];", "a variable too", 2),
            ("F := [x - 1];\nG := [y - 1];", "several ideals: F, G", 2),
            ("F := [x - 1, y];\nG := [F[1]];", "entries", 2),
            ("F := [x - 8] mod 7;", "missing", 1),
            ("K := GF(7);\nF := [x - 8];", "no ring", 1),
            ("F = [x - 1]\nF.append(y)", "changes a value", 2),
            ("R.<x> = QQ[]\nI = R.ideal(x^2)\nJ = I.radical()", "not a polynomial", 3),
            ("R.<x> = RR[]\nI = R.ideal(x^2)", "no such coefficients", 1),
            ("y, x = symbols('x y')\nF = [x - 1]", "names on the left", 1),
            ("\\sqrt{2} x = 1", "new variable", 1),
            ("x^23 = \\frac{1}{2}", "missing", 1),
            ("2\\frac{1}{2} x = 1", "mixed number", 1),
            ("\\frac{x}{2} = 1{,}5", "decimal comma", 1),
            ("\\begin{align} x - 1 & y - 2 \\end{align}", "missing", 1),
            ("Solve $x = 1$", "outside the formulas", 1),
            ("Problem\n\\frac{x}{2} = 1", "a word", 1),
            ("F := PolynomialIdeal(x^2 - 8, characteristic = 7);", "option", 1),
            ("f := x^2;\nF := [f(y + 1), f];", "missing", 2),
            ("_[1]=x*gen(1)", "module", 1),
            ("_[1,1]=x", "Singular labels", 1),
            ("x \\le 1", "\\le", 1),
            ("x = 2\\pi", "constant", 1),
        ],
    );
}

#[test]
fn deep_nesting_is_refused() {
    for (name, start, level) in [
        ("a.txt", "x + ", "x(x + "),
        ("a.txt", "x", "^2"),
        ("a.tex", "x", "^{"),
        ("a.sing", "ring r; ideal i = x", "^1"),
        ("a.m2", "R = QQ[x]; I = ", "ideal "),
    ] {
        refuses(name, &[(&format!("{start}{}", level.repeat(100_000)), "too deeply", 1)]);
    }
}
