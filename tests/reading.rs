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
                "QQ[x, y] order matrix_order([[2, 1], [0, -1]]) <x + y^2, y>",
            ),
            (
                "LIB \"a;b.lib\"; proc p() { int i = 1; } ring r; ideal i = ideal(x) + y; ideal j = radical(i); quit; ideal k = z;",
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
            ("ring r = 0, (x, y), ds;", "no such order", 1),
            ("ring r = (0, a), x, dp;\nminpoly = a2 + 1;", "algebraic", 2),
            ("ring r = 0, x, dp; ideal i;\nfor (int k = 1; k < 3; k++) { i[k] = x^k; }", "does not run", 2),
            ("ring r = 0, x, dp; poly f = x;\nif (1) { f = 1; }\nideal i = f;", "f is not", 3),
            ("ring r = 0, x, dp;\npoly f = x +* 1;\nideal i = f + 1;", "expected a value", 2),
            ("ring r = 0, x, dp;\nideal i = xw;", "xw is not", 2),
            ("ring r = 0, x, dp;", "no ideal", 1),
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
                "QQ[a..c, MonomialOrder => Eliminate 1]; ideal(a - b^2)\nend\nJ = ideal c",
                "QQ[a, b, c] order weights([1, 0, 0]) <a - b^2>",
            ),
            (
                "R = frac(QQ[t])[x_(1,1)..x_(1,2)]\nI = ideal matrix {{x_(1,2)/t}}\nJ = ideal gens gb I",
                "QQ(t)[x_1_1, x_1_2] <1/t*x_1_2>",
            ),
            ("R = ZZ[x, y]; S = R/ideal(x^2); I = ideal\"x3+y2, 2xy\"", "ZZ[x, y] / <x^2> <y^2, 2*x*y>"),
            (
                "R = QQ[x, y, Degrees => {1, 3}]; L = {x^2 + y}; I = ideal L",
                "QQ[x, y] order matrix_order([[1, 3], [0, -1]]) <y + x^2>",
            ),
        ],
    );
    refuses(
        "a.m2",
        &[
            ("R = QQ[x, y]\nI = ideal(x - y\n y^2)", "comma", 2),
            ("R = QQ[x, y, SkewCommutative => true]", "option", 1),
            ("R = RR[x]\nI = ideal(x)", "coefficients", 1),
            ("R = QQ[x, y]\nI = ideal(x, y)\nI = saturate(I, x)", "no variable", 3),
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
    reads("a.phc", &[("1 2\n b**2 +\n a;", "QQ[b, a] <b^2 + a>")]);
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
            ("x - 1,2*y", "QQ[x, y] <x - 1, 2*y>"),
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
        ],
    );
    let folder = TempDir::new().unwrap();
    let code =
        format!("ring R = GF(5)[y, xy, x]; read({:?}, ring: R)", write(&folder, "a.txt", "x + y\nxy - 6"));
    assert_eq!(gbs(&["-e", &code]).out, "<y + x, xy - 1>\n");
}
