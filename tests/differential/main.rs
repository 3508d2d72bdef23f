//! Every ideal operation on seeded random input, with Singular as the judge, if it is installed.
//!
//!     CASES=20000 cargo test --release --test differential -- --nocapture
//!
//! `FIRST` is the first seed. A case that either side does not finish in time is skipped.
#![cfg(unix)]

#[path = "../common/mod.rs"]
mod common;
mod geometry;
mod stalls;

use common::{Seeded, gbs, is_installed, setting, write};
use std::process::{Command, Stdio};
use tempfile::TempDir;

/// What an operation asks of the ring. Each includes the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Needs {
    Anything,
    NoRelations,
    Field,
    /// Singular's decompositions are not for small characteristics.
    LargeField,
    Rationals,
}
use Needs::*;

/// For gbs and for Singular, with the most that each offers. Singular does less over large primes, and its
/// minimal polynomial follows a colon.
const COEFFICIENTS: [(&str, &str, Needs); 27] = [
    ("QQ", "0", Rationals),
    ("QQ", "0", Rationals),
    ("QQ", "0", Rationals),
    ("GF(2)", "2", Field),
    ("GF(3)", "3", Field),
    ("GF(32003)", "32003", LargeField),
    ("GF(2^29 - 3)", "536870909", Field),
    ("GF(2^31 - 1)", "2147483647", NoRelations),
    ("GF(2^61 - 1)", "(integer, 2305843009213693951)", NoRelations),
    ("GF(2^64 - 59)", "(integer, 18446744073709551557)", NoRelations),
    (
        "GF(2^255 - 19)",
        "(integer, 57896044618658097711785492504343953926634992332820282019728792003956564819949)",
        NoRelations,
    ),
    (
        "GF(2^257 - 93)",
        "(integer, 231584178474632390847141970017375815706539969331281128078915168015826259279779)",
        NoRelations,
    ),
    ("GF(4)", "(2, a): a^2 + a + 1", Field),
    ("GF(256)", "(2, a): a^8 + a^4 + a^3 + a^2 + 1", Field),
    ("GF(2^128)", "(2, a): a^128 + a^7 + a^2 + a + 1", NoRelations),
    ("GF(3^5)", "(3, a): a^5 + a^3 + a + 1", Field),
    ("GF(32003^3)", "(32003, a): a^3 + 2*a - 2", LargeField),
    ("(QQ[a] / <a^2 + 1>)", "(0, a): a^2 + 1", LargeField),
    ("(QQ[a] / <2a^3 - 3>)", "(0, a): 2*a^3 - 3", LargeField),
    ("(QQ[a] / <a^5 - a - 1>)", "(0, a): a^5 - a - 1", Field),
    ("QQ(a)", "(0, a)", LargeField),
    ("QQ(a, b)", "(0, a, b)", Field),
    ("GF(7)(a)", "(7, a)", Field),
    ("GF(32003)(a, b)", "(32003, a, b)", Field),
    ("ZZ", "integer", NoRelations),
    ("Zmod(8)", "(integer, 8)", NoRelations),
    ("Zmod(30)", "(integer, 30)", NoRelations),
];

const ORDERS: [(&str, &str); 7] = [
    ("grevlex", "dp"),
    ("grlex", "Dp"),
    ("lex", "lp"),
    ("block([1, 2])", "(dp(1), dp(2))"),
    ("block([2, 1])", "(dp(2), dp(1))"),
    ("weights([2, 1, 3])", "(a(2, 1, 3), dp)"),
    ("matrix_order([[1, 2, 0], [0, -1, 1], [0, 1, 0]])", "M(1, 2, 0, 0, -1, 1, 0, 1, 0)"),
];

