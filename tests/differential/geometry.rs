//! Local rings and primes over the integers, judged by Singular; gradings and modules, judged by Macaulay2.

use super::common::{Seeded, gbs, is_installed, setting, write};
use super::{COEFFICIENTS, Dice, JUDGE, Needs, Needs::*, Verdict, singular_verdict, tally};
use std::process::{Command, Stdio};
use tempfile::TempDir;

const LOCAL_ORDERS: [(&str, &str); 7] = [
    ("grevlex", "ds"),
    ("grevlex", "ds"),
    ("grlex", "Ds"),
    ("lex", "ls"),
    ("weights([2, 1, 3])", "(a(-2, -1, -3), dp)"),
    ("matrix_order([[2, 3, 1], [0, 0, -1], [0, -1, 0]])", "ws(2, 3, 1)"),
    ("block([1, 2])", "M(-1, 0, 0, 0, -1, -1, 0, -1, 0)"),
];

/// As the operations of global rings. F has finite length, g is a polynomial with an isolated critical point, and M
/// is a module. `back` takes the point of gbs to the origin.
const LOCAL_OPERATIONS: [(Needs, &str, &str); 27] = [
    (Anything, "back(ideal(groebner(I)))", "same(A, I)"),
    (Field, "back(ideal(groebner(I)))", "same(A, I) && within(lead(std(I)), lead(A))"),
    (
        Field,
        "back(ideal(groebner(F)))",
        "same(A, F) && size(A) == size(std(F)) && within(lead(std(F)), lead(A))",
    ),
    (Field, "back(leading_ideal(F))", "same(A, lead(std(F)))"),
    (Anything, "back(reduce(f, I))", "within(A - f, I) && (A == 0) == within(f, I)"),
    (Field, "back(reduce(f * J[1], F))", "within(A - f * J[1], F) && A == reduce(A, std(lead(std(F))))"),
    (Anything, "bit(f in I) + 2 * bit(f * J[1] in F)", "A == within(f, I) + 2 * within(f * J[1], F)"),
    (Anything, "bit(I + J == I) + 2 * bit(is_groebner(groebner(F)))", "A == within(J, I) + 2"),
    (Anything, "back(quotient(I, J))", "same(A, quotient(std(I), J))"),
    (Anything, "back(quotient(F, f))", "same(A, quotient(std(F), f))"),
    (Anything, "back(saturate(I, J))", "same(A, saturation(I, J)[1])"),
    (Anything, "saturation_index(I, f)", "A == saturation(I, f)[2]"),
    (Anything, "bit(radical_member(f, I))", "A == within(1, saturation(I, f)[1])"),
    (Anything, "back(intersect(I, J))", "same(A, intersect(I, J))"),
    (Anything, "back(intersect(F, J))", "same(A, intersect(F, J))"),
    (Anything, "100 * dim(I) + degree(I)", "A == 100 * dim(std(I)) + samuel_multiplicity(I)"),
    (Anything, "1000 * degree(F) + len(basis(F))", "A == 1001 * vdim(std(F))"),
    (Anything, "affine_hilbert(I, 3)", "A == vdim(std(I + maxideal(4)))"),
    (Field, "back(tangent_cone(I))", "same(A, cone(I))"),
    (
        LargeField,
        "1000 * milnor(g) + tjurina(g)",
        "A == 1000 * vdim(std(jacob(g))) + vdim(std(jacob(g) + g))",
    ),
    (Field, "back(ideal(minimal_generators(I + J)))", "same(A, I + J) && size(A) == generator_count(I + J)"),
    (
        Field,
        "back(eliminate(F, [x, y]))",
        "within(A, F) && size(A) == 1 && A[1] == z^(leadexp(A[1])[3]) && (A[1] == 1 || !within(A[1] / z, F))",
    ),
    (Field, "len(resolution(F))", "A == 3 * !within(1, F)"),
    (
        Field,
        "100 * dim(M) + degree(M + F * module([[1, 0], [0, 1]]))",
        "A == 100 * dim(std(M)) + vdim(std(M + F * freemodule(2)))",
    ),
    (Field, "back(annihilator(M))", "same(A, quotient(M, freemodule(2)))"),
    (
        Field,
        "degree(ext(3, F, <>)) + 1000 * degree(tor(1, F, maximal))",
        "A == vdim(std(F)) + 1000 * generator_count(F)",
    ),
    (LargeField, "[back(P) for P in minimal_primes(I)]", "same_sets(A, local_primes(I))"),
];