/// What gbs computes from the ideals I and J, the forms H and the polynomial f; and what Singular must
/// find true of that answer A. There Q is the relation, which I and J include.
const OPERATIONS: [(Needs, &str, &str); 35] = [
    (Anything, "ideal(groebner(I))", "same(A, I)"),
    (NoRelations, "ideal(groebner(I))", "same(A, I) && within(lead(std(I)), lead(A))"),
    (Field, "ideal(groebner(I))", "size(A) == size(std(I)) && has_all(A, simplify(std(I), 3))"),
    (Anything, "reduce(f, I)", "within(A - f, I) && (A == 0) == within(f, I)"),
    (Field, "reduce(f, I)", "A == reduce(f, std(I))"),
    (Anything, "bit(f in I)", "A == within(f, I)"),
    (Anything, "bit(I * J <= I^2 + J^2)", "A == within(I * J, I^2 + J^2 + Q)"),
    (Anything, "bit(I + J == I)", "A == within(J, I)"),
    (Anything, "quotient(I, J)", "same(A, quotient(std(I), J))"),
    (Anything, "quotient(I, f)", "same(A, quotient(std(I), f))"),
    (Anything, "saturate(I, J)", "same(A, saturation(I, J)[1])"),
    (Anything, "saturation_index(I, f)", "A == saturation(I, f)[2]"),
    (Anything, "bit(radical_member(f, I))", "A == within(1, saturation(I, f)[1])"),
    (Anything, "intersect(I, J)", "same(A, intersect(I, J))"),
    (NoRelations, "eliminate(I, [y])", "same(A, eliminate(I, y))"),
    (NoRelations, "ideal(short_generators(I))", "same(A, I)"),
    (NoRelations, "sum([lift(f * I[1], gens(I))[k] * I[k] for k in 1..len(I)])", "A == f * I[1]"),
    (NoRelations, "syzygies(gens(I))", "same(A, syz(simplify(I, 2)))"),
    (Field, "dim(I)", "A == dim(std(I))"),
    (Field, "degree(H)", "A == mult(std(H))"),
    (Field, "hilbert(H, 4)", "A == size(kbase(std(H), 4))"),
    (
        Field,
        "if dim(I + J) == 0 { ideal(basis(I + J)) } else { <> }",
        "dim(std(I + J)) != 0 || (has_all(A, kbase(std(I + J))) && size(A) == vdim(std(I + J)))",
    ),
    // Singular's minbase can keep redundant forms under an order that does not start with the degree.
    (Field, "ideal(minimal_generators(H))", "same(A, H) && size(A) == size(mres(H, 1)[1])"),
    (Field, "ideal(gjunter(H))", "same(A, H) && size(A) == size(mres(H, 1)[1])"),
    (
        Field,
        "sum([betti(H).totals[k] * 100^(k - 1) for k in 1..len(betti(H).totals)])",
        "A == totals(betti(mres(H, 0)))",
    ),
    (
        Field,
        "homogenize(ideal(subs(gens(I), [z], [1])), z)",
        "same(A, saturation(homog(subst(I, z, 1), z), z)[1])",
    ),
    (Field, "relations([f, x^2 - y, y*z], R)", "same(A, relations_of(f, x2 - y, yz))"),
    (Field, "ideal([gcd(f * I[1], f * J[1])])", "same(A, gcd(f * I[1], f * J[1]))"),
    (Field, "resultant(I[1] + x^3, f + x^4, x)", "A == resultant(I[1] + x3, f + x4, x)"),
    (LargeField, "len(factor(f * I[1] * J[1] * x).factors)", "A == size(factorize(f * I[1] * J[1] * x, 1))"),
    (LargeField, "radical(I)", "same(A, radical(I))"),
    (LargeField, "minimal_primes(I)", "same_sets(A, minAssGTZ(I))"),
    (LargeField, "primary_decomposition(I)", "same(meet(A), I) && same_sets(radicals(A), associated(I))"),
    (LargeField, "[ideal(T) for T in triangulate(I + J)]", "same(radical(meet(A)), radical(I + J))"),
    (
        Rationals,
        "if dim(I + <f>) == 0 { len(solve(I + <f>)) } else { -1 }",
        "A == -1 || A == vdim(std(radical(I + f)))",
    ),
];

const JUDGE: &str = "option(redSB); option(redTail); short = 0;
proc within(def U, def V) { return(size(reduce(U, std(V))) == 0); }
proc same(def U, def V) { if (typeof(U) == \"ideal\") { return(within(U, V + Q) && within(V, U + Q)); } return(within(U, V) && within(V, U)); }
proc has_all(ideal U, ideal V) { int k; int n; int found;
  for (k = 1; k <= size(V); k++) { for (n = 1; n <= size(U); n++) { found = found + (U[n] == V[k]); } } return(found == size(V)); }
proc saturation(ideal U, ideal V) { int k; ideal W = std(quotient(std(U), V));
  while (!within(W, U)) { U = W; W = std(quotient(U, V)); k++; } return(list(U, k)); }
proc totals(intmat B) { int k; int n; bigint t;
  for (k = 1; k <= ncols(B); k++) { for (n = 1; n <= nrows(B); n++) { t = t + B[n, k] * bigint(100)^(k - 1); } } return(t); }
proc relations_of(list #) { def S = basering; ideal U = #[1..3]; ideal Z; return(preimage(S, U, Z)); }
proc meet(list L) { ideal U = 1; for (int k = 1; k <= size(L); k++) { U = intersect(U, L[k]); } return(U); }
proc radicals(list L) { for (int k = 1; k <= size(L); k++) { L[k] = radical(L[k]); } return(L); }
proc associated(ideal U) { if (within(1, U)) { return(list()); } list L = primdecGTZ(U); for (int k = 1; k <= size(L); k++) { L[k] = L[k][2]; } return(L); }
proc same_sets(list K, list L) { int k; int n; int found; if (size(L) == 1) { if (within(1, L[1])) { return(size(K) == 0); } }
  for (k = 1; k <= size(K); k++) { for (n = 1; n <= size(L); n++) { found = found + same(K[k], L[n]); } } return(found == size(K) && found == size(L)); }";

struct Dice {
    source: Seeded,
    terms: std::ops::Range<usize>,
}

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.source.below(bound)
    }

    /// Of distinct monomials, the first with the coefficient 1 or 11, so that it is zero in no ring.
    fn polynomial(&mut self, degrees: std::ops::RangeInclusive<usize>, symbols: &[&str]) -> String {
        let mut terms: Vec<([usize; 3], String)> = Vec::new();
        for index in 0..self.terms.start + self.below(self.terms.len()) {
            let mut exponents = [0; 3];
            let degree = degrees.start() + self.below(degrees.end() - degrees.start() + 1);
            (0..degree.max(usize::from(index == 0))).for_each(|_| exponents[self.below(3)] += 1);
            let coefficient = match index {
                0 => ["1", "11"][self.below(2)].into(),
                _ if !symbols.is_empty() && self.below(3) == 0 => {
                    format!("({} + {})", symbols[self.below(symbols.len())], self.below(3))
                }
                _ => format!("({})", self.below(13) as i64 - 6),
            };
            if terms.iter().all(|(other, _)| *other != exponents) {
                terms.push((exponents, coefficient));
            }
        }
        terms
            .iter()
            .map(|([x, y, z], coefficient)| format!("{coefficient}*x^{x}*y^{y}*z^{z}"))
            .collect::<Vec<_>>()
            .join(" + ")
    }

    /// Some are products, so that there are components to find.
    fn generators(&mut self, count: usize, symbols: &[&str]) -> String {
        let generator = |_| match self.below(3) {
            0 => format!("({})*({})", self.polynomial(0..=2, symbols), self.polynomial(0..=1, symbols)),
            _ => self.polynomial(0..=3, symbols),
        };
        (0..count).map(generator).collect::<Vec<_>>().join(", ")
    }
}

enum Verdict {
    Agrees { used_f4: bool },
    Skipped,
    Differs(String),
}

/// Its coefficients, the statement for any minimal polynomial, and the symbols.
fn field_in_singular(listed: &str) -> (&str, String, &'static [&'static str]) {
    let (field, minimal_polynomial) = listed
        .split_once(':')
        .map_or((listed, String::new()), |(field, f)| (field, format!("minpoly = {f};")));
    (field, minimal_polynomial, &["a", "b"][..field.matches(", a").count() + field.matches(", b").count()])
}