const LOCAL_JUDGE: &str = "
proc samuel_multiplicity(ideal U) { def S = basering; list L = ringlist(S); L[3] = list(list(\"ds\", 1:3), list(\"C\", 0));
  def T = ring(L); setring T; ideal V = std(imap(S, U)); if (dim(V) <= 0) { return(vdim(V)); } return(mult(V)); }
proc cone(ideal U) { def S = basering; list L = ringlist(S); L[3] = list(list(\"ds\", 1:3), list(\"C\", 0));
  def T = ring(L); setring T; ideal V = std(imap(S, U)); for (int k = 1; k <= size(V); k++) { V[k] = jet(V[k], ord(V[k])); }
  setring S; return(imap(T, V)); }
proc generator_count(ideal U) { if (within(1, U)) { return(1); } return(vdim(std(syz(simplify(U, 2)) + maxideal(1) * freemodule(size(U))))); }
proc local_primes(ideal U) { def S = basering; list L = ringlist(S); L[3] = list(list(\"dp\", 1:3), list(\"C\", 0));
  def T = ring(L); setring T; list K = minAssGTZ(imap(S, U)); setring S; list K = imap(T, K); list P;
  for (int k = 1; k <= size(K); k++) { if (!within(1, K[k])) { P[size(P) + 1] = K[k]; } } return(P); }";

fn judge_local(seed: u64, folder: &TempDir) -> Verdict {
    let mut dice = Dice { source: Seeded(seed), terms: 1..4 };
    let (needs, ours, claim) = LOCAL_OPERATIONS[seed as usize % LOCAL_OPERATIONS.len()];
    let fits = |(_, _, offers): &&(&str, &str, Needs)| *offers >= needs.max(Field);
    let fitting: Vec<_> = COEFFICIENTS.iter().filter(fits).collect();
    let ((field, their_field, _), (order, their_order)) =
        (fitting[dice.below(fitting.len())], LOCAL_ORDERS[dice.below(LOCAL_ORDERS.len())]);
    let (their_field, minimal_polynomial, symbols) = super::field_in_singular(their_field);
    // Most vanish at the origin, and some have a unit for a factor.
    let generators = |dice: &mut Dice, count: usize| {
        let generator = |_| match dice.below(4) {
            0 => format!("({})*(1 + {})", dice.polynomial(1..=2, symbols), dice.polynomial(1..=1, &[])),
            1 => format!("({})*({})", dice.polynomial(1..=2, symbols), dice.polynomial(0..=1, &[])),
            _ => dice.polynomial(1..=4, symbols),
        };
        (0..count).map(generator).collect::<Vec<_>>().join(", ")
    };
    let counts = [2 + dice.below(2), 1 + dice.below(2), 1, 2, 2, 2];
    let [i, j, f, u, v, w] = counts.map(|count| generators(&mut dice, count));
    // Terms above the Newton boundary keep the length finite, and so do monomials that are not too low.
    let finite = ["x", "y", "z"]
        .map(|name| format!("{name}^{} + {}", 2 + dice.below(2), dice.polynomial(4..=5, symbols)))
        .join(", ");
    let finite = format!("{finite}, {}", dice.polynomial(2..=4, symbols));
    let g = format!(
        "x^4 + y^4 + z^3 + {} + {}",
        dice.polynomial(5..=6, symbols),
        ["x^2*y^2", "x*y*z", "x*y^2", "0"][dice.below(4)]
    );
    let q = if needs == Anything && dice.below(4) == 0 { dice.polynomial(2..=3, &[]) } else { "0".into() };
    let point = [[0, 0, 0], [0, 0, 0], [1, -2, 0]][dice.below(3)];
    let values =
        format!("I = <{i}>; J = <{j}>; F = <{finite}>; f = {f}; g = {g}; M = module([[{u}], [{v}], [{w}]])");
    let moved = |text: &str| {
        text.replace('x', &format!("(x - {})", point[0])).replace('y', &format!("(y - ({}))", point[1]))
    };
    let code = format!(
        "fn bit(b) {{ if b {{ 1 }} else {{ 0 }} }}; ring O = localize({field}[x, y, z]) order {order}
         ring L = localize({field}[x, y, z], {point:?}) order {order}; ring L = L / <{}>
         fn back(v) {{ A = ambient(v); S = ring_of(A); O(subs(A, vars(S), [vars(S)[k] + {point:?}[k] for k in 1..3])) }}
         maximal = <{}>; {}; export({ours}, \"singular\")",
        moved(&q), moved("x, y, z"), moved(&values)
    );
    let setup = format!(
        "LIB \"primdec.lib\";\n{JUDGE}{LOCAL_JUDGE}\nring R = {their_field}, (x, y, z), {their_order}; {minimal_polynomial} option(noredSB); option(noredTail);
         ideal Q = {q}; ideal I = {i}, Q; ideal J = {j}, Q; ideal F = {finite}, Q; poly f = {f}; poly g = {g}; module M = [{u}], [{v}], [{w}];"
    );
    singular_verdict(seed, &code, &setup, claim, folder)
}

fn has_singular() -> bool {
    is_installed("timeout", &["5", "Singular", "--version"])
}

#[test]
fn singular_agrees_in_local_rings() {
    let (first, cases, folder) = (setting("FIRST", 0), setting("CASES", 81), TempDir::new().unwrap());
    if has_singular() {
        // Over fields with symbols, Mora's method and the syzygies of gbs both pass the limit now and then.
        assert!(tally(0.2, (first..first + cases).map(|seed| (seed, judge_local(seed, &folder)))) > 0);
    }
}

/// Singular's own decomposition over the integers is a library that can miss primes, so the answer is checked by
/// what defines it: each is prime in its fibre, none holds another, and their intersection has a power in I.
const INTEGER_OPERATIONS: [(&str, &str); 3] = [
    ("dim(I)", "A == dim(std(I))"),
    ("minimal_primes(I)", "are_primes(A) && is_radical_of(meet(A), I)"),
    (
        "bit(radical(I) == intersect([<1>] + minimal_primes(I))) + 2 * bit(all([is_prime(P) for P in minimal_primes(I)]))",
        "A == 3",
    ),
];

const INTEGER_JUDGE: &str = "
proc is_radical_of(ideal U, ideal V) { int k; if (!within(V, U)) { return(0); }
  for (k = 1; k <= size(U); k++) { if (!within(1, saturation(V, U[k])[1])) { return(0); } } return(1); }
proc is_prime_ideal(ideal U) { def S = basering; U = std(U); int p; if (deg(U[1]) == 0) { p = int(U[1]); if (prime(p) != p) { return(0); } }
  else { for (int k = 1; k <= size(U); k++) { if (!within(quotient(U, ideal(leadcoef(U[k]))), U)) { return(0); } } }
  ring T = p, (x, y, z), dp; ideal V = imap(S, U); list K = minAssGTZ(V); return(size(K) == 1 && within(K[1], V) && !within(1, V)); }
proc are_primes(list L) { int k; int n; for (k = 1; k <= size(L); k++) { if (!is_prime_ideal(L[k])) { return(0); }
  for (n = 1; n <= size(L); n++) { if (n != k) { if (within(L[n], L[k])) { return(0); } } } } return(1); }";

#[test]
fn singular_agrees_on_primes_over_the_integers() {
    let (first, cases, folder) = (setting("FIRST", 0), setting("CASES", 30), TempDir::new().unwrap());
    let judge = |seed: u64| {
        let mut dice = Dice { source: Seeded(seed), terms: 1..4 };
        let (ours, claim) = INTEGER_OPERATIONS[seed as usize % INTEGER_OPERATIONS.len()];
        let (count, factor, number) =
            (1 + dice.below(2), [1, 2, 6, 9][dice.below(4)], [0, 0, 0, 12, 35][dice.below(5)]);
        let i =
            format!("{factor}*({}), {}, {number}", dice.polynomial(0..=2, &[]), dice.generators(count, &[]));
        let code = format!(
            "fn bit(b) {{ if b {{ 1 }} else {{ 0 }} }}; ring R = ZZ[x, y, z]; I = <{i}>; export({ours}, \"singular\")"
        );
        let setup = format!(
            "LIB \"primdec.lib\";\n{JUDGE}{INTEGER_JUDGE}\nring R = integer, (x, y, z), dp; ideal Q; ideal I = {i};"
        );
        (seed, singular_verdict(seed, &code, &setup, claim, &folder))
    };
    if has_singular() {
        tally(0.1, (first..first + cases).map(judge));
    }
}

/// The degrees of x, y and z.
const GRADINGS: [&[&[i64]; 3]; 5] = [
    &[&[1], &[1], &[1]],
    &[&[1], &[1], &[1]],
    &[&[1], &[2], &[3]],
    &[&[1, 0], &[1, 0], &[0, 1]],
    &[&[1, 0], &[-1, 1], &[0, 1]],
];

/// Whether it needs forms, what gbs computes from the modules M and N and the ideal J, and what Macaulay2 must find true of
/// the answer A. There M and N are matrices, and `alike` compares the quotients by all that it can. Under
/// the standard grading an export tells degrees only if they are not the least.
const MODULE_OPERATIONS: [(bool, &str, &str); 17] = [
    (false, "hom(M, N)", "alike(A, Hom(coker M, coker N))"),
    (false, "tensor(M, N)", "alike(A, coker M ** coker N)"),
    (false, "ext(1, M, N)", "alike(A, Ext^1(coker M, coker N))"),
    (false, "ext(2, J, <>)", "alike(A, Ext^2(R^1/J, R^1))"),
    (false, "ext(2, J, N)", "alike(A, Ext^2(R^1/J, coker N))"),
    (false, "tor(1, M, N)", "alike(A, Tor_1(coker M, coker N))"),
    (false, "tor(2, M, J)", "alike(A, Tor_2(coker M, R^1/J))"),
    (false, "annihilator(M)", "A == ann coker M"),
    (false, "quotient(M, J)", "sameSpan(A, image M : J)"),
    (false, "quotient(M, J * N)", "A == image plain M : J * image plain N"),
    (false, "saturate(J * M, J[1])", "sameSpan(A, saturate(J * image M, J_0))"),
    (false, "dim(M)", "A == dim coker M"),
    (true, "[hilbert(M, d) for d in degrees]", "A == apply(someDegrees, d -> hilbertFunction(d, coker M))"),
    (true, "[hilbert(J, d) for d in degrees]", "A == apply(someDegrees, d -> hilbertFunction(d, R^1/J))"),
    (
        true,
        "betti(M, 3).totals",
        "A == select(apply(4, k -> rank (res(prune coker M, LengthLimit => 3))_k), r -> r > 0)",
    ),
    (
        true,
        "ideal(minimal_generators(J + J^2))",
        "A == J and numgens ideal compress gens A == numgens trim J",
    ),
    (true, "degree(tor(2, J, ideal(vars(R)))) - sum((betti(J, 2).totals + [0, 0])[[3]])", "A == 0"),
];

const MODULE_JUDGE: &str = "
plain = f -> map((ring f)^(numrows f), , entries f);
sameSpan = (U, V) -> image plain gens U == image plain gens V;
alike = (U, V) -> (P := coker gens U; V = prune V; if V == 0 then return P == 0;
  ann P == ann V and (not isGraded or (numgens P == numgens V and numgens U == numgens source presentation V
    and (isStandard or tally degrees P === tally degrees V and poincare P == poincare V))));";

/// The script for Macaulay2, if gbs finishes.
fn module_case(seed: u64) -> Result<(String, String), Verdict> {
    let mut dice = Dice { source: Seeded(seed), terms: 1..3 };
    let (needs_forms, ours, claim) = MODULE_OPERATIONS[seed as usize % MODULE_OPERATIONS.len()];
    let is_graded = needs_forms || dice.below(4) > 0;
    let grading = GRADINGS[if is_graded { dice.below(GRADINGS.len()) } else { 0 }];
    let degree = |m: &[usize; 3]| -> Vec<i64> {
        (0..grading[0].len()).map(|c| (0..3).map(|v| grading[v][c] * m[v] as i64).sum()).collect()
    };
    let monomials: Vec<[usize; 3]> = (1..64).map(|code| [code % 4, code / 4 % 4, code / 16]).collect();
    let low: Vec<_> = monomials.iter().filter(|m| m.iter().sum::<usize>() <= 2).collect();
    // Forms of one degree, or else any polynomials.
    let forms = |dice: &mut Dice, count: usize| {
        let wanted = degree(low[dice.below(low.len())]);
        let fitting: Vec<_> = monomials.iter().filter(|m| degree(m) == wanted).collect();
        let mut form = |_| {
            if !is_graded {
                return dice.polynomial(0..=2, &[]);
            }
            let first = dice.below(fitting.len());
            let terms =
                (0..fitting.len().min(1 + dice.below(3))).map(|k| (k, fitting[(first + k) % fitting.len()]));
            terms
                .map(|(k, [x, y, z])| format!("{}*x^{x}*y^{y}*z^{z}", 1 + k * dice.below(5)))
                .collect::<Vec<_>>()
                .join(" + ")
        };
        (0..count).map(&mut form).collect::<Vec<_>>().join(", ")
    };
    let counts = [2 + dice.below(2), 1 + dice.below(3)];
    let [m, n] = counts
        .map(|count| (0..count).map(|_| format!("[{}]", forms(&mut dice, 2))).collect::<Vec<_>>().join(", "));
    let j = (0..2 + dice.below(2)).map(|_| forms(&mut dice, 1)).collect::<Vec<_>>().join(", ");
    let q = if dice.below(3) == 0 {
        format!("({})*({})*({})", forms(&mut dice, 1), forms(&mut dice, 1), forms(&mut dice, 1))
    } else {
        "0".into()
    };
    let field = ["QQ", "GF(32003)", "GF(2)", "GF(7)"][dice.below(4)];
    let degrees = format!("{:?}", [[1, 1, 0], [0, 2, 1], [2, 1, 2], [0, 0, 0]].map(|m| degree(&m)));
    let code = format!(
        "ring R = {field}[x, y, z] / <{q}> degrees {grading:?}; M = module([{m}], degrees: {zeros:?}); N = module([{n}], degrees: {zeros:?})
         J = <{j}>; degrees = {degrees}; export(R, \"macaulay2\"); export({ours}, \"macaulay2\")",
        zeros = vec![degree(&[0; 3]); 2]
    );
    let code = if is_graded { code } else { code.replace(", degrees: [[0], [0]]", "") };
    let run = gbs(&["--threads", "1", "--timeout", "3", "--seed", &seed.to_string(), "-e", &code]);
    match run.status {
        Some(0) => {}
        Some(3) => return Err(Verdict::Skipped),
        _ => return Err(Verdict::Differs(format!("{code}\n{}", run.err))),
    }
    let (rings, answer) = run.out.rsplit_once(" = ").unwrap();
    let (rings, braced) = (rings.rsplit_once('\n').unwrap().0.replace('\n', "; "), |text: &str| {
        text.replace('[', "{").replace(']', "}")
    });
    let script = format!(
        "print try (alarm 5; {rings}; isGraded = {is_graded}; isStandard = {}; someDegrees = {}; J = ideal({j}); A = {};
         M = map(R^2, , transpose {{{}}}); N = map(R^2, , transpose {{{}}}); verdict = {claim}; alarm 0; verdict) else (alarm 0; \"skipped\");",
        grading == GRADINGS[0], braced(&degrees), answer.trim(), braced(&m), braced(&n)
    );
    Ok((format!("{code}\n{}{claim}", run.out), script))
}

#[test]
fn macaulay2_agrees_on_modules_and_gradings() {
    // It takes seconds to start.
    const BATCH: usize = 70;
    if !is_installed("M2", &["--version"]) {
        return;
    }
    let (first, cases, folder) = (setting("FIRST", 0), setting("CASES", 68), TempDir::new().unwrap());
    let batch = |seeds: &[u64]| {
        let cases: Vec<_> = seeds.iter().map(|&seed| module_case(seed)).collect();
        let scripts: Vec<&str> = cases.iter().flatten().map(|(_, script)| script.as_str()).collect();
        let script = write(&folder, "cases.m2", format!("{MODULE_JUDGE}\n{}\n", scripts.join("\n")));
        let output = Command::new("M2").args(["--script", &script]).stdin(Stdio::null()).output().unwrap();
        let printed = String::from_utf8_lossy(&output.stdout).into_owned();
        let mut lines = printed.lines();
        let mut verdict = |(report, _): (String, String)| match lines.next() {
            Some("true") => Verdict::Agrees { used_f4: true },
            Some("skipped") => Verdict::Skipped,
            other => {
                Verdict::Differs(format!("{report}: {other:?} {}", String::from_utf8_lossy(&output.stderr)))
            }
        };
        seeds
            .iter()
            .copied()
            .zip(cases.into_iter().map(|case| case.map_or_else(|own| own, &mut verdict)))
            .collect::<Vec<_>>()
    };
    tally(0.1, (first..first + cases).collect::<Vec<_>>().chunks(BATCH).flat_map(batch));
}