fn judge(seed: u64, folder: &TempDir) -> Verdict {
    let mut dice = Dice { source: Seeded(seed), terms: 1..4 };
    let (needs, ours, claim) = OPERATIONS[seed as usize % OPERATIONS.len()];
    // Singular's degree is that of an order's first weights.
    let orders = if ours.contains('H') || ours.contains("homogenize") { &ORDERS[..5] } else { &ORDERS[..] };
    let fitting: Vec<_> = COEFFICIENTS.iter().filter(|(.., offers)| *offers >= needs).collect();
    let ((field, their_field, _), (order, their_order)) =
        (fitting[dice.below(fitting.len())], orders[dice.below(orders.len())]);
    let (their_field, minimal_polynomial, symbols) = field_in_singular(their_field);
    let (has_parameter, counts) = (
        !symbols.is_empty() && minimal_polynomial.is_empty(),
        [2 + dice.below(2), 1 + dice.below(2), 2 + dice.below(3)],
    );
    // Sparse input mostly stays with the engine for small problems. Longer polynomials reach F4 and the
    // lifting, but take Singular too long where coefficients swell.
    if (field.starts_with("GF") || *field == "QQ" && order.starts_with("gr"))
        && !has_parameter
        && dice.below(2) == 0
    {
        dice.terms = 4..8;
    } else if !symbols.is_empty() && order.starts_with("gr") && dice.below(2) == 0 {
        dice.terms = 3..5;
    }
    let [i, j, f] = [counts[0], counts[1], 1].map(|count| dice.generators(count, symbols));
    let forms: Vec<String> = (0..counts[2])
        .map(|_| 1 + dice.below(3))
        .collect::<Vec<_>>()
        .into_iter()
        .map(|degree| dice.polynomial(degree..=degree, symbols))
        .collect();
    let (h, q) = (
        forms.join(", "),
        if needs == Anything && dice.below(4) == 0 { dice.generators(1, &[]) } else { "0".into() },
    );
    let code = format!(
        "fn bit(b) {{ if b {{ 1 }} else {{ 0 }} }}; ring R = {field}[x, y, z] / <{q}> order {order}
         I = <{i}>; J = <{j}>; H = <{h}>; f = {f}; export({ours}, \"singular\")"
    );
    let setup = format!(
        "{}\n{JUDGE}\nring R = {their_field}, (x, y, z), {their_order}; {minimal_polynomial} ideal Q = {q}; ideal I = {i}, Q; ideal J = {j}, Q;
         ideal H = {h}; poly f = {f};",
        if needs >= LargeField { "LIB \"primdec.lib\";" } else { "" }
    );
    singular_verdict(seed, &code, &setup, claim, folder)
}

/// The code exports an answer, which Singular has as A after the setup.
fn singular_verdict(seed: u64, code: &str, setup: &str, claim: &str, folder: &TempDir) -> Verdict {
    let run = gbs(&["-v", "--threads", "1", "--timeout", "3", "--seed", &seed.to_string(), "-e", code]);
    match run.status {
        Some(0) => {}
        Some(3) => {
            println!("seed {seed} takes gbs too long:\n{code}\n");
            return Verdict::Skipped;
        }
        _ => return Verdict::Differs(format!("{code}\n{}", run.err)),
    }
    let (declaration, answer) = run.out.rsplit_once(" = ").unwrap();
    let kind = declaration.rsplit(['\n', ' ']).nth(1).unwrap();
    let script = format!("{setup} {kind} A = {answer} {claim}; quit;");
    let mut singular = Command::new("timeout");
    singular.args(["-s", "KILL", "3", "Singular", "-q", "--no-warn", &write(folder, "case.sing", &script)]);
    let output = singular.stdin(Stdio::null()).output().unwrap();
    match String::from_utf8_lossy(&output.stdout).trim() {
        _ if !output.status.success() => Verdict::Skipped,
        "1" => Verdict::Agrees { used_f4: run.err.contains("pairs") },
        printed => Verdict::Differs(format!("{code}\n{}{claim}: {printed}", run.out)),
    }
}

/// Fails if one differs or many are skipped, and tells how many went through F4.
fn tally(most_skipped: f64, verdicts: impl Iterator<Item = (u64, Verdict)>) -> u64 {
    let (mut agreed, mut by_f4, mut skipped, mut differed) = (0, 0, 0, 0);
    for (seed, verdict) in verdicts {
        match verdict {
            Verdict::Agrees { used_f4 } => (agreed, by_f4) = (agreed + 1, by_f4 + u64::from(used_f4)),
            Verdict::Skipped => skipped += 1,
            Verdict::Differs(report) => {
                differed += 1;
                println!("seed {seed} differs:\n{report}\n");
            }
        }
    }
    println!("{agreed} agreed ({by_f4} through F4), {skipped} skipped, {differed} differed");
    assert!(differed == 0 && skipped as f64 <= most_skipped * (agreed + skipped) as f64);
    by_f4
}

#[test]
fn singular_agrees_on_every_operation() {
    if !is_installed("timeout", &["5", "Singular", "--version"]) {
        return;
    }
    let (first, cases, folder) = (setting("FIRST", 0), setting("CASES", 350), TempDir::new().unwrap());
    assert!(tally(0.1, (first..first + cases).map(|seed| (seed, judge(seed, &folder)))) >= cases / 10);
}
